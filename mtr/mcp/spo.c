/* The SPO: a queue of messages to be typed, and a test-and-wait for the operator's input. */
#include "mtr/mcp/system.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

enum {
    LINES_BEHIND = 24,
    /* The rest of the queue is kept for the answer to whatever the operator types. */
    LINES_THAT_ALLOW_INPUT = SPO_QUEUE_LINES - DIRECTORY_ENTRIES - 1,
};

static mcp_step line_is_typed, take_test, take_line;

static uint64_t *queued_line(const struct mcp *mcp, uint32_t index)
{
    return mcp->tables->spo_queue[(mcp->tables->spo_first + index) % SPO_QUEUE_LINES];
}

void mcp_spout(struct mcp *mcp, const char *format, ...)
{
    char text[SLANG_MAX_RECORD + LINE_CHARACTERS];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    size_t length = strlen(text);

    while (length && text[length - 1] == ' ')
        length--;
    for (size_t i = 0; i < length; i++)
        text[i] = (char)toupper((unsigned char)text[i]);
    for (size_t at = 0; at < length && mcp->tables->spo_count < SPO_QUEUE_LINES;
         at += LINE_CHARACTERS)
        table_set_text(queued_line(mcp, mcp->tables->spo_count++), LINE_CHARACTERS, text + at);
    mcp_wake(mcp, WAIT_TYPING);
}

bool mcp_spo_is_behind(const struct mcp *mcp)
{
    return mcp->tables->spo_count >= LINES_BEHIND;
}

struct mcp_time mcp_time(const struct mcp *mcp)
{
    enum {
        FIRST_YEAR = 1900,
        DAY_S = 24 * 60 * 60,
    };
    const Gh__Installation *installation = mcp->gismo->installation;
    uint64_t elapsed_ns = installation->time_of_day_s * SECOND_NS + mcp->gismo->time_ns;
    struct tm calendar = {.tm_mday = 1};

    strptime(installation->date, "%Y-%m-%d", &calendar);

    time_t now = timegm(&calendar) + (time_t)(elapsed_ns / SECOND_NS);

    gmtime_r(&now, &calendar);
    return (struct mcp_time){
        (unsigned)(calendar.tm_year + FIRST_YEAR),
        (unsigned)calendar.tm_mon + 1,
        (unsigned)calendar.tm_mday,
        (unsigned)calendar.tm_hour,
        (unsigned)calendar.tm_min,
        (unsigned)calendar.tm_sec,
        (uint32_t)(elapsed_ns % (DAY_S * SECOND_NS) / MILLISECOND_NS),
    };
}

static struct wait test(struct mcp *mcp, struct task *task, uint32_t wait_for_what)
{
    struct ioat_entry *spo = mcp_unit_of(mcp, task);

    return mcp_unit_io(mcp, task, spo, mcp_reference(mcp, spo->second_descriptor),
                       OP_TEST | wait_for_what, take_test);
}

/* A write is dispatched with override, which cancels the test-and-wait. */
struct wait mcp_serve_spo(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *spo = mcp_unit_of(mcp, task);
    uint32_t reference = mcp_reference(mcp, spo->descriptor);

    if (!mcp->tables->spo_count)
        return wait_for(WAIT_TYPING, test(mcp, task, OP_WAIT_INPUT).next);

    struct table_text line = table_text(queued_line(mcp, 0), LINE_CHARACTERS);

    SET_TEXT(spo->text, line.text);
    mcp_set_buffer(mcp, reference, spo->text, strlen(line.text));
    return mcp_unit_io(mcp, task, spo, reference, OP_WRITE, line_is_typed);
}

/* The operator can get a word in, however much a program has to say. */
static struct wait line_is_typed(struct mcp *mcp, struct task *task)
{
    struct mcp_tables *tables = mcp->tables;

    tables->spo_first = (tables->spo_first + 1) % SPO_QUEUE_LINES;
    tables->spo_count = (uint32_t)smaller(tables->spo_count - 1, SPO_QUEUE_LINES);
    if (!mcp_spo_is_behind(mcp))
        mcp_wake(mcp, WAIT_SPO);
    if (tables->spo_count && tables->spo_count < LINES_THAT_ALLOW_INPUT)
        return test(mcp, task, 0);
    return mcp_serve_spo(mcp, task);
}

static struct wait take_test(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *spo = mcp_unit_of(mcp, task);
    uint32_t result = mcp_result(mcp, mcp_reference(mcp, spo->second_descriptor));
    uint32_t reference = mcp_reference(mcp, spo->descriptor);

    if (result & RESULT_COMPLETE && result & RESULT_NOT_READY)
        return test(mcp, task, OP_WAIT_READY);
    if (!(result & RESULT_COMPLETE) || !(result & RESULT_INPUT_REQUEST))
        return mcp_serve_spo(mcp, task);
    SET_TEXT(spo->text, "");
    mcp_set_buffer(mcp, reference, spo->text, SPO_COLUMNS);
    return mcp_unit_io(mcp, task, spo, reference, OP_READ, take_line);
}

static struct wait obey_line(struct mcp *mcp, struct task *task)
{
    mcp_take_typed(mcp, TEXT_OF(mcp_unit_of(mcp, task)->text));
    return go_to(mcp_serve_spo);
}

/* RY must be heard even when it is the disk with the MCP's own code that has failed. */
static struct wait take_line(struct mcp *mcp, struct task *task)
{
    FOR_EACH (other, mcp->tables->tasks) {
        if (other->wait == WAIT_OPERATOR)
            return obey_line(mcp, task);
    }
    return go_to(obey_line);
}

const struct step mcp_spo_steps[] = {
    {"SPO", mcp_serve_spo, MCP_RESIDENT},    {"SPO.TYPED", line_is_typed, MCP_RESIDENT},
    {"SPO.TESTED", take_test, MCP_RESIDENT}, {"SPO.READ", take_line, MCP_RESIDENT},
    {"SPO.OBEY", obey_line, MCP_LANGUAGE},   {0},
};
