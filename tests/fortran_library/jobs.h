/* Running FORTRAN on a whole installation. */
#pragma once

#include "lib/base/alloc.h"
#include "tests/support/room.h"

struct printed {
    const char *output;  /* all before the dayfile */
    const char *dayfile; /* its messages, each between newlines, without time and name */
    bool aborted;
};

/*
 * Fixed-form cards from a shorthand: a line that begins with digits has them as its label, one that
 * begins with '|' is taken as it is, and any other is a statement, continued if it is long.
 */
const char *cards(const char *lines);

struct printed printed_by(struct room *room, uint32_t job);
/* Runs a whole deck, with a blank tape on each drive. */
struct printed run_whole_deck(const char *deck);
/* A job with the control statements, then the source in the shorthand, then the data. */
struct printed run_statements(const char *statements, const char *source, const char *data);
/* What a program prints under "RUN.". It must end normally. */
const char *output_of_program(const char *source, const char *data);

/* Moves `*text` past its first line, and returns that. */
const char *take_line(const char **text);
/* `usual`, or GLASSHOUSE_FORTRAN_CASES for a longer run. */
size_t case_count(size_t usual);
