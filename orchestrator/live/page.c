/* The process that serves the page. The socket stays here, so the address outlives that process. */
#include "lib/base/alloc.h"
#include "lib/base/clock.h"
#include "orchestrator/live/brood.h"
#include "orchestrator/live/state.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* The crew reaps any child that it finds dead. */
static bool is_running(struct live *live)
{
    if (live->page_pid && waitpid(live->page_pid, NULL, WNOHANG) != 0)
        live->page_pid = 0;
    return live->page_pid;
}

/* The token goes in the environment, since any user can read a process's arguments. */
static char **environment_with(struct arena *arena, char *setting)
{
    char **settings = NULL;
    size_t count = 0;

    ARENA_PUSH(arena, settings, count, setting);
    for (char **each = environ; *each; each++)
        ARENA_PUSH(arena, settings, count, *each);
    ARENA_PUSH(arena, settings, count, NULL);
    return settings;
}

void page_keep_up(struct live *live)
{
    const struct door *door = live->plan->door;

    if (!door || is_running(live) ||
        (live->page_wall_ns && wall_ns() - live->page_wall_ns < SECOND_NS))
        return;

    char *parent = alloc_printf("%d", getpid());
    char *token = alloc_printf(DOOR_TOKEN_VARIABLE "=%s", door->token);
    const char *words[] = {"glasshouse", "page", "--dir", live->folder, "--parent", parent, NULL};
    struct arena arena = {0};

    live->page_wall_ns = wall_ns();
    if (brood_spawn((char *const *)words, environment_with(&arena, token), door->listener,
                    &live->page_pid) != 0)
        fputs("glasshouse: the page's server cannot be started\n", stderr);
    arena_free(&arena);
    free(parent);
    free(token);
}

void page_stop(struct live *live)
{
    if (is_running(live)) {
        kill(live->page_pid, SIGKILL);
        waitpid(live->page_pid, NULL, 0);
    }
}
