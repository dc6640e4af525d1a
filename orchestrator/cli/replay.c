/* `glasshouse replay`: verifying a run, driving one device, and examining a moment. */
#include "orchestrator/cli/commands.h"
#include "orchestrator/cli/prompt.h"
#include "orchestrator/cli/recorded.h"
#include "orchestrator/cli/web_option.h"
#include "orchestrator/files.h"
#include "orchestrator/replay/examiner.h"
#include "orchestrator/replay/solo.h"
#include "orchestrator/store/settings.h"
#include "orchestrator/time_text.h"
#include "orchestrator/web/server.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    JSON_LINES_MAX_BYTES = 512 * 1024 * 1024
};

static enum exit_status status_of_failure(const struct replay *replay)
{
    return replay->differs ? EXIT_ABORTED : EXIT_BAD_INPUT;
}

/* A replay does not need the checkpoints, but a restore will. */
static bool check_last_checkpoint(struct store *store, struct error *error)
{
    struct driver driver;
    struct replay replay;
    bool ok = replay_open(&replay, store, &driver, &END_OF_TIME, error);

    replay_close(&replay);
    driver_close(&driver);
    return ok;
}

static enum exit_status verify(struct store *store, struct error *error)
{
    struct moment end = replay_end(store);
    char digest[DIGEST_CHARACTERS + 1];
    struct driver driver;
    struct replay replay;
    bool ok = replay_open(&replay, store, &driver, NULL, error) &&
              replay_to_exactly(&replay, end, error) && check_last_checkpoint(store, error) &&
              transcript_digest(store, digest, error);

    replay_close(&replay);
    driver_close(&driver);
    if (!ok)
        return status_of_failure(&replay);
    printf("verified %" PRIu64 " events in %s s\ndigest %s\n", end.count,
           time_format(end.clock_ns).text, digest);
    return EXIT_NORMAL;
}

static enum exit_status verify_unit(struct store *store, struct decoder *decoder, const char *unit,
                                    struct error *error)
{
    uint64_t checked = 0;
    enum exit_status status = solo_verify(store, decoder, unit, &checked, error);

    if (status == EXIT_NORMAL)
        printf("verified %" PRIu64 " events from %s\n", checked, unit);
    return status;
}

static enum exit_status play(struct decoder *decoder, const char *unit, const char *path,
                             struct error *error)
{
    struct buffer lines = {0}, said = {0};
    bool ok = file_read_text(path, JSON_LINES_MAX_BYTES, &lines, error) &&
              solo_play(decoder, unit, path, buffer_bytes(&lines), &said, error);

    if (ok)
        print_and_clear(&said);
    buffer_free(&lines);
    buffer_free(&said);
    return ok ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

static bool show(struct examiner *examiner, const char *request, struct error *error)
{
    struct buffer text = {0};
    bool ok = examiner_obey(examiner, request, &text, error);

    print_and_clear(&text);
    buffer_free(&text);
    return ok;
}

static bool converse(struct examiner *examiner, struct error *error)
{
    struct prompt prompt = {.text = "replay> ", .other = -1};
    bool ok = true;

    prompt_open(&prompt);
    if (prompt.at_terminal)
        puts("'help' lists what there is to examine, and 'quit' leaves.");
    for (const char *line; ok && (line = prompt_read(&prompt));) {
        ok = show(examiner, line, error);
        if (!ok && prompt.at_terminal && !examiner->replay.differs &&
            store_check(examiner->store, error)) {
            fprintf(stderr, "%s\n", error->message);
            ok = true;
        }
    }
    prompt_close(&prompt);
    return ok;
}

static bool show_requests(struct examiner *examiner, const struct arguments *arguments,
                          struct error *error)
{
    if (!arguments->count && isatty(STDIN_FILENO) && isatty(STDOUT_FILENO))
        return converse(examiner, error);
    if (!arguments->count)
        return show(examiner, "units", error) && show(examiner, "registers", error) &&
               show(examiner, "tables", error);
    for (size_t i = 0; i < arguments->count; i++)
        if (!(strcmp(arguments->operands[i], "-") == 0
                  ? converse(examiner, error)
                  : show(examiner, arguments->operands[i], error)))
            return false;
    return true;
}

static enum exit_status examine(const struct arguments *arguments, struct store *store,
                                struct decoder *decoder, struct error *error)
{
    struct examiner examiner;
    uint64_t time_ns;

    if (!time_parse(argument(arguments, "until"), &time_ns, error))
        return EXIT_BAD_INPUT;

    bool ok = examiner_open(&examiner, store, decoder, time_ns, error) &&
              show(&examiner, "where", error) && show_requests(&examiner, arguments, error);
    enum exit_status status = ok ? EXIT_NORMAL : status_of_failure(&examiner.replay);

    examiner_close(&examiner);
    return status;
}

static enum exit_status replay_run(const struct arguments *arguments, struct store *store,
                                   struct error *error)
{
    const char *unit = argument(arguments, "unit"), *from = argument(arguments, "from");
    struct decoder decoder = {0};
    enum exit_status status;

    if ((!from && !settings_check_model(store, error)) || !decoder_open(&decoder, store, error))
        status = EXIT_BAD_INPUT;
    else if (from)
        status = play(&decoder, unit, from, error);
    else if (unit)
        status = verify_unit(store, &decoder, unit, error);
    else if (argument(arguments, "until"))
        status = examine(arguments, store, &decoder, error);
    else
        status = verify(store, error);
    decoder_close(&decoder);
    return status;
}

static void announce(const struct door *door)
{
    fprintf(stderr, DOOR_ANNOUNCEMENT, door->url);
}

/* It holds no store open while it serves, since the run may be live and growing. */
static enum exit_status serve_page(const struct arguments *arguments, struct error *error)
{
    char *folder = recorded_find_folder(argument(arguments, "dir"), error);
    struct web_plan plan = {.folder = folder, .on_ready = announce};
    struct door door;
    bool ok = folder && argument_number(arguments, "branch", 1, UINT32_MAX, &plan.branch, error) &&
              door_open(&door, argument(arguments, "web"), error) && web_serve(&door, &plan, error);

    free(folder);
    return ok ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

static enum exit_status replay(const struct arguments *arguments, struct error *error)
{
    bool unit = argument(arguments, "unit"), until = argument(arguments, "until");
    bool web = argument(arguments, "web");

    if (argument(arguments, "from") && !unit)
        error_write(error, "--from needs --unit, the device to play it into");
    else if (unit && until)
        error_write(error, "give --unit or --until, not both");
    else if (web && (unit || until))
        error_write(error, "--web shows the whole run; leave out --unit and --until");
    else if (arguments->count && !until)
        error_write(error, "'%s' can be examined only with --until", arguments->operands[0]);
    else
        return web ? serve_page(arguments, error) : recorded_use(arguments, replay_run, error);
    return EXIT_BAD_INPUT;
}

const struct command replay_command = {
    .name = "replay",
    .operands = "[REQUEST]...",
    .summary = "run a recorded run again, and verify it or stop to examine it",
    .details = "It needs run.db and nothing else. A difference names the first event, its units\n"
               "and both values, and the exit status is 1.\n"
               "\n"
               "With --until it stops, and obeys each REQUEST: units, registers, memory, a table\n"
               "such as fnt, est or cp, step, back and more ('help' lists them). With none it\n"
               "gives a prompt at a terminal, and otherwise shows everything but memory. The\n"
               "request '-' reads more from standard input.\n"
               "\n"
               "  glasshouse replay --dir lab\n"
               "  glasshouse replay --dir lab --until 2.5s fnt 'back 3' 'memory 200 20'\n"
               "  glasshouse replay --dir lab --web 8600\n"
               "  glasshouse replay --dir lab --unit tape0\n"
               "  glasshouse replay --dir lab --unit printer0 --from edited.jsonl\n",
    .options = {RECORDED_OPTIONS,
                {"unit", "UNIT", "drive one fresh device from its channel words alone", 'u'},
                {"from", "FILE", "take those from a jsonl trace, and print its answers", 0},
                {"until", "TIME", "stop at this time since deadstart: 2.5s, 300ms", 0},
                WEB_OPTION,
                {"inline", NULL, "changes nothing: a replay is always inline", 0}},
    .max_operands = ANY_NUMBER,
    .run = replay,
};
