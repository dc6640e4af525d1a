/* A small Stretch on the bench: one disk, three tapes on channel 2, and one on channel 3. */
#pragma once

#include "lib/stretch/tables.h"
#include "tests/support/room.h"

enum {
    TAPE_CHANNEL = 2
};

/* `options` are those of the installation file: "slots: 2, issue-order: first-come". */
struct room *bench_create(const char *options);
/* Submits a job named T, without a listing, whose printer is P. */
uint32_t bench_submit(struct room *room, const char *source);
/* What the job's program printed. It must have ended normally. */
const char *bench_output(struct room *room, uint32_t job);
/* Why the job was aborted, as it must have been. */
const char *bench_reason(struct room *room, uint32_t job);
const char *bench_console(const struct room *room);
const char *bench_table(struct room *room, const char *name);
void bench_inject(struct room *room, const char *unit, Gh__Fault__Kind kind, uint32_t times);
/* How many of the Exchange's interrupts so far had that status. */
size_t bench_interrupts(struct room *room, enum stretch_status status);

/* Runs one job on a bench of its own. */
const char *output_of(const char *options, const char *source);
