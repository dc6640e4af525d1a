/* Running an installation in the background. */
#include "orchestrator/cli/detach.h"

#include "lib/base/alloc.h"
#include "orchestrator/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#define LOG_FILE "glasshouse.log"

enum {
    READY = '!',
    RELAY_BYTES = 4096,
};

/* The caller is told one line: READY and the folder, or a blank and why it failed. */
static void report_ready(void *context, const char *folder)
{
    int *to_caller = context;

    dprintf(*to_caller, "%c%s\n", READY, folder);
    close(*to_caller);
    *to_caller = -1;
}

static void leave_terminal(const char *folder)
{
    char *path = alloc_printf("%s/" LOG_FILE, folder);
    int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    int log = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);

    setsid();
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
    dup2(log < 0 ? nothing : log, STDERR_FILENO);
    free(path);
}

/* Whatever else the caller had open, such as the write end of its own pipeline, is let go. */
static void close_all_but(int one, int other)
{
    int highest = one > other ? one : other;

    for (int descriptor = STDERR_FILENO + 1; descriptor < highest; descriptor++)
        if (descriptor != one && descriptor != other)
            close(descriptor);
    closefrom(highest + 1);
}

static enum exit_status run_in_background(struct live_plan *plan, int to_caller,
                                          struct error *error)
{
    leave_terminal(plan->folder);
    close_all_but(to_caller, plan->door ? plan->door->listener : -1);
    plan->on_ready = report_ready;
    plan->context = &to_caller;

    enum exit_status status = live_run(plan, error);

    if (to_caller >= 0)
        dprintf(to_caller, " %s", error->message);
    plan->context = NULL;
    return status;
}

static enum exit_status await_background(pid_t pid, int from_background, struct error *error)
{
    struct buffer report = {0};
    char bytes[RELAY_BYTES];
    int status = 0;

    for (ssize_t got; (got = read(from_background, bytes, sizeof bytes)) > 0;)
        buffer_append(&report, bytes, (size_t)got);
    close(from_background);

    bool ready = *buffer_text(&report) == READY;

    if (ready)
        fputs(buffer_text(&report) + 1, stdout);
    else
        error_write(error, "%s",
                    report.size ? buffer_text(&report) + 1 : "the installation died as it started");
    buffer_free(&report);
    if (ready)
        return EXIT_NORMAL;
    return waitpid(pid, &status, 0) == pid && WIFEXITED(status) &&
                   WEXITSTATUS(status) == EXIT_BAD_INPUT
               ? EXIT_BAD_INPUT
               : EXIT_FAILED;
}

enum exit_status detach_and_run(struct live_plan *plan, struct error *error)
{
    int ends[2];

    if (plan->installation && !folder_make(plan->folder, error))
        return EXIT_BAD_INPUT;
    fflush(NULL);

    /* No thread and no ZeroMQ context exists yet, so this fork needs no exec. */
    pid_t pid = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;

    if (pid < 0) {
        error_write(error, "cannot go to the background: %s", strerror(errno));
        return EXIT_FAILED;
    }
    close(ends[pid ? 1 : 0]);
    if (!pid)
        return run_in_background(plan, ends[1], error);

    enum exit_status status = await_background(pid, ends[0], error);

    if (status == EXIT_NORMAL && plan->door)
        puts(plan->door->url);
    return status;
}
