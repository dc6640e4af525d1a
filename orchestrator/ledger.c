/* The jobs of a run, and the files that show what they made. */
#include "orchestrator/ledger.h"

#include "lib/base/alloc.h"
#include "lib/media/deck.h"
#include "orchestrator/files.h"
#include "orchestrator/store/settings.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>

#define LISTINGS "listings"
#define PUNCH "punch"
#define CONSOLE_LOG "console.log"

bool job_is_called(const struct job *job, const char *text)
{
    char *end;

    return strcasecmp(text, job->entry.name) == 0 ||
           (strtoull(text, &end, 10) == job->entry.number && !*end);
}

const char *job_state_name(enum job_state state)
{
    return state == JOB_UNFINISHED ? "unfinished" : state == JOB_ENDED ? "ended" : "aborted";
}

static size_t place_of(const struct ledger *ledger, uint32_t number)
{
    size_t low = 0, high = ledger->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (ledger->jobs[middle].entry.number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct job *ledger_find(const struct ledger *ledger, uint32_t number)
{
    size_t at = place_of(ledger, number);

    return at < ledger->count && ledger->jobs[at].entry.number == number ? &ledger->jobs[at] : NULL;
}

bool ledger_name_jobs(const struct ledger *ledger, uint32_t first, uint32_t end,
                      enum job_state state, struct error *message)
{
    enum {
        MOST_NAMED = 10
    };
    size_t count = 0;

    for (size_t at = place_of(ledger, first);
         at < ledger->count && ledger->jobs[at].entry.number < end; at++) {
        const struct job *job = &ledger->jobs[at];

        if (job->state == state && ++count <= MOST_NAMED)
            error_write(message, "%s%s job %" PRIu32 " (%s)",
                        count == 1 ? job_state_name(state) : message->message,
                        count == 1 ? ":" : ",", job->entry.number, job->entry.name);
    }
    if (count > MOST_NAMED)
        error_write(message, "%s, and %zu more", message->message, count - MOST_NAMED);
    return count;
}

static struct job *insert(struct ledger *ledger, const struct job_entry *entry)
{
    size_t at = place_of(ledger, entry->number);

    ledger->jobs =
        alloc_grow(ledger->jobs, &ledger->capacity, ledger->count + 1, sizeof *ledger->jobs);
    memmove(ledger->jobs + at + 1, ledger->jobs + at,
            (ledger->count++ - at) * sizeof *ledger->jobs);
    ledger->jobs[at] = (struct job){.entry = *entry};
    ledger->unfinished += entry->number != 0;
    ledger->unfinished_cards += entry->cards;
    return &ledger->jobs[at];
}

void ledger_add_job(struct ledger *ledger, const struct job_entry *entry)
{
    insert(ledger, entry);
    ledger->submitted = entry->number;
}

static void note_failure(struct ledger *ledger)
{
    if (!ledger->failed)
        error_write(&ledger->failure, "%s: %s", ledger->path, strerror(errno));
    ledger->failed = true;
}

static void close_file(struct ledger *ledger)
{
    if (ledger->file && fclose(ledger->file) != 0)
        note_failure(ledger);
    free(ledger->path);
    ledger->file = NULL;
    ledger->path = NULL;
}

/* Takes the path. The first write to a file replaces what an earlier process left in it. */
static void append(struct ledger *ledger, char *path, bool first, struct bytes data)
{
    if (ledger->path && strcmp(ledger->path, path) == 0) {
        free(path);
    } else {
        close_file(ledger);
        ledger->path = path;
        ledger->file = fopen(path, first ? "we" : "ae");
    }
    if (!ledger->file || fwrite(data.data, 1, data.size, ledger->file) != data.size)
        note_failure(ledger);
}

static char *path_of(const struct ledger *ledger, const struct job *job, enum output_kind kind)
{
    char name[JOB_NAME_BYTES] = "JOB";

    if (kind == OUTPUT_SHOWN)
        return alloc_printf("%s/" CONSOLE_LOG, ledger->folder);
    if (job->entry.cards)
        memcpy(name, job->entry.name, sizeof name);
    for (char *at = name; *at; at++)
        *at = isalnum((unsigned char)*at) ? *at : '_';
    return alloc_printf(kind == OUTPUT_PRINTED ? "%s/" LISTINGS "/%04" PRIu32 "-%s.txt"
                                               : "%s/" PUNCH "/%04" PRIu32 "-%s.cards",
                        ledger->folder, job->entry.number, name);
}

static bool make_subfolder(const struct ledger *ledger, const char *name, struct error *error)
{
    char *path = alloc_printf("%s/%s", ledger->folder, name);
    bool made = folder_make(path, error);

    free(path);
    return made;
}

static void add_to_file(struct ledger *ledger, struct job *job, const struct output *output)
{
    struct buffer cards = {0};
    struct bytes text = output->data;
    struct card card;

    if (output->kind == OUTPUT_PUNCHED) {
        for (size_t at = 0; at + sizeof card <= text.size; at += sizeof card) {
            memcpy(&card, text.data + at, sizeof card);
            deck_format_card(&card, ledger->card_code, &cards);
        }
        text = buffer_bytes(&cards);
        if (ledger->folder && !ledger->failed && !make_subfolder(ledger, PUNCH, &ledger->failure))
            ledger->failed = true;
    }
    if (ledger->folder)
        append(ledger, path_of(ledger, job, output->kind), !job->file_bytes[output->kind], text);
    job->file_bytes[output->kind] += text.size;
    buffer_free(&cards);
}

static void end_job(struct ledger *ledger, struct job *job, const struct output *output)
{
    if (job->state != JOB_UNFINISHED || !job->entry.number)
        return;
    job->state = output->kind == OUTPUT_ABORTED ? JOB_ABORTED : JOB_ENDED;
    ledger->aborted += job->state == JOB_ABORTED;
    ledger->unfinished--;
    ledger->unfinished_cards -= job->entry.cards;
    if (!job->entry.cards)
        snprintf(job->entry.name, sizeof job->entry.name, "%.*s", (int)output->data.size,
                 output->data.data);
}

void ledger_add_output(struct ledger *ledger, const struct output *output)
{
    struct job *job = ledger_find(ledger, output->job);

    if (!job)
        job = insert(ledger, &(struct job_entry){.number = output->job});
    if (output->kind == OUTPUT_DELIVERED)
        job->delivered = true;
    else if (output->kind == OUTPUT_ENDED || output->kind == OUTPUT_ABORTED)
        end_job(ledger, job, output);
    else
        add_to_file(ledger, job, output);
}

bool ledger_flush(struct ledger *ledger, struct error *error)
{
    close_file(ledger);
    if (ledger->failed)
        *error = ledger->failure;
    return !ledger->failed;
}

static bool take_output(void *ledger, const struct output *output)
{
    ledger_add_output(ledger, output);
    return true;
}

bool ledger_open(struct ledger *ledger, struct store *store, struct error *error)
{
    *ledger = (struct ledger){
        .card_code = machine_card_code(settings_machine(store, &(struct error){""})),
    };
    for (struct job_entry entry = {0}; job_entry_next(store, &entry);)
        ledger_add_job(ledger, &entry);
    outputs_visit(store, take_output, ledger);
    return store_check(store, error);
}

static bool files_are_whole(const struct ledger *ledger, const struct job *job)
{
    bool whole = true;

    for (enum output_kind kind = 0; whole && kind < OUTPUT_KINDS; kind++) {
        char *path = job->file_bytes[kind] ? path_of(ledger, job, kind) : NULL;
        struct stat status;

        whole =
            !path || (stat(path, &status) == 0 && (size_t)status.st_size == job->file_bytes[kind]);
        free(path);
    }
    return whole;
}

bool ledger_keep_files(struct ledger *ledger, struct store *store, const char *folder,
                       enum ledger_files which, struct error *error)
{
    ledger->folder = folder;
    if (!make_subfolder(ledger, LISTINGS, error))
        return false;
    for (struct job *job = ledger->jobs; job && job < ledger->jobs + ledger->count; job++) {
        if (which == WRITE_ALL || !files_are_whole(ledger, job)) {
            memset(job->file_bytes, 0, sizeof job->file_bytes);
            outputs_visit_job(store, job->entry.number, take_output, ledger);
        }
    }
    return ledger_flush(ledger, error) && store_check(store, error);
}

void ledger_close(struct ledger *ledger)
{
    close_file(ledger);
    free(ledger->jobs);
    *ledger = (struct ledger){0};
}

bool ledger_set_files_aside(const char *folder, uint64_t branch, struct error *error)
{
    static const char *const names[] = {LISTINGS, PUNCH, CONSOLE_LOG};
    char *aside = alloc_printf("%s/branch-%" PRIu64, folder, branch);
    bool ok = folder_make(aside, error);

    for (size_t i = 0; ok && i < COUNT_OF(names); i++) {
        char *from = alloc_printf("%s/%s", folder, names[i]);
        char *to = alloc_printf("%s/%s", aside, names[i]);

        /* ENOTEMPTY: an earlier try moved them and was killed before it made the branch. */
        if (rename(from, to) != 0 && errno != ENOENT && errno != ENOTEMPTY)
            ok = error_set(error, "%s: %s", to, strerror(errno));
        free(from);
        free(to);
    }
    free(aside);
    return ok;
}
