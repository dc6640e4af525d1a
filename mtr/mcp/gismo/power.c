/* A control that loses power, and gets it back. The listing has nothing for this; it is ours. */
#include "mtr/mcp/gismo/soft_io.h"

static void change_power(struct channel channel, bool on)
{
    if (channel_is(channel, CHANNEL_POWER_OFF) == on && channel_is(channel, CHANNEL_INITIALIZED))
        gismo_enter_message(channel.gismo, MESSAGE_SMQ,
                            (struct gismo_message){.kind = on ? GISMO_POWER_ON : GISMO_POWER_OFF,
                                                   .channel = channel.number});
    channel_change(channel, CHANNEL_POWER_OFF, !on);
}

static void missing_device(struct channel channel)
{
    channel_set(channel, SCRATCHPAD_ID, CONTROL_ABSENT);
    soft_io_store_result(channel.gismo, channel.number, channel_get(channel, SCRATCHPAD_REFERENCE),
                         GISMO_MISSING_DEVICE);
    soft_io_go_idle(channel);
}

/*
 * A disk or tape op goes back in the queue, for whichever control comes to it. A burst that is on
 * its way may yet have been answered, so that waits for it. Any other control keeps its op.
 */
void soft_io_power_off(struct channel channel)
{
    struct channel primary =
        channel_of(channel.gismo, soft_io_primary(channel.memory, channel.number));

    change_power(channel, false);
    if (channel_awaits_answer(channel))
        return;
    if (channel_is(channel, CHANNEL_KEEP_LINKING)) {
        soft_io_give_up(channel, RS_READY);
        soft_io_run_queue(primary);
    } else if (channel_is(channel, CHANNEL_BUSY) && !channel_is(channel, CHANNEL_INITIALIZED)) {
        missing_device(channel);
    }
}

/* A disk or tape control still holds its old op, which must not be finished late. */
void soft_io_power_on(struct channel channel)
{
    change_power(channel, true);
    if (channel_awaits_answer(channel))
        channel_note(channel, NOTE_SERVICE_REQUEST, true);
    else if (channel_is(channel, CHANNEL_KEEP_LINKING))
        soft_io_restart_queue(channel, STEP_CLEARING);
    else if (channel_noted(channel, NOTE_UNANSWERED))
        soft_io_send(channel, channel_step(channel));
    else if (channel_step(channel) == STEP_IN_PROCESS)
        soft_io_send(channel, STEP_SERVICING);
}
