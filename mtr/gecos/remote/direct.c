/*
 * Direct access: slave programs' remote requests, from their start to their courtesy calls. They
 * hold none of a program's I/O entries, so one program can serve every line.
 */
#include "mtr/gecos/remote/lines.h"

#define IN(state) (1U << REQUEST_##state)

static uint32_t find_among(const struct gecos *gecos, uint32_t job, unsigned states)
{
    if (!get(gecos, job, SREMT_DIRECT))
        return 0;
    FOR_EACH_REQUEST (request)
        if (get(gecos, request, REQUEST_PROGRAM) == job &&
            states & UINT64_C(1) << get(gecos, request, REQUEST_STATE))
            return request;
    return 0;
}

uint32_t direct_find_request(const struct gecos *gecos, uint32_t job, enum request_state state)
{
    return find_among(gecos, job, 1U << state);
}

uint32_t direct_inquiry_of(const struct gecos *gecos, uint32_t job)
{
    return find_among(gecos, job, IN(INQUIRY) | IN(ANSWERED));
}

bool direct_roadblocks(const struct gecos *gecos, uint32_t job)
{
    return find_among(gecos, job, IN(WRITING) | IN(TYPING) | IN(INQUIRY));
}

bool direct_is_awaited(const struct gecos *gecos, uint32_t job)
{
    return find_among(gecos, job, IN(WRITING) | IN(TYPING) | IN(INQUIRY) | IN(READING));
}

bool direct_is_writing(const struct gecos *gecos, uint32_t job)
{
    return find_among(gecos, job, IN(WRITING));
}

uint32_t direct_call_due(const struct gecos *gecos, uint32_t job)
{
    return find_among(gecos, job, IN(CALL_DUE));
}

bool direct_take_news(struct gecos *gecos, uint32_t job)
{
    bool news = get(gecos, job, SREMT_NEWS);

    put(gecos, job, SREMT_NEWS, false);
    return news;
}

uint32_t direct_take_call(struct gecos *gecos, uint32_t request)
{
    uint32_t address = get(gecos, request, REQUEST_COURTESY_CALL);

    gecos_clear(gecos, request, REQUEST_WORDS);
    return address;
}

uint32_t direct_new_request(struct gecos *gecos, uint32_t job)
{
    FOR_EACH_REQUEST (request) {
        if (get(gecos, request, REQUEST_STATE) == REQUEST_OPEN) {
            gecos_clear(gecos, request, REQUEST_WORDS);
            put(gecos, request, REQUEST_PROGRAM, job);
            put(gecos, job, SREMT_DIRECT, true);
            return request;
        }
    }
    return 0;
}

static void wake(struct gecos *gecos, uint32_t job)
{
    put(gecos, job, SSA_RELINQUISHED, false);
    program_wake(gecos, job, WAIT_OWN_IO);
}

static void bring_news(struct gecos *gecos, uint32_t job)
{
    put(gecos, job, SREMT_NEWS, true);
    wake(gecos, job);
}

void direct_end_request(struct gecos *gecos, uint32_t request, unsigned status)
{
    uint32_t job = get(gecos, request, REQUEST_PROGRAM);

    if (get(gecos, request, REQUEST_STATUS_RETURN))
        program_store(gecos, job, get(gecos, request, REQUEST_STATUS_RETURN), GE_SIGN_BIT | status);
    if (get(gecos, request, REQUEST_COURTESY_CALL))
        put(gecos, request, REQUEST_STATE, REQUEST_CALL_DUE);
    else
        gecos_clear(gecos, request, REQUEST_WORDS);
    bring_news(gecos, job);
}

/* Takes the requests off a line. A disconnect is written whatever becomes of its request. */
static void unlink_requests(struct gecos *gecos, uint32_t line)
{
    put(gecos, line, LINE_OUTPUT, 0);
    put(gecos, line, LINE_INPUT, 0);
    if (line_is_direct(gecos, line)) {
        put(gecos, line, LINE_OWES_ICM, false);
        put(gecos, line, LINE_SENDING, false);
    }
}

bool direct_end_requests(struct gecos *gecos, uint32_t line, unsigned status)
{
    uint32_t output = get(gecos, line, LINE_OUTPUT), input = get(gecos, line, LINE_INPUT);

    unlink_requests(gecos, line);
    if (output)
        direct_end_request(gecos, output, status);
    if (input && input != output)
        direct_end_request(gecos, input, status);
    return output || input;
}

void direct_cancel_requests(struct gecos *gecos, uint32_t job)
{
    if (!get(gecos, job, SREMT_DIRECT))
        return;
    FOR_EACH_REMOTE_LINE (line)
        if (get(gecos, get(gecos, line, LINE_OUTPUT), REQUEST_PROGRAM) == job ||
            get(gecos, get(gecos, line, LINE_INPUT), REQUEST_PROGRAM) == job)
            unlink_requests(gecos, line);
    FOR_EACH_REQUEST (request)
        if (get(gecos, request, REQUEST_PROGRAM) == job)
            gecos_clear(gecos, request, REQUEST_WORDS);
}

void direct_release_lines(struct gecos *gecos, uint32_t job, bool job_goes_on)
{
    if (!get(gecos, job, SREMT_DIRECT))
        return;
    put(gecos, job, SREMT_DIRECT, false);
    put(gecos, job, SREMT_NEWS, false);
    FOR_EACH_REMOTE_LINE (line) {
        if (!line_is_direct(gecos, line) || get(gecos, line, LINE_PROGRAM) != job)
            continue;
        if (job_goes_on)
            direct_connect(gecos, line);
        else
            line_hang_up(gecos, line, NOTICE_PROGRAM_ENDED);
    }
}

static bool is_time_sharing(const struct gecos *gecos, uint32_t line)
{
    return peek(gecos, line + LINE_NAME) == ge_bcd_word(TIME_SHARING_NAME);
}

static void match(struct gecos *gecos, uint32_t inquiry, uint32_t line)
{
    uint32_t job = get(gecos, inquiry, REQUEST_PROGRAM);
    uint32_t address = get(gecos, inquiry, REQUEST_INPUT_AREA);

    program_store(gecos, job, address,
                  ge_with_field(slave_word(program_memory(gecos, job), address), 24, 35,
                                get(gecos, line, LINE_STATION)));
    put(gecos, inquiry, REQUEST_STATE, REQUEST_ANSWERED);
    put(gecos, line, LINE_MODE,
        is_time_sharing(gecos, line) ? MODE_TIME_SHARING : MODE_DIRECT_ACCESS);
    put(gecos, line, LINE_PROGRAM, job);
    bring_news(gecos, job);
}

void direct_find_caller(struct gecos *gecos, uint32_t inquiry)
{
    FOR_EACH_REMOTE_LINE (line) {
        if (get(gecos, line, LINE_MODE) == MODE_CONNECT_TO_SLAVE &&
            peek(gecos, line + LINE_NAME) == peek(gecos, inquiry + REQUEST_NAME)) {
            match(gecos, inquiry, line);
            return;
        }
    }
}

/* Only Time-Sharing is known to be absent. For any other name the line waits. */
void direct_connect(struct gecos *gecos, uint32_t line)
{
    bool is_running = false;

    put(gecos, line, LINE_MODE, MODE_CONNECT_TO_SLAVE);
    put(gecos, line, LINE_PROGRAM, 0);
    put(gecos, line, LINE_BREAK, false);
    FOR_EACH_JOB (job) {
        uint32_t inquiry = direct_inquiry_of(gecos, job);

        if (!inquiry || peek(gecos, inquiry + REQUEST_NAME) != peek(gecos, line + LINE_NAME))
            continue;
        if (get(gecos, inquiry, REQUEST_STATE) == REQUEST_INQUIRY) {
            match(gecos, inquiry, line);
            return;
        }
        is_running = true;
    }
    if (!is_running && is_time_sharing(gecos, line))
        line_hang_up(gecos, line, NOTICE_NO_TIME_SHARING);
}

void direct_written(struct gecos *gecos, uint32_t line)
{
    uint32_t request = get(gecos, line, LINE_OUTPUT);
    bool reads = request == get(gecos, line, LINE_INPUT);

    if (!request)
        return;
    put(gecos, request, REQUEST_STATE, reads ? REQUEST_READING : REQUEST_TYPING);
    if (reads)
        put(gecos, line, LINE_OUTPUT, 0);
    wake(gecos, get(gecos, request, REQUEST_PROGRAM));
}

void direct_take_send_output(struct gecos *gecos, uint32_t line)
{
    uint32_t request = get(gecos, line, LINE_OUTPUT);

    if (request && get(gecos, request, REQUEST_STATE) == REQUEST_TYPING) {
        put(gecos, line, LINE_OUTPUT, 0);
        direct_end_request(gecos, request, TERMINAL_COMPLETE);
    }
}

void direct_take_input(struct gecos *gecos, uint32_t line, const uint64_t *data, size_t count)
{
    uint32_t request = get(gecos, line, LINE_INPUT);
    uint32_t job = get(gecos, request, REQUEST_PROGRAM);
    uint32_t area = get(gecos, request, REQUEST_INPUT_AREA);
    size_t length = smaller(ge_upper(*data),
                            smaller(ICM_MOST_INPUT, (larger(count, 1) - 1) * GE_BYTES_PER_WORD));
    bool tape_ends = length && icm_text_character(data, length - 1) == ICM_END_OF_TAPE;

    if (!request || get(gecos, request, REQUEST_STATE) != REQUEST_READING)
        return;
    program_store(gecos, job, area, ge_halves(length, 0));
    for (uint32_t i = 1; i < icm_text_words(length); i++)
        program_store(gecos, job, area + i, data[i]);
    put(gecos, line, LINE_INPUT, 0);
    direct_end_request(gecos, request, TERMINAL_COMPLETE | (tape_ends ? TERMINAL_IDLE : 0));
}
