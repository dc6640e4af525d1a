/* Displays of programs and jobs: the mix, the schedule, and who waits for what. */
#include "mtr/mcp/displays.h"

#include "mtr/mcp/language.h"
#include "mtr/mcp/mcp.h"

#include <stdio.h>

struct table_text mcp_program_title(const struct mcp_tables *tables,
                                    const struct mix_entry *program)
{
    const struct schedule_entry *entry = ENTRY(tables->schedule, program->scheduled);
    struct table_text title;

    snprintf(title.text, sizeof title.text, "%s%.*s =%u",
             entry->verb == VERB_COMPILE ? "SLANG:" : "", FILE_NAME_CHARACTERS,
             TEXT_OF(entry->name), NUMBER_OF(tables->mix, program));
    return title;
}

static void show_wait(const struct mcp_tables *tables, const struct task *task, struct buffer *text)
{
    static const char *const awaited[WAIT_KINDS] = {
        [WAIT_TIME] = "TIME TO PASS",     [WAIT_MEMORY] = "A CODE SEGMENT",
        [WAIT_MAIN_MCP] = "A SWAP",       [WAIT_JOB_ENTRY] = "ROOM IN THE SCHEDULE",
        [WAIT_CALLER] = "A TERMINAL",     [WAIT_DOCUMENT] = "A DOCUMENT",
        [WAIT_ROOM] = "MEMORY",           [WAIT_DISK] = "DISK SPACE",
        [WAIT_FILE] = "A FILE",           [WAIT_UNIT] = "A UNIT",
        [WAIT_SPO] = "THE SPO",           [WAIT_REPLY] = "THE OPERATOR'S AX",
        [WAIT_COMPILER] = "THE COMPILER",
    };
    struct table_text unit =
        table_text(ENTRY(tables->ioat, task->unit)->name, FILE_NAME_CHARACTERS);

    if (task->wait == WAIT_OPERATOR)
        buffer_printf(text, "WAITING FOR RY AFTER AN ERROR ON %s", unit.text);
    else if (task->wait == WAIT_IO)
        buffer_printf(text, "WAITING FOR %s%s", unit.text,
                      task->recovery == RECOVERY_AWAITS_READY ? ", WHICH IS NOT READY" : "");
    else if (task->wait < WAIT_KINDS && awaited[task->wait])
        buffer_printf(text, "WAITING FOR %s", awaited[task->wait]);
    else
        buffer_append_text(text, "IN THE MCP");
}

void mcp_show_program(struct memory_view view, const struct mix_entry *program, struct buffer *text)
{
    static const char *const queues[RUN_QUEUES] = {"RUNNING", "READY", "IN THE SCQ", "IN THE MCQ",
                                                   "WAITING FOR I/O"};
    const struct mcp_tables *tables = mcp_tables_in(view);
    const struct task *task = ENTRY(tables->tasks, NUMBER_OF(tables->mix, program));
    struct s_memory memory = s_memory_view(view.words, view.count);

    buffer_printf(text, "%s PR = %u. ", mcp_program_title(tables, program).text, program->priority);
    if (task->wait != WAIT_IDLE)
        show_wait(tables, task, text);
    else if (program->stopped || program->held)
        buffer_append_text(text, program->stopped ? "STOPPED" : "SWAPPED OUT");
    else
        buffer_append_text(
            text, queues[s_memory_field(&memory, program->nucleus + RSN_QUEUE) % RUN_QUEUES]);
    if (program->has_asked && task->wait != WAIT_REPLY)
        buffer_printf(text, ": %s", TEXT_OF(program->lack));
    buffer_append_char(text, '\n');
}

static bool show_programs(struct memory_view view, struct buffer *text)
{
    size_t before = text->size;

    FOR_EACH (program, mcp_tables_in(view)->mix) {
        if (program->scheduled)
            mcp_show_program(view, program, text);
    }
    return text->size > before;
}

void mcp_show_mix(struct memory_view view, struct buffer *text)
{
    if (!show_programs(view, text))
        buffer_append_text(text, "NULL MIX\n");
}

bool mcp_is_waiting_in_schedule(const struct mcp_tables *tables, const struct schedule_entry *entry)
{
    FOR_EACH (program, tables->mix) {
        if (program->scheduled == NUMBER_OF(tables->schedule, entry))
            return false;
    }
    return entry->job;
}

static bool show_scheduled(struct memory_view view, struct buffer *text)
{
    const struct mcp_tables *tables = mcp_tables_in(view);
    size_t before = text->size;

    FOR_EACH (entry, tables->schedule) {
        if (mcp_is_waiting_in_schedule(tables, entry))
            buffer_printf(text, "%u %s %s. PR = %u. SCHEDULED FOR JOB %u\n",
                          NUMBER_OF(tables->schedule, entry), mcp_verb_name(entry->verb),
                          TEXT_OF(entry->name), entry->priority,
                          ENTRY(tables->jobs, entry->job)->number);
    }
    return text->size > before;
}

void mcp_show_schedule(struct memory_view view, struct buffer *text)
{
    if (!show_scheduled(view, text))
        buffer_append_text(text, "NULL SCHEDULE\n");
}

/* A unit that has no work waits too, but holds nothing up. */
static bool holds_work_up(const struct mcp_tables *tables, const struct task *task)
{
    uint32_t number = NUMBER_OF(tables->tasks, task);
    const struct ioat_entry *unit = ENTRY(tables->ioat, number - FIRST_UNIT_TASK);

    if (task->wait == WAIT_IDLE || task->wait == WAIT_HOUSEKEEPING || task->wait == WAIT_LISTING ||
        task->wait == WAIT_TAPE_CHANGE || task->wait == WAIT_TYPING)
        return false;
    return number > HOUSEKEEPING_TASK || task->recovery != RECOVERY_AWAITS_READY ||
           task->transfer_end || unit->id == CONTROL_SPO ||
           (unit->id == CONTROL_TAPE ? unit->who : unit->job);
}

void mcp_show_waits(struct memory_view view, struct buffer *text)
{
    const struct mcp_tables *tables = mcp_tables_in(view);

    show_programs(view, text);
    show_scheduled(view, text);
    for (const struct task *task = &tables->tasks[FIRST_UNIT_TASK]; task < &tables->tasks[TASKS];
         task++) {
        if (holds_work_up(tables, task)) {
            buffer_printf(text, "THE MCP, AT %s, IS ", TEXT_OF(task->step));
            show_wait(tables, task, text);
            buffer_append_char(text, '\n');
        }
    }
    gismo_show_waits(view, text);
}

void mcp_show_summary(struct memory_view view, struct buffer *text)
{
    const struct mcp_tables *tables = mcp_tables_in(view);
    unsigned in_mix = 0, jobs = 0;

    FOR_EACH (program, tables->mix) {
        in_mix += program->scheduled != 0;
    }
    FOR_EACH (job, tables->jobs) {
        jobs += job->phase != JOB_NONE;
    }
    if (tables->is_up)
        buffer_printf(text, "MCP %s: %u jobs, %u in the mix", tables->version == 1 ? "I" : "II",
                      jobs, in_mix);
    else
        buffer_append_text(text, "cold start");
}

struct mcp_counts mcp_read_counts(struct memory_view view)
{
    const struct mcp_tables *tables = mcp_tables_in(view);

    return (struct mcp_counts){tables->mcp_overlays + tables->code_overlays + tables->data_overlays,
                               tables->swaps};
}

void mcp_read_gauges(struct memory_view view, struct machine_gauges *gauges)
{
    const struct mcp_tables *tables = mcp_tables_in(view);
    struct s_memory memory = s_memory_view(view.words, view.count);
    uint32_t running = s_memory_field(&memory, GISMO_RUNNING);

    FOR_EACH (program, tables->mix) {
        const struct job_table_entry *job = ENTRY(tables->jobs, program->job);

        if (running && program->nucleus == running) {
            gauges->cpu_job = job->number;
            snprintf(gauges->cpu_job_name, sizeof gauges->cpu_job_name, "%.*s",
                     (int)sizeof gauges->cpu_job_name - 1, TEXT_OF(job->name));
        }
    }
    gismo_read_gauges(view, gauges);
}
