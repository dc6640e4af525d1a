/* What lasts for a whole deck: its cards, its errors, and the subprograms that await linking. */
#pragma once

#include "tools/compass/module.h"
#include "tools/fortran/fortran.h"

enum {
    FORTRAN_MAX_CARDS = 50000,
    FORTRAN_MAX_CONTINUATIONS = 99,
    FORTRAN_MAX_ERRORS = 200,
    FORTRAN_MAX_FILES = 50,
    FORTRAN_MAX_WORK = 8000000, /* in steps, each about the cost of one instruction made */
    NAME_BYTES = NAME_CHARACTERS + 1,
};

enum unit_kind {
    UNIT_PROGRAM,
    UNIT_SEGMENT,
    UNIT_SUBROUTINE,
    UNIT_FUNCTION,
    UNIT_BLOCK_DATA,
    UNIT_ASCENT,
};

/* A name on a PROGRAM or SEGMENT card. In TAPE5=INPUT, `file` is INPUT; otherwise it is `name`. */
struct file_name {
    char name[NAME_BYTES], file[NAME_BYTES];
};

struct common_block {
    const char *name;     /* empty for blank common */
    const char *external; /* what a module calls its first word */
    uint32_t length;
};

/* A word that DATA puts in a labelled common block. */
struct preset {
    const struct common_block *block;
    uint32_t offset;
    uint64_t word;
};

enum {
    ANY_ARGUMENT_COUNT = -1
};

/* A use of an external name, which only the linker can check. */
struct call_site {
    const char *name;
    uint32_t card;
    int argument_count;
    const char *library_error; /* what is wrong with the call if the routine is the library's */
};

/* A program unit once it is compiled or assembled. The module is empty if it had errors. */
struct object {
    enum unit_kind kind;
    char name[NAME_BYTES];
    bool has_header;
    uint32_t first_card, last_card;
    size_t record;
    int argument_count;
    struct module module;
    uint32_t entry; /* of a FORTRAN unit, from its origin: its first instruction or entry word */

    struct file_name *files;
    struct common_block **blocks;
    struct preset *presets;
    struct call_site *calls;
    size_t file_count, block_count, preset_count, call_count;

    struct report listing; /* the storage map, or all of an ASCENT subroutine's listing */
};

struct compiler {
    const struct fortran_options *options;
    struct fortran_result *result;
    struct arena arena;

    const char **cards; /* card n is cards[n - 1] */
    uint32_t card_count;
    struct object **objects;
    size_t object_count;
    struct report load_map;

    size_t work;
    size_t failures; /* counts the errors past FORTRAN_MAX_ERRORS too */
    bool stopped;
};

static inline bool object_is_main(const struct object *object)
{
    return object->kind == UNIT_PROGRAM || object->kind == UNIT_SEGMENT;
}

__attribute__((format(printf, 3, 4))) void fortran_error(struct compiler *compiler, uint32_t card,
                                                         const char *format, ...);
/* Counts work towards FORTRAN_MAX_WORK. False once the compilation has stopped. */
bool fortran_spend(struct compiler *compiler, uint32_t card, size_t steps);

/* link.c: makes an image of each partition. With errors elsewhere, it only looks for its own. */
void fortran_link(struct compiler *compiler);

/* listing.c */
__attribute__((format(printf, 3, 4))) void
fortran_list_line(struct compiler *compiler, struct report *listing, const char *format, ...);
/* Puts the cards, their errors and the maps together in the result's report. */
void fortran_make_listing(struct compiler *compiler);
