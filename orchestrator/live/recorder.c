/* Moves the installation on, and commits each step to run.db before anyone hears of it. */
#include "orchestrator/live/state.h"

/* Recovery runs forward from the last checkpoint, so these bound the time that it takes. */
enum {
    CHECKPOINT_EVENTS = 20000,
    CHECKPOINT_BYTES = 16 * 1024 * 1024,
    CHECKPOINT_CPU_S = 120,
    INPUT_FRAME_BYTES = 4 * 1024 * 1024,
};

struct gathered {
    struct output output;
    struct buffer data;
};

/* The outputs of one stride, each job's lines joined. */
struct harvest {
    struct arena arena;
    struct gathered *items;
    size_t count;
    struct open_event *for_lines;
    size_t line_count;
};

static struct buffer *gather(struct harvest *harvest, uint32_t job, enum output_kind kind)
{
    for (size_t i = 0; i < harvest->count; i++)
        if (harvest->items[i].output.job == job && harvest->items[i].output.kind == kind)
            return &harvest->items[i].data;
    harvest->items =
        arena_extend(&harvest->arena, harvest->items, harvest->count, sizeof *harvest->items);
    harvest->items[harvest->count] = (struct gathered){.output = {.job = job, .kind = kind}};
    return &harvest->items[harvest->count++].data;
}

static void gather_body(struct harvest *harvest, uint32_t job, const Gh__Body *body)
{
    switch (body->kind_case) {
    case GH__BODY__KIND_PRINTED:
        buffer_append_text(gather(harvest, job, OUTPUT_PRINTED), body->printed->text);
        break;
    case GH__BODY__KIND_SHOWN:
        buffer_printf(gather(harvest, 0, OUTPUT_SHOWN), "%s\n", body->shown->text);
        break;
    case GH__BODY__KIND_PUNCHED:
        buffer_append(gather(harvest, job, OUTPUT_PUNCHED), body->punched->columns.data,
                      body->punched->columns.len);
        break;
    case GH__BODY__KIND_JOB_ENDED:
        buffer_append_text(
            gather(harvest, job, body->job_ended->aborted ? OUTPUT_ABORTED : OUTPUT_ENDED),
            body->job_ended->name);
        break;
    default:
        break;
    }
}

static void gather_event(struct harvest *harvest, Gh__Event *event)
{
    Gh__Body *body =
        message_unpack(&harvest->arena, &gh__body__descriptor, bytes_of_field(event->body));

    if (!body)
        return;
    if (event->target == UNIT_OUTSIDE)
        gather_body(harvest, event->job, body);
    if (body->kind_case == (event->target ? GH__BODY__KIND_POWER : GH__BODY__KIND_LINE)) {
        harvest->for_lines = arena_extend(&harvest->arena, harvest->for_lines, harvest->line_count,
                                          sizeof *harvest->for_lines);
        harvest->for_lines[harvest->line_count++] = (struct open_event){event, body};
    }
}

static void gather_events(struct harvest *harvest, struct bytes events)
{
    for (struct bytes packed; events_next(&events, &packed);) {
        Gh__Event *event = message_unpack(&harvest->arena, &gh__event__descriptor, packed);

        if (event && (event->target == UNIT_OUTSIDE || event->source == UNIT_OUTSIDE))
            gather_event(harvest, event);
    }
    for (size_t i = 0; i < harvest->count; i++)
        harvest->items[i].output.data = buffer_bytes(&harvest->items[i].data);
}

static bool same_progress(const struct script_progress *one, const struct script_progress *other)
{
    return one->step == other->step && one->seen == other->seen && one->begun == other->begun;
}

/* The script's place goes into every transaction, so that it always agrees with the rest. */
static void begin(struct live *live, enum durability durability)
{
    store_begin(live->store, durability);
    if (!same_progress(&live->script.progress, &live->saved_progress))
        script_save_progress(live->store, &live->script.progress);
}

static bool commit(struct live *live)
{
    if (!store_commit(live->store, &live->error))
        return false;
    live->saved_progress = live->script.progress;
    return true;
}

static void tell_switchboard(struct switchboard *board, const struct open_event *opened)
{
    if (opened->body->kind_case == GH__BODY__KIND_LINE)
        switchboard_take_line(board, opened->event->source, opened->body->line);
    else
        switchboard_take_power(board, opened->event->target, opened->body->power->on);
}

static bool keep_events(struct live *live, uint64_t first, struct bytes events)
{
    struct harvest harvest = {0};

    gather_events(&harvest, events);
    begin(live, SURVIVES_A_KILL);
    transcript_add(live->store, first, events,
                   (struct moment){live->driver.count, live->driver.clock_ns});
    for (size_t i = 0; i < harvest.count; i++)
        output_add(live->store, &harvest.items[i].output);

    bool ok = commit(live);

    for (size_t i = 0; i < harvest.count; i++) {
        const struct output *output = &harvest.items[i].output;

        if (ok)
            ledger_add_output(&live->ledger, output);
        if (ok && output->kind == OUTPUT_SHOWN)
            clients_show(live, output->data);
        buffer_free(&harvest.items[i].data);
    }
    for (size_t i = 0; ok && i < harvest.line_count; i++)
        tell_switchboard(&live->switchboard, &harvest.for_lines[i]);
    arena_free(&harvest.arena);
    return ok && ledger_flush(&live->ledger, &live->error);
}

bool try_advance(struct live *live, Gh__Advance advance)
{
    struct driver *driver = &live->driver;
    uint64_t count = driver->count, cpu_ns = driver->cpu_ns;
    struct bytes events;

    if (!driver_advance(driver, &advance, &events, &live->error))
        return false;
    live->since_checkpoint.events += driver->count - count;
    live->since_checkpoint.bytes += events.size;
    live->since_checkpoint.cpu_ns += driver->cpu_ns - cpu_ns;
    return driver->count == count || keep_events(live, count + 1, events);
}

bool record_advance(struct live *live, Gh__Advance advance)
{
    if (!try_advance(live, advance))
        return heal_after_failure(live);
    live->strikes = 0;
    return true;
}

void batch_add(struct input_batch *batch, uint32_t unit, uint32_t job, const Gh__Body *body)
{
    Gh__Event *event = message_new(&batch->arena, &gh__event__descriptor);

    event->target = unit;
    event->job = job;
    event->body = message_pack_in(&batch->arena, body);
    ARENA_PUSH(&batch->arena, batch->events, batch->count, event);
}

bool try_commit_inputs(struct live *live, struct input_batch *batch)
{
    begin(live, batch->unacknowledged ? SURVIVES_A_KILL : SURVIVES_POWER_LOSS);
    for (size_t i = 0; i < batch->count; i++) {
        batch->events[i]->time_ns = live->driver.clock_ns;
        inputs_add(live->store, live->driver.count + 1 + i, batch->events[i]);
    }
    for (size_t i = 0; i < batch->job_count; i++)
        job_entry_add(live->store, &batch->jobs[i]);
    if (!commit(live))
        return false;
    for (size_t i = 0; i < batch->job_count; i++)
        ledger_add_job(&live->ledger, &batch->jobs[i]);
    return true;
}

static bool deliver_inputs(struct live *live, const struct input_batch *batch)
{
    for (size_t first = 0, end = 0; first < batch->count; first = end) {
        for (size_t bytes = 0; end < batch->count && bytes < INPUT_FRAME_BYTES; end++)
            bytes += batch->events[end]->body.len;
        if (!try_advance(live, driver_inputs_only(batch->events + first, end - first)))
            return false;
    }
    return true;
}

bool record_inputs(struct live *live, struct input_batch *batch)
{
    bool ok = try_commit_inputs(live, batch) && deliver_inputs(live, batch);

    arena_free(&batch->arena);
    return ok || heal_after_failure(live);
}

bool record_change(struct live *live, uint32_t unit, const Gh__Body *body)
{
    struct input_batch batch = {0};

    batch_add(&batch, unit, 0, body);

    bool committed = try_commit_inputs(live, &batch);

    arena_free(&batch.arena);
    return committed ? heal(live) : live_fail(live, EXIT_FAILED);
}

bool try_checkpoint(struct live *live, const char *name)
{
    begin(live, *name ? SURVIVES_POWER_LOSS : SURVIVES_A_KILL);
    if (!checkpoint_save(live->store, &live->driver, name, &live->error)) {
        store_rollback(live->store);
        return false;
    }
    memset(&live->since_checkpoint, 0, sizeof live->since_checkpoint);
    return commit(live);
}

bool record_checkpoint(struct live *live, const char *name)
{
    while (!try_checkpoint(live, name))
        if (!heal_after_failure(live))
            return false;
    return true;
}

bool checkpoint_is_due(const struct live *live)
{
    return live->since_checkpoint.events >= CHECKPOINT_EVENTS ||
           live->since_checkpoint.bytes >= CHECKPOINT_BYTES ||
           live->since_checkpoint.cpu_ns >= CHECKPOINT_CPU_S * SECOND_NS;
}
