/* The lecture's experiment: one mix of programs, in many sizes of memory, under both MCPs. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

enum {
    SWEEP_MCPS = 2,
    SWEEP_MOST_SIZES = 32,
    SWEEP_LEAST_K = 16,
    SWEEP_MOST_K = 128,
    SWEEP_PROGRAMS = 4,
};

struct trial {
    bool fits; /* false if the MCP, the compiler or a program found no room */
    /* From the mix's first card to its last line. The compilations before it are not counted. */
    uint64_t elapsed_ns;
    uint32_t overlays, swaps;
};

struct sweep {
    struct sweep_point {
        uint32_t memory_k;
        struct trial trials[SWEEP_MCPS]; /* MCP I, then MCP II */
    } points[SWEEP_MOST_SIZES];
    size_t count;
};

/* Runs the trials of each point, inline. The sizes are given, and go up. */
bool sweep_run(struct sweep *sweep, struct error *error);
/* Appends an SVG picture of the elapsed times. */
void sweep_plot(const struct sweep *sweep, struct buffer *svg);
