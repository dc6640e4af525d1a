/* Orders that act on the machine: each becomes outside input, a death or a checkpoint. */
#include "orchestrator/live/order_check.h"
#include "orchestrator/live/state.h"

enum {
    CARDS_PER_EVENT = 2000,
    REEL_PIECE_BYTES = 1024 * 1024,
};

static bool record_one(struct live *live, uint32_t unit, const Gh__Body *body)
{
    struct input_batch batch = {0};

    batch_add(&batch, unit, 0, body);
    return record_inputs(live, &batch);
}

static bool has_power(const struct live *live, uint32_t unit, struct error *error)
{
    return !live->driver.off[unit] ||
           error_set(error, "%s is down; attach it first", driver_unit_name(&live->driver, unit));
}

static struct bytes piece_of(ProtobufCBinaryData whole, size_t offset, size_t most)
{
    size_t left = whole.len - offset;

    return left ? (struct bytes){whole.data + offset, left < most ? left : most}
                : bytes_of_text("");
}

static void add_cards(struct input_batch *batch, uint32_t unit, uint32_t job,
                      ProtobufCBinaryData columns)
{
    Gh__Cards cards = GH__CARDS__INIT;

    for (size_t at = 0; at < columns.len; at += cards.columns.len) {
        cards.columns =
            field_of_bytes(piece_of(columns, at, CARDS_PER_EVENT * sizeof(struct card)));
        batch_add(batch, unit, job, BODY(CARDS, cards, &cards));
    }
}

static void add_job(struct input_batch *batch, uint32_t reader, uint32_t number,
                    const Gh__Submit__Job *job)
{
    struct job_entry *entry = &batch->jobs[batch->job_count++];

    entry->number = number;
    entry->cards = (uint32_t)(job->columns.len / sizeof(struct card));
    snprintf(entry->name, sizeof entry->name, "%s", job->name);
    add_cards(batch, reader, number, job->columns);
}

static bool submit(struct live *live, struct task *task, struct error *error)
{
    const Gh__Submit *order = task->order->submit;
    uint32_t reader = driver_find_device(&live->driver, DEVICE_READER);
    size_t limit = live->driver.off[reader] ? MAX_HELD_CARDS : MAX_WAITING_CARDS;
    struct input_batch batch = {0};

    if (live->ledger.unfinished_cards + submit_card_count(order) > limit)
        return error_set(
            error,
            "at most %zu cards can wait at once, and %zu do; submit when some jobs have ended",
            limit, live->ledger.unfinished_cards);
    task->next_job = task->end_job = live->ledger.submitted + 1;
    batch.jobs = arena_alloc(&batch.arena, order->n_jobs, sizeof *batch.jobs);
    for (size_t i = 0; i < order->n_jobs; i++)
        add_job(&batch, reader, task->end_job++, order->jobs[i]);
    return record_inputs(live, &batch);
}

static bool feed(struct live *live, uint32_t sorter, const Gh__Cards *documents)
{
    struct input_batch batch = {0};

    add_cards(&batch, sorter, 0, documents->columns);
    return record_inputs(live, &batch);
}

static bool type(struct live *live, char *line, struct error *error)
{
    uint32_t console = driver_find_device(&live->driver, DEVICE_CONSOLE);
    Gh__Text text = GH__TEXT__INIT;

    text.text = line;
    return has_power(live, console, error) && record_one(live, console, BODY(TYPED, typed, &text));
}

static bool unloads(const struct task *task, const char *unit)
{
    return task->order && task->progress.begun &&
           task->order->kind_case == GH__ORDER__KIND_UNLOAD && strcmp(task->order->unit, unit) == 0;
}

static bool drive_is_free(const struct live *live, const struct task *task, uint32_t unit,
                          struct error *error)
{
    const char *name = driver_unit_name(&live->driver, unit);
    bool busy = task != &live->script && unloads(&live->script, name);

    for (size_t i = 0; i < live->client_count; i++)
        busy = busy || (live->clients[i] != task && unloads(live->clients[i], name));
    return busy ? error_set(error, "%s is being unloaded", name) : has_power(live, unit, error);
}

static bool mount(struct live *live, struct input_batch batch, uint32_t unit, const Gh__Reel *whole)
{
    Gh__Reel piece = GH__REEL__INIT;

    piece.write_ring = whole->write_ring;
    for (; !piece.last; piece.offset += piece.image.len) {
        piece.image = field_of_bytes(piece_of(whole->image, piece.offset, REEL_PIECE_BYTES));
        piece.last = piece.offset + piece.image.len == whole->image.len;
        batch_add(&batch, unit, 0, BODY(MOUNT, mount, &piece));
    }
    return record_inputs(live, &batch);
}

/* A drive that is down hears that its tape has gone when it is attached. */
static bool move(struct live *live, const struct task *task, uint32_t from, struct error *error)
{
    uint32_t to = installation_find(live->driver.installation, task->order->move)->id;
    struct input_batch batch = {0};
    struct buffer image = {0};
    Gh__Reel reel = GH__REEL__INIT;
    bool ok = (live->driver.off[from] || drive_is_free(live, task, from, error)) &&
              drive_is_free(live, task, to, error) && reel_copy(live, from, &image, &reel, error);

    if (ok) {
        batch_add(&batch, from, 0, BODY(UNLOAD, unload, &(Gh__Unload)GH__UNLOAD__INIT));
        ok = mount(live, batch, to, &reel);
    }
    buffer_free(&image);
    return ok;
}

static bool kill_unit(struct live *live, uint32_t unit, struct error *error)
{
    if (live->driver.off[unit])
        return error_set(error, "%s is down already", driver_unit_name(&live->driver, unit));
    if (unit && driver_unit_type(&live->driver, unit)->device)
        return switch_device_power(live, unit, false);
    crew_kill(&live->crew, unit);
    return heal(live);
}

static bool attach(struct live *live, uint32_t unit)
{
    /* A process that was killed a moment ago is not yet known to be down. */
    if (!live->driver.off[unit] && !live->hosts_inline &&
        !driver_describe(&live->driver, unit ? unit : live->driver.installation->supervisor, false,
                         &live->error) &&
        !heal_after_failure(live))
        return false;
    return !live->driver.off[unit] || switch_device_power(live, unit, true);
}

static bool plug(struct live *live, Gh__UnitConfig device, struct error *error)
{
    if (live->plan->network.endpoint)
        return error_set(
            error, "a new device needs a container of its own; add it to the installation file");
    device.id = (uint32_t)live->driver.installation->n_units + 1;
    device.on_channel = device.plugged = true;
    return record_change(live, live->driver.installation->supervisor, BODY(PLUG, plug, &device)) &&
           (live->batch || lines_listen(live, live->driver.installation, false) ||
            error_set(error, "%s", live->error.message));
}

static bool checkpoint(struct live *live, const char *name, struct error *error)
{
    struct checkpoint other;

    if (checkpoint_find_named(live->store, name, &other) &&
        store_branch_of(live->store, other.serial) == store_branch(live->store))
        return error_set(error, "there is a checkpoint named %s already", name);
    return record_checkpoint(live, name);
}

bool order_act(struct live *live, struct task *task, struct error *error)
{
    const Gh__Order *order = task->order;
    const Gh__UnitConfig *named = installation_find(live->driver.installation, order->unit);
    uint32_t unit = named ? named->id : UNIT_OUTSIDE;

    switch (order->kind_case) {
    case GH__ORDER__KIND_SUBMIT:
        return submit(live, task, error);
    case GH__ORDER__KIND_TYPE:
        return type(live, order->type, error);
    case GH__ORDER__KIND_KILL:
        return kill_unit(live, unit, error);
    case GH__ORDER__KIND_ATTACH:
        return attach(live, unit);
    case GH__ORDER__KIND_PLUG:
        return plug(live, *order->plug, error);
    case GH__ORDER__KIND_INJECT:
        return has_power(live, unit, error) &&
               record_one(live, unit, BODY(FAULT, fault, order->inject));
    case GH__ORDER__KIND_CHECKPOINT:
        return checkpoint(live, order->checkpoint, error);
    case GH__ORDER__KIND_MOUNT:
        return drive_is_free(live, task, unit, error) &&
               mount(live, (struct input_batch){0}, unit, order->mount);
    case GH__ORDER__KIND_FEED:
        return has_power(live, unit, error) && feed(live, unit, order->feed);
    case GH__ORDER__KIND_MOVE:
        return move(live, task, unit, error);
    case GH__ORDER__KIND_UNLOAD:
        return drive_is_free(live, task, unit, error) &&
               record_one(live, unit, BODY(UNLOAD, unload, &(Gh__Unload)GH__UNLOAD__INIT));
    default:
        return true;
    }
}
