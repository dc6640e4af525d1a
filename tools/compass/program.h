/* What the 6600's assembler knows about the program, beyond what every assembler does. */
#pragma once

#include "lib/cdc/word.h"
#include "tools/assembler/assembler.h"
#include "tools/compass/links.h"

/* A later kind wins over an earlier one, and the first of a kind over the rest. */
enum entry_kind {
    ENTRY_NONE,
    ENTRY_FIRST_INSTRUCTION,
    ENTRY_DECLARED,
    ENTRY_IN_HEADER,
    ENTRY_AT_END,
};

/* Each pass starts it afresh. */
struct program {
    bool is_module; /* for a linker, and not an absolute image */
    struct links links;
    char name[NAME_SIZE];
    bool has_header;
    bool ascent; /* the header is ASCENT's */
    enum entry_kind entry_kind;
    int64_t entry;
    uint32_t lowest_instruction;
    unsigned previous_radix, previous_count_radix;
    unsigned register_of_one; /* the B register that the source says holds 1, or 0 */
};

static inline struct program *program_of(const struct assembler *assembler)
{
    return assembler->machine;
}

static inline void program_offer_entry(struct program *program, enum entry_kind kind,
                                       int64_t address)
{
    if (kind > program->entry_kind) {
        program->entry_kind = kind;
        program->entry = address;
    }
}
