/* What the orchestrator knows of Stretch. */
#include "mtr/stretch/supervisor.h"

#include "lib/stretch/job_card.h"

#include <inttypes.h>

static const struct machine_processor processors[] = {
    {STRETCH_CPU_NAME, "stretch-cpu"},
    {STRETCH_EXCHANGE_NAME, "stretch-exchange"},
    {NULL, NULL},
};

/* It stops short at a column whose holes are no character. */
static struct sp_text text_of(const struct card *card)
{
    struct sp_text line = {0};

    for (size_t i = 0; i < CARD_COLUMNS; i++)
        line.text[i] = card_code_read(&card_code_026, card->columns[i]);
    return line;
}

static bool closes_job(const struct card *card)
{
    return card->columns[0] == PUNCH_6_7_8_9 || stretch_card_is(text_of(card).text, "$END");
}

static bool check_card(const struct card *card, bool first, struct deck_job *job,
                       struct error *error)
{
    struct sp_text line = text_of(card);
    struct stretch_job_card parsed;
    size_t length = strlen(line.text);

    if (length < CARD_COLUMNS)
        return error_set(error, "%zu: the holes %s are no character, and Stretch reads only text",
                         length + 1, card_name_holes(card->columns[length]).text);
    if (!first)
        return true;
    if (!stretch_parse_job_card(line.text, &parsed, error))
        return false;
    memcpy(job->name, parsed.name, sizeof parsed.name);
    return true;
}

/* Blank cards count as data if a $END follows them. */
static bool next_job(const char *name, const struct deck *deck, size_t *next, struct deck_job *job,
                     struct error *error)
{
    while (*next < deck->count &&
           (!card_length(&deck->cards[*next]) || closes_job(&deck->cards[*next])))
        ++*next;
    for (*job = (struct deck_job){.first = *next}; *next < deck->count; ++*next) {
        const struct card *card = &deck->cards[*next];

        if (closes_job(card)) {
            job->count = *next - job->first;
            break;
        }
        if (job->count && stretch_card_is(text_of(card).text, "$JOB"))
            break;
        if (!check_card(card, !job->count, job, error))
            return error_set(error, "%s:%" PRIu32 ":%s", name, deck->lines[*next], error->message);
        if (card_length(card))
            job->count = *next + 1 - job->first;
    }
    return true;
}

static void explain_issue(const Gh__StretchIssue *issue, struct buffer *detail)
{
    buffer_printf(detail, "%s %s of PP %u: channel %o, unit %o",
                  stretch_operation_name(issue->operation), slang_symbol_text(issue->symbol).text,
                  issue->program, issue->channel, issue->unit);
    if (issue->arc)
        buffer_printf(detail, ", arc %u", issue->arc);
    if (issue->count)
        buffer_printf(detail, ", %u bytes at %06o", issue->count, issue->address);
}

static bool explain(const Gh__Body *body, struct buffer *name, struct buffer *detail)
{
    if (body->kind_case == GH__BODY__KIND_STRETCH_ISSUE) {
        buffer_append_text(name, "instruction");
        explain_issue(body->stretch_issue, detail);
        return true;
    }
    if (body->kind_case != GH__BODY__KIND_STRETCH_INTERRUPT)
        return false;

    const Gh__StretchInterrupt *interrupt = body->stretch_interrupt;

    buffer_append_text(name, stretch_is_reject(interrupt->status)          ? "reject"
                             : stretch_is_program_check(interrupt->status) ? "program check"
                                                                           : "interrupt");
    buffer_printf(detail, "channel %o, unit %o: %s", interrupt->channel, interrupt->unit,
                  stretch_status_name(interrupt->status));
    if (interrupt->count)
        buffer_printf(detail, ", %u bytes", interrupt->count);
    return true;
}

static void show_word(uint64_t word, struct buffer *text)
{
    buffer_printf(text, "%022" PRIo64 "  ", word);
    for (size_t i = 0; i < STRETCH_WORD_BYTES; i++) {
        uint8_t character = ((const uint8_t *)&word)[i];

        buffer_append_char(text, (char)(character < ' ' || character > '~' ? '.' : character));
    }
}

const struct machine stretch_machine = {
    .name = "stretch",
    .model = 1,
    .memory_words = STRETCH_MEMORY_WORDS,
    .supervisor = STRETCH_EXCHANGE_NAME,
    .processors = processors,
    .device_types = sp_device_types,
    .check_installation = sp_check_installation,
    .next_job = next_job,
    .end_of_job = {{PUNCH_6_7_8_9}},
    .check_typed = sp_check_line,
    .has_typewriter = true,
    .explain = explain,
    .tables = sp_displays,
    .show_word = show_word,
    .show_waits = sp_show_waits,
    .read_gauges = sp_read_gauges,
};
