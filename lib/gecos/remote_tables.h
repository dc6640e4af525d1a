/* .MDNET's tables in memory, which follow the card stacks. */
#pragma once

#include "lib/ge/icm.h"
#include "lib/gecos/tables.h"

#define REMOTE_JOBS_READ NUMBER(0)
#define REMOTE_LAST_ADMITTED UPPER(1) /* a line */

/* One for each DATANET-30: its channel's state, a buffer, and its lines' table, .CRMSC. */
#define DATANET_SCT UPPER(0)
#define DATANET_ENTRY LOWER(0)       /* GEPOP's I/O entry, while there is work */
#define DATANET_PHASE FIELD(1, 0, 5) /* enum datanet_phase */
#define DATANET_HAS_ICM FLAG(1, 6)   /* a special interrupt has come */
#define DATANET_RETRIES FIELD(1, 8, 11)
#define DATANET_MODE_AT_ICM FIELD(1, 12, 17) /* the line's, when the ICM was checked */
#define DATANET_REASON FIELD(1, 18, 23)
#define DATANET_LINE_WRITTEN FIELD(1, 24, 29)

enum datanet_phase {
    PHASE_IDLE,
    PHASE_WRITE,
    PHASE_READ_ICM,
    PHASE_READ_DATA,
    PHASE_REJECT,
    PHASE_READ_REJECTION, /* the ICM and then the data that follow a rejected write */
    PHASE_READ_REJECTION_DATA,
};

/* A line. Line 0 has only the ICM that is owed to the DATANET itself. */
#define LINE_MODE FIELD(0, 0, 5) /* enum line_mode */
#define LINE_TYPE FIELD(0, 6, 11)
#define LINE_BREAK FLAG(0, 12) /* which the program has not yet been told of */
#define LINE_OWES_ICM FLAG(0, 13)
#define LINE_SENDING FLAG(0, 14) /* that ICM is the one on the channel */
#define LINE_RETRIES FIELD(0, 15, 17)
#define LINE_OPERATION FIELD(0, 18, 23)
#define LINE_STATION FIELD(0, 24, 35)
#define LINE_PROGRAM UPPER(1)
#define LINE_NOTICE FIELD(1, 18, 23) /* enum notice: what the ICM's data says */
#define LINE_OUTPUT UPPER(2)         /* a remote request, until the line can take another */
#define LINE_INPUT LOWER(2)          /* one that waits for the caller */
#define LINE_ADDRESS UPPER(3)        /* GEIN's buffer, or GEOUT's DCWs */
#define LINE_REASON LOWER(3)         /* why input was terminated */

/* The manual's interface modes. */
enum line_mode {
    MODE_DISCONNECT = 0,
    MODE_IDLE = 1,
    MODE_ACTIVITY_TERMINATION = 2,
    MODE_DIRECT_ACCESS = 3,
    MODE_GEOUT = 4,
    MODE_REMOTE_GEIN = 5,
    MODE_TIME_SHARING = 6,
    MODE_CONNECT_TO_SLAVE = 7,
    MODE_ABORT_REQUEST = 9,
};

/* A slave program's MME GEROUT, from then until its courtesy call. Addresses are the program's. */
#define REQUEST_PROGRAM UPPER(0)
#define REQUEST_STATE FIELD(0, 24, 29) /* enum request_state */
#define REQUEST_OPERATION FIELD(0, 30, 35)
#define REQUEST_OUTPUT_AREA UPPER(1)
#define REQUEST_INPUT_AREA LOWER(1) /* an inquiry's: its VFD word */
#define REQUEST_STATUS_RETURN UPPER(2)
#define REQUEST_COURTESY_CALL LOWER(2)

enum request_state {
    REQUEST_OPEN,
    REQUEST_WRITING,
    REQUEST_TYPING,  /* written, and the DATANET has not yet asked for more */
    REQUEST_READING, /* written, and the caller has not yet answered */
    REQUEST_CALL_DUE,
    REQUEST_INQUIRY,  /* .RINQ */
    REQUEST_ANSWERED, /* an inquiry's record stays, to say that the program takes calls */
};

/* .SREMT, the word of a job's SSA after its I/O entries. */
#define SREMT_LINE UPPER(0377)            /* that GEIN reads or GEOUT writes */
#define SREMT_DIRECT FLAG(0377, 18)       /* the activity has used GEROUT */
#define SREMT_NEWS FLAG(0377, 19)         /* a remote request has ended since the last GERELC */
#define SREMT_DUE FLAG(0377, 20)          /* cards have come, or the line wants output */
#define SREMT_LAST FLAG(0377, 21)         /* of either */
#define SREMT_DISCARD FLAG(0377, 22)      /* its output is not to be kept for the station */
#define SREMT_STATION FIELD(0377, 24, 35) /* that sent the job, or 0 */

enum {
    GECOS_DATANETS = 3,

    LINE_NAME = 4, /* BCD: the job or the program that was asked for */
    LINE_TABLE_WORDS = 5,
    REQUEST_NAME = 3,
    REQUEST_WORDS = 4,
    REMOTE_REQUEST_COUNT = 2 * GECOS_DATANETS * DATANET_LINES + 2 * GECOS_JOBS,

    DATANET_DCWS = 2,
    DATANET_ICM = 4,
    DATANET_DATA = DATANET_ICM + ICM_WORDS,
    DATANET_LINE_TABLE = DATANET_DATA + ICM_MOST_DATA_WORDS,
    DATANET_WORDS = DATANET_LINE_TABLE + (1 + DATANET_LINES) * LINE_TABLE_WORDS,

    REMOTE = CARD_STACKS + GECOS_JOBS * CARD_STACK_WORDS,
    DATANETS = REMOTE + 010,
    DATANETS_END = DATANETS + GECOS_DATANETS * DATANET_WORDS,
    REMOTE_REQUESTS = DATANETS_END,
    REMOTE_END = REMOTE_REQUESTS + REMOTE_REQUEST_COUNT * REQUEST_WORDS,
};

_Static_assert(SSA_ENTRIES + SSA_ENTRY_COUNT * ENTRY_WORDS <= 0377, ".SREMT must be free");
_Static_assert((int)REMOTE_END <= (int)SLAVE_MEMORY, "the tables must fit");

static inline uint32_t line_of_number(uint32_t datanet, uint32_t number)
{
    return datanet + DATANET_LINE_TABLE + number % (1 + DATANET_LINES) * LINE_TABLE_WORDS;
}

static inline uint32_t datanet_of_line(uint32_t line)
{
    return DATANETS + (line - DATANETS) / DATANET_WORDS % GECOS_DATANETS * DATANET_WORDS;
}

static inline uint32_t line_number(uint32_t line)
{
    return (line - datanet_of_line(line) - DATANET_LINE_TABLE) / LINE_TABLE_WORDS;
}

/* The line after this one, of any DATANET. After the last it is beyond DATANETS_END. */
static inline uint32_t line_after(uint32_t line)
{
    return line_number(line) < DATANET_LINES
               ? line + LINE_TABLE_WORDS
               : line_of_number(datanet_of_line(line) + DATANET_WORDS, 1);
}

#define FOR_EACH_DATANET(datanet)                                                                  \
    for (uint32_t datanet = DATANETS; (datanet) < DATANETS_END; (datanet) += DATANET_WORDS)
#define FOR_EACH_REMOTE_LINE(line)                                                                 \
    for (uint32_t line = line_of_number(DATANETS, 1); (line) < DATANETS_END;                       \
         (line) = line_after(line))
#define FOR_EACH_REQUEST(request)                                                                  \
    for (uint32_t request = REMOTE_REQUESTS; (request) < REMOTE_END; (request) += REQUEST_WORDS)
