/* The switch's answers to the orchestrator: starting, saving, and passing frames on to units. */
#include "channeld/switch_state.h"
#include "lib/base/alloc.h"
#include "proto/switch.pb-c.h"

#include <string.h>

struct channel_switch *switch_create(unit_type_finder *find_type, struct unit_host host)
{
    struct channel_switch *hub = alloc_zeroed(1, sizeof *hub);

    hub->find_type = find_type;
    hub->host = host;
    return hub;
}

static void stop(struct channel_switch *hub)
{
    hub->installation = NULL;
    arena_reset(&hub->configuration);
    queue_free(&hub->queue);
    queue_free(&hub->held);
    memory_destroy(&hub->memory);
}

void switch_destroy(struct channel_switch *hub)
{
    stop(hub);
    arena_free(&hub->configuration);
    arena_free(&hub->reply);
    arena_free(&hub->scratch);
    buffer_free(&hub->delivered);
    free(hub);
}

bool events_next(struct bytes *events, struct bytes *event)
{
    uint32_t size;

    if (events->size < sizeof size)
        return false;
    memcpy(&size, events->data, sizeof size);
    if (size > events->size - sizeof size)
        return false;
    *event = (struct bytes){events->data + sizeof size, size};
    *events = (struct bytes){event->data + size, events->size - sizeof size - size};
    return true;
}

bool switch_fail(struct channel_switch *hub, uint32_t unit, const char *message)
{
    if (!hub->failure)
        hub->failure = frame_failure(&hub->reply, unit, message);
    return false;
}

const Gh__Frame *switch_call(struct channel_switch *hub, uint32_t unit, Gh__Frame *request,
                             Gh__Frame__KindCase expected)
{
    if (unit == UNIT_OUTSIDE || unit > hub->installation->n_units) {
        switch_fail(hub, UNIT_OUTSIDE, "there is no such unit");
        return NULL;
    }
    hub->turns++;

    const Gh__Frame *reply =
        hub->host.call(hub->host.context, hub->installation->units[unit - 1], request);

    if (hub->failure) /* a fetch failed during the call */
        return NULL;
    if (reply->kind_case == expected)
        return reply;

    bool failed = reply->kind_case == GH__FRAME__KIND_FAILURE;

    hub->failure = frame_failure(
        &hub->reply, unit, failed ? reply->failure->message : "its reply is of the wrong kind");
    hub->failure->failure->lost = failed && reply->failure->lost;
    return NULL;
}

bool switch_create_unit(struct channel_switch *hub, uint32_t unit)
{
    /* However often a unit is made again, it is told of the devices that it knew at first. */
    Gh__Installation known = *hub->installation;
    Gh__Create create = GH__CREATE__INIT;

    while (known.n_units > unit && known.units[known.n_units - 1]->plugged)
        known.n_units--;
    create.unit = unit;
    create.installation = &known;
    if (!switch_call(hub, unit, FRAME(CREATE, create, &create), GH__FRAME__KIND_OK))
        return false;
    memory_forget_reader(&hub->memory, unit);
    return true;
}

static bool fill_from_cpu(struct channel_switch *hub, const Gh__Range *missing)
{
    Gh__Fetch fetch = GH__FETCH__INIT;

    fetch.address = missing->address;
    fetch.count = missing->count;
    fetch.stores = port_take_writes(&hub->memory.port, &hub->scratch, &fetch.n_stores);

    const Gh__Frame *reply =
        switch_call(hub, hub->cpu, FRAME(FETCH, fetch, &fetch), GH__FRAME__KIND_BLOCK);

    if (!reply)
        return false;
    if (reply->block->address != fetch.address || block_words(reply->block) != fetch.count)
        return switch_fail(hub, hub->cpu, "it sent other words than were asked for");
    port_fill(&hub->memory.port, reply->block);
    return true;
}

uint64_t switch_cpu_time(const struct channel_switch *hub)
{
    return hub->cpu_ns;
}

uint32_t switch_post_writes(struct channel_switch *hub)
{
    static const Gh__Range nothing = GH__RANGE__INIT;

    return hub->installation && fill_from_cpu(hub, &nothing) ? hub->cpu : UNIT_OUTSIDE;
}

Gh__Block *switch_fetch(struct channel_switch *hub, const Gh__Fetch *fetch)
{
    struct memory *memory = &hub->memory;
    uint32_t unit = hub->in_turn;
    uint32_t address = fetch->address, count = fetch->count; /* a call to the CPU ends its life */
    Gh__Range missing;

    if (unit == hub->cpu || !range_fits(address, count, memory->port.size) ||
        !blocks_fit(fetch->stores, fetch->n_stores, memory->port.size)) {
        switch_fail(hub, unit, "a fetch names words outside memory");
        return NULL;
    }
    memory_take_stores(memory, unit, fetch->stores, fetch->n_stores);
    if (port_find_missing(&memory->port, address, count, &missing) && !fill_from_cpu(hub, &missing))
        return NULL;
    if (unit != UNIT_OUTSIDE) {
        hub->turns++;
        memory_note_read(memory, unit, address, count);
    }
    return block_of(&hub->scratch, &memory->port.copy, address, count);
}

static bool load_events(struct channel_switch *hub, struct queue *queue, Gh__Event *const *events,
                        size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const Gh__Event *event = events[i];
        bool waiting = queue == &hub->queue;

        if (event->target > hub->installation->n_units ||
            event->source > hub->installation->n_units ||
            (waiting && event->time_ns < hub->clock_ns))
            return false;
        if (waiting && event_is_alarm(event, event->target))
            hub->alarm_ns[event->target] = event->time_ns;
        queue_add(queue, event);
    }
    return true;
}

static bool begin(struct channel_switch *hub, const Gh__SwitchState *state)
{
    if (!installation_is_sound(state->installation, hub->find_type))
        return false;
    hub->installation = message_copy(&hub->configuration, state->installation);
    hub->cpu = UNIT_OUTSIDE;
    for (size_t i = 0; i < hub->installation->n_units; i++)
        if (hub->find_type(hub->installation->units[i]->type)->store)
            hub->cpu = hub->installation->units[i]->id;
    for (size_t unit = 0; unit <= MAX_UNITS; unit++) {
        hub->off[unit] = false;
        hub->alarm_ns[unit] = NEVER_NS;
    }
    for (size_t i = 0; i < state->n_off; i++) {
        if (state->off[i] > hub->installation->n_units)
            return false;
        hub->off[state->off[i]] = true;
    }
    hub->clock_ns = state->clock_ns;
    hub->count = state->count;
    hub->cpu_ns = state->cpu_ns;
    hub->cpu_running = state->cpu_running;
    memory_create(&hub->memory, hub->installation->memory_words, hub->installation->resident_words);
    return hub->cpu != UNIT_OUTSIDE &&
           load_events(hub, &hub->queue, state->queue, state->n_queue) &&
           load_events(hub, &hub->held, state->held, state->n_held);
}

static Gh__Frame *start(struct channel_switch *hub, const Gh__Start *request)
{
    Gh__SwitchState deadstart = GH__SWITCH_STATE__INIT;
    const Gh__SwitchState *state = &deadstart;

    deadstart.installation = request->installation;
    if (!request->installation)
        state = message_unpack(&hub->reply, &gh__switch_state__descriptor,
                               bytes_of_field(request->state));
    stop(hub);
    if (!state || !begin(hub, state)) {
        stop(hub);
        return frame_failure(&hub->reply, UNIT_OUTSIDE,
                             "the installation is not one that this build can host");
    }
    for (size_t i = 0; state == &deadstart && i < hub->installation->n_units; i++)
        delivery_add_deadstart(hub, hub->installation->units[i]->id);
    return frame_ok(&hub->reply);
}

static Gh__Frame *advance(struct channel_switch *hub, const Gh__Advance *request)
{
    buffer_truncate(&hub->delivered, 0);
    hub->turns = hub->cpu_ran_ns = 0;
    if (!delivery_advance(hub, request)) {
        stop(hub);
        return NULL;
    }

    Gh__Frame *reply = FRAME_NEW(&hub->reply, PROGRESS, progress, progress);
    const Gh__Event *first = queue_first(&hub->queue);

    reply->progress->events = field_of_bytes(buffer_bytes(&hub->delivered));
    reply->progress->count = hub->count;
    reply->progress->clock_ns = hub->clock_ns;
    reply->progress->turns = hub->turns;
    reply->progress->cpu_ns = hub->cpu_ran_ns;
    reply->progress->settled =
        hub->clock_ns >= request->until_ns && (!first || first->time_ns > hub->clock_ns);
    reply->progress->next_ns = hub->cpu_running ? hub->clock_ns : first ? first->time_ns : NEVER_NS;
    return reply;
}

static Gh__Frame *save_self(struct channel_switch *hub)
{
    Gh__Frame *reply = FRAME_NEW(&hub->reply, SAVED, saved, unit_state);
    Gh__SwitchState state = GH__SWITCH_STATE__INIT;
    uint32_t off[MAX_UNITS];

    state.installation = hub->installation;
    state.clock_ns = hub->clock_ns;
    state.count = hub->count;
    state.queue = queue_list(&hub->queue, &hub->reply);
    state.n_queue = hub->queue.count;
    state.held = queue_list(&hub->held, &hub->reply);
    state.n_held = hub->held.count;
    state.off = off;
    for (uint32_t unit = 1; unit <= hub->installation->n_units; unit++)
        if (hub->off[unit])
            off[state.n_off++] = unit;
    state.cpu_ns = hub->cpu_ns;
    state.cpu_running = hub->cpu_running;
    reply->saved->last = true;
    reply->saved->state = message_pack_in(&hub->reply, &state);
    return reply;
}

static Gh__Frame *pass_on(struct channel_switch *hub, uint32_t unit, Gh__Frame request,
                          Gh__Frame__KindCase expected)
{
    const Gh__Frame *reply = switch_call(hub, unit, &request, expected);

    return reply ? arena_copy(&hub->reply, reply, sizeof *reply) : NULL;
}

static Gh__Frame *save(struct channel_switch *hub, uint32_t unit)
{
    Gh__Save request = GH__SAVE__INIT;

    if (unit == UNIT_OUTSIDE)
        return save_self(hub);
    if (unit == hub->cpu)
        request.stores = port_take_writes(&hub->memory.port, &hub->scratch, &request.n_stores);
    return pass_on(hub, unit, *FRAME(SAVE, save, &request), GH__FRAME__KIND_SAVED);
}

static Gh__Frame *read_memory(struct channel_switch *hub, const Gh__Fetch *request)
{
    Gh__Block *block = request->n_stores ? NULL : switch_fetch(hub, request);

    return block ? arena_copy(&hub->reply, FRAME(BLOCK, block, block), sizeof(Gh__Frame)) : NULL;
}

/* NULL if it fails. */
static Gh__Frame *serve(struct channel_switch *hub, const Gh__Frame *request)
{
    switch (request->kind_case) {
    case GH__FRAME__KIND_ADVANCE:
        return advance(hub, request->advance);
    case GH__FRAME__KIND_CREATE:
        return switch_create_unit(hub, request->create->unit) ? frame_ok(&hub->reply) : NULL;
    case GH__FRAME__KIND_SAVE:
        return save(hub, request->save->unit);
    case GH__FRAME__KIND_LOAD:
        return pass_on(hub, request->load->unit, *request, GH__FRAME__KIND_OK);
    case GH__FRAME__KIND_DESCRIBE:
        return pass_on(hub, request->describe->unit, *request, GH__FRAME__KIND_TEXT);
    case GH__FRAME__KIND_FETCH:
        return read_memory(hub, request->fetch);
    default:
        return NULL;
    }
}

Gh__Frame *switch_serve(struct channel_switch *hub, const Gh__Frame *request)
{
    arena_reset(&hub->reply);
    arena_reset(&hub->scratch);
    hub->failure = NULL;
    if (request->kind_case == GH__FRAME__KIND_START)
        return start(hub, request->start);
    if (!hub->installation)
        return frame_failure(&hub->reply, UNIT_OUTSIDE, "the switch has not been started");

    Gh__Frame *reply = serve(hub, request);

    if (!reply)
        switch_fail(hub, UNIT_OUTSIDE, "the switch takes no such frame");
    return reply ? reply : hub->failure;
}
