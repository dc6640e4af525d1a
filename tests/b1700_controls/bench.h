/*
 * Every B1700 control and drive on a real switch, with the test in GISMO's place. Each device is
 * saved, made anew and loaded after each of its turns.
 */
#pragma once

#include "lib/b1700/burst.h"
#include "lib/b1700/wiring.h"
#include "tests/support/test.h"

/* The channels. Each drive is unit 1, and is named "pack", "tape" and so on. */
enum {
    SPO,
    READER,
    PRINTER,
    SORTER,
    LINE,
    PACK, /* the manual's table of commands has its disk on channel 5 */
    PACK_2,
    TAPE,
    TAPE_2,
    HPT,
    DC1,
    DC2,
    UNUSED,

    UNIT = 1,
    REFERENCE = 0x0eed55,
    DONE = 0x800080,
    FAILED = 0xc00080,
};

struct bench {
    struct arena arena;
    uint64_t now_ns, events;
    uint32_t job, answer_job; /* of the next input, and of the last answer */
    const Gh__Conversation *answer;
    unsigned requests[CONTROL_CHANNELS]; /* service requests not yet waited for */
    unsigned drive_attentions;
    struct buffer shown, printed, unloaded;
    struct buffer callers; /* "1:text", "1:<room 1024>", "1:<hang up>" */
    uint32_t printed_job;
    struct buffer statuses; /* of every cycle: " 1 1 2 3" */
};

extern struct bench bench;

/* A list of devices, one to a line: "NAME TYPE CHANNEL ADDRESS", without "b1700-". */
const Gh__Installation *bench_installation(const char *list);
void bench_start(void);

void bench_input(const char *unit, const Gh__Body *body);
void bench_power(const char *unit, bool on);
void bench_cards(const char *unit, const char *text);
void bench_type(const char *line);
void bench_inject(const char *unit, Gh__Fault__Kind kind, uint32_t times);
void bench_run_for(uint64_t duration_ns);
/* Until the channel has raised service request. False if everything comes to rest first. */
bool bench_await_request(uint32_t channel);

/* Sends the burst, and waits for its answer. */
struct burst_report bench_burst(const Gh__Conversation *burst);

struct op_outcome {
    uint32_t result;
    const char *input;
    size_t size;
    unsigned requests;
    uint64_t took_ns;
};

/* `text` is what a write writes. */
struct burst_order bench_order(uint32_t channel, uint32_t op, uint32_t file_address,
                               const char *text, size_t size);
/* Initiates the order, and brings it up to date. */
void bench_initiate(struct burst_order *order);
/* Services it until there is a result. */
struct op_outcome bench_finish(struct burst_order *order);
struct op_outcome bench_do(struct burst_order order);
/* These do an op with file address 0. */
struct op_outcome bench_read(uint32_t channel, uint32_t op);
uint32_t bench_write(uint32_t channel, uint32_t op, const char *text);
uint32_t bench_op(uint32_t channel, uint32_t op);

#define assert_result(actual, expected)                                                            \
    do {                                                                                           \
        uint32_t found = (actual);                                                                 \
        ck_assert_msg(found == (expected), "result %06X, not %06X", found, (unsigned)(expected));  \
    } while (0)
