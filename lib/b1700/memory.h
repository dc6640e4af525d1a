/*
 * The B1700's main memory, S-memory. It is addressed by the bit, and every address and length here
 * counts bits. A uint64_t holds 24 of them, three characters, with the lowest address leftmost.
 * Bits outside memory read as zero, and writes to them are lost.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    S_BYTE_BITS = 8,
    S_FIELD_BITS = 24,
    S_FIELD_MASK = 0xFFFFFF,
};

/* The length of so many 24-bit fields. */
#define S_FIELDS(count) ((count)*S_FIELD_BITS)
/* A bit of a field, numbered from the left as in the manual. */
#define S_BIT(number) (1 << (S_FIELD_BITS - 1 - (number)))

struct s_memory {
    uint64_t *words;
    size_t count;
    /* The words from `changed_first` up to `changed_end` include all that were written. */
    uint32_t changed_first, changed_end; /* the owner reports them, and sets both to 0 */
};

/* For reading only, as from a dump. */
static inline struct s_memory s_memory_view(const uint64_t *words, size_t count)
{
    return (struct s_memory){.words = (uint64_t *)words, .count = count};
}

/* The width is at most 24. */
uint32_t s_memory_read(const struct s_memory *memory, uint32_t address, unsigned width);
void s_memory_write(struct s_memory *memory, uint32_t address, unsigned width, uint32_t value);

static inline uint32_t s_memory_field(const struct s_memory *memory, uint32_t address)
{
    return s_memory_read(memory, address, S_FIELD_BITS);
}

static inline void s_memory_set_field(struct s_memory *memory, uint32_t address, uint32_t value)
{
    s_memory_write(memory, address, S_FIELD_BITS, value);
}

/* A time takes three fields. */
enum {
    S_TIME_BITS = S_FIELDS(3)
};
uint64_t s_memory_time(const struct s_memory *memory, uint32_t address);
void s_memory_set_time(struct s_memory *memory, uint32_t address, uint64_t time_ns);

void s_memory_get_bytes(const struct s_memory *memory, uint32_t address, uint8_t *bytes,
                        size_t count);
void s_memory_put_bytes(struct s_memory *memory, uint32_t address, const uint8_t *bytes,
                        size_t count);
/* From left to right, so the two may overlap only if `to` is the lower. */
void s_memory_move(struct s_memory *memory, uint32_t to, uint32_t from, uint32_t bits);
/* Repeats one character. */
void s_memory_fill(struct s_memory *memory, uint32_t address, uint32_t bits, uint8_t byte);
