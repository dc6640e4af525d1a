/*
 * What the supervisor, the Exchange and the units agree on. The memo names LOCATE and the kinds of
 * interrupt; the codes are ours.
 *
 * An instruction is one conversation: a LOCATE, then the operation. A channel word holds a byte.
 * The first word that a unit gives for any function is its status, and what it has read follows.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define STRETCH_CPU_NAME "cpu"
#define STRETCH_EXCHANGE_NAME "exchange"

enum {
    STRETCH_MEMORY_WORDS = 1 << 18,
    STRETCH_WORD_BYTES = 8,
    STRETCH_CHANNELS = 32,
    STRETCH_CHANNEL_UNITS = 8,
    STRETCH_MOST_BYTES = 2048, /* in one transfer */

    STRETCH_PRINT_COLUMNS = 132,
    STRETCH_TYPED_COLUMNS = 120,

    /* A disk's arcs are numbered through all its tracks. A transfer stays on one track. */
    STRETCH_ARC_BYTES = 256,
    STRETCH_TRACK_ARCS = 128,
    STRETCH_TRACKS = 512,
};

enum stretch_operation {
    STRETCH_LOCATE = 1, /* a disk takes the arc, as two bytes, high first */
    STRETCH_READ,
    STRETCH_WRITE,
    STRETCH_READ_BACKWARD,
    STRETCH_SPACE,
    STRETCH_BACKSPACE,
    STRETCH_WRITE_MARK,
    STRETCH_REWIND,
    STRETCH_EJECT,
    STRETCH_OPERATIONS,
};

enum stretch_status {
    STRETCH_END_OF_OPERATION,
    STRETCH_END_EXCEPTION, /* a mark, either end of what is recorded, an end-of-job card, no line */
    STRETCH_UNIT_CHECK,    /* the data is bad */
    /* Exchange program checks. */
    STRETCH_BAD_OPERATION,
    STRETCH_BAD_ARC,
    STRETCH_BAD_CONTROL_WORD,
    /* Rejects: nothing was done. A unit signals when it is worth trying again. */
    STRETCH_CHANNEL_BUSY,
    STRETCH_UNIT_BUSY,
    STRETCH_HOPPER_EMPTY,
    STRETCH_NOT_READY,
    STRETCH_CARD_JAM,
    STRETCH_PAPER_OUT,
    STRETCH_NO_ANSWER,
    STRETCH_PROTECTED,
    STRETCH_END_OF_TAPE,
    /* Not the end of an instruction. */
    STRETCH_SIGNAL,
    STRETCH_STATUSES,
};

static inline bool stretch_is_program_check(uint64_t status)
{
    return status >= STRETCH_BAD_OPERATION && status <= STRETCH_BAD_CONTROL_WORD;
}

static inline bool stretch_is_reject(uint64_t status)
{
    return status >= STRETCH_CHANNEL_BUSY && status < STRETCH_SIGNAL;
}

static inline bool stretch_reads(uint64_t operation)
{
    return operation == STRETCH_READ || operation == STRETCH_READ_BACKWARD;
}

/* In capitals, for any value. */
const char *stretch_operation_name(uint64_t operation);
const char *stretch_status_name(uint64_t status);
