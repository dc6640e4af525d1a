/* The options that narrow `trace` and `diff` to a part of a run. */
#pragma once

#include "orchestrator/cli/command.h"
#include "orchestrator/replay/filter.h"

/* clang-format off */
#define FILTER_OPTIONS                                                                             \
    {"unit", "UNIT", "only the events to and from this unit", 'u'},                                \
    {"channel", "N", "only those on this channel (octal)", 0},                                     \
    {"job", "JOB", "only those of this job, by its number or name", 0},                            \
    {"from", "TIME", "only from this virtual time on: 1.5s, 250ms, 0:01:30", 0},                   \
    {"until", "TIME", "only up to this virtual time", 0}
/* clang-format on */

/* The filter points into the installation. */
bool filter_from_arguments(const struct arguments *arguments, struct store *store,
                           const Gh__Installation *installation, struct filter *filter,
                           struct error *error);
