/* What the orchestrator knows of a B1700 under its MCP. */
#include "lib/b1700/burst.h"
#include "lib/b1700/wiring.h"
#include "mtr/mcp/displays.h"
#include "mtr/mcp/system.h"

#include <inttypes.h>
#include <stdio.h>

static const struct machine_processor processors[] = {
    {"cpu", "b1700"},
    {NULL, NULL},
};

static const char *const device_types[] = {CONTROL_TYPE_NAMES, NULL};

static bool check_installation(const Gh__Installation *installation, uint32_t *unit,
                               struct error *error)
{
    unsigned spos = 0, readers = 0, printers = 0, disks = 0, entries = 0;

    if (!wiring_check(installation, unit, error))
        return false;
    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *device = installation->units[i];
        enum control_id id = wiring_of_channel(installation, device->channel).id;

        if (!device->on_channel || (control_has_drives(id) && !device->address))
            continue;
        *unit = device->id;
        spos += id == CONTROL_SPO;
        readers += id == CONTROL_READER;
        printers += id == CONTROL_PRINTER;
        disks += control_is_disk(id);
        if (spos > 1)
            return error_set(error, "%s is a second SPO, and the MCP has one", device->name);
        if (++entries > IOAT_ENTRIES)
            return error_set(error, "%s is one too many: the MCP manages %d peripherals",
                             device->name, IOAT_ENTRIES);
    }
    *unit = 0;
    if (!spos || !readers || !printers || !disks)
        return error_set(error, "the MCP needs a %s",
                         !spos       ? "b1700-spo"
                         : !readers  ? "b1700-reader"
                         : !printers ? "b1700-printer"
                                     : "disk drive and its control");
    return mcp_check_choices(mcp_choices_of(installation), error);
}

struct card_text {
    char text[CARD_COLUMNS + 1];
};

static bool read_card(const struct card *card, struct card_text *result, struct error *error)
{
    *result = (struct card_text){""};
    for (size_t i = 0; i < card_length(card); i++) {
        result->text[i] = card_code_read(CONTROL_CARD_CODE, card->columns[i]);
        /* Holes that were no character were the real mark of a control card. */
        if (!result->text[i] && i)
            return error_set(error, "%zu: the holes %s are no character on a B1700", i + 1,
                             card_name_holes(card->columns[i]).text);
        if (!result->text[i])
            result->text[i] = '?';
    }
    return true;
}

static bool is_separator(const struct card *card)
{
    return card_length(card) == 1 && card->columns[0] == PUNCH_6_7_8_9;
}

static bool scan_card(struct deck_scan *scan, const struct card *card, struct deck_job *job,
                      struct error *error)
{
    struct card_text text = {"?END"};
    struct control_line line;

    if ((card && !is_separator(card) && !read_card(card, &text, error)) ||
        !mcp_scan_card(scan, text.text, &line, error))
        return false;
    for (size_t i = 0; i < line.count && !*job->name; i++)
        snprintf(job->name, sizeof job->name, "%.*s", (int)sizeof job->name - 1,
                 line.statements[i].name);
    return true;
}

/* The end of the file stands for ?END, but blank cards before it are then no data. */
static bool next_job(const char *name, const struct deck *deck, size_t *next, struct deck_job *job,
                     struct error *error)
{
    struct deck_scan scan = {0};

    for (*job = (struct deck_job){.first = *next}; !scan.ended; ++*next) {
        const struct card *card = *next < deck->count ? &deck->cards[*next] : NULL;

        if (!scan_card(&scan, card, job, error))
            return error_set(error, "%s:%" PRIu32 ":%s", name, deck->lines[*next - !card],
                             error->message);
        if (!card)
            break;
        if (!scan.programs && !scan.decks) {
            scan = (struct deck_scan){0};
            job->first = *next + 1;
        } else if (card_length(card)) {
            job->count = *next + !scan.ended - job->first;
        }
    }
    return true;
}

static bool check_typed(const char *text, struct error *error)
{
    struct control_line line;

    return mcp_parse_typed(text, &line, error) || error_set(error, "column %s", error->message);
}

static void show_word(uint64_t word, struct buffer *text)
{
    buffer_printf(text, "%06" PRIX64 "  %-*s", word & S_FIELD_MASK, SLANG_WORD_CHARACTERS,
                  table_text(&word, SLANG_WORD_CHARACTERS).text);
}

const struct machine b1700_machine = {
    .name = "b1700",
    .model = 1,
    .memory_words = B1700_MEMORY_WORDS,
    .supervisor = "cpu",
    .processors = processors,
    .device_types = device_types,
    .check_installation = check_installation,
    .card_code = CONTROL_CARD_CODE,
    .next_job = next_job,
    /* ?END */
    .end_of_job = {{01006, 04020, 02020, 04040}},
    .check_typed = check_typed,
    .explain = burst_explain,
    .tables = mcp_machine_tables,
    .show_word = show_word,
    .show_waits = mcp_show_waits,
    .read_gauges = mcp_read_gauges,
};
