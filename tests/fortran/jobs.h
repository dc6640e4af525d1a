/* Compiling FORTRAN alone, and running it as a job. */
#pragma once

#include "tests/support/test.h"
#include "tools/fortran/fortran.h"

/* Cards from statements that "|" parts. Leading digits are the label, and a leading + continues. */
const char *punch(const char *statements);

/* With a listing, for a field of 40000. The result lasts until the next call. */
const struct fortran_result *compile(const char *cards);
/* A line "CARD: cause" for each. */
const char *errors_of(const struct fortran_result *result);
const char *listing_of(const struct fortran_result *result);

/* The whole listing of a job with these control statements and records. */
const char *run_job(const char *statements, const char *records, bool aborts);
/* What a program that must end normally prints, without the dayfile. */
const char *run_program(const char *cards);
