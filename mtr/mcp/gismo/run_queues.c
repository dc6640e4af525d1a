/* The run structure routines: RS.Q.IN, RS.Q.OUT, CAUSE, HANG.PROG and M_WAIT. */
#include "mtr/mcp/gismo/routines.h"

#include "lib/base/bounds.h"

/* A list of the waiting, taken before any of them is moved. */
struct waiting {
    uint32_t nuclei[MOST_LINKS];
    size_t count;
};

static uint32_t queue_head(enum run_queue queue)
{
    return GISMO_RUN_QUEUES + S_FIELDS(queue);
}

static enum run_queue queue_in_field(const struct s_memory *memory, uint32_t address)
{
    uint32_t queue = s_memory_field(memory, address);

    return queue < RUN_QUEUES ? (enum run_queue)queue : RUN_NOT_QUEUED;
}

void gismo_set_queue_event(struct gismo *gismo, uint32_t event, bool holds_something)
{
    if (!holds_something)
        s_memory_set_field(gismo->memory, event, 0);
    else if (!s_memory_field(gismo->memory, event))
        gismo_cause(gismo, event);
}

/* Returns whether it is newly set. */
static bool update_event(struct s_memory *memory, enum run_queue queue, uint32_t event)
{
    bool was_set = s_memory_field(memory, event), is_set = run_queue_first(memory, queue);

    s_memory_set_field(memory, event, is_set);
    return is_set && !was_set;
}

static bool update_communicate_events(struct s_memory *memory)
{
    bool scq = update_event(memory, RUN_SCQ, GISMO_SCQ_EVENT);

    return update_event(memory, RUN_MCQ, GISMO_MCQ_EVENT) || scq;
}

static void leave_processor(struct gismo *gismo, uint32_t nucleus)
{
    struct s_memory *memory = gismo->memory;
    uint64_t since_ns = smaller(s_memory_time(memory, GISMO_SWITCH_TIME), gismo->time_ns);
    uint64_t used_ns = s_memory_time(memory, nucleus + RSN_PROCESSOR_TIME);

    s_memory_set_time(memory, nucleus + RSN_PROCESSOR_TIME, used_ns + gismo->time_ns - since_ns);
    s_memory_set_field(memory, GISMO_RUNNING, 0);
}

static void leave_queue(struct s_memory *memory, uint32_t nucleus, enum run_queue queue)
{
    uint32_t link = queue_head(queue);

    for (unsigned i = 0; i < MOST_LINKS && nucleus_at(memory, link); i++) {
        if (nucleus_at(memory, link) == nucleus) {
            s_memory_set_field(memory, link, nucleus_at(memory, nucleus + RSN_LINK));
            break;
        }
        link = nucleus_at(memory, link) + RSN_LINK;
    }
    s_memory_set_field(memory, nucleus + RSN_LINK, 0);
    s_memory_set_field(memory, nucleus + RSN_QUEUE, RUN_NOT_QUEUED);
}

/* Going behind its equals in the ready queue is what makes the round robin. */
static void join_queue(struct s_memory *memory, uint32_t nucleus, enum run_queue queue)
{
    uint32_t priority = s_memory_field(memory, nucleus + RSN_PRIORITY);
    uint32_t link = queue_head(queue);

    for (unsigned i = 0; i < MOST_LINKS && nucleus_at(memory, link); i++) {
        uint32_t other = nucleus_at(memory, link);

        if (queue == RUN_READY_Q && s_memory_field(memory, other + RSN_PRIORITY) < priority)
            break;
        link = other + RSN_LINK;
    }
    s_memory_set_field(memory, nucleus + RSN_LINK, nucleus_at(memory, link));
    s_memory_set_field(memory, nucleus + RSN_QUEUE, queue);
    s_memory_set_field(memory, link, nucleus);
}

static void move_to_queue(struct s_memory *memory, uint32_t nucleus, enum run_queue queue)
{
    leave_queue(memory, nucleus, queue_in_field(memory, nucleus + RSN_QUEUE));
    if (queue != RUN_NOT_QUEUED)
        join_queue(memory, nucleus, queue);
}

void gismo_queue_in(struct gismo *gismo, uint32_t nucleus, enum run_queue queue)
{
    if (nucleus < GISMO_END)
        return;
    gismo_spend(gismo, COST_QUEUE);
    if (nucleus == nucleus_at(gismo->memory, GISMO_RUNNING))
        leave_processor(gismo, nucleus);
    move_to_queue(gismo->memory, nucleus, queue);
    if (update_communicate_events(gismo->memory))
        gismo_end_waits(gismo);
}

uint32_t gismo_queue_out(struct gismo *gismo, enum run_queue queue)
{
    uint32_t nucleus = run_queue_first(gismo->memory, queue);

    if (nucleus) {
        gismo_spend(gismo, COST_QUEUE);
        leave_queue(gismo->memory, nucleus, queue);
    }
    update_communicate_events(gismo->memory);
    return nucleus;
}

static void list_waiting(const struct s_memory *memory, struct waiting *waiting)
{
    waiting->count = 0;
    for (uint32_t nucleus = run_queue_first(memory, RUN_WAIT_Q);
         nucleus && waiting->count < MOST_LINKS; nucleus = nucleus_at(memory, nucleus + RSN_LINK))
        waiting->nuclei[waiting->count++] = nucleus;
}

static bool wait_is_over(const struct gismo *gismo, uint32_t nucleus)
{
    uint64_t until_ns = s_memory_time(gismo->memory, nucleus + RSN_CLOCK);

    for (uint32_t i = 0; i < RSN_MOST_EVENTS; i++) {
        uint32_t event = s_memory_field(gismo->memory, nucleus + RSN_EVENTS + S_FIELDS(i));

        if (event && s_memory_field(gismo->memory, event))
            return true;
    }
    return until_ns && until_ns <= gismo->time_ns;
}

static void end_wait(struct gismo *gismo, uint32_t nucleus)
{
    struct s_memory *memory = gismo->memory;

    gismo_spend(gismo, COST_QUEUE);
    s_memory_fill(memory, nucleus + RSN_EVENTS, S_FIELDS(RSN_MOST_EVENTS), 0);
    s_memory_set_time(memory, nucleus + RSN_CLOCK, 0);
    move_to_queue(memory, nucleus, queue_in_field(memory, nucleus + RSN_NEXT_QUEUE));
}

/* One that goes to a communicate queue causes that queue's event, which an MCP may be awaiting. */
void gismo_end_waits(struct gismo *gismo)
{
    struct waiting waiting;

    for (unsigned pass = 0; pass < RUN_QUEUES; pass++) {
        list_waiting(gismo->memory, &waiting);
        for (size_t i = 0; i < waiting.count; i++) {
            gismo_spend(gismo, COST_CAUSE);
            if (wait_is_over(gismo, waiting.nuclei[i]))
                end_wait(gismo, waiting.nuclei[i]);
        }
        if (!update_communicate_events(gismo->memory))
            return;
    }
}

uint64_t gismo_first_timed_wait_ns(const struct s_memory *memory)
{
    struct waiting waiting;
    uint64_t first_ns = NEVER_NS;

    list_waiting(memory, &waiting);
    for (size_t i = 0; i < waiting.count; i++) {
        uint64_t until_ns = s_memory_time(memory, waiting.nuclei[i] + RSN_CLOCK);

        if (until_ns)
            first_ns = smaller(first_ns, until_ns);
    }
    return first_ns;
}

void gismo_cause(struct gismo *gismo, uint32_t event)
{
    s_memory_set_field(gismo->memory, event, 1);
    gismo_end_waits(gismo);
}

void gismo_hang(struct gismo *gismo, uint32_t nucleus, enum run_queue next, struct gismo_wait wait)
{
    struct s_memory *memory = gismo->memory;

    if (nucleus < GISMO_END)
        return;
    for (uint32_t i = 0; i < RSN_MOST_EVENTS; i++)
        s_memory_set_field(memory, nucleus + RSN_EVENTS + S_FIELDS(i), wait.events[i]);
    s_memory_set_time(memory, nucleus + RSN_CLOCK, wait.until_ns);
    s_memory_set_field(memory, nucleus + RSN_NEXT_QUEUE, next);
    gismo_queue_in(gismo, nucleus, RUN_WAIT_Q);
    if (wait_is_over(gismo, nucleus))
        gismo_end_waits(gismo);
}

void gismo_m_wait(struct gismo *gismo, struct gismo_wait wait)
{
    gismo_hang(gismo, nucleus_at(gismo->memory, GISMO_RUNNING), RUN_READY_Q, wait);
}
