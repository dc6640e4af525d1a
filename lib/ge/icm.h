/*
 * The intercomputer message (ICM): twelve characters that go before all data between a 635 and a
 * DATANET-30, and say what the data is.
 *
 * The 635 writes an ICM and its data in one record. That ends GE_READY, or GE_INTERMEDIATE if the
 * DATANET rejects it, and the next ICM to be read then gives the reason.
 *
 * The DATANET writes by raising a special interrupt. DATANET_READ_ICM ends GE_INTERMEDIATE with the
 * ICM, or GE_READY if there is none. The 635 then accepts it with DATANET_READ_DATA, which gives
 * the ICM again and the data, or writes a rejection.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/ge/word.h"

enum {
    /* Device commands. No other device has these, so a trace can tell them by their codes. */
    DATANET_READ_ICM = 006,
    DATANET_READ_DATA = 007,
    DATANET_WRITE = 016,

    DATANET_LINES = 31, /* from 1; line 0 stands for them all */

    ICM_WORDS = 2,
    ICM_MOST_CHARACTERS = 1296, /* of direct output */
    ICM_MOST_INPUT = 160,       /* of direct input */
    ICM_MOST_DATA_WORDS = 1 + ICM_MOST_CHARACTERS / GE_BYTES_PER_WORD,
    ICM_MOST_RETRIES = 3, /* of an ICM that is rejected for what it says */

    ICM_TELETYPEWRITER = 004, /* a terminal type */
    ICM_END_OF_TAPE = 023,    /* X-OFF, the last character of paper tape input */
};

/*
 * The data is text (icm_pack_text) in direct access. Cards and lines for a station are a block in
 * standard system format. A name is one BCD word. With nothing to say there is one word of zero.
 */
enum icm_operation {
    /* From the 635. */
    ICM_INPUT_ACCEPTED = 000,
    ICM_ACCEPT_OUTPUT = 001,
    ICM_ACCEPT_FINAL_OUTPUT = 002,
    ICM_OUTPUT_NOT_AVAILABLE = 003,
    ICM_TERMINATE_INPUT = 004, /* the block's serial number is a three-character reason */
    ICM_ACCEPT_NO_MORE_CALLS = 005,
    ICM_ACCEPT_CALLS = 006,
    ICM_TERMINATE_CALLS = 007,
    ICM_ACCEPT_DIRECT_OUTPUT = 010,
    ICM_DIRECT_OUTPUT_THEN_INPUT = 011,
    ICM_REJECTED_BY_635 = 012,
    ICM_WAIT_FOR_OUTPUT = 013,
    ICM_DIRECT_OUTPUT_THEN_TAPE = 014,
    ICM_ACCEPT_TAPE_INPUT = 015,

    /* From the DATANET-30. */
    ICM_FINAL_OUTPUT_ACCEPTED = 024,
    ICM_ACCEPT_INPUT = 025, /* a deck's first has no cards, and asks for leave to send them */
    ICM_ACCEPT_LAST_INPUT = 026,
    ICM_SEND_OUTPUT = 027,
    ICM_BACKSPACE_OUTPUT = 030,
    ICM_BREAK = 031,
    ICM_SEND_STATUS = 032,
    ICM_ABORT = 033,
    ICM_CONNECT_TO_SLAVE = 034,
    ICM_ACCEPT_DIRECT_INPUT = 035,
    ICM_LINE_DISCONNECT = 036,
    ICM_REJECTED_BY_DATANET = 037,

    ICM_OPERATIONS = 0100,
};

enum icm_reason {
    ICM_NOT_REJECTED,
    ICM_BAD_LINE,
    ICM_BAD_OPERATION,
    ICM_BAD_STATION,
    ICM_BAD_WORD_COUNT,
    ICM_BAD_CHECKSUM,
};

struct icm {
    unsigned station;         /* characters 0-1 */
    unsigned line;            /* 2 */
    unsigned terminal_type;   /* 3 */
    unsigned hardware_status; /* 4, of a DATANET-760 */
    unsigned operation;       /* 5 */
    unsigned screen;          /* 6, of a DATANET-760 */
    unsigned words;           /* 7-8: of data, at least one */
    unsigned reason;          /* 9 */
};

/* Character 11 becomes the checksum. */
void icm_pack(struct icm icm, uint64_t words[ICM_WORDS]);
struct icm icm_unpack(const uint64_t words[ICM_WORDS]);
bool icm_checksum_is_right(const uint64_t words[ICM_WORDS]);

/* NULL for a code that is not defined. */
const char *icm_operation_name(unsigned operation);
/* Appends "32 send status, line 3, station AB, 1 word". */
void icm_describe(const uint64_t words[ICM_WORDS], struct buffer *text);

/* Text is a word with the count in its upper half, and then 9-bit characters. */
static inline size_t icm_text_words(size_t characters)
{
    return 1 + (characters + GE_BYTES_PER_WORD - 1) / GE_BYTES_PER_WORD;
}

/* Fills icm_text_words(text.size) words. */
void icm_pack_text(struct bytes text, uint64_t *words);

static inline unsigned icm_text_character(const uint64_t *words, size_t index)
{
    return ge_byte(words[1 + index / GE_BYTES_PER_WORD], index % GE_BYTES_PER_WORD);
}
