/* Files on disk, which include decks and printer files: their ends, and records out of order. */
#include "mtr/mcp/files.h"

static mcp_step take_record, put_record, record_is_written, gap_is_filled;

static const struct directory_entry *entry_of(const struct mcp *mcp, const struct task *task)
{
    return directory_entry(mcp, mcp_file_of(mcp, task)->file);
}

static struct blocking blocking_of(const struct mcp *mcp, const struct task *task)
{
    return directory_blocking(entry_of(mcp, task)->record);
}

static uint32_t buffer_field(const struct mcp *mcp, const struct task *task,
                             enum descriptor_field field)
{
    return descriptor_get(mcp->memory, mcp_buffer(mcp, mcp_file_of(mcp, task), 0), field);
}

static bool has_failed(struct mcp *mcp, struct task *task)
{
    return mcp_file_has_failed(mcp, task, buffer_field(mcp, task, DESCRIPTOR_RS));
}

/* Where the file's present record lies in its first buffer. */
static uint32_t record_address(const struct mcp *mcp, const struct task *task)
{
    const struct fib *fib = mcp_file_of(mcp, task);

    return buffer_field(mcp, task, DESCRIPTOR_A) +
           fib->record_count % blocking_of(mcp, task).records * fib->record_bits;
}

static struct wait move_block(struct mcp *mcp, struct task *task, uint32_t op, uint32_t record,
                              mcp_step *next)
{
    struct blocking blocking = blocking_of(mcp, task);

    descriptor_set(mcp->memory, mcp_buffer(mcp, mcp_file_of(mcp, task), 0), DESCRIPTOR_C,
                   (entry_of(mcp, task)->disk_address & DISK_SEGMENT_MASK) +
                       record / blocking.records * blocking.segments);
    return mcp_file_io(mcp, task, op, next);
}

static struct wait read_record(struct mcp *mcp, struct task *task, uint32_t number)
{
    struct fib *fib = mcp_file_of(mcp, task);

    if ((number ? number - 1 : fib->record_count) >= entry_of(mcp, task)->records)
        return mcp_answer(mcp, task, (struct slang_answer){.status = SLANG_ENDED});
    if (!number)
        return mcp_go_serial(mcp, task, RSN_VERB_READ);
    fib->record_count = number - 1;
    return move_block(mcp, task, OP_READ, fib->record_count, take_record);
}

static struct wait take_record(struct mcp *mcp, struct task *task)
{
    uint32_t record = record_address(mcp, task);

    if (has_failed(mcp, task))
        return go_to(mcp_eoj);
    return mcp_answer_record(mcp, task, record, blocking_of(mcp, task).record,
                             ++mcp_file_of(mcp, task)->record_count);
}

/* The first record of the first block that has never been written. */
static uint32_t first_unwritten(const struct mcp *mcp, const struct task *task)
{
    uint32_t records = blocking_of(mcp, task).records;

    return (entry_of(mcp, task)->records + records - 1) / records * records;
}

/* Blocks that are passed over are written as blanks, so that no other file's records show. */
static struct wait write_record(struct mcp *mcp, struct task *task, uint32_t number)
{
    struct fib *fib = mcp_file_of(mcp, task);
    uint32_t unwritten = first_unwritten(mcp, task), start = buffer_field(mcp, task, DESCRIPTOR_A);

    if (number)
        fib->record_count = number - 1;
    if (fib->record_count >= directory_capacity(entry_of(mcp, task)))
        return fib->device == SLANG_PRINTER
                   ? mcp_call(mcp, task, mcp_next_backup_area, mcp_serve_disk_file)
                   : MCP_FAIL(mcp, task, "%s HAS NO ROOM FOR RECORD %u", TEXT_OF(fib->label),
                              fib->record_count + 1);
    if (!number && fib->record_count == unwritten)
        return mcp_go_serial(mcp, task, RSN_VERB_WRITE);
    if (fib->record_count < unwritten)
        return move_block(mcp, task, OP_READ, fib->record_count, put_record);
    s_memory_fill(mcp->memory, start, buffer_field(mcp, task, DESCRIPTOR_B) - start, ' ');
    if (fib->record_count - unwritten >= blocking_of(mcp, task).records)
        return move_block(mcp, task, OP_WRITE, unwritten, gap_is_filled);
    return put_record(mcp, task);
}

static struct wait gap_is_filled(struct mcp *mcp, struct task *task)
{
    if (has_failed(mcp, task) || mcp_program_of(mcp, task)->discontinued)
        return go_to(mcp_eoj);
    directory_set_records(mcp, mcp_file_of(mcp, task)->file,
                          first_unwritten(mcp, task) + blocking_of(mcp, task).records);
    return mcp_serve_disk_file(mcp, task);
}

static struct wait put_record(struct mcp *mcp, struct task *task)
{
    struct interpretation view;
    uint8_t text[SLANG_MAX_RECORD];

    if (has_failed(mcp, task))
        return go_to(mcp_eoj);
    memset(text, ' ', sizeof text);
    mcp_interpret(mcp, mcp_program_of(mcp, task), &view);
    slang_request_text(&view.host, &view.request, text);
    s_memory_put_bytes(mcp->memory, record_address(mcp, task), text, blocking_of(mcp, task).record);
    return move_block(mcp, task, OP_WRITE, mcp_file_of(mcp, task)->record_count, record_is_written);
}

static struct wait record_is_written(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);

    if (has_failed(mcp, task))
        return go_to(mcp_eoj);
    directory_set_records(mcp, fib->file, ++fib->record_count);
    return mcp_answer(mcp, task, (struct slang_answer){.number = fib->record_count});
}

struct wait mcp_serve_disk_file(struct mcp *mcp, struct task *task)
{
    struct slang_request request = mcp_request(mcp, task);

    if (request.verb == SLANG_READ)
        return read_record(mcp, task, request.number);
    if (request.verb != SLANG_REWIND)
        return write_record(mcp, task, request.number);
    mcp_file_of(mcp, task)->record_count = 0;
    return mcp_answer_done(mcp, task);
}

const struct step mcp_disk_file_steps[] = {
    {"DISK", mcp_serve_disk_file, MCP_LOGICAL_IO},
    {"DISK.TAKE", take_record, MCP_LOGICAL_IO},
    {"DISK.PUT", put_record, MCP_LOGICAL_IO},
    {"DISK.WRITTEN", record_is_written, MCP_LOGICAL_IO},
    {"DISK.GAP", gap_is_filled, MCP_LOGICAL_IO},
    {0},
};
