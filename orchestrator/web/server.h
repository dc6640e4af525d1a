/*
 * The page's server. It is a process beside the orchestrator, reads run.db as `replay` does, and
 * gives orders as any command does, so nothing that a browser does can hold up the run.
 */
#pragma once

#include "orchestrator/web/door.h"

struct web_plan {
    const char *folder;
    uint64_t branch; /* or STORE_CURRENT_BRANCH */
    bool live;       /* it takes orders, and passes them to the installation in the folder */
    void (*on_ready)(const struct door *door); /* optional */
};

/* Serves until SIGINT, SIGTERM or SIGHUP. It takes over the door's socket. */
bool web_serve(const struct door *door, const struct web_plan *plan, struct error *error);
