/*
 * Reading one statement. Blanks mean nothing in FORTRAN, so they are squeezed out first, and each
 * Hollerith constant becomes one mark. The first error ends the statement: the cursor then stands
 * at its end, and whatever is read from there is harmless.
 */
#pragma once

#include "tools/fortran/cards.h"
#include "tools/fortran/tree.h"

enum {
    TEXT_MARK = '\''
};

struct cursor {
    struct program_unit *unit;
    const char *text, *at, *end;
    uint32_t *cards;          /* of each character */
    struct hollerith **texts; /* at each TEXT_MARK */
    unsigned nesting;
    bool failed, refused;
};

/* Whether the statement's text begins so, blanks apart. */
bool cursor_would_begin(const struct source_statement *statement, const char *word);
struct cursor cursor_open(struct program_unit *unit, const struct source_statement *statement,
                          bool is_format);

/* Silent in a unit with a refused declaration, since the error may only follow from that. */
__attribute__((format(printf, 2, 3))) void cursor_fail(struct cursor *cursor, const char *format,
                                                       ...);
/* Fails with "expected WHAT", and what stands there instead. */
void cursor_fail_expecting(struct cursor *cursor, const char *what);
/* Fails on a feature of another FORTRAN. */
__attribute__((format(printf, 2, 3))) void cursor_refuse(struct cursor *cursor, const char *format,
                                                         ...);
/* Refuses with "FEATURE is FORTRAN 77". */
void cursor_refuse_77(struct cursor *cursor, const char *feature);

bool cursor_sees(const struct cursor *cursor, const char *word);
bool cursor_take(struct cursor *cursor, const char *word);
void cursor_expect(struct cursor *cursor, const char *word);
void cursor_expect_end(struct cursor *cursor);
bool cursor_at_name(const struct cursor *cursor);
bool cursor_at_digit(const struct cursor *cursor);

void cursor_name(struct cursor *cursor, char name[NAME_BYTES]);
/* Decimal digits. */
int64_t cursor_number(struct cursor *cursor);
/* NULL if no Hollerith constant stands here. */
const struct hollerith *cursor_take_text(struct cursor *cursor);

/* Brackets a part that may hold itself. False, after an error, if they nest too deep. */
bool cursor_enter(struct cursor *cursor);
void cursor_leave(struct cursor *cursor);

/* The first of `characters` outside inner parentheses, else the ) or the end that closes `text`. */
const char *fortran_find_outer(const char *text, const char *characters);
/* After the name at `text`, and after any parentheses that follow it. */
const char *fortran_skip_reference(const char *text);
/* In a list that `text` begins, the comma before I=FIRST,LIMIT; NULL if it has none. */
const char *fortran_find_implied_control(const char *text);
