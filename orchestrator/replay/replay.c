/* Runs a recorded run again and checks each event against the transcript. */
#include "orchestrator/replay/replay.h"

#include "lib/base/bounds.h"
#include "orchestrator/replay/event_json.h"
#include "orchestrator/store/settings.h"

struct moment replay_end(struct store *store)
{
    struct moment end = transcript_end(store);
    struct input pending = inputs_seek(store, end.count);
    struct checkpoint last;
    struct arena arena = {0};

    if (checkpoint_find_before(store, END_OF_TIME, &last) && last.moment.clock_ns > end.clock_ns)
        end.clock_ns = last.moment.clock_ns;
    if (inputs_next(store, &pending, &arena))
        end.clock_ns = pending.event->time_ns;
    arena_free(&arena);
    return end;
}

static void next_input(struct replay *replay)
{
    arena_reset(&replay->input_arena);
    inputs_next(replay->store, &replay->input, &replay->input_arena);
}

static bool deadstart(struct replay *replay, struct error *error)
{
    const Gh__Installation *installation =
        settings_installation(replay->store, &replay->input_arena, error);

    return installation && driver_deadstart(replay->driver, installation, error);
}

bool replay_open(struct replay *replay, struct store *store, struct driver *driver,
                 const struct moment *limit, struct error *error)
{
    struct checkpoint checkpoint;

    *replay = (struct replay){.store = store, .driver = driver};
    driver_open_inline(driver);
    if (!(limit && checkpoint_find_before(store, *limit, &checkpoint)
              ? checkpoint_load(store, &checkpoint, driver, error)
              : deadstart(replay, error)))
        return false;
    return replay_resume(replay, store, driver, error);
}

bool replay_resume(struct replay *replay, struct store *store, struct driver *driver,
                   struct error *error)
{
    replay->store = store;
    replay->driver = driver;
    replay->recorded = transcript_open(store, driver->count);
    replay->input = inputs_seek(store, driver->count);
    next_input(replay);
    return store_check(store, error);
}

void replay_close(struct replay *replay)
{
    transcript_close(&replay->recorded);
    arena_free(&replay->input_arena);
}

/* `replayed` is empty if the machine had nothing to deliver. */
static bool check_event(struct replay *replay, struct bytes replayed, struct error *error)
{
    uint64_t number = replay->recorded.number + 1;
    struct bytes recorded;
    struct decoder decoder;

    if (!transcript_next(&replay->recorded, &recorded))
        recorded = bytes_of_text("");
    if (replayed.size && recorded.size == replayed.size &&
        memcmp(recorded.data, replayed.data, replayed.size) == 0)
        return true;
    replay->differs = decoder_open(&decoder, replay->store, error);
    if (replay->differs)
        event_explain_difference(&decoder, number, recorded, replayed, error);
    decoder_close(&decoder);
    return false;
}

static bool advance(struct replay *replay, Gh__Advance request, struct error *error)
{
    struct bytes events, event;

    if (!driver_advance(replay->driver, &request, &events, error))
        return false;
    while (events_next(&events, &event))
        if (!check_event(replay, event, error))
            return false;
    return true;
}

static struct moment present(const struct replay *replay)
{
    return (struct moment){replay->driver->count, replay->driver->clock_ns};
}

static bool same(struct moment one, struct moment other)
{
    return one.count == other.count && one.clock_ns == other.clock_ns;
}

/* With no input on the way. */
static bool run_freely(struct replay *replay, struct moment limit, struct error *error)
{
    for (struct moment before = END_OF_TIME;
         !same(present(replay), before) && !same(present(replay), limit);) {
        Gh__Advance stride = driver_stride(limit.clock_ns);

        before = present(replay);
        stride.max_events =
            smaller(stride.max_events, limit.count - smaller(before.count, limit.count));
        if (!advance(replay, stride, error))
            return false;
    }
    return true;
}

/* The machine has not come to a moment that the recording passed through: its next event shows why.
 */
static bool explain_miss(struct replay *replay, struct error *error)
{
    Gh__Advance one = driver_stride(NEVER_NS);
    uint64_t count = replay->driver->count;

    one.max_events = 1;
    if (!advance(replay, one, error))
        return false;
    if (replay->driver->count == count)
        return check_event(replay, bytes_of_text(""), error);
    replay->differs = true;
    return error_set(error, "the recorded inputs do not fit the transcript's times");
}

bool replay_to(struct replay *replay, struct moment limit, struct error *error)
{
    for (; replay->input.event; next_input(replay)) {
        struct moment due = {replay->input.number - 1, replay->input.event->time_ns};

        if (due.count >= limit.count || due.clock_ns > limit.clock_ns) {
            limit = (struct moment){smaller(due.count, limit.count),
                                    smaller(due.clock_ns, limit.clock_ns)};
            break;
        }
        if (!run_freely(replay, due, error))
            return false;
        if (!same(present(replay), due))
            return explain_miss(replay, error);
        if (!advance(replay, driver_inputs_only(&replay->input.event, 1), error))
            return false;
    }
    return store_check(replay->store, error) && run_freely(replay, limit, error);
}

bool replay_to_exactly(struct replay *replay, struct moment moment, struct error *error)
{
    return replay_to(replay, moment, error) &&
           (same(present(replay), moment) || explain_miss(replay, error));
}
