/*
 * The supervisory program's (SP's) tables, as they lie in memory from word 0. A PP is a problem
 * program. Text is ASCII, eight characters to a word from the low byte. Any word may hold anything,
 * so a number read from here is reduced before it is used as an index.
 */
#pragma once

#include "lib/slang/object.h"
#include "lib/stretch/exchange.h"

enum {
    SP_MOST_SLOTS = 8,
    SP_MOST_ENTRIES = STRETCH_CHANNELS * STRETCH_CHANNEL_UNITS,
    SP_ENTRY_BITS = 26, /* a symbol, a channel and a unit */
    SP_WORD_BITS = 64,
    SP_MOST_TABLE_WORDS =
        SP_MOST_ENTRIES * SP_ENTRY_BITS / SP_WORD_BITS + STRETCH_CHANNELS * (1 + SP_MOST_SLOTS),
    SP_MOST_DISKS = 8,
    SP_MESSAGES = 64,
    SP_STEP_BYTES = 8,
    SP_NAME_BYTES = 32,
};

/* The SP's own routines do their I/O as the first PPs. The rest are jobs. */
enum {
    SP_INPUT = 1,
    SP_OUTPUT,
    SP_CONSOLE,
    SP_FIRST_JOB,
    SP_PROGRAMS = 32,
};

enum sp_unit_kind {
    SP_NO_UNIT,
    SP_READER,
    SP_PRINTER,
    SP_PUNCH,
    SP_TYPEWRITER,
    SP_DISK,
    SP_TAPE,
    SP_UNIT_KINDS,
};

/* A unit's actual address is its channel, then three bits of unit. */
struct sp_unit {
    uint64_t kind;
    uint64_t owner;  /* of a tape: a PP, or 0 */
    uint64_t tracks; /* of a disk: which track table is its */
    char name[SP_NAME_BYTES];
};

/* An I-O instruction as a PP gave it. The memo's tables hold its first word, or its location. */
struct sp_instruction {
    uint64_t word; /* "almost machine language"; 0 if this place is free */
    uint64_t unit, arc;
    uint64_t address, count; /* its control word */
    uint64_t checks;         /* unit checks so far */
    /* A program's own request, which has a verb. Without one it is the SP's, on the PP's behalf. */
    uint64_t verb, file, first, length, record, no_wait;
    uint64_t stamp; /* heads a disk record, and tells it from what earlier files left there */
};

struct sp_channel {
    uint64_t rejected;   /* the status, while the occupying instruction awaits a signal */
    uint64_t signalled;  /* since that instruction last went out */
    uint64_t correcting; /* the tape is being moved back over a bad record */
    struct sp_instruction instructions[1 + SP_MOST_SLOTS];
};

/* What goes with an entry of the symbolic-actual table. */
struct sp_file {
    uint64_t outstanding;
    uint64_t serial, position, extent; /* disk: the last record used, and the highest written */
    uint64_t written, needs_rewind;    /* tape */
};

/* A job's data cards or its output, in blocks on the first disk. */
enum sp_spool_kind {
    SP_CARDS,
    SP_LISTING,
    SP_SPOOLS,
};

struct sp_spool {
    uint64_t blocks, next_block;
    uint64_t offset; /* in the buffer */
};

enum sp_wait {
    SP_READY,
    SP_AWAITS_INSTRUCTION, /* the one at location `awaited` */
    SP_AWAITS_SLOT,        /* it is backed up, on channel `awaited` */
    SP_AWAITS_COMPLETION,  /* of anything that it has started */
    SP_AWAITS_OPERATOR,
    SP_AWAITS_RESOURCES,
    SP_AWAITS_WORK,
    SP_WAITS,
};

struct sp_program {
    char step[SP_STEP_BYTES]; /* the name of its next step; zeros if this place is free */
    char name[2 * STRETCH_WORD_BYTES];
    uint64_t job, serial;
    uint64_t wait, awaited;
    uint64_t status, count; /* of the SP's last instruction for it */
    uint64_t outstanding, has_completed;

    uint64_t subject, cursor; /* a routine: the PP that it works for, and how far it has got */

    uint64_t base, words;
    uint64_t first_entry, entries;
    struct sp_spool spools[SP_SPOOLS];
    uint64_t no_list, has_data;
    uint64_t limit_ns, used_ns, line_limit, lines;
    uint64_t requests, queued, backed_up;
    char reason[STRETCH_TYPED_COLUMNS]; /* why it is aborted, if it is */
};

struct sp_tables {
    uint64_t channel_count, slot_count, entry_count;
    uint64_t running, slice_end_ns; /* the job that has the CPU, or 0 */
    uint64_t serial;                /* the last given to a job or a file */
    uint64_t keyboard_due;
    uint64_t first_message, message_count;
    uint64_t system_units[SP_UNIT_KINDS]; /* the actual address of the first of each kind */

    /* The memo's three tables, end to end: see sp_layout. */
    uint64_t memo[SP_MOST_TABLE_WORDS];

    struct sp_channel channels[STRETCH_CHANNELS];
    struct sp_unit units[SP_MOST_ENTRIES];
    struct sp_file files[SP_MOST_ENTRIES];
    struct sp_program programs[SP_PROGRAMS];
    char messages[SP_MESSAGES][STRETCH_TYPED_COLUMNS];
    uint64_t tracks[SP_MOST_DISKS][STRETCH_TRACKS]; /* whose each is, or 0 */
};

/* The programs follow this. */
struct sp_memory {
    struct sp_tables tables;
    uint8_t channel_buffers[STRETCH_CHANNELS][STRETCH_MOST_BYTES];
    uint8_t spool_buffers[SP_PROGRAMS][SP_SPOOLS][STRETCH_MOST_BYTES];
};

enum {
    SP_MEMORY_WORDS = sizeof(struct sp_memory) / STRETCH_WORD_BYTES
};

/* The sizes of the memo's tables, and where each starts in `memo`. The first starts at 0. */
struct sp_layout {
    uint32_t channels, slots, entries;
    uint32_t occupying_channel, not_yet_issued, words;
};

struct sp_layout sp_layout(const struct sp_tables *tables);

/* Indexes of `memo`. The channel is under STRETCH_CHANNELS. */
uint32_t sp_occupying_slot(const struct sp_tables *tables, uint32_t channel);
uint32_t sp_waiting_slot(const struct sp_tables *tables, uint32_t channel, uint32_t slot);

/* An entry of the symbolic-actual unit table. They are packed without regard to words. */
struct sp_entry {
    uint32_t symbol, actual;
};

struct sp_entry sp_read_entry(const struct sp_tables *tables, uint64_t index);
void sp_write_entry(struct sp_tables *tables, uint64_t index, struct sp_entry entry);

/* From the left: the symbol in 18 bits, the PP in 6, the operation, and the location in 19. */
struct sp_word {
    uint32_t symbol, program, operation, location;
};

uint64_t sp_pack_word(struct sp_word parts);
struct sp_word sp_unpack_word(uint64_t word);

/* Where a channel's instruction is in memory, and which of the channel's is at a location. */
uint32_t sp_location(uint32_t channel, uint32_t index);
uint32_t sp_index_at(uint32_t channel, uint64_t location);

static inline uint32_t sp_actual(uint64_t channel, uint64_t unit)
{
    return (uint32_t)(channel % STRETCH_CHANNELS * STRETCH_CHANNEL_UNITS +
                      unit % STRETCH_CHANNEL_UNITS);
}

/* Text from memory, made safe to show. */
struct sp_text {
    char text[STRETCH_PRINT_COLUMNS + 1];
};

struct sp_text sp_text(const char *characters, size_t size);
#define SP_TEXT(array) (sp_text(array, sizeof(array)).text)
