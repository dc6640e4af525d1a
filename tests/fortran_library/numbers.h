/* Between the 6600's floating point and MPFR's, which is the reference. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include <mpfr.h>

enum {
    SINGLE_BITS = 48,
    REFERENCE_BITS = 256,
};

/* A real is one word, and a double precision value two. */
void number_from_words(mpfr_t number, const uint64_t *words, size_t count);
/* Rounds to the nearest. */
void number_to_words(const mpfr_t number, uint64_t *words, size_t count);
/* Reads fields that FORTRAN wrote as 1X,O20. */
void words_from_line(const char *line, uint64_t *words, size_t count);
/* Sets the number to random bits, from 0 up to 1. */
void number_randomize(mpfr_t number, uint64_t *seed);
