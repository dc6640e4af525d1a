/* Tasks, and the taking of their steps. */
#include "mtr/mcp/programs.h"

struct known_step {
    uint64_t name[STEP_NAME_WORDS];
    struct step step;
};

static const struct step own_steps[] = {
    {"RETURN", mcp_return, MCP_RESIDENT},
    {0},
};

static const struct step *const step_lists[] = {
    own_steps,
    mcp_backup_steps,
    mcp_boj_steps,
    mcp_communicate_steps,
    mcp_compile_steps,
    mcp_data_comm_steps,
    mcp_disk_file_steps,
    mcp_eoj_steps,
    mcp_logical_io_steps,
    mcp_open_steps,
    mcp_overlay_steps,
    mcp_reader_steps,
    mcp_sorter_steps,
    mcp_spo_steps,
    mcp_start_steps,
    mcp_swap_steps,
    mcp_tape_file_steps,
    mcp_tape_unit_steps,
};

void mcp_learn_steps(struct mcp *mcp)
{
    size_t capacity = 0;

    for (size_t i = 0; i < COUNT_OF(step_lists); i++) {
        for (const struct step *step = step_lists[i]; step->name; step++) {
            mcp->steps = alloc_grow(mcp->steps, &capacity, mcp->step_count + 1, sizeof *mcp->steps);

            struct known_step *known = &mcp->steps[mcp->step_count++];

            *known = (struct known_step){.step = *step};
            SET_TEXT(known->name, step->name);
        }
    }
}

static const struct step *step_named(const struct mcp *mcp, const uint64_t name[STEP_NAME_WORDS])
{
    for (size_t i = 0; i < mcp->step_count; i++)
        if (mcp->steps[i].name[0] == name[0] &&
            memcmp(mcp->steps[i].name, name, sizeof mcp->steps[i].name) == 0)
            return &mcp->steps[i].step;
    return NULL;
}

static void name_step(const struct mcp *mcp, uint64_t name[STEP_NAME_WORDS], mcp_step *function)
{
    memset(name, 0, STEP_NAME_WORDS * sizeof *name);
    for (size_t i = 0; i < mcp->step_count; i++)
        if (mcp->steps[i].step.function == function)
            memcpy(name, mcp->steps[i].name, sizeof mcp->steps[i].name);
}

static void make_ready(struct mcp *mcp, struct task *task)
{
    task->wait = WAIT_NOTHING;
    if (!mcp->tables->work_event)
        gismo_cause(mcp->gismo, mcp_bits(mcp, &mcp->tables->work_event));
}

void mcp_start_task(struct mcp *mcp, struct task *task, mcp_step *step)
{
    name_step(mcp, task->step, step);
    task->calls = 0;
    make_ready(mcp, task);
}

void mcp_wake(struct mcp *mcp, enum wait_kind kind)
{
    FOR_EACH (task, mcp->tables->tasks) {
        if (task->wait == kind)
            make_ready(mcp, task);
    }
}

struct wait mcp_call(struct mcp *mcp, struct task *task, mcp_step *routine, mcp_step *then)
{
    name_step(mcp, task->returns[task->calls++ % TASK_MOST_CALLS], then);
    return go_to(routine);
}

struct wait mcp_return(struct mcp *mcp, struct task *task)
{
    if (!task->calls)
        return task_done();

    const struct step *step = step_named(mcp, task->returns[--task->calls % TASK_MOST_CALLS]);

    return step ? go_to(step->function) : task_done();
}

struct wait mcp_sleep(struct mcp *mcp, struct task *task, uint64_t duration_ns, mcp_step *next)
{
    s_memory_set_time(mcp->memory, mcp_bits(mcp, task->until), mcp->gismo->time_ns + duration_ns);
    return wait_for(WAIT_TIME, next);
}

/* Under MCP I, reads and writes are the micro MCP's, and need no swap. */
static bool is_in_main_mcp(const struct step *step)
{
    return step->segment != MCP_RESIDENT && step->segment != MCP_LOGICAL_IO;
}

bool mcp_needs_main_mcp(const struct mcp *mcp, const struct task *task)
{
    const struct step *step = step_named(mcp, task->step);

    return step && is_in_main_mcp(step);
}

/* The work done for a program counts towards its time limit. */
static void charge(struct mcp *mcp, const struct task *task, enum mcp_segment segment)
{
    uint32_t cycle_ns = mcp->tables->interpreters[INTERPRETER_SDL].cycle_ns % SECOND_NS;
    uint64_t cost_ns = (uint64_t)mcp_segment_sizes[segment].cycles * cycle_ns;
    uint32_t nucleus = mcp_program_of(mcp, task)->nucleus;

    mcp->gismo->time_ns += cost_ns;
    if (mcp_is_program_task(mcp, task) && nucleus)
        s_memory_set_time(mcp->memory, nucleus + RSN_PROCESSOR_TIME,
                          s_memory_time(mcp->memory, nucleus + RSN_PROCESSOR_TIME) + cost_ns);
}

static struct wait perform(struct mcp *mcp, struct task *task, const struct step *step)
{
    struct system_descriptor *code = &mcp->tables->mcp_dictionary[step->segment];

    if (mcp_is_mcp_i(mcp)) {
        if (is_in_main_mcp(step) && mcp->tables->occupant != MAIN_MCP_IS_IN)
            return wait_for(WAIT_MAIN_MCP, step->function);
    } else if (step->segment != MCP_RESIDENT) {
        mcp_let_go(mcp, task);
        if (code->presence != SEGMENT_PRESENT) {
            task->wanted = mcp_address(mcp, code);
            return mcp_call(mcp, task, mcp_fetch_code, step->function);
        }
    }
    charge(mcp, task, step->segment);
    return step->function(mcp, task);
}

void mcp_take_step(struct mcp *mcp, struct task *task)
{
    const struct step *step = step_named(mcp, task->step);
    struct wait wait = step ? perform(mcp, task, step) : task_done();

    name_step(mcp, task->step, wait.next);
    task->wait = wait.kind;
    if (mcp_is_program_task(mcp, task))
        mcp_heed_discontinuation(mcp, mcp_program_of(mcp, task));
}
