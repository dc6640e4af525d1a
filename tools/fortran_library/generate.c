/*
 * A step of the build, and no part of the product: assembles the run-time library into a C table.
 * usage: generate FOLDER MODULE... > table.c
 */
#include "tools/compass/module.h"
#include "tools/library/texts.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* C has no empty arrays, so each ends with a spare element. */
static void print_row(const struct module *module)
{
    printf("    {\"%s\", (const uint64_t[]){\n", module->name);
    for (size_t i = 0; i < module->word_count; i++)
        printf("        0%020" PRIo64 ",\n", module->words[i]);
    printf("    0}, %zu, (const struct module_entry[]){\n", module->word_count);
    for (size_t i = 0; i < module->entry_count; i++)
        printf("        {\"%s\", %u},\n", module->entries[i].name, module->entries[i].address);
    printf("    {0}}, %zu, (const struct module_external[]){\n", module->entry_count);
    for (size_t i = 0; i < module->external_count; i++)
        printf("        {\"%s\", %d},\n", module->externals[i].name, module->externals[i].weak);
    printf("    {0}}, %zu, (const struct module_fixup[]){\n", module->external_count);
    for (size_t i = 0; i < module->fixup_count; i++)
        printf("        {%u, %u, %u},\n", module->fixups[i].word, module->fixups[i].low_bit,
               module->fixups[i].base);
    printf("    {0}}, %zu},\n", module->fixup_count);
}

static bool generate(const char *folder, const char *name)
{
    struct buffer source = {0};
    struct arena arena = {0};
    struct module module;
    struct report report = {0};
    bool good = library_read_text(folder, name, &source) &&
                module_assemble(buffer_bytes(&source), &arena, &module, &report);

    if (good)
        print_row(&module);
    for (size_t i = 0; !good && i < report.listing_count; i++)
        fprintf(stderr, "%s\n", report.listing[i].text);
    arena_free(&arena);
    buffer_free(&source);
    return good;
}

int main(int argc, char **argv)
{
    puts("#include \"tools/fortran_library/fortran_library.h\"\n");
    puts("const struct module fortran_library_modules[] = {");
    for (int i = 2; i < argc; i++)
        if (!generate(argv[1], argv[i]))
            return EXIT_FAILURE;
    printf("};\nconst size_t fortran_library_module_count = %d;\n", argc - 2);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
