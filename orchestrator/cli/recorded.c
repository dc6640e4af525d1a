/* The commands that report on a recorded run: digest, listings and checkpoints. */
#include "orchestrator/cli/recorded.h"

#include "lib/base/alloc.h"
#include "orchestrator/cli/commands.h"
#include "orchestrator/files.h"
#include "orchestrator/ledger.h"
#include "orchestrator/live/rendezvous.h"
#include "orchestrator/replay/event_text.h"
#include "orchestrator/store/checkpoint.h"
#include "orchestrator/time_text.h"

#include <inttypes.h>
#include <libgen.h>

char *recorded_find_folder(const char *given, struct error *error)
{
    struct rendezvous rendezvous;
    char *folder = given ? alloc_string(given) : NULL;

    if (!given && !rendezvous_find(NULL, &rendezvous, &folder, error))
        error_write(error, "give the run's folder with --dir");
    if (given && strcmp(basename(folder), STORE_FILE) == 0 && !store_exists(given)) {
        char *above = alloc_string(dirname(folder));

        free(folder);
        folder = above;
    }
    return folder;
}

struct store *recorded_open(const char *given, const struct arguments *arguments,
                            const char *branch_option, struct error *error)
{
    char *folder = recorded_find_folder(given, error);
    struct store *store = folder ? store_open(folder, STORE_READ, error) : NULL;
    uint64_t branch = STORE_CURRENT_BRANCH;

    free(folder);
    if (store && argument_number(arguments, branch_option, 1, UINT32_MAX, &branch, error) &&
        store_select_branch(store, branch, error))
        return store;
    store_close(store);
    return NULL;
}

enum exit_status recorded_use(const struct arguments *arguments,
                              enum exit_status (*use)(const struct arguments *arguments,
                                                      struct store *store, struct error *error),
                              struct error *error)
{
    struct store *store = recorded_open(argument(arguments, "dir"), arguments, "branch", error);
    enum exit_status status = store ? use(arguments, store, error) : EXIT_BAD_INPUT;

    if (store && !store_check(store, error))
        status = EXIT_BAD_INPUT;
    store_close(store);
    return status;
}

void print_and_clear(struct buffer *text)
{
    fwrite(buffer_text(text), 1, text->size, stdout);
    buffer_truncate(text, 0);
}

static enum exit_status print_digest(const struct arguments *arguments, struct store *store,
                                     struct error *error)
{
    char digest[DIGEST_CHARACTERS + 1];

    (void)arguments;
    if (!transcript_digest(store, digest, error))
        return EXIT_BAD_INPUT;
    puts(digest);
    return EXIT_NORMAL;
}

static enum exit_status digest(const struct arguments *arguments, struct error *error)
{
    return recorded_use(arguments, print_digest, error);
}

const struct command digest_command = {
    .name = "digest",
    .summary = "print one hash of a run's whole transcript",
    .details = "Two runs have the same digest exactly when the same events happened at the same\n"
               "virtual times, whichever host ran them and whatever was healed on the way.\n",
    .options = {RECORDED_OPTIONS},
    .run = digest,
};

static bool write_tape(const char *folder, const char *drive, uint64_t event, struct buffer *tape,
                       struct error *error)
{
    char *tapes = alloc_printf("%s/tapes", folder);
    char *path = alloc_printf("%s/%s-%" PRIu64 ".tap", tapes, basename((char *)drive), event);
    bool ok = folder_make(tapes, error) && file_write(path, buffer_bytes(tape), error);

    free(tapes);
    free(path);
    buffer_free(tape);
    return ok;
}

/* Tapes are too large to keep twice, so they are gathered from the transcript. */
static bool write_tapes(struct store *store, const char *folder, struct error *error)
{
    struct transcript_reader reader = transcript_open(store, 0);
    struct buffer tapes[MAX_UNITS + 1] = {{0}};
    struct decoder decoder;
    bool ok = decoder_open(&decoder, store, error);

    for (struct open_event opened; ok && transcript_next_open(&reader, &opened);) {
        uint32_t drive = opened.event->source;

        if (opened.body->kind_case != GH__BODY__KIND_UNLOADED || drive > MAX_UNITS)
            continue;
        buffer_append(&tapes[drive], opened.body->unloaded->image.data,
                      opened.body->unloaded->image.len);
        if (opened.body->unloaded->last)
            ok = write_tape(folder, decoder_unit_name(&decoder, drive), reader.number,
                            &tapes[drive], error);
    }
    for (size_t i = 0; i < COUNT_OF(tapes); i++)
        buffer_free(&tapes[i]);
    decoder_close(&decoder);
    transcript_close(&reader);
    return ok;
}

static enum exit_status print_listings(const struct arguments *arguments, struct store *store,
                                       struct error *error)
{
    const char *folder = argument(arguments, "to"),
               *wanted = arguments->count ? arguments->operands[0] : NULL;
    struct buffer listing = {0};
    struct ledger ledger;
    bool ok = ledger_open(&ledger, store, error) &&
              (!folder || (ledger_keep_files(&ledger, store, folder, WRITE_ALL, error) &&
                           write_tapes(store, folder, error)));
    bool found = !wanted;

    for (size_t i = 0; ok && (wanted || !folder) && i < ledger.count; i++) {
        if (!wanted || job_is_called(&ledger.jobs[i], wanted)) {
            found = true;
            outputs_read_listing(store, ledger.jobs[i].entry.number, &listing);
            print_and_clear(&listing);
        }
    }
    buffer_free(&listing);
    ledger_close(&ledger);
    return ok && (found || error_set(error, "the run has no job %s", wanted)) ? EXIT_NORMAL
                                                                              : EXIT_BAD_INPUT;
}

static enum exit_status listings(const struct arguments *arguments, struct error *error)
{
    return recorded_use(arguments, print_listings, error);
}

const struct command listings_command = {
    .name = "listings",
    .operands = "[JOB]",
    .summary = "print a run's listings again, from run.db alone",
    .details = "JOB is a job's number or name. With --to, every output is written again: the\n"
               "listings, punched cards, unloaded tapes and the console log.\n",
    .options = {RECORDED_OPTIONS, {"to", "FOLDER", "write files there instead", 0}},
    .max_operands = 1,
    .run = listings,
};

static enum exit_status print_checkpoints(const struct arguments *arguments, struct store *store,
                                          struct error *error)
{
    bool one_branch = argument(arguments, "branch");

    (void)error;
    printf("%-10s %6s %10s %17s  %s\n", "CHECKPOINT", "BRANCH", "EVENTS", "SECONDS", "NAME");
    for (struct checkpoint each = {0}; checkpoint_next(store, &each);) {
        uint64_t branch = store_branch_of(store, each.serial);

        if (!one_branch || branch == store_branch(store))
            printf("@%-9" PRIu64 " %6" PRIu64 " %10" PRIu64 " %17s  %s\n", each.serial, branch,
                   each.moment.count, time_format(each.moment.clock_ns).text, each.name);
    }
    return EXIT_NORMAL;
}

static enum exit_status checkpoints(const struct arguments *arguments, struct error *error)
{
    return recorded_use(arguments, print_checkpoints, error);
}

const struct command checkpoints_command = {
    .name = "checkpoints",
    .summary = "list a run's checkpoints and branches",
    .details = "'restore' takes a checkpoint's name, or for an automatic one its @number.\n",
    .options = {RECORDED_OPTIONS},
    .run = checkpoints,
};
