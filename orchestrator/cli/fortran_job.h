/* A bare FORTRAN source file, made into a Chippewa job that compiles and runs it. */
#pragma once

#include "lib/unit/machine.h"

#define DATA_OPTION                                                                                \
    {                                                                                              \
        "data", "FILE", "data cards for a FORTRAN source", 0                                       \
    }

/* Whether the name ends in .f, .for or .ftn, and the file is not a job already. */
bool fortran_job_wanted(const struct machine *machine, const char *name, struct bytes file);

/*
 * Each line of the source becomes one card, so the compiler's card numbers are its line numbers.
 * What follows a ~eor line in it is data, and so is `data`, which may be NULL. Errors begin
 * "NAME:LINE:COLUMN: ", and leave the deck empty.
 */
bool fortran_job_make(const char *name, struct bytes file, const struct deck *data,
                      struct deck *job, struct error *error);
