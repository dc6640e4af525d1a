/* Starting many daemons for the price of one. Their standard input is the line to the orchestrator.
 */
#include "orchestrator/live/brood.h"

#include "lib/base/alloc.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TRIES = 300, /* the process that forks can be killed like any other, and is tried as often */
};

int brood_spawn(char *const *words, char *const *environment, int input, pid_t *pid)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;

    sigemptyset(&none);
    /* In a group of its own, so that Ctrl-C reaches only the orchestrator, which has work to flush.
     */
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);

    /* This is the running program even if its file has been replaced since. */
    int failure = posix_spawn(pid, "/proc/self/exe", &actions, &attributes, words, environment);

    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

/* Children that are not told to begin end when the line closes. */
static int try_to_start(char *const *words, size_t count, pid_t *pids)
{
    size_t size = count * sizeof *pids;
    int line[2], status = 0;
    pid_t hen;

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, line) != 0)
        return errno;

    int failure = brood_spawn(words, environ, line[1], &hen);

    close(line[1]);
    if (!failure && waitpid(hen, &status, 0) == hen &&
        recv(line[0], pids, size, MSG_DONTWAIT) == (ssize_t)size)
        send(line[0], pids, count, MSG_NOSIGNAL); /* any byte, one for each */
    else if (!failure)
        failure = WIFEXITED(status) && WEXITSTATUS(status) ? WEXITSTATUS(status) : EINTR;
    close(line[0]);
    return failure;
}

bool brood_start(const char *endpoint, const char *const *names, size_t count, pid_t *pids,
                 struct error *error)
{
    char parent[sizeof "-2147483648"];
    const char *first[] = {"glasshouse", "daemon", "--switch", endpoint,
                           "--parent",   parent,   "--each"};
    const char **words = alloc_zeroed(COUNT_OF(first) + count + 1, sizeof *words);
    int failure = EINTR;

    snprintf(parent, sizeof parent, "%d", getpid());
    memcpy(words, first, sizeof first);
    memcpy(words + COUNT_OF(first), names, count * sizeof *names);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    for (int try = 0; failure == EINTR && try < TRIES; try++)
        failure = try_to_start((char *const *)words, count, pids);
    free(words);
    return !failure ||
           error_set(error, "cannot start %s%s: %s", names[0], count > 1 ? " and the others" : "",
                     failure == EINTR ? "it is killed each time" : strerror(failure));
}

size_t brood_hatch(size_t count)
{
    pid_t *pids = alloc_zeroed(count, sizeof *pids);

    for (size_t i = 0; i < count; i++) {
        char begin;

        pids[i] = fork();
        if (pids[i] < 0)
            _exit(errno);
        if (pids[i] > 0)
            continue;
        free(pids);
        if (read(STDIN_FILENO, &begin, 1) != 1)
            _exit(0);
        dup2(STDOUT_FILENO, STDIN_FILENO);
        return i;
    }
    _exit(write(STDIN_FILENO, pids, count * sizeof *pids) < 0 ? errno : 0);
}

void brood_retitle(char *last_argument, const char *name, const char *endpoint, pid_t parent)
{
    char *title = program_invocation_name;
    size_t room = (size_t)(last_argument + strlen(last_argument) + 1 - title);

    memset(title, 0, room);
    snprintf(title, room, "glasshouse%cdaemon%c%s%c--switch%c%s%c--parent%c%d", 0, 0, name, 0, 0,
             endpoint, 0, 0, parent);
}
