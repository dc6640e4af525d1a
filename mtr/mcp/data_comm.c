/*
 * The data comm handler. A program has a whole line, and each exchange with its terminals is a
 * write linked to a read. A station is a terminal's address, plus one.
 */
#include "lib/b1700/terminal.h"
#include "mtr/mcp/files.h"

#include <ctype.h>

enum {
    ADDRESS_BASE = 10,
    SEND_MOST_TRIES = 30, /* while a caller reads nothing, a second apart */
};

_Static_assert(CHARACTERS_OF(((struct ioat_entry *)0)->text) >= TERMINAL_LONGEST_MESSAGE,
               "an IOAT entry has room for a message");

static mcp_step poll, take_message, send, take_receipt;

static struct ioat_entry *line_of(const struct mcp *mcp, const struct task *task)
{
    return mcp_unit_of_file(mcp, mcp_file_of(mcp, task));
}

static uint32_t write_of(const struct mcp *mcp, const struct ioat_entry *line)
{
    return mcp_reference(mcp, line->descriptor);
}

static uint32_t read_of(const struct mcp *mcp, const struct ioat_entry *line)
{
    return mcp_reference(mcp, line->second_descriptor);
}

void mcp_stop_unit(struct mcp *mcp, struct ioat_entry *unit)
{
    uint32_t stop = mcp_reference(mcp, unit->stop_descriptor);

    gismo_make_descriptor(mcp->gismo, stop);
    descriptor_set(mcp->memory, stop, DESCRIPTOR_OP, DESCRIPTOR_OP_STOP);
    gismo_override(mcp->gismo, unit->channel);
    gismo_initiate(mcp->gismo, unit->channel, stop, 0);
    unit->who = 0;
    mcp_wake(mcp, WAIT_UNIT);
}

static void describe(struct mcp *mcp, uint32_t reference, uint32_t op, uint32_t link)
{
    descriptor_set(mcp->memory, reference, DESCRIPTOR_OP, op);
    descriptor_set(mcp->memory, reference, DESCRIPTOR_LINK, link);
    descriptor_set(mcp->memory, reference, DESCRIPTOR_E,
                   descriptor_get(mcp->memory, reference, DESCRIPTOR_A));
}

static struct wait exchange(struct mcp *mcp, struct task *task, struct bytes output,
                            uint32_t variants, mcp_step *next)
{
    struct ioat_entry *line = line_of(mcp, task);

    s_memory_put_bytes(mcp->memory, mcp_bits(mcp, line->block), output.data, output.size);
    mcp_set_buffer(mcp, write_of(mcp, line), line->block, output.size);
    mcp_set_buffer(mcp, read_of(mcp, line), line->text, TERMINAL_LONGEST_MESSAGE);
    describe(mcp, write_of(mcp, line), OP_WRITE | variants, read_of(mcp, line));
    describe(mcp, read_of(mcp, line), OP_READ | (variants & OP_AUTO_POLL), write_of(mcp, line));
    task->reference = read_of(mcp, line);
    task->link = write_of(mcp, line);
    task->recovery = RECOVERY_NONE;
    gismo_override(mcp->gismo, line->channel);
    gismo_unlock(mcp->gismo, line->channel, task->reference, RS_INTERRUPT);
    gismo_initiate(mcp->gismo, line->channel, task->link, 0);
    return wait_for(WAIT_CALLER, next);
}

/* The reply, which is empty if the exchange has failed. */
static size_t take_reply(const struct mcp *mcp, const struct task *task,
                         uint8_t reply[TERMINAL_LONGEST_MESSAGE])
{
    const struct ioat_entry *line = line_of(mcp, task);
    size_t size = smaller(mcp_moved(mcp, read_of(mcp, line)), TERMINAL_LONGEST_MESSAGE);

    s_memory_get_bytes(mcp->memory, mcp_bits(mcp, line->text), reply, size);
    return descriptor_is_complete(mcp->memory, read_of(mcp, line)) ? size : 0;
}

static struct wait await_line(struct mcp *mcp, struct task *task, mcp_step *again)
{
    struct ioat_entry *line = line_of(mcp, task);

    gismo_make_descriptor(mcp->gismo, write_of(mcp, line));
    mcp_unit_io(mcp, task, line, write_of(mcp, line), OP_TEST | OP_WAIT_READY, again);
    return wait_for(WAIT_CALLER, again);
}

static void put_address(uint8_t *at, uint32_t terminal)
{
    at[0] = (uint8_t)('0' + terminal / ADDRESS_BASE);
    at[1] = (uint8_t)('0' + terminal % ADDRESS_BASE);
}

/* The list begins behind the station last read, so that none can keep the others out. */
static struct wait poll(struct mcp *mcp, struct task *task)
{
    uint8_t list[TERMINALS][TERMINAL_POLL_CHARACTERS];

    for (uint32_t i = 0; i < TERMINALS; i++) {
        memcpy(list[i], (uint8_t[]){TERMINAL_EOT, 0, 0, TERMINAL_POLL, TERMINAL_ENQ}, sizeof *list);
        put_address(list[i] + 1, (line_of(mcp, task)->station + i) % TERMINALS);
    }
    return exchange(mcp, task, (struct bytes){*list, sizeof list},
                    OP_AUTO_POLL | OP_POLL_CHARACTER * TERMINAL_POLL_CHARACTERS, take_message);
}

/* A new caller reads as an empty line, and one who has hung up as the end of the file. */
static struct wait take_message(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *line = line_of(mcp, task);
    uint8_t reply[TERMINAL_LONGEST_MESSAGE];
    size_t size = take_reply(mcp, task, reply);

    if (size <= TERMINAL_HEADER_CHARACTERS)
        return await_line(mcp, task, poll);

    uint32_t terminal = (uint32_t)((reply[1] - '0') * ADDRESS_BASE + reply[2] - '0') % TERMINALS;
    uint8_t kind = reply[TERMINAL_HEADER_CHARACTERS - 1];

    if (kind == TERMINAL_HAS_ROOM)
        return poll(mcp, task);
    for (size_t i = TERMINAL_HEADER_CHARACTERS; i < size; i++)
        reply[i] = (uint8_t)toupper(reply[i]);
    line->station = terminal + 1;
    line->callers = (line->callers & ~(1U << terminal)) | (uint32_t)(kind != TERMINAL_HUNG_UP)
                                                              << terminal;
    return mcp_answer(
        mcp, task,
        (struct slang_answer){
            kind == TERMINAL_HUNG_UP ? SLANG_ENDED : SLANG_DONE,
            {reply + TERMINAL_HEADER_CHARACTERS, size - TERMINAL_HEADER_CHARACTERS - 1},
            line->station,
        });
}

static struct wait answer_write(struct mcp *mcp, struct task *task, enum slang_status status)
{
    return mcp_answer(mcp, task,
                      (struct slang_answer){status, .number = line_of(mcp, task)->station});
}

/* The task counts the tries, and its other count is the terminal. */
static struct wait send(struct mcp *mcp, struct task *task)
{
    uint8_t message[TERMINAL_HEADER_CHARACTERS + SLANG_MAX_RECORD] = {TERMINAL_SOH, 0, 0,
                                                                      TERMINAL_STX};
    uint8_t *text = message + TERMINAL_HEADER_CHARACTERS;
    struct interpretation view;

    mcp_interpret(mcp, mcp_program_of(mcp, task), &view);

    size_t length = smaller(slang_request_text(&view.host, &view.request, text),
                            smaller(mcp_file_of(mcp, task)->record, TERMINAL_COLUMNS));

    while (length && text[length - 1] == ' ')
        length--;
    for (size_t i = 0; i < length; i++)
        text[i] = text[i] < ' ' ? ' ' : text[i];
    text[length] = TERMINAL_ETX;
    put_address(message + 1, task->other_count % TERMINALS);
    return exchange(mcp, task, (struct bytes){message, TERMINAL_HEADER_CHARACTERS + length + 1}, 0,
                    take_receipt);
}

static struct wait take_receipt(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *line = line_of(mcp, task);
    uint32_t caller = 1U << task->other_count % TERMINALS;
    uint8_t reply[TERMINAL_LONGEST_MESSAGE];
    size_t size = take_reply(mcp, task, reply);

    if (size && reply[0] == TERMINAL_ACK)
        return answer_write(mcp, task, SLANG_DONE);
    if (++task->count < SEND_MOST_TRIES && line->callers & caller)
        return size ? mcp_sleep(mcp, task, SECOND_NS, send) : await_line(mcp, task, send);
    line->callers &= ~caller;
    return answer_write(mcp, task, SLANG_FAILED);
}

struct wait mcp_serve_remote_file(struct mcp *mcp, struct task *task)
{
    struct slang_request request = mcp_request(mcp, task);

    if (request.verb == SLANG_READ)
        return poll(mcp, task);
    task->count = 0;
    task->other_count = (request.number ? request.number : line_of(mcp, task)->station) - 1;
    return task->other_count < TERMINALS ? send(mcp, task) : answer_write(mcp, task, SLANG_FAILED);
}

const struct step mcp_data_comm_steps[] = {
    {"REMOTE", mcp_serve_remote_file, MCP_DATA_COMM}, {"REMOTE.POLL", poll, MCP_DATA_COMM},
    {"REMOTE.MESSAGE", take_message, MCP_DATA_COMM},  {"REMOTE.SEND", send, MCP_DATA_COMM},
    {"REMOTE.RECEIPT", take_receipt, MCP_DATA_COMM},  {0},
};
