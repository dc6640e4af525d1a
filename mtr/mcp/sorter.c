/*
 * The reader-sorter, which will not wait. All of this is resident, a read ends with a high priority
 * interrupt, and the program has the processor before any other until it has selected a pocket.
 */
#include "mtr/mcp/files.h"

enum {
    POCKET_SELECT_PRIORITY = RSN_PRIORITY_MCP - 1
};

#define POCKET_ANSWER_NS MILLISECOND_NS /* by then the control has answered */

static mcp_step read_document, take_document, take_pocket_answer;

static struct ioat_entry *sorter_of(const struct mcp *mcp, const struct task *task)
{
    return mcp_unit_of_file(mcp, mcp_file_of(mcp, task));
}

static uint32_t descriptor_of(const struct mcp *mcp, const struct task *task)
{
    return mcp_reference(mcp, sorter_of(mcp, task)->descriptor);
}

static struct wait sorter_io(struct mcp *mcp, struct task *task, uint32_t op, mcp_step *next)
{
    descriptor_set(mcp->memory, descriptor_of(mcp, task), DESCRIPTOR_C, 0);
    mcp_set_buffer(mcp, descriptor_of(mcp, task), sorter_of(mcp, task)->text, CARD_COLUMNS);
    mcp_unit_io(mcp, task, sorter_of(mcp, task), descriptor_of(mcp, task), op, next);
    return wait_for(WAIT_DOCUMENT, next);
}

static struct wait read_document(struct mcp *mcp, struct task *task)
{
    return sorter_io(mcp, task, OP_READ, take_document);
}

/* When the flow of documents stops, the file ends. The next READ waits for more. */
static struct wait take_document(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *sorter = sorter_of(mcp, task);
    uint32_t result = mcp_result(mcp, descriptor_of(mcp, task));
    struct table_text document = table_text(sorter->text, CARD_COLUMNS);

    if (result & RESULT_NOT_READY && !sorter->record)
        return mcp_await_operator(mcp, task, "NEEDS DOCUMENTS IN", TEXT_OF(sorter->name),
                                  sorter_io(mcp, task, OP_TEST | OP_WAIT_READY, read_document));
    sorter->record = !(result & RESULT_NOT_READY);
    if (!sorter->record)
        return mcp_answer(mcp, task, (struct slang_answer){.status = SLANG_ENDED});
    mcp_set_priority(mcp, mcp_program_of(mcp, task), POCKET_SELECT_PRIORITY);
    return mcp_answer(mcp, task,
                      (struct slang_answer){result & RESULT_EXCEPTION ? SLANG_FAILED : SLANG_DONE,
                                            .record = bytes_of_text(document.text)});
}

static struct wait take_pocket_answer(struct mcp *mcp, struct task *task)
{
    uint32_t answer = descriptor_get(mcp->memory, descriptor_of(mcp, task), DESCRIPTOR_C) >>
                      SORTER_C_POCKET_SHIFT;

    return mcp_answer(
        mcp, task,
        (struct slang_answer){.status = answer == POCKET_SELECTED ? SLANG_DONE : SLANG_FAILED});
}

struct wait mcp_serve_sorter_file(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    struct slang_request request = mcp_request(mcp, task);

    mcp_set_priority(mcp, program, program->priority);
    if (request.verb == SLANG_READ)
        return read_document(mcp, task);
    gismo_pocket_select(mcp->gismo, sorter_of(mcp, task)->channel, descriptor_of(mcp, task),
                        request.number < SORTER_POCKETS ? (uint8_t)request.number : SORTER_REJECT);
    return mcp_sleep(mcp, task, POCKET_ANSWER_NS, take_pocket_answer);
}

const struct step mcp_sorter_steps[] = {
    {"SORTER", mcp_serve_sorter_file, MCP_RESIDENT},
    {"SORTER.READ", read_document, MCP_RESIDENT},
    {"SORTER.DOCUMENT", take_document, MCP_RESIDENT},
    {"SORTER.POCKET", take_pocket_answer, MCP_RESIDENT},
    {0},
};
