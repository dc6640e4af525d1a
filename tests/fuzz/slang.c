/*
 * Any bytes as a program in the S-language. What compiles must have a sound head and never find
 * itself damaged. Bytes after a zero then spoil words of the object, which must do no harm.
 */
#include "cpu/slang/interpreter.h"
#include "lib/base/alloc.h"
#include "tools/slang/compiler.h"

#include <assert.h>

enum {
    MOST_CYCLES = 20000,
    SPOIL_BYTES = 5, /* two that say where, and a word */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct slang_place locate(void *context, enum slang_segment_kind kind, uint32_t number)
{
    struct slang_segment segment = ((const struct slang_program *)context)->segments[kind][number];

    return (struct slang_place){segment.start, segment.words};
}

/* False if the object proved to be damaged. */
static bool run(const struct slang_compilation *compiled)
{
    struct slang_program program;
    struct slang_request request;
    struct slang_stop stop;
    struct buffer text = {0};
    struct error error;
    uint64_t time_ns = 0;

    if (!slang_read_head(compiled->object, compiled->words, &program, &error))
        return false;

    struct slang_host host = {.memory =
                                  alloc_copy(compiled->object, compiled->words * sizeof(uint64_t)),
                              .memory_words = compiled->words,
                              .resident = locate(&program, SLANG_DATA, 0),
                              .cycle_ns = 1,
                              .context = &program,
                              .locate = locate};

    while ((stop = slang_run(&host, &time_ns, MOST_CYCLES)).reason == SLANG_COMMUNICATE &&
           slang_request(&host, &request) && request.verb > SLANG_ABORT) {
        uint8_t record[SLANG_MAX_RECORD];

        slang_request_text(&host, &request, record);
        slang_answer(&host, &(struct slang_answer){time_ns % 3, bytes_of_text("12 3"), time_ns});
    }
    slang_explain_error(&host, &text);

    bool sound = stop.reason != SLANG_SEGMENT_FAULT && !strstr(buffer_text(&text), "DAMAGED");

    buffer_free(&text);
    free(host.memory);
    return sound;
}

static void check_listing(const char *line)
{
    for (size_t length; *line; line += length + 1) {
        length = strcspn(line, "\n");
        assert(line[length] && length <= SLANG_LISTING_COLUMNS);
        for (size_t i = 0; i < length; i++)
            assert(line[i] >= ' ' && line[i] <= '~');
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t length = strnlen((const char *)data, size);
    struct slang_compilation compiled;

    if (slang_compile((struct bytes){data, length}, &compiled)) {
        if (!run(&compiled))
            abort();
        for (size_t at = length + 1; at + SPOIL_BYTES <= size; at += SPOIL_BYTES)
            memcpy(&compiled.object[(data[at] | (uint32_t)data[at + 1] << 8) % compiled.words],
                   data + at + 2, SLANG_WORD_CHARACTERS);
        run(&compiled);
    }
    check_listing(buffer_text(&compiled.listing));
    slang_compilation_free(&compiled);
    return 0;
}
