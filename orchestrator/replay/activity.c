/* Watches a replay, and writes down what each processor and channel does. */
#include "orchestrator/replay/activity.h"

#include "channeld/inline_host.h"
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "orchestrator/catalogue.h"

#include <jansson.h>
#include <stdio.h>

/* A supervisor inside the CPU changes jobs with no event, so the tables are read this often. */
#define LOOK_EVERY_NS MILLISECOND_NS

static uint32_t label_of(struct activity *activity, const char *text)
{
    const json_t *known = json_object_get(activity->label_numbers, text);

    if (known)
        return (uint32_t)json_integer_value(known);
    json_object_set_new_nocheck(activity->label_numbers, text,
                                json_integer((json_int_t)activity->label_count));
    activity->labels = alloc_grow(activity->labels, &activity->label_capacity,
                                  activity->label_count + 1, sizeof *activity->labels);
    activity->labels[activity->label_count] = alloc_string(text);
    return (uint32_t)activity->label_count++;
}

static struct lane *find_lane(const struct activity *activity, bool channel, uint32_t number)
{
    for (size_t i = 0; i < activity->lane_count; i++)
        if ((activity->lanes[i].kind == LANE_CHANNEL) == channel &&
            activity->lanes[i].number == number)
            return &activity->lanes[i];
    return NULL;
}

static void add_lane(struct activity *activity, enum lane_kind kind, const Gh__UnitConfig *unit)
{
    struct lane lane = {.kind = kind, .number = kind == LANE_CHANNEL ? unit->channel : unit->id};

    if (find_lane(activity, kind == LANE_CHANNEL, lane.number))
        return;
    if (kind == LANE_CHANNEL)
        snprintf(lane.name, sizeof lane.name, "channel %o", unit->channel);
    else
        snprintf(lane.name, sizeof lane.name, "%s", unit->name);
    activity->lanes = alloc_grow(activity->lanes, &activity->lane_capacity,
                                 activity->lane_count + 1, sizeof lane);
    activity->lanes[activity->lane_count++] = lane;
}

static void add_lanes(struct activity *activity)
{
    const Gh__Installation *installation = activity->driver.installation;

    activity->decoder.installation = (Gh__Installation *)installation;
    activity->decoder.machine = activity->driver.machine;
    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *unit = installation->units[i];
        const struct unit_type *type = catalogue_unit_type(unit->type);

        if (unit->on_channel)
            add_lane(activity, LANE_CHANNEL, unit);
        else if (type->run)
            add_lane(activity, LANE_CPU, unit);
        else if (activity->driver.machine->mark_work && unit->id != installation->supervisor)
            add_lane(activity, LANE_PROCESSOR, unit);
    }
}

static struct span *last_span(const struct lane *lane)
{
    return lane->span_count ? &lane->spans[lane->span_count - 1] : NULL;
}

static void extend_span(struct lane *lane, uint64_t time_ns)
{
    if (lane->open)
        last_span(lane)->end_ns = time_ns;
}

static void close_span(struct lane *lane, uint64_t time_ns)
{
    extend_span(lane, time_ns);
    lane->open = false;
}

static void add_span(struct lane *lane, struct span span)
{
    lane->spans = alloc_grow(lane->spans, &lane->span_capacity, lane->span_count + 1, sizeof span);
    lane->spans[lane->span_count++] = span;
}

static void open_span(struct activity *activity, struct lane *lane, const Gh__Event *event,
                      const char *label)
{
    close_span(lane, event->time_ns);
    add_span(lane, (struct span){event->time_ns, event->time_ns, activity->end.count, event->job,
                                 event->target, label_of(activity, label)});
    lane->open = true;
}

static void note_conversation(struct activity *activity, const struct open_event *opened)
{
    const Gh__Event *event = opened->event;
    struct lane *lane = find_lane(activity, true, event->channel);
    struct decoder *decoder = &activity->decoder;

    if (!lane)
        return;
    decoder_explain(decoder, opened);
    buffer_truncate(&decoder->detail, 0);
    buffer_printf(&decoder->detail, "%s: %s", decoder_unit_name(decoder, event->target),
                  buffer_text(&decoder->name));
    open_span(activity, lane, event, buffer_text(&decoder->detail));
    lane->conversations++;
}

/* A B1700 drive is spoken to on its channel, but answers its control directly. */
static void note_answer(struct activity *activity, const Gh__Event *event)
{
    const Gh__Installation *installation = activity->driver.installation;
    uint32_t channel = event->channel;

    if (!event->on_channel && event->source - 1 < installation->n_units)
        channel = installation->units[event->source - 1]->channel;

    struct lane *lane = find_lane(activity, true, channel);

    if (!lane || !lane->conversations)
        return;
    lane->conversations--;
    /* Whose cards they are may not be known until they have been read. */
    if (!last_span(lane)->job)
        last_span(lane)->job = event->job;
}

static void note_work(struct activity *activity, const struct open_event *opened)
{
    const Gh__Event *event = opened->event;
    struct buffer *name = &activity->decoder.name;

    buffer_truncate(name, 0);

    enum work_mark mark = activity->driver.machine->mark_work(opened->body, name);
    struct lane *lane =
        find_lane(activity, false, mark == WORK_BEGINS ? event->target : event->source);

    if (lane && mark == WORK_BEGINS)
        open_span(activity, lane, event, buffer_text(name));
    else if (lane && mark == WORK_ENDS)
        close_span(lane, event->time_ns);
}

static void note_event(struct activity *activity, const struct open_event *opened)
{
    if (opened->body->kind_case == GH__BODY__KIND_ANSWER)
        note_answer(activity, opened->event);
    else if (opened->body->kind_case == GH__BODY__KIND_CONVERSATION && opened->event->on_channel)
        note_conversation(activity, opened);
    else if (activity->driver.machine->mark_work)
        note_work(activity, opened);
}

/* `ran` tells a slice, which belongs to the job that had the CPU, from the answer to an event. */
static void note_cpu(struct activity *activity, uint64_t began_ns, bool ran)
{
    const struct machine_gauges *gauges = &activity->gauges;
    struct lane *lane = &activity->lanes[0];
    struct span *last = last_span(lane);
    struct span span = {.start_ns = larger(activity->cpu_ns, began_ns),
                        .end_ns = switch_cpu_time(activity->driver.inline_host->hub),
                        .event = activity->end.count,
                        .unit = lane->number};

    if (span.end_ns <= span.start_ns)
        return;
    ran = ran && gauges->cpu_job_name[0];
    span.job = ran ? gauges->cpu_job : 0;
    span.label = label_of(activity, ran ? gauges->cpu_job_name : "supervisor");
    activity->cpu_ns = span.end_ns;
    if (last && last->end_ns == span.start_ns && last->label == span.label && last->job == span.job)
        last->end_ns = span.end_ns;
    else
        add_span(lane, span);
}

static void note_queue(struct lane *lane, struct queue_length now)
{
    if (lane->queue_count && lane->queue[lane->queue_count - 1].time_ns == now.time_ns)
        lane->queue_count--;
    if (now.length == (lane->queue_count ? lane->queue[lane->queue_count - 1].length : 0))
        return;
    lane->queue = alloc_grow(lane->queue, &lane->queue_capacity, lane->queue_count + 1, sizeof now);
    lane->queue[lane->queue_count++] = now;
}

static void read_gauges(struct activity *activity, uint64_t now_ns)
{
    struct machine_gauges *gauges = &activity->gauges;
    const struct pages *memory = inline_host_memory(activity->driver.inline_host);

    *gauges = (struct machine_gauges){0};
    if (memory && activity->driver.machine->read_gauges)
        activity->driver.machine->read_gauges(
            (struct memory_view){(const uint64_t *)(const void *)memory->bytes,
                                 activity->driver.installation->memory_words},
            gauges);
    for (size_t i = 0; i < activity->lane_count; i++) {
        struct lane *lane = &activity->lanes[i];

        if (lane->kind != LANE_CHANNEL || lane->number >= GAUGED_CHANNELS)
            continue;
        note_queue(lane, (struct queue_length){now_ns, gauges->waiting[lane->number]});
        if (!lane->conversations && !gauges->working[lane->number])
            close_span(lane, now_ns);
    }
}

static void note_progress(struct activity *activity, const Gh__Progress *progress)
{
    struct bytes events = bytes_of_field(progress->events), packed;
    struct open_event opened;
    uint64_t began_ns = activity->end.clock_ns, now_ns = progress->clock_ns;

    if (activity->decoder.installation != activity->driver.installation)
        add_lanes(activity);
    for (; events_next(&events, &packed); arena_reset(&activity->scratch)) {
        activity->end.count++;
        if (event_open(packed, &activity->scratch, &opened)) {
            now_ns = began_ns = opened.event->time_ns;
            note_event(activity, &opened);
        }
    }
    note_cpu(activity, began_ns, !progress->events.len);
    read_gauges(activity, now_ns);
    activity->end.clock_ns = progress->clock_ns;
}

/* Stands between the driver and the switch, and cuts each Advance down to one event or slice. */
static const Gh__Frame *call_watched(void *context, Gh__Frame *request)
{
    struct activity *activity = context;
    const struct switch_line *inner = &activity->inner;

    if (request->kind_case != GH__FRAME__KIND_ADVANCE)
        return inner->call(inner->context, request);

    Gh__Advance step = *request->advance;

    step.max_events = smaller(step.max_events, 1);
    step.max_cpu_ns = 0;

    const Gh__Frame *reply = inner->call(inner->context, FRAME(ADVANCE, advance, &step));

    if (reply->kind_case == GH__FRAME__KIND_PROGRESS && !reply->progress->events.len) {
        step.max_events = 0;
        step.max_cpu_ns = smaller(request->advance->max_cpu_ns, LOOK_EVERY_NS);
        reply = inner->call(inner->context, FRAME(ADVANCE, advance, &step));
    }
    if (reply->kind_case == GH__FRAME__KIND_PROGRESS)
        note_progress(activity, reply->progress);
    return reply;
}

static bool begin(struct activity *activity, struct replay *replay, struct store *store,
                  struct error *error)
{
    activity->label_numbers = json_object();
    if (!replay_open(replay, store, &activity->driver, NULL, error))
        return false;
    activity->inner = activity->driver.line;
    activity->driver.line = (struct switch_line){call_watched, activity};
    add_lanes(activity);
    return true;
}

bool activity_follow(struct activity *activity, struct store *store, uint64_t most_events,
                     struct error *error)
{
    struct replay replay = {0};
    struct moment limit = replay_end(store);
    bool ok = activity->label_numbers ? replay_resume(&replay, store, &activity->driver, error)
                                      : begin(activity, &replay, store, error);

    if (limit.count > activity->end.count && limit.count - activity->end.count > most_events)
        limit.count = activity->end.count + most_events;
    ok = ok && replay_to(&replay, limit, error);
    replay_close(&replay);
    for (size_t i = 0; i < activity->lane_count; i++)
        extend_span(&activity->lanes[i], activity->end.clock_ns);
    return ok;
}

void activity_free(struct activity *activity)
{
    for (size_t i = 0; i < activity->lane_count; i++) {
        free(activity->lanes[i].spans);
        free(activity->lanes[i].queue);
    }
    for (size_t i = 0; i < activity->label_count; i++)
        free(activity->labels[i]);
    free(activity->lanes);
    free(activity->labels);
    json_decref(activity->label_numbers);
    decoder_close(&activity->decoder);
    arena_free(&activity->scratch);
    driver_close(&activity->driver);
    *activity = (struct activity){0};
}

const char *activity_label(const struct activity *activity, const struct span *span)
{
    return activity->labels[span->label];
}

size_t lane_find(const struct lane *lane, uint64_t time_ns)
{
    size_t low = 0, high = lane->span_count;

    while (low < high) {
        size_t middle = low + (high - low) / 2;

        if (lane->spans[middle].end_ns > time_ns)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

uint64_t lane_busy_ns(const struct lane *lane)
{
    uint64_t busy_ns = 0;

    for (size_t i = 0; i < lane->span_count; i++)
        busy_ns += lane->spans[i].end_ns - lane->spans[i].start_ns;
    return busy_ns;
}

uint64_t lane_waited_ns(const struct lane *lane, uint64_t end_ns)
{
    uint64_t waited_ns = 0;

    for (size_t i = 0; i < lane->queue_count && lane->queue[i].time_ns < end_ns; i++) {
        uint64_t until_ns = i + 1 < lane->queue_count ? lane->queue[i + 1].time_ns : end_ns;

        waited_ns += lane->queue[i].length * (smaller(until_ns, end_ns) - lane->queue[i].time_ns);
    }
    return waited_ns;
}
