/* GEOT prints and punches the SYSOUT of one finished job after another, and then lets it go. */
#include "mtr/gecos/ios/accounting.h"
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/mass.h"
#include "mtr/gecos/remote/remote.h"

struct wait geot_choose(struct gecos *gecos, uint32_t geot)
{
    uint32_t chosen = 0;

    FOR_EACH_JOB (job)
        if (program_step(gecos, job) == STEP_BEING_PRINTED &&
            (!chosen || get(gecos, job, SSA_SERIAL) < get(gecos, chosen, SSA_SERIAL)))
            chosen = job;
    put(gecos, geot, SSA_SUBJECT, chosen);
    put(gecos, geot, SSA_JOB, chosen ? get(gecos, chosen, SSA_JOB) : 0);
    put(gecos, geot, SSA_BUFFER_PAT, 0);
    put(gecos, geot, SSA_LINES, 0);
    return chosen ? go_to(STEP_GEOT_SEND) : wait_for(WAIT_WORK, STEP_GEOT_CHOOSE);
}

static void send(struct gecos *gecos, uint32_t geot, struct field device, unsigned command,
                 uint32_t records)
{
    put(gecos, geot, SSA_BATCH, records);
    ios_link(gecos, ios_system_entry(gecos, geot, get(gecos, CR, device),
                                     (struct ioc_primary){.device_command = command,
                                                          .ioc_command = IOC_MULTIRECORD,
                                                          .count = records}));
}

/* A DCW for each record from the file's position on that takes the same command as the first. */
static uint32_t list_records(struct gecos *gecos, uint32_t geot, uint32_t pat,
                             const struct ssf_record *first)
{
    const uint64_t *block = gecos_words(gecos, geot + SSA_READ_BUFFER, SSF_BLOCK_WORDS);
    size_t place = 1 + get(gecos, pat, PAT_WORD);
    struct ssf_record record;
    uint32_t count = 0;

    while (count < SSA_DCW_COUNT &&
           ssf_next_record(block, ssf_block_length(block), &place, &record) &&
           record.report == first->report && sysout_is_card(&record) == sysout_is_card(first))
        gecos_store(
            gecos, geot + SSA_DCWS + count++,
            dcw_word(DCW_IOTD, (uint32_t)(record.words - gecos->memory), (uint32_t)record.count));
    return count;
}

static void admit_loss(struct gecos *gecos, uint32_t geot, uint32_t job)
{
    uint64_t words[SSF_MOST_PRINT_WORDS];
    struct ssf_record record =
        ssf_print_line(gecos_format("* THE REST OF THE OUTPUT OF %s IS LOST. ABORT %s",
                                    snumb_of(gecos, job).text, termination_cause(gecos, job).text)
                           .text,
                       words);

    gecos_store_words(gecos, geot + SSA_WRITE_BUFFER, words, record.count);
    gecos_store(gecos, geot + SSA_DCWS,
                dcw_word(DCW_IOTD, geot + SSA_WRITE_BUFFER, (uint32_t)record.count));
    send(gecos, geot, CR_PRINTER, GE_PRINT_EDITED, 1);
}

struct wait geot_send(struct gecos *gecos, uint32_t geot)
{
    uint32_t job = get(gecos, geot, SSA_SUBJECT), pat = job + SSA_SYSOUT_PAT;
    struct ssf_record record;
    enum wait_kind wait = spool_read(gecos, geot, pat, &record);

    while (record.count && sysout_is_card(&record) && !get(gecos, CR, CR_PUNCH)) {
        spool_pass(gecos, pat, &record);
        wait = spool_read(gecos, geot, pat, &record);
    }
    if (wait)
        return wait_for(wait, STEP_GEOT_SEND);
    if (record.count) {
        send(gecos, geot, sysout_is_card(&record) ? CR_PUNCH : CR_PRINTER, record.report,
             list_records(gecos, geot, pat, &record));
        return wait_for(WAIT_SYSTEM_IO, STEP_GEOT_ADVANCE);
    }
    if (!get(gecos, pat, PAT_FAILED))
        return go_to(STEP_GEOT_END);
    admit_loss(gecos, geot, job);
    return wait_for(WAIT_SYSTEM_IO, STEP_GEOT_END);
}

/* A line with a slew that the printer does not have is printed again, unedited. */
struct wait geot_advance(struct gecos *gecos, uint32_t geot)
{
    uint32_t pat = get(gecos, geot, SSA_SUBJECT) + SSA_SYSOUT_PAT;
    uint32_t sent = (uint32_t)smaller(get(gecos, geot, SSA_BATCH), SSA_DCW_COUNT);
    struct ioc_status status = ios_system_status(gecos, geot);
    bool bad_slew = status.major == GE_COMMAND_REJECT && status.sub == GE_PRINTER_SLEW_ERROR;
    uint32_t done = bad_slew ? sent - (uint32_t)smaller(status.residue, sent) : sent;

    for (uint32_t i = 0; i < done; i++)
        add_to(gecos, pat, PAT_WORD, 1 + dcw_count(peek(gecos, geot + SSA_DCWS + i)));
    add_to(gecos, geot, SSA_LINES, done);
    if (bad_slew)
        put(gecos, geot + SSA_READ_BUFFER + 1 + get(gecos, pat, PAT_WORD), FIELD(0, 30, 35),
            GE_PRINT_UNEDITED + 1);
    return go_to(STEP_GEOT_SEND);
}

void geot_release_job(struct gecos *gecos, uint32_t job)
{
    links_release(gecos, job + SSA_SYSOUT_PAT);
    gecos_clear(gecos, job, SSA_PATS_END);
    allocation_wake(gecos);
    rgin_admit(gecos);
}

struct wait geot_end(struct gecos *gecos, uint32_t geot)
{
    uint32_t job = get(gecos, geot, SSA_SUBJECT);
    const uint64_t record[] = {peek(gecos, job + SSA_SNUMB), accounting_clock(gecos),
                               get(gecos, geot, SSA_LINES)};
    struct gecos_text name = snumb_of(gecos, job);
    Gh__JobEnded ended = GH__JOB_ENDED__INIT;

    if (!ios_actfl(gecos, ACCOUNT_GEOT, record, COUNT_OF(record)))
        return wait_for(WAIT_ACCOUNTING, STEP_GEOT_END);
    ended.name = name.text;
    ended.aborted = get(gecos, job, SSA_ABORT) != ABORT_NONE;
    gecos_send(gecos, UNIT_OUTSIDE, get(gecos, job, SSA_JOB), BODY(JOB_ENDED, job_ended, &ended));
    if (!geout_hold(gecos, job))
        geot_release_job(gecos, job);
    return go_to(STEP_GEOT_CHOOSE);
}
