/* The end of an activity and of a job: wrap-up, the dump, the accounting report, and release. */
#include "mtr/gecos/ios/accounting.h"
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/mass.h"
#include "mtr/gecos/remote/remote.h"

#include <inttypes.h>

/* What a wrap-up routine gets beyond the activity's limits. */
#define WRAP_UP_NS SECOND_NS

enum {
    WRAP_UP_LINES = 100,
    BY_THE_SYSTEM = 1,
    BY_GEBORT = 2,
};

struct gecos_text termination_cause(const struct gecos *gecos, uint32_t job)
{
    uint32_t abort = get(gecos, job, SSA_ABORT);
    struct ge_bcd_name own = ge_bcd_pair_name(get(gecos, job, SSA_ABORT_CODE));

    return gecos_format("%s %s", abort == ABORT_GEBORT ? own.text : gecos_abort_code(abort),
                        gecos_abort_reason(abort));
}

bool job_has_finished(const struct gecos *gecos, uint32_t job)
{
    enum gecos_step step = program_step(gecos, job);

    return step == STEP_NONE || step == STEP_CLOSE || step == STEP_PASS_TO_GEOT ||
           step == STEP_BEING_PRINTED || step == STEP_REMOTE_OUTPUT;
}

static void end_io(struct gecos *gecos, uint32_t job)
{
    ios_abtio(gecos, job);
    direct_cancel_requests(gecos, job);
    put(gecos, job, SSA_IN_COURTESY_CALL, false);
    put(gecos, job, SSA_ROADBLOCKED, false);
    put(gecos, job, SSA_RELINQUISHED, false);
    put(gecos, job, SSA_CURSOR, 0);
}

/* GEFINI. What has been asked for is done, but no more courtesy calls are paid. */
struct wait termination_finish(struct gecos *gecos, uint32_t job)
{
    if (ios_outstanding(gecos, job) || direct_is_writing(gecos, job))
        return wait_for(WAIT_OWN_IO, STEP_FINISH);
    end_io(gecos, job);
    return go_to(STEP_DUMP);
}

static void note_abort_in_prefix(struct gecos *gecos, uint32_t job,
                                 const struct ge635_registers *registers)
{
    uint32_t abort = get(gecos, job, SSA_ABORT);
    bool own = abort == ABORT_GEBORT;
    uint64_t word = ge_halves(registers->ic, own ? get(gecos, job, SSA_ABORT_CODE) : abort);

    program_store(gecos, job, PREFIX_ABORT,
                  ge_with_field(word, 22, 23, own ? BY_GEBORT : BY_THE_SYSTEM));
    program_store(gecos, job, PREFIX_ABORT_IC, ge_halves(registers->ic, registers->ir));
    put(gecos, job, SSA_ABORT_IC, registers->ic);
    /* These come from outside the program, wherever it happens to be. */
    put(gecos, job, SSA_ABORT_HAS_IC, abort != ABORT_OPERATOR && abort != ABORT_UNRECOVERABLE_IO);
}

struct wait termination_abort(struct gecos *gecos, uint32_t job)
{
    struct ge635_registers registers = program_registers(gecos, job);

    if (!ios_stop(gecos, job))
        return wait_for(WAIT_OWN_IO, STEP_ABORT);
    end_io(gecos, job);
    if (get(gecos, job, SSA_WRAPPED_UP))
        return go_to(STEP_DUMP);
    note_abort_in_prefix(gecos, job, &registers);
    registers.ic = ge_upper(slave_word(program_memory(gecos, job), PREFIX_WRAP_UP));
    if (!registers.ic || get(gecos, job, SSA_ABORT) == ABORT_OPERATOR)
        return go_to(STEP_DUMP);
    put(gecos, job, SSA_WRAPPED_UP, true);
    put(gecos, job, SSA_ABORTING, false);
    add_to(gecos, job, SSA_LINE_LIMIT, WRAP_UP_LINES);
    gecos_store_time(gecos, job + SSA_LIMIT_TIME,
                     gecos_time_at(gecos, job + SSA_LIMIT_TIME) + WRAP_UP_NS);
    gecos_store_time(gecos, job + SSA_LOOP_TIME, NEVER_NS);
    program_set_registers(gecos, job, &registers);
    return go_to(STEP_SLAVE);
}

struct wait termination_dump(struct gecos *gecos, uint32_t job)
{
    struct snap all = {
        .registers = true, .new_page = true, .count = program_memory(gecos, job).size};
    bool wanted = get(gecos, job, SSA_ABORT) && get(gecos, job, SSA_OPTIONS) & OPTION_DUMP;
    enum wait_kind wait = wanted ? sysout_snap(gecos, job, all, false) : WAIT_NOTHING;

    return wait ? wait_for(wait, STEP_DUMP) : go_to(STEP_REPORT);
}

static void write_abort(const struct gecos *gecos, uint32_t job, struct buffer *text)
{
    struct gecos_text note = gecos_text_at(gecos, job + SSA_NOTE, SSA_NOTE_WORDS);

    buffer_printf(text, "* ABORT %s", termination_cause(gecos, job).text);
    if (get(gecos, job, SSA_ABORT_HAS_IC))
        buffer_printf(text, " AT %06o", get(gecos, job, SSA_ABORT_IC));
    buffer_printf(text, *note.text ? "\n* %s\n" : "%s\n", note.text);
}

static const char *medium_of(const struct gecos *gecos, uint32_t pat)
{
    uint32_t kind = get(gecos, pat, PAT_KIND);

    if (kind == PAT_DATA || kind == PAT_SYSOUT)
        return kind == PAT_DATA ? "DATA" : "SYSOUT";
    return module_of(gecos, get(gecos, pat, PAT_SCT))->device_name;
}

/* It has nothing that depends on other jobs or on faults: the accounting tape has the clock times.
 */
static void write_report(const struct gecos *gecos, uint32_t job, struct buffer *text)
{
    uint64_t used_ns = gecos_time_at(gecos, job + SSA_USED_TIME);

    buffer_printf(text, "\nACCOUNTING REPORT FOR %s\n", activity_name(gecos, job).text);
    if (get(gecos, job, SSA_ABORT))
        write_abort(gecos, job, text);
    else
        buffer_append_text(text, "* NORMAL TERMINATION\n");
    buffer_printf(text,
                  "  PROCESSOR %" PRIu64 ".%03" PRIu64 " OF %" PRIu64 " SECONDS   MEMORY %uK   "
                  "LINES %u OF %u   I/O REQUESTS %u\n",
                  used_ns / SECOND_NS, used_ns % SECOND_NS / MILLISECOND_NS,
                  gecos_time_at(gecos, job + SSA_LIMIT_TIME) / SECOND_NS,
                  get(gecos, job, SSA_SIZE) / GECOS_MEMORY_BLOCK_WORDS, get(gecos, job, SSA_LINES),
                  get(gecos, job, SSA_LINE_LIMIT), get(gecos, job, SSA_REQUESTS));
    FOR_EACH_FILE (pat, job)
        if (get(gecos, pat, PAT_REQUESTS))
            buffer_printf(text, "  FILE %-2s  %-10s  REQUESTS %6u   WORDS %8u\n",
                          ge_bcd_pair_name(get(gecos, pat, PAT_FILE_CODE)).text,
                          medium_of(gecos, pat), get(gecos, pat, PAT_REQUESTS),
                          get(gecos, pat, PAT_WORDS_ASKED));
}

struct wait termination_report(struct gecos *gecos, uint32_t job)
{
    struct buffer text = {0};

    write_report(gecos, job, &text);

    enum wait_kind wait = sysout_print(gecos, job, buffer_text(&text));

    buffer_free(&text);
    put(gecos, job, SSA_ABORTING, false);
    return wait ? wait_for(wait, STEP_REPORT) : go_to(STEP_RELEASE);
}

static bool account_for_activity(struct gecos *gecos, uint32_t job)
{
    const uint64_t record[] = {
        peek(gecos, job + SSA_SNUMB),
        ge_halves(get(gecos, job, SSA_ACTIVITY), get(gecos, job, SSA_ABORT)),
        gecos_date_word(gecos_calendar(gecos)),
        gecos_time_at(gecos, job + SSA_START_TIME) / GECOS_PULSE_NS,
        accounting_clock(gecos),
        gecos_time_at(gecos, job + SSA_USED_TIME) / GECOS_PULSE_NS,
        get(gecos, job, SSA_SIZE),
        get(gecos, job, SSA_LINES),
        get(gecos, job, SSA_REQUESTS),
        peek(gecos, job + SSA_IDENT),
        peek(gecos, job + SSA_IDENT + 1),
    };

    return ios_actfl(gecos, ACCOUNT_TERMINATION, record, COUNT_OF(record));
}

static void tell_abort(struct gecos *gecos, uint32_t job, const char *name)
{
    ios_itym(gecos, MESSAGE_ABORT, job, "*ABT %s %s", name, termination_cause(gecos, job).text);
}

struct wait termination_release(struct gecos *gecos, uint32_t job)
{
    if (!account_for_activity(gecos, job))
        return wait_for(WAIT_ACCOUNTING, STEP_RELEASE);
    if (get(gecos, job, SSA_ABORT))
        tell_abort(gecos, job, activity_name(gecos, job).text);
    else
        ios_itym(gecos, MESSAGE_START_OR_FINISH, job, "*FIN %s", activity_name(gecos, job).text);
    FOR_EACH_FILE (pat, job)
        if (!get(gecos, pat, PAT_SAVED))
            allocation_dispose(gecos, job, pat);
    direct_release_lines(gecos, job, activity_has_successor(gecos, job));
    put(gecos, job, SSA_LAL, 0);
    put(gecos, job, SSA_SIZE, 0);
    allocation_wake(gecos);
    return go_to(STEP_NEXT_ACTIVITY);
}

/* An abort that came outside any activity has not been reported yet. */
struct wait termination_close(struct gecos *gecos, uint32_t job)
{
    struct buffer text = {0};

    buffer_append_char(&text, '\n');
    if (get(gecos, job, SSA_ABORTING))
        write_abort(gecos, job, &text);
    buffer_printf(&text, "END OF JOB %s%s\n", snumb_of(gecos, job).text,
                  get(gecos, job, SSA_ABORT) ? ", ABORTED" : "");

    enum wait_kind wait = sysout_print(gecos, job, buffer_text(&text));

    buffer_free(&text);
    if (wait)
        return wait_for(wait, STEP_CLOSE);
    if (get(gecos, job, SSA_ABORTING))
        tell_abort(gecos, job, snumb_of(gecos, job).text);
    FOR_EACH_FILE (pat, job)
        allocation_dispose(gecos, job, pat);
    links_release(gecos, job + SSA_INPUT_PAT);
    allocation_wake(gecos);
    return go_to(STEP_PASS_TO_GEOT);
}

struct wait termination_pass_to_geot(struct gecos *gecos, uint32_t job)
{
    enum wait_kind wait = sysout_close(gecos, job);

    if (wait)
        return wait_for(wait, STEP_PASS_TO_GEOT);
    program_wake(gecos, ssa_of_number(PROGRAM_GEOT), WAIT_WORK);
    return wait_for(WAIT_SYSTEM_PROGRAM, STEP_BEING_PRINTED);
}
