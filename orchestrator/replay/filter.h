/* The part of a run that someone wants to see. All of its conditions must hold. */
#pragma once

#include "orchestrator/replay/activity.h"

struct filter {
    const Gh__UnitConfig *unit; /* or NULL for all */
    bool one_channel, one_job;
    uint32_t channel, job;
    uint64_t from_ns, until_ns; /* both ends count */
};

bool filter_passes_event(const struct filter *filter, const Gh__Event *event);
bool filter_passes_lane(const struct filter *filter, const struct lane *lane);
/* For a span of a lane that passes. Cuts it to the filter's times. */
bool filter_cut_span(const struct filter *filter, struct span *span);
