/* A B1700 in a room. */
#pragma once

#include "lib/b1700/mcp_tables.h"
#include "lib/base/alloc.h"
#include "tests/support/room.h"

/* The built-in installation, with other options if they are given: "mcp: I, memory: 16K". */
struct room *bench_room(const char *options);
const char *bench_example(const char *name);

/* A job that compiles the statements and runs them, with a printer file LIST and a text T. */
const char *bench_job(const char *name, const char *control, const char *statements);
/* What a job printed after its last compilation, without the line that ends the listing. */
const char *bench_output(struct room *room, uint32_t job);
/* Runs the statements as a job that must end normally, and gives its output. */
const char *bench_run(struct room *room, const char *statements);

/* Types a line, runs for a second, and gives what the SPO has shown since. */
const char *bench_ask(struct room *room, const char *line);
const char *bench_table(struct room *room, const char *name);
const struct mcp_tables *bench_tables(struct room *room);
void bench_inject(struct room *room, const char *unit, Gh__Fault__Kind kind, uint32_t times);

#define assert_ended(room, job, is_aborted)                                                        \
    ck_assert_msg(room_job(room, job)->ends == 1 && room_job(room, job)->aborted == (is_aborted),  \
                  "job %u:\n%.1500s\n%.1500s\n%.900s", job, room_listing(room, job),               \
                  buffer_text(&(room)->console), room_describe(room))
#define assert_console(room, part) assert_contains(buffer_text(&(room)->console), part)
