/* The timeline's route. Spans are gathered to the pixel, so its size is the same for any run. */
#include "lib/base/bounds.h"
#include "lib/base/clock.h"
#include "orchestrator/web/exchange.h"

enum {
    USUAL_PIXELS = 1000,
    MOST_PIXELS = 4096,
    PER_CENT = 100,
    /* A request follows the run for about so long, and then shows how far it has come. */
    FOLLOW_MS = 250,
    FOLLOW_EVENTS = 500,
};

struct window {
    uint64_t from_ns, to_ns, pixel_ns;
};

/* One span, or several that together are about a pixel wide. */
struct bar {
    uint64_t from_ns, to_ns, busy_ns;
    const struct span *longest;
};

static uint64_t length_ns(const struct span *span)
{
    return span->end_ns - span->start_ns;
}

static void add_bar(json_t *bars, const struct activity *activity, const struct bar *bar)
{
    uint64_t width_ns = bar->to_ns - bar->from_ns;
    double busy = width_ns ? (double)bar->busy_ns / (double)width_ns : 1;

    json_array_append_new(bars,
                          json_pack("[IIiIIo]", (json_int_t)bar->from_ns, (json_int_t)bar->to_ns,
                                    (int)(busy * PER_CENT), (json_int_t)bar->longest->job,
                                    (json_int_t)bar->longest->event,
                                    json_text(activity_label(activity, bar->longest))));
}

static json_t *bars_json(const struct activity *activity, const struct lane *lane,
                         struct window window)
{
    json_t *bars = json_array();
    struct bar bar = {0};

    for (size_t i = lane_find(lane, window.from_ns);
         i < lane->span_count && lane->spans[i].start_ns <= window.to_ns; i++) {
        const struct span *span = &lane->spans[i];

        if (bar.longest && span->end_ns - bar.from_ns > window.pixel_ns) {
            add_bar(bars, activity, &bar);
            bar.longest = NULL;
        }
        if (!bar.longest)
            bar = (struct bar){.from_ns = span->start_ns, .longest = span};
        if (length_ns(span) > length_ns(bar.longest))
            bar.longest = span;
        bar.to_ns = span->end_ns;
        bar.busy_ns += length_ns(span);
    }
    if (bar.longest)
        add_bar(bars, activity, &bar);
    return bars;
}

/* For each pixel in which the queue changes: its longest there, and its length at the end. */
static json_t *queue_json(const struct lane *lane, struct window window)
{
    json_t *steps = json_array();

    for (size_t i = 0; i < lane->queue_count && lane->queue[i].time_ns <= window.to_ns;) {
        uint64_t from_ns = lane->queue[i].time_ns, longest = 0;
        bool before = from_ns < window.from_ns;
        uint64_t end_ns = before ? window.from_ns : from_ns + window.pixel_ns;

        for (; i < lane->queue_count && lane->queue[i].time_ns < end_ns; i++)
            longest = larger(before ? 0 : longest, lane->queue[i].length);
        json_array_append_new(steps, json_pack("[III]", (json_int_t)from_ns, (json_int_t)longest,
                                               (json_int_t)lane->queue[i - 1].length));
    }
    return steps;
}

static json_t *timeline_json(const struct activity *activity, struct window window,
                             struct moment end)
{
    static const char *const kinds[] = {
        [LANE_CPU] = "cpu", [LANE_PROCESSOR] = "processor", [LANE_CHANNEL] = "channel"};
    json_t *lanes = json_array();

    for (const struct lane *lane = activity->lanes;
         lane && lane < activity->lanes + activity->lane_count; lane++)
        json_array_append_new(
            lanes, json_pack("{so ss sI so so}", "name", json_text(lane->name), "kind",
                             kinds[lane->kind], "number", (json_int_t)lane->number, "bars",
                             bars_json(activity, lane, window), "queue", queue_json(lane, window)));
    return json_pack("{sb sI sI so}", "complete", activity->end.count >= end.count, "time_ns",
                     (json_int_t)activity->end.clock_ns, "end_ns", (json_int_t)end.clock_ns,
                     "lanes", lanes);
}

static bool follow(struct exchange *exchange, uint64_t count)
{
    struct activity *activity = &exchange->web->activity;
    uint64_t deadline_ns = wall_ns() + FOLLOW_MS * MILLISECOND_NS;

    do {
        if (!activity_follow(activity, exchange->store, FOLLOW_EVENTS, &exchange->error)) {
            activity_free(activity);
            return exchange_fail(exchange, MHD_HTTP_INTERNAL_SERVER_ERROR);
        }
    } while (activity->end.count < count && wall_ns() < deadline_ns);
    return true;
}

bool answer_timeline(struct exchange *exchange)
{
    struct web *web = exchange->web;
    struct moment end = replay_end(exchange->store);
    struct window window = {.to_ns = end.clock_ns};
    uint64_t pixels = USUAL_PIXELS;

    if (!exchange_number(exchange, "from", INT64_MAX, &window.from_ns) ||
        !exchange_number(exchange, "to", INT64_MAX, &window.to_ns) ||
        !exchange_number(exchange, "pixels", MOST_PIXELS, &pixels))
        return false;
    if (!pixels || window.to_ns < window.from_ns)
        return error_set(&exchange->error, "the window is empty");
    window.pixel_ns = (window.to_ns - window.from_ns) / pixels + 1;
    pthread_mutex_lock(&web->activity_lock);

    /* Another request, with a later view of the run, may have gone further than this one can. */
    bool ok = web->activity.end.count > end.count || follow(exchange, end.count);

    if (ok)
        exchange_send_json(exchange, timeline_json(&web->activity, window, end));
    pthread_mutex_unlock(&web->activity_lock);
    return ok;
}
