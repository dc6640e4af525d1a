/*
 * The CA/RC protocol. A cycle is a Command Activate to a control and its Response Complete, which
 * has the control's status count as it was before the cycle. A burst is all the cycles that GISMO
 * makes on one visit to a control, and is one Conversation to address 0 of the control's channel.
 * The answer comes when the last cycle ends. Send a channel one burst at a time.
 *
 * Service request is an Attention from the control. It is a hint, to be followed by burst_service:
 * if that finds status 10 there is nothing to do yet, and status 1 is a seek complete.
 *
 * A control that loses power keeps its state, and a burst that went unanswered had no effect: it
 * may be sent again when power returns. Or the whole descriptor may be initiated again, on this
 * control or another on its exchange. A tape drive undoes an op whose result was never taken when
 * it is given the same op code and reference address again, so no record is lost or doubled.
 *
 * A command that the status count does not allow ends the burst. The control tells the operator,
 * gives up its operation and goes to status 1, and the report has RESULT_ILLEGAL_COMMAND.
 */
#pragma once

#include "lib/b1700/control.h"
#include "lib/unit/unit.h"

#define CYCLE_NS (2 * MICROSECOND_NS) /* with the microcode around it */

/* A CA word: the type and the variant. The channel goes in bits 4-7, and data in bits 8-23. */
enum command {
    COMMAND_TEST_STATUS = 0x100001,
    COMMAND_CLEAR = 0x100003, /* and test status */
    COMMAND_TEST_SERVICE_REQUEST = 0x100005,
    COMMAND_TERMINATE_DATA = 0x100006,
    COMMAND_TRANSFER_OUT = 0x200000,
    COMMAND_TRANSFER_IN = 0x400000,
    COMMAND_BYTE_COUNT = 0x600000, /* in status 7 of a disk read; without it, one segment is read */
    COMMAND_CHANNEL_SHIFT = 16,
    COMMAND_CHANNEL = 0x0f0000,
};

/* An RC word: toggles, the status count, and the device id or data. */
enum {
    TOGGLE_ODD_BYTE = 0x800000, /* this cycle of a wide control carries one character only */
    TOGGLE_POCKET_SELECT = 0x400000,
    TOGGLE_REVERSE = 0x200000,
    RESPONSE_STATUS_SHIFT = 16,
    RESPONSE_STATUS = 0x1f0000,
    RESPONSE_DATA = 0x00ffff,
};

/* Those that begin an item of three bytes are followed by the next two counts. */
enum status_count {
    STATUS_ABSENT = 0,
    STATUS_OP_CODE = 1, /* cleared */
    STATUS_FILE_ADDRESS = 4,
    STATUS_REFERENCE_OUT = 7,
    STATUS_BUSY = 10,
    STATUS_REFERENCE_FOR_DATA = 11,
    STATUS_OUTPUT = 14,
    STATUS_INPUT = 15,
    STATUS_END_OF_BUFFER = 16, /* the last byte, with more buffers to come */
    STATUS_LAST_BUFFER = 17,
    STATUS_REFERENCE_FOR_RESULT = 18,
    STATUS_RESULT = 21,
    STATUS_COUNTS = 24,
    ITEM_BYTES = 3,
};

/* Sets of status counts. */
#define IN_STATUS(count) (1U << (count))
#define IN_ITEM(first) (7U << (first))
#define IN_ANY_STATUS (IN_STATUS(STATUS_COUNTS) - 1)
#define IN_BUFFER_END (IN_STATUS(STATUS_END_OF_BUFFER) | IN_STATUS(STATUS_LAST_BUFFER))
#define IN_DATA (IN_STATUS(STATUS_OUTPUT) | IN_STATUS(STATUS_INPUT) | IN_BUFFER_END)
#define IN_REFERENCE_IN (IN_ITEM(STATUS_REFERENCE_FOR_DATA) | IN_ITEM(STATUS_REFERENCE_FOR_RESULT))

static inline unsigned response_status(uint32_t response)
{
    return (response & RESPONSE_STATUS) >> RESPONSE_STATUS_SHIFT;
}

/* The table of legal transitions. Only TERMINATE DATA may leave a buffer before its end. */
bool status_may_follow(unsigned from, unsigned to, bool terminated);

/* What GISMO knows of the descriptor that it is working on. */
struct burst_order {
    uint32_t channel;
    uint32_t op, file_address, reference;
    /* A write: the characters from E.ADR to B.ADR. The first CONTROL_BUFFER_CHARACTERS will do. */
    const uint8_t *output;
    size_t remaining; /* how many there are from E.ADR to B.ADR, whether to write or to fill */
    bool byte_count;  /* set this for a disk */
};

/* These live in the arena. Send one with turn_send_on_channel(turn, channel, 0, ...). */
Gh__Conversation *burst_test_status(struct arena *arena, uint32_t channel);
/* Test status; clear unless in 1; op code; file address; any data; reference address. */
Gh__Conversation *burst_initiate(struct arena *arena, const struct burst_order *order);
/*
 * Test status; reference address in; any data, and terminate if memory runs out first; then the
 * reference address out, or the result in. Initiate and service both end with a test status.
 */
Gh__Conversation *burst_service(struct arena *arena, const struct burst_order *order);
/*
 * After a sorter READ, whose result has second op complete off, TOGGLE_POCKET_SELECT is up until
 * this is sent. The report's one character of input is POCKET_SELECTED or POCKET_TOO_LATE.
 * Initiating another op instead rejects the document.
 */
Gh__Conversation *burst_pocket_select(struct arena *arena, uint32_t channel, uint8_t pocket);

/* What the answer to a burst comes to. */
struct burst_report {
    bool answered; /* false if no control is there, or it has no power */
    enum control_id id;
    unsigned first_status, status; /* at the first and last test status */
    uint32_t toggles;              /* at the last test status; TOGGLE_REVERSE if at any */
    bool has_reference, has_result;
    uint32_t reference, result;
    struct bytes input; /* in the order of arrival: with TOGGLE_REVERSE, store it downwards */
    size_t output_taken;
    bool terminated; /* memory ran out before the control's data did */
    size_t cycles;
};

/* The answer may hold any values. The input lives in the arena. */
struct burst_report burst_read_answer(struct arena *arena, const Gh__Conversation *answer);

/*
 * The parts that bursts are made of. A step is a Transfer that repeats one command for as long as
 * the status count is in a set, which stands for the tests that GISMO makes between cycles.
 */
struct burst_step {
    enum command command;
    uint32_t statuses;
    /* TRANSFER OUT: the characters. TRANSFER IN and BYTE COUNT: how many. Others go once. */
    const uint8_t *output;
    size_t count;
};

void burst_add(struct arena *arena, Gh__Conversation *burst, uint32_t channel,
               struct burst_step step);

/*
 * In a Transfer, `function` is the CA word, `guard_value` the set, `words` a character each and
 * `input_count` the count. The answer has a Transfer for each step that made a cycle, with two
 * words to each RC, the high first. An empty one with this function ends a burst that was illegal.
 */
enum {
    BURST_ILLEGAL = 0xf00000
};

static inline uint32_t burst_response(const uint16_t words[2])
{
    return (uint32_t)words[0] << RESPONSE_STATUS_SHIFT | words[1];
}

/* The name of a CA word, or NULL. */
const char *burst_command_name(uint32_t command);
/* For a machine's `explain`: false unless the body is a burst or the answer to one. */
bool burst_explain(const Gh__Body *body, struct buffer *name, struct buffer *detail);
