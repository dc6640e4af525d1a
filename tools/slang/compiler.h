/* The compiler of the S-language (docs/slang.md). It does no I/O. */
#pragma once

#include "lib/slang/object.h"

enum {
    SLANG_MAX_CARDS = 10000,
    SLANG_MAX_ERRORS = 50, /* then it gives up */
    SLANG_LISTING_COLUMNS = 120,
};

struct slang_compilation {
    uint64_t *object; /* NULL if there were errors */
    uint32_t words;
    uint32_t cards, errors;
    /* Lines of printable ASCII without small letters, each ending in "\n". Errors are in it. */
    struct buffer listing;
    /* The errors alone, a line each: "CARD 12 COLUMN 7: TOTAL IS NOT DECLARED". */
    struct buffer diagnostics;
};

/*
 * `source` has a line, ending in "\n", for each card; any bytes are safe. The same source always
 * gives the same result, which the caller frees. True if there is an object program.
 */
bool slang_compile(struct bytes source, struct slang_compilation *result);
void slang_compilation_free(struct slang_compilation *result);
