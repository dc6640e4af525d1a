/* The layout of the memo's tables. */
#include "lib/stretch/tables.h"

#include "lib/base/bounds.h"

enum {
    ACTUAL_BITS = SP_ENTRY_BITS - SLANG_SYMBOL_BITS,
    SYMBOL_SHIFT = SP_WORD_BITS - SLANG_SYMBOL_BITS,
    PROGRAM_SHIFT = SYMBOL_SHIFT - 6,
    LOCATION_BITS = 19,
    INSTRUCTION_WORDS = sizeof(struct sp_instruction) / STRETCH_WORD_BYTES,
};

struct sp_layout sp_layout(const struct sp_tables *tables)
{
    struct sp_layout layout = {
        .channels = (uint32_t)smaller(tables->channel_count, STRETCH_CHANNELS),
        .slots = (uint32_t)smaller(tables->slot_count, SP_MOST_SLOTS),
        .entries = (uint32_t)smaller(tables->entry_count, SP_MOST_ENTRIES),
    };

    layout.occupying_channel = (layout.entries * SP_ENTRY_BITS + SP_WORD_BITS - 1) / SP_WORD_BITS;
    layout.not_yet_issued = layout.occupying_channel + layout.channels;
    layout.words = layout.not_yet_issued + layout.channels * layout.slots;
    return layout;
}

uint32_t sp_occupying_slot(const struct sp_tables *tables, uint32_t channel)
{
    return sp_layout(tables).occupying_channel + channel;
}

uint32_t sp_waiting_slot(const struct sp_tables *tables, uint32_t channel, uint32_t slot)
{
    struct sp_layout layout = sp_layout(tables);

    return layout.not_yet_issued + channel * layout.slots + slot;
}

/* Bits count from the left of a word, as Stretch addressed them. */
static uint64_t mask_of(uint64_t bit)
{
    return UINT64_C(1) << (SP_WORD_BITS - 1 - bit % SP_WORD_BITS);
}

struct sp_entry sp_read_entry(const struct sp_tables *tables, uint64_t index)
{
    uint64_t first = index % SP_MOST_ENTRIES * SP_ENTRY_BITS;
    uint32_t bits = 0;

    for (uint64_t bit = first; bit < first + SP_ENTRY_BITS; bit++)
        bits = bits << 1 | ((tables->memo[bit / SP_WORD_BITS] & mask_of(bit)) != 0);
    return (struct sp_entry){bits >> ACTUAL_BITS, bits % SP_MOST_ENTRIES};
}

void sp_write_entry(struct sp_tables *tables, uint64_t index, struct sp_entry entry)
{
    uint64_t first = index % SP_MOST_ENTRIES * SP_ENTRY_BITS;
    uint32_t bits = entry.symbol << ACTUAL_BITS | entry.actual;

    for (uint64_t bit = first + SP_ENTRY_BITS; bit-- > first; bits >>= 1) {
        uint64_t *word = &tables->memo[bit / SP_WORD_BITS];

        *word = bits & 1 ? *word | mask_of(bit) : *word & ~mask_of(bit);
    }
}

uint64_t sp_pack_word(struct sp_word parts)
{
    return (uint64_t)parts.symbol << SYMBOL_SHIFT | (uint64_t)parts.program << PROGRAM_SHIFT |
           (uint64_t)parts.operation << LOCATION_BITS | parts.location;
}

struct sp_word sp_unpack_word(uint64_t word)
{
    return (struct sp_word){
        (uint32_t)(word >> SYMBOL_SHIFT), (uint32_t)(word >> PROGRAM_SHIFT) % SP_PROGRAMS,
        (uint8_t)(word >> LOCATION_BITS), (uint32_t)word % (1 << LOCATION_BITS)};
}

uint32_t sp_location(uint32_t channel, uint32_t index)
{
    size_t first = offsetof(struct sp_tables, channels) + channel * sizeof(struct sp_channel) +
                   offsetof(struct sp_channel, instructions);

    return (uint32_t)(first / STRETCH_WORD_BYTES) + index * INSTRUCTION_WORDS;
}

uint32_t sp_index_at(uint32_t channel, uint64_t location)
{
    return (uint32_t)((location - sp_location(channel, 0)) / INSTRUCTION_WORDS %
                      (1 + SP_MOST_SLOTS));
}

struct sp_text sp_text(const char *characters, size_t size)
{
    struct sp_text safe = {0};

    for (size_t i = 0; i < size && i < STRETCH_PRINT_COLUMNS && characters[i]; i++)
        safe.text[i] = (char)(characters[i] < ' ' || characters[i] > '~' ? '?' : characters[i]);
    return safe;
}
