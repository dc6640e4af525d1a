/*
 * The central resident: where Chippewa's tables lie, and the fields of their entries. Checkpoints
 * hold these words, so a field may be added but never moved.
 *
 * A table named "notes" is ours. It runs beside one of the manual's, entry for entry, and holds
 * what a system that never polls has to remember.
 */
#pragma once

#include "lib/cdc/exchange_package.h"
#include "lib/chippewa/core.h"

enum {
    /* Pointer words. */
    RPL_POINTER = 01,
    PLD_POINTER = 02,
    DFB_POINTER = 03,
    FNT_POINTER = 04,
    EST_POINTER = 05,
    RSL_POINTER = 06,
    CLD_POINTER = 07,
    TRT_POINTER = 010,

    CST_ADDRESS = 015, /* channel status table: a byte for each channel */
    CLOCK_ADDRESS = 030,
    PP_AREAS = 060,
    POINT_NOTES = 02000,
    EST_ADDRESS = 02100, /* equipment status table */
    EST_NOTES = 02300,
    CLD_ADDRESS = 02500, /* central library directory */
    PLD_ADDRESS = 02700, /* peripheral library directory */
    RPL_ADDRESS = 02740, /* resident peripheral library */
    FNT_ADDRESS = 03000, /* file name table, with the file status table in its odd words */
    DFB_ADDRESS = 04000, /* dayfile buffer */
    FNT_NOTES = 05000,
    EST_NAMES = 06000,
    RSL_ADDRESS = 06200,  /* resident subroutine library */
    TRT_ADDRESS = 010000, /* track reservation tables */
    RESIDENT_WORDS = 014000,

    CHANNELS = 014,
    PROCESSORS = 10, /* MTR is 0, the pool 1 to 8, DSD 9 */
    POOL_FIRST = 1,
    POOL_LAST = 8,
    PP_AREA_WORDS = 010,
    MESSAGE_WORDS = 6,
    POINTS = 8, /* control point 0 is the system's own, and has only words 20 to 27 */
    POINT_WORDS = 0200,
    POINT_NOTE_WORDS = 010,
    EST_ENTRIES = 0200,
    CLD_ENTRIES = 0200,
    PLD_ENTRIES = 040,
    RPL_ENTRIES = 040,
    FNT_ENTRIES = 0400,
    FNT_ENTRY_WORDS = 2,
    DFB_WORDS = 01000,
    TRT_WORDS = 0100,
    MAX_DISKS = 040,

    /* Storage is given out, and RA and FL are kept, in hundreds of words. */
    HUNDRED = 0100,
    USER_WORDS = CDC6600_MEMORY_WORDS - RESIDENT_WORDS,
    READ_PRINT_WORDS = 04000,
    /* The largest job leaves room for one READ and one PRINT. */
    MAX_FIELD_LENGTH = USER_WORDS - 2 * READ_PRINT_WORDS,
};

#define FIELD(...) ((struct field){__VA_ARGS__})
#define IN_BYTE(byte) (BYTES_PER_WORD - (byte)) * BYTE_BITS, BYTE_BITS
#define IN_BIT(bit) bit, 1
#define IN_NAME ADDRESS_BITS, WORD_BITS - ADDRESS_BITS
#define IN_WORD 0, WORD_BITS
#define IN_JOB_NUMBER 0, 32

/* Words that stand alone are tables of one entry. */
#define SYSTEM(address, ...) FIELD(address, 1, 1, __VA_ARGS__)
#define DFB_FIRST SYSTEM(DFB_POINTER, IN_BYTE(1))
#define DFB_IN SYSTEM(DFB_POINTER, IN_BYTE(2))
#define DFB_OUT SYSTEM(DFB_POINTER, IN_BYTE(3))
#define DFB_LIMIT SYSTEM(DFB_POINTER, IN_BYTE(4))
#define SYSTEM_CLOCK SYSTEM(CLOCK_ADDRESS, IN_WORD)
#define SYSTEM_TAPE_JOBS SYSTEM(052, IN_JOB_NUMBER)
#define SYSTEM_TICKETS SYSTEM(053, 0, 24)
#define QUEUE_LENGTH(queue) SYSTEM(053, IN_BYTE(1 + (queue))) /* FILE_INPUT or FILE_OUTPUT */
#define SYSTEM_STORAGE_GRANTS SYSTEM(054, 0, 48)
#define DAYFILE_PLACE                                                                              \
    SYSTEM(055, 0, 24) /* the next two together: where DFB_OUT will be written                     \
                        */
#define DAYFILE_TRACK SYSTEM(055, IN_BYTE(4))
#define DAYFILE_SECTOR SYSTEM(055, IN_BYTE(5))
#define CPU_STACK SYSTEM(056, IN_WORD) /* control points, an octal digit each, the top lowest */
#define CPU_POINT SYSTEM(057, 0, 3)    /* whose registers the CPU holds; 0 is the idle program */

/* PP communication areas. */
#define PP_INPUT FIELD(PP_AREAS, PP_AREA_WORDS, PROCESSORS, IN_WORD)
#define PP_OUTPUT FIELD(PP_AREAS + 1, PP_AREA_WORDS, PROCESSORS, IN_WORD)
#define PP_MESSAGE FIELD(PP_AREAS + 2, PP_AREA_WORDS, PROCESSORS, IN_WORD)
#define PP_CHARGED_NS                                                                              \
    FIELD(040, 1, PROCESSORS, IN_WORD) /* its time is accounted for up to here                     \
                                        */

/* Control point areas. Words 0 to 17 are the exchange package. */
enum {
    POINT_MESSAGE = 030,
    POINT_MESSAGE_WORDS = 010,
    POINT_STATEMENTS = 040,
    MAX_STATEMENT_WORDS = POINT_WORDS - POINT_STATEMENTS - 1,
};

enum cpu_status {
    CPU_NOT_WANTED,
    CPU_STACKED,  /* W: has the CPU or waits for it */
    CPU_RECALL,   /* X */
    CPU_NEEDS_PP, /* its call stands in RA+1 until it may have a PP */
    CPU_HELD,     /* a package from the PLD is working on its field */
    CPU_PAUSED,   /* FORTRAN's PAUSE: until the operator types GO */
};

enum error_flag {
    ERROR_NONE,
    ERROR_TIME_LIMIT,
    ERROR_ARITHMETIC,
    ERROR_PP_ABORT,
    ERROR_CPU_ABORT,
    ERROR_PP_CALL,
    ERROR_OPERATOR_DROP,
    ERROR_TRACK_LIMIT,
    ERROR_PROGRAM_STOP,
};

#define POINT(word, ...) FIELD(word, POINT_WORDS, POINTS, __VA_ARGS__)
#define CP_EXCHANGE_RA POINT(EXCHANGE_RA_WORD, EXCHANGE_CONTROL_BIT, ADDRESS_BITS)
#define CP_EXCHANGE_FL POINT(EXCHANGE_FL_WORD, EXCHANGE_CONTROL_BIT, ADDRESS_BITS)
#define CP_EXIT_MODE POINT(EXCHANGE_EM_WORD, EXIT_MODE_BIT, EXIT_MODE_BITS)
#define CP_CPU_STATUS POINT(020, IN_BYTE(1))
#define CP_ERROR_FLAG POINT(020, IN_BYTE(2))
#define CP_RA POINT(020, IN_BYTE(4))
#define CP_FL POINT(020, IN_BYTE(5))
#define CP_JOB_NAME POINT(021, IN_NAME)
#define CP_NEXT_STATEMENT POINT(021, IN_BYTE(5)) /* word of the area; 0 until they are read */
#define CP_PRIORITY POINT(022, IN_BYTE(1))       /* 0 for READ, PRINT, LOAD, DUMP and NEXT */
#define CP_MESSAGE_COUNT POINT(022, IN_BYTE(2))
#define CP_TIME_LIMIT POINT(022, IN_BYTE(4)) /* in tens (octal) of seconds */
#define CP_OPERATOR_ASSIGNED POINT(022, IN_BIT(11))
#define CP_OPERATOR_EQUIPMENT POINT(022, 0, 11)
#define CP_CPU_NS POINT(023, IN_WORD)
#define CP_PP_NS POINT(024, IN_WORD)
#define CP_RECALL POINT(025, IN_WORD)
#define CP_SENSE POINT(026, 0, 12) /* lights in bits 0-5, switches in bits 6-11 */
#define CP_PAUSE POINT(026, IN_BIT(PAUSE_BIT))

enum {
    PAUSE_BIT = 12, /* in word 26 and in RA */
    TIME_LIMIT_UNIT_S = 010,
};

#define POINT_NOTE(word, ...) FIELD(POINT_NOTES + (word), POINT_NOTE_WORDS, POINTS, __VA_ARGS__)
#define CP_JOB                                                                                     \
    POINT_NOTE(0, IN_JOB_NUMBER) /* what its events and dayfile entries are tagged with */
#define CP_DAYFILE_PLACE POINT_NOTE(0, 32, 24)
#define CP_ABORTED POINT_NOTE(0, IN_BIT(56))
#define CP_BEGUN POINT_NOTE(0, IN_BIT(57)) /* 1BJ has finished */
#define CP_FLUSHED POINT_NOTE(0, IN_BIT(58))
#define CP_CONDITION POINT_NOTE(1, IN_WORD) /* what the package in CP_RECALL waits for */
#define CP_WANTED_FILE POINT_NOTE(2, IN_NAME)
#define CP_REFUSED_AT POINT_NOTE(3, 0, 48) /* SYSTEM_STORAGE_GRANTS when it began to wait, or 0 */
#define CP_RECALL_ENDS_NS POINT_NOTE(4, IN_WORD)
#define CP_VAIN_RECALLS POINT_NOTE(3, IN_BYTE(1)) /* in a row, that ran out with a PP at work */
#define CP_ERROR_DETAIL POINT_NOTE(5, IN_WORD)    /* the bad call, or the exit word */

/* Equipment status table. */
#define EST(...) FIELD(EST_ADDRESS, 1, EST_ENTRIES, __VA_ARGS__)
#define EST_POINT EST(55, 3) /* byte 1 is the address of the control point */
#define EST_CHANNEL EST(IN_BYTE(2))
#define EST_UNIT EST(IN_BYTE(3))
#define EST_TYPE EST(IN_BYTE(4)) /* two letters; 0 if there is no such equipment */

#define EST_NOTE(...) FIELD(EST_NOTES, 1, EST_ENTRIES, __VA_ARGS__)
#define EST_JOB                                                                                    \
    EST_NOTE(IN_JOB_NUMBER) /* reader: the job being read, until a file stands for it              \
                             */
#define EST_ATTENTIONS EST_NOTE(32, 12)
#define EST_UNIT_ID EST_NOTE(44, 8)
#define EST_TRT EST_NOTE(52, 5)             /* disk: which of the tables is its own */
#define EST_WITHIN_JOB EST_NOTE(IN_BIT(57)) /* reader: the job's 6-7-8-9 card is still to come */
#define EST_END_OF_JOB                                                                             \
    EST_NOTE(IN_BIT(58))                   /* reader: that card is read, and a file mark is owed   \
                                            */
#define EST_PAST_DATA EST_NOTE(IN_BIT(59)) /* tape: the last read found blank tape */
#define EST_NAME FIELD(EST_NAMES, 1, EST_ENTRIES, IN_WORD)

/* File name and file status tables. */
enum file_type {
    FILE_INPUT,
    FILE_OUTPUT,
    FILE_COMMON,
    FILE_LOCAL,
};

#define FNT(word, ...) FIELD(FNT_ADDRESS + (word), FNT_ENTRY_WORDS, FNT_ENTRIES, __VA_ARGS__)
#define FNT_NAME FNT(0, IN_NAME)
#define FNT_TYPE FNT(0, 15, 3)
#define FNT_POINT FNT(0, 12, 3)
#define FNT_PRIORITY FNT(0, IN_BYTE(5))
#define FST_EQUIPMENT FNT(1, IN_BYTE(1))
#define FST_FIRST_TRACK FNT(1, IN_BYTE(2))
#define FST_TRACK FNT(1, IN_BYTE(3))
#define FST_SECTOR FNT(1, IN_BYTE(4))
#define FST_CARD_COUNT FST_SECTOR
#define FST_STATUS FNT(1, IN_BYTE(5))

#define FNT_NOTE(word, ...) FIELD(FNT_NOTES + (word), FNT_ENTRY_WORDS, FNT_ENTRIES, __VA_ARGS__)
#define FILE_JOB FNT_NOTE(0, IN_JOB_NUMBER) /* the job that ends when this file is dropped */
#define FILE_DAYFILE_PLACE FNT_NOTE(0, 32, 24)
#define FILE_JOB_ABORTED FNT_NOTE(0, IN_BIT(56))
#define FILE_RECORD_OPEN FNT_NOTE(0, IN_BIT(57))
#define FILE_LINE_OPEN FNT_NOTE(0, IN_BIT(58)) /* the last line written was cut at full width */
#define FILE_PERMANENT FNT_NOTE(0, IN_BIT(59))
#define FILE_LAST_TRACK FNT_NOTE(1, IN_BYTE(1))
#define FILE_TRACKS FNT_NOTE(1, IN_BYTE(2))
#define FILE_TICKET FNT_NOTE(1, 0, 24) /* its place in the input or output queue */

/* Libraries. The CLD and the PLD say where on disk 0 a program's record begins. */
struct directory {
    uint32_t address, entries;
};

#define CLD ((struct directory){CLD_ADDRESS, CLD_ENTRIES})
#define PLD ((struct directory){PLD_ADDRESS, PLD_ENTRIES})
#define RPL ((struct directory){RPL_ADDRESS, RPL_ENTRIES})
#define DIRECTORY_NAME(table) FIELD((table).address, 1, (table).entries, IN_NAME)
#define DIRECTORY_SECTOR(table) FIELD((table).address, 1, (table).entries, 12, 6)
#define DIRECTORY_TRACK(table) FIELD((table).address, 1, (table).entries, IN_BYTE(5))

/* The first words of a job's field. */
enum {
    RA_SENSE = 0,
    RA_CALL = 1,
    RA_ARGUMENTS = 2,
    RA_ARGUMENTS_LIMIT = 0100,
};
