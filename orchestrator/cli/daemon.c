/* `glasshouse daemon`: one process of an installation. */
#include "lib/unit/daemon.h"
#include "channeld/channeld.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/cli/commands.h"
#include "orchestrator/live/brood.h"
#include "orchestrator/live/rendezvous.h"

#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

#define IPC "ipc://"

/* A signal handler can be told nothing, so these are global. */
static char socket_path[RENDEZVOUS_PATH_BYTES + sizeof "/switch"];
static const char *socket_folder;
static pid_t parent;

/* rendezvous_remove makes only system calls that are safe in a handler. */
static void leave(int signal_number)
{
    bool orphaned = parent && getppid() != parent;

    if (orphaned)
        rendezvous_remove(socket_folder);
    if (orphaned || signal_number != SIGCONT)
        _exit(EXIT_NORMAL);
}

/* It keeps nothing that run.db does not, so it has nothing to flush. */
static void leave_when_asked(void)
{
    struct sigaction action = {.sa_handler = leave};

    sigfillset(&action.sa_mask);
    sigaction(SIGHUP, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGCONT, &action, NULL);
}

/* When the orchestrator is killed, its daemons go with it and take its socket away. */
static void follow_parent(const char *endpoint)
{
    snprintf(socket_path, sizeof socket_path, "%s", endpoint + strlen(IPC));
    socket_folder = dirname(socket_path);
    signal(SIGTTOU, SIG_IGN); /* it writes to the terminal from a background group */
    /* Of the signals that can be caught, only this one reaches a process that is stopped. */
    prctl(PR_SET_PDEATHSIG, SIGCONT);
    leave(SIGCONT); /* in case it has died already */
}

static bool check_operands(const struct arguments *arguments, struct link_address address,
                           struct error *error)
{
    char name[PEER_NAME_BYTES];

    if (!address.endpoint || (parent && strncmp(address.endpoint, IPC, strlen(IPC)) != 0))
        return error_set(error, "daemon needs --switch, and with --parent an " IPC " endpoint");
    if (argument(arguments, "each") ? !parent || address.pulse : arguments->count > 1)
        return error_set(error, "daemon takes one unit; --each is for the orchestrator");
    for (size_t i = 0; i < arguments->count; i++)
        if (!peer_name_read(bytes_of_text(arguments->operands[i]), name) ||
            strcmp(name, ORCHESTRATOR_NAME) == 0)
            return error_set(error, "'%s' is not the name of a unit", arguments->operands[i]);
    return link_check_endpoint(address, error);
}

static enum exit_status run_daemon(const struct arguments *arguments, struct error *error)
{
    struct link_address address = {.endpoint = argument(arguments, "switch"),
                                   .name = arguments->operands[0],
                                   .keys = argument(arguments, "keys"),
                                   .pulse = argument(arguments, "pulse")};
    struct arena kept = {0};
    uint64_t parent_pid = 0;

    if (!argument_number(arguments, "parent", 1, INT32_MAX, &parent_pid, error))
        return EXIT_BAD_INPUT;
    parent = (pid_t)parent_pid;
    if (!check_operands(arguments, address, error))
        return EXIT_BAD_INPUT;
    if (argument(arguments, "each")) {
        address.name = arena_string(&kept, arguments->operands[brood_hatch(arguments->count)]);
        address.endpoint = arena_string(&kept, address.endpoint);
        brood_retitle(arguments->operands[arguments->count - 1], address.name, address.endpoint,
                      parent);
    }
    prctl(PR_SET_NAME, address.name);
    leave_when_asked();
    if (parent)
        follow_parent(address.endpoint);
    if (strcmp(address.name, SWITCH_NAME) == 0)
        channeld_serve(address, catalogue_unit_type, error);
    else
        daemon_serve(address, catalogue_unit_type, error);
    arena_free(&kept);
    return EXIT_FAILED;
}

const struct command daemon_command = {
    .name = "daemon",
    .operands = "UNIT",
    .summary = "be one process of an installation (run and up start these)",
    .details = "The daemon named " SWITCH_NAME " is the switch, and binds the endpoint. Any other\n"
               "connects to it, and is told there what kind of unit it is.\n"
               "\n"
               "Over TCP it makes DIR/UNIT.secret and DIR/UNIT.public if they are absent. The\n"
               "switch admits a peer only under the name of its public key in its own DIR.\n",
    .options = {{"switch", "ENDPOINT", "where the switch is: ipc://PATH or tcp://HOST:PORT", 0},
                {"keys", "DIR", "the folder of keys, which TCP needs", 0},
                {"pulse", "FILE", "touch this as frames arrive, for a health check", 0},
                {"parent", "PID", "end when this process, which started it, does", 0},
                {"each", NULL, "for the orchestrator: fork a daemon for each of several units", 0}},
    .min_operands = 1,
    .max_operands = MAX_UNITS + 1,
    .run = run_daemon,
};
