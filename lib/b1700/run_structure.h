/* The part of a run structure nucleus that GISMO uses. The MCP's fields follow it. */
#pragma once

#include "lib/b1700/memory.h"

enum run_queue {
    RUN_NOT_QUEUED, /* running, or being served by an MCP */
    RUN_READY_Q,    /* by priority, and in turn among equals */
    RUN_SCQ,        /* the SDL MCP's communicate queue */
    RUN_MCQ,        /* the micro MCP's */
    RUN_WAIT_Q,
    RUN_QUEUES,
};

enum {
    RSN_MOST_EVENTS = 3,
    RSN_PRIORITY_MCP = 0xFF, /* the SDL MCP's; programs have less */
};

/* Offsets from the nucleus, whose address is the program's limit register. */
enum {
    RSN_LINK = S_FIELDS(0),
    RSN_QUEUE = S_FIELDS(1),      /* enum run_queue */
    RSN_NEXT_QUEUE = S_FIELDS(2), /* where it goes when its wait ends */
    RSN_PRIORITY = S_FIELDS(3),   /* the highest runs first */
    RSN_MIX = S_FIELDS(4),        /* its number in the mix */

    /* The communicate, as far as GISMO reads it. */
    RSN_VERB = S_FIELDS(5),
    RSN_FILE = S_FIELDS(6),        /* the file's number, for the trace */
    RSN_FIB = S_FIELDS(7),         /* READ and WRITE: the file's FIB; with 0 the SDL MCP is asked */
    RSN_RECORD = S_FIELDS(8),      /* the absolute address of the program's record */
    RSN_RECORD_BITS = S_FIELDS(9), /* cut or filled with blanks to fit the file's */

    RSN_EVENTS = S_FIELDS(10),                          /* awaited: their addresses, or 0 */
    RSN_CLOCK = RSN_EVENTS + S_FIELDS(RSN_MOST_EVENTS), /* a time: when the wait ends, or 0 */
    RSN_PROCESSOR_TIME = RSN_CLOCK + S_TIME_BITS,       /* a time: kept by the state switch */
    RSN_GISMO_BITS = RSN_PROCESSOR_TIME + S_TIME_BITS,
};

/* The verbs that GISMO knows. All others are the SDL MCP's. */
enum {
    RSN_VERB_INTERRUPTED = 0, /* it asks for nothing, and goes back to the ready queue */
    RSN_VERB_READ = 1,
    RSN_VERB_WRITE = 2,
};
