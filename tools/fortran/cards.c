/* From text to cards, and from cards to statements. */
#include "tools/fortran/cards.h"

#include "tools/assembler/lines.h"

#include <ctype.h>

enum {
    KEPT_COLUMNS = 90,
    LAST_COLUMN = FIRST_STATEMENT_COLUMN + STATEMENT_FIELD_COLUMNS,
    TAB_COLUMNS = 8,
    ASCENT_LOCATION_COLUMNS = 2,
    RADIX = 10,
};

static const char byte_order_mark[] = "\xEF\xBB\xBF";

/* A tab in the label field leads to the statement. */
static size_t tab_stop(size_t offset)
{
    return offset < FIRST_STATEMENT_COLUMN ? FIRST_STATEMENT_COLUMN
                                           : (offset / TAB_COLUMNS + 1) * TAB_COLUMNS;
}

struct card_range fortran_read_cards(struct compiler *compiler, struct bytes record)
{
    struct line_format format = {.columns = KEPT_COLUMNS, .tab_stop = tab_stop};
    struct card_range range = {compiler->card_count + 1, compiler->card_count};
    size_t mark = strlen(byte_order_mark), count = 0;

    if (!record.size)
        return range;
    if (record.size >= mark && memcmp(record.data, byte_order_mark, mark) == 0)
        record = (struct bytes){record.data + mark, record.size - mark};

    const struct source_line *lines = lines_read(&compiler->arena, record, &format, &count);

    if (count > FORTRAN_MAX_CARDS - compiler->card_count) {
        fortran_error(compiler, 0, "the deck has more than %d cards", FORTRAN_MAX_CARDS);
        compiler->stopped = true;
        return range;
    }
    for (size_t i = 0; i < count; i++) {
        ARENA_PUSH(&compiler->arena, compiler->cards, compiler->card_count, lines[i].card);
        range.last++;
    }
    return range;
}

static const char *next_card(const struct compiler *compiler, const struct card_range *range)
{
    return compiler->cards[range->next - 1];
}

static bool is_comment(const char *card)
{
    size_t blanks = strspn(card, " ");

    return !card[blanks] || blanks >= LAST_COLUMN || strchr("C*$", *card);
}

/* No statement begins with a digit, so one in column 7 or 9 is the mark that follows a tab. */
static size_t continuation_column(const char *card)
{
    size_t blanks = strspn(card, " ");
    bool after_tab = blanks == FIRST_STATEMENT_COLUMN || blanks == TAB_COLUMNS;

    if (card[blanks] == '0')
        return 0;
    return blanks == LABEL_COLUMNS || (after_tab && isdigit(card[blanks])) ? blanks : 0;
}

bool fortran_find_statement(const struct compiler *compiler, struct card_range *range)
{
    while (range->next <= range->last && is_comment(next_card(compiler, range)))
        range->next++;
    return range->next <= range->last;
}

/* Returns what is wrong with columns 1 to 6 of a statement's first card, or NULL. */
static const char *read_label(const char *card, uint32_t *label)
{
    size_t length = strnlen(card, LABEL_COLUMNS);

    if (continuation_column(card))
        return "a continuation card has no statement to continue";
    if (card[strspn(card, " ")] == '!')
        return "a comment that begins with ! is Fortran 90; put C in column 1";
    if (strspn(card, " 0123456789") < length)
        return "columns 1 to 5 are for a label; free-form source is Fortran 90";
    if (length == LABEL_COLUMNS && card[length] && !strchr(" 0", card[length]))
        return "column 6 must be blank on a card with a label";
    for (size_t i = 0; i < length; i++)
        if (card[i] != ' ')
            *label = *label * RADIX + (uint32_t)(card[i] - '0');
    return !*label && memchr(card, '0', length) ? "a label cannot be 0" : NULL;
}

static void append_field(struct buffer *text, const char *card, size_t first)
{
    size_t length = strnlen(card, LAST_COLUMN);
    uint8_t *field = buffer_extend(text, STATEMENT_FIELD_COLUMNS);

    memset(field, ' ', STATEMENT_FIELD_COLUMNS);
    if (length > first)
        memcpy(field, card + first, length - first);
}

bool fortran_take_statement(struct compiler *compiler, struct card_range *range,
                            struct arena *arena, struct source_statement *statement)
{
    uint32_t cards[1 + FORTRAN_MAX_CONTINUATIONS] = {range->next}, label = 0;
    const char *error = read_label(next_card(compiler, range), &label);
    struct card_range ahead = *range;
    struct buffer text = {0};
    size_t count = 1;

    append_field(&text, next_card(compiler, range), FIRST_STATEMENT_COLUMN);
    range->next++;
    for (ahead.next++; fortran_find_statement(compiler, &ahead); range->next = ++ahead.next) {
        const char *card = next_card(compiler, &ahead);

        if (!continuation_column(card))
            break;
        if (count > FORTRAN_MAX_CONTINUATIONS) {
            error = "the statement has more than 99 continuation cards";
            continue;
        }
        cards[count++] = ahead.next;
        append_field(&text, card, continuation_column(card) + 1);
    }
    *statement = (struct source_statement){
        .label = label,
        .text = arena_string(arena, buffer_text(&text)),
        .cards = arena_copy(arena, cards, count * sizeof *cards),
    };
    buffer_free(&text);
    if (error)
        fortran_error(compiler, cards[0], "%s", error);
    return !error;
}

static bool begins_with_word(const char *text, const char *word)
{
    text += strspn(text, " ");
    return strcspn(text, " ") == strlen(word) && strncmp(text, word, strlen(word)) == 0;
}

bool fortran_at_ascent(const struct compiler *compiler, const struct card_range *range)
{
    const char *card = next_card(compiler, range);

    return !strchr(card, '=') &&
           (begins_with_word(card, "ASCENTF") || begins_with_word(card, "ASCENT") ||
            begins_with_word(card, "IDENT"));
}

static bool ends_ascent(const char *card)
{
    size_t blanks = strspn(card, " ");

    if (strchr("*.", card[blanks]) || begins_with_word(card, "C"))
        return false;
    if (blanks < ASCENT_LOCATION_COLUMNS)
        card += blanks + strcspn(card + blanks, " ");
    return begins_with_word(card, "END");
}

void fortran_take_ascent(const struct compiler *compiler, struct card_range *range,
                         struct buffer *source)
{
    for (bool ended = false; !ended && range->next <= range->last; range->next++) {
        buffer_printf(source, "%s\n", next_card(compiler, range));
        ended = ends_ascent(next_card(compiler, range));
    }
}
