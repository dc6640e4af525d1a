/* `glasshouse diff`: where two runs part, and what came of it. */
#include "lib/base/alloc.h"
#include "orchestrator/cli/commands.h"
#include "orchestrator/cli/filter_options.h"
#include "orchestrator/cli/recorded.h"
#include "orchestrator/ledger.h"
#include "orchestrator/replay/event_json.h"
#include "orchestrator/time_text.h"

#include <inttypes.h>

enum {
    USUAL_CONTEXT = 3,
    MOST_CONTEXT = 1000,
    LINES_OF_AN_EVENT = 4,
};

struct side {
    char *name;
    char mark;
    struct store *store;
    struct decoder decoder;
    struct filter filter;
    struct ledger ledger;
    struct transcript_reader reader;
    struct open_event event; /* in hand; it has none at the end */
};

static bool open_side(const struct arguments *arguments, size_t index, struct side *side,
                      struct error *error)
{
    const char *folder = arguments->operands[index < arguments->count ? index : 0];
    const char *option = index ? "other-branch" : "branch";

    side->mark = index ? '>' : '<';
    side->store = recorded_open(folder, arguments, option, error);
    if (!side->store)
        return false;
    side->name = argument(arguments, option) || arguments->count == 1
                     ? alloc_printf("%s, branch %" PRIu64, folder, store_branch(side->store))
                     : alloc_string(folder);
    side->reader = transcript_open(side->store, 0);
    return (decoder_open(&side->decoder, side->store, error) &&
            ledger_open(&side->ledger, side->store, error) &&
            filter_from_arguments(arguments, side->store, side->decoder.installation, &side->filter,
                                  error)) ||
           error_place(error, "%s", folder);
}

static void close_side(struct side *side)
{
    transcript_close(&side->reader);
    ledger_close(&side->ledger);
    decoder_close(&side->decoder);
    store_close(side->store);
    free(side->name);
}

static bool next_event(struct side *side)
{
    while (transcript_next_open(&side->reader, &side->event))
        if (filter_passes_event(&side->filter, side->event.event))
            return true;
    side->event = (struct open_event){0};
    return false;
}

/* Units are compared by name, since two installations may number them differently. */
static bool same_unit(const struct side sides[2], uint32_t one, uint32_t other)
{
    return strcmp(decoder_unit_name(&sides[0].decoder, one),
                  decoder_unit_name(&sides[1].decoder, other)) == 0;
}

static bool same_event(const struct side sides[2])
{
    const Gh__Event *one = sides[0].event.event, *other = sides[1].event.event;

    return one && other && one->time_ns == other->time_ns && one->job == other->job &&
           one->on_channel == other->on_channel && one->channel == other->channel &&
           one->address == other->address && one->by_switch == other->by_switch &&
           one->body.len == other->body.len &&
           memcmp(one->body.data, other->body.data, one->body.len) == 0 &&
           same_unit(sides, one->source, other->source) &&
           same_unit(sides, one->target, other->target);
}

static void print_event(struct side *side, char mark)
{
    struct buffer text = {0};
    size_t lines = 0;

    event_write_text(&side->decoder, side->reader.number, &side->event, false, &text);
    for (const char *line = buffer_text(&text), *end; (end = strchr(line, '\n')); line = end + 1)
        if (++lines <= LINES_OF_AN_EVENT)
            printf("%c %.*s\n", mark, (int)(end - line), line);
    if (lines > LINES_OF_AN_EVENT)
        printf("%c %*s(%zu more transfers)\n", mark, EVENT_TRANSFER_INDENT, "",
               lines - LINES_OF_AN_EVENT);
    buffer_free(&text);
}

/* The event in hand and those after it, `count` in all. */
static void print_events(struct side *side, char mark, uint64_t count)
{
    for (; count && side->event.event; count--) {
        print_event(side, mark);
        next_event(side);
    }
}

static void print_parting(struct side sides[2], uint64_t agreed, uint64_t context)
{
    const char *const labels[] = {"<", ">"};
    json_t *events[2];
    struct buffer text = {0};
    uint64_t before = agreed < context ? agreed : context;

    for (size_t i = 0; i < 2; i++) {
        printf("%c %s\n", sides[i].mark, sides[i].name);
        events[i] =
            sides[i].event.event ? event_plain_json(&sides[i].decoder, &sides[i].event) : NULL;
    }
    if (events[0] && events[1])
        json_explain_difference(events[0], events[1], labels, &text);
    else
        buffer_printf(&text, "%s has no more", labels[!events[1]]);
    printf("They agree for %" PRIu64 " events, then part: %s\n\n  %s", agreed, buffer_text(&text),
           event_text_heading);
    buffer_free(&text);
    json_decref(events[0]);
    json_decref(events[1]);

    transcript_close(&sides[0].reader);
    sides[0].reader = transcript_open(sides[0].store, 0);
    for (uint64_t skipped = 0; skipped <= agreed - before; skipped++)
        next_event(&sides[0]);
    print_events(&sides[0], ' ', before);
    for (size_t i = 0; i < 2; i++)
        print_events(&sides[i], sides[i].mark, context + 1);
}

/* The number of the first line that differs, or 0. */
static size_t compare_listings(const struct side sides[2], uint32_t job)
{
    struct buffer listings[2] = {{0}};
    size_t line = 1, at = 0;

    for (size_t i = 0; i < 2; i++)
        outputs_read_listing(sides[i].store, job, &listings[i]);

    const char *one = buffer_text(&listings[0]), *other = buffer_text(&listings[1]);

    for (; one[at] && one[at] == other[at]; at++)
        line += one[at] == '\n';
    line = one[at] == other[at] ? 0 : line;
    buffer_free(&listings[0]);
    buffer_free(&listings[1]);
    return line;
}

static void print_job(const struct side sides[2], const struct job *job, char mark)
{
    const struct job *other = mark == '<' ? ledger_find(&sides[1].ledger, job->entry.number) : NULL;
    size_t line = other ? compare_listings(sides, job->entry.number) : 0;

    printf("job %u (%s): ", job->entry.number, job->entry.name);
    if (!other)
        printf("only in %c\n", mark);
    else if (job->state != other->state)
        printf("< %s, > %s\n", job_state_name(job->state), job_state_name(other->state));
    else if (line)
        printf("the listings differ from line %zu\n", line);
    else
        puts("the same listing");
}

static void print_outcome(const struct side sides[2])
{
    putchar('\n');
    for (const struct side *side = sides; side < sides + 2; side++) {
        struct moment end = transcript_end(side->store);

        printf("%c ends at %s s, after %" PRIu64 " events\n", side->mark,
               time_format(end.clock_ns).text, end.count);
    }
    for (const struct side *side = sides; side < sides + 2; side++) {
        for (size_t i = 0; i < side->ledger.count; i++) {
            const struct job *job = &side->ledger.jobs[i];

            if (job->entry.number &&
                (side == sides || !ledger_find(&sides[0].ledger, job->entry.number)))
                print_job(sides, job, side->mark);
        }
    }
}

static enum exit_status compare_runs(struct side sides[2], uint64_t context, struct error *error)
{
    uint64_t agreed = 0;

    for (;; agreed++) {
        next_event(&sides[0]);
        next_event(&sides[1]);
        if (!same_event(sides))
            break;
    }
    if (!store_check(sides[0].store, error) || !store_check(sides[1].store, error))
        return EXIT_BAD_INPUT;
    if (!sides[0].event.event && !sides[1].event.event) {
        printf("They agree in all %" PRIu64 " events.\n", agreed);
        return EXIT_NORMAL;
    }
    print_parting(sides, agreed, context);
    print_outcome(sides);
    return EXIT_ABORTED;
}

static enum exit_status diff(const struct arguments *arguments, struct error *error)
{
    struct side sides[2] = {{0}};
    uint64_t context = USUAL_CONTEXT;
    enum exit_status status = EXIT_BAD_INPUT;

    if (arguments->count == 1 && !argument(arguments, "branch") &&
        !argument(arguments, "other-branch"))
        error_write(error, "diff needs a second run, or --branch to compare two branches of one");
    else if (argument_number(arguments, "context", 0, MOST_CONTEXT, &context, error) &&
             open_side(arguments, 0, &sides[0], error) && open_side(arguments, 1, &sides[1], error))
        status = compare_runs(sides, context, error);
    close_side(&sides[0]);
    close_side(&sides[1]);
    return status;
}

const struct command diff_command = {
    .name = "diff",
    .operands = "DIR [OTHER-DIR]",
    .summary = "show where two runs part",
    .details = "It names the first event that differs and the field, shows the events around\n"
               "it, and says which jobs ended differently. Exit status: 0 they agree, 1 they\n"
               "part, 2 bad usage or input.\n"
               "\n"
               "  glasshouse diff calm stormy\n"
               "  glasshouse diff calm stormy --unit printer0\n"
               "  glasshouse diff lab --branch 1\n",
    .options = {{"branch", "N", "a branch of the first run (default: its last)", 0},
                {"other-branch", "N", "a branch of the second", 0},
                FILTER_OPTIONS,
                {"context", "N", "how many events to show before and after (default: 3)", 0}},
    .min_operands = 1,
    .max_operands = 2,
    .run = diff,
};
