/* The verbs that bring media in and out: submit, mount, unload, move and feed. */
#include "lib/base/alloc.h"
#include "lib/media/tape_image.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/cli/fortran_job.h"
#include "orchestrator/cli/media_operands.h"
#include "orchestrator/cli/verb.h"
#include "orchestrator/files.h"
#include "orchestrator/live/order_check.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *find_file(struct order_list *list, const char *path)
{
    if (!list->base || *path == '/')
        return path;

    char *beside = alloc_printf("%s/%s", list->base, path);

    if (access(beside, F_OK) == 0)
        path = arena_string(&list->arena, beside);
    free(beside);
    return path;
}

static void add_job(struct order_list *list, Gh__Submit *submit, const struct deck *deck,
                    const struct deck_job *found)
{
    Gh__Submit__Job *job = message_new(&list->arena, &gh__submit__job__descriptor);
    struct card *cards = arena_alloc(&list->arena, found->count + 1, sizeof *cards);

    memcpy(cards, deck->cards + found->first, found->count * sizeof *cards);
    cards[found->count] = list->machine->end_of_job;
    job->name = arena_string(&list->arena, found->name);
    job->columns = (ProtobufCBinaryData){(found->count + 1) * sizeof *cards, (uint8_t *)cards};
    ARENA_PUSH(&list->arena, submit->jobs, submit->n_jobs, job);
}

bool deck_from_file(const struct machine *machine, const char *name, struct bytes file,
                    const struct card_code *code, const struct deck *data, struct deck *deck,
                    struct error *error)
{
    if (fortran_job_wanted(machine, name, file))
        return fortran_job_make(name, file, data, deck, error);
    if (data)
        return error_set(error, "%s: --data is for a FORTRAN source (.f, .for or .ftn)", name);
    return deck_parse(name, file, code, deck, error);
}

static bool begins_with_job(const struct machine *machine, const char *name, struct bytes file)
{
    struct deck deck = {0};
    struct deck_job job;
    struct error ignored;
    size_t next = 0;
    bool found =
        deck_from_file(machine, name, file, machine_card_code(machine), NULL, &deck, &ignored) &&
        machine->next_job(name, &deck, &next, &job, &ignored) && job.count;

    deck_free(&deck);
    return found;
}

void deck_suggest_machine(const struct machine *refuser, const char *name, struct bytes file,
                          struct error *error)
{
    if (begins_with_job(refuser, name, file))
        return;
    for (const struct machine *const *other = catalogue_machines; *other; other++) {
        if (*other != refuser && begins_with_job(*other, name, file)) {
            error_write(error,
                        "%s; it looks like a job for another machine: 'glasshouse run -i %s'",
                        error->message, (*other)->name);
            return;
        }
    }
}

static bool read_data(const char *path, struct deck *data, struct error *error)
{
    struct buffer file = {0};
    bool ok = file_read(path, DECK_MAX_BYTES, &file, error) &&
              deck_parse(operand_name(path), buffer_bytes(&file), &card_code_026, data, error);

    buffer_free(&file);
    return ok;
}

static bool add_deck(struct order_list *list, Gh__Submit *submit, const char *name,
                     struct bytes file, const struct card_code *code, const struct deck *data,
                     struct error *error)
{
    size_t before = submit->n_jobs;
    struct deck deck = {0};
    struct deck_job job;
    bool ok = deck_from_file(list->machine, name, file, code, data, &deck, error);

    for (size_t next = 0;
         ok && (ok = list->machine->next_job(name, &deck, &next, &job, error)) && job.count;)
        add_job(list, submit, &deck, &job);
    deck_free(&deck);
    if (!ok)
        deck_suggest_machine(list->machine, name, file, error);
    if (ok && submit_card_count(submit) > MAX_WAITING_CARDS)
        return error_set(
            error, "%s: with this deck there are more than the %d cards that can wait at once",
            name, MAX_WAITING_CARDS);
    return ok &&
           (submit->n_jobs > before || error_set(error, "%s:1:1: the deck has no job card", name));
}

bool order_list_add_deck(struct order_list *list, const char *name, struct bytes file,
                         struct error *error)
{
    Gh__Submit *submit = message_new(&list->arena, &gh__submit__descriptor);

    order_list_add(list, GH__ORDER__KIND_SUBMIT, "")->submit = submit;
    return add_deck(list, submit, name, file, machine_card_code(list->machine), NULL, error);
}

bool order_list_add_decks(const struct arguments *arguments, struct order_list *list,
                          struct error *error)
{
    const struct card_code *code = machine_card_code(list->machine);
    Gh__Submit *submit = message_new(&list->arena, &gh__submit__descriptor);
    const char *data_path = argument(arguments, "data");
    struct deck data = {0};
    bool ok = code_option(arguments, "code", &code, error) &&
              (!data_path || read_data(find_file(list, data_path), &data, error));

    for (size_t i = 0; ok && i < arguments->count; i++) {
        const char *path = find_file(list, arguments->operands[i]);
        struct buffer file = {0};

        ok = file_read(path, DECK_MAX_BYTES, &file, error) &&
             add_deck(list, submit, operand_name(path), buffer_bytes(&file), code,
                      data_path ? &data : NULL, error);
        buffer_free(&file);
    }
    deck_free(&data);
    if (!ok)
        return false;
    submit->wait = argument(arguments, "wait") != NULL;
    order_list_add(list, GH__ORDER__KIND_SUBMIT, "")->submit = submit;
    if (submit->wait && list->base) /* a script's listings are printed anyway */
        order_list_add(list, GH__ORDER__KIND_WAIT, "");
    return true;
}

const struct verb submit_verb = {
    {
        .name = "submit",
        .operands = "DECK...",
        .summary = "put card decks in the reader of a live installation",
        .details =
            "Every deck is checked before any is read in; '-' is standard input. Once submit\n"
            "has printed a job's number, the job is safe in run.db. Its listing appears in\n"
            "the run's listings/ folder. A file named .f, .for or .ftn is a FORTRAN source.\n"
            "\n"
            "  glasshouse submit --wait examples/chippewa/hello.job\n",
        .options = {DIR_OPTION,
                    {"wait", NULL, "wait, print the listings, and exit 1 if a job aborted", 'w'},
                    CODE_OPTION,
                    DATA_OPTION},
        .min_operands = 1,
        .max_operands = ANY_NUMBER,
        .run = verb_run,
    },
    order_list_add_decks,
};

static bool build_mount(const struct arguments *arguments, struct order_list *list,
                        struct error *error)
{
    const char *path = find_file(list, arguments->operands[1]);
    struct buffer image = {0}, tape = {0}, notes = {0};
    bool ok =
        file_read(path, TAPE_MAX_BYTES, &image, error) &&
        tape_import(path, buffer_bytes(&image), argument(arguments, "from"), &tape, &notes, error);

    buffer_free(&image);
    fputs(buffer_text(&notes), stderr);
    if (ok) {
        Gh__Reel *reel = message_new(&list->arena, &gh__reel__descriptor);

        reel->image =
            (ProtobufCBinaryData){tape.size, arena_copy(&list->arena, tape.data, tape.size)};
        reel->write_ring = !argument(arguments, "read-only");
        order_list_add(list, GH__ORDER__KIND_MOUNT, arguments->operands[0])->mount = reel;
    }
    buffer_free(&tape);
    buffer_free(&notes);
    return ok;
}

const struct verb mount_verb = {
    {
        .name = "mount",
        .operands = "UNIT FILE",
        .summary = "put a tape on a drive",
        .details =
            "The drive gets a copy, kept in run.db, in place of the tape that it had. FILE is\n"
            "never changed: 'unload' saves what the machine has written. An empty file is a\n"
            "blank tape.\n"
            "\n"
            "  glasshouse mount tape0 library.tap --read-only\n",
        .options = {DIR_OPTION,
                    {"from", "KIND", TAPE_KIND_NAMES " (default: detect it)", 0},
                    {"read-only", NULL, "leave out the write ring", 0}},
        .min_operands = 2,
        .max_operands = 2,
        .run = verb_run,
    },
    build_mount,
};

/* The installation writes the file, from its own working folder. */
static char *absolute_target(const char *path, bool replace, struct arena *arena,
                             struct error *error)
{
    char *here = getcwd(NULL, 0);
    char *joined = *path == '/' || !here ? alloc_string(path) : alloc_printf("%s/%s", here, path);
    char *target = arena_string(arena, joined), *slash = strrchr(joined, '/');
    struct stat status;
    bool exists = stat(target, &status) == 0, ok = false;

    if (slash)
        slash[1] = '\0';
    if (strcmp(path, "-") == 0 || (exists && !S_ISREG(status.st_mode)))
        error_write(error, "%s: a tape is unloaded to a plain file", path);
    else if (exists && status.st_size && !replace)
        error_write(error, "%s: the file exists; --force replaces it", path);
    else if (access(joined, W_OK) != 0)
        error_write(error, "%s: %s", path, strerror(errno));
    else
        ok = true;
    free(here);
    free(joined);
    return ok ? target : NULL;
}

static bool build_unload(const struct arguments *arguments, struct order_list *list,
                         struct error *error)
{
    const char *kind = argument(arguments, "to");
    Gh__SaveTape *save = message_new(&list->arena, &gh__save_tape__descriptor);
    struct buffer nothing = {0};

    /* Exporting a blank tape checks the kind's name before the real one leaves the drive. */
    bool known = tape_export("--to", bytes_of_text(""), kind, &nothing, &nothing, error);

    buffer_free(&nothing);
    save->kind = arena_string(&list->arena, kind ? kind : "");
    save->path = known ? absolute_target(arguments->operands[1], argument(arguments, "force"),
                                         &list->arena, error)
                       : NULL;
    if (save->path)
        order_list_add(list, GH__ORDER__KIND_UNLOAD, arguments->operands[0])->unload = save;
    return save->path;
}

const struct verb unload_verb = {
    {
        .name = "unload",
        .operands = "UNIT FILE",
        .summary = "take the tape off a drive and save it",
        .details = "The drive is not ready until the next 'mount'.\n"
                   "\n"
                   "  glasshouse unload tape0 results.tap\n",
        .options = {DIR_OPTION,
                    {"to", "KIND", TAPE_KIND_NAMES " (default: simh)", 0},
                    {"force", NULL, "replace FILE if it exists", 'f'}},
        .min_operands = 2,
        .max_operands = 2,
        .run = verb_run,
    },
    build_unload,
};

static bool build_move(const struct arguments *arguments, struct order_list *list,
                       struct error *error)
{
    (void)error;
    order_list_add(list, GH__ORDER__KIND_MOVE, arguments->operands[0])->move =
        arena_string(&list->arena, arguments->operands[1]);
    return true;
}

const struct verb move_verb = {
    {
        .name = "move",
        .operands = "UNIT UNIT",
        .summary = "carry the tape on one drive to another",
        .details = "The first drive may be down. The tape arrives rewound, in place of the one\n"
                   "that the second drive had.\n"
                   "\n"
                   "  glasshouse move tape0 tape1\n",
        .options = {DIR_OPTION},
        .min_operands = 2,
        .max_operands = 2,
        .run = verb_run,
    },
    build_move,
};

/* Returns how many cards are left. */
static size_t drop_blank_cards(struct deck *deck)
{
    size_t kept = 0;

    for (size_t i = 0; i < deck->count; i++)
        if (card_length(&deck->cards[i]))
            deck->cards[kept++] = deck->cards[i];
    return deck->count = kept;
}

bool order_list_add_feed(struct order_list *list, const char *unit, const char *name,
                         struct bytes file, const struct card_code *code, struct error *error)
{
    struct deck deck = {0};
    bool ok = deck_parse(name, file, code, &deck, error) &&
              (drop_blank_cards(&deck) || error_set(error, "%s:1:1: the deck has no cards", name));

    if (ok) {
        Gh__Cards *cards = message_new(&list->arena, &gh__cards__descriptor);
        size_t size = deck.count * sizeof *deck.cards;

        cards->columns = (ProtobufCBinaryData){size, arena_copy(&list->arena, deck.cards, size)};
        order_list_add(list, GH__ORDER__KIND_FEED, unit)->feed = cards;
    }
    deck_free(&deck);
    return ok;
}

static bool build_feed(const struct arguments *arguments, struct order_list *list,
                       struct error *error)
{
    const char *path = find_file(list, arguments->operands[1]);
    const struct card_code *code = machine_card_code(list->machine);
    struct buffer file = {0};
    bool ok = code_option(arguments, "code", &code, error) &&
              file_read(path, DECK_MAX_BYTES, &file, error) &&
              order_list_add_feed(list, arguments->operands[0], operand_name(path),
                                  buffer_bytes(&file), code, error);

    buffer_free(&file);
    return ok;
}

const struct verb feed_verb = {
    {
        .name = "feed",
        .operands = "UNIT DECK",
        .summary = "put documents in the hopper of a reader-sorter",
        .details = "Each card that is not blank is a document. They go behind any that wait, and\n"
                   "the console shows the pocket that each falls into.\n"
                   "\n"
                   "  glasshouse feed sorter0 checks.deck\n",
        .options = {DIR_OPTION, CODE_OPTION},
        .min_operands = 2,
        .max_operands = 2,
        .run = verb_run,
    },
    build_feed,
};
