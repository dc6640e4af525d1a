/* What the parts of remote I/O share: the lines, and the ICMs that are owed to them. */
#pragma once

#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/remote/remote.h"

#define TIME_SHARING_NAME "TSS"

enum gerout_operation {
    GEROUT_OUTPUT = 003,
    GEROUT_OUTPUT_THEN_INPUT = 004,
    GEROUT_INQUIRY = 005,
    GEROUT_TERMINAL_TYPE = 006,
    GEROUT_UNDEFINED = 007,
    GEROUT_LAST_INPUT_ACCEPTED = 010,
    GEROUT_TERMINATE_INPUT = 011,
    GEROUT_INPUT_ACCEPTED = 012,
    GEROUT_OUTPUT_NOT_AVAILABLE = 013,
    GEROUT_FINAL_OUTPUT = 014,
    GEROUT_ACCEPT_OUTPUT = 015,
    GEROUT_UNLINK_GEIN = 016,
    GEROUT_DISCONNECT = 017,
    GEROUT_LINE_STATUS = 020,
    GEROUT_OUTPUT_THEN_TAPE = 021,
    GEROUT_TAPE_INPUT = 022,
    GEROUT_WAIT_FOR_OUTPUT = 023,
};

/* Bits 31 to 35 of a GEROUT's status word. */
enum {
    TERMINAL_IDLE = 020,
    TERMINAL_BUSY = 010,
    TERMINAL_COMPLETE = 004,
    TERMINAL_DISCONNECTED = 002,
    TERMINAL_BREAK = 001,
};

/* What an ICM's data is made from when its turn comes. The numbers are kept in LINE_NOTICE. */
enum notice {
    NOTICE_NONE,
    NOTICE_PROGRAM_TEXT,
    NOTICE_LISTING,
    NOTICE_STATUS,
    NOTICE_JOB_ACCEPTED,
    NOTICE_INPUT_TERMINATED,
    NOTICE_NO_OUTPUT,
    NOTICE_WAIT_FOR_OUTPUT,
    NOTICE_OUTPUT_STOPPED,
    NOTICE_ABORTED,
    NOTICE_DISCARDED,
    NOTICE_NO_JOB,
    NOTICE_CALL_GIVEN_UP,
    NOTICE_NO_TIME_SHARING,
    NOTICE_PROGRAM_ENDED,
    NOTICES
};

/* Why input is terminated. */
#define REASON_BAD_CARD "CRD"
#define REASON_TOO_LONG "BIG"
#define REASON_BREAK "BRK"
#define REASON_ABORTED "ABT"

enum {
    REMOTE_MOST_CARDS = 10000,
};

static inline bool line_is_direct(const struct gecos *gecos, uint32_t line)
{
    return get(gecos, line, LINE_MODE) == MODE_DIRECT_ACCESS ||
           get(gecos, line, LINE_MODE) == MODE_TIME_SHARING;
}

/* mdnet.c */

/* The ICM replaces any that the line was owed. */
void mdnet_owe(struct gecos *gecos, uint32_t line, enum icm_operation operation,
               enum notice notice);

/* lines.c */

/* The line of a station, or 0. */
uint32_t line_find(const struct gecos *gecos, unsigned station);
/* Whether the ICM in the DATANET's buffer may be accepted. */
enum icm_reason line_check_icm(const struct gecos *gecos, uint32_t datanet);
void line_take_icm(struct gecos *gecos, uint32_t datanet);
/* The DATANET has accepted the ICM that the line was owed. */
void line_written(struct gecos *gecos, uint32_t line);
/* Ends what the line was doing with a few words for the caller. */
void line_answer(struct gecos *gecos, uint32_t line, enum notice notice);
/* Has the DATANET end the call. */
void line_hang_up(struct gecos *gecos, uint32_t line, enum notice notice);
/* The call has ended. */
void line_drop(struct gecos *gecos, uint32_t line);

/* mrout.c */

/*
 * GROUT for the system's own operations, 10 to 16 and 23. `operand` is the calling sequence's A, or
 * the reason for terminating input.
 */
void mrout_for_system(struct gecos *gecos, enum gerout_operation operation, uint32_t line,
                      uint32_t operand);

/* direct.c */

/* An open request, now the job's, or 0. */
uint32_t direct_new_request(struct gecos *gecos, uint32_t job);
/* The job's first request in that state, or 0. */
uint32_t direct_find_request(const struct gecos *gecos, uint32_t job, enum request_state state);
/* The record of the job's inquiry, answered or not, or 0. */
uint32_t direct_inquiry_of(const struct gecos *gecos, uint32_t job);
void direct_end_request(struct gecos *gecos, uint32_t request, unsigned status);
/* Ends those of a line. False if it has none. */
bool direct_end_requests(struct gecos *gecos, uint32_t line, unsigned status);
/* SWAP: gives a new inquiry the first line that waits for that name. */
void direct_find_caller(struct gecos *gecos, uint32_t inquiry);
void direct_connect(struct gecos *gecos, uint32_t line);
void direct_written(struct gecos *gecos, uint32_t line);
void direct_take_input(struct gecos *gecos, uint32_t line, const uint64_t *data, size_t count);
void direct_take_send_output(struct gecos *gecos, uint32_t line);

/* rgin.c and geout.c */

void rgin_take_cards(struct gecos *gecos, uint32_t line, const uint64_t *data, size_t count,
                     bool last);
/* The line's deck, if it has begun, becomes an aborted job. */
void rgin_abandon(struct gecos *gecos, uint32_t line);
/* The oldest job that the line's station sent under LINE_NAME, or under any name with none. */
uint32_t geout_find_job(const struct gecos *gecos, uint32_t line);
void geout_begin(struct gecos *gecos, uint32_t line, bool backspace);
void geout_take_send_output(struct gecos *gecos, uint32_t line);
/* The line takes no more of its job's output. */
void geout_detach(struct gecos *gecos, uint32_t line);
void geout_discard(struct gecos *gecos, uint32_t job);
/* Whether the job is kept only for its output, which no line is taking. */
bool geout_is_spare(const struct gecos *gecos, uint32_t job);

/* notices.c */

/* Makes the data of the ICM that the line is owed, and returns the count of its words. */
size_t notice_compose(const struct gecos *gecos, uint32_t line, uint64_t data[ICM_MOST_DATA_WORDS]);
