/*
 * How big and how slow everything is. The lecture gives the resident sizes. The rest is assumed,
 * and docs/fidelity/mcp.md repeats it.
 */
#pragma once

#include "lib/b1700/mcp_tables.h"
#include "lib/unit/unit.h"

enum {
    K_BYTES = 1024,
    MCP_II_RESIDENT_BYTES = 17100,
    MCP_I_RESIDENT_BYTES = 4 * K_BYTES + 1000, /* with the micro MCP */
    SDL_INTERPRETER_BYTES = 7000,
    SLANG_INTERPRETER_BYTES = 3960,

    /* An interpreter's cycle, when all its microcode is in the one memory or the other. */
    S_MEMORY_CYCLE_NS = 6000,
    M_MEMORY_CYCLE_NS = 2000,

    COMPILER_PASSES = 3, /* each a code segment */
    COMPILER_PASS_BYTES = 3600,
    COMPILER_DATA_BYTES = 1800,
    COMPILER_TICKS_PER_CARD = 8, /* in each pass */
    COMPILER_TICK_CYCLES = 300,
};

#define QUANTUM_NS (100 * MILLISECOND_NS) /* the timer's interval */

/* A segment of the MCP, and what each of its steps takes of the SDL interpreter. */
struct segment_size {
    const char *name;
    uint32_t bytes, cycles;
};

extern const struct segment_size mcp_segment_sizes[MCP_SEGMENTS];

/* What an installation file has chosen. */
struct mcp_choices {
    uint32_t version, memory_bytes, m_memory_bytes, trace;
};

struct mcp_choices mcp_choices_of(const Gh__Installation *installation);
bool mcp_check_choices(struct mcp_choices choices, struct error *error);
uint32_t mcp_linked_words(struct mcp_choices choices);
/* The most that one of its segments takes of linked memory. */
uint32_t mcp_largest_segment(uint32_t version);
