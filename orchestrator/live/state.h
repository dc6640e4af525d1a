/* The inside of a live installation, shared by the files of this folder. */
#pragma once

#include "orchestrator/ledger.h"
#include "orchestrator/lines/switchboard.h"
#include "orchestrator/live/crew.h"
#include "orchestrator/live/live.h"
#include "orchestrator/store/checkpoint.h"
#include "orchestrator/store/script.h"

#include <zmq.h>

enum {
    MAX_CLIENTS = 128
};

/* Someone who gives orders, one at a time: the script, or a command on the control socket. */
struct task {
    struct arena arena;
    const Gh__Order *order; /* NULL between orders */
    struct script_progress progress;
    struct transcript_reader reader; /* for an order that waits for some event */
    struct buffer tape;
    uint32_t next_job, end_job; /* submitted, and not yet answered with a listing */
    enum exit_status status;

    int socket; /* -1 for the script, and once the command has gone */
    bool watching;
    struct buffer received, to_send;
    size_t sent;
};

struct live {
    const struct live_plan *plan;
    char *folder; /* absolute */
    int lock;
    bool batch, hosts_inline;
    struct store *store;
    struct ledger ledger;
    struct driver driver;

    struct rendezvous rendezvous;
    struct crew crew;
    bool held_down[MAX_UNITS + 1]; /* killed by an order, though its container runs on */
    unsigned strikes;
    uint64_t recoveries, turns_before, heartbeat_wall_ns;

    double pace;
    uint64_t paced_from_ns, paced_from_wall_ns;
    bool paused;
    uint64_t step_to; /* while paused, events are delivered up to this count */
    struct {
        uint64_t events, bytes, cpu_ns;
    } since_checkpoint;

    struct task script;
    bool script_done;
    struct script_progress saved_progress;
    int listener;
    struct task *clients[MAX_CLIENTS];
    size_t client_count;
    struct switchboard switchboard;
    pid_t page_pid;
    uint64_t page_wall_ns; /* when that was started */

    size_t delivered; /* ledger.jobs before this are on standard output */
    uint64_t progress_wall_ns;
    bool ready, stopping, shows_progress;
    enum exit_status status; /* anything but EXIT_NORMAL ends the run, with `error` */
    struct error error;
};

/* Ends the run with the message that is in live->error. Always false. */
bool live_fail(struct live *live, enum exit_status status);

/* start.c */
bool live_start(struct live *live);
void live_stop(struct live *live);

/*
 * recorder.c: nothing reaches a file or a user before it is in run.db. These mend the installation
 * if a process fails them, so false means that the run is over.
 */
struct input_batch {
    struct arena arena;
    Gh__Event **events;
    size_t count;
    struct job_entry *jobs;
    size_t job_count;
    bool unacknowledged; /* nobody is told that it is safe, so it need not wait for the disk */
};

void batch_add(struct input_batch *batch, uint32_t unit, uint32_t job, const Gh__Body *body);
/* Stamps the inputs with the present moment and commits them. Frees the batch. */
bool record_inputs(struct live *live, struct input_batch *batch);
/* The same for inputs that change which processes there are. */
bool record_change(struct live *live, uint32_t unit, const Gh__Body *body);
bool record_advance(struct live *live, Gh__Advance advance);
bool record_checkpoint(struct live *live, const char *name);
bool checkpoint_is_due(const struct live *live);

/* The same with no mending: false leaves the cause in live->error and live->driver.failed. */
bool try_commit_inputs(struct live *live, struct input_batch *batch);
bool try_advance(struct live *live, Gh__Advance advance);
bool try_checkpoint(struct live *live, const char *name);

/* healing.c */
/* Brings the installation to where run.db ends, in the processes that it should have. */
bool heal(struct live *live);
/* Deals with the failure of the last call on the driver. */
bool heal_after_failure(struct live *live);
/* Looks for hung processes, and for containers that have come back. */
bool heartbeat(struct live *live);
bool switch_device_power(struct live *live, uint32_t unit, bool on);

/* tasks.c */
/* Carries each task as far as it can go at this moment. */
bool tasks_work(struct live *live);
/* Shortens a stride so that no task misses the moment that it waits for. */
void tasks_limit(const struct live *live, Gh__Advance *stride);
void task_free(struct task *task);

/* inputs.c: orders that act on the machine. A refusal fills `error` and leaves live->status alone.
 */
bool order_act(struct live *live, struct task *task, struct error *error);

/* pace.c */
void pace_from_now(struct live *live);
/* Passes over an order that is not about the clock. */
void pace_obey(struct live *live, const Gh__Order *order);
uint64_t pace_steps_left(const struct live *live);
/* Whether the clock stands still. */
bool pace_holds(const struct live *live);
void pace_write_clock(const struct live *live, struct buffer *text);

/* page.c: the server of the plan's door, if it has one. */
/* Starts it if it is not running, at most once a second. */
void page_keep_up(struct live *live);
void page_stop(struct live *live);

/* reel.c: the tape on a drive, even one that is down. The reel borrows from `image`. */
bool reel_copy(struct live *live, uint32_t drive, struct buffer *image, Gh__Reel *reel,
               struct error *error);

/* clients.c */
size_t clients_fill_poll(const struct live *live, zmq_pollitem_t *items);
void clients_serve_poll(struct live *live, const zmq_pollitem_t *items);
/* Takes the client's next order if it has come. */
bool client_take_order(struct task *client);
void client_reply(struct task *client, const Gh__Reply *reply);
void clients_show(struct live *live, struct bytes lines);
void clients_dismiss(struct live *live);

/* lines.c: terminals, which only an installation that stays up listens for. */
/* False leaves the cause in live->error, and the run may go on. */
bool lines_listen(struct live *live, const Gh__Installation *installation, bool resumed);
void lines_announce(const struct live *live);
bool lines_work(struct live *live);

/* status.c */
bool status_write(struct live *live, bool as_json, struct buffer *text);
/* Appends who waits for what. */
bool status_write_waits(struct live *live, struct buffer *text);
