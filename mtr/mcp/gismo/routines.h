/* What GISMO's routines share. */
#pragma once

#include "lib/b1700/burst.h"
#include "lib/b1700/trace_table.h"
#include "mtr/mcp/gismo/gismo.h"

/* What GISMO's work costs in processor time. The manual gives no times; these are assumed. */
enum gismo_cost_ns {
    COST_CA_RC_CYCLE = CYCLE_NS, /* with the memory access, for the data of one cycle */
    COST_DISPATCH = 10000,
    COST_DESCRIPTOR = 4000, /* for each that linking looks at */
    COST_SERVICE = 8000,    /* leaving an interpreter and coming back */
    COST_RESULT = 8000,
    COST_TIMER = 15000,
    COST_MESSAGE = 6000,
    COST_QUEUE = 5000,
    COST_CAUSE = 3000, /* for each waiting run structure */
    COST_STATE_SWITCH = 25000,
    COST_MICRO_MCP = 40000, /* for each communicate */
    COST_MOVE_FIELD = 1000, /* 24 bits of a record */
    COST_TRACE_ENTRY = 2000,
};

/* No list is followed further than this, since memory may hold anything. */
enum {
    MOST_LINKS = 512
};

static inline void gismo_spend(struct gismo *gismo, uint64_t cost_ns)
{
    gismo->time_ns += cost_ns;
}

/* Follows a link to a run structure. None lies in GISMO's own space. */
static inline uint32_t nucleus_at(const struct s_memory *memory, uint32_t link)
{
    uint32_t nucleus = s_memory_field(memory, link);

    return nucleus >= GISMO_END ? nucleus : 0;
}

static inline uint32_t run_queue_first(const struct s_memory *memory, enum run_queue queue)
{
    return nucleus_at(memory, GISMO_RUN_QUEUES + S_FIELDS(queue));
}

/* Makes an entry if the mask asks for the channel, which may be TRACE_NON_DRIVER. */
void gismo_trace_channel(struct gismo *gismo, unsigned channel, unsigned key, uint32_t data);

/* The message so far from the front of a queue, or none. */
struct gismo_message gismo_peek_message(const struct s_memory *memory, enum message_queue queue,
                                        uint32_t index);

/* Sets or resets the event of a queue. */
void gismo_set_queue_event(struct gismo *gismo, uint32_t event, bool holds_something);
/* Ends the waits whose event has been caused or whose time has come. */
void gismo_end_waits(struct gismo *gismo);
uint64_t gismo_first_timed_wait_ns(const struct s_memory *memory);

/* Empties the MCQ and the MMQ. */
void gismo_run_micro_mcp(struct gismo *gismo);
