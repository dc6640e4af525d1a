/*
 * A step of the build, and no part of the product: assembles the library into a C table.
 * usage: generate FOLDER PROGRAM... > table.c
 */
#include "lib/base/alloc.h"
#include "tools/compass/compass.h"
#include "tools/library/texts.h"

#include <inttypes.h>
#include <stdio.h>

static void print_row(const struct compass_program *program)
{
    printf("    {\"%s\", (const uint64_t[]){\n", program->name);
    for (size_t i = 0; i < program->word_count; i++)
        printf("        0%020" PRIo64 ",\n", program->words[i]);
    printf("    }, %zu},\n", program->word_count);
}

static bool generate(const char *folder, const char *name)
{
    struct buffer source = {0};
    struct compass_program program = {0};
    bool good = library_read_text(folder, name, &source) &&
                compass_assemble(buffer_bytes(&source), &program);

    if (good)
        print_row(&program);
    for (size_t i = 0; !good && i < program.report.listing_count; i++)
        fprintf(stderr, "%s\n", program.report.listing[i].text);
    compass_free(&program);
    buffer_free(&source);
    return good;
}

int main(int argc, char **argv)
{
    puts("#include \"tools/library/library.h\"\n");
    puts("const struct library_program library_programs[] = {");
    for (int i = 2; i < argc; i++)
        if (!generate(argv[1], argv[i]))
            return EXIT_FAILURE;
    printf("};\nconst size_t library_program_count = %d;\n", argc - 2);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
