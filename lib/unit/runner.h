/* Hosts one unit and answers the switch's frames for it, the same in a daemon and inline. */
#pragma once

#include "lib/unit/turn.h"

typedef const struct unit_type *unit_type_finder(const char *name);

/* For a unit that stands alone: a turn that reads memory fails. */
extern const struct memory_source runner_no_memory;

struct runner *runner_create(unit_type_finder *find_type, struct memory_source source);
void runner_destroy(struct runner *runner);

/* Any frame gets a reply, which lasts until the next call; one that makes no sense, a Failure. */
Gh__Frame *runner_serve(struct runner *runner, const Gh__Frame *request);

/* Of the unit that it hosts, or NULL if that has none. */
struct pages *runner_pages(const struct runner *runner);

/* Whether an installation is within the limits that the runtime relies on. */
bool installation_is_sound(const Gh__Installation *installation, unit_type_finder *find_type);
