/*
 * GEIN reads jobs from the card reader. Control cards are stacked in memory, and all others go to
 * the job's input file, those of each control card from the start of a block.
 */
#include "mtr/gecos/ios/accounting.h"
#include "mtr/gecos/jobs/jobs.h"

#define CARD_NS (200 * MICROSECOND_NS)

enum {
    /* They lie in both of GEIN's buffers. */
    CARDS_AT_ONCE = 2 * SSF_BLOCK_WORDS / SSF_BINARY_CARD_WORDS,
};

static uint32_t card_place(uint32_t gein, uint32_t index)
{
    return gein + SSA_READ_BUFFER + index * SSF_BINARY_CARD_WORDS;
}

/* A model B's simulated multirecord read would not stop between two jobs. */
static unsigned cards_at_once(const struct gecos *gecos)
{
    return gecos->model_b ? 1 : CARDS_AT_ONCE;
}

struct wait gein_read(struct gecos *gecos, uint32_t gein)
{
    struct ioc_primary command = {.device_command = GE_READ_CARD_BINARY,
                                  .ioc_command = IOC_MULTIRECORD,
                                  .count = cards_at_once(gecos)};

    for (uint32_t i = 0; i < command.count; i++)
        gecos_store(gecos, gein + SSA_DCWS + i,
                    dcw_word(DCW_IOTD, card_place(gein, i), SSF_BINARY_CARD_WORDS));
    ios_link(gecos, ios_system_entry(gecos, gein, get(gecos, CR, CR_READER), command));
    return wait_for(WAIT_SYSTEM_IO, STEP_GEIN_COUNT);
}

struct wait gein_count(struct gecos *gecos, uint32_t gein)
{
    unsigned asked = cards_at_once(gecos);
    unsigned cards = asked - (unsigned)smaller(ios_system_status(gecos, gein).residue, asked);

    put(gecos, gein, SSA_BATCH, cards);
    put(gecos, gein, SSA_CURSOR, 0);
    if (cards)
        return go_to(STEP_GEIN_FILE);
    return wait_for(get(gecos, get(gecos, CR, CR_READER), SCT_SPECIAL_SEEN) ? WAIT_NOTHING
                                                                            : WAIT_WORK,
                    STEP_GEIN_READ);
}

static struct job_scan scan_of(const struct gecos *gecos, uint32_t gein, uint32_t job)
{
    return (struct job_scan){
        .control_cards = get(gecos, job, SSA_CARDS),
        .cards = (enum job_cards)get(gecos, gein, GEIN_CARDS),
        .in_activity = get(gecos, gein, GEIN_IN_ACTIVITY),
        .activity_has_cards = get(gecos, gein, GEIN_ACTIVITY_HAS_CARDS),
        .has_program = get(gecos, gein, GEIN_HAS_PROGRAM),
    };
}

static void keep_scan(struct gecos *gecos, uint32_t gein, uint32_t job, struct job_scan scan)
{
    put(gecos, job, SSA_CARDS, scan.control_cards);
    put(gecos, gein, GEIN_CARDS, scan.cards);
    put(gecos, gein, GEIN_IN_ACTIVITY, scan.in_activity);
    put(gecos, gein, GEIN_ACTIVITY_HAS_CARDS, scan.activity_has_cards);
    put(gecos, gein, GEIN_HAS_PROGRAM, scan.has_program);
}

uint32_t gein_open_job(struct gecos *gecos, uint32_t number)
{
    FOR_EACH_JOB (job) {
        if (program_step(gecos, job) != STEP_NONE)
            continue;
        add_to(gecos, CR, CR_JOBS_READ, 1);
        put(gecos, job, SSA_SERIAL, get(gecos, CR, CR_JOBS_READ));
        put(gecos, job, SSA_JOB, number);
        gecos_store_text(gecos, job + SSA_SNUMB, 1, "JOB");
        spool_open(gecos, job + SSA_INPUT_PAT);
        spool_open(gecos, job + SSA_SYSOUT_PAT);
        program_set_step(gecos, job, wait_for(WAIT_SYSTEM_PROGRAM, STEP_BEING_READ));
        return job;
    }
    return 0;
}

static uint32_t begin_job(struct gecos *gecos, uint32_t gein)
{
    uint32_t job = gein_open_job(gecos, get(gecos, gein, GEIN_CARD_JOB));

    if (job) {
        put(gecos, gein, SSA_JOB, get(gecos, job, SSA_JOB));
        put(gecos, gein, SSA_SUBJECT, job);
        put(gecos, gein, GEIN_SKIPPING, false);
        keep_scan(gecos, gein, job, (struct job_scan){0});
    }
    return job;
}

static struct spool input_of(uint32_t gein, uint32_t job)
{
    return (struct spool){gein, job + SSA_INPUT_PAT, job + SSA_WRITE_BUFFER};
}

static enum wait_kind close_part(struct gecos *gecos, uint32_t gein, uint32_t job)
{
    uint32_t stacked = get(gecos, gein, GEIN_FILE_CARD);
    enum wait_kind wait = spool_close(gecos, input_of(gein, job));

    if (!wait && stacked) {
        put(gecos, stacked, STACKED_RECORDS,
            get(gecos, job + SSA_INPUT_PAT, PAT_END) - get(gecos, stacked, STACKED_ORIGIN));
        put(gecos, gein, GEIN_FILE_CARD, 0);
    }
    return wait;
}

static enum wait_kind copy_card(struct gecos *gecos, uint32_t gein, uint32_t job, uint32_t stacked,
                                const struct card *card)
{
    uint64_t words[SSF_BINARY_CARD_WORDS];
    struct ssf_record record = ssf_record_of_card(card, words);

    if (!get(gecos, gein, GEIN_FILE_CARD)) {
        put(gecos, gein, GEIN_FILE_CARD, stacked);
        put(gecos, stacked, STACKED_ORIGIN, get(gecos, job + SSA_INPUT_PAT, PAT_END));
    }
    return spool_add(gecos, input_of(gein, job), &record);
}

static void stack_card(struct gecos *gecos, uint32_t gein, uint32_t job, struct card card,
                       const struct control_card *control)
{
    uint32_t stacked = stacked_card(job, job_card_count(gecos, job));
    uint64_t words[SSF_BINARY_CARD_WORDS];

    memset(card.columns + CONTROL_COLUMNS, 0,
           (CARD_COLUMNS - CONTROL_COLUMNS) * sizeof *card.columns);
    gecos_clear(gecos, stacked, STACKED_WORDS);
    gecos_store_words(gecos, stacked, ssf_record_of_card(&card, words).words, SSF_BCD_CARD_WORDS);
    put(gecos, stacked, STACKED_KIND, control->kind);
    if (control->kind == CONTROL_SNUMB)
        gecos_store_text(gecos, job + SSA_SNUMB, 1, control->name);
    else if (control->kind == CONTROL_IDENT)
        gecos_store_text(gecos, job + SSA_IDENT, SSA_IDENT_WORDS, control->text);
    else if (control->kind == CONTROL_GMAP || control->kind == CONTROL_EXECUTE)
        put(gecos, gein, GEIN_ACTIVITY_CARD, stacked);
    else if (control->kind == CONTROL_OBJECT)
        copy_card(gecos, gein, job, stacked, &card); /* into an empty buffer, so with no wait */
    else if (control->kind == CONTROL_ENDJOB)
        put(gecos, gein, GEIN_SKIPPING, true);
}

static enum wait_kind take_card(struct gecos *gecos, uint32_t gein, uint32_t job,
                                const struct card *card)
{
    struct job_scan scan = scan_of(gecos, gein, job);
    struct control_card control;
    struct error error;
    enum card_role role = job_scan_card(&scan, card, &control, &error);
    enum wait_kind wait = WAIT_NOTHING;

    if (role == CARD_IS_WRONG) {
        program_abort(
            gecos, job, ABORT_CONTROL_CARD,
            gecos_format("CARD %u, COLUMN %s", get(gecos, job, SSA_CARDS_READ) + 1, error.message)
                .text);
    } else if (role == CARD_IS_DATA) {
        wait =
            copy_card(gecos, gein, job,
                      scan.cards == CARDS_OF_ACTIVITY ? get(gecos, gein, GEIN_ACTIVITY_CARD)
                                                      : stacked_card(job, scan.control_cards - 1),
                      card);
    } else if (role == CARD_IS_CONTROL) {
        wait = close_part(gecos, gein, job);
        if (!wait)
            stack_card(gecos, gein, job, *card, &control);
    }
    if (!wait)
        keep_scan(gecos, gein, job, scan);
    return wait;
}

enum wait_kind gein_take_card(struct gecos *gecos, uint32_t gein, uint32_t job,
                              const struct card *card)
{
    enum wait_kind wait = WAIT_NOTHING;

    if (!get(gecos, gein, GEIN_SKIPPING) && !get(gecos, job, SSA_ABORT))
        wait = take_card(gecos, gein, job, card);
    add_to(gecos, job, SSA_CARDS_READ, !wait);
    return wait;
}

enum wait_kind gein_close_job(struct gecos *gecos, uint32_t gein, uint32_t job)
{
    const uint64_t record[] = {peek(gecos, job + SSA_SNUMB), accounting_clock(gecos),
                               get(gecos, job, SSA_CARDS_READ)};
    enum wait_kind wait = close_part(gecos, gein, job);

    if (wait)
        return wait;
    return ios_actfl(gecos, ACCOUNT_GEIN, record, COUNT_OF(record)) ? WAIT_NOTHING
                                                                    : WAIT_ACCOUNTING;
}

static enum wait_kind end_job(struct gecos *gecos, uint32_t gein, uint32_t job)
{
    enum wait_kind wait = gein_close_job(gecos, gein, job);

    if (wait)
        return wait;
    program_set_step(gecos, job, go_to(STEP_BANNER));
    put(gecos, gein, GEIN_LAST_JOB, get(gecos, job, SSA_JOB));
    put(gecos, gein, SSA_SUBJECT, 0);
    put(gecos, gein, SSA_JOB, 0);
    return WAIT_NOTHING;
}

static enum wait_kind file_card(struct gecos *gecos, uint32_t gein, const struct card *card)
{
    uint32_t job = get(gecos, gein, SSA_SUBJECT), card_job = get(gecos, gein, GEIN_CARD_JOB);

    /* What was submitted as one job ends once, even if it holds a second ***EOF. */
    if (!job && card_job && card_job == get(gecos, gein, GEIN_LAST_JOB))
        return WAIT_NOTHING;
    if (!job)
        job = begin_job(gecos, gein);
    if (!job)
        return WAIT_RESOURCES;
    if (control_card_ends_deck(card))
        return end_job(gecos, gein, job);
    return gein_take_card(gecos, gein, job, card);
}

struct wait gein_file(struct gecos *gecos, uint32_t gein)
{
    uint32_t count = (uint32_t)smaller(get(gecos, gein, SSA_BATCH), CARDS_AT_ONCE);

    for (uint32_t index = get(gecos, gein, SSA_CURSOR); index < count; index++) {
        struct card card = ssf_card_of_record(&(struct ssf_record){
            .words = gecos_words(gecos, card_place(gein, index), SSF_BINARY_CARD_WORDS),
            .count = SSF_BINARY_CARD_WORDS,
            .media = SSF_MEDIA_BINARY_CARD,
        });
        enum wait_kind wait = file_card(gecos, gein, &card);

        if (wait) {
            put(gecos, gein, SSA_CURSOR, index);
            return wait_for(wait, STEP_GEIN_FILE);
        }
        gecos_charge(gecos, CARD_NS);
    }
    return go_to(STEP_GEIN_READ);
}
