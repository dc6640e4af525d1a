/*
 * What the B1700's I/O controls are asked to do, and what they report: op codes, result descriptors
 * and device ids. burst.h has the CA/RC protocol that carries them, wiring.h says which control is
 * where, and terminal.h has the data comm line's messages.
 *
 * Items are 24 bits, numbered from the left. Characters are 8-bit ASCII.
 */
#pragma once

#include "lib/base/duration.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    CONTROL_CHANNELS = 15,
    CONTROL_LONGEST_RECORD = 0xffff, /* characters that one operation can move */
    /* The most that a disk or tape control takes or gives for one service request. */
    CONTROL_BUFFER_CHARACTERS = 1800,
    SEGMENT_CHARACTERS = 180, /* a disk's file address counts these, from 0 */
    SPO_COLUMNS = 128,
    PRINTER_COLUMNS = 132,
    PRINTER_FORM_LINES = 60,
};

/*
 * An op code is an operator, its variants, and for disk and tape the drive's unit number.
 *
 * Every control knows TEST and PAUSE. A TEST's result has the device id and the unit's condition.
 * A test-and-wait whose condition is not met keeps a simple control busy until it is, or until the
 * control is cleared. A disk or tape control answers at once with second op complete off, and the
 * drive sends Attention when it changes. Any other op on a unit that is not ready has no effect,
 * and ends with RESULT_NOT_READY.
 *
 *   SPO      READ waits for a typed line; WRITE shows one.
 *   reader   READ gives 80 characters. The answer that carries them has the card's job.
 *   printer  WRITE prints for the job of the event that brought the line, and then moves the paper.
 *            With no data it only moves the paper.
 *   disk     READ, WRITE at a file address. The rest of a last segment is written as zeros.
 *   tape     READ, WRITE, SPACE over a record, REWIND.
 *   line     WRITE, READ: see terminal.h.
 *   sorter   READ feeds a document and gives its 80 characters in reverse; then see burst.h.
 */
enum {
    OP_OPERATOR = 0xe00000,
    OP_READ = 0x000000,
    OP_SPACE = 0x200000,
    OP_WRITE = 0x400000,
    OP_REWIND = 0x600000,
    OP_TEST = 0x800000,
    OP_PAUSE = 0xe00000, /* ends after CONTROL_PAUSE_NS */
    OP_UNIT = 0x00000f,

    OP_WAIT_READY = 0x100000, /* TEST */
    OP_WAIT_NOT_READY = 0x080000,
    OP_WAIT_INPUT = 0x040000, /* TEST on the SPO: until a line has been typed */
    OP_WAITS = OP_WAIT_READY | OP_WAIT_NOT_READY | OP_WAIT_INPUT,

    OP_REVERSE = 0x100000,   /* tape READ and SPACE: the characters come last first */
    OP_TO_MARK = 0x080000,   /* tape SPACE: past the next tape mark, which is then no exception */
    OP_TAPE_MARK = 0x080000, /* tape WRITE, with no data */

    OP_SKIP_TO_TOP = 0x100000, /* printer WRITE: a new page; or else */
    OP_ONE_LINE = 0x010000,    /* this times the lines to space, 0 to 15 */
    OP_LINES = 0x0f0000,

    OP_AUTO_POLL = 0x100000,      /* line WRITE and READ */
    OP_POLL_CHARACTER = 0x000100, /* WRITE AUTO POLL: this times the length of a poll sequence */
    OP_POLL_CHARACTERS = 0x000f00,
};

#define CONTROL_PAUSE_NS (8 * MILLISECOND_NS)

/* The result descriptor. A plain success is 800080. */
enum {
    RESULT_COMPLETE = 0x800000,
    RESULT_EXCEPTION = 0x400000, /* with any of the conditions, unless it says otherwise */
    RESULT_NOT_READY = 0x200000,
    RESULT_PARITY = 0x100000,          /* on a reader: holes that are no character, read as '?' */
    RESULT_INVALID = 0x080000,         /* no such op code or file address, or no data to write */
    RESULT_END_OF_FILE = 0x040000,     /* a tape mark was passed */
    RESULT_WRITE_LOCKOUT = 0x020000,   /* no exception to a TEST */
    RESULT_BEGINNING = 0x010000,       /* of tape; no exception to a TEST */
    RESULT_END_OF_TAPE = 0x008000,     /* nothing more is recorded, or a write found no room */
    RESULT_REWINDING = 0x004000,       /* TEST; any other op has second op complete off */
    RESULT_ILLEGAL_COMMAND = 0x002000, /* the protocol was broken: see burst.h */
    RESULT_NO_ETX = 0x001000,          /* GISMO's to set: the message did not fit in memory */
    RESULT_TIME_OUT = 0x000800,        /* no terminal replied */
    RESULT_INPUT_REQUEST = 0x000400,   /* TEST on the SPO: a line waits. No exception */
    /*
     * Off when the op is to be made again: a test-and-wait is not met, the arm has been sent to the
     * cylinder, the drive is busy with another control, or a poll found nothing. When a seek ends
     * or the drive is free, every disk control but DC-1 raises service request in status 1.
     */
    RESULT_SECOND_OP_COMPLETE = 0x000080,
    RESULT_DEVICE_ID = 0x00007e,       /* TEST */
    RESULT_WRITE_AUTO_POLL = 0x000001, /* bits 22 and 23, with second op complete off */
    RESULT_DONT_LINK = 0x000001,       /* sorter: select a pocket, but the read was bad */
};

/* A device id, as it lies in the RC of a test status and in a TEST's result. */
enum control_id {
    CONTROL_ABSENT = 0x00,
    CONTROL_PRINTER = 0x10,
    CONTROL_SORTER = 0x14,
    CONTROL_DC2 = 0x1a,
    CONTROL_DC1 = 0x1c,
    CONTROL_PACK = 0x1e,
    CONTROL_HEAD_PER_TRACK = 0x20,
    CONTROL_READER = 0x2a,
    CONTROL_SPO = 0x2c,
    CONTROL_TAPE = 0x30,
    CONTROL_SINGLE_LINE = 0x40,
};

static inline bool control_is_disk(enum control_id id)
{
    return id >= CONTROL_DC2 && id <= CONTROL_HEAD_PER_TRACK;
}

/* Its drives are units of their own, which other controls may reach too. */
static inline bool control_has_drives(enum control_id id)
{
    return control_is_disk(id) || id == CONTROL_TAPE;
}

/* The characters that one CA/RC cycle carries. Every control takes TERMINATE DATA. */
static inline unsigned control_width(enum control_id id)
{
    return control_has_drives(id) ? 2 : 1;
}

/* The segments on one drive. */
enum {
    HEAD_PER_TRACK_SEGMENTS = 450 * 100,
    DC1_SEGMENTS = 203 * 2 * 32,
    DC2_SEGMENTS = 406 * 2 * 32,
    PACK_SEGMENTS = 406 * 20 * 60,
};

/* The reader-sorter. */
enum {
    SORTER_POCKETS = 16, /* from 0; any other number, or none in time, is the reject pocket */
    SORTER_REJECT = 0x3e,
    /* What the control sends back after a pocket select. */
    POCKET_SELECTED = 0x80,
    POCKET_TOO_LATE = 0x40,
};

/* From the service request for a document until it reaches the first gate. */
#define SORTER_DEADLINE_NS (30 * MILLISECOND_NS)
