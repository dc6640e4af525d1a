/* NEXT SERVICE (G-Z): service requests, the answers to bursts, and alarms. */
#include "mtr/mcp/gismo/soft_io.h"

#include "lib/b1700/wiring.h"
#include "lib/base/bounds.h"

/* With no op in process it is a seek complete, which the control repeats until it is tested. */
static void serve_request(struct channel channel, enum trace_key key)
{
    channel_note(channel, NOTE_SERVICE_REQUEST, false);
    channel_trace(channel, key,
                  channel.number << TRACE_SERVICE_CHANNEL_SHIFT | 1U << channel.number);
    if (channel_step(channel) == STEP_IN_PROCESS) {
        soft_io_send(channel, STEP_SERVICING);
    } else if (channel_is(channel, CHANNEL_KEEP_LINKING)) {
        channel_trace(channel, TRACE_DISPATCH + channel.number, channel_entry(channel));
        soft_io_restart_queue(channel, STEP_GETTING_STATUS);
    }
}

/* Pausing again and again would be polling, so the channel rests at a descriptor still locked. */
static uint32_t end_of_pause(struct channel channel, uint32_t reference)
{
    channel_note(channel, NOTE_PAUSING, false);
    if (channel_is(channel, CHANNEL_KEEP_LINKING))
        return descriptor_link(channel.memory, reference);
    if (descriptor_status(channel.memory, reference) == RS_READY)
        return descriptor_get(channel.memory, reference, DESCRIPTOR_OP) == OP_PAUSE
                   ? soft_io_go_idle(channel)
                   : reference;
    soft_io_go_idle(channel);
    channel_set(channel, SCRATCHPAD_STEP, STEP_RESTING);
    return NEXT_SERVICE;
}

static uint32_t after_transfer(struct channel channel, const struct burst_report *report)
{
    uint32_t reference = channel_get(channel, SCRATCHPAD_REFERENCE);
    bool in_process = !channel_noted(channel, NOTE_PAUSING) &&
                      descriptor_status(channel.memory, reference) == RS_IN_PROCESS;

    if (in_process && channel_step(channel) == STEP_INITIATING &&
        report->toggles & TOGGLE_REVERSE) {
        channel_note(channel, NOTE_REVERSE, true);
        descriptor_set(channel.memory, reference, DESCRIPTOR_E,
                       descriptor_get(channel.memory, reference, DESCRIPTOR_B));
    }
    if (in_process)
        soft_io_data(channel, report);
    if (!report->has_result && report->status != STATUS_OP_CODE) {
        channel_set(channel, SCRATCHPAD_STEP, STEP_IN_PROCESS);
        return NEXT_SERVICE;
    }
    if (!in_process)
        return end_of_pause(channel, reference);
    if (report->has_result)
        return soft_io_analyze_result(channel, report->result, false);
    /* The control has dropped the op. */
    return soft_io_analyze_result(
        channel, RS_EXCEPTION | RESULT_NOT_READY | RESULT_SECOND_OP_COMPLETE, false);
}

/* Returns where linking goes on. */
static uint32_t take_report(struct channel channel, const struct burst_report *report)
{
    uint32_t reference = channel_get(channel, SCRATCHPAD_REFERENCE);

    channel_note(channel, NOTE_POCKET_TOGGLE, report->toggles & TOGGLE_POCKET_SELECT);
    switch (channel_step(channel)) {
    case STEP_GETTING_STATUS:
        channel_set(channel, SCRATCHPAD_ID, report->id);
        return reference;
    case STEP_CLEARING:
        return reference;
    case STEP_SELECTING_POCKET:
        return soft_io_pocket_selected(channel, report->input.size ? report->input.data[0] : 0);
    default:
        return after_transfer(channel, report);
    }
}

static void take_silence(struct channel channel)
{
    bool power_is_back =
        channel_noted(channel, NOTE_SERVICE_REQUEST) && !channel_is(channel, CHANNEL_POWER_OFF);

    channel_note(channel, NOTE_SERVICE_REQUEST, false);
    channel_note(channel, NOTE_UNANSWERED, true);
    soft_io_power_off(channel);
    if (power_is_back)
        soft_io_power_on(channel);
}

/* A dispatch that came while the burst was on its way takes the place of linking. */
static bool make_deferred_dispatch(struct channel channel, uint32_t next)
{
    uint32_t reference = channel_get(channel, SCRATCHPAD_DISPATCH);
    bool overrides =
        channel_is(channel, CHANNEL_OVERRIDE) || !channel_is(channel, CHANNEL_INITIALIZED);

    if (!reference || channel_awaits_answer(channel) ||
        (channel_step(channel) == STEP_IN_PROCESS && !overrides))
        return false;
    channel_set(channel, SCRATCHPAD_DISPATCH, 0);
    if (next != NEXT_SERVICE)
        soft_io_go_idle(channel);
    soft_io_dispatch(channel, reference);
    return true;
}

static void take_answer(struct channel channel, const Gh__Conversation *answer)
{
    struct burst_report report = burst_read_answer(turn_arena(channel.gismo->turn), answer);

    if (!report.answered) {
        take_silence(channel);
        make_deferred_dispatch(channel, NEXT_SERVICE);
        return;
    }

    bool requested = channel_noted(channel, NOTE_SERVICE_REQUEST);
    uint32_t next = take_report(channel, &report);

    channel_note(channel, NOTE_SERVICE_REQUEST, false);
    if (next != NEXT_SERVICE)
        channel_set(channel, SCRATCHPAD_STEP, STEP_IDLE);
    if (!make_deferred_dispatch(channel, next))
        soft_io_link(channel, next);
    if (channel_is(channel, CHANNEL_POWER_OFF))
        soft_io_power_off(channel);
    else if (requested && channel_step(channel) == STEP_IN_PROCESS)
        serve_request(channel, TRACE_SERVICE_ITERATION);
    /* Last, because the cycles are over: they hold up the processor, but not the next burst. */
    gismo_spend(channel.gismo, report.cycles * COST_CA_RC_CYCLE);
}

static void take_attention(struct gismo *gismo, bool ready)
{
    const Gh__Event *event = turn_event(gismo->turn);
    const Gh__UnitConfig *device = wiring_device(gismo->installation, event->source);

    if (!device || device->channel >= SOFT_IO_CHANNELS)
        return;

    struct channel channel = channel_of(gismo, device->channel);

    gismo_spend(gismo, COST_SERVICE);
    if (device->address != 0 && channel_is(channel, CHANNEL_TIMER))
        soft_io_want_timer(channel);
    else if (device->address != 0)
        soft_io_run_queue(channel);
    else if (event->by_switch && !ready)
        soft_io_power_off(channel);
    else if (event->by_switch && channel_is(channel, CHANNEL_POWER_OFF))
        soft_io_power_on(channel);
    else if (channel_awaits_answer(channel))
        channel_note(channel, NOTE_SERVICE_REQUEST, true);
    else if (!channel_is(channel, CHANNEL_POWER_OFF))
        serve_request(channel, TRACE_SERVICE_REQUEST);
}

static uint64_t timer_ns(const struct s_memory *memory)
{
    uint64_t time_ns = s_memory_time(memory, GISMO_TIMER_TIME);

    return time_ns ? time_ns : NEVER_NS;
}

uint64_t gismo_alarm_ns(const struct s_memory *memory)
{
    return smaller(timer_ns(memory), gismo_first_timed_wait_ns(memory));
}

static void take_alarm(struct gismo *gismo)
{
    if (timer_ns(gismo->memory) <= gismo->time_ns)
        soft_io_timer_interrupt(gismo);
    if (gismo_first_timed_wait_ns(gismo->memory) <= gismo->time_ns)
        gismo_end_waits(gismo);
}

void gismo_handle(struct gismo *gismo, const Gh__Body *body)
{
    const Gh__Event *event = turn_event(gismo->turn);
    uint64_t start_ns = gismo->time_ns;

    if (body->kind_case == GH__BODY__KIND_ALARM)
        take_alarm(gismo);
    else if (body->kind_case == GH__BODY__KIND_ATTENTION)
        take_attention(gismo, body->attention->ready);
    else if (body->kind_case == GH__BODY__KIND_ANSWER && event->channel < SOFT_IO_CHANNELS &&
             channel_awaits_answer(channel_of(gismo, event->channel)))
        take_answer(channel_of(gismo, event->channel), body->answer);
    soft_io_account(gismo, start_ns);
}
