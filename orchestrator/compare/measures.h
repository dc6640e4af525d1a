/* What is measured of a recorded run, alike on every machine. docs/compare.md defines each figure.
 */
#pragma once

#include "orchestrator/store/store.h"

/* The console is none of these. */
enum resource {
    RESOURCE_CPU,
    RESOURCE_READER,
    RESOURCE_STORAGE,
    RESOURCE_TAPE,
    RESOURCE_PRINTER,
    RESOURCES,
};

enum figure {
    FIGURE_ELAPSED,
    FIGURE_CPU_BUSY,
    FIGURE_PP_BUSY,
    FIGURE_CHANNEL_BUSY,
    FIGURE_READER_BUSY, /* these four are in the order of the resources */
    FIGURE_STORAGE_BUSY,
    FIGURE_TAPE_BUSY,
    FIGURE_PRINTER_BUSY,
    FIGURE_OVERLAP,
    FIGURE_CPU_OVERLAP,
    FIGURE_QUEUE_WAIT,
    FIGURE_INTERRUPTS, /* counts from here on; the others are nanoseconds */
    FIGURE_MONITOR_REQUESTS,
    FIGURE_CARDS,
    FIGURE_LINES,
    FIGURES,
};

/* When a resource was busy. The periods are in order, and none overlap. */
struct track {
    struct period {
        uint64_t start_ns, end_ns;
        uint32_t job; /* from 1; 0 for work that belongs to none */
    } * periods;
    size_t count, capacity;
};

/* Where measuring begins: the time, which counts as 0, and the first job, which counts as 1. */
struct origin {
    uint64_t time_ns;
    uint32_t job;
};

struct measures {
    uint64_t figures[FIGURES];
    struct track tracks[RESOURCES];
};

/* Replays the run and fills zeroed measures, up to the end of its last job. */
bool measures_take(struct measures *measures, struct store *store, struct origin origin,
                   struct error *error);
void measures_free(struct measures *measures);

/* Puts periods in order, and gives time that two of them share to the one that began first. */
void track_merge(struct track *track);
/* The time during which at least two tracks are busy, and during which the CPU's is one of them. */
void measures_find_overlap(struct measures *measures);
