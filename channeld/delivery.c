/* The switch at work: moving the clock, running the CPU and delivering events. */
#include "channeld/switch_state.h"

#include "lib/base/bounds.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* How long a driver waits for a function to be accepted before it gives up. */
    UNANSWERED_AFTER_NS = 100 * MICROSECOND_NS,
    DELIVERED_ENOUGH_BYTES = 1024 * 1024,
};

/* A packed Body that holds an Alarm: field 2, of no length. */
static const uint8_t alarm_body[] = {
    GH__BODY__KIND_ALARM << 3 | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED, 0};

bool event_is_alarm(const Gh__Event *event, uint32_t unit)
{
    return event->by_switch && event->target == unit && event->body.len == sizeof alarm_body &&
           memcmp(event->body.data, alarm_body, sizeof alarm_body) == 0;
}

static Gh__Event own_event(struct channel_switch *hub, uint32_t source, uint32_t target,
                           const Gh__Body *body)
{
    Gh__Event event = GH__EVENT__INIT;

    event.time_ns = hub->clock_ns;
    event.source = source;
    event.target = target;
    event.by_switch = true;
    event.body = message_pack_in(&hub->scratch, body);
    return event;
}

void delivery_add_deadstart(struct channel_switch *hub, uint32_t unit)
{
    Gh__Deadstart deadstart = GH__DEADSTART__INIT;
    Gh__Event event = own_event(hub, UNIT_OUTSIDE, unit, BODY(DEADSTART, deadstart, &deadstart));

    queue_add(&hub->queue, &event);
}

static void set_alarm(struct channel_switch *hub, uint32_t unit, uint64_t time_ns)
{
    Gh__Alarm alarm = GH__ALARM__INIT;

    if (time_ns < hub->clock_ns)
        time_ns = hub->clock_ns;
    if (time_ns == hub->alarm_ns[unit])
        return;
    if (hub->alarm_ns[unit] != NEVER_NS)
        queue_cancel(&hub->queue, event_is_alarm, unit);
    hub->alarm_ns[unit] = time_ns;
    if (time_ns != NEVER_NS) {
        Gh__Event event = own_event(hub, unit, unit, BODY(ALARM, alarm, &alarm));

        event.time_ns = time_ns;
        queue_add(&hub->queue, &event);
    }
}

static uint32_t device_at(const struct channel_switch *hub, uint32_t channel, uint32_t address)
{
    for (size_t i = 0; i < hub->installation->n_units; i++) {
        const Gh__UnitConfig *unit = hub->installation->units[i];

        if (unit->on_channel && unit->channel == channel && unit->address == address)
            return unit->id;
    }
    return UNIT_OUTSIDE;
}

static bool accept_done(struct channel_switch *hub, uint32_t unit, const Gh__Done *done)
{
    size_t words = hub->memory.port.size;

    if (!blocks_fit(done->stores, done->n_stores, words) ||
        !ranges_fit(done->changed, done->n_changed, words))
        return switch_fail(hub, unit, "its turn names words outside memory");
    for (size_t i = 0; i < done->n_events; i++) {
        Gh__Event event = *done->events[i];

        if (event.time_ns < hub->clock_ns || event.time_ns == NEVER_NS ||
            event.target > hub->installation->n_units)
            return switch_fail(hub, unit, "it sent an event to the past or to no unit");
        event.source = unit;
        event.by_switch = false;
        if (event.on_channel && event.target == UNIT_OUTSIDE)
            event.target = device_at(hub, event.channel, event.address);
        queue_add(&hub->queue, &event);
    }
    if (done->alarm_set)
        set_alarm(hub, unit, done->alarm_ns);
    if (unit != hub->cpu) {
        memory_take_stores(&hub->memory, unit, done->stores, done->n_stores);
        return true;
    }
    memory_take_cpu_changes(&hub->memory, done);
    if (done->cpu_set) {
        hub->cpu_ns = done->cpu_ns;
        hub->cpu_running = done->cpu_running;
    }
    return true;
}

static bool give_turn(struct channel_switch *hub, uint32_t unit, Gh__Turn *turn)
{
    if (unit == hub->cpu)
        turn->memory = port_take_writes(&hub->memory.port, &hub->scratch, &turn->n_memory);
    else
        memory_send_news(&hub->memory, unit, turn, &hub->scratch);
    hub->in_turn = unit;

    const Gh__Frame *reply = switch_call(hub, unit, FRAME(TURN, turn, turn), GH__FRAME__KIND_DONE);

    hub->in_turn = UNIT_OUTSIDE;
    return reply && accept_done(hub, unit, reply->done);
}

static void record(struct channel_switch *hub, const Gh__Event *event)
{
    uint32_t size = (uint32_t)gh__event__get_packed_size(event);

    buffer_append(&hub->delivered, &size, sizeof size);
    gh__event__pack(event, buffer_extend(&hub->delivered, size));
    hub->count++;
}

static void answer_with_silence(struct channel_switch *hub, const Gh__Event *asked)
{
    Gh__Conversation silence = GH__CONVERSATION__INIT;

    silence.unanswered = true;

    Gh__Event event = own_event(hub, asked->target, asked->source, BODY(ANSWER, answer, &silence));

    event.time_ns += UNANSWERED_AFTER_NS;
    event.on_channel = true;
    event.channel = asked->channel;
    event.address = asked->address;
    event.job = asked->job;
    queue_add(&hub->queue, &event);
}

static bool deliver(struct channel_switch *hub, Gh__Event *event)
{
    Gh__Turn turn = GH__TURN__INIT;

    record(hub, event);
    if (event_is_alarm(event, event->target))
        hub->alarm_ns[event->target] = NEVER_NS;
    if (event->target != UNIT_OUTSIDE && !hub->off[event->target]) {
        turn.event = event;
        return give_turn(hub, event->target, &turn);
    }
    /* Silence is held, or two devices without power would exchange it for ever. */
    if (event->on_channel && !event->by_switch)
        answer_with_silence(hub, event);
    else if (event->target != UNIT_OUTSIDE)
        queue_add(&hub->held, event);
    return true;
}

static void release_held(struct channel_switch *hub, uint32_t unit)
{
    struct queue others = {0};

    for (Gh__Event *event; (event = queue_take(&hub->held)); free(event)) {
        if (event->target != unit) {
            queue_add(&others, event);
        } else if (event_is_alarm(event, unit)) {
            set_alarm(hub, unit, hub->clock_ns);
        } else {
            event->time_ns = hub->clock_ns;
            event->by_switch = true;
            queue_add(&hub->queue, event);
        }
    }
    queue_free(&hub->held);
    hub->held = others;
}

static bool switch_power(struct channel_switch *hub, const Gh__Event *input, bool on)
{
    Gh__Attention attention = GH__ATTENTION__INIT;

    if (!hub->installation->units[input->target - 1]->on_channel)
        return switch_fail(hub, input->target, "only a device can lose power");
    record(hub, input);
    hub->off[input->target] = !on;
    if (on)
        release_held(hub, input->target);
    attention.ready = on;

    Gh__Event event = own_event(hub, input->target, hub->installation->supervisor,
                                BODY(ATTENTION, attention, &attention));

    queue_add(&hub->queue, &event);
    return true;
}

static bool plug(struct channel_switch *hub, Gh__UnitConfig *device)
{
    Gh__Installation *larger = installation_copy(&hub->configuration, hub->installation);
    const struct unit_type *type = hub->find_type(device->type);

    ARENA_PUSH(&hub->configuration, larger->units, larger->n_units,
               message_copy(&hub->configuration, device));
    if (!installation_is_sound(larger, hub->find_type) || !type->device || !device->plugged)
        return switch_fail(hub, UNIT_OUTSIDE, "that device cannot be plugged in");
    hub->installation = larger;
    delivery_add_deadstart(hub, device->id);
    return switch_create_unit(hub, device->id);
}

static bool take_input(struct channel_switch *hub, Gh__Event *input)
{
    arena_reset(&hub->scratch);

    const Gh__Body *body =
        message_unpack(&hub->scratch, &gh__body__descriptor, bytes_of_field(input->body));

    if (!body || input->source != UNIT_OUTSIDE || input->target == UNIT_OUTSIDE ||
        input->target > hub->installation->n_units || input->on_channel || input->by_switch ||
        input->time_ns != hub->clock_ns)
        return switch_fail(hub, UNIT_OUTSIDE, "an input is not for this installation at this time");
    if (body->kind_case == GH__BODY__KIND_POWER)
        return switch_power(hub, input, body->power->on);
    if (body->kind_case == GH__BODY__KIND_PLUG && !plug(hub, body->plug))
        return false;
    return deliver(hub, input);
}

/* The CPU may run up to here, since nothing else happens sooner. */
static uint64_t horizon_ns(const struct channel_switch *hub, const Gh__Advance *advance)
{
    const Gh__Event *first = queue_first(&hub->queue);

    return smaller(advance->until_ns, first ? first->time_ns : NEVER_NS);
}

static void move_clock(struct channel_switch *hub, uint64_t time_ns)
{
    if (time_ns > hub->clock_ns && time_ns != NEVER_NS)
        hub->clock_ns = time_ns;
}

static bool run_cpu(struct channel_switch *hub, const Gh__Advance *advance)
{
    Gh__Turn turn = GH__TURN__INIT;
    uint64_t slice_ns =
        smaller(horizon_ns(hub, advance) - hub->cpu_ns, advance->max_cpu_ns - hub->cpu_ran_ns);

    turn.now_ns = hub->cpu_ns;
    turn.until_ns = hub->cpu_ns + slice_ns;
    if (!give_turn(hub, hub->cpu, &turn))
        return false;
    if (hub->cpu_ns < turn.now_ns || (hub->cpu_running && hub->cpu_ns == turn.now_ns))
        return switch_fail(hub, hub->cpu, "it runs, but its time does not move");
    hub->cpu_ran_ns += hub->cpu_ns - turn.now_ns;
    move_clock(hub, smaller(horizon_ns(hub, advance), hub->cpu_ns));
    return true;
}

bool delivery_advance(struct channel_switch *hub, const Gh__Advance *advance)
{
    uint64_t events_left = advance->max_events;

    for (size_t i = 0; i < advance->n_inputs; i++)
        if (!take_input(hub, advance->inputs[i]))
            return false;

    for (;;) {
        const Gh__Event *first = queue_first(&hub->queue);

        arena_reset(&hub->scratch);
        if (hub->cpu_running && hub->cpu_ns < horizon_ns(hub, advance)) {
            if (hub->cpu_ran_ns >= advance->max_cpu_ns)
                return true;
            if (!run_cpu(hub, advance))
                return false;
            continue;
        }
        if (!first || first->time_ns > advance->until_ns || !events_left ||
            hub->delivered.size > DELIVERED_ENOUGH_BYTES)
            break;
        events_left--;
        move_clock(hub, first->time_ns);

        Gh__Event *event = queue_take(&hub->queue);
        bool ok = deliver(hub, event), output = event->target == UNIT_OUTSIDE;

        free(event);
        if (!ok || (output && advance->stop_on_output))
            return ok;
    }
    if (advance->idle_until || hub->cpu_running)
        move_clock(hub, horizon_ns(hub, advance));
    return true;
}
