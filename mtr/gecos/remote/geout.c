/*
 * Remote GEOUT. When GEOT has printed a station's job, the job keeps its SYSOUT file until the
 * station has had it too. It sends that itself, a block whenever the line asks for one.
 */
#include "mtr/gecos/remote/lines.h"

/* Where the last block that was sent began. */
#define BLOCK_POSITION SSA_SUBJECT
#define BLOCK_WORD SSA_BATCH

uint32_t geout_find_job(const struct gecos *gecos, uint32_t line)
{
    uint64_t name = peek(gecos, line + LINE_NAME);
    uint32_t chosen = 0;

    FOR_EACH_JOB (job)
        if (get(gecos, job, SREMT_STATION) == get(gecos, line, LINE_STATION) &&
            !get(gecos, job, SREMT_DISCARD) && program_step(gecos, job) != STEP_REMOTE_INPUT &&
            (!name || name == peek(gecos, job + SSA_SNUMB)) &&
            (!chosen || get(gecos, job, SSA_SERIAL) < get(gecos, chosen, SSA_SERIAL)))
            chosen = job;
    return chosen;
}

bool geout_hold(struct gecos *gecos, uint32_t job)
{
    if (!get(gecos, job, SREMT_STATION) || get(gecos, job, SREMT_DISCARD))
        return false;
    put(gecos, job, BLOCK_POSITION, 0);
    put(gecos, job, BLOCK_WORD, 0);
    put(gecos, job, SSA_BUFFER_PAT, 0);
    put(gecos, job + SSA_SYSOUT_PAT, PAT_POSITION, 0);
    put(gecos, job + SSA_SYSOUT_PAT, PAT_WORD, 0);
    program_set_step(gecos, job, go_to(STEP_REMOTE_OUTPUT));
    allocation_wake(gecos);
    rgin_admit(gecos);
    return true;
}

bool geout_is_spare(const struct gecos *gecos, uint32_t job)
{
    return program_step(gecos, job) == STEP_REMOTE_OUTPUT && !get(gecos, job, SREMT_LINE);
}

void geout_discard(struct gecos *gecos, uint32_t job)
{
    put(gecos, job, SREMT_DISCARD, true);
    program_wake(gecos, job, WAIT_TERMINAL);
}

bool geout_discard_all(struct gecos *gecos)
{
    bool any = false;

    FOR_EACH_JOB (job) {
        if (geout_is_spare(gecos, job)) {
            geout_discard(gecos, job);
            any = true;
        }
    }
    return any;
}

void geout_take_send_output(struct gecos *gecos, uint32_t line)
{
    uint32_t job = get(gecos, line, LINE_PROGRAM);

    if (job) {
        put(gecos, job, SREMT_DUE, true);
        program_wake(gecos, job, WAIT_TERMINAL);
    }
}

void geout_begin(struct gecos *gecos, uint32_t line, bool backspace)
{
    uint32_t job = geout_find_job(gecos, line), pat = job + SSA_SYSOUT_PAT;

    if (!job) {
        mrout_for_system(gecos, GEROUT_OUTPUT_NOT_AVAILABLE, line, 0);
        return;
    }
    gecos_store(gecos, line + LINE_NAME, peek(gecos, job + SSA_SNUMB));
    put(gecos, line, LINE_MODE, MODE_GEOUT);
    put(gecos, line, LINE_PROGRAM, job);
    put(gecos, job, SREMT_LINE, line);
    if (program_step(gecos, job) == STEP_REMOTE_OUTPUT) {
        put(gecos, pat, PAT_POSITION, backspace ? get(gecos, job, BLOCK_POSITION) : 0);
        put(gecos, pat, PAT_WORD, backspace ? get(gecos, job, BLOCK_WORD) : 0);
    } else {
        mrout_for_system(gecos, GEROUT_WAIT_FOR_OUTPUT, line, 0);
    }
    geout_take_send_output(gecos, line);
}

void geout_detach(struct gecos *gecos, uint32_t line)
{
    uint32_t job = get(gecos, line, LINE_PROGRAM);

    if (job) {
        put(gecos, job, SREMT_LINE, 0);
        put(gecos, job, SREMT_DUE, false);
        put(gecos, line, LINE_PROGRAM, 0);
        rgin_admit(gecos);
    }
}

/* A DCW for each line from the file's position on, and then a word of zero. Cards are left out. */
static void list_lines(struct gecos *gecos, uint32_t job, uint32_t pat)
{
    const uint64_t *block = gecos_words(gecos, job + SSA_READ_BUFFER, SSF_BLOCK_WORDS);
    size_t place = 1 + get(gecos, pat, PAT_WORD);
    struct ssf_record record;
    uint32_t count = 0;

    put(gecos, job, BLOCK_POSITION, get(gecos, pat, PAT_POSITION));
    put(gecos, job, BLOCK_WORD, get(gecos, pat, PAT_WORD));
    while (count < SSA_DCW_COUNT - 1 &&
           ssf_next_record(block, ssf_block_length(block), &place, &record)) {
        spool_pass(gecos, pat, &record);
        if (!sysout_is_card(&record))
            gecos_store(gecos, job + SSA_DCWS + count++,
                        dcw_word(DCW_IOTD, (uint32_t)(record.words - gecos->memory),
                                 (uint32_t)record.count));
    }
    gecos_store(gecos, job + SSA_DCWS + count, 0);
}

/* The final block is empty, so a caller who is cut off before it has lost nothing. */
struct wait geout_send(struct gecos *gecos, uint32_t job)
{
    uint32_t line = get(gecos, job, SREMT_LINE), pat = job + SSA_SYSOUT_PAT;
    struct ssf_record record;

    if (get(gecos, job, SREMT_DISCARD) && !line) {
        geot_release_job(gecos, job);
        /* A deck that was waiting may have the place already. */
        return go_to(program_step(gecos, job));
    }
    if (!line || !get(gecos, job, SREMT_DUE))
        return wait_for(WAIT_TERMINAL, STEP_REMOTE_OUTPUT);

    enum wait_kind wait = spool_read(gecos, job, pat, &record);

    if (wait)
        return wait_for(wait, STEP_REMOTE_OUTPUT);
    if (record.count)
        list_lines(gecos, job, pat);
    else
        gecos_store(gecos, job + SSA_DCWS, 0);
    put(gecos, job, SREMT_DUE, false);
    mrout_for_system(gecos, record.count ? GEROUT_ACCEPT_OUTPUT : GEROUT_FINAL_OUTPUT, line,
                     job + SSA_DCWS);
    return wait_for(WAIT_TERMINAL, STEP_REMOTE_OUTPUT);
}
