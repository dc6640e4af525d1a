/* The requestor's way into soft I/O, and the timer's. */
#include "mtr/mcp/gismo/soft_io.h"

/* Cancels what the control has in hand. A descriptor that is being dispatched starts again. */
static void cancel(struct channel channel, uint32_t dispatched)
{
    bool again = channel_get(channel, SCRATCHPAD_REFERENCE) == dispatched;

    soft_io_give_up(channel, again ? RS_READY : RS_LOCKED);
    channel_change(channel, CHANNEL_PENDING | CHANNEL_EXCEPTION_IDLE | CHANNEL_OVERRIDE, false);
}

/* One channel's part of DISPATCH TIME. Returns false to try the next on the exchange. */
static bool offer(struct channel channel, uint32_t reference)
{
    if (channel_is(channel, CHANNEL_OVERRIDE) || !channel_is(channel, CHANNEL_INITIALIZED)) {
        if (channel_awaits_answer(channel)) {
            channel_set(channel, SCRATCHPAD_DISPATCH, reference);
            return true;
        }
        cancel(channel, reference);
    }
    if (channel_is(channel, CHANNEL_EXCEPTION_IDLE))
        return false;
    if (channel_is(channel, CHANNEL_POWER_OFF) && channel_is(channel, CHANNEL_KEEP_LINKING))
        return false;

    bool was_busy = channel_is(channel, CHANNEL_BUSY);

    channel_change(channel, CHANNEL_BUSY | CHANNEL_PENDING, true);
    if (was_busy) {
        /* A pause or a pocket select may end with no linking to find the descriptor. */
        if (channel_is(channel, CHANNEL_PAUSE) && (channel_noted(channel, NOTE_PAUSING) ||
                                                   channel_step(channel) == STEP_SELECTING_POCKET))
            channel_set(channel, SCRATCHPAD_DISPATCH, reference);
        return false;
    }
    if (channel_is(channel, CHANNEL_KEEP_LINKING))
        reference = channel_head(channel);
    soft_io_reset_channel(channel, reference);
    return true;
}

/* DISPATCH TIME (A-Z). */
void soft_io_dispatch(struct channel channel, uint32_t reference)
{
    uint32_t members = soft_io_exchange_from(channel.memory, channel.number);

    gismo_spend(channel.gismo, COST_DISPATCH);
    for (; channel.number < SOFT_IO_CHANNELS; channel.number++)
        if (members >> channel.number & 1 && offer(channel, reference))
            return;
}

void gismo_dispatch(struct gismo *gismo, unsigned channel, uint32_t reference)
{
    if (channel >= SOFT_IO_CHANNELS) {
        soft_io_store_result(gismo, SOFT_IO_CHANNELS, reference, GISMO_MISSING_DEVICE);
        return;
    }

    struct channel soft_io = channel_of(gismo, channel);
    uint64_t start_ns = gismo->time_ns;

    channel_trace(soft_io, TRACE_DISPATCH + channel, channel_entry(soft_io));
    soft_io_dispatch(soft_io, reference);
    soft_io_account(gismo, start_ns);
}

static void make_ready(struct s_memory *memory, unsigned channel, uint32_t reference,
                       uint32_t requests)
{
    requests &= RS_MICRO_MCP | RS_INTERRUPT | RS_HIGH_PRIORITY;
    descriptor_set(memory, reference, DESCRIPTOR_EVENT, 0);
    descriptor_set(memory, reference, DESCRIPTOR_RS,
                   RS_READY | requests | RS_PORT_SOFT_IO | (channel & RS_CHANNEL));
}

void gismo_unlock(struct gismo *gismo, unsigned channel, uint32_t reference, uint32_t requests)
{
    struct channel soft_io = channel_of(gismo, channel);

    make_ready(gismo->memory, channel, reference, requests);
    if (channel < SOFT_IO_CHANNELS && channel_step(soft_io) == STEP_RESTING &&
        channel_get(soft_io, SCRATCHPAD_REFERENCE) == reference &&
        !channel_is(soft_io, CHANNEL_OVERRIDE))
        soft_io_dispatch(soft_io, reference);
}

void gismo_initiate(struct gismo *gismo, unsigned channel, uint32_t reference, uint32_t requests)
{
    make_ready(gismo->memory, channel, reference, requests);
    gismo_dispatch(gismo, channel, reference);
}

void gismo_override(struct gismo *gismo, unsigned channel)
{
    if (channel < SOFT_IO_CHANNELS)
        channel_change(channel_of(gismo, channel), CHANNEL_OVERRIDE, true);
}

void gismo_pocket_select(struct gismo *gismo, unsigned channel, uint32_t reference, uint8_t pocket)
{
    if (channel >= SOFT_IO_CHANNELS)
        return;
    s_memory_write(gismo->memory, reference + DESCRIPTOR_C, S_BYTE_BITS, pocket);
    channel_note(channel_of(gismo, channel), NOTE_POCKET_READY, true);
    gismo_override(gismo, channel);
    gismo_dispatch(gismo, channel, reference);
}

void soft_io_run_queue(struct channel channel)
{
    if (channel_is(channel, CHANNEL_KEEP_LINKING))
        soft_io_dispatch(channel, channel_head(channel));
}

void soft_io_restart_queue(struct channel channel, enum channel_step step)
{
    channel_change(channel, CHANNEL_BUSY | CHANNEL_PENDING, true);
    channel_set(channel, SCRATCHPAD_REFERENCE, channel_head(channel));
    soft_io_send(channel, step);
}

/*
 * The real timer interrupted ten times a second for ever. A test-and-wait can only come out
 * differently after its drive has changed, so here it interrupts only at the next tenth after that.
 */
void soft_io_want_timer(struct channel channel)
{
    uint64_t tick = channel.gismo->time_ns / TIMER_INTERVAL_NS + 1;

    channel_note(channel, NOTE_TIMER_WANTED, true);
    if (!s_memory_time(channel.memory, GISMO_TIMER_TIME))
        s_memory_set_time(channel.memory, GISMO_TIMER_TIME, tick * TIMER_INTERVAL_NS);
}

/* A busy channel is left pending, since no later interrupt would find it. */
void soft_io_timer_interrupt(struct gismo *gismo)
{
    gismo_trace_channel(gismo, TRACE_NON_DRIVER, TRACE_TIMER,
                        (uint32_t)(gismo->time_ns / TIMER_INTERVAL_NS));
    gismo_spend(gismo, COST_TIMER);
    s_memory_set_time(gismo->memory, GISMO_TIMER_TIME, 0);
    for (unsigned number = 0; number < SOFT_IO_CHANNELS; number++) {
        struct channel channel = channel_of(gismo, number);

        if (channel_noted(channel, NOTE_TIMER_WANTED)) {
            channel_note(channel, NOTE_TIMER_WANTED, false);
            soft_io_run_queue(channel);
        }
    }
}

void soft_io_account(struct gismo *gismo, uint64_t start_ns)
{
    static const uint32_t times[] = {GISMO_SOFT_IO_TIME, GISMO_SWITCH_TIME};

    for (size_t i = 0; i < sizeof times / sizeof *times; i++)
        s_memory_set_time(gismo->memory, times[i],
                          s_memory_time(gismo->memory, times[i]) + gismo->time_ns - start_ns);
}
