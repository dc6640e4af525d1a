/* Making entries in the trace table. */
#include "mtr/mcp/gismo/routines.h"

uint32_t gismo_trace_bits(uint32_t br)
{
    return trace_table_bits(br);
}

void gismo_start_trace(struct gismo *gismo, uint32_t address, uint32_t br)
{
    trace_table_start(gismo->memory, address, br);
}

void gismo_trace(struct gismo *gismo, uint8_t key, uint32_t data)
{
    if (trace_table_size(gismo->memory) == 0)
        return;
    trace_table_enter(gismo->memory, (struct trace_entry){key, data});
    gismo_spend(gismo, COST_TRACE_ENTRY);
}

void gismo_trace_channel(struct gismo *gismo, unsigned channel, unsigned key, uint32_t data)
{
    if (trace_table_traces(gismo->memory, channel))
        gismo_trace(gismo, (uint8_t)key, data);
}
