/* The trace table. Its first entry is for maintenance: the size in hunks, then the pointer. */
#include "lib/b1700/trace_table.h"

#include "lib/b1700/gismo_area.h"

static struct trace_entry entry_at(const struct s_memory *memory, uint32_t address)
{
    return (struct trace_entry){(uint8_t)s_memory_read(memory, address, TRACE_KEY_BITS),
                                s_memory_field(memory, address + TRACE_KEY_BITS)};
}

static uint32_t base_of(const struct s_memory *memory)
{
    return s_memory_field(memory, GISMO_TRACE_HINT);
}

static uint32_t slot_address(const struct s_memory *memory, uint32_t slot)
{
    return base_of(memory) + (1 + slot) * TRACE_ENTRY_BITS;
}

static uint32_t next_slot(const struct s_memory *memory, uint32_t size)
{
    return (trace_table_pointer(memory) - slot_address(memory, 0)) / TRACE_ENTRY_BITS % size;
}

uint32_t trace_table_bits(uint32_t br)
{
    return ((br & S_FIELD_MASK) >> TRACE_MASK_BITS) * TRACE_HUNK_BITS;
}

void trace_table_start(struct s_memory *memory, uint32_t address, uint32_t br)
{
    uint32_t bits = trace_table_bits(br);

    if (bits == 0)
        return;
    s_memory_fill(memory, address, bits, 0);
    s_memory_write(memory, address, TRACE_KEY_BITS, bits / TRACE_HUNK_BITS);
    s_memory_set_field(memory, address + TRACE_KEY_BITS, address + TRACE_ENTRY_BITS);
    s_memory_set_field(memory, GISMO_TRACE_HINT, address);
    s_memory_write(memory, GISMO_TRACE_MASK, TRACE_MASK_BITS, br);
}

void trace_table_enter(struct s_memory *memory, struct trace_entry entry)
{
    uint32_t size = trace_table_size(memory);

    if (size == 0)
        return;

    uint32_t slot = next_slot(memory, size);
    uint32_t address = slot_address(memory, slot);

    s_memory_write(memory, address, TRACE_KEY_BITS, entry.key);
    s_memory_set_field(memory, address + TRACE_KEY_BITS, entry.data);
    s_memory_set_field(memory, base_of(memory) + TRACE_KEY_BITS,
                       slot_address(memory, (slot + 1) % size));
}

bool trace_table_traces(const struct s_memory *memory, unsigned channel)
{
    return s_memory_read(memory, GISMO_TRACE_MASK + channel, 1);
}

uint32_t trace_table_size(const struct s_memory *memory)
{
    uint32_t hunks = base_of(memory) ? entry_at(memory, base_of(memory)).key : 0;

    return hunks ? hunks * (TRACE_HUNK_BITS / TRACE_ENTRY_BITS) - 1 : 0;
}

uint32_t trace_table_pointer(const struct s_memory *memory)
{
    return entry_at(memory, base_of(memory)).data;
}

struct trace_entry trace_table_entry(const struct s_memory *memory, uint32_t index)
{
    uint32_t size = trace_table_size(memory);

    if (index >= size)
        return (struct trace_entry){0};
    return entry_at(memory, slot_address(memory, (next_slot(memory, size) + index) % size));
}
