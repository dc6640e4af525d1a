/* What a module offers, what it needs, and where its words hold addresses. */
#pragma once

#include "tools/assembler/expression.h"
#include "tools/compass/module.h"

/* Each pass finds them afresh, in its own arena. */
struct links {
    struct module_entry *entries;
    struct module_external *externals;
    struct module_fixup *fixups;
    size_t entry_count, external_count, fixup_count;
};

/* Makes every block relocatable. */
void links_begin_pass(struct assembler *assembler);
void links_add_entry(struct assembler *assembler, const char *name, struct value address);
struct value links_external(struct assembler *assembler, const char *name, bool weak);
/*
 * The bits for a field of `width` that will end `distance` bits on from where the code has got to.
 * If the value is relocatable, the place is noted for the linker.
 */
uint64_t links_field(struct assembler *assembler, struct value value, unsigned width,
                     unsigned distance);

/* Directives. */
void links_declare_entries(struct assembler *assembler, const struct statement *statement);
void links_declare_externals(struct assembler *assembler, const struct statement *statement);
