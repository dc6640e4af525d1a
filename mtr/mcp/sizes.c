/* The MCP's sizes and costs, and the options that choose the rest. */
#include "mtr/mcp/sizes.h"

#include "lib/base/bounds.h"
#include "mtr/mcp/linked.h"
#include "mtr/mcp/mcp.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

const struct segment_size mcp_segment_sizes[MCP_SEGMENTS] = {
    [MCP_RESIDENT] = {"RESIDENT", 0, 50},   [MCP_LANGUAGE] = {"LANGUAGE", 3060, 600},
    [MCP_READER] = {"READER", 1440, 100},   [MCP_BOJ] = {"BOJ", 2520, 1500},
    [MCP_EOJ] = {"EOJ", 1440, 800},         [MCP_OPEN] = {"OPEN", 2520, 1000},
    [MCP_CLOSE] = {"CLOSE", 1800, 500},     [MCP_LOGICAL_IO] = {"LOGICAL.IO", 1440, 150},
    [MCP_BACKUP] = {"BACKUP", 1440, 100},   [MCP_DATA_COMM] = {"DATA.COMM", 1800, 150},
    [MCP_COMPILE] = {"COMPILE", 1080, 300},
};

enum {
    LEAST_K = 16,
    MOST_K = 256,
    MCP_I_MOST_K = 128, /* the main MCP's image lies behind the program's */
    USUAL_K = 64,
    MOST_M_MEMORY_K = 8,
    USUAL_M_MEMORY_K = 4,
    TRACE_DIGITS = 6,
};

_Static_assert(LINKED_AREA_ADDRESS + WORDS_FOR(MOST_K * K_BYTES) <= B1700_MEMORY_WORDS,
               "the largest memory fits");

static bool read_size(const char *value, uint32_t least_k, uint32_t most_k, uint32_t *bytes)
{
    char *end;
    unsigned long k = strtoul(value, &end, 10);

    if (!isdigit((unsigned char)*value) || (strcasecmp(end, "K") != 0 && (k || *end)) ||
        k < least_k || k > most_k)
        return false;
    *bytes = (uint32_t)k * K_BYTES;
    return true;
}

static bool check_memory(const char *value, struct error *error)
{
    return read_size(value, LEAST_K, MOST_K, &(uint32_t){0}) ||
           error_set(error, "memory is from %dK to %dK, not '%s'", LEAST_K, MOST_K, value);
}

static bool check_m_memory(const char *value, struct error *error)
{
    return read_size(value, 0, MOST_M_MEMORY_K, &(uint32_t){0}) ||
           error_set(error, "m-memory is from 0K to %dK, not '%s'", MOST_M_MEMORY_K, value);
}

static bool names_mcp_i(const char *value)
{
    return strcasecmp(value, "I") == 0 || strcmp(value, "1") == 0;
}

static bool check_version(const char *value, struct error *error)
{
    return names_mcp_i(value) || strcasecmp(value, "II") == 0 || strcmp(value, "2") == 0 ||
           error_set(error, "mcp is I or II, not '%s'", value);
}

static bool check_trace(const char *value, struct error *error)
{
    return (strspn(value, "0123456789abcdefABCDEF") == TRACE_DIGITS && !value[TRACE_DIGITS]) ||
           error_set(error,
                     "trace is six hexadecimal digits, two for the table's size and four for the "
                     "channel mask, not '%s'",
                     value);
}

const struct option_rule mcp_options[] = {
    {"mcp", check_version},
    {"memory", check_memory},
    {"m-memory", check_m_memory},
    {"trace", check_trace},
    {0},
};

struct mcp_choices mcp_choices_of(const Gh__Installation *installation)
{
    struct mcp_choices choices = {
        .version = names_mcp_i(installation_option(installation, "mcp")) ? 1 : 2,
        .memory_bytes = USUAL_K * K_BYTES,
        .m_memory_bytes = USUAL_M_MEMORY_K * K_BYTES,
        .trace = strtoul(installation_option(installation, "trace"), NULL, 16) & S_FIELD_MASK,
    };

    read_size(installation_option(installation, "memory"), LEAST_K, MOST_K, &choices.memory_bytes);
    read_size(installation_option(installation, "m-memory"), 0, MOST_M_MEMORY_K,
              &choices.m_memory_bytes);
    return choices;
}

uint32_t mcp_linked_words(struct mcp_choices choices)
{
    uint32_t resident = choices.version == 1 ? MCP_I_RESIDENT_BYTES : MCP_II_RESIDENT_BYTES;

    return (uint32_t)(larger(choices.memory_bytes, resident) - resident) / SLANG_WORD_CHARACTERS;
}

uint32_t mcp_largest_segment(uint32_t version)
{
    uint64_t words = 0;

    for (enum mcp_segment segment = 0; version != 1 && segment < MCP_SEGMENTS; segment++)
        words = larger(words, LINK_WORDS + WORDS_FOR(mcp_segment_sizes[segment].bytes));
    return (uint32_t)words;
}

bool mcp_check_choices(struct mcp_choices choices, struct error *error)
{
    if (choices.version == 1 && choices.memory_bytes > MCP_I_MOST_K * K_BYTES)
        return error_set(error, "MCP I manages at most %dK of memory", MCP_I_MOST_K);
    if (mcp_linked_words(choices) < mcp_largest_segment(choices.version))
        return error_set(error,
                         "MCP II does not fit in %uK: it keeps %d bytes resident, and needs room "
                         "for its segments. Give more memory, or choose mcp: I",
                         choices.memory_bytes / K_BYTES, MCP_II_RESIDENT_BYTES);
    return true;
}
