/* From text to cards, and from cards to statements. */
#pragma once

#include "tools/fortran/compiler.h"

enum {
    LABEL_COLUMNS = 5,
    FIRST_STATEMENT_COLUMN = 6, /* from 0 */
    STATEMENT_FIELD_COLUMNS = 66,
};

struct source_statement {
    uint32_t label;        /* 0 if it has none */
    const char *text;      /* columns 7 to 72 of each of its cards, with their blanks */
    const uint32_t *cards; /* the number of each */
};

/* The cards that are still to be read, by number: from `next` to `last`. */
struct card_range {
    uint32_t next, last;
};

/* Adds a record's cards to the compiler's. */
struct card_range fortran_read_cards(struct compiler *compiler, struct bytes record);

/* Passes over comments. False if no other card is left. */
bool fortran_find_statement(const struct compiler *compiler, struct card_range *range);
/* Takes the statement that was found. False, after an error, if its cards are wrongly punched. */
bool fortran_take_statement(struct compiler *compiler, struct card_range *range,
                            struct arena *arena, struct source_statement *statement);

/* Whether the next card begins a subprogram in ASCENT or COMPASS. */
bool fortran_at_ascent(const struct compiler *compiler, const struct card_range *range);
/* Takes its cards, up to and with END. */
void fortran_take_ascent(const struct compiler *compiler, struct card_range *range,
                         struct buffer *source);
