/* The 6600's dialect of the assembler, and the image or the module that it makes. */
#include "tools/compass/compass.h"

#include "tools/assembler/micros.h"
#include "tools/compass/cards.h"
#include "tools/compass/directives.h"
#include "tools/compass/elements.h"
#include "tools/compass/instructions.h"
#include "tools/compass/program.h"
#include "tools/compass/words.h"

#include <string.h>

enum {
    FIRST_ADDRESS = 0100 /* 1AJ looks for the file list below this */
};

static bool has_character(char character)
{
    return display_from_ascii(character) != 0;
}

static void begin_pass(struct assembler *assembler)
{
    struct program *program = program_of(assembler);

    *program = (struct program){
        .is_module = program->is_module,
        .lowest_instruction = CDC6600_MEMORY_WORDS,
        .previous_radix = DECIMAL,
        .previous_count_radix = DECIMAL,
    };
    if (program->is_module)
        links_begin_pass(assembler);
    else
        assembler->storage.block->end = IMAGE_FILE_LIST;
}

/* An RJ stores its return in the entry word, and goes on in the next. */
static void add_default_entry(struct assembler *assembler)
{
    const struct program *program = program_of(assembler);
    bool named = program->entry_kind > ENTRY_FIRST_INSTRUCTION;
    struct value address = storage_location(assembler);

    address.word = (uint64_t)program->entry - !named;
    if (named || program->entry)
        links_add_entry(assembler, program->name, address);
    else if (!assembler->report->error_count)
        assembler_error(assembler, "a subprogram needs an entry word, such as PS, and then code");
}

static void end_pass(struct assembler *assembler)
{
    struct storage *storage = &assembler->storage;
    const struct program *program = program_of(assembler);

    for (size_t i = 0; i < storage->block_count; i++) {
        storage->block = &storage->blocks[i];
        words_force_upper(assembler);
    }
    if (!assembler->report->error_count && program->entry_kind == ENTRY_DECLARED &&
        (program->entry < IMAGE_FILE_LIST || program->entry >= storage->length))
        assembler_error(assembler, "the first ENTRY is not in the program");
    if (program->is_module && !program->links.entry_count)
        add_default_entry(assembler);
    assembler->pass.statement_failed = false;
    assembler->pass.input.line_number = 1;
    if (!program->has_header)
        assembler_error(assembler, "the source has no IDENT or ASCENTF to name the program");
}

static struct dialect compass_dialect(bool for_module)
{
    return (struct dialect){
        .word_bits = WORD_BITS,
        .memory_words = CDC6600_MEMORY_WORDS,
        .first_address = for_module ? 0 : FIRST_ADDRESS,
        .last_column = STATEMENT_COLUMNS,
        .ones_complement = true,
        .octal_suffix = "B",
        .sum_operators = "+-&",
        .zero_divides = true,
        .directives = compass_directives,
        .directive_count = compass_directive_count,
        .has_character = has_character,
        .is_register = element_is_register,
        .split = cards_split,
        .read_element = element_read,
        .place_label = words_place_label,
        .instruction = instruction_assemble,
        .begin_pass = begin_pass,
        .end_pass = end_pass,
        .edit = micros_edit,
    };
}

static uint64_t count_files(const uint64_t *words, uint32_t end)
{
    uint32_t address = IMAGE_FILE_LIST;

    while (address < end && address < FIRST_ADDRESS && words[address])
        address++;
    return address - IMAGE_FILE_LIST;
}

static void make_image(const struct assembler *assembler, struct compass_program *result)
{
    const struct storage *storage = &assembler->storage;
    const struct program *program = program_of(assembler);
    uint64_t *words = arena_copy(&result->arena, storage->words, storage->length * sizeof *words);

    result->words = words;
    result->word_count = storage->length;
    result->entry = (uint32_t)program->entry;
    words[IMAGE_HEADER_WORD] = (uint64_t)result->entry << IMAGE_ENTRY_BIT | storage->length;
    if (!storage->assembled[IMAGE_FILE_COUNT_WORD])
        words[IMAGE_FILE_COUNT_WORD] = count_files(storage->words, program->lowest_instruction);
}

static void run(struct assembler *assembler, struct bytes source)
{
    struct arena cards = {0};
    size_t count;

    if (!assembler_accepts(assembler, source.size))
        return;

    const struct source_line *lines = cards_read(&cards, source, &count);

    assembler_run(assembler, lines, count);
    arena_free(&cards);
}

bool compass_assemble(struct bytes source, struct compass_program *result)
{
    struct dialect dialect = compass_dialect(false);
    struct program program = {0};
    struct assembler assembler = {
        .dialect = &dialect,
        .machine = &program,
        .arena = &result->arena,
        .report = &result->report,
    };

    *result = (struct compass_program){0};
    run(&assembler, source);
    memcpy(result->name, program.name, NAME_CHARACTERS);
    if (!result->report.error_count)
        make_image(&assembler, result);
    assembler_free(&assembler);
    return !result->report.error_count;
}

void compass_free(struct compass_program *program)
{
    arena_free(&program->arena);
    *program = (struct compass_program){0};
}

static void *copy_items(struct arena *arena, const void *items, size_t count, size_t size)
{
    return count ? arena_copy(arena, items, count * size) : NULL;
}

static void make_module(const struct assembler *assembler, struct module *module)
{
    struct arena *arena = assembler->arena;
    const struct links *links = &program_of(assembler)->links;
    struct module_entry *entries = arena_alloc(arena, links->entry_count, sizeof *entries);
    struct module_external *externals =
        arena_alloc(arena, links->external_count, sizeof *externals);

    for (size_t i = 0; i < links->entry_count; i++)
        entries[i] = (struct module_entry){arena_string(arena, links->entries[i].name),
                                           links->entries[i].address};
    for (size_t i = 0; i < links->external_count; i++)
        externals[i] = (struct module_external){arena_string(arena, links->externals[i].name),
                                                links->externals[i].weak};
    module->word_count = assembler->storage.length;
    module->words =
        copy_items(arena, assembler->storage.words, module->word_count, sizeof *module->words);
    module->entries = entries;
    module->entry_count = links->entry_count;
    module->externals = externals;
    module->external_count = links->external_count;
    module->fixups = copy_items(arena, links->fixups, links->fixup_count, sizeof *links->fixups);
    module->fixup_count = links->fixup_count;
}

bool module_assemble(struct bytes source, struct arena *arena, struct module *module,
                     struct report *report)
{
    struct dialect dialect = compass_dialect(true);
    struct program program = {.is_module = true};
    struct assembler assembler = {
        .dialect = &dialect, .machine = &program, .arena = arena, .report = report};

    *report = (struct report){0};
    run(&assembler, source);
    *module = (struct module){.name = arena_string(arena, program.name)};
    if (!report->error_count)
        make_module(&assembler, module);
    assembler_free(&assembler);
    return !report->error_count;
}
