/* Relocatable modules, and the library as a set of them. */
#include "tests/fortran_library/jobs.h"

#include "tools/compass/compass.h"
#include "tools/fortran_library/fortran_library.h"

TEST(a_placed_module_is_what_the_assembler_makes_at_that_address)
{
    static const char body[] = " HERE SA1 HERE-1\n  SB2 X1+FAR+3\n  SA2 =5\n  RJ FAR\n"
                               "  VFD 12/7,18/THERE,30/FAR\n  CON THERE,THERE-HERE\n"
                               "  USE DATA\n THERE DATA *\n  END\n";
    struct arena arena = {0};
    struct module module;
    struct report report;
    struct compass_program program;
    uint64_t image[01100] = {0};

    ck_assert(
        module_assemble(bytes_of_text(test_printf("  IDENT M\n  ENTRY THERE\n  EXT FAR\n%s", body)),
                        &arena, &module, &report));
    ck_assert(compass_assemble(
        bytes_of_text(test_printf("  IDENT M\n FAR EQU 54321B\n  ORG 1000B\n%s", body)), &program));
    module_place(&module, 01000, (uint32_t[]){054321}, image);
    ck_assert_uint_eq(01000 + module.word_count, program.word_count);
    ck_assert_mem_eq(image + 01000, program.words + 01000, module.word_count * sizeof *image);
    ck_assert_uint_eq(module.entries[0].address, module.word_count - 1);
    compass_free(&program);
    arena_free(&arena);
}

static const char *const wrong_modules[][2] = {
    {"  SA1 HERE+HERE", "a relocatable value must be one address"},
    {"  VFD 12/HERE", "a relocatable value must be one address"},
    {"  VFD 50/0,18/HERE", "a relocatable value must be one address"},
    {"  SA1 HERE+=XFAR", "loaded apart"},
    {"  LX1 HERE", "a relocatable address stands where a number must"},
    {"  ENTRY FIVE\n FIVE EQU 5", "the entry FIVE is not an address"},
    {"  ORG 0\n  SX1 1", "needs an entry word"},
};

TEST_LOOP(what_a_linker_could_not_do_is_refused, COUNT_OF(wrong_modules))
{
    const char *source =
        test_printf("  IDENT M\n HERE PS\n%s\n  NO\n  END\n", wrong_modules[_i][0]);
    struct arena arena = {0};
    struct module module;
    struct report report;

    ck_assert(!module_assemble(bytes_of_text(source), &arena, &module, &report));
    assert_contains(report.errors[0].cause, wrong_modules[_i][1]);
    arena_free(&arena);
}

static size_t count_definitions(const char *name)
{
    size_t count =
        strstr(" FILES. FREE. FIELD. COMMON. BUFFER. ", test_printf(" %s ", name)) != NULL;

    for (size_t i = 0; i < fortran_library_module_count; i++)
        for (size_t j = 0; j < fortran_library_modules[i].entry_count; j++)
            count += strcmp(fortran_library_modules[i].entries[j].name, name) == 0;
    return count;
}

TEST(each_name_that_the_library_needs_is_its_own_and_is_defined_once)
{
    for (size_t i = 0; i < fortran_library_module_count; i++) {
        const struct module *module = &fortran_library_modules[i];

        for (size_t j = 0; j < module->external_count; j++) {
            const char *name = module->externals[j].name;

            ck_assert_msg(strchr(name, '.') && count_definitions(name) == 1, "%s in %s", name,
                          module->name);
        }
    }
}
