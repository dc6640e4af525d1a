/*
 * The FORTRAN compiler behind RUN: ANSI FORTRAN 66 and CDC's forms, to 6600 core images. It does no
 * I/O, gives the same result for the same text, and bounds its time and memory whatever the text.
 *
 * A partition is a main program or a SEGMENT with its subprograms, FORTRAN or ASCENT, and the
 * run-time routines that they need. Each becomes one image, as tools/compass/compass.h describes.
 */
#pragma once

#include "lib/base/arena.h"
#include "lib/base/buffer.h"
#include "lib/cdc/display_code.h"
#include "tools/assembler/report.h"

struct fortran_options {
    uint32_t field_length;  /* of the job that will run the programs */
    uint32_t common_length; /* the least room to keep for blank common */
    uint32_t buffer_length; /* of each file; 0 for FORTRAN_BUFFER_WORDS */
    bool list_source;       /* with a storage map; if not, only cards in error are listed */
};

struct fortran_image {
    char name[NAME_CHARACTERS + 1]; /* a legal file name; MAIN if there is no PROGRAM card */
    bool is_segment;
    uint64_t *words;
    size_t word_count;
};

struct fortran_result {
    struct fortran_image *images; /* in the order of the deck; none if there are errors */
    size_t image_count;
    uint32_t field_length_needed; /* also when too short a field is the only error */
    struct report report; /* an error's line is its card's number, counted through all records */
    struct arena arena;   /* owns all of the above */
};

/*
 * Each record is lines of text that end with "\n". A partition begins with each record that holds a
 * main program or SEGMENT, and with each further one in a record. A record of subprograms alone
 * joins the partition before it; a deck of them alone is checked, and gives no image.
 *
 * False if there are errors. Either way the report is complete, and the caller frees the result.
 */
bool fortran_compile(const struct bytes *records, size_t record_count,
                     const struct fortran_options *options, struct fortran_result *result);
void fortran_free(struct fortran_result *result);
