/* An 80-column card. A column is 12 bits: row 12 in bit 11, then rows 11, 0, 1, down to row 9. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    CARD_COLUMNS = 80,
    CARD_ROWS = 12,
    CARD_COLUMN_MASK = 07777,
    /* Column 1 of the cards that are not text. */
    PUNCH_7_9 = 00005,     /* a binary card */
    PUNCH_7_8_9 = 00007,   /* end of record */
    PUNCH_6_7_9 = 00015,   /* end of file, on later systems */
    PUNCH_6_7_8_9 = 00017, /* end of job */
};

struct card {
    uint16_t columns[CARD_COLUMNS];
};

/* The number of the last column that has a hole; 0 for a blank card. */
size_t card_length(const struct card *card);

/* Holes as people write them: "12-3-8". */
struct card_holes {
    char text[sizeof "12-11-0-1-2-3-4-5-6-7-8-9"];
};

struct card_holes card_name_holes(uint16_t column);

/* Which holes stand for which character. */
struct card_code;

/* CDC's 026 code: exactly the 63 characters of display code. */
extern const struct card_code card_code_026;
/* GE's code: exactly the 64 characters of its BCD. */
extern const struct card_code card_code_ge;
/* The 029 keypunch with all the signs of ASCII, which is the B1700's. */
extern const struct card_code card_code_dec_029;

#define CARD_CODE_NAMES "026, 029, simh-026, simh-029, dec-029 or ge"

/* NULL if there is no table of that name. */
const struct card_code *card_code_named(const char *name);
const char *card_code_name(const struct card_code *code);
/* Small letters punch as capitals. -1 if the character has no punch. */
int card_code_punch(const struct card_code *code, char character);
/* '\0' if the holes are no character. */
char card_code_read(const struct card_code *code, uint16_t column);
