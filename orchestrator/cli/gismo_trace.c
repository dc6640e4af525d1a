/* `glasshouse gismo-trace`: the analyzer of the B1700's trace table. */
#include "lib/b1700/trace_analyzer.h"
#include "orchestrator/cli/commands.h"
#include "orchestrator/cli/recorded.h"
#include "orchestrator/files.h"
#include "orchestrator/replay/examiner.h"
#include "orchestrator/store/settings.h"
#include "orchestrator/time_text.h"

static enum exit_status print_dump(const char *path, struct error *error)
{
    struct buffer dump = {0}, text = {0};
    bool ok =
        file_read_text(path, TRACE_DUMP_MOST_BYTES, &dump, error) &&
        (trace_explain_dump(buffer_bytes(&dump), &text, error) || error_place(error, "%s", path));

    print_and_clear(&text);
    buffer_free(&dump);
    buffer_free(&text);
    return ok ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

static enum exit_status print_table_at(struct store *store, struct decoder *decoder,
                                       uint64_t time_ns, struct error *error)
{
    struct examiner examiner;
    struct memory_view view;
    struct buffer text = {0};
    enum exit_status status = EXIT_NORMAL;

    if (examiner_open(&examiner, store, decoder, time_ns, error) &&
        driver_read_memory(&examiner.driver, &view, error)) {
        struct s_memory memory = s_memory_view(view.words, view.count);

        trace_explain_table(&memory, &text);
        print_and_clear(&text);
    } else {
        status = examiner.replay.differs ? EXIT_ABORTED : EXIT_BAD_INPUT;
    }
    buffer_free(&text);
    examiner_close(&examiner);
    return status;
}

static bool check_machine(const struct decoder *decoder, struct error *error)
{
    const char *machine = decoder->installation->machine;

    return strcmp(machine, "b1700") == 0 ||
           error_set(error, "this is a run of %s, and only b1700 has GISMO", machine);
}

static enum exit_status print_table(const struct arguments *arguments, struct store *store,
                                    struct error *error)
{
    const char *until = argument(arguments, "until");
    uint64_t time_ns = NEVER_NS;
    struct decoder decoder = {0};
    enum exit_status status = EXIT_BAD_INPUT;

    if ((!until || time_parse(until, &time_ns, error)) && settings_check_model(store, error) &&
        decoder_open(&decoder, store, error) && check_machine(&decoder, error))
        status = print_table_at(store, &decoder, time_ns, error);
    decoder_close(&decoder);
    return status;
}

static enum exit_status gismo_trace(const struct arguments *arguments, struct error *error)
{
    if (!arguments->count)
        return recorded_use(arguments, print_table, error);
    if (!arguments->given_count)
        return print_dump(arguments->operands[0], error);
    error_write(error, "give a dump or a run, not both");
    return EXIT_BAD_INPUT;
}

const struct command gismo_trace_command = {
    .name = "gismo-trace",
    .operands = "[DUMP]",
    .summary = "explain the B1700's GISMO trace table, from a run or a printed dump",
    .details = "It prints a line for each entry, the oldest first. A run has a table if its\n"
               "installation has the option 'trace'.\n"
               "\n"
               "DUMP is a text file, or - for standard input, of at most 1 MiB. Its entries are\n"
               "a key and six hexadecimal digits, and other words are passed over. Keys that a\n"
               "scanner has spoiled are mended from their neighbours, and marked.\n"
               "\n"
               "  glasshouse gismo-trace --dir lab --until 2.5s\n"
               "  glasshouse gismo-trace listing-1974.txt\n",
    .options = {RECORDED_OPTIONS,
                {"until", "TIME", "the table at this time since deadstart (default: the end)", 0}},
    .max_operands = 1,
    .run = gismo_trace,
};
