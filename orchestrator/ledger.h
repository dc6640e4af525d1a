/*
 * The jobs of a run and how they stand, and the files that show what they made: listings/, punch/
 * and console.log. All of it is derived from run.db, and made again from there after a restore.
 */
#pragma once

#include "lib/media/card.h"
#include "orchestrator/store/outputs.h"

#include <stdio.h>

enum job_state {
    JOB_UNFINISHED,
    JOB_ENDED,
    JOB_ABORTED,
};

struct job {
    struct job_entry entry; /* a job that the machine took from tape has no cards */
    enum job_state state;
    bool delivered;
    size_t file_bytes[OUTPUT_KINDS];
};

struct ledger {
    const char *folder; /* where the files go, or NULL for none */
    const struct card_code *card_code;
    struct job *jobs; /* by number; 0 has the console's lines, and whatever belongs to no job */
    size_t count, capacity;
    uint32_t submitted;
    size_t unfinished, aborted, unfinished_cards;

    FILE *file; /* the one last written */
    char *path;
    bool failed;
    struct error failure;
};

enum ledger_files {
    WRITE_ALL,
    WRITE_INCOMPLETE, /* those that are missing or of the wrong size */
};

/* Reads the selected branch. */
bool ledger_open(struct ledger *ledger, struct store *store, struct error *error);
/* Writes the files so far, and from now on adds to them. */
bool ledger_keep_files(struct ledger *ledger, struct store *store, const char *folder,
                       enum ledger_files which, struct error *error);
void ledger_close(struct ledger *ledger);

void ledger_add_job(struct ledger *ledger, const struct job_entry *entry);
void ledger_add_output(struct ledger *ledger, const struct output *output);
/* Makes what was added visible in the files, and reports the first failure to write them. */
bool ledger_flush(struct ledger *ledger, struct error *error);

/* NULL if there is none. */
struct job *ledger_find(const struct ledger *ledger, uint32_t number);
/* Writes "aborted: job 2 (LOOP), ..." for the jobs from `first` up to `end`. False if none is so.
 */
bool ledger_name_jobs(const struct ledger *ledger, uint32_t first, uint32_t end,
                      enum job_state state, struct error *message);
/* Whether the text is its number, or its name in either case. */
bool job_is_called(const struct job *job, const char *text);
const char *job_state_name(enum job_state state);

/* Moves a folder's files to FOLDER/branch-N/, to make room for those of a new branch. */
bool ledger_set_files_aside(const char *folder, uint64_t branch, struct error *error);
