/* Programs' files. A step here works on the file `task->file` of the task's program. */
#pragma once

#include "mtr/mcp/programs.h"

enum {
    PAGE_MARK = '\f', /* a backup record that begins so stands for a new page */
    BACKUP_MOST_AREAS = 7,
};

static inline struct fib *mcp_fib(const struct mcp *mcp, const struct mix_entry *program,
                                  uint32_t file)
{
    return TABLE_AT(mcp->memory, struct fib,
                    (uint32_t)program->file_dictionary[file % SLANG_MAX_FILES]);
}

static inline struct fib *mcp_file_of(const struct mcp *mcp, const struct task *task)
{
    return mcp_fib(mcp, mcp_program_of(mcp, task), task->file);
}

static inline struct ioat_entry *mcp_unit_of_file(const struct mcp *mcp, const struct fib *fib)
{
    return ENTRY(mcp->tables->ioat, fib->unit);
}

static inline uint32_t mcp_buffer_count(const struct fib *fib)
{
    return (uint32_t)smaller(fib->buffers, SLANG_MAX_BUFFERS);
}

/* The descriptor of one of a file's buffers. */
static inline uint32_t mcp_buffer(const struct mcp *mcp, const struct fib *fib, uint32_t index)
{
    return mcp_bits(mcp, fib + 1) + S_FIELDS(index * (DESCRIPTOR_WORDS + fib->buffer_words)) +
           DESCRIPTOR_REFERENCE;
}

/* The place of a backup file in its job's listing. */
static inline uint32_t mcp_backup_order(uint32_t report, uint32_t area)
{
    return report * BACKUP_MOST_AREAS + area;
}

/* open.c. */

/* The words that BOJ sets aside for a file's FIB and buffers, and their laying out. */
uint32_t mcp_file_words(const struct slang_program *head, const struct slang_file *fpb);
void mcp_lay_out_file(struct fib *fib, const struct slang_program *head,
                      const struct slang_file *fpb);
/* Routines. Opening is for the program's present request. */
mcp_step mcp_open, mcp_close;
/* A routine that closes a printer file's backup area, and opens the next. */
mcp_step mcp_next_backup_area;
/* The deck that a program is to read, or 0. With no label, the first that follows its card. */
uint32_t mcp_find_deck(const struct mcp *mcp, const struct mix_entry *program, const char *label);

/* logical_io.c. */

/* Serves the program's request on its file. */
mcp_step mcp_serve_file;
/* Gives the file to the micro MCP, at its present record, and passes on the READ or WRITE. */
struct wait mcp_go_serial(struct mcp *mcp, struct task *task, uint32_t verb);
/* A routine that takes it back: all is written, and what was read ahead is given up. */
mcp_step mcp_settle;
/* One operation with the file's first buffer. */
struct wait mcp_file_io(struct mcp *mcp, struct task *task, uint32_t op, mcp_step *next);
/* Discontinues the program if the result is an exception, and then is true. */
bool mcp_file_has_failed(struct mcp *mcp, struct task *task, uint32_t result);
/* Answers with the record at a reference. */
struct wait mcp_answer_record(struct mcp *mcp, struct task *task, uint32_t record,
                              uint32_t characters, uint32_t key);

/* For each kind of file, the request of a program whose file is open and settled. */
mcp_step mcp_serve_disk_file, mcp_serve_tape_file, mcp_serve_remote_file, mcp_serve_sorter_file;

/* tape_units.c. */

/* The tape that the file is to use, once its drive has been handed over; until then NULL. */
struct ioat_entry *mcp_claim_tape(struct mcp *mcp, struct task *task, bool for_output);
/* Whether a drive is on its way to the program, or has a label that is yet to be read. */
bool mcp_tapes_are_unsettled(const struct mcp *mcp, const struct mix_entry *program);
/* Gives up the drives that a program has claimed and not opened. */
void mcp_drop_claims(struct mcp *mcp, const struct mix_entry *program);
/* A drive has changed. If it would not write before, it may now. */
void mcp_notice_drive(struct mcp *mcp, uint32_t channel, uint32_t number);
void mcp_release_tape(struct mcp *mcp, struct ioat_entry *unit);
/* The tape drive with a name, or NULL. */
struct ioat_entry *mcp_unit_named(const struct mcp *mcp, const char *name);

/* data_comm.c. */

/* Frees a line or a sorter, and cancels what its program has left in process. */
void mcp_stop_unit(struct mcp *mcp, struct ioat_entry *unit);
