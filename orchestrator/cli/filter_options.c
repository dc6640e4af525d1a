/* The options that narrow `trace` and `diff` to a part of a run. */
#include "orchestrator/cli/filter_options.h"

#include "orchestrator/installation_file.h"
#include "orchestrator/ledger.h"
#include "orchestrator/time_text.h"

static bool choose_channel(const char *text, const Gh__Installation *installation,
                           struct filter *filter, struct error *error)
{
    if (!installation_parse_octal(text, &filter->channel, error))
        return error_place(error, "--channel");
    for (size_t i = 0; i < installation->n_units; i++)
        filter->one_channel |= installation->units[i]->on_channel &&
                               installation->units[i]->channel == filter->channel;
    return filter->one_channel ||
           error_set(error, "the run has no device on channel %o", filter->channel);
}

static bool choose_job(const char *text, struct store *store, struct filter *filter,
                       struct error *error)
{
    struct ledger ledger;
    bool ok = ledger_open(&ledger, store, error);

    for (size_t i = 0; ok && i < ledger.count; i++) {
        if (!job_is_called(&ledger.jobs[i], text))
            continue;
        if (filter->one_job)
            ok = error_set(error, "jobs %u and %u are both named %s; give a number", filter->job,
                           ledger.jobs[i].entry.number, text);
        filter->one_job = true;
        filter->job = ledger.jobs[i].entry.number;
    }
    ledger_close(&ledger);
    return ok && (filter->one_job || error_set(error, "the run has no job %s", text));
}

static bool choose_time(const struct arguments *arguments, const char *option, uint64_t *time_ns,
                        struct error *error)
{
    const char *text = argument(arguments, option);

    return !text || time_parse(text, time_ns, error) || error_place(error, "--%s", option);
}

bool filter_from_arguments(const struct arguments *arguments, struct store *store,
                           const Gh__Installation *installation, struct filter *filter,
                           struct error *error)
{
    const char *unit = argument(arguments, "unit"), *channel = argument(arguments, "channel"),
               *job = argument(arguments, "job");

    *filter = (struct filter){.unit = unit ? installation_find(installation, unit) : NULL,
                              .until_ns = NEVER_NS};
    if (unit && !filter->unit)
        return installation_name_units(installation, unit, error);
    return (!channel || choose_channel(channel, installation, filter, error)) &&
           (!job || choose_job(job, store, filter, error)) &&
           choose_time(arguments, "from", &filter->from_ns, error) &&
           choose_time(arguments, "until", &filter->until_ns, error) &&
           (filter->from_ns <= filter->until_ns ||
            error_set(error, "--from is later than --until"));
}
