/*
 * What each processor and channel was doing, and when. The transcript does not say when a CPU ran
 * or how long a queue was, so the run is replayed an event at a time, and watched.
 */
#pragma once

#include "orchestrator/replay/event_text.h"
#include "orchestrator/replay/replay.h"

struct span {
    uint64_t start_ns, end_ns;
    uint64_t event; /* the number of the event that began it, or of the last before it */
    uint32_t job;   /* or 0 */
    uint32_t unit;  /* the processor, or the device spoken to */
    uint32_t label; /* for activity_label: the job on a CPU, a package, or a device and function */
};

/* From this time on, so many requests wait for the channel. */
struct queue_length {
    uint64_t time_ns;
    uint32_t length;
};

struct lane {
    enum lane_kind {
        LANE_CPU,
        LANE_PROCESSOR,
        LANE_CHANNEL,
    } kind;
    uint32_t number; /* the unit's id, or the channel */
    char name[24];   /* "cpu", "pp3", "channel 12" */

    struct span *spans; /* in order of time; none overlap */
    size_t span_count, span_capacity;
    bool open; /* the last span goes on */
    unsigned conversations;

    struct queue_length *queue;
    size_t queue_count, queue_capacity;
};

struct activity {
    struct lane *lanes; /* the CPU first; a channel that is plugged in later comes last */
    size_t lane_count, lane_capacity;
    struct moment end; /* how far the run has been followed */

    char **labels;
    size_t label_count, label_capacity;
    struct json_t *label_numbers;

    struct driver driver; /* stands at `end`, and may be asked for descriptions and memory */
    struct switch_line inner;
    struct decoder decoder;
    struct arena scratch;
    struct machine_gauges gauges;
    uint64_t cpu_ns;
};

/*
 * Follows the run from where it was left, or from deadstart if the activity is zeroed, to its end
 * or through `most_events` more. The store may be opened anew between calls as the run grows; the
 * activity must stay where it is. After a failure it can only be freed.
 */
bool activity_follow(struct activity *activity, struct store *store, uint64_t most_events,
                     struct error *error);
void activity_free(struct activity *activity);

const char *activity_label(const struct activity *activity, const struct span *span);
/* The index of the first span that ends after the time, or span_count. */
size_t lane_find(const struct lane *lane, uint64_t time_ns);
/* In all: how long it was busy, and how long requests waited for it up to `end_ns`. */
uint64_t lane_busy_ns(const struct lane *lane);
uint64_t lane_waited_ns(const struct lane *lane, uint64_t end_ns);
