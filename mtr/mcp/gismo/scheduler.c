/* The micro scheduler: the communicate handler, the schedule loop and the state switch. */
#include "mtr/mcp/gismo/routines.h"

static bool micro_mcp_is_ready(const struct s_memory *memory)
{
    return run_queue_first(memory, RUN_MCQ) || gismo_has_message(memory, MESSAGE_MMQ);
}

static uint32_t priority_of(const struct s_memory *memory, uint32_t nucleus)
{
    return s_memory_field(memory, nucleus + RSN_PRIORITY);
}

static void trace_communicate(struct gismo *gismo, uint32_t nucleus)
{
    static const uint32_t fields[] = {RSN_MIX, RSN_FILE, RSN_VERB};
    uint32_t data = 0;

    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        data = data << S_BYTE_BITS | (uint8_t)s_memory_field(gismo->memory, nucleus + fields[i]);
    gismo_trace_channel(gismo, TRACE_NON_DRIVER, TRACE_COMMUNICATE, data);
}

void gismo_communicate(struct gismo *gismo)
{
    uint32_t nucleus = nucleus_at(gismo->memory, GISMO_RUNNING);
    uint32_t verb = s_memory_field(gismo->memory, nucleus + RSN_VERB);
    bool is_logical_io = (verb == RSN_VERB_READ || verb == RSN_VERB_WRITE) &&
                         s_memory_field(gismo->memory, nucleus + RSN_FIB);

    if (!nucleus)
        return;
    if (verb == RSN_VERB_INTERRUPTED) {
        gismo_trace_channel(gismo, TRACE_NON_DRIVER, TRACE_NON_COMMUNICATE, nucleus);
        gismo_queue_in(gismo, nucleus, RUN_READY_Q);
        return;
    }
    trace_communicate(gismo, nucleus);
    gismo_queue_in(gismo, nucleus, is_logical_io ? RUN_MCQ : RUN_SCQ);
}

static void switch_state(struct gismo *gismo, uint32_t nucleus)
{
    if (nucleus != s_memory_field(gismo->memory, GISMO_LAST_RUNNING))
        gismo_trace_channel(gismo, TRACE_NON_DRIVER, TRACE_SWITCH, nucleus);
    gismo_spend(gismo, COST_STATE_SWITCH);
    s_memory_set_field(gismo->memory, GISMO_RUNNING, nucleus);
    s_memory_set_field(gismo->memory, GISMO_LAST_RUNNING, nucleus);
    s_memory_set_time(gismo->memory, GISMO_SWITCH_TIME, gismo->time_ns);
}

uint32_t gismo_schedule(struct gismo *gismo)
{
    uint32_t nucleus = nucleus_at(gismo->memory, GISMO_RUNNING);

    if (nucleus)
        return nucleus;
    if (micro_mcp_is_ready(gismo->memory))
        gismo_run_micro_mcp(gismo);
    nucleus = gismo_queue_out(gismo, RUN_READY_Q);
    if (nucleus)
        switch_state(gismo, nucleus);
    return nucleus;
}

bool gismo_must_give_up(const struct s_memory *memory)
{
    uint32_t running = nucleus_at(memory, GISMO_RUNNING);
    uint32_t ready = run_queue_first(memory, RUN_READY_Q);

    if (!running || priority_of(memory, running) >= RSN_PRIORITY_MCP)
        return false;
    return micro_mcp_is_ready(memory) ||
           (ready && priority_of(memory, ready) > priority_of(memory, running));
}
