/* Translates a speed kernel, and runs it the plain way. */
#include "tests/cpu/kernels.h"

#include "cpu/cdc6600/processor.h"
#include "lib/base/alloc.h"
#include "orchestrator/files.h"
#include "tools/compass/compass.h"
#include "tools/fortran/fortran.h"
#include "tools/gload/gload.h"
#include "tools/gmap/gmap.h"

#include <string.h>

enum {
    GEFINI = 7
};

static bool report_is_clean(const struct report *report, struct error *error)
{
    return !report->error_count ||
           error_set(error, "line %u: %s", report->errors[0].line, report->errors[0].cause);
}

static bool load_cdc_image(struct kernel *kernel, const uint64_t *words, size_t count,
                           struct error *error)
{
    if (count > KERNEL_FIELD_LENGTH)
        return error_set(error, "the program is longer than its field");
    memcpy(kernel->field, words, count * sizeof *words);
    kernel->entry = word_address(words[IMAGE_HEADER_WORD] >> IMAGE_ENTRY_BIT);
    kernel->field[IMAGE_HEADER_WORD] = kernel->field[CALL_ADDRESS] = 0;
    return true;
}

static bool load_compass(struct bytes source, struct kernel *kernel, struct error *error)
{
    struct compass_program program;

    compass_assemble(source, &program);

    bool loaded = report_is_clean(&program.report, error) &&
                  load_cdc_image(kernel, program.words, program.word_count, error);

    compass_free(&program);
    return loaded;
}

static bool load_fortran(struct bytes source, struct kernel *kernel, struct error *error)
{
    const struct fortran_options options = {.field_length = KERNEL_FIELD_LENGTH};
    struct fortran_result result;

    fortran_compile(&source, 1, &options, &result);

    bool loaded = report_is_clean(&result.report, error) &&
                  (result.image_count || error_set(error, "there is no main program")) &&
                  load_cdc_image(kernel, result.images->words, result.images->word_count, error);

    fortran_free(&result);
    return loaded;
}

static bool load_gmap(struct bytes source, struct kernel *kernel, struct error *error)
{
    struct gmap_program program;
    const struct gload_request request = {
        .modules = &program.module, .module_count = 1, .memory_words = KERNEL_FIELD_LENGTH};
    struct gload_image image = {0};

    gmap_assemble(source, &program);

    bool loaded = report_is_clean(&program.report, error) && gload_link(&request, &image, error);

    if (loaded)
        memcpy(kernel->field, image.words, image.word_count * sizeof *image.words);
    kernel->is_ge635 = true;
    kernel->entry = image.entry;
    gload_free(&image);
    gmap_free(&program);
    return loaded;
}

static bool translate(const char *ending, struct bytes source, struct kernel *kernel,
                      struct error *error)
{
    if (ending && strcmp(ending, ".gmap") == 0)
        return load_gmap(source, kernel, error);
    if (ending && strcmp(ending, ".f") == 0)
        return load_fortran(source, kernel, error);
    return load_compass(source, kernel, error);
}

bool kernel_load(const char *path, struct kernel *kernel, struct error *error)
{
    struct buffer source = {0};
    bool loaded = file_read_text(path, ASSEMBLER_MAX_SOURCE_BYTES, &source, error) &&
                  (translate(strrchr(path, '.'), buffer_bytes(&source), kernel, error) ||
                   error_place(error, "%s", path));

    buffer_free(&source);
    return loaded;
}

struct registers kernel_registers(const struct kernel *kernel)
{
    return (struct registers){.p = kernel->entry,
                              .a = {KERNEL_FIELD_LENGTH},
                              .fl = KERNEL_FIELD_LENGTH,
                              .exit_mode = EXIT_ALL};
}

struct ge635 kernel_ge635(struct kernel *kernel)
{
    return (struct ge635){
        .registers = {.ic = kernel->entry, .bar = ge635_bar(0, KERNEL_FIELD_LENGTH)},
        .memory = kernel->field,
        .memory_words = KERNEL_FIELD_LENGTH};
}

static uint64_t step_cdc6600(struct kernel *kernel)
{
    struct processor *processor = alloc_zeroed(1, sizeof *processor);
    struct registers registers = kernel_registers(kernel);
    uint64_t instructions = 0;

    processor_init(processor, kernel->field, KERNEL_FIELD_LENGTH);
    processor_start(processor, &registers);
    while (processor_goes_on(processor))
        instructions += processor_step(processor).instructions;
    free(processor);
    return kernel->field[CALL_ADDRESS] == display_word("END") ? instructions : 0;
}

static uint64_t step_ge635(struct kernel *kernel)
{
    struct ge635 core = kernel_ge635(kernel);
    struct ge635_stop stop = {0};
    uint64_t instructions = 0;

    for (; !stop.fault; instructions++)
        stop = ge635_step(&core);
    return stop.fault == GE635_FAULT_MME && stop.address == GEFINI ? instructions : 0;
}

uint64_t kernel_step_to_end(struct kernel *kernel)
{
    return kernel->is_ge635 ? step_ge635(kernel) : step_cdc6600(kernel);
}
