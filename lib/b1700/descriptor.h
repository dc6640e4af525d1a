/* The I/O descriptor. It is known by its reference address, which is that of its RS field. */
#pragma once

#include "lib/b1700/memory.h"

/* Offsets from the reference address. The first seven are the manual's. */
enum descriptor_field {
    DESCRIPTOR_E = -S_FIELD_BITS,  /* where the data ended; in reverse, where they begin */
    DESCRIPTOR_RS = 0,             /* result status */
    DESCRIPTOR_LINK = S_FIELDS(1), /* never zero; it may be the descriptor itself */
    DESCRIPTOR_OP = S_FIELDS(2),
    DESCRIPTOR_A = S_FIELDS(3), /* the first bit of the buffer */
    DESCRIPTOR_B = S_FIELDS(4), /* the bit after its last */
    DESCRIPTOR_C = S_FIELDS(5), /* the file address; for tape, the subchain's lock descriptor */

    DESCRIPTOR_EVENT = S_FIELDS(6),       /* caused when the operation completes */
    DESCRIPTOR_NEXT_BUFFER = S_FIELDS(7), /* the ring of a file's descriptors */
    /* The job that the control is told of. After a card is read, it is the card's. */
    DESCRIPTOR_JOB = S_FIELDS(8),
};

enum {
    /* A descriptor takes DESCRIPTOR_BITS, and its reference address is this far in. */
    DESCRIPTOR_REFERENCE = S_FIELDS(1),
    DESCRIPTOR_BITS = S_FIELDS(10),
};

/* The two leftmost bits of RS. Storing a result descriptor there locks it. */
enum rs_status {
    RS_READY = 0,
    RS_IN_PROCESS = S_BIT(1),
    RS_LOCKED = S_BIT(0), /* or complete */
    RS_EXCEPTION = S_BIT(0) | S_BIT(1),
};

/* The rest of RS, until the result replaces it. */
enum {
    RS_STATUS = RS_EXCEPTION,

    /* GISMO's toggles. */
    RS_DISK = S_BIT(2),
    RS_TAPE = S_BIT(3),
    RS_DATA_COMM = S_BIT(4),
    RS_SORTER = S_BIT(5),
    RS_LOCKED_STATE = S_BIT(6), /* inside a tape subchain */
    RS_LONG_RECORD = S_BIT(7),
    RS_TOGGLES = RS_DISK | RS_TAPE | RS_DATA_COMM | RS_SORTER | RS_LOCKED_STATE | RS_LONG_RECORD,

    /* The requestor's. */
    RS_MICRO_MCP = S_BIT(14), /* the interrupt goes to the MMQ, not the SMQ */
    RS_INTERRUPT = S_BIT(15), /* an exception interrupts without it */
    RS_HIGH_PRIORITY = S_BIT(16),
    RS_PORT_SOFT_IO = S_BIT(17) | S_BIT(18) | S_BIT(19),
    RS_CHANNEL = 0xF, /* on an exchange, the primary channel */
};

/* Op codes that GISMO acts on itself. The controls' are in control.h. */
enum {
    DESCRIPTOR_OP_LOCK = 0xE80000, /* heads a tape subchain: A is its first, B the next to do */
    DESCRIPTOR_OP_STOP = 0xF00000, /* completes at once and ends linking */
};

/* The C field of a sorter's descriptor. */
enum {
    SORTER_C_POCKET_SHIFT = 16, /* the first 8 bits: the pocket, then the control's answer */
    SORTER_C_BAD_READ = S_BIT(16),
};

static inline uint32_t descriptor_get(const struct s_memory *memory, uint32_t reference,
                                      enum descriptor_field field)
{
    return s_memory_field(memory, reference + (uint32_t)field);
}

static inline void descriptor_set(struct s_memory *memory, uint32_t reference,
                                  enum descriptor_field field, uint32_t value)
{
    s_memory_set_field(memory, reference + (uint32_t)field, value);
}

static inline enum rs_status descriptor_status(const struct s_memory *memory, uint32_t reference)
{
    return (enum rs_status)(descriptor_get(memory, reference, DESCRIPTOR_RS) & RS_STATUS);
}

/* Locked, with or without an exception. */
static inline bool descriptor_is_complete(const struct s_memory *memory, uint32_t reference)
{
    return descriptor_get(memory, reference, DESCRIPTOR_RS) & RS_LOCKED;
}
