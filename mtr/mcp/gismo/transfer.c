/* Soft I/O's side of a burst: what goes to the control from memory, and IO.DATA. */
#include "mtr/mcp/gismo/soft_io.h"

#include "lib/base/bounds.h"

/* The characters between E.ADR and B.ADR, or in reverse between A.ADR and E.ADR. */
static size_t space_remaining(struct channel channel, uint32_t reference)
{
    bool reverse = channel_noted(channel, NOTE_REVERSE);
    uint32_t low = descriptor_get(channel.memory, reference, reverse ? DESCRIPTOR_A : DESCRIPTOR_E);
    uint32_t end = descriptor_get(channel.memory, reference, reverse ? DESCRIPTOR_E : DESCRIPTOR_B);

    return end > low ? (end - low) / S_BYTE_BITS : 0;
}

static struct burst_order order_of(struct channel channel)
{
    uint32_t reference = channel_get(channel, SCRATCHPAD_REFERENCE);
    struct burst_order order = {
        .channel = channel.number,
        .op = OP_PAUSE,
        .file_address = descriptor_get(channel.memory, reference, DESCRIPTOR_C),
        .reference = reference,
        .byte_count = control_is_disk(channel_get(channel, SCRATCHPAD_ID)),
    };

    if (channel_noted(channel, NOTE_PAUSING))
        return order;
    order.op = descriptor_get(channel.memory, reference, DESCRIPTOR_OP);
    order.remaining = space_remaining(channel, reference);
    if ((order.op & OP_OPERATOR) == OP_WRITE) {
        size_t count = smaller(order.remaining, CONTROL_BUFFER_CHARACTERS);
        uint8_t *output = arena_alloc(turn_arena(channel.gismo->turn), count + 1, 1);

        s_memory_get_bytes(channel.memory, descriptor_get(channel.memory, reference, DESCRIPTOR_E),
                           output, count);
        order.output = output;
    }
    return order;
}

static Gh__Conversation *burst_of(struct channel channel, enum channel_step step)
{
    struct arena *arena = turn_arena(channel.gismo->turn);
    struct burst_order order = order_of(channel);
    Gh__Conversation *burst;

    switch (step) {
    case STEP_INITIATING:
        channel_trace(channel, TRACE_INITIATE, order.reference);
        channel_trace(channel, TRACE_OP, order.op);
        channel_trace(channel, TRACE_FILE_ADDRESS, order.file_address);
        return burst_initiate(arena, &order);
    case STEP_SERVICING:
        return burst_service(arena, &order);
    case STEP_SELECTING_POCKET:
        return burst_pocket_select(arena, channel.number,
                                   (uint8_t)(order.file_address >> SORTER_C_POCKET_SHIFT));
    case STEP_CLEARING:
        burst = burst_test_status(arena, channel.number);
        burst_add(arena, burst, channel.number,
                  (struct burst_step){.command = COMMAND_CLEAR, .statuses = IN_ANY_STATUS});
        return burst;
    default:
        return burst_test_status(arena, channel.number);
    }
}

void soft_io_send(struct channel channel, enum channel_step step)
{
    struct gismo *gismo = channel.gismo;
    Gh__Conversation *burst = burst_of(channel, step);
    uint32_t reference = channel_get(channel, SCRATCHPAD_REFERENCE);
    uint64_t now_ns = turn_now(gismo->turn);

    channel_set(channel, SCRATCHPAD_STEP, step);
    channel_note(channel, NOTE_UNANSWERED, false);
    turn_set_job(gismo->turn,
                 reference ? descriptor_get(channel.memory, reference, DESCRIPTOR_JOB) : 0);
    turn_send_on_channel(gismo->turn, channel.number, 0, larger(gismo->time_ns, now_ns) - now_ns,
                         BODY(CONVERSATION, conversation, burst));
    gismo->has_sent = true;
}

/* Returns the new E.ADR. */
static uint32_t store_input(struct channel channel, uint32_t end, struct bytes input)
{
    if (!channel_noted(channel, NOTE_REVERSE)) {
        s_memory_put_bytes(channel.memory, end, input.data, input.size);
        return end + (uint32_t)input.size * S_BYTE_BITS;
    }
    for (size_t i = 0; i < input.size; i++) {
        end -= S_BYTE_BITS;
        s_memory_write(channel.memory, end, S_BYTE_BITS, input.data[i]);
    }
    return end;
}

/* IO.DATA (I-Z): the burst has made the loop, and this is the part that touches memory. */
void soft_io_data(struct channel channel, const struct burst_report *report)
{
    struct s_memory *memory = channel.memory;
    uint32_t reference = channel_get(channel, SCRATCHPAD_REFERENCE);
    uint32_t rs = descriptor_get(memory, reference, DESCRIPTOR_RS);
    size_t space = space_remaining(channel, reference);
    struct bytes input = {report->input.data, smaller(report->input.size, space)};
    uint32_t end = descriptor_get(memory, reference, DESCRIPTOR_E);

    if (rs & RS_DATA_COMM && report->terminated &&
        (descriptor_get(memory, reference, DESCRIPTOR_OP) & OP_OPERATOR) == OP_READ)
        descriptor_set(memory, reference, DESCRIPTOR_RS, rs | RS_LONG_RECORD);
    if (input.size == 0 && report->output_taken == 0)
        return;
    if (input.size > 0)
        end = store_input(channel, end, input);
    else
        end += (uint32_t)smaller(report->output_taken, space) * S_BYTE_BITS;
    descriptor_set(memory, reference, DESCRIPTOR_E, end);
    if (report->id == CONTROL_READER)
        descriptor_set(memory, reference, DESCRIPTOR_JOB, turn_event(channel.gismo->turn)->job);
    channel_trace(channel, TRACE_DATA_TRANSFER,
                  channel_noted(channel, NOTE_REVERSE)
                      ? descriptor_get(memory, reference, DESCRIPTOR_B) - end
                      : end - descriptor_get(memory, reference, DESCRIPTOR_A));
}
