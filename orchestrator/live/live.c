/* The main loop of a live installation: orders, strides at the chosen pace, listings, and the end.
 */
#include "lib/base/clock.h"
#include "orchestrator/files.h"
#include "orchestrator/live/state.h"
#include "orchestrator/time_text.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    PACE_TICK_MS = 10,  /* the shortest sleep of a paced machine that has work */
    PACE_LAG_MS = 1000, /* a host that is further behind than this does not try to catch up */
    PROGRESS_MS = 250,
    FASTEST_PACE = 1000000,
};

#define CLEAR_LINE "\r\033[K"

bool live_fail(struct live *live, enum exit_status status)
{
    if (live->status == EXIT_NORMAL)
        live->status = status;
    return false;
}

bool live_parse_pace(const char *text, double *pace, struct error *error)
{
    char *end;

    *pace = strcmp(text, "real") == 0 ? 1 : PACE_MAX;
    if (*pace != PACE_MAX || strcmp(text, "max") == 0)
        return true;
    *pace = strtod(text, &end);
    if (!*end && *pace >= 1.0 / FASTEST_PACE && *pace <= FASTEST_PACE)
        return true;
    return error_set(error, "the pace is real, max, or a positive number up to %d, not '%s'",
                     FASTEST_PACE, text);
}

/* The virtual time that the pace allows by now. */
static uint64_t allowed_ns(const struct live *live)
{
    if (live->pace == PACE_MAX || live->paused)
        return NEVER_NS;

    double ahead_ns = (double)(wall_ns() - live->paced_from_wall_ns) * live->pace;

    return live->paced_from_ns + (uint64_t)fmin(ahead_ns, (double)(INT64_MAX / 2));
}

static double wall_ms_between(const struct live *live, uint64_t from_ns, uint64_t to_ns)
{
    return to_ns > from_ns ? (double)(to_ns - from_ns) / live->pace / MILLISECOND_NS : 0;
}

static Gh__Advance next_stride(const struct live *live, uint64_t until_ns)
{
    Gh__Advance stride = driver_stride(until_ns);

    tasks_limit(live, &stride);
    return stride;
}

/* When the machine or a task next has something to do. */
static uint64_t next_work_ns(const struct live *live)
{
    uint64_t awaited_ns = next_stride(live, NEVER_NS).until_ns;

    return awaited_ns < live->driver.next_ns ? awaited_ns : live->driver.next_ns;
}

static long sleep_ms(const struct live *live)
{
    uint64_t next_ns = next_work_ns(live);

    if (next_ns == NEVER_NS || pace_holds(live))
        return HEARTBEAT_MS;
    if (live->pace == PACE_MAX || live->paused || !live->driver.settled)
        return 0;
    return (long)fmin(fmax(ceil(wall_ms_between(live, allowed_ns(live), next_ns)), PACE_TICK_MS),
                      HEARTBEAT_MS);
}

/* True if a command or a caller has something to say. */
static bool listen_for_orders(struct live *live)
{
    zmq_pollitem_t items[MAX_CLIENTS + SWITCHBOARD_SOCKETS + 2];
    size_t first_line = clients_fill_poll(live, items);
    size_t count = first_line + switchboard_fill_poll(&live->switchboard, items + first_line);

    items[count] = (zmq_pollitem_t){.fd = live->crew.signals, .events = ZMQ_POLLIN};

    int ready = zmq_poll(items, (int)count + 1, sleep_ms(live));

    clients_serve_poll(live, items);
    switchboard_serve_poll(&live->switchboard, items + first_line);
    if (items[count].revents)
        crew_take_signals(&live->crew);
    live->stopping = live->stopping || live->crew.stop_signal;
    return ready > 0;
}

static bool move_on(struct live *live, bool called)
{
    uint64_t until_ns = allowed_ns(live);

    if (pace_holds(live))
        return true;
    /* An idle machine's clock is moved only to stamp an order with the right time. */
    if (next_work_ns(live) == NEVER_NS && !(called && live->pace != PACE_MAX))
        return true;
    if (!record_advance(live, next_stride(live, until_ns)))
        return false;
    if (live->pace != PACE_MAX && !live->driver.settled &&
        wall_ms_between(live, live->driver.clock_ns, until_ns) > PACE_LAG_MS)
        pace_from_now(live);
    return !checkpoint_is_due(live) || record_checkpoint(live, "");
}

static bool watch_over_processes(struct live *live)
{
    if (live->crew.any_dead && !heal(live))
        return false;
    if (live->hosts_inline || wall_ns() - live->heartbeat_wall_ns < HEARTBEAT_MS * MILLISECOND_NS)
        return true;

    bool ok = heartbeat(live);

    live->heartbeat_wall_ns = wall_ns();
    return ok;
}

static void show_progress(struct live *live)
{
    if (!live->shows_progress || wall_ns() - live->progress_wall_ns < PROGRESS_MS * MILLISECOND_NS)
        return;
    live->progress_wall_ns = wall_ns();
    fprintf(stderr, CLEAR_LINE "%.1f s of machine time; %zu of %u jobs to go\r",
            (double)live->driver.clock_ns / SECOND_NS, live->ledger.unfinished,
            live->ledger.submitted);
}

static void clear_progress(const struct live *live)
{
    if (live->shows_progress)
        fputs(CLEAR_LINE, stderr);
}

static bool deliver_listing(struct live *live, const struct job *job)
{
    struct output mark = {.job = job->entry.number, .kind = OUTPUT_DELIVERED};
    struct buffer listing = {0};

    outputs_read_listing(live->store, mark.job, &listing);
    clear_progress(live);

    /* A reader that has seen enough, such as head, does not stop the run. */
    bool written = live->plan->quiet || file_write_all(STDOUT_FILENO, buffer_bytes(&listing)) ||
                   errno == EPIPE ||
                   error_set(&live->error, "standard output: %s", strerror(errno));

    buffer_free(&listing);
    if (!written)
        return live_fail(live, EXIT_FAILED);
    store_begin(live->store, SURVIVES_A_KILL);
    output_add(live->store, &mark);
    ledger_add_output(&live->ledger, &mark);
    return store_commit(live->store, &live->error) || live_fail(live, EXIT_FAILED);
}

/* In the order of the decks, so that the output does not depend on which job ends first. */
static bool deliver_listings(struct live *live, bool at_the_end)
{
    const struct ledger *ledger = &live->ledger;

    for (size_t at = at_the_end ? 0 : live->delivered; live->batch && at < ledger->count; at++) {
        const struct job *job = &ledger->jobs[at];

        if (!at_the_end && (job->entry.number > ledger->submitted ||
                            (job->entry.number && job->state == JOB_UNFINISHED)))
            break;
        if (job->state != JOB_UNFINISHED && !job->delivered && !deliver_listing(live, job))
            return false;
        live->delivered = at + 1;
    }
    return true;
}

static void judge_batch(struct live *live)
{
    if (ledger_name_jobs(&live->ledger, 1, UINT32_MAX, JOB_UNFINISHED, &live->error)) {
        error_write_place(&live->error, "the installation %s at %s s",
                          live->stopping ? "was stopped" : "is stuck, as shown above,",
                          time_format(live->driver.clock_ns).text);
        live_fail(live, EXIT_FAILED);
    } else if (ledger_name_jobs(&live->ledger, 1, UINT32_MAX, JOB_ABORTED, &live->error)) {
        live_fail(live, EXIT_ABORTED);
    }
}

static bool batch_is_over(const struct live *live)
{
    return live->batch && live->script_done && live->driver.next_ns == NEVER_NS;
}

static void serve(struct live *live)
{
    pace_from_now(live);
    live->heartbeat_wall_ns = live->progress_wall_ns = wall_ns();
    while (tasks_work(live) && lines_work(live) && deliver_listings(live, false) &&
           !live->stopping && !batch_is_over(live)) {
        show_progress(live);
        page_keep_up(live);

        bool called = listen_for_orders(live);

        if (!watch_over_processes(live) || !move_on(live, called))
            break;
    }
    clear_progress(live);
}

/* A script that failed leaves a sound installation, whose waits and listings are still of use. */
static void wind_up(struct live *live)
{
    bool sound = live->status == EXIT_NORMAL || live->script.status != EXIT_NORMAL;
    struct error cause = live->error;
    struct buffer waits = {0};

    if (sound && !live->stopping && live->ledger.unfinished && status_write_waits(live, &waits))
        fputs(buffer_text(&waits), stderr);
    buffer_free(&waits);
    if (!sound || !record_checkpoint(live, "") || !deliver_listings(live, true))
        return;
    live->error = cause;
    if (live->batch && live->status == EXIT_NORMAL)
        judge_batch(live);
}

/* A shell stops a loop on Ctrl-C only if the command dies of the signal. */
static void die_of(int signal_number)
{
    sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, signal_number);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
}

enum exit_status live_run(const struct live_plan *plan, struct error *error)
{
    struct live live = {
        .plan = plan, .lock = -1, .listener = -1, .rendezvous.lock = -1, .script.socket = -1};

    if (live_start(&live)) {
        live.ready = true;
        live.shows_progress = live.batch && !plan->verbose && isatty(STDERR_FILENO);
        if (plan->on_ready)
            plan->on_ready(plan->context, live.folder);
        else if (!live.batch)
            fprintf(stderr, "glasshouse: the installation is up in %s\n", live.folder);
        if (plan->door && !plan->on_ready)
            fprintf(stderr, DOOR_ANNOUNCEMENT, plan->door->url);
        lines_announce(&live);
        serve(&live);
        wind_up(&live);
    }

    int stop_signal = live.crew.stop_signal;

    if (live.batch && live.ready &&
        (stop_signal || (!plan->quiet && (live.status == EXIT_FAILED || isatty(STDERR_FILENO)))))
        fprintf(stderr, "glasshouse: the run is recorded in %s%s\n", plan->folder,
                stop_signal ? "; 'glasshouse restore' carries on with it" : "");
    live_stop(&live);
    if (live.batch && stop_signal)
        die_of(stop_signal);
    *error = live.error;
    return live.status;
}
