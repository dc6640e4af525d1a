/* The insides of the SP. */
#pragma once

#include "cpu/slang/interpreter.h"
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "mtr/stretch/stretch.h"

/* What the processor's work is assumed to cost, in nanoseconds. The memo gives no times. */
enum sp_cost {
    COST_CYCLE = 500,       /* of the S-language's interpreter */
    COST_REQUEST = 40000,   /* entering the SP, step 1, and the tests of step 2 */
    COST_ISSUE = 30000,     /* making the LOCATE and the real instruction */
    COST_INTERRUPT = 60000, /* steps 3 to 5, or dealing with a reject or a check */
    COST_SWITCH = 20000,    /* giving the processor to another PP */
    COST_STEP = 50000,      /* a step of the SP's routines: a card or a line spooled */
    COST_COMPILE = 2000000, /* each card */
};

/* A PP that neither waits nor is interrupted gives way after this. */
#define SP_SLICE_NS (100 * MILLISECOND_NS)

#define FOR_EACH_PP(pp, first)                                                                     \
    for (struct sp_program * (pp) = sp->tables->programs + (first);                                \
         (pp) < sp->tables->programs + SP_PROGRAMS; (pp)++)

/* A step does a little, and then names the next or waits. One that waits is done again. */
enum sp_step {
    STEP_FREE,
    /* input.c */
    STEP_FIND_PLACE,
    STEP_JOB_CARD,
    STEP_READ_SOURCE,
    STEP_SOURCE,
    STEP_COMPILE,
    STEP_FIND_MEMORY,
    STEP_LIST,
    STEP_READ_DATA,
    STEP_DATA,
    STEP_RELEASE,
    /* jobs.c */
    STEP_BEING_READ,
    STEP_ASSIGN,
    STEP_RUN,
    STEP_DRAIN,
    STEP_FINISHED,
    /* output.c */
    STEP_CHOOSE,
    STEP_PRINT,
    STEP_TRAILER,
    /* console.c */
    STEP_LISTEN,
    STEP_TYPED,
    STEP_OBEY,
    STEP_KINDS,
};

typedef void sp_step_function(struct sp *sp, struct sp_program *pp);

sp_step_function sp_find_place, sp_job_card, sp_read_source, sp_source, sp_compile, sp_find_memory,
    sp_list, sp_read_data, sp_data, sp_release, sp_assign, sp_drain, sp_choose, sp_print,
    sp_trailer, sp_listen, sp_typed, sp_obey;

/* supervisor.c */
enum sp_step sp_step_of(const struct sp_program *pp);
void sp_go(struct sp_program *pp, enum sp_step step);
void sp_wake(struct sp *sp, enum sp_wait wait);
void sp_send(struct sp *sp, uint32_t target, uint64_t job, const Gh__Body *body);
/* For what lies beyond the tables, which always count as changed. */
void sp_changed(struct sp *sp, const void *start, size_t bytes);
/* Gives a job the processor, if it can use it. */
void sp_resume(struct sp *sp, struct sp_program *pp);

static inline void sp_charge(struct sp *sp, uint64_t cost_ns)
{
    sp->time_ns += cost_ns;
}

static inline struct sp_program *sp_pp(const struct sp *sp, uint64_t number)
{
    return &sp->tables->programs[number % SP_PROGRAMS];
}

static inline uint32_t sp_number(const struct sp *sp, const struct sp_program *pp)
{
    return (uint32_t)(pp - sp->tables->programs);
}

static inline uint32_t sp_address(const struct sp *sp, const void *start)
{
    return (uint32_t)(((const uint8_t *)start - (const uint8_t *)sp->memory) / STRETCH_WORD_BYTES);
}

static inline uint32_t sp_system_unit(const struct sp *sp, enum sp_unit_kind kind)
{
    return (uint32_t)(sp->tables->system_units[kind] % SP_MOST_ENTRIES);
}

static inline uint8_t *sp_channel_buffer(const struct sp *sp, uint32_t channel)
{
    return ((struct sp_memory *)sp->tables)->channel_buffers[channel];
}

static inline uint8_t *sp_spool_buffer(const struct sp *sp, const struct sp_program *pp,
                                       enum sp_spool_kind kind)
{
    return ((struct sp_memory *)sp->tables)->spool_buffers[sp_number(sp, pp)][kind];
}

static inline struct sp_file *sp_file(const struct sp *sp, const struct sp_program *pp,
                                      uint64_t file)
{
    return &sp->tables->files[(pp->first_entry + file) % SP_MOST_ENTRIES];
}

/* startup.c */
void sp_start_up(struct sp *sp);
void sp_add_unit(struct sp *sp, const Gh__UnitConfig *device);
bool sp_check_installation(const Gh__Installation *installation, uint32_t *unit,
                           struct error *error);
extern const char *const sp_device_types[];

/* channels.c: steps 2 to 5. */
/* False if the PP is backed up. Else it waits for the instruction, unless that has `no_wait`. */
bool sp_request(struct sp *sp, struct sp_program *pp, struct sp_entry unit,
                enum stretch_operation operation, struct sp_instruction instruction);
/* The same for the SP's own use of the first unit of a kind, with bytes that start a word. */
bool sp_request_system(struct sp *sp, struct sp_program *pp, enum sp_unit_kind kind,
                       enum stretch_operation operation, struct bytes data, uint32_t arc);
void sp_take_interrupt(struct sp *sp, const Gh__StretchInterrupt *interrupt);
/* Gives up those of an aborted PP's instructions that wait for a tape. */
void sp_give_up_tapes(struct sp *sp);

/* requests.c: step 1, and a program's other communicates. */
struct sp_loaded {
    struct slang_program head;
    struct slang_host host;
    uint32_t base;
};

/* False, and the job is aborted, if its memory does not hold a program. */
bool sp_find_program(struct sp *sp, struct sp_program *pp, struct sp_loaded *loaded);
void sp_serve(struct sp *sp, struct sp_program *pp, const struct sp_loaded *loaded);
/* A program's record, to the channel's buffer before it is written and from there once read. */
void sp_stage_record(struct sp *sp, struct sp_program *pp, uint32_t channel,
                     const struct sp_instruction *instruction);
void sp_post_record(struct sp *sp, struct sp_program *pp, uint32_t channel,
                    const struct sp_instruction *instruction, const Gh__StretchInterrupt *ending);

/* spool.c */
enum sp_record_kind {
    RECORD_NONE,
    RECORD_LINE, /* or a data card */
    RECORD_PAGE,
    RECORD_PUNCH,
};

enum sp_progress {
    SP_DONE,
    SP_MUST_WAIT, /* the PP has been made to wait, and should then try again */
    SP_DISK_FULL,
};

/* A PP's use of a job's spool. */
struct sp_spooling {
    struct sp_program *pp, *job;
    enum sp_spool_kind kind;
};

enum sp_progress sp_spool_put(struct sp *sp, struct sp_spooling use, enum sp_record_kind kind,
                              struct bytes text);
/* Ends the writing. */
enum sp_progress sp_spool_flush(struct sp *sp, struct sp_spooling use);
/* Looks at the next record, which is RECORD_NONE at the end. False if the PP must wait. */
bool sp_spool_look(struct sp *sp, struct sp_spooling use, enum sp_record_kind *kind,
                   struct bytes *text);
void sp_spool_pass(struct sp_spooling use, struct bytes text);

/* A record of a job's file or spool. */
struct sp_disk_record {
    const struct sp_program *job;
    uint32_t disk, file;
    uint64_t number; /* from 0 */
    uint32_t bytes;  /* 1 to STRETCH_MOST_BYTES */
};

/* Takes a new track if need be, and if more than `spare` are free. False if the record has none. */
bool sp_find_arc(struct sp *sp, struct sp_disk_record record, uint32_t spare, uint32_t *arc);
void sp_free_tracks(struct sp *sp, const struct sp_program *job, bool listing_too);

/* jobs.c */
/* Only the first reason counts. */
__attribute__((format(printf, 3, 4))) void sp_abort(struct sp *sp, struct sp_program *job,
                                                    const char *format, ...);
/* The first address of so many free words, or 0. */
uint32_t sp_free_memory(const struct sp *sp, uint64_t words);

/* console.c */
__attribute__((format(printf, 2, 3))) void sp_tell(struct sp *sp, const char *format, ...);
/* Whether so few messages wait that more work may be taken on. */
bool sp_console_keeps_up(const struct sp *sp);
void sp_take_line(struct sp *sp, const char *line);
bool sp_check_line(const char *line, struct error *error);

/* displays.c */
extern const struct machine_table sp_displays[];
void sp_show_state(const struct sp_tables *tables, const struct sp_program *pp,
                   struct buffer *text);
void sp_show_waits(struct memory_view memory, struct buffer *text);
void sp_read_gauges(struct memory_view memory, struct machine_gauges *gauges);
