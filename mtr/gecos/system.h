/*
 * What every part of the supervisor shares: memory, the clock, and programs with their steps.
 * Tables are named by their addresses. Memory may hold anything, so every walk has a bound.
 */
#pragma once

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/ge/bcd.h"
#include "lib/ge/equipment.h"
#include "lib/gecos/slave.h"
#include "lib/gecos/tables.h"
#include "mtr/gecos/gecos.h"

/* What a program does next. Memory holds a step's name, never its number. */
enum gecos_step {
    STEP_NONE,

    STEP_GEPOP,
    STEP_GEPOP_OBEY,
    STEP_GEIN_READ,
    STEP_GEIN_COUNT,
    STEP_GEIN_FILE,
    STEP_GEOT_CHOOSE,
    STEP_GEOT_SEND,
    STEP_GEOT_ADVANCE,
    STEP_GEOT_END,
    STEP_ACTFL_WRITE,
    STEP_ACTFL_CHECK,
    STEP_ACTS1,
    STEP_ACTS2,
    STEP_ACTS3,
    STEP_ACTS_UNLOAD,
    STEP_ACTS_SWITCH,

    STEP_BEING_READ,
    STEP_BANNER,
    STEP_NEXT_ACTIVITY,
    STEP_ALLOCATE,
    STEP_TAKE_WORK_AREA,
    STEP_GATHER,
    STEP_ASSEMBLE,
    STEP_LOAD,
    STEP_LIST,
    STEP_SLAVE,
    STEP_MME,
    STEP_FINISH,
    STEP_ABORT,
    STEP_DUMP,
    STEP_REPORT,
    STEP_RELEASE,
    STEP_CLOSE,
    STEP_PASS_TO_GEOT,
    STEP_BEING_PRINTED,
    STEP_REMOTE_INPUT,
    STEP_REMOTE_OUTPUT,
    GECOS_STEPS
};

/* The numbers are kept in SSA_WAIT. */
enum wait_kind {
    WAIT_NOTHING,
    WAIT_SYSTEM_IO,
    WAIT_OWN_IO, /* for any one of the program's requests to end */
    WAIT_WORK,   /* a system program has nothing to do */
    WAIT_RESOURCES,
    WAIT_FILE_SPACE,
    WAIT_WORK_AREA,
    WAIT_TYPEWRITER,
    WAIT_ACCOUNTING,
    WAIT_SYSTEM_PROGRAM, /* GEIN or GEOT has the job in hand */
    WAIT_TERMINAL,       /* for a station to send its cards, or to take its output */
    WAIT_KINDS
};

struct wait {
    enum wait_kind kind;
    enum gecos_step next;
};

typedef struct wait step_function(struct gecos *gecos, uint32_t program);

static inline struct wait wait_for(enum wait_kind kind, enum gecos_step next)
{
    return (struct wait){kind, next};
}

static inline struct wait go_to(enum gecos_step next)
{
    return (struct wait){WAIT_NOTHING, next};
}

enum {
    CHANGE_LINE_WORDS = 64,
    CHANGE_LINES = GE_MEMORY_WORDS / CHANGE_LINE_WORDS,
    WORK_AREA_MOST_WORDS = 1000000,
};

/* The words changed in this turn: a span of each line that has any. */
struct changes {
    struct {
        uint8_t first, end;
    } spans[CHANGE_LINES];
    uint16_t lines[CHANGE_LINES];
    size_t count;
};

struct gecos {
    uint64_t *memory;
    struct ge635 *core;
    struct turn *turn; /* only during a stay in master mode */
    bool has_sent;
    struct changes *changes;

    const Gh__Installation *installation;
    uint32_t ioc;
    bool model_b, drum_in_order;
    uint64_t step_names[GECOS_STEPS];

    /* The only state outside memory. One program at a time has it: CR_WORK_AREA_OWNER. */
    uint64_t *work;
    size_t work_count, work_capacity;
};

/* memory.c */

static inline uint64_t peek(const struct gecos *gecos, uint32_t address)
{
    return gecos->memory[address & GE_HALF_MASK] & GE_WORD_MASK;
}

static inline uint32_t get(const struct gecos *gecos, uint32_t table, struct field field)
{
    return field_read(gecos->memory, table, field);
}

void gecos_store(struct gecos *gecos, uint32_t address, uint64_t word);

static inline void put(struct gecos *gecos, uint32_t table, struct field field, uint64_t value)
{
    uint32_t address = table + field.word;

    gecos_store(gecos, address,
                ge_with_field(peek(gecos, address), field.first, field.last, value));
}

static inline void add_to(struct gecos *gecos, uint32_t table, struct field field, uint64_t more)
{
    put(gecos, table, field, get(gecos, table, field) + more);
}

/* `count` words that can be read, at the address unless they would run past memory. */
const uint64_t *gecos_words(const struct gecos *gecos, uint32_t address, uint32_t count);
/* The words must not overlap the place that they go to. */
void gecos_store_words(struct gecos *gecos, uint32_t address, const uint64_t *words, size_t count);
void gecos_clear(struct gecos *gecos, uint32_t address, uint32_t count);
uint64_t gecos_time_at(const struct gecos *gecos, uint32_t address);
void gecos_store_time(struct gecos *gecos, uint32_t address, uint64_t time_ns);

struct gecos_text {
    char text[SSF_PRINT_COLUMNS + 1];
};

/* BCD words without the blanks at their end. Words of zero are no text. */
struct gecos_text gecos_text_at(const struct gecos *gecos, uint32_t address, uint32_t count);
void gecos_store_text(struct gecos *gecos, uint32_t address, uint32_t count, const char *text);
__attribute__((format(printf, 1, 2))) struct gecos_text gecos_format(const char *format, ...);

static inline struct gecos_text snumb_of(const struct gecos *gecos, uint32_t job)
{
    return gecos_text_at(gecos, job + SSA_SNUMB, 1);
}

static inline struct gecos_text device_name(const struct gecos *gecos, uint32_t sct)
{
    return gecos_text_at(gecos, sct + SCT_NAME, SCT_NAME_WORDS);
}

/* The clock, which the supervisor's own work moves on. */

static inline uint64_t gecos_now(const struct gecos *gecos)
{
    return gecos->core->time_ns;
}

static inline void gecos_charge(struct gecos *gecos, uint64_t duration_ns)
{
    gecos->core->time_ns += duration_ns;
}

struct gecos_time gecos_calendar(const struct gecos *gecos);
/* The event leaves at the supervisor's present time. */
void gecos_send(struct gecos *gecos, uint32_t target, uint32_t job, const Gh__Body *body);

/* dispatcher.c */

void gecos_name_steps(struct gecos *gecos);
enum gecos_step program_step(const struct gecos *gecos, uint32_t program);
void program_set_step(struct gecos *gecos, uint32_t program, struct wait wait);
/* Ends that wait, if it is what the program waits for. */
void program_wake(struct gecos *gecos, uint32_t program, enum wait_kind kind);
void program_wake_all(struct gecos *gecos, enum wait_kind kind);
/* Marks the job as aborted; its activity ends as soon as it can. `note` may be NULL. */
void program_abort(struct gecos *gecos, uint32_t job, enum gecos_abort abort, const char *note);

struct slave program_memory(const struct gecos *gecos, uint32_t program);
/* Stores in a program's memory. Outside it, nothing happens. */
void program_store(struct gecos *gecos, uint32_t program, uint32_t address, uint64_t word);
struct ge635_registers program_registers(const struct gecos *gecos, uint32_t program);
void program_set_registers(struct gecos *gecos, uint32_t program,
                           const struct ge635_registers *registers);

/* Takes the processor from the running program, and returns that program or 0. */
uint32_t gecos_enter_master_mode(struct gecos *gecos);
/* Takes every step that can be taken, and gives the processor to a slave program. */
void gecos_dispatch(struct gecos *gecos, bool keep_turn);

/* startup.c */

void gecos_start_up(struct gecos *gecos);
void gecos_configure_device(struct gecos *gecos, const Gh__UnitConfig *device);
bool gecos_check_installation(const Gh__Installation *installation, uint32_t *unit,
                              struct error *error);
