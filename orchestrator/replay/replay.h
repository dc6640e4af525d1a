/* Runs a recorded run again, inline, from its inputs, and checks each event against the transcript.
 */
#pragma once

#include "orchestrator/store/checkpoint.h"

struct replay {
    struct store *store;
    struct driver *driver;
    struct transcript_reader recorded;
    struct input input; /* the next, if it has an event */
    struct arena input_arena;
    bool differs; /* the error is a difference, and not a failure */
};

/* Where the selected branch ends. Inputs that were committed but never delivered come then. */
struct moment replay_end(struct store *store);

/* Opens the driver inline, at the last checkpoint that is not past `limit`, or if that is NULL or
 * there is none, at deadstart. */
bool replay_open(struct replay *replay, struct store *store, struct driver *driver,
                 const struct moment *limit, struct error *error);
/* A zeroed replay takes up a driver that an earlier one of the same run has left open. */
bool replay_resume(struct replay *replay, struct store *store, struct driver *driver,
                   struct error *error);
/* Leaves the driver open. */
void replay_close(struct replay *replay);

/* Goes on until one more step would pass the count or the time, neither beyond the run's end. */
bool replay_to(struct replay *replay, struct moment limit, struct error *error);
/* The same for a moment that the run is known to have passed through. */
bool replay_to_exactly(struct replay *replay, struct moment moment, struct error *error);
