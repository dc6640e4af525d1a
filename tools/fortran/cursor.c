/* Reading one statement: squeezing out its blanks, and taking its words, names and numbers. */
#include "tools/fortran/cursor.h"

#include "lib/base/bounds.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    RADIX = 10,
    CAUSE_BYTES = 200,
    SHOWN_CHARACTERS = 12,
    LONGEST_NAME_SHOWN = 40,
};

#define LARGEST_INTEGER ((int64_t)(WORD_MASK >> 1))

struct squeezer {
    struct cursor *cursor;
    const struct source_statement *statement;
    const char *at;
    char *out;
    size_t length;
    bool is_format;
};

static void end_with(struct cursor *cursor, const char *cause)
{
    if (!cursor->failed && cause)
        fortran_error(cursor->unit->compiler, cursor->cards[cursor->at - cursor->text], "%s",
                      cause);
    cursor->failed = true;
    cursor->at = cursor->end;
}

bool cursor_would_begin(const struct source_statement *statement, const char *word)
{
    for (const char *at = statement->text; *word; at++) {
        at += strspn(at, " ");
        if (*at != *word++)
            return false;
    }
    return true;
}

static void put(struct squeezer *squeezer, char character)
{
    size_t column = (size_t)(squeezer->at - squeezer->statement->text);

    squeezer->cursor->cards[squeezer->length] =
        squeezer->statement->cards[column / STATEMENT_FIELD_COLUMNS];
    squeezer->out[squeezer->length++] = character;
}

/* The error belongs to the character that was put last. */
static void fail(struct squeezer *squeezer, const char *cause)
{
    squeezer->cursor->at = squeezer->out + squeezer->length - 1;
    end_with(squeezer->cursor, cause);
}

static void keep_text(struct squeezer *squeezer, struct hollerith text)
{
    struct arena *arena = &squeezer->cursor->unit->arena;

    text.characters = arena_copy(arena, text.characters, text.length);
    squeezer->cursor->texts[squeezer->length - 1] = arena_copy(arena, &text, sizeof text);
    if (!text.length)
        fail(squeezer, "a Hollerith constant or quoted string cannot be empty");
    for (size_t i = 0; i < text.length; i++)
        if (!display_from_ascii(text.characters[i]))
            fail(squeezer, "the text has a character that is not in display code");
}

static void squeeze_quoted(struct squeezer *squeezer)
{
    struct buffer text = {0};
    char quote = *squeezer->at;

    put(squeezer, TEXT_MARK);
    for (squeezer->at++; *squeezer->at; buffer_append_char(&text, *squeezer->at++))
        if (*squeezer->at == quote && *++squeezer->at != quote) {
            keep_text(squeezer, (struct hollerith){buffer_text(&text), text.size, 'H'});
            buffer_free(&text);
            return;
        }
    fail(squeezer, "the quoted string is not closed by column 72");
    buffer_free(&text);
}

/* Elsewhere digits end a name, or are a label as in DO 10 H=1,5 or a length as in REAL*8 H. */
static bool may_begin_constant(const struct squeezer *squeezer)
{
    int before = squeezer->length ? squeezer->out[squeezer->length - 1] : 'A';

    if (squeezer->is_format)
        return !isdigit(before);
    return before == '*' ? strpbrk(squeezer->out, "(/=") : strchr("(,/=+-.", before);
}

static bool squeeze_hollerith(struct squeezer *squeezer)
{
    const char *form = squeezer->at + strspn(squeezer->at, " 0123456789");
    size_t length = 0, left = strlen(form);

    if (!*form || !strchr(squeezer->is_format ? "H" : "HLR", *form))
        return false;
    for (const char *digit = squeezer->at; digit < form && length < left; digit++)
        if (*digit != ' ')
            length = length * RADIX + (size_t)(*digit - '0');
    put(squeezer, TEXT_MARK);
    if (length >= left) {
        fail(squeezer, "the Hollerith constant runs past the end of the statement");
        return true;
    }
    keep_text(squeezer, (struct hollerith){form + 1, length, *form});
    squeezer->at = form + 1 + length;
    return true;
}

static void squeeze(struct squeezer *squeezer)
{
    while (*squeezer->at && !squeezer->cursor->failed) {
        char character = *squeezer->at;

        if (character == '\'' || character == '"' || (character == '*' && squeezer->is_format)) {
            squeeze_quoted(squeezer);
        } else if (!isdigit(character) || !may_begin_constant(squeezer) ||
                   !squeeze_hollerith(squeezer)) {
            if (character != ' ')
                put(squeezer, character);
            if (character == '!')
                fail(squeezer, "a comment that begins with ! is Fortran 90");
            squeezer->at++;
        }
    }
}

struct cursor cursor_open(struct program_unit *unit, const struct source_statement *statement,
                          bool is_format)
{
    size_t room = 1;

    for (const char *at = statement->text; *at; at++)
        room += *at != ' ';

    char *out = arena_alloc(&unit->arena, room, 1);
    struct cursor cursor = {
        .unit = unit,
        .text = out,
        .end = out + room - 1,
        .cards = arena_alloc(&unit->arena, room, sizeof(uint32_t)),
        .texts = arena_alloc(&unit->arena, room, sizeof(struct hollerith *)),
    };
    struct squeezer squeezer = {&cursor, statement, statement->text, out, 0, is_format};

    squeeze(&squeezer);
    cursor.end = out + squeezer.length;
    cursor.at = cursor.failed ? cursor.end : out;
    cursor.cards[squeezer.length] =
        squeezer.length ? cursor.cards[squeezer.length - 1] : statement->cards[0];
    return cursor;
}

void cursor_fail(struct cursor *cursor, const char *format, ...)
{
    char cause[CAUSE_BYTES];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    end_with(cursor, cursor->unit->has_refused_declaration ? NULL : cause);
}

void cursor_fail_expecting(struct cursor *cursor, const char *what)
{
    char cause[CAUSE_BYTES];

    if (!*cursor->at)
        snprintf(cause, sizeof cause, "expected %s at the end of the statement", what);
    else if (*cursor->at == TEXT_MARK)
        snprintf(cause, sizeof cause, "expected %s, not a Hollerith constant", what);
    else
        snprintf(cause, sizeof cause, "expected %s at %.*s", what, SHOWN_CHARACTERS, cursor->at);
    end_with(cursor, cause);
}

void cursor_refuse(struct cursor *cursor, const char *format, ...)
{
    char cause[CAUSE_BYTES];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    cursor->refused |= !cursor->failed;
    end_with(cursor, cause);
}

void cursor_refuse_77(struct cursor *cursor, const char *feature)
{
    cursor_refuse(cursor, "%s is FORTRAN 77", feature);
}

bool cursor_sees(const struct cursor *cursor, const char *word)
{
    return strncmp(cursor->at, word, strlen(word)) == 0;
}

bool cursor_take(struct cursor *cursor, const char *word)
{
    if (!cursor_sees(cursor, word))
        return false;
    cursor->at += strlen(word);
    return true;
}

void cursor_expect(struct cursor *cursor, const char *word)
{
    char quoted[SHOWN_CHARACTERS];

    if (cursor_take(cursor, word))
        return;
    snprintf(quoted, sizeof quoted, "'%s'", word);
    cursor_fail_expecting(cursor, quoted);
}

void cursor_expect_end(struct cursor *cursor)
{
    if (*cursor->at == ';')
        cursor_refuse(cursor, "a ; between statements is Fortran 90");
    else if (*cursor->at == '&')
        cursor_refuse(cursor, "continuation by & is Fortran 90");
    else if (*cursor->at)
        cursor_fail_expecting(cursor, "the end of the statement");
}

bool cursor_at_name(const struct cursor *cursor)
{
    return isupper(*cursor->at);
}

bool cursor_at_digit(const struct cursor *cursor)
{
    return isdigit(*cursor->at);
}

static size_t name_length(const char *text)
{
    size_t length = 0;

    while (isalnum(text[length]) || text[length] == '_')
        length++;
    return length;
}

void cursor_name(struct cursor *cursor, char name[NAME_BYTES])
{
    size_t length = name_length(cursor->at);

    memset(name, 0, NAME_BYTES);
    if (!cursor_at_name(cursor)) {
        cursor_fail_expecting(cursor, "a name");
    } else if (memchr(cursor->at, '_', length)) {
        cursor_refuse(cursor, "an underscore in a name is Fortran 90");
    } else if (length > NAME_CHARACTERS) {
        cursor_fail(cursor, "the name %.*s has more than %d characters",
                    (int)smaller(length, LONGEST_NAME_SHOWN), cursor->at, NAME_CHARACTERS);
    } else {
        memcpy(name, cursor->at, length);
        cursor->at += length;
    }
}

int64_t cursor_number(struct cursor *cursor)
{
    int64_t number = 0;

    if (!cursor_at_digit(cursor))
        cursor_fail_expecting(cursor, "a number");
    while (cursor_at_digit(cursor)) {
        number = number * RADIX + (*cursor->at++ - '0');
        if (number > LARGEST_INTEGER) {
            cursor_fail(cursor, "the integer does not fit in a word");
            return 0;
        }
    }
    return number;
}

const struct hollerith *cursor_take_text(struct cursor *cursor)
{
    return *cursor->at == TEXT_MARK ? cursor->texts[cursor->at++ - cursor->text] : NULL;
}

bool cursor_enter(struct cursor *cursor)
{
    if (cursor->nesting == MAX_NESTING) {
        cursor_fail(cursor, "parentheses are nested more than %d deep", MAX_NESTING);
        return false;
    }
    cursor->nesting++;
    return true;
}

void cursor_leave(struct cursor *cursor)
{
    cursor->nesting--;
}

const char *fortran_find_outer(const char *text, const char *characters)
{
    for (size_t depth = 0; *text; text++) {
        if (!depth && (*text == ')' || strchr(characters, *text)))
            break;
        if (*text == '(')
            depth++;
        else if (*text == ')')
            depth--;
    }
    return text;
}

const char *fortran_skip_reference(const char *text)
{
    text += name_length(text);
    if (*text != '(')
        return text;
    text = fortran_find_outer(text + 1, "");
    return *text ? text + 1 : text;
}

const char *fortran_find_implied_control(const char *text)
{
    const char *comma = NULL;

    while (*(text = fortran_find_outer(text, ",=")) == ',')
        comma = text++;
    return *text == '=' ? comma : NULL;
}
