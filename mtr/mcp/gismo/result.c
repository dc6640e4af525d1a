/* The end of an operation: ANALYZE RESULT, SECOND.OP.COMPLETE.OFF and HANDLE POCKET SELECT. */
#include "mtr/mcp/gismo/soft_io.h"

void soft_io_store_result(struct gismo *gismo, unsigned channel, uint32_t reference,
                          uint32_t result)
{
    uint32_t rs = descriptor_get(gismo->memory, reference, DESCRIPTOR_RS);
    enum message_queue queue = rs & RS_HIGH_PRIORITY ? MESSAGE_HIGH_PRIORITY
                               : rs & RS_MICRO_MCP   ? MESSAGE_MMQ
                                                     : MESSAGE_SMQ;

    descriptor_set(gismo->memory, reference, DESCRIPTOR_RS, result | RESULT_COMPLETE);
    gismo_cause(gismo, reference + DESCRIPTOR_EVENT);
    if (result & RESULT_EXCEPTION || rs & RS_INTERRUPT)
        gismo_enter_message(gismo, queue,
                            (struct gismo_message){GISMO_IO_COMPLETE, channel, reference});
}

/* The control that has the drive must look through the queue again when it has finished. */
static void set_busy_control_pending(struct channel channel)
{
    uint32_t members =
        soft_io_exchange_from(channel.memory, soft_io_primary(channel.memory, channel.number));

    for (unsigned number = 0; number < SOFT_IO_CHANNELS; number++) {
        struct channel other = channel_of(channel.gismo, number);

        if (number != channel.number && members >> number & 1 && channel_is(other, CHANNEL_BUSY)) {
            channel_change(other, CHANNEL_PENDING, true);
            return;
        }
    }
}

/* SECOND.OP.COMPLETE.OFF (HH-Z), for disk, tape and data comm: the op is to be made again. */
static uint32_t second_op_complete_off(struct channel channel, uint32_t reference, uint32_t result)
{
    struct s_memory *memory = channel.memory;
    uint32_t rs = descriptor_get(memory, reference, DESCRIPTOR_RS);
    bool is_test = (descriptor_get(memory, reference, DESCRIPTOR_OP) & OP_OPERATOR) == OP_TEST;

    descriptor_set_status(memory, reference, RS_READY);
    if (rs & RS_TAPE)
        return soft_io_exit_subchain(channel, reference);
    if (rs & RS_DISK && !is_test) {
        if (channel_get(channel, SCRATCHPAD_ID) == CONTROL_DC1)
            channel_change(channel, CHANNEL_TO_PAUSE, true);
        set_busy_control_pending(channel);
    }
    if (rs & RS_DATA_COMM && result & RESULT_WRITE_AUTO_POLL &&
        descriptor_get(memory, reference, DESCRIPTOR_E) >=
            descriptor_get(memory, reference, DESCRIPTOR_B))
        descriptor_set(memory, reference, DESCRIPTOR_E,
                       descriptor_get(memory, reference, DESCRIPTOR_A));
    return descriptor_link(memory, reference);
}

/* The same for the sorter: the document is read, and the control waits for its pocket. */
static uint32_t await_pocket(struct channel channel, uint32_t reference, uint32_t result)
{
    uint32_t c = descriptor_get(channel.memory, reference, DESCRIPTOR_C);

    c &= ~(uint32_t)SORTER_C_BAD_READ;
    descriptor_set(channel.memory, reference, DESCRIPTOR_C,
                   result & RESULT_DONT_LINK ? c | SORTER_C_BAD_READ : c);
    return result | RESULT_SECOND_OP_COMPLETE;
}

/* ANALYZE RESULT (H-Z). */
uint32_t soft_io_analyze_result(struct channel channel, uint32_t result, bool dont_link)
{
    uint32_t reference = channel_get(channel, SCRATCHPAD_REFERENCE);
    uint32_t rs = descriptor_get(channel.memory, reference, DESCRIPTOR_RS);
    bool has_rules = channel_is(channel, CHANNEL_INITIALIZED);

    gismo_spend(channel.gismo, COST_RESULT);
    channel_trace(channel, TRACE_RESULT_REFERENCE, reference);
    channel_trace(channel, TRACE_RESULT, result);
    if (!(result & RESULT_SECOND_OP_COMPLETE) && has_rules) {
        if (rs & (RS_DISK | RS_TAPE | RS_DATA_COMM))
            return second_op_complete_off(channel, reference, result);
        if (rs & RS_SORTER) {
            result = await_pocket(channel, reference, result);
            dont_link = true;
        }
    }
    if (rs & RS_LONG_RECORD)
        result |= RESULT_NO_ETX | RESULT_EXCEPTION;
    soft_io_store_result(channel.gismo, channel.number, reference, result);

    bool exception = result & RESULT_EXCEPTION;

    if (exception && has_rules && !channel_is(channel, CHANNEL_KEEP_LINKING))
        channel_change(channel, CHANNEL_EXCEPTION_IDLE, true);
    if (dont_link || !has_rules)
        return soft_io_go_idle(channel);
    if (exception && rs & RS_TAPE)
        return soft_io_exit_subchain(channel, reference);
    if (exception && !(rs & RS_DISK))
        return soft_io_go_idle(channel);
    return descriptor_link(channel.memory, reference);
}

/* HANDLE POCKET SELECT, from where the control has answered. */
uint32_t soft_io_pocket_selected(struct channel channel, uint8_t answer)
{
    uint32_t reference = channel_get(channel, SCRATCHPAD_REFERENCE);
    uint32_t c = descriptor_get(channel.memory, reference, DESCRIPTOR_C);

    channel_note(channel, NOTE_POCKET_TOGGLE, false);
    channel_trace(channel, TRACE_POCKET_SELECT,
                  c >> SORTER_C_POCKET_SHIFT << SORTER_C_POCKET_SHIFT | answer);
    s_memory_write(channel.memory, reference + DESCRIPTOR_C, S_BYTE_BITS, answer);
    if (answer == POCKET_SELECTED && !(c & SORTER_C_BAD_READ))
        return descriptor_link(channel.memory, reference);
    gismo_enter_message(channel.gismo, MESSAGE_SMQ,
                        (struct gismo_message){GISMO_POCKET_NOT_LINKED, channel.number, reference});
    return soft_io_go_idle(channel);
}
