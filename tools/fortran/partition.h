/* A main program or segment with its subprograms: what makes one image. */
#pragma once

#include "tools/assembler/names.h"
#include "tools/fortran/compiler.h"

/* A module, or a labelled common block, and where it stands in the image. */
struct section {
    const char *name;
    const struct module *module; /* NULL for a common block */
    const struct object *object; /* NULL if it is not from the deck */
    size_t length;
    uint32_t origin;
};

struct definition {
    struct section *section; /* NULL for a number of the linker's own */
    uint32_t offset;
};

struct partition {
    struct compiler *compiler;
    struct object **objects;
    size_t object_count;
    const struct object *main; /* NULL in a deck of subprograms alone */
    bool has_unknown_names;    /* so a name that is missing is no error */

    struct names definitions;
    struct section **sections;
    size_t section_count;
};

/* Adds the image to the result, and raises the field length that the result needs. */
void partition_make_image(struct partition *partition, uint32_t common_length);

void partition_define(struct partition *partition, const char *name, struct definition definition);
