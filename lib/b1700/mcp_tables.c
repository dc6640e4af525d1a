/* Text and structures in the MCP's tables. */
#include "lib/b1700/mcp_tables.h"

#include "lib/base/bounds.h"

_Static_assert(WORDS_OF(struct disk_tables) % SEGMENT_WORDS == 0, "they fill whole segments");
_Static_assert(GISMO_END % S_FIELD_BITS == 0, "the MCP's tables begin at a word");

struct table_text table_text(const uint64_t *words, size_t characters)
{
    struct table_text result;
    size_t length = smaller(characters, sizeof result.text - 1);

    slang_unpack(words, 0, (uint8_t *)result.text, length);
    for (size_t i = 0; i < length; i++)
        if (result.text[i] < ' ' || result.text[i] > '~')
            result.text[i] = ' ';
    while (length && result.text[length - 1] == ' ')
        length--;
    result.text[length] = '\0';
    return result;
}

void table_set_text(uint64_t *words, size_t characters, const char *text)
{
    size_t length = strnlen(text, characters);

    slang_pack(words, 0, (const uint8_t *)text, length);
    for (; length < characters; length++)
        slang_pack(words, length, (const uint8_t *)" ", 1);
}

void *table_at(const struct s_memory *memory, uint32_t address, size_t size)
{
    return memory->words + smaller(address, memory->count - size / sizeof(uint64_t));
}
