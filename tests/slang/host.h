/* The smallest host of the interpreter. It writes down each communicate, a line to each. */
#pragma once

#include "cpu/slang/interpreter.h"
#include "tools/slang/compiler.h"

struct trial {
    /* Set these. */
    const char *const *records; /* what reads are given, ending with NULL */
    uint64_t slice_ns;          /* 0 for one long slice */
    bool overlays;              /* only the last segment of each kind asked for is present */

    /* Text that was displayed; "WRITE T02 AT 3: TEXT"; or an error. Lasts as long as the test. */
    const char *log;
    uint64_t time_ns;
    unsigned faults[SLANG_SEGMENT_KINDS];
};

/* Each cycle takes a nanosecond. A program is stopped after TRIAL_LIMIT_NS. */
enum {
    TRIAL_LIMIT_NS = 2000000
};

void trial_run_object(struct trial *trial, const uint64_t *object, size_t words);
/* The source must compile. Returns the log. */
const char *trial_run(struct trial *trial, const char *source);
const char *trial_output(const char *source);
