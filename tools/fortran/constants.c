/* Constants, as the 6600 holds them. The host's floating point is too short to be of use. */
#include "tools/assembler/real.h"
#include "tools/fortran/parser.h"

#include <ctype.h>
#include <stdlib.h>

enum {
    RADIX = 10,
    OCTAL_DIGIT_BITS = 3,
    COEFFICIENT_BITS = 48,
    EXPONENT_BIAS = 02000,
    MAX_EXPONENT = 01776,
    MAX_POWER_OF_TEN = 400, /* beyond the machine's range, whatever the digits */
};

static const char digits[] = "0123456789";

/* The exponent is in ones' complement. */
static uint64_t pack(wide coefficient, int exponent)
{
    if (exponent < -MAX_EXPONENT)
        return 0;
    return (uint64_t)(EXPONENT_BIAS + exponent - (exponent < 0)) << COEFFICIENT_BITS |
           word_field((uint64_t)coefficient, 0, COEFFICIENT_BITS);
}

/* Rounds a number that is not zero to one word or two. False if it is out of range. */
static bool to_floating(wide integer, int power_of_ten, unsigned count, uint64_t *words)
{
    struct real real = {.mantissa = integer};
    int bits = (int)count * COEFFICIENT_BITS;

    real_scale_by_ten(&real, power_of_ten);

    wide coefficient = real_shift_rounded(real.mantissa, WORKING_BITS - bits);
    int exponent = real.exponent + WORKING_BITS - COEFFICIENT_BITS;

    if (coefficient >> bits) {
        coefficient >>= 1;
        exponent++;
    }
    if (abs(exponent) > MAX_EXPONENT)
        return false;
    words[0] = pack(coefficient >> (bits - COEFFICIENT_BITS), exponent);
    if (count > 1)
        words[1] = pack(coefficient, exponent - COEFFICIENT_BITS);
    return true;
}

struct node *fortran_float_constant(struct cursor *cursor, int64_t number, enum type type)
{
    struct node *node = node_constant(cursor, type, 0);

    if (number)
        to_floating((wide)llabs(number), 0, type == TYPE_DOUBLE ? 2 : 1, node->words);
    return number < 0 ? node_negate(cursor, node) : node;
}

/* The point in 1.EQ.I belongs to the operator. */
static bool is_decimal_point(const char *at)
{
    if (*at != '.')
        return false;

    size_t letters = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");

    return !letters || at[1 + letters] != '.';
}

static bool is_exponent(const char *at)
{
    return (*at == 'E' || *at == 'D') && isdigit(at[1 + (at[1] == '+' || at[1] == '-')]);
}

static struct node *read_floating(struct cursor *cursor)
{
    enum type type = TYPE_REAL;
    bool in_fraction = false;
    wide integer = 0;
    int64_t power = 0;

    for (; cursor_at_digit(cursor) || (!in_fraction && is_decimal_point(cursor->at));
         cursor->at++) {
        if (*cursor->at == '.') {
            in_fraction = true;
        } else if (integer >> WORKING_BITS) {
            power += !in_fraction;
        } else {
            integer = integer * RADIX + (unsigned)(*cursor->at - '0');
            power -= in_fraction;
        }
    }
    if (is_exponent(cursor->at)) {
        type = *cursor->at++ == 'D' ? TYPE_DOUBLE : TYPE_REAL;
        cursor_take(cursor, "+");
        power += cursor_take(cursor, "-") ? -cursor_number(cursor) : cursor_number(cursor);
    }

    struct node *node = node_constant(cursor, type, 0);

    if (integer && (llabs(power) > MAX_POWER_OF_TEN ||
                    !to_floating(integer, (int)power, type_words(type), node->words)))
        cursor_fail(cursor, "the constant is too %s for the 6600", power > 0 ? "large" : "small");
    return node;
}

struct node *fortran_read_octal(struct cursor *cursor)
{
    uint64_t word = 0;

    while (cursor_at_digit(cursor)) {
        if (*cursor->at > '7')
            cursor_fail(cursor, "an octal constant has no 8 or 9");
        else if (word >> (WORD_BITS - OCTAL_DIGIT_BITS))
            cursor_fail(cursor, "the octal constant has more than 20 digits");
        else
            word = word << OCTAL_DIGIT_BITS | (uint64_t)(*cursor->at++ - '0');
    }
    return node_constant(cursor, TYPE_WORD, word);
}

static struct node *read_number(struct cursor *cursor)
{
    const char *after = cursor->at + strspn(cursor->at, digits);

    if (is_decimal_point(after) || is_exponent(after))
        return read_floating(cursor);
    if (*after != 'B')
        return node_constant(cursor, TYPE_INTEGER, (uint64_t)cursor_number(cursor));

    struct node *node = fortran_read_octal(cursor);

    cursor_take(cursor, "B");
    return node;
}

static bool at_number(const struct cursor *cursor)
{
    return cursor_at_digit(cursor) || (*cursor->at == '.' && isdigit(cursor->at[1]));
}

static uint64_t read_complex_part(struct cursor *cursor)
{
    bool negative = !cursor_take(cursor, "+") && cursor_take(cursor, "-");

    if (!at_number(cursor)) {
        cursor_fail(cursor, "the parts of a complex constant are numbers; use CMPLX for others");
        return 0;
    }

    struct node *part = read_number(cursor);

    if (part->type == TYPE_DOUBLE)
        cursor_refuse(cursor, "a double precision complex constant is Fortran 90");
    return node_convert(cursor, negative ? node_negate(cursor, part) : part, TYPE_REAL)->words[0];
}

static struct node *read_complex(struct cursor *cursor)
{
    struct node *node = node_constant(cursor, TYPE_COMPLEX, read_complex_part(cursor));

    cursor_expect(cursor, ",");
    node->words[1] = read_complex_part(cursor);
    cursor_expect(cursor, ")");
    return node;
}

struct node *fortran_read_constant(struct cursor *cursor)
{
    const struct hollerith *text = cursor_take_text(cursor);

    if (text) {
        struct node *node = node_constant(cursor, TYPE_WORD, fortran_text_word(text, 0));

        node->kind = NODE_TEXT;
        node->text = text;
        return node;
    }
    if (at_number(cursor))
        return read_number(cursor);
    if (cursor_take(cursor, ".TRUE."))
        return node_constant(cursor, TYPE_LOGICAL, WORD_MASK);
    if (cursor_take(cursor, ".FALSE."))
        return node_constant(cursor, TYPE_LOGICAL, 0);
    if (cursor_sees(cursor, "(") && *fortran_find_outer(cursor->at + 1, ",") == ',') {
        cursor->at++;
        return read_complex(cursor);
    }
    return NULL;
}

size_t fortran_text_words(const struct hollerith *text)
{
    return (text->length + CHARACTERS_PER_WORD - 1) / CHARACTERS_PER_WORD;
}

uint64_t fortran_text_word(const struct hollerith *text, size_t index)
{
    uint64_t word = 0;

    for (size_t i = index * CHARACTERS_PER_WORD; i < (index + 1) * CHARACTERS_PER_WORD; i++) {
        if (i < text->length)
            word = word << CHARACTER_BITS | display_from_ascii(text->characters[i]);
        else if (text->form != 'R')
            word = word << CHARACTER_BITS | (text->form == 'H' ? DISPLAY_BLANK : 0);
    }
    return word;
}
