/* Laying a partition out as a core image, and its load map. */
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/cdc/word.h"
#include "tools/compass/compass.h"
#include "tools/fortran/partition.h"
#include "tools/fortran_library/fortran_library.h"

enum {
    FILE_TABLE = 0100, /* 1AJ looks for the file list below this */
    FIELD_LENGTH_UNIT = 0100,
};

struct files {
    const struct file_name *names;
    size_t count;
};

static struct files files_of(const struct object *main)
{
    static const struct file_name usual[] = {{"INPUT", "INPUT"}, {"OUTPUT", "OUTPUT"}};

    return main->file_count ? (struct files){main->files, main->file_count}
                            : (struct files){usual, COUNT_OF(usual)};
}

static bool is_synonym(const struct file_name *name)
{
    return strcmp(name->name, name->file) != 0;
}

static void place_files(struct files files, uint64_t *words)
{
    for (size_t i = 0; i < files.count; i++) {
        uint64_t file = display_word(files.names[i].file);
        uint32_t address = IMAGE_FILE_LIST;

        while (words[address] && words[address] != file)
            address++;
        words[address] = file;
        words[FILE_TABLE + i] = display_word(files.names[i].name) | address;
        words[IMAGE_FILE_COUNT_WORD] += !is_synonym(&files.names[i]);
    }
}

/* 0 for a weak name that nothing has loaded. */
static uint32_t address_of(const struct partition *partition, const char *name)
{
    const struct definition *definition = names_find(&partition->definitions, name);

    if (!definition)
        return 0;
    return definition->offset + (definition->section ? definition->section->origin : 0);
}

static void place_section(const struct partition *partition, const struct section *section,
                          uint64_t *words)
{
    const struct module *module = section->module;
    const struct object *object = section->object;
    uint32_t *externals = alloc_zeroed(module->external_count + 1, sizeof *externals);

    for (size_t i = 0; i < module->external_count; i++)
        externals[i] = address_of(partition, module->externals[i].name);
    module_place(module, section->origin, externals, words);
    free(externals);
    for (size_t i = 0; object && i < object->preset_count; i++) {
        const struct preset *preset = &object->presets[i];

        words[address_of(partition, preset->block->external) + preset->offset] = preset->word;
    }
    if (object == partition->main)
        words[IMAGE_HEADER_WORD] |= (uint64_t)(section->origin + object->entry) << IMAGE_ENTRY_BIT;
}

static void list_load_map(const struct partition *partition, uint32_t common_length, size_t needed)
{
    struct compiler *compiler = partition->compiler;
    struct report *map = &compiler->load_map;

    fortran_list_line(compiler, map, "%s", "");
    fortran_list_line(compiler, map, "%8sLOAD MAP OF %s, IN OCTAL: FIELD LENGTH NEEDED %zo", "",
                      partition->main->name, needed);
    fortran_list_line(compiler, map, "%8sNAME       ORIGIN  LENGTH", "");
    for (size_t i = 0; i < partition->section_count; i++) {
        const struct section *section = partition->sections[i];

        fortran_list_line(compiler, map, "%8s%-11s%06o  %6zo%s", "", section->name, section->origin,
                          section->length, section->module && !section->object ? "  LIBRARY" : "");
    }
    if (common_length)
        fortran_list_line(compiler, map, "%8s%-11s%06o  %6o", "", "//",
                          address_of(partition, "COMMON."), common_length);
}

static void add_image(const struct partition *partition, size_t length)
{
    struct fortran_result *result = partition->compiler->result;
    struct fortran_image image = {
        .is_segment = partition->main->kind == UNIT_SEGMENT,
        .words = arena_alloc(&result->arena, length, sizeof(uint64_t)),
        .word_count = length,
    };

    memcpy(image.name, partition->main->name, sizeof image.name);
    image.words[IMAGE_HEADER_WORD] = length;
    place_files(files_of(partition->main), image.words);
    for (size_t i = 0; i < partition->section_count; i++)
        if (partition->sections[i]->module)
            place_section(partition, partition->sections[i], image.words);
    result->images =
        arena_extend(&result->arena, result->images, result->image_count, sizeof image);
    result->images[result->image_count++] = image;
}

static void define_number(struct partition *partition, const char *name, size_t number)
{
    partition_define(partition, name, (struct definition){.offset = (uint32_t)number});
}

void partition_make_image(struct partition *partition, uint32_t common_length)
{
    struct compiler *compiler = partition->compiler;
    const struct fortran_options *options = compiler->options;
    struct files files = files_of(partition->main);
    size_t buffer = options->buffer_length ? options->buffer_length : FORTRAN_BUFFER_WORDS;
    size_t length = FILE_TABLE + files.count + 1,
           needed = (size_t)common_length + FORTRAN_TOP_WORDS;

    for (size_t i = 0; i < partition->section_count; i++) {
        partition->sections[i]->origin = (uint32_t)length;
        length += partition->sections[i]->length;
    }
    for (size_t i = 0; i < files.count; i++)
        needed += is_synonym(&files.names[i]) ? 0 : buffer + FORTRAN_FILE_EXTRA_WORDS;
    needed = (needed + length + FIELD_LENGTH_UNIT - 1) / FIELD_LENGTH_UNIT * FIELD_LENGTH_UNIT;
    if (needed > CDC6600_MEMORY_WORDS) {
        fortran_error(compiler, partition->main->first_card,
                      "%s needs %zo words (octal), which is more than the 6600 has",
                      partition->main->name, needed);
        return;
    }
    compiler->result->field_length_needed =
        (uint32_t)larger(compiler->result->field_length_needed, needed);
    if (needed > options->field_length ||
        !fortran_spend(compiler, partition->main->first_card, length))
        return;
    define_number(partition, "FILES.", FILE_TABLE);
    define_number(partition, "FREE.", length);
    define_number(partition, "FIELD.", options->field_length);
    define_number(partition, "COMMON.", options->field_length - FORTRAN_TOP_WORDS - common_length);
    define_number(partition, "BUFFER.", buffer);
    add_image(partition, length);
    list_load_map(partition, common_length, needed);
}
