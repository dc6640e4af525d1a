/* One B1700 operation as a mechanism carries it out, whether in a control or in a drive. */
#pragma once

#include "devices/device.h"
#include "lib/b1700/control.h"

enum {
    /* In place of a result: it cannot be done yet, and is tried again when anything changes. */
    TASK_WAITS = 0
};

struct task {
    struct operation operation;
    uint32_t op, file_address;
    size_t byte_count;
    struct buffer *record; /* what is to be written; a read finds it empty */
};

struct operation task_operation(struct device *device, struct turn *turn, uint64_t now_ns);

/* A result with second op complete, which is an exception if there are any conditions. */
uint32_t task_result(uint32_t conditions);
bool task_finds_ready(const struct task *task);
/*
 * Gives the faults among `kinds` their chance at `extent` segments, records, cards or lines from
 * `position`. Returns the conditions that keep the task from going ahead, or 0.
 */
uint32_t task_admit(struct task *task, unsigned kinds, uint64_t position, uint64_t extent);
/* The result of a TEST, with second op complete off if it waits for what is not so. */
uint32_t task_test(uint32_t op, uint32_t conditions);
/* Turns over a bit of the record if a parity fault has struck. Returns the condition, or 0. */
uint32_t task_spoil_input(struct task *task);
void task_reverse_record(struct task *task);
/* The record in the turn's arena, with '?' for whatever cannot be printed. */
const char *task_text(const struct task *task);
