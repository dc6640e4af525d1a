/*
 * The job that all four machines are given. It copies cards to mass storage, from there to tape
 * with some arithmetic on each, and from tape to the printer. decks/ has the programs.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

/* The decks' files and time limits, and the installations' tape drives, allow this much. */
enum {
    WORKLOAD_MOST_RECORDS = 1000,
    WORKLOAD_MOST_JOBS = 4,
    WORKLOAD_MOST_ROUNDS = 2000,
    CONTENDERS = 4,
};

struct workload {
    uint32_t records; /* in each job */
    uint32_t jobs;
    uint32_t rounds; /* of the arithmetic, on each record */
    bool same_devices;
};

/* An installation, and its templates. They have {job}, {records}, {work} and {cards}. */
struct contender {
    const char *name, *title, *supervisor;
    const char *deck;
    const char *preparation; /* a job that runs before the clock starts, or NULL */
};

extern const struct contender contenders[CONTENDERS];

/* Each of these appends. Jobs count from 1, and all contenders' decks are equally long. */
void workload_deck(const struct workload *workload, const char *template, uint32_t job,
                   struct buffer *deck);
bool workload_installation(const struct workload *workload, const char *name, struct buffer *yaml,
                           struct error *error);

/* Whether the listing has the job's records and no others, in order and with the right answers. */
bool workload_check(const struct workload *workload, uint32_t job, const char *listing,
                    struct error *error);
