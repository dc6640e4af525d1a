/* Verbs: orders to a live installation, worded the same as commands, in a script and at the
 * console. */
#pragma once

#include "lib/unit/machine.h"
#include "orchestrator/cli/code_option.h"
#include "proto/control.pb-c.h"

/* Orders in the making. The files that they name are read here, so they carry all they need. */
struct order_list {
    const struct machine *machine;
    const char *base; /* the script's folder, where its files are looked for first; or NULL */
    struct arena arena;
    Gh__Order **orders;
    size_t count;
};

struct verb {
    struct command command;
    bool (*build)(const struct arguments *arguments, struct order_list *list, struct error *error);
};

#define DIR_OPTION                                                                                 \
    {                                                                                              \
        "dir", "DIR", "the run's folder (default: the only live installation)", 0                  \
    }

extern const struct verb submit_verb, type_verb, mount_verb, unload_verb, move_verb, feed_verb,
    kill_verb, attach_verb, inject_verb, checkpoint_verb, status_verb, down_verb;
extern const struct verb pause_verb, step_verb, resume_verb, pace_verb;

/* Adds an order of that kind, which is Empty until the caller fills it. */
Gh__Order *order_list_add(struct order_list *list, Gh__Order__KindCase kind, const char *unit);
/* The cards that `submit` makes of a file. `data` is for a FORTRAN source, and may be NULL. */
bool deck_from_file(const struct machine *machine, const char *name, struct bytes file,
                    const struct card_code *code, const struct deck *data, struct deck *deck,
                    struct error *error);
/* Adds to the refusal of a file, if its first job is one that only another machine would take. */
void deck_suggest_machine(const struct machine *refuser, const char *name, struct bytes file,
                          struct error *error);
/* These two add an order for a file that has been read already. */
bool order_list_add_feed(struct order_list *list, const char *unit, const char *name,
                         struct bytes file, const struct card_code *code, struct error *error);
bool order_list_add_deck(struct order_list *list, const char *name, struct bytes file,
                         struct error *error);
/* Adds one order for all the decks that are the operands. They need a --code option. */
bool order_list_add_decks(const struct arguments *arguments, struct order_list *list,
                          struct error *error);

/* Adds the orders of one line of a script or of the console: none for a blank line or a comment. */
bool order_list_add_line(struct order_list *list, const char *line, struct error *error);
/* Adds a script, and checks each order against the installation as it will then be. */
bool order_list_add_script(struct order_list *list, const char *path,
                           const Gh__Installation *installation, struct error *error);
/* Appends a line on each verb. */
void verbs_describe(struct buffer *text);

/* The `run` of every verb: sends its order to the live installation and shows the answer. */
enum exit_status verb_run(const struct arguments *arguments, struct error *error);
