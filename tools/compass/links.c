/* A module's entries, externals and relocation. */
#include "tools/compass/links.h"

#include "tools/compass/program.h"

#include <string.h>

enum {
    BASE_MODULE = 1, /* the externals follow it */
    MAX_EXTERNALS = 500,
};

#define APPEND(assembler, items, count, item)                                                      \
    ((items) = arena_extend(&(assembler)->pass.arena, items, count, sizeof *(items)),              \
     (items)[(count)++] = (item))

static struct links *links_of(const struct assembler *assembler)
{
    return &program_of(assembler)->links;
}

void links_begin_pass(struct assembler *assembler)
{
    for (size_t i = 0; i < MAX_BLOCKS; i++)
        assembler->storage.blocks[i].base = BASE_MODULE;
}

void links_add_entry(struct assembler *assembler, const char *name, struct value address)
{
    struct links *links = links_of(assembler);
    struct module_entry entry = {arena_string(&assembler->pass.arena, name),
                                 (uint32_t)address.word};

    if (address.unknown)
        return;
    if (address.relocation.base != BASE_MODULE || address.relocation.multiple != 1 ||
        address.word >= assembler->storage.length)
        assembler_error(assembler, "the entry %s is not an address in this subprogram", name);
    APPEND(assembler, links->entries, links->entry_count, entry);
}

struct value links_external(struct assembler *assembler, const char *name, bool weak)
{
    struct links *links = links_of(assembler);
    size_t i = 0;

    while (i < links->external_count && strcmp(links->externals[i].name, name) != 0)
        i++;
    assembler_spend(assembler, i);
    if (i == MAX_EXTERNALS) {
        assembler_error(assembler, "more than %d externals", MAX_EXTERNALS);
        return (struct value){.unknown = true};
    }
    if (i == links->external_count) {
        struct module_external external = {arena_string(&assembler->pass.arena, name), true};

        APPEND(assembler, links->externals, links->external_count, external);
    }
    links->externals[i].weak &= weak;
    return (struct value){.relocation = {BASE_MODULE + 1 + (uint32_t)i, 1}};
}

uint64_t links_field(struct assembler *assembler, struct value value, unsigned width,
                     unsigned distance)
{
    struct links *links = links_of(assembler);
    unsigned room = storage_free_bits(assembler);

    if (!value.relocation.base || value.unknown)
        return expression_field(assembler, value, width);
    if (value.relocation.multiple != 1 || width < ADDRESS_BITS || distance > room) {
        assembler_error(assembler, "a relocatable value must be one address, added to a number, in "
                                   "a field of 18 bits or more within a word");
        return 0;
    }

    struct module_fixup fixup = {assembler->storage.block->address, (uint16_t)(room - distance),
                                 (uint16_t)(value.relocation.base - BASE_MODULE)};

    APPEND(assembler, links->fixups, links->fixup_count, fixup);
    return expression_field(assembler, value, ADDRESS_BITS);
}

static void declare_each(struct assembler *assembler, const struct statement *statement,
                         void (*declare)(struct assembler *assembler, const char *name))
{
    struct scan scan = scan_operands(assembler, statement);
    char name[NAME_SIZE];

    do {
        scan_symbol(&scan, name);
        if (*name)
            declare(assembler, name);
        else
            assembler_error(assembler, "%s takes a list of names", statement->operation);
    } while (scan_take(&scan, ','));
    scan_finish(&scan);
}

static void declare_entry(struct assembler *assembler, const char *name)
{
    links_add_entry(assembler, name, symbol_value(assembler, NULL, name));
}

void links_declare_entries(struct assembler *assembler, const struct statement *statement)
{
    declare_each(assembler, statement, declare_entry);
}

static void declare_external(struct assembler *assembler, const char *name)
{
    symbol_define(assembler, name, links_external(assembler, name, false), false);
}

void links_declare_externals(struct assembler *assembler, const struct statement *statement)
{
    declare_each(assembler, statement, declare_external);
}
