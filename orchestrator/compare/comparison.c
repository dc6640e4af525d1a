/* Makes the runs of a comparison. Each is what `glasshouse run --inline` would record. */
#include "orchestrator/compare/comparison.h"

#include "lib/base/alloc.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/cli/verb.h"
#include "orchestrator/files.h"
#include "orchestrator/installation_file.h"
#include "orchestrator/live/live.h"
#include "orchestrator/store/outputs.h"

#include <errno.h>
#include <ftw.h>
#include <signal.h>
#include <stdio.h>

struct trial {
    const struct contender *contender;
    struct workload workload;
    char *folder;
    struct buffer yaml, decks;
};

static struct origin origin_of(const struct trial *trial)
{
    return (struct origin){COMPARISON_START_NS, trial->contender->preparation ? 2 : 1};
}

static void wait_until(struct order_list *list, uint64_t time_ns)
{
    Gh__Time *time = message_new(&list->arena, &gh__time__descriptor);

    time->ns = time_ns;
    order_list_add(list, GH__ORDER__KIND_AT, "")->at = time;
}

static bool submit(struct trial *trial, const char *template, uint32_t jobs,
                   struct order_list *list, struct error *error)
{
    size_t before = trial->decks.size;

    for (uint32_t job = 1; job <= jobs; job++)
        workload_deck(&trial->workload, template, job, &trial->decks);
    return order_list_add_deck(list, "the workload",
                               bytes_of_text(buffer_text(&trial->decks) + before), error);
}

static bool write_script(struct trial *trial, struct order_list *list, struct error *error)
{
    const struct contender *contender = trial->contender;

    wait_until(list, 0);
    if (contender->preparation && !submit(trial, contender->preparation, 1, list, error))
        return false;
    wait_until(list, COMPARISON_START_NS);
    return submit(trial, contender->deck, trial->workload.jobs, list, error);
}

/* A run takes signals for itself, and they are wanted back for the replay that follows. */
static enum exit_status run_and_unblock(const struct live_plan *plan, struct error *error)
{
    sigset_t blocked;

    sigprocmask(SIG_BLOCK, NULL, &blocked);

    enum exit_status status = live_run(plan, error);

    sigprocmask(SIG_SETMASK, &blocked, NULL);
    return status;
}

static enum exit_status record(struct trial *trial, struct error *error)
{
    const char *name = trial->contender->name;
    struct order_list list = {.machine = catalogue_machine(name)};
    struct live_plan plan = {
        .folder = trial->folder, .batch = true, .quiet = true, .pace = "max", .host = "inline"};
    enum exit_status status = EXIT_FAILED;

    if (workload_installation(&trial->workload, name, &trial->yaml, error))
        plan.installation =
            installation_parse(name, buffer_bytes(&trial->yaml), &list.arena, error);
    if (plan.installation && write_script(trial, &list, error)) {
        plan.installation_text = buffer_text(&trial->yaml);
        plan.script = list.orders;
        plan.script_length = list.count;
        status = run_and_unblock(&plan, error);
    }
    arena_free(&list.arena);
    return status;
}

static bool keep(const struct trial *trial, const char *name, const struct buffer *text,
                 struct error *error)
{
    char *path = alloc_printf("%s/%s", trial->folder, name);
    bool written = file_write(path, buffer_bytes(text), error);

    free(path);
    return written;
}

static bool check_listings(const struct trial *trial, struct store *store, struct error *error)
{
    bool right = true;

    for (uint32_t job = 1; right && job <= trial->workload.jobs; job++) {
        struct buffer listing = {0};

        outputs_read_listing(store, origin_of(trial).job + job - 1, &listing);
        right = workload_check(&trial->workload, job, buffer_text(&listing), error);
        buffer_free(&listing);
    }
    return right;
}

static enum exit_status examine(const struct trial *trial, struct measures *measures,
                                struct error *error)
{
    if (!keep(trial, "installation.yaml", &trial->yaml, error) ||
        !keep(trial, "decks.job", &trial->decks, error))
        return EXIT_FAILED;

    struct store *store = store_open(trial->folder, STORE_READ, error);

    if (!store)
        return EXIT_FAILED;

    enum exit_status status = !check_listings(trial, store, error) ? EXIT_ABORTED
                              : measures_take(measures, store, origin_of(trial), error)
                                  ? EXIT_NORMAL
                                  : EXIT_FAILED;

    store_close(store);
    return status;
}

/* Frees what the trial holds. */
static enum exit_status make_trial(struct trial trial, struct measures *measures,
                                   struct error *error)
{
    enum exit_status status = record(&trial, error);

    if (status == EXIT_NORMAL)
        status = examine(&trial, measures, error);
    if (status != EXIT_NORMAL)
        error_write_place(error, "%s", trial.contender->name);
    buffer_free(&trial.yaml);
    buffer_free(&trial.decks);
    free(trial.folder);
    return status;
}

static enum exit_status make_trials(struct comparison *comparison, const char *folder,
                                    const char *scratch, struct error *error)
{
    enum exit_status status = EXIT_NORMAL;

    for (size_t i = 0; status == EXIT_NORMAL && i < CONTENDERS; i++) {
        struct trial trial = {.contender = &contenders[i], .workload = comparison->workload};

        trial.folder = alloc_printf("%s/%s", folder, contenders[i].name);
        status = make_trial(trial, &comparison->results[i].whole, error);
        if (status != EXIT_NORMAL)
            break;
        trial.workload.records = 0;
        trial.folder = alloc_printf("%s/%s-empty", scratch, contenders[i].name);
        status = make_trial(trial, &comparison->results[i].empty, error);
    }
    return status;
}

static bool has_room_for_runs(const char *folder, struct error *error)
{
    bool is_free = true;

    for (size_t i = 0; is_free && i < CONTENDERS; i++) {
        char *path = alloc_printf("%s/%s", folder, contenders[i].name);

        is_free = !store_exists(path) ||
                  error_set(error, "%s holds a run already, and a run is never overwritten", path);
        free(path);
    }
    return is_free && folder_make(folder, error);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

enum exit_status comparison_run(struct comparison *comparison, const char *folder,
                                struct error *error)
{
    enum {
        MOST_OPEN_FOLDERS = 8
    };

    if (folder && !has_room_for_runs(folder, error))
        return EXIT_BAD_INPUT;

    const char *temporary = getenv("TMPDIR");
    char *scratch =
        alloc_printf("%s/glasshouse-compare-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    enum exit_status status = EXIT_FAILED;

    if (mkdtemp(scratch)) {
        status = make_trials(comparison, folder ? folder : scratch, scratch, error);
        nftw(scratch, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    } else {
        error_write(error, "%s: %s", scratch, strerror(errno));
    }
    free(scratch);
    return status;
}

void comparison_free(struct comparison *comparison)
{
    for (size_t i = 0; i < CONTENDERS; i++) {
        measures_free(&comparison->results[i].whole);
        measures_free(&comparison->results[i].empty);
    }
}
