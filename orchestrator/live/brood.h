/*
 * Starting many daemons for the price of one. Most of a daemon's start is the loading of its shared
 * libraries, so one process loads them, forks a child for each unit before it has any thread or
 * ZeroMQ context, and leaves. The orchestrator inherits the children and then lets them begin.
 */
#pragma once

#include "lib/base/error.h"

#include <stddef.h>
#include <sys/types.h>

/* Starts this program again, once, with that standard input. Returns 0 or the cause of failure. */
int brood_spawn(char *const *words, char *const *environment, int input, pid_t *pid);

/* In the orchestrator: fills `pids`, or starts none. */
bool brood_start(const char *endpoint, const char *const *names, size_t count, pid_t *pids,
                 struct error *error);

/*
 * In the process that brood_start runs. It returns only in the children, each with the index of
 * its own name, once the orchestrator is their parent.
 */
size_t brood_hatch(size_t count);
/* Makes `ps` show a child as if it had been started alone. No argument may be used afterwards. */
void brood_retitle(char *last_argument, const char *name, const char *endpoint, pid_t parent);
