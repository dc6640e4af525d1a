/* Cards, and the codes that say which holes stand for which character. */
#include "lib/media/card.h"

#include "lib/base/alloc.h"

#include <stdio.h>
#include <string.h>

enum {
    ROW_12 = 04000,
    ROW_11 = 02000,
    ROW_0 = 01000, /* the row of digit n is ROW_0 >> n */
    ASCII_CHARACTERS = 128,
    NONE = 0,
};

enum table {
    CDC_026,
    CDC_029,
    SIMH_026,
    SIMH_029,
    DEC_029,
    GE,
    TABLE_COUNT
};

struct card_code {
    const char *name;
    enum table table;
    const char *aliases; /* these share their holes with a character that is read in their place */
};

const struct card_code card_code_026 = {"026", CDC_026, ""};
const struct card_code card_code_ge = {"ge", GE, ""};
const struct card_code card_code_dec_029 = {"dec-029", DEC_029, ""};

static const struct card_code other_codes[] = {
    {"029", CDC_029, ""},
    {"simh-026", SIMH_026, "%@{"},
    {"simh-029", SIMH_029, "{"},
};

/* The codes agree on letters and digits, and differ in these. */
/* clang-format off */
static const uint16_t signs[ASCII_CHARACTERS][TABLE_COUNT] = {
    /*          CDC    CDC    SIMH   SIMH   DEC    GE
                026    029    026    029    029 */
    ['!']  = {03000, 04006, 03000, 02202, 02202, 01006},
    ['"']  = {00042, 00006, 00006, 00006, 00006, 01012},
    ['#']  = {01012, 00102, 01202, 00102, 00102, 00102},
    ['$']  = {02102, 02102, 02102, 02102, 02102, 02102},
    ['%']  = { NONE, 01042, 01042, 01042, 01042, 01042},
    ['&']  = {01006, 04000, 05000, 04000, 04000, 04000},
    ['\''] = {02022, 00022, 00042, 00022, 00022, 02006},
    ['(']  = {01042, 04022, 01042, 04022, 04022, 04022},
    [')']  = {04042, 02022, 04042, 02022, 02022, 02022},
    ['*']  = {02042, 02042, 02042, 02042, 02042, 02042},
    ['+']  = {04000, 04012, 04000, 04012, 04012, 05000},
    [',']  = {01102, 01102, 01102, 01102, 01102, 01102},
    ['-']  = {02000, 02000, 02000, 02000, 02000, 02000},
    ['.']  = {04102, 04102, 04102, 04102, 04102, 04102},
    ['/']  = {01400, 01400, 01400, 01400, 01400, 01400},
    [':']  = {00202, 00202, 00022, 00202, 00202, 00022},
    [';']  = {04006, 02012, 02012, 02012, 02012, 02012},
    ['<']  = {05000, 04042, 04012, 04042, 04042, 04012},
    ['=']  = {00102, 00012, 00102, 00012, 00012, 01022},
    ['>']  = {02006, 01012, 00012, 01012, 01012, 00012},
    ['?']  = {02012, 01006, 04202, 01006, 01006, 00006},
    ['@']  = {00022, 00042, 00042, 00042, 00042, 00042},
    ['[']  = {00006, 04202, 04022, 07202, 04202, 00202},
    ['\\'] = {04022, 01202, 01012, 01202, 02006, 04006},
    [']']  = {01202, 02202, 02022, 07102, 01202, 04042},
    ['^']  = {04012, 02006, 02006, 02006, 04006, 03000},
    ['_']  = {01022, 01022, 00202, 01022, 01022, 01202},
    ['`']  = { NONE,  NONE, 01022, 00402, 00402,  NONE},
    ['{']  = { NONE,  NONE, 02006, 02006, 05000,  NONE},
    ['|']  = { NONE,  NONE, 04006, 04006, 06000,  NONE},
    ['}']  = { NONE,  NONE, 04005, 04005, 03000,  NONE},
    ['~']  = { NONE,  NONE, 00005, 07402, 03400,  NONE},
};
/* clang-format on */

size_t card_length(const struct card *card)
{
    size_t length = CARD_COLUMNS;

    while (length && !card->columns[length - 1])
        length--;
    return length;
}

struct card_holes card_name_holes(uint16_t column)
{
    static const int rows[CARD_ROWS] = {12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    struct card_holes holes = {"none"};
    size_t length = 0;

    for (unsigned i = 0; i < CARD_ROWS; i++)
        if (column & ROW_12 >> i)
            length += (size_t)snprintf(holes.text + length, sizeof holes.text - length, "%s%d",
                                       length ? "-" : "", rows[i]);
    return holes;
}

const struct card_code *card_code_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(other_codes); i++)
        if (strcmp(name, other_codes[i].name) == 0)
            return &other_codes[i];
    if (strcmp(name, card_code_ge.name) == 0)
        return &card_code_ge;
    if (strcmp(name, card_code_dec_029.name) == 0)
        return &card_code_dec_029;
    return strcmp(name, card_code_026.name) == 0 ? &card_code_026 : NULL;
}

const char *card_code_name(const struct card_code *code)
{
    return code->name;
}

int card_code_punch(const struct card_code *code, char character)
{
    unsigned ascii = (unsigned char)character;

    if (ascii >= 'a' && ascii <= 'z')
        ascii -= 'a' - 'A';
    if (ascii == ' ')
        return 0;
    if (ascii >= '0' && ascii <= '9')
        return ROW_0 >> (ascii - '0');
    if (ascii >= 'A' && ascii <= 'I')
        return ROW_12 | ROW_0 >> (ascii - 'A' + 1);
    if (ascii >= 'J' && ascii <= 'R')
        return ROW_11 | ROW_0 >> (ascii - 'J' + 1);
    if (ascii >= 'S' && ascii <= 'Z')
        return ROW_0 | ROW_0 >> (ascii - 'S' + 2);
    if (ascii >= ASCII_CHARACTERS || signs[ascii][code->table] == NONE)
        return -1;
    return signs[ascii][code->table];
}

char card_code_read(const struct card_code *code, uint16_t column)
{
    for (int ascii = ' '; ascii < ASCII_CHARACTERS; ascii++)
        if (card_code_punch(code, (char)ascii) == column && !strchr(code->aliases, ascii))
            return (char)ascii;
    return '\0';
}
