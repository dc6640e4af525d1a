/* The MCP as its processor and the orchestrator see it. */
#pragma once

#include "mtr/mcp/gismo/gismo.h"

struct mcp;

extern const struct machine b1700_machine;
extern const struct option_rule mcp_options[];

/* The memory has B1700_MEMORY_WORDS. All the arguments outlive the MCP. */
struct mcp *mcp_create(struct gismo *gismo, struct buffer *work_area);
void mcp_destroy(struct mcp *mcp);

/* These work at the time, and in the turn, that `gismo` has. */
void mcp_take_event(struct mcp *mcp, const Gh__Body *body);
/* One step of the scheduler or the MCP, or a program's operators that start before `until_ns`. */
void mcp_work(struct mcp *mcp, uint64_t until_ns);
bool mcp_has_work(const struct mcp *mcp);
/* The end of the words that the MCP may change. */
uint32_t mcp_memory_end(const struct mcp *mcp);

void mcp_show_summary(struct memory_view view, struct buffer *text);
/* What is done to make room in memory: for the sweep over memory sizes. */
struct mcp_counts {
    uint32_t overlays, swaps;
};

struct mcp_counts mcp_read_counts(struct memory_view view);
