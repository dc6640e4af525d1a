/* The daemons of an installation. */
#include "orchestrator/live/crew.h"

#include "lib/base/clock.h"
#include "orchestrator/live/brood.h"

#include <errno.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zmq.h>

enum {
    TICK_MS = 500
};

bool crew_listen_for_signals(struct crew *crew, struct error *error)
{
    struct sigaction hangup;
    sigset_t set;

    /* These become errors of the write that caused them. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL);

    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* not under nohup */
        sigaddset(&set, SIGHUP);
    sigprocmask(SIG_BLOCK, &set, NULL);
    crew->signals = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    return crew->signals >= 0 || error_set(error, "cannot listen for signals: %s", strerror(errno));
}

static void note_death(struct crew *crew, uint32_t unit, int status)
{
    int cause = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status) ? SIGABRT : SIGTERM;

    crew->pids[unit] = 0;
    crew->dead[unit] = crew->any_dead = true;
    if (cause != SIGKILL && cause != SIGTERM && cause != SIGINT && cause != SIGHUP)
        crew->crash_signal = cause;
}

void crew_take_signals(struct crew *crew)
{
    struct signalfd_siginfo info;
    bool reap = false;
    int status;

    while (read(crew->signals, &info, sizeof info) == sizeof info) {
        if (info.ssi_signo == SIGCHLD)
            reap = true;
        else
            crew->stop_signal = (int)info.ssi_signo;
    }
    for (pid_t pid; reap && (pid = waitpid(-1, &status, WNOHANG)) > 0;)
        for (uint32_t unit = 0; unit <= MAX_UNITS; unit++)
            if (crew->pids[unit] == pid)
                note_death(crew, unit, status);
}

bool crew_connect(struct crew *crew, struct link_address address, struct error *error)
{
    return link_connect(&crew->link, address, error);
}

static const Gh__Frame *report_death(struct crew *crew)
{
    uint32_t unit = 0;

    while (unit < MAX_UNITS && !crew->dead[unit])
        unit++;
    return frame_failure(&crew->reply, unit, "its process has died");
}

static const Gh__Frame *call(void *context, Gh__Frame *request)
{
    struct crew *crew = context;
    struct error error;
    uint64_t number = ++crew->calls;
    bool sent = link_send(&crew->link, NULL, number, request);

    for (int silent_ms = 0; sent && silent_ms < PATIENCE_MS;) {
        zmq_pollitem_t items[] = {
            {.socket = crew->link.socket, .events = ZMQ_POLLIN},
            {.fd = crew->signals, .events = ZMQ_POLLIN},
        };

        if (crew->any_dead)
            return report_death(crew);
        if (zmq_poll(items, 2, TICK_MS) == 0)
            silent_ms += TICK_MS;
        if (items[1].revents)
            crew_take_signals(crew);
        if (!items[0].revents)
            continue;
        arena_reset(&crew->reply);

        const Gh__Frame *reply = link_receive(&crew->link, 0, &crew->reply).frame;

        if (reply && reply->call == number && reply->kind_case != GH__FRAME__KIND_ALIVE)
            return reply;
        if (reply && reply->call == number)
            silent_ms = 0;
    }
    if (!link_reconnect(&crew->link, &error))
        return frame_failure(&crew->reply, UNIT_OUTSIDE, error.message);
    return frame_failure(&crew->reply, UNIT_OUTSIDE, "it does not answer");
}

struct switch_line crew_line(struct crew *crew)
{
    return (struct switch_line){call, crew};
}

const Gh__Roll *crew_call_roll(struct crew *crew)
{
    const Gh__Frame *reply = call(crew, FRAME(PING, ping, &(Gh__Empty)GH__EMPTY__INIT));

    return reply->kind_case == GH__FRAME__KIND_ROLL ? reply->roll : NULL;
}

bool crew_start_missing(struct crew *crew, const struct driver *driver, struct error *error)
{
    const char *names[MAX_UNITS + 1];
    uint32_t units[MAX_UNITS + 1];
    pid_t pids[MAX_UNITS + 1];
    size_t count = 0;

    for (uint32_t unit = 0; crew->rendezvous && unit <= driver->installation->n_units; unit++) {
        if (!crew->pids[unit] && !driver->off[unit]) {
            names[count] = driver_unit_name(driver, unit);
            units[count++] = unit;
        }
    }
    if (count && !brood_start(crew->rendezvous->endpoint, names, count, pids, error))
        return false;
    for (size_t i = 0; i < count; i++)
        crew->pids[units[i]] = pids[i];
    return true;
}

void crew_kill(struct crew *crew, uint32_t unit)
{
    int status = SIGKILL;

    if (crew->pids[unit]) {
        kill(crew->pids[unit], SIGKILL);
        waitpid(crew->pids[unit], &status, 0);
    }
    note_death(crew, unit, status);
}

void crew_dismiss(struct crew *crew)
{
    /* They hold nothing that run.db does not. All are signalled first, so that they end together.
     */
    for (uint32_t unit = 0; unit <= MAX_UNITS; unit++)
        if (crew->pids[unit])
            kill(crew->pids[unit], SIGKILL);
    for (uint32_t unit = 0; unit <= MAX_UNITS; unit++)
        crew_kill(crew, unit);
    link_close(&crew->link);
    arena_free(&crew->reply);
}
