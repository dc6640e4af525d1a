/* FORMAT statements: checked here, and kept as text for the library to interpret. */
#include "tools/fortran/parser.h"

#include <inttypes.h>

enum {
    MAX_GROUP_DEPTH = 10,
    MAX_FORMAT_NUMBER = 0377777,
};

static void read_group(struct cursor *cursor, struct buffer *out, unsigned depth);

static int64_t copy_number(struct cursor *cursor, struct buffer *out)
{
    int64_t number = cursor_number(cursor);

    if (number > MAX_FORMAT_NUMBER)
        cursor_fail(cursor, "the number %" PRId64 " is too large for a FORMAT", number);
    buffer_printf(out, "%" PRId64, number);
    return number;
}

static bool copy(struct cursor *cursor, struct buffer *out, const char *word)
{
    if (!cursor_take(cursor, word))
        return false;
    buffer_append_text(out, word);
    return true;
}

static void refuse_later_descriptor(struct cursor *cursor)
{
    static const char *const later[] = {"TL", "TR", "BN", "BZ", "SP", "SS", "S", ":", NULL};

    for (const char *const *name = later; *name; name++)
        if (cursor_sees(cursor, *name))
            cursor_refuse(cursor, "the descriptor %s is FORTRAN 77", *name);
}

static void read_conversion(struct cursor *cursor, struct buffer *out)
{
    char letter = *cursor->at;

    refuse_later_descriptor(cursor);
    if (!*cursor->at || !strchr("IFEGDLAORT", letter)) {
        cursor_fail_expecting(cursor, "a field descriptor");
        return;
    }
    copy(cursor, out, (char[]){letter, '\0'});
    if (letter == 'A' && !cursor_at_digit(cursor))
        cursor_refuse_77(cursor, "the descriptor A with no width");
    if (!cursor_at_digit(cursor) || !copy_number(cursor, out))
        cursor_fail(cursor, "the descriptor %c needs a width", letter);
    if (letter == 'I' && cursor_sees(cursor, "."))
        cursor_refuse_77(cursor, "the descriptor Iw.m");
    if (!strchr("FEGD", letter))
        return;
    if (!copy(cursor, out, "."))
        cursor_fail(cursor, "the descriptor %c needs a point and a number of places", letter);
    copy_number(cursor, out);
    if (cursor_sees(cursor, "E"))
        cursor_refuse_77(cursor, "the descriptor Ew.dEe");
}

/* Returns whether a separator must follow. */
static bool read_descriptor(struct cursor *cursor, struct buffer *out, unsigned depth)
{
    const struct hollerith *text = cursor_take_text(cursor);

    if (text) {
        buffer_printf(out, "%zuH%.*s", text->length, (int)text->length, text->characters);
        return false;
    }

    bool has_sign = cursor_take(cursor, "+") || copy(cursor, out, "-");
    bool has_count = has_sign || cursor_at_digit(cursor);
    int64_t count = has_count ? copy_number(cursor, out) : 1;

    if (has_count && copy(cursor, out, "P"))
        return false;
    if (has_sign)
        cursor_fail_expecting(cursor, "'P'");
    if (!count)
        cursor_fail(cursor, "a count in a FORMAT cannot be 0");
    if (cursor_take(cursor, "X")) {
        buffer_append_text(out, has_count ? "X" : "1X");
        return false;
    }
    if (cursor_sees(cursor, "(")) {
        read_group(cursor, out, depth + 1);
        return false;
    }
    read_conversion(cursor, out);
    return true;
}

static void read_group(struct cursor *cursor, struct buffer *out, unsigned depth)
{
    if (depth > MAX_GROUP_DEPTH)
        cursor_fail(cursor, "the FORMAT has groups more than %d deep", MAX_GROUP_DEPTH);
    copy(cursor, out, "(");
    while (*cursor->at && !cursor_sees(cursor, ")")) {
        if (copy(cursor, out, "/") || copy(cursor, out, ","))
            continue;
        if (read_descriptor(cursor, out, depth) && !strchr(",/)'", *cursor->at)) {
            refuse_later_descriptor(cursor);
            cursor_fail_expecting(cursor, "','");
        }
        if (*cursor->at == TEXT_MARK)
            buffer_append_char(out, ',');
    }
    if (!copy(cursor, out, ")"))
        cursor_fail(cursor, "the FORMAT is not closed; check its Hollerith counts and column 72");
}

void fortran_read_format(struct cursor *cursor, struct label *label)
{
    struct buffer text = {0};

    if (!label->number)
        cursor_fail(cursor, "a FORMAT statement needs a label");
    read_group(cursor, &text, 0);
    label->format =
        (struct hollerith){arena_string(&cursor->unit->arena, buffer_text(&text)), text.size, 'H'};
    buffer_free(&text);
}
