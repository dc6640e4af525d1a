/* The MCP's main loop, and the ways into it. */
#include "lib/b1700/wiring.h"
#include "mtr/mcp/files.h"

struct mcp *mcp_create(struct gismo *gismo, struct buffer *work_area)
{
    struct mcp *mcp = alloc_zeroed(1, sizeof *mcp);

    mcp->gismo = gismo;
    mcp->memory = gismo->memory;
    mcp->tables = TABLE_AT(gismo->memory, struct mcp_tables, 0);
    mcp->work_area = work_area;
    mcp->choices = mcp_choices_of(gismo->installation);
    mcp_learn_steps(mcp);
    return mcp;
}

void mcp_destroy(struct mcp *mcp)
{
    free(mcp->steps);
    free(mcp);
}

uint32_t mcp_memory_end(const struct mcp *mcp)
{
    uint32_t images = mcp_is_mcp_i(mcp) ? 2 : 1;

    return (uint32_t)smaller(LINKED_AREA_ADDRESS + images * mcp_linked_words(mcp->choices),
                             mcp->memory->count);
}

static const char *control_name(const struct mcp *mcp, unsigned channel)
{
    const Gh__Installation *installation = mcp->gismo->installation;

    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *unit = installation->units[i];

        if (unit->on_channel && unit->channel == channel && !unit->address)
            return unit->name;
    }
    return "control";
}

static void complete_io(struct mcp *mcp)
{
    FOR_EACH (task, mcp->tables->tasks) {
        if (mcp_io_has_ended(mcp, task))
            mcp_io_complete(mcp, task);
    }
}

/* A message only says that something has ended. Each task's own descriptor says whether it has. */
static void handle_interrupt(struct mcp *mcp, struct gismo_message message)
{
    if (message.kind == GISMO_POWER_OFF || message.kind == GISMO_POWER_ON)
        mcp_spout(mcp, "%s POWER %s", control_name(mcp, message.channel),
                  message.kind == GISMO_POWER_ON ? "ON" : "OFF");
    complete_io(mcp);
}

static struct mix_entry *program_with(const struct mcp *mcp, uint32_t nucleus)
{
    FOR_EACH (program, mcp->tables->mix) {
        if (program->nucleus == nucleus)
            return program;
    }
    return NULL;
}

static bool take_communicate(struct mcp *mcp)
{
    uint32_t nucleus = gismo_queue_out(mcp->gismo, RUN_SCQ);
    const struct mix_entry *program = nucleus ? program_with(mcp, nucleus) : NULL;

    if (program)
        mcp_start_task(mcp, mcp_task_of(mcp, program), mcp_communicate);
    return nucleus;
}

static struct task *first_ready(const struct mcp *mcp)
{
    FOR_EACH (task, mcp->tables->tasks) {
        if (task->wait == WAIT_NOTHING)
            return task;
    }
    return NULL;
}

static void m_wait(struct mcp *mcp)
{
    struct gismo_wait wait = {
        .events = {GISMO_SCQ_EVENT, GISMO_SMQ_EVENT, mcp_bits(mcp, &mcp->tables->work_event)},
    };

    FOR_EACH (task, mcp->tables->tasks) {
        if (task->wait != WAIT_TIME)
            continue;

        uint64_t until_ns = s_memory_time(mcp->memory, mcp_bits(mcp, task->until));

        wait.until_ns = wait.until_ns ? smaller(wait.until_ns, until_ns) : until_ns;
    }
    mcp->tables->work_event = false;
    gismo_m_wait(mcp->gismo, wait);
}

/* Once round the loop, as far as the first thing that there is to do. */
static void main_loop(struct mcp *mcp)
{
    enum message_queue queue =
        gismo_has_message(mcp->memory, MESSAGE_HIGH_PRIORITY) ? MESSAGE_HIGH_PRIORITY : MESSAGE_SMQ;

    if (gismo_has_message(mcp->memory, queue)) {
        handle_interrupt(mcp, gismo_remove_message(mcp->gismo, queue));
        return;
    }
    if (take_communicate(mcp))
        return;
    complete_io(mcp);
    if (mcp->tables->schedule_changed)
        mcp_review_schedule(mcp);
    if (!first_ready(mcp) && mcp_is_mcp_i(mcp))
        mcp_consider_swap(mcp);

    struct task *task = first_ready(mcp);

    if (task)
        mcp_take_step(mcp, task);
    else if (!mcp->tables->schedule_changed)
        m_wait(mcp);
}

static uint32_t running(const struct mcp *mcp)
{
    return s_memory_field(mcp->memory, GISMO_RUNNING);
}

bool mcp_has_work(const struct mcp *mcp)
{
    return running(mcp) >= GISMO_END || gismo_has_message(mcp->memory, MESSAGE_MMQ) ||
           s_memory_field(mcp->memory, GISMO_RUN_QUEUES + S_FIELDS(RUN_READY_Q)) >= GISMO_END ||
           s_memory_field(mcp->memory, GISMO_RUN_QUEUES + S_FIELDS(RUN_MCQ)) >= GISMO_END;
}

void mcp_work(struct mcp *mcp, uint64_t until_ns)
{
    if (running(mcp) < GISMO_END)
        gismo_schedule(mcp->gismo);
    else if (running(mcp) == mcp_bits(mcp, mcp->tables->nucleus))
        main_loop(mcp);
    else if (program_with(mcp, running(mcp)))
        mcp_reinstate(mcp, program_with(mcp, running(mcp)), until_ns);
    else
        gismo_queue_in(mcp->gismo, running(mcp), RUN_NOT_QUEUED);
}

static void begin(struct mcp *mcp)
{
    uint32_t nucleus = mcp_bits(mcp, mcp->tables->nucleus);

    if (mcp->tables->version)
        return;
    mcp->tables->version = mcp->choices.version;
    mcp_use_interpreter(mcp, INTERPRETER_SDL, 1);
    s_memory_set_field(mcp->memory, nucleus + RSN_PRIORITY, RSN_PRIORITY_MCP);
    gismo_queue_in(mcp->gismo, nucleus, RUN_READY_Q);
    mcp_start_task(mcp, &mcp->tables->tasks[HOUSEKEEPING_TASK], mcp_cold_start);
}

static void take_new_device(struct mcp *mcp, const Gh__UnitConfig *device)
{
    if (device->channel < SOFT_IO_CHANNELS)
        mcp->tables->channels_to_test |= 1U << device->channel;
    mcp_wake(mcp, WAIT_HOUSEKEEPING);
}

void mcp_take_event(struct mcp *mcp, const Gh__Body *body)
{
    const Gh__UnitConfig *source =
        wiring_device(mcp->gismo->installation, turn_event(mcp->gismo->turn)->source);

    gismo_handle(mcp->gismo, body);
    if (body->kind_case == GH__BODY__KIND_DEADSTART)
        begin(mcp);
    else if (body->kind_case == GH__BODY__KIND_PLUG)
        take_new_device(mcp, body->plug);
    else if (body->kind_case == GH__BODY__KIND_ATTENTION && source && source->address)
        mcp_notice_drive(mcp, source->channel, source->address);
    mcp_interrupt_if_due(mcp);
}
