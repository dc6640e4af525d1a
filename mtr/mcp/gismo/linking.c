/* From RESET CHANNEL to EXECUTE DESCRIPTOR: following links until there is something to start. */
#include "mtr/mcp/gismo/soft_io.h"

static uint32_t toggles_of(struct channel channel)
{
    return soft_io_toggles(channel_get(channel, SCRATCHPAD_ID)) |
           (channel_get(channel, SCRATCHPAD_LOCK) ? RS_LOCKED_STATE : 0);
}

uint32_t soft_io_exit_subchain(struct channel channel, uint32_t resume)
{
    uint32_t lock = channel_get(channel, SCRATCHPAD_LOCK);

    if (!lock)
        return descriptor_link(channel.memory, resume);
    descriptor_set(channel.memory, lock, DESCRIPTOR_B, resume);
    descriptor_set_status(channel.memory, lock, RS_READY);
    channel_set(channel, SCRATCHPAD_LOCK, 0);
    return descriptor_link(channel.memory, lock);
}

uint32_t soft_io_go_idle(struct channel channel)
{
    soft_io_exit_subchain(channel, channel_get(channel, SCRATCHPAD_REFERENCE));
    channel_change(channel, CHANNEL_BUSY | CHANNEL_PENDING, false);
    channel_note(channel, NOTE_PAUSING | NOTE_UNANSWERED, false);
    channel_set(channel, SCRATCHPAD_STEP, STEP_IDLE);
    return NEXT_SERVICE;
}

void soft_io_give_up(struct channel channel, enum rs_status status)
{
    uint32_t reference = channel_get(channel, SCRATCHPAD_REFERENCE);

    if (channel_step(channel) >= STEP_IN_PROCESS && channel_step(channel) != STEP_CLEARING &&
        !channel_noted(channel, NOTE_PAUSING) &&
        descriptor_status(channel.memory, reference) == RS_IN_PROCESS)
        descriptor_set_status(channel.memory, reference, status);
    soft_io_go_idle(channel);
}

/* EXECUTE DESCRIPTOR (F-Z). The burst begins with RESET CHANNEL's test and clear. */
static uint32_t execute_descriptor(struct channel channel, bool is_pause)
{
    channel_note(channel, NOTE_PAUSING, is_pause);
    channel_note(channel, NOTE_REVERSE | NOTE_POCKET_TOGGLE, false);
    soft_io_send(channel, STEP_INITIATING);
    return NEXT_SERVICE;
}

/* CHECK FOR PAUSE (EA-Z). */
static uint32_t check_for_pause(struct channel channel, uint32_t reference)
{
    if (channel_is(channel, CHANNEL_PAUSE))
        return execute_descriptor(channel, true);
    if (channel_is(channel, CHANNEL_TO_PAUSE)) {
        channel_change(channel, CHANNEL_TO_PAUSE, false);
        return execute_descriptor(channel, true);
    }
    if (channel_is(channel, CHANNEL_PENDING)) {
        channel_change(channel, CHANNEL_PENDING, false);
        if (channel_is(channel, CHANNEL_KEEP_LINKING))
            return descriptor_link(channel.memory, reference);
    }
    return soft_io_go_idle(channel);
}

static bool is_for_channel(struct channel channel, uint32_t reference)
{
    uint32_t primary = descriptor_get(channel.memory, reference, DESCRIPTOR_RS) & RS_CHANNEL;

    return soft_io_exchange_from(channel.memory, primary) >> channel.number & 1;
}

/* ANALYZE OP CODE (E-Z). */
static uint32_t analyze_op_code(struct channel channel, uint32_t reference)
{
    struct s_memory *memory = channel.memory;
    uint32_t op = descriptor_get(memory, reference, DESCRIPTOR_OP);
    uint32_t toggles = toggles_of(channel);

    if (op == DESCRIPTOR_OP_STOP)
        return soft_io_analyze_result(channel, RESULT_COMPLETE | RESULT_SECOND_OP_COMPLETE, true);
    if (op == OP_PAUSE) {
        descriptor_set_status(memory, reference, RS_READY);
        return check_for_pause(channel, reference);
    }
    if (toggles & RS_DISK && !is_for_channel(channel, reference)) {
        descriptor_set_status(memory, reference, RS_READY);
        return descriptor_link(memory, reference);
    }
    if (toggles & RS_TAPE && op == DESCRIPTOR_OP_LOCK) {
        channel_set(channel, SCRATCHPAD_LOCK, reference);
        return descriptor_get(memory, reference, DESCRIPTOR_B);
    }
    if (!(toggles & RS_DATA_COMM && (op & (OP_OPERATOR | OP_AUTO_POLL)) == OP_WRITE_AUTO_POLL))
        descriptor_set(memory, reference, DESCRIPTOR_E,
                       descriptor_get(memory, reference, DESCRIPTOR_A));
    return execute_descriptor(channel, false);
}

/* The real timer would bring the channel back to a first descriptor that is ready; pending does. */
static uint32_t end_of_subchain(struct channel channel, uint32_t lock)
{
    uint32_t first = descriptor_get(channel.memory, lock, DESCRIPTOR_A);

    if (descriptor_status(channel.memory, first) == RS_READY)
        channel_change(channel, CHANNEL_PENDING, true);
    return soft_io_exit_subchain(channel, first);
}

/* GET A DESCRIPTOR (D-Z). */
static uint32_t get_a_descriptor(struct channel channel, uint32_t reference)
{
    uint32_t rs = descriptor_get(channel.memory, reference, DESCRIPTOR_RS);
    uint32_t toggles = toggles_of(channel);

    channel_set(channel, SCRATCHPAD_REFERENCE, reference);
    if ((rs & RS_STATUS) == RS_READY) {
        descriptor_set(channel.memory, reference, DESCRIPTOR_RS,
                       (rs & ~(uint32_t)RS_TOGGLES) | RS_IN_PROCESS | toggles);
        return analyze_op_code(channel, reference);
    }
    if (toggles & RS_LOCKED_STATE)
        return rs & RS_LOCKED ? soft_io_exit_subchain(channel, reference)
                              : end_of_subchain(channel, channel_get(channel, SCRATCHPAD_LOCK));
    if (toggles & (RS_DISK | RS_TAPE))
        return descriptor_link(channel.memory, reference);
    return check_for_pause(channel, reference);
}

void soft_io_link(struct channel channel, uint32_t reference)
{
    /* What is left of one lap, and then a whole one. */
    for (unsigned i = 0; i < 2 * MOST_LINKS && reference >= GISMO_END; i++) {
        if (reference == NEXT_SERVICE)
            return;
        gismo_spend(channel.gismo, COST_DESCRIPTOR);
        reference = get_a_descriptor(channel, reference);
    }
    if (reference != NEXT_SERVICE)
        soft_io_go_idle(channel);
}

/* RESET CHANNEL (B-Z). The id and the toggles are as the control last gave them. */
void soft_io_reset_channel(struct channel channel, uint32_t reference)
{
    bool has_pocket = channel_noted(channel, NOTE_POCKET_READY);

    channel_note(channel, NOTE_POCKET_READY, false);
    channel_set(channel, SCRATCHPAD_REFERENCE, reference);
    if (!channel_is(channel, CHANNEL_INITIALIZED))
        soft_io_send(channel, STEP_GETTING_STATUS);
    else if (has_pocket && channel_noted(channel, NOTE_POCKET_TOGGLE))
        soft_io_send(channel, STEP_SELECTING_POCKET);
    else if (has_pocket)
        soft_io_link(channel, soft_io_pocket_selected(channel, POCKET_TOO_LATE));
    else
        soft_io_link(channel, reference);
}
