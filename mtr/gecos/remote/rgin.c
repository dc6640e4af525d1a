/*
 * .MRGIN, remote GEIN. A deck from a line is given a job's place first, and then reads itself in
 * with that SSA's buffers, so any number of decks can come at once.
 */
#include "mtr/gecos/remote/lines.h"

enum {
    FIRST_REMOTE_JOB_NUMBER = 1000000, /* above any that is submitted */
    MOST_REMOTE_JOBS = GECOS_JOBS / 2, /* the rest are kept for the card reader */
    MOST_UNFINISHED = 4,               /* of one station */
};

static unsigned count_jobs(const struct gecos *gecos, unsigned station, bool unfinished)
{
    unsigned count = 0;

    FOR_EACH_JOB (job)
        count += get(gecos, job, SREMT_STATION) == station &&
                 !(unfinished && program_step(gecos, job) == STEP_REMOTE_OUTPUT);
    return count;
}

/* The station with the most jobs loses its oldest output. The printer has it all the same. */
static void make_room(struct gecos *gecos)
{
    uint32_t chosen = 0;
    unsigned most = 0;

    FOR_EACH_JOB (job) {
        unsigned count = count_jobs(gecos, get(gecos, job, SREMT_STATION), false);

        if (!geout_is_spare(gecos, job))
            continue;
        if (get(gecos, job, SREMT_DISCARD))
            return;
        if (count > most ||
            (count == most && get(gecos, job, SSA_SERIAL) < get(gecos, chosen, SSA_SERIAL))) {
            chosen = job;
            most = count;
        }
    }
    if (chosen)
        geout_discard(gecos, chosen);
}

static void admit(struct gecos *gecos, uint32_t line)
{
    bool has_room = GECOS_JOBS - count_jobs(gecos, 0, false) < MOST_REMOTE_JOBS;
    uint32_t number = FIRST_REMOTE_JOB_NUMBER + get(gecos, REMOTE, REMOTE_JOBS_READ);
    uint32_t job = has_room ? gein_open_job(gecos, number) : 0;

    if (!job) {
        make_room(gecos);
        return;
    }
    add_to(gecos, REMOTE, REMOTE_JOBS_READ, 1);
    put(gecos, REMOTE, REMOTE_LAST_ADMITTED, line);
    put(gecos, job, SREMT_STATION, get(gecos, line, LINE_STATION));
    put(gecos, job, SREMT_LINE, line);
    put(gecos, line, LINE_PROGRAM, job);
    program_set_step(gecos, job, wait_for(WAIT_TERMINAL, STEP_REMOTE_INPUT));
    mrout_for_system(gecos, GEROUT_INPUT_ACCEPTED, line, job + SSA_READ_BUFFER);
}

static bool awaits_a_place(const struct gecos *gecos, uint32_t line)
{
    return get(gecos, line, LINE_MODE) == MODE_REMOTE_GEIN && !get(gecos, line, LINE_PROGRAM) &&
           count_jobs(gecos, get(gecos, line, LINE_STATION), true) < MOST_UNFINISHED;
}

/* The lines take turns. */
void rgin_admit(struct gecos *gecos)
{
    uint32_t last = get(gecos, REMOTE, REMOTE_LAST_ADMITTED);

    FOR_EACH_REMOTE_LINE (line)
        if (line > last && awaits_a_place(gecos, line))
            admit(gecos, line);
    FOR_EACH_REMOTE_LINE (line)
        if (line <= last && awaits_a_place(gecos, line))
            admit(gecos, line);
}

void rgin_take_cards(struct gecos *gecos, uint32_t line, const uint64_t *data, size_t count,
                     bool last)
{
    uint32_t job = get(gecos, line, LINE_PROGRAM);

    if (!job || get(gecos, job, SREMT_DUE))
        return;
    for (uint32_t i = 0; i < count; i++)
        gecos_store(gecos, get(gecos, line, LINE_ADDRESS) + i, data[i]);
    put(gecos, job, SSA_BATCH, count);
    put(gecos, job, SSA_CURSOR, 1);
    put(gecos, job, SREMT_DUE, true);
    put(gecos, job, SREMT_LAST, last);
    program_wake(gecos, job, WAIT_TERMINAL);
}

void rgin_abandon(struct gecos *gecos, uint32_t line)
{
    uint32_t job = get(gecos, line, LINE_PROGRAM);

    put(gecos, line, LINE_PROGRAM, 0);
    if (job) {
        put(gecos, job, SREMT_LINE, 0);
        program_abort(gecos, job, ABORT_CONTROL_CARD, "THE STATION DID NOT FINISH THE DECK");
    }
}

static enum wait_kind file_cards(struct gecos *gecos, uint32_t job)
{
    const uint64_t *block = gecos_words(gecos, job + SSA_READ_BUFFER, SSF_BLOCK_WORDS);
    size_t count = smaller(get(gecos, job, SSA_BATCH), SSF_BLOCK_WORDS);
    struct ssf_record record;

    for (size_t place = get(gecos, job, SSA_CURSOR); ssf_next_record(block, count, &place, &record);
         put(gecos, job, SSA_CURSOR, place)) {
        struct card card = ssf_card_of_record(&record);
        enum wait_kind wait = gein_take_card(gecos, job, job, &card);

        if (wait)
            return wait;
    }
    if (get(gecos, job, SSA_CARDS_READ) > REMOTE_MOST_CARDS)
        program_abort(gecos, job, ABORT_NO_RESOURCES,
                      gecos_format("A REMOTE DECK HAS AT MOST %d CARDS", REMOTE_MOST_CARDS).text);
    return WAIT_NOTHING;
}

static const char *reason_for_refusal(const struct gecos *gecos, uint32_t job)
{
    if (get(gecos, job, SSA_ABORT) == ABORT_CONTROL_CARD)
        return REASON_BAD_CARD;
    return get(gecos, job, SSA_CARDS_READ) > REMOTE_MOST_CARDS ? REASON_TOO_LONG : REASON_ABORTED;
}

/* The caller is told at once of a deck that is refused, so its listing is not kept. */
static void answer_deck(struct gecos *gecos, uint32_t job, uint32_t line)
{
    bool refused = get(gecos, job, SSA_ABORT);

    put(gecos, job, SREMT_DISCARD, refused);
    put(gecos, job, SREMT_LINE, 0);
    if (!line)
        return;
    gecos_store(gecos, line + LINE_NAME, peek(gecos, job + SSA_SNUMB));
    if (refused)
        mrout_for_system(gecos, GEROUT_TERMINATE_INPUT, line,
                         ge_upper(ge_bcd_word(reason_for_refusal(gecos, job))));
    else
        mrout_for_system(gecos, GEROUT_LAST_INPUT_ACCEPTED, line, 0);
}

struct wait rgin_read(struct gecos *gecos, uint32_t job)
{
    bool has_cards = get(gecos, job, SREMT_DUE);
    enum wait_kind wait = has_cards ? file_cards(gecos, job) : WAIT_NOTHING;
    uint32_t line = get(gecos, job, SREMT_LINE);

    if (wait)
        return wait_for(wait, STEP_REMOTE_INPUT);
    if (!get(gecos, job, SSA_ABORT) && !get(gecos, job, SREMT_LAST)) {
        put(gecos, job, SREMT_DUE, false);
        if (has_cards && line)
            mrout_for_system(gecos, GEROUT_INPUT_ACCEPTED, line, job + SSA_READ_BUFFER);
        return wait_for(WAIT_TERMINAL, STEP_REMOTE_INPUT);
    }
    wait = gein_close_job(gecos, job, job);
    if (wait)
        return wait_for(wait, STEP_REMOTE_INPUT);
    answer_deck(gecos, job, line);
    put(gecos, job, SREMT_DUE, false);
    put(gecos, job, SSA_CURSOR, 0);
    return go_to(STEP_BANNER);
}
