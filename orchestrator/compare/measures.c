/* Turns a recorded run into figures: counts from its transcript, and times from its replay. */
#include "orchestrator/compare/measures.h"

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/replay/activity.h"

struct window {
    struct origin origin;
    uint64_t end_ns;
};

static const enum device_kind kinds[RESOURCES] = {
    [RESOURCE_READER] = DEVICE_READER,
    [RESOURCE_STORAGE] = DEVICE_DISK,
    [RESOURCE_TAPE] = DEVICE_TAPE,
    [RESOURCE_PRINTER] = DEVICE_PRINTER,
};

/* A B1700 control raises Attention for a service request. Chippewa's devices tell only MTR. */
static bool is_interrupt(const Gh__Body *body, const Gh__UnitConfig *target)
{
    return catalogue_unit_type(target->type)->run &&
           (body->kind_case == GH__BODY__KIND_INTERRUPT ||
            body->kind_case == GH__BODY__KIND_STRETCH_INTERRUPT ||
            body->kind_case == GH__BODY__KIND_ATTENTION);
}

static bool is_monitor_request(const Gh__Body *body)
{
    return body->kind_case == GH__BODY__KIND_MONITOR_REQUEST ||
           (body->kind_case == GH__BODY__KIND_CPU_SIGNAL &&
            body->cpu_signal->kind == GH__CPU_SIGNAL__KIND__CALL);
}

static void count_event(const Gh__Installation *installation, const struct open_event *opened,
                        uint64_t figures[FIGURES])
{
    const Gh__Body *body = opened->body;
    uint32_t target = opened->event->target;

    if (target != UNIT_OUTSIDE && target <= installation->n_units)
        figures[FIGURE_INTERRUPTS] += is_interrupt(body, installation->units[target - 1]);
    figures[FIGURE_MONITOR_REQUESTS] += is_monitor_request(body);
    if (body->kind_case == GH__BODY__KIND_CARDS)
        figures[FIGURE_CARDS] += body->cards->columns.len / sizeof(struct card);
    if (body->kind_case == GH__BODY__KIND_PRINTED)
        for (const char *feed = body->printed->text; (feed = strchr(feed, '\n')); feed++)
            figures[FIGURE_LINES]++;
}

/* The counts are those that had been reached when the last job ended. */
static void count_events(struct measures *measures, struct store *store,
                         const Gh__Installation *installation, struct origin origin)
{
    struct transcript_reader reader = transcript_open(store, 0);
    struct open_event opened;
    uint64_t so_far[FIGURES] = {0};

    while (transcript_next_open(&reader, &opened)) {
        if (opened.event->time_ns < origin.time_ns)
            continue;
        count_event(installation, &opened, so_far);
        so_far[FIGURE_ELAPSED] = opened.event->time_ns - origin.time_ns;
        if (opened.body->kind_case == GH__BODY__KIND_JOB_ENDED)
            memcpy(measures->figures, so_far, sizeof so_far);
    }
    transcript_close(&reader);
}

static bool channel_has(const Gh__Installation *installation, uint32_t channel,
                        enum device_kind kind)
{
    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *unit = installation->units[i];

        if (unit->on_channel && unit->channel == channel &&
            catalogue_unit_type(unit->type)->device == kind)
            return true;
    }
    return false;
}

/* RESOURCES if it is none. A control with no drives works those of the channel below. */
static enum resource resource_of_channel(const Gh__Installation *installation, uint32_t channel)
{
    do {
        for (enum resource each = RESOURCE_READER; each < RESOURCES; each++)
            if (channel_has(installation, channel, kinds[each]))
                return each;
    } while (channel_has(installation, channel--, DEVICE_CONTROL));
    return RESOURCES;
}

static void add_lane(struct track *track, const struct lane *lane, struct window window)
{
    struct origin origin = window.origin;

    for (size_t i = lane_find(lane, origin.time_ns);
         i < lane->span_count && lane->spans[i].start_ns < window.end_ns; i++) {
        const struct span *span = &lane->spans[i];

        track->periods =
            alloc_grow(track->periods, &track->capacity, track->count + 1, sizeof *track->periods);
        track->periods[track->count++] = (struct period){
            larger(span->start_ns, origin.time_ns) - origin.time_ns,
            smaller(span->end_ns, window.end_ns) - origin.time_ns,
            span->job >= origin.job ? span->job - origin.job + 1 : 0,
        };
    }
}

static int by_start(const void *one, const void *other)
{
    const struct period *first = one, *second = other;

    if (first->start_ns != second->start_ns)
        return first->start_ns < second->start_ns ? -1 : 1;
    return (first->job > second->job) - (first->job < second->job);
}

void track_merge(struct track *track)
{
    uint64_t covered_ns = 0;
    size_t kept = 0;

    if (track->count)
        qsort(track->periods, track->count, sizeof *track->periods, by_start);
    for (size_t i = 0; i < track->count; i++) {
        struct period period = track->periods[i];

        period.start_ns = larger(period.start_ns, covered_ns);
        if (period.end_ns > period.start_ns) {
            track->periods[kept++] = period;
            covered_ns = period.end_ns;
        }
    }
    track->count = kept;
}

static uint64_t busy_ns(const struct track *track)
{
    uint64_t sum_ns = 0;

    for (size_t i = 0; i < track->count; i++)
        sum_ns += track->periods[i].end_ns - track->periods[i].start_ns;
    return sum_ns;
}

void measures_find_overlap(struct measures *measures)
{
    size_t next[RESOURCES] = {0};

    for (uint64_t now_ns = 0, change_ns = 0; now_ns != NEVER_NS; now_ns = change_ns) {
        bool is_busy[RESOURCES] = {0};
        unsigned busy = 0;

        change_ns = NEVER_NS;
        for (size_t each = 0; each < RESOURCES; each++) {
            const struct track *track = &measures->tracks[each];

            if (next[each] < track->count && track->periods[next[each]].end_ns <= now_ns)
                next[each]++;
            if (next[each] == track->count)
                continue;

            const struct period *period = &track->periods[next[each]];

            is_busy[each] = period->start_ns <= now_ns;
            busy += is_busy[each];
            change_ns = smaller(change_ns, is_busy[each] ? period->end_ns : period->start_ns);
        }
        if (busy > 1)
            measures->figures[FIGURE_OVERLAP] += change_ns - now_ns;
        if (busy > 1 && is_busy[RESOURCE_CPU])
            measures->figures[FIGURE_CPU_OVERLAP] += change_ns - now_ns;
    }
}

static void take_lane(struct measures *measures, const Gh__Installation *installation,
                      const struct lane *lane, struct window window)
{
    if (lane->kind == LANE_PROCESSOR) {
        struct track processor = {0};

        add_lane(&processor, lane, window);
        measures->figures[FIGURE_PP_BUSY] += busy_ns(&processor);
        free(processor.periods);
        return;
    }

    enum resource resource =
        lane->kind == LANE_CPU ? RESOURCE_CPU : resource_of_channel(installation, lane->number);

    if (resource == RESOURCES)
        return;
    add_lane(&measures->tracks[resource], lane, window);
    measures->figures[FIGURE_QUEUE_WAIT] +=
        lane_waited_ns(lane, window.end_ns) - lane_waited_ns(lane, window.origin.time_ns);
}

static void take_times(struct measures *measures, const struct activity *activity,
                       struct origin origin)
{
    uint64_t *figures = measures->figures;
    struct window window = {origin, origin.time_ns + figures[FIGURE_ELAPSED]};

    for (size_t i = 0; i < activity->lane_count; i++)
        take_lane(measures, activity->driver.installation, &activity->lanes[i], window);
    for (size_t each = 0; each < RESOURCES; each++)
        track_merge(&measures->tracks[each]);
    figures[FIGURE_CPU_BUSY] = busy_ns(&measures->tracks[RESOURCE_CPU]);
    for (size_t each = RESOURCE_READER; each < RESOURCES; each++) {
        figures[FIGURE_READER_BUSY + each - RESOURCE_READER] = busy_ns(&measures->tracks[each]);
        figures[FIGURE_CHANNEL_BUSY] += busy_ns(&measures->tracks[each]);
    }
    measures_find_overlap(measures);
}

bool measures_take(struct measures *measures, struct store *store, struct origin origin,
                   struct error *error)
{
    struct activity activity = {0};
    bool ok = activity_follow(&activity, store, UINT64_MAX, error);

    if (ok) {
        count_events(measures, store, activity.driver.installation, origin);
        take_times(measures, &activity, origin);
    }
    activity_free(&activity);
    return ok && store_check(store, error);
}

void measures_free(struct measures *measures)
{
    for (size_t each = 0; each < RESOURCES; each++)
        free(measures->tracks[each].periods);
    *measures = (struct measures){0};
}
