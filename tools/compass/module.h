/*
 * A module: relocatable code, assembled as if it stood at address 0, for a linker to place. Its
 * source names what it offers with ENTRY, and what it needs with EXT, =XNAME or =YNAME.
 */
#pragma once

#include "lib/base/arena.h"
#include "lib/base/buffer.h"
#include "tools/assembler/report.h"

struct module_entry {
    const char *name;
    uint32_t address; /* from the module's origin */
};

struct module_external {
    const char *name;
    bool weak; /* =YNAME: it loads nothing, and is 0 unless something else has loaded the name */
};

enum {
    MODULE_ORIGIN = 0 /* as a fixup's `base`; n stands for externals[n - 1] */
};

/* An 18-bit field to which the linker adds an address. */
struct module_fixup {
    uint32_t word;
    uint16_t low_bit;
    uint16_t base;
};

struct module {
    const char *name;
    const uint64_t *words; /* with its BSS, as zeros */
    size_t word_count;
    const struct module_entry *entries;
    size_t entry_count;
    const struct module_external *externals;
    size_t external_count;
    const struct module_fixup *fixups;
    size_t fixup_count;
};

/*
 * Assembles one subprogram, from its IDENT or ASCENTF card to its END. If it declares no ENTRY, its
 * one entry has its name, and is the word before its first instruction other than PS. False if it
 * has errors. Either way the report is complete, and the arena owns both it and the module.
 */
bool module_assemble(struct bytes source, struct arena *arena, struct module *module,
                     struct report *report);

/* Copies the module to image[origin] and on. `externals` has the address of each of its own. */
void module_place(const struct module *module, uint32_t origin, const uint32_t *externals,
                  uint64_t *image);
