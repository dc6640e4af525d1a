/* EOJ, end of job: closes a program's files and gives back all that it had. */
#include "mtr/mcp/displays.h"
#include "mtr/mcp/files.h"

#include <stdarg.h>
#include <stdio.h>

static mcp_step close_files, end_program;

#define FORMAT_ARGUMENTS(text, format)                                                             \
    do {                                                                                           \
        va_list arguments;                                                                         \
                                                                                                   \
        va_start(arguments, format);                                                               \
        vsnprintf(text, sizeof(text), format, arguments);                                          \
        va_end(arguments);                                                                         \
    } while (0)

void mcp_tell(struct mcp *mcp, const struct mix_entry *program, const char *format, ...)
{
    char text[SLANG_MAX_RECORD + 1];

    FORMAT_ARGUMENTS(text, format);
    mcp_spout(mcp, "%s %s", mcp_program_title(mcp->tables, program).text, text);
}

void mcp_discontinue(struct mcp *mcp, struct mix_entry *program, const char *format, ...)
{
    char text[LINE_CHARACTERS + 1];

    FORMAT_ARGUMENTS(text, format);
    program->discontinued = true;
    mcp_abort_job(mcp, program->job, "%s: %s", TEXT_OF(mcp_scheduled(mcp, program)->name), text);
}

void mcp_heed_discontinuation(struct mcp *mcp, struct mix_entry *program)
{
    struct task *task = mcp_task_of(mcp, program);

    if (!program->discontinued || program->ending)
        return;

    bool is_ready = s_memory_field(mcp->memory, program->nucleus + RSN_QUEUE) == RUN_READY_Q;

    if (task->wait >= WAIT_CALLER || (task->wait == WAIT_IDLE && (is_ready || program->held))) {
        gismo_queue_in(mcp->gismo, program->nucleus, RUN_NOT_QUEUED);
        program->held = false;
        mcp_start_task(mcp, task, mcp_eoj);
    }
}

struct wait mcp_await_disk(struct mcp *mcp, struct task *task, mcp_step *again)
{
    if (!mcp_has_older_job(mcp, mcp_program_of(mcp, task)->job, JOB_BEING_PRINTED))
        return MCP_FAIL(mcp, task, "NO USER DISK: THE DISK OR ITS DIRECTORY IS FULL");
    return mcp_await_operator(mcp, task, "NO USER DISK", "", wait_for(WAIT_DISK, again));
}

struct wait mcp_eoj(struct mcp *mcp, struct task *task)
{
    mcp_let_go(mcp, task);
    mcp_program_of(mcp, task)->ending = true;
    task->calls = 0;
    return go_to(close_files);
}

static struct wait close_files(struct mcp *mcp, struct task *task)
{
    const struct mix_entry *program = mcp_program_of(mcp, task);

    for (task->file = 0; task->file < smaller(program->files, SLANG_MAX_FILES); task->file++)
        if (mcp_file_of(mcp, task)->is_open)
            return mcp_call(mcp, task, mcp_close, close_files);
    return go_to(end_program);
}

static bool code_is_shared(const struct mcp *mcp, const struct mix_entry *program)
{
    FOR_EACH (other, mcp->tables->mix) {
        if (other != program && other->nucleus &&
            other->code_dictionary == program->code_dictionary)
            return true;
    }
    return false;
}

static void release_code(struct mcp *mcp, const struct mix_entry *program)
{
    const struct system_descriptor *segment;

    for (uint32_t i = 0; (segment = mcp_segment(mcp, program, SLANG_CODE, i)); i++)
        if (segment->presence == SEGMENT_PRESENT)
            linked_release(mcp->memory, &mcp->tables->linked, segment->address);
    linked_release(mcp->memory, &mcp->tables->linked, program->code_dictionary);
}

static void release_memory(struct mcp *mcp, const struct mix_entry *program)
{
    const struct interpreter_entry *interpreter = &mcp->tables->interpreters[INTERPRETER_SLANG];

    if (!code_is_shared(mcp, program))
        release_code(mcp, program);
    linked_release(mcp->memory, &mcp->tables->linked, program->base);
    mcp_use_interpreter(mcp, INTERPRETER_SLANG, -1);
    if (!interpreter->users)
        linked_release(mcp->memory, &mcp->tables->linked, interpreter->address);
    mcp_wake(mcp, WAIT_ROOM);
    mcp_wake(mcp, WAIT_MEMORY);
}

static void release_disk(struct mcp *mcp, const struct mix_entry *program)
{
    const uint32_t consumed[] = {program->overlay_file, program->source};

    directory_stop_using(mcp, program->program_file);
    for (size_t i = 0; i < COUNT_OF(consumed); i++) {
        if (consumed[i]) {
            directory_stop_using(mcp, consumed[i]);
            directory_remove(mcp, consumed[i]);
        }
    }
}

/* A compilation that is to go leaves its schedule entry behind, as an EXECUTE. */
static struct wait end_program(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    struct schedule_entry *entry = mcp_scheduled(mcp, program);
    struct mcp_time now = mcp_time(mcp);

    mcp_tell(mcp, program, "%s. TIME = %02u:%02u:%02u", program->discontinued ? "DS-ED" : "EOJ",
             now.hour, now.minute, now.second);
    if (program->nucleus)
        release_memory(mcp, program);
    release_disk(mcp, program);
    mcp_drop_claims(mcp, program);
    mcp_release_compiler(mcp, program);
    if (entry->verb == VERB_COMPILE &&
        (entry->disposition == COMPILE_AND_GO || entry->disposition == COMPILE_AND_SAVE))
        entry->verb = VERB_EXECUTE;
    else
        entry->job = 0;
    memset(program, 0, sizeof *program);
    mcp->tables->schedule_changed = true;
    mcp_wake(mcp, WAIT_JOB_ENTRY);
    return task_done();
}

const struct step mcp_eoj_steps[] = {
    {"EOJ", mcp_eoj, MCP_RESIDENT},
    {"EOJ.FILES", close_files, MCP_EOJ},
    {"EOJ.END", end_program, MCP_EOJ},
    {0},
};
