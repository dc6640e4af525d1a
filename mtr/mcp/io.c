/* Physical I/O for the MCP's tasks, and recovery from its exceptions. */
#include "mtr/mcp/system.h"

enum {
    MOST_RETRIES = 10,
    LONGEST_TRANSFER_SEGMENTS = CONTROL_LONGEST_RECORD / SEGMENT_CHARACTERS,
    /* These are worth another try. */
    RESULT_MISHAP = RESULT_PARITY | RESULT_WRITE_LOCKOUT | RESULT_ILLEGAL_COMMAND,
};

#define LOCKOUT_PAUSE_NS SECOND_NS

static void set(struct mcp *mcp, uint32_t reference, enum descriptor_field field, uint32_t value)
{
    descriptor_set(mcp->memory, reference, field, value);
}

static uint32_t get(const struct mcp *mcp, uint32_t reference, enum descriptor_field field)
{
    return descriptor_get(mcp->memory, reference, field);
}

static struct ioat_entry *unit_in_hand(const struct mcp *mcp, const struct task *task)
{
    return ENTRY(mcp->tables->ioat, task->unit);
}

void mcp_set_buffer(struct mcp *mcp, uint32_t reference, const uint64_t *buffer, size_t characters)
{
    set(mcp, reference, DESCRIPTOR_A, mcp_bits(mcp, buffer));
    set(mcp, reference, DESCRIPTOR_B, mcp_bits(mcp, buffer) + (uint32_t)characters * S_BYTE_BITS);
}

uint32_t mcp_moved(const struct mcp *mcp, uint32_t reference)
{
    uint32_t start = get(mcp, reference, DESCRIPTOR_A), end = get(mcp, reference, DESCRIPTOR_E);

    return end > start ? (end - start) / S_BYTE_BITS : 0;
}

const char *mcp_result_name(uint32_t result)
{
    return result & RESULT_PARITY          ? "PARITY ERROR"
           : result & RESULT_WRITE_LOCKOUT ? "WRITE LOCKOUT"
           : result & RESULT_END_OF_TAPE   ? "END OF TAPE"
           : result & RESULT_BEGINNING     ? "CHANGE OF REEL"
                                           : "I/O ERROR";
}

static void initiate(struct mcp *mcp, struct task *task, uint32_t op)
{
    const struct ioat_entry *unit = unit_in_hand(mcp, task);
    uint32_t requests = RS_INTERRUPT | (unit->id == CONTROL_SORTER ? RS_HIGH_PRIORITY : 0);

    set(mcp, task->reference, DESCRIPTOR_OP, op | (unit->number & OP_UNIT));
    if (unit->id == CONTROL_TAPE)
        gismo_resume_subchain(mcp->gismo, get(mcp, task->reference, DESCRIPTOR_C), task->reference);
    else if (!control_is_disk(unit->id))
        gismo_override(mcp->gismo, unit->channel);
    gismo_initiate(mcp->gismo, unit->channel, task->reference, requests);
    task->wait = WAIT_IO;
}

static void take_in_hand(struct mcp *mcp, struct task *task, struct ioat_entry *unit,
                         uint32_t reference, uint32_t op)
{
    task->unit = NUMBER_OF(mcp->tables->ioat, unit);
    task->reference = reference;
    task->op = op;
    task->link = get(mcp, reference, DESCRIPTOR_LINK);
    task->recovery = RECOVERY_NONE;
    task->retries = task->must_space = task->transfer_end = 0;
}

struct wait mcp_unit_io(struct mcp *mcp, struct task *task, struct ioat_entry *unit,
                        uint32_t reference, uint32_t op, mcp_step *next)
{
    take_in_hand(mcp, task, unit, reference, op);
    initiate(mcp, task, op);
    return wait_for(WAIT_IO, next);
}

static void initiate_piece(struct mcp *mcp, struct task *task, uint32_t segment, uint32_t start)
{
    uint32_t end = start + S_FIELDS(LONGEST_TRANSFER_SEGMENTS * SEGMENT_WORDS);

    set(mcp, task->reference, DESCRIPTOR_A, start);
    set(mcp, task->reference, DESCRIPTOR_B, (uint32_t)smaller(end, task->transfer_end));
    set(mcp, task->reference, DESCRIPTOR_C, segment);
    initiate(mcp, task, task->op);
}

struct wait mcp_disk_io(struct mcp *mcp, struct task *task, struct disk_transfer transfer,
                        mcp_step *next)
{
    take_in_hand(mcp, task, mcp_drive_of(mcp, transfer.disk_address),
                 mcp_reference(mcp, task->disk_descriptor), transfer.op);
    task->transfer_end = S_FIELDS(transfer.address + transfer.words) & S_FIELD_MASK;
    initiate_piece(mcp, task, transfer.disk_address & DISK_SEGMENT_MASK,
                   S_FIELDS(transfer.address));
    return wait_for(WAIT_IO, next);
}

struct wait mcp_await_io(struct mcp *mcp, struct task *task, struct ioat_entry *unit,
                         uint32_t reference, mcp_step *next)
{
    uint32_t rs = mcp_result(mcp, reference);

    take_in_hand(mcp, task, unit, reference, get(mcp, reference, DESCRIPTOR_OP));
    if (!descriptor_is_complete(mcp->memory, reference))
        set(mcp, reference, DESCRIPTOR_RS, (rs | RS_INTERRUPT) & ~(uint32_t)RS_MICRO_MCP);
    return wait_for(WAIT_IO, next);
}

bool mcp_io_has_ended(const struct mcp *mcp, const struct task *task)
{
    switch (task->wait) {
    case WAIT_CALLER:
        /* It awaits a read, which is never reached if the write before it fails. */
        return descriptor_is_complete(mcp->memory, task->reference) ||
               descriptor_status(mcp->memory, task->link) == RS_EXCEPTION;
    case WAIT_IO:
    case WAIT_TEST:
    case WAIT_TAPE_CHANGE:
    case WAIT_TYPING:
    case WAIT_DOCUMENT:
        return descriptor_is_complete(mcp->memory, task->reference);
    case WAIT_TIME:
        return s_memory_time(mcp->memory, mcp_bits(mcp, task->until)) <= mcp->gismo->time_ns;
    default:
        return false;
    }
}

/* Linked to itself, a tape's descriptor keeps the operations behind it from overtaking. */
static void recover(struct mcp *mcp, struct task *task, enum recovery recovery, uint32_t op)
{
    if (unit_in_hand(mcp, task)->id == CONTROL_TAPE)
        set(mcp, task->reference, DESCRIPTOR_LINK, recovery ? task->reference : task->link);
    task->recovery = recovery;
    initiate(mcp, task, op);
}

static void try_again(struct mcp *mcp, struct task *task)
{
    if (task->must_space)
        recover(mcp, task, RECOVERY_SPACES, OP_SPACE | (~task->op & OP_REVERSE));
    else
        recover(mcp, task, RECOVERY_NONE, task->op);
}

static void await_ready(struct mcp *mcp, struct task *task)
{
    const struct ioat_entry *unit = unit_in_hand(mcp, task);
    bool is_idle = (unit->id == CONTROL_READER && !unit->job) ||
                   (unit->id == CONTROL_TAPE && !unit->who) || unit->id == CONTROL_SPO;

    if (!is_idle && task->recovery != RECOVERY_AWAITS_READY)
        mcp_spout(mcp, "%s NOT READY", TEXT_OF(unit->name));
    recover(mcp, task, RECOVERY_AWAITS_READY, OP_TEST | OP_WAIT_READY);
}

/* A labelled file never reads or writes at load point. */
static bool has_lost_its_place(const struct mcp *mcp, const struct task *task, uint32_t result)
{
    const struct ioat_entry *unit = unit_in_hand(mcp, task);
    uint32_t verb = task->op & OP_OPERATOR;

    return result & RESULT_BEGINNING && unit->tape_use == TAPE_HANDED_OVER &&
           unit->tape_state == TAPE_LABELLED && (verb == OP_READ || verb == OP_WRITE);
}

static void give_up(struct mcp *mcp, struct task *task, uint32_t result)
{
    const struct ioat_entry *unit = unit_in_hand(mcp, task);
    bool is_vital = task->transfer_end || !control_has_drives(unit->id);

    mcp_spout(mcp, "%s IRRECOVERABLE %s%s", TEXT_OF(unit->name), mcp_result_name(result),
              is_vital ? ". TYPE RY TO TRY AGAIN" : "");
    if (unit->id == CONTROL_TAPE)
        set(mcp, task->reference, DESCRIPTOR_LINK, task->link);
    set(mcp, task->reference, DESCRIPTOR_RS, result | RS_EXCEPTION);
    task->retries = 0;
    task->recovery = is_vital ? RECOVERY_PAUSES : RECOVERY_NONE;
    task->wait = is_vital ? WAIT_OPERATOR : WAIT_NOTHING;
}

static void retry(struct mcp *mcp, struct task *task, uint32_t result)
{
    const struct ioat_entry *unit = unit_in_hand(mcp, task);

    if (++task->retries > MOST_RETRIES) {
        give_up(mcp, task, result);
        return;
    }
    if (task->retries == 1)
        mcp_spout(mcp, "%s %s. RETRYING", TEXT_OF(unit->name), mcp_result_name(result));
    task->must_space |= unit->id == CONTROL_TAPE && result & RESULT_PARITY;
    if (result & RESULT_WRITE_LOCKOUT) {
        task->recovery = RECOVERY_PAUSES;
        task->wait = mcp_sleep(mcp, task, LOCKOUT_PAUSE_NS, NULL).kind;
    } else {
        try_again(mcp, task);
    }
}

/* Holes that are no character are read as such, and reading again would take the next card. */
static bool is_mishap(const struct mcp *mcp, const struct task *task, uint32_t result)
{
    bool has_drives = control_has_drives(unit_in_hand(mcp, task)->id);

    if (!(result & RESULT_EXCEPTION) || result & RESULT_END_OF_TAPE)
        return false;
    return task->transfer_end || result & (has_drives ? RESULT_MISHAP : RESULT_ILLEGAL_COMMAND);
}

static void take_result(struct mcp *mcp, struct task *task, uint32_t result)
{
    uint32_t end = get(mcp, task->reference, DESCRIPTOR_B);

    if (result & RESULT_NOT_READY) {
        await_ready(mcp, task);
    } else if (task->recovery == RECOVERY_AWAITS_READY && has_lost_its_place(mcp, task, result)) {
        give_up(mcp, task, RESULT_BEGINNING);
    } else if (task->recovery != RECOVERY_NONE) {
        task->must_space &= task->recovery != RECOVERY_SPACES;
        try_again(mcp, task);
    } else if (is_mishap(mcp, task, result)) {
        retry(mcp, task, result);
    } else if (end < task->transfer_end) {
        initiate_piece(mcp, task,
                       get(mcp, task->reference, DESCRIPTOR_C) + LONGEST_TRANSFER_SEGMENTS, end);
    } else {
        task->wait = WAIT_NOTHING;
    }
}

void mcp_io_complete(struct mcp *mcp, struct task *task)
{
    if (task->recovery == RECOVERY_PAUSES)
        try_again(mcp, task);
    else if (task->wait == WAIT_IO)
        take_result(mcp, task, mcp_result(mcp, task->reference));
    else
        task->wait = WAIT_NOTHING;
}
