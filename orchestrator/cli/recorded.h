/* What the commands that read a recorded run share. */
#pragma once

#include "orchestrator/cli/command.h"
#include "orchestrator/store/store.h"

#define RECORDED_OPTIONS                                                                           \
    {"dir", "DIR", "the run's folder, or its run.db (default: the only live run)", 0},             \
    {                                                                                              \
        "branch", "N", "an earlier branch of the run (default: the last)", 0                       \
    }

/* The folder of a run that is given as below. The caller frees it. */
char *recorded_find_folder(const char *given, struct error *error);
/* Opens a folder or its run.db, or for NULL the only live run, at the branch that the option gives.
 */
struct store *recorded_open(const char *given, const struct arguments *arguments,
                            const char *branch_option, struct error *error);
/* Opens the run that RECORDED_OPTIONS name, calls `use` on it, and closes it. */
enum exit_status recorded_use(const struct arguments *arguments,
                              enum exit_status (*use)(const struct arguments *arguments,
                                                      struct store *store, struct error *error),
                              struct error *error);

/* Writes the text to standard output and empties it. */
void print_and_clear(struct buffer *text);
