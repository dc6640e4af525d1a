/*
 * Logical I/O beyond the normal case. The micro MCP has a file for as long as the program reads or
 * writes it in order. For anything else the file is first settled.
 */
#include "mtr/mcp/files.h"

static mcp_step examine_block, await_buffer, check_buffer, give_back_block, serve_again;

static bool is_tape(const struct fib *fib)
{
    return fib->device == SLANG_TAPE;
}

static void lock(struct mcp *mcp, uint32_t reference)
{
    descriptor_set(mcp->memory, reference, DESCRIPTOR_RS, RS_LOCKED);
    descriptor_set(mcp->memory, reference, DESCRIPTOR_E,
                   descriptor_get(mcp->memory, reference, DESCRIPTOR_A));
}

static void lock_all(struct mcp *mcp, struct fib *fib)
{
    for (uint32_t i = 0; i < mcp_buffer_count(fib); i++)
        lock(mcp, mcp_buffer(mcp, fib, i));
    fib->verb = 0;
}

struct wait mcp_file_io(struct mcp *mcp, struct task *task, uint32_t op, mcp_step *next)
{
    const struct fib *fib = mcp_file_of(mcp, task);

    return mcp_unit_io(mcp, task, mcp_unit_of_file(mcp, fib), mcp_buffer(mcp, fib, 0), op, next);
}

bool mcp_file_has_failed(struct mcp *mcp, struct task *task, uint32_t result)
{
    if (!(result & RESULT_EXCEPTION))
        return false;
    mcp_discontinue(mcp, mcp_program_of(mcp, task), "IRRECOVERABLE %s ON %s",
                    mcp_result_name(result), TEXT_OF(mcp_file_of(mcp, task)->label));
    return true;
}

struct wait mcp_answer_record(struct mcp *mcp, struct task *task, uint32_t record,
                              uint32_t characters, uint32_t key)
{
    uint8_t text[SLANG_MAX_RECORD];
    size_t size = smaller(characters, sizeof text);

    s_memory_get_bytes(mcp->memory, record, text, size);
    return mcp_answer(mcp, task, (struct slang_answer){.record = {text, size}, .number = key});
}

static struct wait pass_to_micro_mcp(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    struct slang_request request = mcp_request(mcp, task);

    mcp_describe_transfer(mcp, program, mcp_file_of(mcp, task), &request);
    gismo_queue_in(mcp->gismo, program->nucleus, RUN_MCQ);
    return task_done();
}

static void initiate_buffer(struct mcp *mcp, struct fib *fib, uint32_t reference)
{
    if (!is_tape(fib)) {
        descriptor_set(mcp->memory, reference, DESCRIPTOR_C, fib->next_address);
        fib->next_address += fib->address_step;
        fib->blocks_left--;
    }
    gismo_initiate(mcp->gismo, fib->channel, reference, RS_MICRO_MCP);
}

static void find_place_on_disk(const struct mcp *mcp, struct fib *fib)
{
    const struct directory_entry *file = directory_entry(mcp, fib->file);
    struct blocking blocking = directory_blocking(file->record);
    uint32_t block = fib->record_count / blocking.records;
    uint32_t end = fib->verb == RSN_VERB_READ ? file->records : directory_capacity(file);

    fib->position = fib->record_count % blocking.records * fib->record_bits;
    fib->records_left = end - fib->record_count;
    fib->blocks_left = (end + blocking.records - 1) / blocking.records - block;
    fib->next_address = (file->disk_address & DISK_SEGMENT_MASK) + block * blocking.segments;
    fib->address_step = blocking.segments;
}

struct wait mcp_go_serial(struct mcp *mcp, struct task *task, uint32_t verb)
{
    struct fib *fib = mcp_file_of(mcp, task);
    const struct ioat_entry *unit = mcp_unit_of_file(mcp, fib);

    lock_all(mcp, fib);
    fib->verb = verb;
    fib->current = mcp_buffer(mcp, fib, 0);
    if (is_tape(fib)) {
        fib->position = fib->address_step = 0;
        fib->records_left = fib->blocks_left = FIB_UNLIMITED;
        gismo_resume_subchain(mcp->gismo, mcp_reference(mcp, unit->second_descriptor),
                              fib->current);
    } else {
        find_place_on_disk(mcp, fib);
    }
    for (uint32_t i = 0; i < mcp_buffer_count(fib); i++) {
        descriptor_set(mcp->memory, mcp_buffer(mcp, fib, i), DESCRIPTOR_OP,
                       (verb == RSN_VERB_READ ? OP_READ : OP_WRITE) | (unit->number & OP_UNIT));
        if (verb == RSN_VERB_READ && fib->blocks_left)
            initiate_buffer(mcp, fib, mcp_buffer(mcp, fib, i));
    }
    return pass_to_micro_mcp(mcp, task);
}

static struct wait await_current(struct mcp *mcp, struct task *task, mcp_step *next)
{
    const struct fib *fib = mcp_file_of(mcp, task);

    return mcp_await_io(mcp, task, mcp_unit_of_file(mcp, fib), fib->current, next);
}

/* A tape mark, or the end of what is recorded. */
static bool is_end_of_tape_file(uint32_t result)
{
    return result & (RESULT_END_OF_FILE | RESULT_END_OF_TAPE) && !(result & RESULT_PARITY);
}

/* After a tape's exception nothing more has been started, so the tape is where the program is. */
static struct wait examine_block(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);
    uint32_t result = mcp_result(mcp, fib->current);
    bool is_read = fib->verb == RSN_VERB_READ;

    if (!(result & RESULT_EXCEPTION) && (!is_read || mcp_moved(mcp, fib->current)))
        return pass_to_micro_mcp(mcp, task);
    if (is_tape(fib))
        lock_all(mcp, fib);
    else
        lock(mcp, fib->current);
    if (is_tape(fib) && is_read && is_end_of_tape_file(result)) {
        fib->record_count += (result & RESULT_END_OF_FILE) != 0;
        return mcp_answer(mcp, task, (struct slang_answer){.status = SLANG_ENDED});
    }
    fib->needs_mark = false;
    mcp_file_has_failed(mcp, task, result | RESULT_EXCEPTION);
    return go_to(mcp_eoj);
}

static void go_to_next_buffer(const struct mcp *mcp, struct fib *fib)
{
    fib->current = descriptor_get(mcp->memory, fib->current, DESCRIPTOR_NEXT_BUFFER);
}

static void write_partial_block(struct mcp *mcp, struct fib *fib)
{
    uint32_t start = descriptor_get(mcp->memory, fib->current, DESCRIPTOR_A) + fib->position;

    s_memory_fill(mcp->memory, start,
                  descriptor_get(mcp->memory, fib->current, DESCRIPTOR_B) - start, ' ');
    initiate_buffer(mcp, fib, fib->current);
    go_to_next_buffer(mcp, fib);
}

/* The task counts the buffers yet to be awaited, and the blocks of tape that were read ahead. */
struct wait mcp_settle(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);

    if (!fib->verb)
        return mcp_return(mcp, task);
    if (fib->verb == RSN_VERB_WRITE && fib->position)
        write_partial_block(mcp, fib);
    task->count = mcp_buffer_count(fib);
    task->other_count = 0;
    return await_buffer(mcp, task);
}

static struct wait await_buffer(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);

    if (task->count && task->count <= SLANG_MAX_BUFFERS)
        return await_current(mcp, task, check_buffer);
    if (fib->verb == RSN_VERB_WRITE && !is_tape(fib))
        directory_set_records(mcp, fib->file, fib->record_count);
    lock_all(mcp, fib);
    return give_back_block(mcp, task);
}

static struct wait check_buffer(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);
    uint32_t result = mcp_result(mcp, fib->current);

    task->count = is_tape(fib) && result & RESULT_EXCEPTION ? 0 : task->count - 1;
    if (fib->verb == RSN_VERB_WRITE && mcp_file_has_failed(mcp, task, result))
        fib->needs_mark = false;
    if (fib->verb == RSN_VERB_READ && is_tape(fib))
        task->other_count += !(result & (RESULT_END_OF_TAPE | RESULT_BEGINNING));
    go_to_next_buffer(mcp, fib);
    return await_buffer(mcp, task);
}

static struct wait give_back_block(struct mcp *mcp, struct task *task)
{
    if (!task->other_count || task->other_count > SLANG_MAX_BUFFERS)
        return mcp_return(mcp, task);
    task->other_count--;
    return mcp_file_io(mcp, task, OP_SPACE | OP_REVERSE, give_back_block);
}

static struct wait serve_again(struct mcp *mcp, struct task *task)
{
    return mcp_program_of(mcp, task)->discontinued ? go_to(mcp_eoj) : mcp_serve_file(mcp, task);
}

static bool goes_on_serially(const struct fib *fib, const struct slang_request *request)
{
    bool writes = request->verb == SLANG_WRITE || request->verb == SLANG_PAGE;

    return !request->number && fib->records_left &&
           (writes ? fib->verb == RSN_VERB_WRITE
                   : request->verb == SLANG_READ && fib->verb == RSN_VERB_READ);
}

struct wait mcp_serve_file(struct mcp *mcp, struct task *task)
{
    const struct fib *fib = mcp_file_of(mcp, task);
    struct slang_request request = mcp_request(mcp, task);
    bool opens = request.verb == SLANG_OPEN_INPUT || request.verb == SLANG_OPEN_OUTPUT;

    if (fib->is_open && (opens || request.verb == SLANG_CLOSE))
        return mcp_call(mcp, task, mcp_close, serve_again);
    if (request.verb == SLANG_CLOSE)
        return mcp_answer_done(mcp, task);
    if (!fib->is_open)
        return mcp_call(mcp, task, mcp_open, opens ? mcp_answer_done : serve_again);
    if (goes_on_serially(fib, &request))
        return await_current(mcp, task, examine_block);
    if (fib->verb)
        return mcp_call(mcp, task, mcp_settle, serve_again);
    return go_to(fib->device == SLANG_TAPE     ? mcp_serve_tape_file
                 : fib->device == SLANG_REMOTE ? mcp_serve_remote_file
                 : fib->device == SLANG_SORTER ? mcp_serve_sorter_file
                                               : mcp_serve_disk_file);
}

const struct step mcp_logical_io_steps[] = {
    {"IO.SERVE", serve_again, MCP_RESIDENT},
    {"IO.EXAMINE", examine_block, MCP_LOGICAL_IO},
    {"IO.SETTLE", mcp_settle, MCP_LOGICAL_IO},
    {"IO.CHECK", check_buffer, MCP_LOGICAL_IO},
    {"IO.GIVE.BACK", give_back_block, MCP_LOGICAL_IO},
    {0},
};
