/*
 * GECOS's tables in memory. Each table is an address, and each of its parts a field: a word and
 * the bits within it. Checkpoints keep these layouts, so a field never moves.
 * docs/fidelity/gecos.md says which places the manual gives.
 */
#pragma once

#include "lib/ge/ioc.h"
#include "lib/gecos/control_card.h"
#include "lib/gecos/mme.h"
#include "lib/gecos/records.h"

struct field {
    uint32_t word;
    unsigned first, last; /* at most 32 bits */
};

#define FIELD(word, first, last) ((struct field){word, first, last})
#define FLAG(word, bit) FIELD(word, bit, bit)
#define UPPER(word) FIELD(word, 0, 17)
#define LOWER(word) FIELD(word, 18, 35)
#define NUMBER(word) FIELD(word, 4, 35)

/* The communication region. A time is two words of nanoseconds. */
#define CR_RUNNING UPPER(0)         /* the program that has the processor, or 0 */
#define CR_LAST_DISPATCHED LOWER(0) /* its number */
#define CR_JOBS_READ NUMBER(1)
#define CR_WORK_AREA_OWNER UPPER(2)
#define CR_SYSTEM_STORAGE LOWER(2) /* this and the next four are SCTs */
#define CR_READER UPPER(3)
#define CR_PRINTER LOWER(3)
#define CR_PUNCH UPPER(4)
#define CR_TYPEWRITER LOWER(4)
#define CR_MESSAGES_LOST UPPER(6)
#define CR_REQUEST_KEY FLAG(6, 35) /* a typed line waits to be read */
/* .CRACF, the state of the accounting file. */
#define CRACF_WRITING FLAG(7, 0) /* the other buffer is full */
#define CRACF_CURRENT FLAG(7, 1)
#define CRACF_CLOSE_REQUESTED FLAG(7, 2)
#define CRACF_SCT FIELD(7, 7, 17)
#define CRACF_BLOCK_SERIAL LOWER(7)

enum {
    CR_DISPATCHED_TIME = 010,
    CR_QUANTUM_END_TIME = 012,
};

/*
 * A primary SCT (system configuration table), .CRCT1 to .CRCT4, for each channel. A queue is a
 * thread through the upper halves of first words, from the SCT back to the SCT.
 */
#define CHANNEL_ENTRY UPPER(1) /* in transmission, or 0 */
#define CHANNEL_PRIMARY LOWER(1)
#define CHANNEL_MODULE UPPER(3)       /* from 1; 0 with no device */
#define CHANNEL_AUXILIARY FLAG(3, 35) /* the connect is the module's own, not the entry's */

enum {
    CHANNEL_OVERDUE_S = 2, /* a whole word: when its interrupt is taken for lost */
    CHANNEL_WORDS = 4,
};

/* A secondary SCT for each logical device. An exchange gives it another physical one. */
#define SCT_TYPE FIELD(0, 0, 5) /* enum device_type; 0 for a free SCT */
#define SCT_DEVICE FIELD(0, 6, 11)
#define SCT_CHANNEL_INDEX FIELD(0, 24, 35) /* 4 times the primary channel */
#define SCT_OWNER UPPER(1)                 /* a program, or 0 */
#define SCT_BUSY FLAG(1, 18)
#define SCT_STOPPED FLAG(1, 19)      /* by GEPR, until a special interrupt or the operator */
#define SCT_SPECIAL_SEEN FLAG(1, 20) /* since the last connect */
#define SCT_GESPEC FLAG(1, 21)
#define SCT_POWER_OFF FLAG(1, 22)
#define SCT_TROUBLE FIELD(1, 24, 35) /* bits 0-11 of the last status, if it was bad */
#define SCT_ERRORS UPPER(2)          /* since the threshold was last reached */
#define SCT_LINK_TABLE LOWER(2)
#define SCT_CONNECTS NUMBER(3)
/* Where a tape is, and the way back there. */
#define TAPE_FILES UPPER(4)   /* EOF: the marks passed */
#define TAPE_RECORDS LOWER(4) /* RECCNT: the records since the last */
#define TAPE_FILES_SPACED UPPER(5)
#define TAPE_RECORDS_SPACED LOWER(5)
#define TAPE_RECORDS_BEFORE UPPER(6) /* 1 + those of the file before; 0 if unknown */
#define TAPE_LOST FLAG(6, 18)        /* RECCNT is not valid */
#define TAPE_END_OF_TAPE FLAG(6, 19)
#define TAPE_LOW_DENSITY FLAG(6, 20)
#define TAPE_REWINDING FLAG(6, 21)
#define TAPE_REEL FIELD(6, 30, 32) /* enum reel */
#define TAPE_MOVE FIELD(6, 33, 35) /* enum tape_move */

enum {
    TAPE_SERIAL = 7, /* BCD; 0 for a scratch reel */
    SCT_NAME = 010,
    SCT_NAME_WORDS = 3,
    SCT_WORDS = 020,
};

enum device_type {
    DEVICE_TYPE_TAPE = 002,
    DEVICE_TYPE_DRUM = 005,
    DEVICE_TYPE_DISC = 006,
    DEVICE_TYPE_READER = 010,
    DEVICE_TYPE_PUNCH = 011,
    DEVICE_TYPE_PRINTER = 012,
    DEVICE_TYPE_PAPER_TAPE = 013,
    DEVICE_TYPE_TYPEWRITER = 015,
    DEVICE_TYPE_DATANET = 016,
};

/* What is on a free handler. */
enum reel {
    REEL_SCRATCH,
    REEL_MOUNTED,  /* the operator put it there */
    REEL_DISMOUNT, /* it is to be taken off, or there is none */
    REEL_LABELLED, /* the same, and no other job may have it */
};

/* What must be done to a tape before its next request. */
enum tape_move {
    MOVE_NONE,
    MOVE_BACKSPACE,
    MOVE_UNLOAD,
    MOVE_REWIND,
    MOVE_SPACE,
    MOVE_CHECK, /* whether the reel has been changed */
};

/* An I/O entry. GEPR keeps status word 2 in ENTRY_NEXT and ENTRY_RESIDUE. */
#define ENTRY_NEXT UPPER(0)
#define ENTRY_PROGRAM FIELD(0, 18, 23)
#define ENTRY_STATE FIELD(0, 30, 35)
#define ENTRY_SCT UPPER(2)
#define ENTRY_SEEK_FLAG FLAG(2, 18)
#define ENTRY_SEEK_STARTED FLAG(2, 19)
#define ENTRY_STOPPED FLAG(2, 20)
#define ENTRY_GESPECED FLAG(2, 21)
#define ENTRY_MASTER FLAG(2, 22)   /* the system's: absolute addresses, and "don't abort" */
#define ENTRY_OVERRIDE FLAG(2, 23) /* any status is returned, with no GEPR action */
#define ENTRY_PADDING FLAG(2, 24)  /* zeros are yet to be written to the end of the record */
#define ENTRY_RETRIES FIELD(2, 26, 29)
#define ENTRY_BYPASSES FIELD(2, 30, 35)
#define ENTRY_PAT LOWER(6)
#define ENTRY_DCW_POINTER UPPER(8)
#define ENTRY_RESIDUE LOWER(8)
#define ENTRY_BLOCK UPPER(9)  /* disc and drum: the next, within the file */
#define ENTRY_BLOCKS LOWER(9) /* and how many are left */
#define ENTRY_REPLY_DCWS UPPER(9)
#define ENTRY_STATUS_RETURN UPPER(10)
#define ENTRY_COURTESY_CALL LOWER(10)

enum {
    ENTRY_STATUS_1 = 1,
    ENTRY_COMMAND = 3,
    ENTRY_SEEK = 4,
    ENTRY_SMX1 = 5, /* then SMX2 in an upper half, SMX3, and SMX4 in an upper half */
    ENTRY_SMX2,
    ENTRY_SMX3,
    ENTRY_SMX4,
    ENTRY_WORDS = 11,
};

enum entry_state {
    ENTRY_OPEN,
    ENTRY_BUILDING,
    ENTRY_LINKED,
    ENTRY_IN_TRANSMISSION,
    ENTRY_IN_GEPR,
    ENTRY_IN_COURTESY_CALL_QUEUE,
};

/* A PAT (peripheral assignment table) for each file. Sizes are in records of 320 words. */
#define PAT_SCT UPPER(0)
#define PAT_KIND FIELD(0, 18, 21)
#define PAT_FILE_CODE FIELD(0, 24, 35)
#define PAT_UNIT UPPER(1)
#define PAT_DISPOSITION FIELD(1, 18, 23) /* a BCD letter */
#define PAT_SAVED FLAG(1, 24)            /* by an earlier activity, and not part of this one */
#define PAT_NEW FLAG(1, 25)              /* while an activity is being allocated */
#define PAT_FAILED FLAG(1, 26)
#define PAT_FIRST_LINK UPPER(2)
#define PAT_SIZE LOWER(2)
#define PAT_END UPPER(3) /* of what is written */
#define PAT_POSITION LOWER(3)
#define PAT_ORIGIN UPPER(4) /* PAT_DATA: its first record within the job's input file */
#define PAT_WORD LOWER(4)   /* the place of the next card in the record at its position */
#define PAT_REQUESTS NUMBER(5)
#define PAT_WORDS_ASKED NUMBER(6)

enum {
    PAT_SERIAL = 7, /* BCD */
    PAT_WORDS = 010,
};

enum pat_kind {
    PAT_FREE,
    PAT_LINKED,
    PAT_RANDOM,
    PAT_DATA, /* cards of the job's deck: a linked file that can only be read */
    PAT_SYSOUT,
    PAT_DEVICE,
};

/* A device's link table has a word for each LINK and then each LLINK, numbered from 1. */
#define LINK_NEXT UPPER(0)
#define LINK_OWNER LOWER(0) /* a PAT, or 0 */

/* A program's SSA (slave service area). Its address stands for the program. */
#define SSA_COURTESY_CALLS UPPER(0) /* the head of their queue */
#define SSA_WAIT FIELD(2, 0, 5)     /* enum wait_kind */
#define SSA_ROADBLOCKED FLAG(2, 6)
#define SSA_RELINQUISHED FLAG(2, 7)
#define SSA_IN_COURTESY_CALL FLAG(2, 8)
#define SSA_ABORTING FLAG(2, 9)
#define SSA_WRAPPED_UP FLAG(2, 10)
#define SSA_MME FIELD(2, 12, 17)
#define SSA_ABORT FIELD(2, 18, 25) /* the job's first */
#define SSA_LAL UPPER(3)           /* the lower address limit */
#define SSA_SIZE LOWER(3)
#define SSA_JOB NUMBER(4)    /* that its events belong to */
#define SSA_SERIAL NUMBER(5) /* the order in which jobs were read */
#define SSA_CURSOR NUMBER(6) /* how far a step that has had to wait had come */
#define SSA_CARDS FIELD(7, 0, 8)
#define SSA_ACTIVITY_CARD FIELD(7, 9, 17)
#define SSA_ACTIVITY FIELD(7, 18, 26)
#define SSA_OPTIONS UPPER(010)
#define SSA_ABORT_CODE FIELD(010, 24, 35) /* GEBORT's */
#define SSA_LINES NUMBER(011)
#define SSA_LINE_LIMIT NUMBER(012)
#define SSA_REQUESTS NUMBER(013)
#define SSA_BUFFER_PAT UPPER(014) /* what SSA_READ_BUFFER holds */
#define SSA_BUFFER_RECORD LOWER(014)
#define SSA_CARDS_READ NUMBER(015)
#define SSA_SUBJECT UPPER(016) /* GEIN and GEOT: the job in hand */
#define SSA_BATCH LOWER(016)   /* and the records of their last request */
#define SSA_ABORT_IC UPPER(017)
#define SSA_ABORT_HAS_IC FLAG(017, 35)
/* GEIN's alone. */
#define GEIN_CARD_JOB NUMBER(020) /* of the cards in its buffer */
#define GEIN_LAST_JOB NUMBER(021)
#define GEIN_FILE_CARD UPPER(022) /* the control card whose cards are being copied */
#define GEIN_ACTIVITY_CARD LOWER(022)
#define GEIN_CARDS FIELD(023, 0, 5)
#define GEIN_IN_ACTIVITY FLAG(023, 6)
#define GEIN_ACTIVITY_HAS_CARDS FLAG(023, 7)
#define GEIN_HAS_PROGRAM FLAG(023, 8)
#define GEIN_SKIPPING FLAG(023, 9)

enum {
    SSA_STEP = 1, /* its name in BCD; 0 where there is no program */
    SSA_SNUMB = 024,
    SSA_SWITCHES = 025,
    SSA_STATUS = 026, /* two words, of the last system request */
    SSA_USED_TIME = 030,
    SSA_LIMIT_TIME = 032,
    SSA_LOOP_TIME = 034,
    SSA_START_TIME = 036,
    SSA_REGISTERS = 040, /* as SREG stores them, with IC and the indicators in the last word */
    SSA_INTERRUPTED_REGISTERS = 050,
    SSA_REGISTER_WORDS = 010,
    SSA_IDENT = 060,
    SSA_IDENT_WORDS = 012,
    SSA_NOTE = 072, /* BCD: more about an abort */
    SSA_NOTE_WORDS = 026,
    SSA_DCWS = 0120,
    SSA_DCW_COUNT = 040,

    SSA_ENTRIES = 0160, /* .SIOQ. The last is kept for the system */
    SSA_ENTRY_COUNT = 13,
    SSA_PATS = 0400,
    SSA_PAT_COUNT = 040,
    SSA_INPUT_PAT = SSA_PATS,
    SSA_SYSOUT_PAT = SSA_PATS + PAT_WORDS,
    SSA_WINDOW_PAT = SSA_PATS + 2 * PAT_WORDS, /* for the assembler and the loader */
    SSA_FILE_PATS = SSA_PATS + 3 * PAT_WORDS,
    SSA_PATS_END = SSA_PATS + SSA_PAT_COUNT * PAT_WORDS,
    SSA_READ_BUFFER = SSA_PATS_END,
    SSA_WRITE_BUFFER = SSA_READ_BUFFER + SSF_BLOCK_WORDS,
    SSA_WORDS = SSA_WRITE_BUFFER + SSF_BLOCK_WORDS,
};

/* A job's control cards: each is a BCD card, and then where its cards lie in the input file. */
#define STACKED_ORIGIN UPPER(016)
#define STACKED_RECORDS LOWER(016)
#define STACKED_KIND LOWER(017) /* enum control_kind */

/* A ring of messages that wait for the typewriter, and one of them. */
#define RING_FIRST UPPER(0)
#define RING_COUNT LOWER(0)
#define MESSAGE_JOB NUMBER(0)
#define MESSAGE_LENGTH LOWER(1)

enum {
    STACKED_WORDS = 020,
    MESSAGE_TEXT = 2,
    MESSAGE_WORDS = 030,
};

enum program_number {
    PROGRAM_GEPOP, /* the operator's */
    PROGRAM_GEIN,  /* input */
    PROGRAM_GEOT,  /* output */
    PROGRAM_ACTS,  /* accounting */
    FIRST_JOB_PROGRAM,
    GECOS_JOBS = 16,
    GECOS_PROGRAMS = FIRST_JOB_PROGRAM + GECOS_JOBS,
};

/* The map of memory. */
enum {
    GECOS_DEVICES = 48,
    GECOS_MASS_DEVICES = 4,
    GECOS_MESSAGES = 0140,
    RING_WORDS = 1 + GECOS_MESSAGES * MESSAGE_WORDS,
    LINK_TABLE_WORDS = 03000,
    CARD_STACK_WORDS = JOB_MOST_CONTROL_CARDS * STACKED_WORDS,

    CR = IOC_AREA_END,
    PRIMARY_SCTS = 02100,
    SECONDARY_SCTS = PRIMARY_SCTS + IOC_CHANNELS * CHANNEL_WORDS,
    SECONDARY_SCTS_END = SECONDARY_SCTS + GECOS_DEVICES * SCT_WORDS,
    ZEROS = SECONDARY_SCTS_END, /* one record of them */
    ACCOUNTING_BUFFERS = ZEROS + SSF_BLOCK_WORDS,
    URGENT_MESSAGES = ACCOUNTING_BUFFERS + 2 * SSF_BLOCK_WORDS,
    ROUTINE_MESSAGES = URGENT_MESSAGES + RING_WORDS,
    LINK_TABLES = (ROUTINE_MESSAGES + RING_WORDS + 077) / 0100 * 0100,
    SSAS = LINK_TABLES + GECOS_MASS_DEVICES * LINK_TABLE_WORDS,
    FIRST_JOB_SSA = SSAS + FIRST_JOB_PROGRAM * SSA_WORDS,
    SSAS_END = SSAS + GECOS_PROGRAMS * SSA_WORDS,
    CARD_STACKS = SSAS_END,
    SLAVE_MEMORY = 0200000,
};

_Static_assert(SSA_ENTRIES + SSA_ENTRY_COUNT * ENTRY_WORDS <= SSA_PATS, "the entries must fit");
_Static_assert(CARD_STACKS + GECOS_JOBS * CARD_STACK_WORDS <= SLAVE_MEMORY, "the tables must fit");

#define FOR_EACH_CHANNEL(channel)                                                                  \
    for (uint32_t channel = PRIMARY_SCTS; (channel) < SECONDARY_SCTS; (channel) += CHANNEL_WORDS)
#define FOR_EACH_SCT(sct)                                                                          \
    for (uint32_t sct = SECONDARY_SCTS; (sct) < SECONDARY_SCTS_END; (sct) += SCT_WORDS)
#define FOR_EACH_PROGRAM(program)                                                                  \
    for (uint32_t program = SSAS; (program) < SSAS_END; (program) += SSA_WORDS)
#define FOR_EACH_JOB(job) for (uint32_t job = FIRST_JOB_SSA; (job) < SSAS_END; (job) += SSA_WORDS)
#define FOR_EACH_ENTRY(entry, program)                                                             \
    for (uint32_t entry = (program) + SSA_ENTRIES;                                                 \
         (entry) < (program) + SSA_ENTRIES + SSA_ENTRY_COUNT * ENTRY_WORDS;                        \
         (entry) += ENTRY_WORDS)
#define FOR_EACH_FILE(pat, program)                                                                \
    for (uint32_t pat = (program) + SSA_FILE_PATS; (pat) < (program) + SSA_PATS_END;               \
         (pat) += PAT_WORDS)

static inline uint32_t ssa_of_number(uint32_t number)
{
    return SSAS + number * SSA_WORDS;
}

/* The number of the program whose SSA holds an address. */
static inline uint32_t ssa_number(uint32_t address)
{
    return (address - SSAS) / SSA_WORDS % GECOS_PROGRAMS;
}

static inline uint32_t stacked_card(uint32_t job, uint32_t index)
{
    return CARD_STACKS + (ssa_number(job) - FIRST_JOB_PROGRAM) * CARD_STACK_WORDS +
           index * STACKED_WORDS;
}

static inline uint32_t channel_sct(uint32_t number)
{
    return PRIMARY_SCTS + number % IOC_CHANNELS * CHANNEL_WORDS;
}

static inline uint32_t channel_number(uint32_t channel)
{
    return (channel - PRIMARY_SCTS) / CHANNEL_WORDS % IOC_CHANNELS;
}

/* Memory has GE_MEMORY_WORDS, and an address wraps, so a table may hold anything. */
static inline uint32_t field_read(const uint64_t *memory, uint32_t table, struct field field)
{
    return (uint32_t)ge_field(memory[(table + field.word) & GE_HALF_MASK], field.first, field.last);
}
