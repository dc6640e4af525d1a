/* The commands that start an installation: run, up and restore. */
#include "lib/base/alloc.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/cli/commands.h"
#include "orchestrator/cli/detach.h"
#include "orchestrator/cli/fortran_job.h"
#include "orchestrator/cli/installation_option.h"
#include "orchestrator/cli/web_option.h"
#include "orchestrator/files.h"
#include "orchestrator/listener.h"
#include "orchestrator/live/live.h"
#include "orchestrator/store/store.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define RUNS_FOLDER "glasshouse-runs"

#define NEW_DIR_OPTION                                                                             \
    {                                                                                              \
        "dir", "DIR", "where to record the run (default: a new folder in " RUNS_FOLDER "/)", 0     \
    }
#define INLINE_OPTION                                                                              \
    {                                                                                              \
        "inline", NULL, "host all units in one process; the result is the same", 0                 \
    }
#define SCRIPT_OPTION                                                                              \
    {                                                                                              \
        "script", "FILE", "obey these verbs, one a line, paced by the machine", 0                  \
    }
#define DETACH_OPTION                                                                              \
    {                                                                                              \
        "detach", NULL, "go to the background, and print the run's folder", 'd'                    \
    }
#define LINES_OPTION                                                                               \
    {                                                                                              \
        "lines-on", "ADDRESS", "take terminals' calls there (default: loopback)", 0                \
    }
#define VERBOSE_OPTION                                                                             \
    {                                                                                              \
        "verbose", NULL, "copy the operator's console to standard error", 'v'                      \
    }

static char *make_new_folder(struct error *error)
{
    char stamp[sizeof "19651020-235959"];
    struct tm now;

    strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", localtime_r(&(time_t){time(NULL)}, &now));
    if (!folder_make(RUNS_FOLDER, error)) {
        error_write(error, "%s; --dir names another place for the run", error->message);
        return NULL;
    }
    for (unsigned try = 1;; try++) {
        char *folder = try == 1 ? alloc_printf(RUNS_FOLDER "/%s", stamp)
                                : alloc_printf(RUNS_FOLDER "/%s-%u", stamp, try);

        if (mkdir(folder, 0777) == 0)
            return folder;

        int cause = errno;

        error_write(error, "%s: %s; --dir names another place for the run", folder,
                    strerror(cause));
        free(folder);
        if (cause != EEXIST)
            return NULL;
    }
}

static enum exit_status start(const struct arguments *arguments, struct live_plan *plan,
                              struct error *error)
{
    const char *web = argument(arguments, "web");
    struct door door;
    double pace;

    plan->network.endpoint = argument(arguments, "switch");
    plan->network.keys = argument(arguments, "keys");
    if (plan->network.keys && !plan->network.endpoint) {
        error_write(error, "--keys needs --switch");
        return EXIT_BAD_INPUT;
    }
    if (plan->network.endpoint && !link_check_endpoint(plan->network, error))
        return EXIT_BAD_INPUT;
    plan->lines_host = argument(arguments, "lines-on");
    if (plan->lines_host && !listener_is_host(plan->lines_host)) {
        error_write(error, "--lines-on takes a numeric address, not '%s'", plan->lines_host);
        return EXIT_BAD_INPUT;
    }
    if (argument(arguments, "inline"))
        plan->host = "inline";
    if (argument(arguments, "pace"))
        plan->pace = argument(arguments, "pace");
    if (plan->pace && !live_parse_pace(plan->pace, &pace, error))
        return EXIT_BAD_INPUT;
    if (plan->network.endpoint && argument(arguments, "inline")) {
        error_write(error, "give --inline or --switch, not both");
        return EXIT_BAD_INPUT;
    }
    if (web && !door_open(&door, web, error))
        return EXIT_BAD_INPUT;
    plan->door = web ? &door : NULL;

    char *made = plan->folder ? NULL : make_new_folder(error);

    if (made)
        plan->folder = made;

    enum exit_status status = !plan->folder                   ? EXIT_BAD_INPUT
                              : argument(arguments, "detach") ? detach_and_run(plan, error)
                                                              : live_run(plan, error);

    free(made);
    plan->door = NULL;
    return status;
}

/* Every file is read and checked here, before anything is made or started. */
static enum exit_status deadstart(const struct arguments *arguments, struct live_plan plan,
                                  struct error *error)
{
    const char *name = argument(arguments, "installation"), *script = argument(arguments, "script");
    struct order_list list = {0};
    struct buffer text = {0};
    enum exit_status status = EXIT_BAD_INPUT;

    name = name ? name : DEFAULT_INSTALLATION;
    if (installation_read(name, &text, error))
        plan.installation = installation_parse(name, buffer_bytes(&text), &list.arena, error);
    if (plan.installation)
        list.machine = catalogue_machine(plan.installation->machine);
    /* "at 0": every unit has its deadstart before anything comes from outside. */
    order_list_add(&list, GH__ORDER__KIND_AT, "")->at =
        message_new(&list.arena, &gh__time__descriptor);
    if (plan.installation && (!arguments->count || order_list_add_decks(arguments, &list, error)) &&
        (!script || order_list_add_script(&list, script, plan.installation, error))) {
        plan.folder = argument(arguments, "dir");
        plan.installation_text = buffer_text(&text);
        plan.host = "processes";
        plan.script = list.orders;
        plan.script_length = list.count;
        status = start(arguments, &plan, error);
    }
    arena_free(&list.arena);
    buffer_free(&text);
    return status;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    bool scripted = argument(arguments, "script");
    struct live_plan plan = {
        .batch = true,
        .pace = "max",
        .verbose = argument(arguments, "verbose") || (scripted && isatty(STDERR_FILENO)),
    };

    if (arguments->count || scripted)
        return deadstart(arguments, plan, error);
    error_write(error, "run needs a deck or a script; see 'glasshouse run --help'");
    return EXIT_BAD_INPUT;
}

const struct command run_command = {
    .name = "run",
    .operands = "DECK...",
    .summary = "deadstart, run card decks, print their listings and stop",
    .details = "A deck is a text file, a card to a line, with ~eor for a 7-8-9 card and ~eoi for\n"
               "6-7-8-9; '-' is standard input. Listings go to standard output in the order of\n"
               "the decks, and to DIR/listings/. A unit that dies is healed.\n"
               "\n"
               "A file named .f, .for or .ftn is FORTRAN, which the 6600 compiles and runs.\n"
               "\n"
               "Exit status: 0 all jobs ended normally, 1 a job aborted, 2 bad usage or input,\n"
               "3 the installation failed or is stuck.\n"
               "\n"
               "  glasshouse run examples/chippewa/hello.job\n"
               "  glasshouse run --script examples/scenarios/disk-dies.script\n",
    .options = {INSTALLATION_OPTION,
                NEW_DIR_OPTION,
                INLINE_OPTION,
                SCRIPT_OPTION,
                CODE_OPTION,
                DATA_OPTION,
                {"pace", "PACE", "max (the default), real, or so many times real", 0},
                VERBOSE_OPTION},
    .max_operands = ANY_NUMBER,
    .run = run,
};

static enum exit_status up(const struct arguments *arguments, struct error *error)
{
    struct live_plan plan = {.folder = argument(arguments, "dir"),
                             .verbose = !argument(arguments, "detach")};

    if (argument(arguments, "resume") && !plan.folder) {
        error_write(error, "--resume needs --dir");
        return EXIT_BAD_INPUT;
    }
    if (argument(arguments, "resume") && store_exists(plan.folder))
        return start(arguments, &plan, error);
    plan.pace = "real";
    return deadstart(arguments, plan, error);
}

const struct command up_command = {
    .name = "up",
    .summary = "deadstart an installation and keep it running",
    .details = "It shows the operator's console on standard error until Ctrl-C, SIGTERM or\n"
               "'glasshouse down'. Other commands act on it meanwhile. A device that dies stays\n"
               "down until it is attached; any other process is healed.\n"
               "\n"
               "  glasshouse up --web 8600\n"
               "  glasshouse up --detach --pace 10\n"
               "  glasshouse submit --wait examples/chippewa/hello.job\n"
               "  glasshouse down\n",
    .options = {INSTALLATION_OPTION,
                NEW_DIR_OPTION,
                INLINE_OPTION,
                SCRIPT_OPTION,
                {"pace", "PACE", "real (the default), max, or so many times real", 0},
                DETACH_OPTION,
                WEB_OPTION,
                LINES_OPTION,
                {"resume", NULL, "if DIR holds a run, carry on with it", 0},
                {"switch", "ENDPOINT", "start no daemons, but join those whose switch is there", 0},
                {"keys", "DIR", "the folder of keys, which a switch on TCP needs", 0}},
    .run = up,
};

static enum exit_status restore(const struct arguments *arguments, struct error *error)
{
    struct live_plan plan = {
        .folder = argument(arguments, "dir"),
        .checkpoint = arguments->count ? arguments->operands[0] : NULL,
        .host = argument(arguments, "processes") ? "processes" : NULL,
        .verbose = argument(arguments, "verbose"),

    };

    if (plan.folder)
        return start(arguments, &plan, error);
    error_write(error, "restore needs --dir, the folder of the run");
    return EXIT_BAD_INPUT;
}

const struct command restore_command = {
    .name = "restore",
    .operands = "[CHECKPOINT]",
    .summary = "carry on with a run, from where it stopped or from a checkpoint",
    .details = "What 'run' began goes on with its script, prints the listings that it has not\n"
               "printed, and stops; what 'up' began stays up. Going on from an earlier\n"
               "checkpoint makes a new branch of the run, and the old one stays in run.db.\n"
               "\n"
               "  glasshouse restore --dir lab\n"
               "  glasshouse restore --dir lab before-the-crash --detach\n",
    .options = {{"dir", "DIR", "the run's folder", 0},
                DETACH_OPTION,
                WEB_OPTION,
                LINES_OPTION,
                INLINE_OPTION,
                {"processes", NULL, "give each unit a process, though the run was inline", 0},
                {"pace", "PACE", "real, max, or so many times real (default: as it was)", 0},
                VERBOSE_OPTION},
    .max_operands = 1,
    .run = restore,
};
