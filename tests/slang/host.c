/* The smallest host of the interpreter. */
#include "tests/slang/host.h"

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "tests/support/test.h"

struct loaded {
    struct trial *trial;
    struct slang_program program;
    uint32_t present[SLANG_SEGMENT_KINDS];
    bool *announced;
    struct buffer log;
};

static struct slang_place locate(void *context, enum slang_segment_kind kind, uint32_t number)
{
    const struct loaded *loaded = context;
    struct slang_segment segment = loaded->program.segments[kind][number];

    if (loaded->trial->overlays && loaded->present[kind] != number)
        return (struct slang_place){0};
    return (struct slang_place){segment.start, segment.words};
}

static void changed(void *context, uint32_t address, uint32_t count)
{
    memset(((struct loaded *)context)->announced + address, true, count);
}

static bool serve(struct loaded *loaded, const struct slang_host *host)
{
    struct slang_request request;
    struct slang_answer answer = {0};
    uint8_t text[SLANG_MAX_RECORD];

    ck_assert(slang_request(host, &request));

    int length = (int)slang_request_text(host, &request, text);

    if (request.verb == SLANG_STOP)
        return false;
    if (request.verb == SLANG_READ || request.verb == SLANG_READ_REVERSE ||
        request.verb == SLANG_ACCEPT) {
        const char *const **next = &loaded->trial->records;

        length = 0;
        if (*next && **next)
            answer.record = bytes_of_text(*(*next)++);
        else
            answer.status = SLANG_ENDED;
    }
    answer.number = request.verb == SLANG_DATE ? 731023 : request.number;
    if (request.verb != SLANG_DISPLAY) {
        buffer_printf(&loaded->log, "%s%s", request.no_wait ? "START " : "",
                      slang_verb_name(request.verb));
        if (request.file != SLANG_NO_FILE)
            buffer_printf(&loaded->log, " %s", loaded->program.files[request.file].name);
        if (request.number)
            buffer_printf(&loaded->log, " AT %u", request.number);
        buffer_append_text(&loaded->log, length ? ": " : "");
    }
    buffer_printf(&loaded->log, "%.*s\n", length, text);
    slang_answer(host, &answer);
    return request.verb != SLANG_ABORT;
}

static bool run_slice(struct loaded *loaded, const struct slang_host *host)
{
    struct trial *trial = loaded->trial;
    uint64_t until_ns = trial->slice_ns ? trial->time_ns + trial->slice_ns : TRIAL_LIMIT_NS;
    struct slang_stop stop = slang_run(host, &trial->time_ns, smaller(until_ns, TRIAL_LIMIT_NS));

    switch (stop.reason) {
    case SLANG_COMMUNICATE:
        return serve(loaded, host);
    case SLANG_SEGMENT_FAULT:
        trial->faults[stop.kind]++;
        loaded->present[stop.kind] = stop.segment;
        return stop.segment < loaded->program.segment_count[stop.kind];
    case SLANG_ERROR:
        slang_explain_error(host, &loaded->log);
        return false;
    default:
        return trial->time_ns < TRIAL_LIMIT_NS;
    }
}

static bool is_data(const struct slang_program *program, size_t address)
{
    for (size_t i = 0; i < program->segment_count[SLANG_DATA]; i++)
        if (address - program->segments[SLANG_DATA][i].start <
            program->segments[SLANG_DATA][i].words)
            return true;
    return false;
}

void trial_run_object(struct trial *trial, const uint64_t *object, size_t words)
{
    struct loaded loaded = {.trial = trial, .present = {SLANG_MAX_SEGMENTS, SLANG_MAX_SEGMENTS}};
    struct error error;

    if (!slang_read_head(object, words, &loaded.program, &error)) {
        trial->log = test_printf("%s", error.message);
        return;
    }

    struct slang_segment resident = loaded.program.segments[SLANG_DATA][0];
    struct slang_host host = {.memory = alloc_copy(object, words * sizeof *object),
                              .memory_words = words,
                              .resident = {resident.start, resident.words},
                              .cycle_ns = 1,
                              .context = &loaded,
                              .locate = locate,
                              .changed = changed};

    loaded.announced = alloc_zeroed(words, sizeof *loaded.announced);
    while (run_slice(&loaded, &host))
        continue;
    for (size_t i = 0; i < words; i++)
        if (host.memory[i] != object[i] && !(loaded.announced[i] && is_data(&loaded.program, i)))
            ck_abort_msg("word %zu changed, unannounced or outside the data", i);
    trial->log = test_printf("%s", buffer_text(&loaded.log));
    buffer_free(&loaded.log);
    free(loaded.announced);
    free(host.memory);
}

const char *trial_run(struct trial *trial, const char *source)
{
    struct slang_compilation compilation;

    ck_assert_msg(slang_compile(bytes_of_text(source), &compilation), "%s",
                  buffer_text(&compilation.diagnostics));
    trial_run_object(trial, compilation.object, compilation.words);
    slang_compilation_free(&compilation);
    return trial->log;
}

const char *trial_output(const char *source)
{
    return trial_run(&(struct trial){0}, source);
}
