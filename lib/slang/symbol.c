/* Symbolic unit addresses, and arithmetic on them. */
#include "lib/slang/object.h"

enum {
    CHARACTER_BITS = 6,
    CHARACTER_MASK = (1 << CHARACTER_BITS) - 1,
    LARGEST_INDEX = 999,
};

uint32_t slang_symbol(const char *text)
{
    uint32_t symbol = 0;

    for (size_t i = 0; i < SLANG_SYMBOL_LENGTH; i++)
        symbol =
            symbol << CHARACTER_BITS | (*text ? (uint32_t)(*text++ - ' ') & CHARACTER_MASK : 0);
    return symbol;
}

struct slang_symbol_text slang_symbol_text(uint32_t symbol)
{
    struct slang_symbol_text name = {0};

    for (size_t i = SLANG_SYMBOL_LENGTH; i-- > 0; symbol >>= CHARACTER_BITS)
        if (symbol & CHARACTER_MASK)
            name.text[i] = (char)(' ' + (symbol & CHARACTER_MASK));
    return name;
}

uint32_t slang_symbol_indexed(uint32_t symbol, int64_t index)
{
    struct slang_symbol_text name = slang_symbol_text(symbol);
    int64_t carry = index;

    if (index < -LARGEST_INDEX || index > LARGEST_INDEX)
        return 0;
    for (size_t i = strlen(name.text); i-- > 0 && name.text[i] >= '0' && name.text[i] <= '9';) {
        int64_t sum = name.text[i] - '0' + carry;
        int64_t digit = (sum % 10 + 10) % 10;

        name.text[i] = (char)('0' + digit);
        carry = (sum - digit) / 10;
    }
    return carry ? 0 : slang_symbol(name.text);
}
