/* .MDNET's line modes: which ICMs each allows, and what they lead to. */
#include "mtr/gecos/remote/lines.h"

#define IN(mode) (1U << MODE_##mode)
#define WITH_PROGRAM (IN(DIRECT_ACCESS) | IN(TIME_SHARING) | IN(CONNECT_TO_SLAVE))
#define AT_REST (IN(DISCONNECT) | IN(IDLE))

static const unsigned modes_for[ICM_OPERATIONS] = {
    [ICM_FINAL_OUTPUT_ACCEPTED] = IN(GEOUT) | IN(ABORT_REQUEST),
    [ICM_ACCEPT_INPUT] = IN(IDLE) | IN(REMOTE_GEIN),
    [ICM_ACCEPT_LAST_INPUT] = IN(REMOTE_GEIN),
    [ICM_SEND_OUTPUT] = IN(IDLE) | IN(GEOUT) | WITH_PROGRAM,
    [ICM_BACKSPACE_OUTPUT] = IN(IDLE),
    [ICM_BREAK] = ~IN(DISCONNECT),
    [ICM_SEND_STATUS] = AT_REST,
    [ICM_ABORT] = IN(IDLE),
    [ICM_CONNECT_TO_SLAVE] = IN(IDLE),
    [ICM_ACCEPT_DIRECT_INPUT] = WITH_PROGRAM,
    [ICM_LINE_DISCONNECT] = ~0U,
};

uint32_t line_find(const struct gecos *gecos, unsigned station)
{
    FOR_EACH_REMOTE_LINE (line)
        if (station && get(gecos, line, LINE_STATION) == station)
            return line;
    return 0;
}

enum icm_reason line_check_icm(const struct gecos *gecos, uint32_t datanet)
{
    const uint64_t *words = gecos_words(gecos, datanet + DATANET_ICM, ICM_WORDS);
    struct icm icm = icm_unpack(words);
    uint32_t line = line_of_number(datanet, icm.line);
    uint32_t mode = (uint32_t)smaller(get(gecos, line, LINE_MODE), MODE_ABORT_REQUEST);

    if (!icm_checksum_is_right(words))
        return ICM_BAD_CHECKSUM;
    if (icm.operation == ICM_REJECTED_BY_DATANET)
        return ICM_NOT_REJECTED;
    if (!icm.line || icm.line > DATANET_LINES)
        return ICM_BAD_LINE;
    if (!(modes_for[icm.operation] & 1U << mode))
        return ICM_BAD_OPERATION;
    if (!icm.words || icm.words > SSF_BLOCK_WORDS)
        return ICM_BAD_WORD_COUNT;
    if (mode != MODE_DISCONNECT)
        return icm.station == get(gecos, line, LINE_STATION) ? ICM_NOT_REJECTED : ICM_BAD_STATION;
    if (icm.operation != ICM_LINE_DISCONNECT && (!icm.station || line_find(gecos, icm.station)))
        return ICM_BAD_STATION;
    return ICM_NOT_REJECTED;
}

/* Parts the line from whatever program it serves. */
static void leave_program(struct gecos *gecos, uint32_t line)
{
    if (get(gecos, line, LINE_MODE) == MODE_REMOTE_GEIN)
        rgin_abandon(gecos, line);
    else if (get(gecos, line, LINE_MODE) == MODE_GEOUT)
        geout_detach(gecos, line);
    direct_end_requests(gecos, line, TERMINAL_DISCONNECTED);
    put(gecos, line, LINE_PROGRAM, 0);
}

void line_drop(struct gecos *gecos, uint32_t line)
{
    leave_program(gecos, line);
    gecos_clear(gecos, line, LINE_TABLE_WORDS);
}

void line_answer(struct gecos *gecos, uint32_t line, enum notice notice)
{
    leave_program(gecos, line);
    put(gecos, line, LINE_MODE, MODE_GEOUT);
    mdnet_owe(gecos, line, ICM_ACCEPT_FINAL_OUTPUT, notice);
}

void line_hang_up(struct gecos *gecos, uint32_t line, enum notice notice)
{
    leave_program(gecos, line);
    put(gecos, line, LINE_MODE, MODE_ACTIVITY_TERMINATION);
    mdnet_owe(gecos, line, ICM_TERMINATE_CALLS, notice);
}

void line_written(struct gecos *gecos, uint32_t line)
{
    if (get(gecos, line, LINE_OPERATION) == ICM_TERMINATE_CALLS)
        line_drop(gecos, line);
    else if (line_is_direct(gecos, line))
        direct_written(gecos, line);
}

static void take_break(struct gecos *gecos, uint32_t line)
{
    uint32_t mode = get(gecos, line, LINE_MODE);

    if (line_is_direct(gecos, line)) {
        put(gecos, line, LINE_BREAK, !direct_end_requests(gecos, line, TERMINAL_BREAK));
    } else if (mode == MODE_CONNECT_TO_SLAVE) {
        line_answer(gecos, line, NOTICE_CALL_GIVEN_UP);
    } else if (mode == MODE_GEOUT && get(gecos, line, LINE_PROGRAM)) {
        line_answer(gecos, line, NOTICE_OUTPUT_STOPPED);
    } else if (mode == MODE_REMOTE_GEIN) {
        rgin_abandon(gecos, line);
        mrout_for_system(gecos, GEROUT_TERMINATE_INPUT, line, ge_upper(ge_bcd_word(REASON_BREAK)));
    }
}

static void take_final_output_accepted(struct gecos *gecos, uint32_t line)
{
    uint32_t job = get(gecos, line, LINE_PROGRAM);

    leave_program(gecos, line);
    put(gecos, line, LINE_MODE, MODE_IDLE);
    if (job)
        geout_discard(gecos, job);
}

static void take_command(struct gecos *gecos, uint32_t line, struct icm icm, uint64_t name)
{
    gecos_store(gecos, line + LINE_NAME, name);
    put(gecos, line, LINE_STATION, icm.station);
    put(gecos, line, LINE_TYPE, icm.terminal_type);
    put(gecos, line, LINE_PROGRAM, 0);
    if (icm.operation == ICM_SEND_STATUS) {
        line_answer(gecos, line, NOTICE_STATUS);
    } else if (icm.operation == ICM_CONNECT_TO_SLAVE) {
        direct_connect(gecos, line);
    } else if (icm.operation == ICM_ACCEPT_INPUT) {
        put(gecos, line, LINE_MODE, MODE_REMOTE_GEIN);
        rgin_admit(gecos);
    } else if (icm.operation == ICM_ABORT) {
        put(gecos, line, LINE_MODE, MODE_ABORT_REQUEST);
        put(gecos, line, LINE_NOTICE, NOTICE_NONE);
        program_wake(gecos, ssa_of_number(PROGRAM_GEPOP), WAIT_WORK);
    } else {
        geout_begin(gecos, line, icm.operation == ICM_BACKSPACE_OUTPUT);
    }
}

/* If the mode has changed since the ICM was checked, the DATANET is about to be told so. */
void line_take_icm(struct gecos *gecos, uint32_t datanet)
{
    struct icm icm = icm_unpack(gecos_words(gecos, datanet + DATANET_ICM, ICM_WORDS));
    const uint64_t *data = gecos_words(gecos, datanet + DATANET_DATA, ICM_MOST_DATA_WORDS);
    uint32_t line = line_of_number(datanet, icm.line), mode = get(gecos, line, LINE_MODE);
    size_t count = smaller(icm.words, SSF_BLOCK_WORDS);

    if (icm.operation == ICM_LINE_DISCONNECT)
        line_drop(gecos, line);
    else if (icm.operation == ICM_REJECTED_BY_DATANET ||
             mode != get(gecos, datanet, DATANET_MODE_AT_ICM))
        return;
    else if (icm.operation == ICM_BREAK)
        take_break(gecos, line);
    else if (mode == MODE_DISCONNECT || mode == MODE_IDLE)
        take_command(gecos, line, icm, *data);
    else if (icm.operation == ICM_FINAL_OUTPUT_ACCEPTED)
        take_final_output_accepted(gecos, line);
    else if (mode == MODE_REMOTE_GEIN)
        rgin_take_cards(gecos, line, data, count, icm.operation == ICM_ACCEPT_LAST_INPUT);
    else if (mode == MODE_GEOUT)
        geout_take_send_output(gecos, line);
    else if (icm.operation == ICM_ACCEPT_DIRECT_INPUT)
        direct_take_input(gecos, line, data, count);
    else
        direct_take_send_output(gecos, line);
}

static enum notice abort_for(struct gecos *gecos, uint32_t line)
{
    uint32_t job = geout_find_job(gecos, line);

    if (!job)
        return NOTICE_NO_JOB;
    if (job_has_finished(gecos, job)) {
        geout_discard(gecos, job);
        return NOTICE_DISCARDED;
    }
    program_abort(
        gecos, job, ABORT_OPERATOR,
        gecos_format("AT STATION %s", ge_bcd_pair_name(get(gecos, line, LINE_STATION)).text).text);
    return NOTICE_ABORTED;
}

/* The line stays in its mode until the caller has been told. Its notice shows it served. */
void remote_serve_aborts(struct gecos *gecos)
{
    FOR_EACH_REMOTE_LINE (line)
        if (get(gecos, line, LINE_MODE) == MODE_ABORT_REQUEST &&
            get(gecos, line, LINE_NOTICE) == NOTICE_NONE)
            mdnet_owe(gecos, line, ICM_ACCEPT_FINAL_OUTPUT, abort_for(gecos, line));
}
