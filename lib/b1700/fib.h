/*
 * The part of a file information block that the micro MCP uses. The SDL MCP's fields follow it.
 *
 * A file has a ring of descriptors, by DESCRIPTOR_NEXT_BUFFER, each with a buffer from A to B and
 * with its op set. The SDL MCP opens an input file by initiating them all, and an output file by
 * locking them all. The micro MCP then moves one record for each communicate, waits while the
 * current descriptor is not complete, and initiates it again when its buffer is used up.
 *
 * It passes the communicate to the SCQ, undone, if the verb is not the file's, the descriptor has
 * an exception, no records are left, or it needs a block and none are left. The SDL MCP may put
 * that right and return the run structure to the MCQ. An input buffer that is used up while no
 * blocks are left stays locked with E equal to A, and stops the file when the ring comes round.
 */
#pragma once

#include "lib/b1700/memory.h"

enum {
    FIB_VERB = S_FIELDS(0),    /* RSN_VERB_READ or RSN_VERB_WRITE; 0 leaves all to the SDL MCP */
    FIB_CHANNEL = S_FIELDS(1), /* to dispatch on */
    FIB_CURRENT = S_FIELDS(2), /* the descriptor whose buffer is in use */
    FIB_RECORD_BITS = S_FIELDS(3),
    FIB_POSITION = S_FIELDS(4),     /* the bits of that buffer that are used */
    FIB_RECORD_COUNT = S_FIELDS(5), /* moved so far */
    FIB_RECORDS_LEFT = S_FIELDS(6), /* these two count down, unless they are FIB_UNLIMITED */
    FIB_BLOCKS_LEFT = S_FIELDS(7),  /* that the micro MCP may initiate */
    FIB_NEXT_ADDRESS = S_FIELDS(8), /* disk: the C field of the next block */
    FIB_ADDRESS_STEP = S_FIELDS(9), /* what a block adds to it; with 0, C is left alone */
    FIB_MICRO_BITS = S_FIELDS(10),

    FIB_UNLIMITED = S_FIELD_MASK,
};
