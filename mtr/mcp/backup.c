/*
 * Printer backup. Programs write their lines on disk. When a job is over, a printer's task prints
 * its backup files in order, and then a line that says how the job ended.
 */
#include "mtr/mcp/files.h"

#include <stdio.h>

static mcp_step next_file, next_line, print_line, print_ending, end_job;

static struct wait print(struct mcp *mcp, struct task *task, const char *text, uint32_t motion,
                         mcp_step *next)
{
    struct ioat_entry *printer = mcp_unit_of(mcp, task);
    uint32_t reference = mcp_reference(mcp, printer->descriptor);

    SET_TEXT(printer->text, text);
    mcp_set_buffer(mcp, reference, printer->text, strnlen(text, PRINTER_COLUMNS));
    descriptor_set(mcp->memory, reference, DESCRIPTOR_JOB, mcp_job(mcp, printer->job)->number);
    return mcp_unit_io(mcp, task, printer, reference, OP_WRITE | motion, next);
}

struct wait mcp_serve_printer(struct mcp *mcp, struct task *task)
{
    struct job_table_entry *oldest = NULL;

    FOR_EACH (job, mcp->tables->jobs) {
        if (job->phase == JOB_TO_BE_PRINTED && (!oldest || job->serial < oldest->serial))
            oldest = job;
    }
    if (!oldest)
        return wait_for(WAIT_LISTING, mcp_serve_printer);
    oldest->phase = JOB_BEING_PRINTED;
    mcp_unit_of(mcp, task)->job = NUMBER_OF(mcp->tables->jobs, oldest);
    descriptor_set(mcp->memory, mcp_reference(mcp, task->disk_descriptor), DESCRIPTOR_JOB,
                   oldest->number);
    return go_to(next_file);
}

static uint32_t first_backup_file(const struct mcp *mcp, uint32_t job)
{
    uint32_t first = 0;

    for (uint32_t file = 1; file <= DIRECTORY_ENTRIES; file++) {
        const struct directory_entry *entry = directory_entry(mcp, file);

        if (entry->kind == FILE_BACKUP && entry->job == job &&
            (!first || entry->order < directory_entry(mcp, first)->order))
            first = file;
    }
    return first;
}

/* Each report begins a page, and so does a job that has none. */
static struct wait next_file(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *printer = mcp_unit_of(mcp, task);
    bool has_printed = printer->file;

    if (printer->file)
        directory_remove(mcp, printer->file);
    printer->file = first_backup_file(mcp, printer->job);
    printer->record = 0;
    if (!printer->file)
        return print(mcp, task, "", has_printed ? OP_ONE_LINE : OP_SKIP_TO_TOP, print_ending);
    if (directory_entry(mcp, printer->file)->order % BACKUP_MOST_AREAS)
        return go_to(next_line);
    return print(mcp, task, "", OP_SKIP_TO_TOP, next_line);
}

static struct wait next_line(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *printer = mcp_unit_of(mcp, task);
    const struct directory_entry *file = directory_entry(mcp, printer->file);

    if (printer->record >= file->records)
        return go_to(next_file);
    if (printer->record % directory_blocking(file->record).records)
        return print_line(mcp, task);
    return mcp_disk_io(
        mcp, task,
        (struct disk_transfer){
            OP_READ, file->disk_address + directory_segments_of(file->record, printer->record),
            mcp_address(mcp, printer->block), WORDS_OF(printer->block)},
        print_line);
}

static struct wait print_line(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *printer = mcp_unit_of(mcp, task);
    struct blocking blocking = directory_blocking(
        (uint32_t)smaller(directory_entry(mcp, printer->file)->record, PRINTER_COLUMNS));
    uint32_t line = mcp_bits(mcp, printer->block) +
                    printer->record++ % blocking.records * blocking.record * S_BYTE_BITS;

    if (s_memory_read(mcp->memory, line, S_BYTE_BITS) == PAGE_MARK)
        return print(mcp, task, "", OP_SKIP_TO_TOP, next_line);
    s_memory_move(mcp->memory, mcp_bits(mcp, printer->text), line, blocking.record * S_BYTE_BITS);
    return print(mcp, task, table_text(printer->text, blocking.record).text, OP_ONE_LINE,
                 next_line);
}

static struct wait print_ending(struct mcp *mcp, struct task *task)
{
    const struct job_table_entry *job = mcp_job(mcp, mcp_unit_of(mcp, task)->job);
    char *line = job->aborted ? alloc_printf("ABORTED. %s", TEXT_OF(job->reason))
                              : alloc_printf("END OF JOB %s", TEXT_OF(job->name));
    struct wait wait = print(mcp, task, line, OP_ONE_LINE, end_job);

    free(line);
    return wait;
}

static struct wait end_job(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *printer = mcp_unit_of(mcp, task);
    struct job_table_entry *job = mcp_job(mcp, printer->job);
    struct table_text name = table_text(job->name, FILE_NAME_CHARACTERS);
    struct gismo *gismo = mcp->gismo;
    Gh__JobEnded ended = GH__JOB_ENDED__INIT;

    ended.name = name.text;
    ended.aborted = job->aborted != 0;
    turn_set_job(gismo->turn, job->number);
    turn_send(gismo->turn, UNIT_OUTSIDE,
              gismo->time_ns - smaller(turn_now(gismo->turn), gismo->time_ns),
              BODY(JOB_ENDED, job_ended, &ended));
    gismo->has_sent = true;
    memset(job, 0, sizeof *job);
    printer->job = 0;
    mcp_wake(mcp, WAIT_JOB_ENTRY);
    mcp_wake(mcp, WAIT_DISK);
    return go_to(mcp_serve_printer);
}

const struct step mcp_backup_steps[] = {
    {"PRINT", mcp_serve_printer, MCP_RESIDENT},
    {"PRINT.FILE", next_file, MCP_BACKUP},
    {"PRINT.NEXT", next_line, MCP_BACKUP},
    {"PRINT.LINE", print_line, MCP_BACKUP},
    {"PRINT.ENDING", print_ending, MCP_BACKUP},
    {"PRINT.END", end_job, MCP_BACKUP},
    {0},
};
