/* GISMO's space at the bottom of memory, which holds all of its state. Zeros are a cleared GISMO.
 */
#pragma once

#include "lib/b1700/run_structure.h"

enum {
    SOFT_IO_CHANNELS = 15, /* channel 15 is the high resolution timer */
    SOFT_IO_PORT = 7,
};

/* The first field of a channel table entry. The second is the head of its queue, if it has one. */
enum {
    CHANNEL_BUSY = S_BIT(0),
    CHANNEL_PENDING = S_BIT(1),        /* link through the head of the queue once more */
    CHANNEL_EXCEPTION_IDLE = S_BIT(2), /* dispatches are inhibited */
    CHANNEL_TIMER = S_BIT(3),          /* the timer dispatches on it */
    CHANNEL_OVERRIDE = S_BIT(4),       /* the next dispatch cancels what is in process */
    CHANNEL_EXCHANGE = S_BIT(5),       /* the link names the next channel on the exchange */
    CHANNEL_PAUSE = S_BIT(6),          /* pause at a locked descriptor */
    CHANNEL_INITIALIZED = S_BIT(7),
    CHANNEL_KEEP_LINKING = S_BIT(8),
    CHANNEL_TO_PAUSE = S_BIT(9),   /* pause this time */
    CHANNEL_POWER_OFF = S_BIT(10), /* ours: the control does not answer */
    CHANNEL_TYPE_DISK = S_BIT(15),
    CHANNEL_TYPE_TAPE = S_BIT(14),
    CHANNEL_LINK_PORT = SOFT_IO_PORT << 4,
    CHANNEL_LINK = 0xF,

    CHANNEL_ENTRY_BITS = S_FIELDS(2),
    CHANNEL_ENTRY_HEAD = S_FIELDS(1),
};

/*
 * What the micro-code kept in scratchpads while it talked to a control. Here an answer takes a turn
 * to come, so each channel has its own.
 */
enum scratchpad {
    SCRATCHPAD_STEP = S_FIELDS(0), /* enum channel_step */
    SCRATCHPAD_REFERENCE = S_FIELDS(1),
    SCRATCHPAD_ID = S_FIELDS(2),       /* the control's device id */
    SCRATCHPAD_LOCK = S_FIELDS(3),     /* the tape subchain that it is in, or 0 */
    SCRATCHPAD_NOTES = S_FIELDS(4),    /* soft I/O's own bits */
    SCRATCHPAD_DISPATCH = S_FIELDS(5), /* a dispatch that must wait for an answer, or 0 */
    SCRATCHPAD_BITS = S_FIELDS(6),
};

enum message_queue {
    MESSAGE_SMQ, /* for the SDL MCP: the interrupt queue */
    MESSAGE_MMQ, /* for the micro MCP */
    MESSAGE_HIGH_PRIORITY,
    MESSAGE_QUEUES,
};

/* A message queue is a ring. A message is its kind and channel, then an address. */
enum {
    MESSAGE_QUEUE_SIZE = 32,
    MESSAGE_BITS = S_FIELDS(2),
    MESSAGE_QUEUE_FIRST = S_FIELDS(0),
    MESSAGE_QUEUE_COUNT = S_FIELDS(1),
    MESSAGE_QUEUE_RING = S_FIELDS(2),
    MESSAGE_QUEUE_BITS = MESSAGE_QUEUE_RING + MESSAGE_QUEUE_SIZE * MESSAGE_BITS,
};

/* Addresses. An event is a field, known by its address, that is 1 once it has been caused. */
enum {
    GISMO_SCQ_EVENT = S_FIELDS(1), /* each of these is set while its queue holds something */
    GISMO_MCQ_EVENT = S_FIELDS(2),
    GISMO_SMQ_EVENT = S_FIELDS(3), /* the high priority queue counts as part of the SMQ */
    GISMO_MMQ_EVENT = S_FIELDS(4),
    GISMO_RUNNING = S_FIELDS(5),     /* the run structure that has the processor, or 0 */
    GISMO_SWITCH_TIME = S_FIELDS(6), /* a time: when it was given it */
    GISMO_TIMER_TIME = GISMO_SWITCH_TIME + S_TIME_BITS,  /* the next timer interrupt, or 0 */
    GISMO_SOFT_IO_TIME = GISMO_TIMER_TIME + S_TIME_BITS, /* processor time used by soft I/O */
    GISMO_RUN_QUEUES = GISMO_SOFT_IO_TIME + S_TIME_BITS, /* the first of each enum run_queue */
    GISMO_TRACE_MASK = GISMO_RUN_QUEUES + S_FIELDS(RUN_QUEUES),
    GISMO_LAST_RUNNING = GISMO_TRACE_MASK + S_FIELD_BITS, /* the one that had it last */
    GISMO_TRACE_HINT = 0x21F,                             /* the trace table's address, or 0 */
    GISMO_CHANNEL_TABLE = S_FIELDS(24),
    GISMO_SCRATCHPADS = GISMO_CHANNEL_TABLE + SOFT_IO_CHANNELS * CHANNEL_ENTRY_BITS,
    GISMO_MESSAGE_QUEUES = GISMO_SCRATCHPADS + SOFT_IO_CHANNELS * SCRATCHPAD_BITS,
    GISMO_END = GISMO_MESSAGE_QUEUES + MESSAGE_QUEUES * MESSAGE_QUEUE_BITS,
};

_Static_assert(GISMO_LAST_RUNNING + S_FIELD_BITS <= GISMO_TRACE_HINT, "the hint is clear");

static inline uint32_t channel_entry_address(unsigned channel)
{
    return GISMO_CHANNEL_TABLE + channel * CHANNEL_ENTRY_BITS;
}

static inline uint32_t scratchpad_address(unsigned channel, enum scratchpad field)
{
    return GISMO_SCRATCHPADS + channel * SCRATCHPAD_BITS + field;
}
