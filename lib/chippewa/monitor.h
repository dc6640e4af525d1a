/* The words that pass between MTR and the other peripheral processors. */
#pragma once

#include "lib/chippewa/layout.h"

/* A call, in RA+1 or an input register: the package, the control point and two arguments. */
enum {
    CALL_NAME_BIT = 42,
    CALL_POINT_BIT = 36,
    CALL_ARGUMENT_BITS = 36,
};

static inline uint64_t call_name(uint64_t call)
{
    return word_with_field(call & WORD_MASK, 0, CALL_NAME_BIT, 0);
}

static inline uint32_t call_point(uint64_t call)
{
    return (uint32_t)word_field(call, CALL_POINT_BIT, CHARACTER_BITS) % POINTS;
}

static inline uint64_t call_at_point(uint64_t call, uint32_t point)
{
    return word_with_field(call, CALL_POINT_BIT, CHARACTER_BITS, point);
}

static inline uint32_t call_first_argument(uint64_t call)
{
    return word_address(call >> ADDRESS_BITS);
}

/* The only argument of a package that takes one. */
static inline uint32_t call_last_argument(uint64_t call)
{
    return word_address(call);
}

static inline uint64_t call_with_arguments(uint64_t call, uint32_t first, uint32_t last)
{
    return word_with_field(call, 0, CALL_ARGUMENT_BITS,
                           (uint64_t)word_address(first) << ADDRESS_BITS | word_address(last));
}

/* The first argument of the call RUN, which is ours: what compiled programs ask of MTR. */
enum run_call {
    RUN_CALL_TIME = 1, /* the word at the last argument becomes the job's CPU time in nanoseconds */
    RUN_CALL_PAUSE = 2,
};

/* A request, in an output register. A function that has a reply is marked with what it holds. */
enum monitor_function {
    MONITOR_DAYFILE_MESSAGE = 001,
    MONITOR_REQUEST_CHANNEL = 002, /* first: channel; reply */
    MONITOR_DROP_CHANNEL = 003,    /* first: channel */
    MONITOR_ASSIGN_PP_TIME = 004,  /* reply */
    MONITOR_CONSOLE_MESSAGE = 005,
    /* first: file; second: the half track to follow; value: how many. Reply: a track_run */
    MONITOR_REQUEST_TRACK = 006,
    MONITOR_DROP_TRACK = 007,       /* first: equipment; second: half track; value: how many */
    MONITOR_REQUEST_STORAGE = 010,  /* value: the field length; reply: the one it now has */
    MONITOR_COMPLETE_DAYFILE = 011, /* reply */
    MONITOR_RELEASE_PP = 012,
    MONITOR_ABORT = 013,      /* first: error flag */
    MONITOR_TIME_LIMIT = 014, /* value: seconds */
    MONITOR_REQUEST_CPU = 015,
    MONITOR_PAUSE = 017,      /* a condition (condition.h); reply when it holds */
    MONITOR_REQUEST_PP = 020, /* first: control point; value: package. Reply: a verdict */
    MONITOR_RECALL_CPU = 021,
    MONITOR_REQUEST_EQUIPMENT = 022, /* first: a wish; reply: the equipment, or NOT_FOUND */
    MONITOR_DROP_EQUIPMENT = 023,    /* first: equipment */
    MONITOR_REQUEST_PRIORITY = 024,  /* value: priority */
    MONITOR_EXIT_MODE = 025,         /* value: mode */
    MONITOR_OPERATOR_DROP = 030,     /* first: control point. Reply: a verdict */
    MONITOR_ASSIGN_EQUIPMENT = 033,  /* first: control point; second: a wish. Reply: a verdict */
    MONITOR_GO = 034,                /* first: control point. Reply: a verdict */
    MONITOR_SET_CLOCK = 035,         /* value: seconds since midnight. Reply: a verdict */
};

/* What MTR makes of an operator's command. */
enum verdict {
    VERDICT_DONE,
    VERDICT_POINT_IN_USE,
    VERDICT_POINT_VACANT,
    VERDICT_EQUIPMENT_IN_USE,
    VERDICT_NOT_PAUSED,
};

struct request {
    uint32_t function, first, second; /* bytes 1 to 3 */
    uint32_t value;                   /* bytes 4 and 5 */
};

enum {
    REQUEST_VALUE_BITS = 2 * BYTE_BITS
};

static inline uint64_t request_word(struct request request)
{
    uint64_t word = word_with_field(0, 0, REQUEST_VALUE_BITS, request.value);

    word = word_with_byte(word, 1, request.function);
    word = word_with_byte(word, 2, request.first);
    return word_with_byte(word, 3, request.second);
}

static inline struct request request_from_word(uint64_t word)
{
    return (struct request){word_byte(word, 1), word_byte(word, 2), word_byte(word, 3),
                            (uint32_t)word_field(word, 0, REQUEST_VALUE_BITS)};
}

#define REQUEST(name, ...) ((struct request){.function = MONITOR_##name, __VA_ARGS__})

enum {
    PROCESSOR_MTR = 0,
    PROCESSOR_DSD = 9,
};

/* The unit that is a processor, or UNIT_OUTSIDE if the installation lacks it. */
uint32_t processor_unit(const Gh__Installation *installation, uint32_t processor);
/* "MTR", "PP1" and so on. */
const char *processor_name(uint32_t processor);

/* Sends the request to MTR, and unless it is posted leaves it in the output register too. */
void monitor_send(const struct core *core, uint32_t mtr_unit, uint32_t processor, uint64_t delay_ns,
                  Gh__MonitorRequest *request);
/* For traces: the function's name, and what its arguments mean. */
void request_explain(struct request request, struct buffer *name, struct buffer *detail);
