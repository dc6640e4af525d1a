/* `glasshouse deck`: listing, checking and converting deck files. */
#include "orchestrator/cli/commands.h"

#include "lib/media/cdc_binary_card.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/cli/fortran_job.h"
#include "orchestrator/cli/media_operands.h"

#include <stdio.h>
#include <string.h>

#define FROM_OPTION                                                                                \
    {                                                                                              \
        "from", "FORM", DECK_FORM_NAMES " (default: detected)", 0                                  \
    }
#define CODES_HELP "CODE is " CARD_CODE_NAMES ". A CDC 6600 reads 026.\n"

struct deck_file {
    const char *name;
    enum deck_form form;
    const struct card_code *code;
    struct deck deck;
};

/* It leaves its result alone if the option is absent. */
static bool form_option(const struct arguments *arguments, const char *option, enum deck_form *form,
                        struct error *error)
{
    const char *name = argument(arguments, option);

    return !name || deck_form_named(name, form) ||
           error_set(error, "--%s takes " DECK_FORM_NAMES ", not '%s'", option, name);
}

/* The file as the machine would get it; or, for NULL, just its cards. */
static bool parse_deck(const struct arguments *arguments, const struct machine *machine,
                       const char *path, struct bytes contents, struct deck_file *file,
                       struct error *error)
{
    *file = (struct deck_file){.name = operand_name(path),
                               .form = deck_detect(contents),
                               .code = machine_card_code(machine)};
    if (!code_option(arguments, "code", &file->code, error) ||
        !form_option(arguments, "from", &file->form, error))
        return false;
    if (machine && fortran_job_wanted(machine, file->name, contents))
        return fortran_job_make(file->name, contents, NULL, &file->deck, error);
    return deck_parse_as(file->form, file->name, contents, file->code, &file->deck, error);
}

static bool read_deck(const struct arguments *arguments, const char *path, struct deck_file *file,
                      struct error *error)
{
    struct buffer contents = {0};
    bool ok = file_read(path, DECK_MAX_BYTES, &contents, error) &&
              parse_deck(arguments, NULL, path, buffer_bytes(&contents), file, error);

    buffer_free(&contents);
    return ok;
}

static void describe_card(const struct card *card, const struct card_code *code,
                          struct buffer *text)
{
    struct cdc_binary_card binary;
    enum cdc_binary_card_status status = cdc_binary_card_decode(card, &binary);

    if (!binary.count) {
        deck_format_card(card, code, text);
        return;
    }
    buffer_printf(text, "[CDC binary card %u: %zu word%s, checksum %s]\n", binary.sequence,
                  binary.count, binary.count == 1 ? "" : "s",
                  binary.corrected                 ? "waived"
                  : status == CDC_BINARY_CARD_GOOD ? "good"
                                                   : "BAD");
}

static enum exit_status list(const struct arguments *arguments, struct error *error)
{
    struct deck_file file;
    struct buffer text = {0};

    if (!read_deck(arguments, arguments->operands[0], &file, error))
        return EXIT_BAD_INPUT;
    for (size_t i = 0; i < file.deck.count; i++) {
        buffer_truncate(&text, 0);
        describe_card(&file.deck.cards[i], file.code, &text);
        printf("%6u%s%s", file.deck.lines[i], text.size > 1 ? "  " : "", buffer_text(&text));
    }
    buffer_free(&text);
    deck_free(&file.deck);
    return EXIT_NORMAL;
}

const struct command deck_list_command = {
    .name = "deck list",
    .operands = "DECK",
    .summary = "show a deck's cards as they are punched",
    .details = "Each card is shown after its line number, or its place in a binary file.\n"
               "A CDC binary card is summed up; other cards that are not text show as markers.\n"
               "\n" CODES_HELP,
    .options = {FROM_OPTION, CODE_OPTION},
    .min_operands = 1,
    .max_operands = 1,
    .run = list,
};

static bool check_jobs(const struct machine *machine, const struct deck_file *file,
                       struct buffer *names, struct error *error)
{
    for (size_t next = 0;;) {
        struct deck_job job;

        if (!machine->next_job(file->name, &file->deck, &next, &job, error))
            return false;
        if (!job.count)
            return names->size || error_set(error, "%s:1:1: the deck holds no job", file->name);
        buffer_printf(names, "%s%s", names->size ? ", " : "; jobs: ", job.name);
    }
}

static bool check_deck(const struct arguments *arguments, const struct machine *machine,
                       const char *path, struct error *error)
{
    struct deck_file file = {0};
    struct buffer contents = {0}, jobs = {0};
    bool ok = file_read(path, DECK_MAX_BYTES, &contents, error) &&
              parse_deck(arguments, machine, path, buffer_bytes(&contents), &file, error) &&
              (!machine || check_jobs(machine, &file, &jobs, error));

    if (ok) {
        struct error name; /* makes the name safe for a terminal */

        error_write(&name, "%s", file.name);
        printf("%s: %s deck of %zu card%s%s\n", name.message, deck_form_name(file.form),
               file.deck.count, file.deck.count == 1 ? "" : "s", buffer_text(&jobs));
    } else if (machine && file.name) {
        deck_suggest_machine(machine, file.name, buffer_bytes(&contents), error);
    }
    buffer_free(&contents);
    buffer_free(&jobs);
    deck_free(&file.deck);
    return ok;
}

static enum exit_status check(const struct arguments *arguments, struct error *error)
{
    const char *name = argument(arguments, "machine") ? argument(arguments, "machine") : "chippewa";
    const struct machine *machine = NULL;
    enum exit_status status = EXIT_NORMAL;

    if (!argument(arguments, "cards-only") && !(machine = catalogue_machine(name))) {
        error_write(error, "there is no machine '%s'", name);
        return EXIT_BAD_INPUT;
    }
    for (size_t i = 0; i < arguments->count; i++) {
        struct error fault;

        if (!check_deck(arguments, machine, arguments->operands[i], &fault)) {
            fflush(stdout);
            fprintf(stderr, "glasshouse: %s\n", fault.message);
            status = EXIT_BAD_INPUT;
        }
    }
    return status;
}

const struct command deck_check_command = {
    .name = "deck check",
    .operands = "DECK...",
    .summary = "check decks as 'run' would, without running them",
    .details = "Every card must be punchable, and every job one that the machine would read in.\n"
               "Each deck's first fault is reported as FILE:LINE:COLUMN: CAUSE, and the exit\n"
               "status is then 2.\n"
               "\n" CODES_HELP,
    .options =
        {
            FROM_OPTION,
            CODE_OPTION,
            {"machine", "NAME", "chippewa (the default), gecos, b1700 or stretch", 0},
            {"cards-only", NULL, "do not look for jobs, as in a deck of data", 0},
        },
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .run = check,
};

static enum exit_status convert(const struct arguments *arguments, struct error *error)
{
    const char *in = arguments->operands[0], *out = arguments->operands[1];
    const struct card_code *repunch = NULL;
    enum deck_form form = DECK_TEXT;
    struct deck_file file = {0};
    struct buffer output = {0};
    bool ok = form_option(arguments, "to", &form, error) &&
              code_option(arguments, "repunch", &repunch, error) &&
              operand_spares_input(in, out, error) && read_deck(arguments, in, &file, error) &&
              (!repunch || deck_repunch(file.name, &file.deck, file.code, repunch, error));

    if (ok)
        deck_format(form, &file.deck, repunch ? repunch : file.code, &output);
    ok = ok && file_write(out, buffer_bytes(&output), error);
    buffer_free(&output);
    deck_free(&file.deck);
    return ok ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

const struct command deck_convert_command = {
    .name = "deck convert",
    .operands = "IN OUT",
    .summary = "write a deck in another form or card code",
    .details = "Every hole is kept, unless --repunch is given. IN is never changed, and '-' is\n"
               "standard input or output. 'bin' is SIMH's column binary.\n"
               "\n" CODES_HELP "\n"
               "Examples:\n"
               "  glasshouse deck convert from-word.txt clean.job\n"
               "  glasshouse deck convert my.job my.cbn --to cbn\n"
               "  glasshouse deck convert scanned.bin my.job --code 029 --repunch 026\n",
    .options =
        {
            {"to", "FORM", DECK_FORM_NAMES " (default: text)", 0},
            FROM_OPTION,
            CODE_OPTION,
            {"repunch", "CODE", "keep text cards' characters, with this code's holes", 0},
        },
    .min_operands = 2,
    .max_operands = 2,
    .run = convert,
};
