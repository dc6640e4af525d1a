/* Running an installation: what `run`, `up` and `restore` have in common. */
#pragma once

#include "lib/unit/link.h"
#include "orchestrator/exit_status.h"
#include "orchestrator/web/door.h"
#include "proto/control.pb-c.h"

#define PACE_MAX 0.0

struct live_plan {
    const char *folder;

    /* For a new run. Without an installation, the run in the folder goes on. */
    const Gh__Installation *installation;
    const char *installation_text;
    Gh__Order **script;
    size_t script_length;
    bool batch; /* `run`: print listings, and stop when nothing is left to do */

    const char *checkpoint; /* go on from here, and not from the end */

    /* A run that goes on keeps its own if these are NULL. */
    const char *pace; /* as live_parse_pace takes it */
    const char *host; /* "inline" or "processes" */

    /* With an endpoint, others start the daemons, and the switch is there. */
    struct link_address network;

    const char *lines_host;  /* where units with lines listen unless they say; NULL is loopback */
    const struct door *door; /* where to serve the page, or NULL */

    bool quiet;   /* a batch keeps its listings to itself, and does not say where it is recorded */
    bool verbose; /* copy the console to standard error */
    /* Called once, when the installation takes orders. */
    void (*on_ready)(void *context, const char *folder);
    void *context;
};

/* Returns when the installation has stopped and all its processes are gone. */
enum exit_status live_run(const struct live_plan *plan, struct error *error);

/* "real", "max", or how many times faster than the real machine. */
bool live_parse_pace(const char *text, double *pace, struct error *error);
