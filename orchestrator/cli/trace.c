/* `glasshouse trace`: a run's transcript, decoded, or its activity for a viewer. */
#include "lib/base/alloc.h"
#include "orchestrator/cli/commands.h"
#include "orchestrator/cli/filter_options.h"
#include "orchestrator/cli/recorded.h"
#include "orchestrator/replay/event_json.h"
#include "orchestrator/replay/exports.h"
#include "orchestrator/store/settings.h"

static const struct format {
    const char *name;
    bool as_json;
    void (*export)(struct activity *activity, struct store *store, const struct filter *filter,
                   FILE *out);
} formats[] = {
    {"text", false, NULL},
    {"jsonl", true, NULL},
    {"perfetto", false, export_perfetto},
    {"vcd", false, export_vcd},
};

static void print_events(struct store *store, struct decoder *decoder, const struct filter *filter,
                         bool as_json, bool all_words)
{
    struct transcript_reader reader = transcript_open(store, 0);
    struct buffer text = {0};

    fputs(as_json ? "" : event_text_heading, stdout);
    for (struct open_event opened; !ferror(stdout) && transcript_next_open(&reader, &opened) &&
                                   opened.event->time_ns <= filter->until_ns;) {
        if (!filter_passes_event(filter, opened.event))
            continue;
        if (as_json)
            event_write_json(decoder, reader.number, &opened, &text);
        else
            event_write_text(decoder, reader.number, &opened, all_words, &text);
        print_and_clear(&text);
    }
    buffer_free(&text);
    transcript_close(&reader);
}

static bool print_activity(struct store *store, const struct filter *filter,
                           const struct format *format, struct error *error)
{
    struct activity activity = {0};
    bool ok =
        settings_check_model(store, error) && activity_follow(&activity, store, UINT64_MAX, error);

    if (ok)
        format->export(&activity, store, filter, stdout);
    activity_free(&activity);
    return ok;
}

static const struct format *find_format(const char *name, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (!name || strcmp(name, formats[i].name) == 0)
            return &formats[i];
    error_write(error, "--format takes text, jsonl, perfetto or vcd, not '%s'", name);
    return NULL;
}

static enum exit_status print_trace(const struct arguments *arguments, struct store *store,
                                    struct error *error)
{
    const struct format *format = find_format(argument(arguments, "format"), error);
    struct decoder decoder = {0};
    struct filter filter;
    bool ok = format && decoder_open(&decoder, store, error) &&
              filter_from_arguments(arguments, store, decoder.installation, &filter, error);

    if (ok && format->export)
        ok = print_activity(store, &filter, format, error);
    else if (ok)
        print_events(store, &decoder, &filter, format->as_json, argument(arguments, "words"));
    decoder_close(&decoder);
    return ok ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

static enum exit_status trace(const struct arguments *arguments, struct error *error)
{
    return recorded_use(arguments, print_trace, error);
}

const struct command trace_command = {
    .name = "trace",
    .summary = "print a run's transcript, decoded",
    .details = "Each event has its number, virtual time, units, channel and job, and the\n"
               "manual's name for its function. Channels, codes and words are octal. The\n"
               "formats perfetto and vcd give when each processor and channel was busy.\n"
               "\n"
               "  glasshouse trace --dir lab --unit disk0 --from 1s --until 2s\n"
               "  glasshouse trace --dir lab --format jsonl | jq .function\n"
               "  glasshouse trace --dir lab --format vcd >lab.vcd && gtkwave lab.vcd\n",
    .options = {RECORDED_OPTIONS,
                FILTER_OPTIONS,
                {"format", "FORMAT", "text (the default), jsonl, perfetto or vcd", 0},
                {"words", NULL, "in text, show all words of long transfers", 0}},
    .run = trace,
};
