/* Dividing a deck into partitions, and finding what each name in one stands for. */
#include "lib/base/bounds.h"
#include "tools/fortran/parser.h"
#include "tools/fortran/partition.h"
#include "tools/fortran_library/fortran_library.h"

void partition_define(struct partition *partition, const char *name, struct definition definition)
{
    struct arena *arena = &partition->compiler->arena;

    names_set(&partition->definitions, arena, name,
              arena_copy(arena, &definition, sizeof definition));
}

static struct section *add_section(struct partition *partition, struct section section)
{
    struct arena *arena = &partition->compiler->arena;
    struct section *kept = arena_copy(arena, &section, sizeof section);

    ARENA_PUSH(arena, partition->sections, partition->section_count, kept);
    return kept;
}

/* The deck's modules come first, so that their names win over the library's. */
static void add_module(struct partition *partition, const struct module *module,
                       const struct object *object)
{
    struct section *section = add_section(
        partition, (struct section){module->name, module, object, .length = module->word_count});

    for (size_t i = 0; i < module->entry_count; i++) {
        const struct module_entry *entry = &module->entries[i];
        const struct definition *earlier = names_find(&partition->definitions, entry->name);

        if (!earlier)
            partition_define(partition, entry->name, (struct definition){section, entry->address});
        else if (object && *entry->name)
            fortran_error(partition->compiler, object->first_card,
                          "%s is already defined on card %u", entry->name,
                          earlier->section->object->first_card);
    }
}

/* A labelled block is as long as its longest declaration. */
static void add_common_blocks(struct partition *partition, const struct object *object)
{
    for (size_t i = 0; i < object->block_count; i++) {
        const struct common_block *block = object->blocks[i];
        const struct definition *known = names_find(&partition->definitions, block->external);

        if (!*block->name)
            continue;

        struct section *section =
            known ? known->section
                  : add_section(partition, (struct section){.name = block->external});

        section->length = larger(section->length, block->length);
        partition_define(partition, block->external, (struct definition){section, 0});
    }
}

/* Loads from the library if need be. NULL if the name is nowhere. */
static const struct definition *need(struct partition *partition, const char *name)
{
    const struct definition *known = names_find(&partition->definitions, name);

    for (size_t i = 0; !known && i < fortran_library_module_count; i++) {
        const struct module *module = &fortran_library_modules[i];

        for (size_t j = 0; !known && j < module->entry_count; j++)
            if (strcmp(module->entries[j].name, name) == 0) {
                add_module(partition, module, NULL);
                known = names_find(&partition->definitions, name);
            }
    }
    return known;
}

/* A subprogram whose first card, or whose assembly, went wrong may be the one that is missed. */
static bool has_unknown_names(const struct partition *partition)
{
    for (size_t i = 0; i < partition->object_count; i++)
        if (!*partition->objects[i]->module.name)
            return true;
    return !partition->main;
}

static void report_missing(struct partition *partition, const char *name, uint32_t card)
{
    if (fortran_is_later_function(name))
        fortran_error(partition->compiler, card, "the intrinsic function %s is FORTRAN 77", name);
    else
        fortran_error(partition->compiler, card,
                      "%s is no array, and no subprogram of this program or the library", name);
}

static void check_call(struct partition *partition, const struct call_site *call)
{
    const struct definition *definition = need(partition, call->name);
    const struct object *callee = definition ? definition->section->object : NULL;

    if (!definition && !partition->has_unknown_names)
        report_missing(partition, call->name, call->card);
    else if (definition && !callee && call->library_error)
        fortran_error(partition->compiler, call->card, "%s", call->library_error);
    else if (callee && callee->argument_count != ANY_ARGUMENT_COUNT &&
             call->argument_count != ANY_ARGUMENT_COUNT &&
             callee->argument_count != call->argument_count)
        fortran_error(partition->compiler, call->card, "%s takes %d argument%s, not %d", call->name,
                      callee->argument_count, callee->argument_count == 1 ? "" : "s",
                      call->argument_count);
}

static void load_externals(struct partition *partition, const struct section *section)
{
    for (size_t i = 0; section->module && i < section->module->external_count; i++) {
        const struct module_external *external = &section->module->externals[i];
        const struct object *user = section->object ? section->object : partition->main;

        /* A FORTRAN unit's calls have been checked, each on its own card. */
        if (!external->weak && !need(partition, external->name) && !partition->has_unknown_names &&
            (user->kind == UNIT_ASCENT || !partition->compiler->failures))
            report_missing(partition, external->name, user->first_card);
    }
}

static void resolve(struct partition *partition)
{
    static const char *const own_names[] = {"FILES.",  "FREE.",   "FIELD.",
                                            "COMMON.", "BUFFER.", NULL};

    partition->has_unknown_names = has_unknown_names(partition);
    for (size_t i = 0; i < partition->object_count; i++)
        add_module(partition, &partition->objects[i]->module, partition->objects[i]);
    for (size_t i = 0; i < partition->object_count; i++)
        add_common_blocks(partition, partition->objects[i]);
    for (const char *const *name = own_names; *name; name++)
        partition_define(partition, *name, (struct definition){0});
    for (size_t i = 0; i < partition->object_count; i++)
        for (size_t j = 0; j < partition->objects[i]->call_count; j++)
            check_call(partition, &partition->objects[i]->calls[j]);
    for (size_t i = 0; i < partition->section_count; i++)
        load_externals(partition, partition->sections[i]);
}

static bool has_same_files(const struct object *one, const struct object *other)
{
    return one->file_count == other->file_count &&
           (!one->file_count ||
            memcmp(one->files, other->files, one->file_count * sizeof *one->files) == 0);
}

/* The image will be a file, so its name must be no other's. */
static void check_main(struct compiler *compiler, const struct object *main,
                       const struct object *program, struct names *images)
{
    const struct object *namesake = names_find(images, main->name);
    bool is_file = strcmp(main->name, "INPUT") == 0 || strcmp(main->name, "OUTPUT") == 0 ||
                   strcmp(main->name, "PUNCH") == 0;

    for (size_t i = 0; i < main->file_count; i++)
        is_file |= strcmp(main->files[i].file, main->name) == 0;
    if (program && !main->has_header)
        fortran_error(compiler, main->first_card,
                      "this card follows an END, but begins no subprogram");
    else if (namesake)
        fortran_error(compiler, main->first_card, "%s is already defined on card %u", main->name,
                      namesake->first_card);
    else if (is_file)
        fortran_error(compiler, main->first_card, "a program cannot have the name of the file %s",
                      main->name);
    else if (program && main->kind == UNIT_SEGMENT && !has_same_files(main, program))
        fortran_error(compiler, main->first_card,
                      "a SEGMENT must name the same files, in the same order, as %s on card %u",
                      program->name, program->first_card);
    if (*main->name)
        names_set(images, &compiler->arena, main->name, main);
}

/* Returns the partition that begins with this object. */
static struct partition delimit(struct compiler *compiler, size_t first)
{
    struct partition partition = {compiler, .objects = compiler->objects + first};
    size_t count = 0, left = compiler->object_count - first;

    for (; count < left; count++) {
        const struct object *object = partition.objects[count];

        if (object_is_main(object) && partition.main) {
            while (object->record != partition.main->record &&
                   partition.objects[count - 1]->record == object->record)
                count--;
            break;
        }
        if (object_is_main(object))
            partition.main = object;
    }
    partition.object_count = count;
    return partition;
}

static uint32_t blank_common_length(const struct compiler *compiler)
{
    uint32_t length = compiler->options->common_length;

    for (size_t i = 0; i < compiler->object_count; i++)
        for (size_t j = 0; j < compiler->objects[i]->block_count; j++) {
            const struct common_block *block = compiler->objects[i]->blocks[j];

            if (!*block->name && block->length > length)
                length = block->length;
        }
    return length;
}

void fortran_link(struct compiler *compiler)
{
    uint32_t common_length = blank_common_length(compiler), needed;
    const struct object *program = NULL;
    struct names images = {0};

    for (size_t first = 0; first < compiler->object_count && !compiler->stopped;) {
        struct partition partition = delimit(compiler, first);

        if (partition.main)
            check_main(compiler, partition.main, program, &images);
        if (partition.main && (!program || partition.main->kind == UNIT_PROGRAM))
            program = partition.main;
        resolve(&partition);
        if (partition.main && !compiler->failures)
            partition_make_image(&partition, common_length);
        names_clear(&partition.definitions);
        first += partition.object_count;
    }
    names_clear(&images);
    needed = compiler->result->field_length_needed;
    if (!compiler->failures && needed > compiler->options->field_length)
        fortran_error(compiler, 0, "field length must be at least %o", needed);
}
