/* GISMO and the real controls on the real switch, with the test in place of the MCP. */
#pragma once

#include "lib/b1700/burst.h"
#include "lib/b1700/trace_table.h"
#include "lib/base/alloc.h"
#include "mtr/mcp/gismo/gismo.h"
#include "tests/support/test.h"

/* Where they can be, the channels are those of the manual's dumps. Tape and pack have two drives.
 */
enum {
    SPO = 0,
    PRINTER = 1,
    READER = 2,
    LINE = 3,
    EMPTY_CHANNEL = 4,
    TAPE = 6, /* and 7, on an exchange */
    PACK = 8, /* and 9 */
    DC1 = 10,
    HEAD_PER_TRACK = 11,
    SORTER = 13,

    PLAIN_SUCCESS = 0x800080,
    BENCH_MEMORY_WORDS = 16384,
};

struct bench {
    struct gismo *gismo; /* call it freely: what it sends leaves at the next run */
    struct s_memory memory;
    uint32_t disk_head, tape_head, tape_locks[3];
    uint64_t now_ns, events;
    struct buffer printed, shown, line_text;
    uint32_t printed_job;
};

/* There is one bench at a time. A bare one has no channel set up. */
struct bench *bench_create_bare(void);
struct bench *bench_create(void);
void bench_destroy(void);

uint32_t bench_allocate(uint32_t bits);
/* Locked, and linked to itself. */
uint32_t bench_descriptor(uint32_t op, size_t characters);
uint32_t bench_write(uint32_t op, const char *text);
uint32_t bench_get(uint32_t reference, enum descriptor_field field);
void bench_set(uint32_t reference, enum descriptor_field field, uint32_t value);
const char *bench_characters(uint32_t address, size_t count);
/* From A to E. */
const char *bench_data(uint32_t reference);
uint32_t bench_nucleus(uint32_t priority);

/* Until nothing is left to do. It fails the test if that never comes. */
void bench_run(void);
void bench_run_for(uint64_t duration_ns);
/* False if the machine came to rest first. */
bool bench_run_events(uint64_t count);
void bench_run_until_complete(uint32_t reference);

/* Tests that cut the power try every event if GISMO_THOROUGH is set, and otherwise a sample. */
static inline uint64_t bench_moment_step(void)
{
    return getenv("GISMO_THOROUGH") ? 1 : 5;
}

void bench_input(const char *unit, uint32_t job, const Gh__Body *body);
void bench_power(const char *unit, bool on);
void bench_cards(const char *unit, uint32_t job, const char *text);
void bench_mount_blank(const char *unit);

/* Starts a new trace. bench_trace gives it as in the manual's dumps: "D3 0ED5B0 D4 900003 ". */
void bench_start_trace(uint32_t mask);
const char *bench_trace(void);
const char *bench_show(void (*show)(struct memory_view view, struct buffer *text));
/* Empties a queue, and counts its messages of one kind. */
unsigned bench_take_messages(enum message_queue queue, enum gismo_message_kind kind);

#define TRACE_MASK(channel) (0x8000U >> (channel))
#define assert_result(reference, expected)                                                         \
    ck_assert_msg(bench_get(reference, DESCRIPTOR_RS) == (uint32_t)(expected),                     \
                  "RS is %06X, not %06X\n%s", bench_get(reference, DESCRIPTOR_RS),                 \
                  (unsigned)(expected), bench_show(gismo_show_channels))
