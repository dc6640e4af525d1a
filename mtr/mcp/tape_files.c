/* Files on tape. A record is a block, and the FIB counts the blocks and marks behind the label. */
#include "mtr/mcp/files.h"

static mcp_step pass_label, moved_forward, moved_back;

static uint32_t first_buffer(const struct mcp *mcp, const struct task *task)
{
    return mcp_buffer(mcp, mcp_file_of(mcp, task), 0);
}

struct wait mcp_serve_tape_file(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);
    enum slang_verb verb = mcp_request(mcp, task).verb;

    fib->needs_mark = verb == SLANG_WRITE;
    if (verb == SLANG_READ || verb == SLANG_WRITE)
        return mcp_go_serial(mcp, task, verb == SLANG_READ ? RSN_VERB_READ : RSN_VERB_WRITE);
    if (verb == SLANG_MARK) {
        fib->record_count++;
        return mcp_file_io(mcp, task, OP_WRITE | OP_TAPE_MARK, moved_forward);
    }
    if (verb == SLANG_REWIND) {
        fib->record_count = 0;
        return mcp_file_io(mcp, task, OP_REWIND, fib->has_label ? pass_label : moved_forward);
    }
    if (!fib->record_count)
        return mcp_answer(mcp, task, (struct slang_answer){.status = SLANG_ENDED});
    fib->record_count--;
    return mcp_file_io(mcp, task, (verb == SLANG_BACKSPACE ? OP_SPACE : OP_READ) | OP_REVERSE,
                       moved_back);
}

static struct wait pass_label(struct mcp *mcp, struct task *task)
{
    return mcp_file_io(mcp, task, OP_SPACE, moved_forward);
}

static struct wait moved_forward(struct mcp *mcp, struct task *task)
{
    mcp_file_has_failed(mcp, task, mcp_result(mcp, first_buffer(mcp, task)));
    return mcp_answer_done(mcp, task);
}

/* A reverse read fills its buffer from the end. */
static struct wait moved_back(struct mcp *mcp, struct task *task)
{
    uint32_t reference = first_buffer(mcp, task), result = mcp_result(mcp, reference);
    uint32_t start = descriptor_get(mcp->memory, reference, DESCRIPTOR_E);
    uint32_t end = descriptor_get(mcp->memory, reference, DESCRIPTOR_B);

    if (result & RESULT_END_OF_FILE)
        return mcp_answer(mcp, task, (struct slang_answer){.status = SLANG_ENDED});
    if (mcp_file_has_failed(mcp, task, result))
        return go_to(mcp_eoj);
    return mcp_answer_record(mcp, task, start, (end - start) / S_BYTE_BITS, 0);
}

const struct step mcp_tape_file_steps[] = {
    {"TAPE", mcp_serve_tape_file, MCP_LOGICAL_IO},
    {"TAPE.PASS.LABEL", pass_label, MCP_LOGICAL_IO},
    {"TAPE.FORWARD", moved_forward, MCP_LOGICAL_IO},
    {"TAPE.BACK", moved_back, MCP_LOGICAL_IO},
    {0},
};
