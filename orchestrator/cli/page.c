/* `glasshouse page`: the process that `up --web` starts to serve its page. */
#include "orchestrator/cli/commands.h"
#include "orchestrator/web/server.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    NICENESS = 10 /* its replays give way to the run itself */
};

static enum exit_status serve_page(const struct arguments *arguments, struct error *error)
{
    struct web_plan plan = {.folder = argument(arguments, "dir"), .live = true};
    uint64_t parent = 0;
    struct door door;

    if (!argument_number(arguments, "parent", 1, INT32_MAX, &parent, error))
        return EXIT_BAD_INPUT;
    prctl(PR_SET_NAME, "page");
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGTTOU, SIG_IGN); /* it writes to the terminal from a background group */
    if (!plan.folder || getppid() != (pid_t)parent) {
        error_write(error, "page is started by 'glasshouse up --web'");
        return EXIT_BAD_INPUT;
    }
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    return door_inherit(&door, STDIN_FILENO, error) && web_serve(&door, &plan, error) ? EXIT_NORMAL
                                                                                      : EXIT_FAILED;
}

const struct command page_command = {
    .name = "page",
    .options = {DIR_OPTION,
                {"parent", "PID", "the orchestrator, whose socket is standard input", 0}},
    .run = serve_page,
};
