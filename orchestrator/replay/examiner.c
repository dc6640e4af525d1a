/* A recorded run stopped at some moment. */
#include "orchestrator/replay/examiner.h"

#include "lib/base/alloc.h"
#include "orchestrator/time_text.h"

#include <ctype.h>
#include <inttypes.h>

enum {
    DEFAULT_WORDS = 010,
    MOST_EVENTS_SHOWN = 50,
};

static bool go_to(struct examiner *examiner, struct moment limit, struct error *error)
{
    struct driver *driver = &examiner->driver;
    struct checkpoint nearest;

    if (limit.count > examiner->end.count)
        limit.count = examiner->end.count;
    if (limit.clock_ns > examiner->end.clock_ns)
        limit.clock_ns = examiner->end.clock_ns;

    /* Going back is going forward from an earlier checkpoint. */
    if (!driver->installation || limit.count < driver->count || limit.clock_ns < driver->clock_ns ||
        (checkpoint_find_before(examiner->store, limit, &nearest) &&
         nearest.moment.count > driver->count)) {
        examiner_close(examiner);
        if (!replay_open(&examiner->replay, examiner->store, driver, &limit, error))
            return false;
    }
    return replay_to(&examiner->replay, limit, error);
}

bool examiner_open(struct examiner *examiner, struct store *store, struct decoder *decoder,
                   uint64_t time_ns, struct error *error)
{
    *examiner = (struct examiner){.store = store, .decoder = decoder, .end = replay_end(store)};
    return go_to(examiner, (struct moment){UINT64_MAX, time_ns}, error);
}

bool examiner_move(struct examiner *examiner, struct store *store, struct moment end,
                   struct moment limit, struct error *error)
{
    examiner->store = store;
    examiner->end = end;
    replay_close(&examiner->replay);
    examiner->replay = (struct replay){0};
    return (!examiner->driver.installation ||
            replay_resume(&examiner->replay, store, &examiner->driver, error)) &&
           go_to(examiner, limit, error);
}

void examiner_close(struct examiner *examiner)
{
    replay_close(&examiner->replay);
    driver_close(&examiner->driver);
    examiner->replay = (struct replay){0};
}

static bool where(struct examiner *examiner, const char *rest, struct buffer *text,
                  struct error *error)
{
    (void)rest;
    (void)error;
    buffer_printf(text, "at %s s, after event %" PRIu64 " of %" PRIu64 "\n",
                  time_format(examiner->driver.clock_ns).text, examiner->driver.count,
                  examiner->end.count);
    return true;
}

/* Leaves `*number` alone at the end of the line. */
static bool take_number(const char **rest, int base, uint64_t *number, struct error *error)
{
    const char *start = *rest + strspn(*rest, " \t");
    char *end;

    if (!*start)
        return true;
    *number = strtoull(start, &end, base);
    end += base == 8 && toupper((unsigned char)*end) == 'B';
    *rest = end;
    return (isdigit((unsigned char)*start) && (!*end || isspace((unsigned char)*end)) &&
            *number <= UINT32_MAX) ||
           error_set(error, "'%s' is not %s number", start, base == 8 ? "an octal" : "a");
}

/* Stops at the time of event `count`, and shows the events after `from` up to it. */
static bool go_to_event(struct examiner *examiner, uint64_t from, uint64_t count,
                        struct buffer *text, struct error *error)
{
    count = count < examiner->end.count ? count : examiner->end.count;
    if (from >= count || count - from > MOST_EVENTS_SHOWN)
        from = count ? count - 1 : 0;

    struct transcript_reader reader = transcript_open(examiner->store, from);
    struct moment moment = {count, 0};

    for (struct open_event opened;
         reader.number < count && transcript_next_open(&reader, &opened);) {
        event_write_text(examiner->decoder, reader.number, &opened, false, text);
        moment.clock_ns = opened.event->time_ns;
    }
    transcript_close(&reader);
    return go_to(examiner, moment, error) && where(examiner, "", text, error);
}

static bool step(struct examiner *examiner, const char *rest, struct buffer *text,
                 struct error *error)
{
    uint64_t steps = 1, count = examiner->driver.count;

    return take_number(&rest, 10, &steps, error) &&
           go_to_event(examiner, count, count + steps, text, error);
}

static bool back(struct examiner *examiner, const char *rest, struct buffer *text,
                 struct error *error)
{
    uint64_t steps = 1, count = examiner->driver.count;

    return take_number(&rest, 10, &steps, error) &&
           go_to_event(examiner, count, steps < count ? count - steps : 0, text, error);
}

static bool event(struct examiner *examiner, const char *rest, struct buffer *text,
                  struct error *error)
{
    uint64_t number = examiner->driver.count;

    return take_number(&rest, 10, &number, error) &&
           go_to_event(examiner, number, number, text, error);
}

static bool at(struct examiner *examiner, const char *rest, struct buffer *text,
               struct error *error)
{
    struct moment limit = END_OF_TIME;

    return time_parse(rest, &limit.clock_ns, error) && go_to(examiner, limit, error) &&
           where(examiner, "", text, error);
}

static bool memory(struct examiner *examiner, const char *rest, struct buffer *text,
                   struct error *error)
{
    uint64_t address = 0, count = DEFAULT_WORDS;
    struct memory_view view;

    if (!take_number(&rest, 8, &address, error) || !take_number(&rest, 8, &count, error) ||
        !driver_read_memory(&examiner->driver, &view, error))
        return false;
    if (address >= view.count)
        return error_set(error, "memory ends at address %zo", view.count - 1);
    for (; count && address < view.count; count--, address++) {
        buffer_printf(text, "%06" PRIo64 "  ", address);
        examiner->driver.machine->show_word(view.words[address], text);
        buffer_append_char(text, '\n');
    }
    return true;
}

static bool registers(struct examiner *examiner, const char *rest, struct buffer *text,
                      struct error *error)
{
    const char *name = *rest ? rest : "cpu";
    const Gh__UnitConfig *unit = installation_find(examiner->driver.installation, name);

    if (!unit)
        return installation_name_units(examiner->driver.installation, name, error);

    const char *lines = driver_describe(&examiner->driver, unit->id, true, error);

    if (lines)
        buffer_printf(text, "%s%s", lines, *lines && lines[strlen(lines) - 1] == '\n' ? "" : "\n");
    return lines;
}

static bool units(struct examiner *examiner, const char *rest, struct buffer *text,
                  struct error *error)
{
    (void)rest;
    for (uint32_t unit = 1; unit <= examiner->driver.installation->n_units; unit++) {
        const char *doing = driver_describe(&examiner->driver, unit, false, error);

        if (!doing)
            return false;
        buffer_printf(text, "%-10s %s\n", driver_unit_name(&examiner->driver, unit), doing);
    }
    return true;
}

static bool tables(struct examiner *examiner, const char *name, struct buffer *text,
                   struct error *error)
{
    struct memory_view view;
    bool found = false;

    if (!driver_read_memory(&examiner->driver, &view, error))
        return false;
    for (const struct machine_table *table = examiner->driver.machine->tables; table->name;
         table++) {
        if (*name && strcasecmp(table->name, name) != 0)
            continue;
        if (!*name)
            buffer_printf(text, "\n%s: %s\n", table->name, table->summary);
        table->show(view, text);
        found = true;
    }
    return found ||
           error_set(error, "there is no '%s' to examine; 'help' lists what there is", name);
}

static bool help(struct examiner *examiner, const char *rest, struct buffer *text,
                 struct error *error);

static const struct {
    const char *name, *usage, *summary;
    bool (*obey)(struct examiner *examiner, const char *rest, struct buffer *text,
                 struct error *error);
} requests[] = {
    {"where", "where", "the time and the number of the last event", where},
    {"step", "step [N]", "forwards by N events", step},
    {"back", "back [N]", "backwards by N events", back},
    {"event", "event N", "to just after event N", event},
    {"at", "at TIME", "to another time", at},
    {"units", "units", "what each unit is doing", units},
    {"registers", "registers [UNIT]", "those of the CPU, or of another unit", registers},
    {"memory", "memory ADDRESS [COUNT]", "words of central memory; both numbers are octal", memory},
    {"help", "help", "this list", help},
    {"tables", "tables", "all of the following", tables},
};

static bool help(struct examiner *examiner, const char *rest, struct buffer *text,
                 struct error *error)
{
    (void)rest;
    (void)error;
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        buffer_printf(text, "  %-24s %s\n", requests[i].usage, requests[i].summary);
    for (const struct machine_table *table = examiner->driver.machine->tables; table->name; table++)
        buffer_printf(text, "  %-24s %s\n", table->name, table->summary);
    return true;
}

bool examiner_obey(struct examiner *examiner, const char *line, struct buffer *text,
                   struct error *error)
{
    size_t length = strcspn(line, " \t");

    for (size_t i = 0; i < COUNT_OF(requests); i++)
        if (strlen(requests[i].name) == length && strncasecmp(requests[i].name, line, length) == 0)
            return requests[i].obey(examiner, line + length + strspn(line + length, " \t"), text,
                                    error);
    return !*line || tables(examiner, line, text, error);
}
