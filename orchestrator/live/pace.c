/* The orders that govern the clock: pause, step, resume and pace. None of them is recorded. */
#include "lib/base/bounds.h"
#include "lib/base/clock.h"
#include "orchestrator/live/state.h"
#include "orchestrator/replay/message_json.h"

void pace_from_now(struct live *live)
{
    live->paced_from_ns = live->driver.clock_ns;
    live->paced_from_wall_ns = wall_ns();
}

void pace_obey(struct live *live, const Gh__Order *order)
{
    switch (order->kind_case) {
    case GH__ORDER__KIND_STEP:
        live->paused = true;
        live->step_to = live->driver.count + smaller(order->step, UINT32_MAX);
        break;
    case GH__ORDER__KIND_PAUSE:
        live->paused = order->pause;
        live->step_to = 0;
        pace_from_now(live);
        if (live->paused && live->batch)
            fputs("glasshouse: the run is paused; 'glasshouse resume' goes on\n", stderr);
        break;
    case GH__ORDER__KIND_PACE:
        live_parse_pace(order->pace, &live->pace, &(struct error){""}); /* it has been checked */
        pace_from_now(live);
        break;
    default:
        break;
    }
}

uint64_t pace_steps_left(const struct live *live)
{
    return live->step_to - smaller(live->step_to, live->driver.count);
}

bool pace_holds(const struct live *live)
{
    return live->paused && !pace_steps_left(live);
}

void pace_write_clock(const struct live *live, struct buffer *text)
{
    json_t *clock = json_pack("{sI sI sb sb so}", "time_ns", (json_int_t)live->driver.clock_ns,
                              "events", (json_int_t)live->driver.count, "idle",
                              live->driver.next_ns == NEVER_NS, "paused", live->paused, "pace",
                              live->pace == PACE_MAX ? json_null() : json_real(live->pace));

    json_append(clock, JSON_COMPACT, text);
    json_decref(clock);
}
