/*
 * The MCP's tables, as they lie in memory. Checkpoints keep these layouts, so a field never moves.
 * The lecture names the tables but gives no layouts: these are ours.
 *
 * Addresses and lengths here count words of 24 bits. Only GISMO's, which are called references,
 * count bits. One table names an entry of another by its number, from 1, with 0 for none.
 */
#pragma once

#include "lib/b1700/control.h"
#include "lib/b1700/descriptor.h"
#include "lib/b1700/fib.h"
#include "lib/b1700/gismo_area.h"
#include "lib/slang/object.h"

/* One word, holding a number. It is the low half of a little-endian uint64_t. */
typedef uint32_t s_field __attribute__((aligned(sizeof(uint64_t)), may_alias));

#define WORDS_OF(type) ((uint32_t)(sizeof(type) / sizeof(uint64_t)))
#define WORDS_FOR(characters) (((characters) + SLANG_WORD_CHARACTERS - 1) / SLANG_WORD_CHARACTERS)

enum {
    B1700_MEMORY_WORDS = 128 * 1024,
    SEGMENT_WORDS = WORDS_FOR(SEGMENT_CHARACTERS),
    DESCRIPTOR_WORDS = DESCRIPTOR_BITS / S_FIELD_BITS,
    TIME_WORDS = S_TIME_BITS / S_FIELD_BITS,

    FILE_NAME_CHARACTERS = SLANG_LABEL_LENGTH,
    NAME_WORDS = WORDS_FOR(FILE_NAME_CHARACTERS),
    LINE_CHARACTERS = 120,
    LINE_WORDS_OF_TEXT = WORDS_FOR(LINE_CHARACTERS),
    SMALL_BLOCK_SEGMENTS = 2, /* of every disk file whose records fit in it */

    MIX_ENTRIES = 8,
    JOB_ENTRIES = 16,
    SCHEDULE_ENTRIES = 64,
    IOAT_ENTRIES = 32,
    DIRECTORY_ENTRIES = 256,
    AVAILABLE_ENTRIES = 300, /* there cannot be more gaps than files and drives */
    SPO_QUEUE_LINES = 320,
    PROGRAM_MOST_EQUATIONS = 4,
};

/* Linked memory: a string of blocks, each behind its link. */
enum link_type {
    LINK_AVAILABLE,
    LINK_OVERLAYABLE,
    LINK_SAVE,
    LINK_HELD, /* overlayable, once it has been read in and used */
};

struct memory_link {
    s_field words; /* with the link */
    s_field type;
    s_field owner; /* the system descriptor that points at the block */
};

struct linked_area {
    s_field first, end, left_off;
};

/* An entry of a segment dictionary. */
enum presence {
    SEGMENT_ABSENT,
    SEGMENT_COMING,
    SEGMENT_PRESENT,
};

struct system_descriptor {
    s_field presence, address, words, disk_address;
};

/* The MCP's own code. */
enum mcp_segment {
    MCP_RESIDENT,
    MCP_LANGUAGE,
    MCP_READER,
    MCP_BOJ,
    MCP_EOJ,
    MCP_OPEN,
    MCP_CLOSE,
    MCP_LOGICAL_IO,
    MCP_BACKUP,
    MCP_DATA_COMM,
    MCP_COMPILE,
    MCP_SEGMENTS,
};

enum interpreter {
    INTERPRETER_SDL, /* the MCP's */
    INTERPRETER_SLANG,
    INTERPRETERS,
};

struct interpreter_entry {
    s_field users;
    s_field address; /* of its copy in linked memory */
    s_field words, m_memory_words;
    s_field cycle_ns;
};

/* A disk address is the index of the drive's IOAT entry, then 19 bits of segment. */
enum {
    DISK_ADDRESS_SHIFT = 19,
    DISK_SEGMENT_MASK = (1 << DISK_ADDRESS_SHIFT) - 1,
};

enum file_kind {
    FILE_NONE,
    FILE_SYSTEM,
    FILE_PROGRAM,
    FILE_DATA,
    FILE_DECK,
    FILE_GO_PROGRAM, /* compiled for one job */
    FILE_BACKUP,     /* lines to be printed */
    FILE_OVERLAY,    /* a program's absent data segments */
    FILE_REMOVED,    /* but still in use */
    FILE_KINDS,
};

struct directory_entry {
    uint64_t name[NAME_WORDS];
    s_field kind, disk_address, segments;
    s_field record, records; /* characters in each, and how many there are */
    s_field job;             /* that alone can see it, or 0 */
    s_field users;
    s_field order; /* among a job's decks or its backup files */
};

struct available_entry {
    s_field disk_address, segments;
};

/* The image of the first segments of the system disk. */
struct disk_tables {
    struct directory_entry directory[DIRECTORY_ENTRIES];
    struct available_entry available[AVAILABLE_ENTRIES];
};

enum {
    DISK_TABLE_SEGMENTS = WORDS_OF(struct disk_tables) / SEGMENT_WORDS
};

/* A task is one thread of the MCP's work: a step, and what that step waits for. */
enum wait_kind {
    WAIT_IDLE,
    WAIT_NOTHING,
    WAIT_IO,
    WAIT_TEST, /* of a channel that may have no control */
    WAIT_TIME,
    WAIT_MEMORY, /* a held block, or a segment that is coming */
    WAIT_MAIN_MCP,
    WAIT_OPERATOR, /* RY */
    WAIT_HOUSEKEEPING,
    WAIT_JOB_ENTRY,
    WAIT_LISTING,
    WAIT_TAPE_CHANGE,
    WAIT_TYPING,
    WAIT_CALLER, /* DS ends this wait, and those that follow */
    WAIT_DOCUMENT,
    WAIT_ROOM, /* for a run structure */
    WAIT_DISK,
    WAIT_FILE,
    WAIT_UNIT,
    WAIT_SPO,
    WAIT_REPLY,
    WAIT_COMPILER,
    WAIT_KINDS,
};

enum recovery {
    RECOVERY_NONE,
    RECOVERY_AWAITS_READY,
    RECOVERY_SPACES,
    RECOVERY_PAUSES,
};

enum {
    STEP_NAME_WORDS = 5,
    TASK_MOST_CALLS = 5,
};

struct task {
    uint64_t step[STEP_NAME_WORDS], returns[TASK_MOST_CALLS][STEP_NAME_WORDS];
    s_field calls, wait;
    uint64_t until[TIME_WORDS];

    /* The operation in hand, and its op and link while recovery borrows the descriptor. */
    s_field unit, reference, op, link;
    s_field recovery, retries, must_space;
    s_field transfer_end; /* a reference: a long disk transfer takes several operations */

    s_field wanted, held; /* system descriptors: the one to make present; the one held for it */
    s_field file, count, other_count;
    uint64_t disk_descriptor[DESCRIPTOR_WORDS];
};

/* Mix entries have the first tasks, and IOAT entries the next. */
enum {
    FIRST_UNIT_TASK = MIX_ENTRIES,
    HOUSEKEEPING_TASK = FIRST_UNIT_TASK + IOAT_ENTRIES,
    SWAP_TASK,
    TASKS,
};

enum tape_state {
    TAPE_NOT_READY,
    TAPE_BLANK,
    TAPE_UNLABELLED,
    TAPE_LABELLED,
};

/* What a program wants of the tape that it has claimed. */
enum tape_use {
    TAPE_AS_IT_IS,
    TAPE_TO_READ,
    TAPE_TO_LABEL,
    TAPE_HANDED_OVER,
};

/* An entry of the I/O assignment table. */
struct ioat_entry {
    uint64_t name[NAME_WORDS], label[NAME_WORDS];
    s_field id, channel, number; /* enum control_id; for a drive, its unit number */
    s_field who;                 /* the mix entry that has it */
    s_field job;                 /* being read or printed, or that wrote the tape */
    s_field file;                /* the deck or backup file in hand */
    s_field record;              /* how far into it */
    s_field tape_state, tape_use, write_ring;
    s_field station; /* the terminal last read */
    s_field callers; /* a bit for each terminal */
    uint64_t descriptor[DESCRIPTOR_WORDS], second_descriptor[DESCRIPTOR_WORDS]; /* a tape's lock */
    uint64_t stop_descriptor[DESCRIPTOR_WORDS];
    uint64_t text[WORDS_FOR(PRINTER_COLUMNS + 2 * SLANG_WORD_CHARACTERS)];
    uint64_t block[SMALL_BLOCK_SEGMENTS * SEGMENT_WORDS];
};

enum job_phase {
    JOB_NONE,
    JOB_BEING_READ,
    JOB_RUNNING,
    JOB_TO_BE_PRINTED,
    JOB_BEING_PRINTED,
    JOB_PHASES,
};

/* A job is the cards up to ?END, or one typed line. Its programs run one after another. */
struct job_table_entry {
    uint64_t name[NAME_WORDS];
    s_field phase, number, serial;
    s_field statements, programs, equations, decks, cards, in_deck, lacks_source; /* its scan */
    s_field last_scheduled, reports, aborted;
    uint64_t reason[LINE_WORDS_OF_TEXT];
};

struct file_equation {
    uint64_t file[NAME_WORDS], label[NAME_WORDS];
};

struct schedule_entry {
    uint64_t name[NAME_WORDS], new_name[NAME_WORDS];
    s_field job, serial, verb, disposition;
    s_field priority, time_limit_s, dynamic_words;
    s_field equation_count;
    struct file_equation equations[PROGRAM_MOST_EQUATIONS];
};

struct mix_entry {
    s_field scheduled, job;
    s_field nucleus; /* a reference; 0 until BOJ has built the run structure */
    s_field base, resident_words;
    struct linked_area dynamic; /* for data segments */
    s_field program_file, overlay_file, overlay_segments_used;
    s_field code_dictionary; /* which other mix entries may share */
    s_field data_dictionary, code_segments, data_segments, largest_segment;
    s_field files;
    uint64_t file_dictionary[SLANG_MAX_FILES];
    s_field priority, has_begun, stopped, held, discontinued, ending;
    s_field answer_due; /* the micro MCP has its READ or WRITE */
    s_field has_run;    /* since the SDL MCP last served it */
    s_field requests;
    s_field fault_kind, fault_segment;
    s_field source, ticks_left;   /* the compiler's deck, and its progress */
    s_field has_reply, has_asked; /* of the operator */
    uint64_t reply[LINE_WORDS_OF_TEXT], lack[LINE_WORDS_OF_TEXT / 2];
};

/* A file information block. Its buffers follow it, each behind its descriptor. */
struct fib {
    s_field verb, channel, current, record_bits, position, record_count, records_left, blocks_left;
    s_field next_address, address_step; /* so far, the micro MCP's: see fib.h */
    uint64_t label[NAME_WORDS];
    s_field device, record, records, buffers, buffer_words; /* from the FPB */
    s_field is_open, unit, file;
    s_field report, area; /* a printer file's place in the listing */
    s_field has_label, needs_mark;
};

_Static_assert(S_FIELDS(offsetof(struct fib, label) / sizeof(uint64_t)) == FIB_MICRO_BITS,
               "a FIB begins with the micro MCP's fields");

/* MCP I and its program take turns in memory. */
enum occupant {
    MAIN_MCP_IS_IN,
    SWAP_IS_ON,
    PROGRAM_IS_IN,
};

/* The sizes that the trace table may have are counted in units of 256 bits, up to 255. */
enum {
    TRACE_TABLE_WORDS = 255 * 256 / S_FIELD_BITS
};

struct mcp_tables {
    uint64_t gismo[GISMO_END / S_FIELD_BITS];
    uint64_t nucleus[RSN_GISMO_BITS / S_FIELD_BITS];
    s_field work_event; /* a task has become ready */
    s_field version;    /* MCP 1 or 2 */
    s_field memory_bytes, occupant, mix_limit;
    s_field is_up, schedule_changed, channels_to_test;
    s_field system_disk; /* the disk address of the directory */
    s_field serial, typed_jobs, last_drive, compiler_user;
    s_field mcp_overlays, code_overlays, data_overlays, swaps;
    s_field spo_first, spo_count;
    uint64_t page_mark[1]; /* the record that stands for a new page in a backup file */

    struct linked_area linked;
    struct system_descriptor mcp_dictionary[MCP_SEGMENTS];
    struct interpreter_entry interpreters[INTERPRETERS];
    uint64_t disk_queue[DESCRIPTOR_WORDS], tape_chains[SOFT_IO_CHANNELS][DESCRIPTOR_WORDS];
    uint64_t test_descriptor[DESCRIPTOR_WORDS];

    struct mix_entry mix[MIX_ENTRIES];
    struct job_table_entry jobs[JOB_ENTRIES];
    struct schedule_entry schedule[SCHEDULE_ENTRIES];
    struct task tasks[TASKS];
    struct ioat_entry ioat[IOAT_ENTRIES];
    struct disk_tables disk;
    uint64_t disk_changed[DISK_TABLE_SEGMENTS];
    uint64_t program_head[SLANG_MAX_HEAD_WORDS]; /* the PPB and FPBs of the program in BOJ */
    uint64_t spo_queue[SPO_QUEUE_LINES][LINE_WORDS_OF_TEXT];
    uint64_t trace_table[TRACE_TABLE_WORDS];
};

/* The linked area follows the tables. */
enum {
    LINKED_AREA_ADDRESS = WORDS_OF(struct mcp_tables)
};

/* The entry with a number. Memory may hold anything, so any number gives some entry. */
#define ENTRY(table, number) (&(table)[((number)-1) % (sizeof(table) / sizeof *(table))])
#define NUMBER_OF(table, entry) ((uint32_t)((entry) - (table)) + 1)
#define FOR_EACH(entry, table)                                                                     \
    for (__typeof__ (&*(table))(entry) = (table);                                                  \
         (entry) < (table) + sizeof(table) / sizeof *(table); (entry)++)

/* Text in a table has blanks behind it. */
struct table_text {
    char text[SEGMENT_CHARACTERS + 1];
};

struct table_text table_text(const uint64_t *words, size_t characters);
void table_set_text(uint64_t *words, size_t characters, const char *text);

#define CHARACTERS_OF(words) (sizeof(words) / sizeof(uint64_t) * SLANG_WORD_CHARACTERS)
#define TEXT_OF(words) (table_text(words, CHARACTERS_OF(words)).text)
#define SET_TEXT(words, text) table_set_text(words, CHARACTERS_OF(words), text)

/* The structure at an address, or at the end of memory if it would not fit there. */
void *table_at(const struct s_memory *memory, uint32_t address, size_t size);
#define TABLE_AT(memory, type, address) ((type *)table_at(memory, address, sizeof(type)))
