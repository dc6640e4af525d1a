/* Fields of any width at any bit address. */
#include "lib/b1700/memory.h"

#include "lib/base/bounds.h"

static uint64_t word_at(const struct s_memory *memory, uint32_t index)
{
    return index < memory->count ? memory->words[index] & S_FIELD_MASK : 0;
}

static void set_word(struct s_memory *memory, uint32_t index, uint64_t word)
{
    if (index >= memory->count)
        return;
    memory->words[index] = word & S_FIELD_MASK;
    if (memory->changed_end == 0 || index < memory->changed_first)
        memory->changed_first = index;
    if (index >= memory->changed_end)
        memory->changed_end = index + 1;
}

/* A field lies within two neighbouring words. */
static uint64_t pair_at(const struct s_memory *memory, uint32_t index)
{
    return word_at(memory, index) << S_FIELD_BITS | word_at(memory, index + 1);
}

static unsigned shift_in_pair(uint32_t address, unsigned width)
{
    return S_FIELDS(2) - address % S_FIELD_BITS - width;
}

static uint64_t ones(unsigned width)
{
    return (UINT64_C(1) << width) - 1;
}

uint32_t s_memory_read(const struct s_memory *memory, uint32_t address, unsigned width)
{
    uint64_t pair = pair_at(memory, address / S_FIELD_BITS);

    return (uint32_t)(pair >> shift_in_pair(address, width) & ones(width));
}

void s_memory_write(struct s_memory *memory, uint32_t address, unsigned width, uint32_t value)
{
    uint32_t index = address / S_FIELD_BITS;
    unsigned shift = shift_in_pair(address, width);
    uint64_t mask = ones(width) << shift;
    uint64_t pair = (pair_at(memory, index) & ~mask) | ((uint64_t)value << shift & mask);

    set_word(memory, index, pair >> S_FIELD_BITS);
    if (shift < S_FIELD_BITS)
        set_word(memory, index + 1, pair);
}

uint64_t s_memory_time(const struct s_memory *memory, uint32_t address)
{
    uint64_t time_ns = 0;

    for (uint32_t at = 0; at < S_TIME_BITS; at += S_FIELD_BITS)
        time_ns = time_ns << S_FIELD_BITS | s_memory_field(memory, address + at);
    return time_ns;
}

void s_memory_set_time(struct s_memory *memory, uint32_t address, uint64_t time_ns)
{
    for (uint32_t at = S_TIME_BITS; at > 0; at -= S_FIELD_BITS, time_ns >>= S_FIELD_BITS)
        s_memory_set_field(memory, address + at - S_FIELD_BITS, time_ns & S_FIELD_MASK);
}

void s_memory_get_bytes(const struct s_memory *memory, uint32_t address, uint8_t *bytes,
                        size_t count)
{
    for (size_t i = 0; i < count; i++, address += S_BYTE_BITS)
        bytes[i] = (uint8_t)s_memory_read(memory, address, S_BYTE_BITS);
}

void s_memory_put_bytes(struct s_memory *memory, uint32_t address, const uint8_t *bytes,
                        size_t count)
{
    for (size_t i = 0; i < count; i++, address += S_BYTE_BITS)
        s_memory_write(memory, address, S_BYTE_BITS, bytes[i]);
}

/* As much of a length as lies in memory. */
static uint32_t bits_inside(const struct s_memory *memory, uint32_t address, uint32_t bits)
{
    uint64_t end = S_FIELDS((uint64_t)memory->count);

    return address < end ? (uint32_t)smaller(bits, end - address) : 0;
}

void s_memory_move(struct s_memory *memory, uint32_t to, uint32_t from, uint32_t bits)
{
    bits = bits_inside(memory, to, bits);
    for (uint32_t at = 0; at < bits; at += S_FIELD_BITS) {
        unsigned width = (unsigned)smaller(S_FIELD_BITS, bits - at);

        s_memory_write(memory, to + at, width, s_memory_read(memory, from + at, width));
    }
}

void s_memory_fill(struct s_memory *memory, uint32_t address, uint32_t bits, uint8_t byte)
{
    bits = bits_inside(memory, address, bits);
    for (uint32_t at = 0; at < bits; at += S_BYTE_BITS) {
        unsigned width = (unsigned)smaller(S_BYTE_BITS, bits - at);

        s_memory_write(memory, address + at, width, (uint32_t)byte >> (S_BYTE_BITS - width));
    }
}
