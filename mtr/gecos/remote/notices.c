/* The data of the 635's ICMs: a program's text, a job's listing, or GECOS's words to a caller. */
#include "mtr/gecos/displays.h"
#include "mtr/gecos/remote/lines.h"

static size_t copy_text(const struct gecos *gecos, uint32_t request, uint64_t *data)
{
    struct slave slave = program_memory(gecos, get(gecos, request, REQUEST_PROGRAM));
    uint32_t area = get(gecos, request, REQUEST_OUTPUT_AREA);
    size_t length = area ? smaller(ge_upper(slave_word(slave, area + 1)), ICM_MOST_CHARACTERS) : 0;

    data[0] = ge_halves(length, 0);
    for (uint32_t i = 1; i < icm_text_words(length); i++)
        data[i] = slave_word(slave, area + 1 + i);
    return icm_text_words(length);
}

/* Each record's control word lies before it. */
static void copy_listing(const struct gecos *gecos, uint32_t dcws, uint64_t *block)
{
    for (uint32_t i = 0; i < SSA_DCW_COUNT && peek(gecos, dcws + i); i++) {
        uint64_t dcw = peek(gecos, dcws + i);
        size_t count = 1 + dcw_count(dcw), place = 0;
        struct ssf_record record;

        if (ssf_next_record(gecos_words(gecos, dcw_address(dcw) - 1, (uint32_t)count), count,
                            &place, &record))
            ssf_block_add(block, &record);
    }
}

static void say(uint64_t *block, struct gecos_text line)
{
    uint64_t words[SSF_MOST_PRINT_WORDS];
    struct ssf_record record = sysout_record(ssf_print_line(line.text, words));

    ssf_block_add(block, &record);
}

static void say_job(const struct gecos *gecos, uint32_t job, uint64_t *block)
{
    struct buffer state = {0};

    if (program_step(gecos, job) == STEP_REMOTE_OUTPUT)
        buffer_printf(&state, "%s, AND ITS OUTPUT IS READY",
                      get(gecos, job, SSA_ABORT) ? "WAS ABORTED" : "HAS ENDED");
    else
        gecos_show_state(gecos, job, &state);
    say(block, gecos_format("JOB %s %s.", snumb_of(gecos, job).text, buffer_text(&state)));
    buffer_free(&state);
}

static void say_status(const struct gecos *gecos, uint32_t line, uint64_t *block)
{
    unsigned station = get(gecos, line, LINE_STATION), jobs = 0;

    if (peek(gecos, line + LINE_NAME))
        say(block, gecos_format("STATION %s IS SIGNED ON. TYPE HELP FOR THE COMMANDS.",
                                ge_bcd_pair_name(station).text));
    FOR_EACH_JOB (job) {
        if (get(gecos, job, SREMT_STATION) == station && !get(gecos, job, SREMT_DISCARD)) {
            say_job(gecos, job, block);
            jobs++;
        }
    }
    if (!jobs && !peek(gecos, line + LINE_NAME))
        say(block, gecos_format("YOU HAVE NO JOBS."));
    FOR_EACH_JOB (job) {
        uint32_t inquiry = direct_inquiry_of(gecos, job);
        struct gecos_text name = gecos_text_at(gecos, inquiry + REQUEST_NAME, 1);

        if (inquiry)
            say(block, gecos_format("%s TAKES CALLS: TYPE DIRECT %s", name.text, name.text));
    }
}

static void say_why_terminated(const struct gecos *gecos, uint32_t line, uint64_t *block)
{
    uint32_t job = get(gecos, line, LINE_PROGRAM), reason = get(gecos, line, LINE_REASON);
    struct gecos_text note = gecos_text_at(gecos, job + SSA_NOTE, SSA_NOTE_WORDS);

    block[0] = ge_halves(reason, 0);
    if (job && *note.text && peek(gecos, job + SSA_SNUMB) == peek(gecos, line + LINE_NAME))
        say(block, note);
    say(block, gecos_format("INPUT TERMINATED (%.3s). THE JOB WILL NOT RUN.",
                            ge_bcd_name(ge_halves(reason, 0)).text));
}

/* The name that the line has asked for goes between the two parts. */
static void say_about_name(const struct gecos *gecos, uint32_t line, uint64_t *block)
{
    static const struct {
        const char *before, *after;
    } sayings[NOTICES] = {
        [NOTICE_JOB_ACCEPTED] = {"JOB ", " ACCEPTED. TYPE OUTPUT FOR ITS LISTING."},
        [NOTICE_NO_OUTPUT] = {"YOU HAVE NO JOB ", ", SO THERE IS NO OUTPUT."},
        [NOTICE_WAIT_FOR_OUTPUT] = {"WAITING FOR JOB ", " TO END."},
        [NOTICE_OUTPUT_STOPPED] = {"OUTPUT OF ", " STOPPED. TYPE RESUME TO GO ON."},
        [NOTICE_ABORTED] = {"JOB ", " ABORTED."},
        [NOTICE_DISCARDED] = {"JOB ", " HAD ENDED. ITS OUTPUT IS DISCARDED."},
        [NOTICE_NO_JOB] = {"YOU HAVE NO JOB ", "."},
        [NOTICE_CALL_GIVEN_UP] = {"NO PROGRAM HAS TAKEN THE CALL TO ", "."},
        [NOTICE_NO_TIME_SHARING] = {"TIME-SHARING (", ") IS NOT AVAILABLE."},
        [NOTICE_PROGRAM_ENDED] = {"PROGRAM ", " HAS ENDED."},
    };
    uint32_t notice = get(gecos, line, LINE_NOTICE);
    struct gecos_text name = gecos_text_at(gecos, line + LINE_NAME, 1);

    if (notice == NOTICE_PROGRAM_ENDED)
        say(block, gecos_format("%s", ""));
    if (notice < NOTICES && sayings[notice].before)
        say(block, gecos_format("%s%s%s", sayings[notice].before, *name.text ? name.text : "AT ALL",
                                sayings[notice].after));
}

size_t notice_compose(const struct gecos *gecos, uint32_t line, uint64_t data[ICM_MOST_DATA_WORDS])
{
    uint32_t notice = get(gecos, line, LINE_NOTICE);

    if (notice == NOTICE_PROGRAM_TEXT)
        return copy_text(gecos, get(gecos, line, LINE_OUTPUT), data);
    data[0] = 0;
    if (notice == NOTICE_LISTING)
        copy_listing(gecos, get(gecos, line, LINE_ADDRESS), data);
    else if (notice == NOTICE_STATUS)
        say_status(gecos, line, data);
    else if (notice == NOTICE_INPUT_TERMINATED)
        say_why_terminated(gecos, line, data);
    else
        say_about_name(gecos, line, data);
    return ssf_block_length(data);
}
