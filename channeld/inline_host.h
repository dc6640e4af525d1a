/* The switch and all its units in this process. */
#pragma once

#include "channeld/switch.h"

struct inline_host {
    unit_type_finder *find_type;
    struct channel_switch *hub;
    struct runner *runners[MAX_UNITS + 1];
};

struct inline_host *inline_host_create(unit_type_finder *find_type);
void inline_host_destroy(struct inline_host *host);
/* The machine's memory, up to date and not copied. NULL if the machine has failed. */
const struct pages *inline_host_memory(struct inline_host *host);
