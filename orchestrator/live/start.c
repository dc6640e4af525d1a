/* Bringing an installation up, new or from its run.db, and taking it down. */
#include "lib/base/alloc.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/files.h"
#include "orchestrator/live/control.h"
#include "orchestrator/live/state.h"
#include "orchestrator/replay/replay.h"
#include "orchestrator/store/settings.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <sys/file.h>
#include <unistd.h>

enum {
    /* A killed orchestrator holds its lock until the kernel has finished with it. */
    LOCK_TRIES = 50,
    LOCK_PAUSE_MS = 10,
};

static bool lock_folder(struct live *live)
{
    const char *folder = live->plan->folder;

    if (live->plan->installation && !folder_make(folder, &live->error))
        return false;
    live->lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    live->folder = live->lock < 0 ? NULL : realpath(folder, NULL);
    if (!live->folder)
        return error_set(&live->error, "%s: %s", folder, strerror(errno));
    for (int tries = 0; flock(live->lock, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (tries == LOCK_TRIES)
            return error_set(&live->error,
                             "%s: an installation is live there; 'glasshouse down' stops it",
                             folder);
        poll(NULL, 0, LOCK_PAUSE_MS);
    }
    return true;
}

static bool create_run(struct live *live)
{
    const struct live_plan *plan = live->plan;

    if (store_exists(plan->folder))
        return error_set(&live->error,
                         "%s already holds a run, and a run is never overwritten; choose "
                         "another --dir, or carry on with 'glasshouse restore'",
                         plan->folder);
    if (!plan->batch && !lines_listen(live, plan->installation, false))
        return false;
    live->store = store_open(plan->folder, STORE_CREATE, &live->error);
    if (!live->store)
        return live_fail(live, EXIT_FAILED);
    settings_save_installation(live->store, plan->installation, plan->installation_text);
    settings_save_model(live->store, catalogue_machine(plan->installation->machine));
    store_set_text(live->store, SETTING_MODE, plan->batch ? "run" : "up");
    store_set_text(live->store, SETTING_PACE, plan->pace);
    store_set_text(live->store, SETTING_HOST, plan->host);
    for (size_t step = 0; step < plan->script_length; step++)
        script_add_step(live->store, step, plan->script[step]);
    return store_commit(live->store, &live->error) || live_fail(live, EXIT_FAILED);
}

static bool branch_from(struct live *live, const struct checkpoint *checkpoint,
                        const struct machine *machine)
{
    uint64_t old = store_branch(live->store);

    if (!ledger_set_files_aside(live->folder, old, &live->error))
        return false;
    store_begin(live->store, SURVIVES_POWER_LOSS);
    store_fork(live->store, checkpoint->serial);
    settings_save_model(live->store, machine);
    if (!store_commit(live->store, &live->error))
        return false;
    fprintf(stderr,
            "glasshouse: this is branch %" PRIu64 " of the run; the files of branch %" PRIu64
            " are now in branch-%" PRIu64 "/\n",
            store_branch(live->store), old, old);
    return true;
}

/* Another model cannot run forward over the recorded events, but it can load their checkpoints. */
static bool choose_history(struct live *live, const struct machine *machine)
{
    const char *name = live->plan->checkpoint;
    bool same_model = settings_model(live->store, store_branch(live->store)) == machine->model;
    struct checkpoint checkpoint;

    if (!name && same_model)
        return true;
    if (name ? !checkpoint_find_named(live->store, name, &checkpoint)
             : !checkpoint_find_before(live->store, END_OF_TIME, &checkpoint))
        return store_check(live->store, &live->error) &&
               error_set(&live->error,
                         "%s has no checkpoint %s; 'glasshouse checkpoints' lists them",
                         live->plan->folder, name ? name : "at all");

    bool is_tip = checkpoint_is_tip(live->store, &checkpoint);

    if (!name && !is_tip)
        return error_set(&live->error,
                         "a build with another model of %s recorded this run, so it can go on "
                         "only from a checkpoint; the last is @%" PRIu64,
                         machine->name, checkpoint.serial);
    return (is_tip && same_model) || branch_from(live, &checkpoint, machine);
}

static bool reopen_run(struct live *live)
{
    live->store = store_open(live->plan->folder, STORE_WRITE, &live->error);

    const struct machine *machine =
        live->store ? settings_machine(live->store, &live->error) : NULL;

    return machine && choose_history(live, machine);
}

static bool read_run(struct live *live)
{
    const struct live_plan *plan = live->plan;
    struct store *store = live->store;

    live->batch = strcmp(store_get_text(store, SETTING_MODE), "run") == 0;
    live->hosts_inline =
        !plan->network.endpoint &&
        strcmp(plan->host ? plan->host : store_get_text(store, SETTING_HOST), "inline") == 0;
    live->script.progress = live->saved_progress = script_read_progress(store);
    return ledger_open(&live->ledger, store, &live->error) &&
           ledger_keep_files(&live->ledger, store, live->folder, WRITE_INCOMPLETE, &live->error) &&
           live_parse_pace(plan->pace ? plan->pace : store_get_text(store, SETTING_PACE),
                           &live->pace, &live->error);
}

static bool open_sockets(struct live *live)
{
    struct link_address address = live->plan->network;

    if (!rendezvous_create(&live->rendezvous, live->folder, &live->error))
        return false;
    live->listener = control_listen(&live->rendezvous, &live->error);
    if (live->listener < 0 || live->hosts_inline)
        return live->listener >= 0;
    if (!address.endpoint) {
        live->crew.rendezvous = &live->rendezvous;
        address.endpoint = live->rendezvous.endpoint;
    }
    address.name = ORCHESTRATOR_NAME;
    return crew_connect(&live->crew, address, &live->error);
}

bool live_start(struct live *live)
{
    if (!crew_listen_for_signals(&live->crew, &live->error))
        return live_fail(live, EXIT_FAILED);
    if (!lock_folder(live) || !(live->plan->installation ? create_run(live) : reopen_run(live)) ||
        !read_run(live))
        return live_fail(live, EXIT_BAD_INPUT);
    return (open_sockets(live) && heal(live) &&
            (live->batch || live->plan->installation ||
             lines_listen(live, live->driver.installation, true))) ||
           live_fail(live, EXIT_FAILED);
}

void live_stop(struct live *live)
{
    page_stop(live);
    switchboard_close(&live->switchboard);
    crew_dismiss(&live->crew);
    if (live->listener >= 0)
        close(live->listener);
    if (live->rendezvous.lock >= 0) {
        rendezvous_remove(live->rendezvous.folder);
        close(live->rendezvous.lock);
    }
    task_free(&live->script);
    driver_close(&live->driver);
    ledger_close(&live->ledger);
    store_close(live->store);
    if (live->lock >= 0)
        close(live->lock);
    free(live->folder);
    clients_dismiss(live); /* last, so that `down` returns only when all is gone */
}
