/* The S-operators that compare, search, convert and edit text. */
#include "cpu/slang/machine.h"

#include "lib/base/bounds.h"

#include <inttypes.h>
#include <stdio.h>

static bool is_digit(uint8_t character)
{
    return character >= '0' && character <= '9';
}

void s_compare_text(struct s_machine *machine)
{
    struct s_text right = s_pop_text(machine);
    struct s_text left = s_pop_text(machine);
    uint32_t at = 0;

    while (at < larger(left.length, right.length) && s_text_at(left, at) == s_text_at(right, at))
        at++;
    machine->characters += at;
    s_push(machine, (s_order(s_text_at(left, at), s_text_at(right, at)) & machine->operand) != 0);
}

void s_digits(struct s_machine *machine)
{
    char digits[sizeof "-9223372036854775808"];

    snprintf(digits, sizeof digits, "%" PRId64, s_pop(machine));
    s_push_characters(machine, digits);
}

/* Puts digits in place of 9 and Z. False if some are left over, or the sign has no place. */
static bool fill_picture(struct s_text picture, int64_t number)
{
    int64_t rest = number < 0 ? -number : number;
    uint32_t first_nine = 0;
    bool sign_shown = number >= 0;

    while (first_nine < picture.length && s_text_at(picture, first_nine) != '9')
        first_nine++;
    for (uint32_t at = picture.length; at-- > 0;) {
        uint8_t mark = s_text_at(picture, at);

        if (mark == '-') {
            s_text_put(picture, at, number < 0 ? '-' : ' ');
            sign_shown = true;
        } else if (!rest && at < first_nine && (mark == 'Z' || mark == ',')) {
            s_text_put(picture, at, ' ');
        } else if (mark == '9' || mark == 'Z') {
            s_text_put(picture, at, (uint8_t)('0' + rest % 10));
            rest /= 10;
        }
    }
    return !rest && sign_shown;
}

void s_edit(struct s_machine *machine)
{
    uint32_t length = s_pop_text(machine).length;
    int64_t number = s_pop(machine);
    struct s_text picture = s_push_text(machine, length);

    machine->characters += length;
    if (!fill_picture(picture, number))
        for (uint32_t at = 0; at < picture.length; at++)
            s_text_put(picture, at, '*');
}

static uint32_t after_blanks(struct s_text text, uint32_t at)
{
    while (at < text.length && s_text_at(text, at) == ' ')
        at++;
    return at;
}

static bool pop_numeral(struct s_machine *machine, int64_t *number)
{
    struct s_text text = s_pop_text(machine);
    uint32_t at = after_blanks(text, 0);
    uint8_t sign = s_text_at(text, at);

    machine->characters += text.length;
    *number = 0;
    if ((sign == '-' || sign == '+') && is_digit(s_text_at(text, at + 1)))
        at++;
    for (; is_digit(s_text_at(text, at)); at++) {
        *number = *number * 10 + (s_text_at(text, at) - '0');
        if (*number > SLANG_MAX_NUMBER)
            return false;
    }
    if (sign == '-')
        *number = -*number;
    return after_blanks(text, at) == text.length;
}

void s_value(struct s_machine *machine)
{
    int64_t number;

    if (pop_numeral(machine, &number))
        s_push(machine, number);
    else
        s_machine_fault(machine, FAULT_NOT_NUMERIC, 0);
}

void s_numeric(struct s_machine *machine)
{
    int64_t number;

    s_push(machine, pop_numeral(machine, &number));
}

void s_trim(struct s_machine *machine)
{
    struct s_text text = s_pop_text(machine);
    uint32_t length = text.length;

    while (length && s_text_at(text, length - 1) == ' ')
        length--;
    machine->characters += text.length - length;
    s_push_text(machine, length);
}

void s_length(struct s_machine *machine)
{
    s_push(machine, s_pop_text(machine).length);
}

void s_find(struct s_machine *machine)
{
    struct s_text part = s_pop_text(machine);
    struct s_text whole = s_pop_text(machine);

    /* This bounds the work of one operator. */
    if (part.length > SLANG_MAX_RECORD) {
        s_machine_fault(machine, FAULT_LENGTH, part.length);
        return;
    }
    for (uint32_t at = 0; at + part.length <= whole.length; at++) {
        uint32_t same = 0;

        while (same < part.length && s_text_at(whole, at + same) == s_text_at(part, same))
            same++;
        machine->characters += same + 1;
        if (same == part.length) {
            s_push(machine, at + 1);
            return;
        }
    }
    s_push(machine, 0);
}

void s_code(struct s_machine *machine)
{
    s_push(machine, s_text_at(s_pop_text(machine), 0));
}

void s_character(struct s_machine *machine)
{
    int64_t code = s_pop(machine);

    if (code < ' ' || code > '~')
        s_machine_fault(machine, FAULT_CHARACTER, code);
    else
        s_push_characters(machine, (char[]){(char)code, '\0'});
}
