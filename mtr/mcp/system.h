/* What all parts of the MCP share: its tables, its tasks and their steps, and physical I/O. */
#pragma once

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "mtr/mcp/language.h"
#include "mtr/mcp/linked.h"
#include "mtr/mcp/mcp.h"
#include "mtr/mcp/sizes.h"

struct mcp {
    struct gismo *gismo;
    struct s_memory *memory;
    struct mcp_tables *tables;
    struct buffer *work_area; /* the compiler's input or output */
    struct mcp_choices choices;
    struct known_step *steps;
    size_t step_count;
};

static inline uint32_t mcp_address(const struct mcp *mcp, const void *structure)
{
    return (uint32_t)((const uint64_t *)structure - mcp->memory->words);
}

/* The address in bits, for GISMO. */
static inline uint32_t mcp_bits(const struct mcp *mcp, const void *structure)
{
    return S_FIELDS(mcp_address(mcp, structure));
}

static inline uint32_t mcp_reference(const struct mcp *mcp, const uint64_t *descriptor)
{
    return mcp_bits(mcp, descriptor) + DESCRIPTOR_REFERENCE;
}

static inline bool mcp_is_mcp_i(const struct mcp *mcp)
{
    return mcp->choices.version == 1;
}

/* Tasks: tasks.c. A step ends by naming what it waits for, and which step follows. */

struct wait;
typedef struct wait mcp_step(struct mcp *mcp, struct task *task);

struct wait {
    enum wait_kind kind;
    mcp_step *next;
};

/* A task holds its step by name. Each file lists its own, ending with a null name. */
struct step {
    const char *name;
    mcp_step *function;
    enum mcp_segment segment;
};

extern const struct step mcp_backup_steps[], mcp_boj_steps[], mcp_communicate_steps[],
    mcp_compile_steps[], mcp_data_comm_steps[], mcp_disk_file_steps[], mcp_eoj_steps[],
    mcp_logical_io_steps[], mcp_open_steps[], mcp_overlay_steps[], mcp_reader_steps[],
    mcp_sorter_steps[], mcp_spo_steps[], mcp_start_steps[], mcp_swap_steps[], mcp_tape_file_steps[],
    mcp_tape_unit_steps[];

static inline struct wait wait_for(enum wait_kind kind, mcp_step *next)
{
    return (struct wait){kind, next};
}

static inline struct wait go_to(mcp_step *next)
{
    return wait_for(WAIT_NOTHING, next);
}

static inline struct wait task_done(void)
{
    return wait_for(WAIT_IDLE, NULL);
}

void mcp_learn_steps(struct mcp *mcp);
/* Gives a task new work, whatever it was doing. */
void mcp_start_task(struct mcp *mcp, struct task *task, mcp_step *step);
void mcp_take_step(struct mcp *mcp, struct task *task);
/* Whether its next step is part of MCP I's main MCP. */
bool mcp_needs_main_mcp(const struct mcp *mcp, const struct task *task);
/* Makes ready all that wait so. They must look again at what they wait for. */
void mcp_wake(struct mcp *mcp, enum wait_kind kind);
struct wait mcp_call(struct mcp *mcp, struct task *task, mcp_step *routine, mcp_step *then);
mcp_step mcp_return;
struct wait mcp_sleep(struct mcp *mcp, struct task *task, uint64_t duration_ns, mcp_step *next);

static inline struct mix_entry *mcp_program_of(const struct mcp *mcp, const struct task *task)
{
    return ENTRY(mcp->tables->mix, NUMBER_OF(mcp->tables->tasks, task));
}

static inline struct ioat_entry *mcp_unit_of(const struct mcp *mcp, const struct task *task)
{
    return ENTRY(mcp->tables->ioat, NUMBER_OF(mcp->tables->tasks, task) - FIRST_UNIT_TASK);
}

static inline struct task *mcp_task_of_unit(const struct mcp *mcp, const struct ioat_entry *unit)
{
    return ENTRY(mcp->tables->tasks, FIRST_UNIT_TASK + NUMBER_OF(mcp->tables->ioat, unit));
}

static inline bool mcp_is_program_task(const struct mcp *mcp, const struct task *task)
{
    return task < mcp->tables->tasks + MIX_ENTRIES;
}

/*
 * Physical I/O: io.c. Before the next step is taken, a unit that is not ready has been waited for
 * and an error retried. What remains is in the descriptor's result. The MCP cannot do without its
 * own disk transfers or a reader, printer or SPO, so those wait for the operator and never fail.
 */

struct disk_transfer {
    uint32_t op; /* OP_READ or OP_WRITE */
    uint32_t disk_address, address, words;
};

struct wait mcp_disk_io(struct mcp *mcp, struct task *task, struct disk_transfer transfer,
                        mcp_step *next);
/* The op needs no unit number. */
struct wait mcp_unit_io(struct mcp *mcp, struct task *task, struct ioat_entry *unit,
                        uint32_t reference, uint32_t op, mcp_step *next);
/* For an operation that the micro MCP initiated. */
struct wait mcp_await_io(struct mcp *mcp, struct task *task, struct ioat_entry *unit,
                         uint32_t reference, mcp_step *next);
/* IO.COMPLETE, for a task whose operation has ended, or whose pause or wait for RY has. */
void mcp_io_complete(struct mcp *mcp, struct task *task);
bool mcp_io_has_ended(const struct mcp *mcp, const struct task *task);

/* Gives a descriptor a buffer of so many characters. */
void mcp_set_buffer(struct mcp *mcp, uint32_t reference, const uint64_t *buffer, size_t characters);
/* The characters that it has moved. */
uint32_t mcp_moved(const struct mcp *mcp, uint32_t reference);
/* "PARITY ERROR" */
const char *mcp_result_name(uint32_t result);

static inline uint32_t mcp_result(const struct mcp *mcp, uint32_t reference)
{
    return descriptor_get(mcp->memory, reference, DESCRIPTOR_RS);
}

static inline struct ioat_entry *mcp_drive_of(const struct mcp *mcp, uint32_t disk_address)
{
    return ENTRY(mcp->tables->ioat, (disk_address >> DISK_ADDRESS_SHIFT) + 1);
}

/* Segments: overlay.c. */

/* A routine that makes the code segment `task->wanted` present, and holds it for the task. */
mcp_step mcp_fetch_code;
/* A routine that makes a program's data segment `task->wanted` present. */
mcp_step mcp_fetch_data;
/* Makes the segment that is held for the task overlayable. */
void mcp_let_go(struct mcp *mcp, struct task *task);
/* Makes a block's segment absent, and the block available. */
void mcp_overlay(struct mcp *mcp, struct linked_area *area, uint32_t link);
/* Counts a user of an interpreter in or out, and shares M-memory among those in use. */
void mcp_use_interpreter(struct mcp *mcp, enum interpreter interpreter, int change);

/* The SPO: spo.c and operator.c. */

__attribute__((format(printf, 2, 3))) void mcp_spout(struct mcp *mcp, const char *format, ...);
/* Whoever could say things without end waits for WAIT_SPO while this is so. */
bool mcp_spo_is_behind(const struct mcp *mcp);
void mcp_take_typed(struct mcp *mcp, const char *text);

struct mcp_time {
    unsigned year, month, day, hour, minute, second;
    uint32_t since_midnight_ms;
};

struct mcp_time mcp_time(const struct mcp *mcp);

/* The first steps of the system's tasks. */
mcp_step mcp_cold_start, mcp_serve_spo, mcp_serve_reader, mcp_serve_printer, mcp_serve_tape;
/* MCP I: starts a swap if one is due. */
void mcp_consider_swap(struct mcp *mcp);
