/* The switch and all its units in this process. */
#include "channeld/inline_host.h"

#include "lib/base/alloc.h"

static const Gh__Block *fetch(void *context, Gh__Fetch *request, struct arena *arena)
{
    const struct inline_host *host = context;

    (void)arena;
    return switch_fetch(host->hub, request);
}

static const Gh__Frame *call(void *context, const Gh__UnitConfig *unit, Gh__Frame *request)
{
    struct inline_host *host = context;
    struct runner **runner = &host->runners[unit->id];

    if (!*runner)
        *runner = runner_create(host->find_type, (struct memory_source){fetch, host});
    return runner_serve(*runner, request);
}

struct inline_host *inline_host_create(unit_type_finder *find_type)
{
    struct inline_host *host = alloc_zeroed(1, sizeof *host);

    host->find_type = find_type;
    host->hub = switch_create(find_type, (struct unit_host){call, host});
    return host;
}

void inline_host_destroy(struct inline_host *host)
{
    if (!host)
        return;
    for (size_t i = 0; i < COUNT_OF(host->runners); i++)
        runner_destroy(host->runners[i]);
    switch_destroy(host->hub);
    free(host);
}

const struct pages *inline_host_memory(struct inline_host *host)
{
    uint32_t cpu = switch_post_writes(host->hub);

    return cpu ? runner_pages(host->runners[cpu]) : NULL;
}
