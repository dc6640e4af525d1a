/* The trace table: 32-bit entries, each an 8-bit key and 24 bits of data, made end-around. */
#pragma once

#include "lib/b1700/memory.h"

enum trace_key {
    TRACE_MCP_I = 0x01, /* the first key of each owner */
    TRACE_MCP_II = 0x20,
    TRACE_SDL_INTERPRETER = 0x40,
    TRACE_OTHER_INTERPRETER = 0x50,
    TRACE_OTHER = 0x80,
    TRACE_ONE_SHOT = 0xC0,
    TRACE_DRIVER = 0xD0,

    TRACE_DATA_TRANSFER = 0xD2,
    TRACE_INITIATE = 0xD3,
    TRACE_OP = 0xD4,
    TRACE_FILE_ADDRESS = 0xD5,
    TRACE_SERVICE_REQUEST = 0xD6,
    TRACE_POCKET_SELECT = 0xD7,
    TRACE_RESULT_REFERENCE = 0xD8,
    TRACE_RESULT = 0xD9,
    TRACE_DRIVE_THRU_GAP = 0xDA,
    TRACE_SERVICE_ITERATION = 0xDB,

    TRACE_SWITCH = 0xE0,
    TRACE_OVERLAY_M_MEMORY = 0xE1,
    TRACE_EXAMINE_INTERRUPTS = 0xE2,
    TRACE_READ_AND_CLEAR = 0xE3,
    TRACE_NON_COMMUNICATE = 0xE4,
    TRACE_COMMUNICATE = 0xE5,
    TRACE_TIMER = 0xE6,
    TRACE_ENHANCED_IO = 0xE7,
    TRACE_READ_NOT_CLEAR = 0xE8,

    TRACE_DISPATCH = 0xF0, /* plus the channel */
};

enum {
    TRACE_KEY_BITS = 8,
    TRACE_ENTRY_BITS = TRACE_KEY_BITS + S_FIELD_BITS,
    TRACE_HUNK_BITS = 256,
    TRACE_MASK_BITS = 16,            /* the right part of BR, with channel 0 leftmost */
    TRACE_NON_DRIVER = 15,           /* the place in that mask of the E keys */
    TRACE_SERVICE_CHANNEL_SHIFT = 20 /* D6 and DB: the channel, then the mask with 0 rightmost */
};

struct trace_entry {
    uint8_t key;
    uint32_t data;
};

uint32_t trace_table_bits(uint32_t br);
void trace_table_start(struct s_memory *memory, uint32_t address, uint32_t br);
void trace_table_enter(struct s_memory *memory, struct trace_entry entry);
bool trace_table_traces(const struct s_memory *memory, unsigned channel);

/* How many entries it has room for: 0 if there is no table. */
uint32_t trace_table_size(const struct s_memory *memory);
/* The address of the next entry to be made. */
uint32_t trace_table_pointer(const struct s_memory *memory);
/* Counting from the oldest. One that was never made has the key 0. */
struct trace_entry trace_table_entry(const struct s_memory *memory, uint32_t index);
