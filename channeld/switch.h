/*
 * The switch: it owns virtual time, gives the units their turns in the one order of events, routes
 * channel conversations, and writes down all that it delivers. It has no I/O of its own; a host
 * carries its calls to the units.
 */
#pragma once

#include "lib/unit/runner.h"

struct unit_host {
    /* The reply lasts until the next call. A unit that cannot be reached gives a Failure. */
    const Gh__Frame *(*call)(void *context, const Gh__UnitConfig *unit, Gh__Frame *request);
    void *context;
};

struct channel_switch *switch_create(unit_type_finder *find_type, struct unit_host host);
void switch_destroy(struct channel_switch *hub);

/*
 * Answers the orchestrator. The reply lasts until the next call. After a Failure in the middle of
 * an Advance only a Start is accepted.
 */
Gh__Frame *switch_serve(struct channel_switch *hub, const Gh__Frame *request);

/* Answers the memory port of the unit whose turn it is. NULL if that cannot be done. */
Gh__Block *switch_fetch(struct channel_switch *hub, const Gh__Fetch *fetch);

/* When the CPU's next instruction starts, or its last one ended. */
uint64_t switch_cpu_time(const struct channel_switch *hub);
/* Hands the CPU the writes posted to it, and returns its id. 0 if that fails. */
uint32_t switch_post_writes(struct channel_switch *hub);

/* Takes the first event off Progress.events. False at the end, or if the size is wrong. */
bool events_next(struct bytes *events, struct bytes *event);
