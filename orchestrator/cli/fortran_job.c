/* From a FORTRAN file as people save it to cards, with control cards in front. */
#include "orchestrator/cli/fortran_job.h"

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/chippewa/statement.h"
#include "lib/media/text.h"
#include "tools/fortran/fortran.h"
#include "tools/fortran_library/fortran_library.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

enum {
    LABEL_COLUMNS = 5, /* the continuation mark follows them */
    STATEMENT_COLUMNS = 72,
    TIME_LIMIT_S = 01000,
    LEAST_FIELD_LENGTH = 040000,
    SCRATCH_FILES = 16, /* that the field has room for */
    UTF8_LEAD_MASK = 0xC0,
    UTF8_FOLLOWER = 0x80,
    UTF8_FOLLOWER_BITS = 6,
};

/* A file that is not Unicode is taken as Latin-1, since only its comments can matter. */
static bool read_text(const char *name, struct bytes file, struct buffer *text, struct error *error)
{
    struct buffer converted = {0};
    struct error again;

    if (text_normalize(name, file, text, error))
        return true;
    for (size_t i = 0; i < file.size; i++) {
        unsigned byte = file.data[i];

        if (!isascii((int)byte)) {
            buffer_append_char(&converted, (char)(UTF8_LEAD_MASK | byte >> UTF8_FOLLOWER_BITS));
            byte = UTF8_FOLLOWER | (byte & ~(unsigned)UTF8_LEAD_MASK);
        }
        buffer_append_char(&converted, (char)byte);
    }

    bool ok = text_normalize(name, buffer_bytes(&converted), text, &again);

    buffer_free(&converted);
    return ok;
}

/* A comment card such as "C" or "C....." would pass for a job card, so this asks for a number. */
static bool begins_with_job_card(const char *text)
{
    char line[CARD_COLUMNS + 1];
    struct job_card card;
    struct error error;
    size_t column;

    text += strspn(text, "\n");
    snprintf(line, sizeof line, "%.*s", (int)strcspn(text, "\n"), text);

    const char *comma = line + strcspn(line, ",. \t");

    return *comma == ',' && job_card_parse(line, &card, &column, &error) &&
           isdigit((unsigned char)comma[strspn(comma, ", ")]);
}

bool fortran_job_wanted(const struct machine *machine, const char *name, struct bytes file)
{
    const char *ending = strrchr(name, '.');
    struct buffer text = {0};
    struct error error;

    if (strcmp(machine->name, "chippewa") != 0 || !ending ||
        (strcasecmp(ending, ".f") != 0 && strcasecmp(ending, ".for") != 0 &&
         strcasecmp(ending, ".ftn") != 0))
        return false;

    bool is_job = read_text(name, file, &text, &error) && begins_with_job_card(buffer_text(&text));

    buffer_free(&text);
    return !is_job;
}

static bool is_comment(const char *line)
{
    size_t indent = strspn(line, " \t");

    return strchr("Cc*", *line) || (line[indent] == '!' && indent != LABEL_COLUMNS);
}

/* A tab in the label field leads to column 7 or, if a digit follows it, to column 6. */
static size_t tab_width(const char *tab, size_t column)
{
    if (column > LABEL_COLUMNS)
        return 1;
    return LABEL_COLUMNS - column + (tab[1] < '1' || tab[1] > '9');
}

/* A character with no punch is replaced where it means nothing, and elsewhere left to be refused.
 */
static void add_card(const char *line, struct buffer *cards)
{
    bool comment = is_comment(line);
    size_t column = 0;

    for (const char *at = line; *at != '\n' && !(comment && column >= CARD_COLUMNS); at++) {
        bool free_text = comment || column == LABEL_COLUMNS || column >= STATEMENT_COLUMNS;

        if (*at == '\t' || *at == '\f') {
            size_t width = *at == '\t' ? tab_width(at, column) : 0;

            buffer_printf(cards, "%*s", (int)width, "");
            column += width;
        } else if (!free_text || card_code_punch(&card_code_026, *at) >= 0) {
            buffer_append_char(cards, *at);
            column++;
        } else if ((*at & UTF8_LEAD_MASK) != UTF8_FOLLOWER) {
            buffer_append_char(cards, '?');
            column++;
        }
    }
    buffer_append_char(cards, '\n');
}

/* Returns how many bytes of the cards are source. */
static size_t add_cards(const char *text, struct buffer *cards)
{
    for (; *text && strncasecmp(text, "~eo", strlen("~eo")) != 0; text = strchr(text, '\n') + 1)
        add_card(text, cards);

    size_t source_size = cards->size;

    buffer_append_text(cards, text);
    return source_size;
}

/* The file's name, as far as it is letters and digits. */
static void add_job_name(const char *path, struct buffer *cards)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    size_t length = 0;

    while (length < NAME_CHARACTERS && isascii(name[length]) && isalnum(name[length]))
        length++;
    if (length && isalpha(*name))
        buffer_append(cards, name, length);
    else
        buffer_append_text(cards, "FORTRAN");
}

static uint32_t field_length_for(struct bytes source)
{
    struct fortran_options options = {.field_length = MAX_FIELD_LENGTH};
    struct fortran_result result;

    fortran_compile(&source, 1, &options, &result);

    uint64_t needed = result.field_length_needed +
                      SCRATCH_FILES * (FORTRAN_BUFFER_WORDS + FORTRAN_FILE_EXTRA_WORDS);

    fortran_free(&result);
    return (uint32_t)smaller(larger(needed, LEAST_FIELD_LENGTH), MAX_FIELD_LENGTH);
}

static bool mentions_punch(const char *source)
{
    for (const char *line = source; *line; line = strchr(line, '\n') + 1)
        if (!is_comment(line) && memmem(line, strcspn(line, "\n"), "PUNCH", strlen("PUNCH")))
            return true;
    return false;
}

static void append_cards(struct deck *deck, const struct deck *more)
{
    size_t card_room = deck->count, line_room = deck->count, count = deck->count + more->count;

    if (!more->count)
        return;
    deck->cards = alloc_grow(deck->cards, &card_room, count, sizeof *deck->cards);
    deck->lines = alloc_grow(deck->lines, &line_room, count, sizeof *deck->lines);
    memcpy(deck->cards + deck->count, more->cards, more->count * sizeof *deck->cards);
    memcpy(deck->lines + deck->count, more->lines, more->count * sizeof *deck->lines);
    deck->count = count;
}

static bool append_text(struct deck *deck, const char *name, const char *text, struct error *error)
{
    struct deck more;
    bool ok = deck_parse_as(DECK_TEXT, name, bytes_of_text(text), &card_code_026, &more, error);

    append_cards(deck, &more);
    deck_free(&more);
    return ok;
}

static void add_control_cards(const char *name, struct bytes source, struct buffer *control)
{
    struct buffer capitals = {0};

    for (size_t i = 0; i < source.size; i++)
        buffer_append_char(&capitals, (char)toupper(source.data[i]));
    add_job_name(name, control);
    buffer_printf(control, ",1,%o,%o.\n%sRUN.\n~eor\n", TIME_LIMIT_S,
                  field_length_for(buffer_bytes(&capitals)),
                  mentions_punch(buffer_text(&capitals)) ? "ASSIGN CP,PUNCH.\n" : "");
    buffer_free(&capitals);
}

bool fortran_job_make(const char *name, struct bytes file, const struct deck *data,
                      struct deck *job, struct error *error)
{
    struct buffer text = {0}, cards = {0}, control = {0};
    struct deck source = {0};
    bool ok = read_text(name, file, &text, error);
    size_t source_size = add_cards(buffer_text(&text), &cards);

    *job = (struct deck){0};
    ok = ok && append_text(&source, name, buffer_text(&cards), error) &&
         (source_size || error_set(error, "%s:1:1: the file has no FORTRAN source", name));
    if (ok) {
        add_control_cards(name, (struct bytes){cards.data, source_size}, &control);
        append_text(job, name, buffer_text(&control), error);
        append_cards(job, &source);
    }
    if (ok && data) {
        append_text(job, name, "~eor\n", error);
        append_cards(job, data);
    }
    deck_free(&source);
    buffer_free(&control);
    buffer_free(&cards);
    buffer_free(&text);
    return ok;
}
