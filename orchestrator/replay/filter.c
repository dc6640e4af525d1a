/* The part of a run that someone wants to see. */
#include "orchestrator/replay/filter.h"

#include "lib/base/bounds.h"

bool filter_passes_event(const struct filter *filter, const Gh__Event *event)
{
    const Gh__UnitConfig *unit = filter->unit;

    return (!unit || event->source == unit->id || event->target == unit->id) &&
           (!filter->one_channel || (event->on_channel && event->channel == filter->channel)) &&
           (!filter->one_job || event->job == filter->job) && event->time_ns >= filter->from_ns &&
           event->time_ns <= filter->until_ns;
}

bool filter_passes_lane(const struct filter *filter, const struct lane *lane)
{
    const Gh__UnitConfig *unit = filter->unit;

    if (lane->kind != LANE_CHANNEL)
        return !filter->one_channel && (!unit || lane->number == unit->id);
    return (!filter->one_channel || lane->number == filter->channel) &&
           (!unit || (unit->on_channel && lane->number == unit->channel));
}

bool filter_cut_span(const struct filter *filter, struct span *span)
{
    span->start_ns = larger(span->start_ns, filter->from_ns);
    span->end_ns = smaller(span->end_ns, filter->until_ns);
    return span->start_ns < span->end_ns && (!filter->one_job || span->job == filter->job) &&
           (!filter->unit || span->unit == filter->unit->id);
}
