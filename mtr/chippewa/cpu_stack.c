/*
 * The CPU stack, and the calls that programs put in RA+1.
 *
 * While a job runs, its control point's exchange package holds the idle program's registers. The
 * CPU has the lowest unit id, so it has obeyed an exchange jump before anyone's next turn.
 */
#include "lib/cdc/exchange_package.h"
#include "mtr/chippewa/mtr.h"

enum {
    STACK_DIGIT_BITS = 3,
    MOST_PPS_AT_A_POINT = 2,
    MOST_VAIN_RECALLS = 2,
};

#define RECALL_NS (250 * MILLISECOND_NS)

static uint32_t stack_entry(uint64_t stack, unsigned depth)
{
    return (uint32_t)word_field(stack, depth * STACK_DIGIT_BITS, STACK_DIGIT_BITS);
}

static struct request request_of(const struct core *core, uint32_t pp)
{
    return request_from_word(core_get_wide(core, PP_OUTPUT, pp));
}

/* Itself, or through the holder of the channel that it wants. */
static bool waits_for_outside(const struct core *core, uint32_t pp)
{
    struct request request = request_of(core, pp);

    if (request.function == MONITOR_REQUEST_CHANNEL)
        request = request_of(core, channel_holder(core, request.first));

    uint32_t kind = condition_from_request(request).kind;

    return request.function == MONITOR_PAUSE && (kind == AWAIT_DEVICE || kind == AWAIT_DISK ||
                                                 kind == AWAIT_GO || kind == AWAIT_DEADSTART);
}

/*
 * Ours: a job whose PP waits for a device or for the operator is passed over. Its wait loop would
 * use up its time limit, and keep the machine busy, for as long as a device is down.
 */
static bool is_held_up(const struct core *core, uint32_t point)
{
    for (uint32_t pp = POOL_FIRST; pp <= POOL_LAST; pp++)
        if (call_point(core_get_wide(core, PP_INPUT, pp)) == point && waits_for_outside(core, pp))
            return true;
    return false;
}

/* The first job in the stack that can use the CPU, or 0. */
static uint32_t stack_top(const struct core *core)
{
    uint64_t stack = core_get_wide(core, CPU_STACK, 0);
    unsigned depth = 0;

    while (depth < POINTS && stack_entry(stack, depth) &&
           is_held_up(core, stack_entry(stack, depth)))
        depth++;
    return stack_entry(stack, depth);
}

/* A job goes in below all of its own priority, so only a higher one takes the CPU away. */
static void restack(const struct core *core, uint32_t point, bool wanted)
{
    uint64_t old = core_get_wide(core, CPU_STACK, 0), new = 0;
    uint32_t priority = core_get(core, CP_PRIORITY, point);
    unsigned depth = 0;

    for (unsigned i = 0; i < POINTS; i++) {
        uint32_t other = stack_entry(old, i);

        if (wanted && (!other || core_get(core, CP_PRIORITY, other) < priority)) {
            new |= (uint64_t)point << depth++ *STACK_DIGIT_BITS;
            wanted = false;
        }
        if (other && other != point)
            new |= (uint64_t)other << depth++ *STACK_DIGIT_BITS;
    }
    core_set(core, CPU_STACK, 0, new);
}

void cpu_set_status(struct mtr *mtr, uint32_t point, enum cpu_status status)
{
    if (!point || (status == CPU_STACKED && core_get(mtr->core, CP_CPU_STATUS, point) == status))
        return;
    core_set(mtr->core, CP_CPU_STATUS, point, status);
    restack(mtr->core, point, status == CPU_STACKED);
}

static uint64_t read_call(const struct core *core, uint32_t point)
{
    return point_fl(core, point) ? core_read(core, point_ra(core, point) + RA_CALL) : 0;
}

static void clear_call(const struct core *core, uint32_t point)
{
    core_write(core, point_ra(core, point) + RA_CALL, 0);
}

void cpu_recall(struct mtr *mtr, uint32_t point)
{
    uint32_t status = core_get(mtr->core, CP_CPU_STATUS, point);

    if (status == CPU_RECALL)
        cpu_set_status(mtr, point, CPU_STACKED);
    /* The program has asked to wait for this, and MTR has not yet come round to it. */
    if (status == CPU_STACKED && call_name(read_call(mtr->core, point)) == display_word("RCL"))
        clear_call(mtr->core, point);
}

/*
 * Each of the seven control points can always have one of the eight PPs, so none can starve
 * another. The eighth lets one job at a time overlap two calls.
 */
static bool may_have_pp(const struct core *core, uint32_t point, bool alone)
{
    if (!point_count_pps(core, point))
        return true;
    for (uint32_t other = 1; !alone && other < POINTS; other++)
        if (point_count_pps(core, other) >= MOST_PPS_AT_A_POINT)
            return false;
    return !alone;
}

static void call_package(struct mtr *mtr, uint32_t point, uint64_t call)
{
    const struct core *core = mtr->core;
    bool on_disk = directory_find(core, PLD, call_name(call)) != NOT_FOUND;
    bool resident = directory_find(core, RPL, call_name(call)) != NOT_FOUND;

    if (!name_begins_with_letter(call) || !(on_disk || resident)) {
        clear_call(core, point);
        mtr_set_error(mtr, point, ERROR_PP_CALL, call);
    } else if (may_have_pp(core, point, on_disk) &&
               mtr_call_package(mtr, call_at_point(call, point))) {
        clear_call(core, point);
        core_set(core, CP_VAIN_RECALLS, point, 0);
        cpu_set_status(mtr, point, on_disk ? CPU_HELD : CPU_STACKED);
    } else {
        cpu_set_status(mtr, point, CPU_NEEDS_PP);
    }
}

/* False if the call is none that a compiled program makes. */
static bool serve_run_call(struct mtr *mtr, uint32_t point, uint64_t call)
{
    const struct core *core = mtr->core;
    uint32_t function = call_first_argument(call), address = call_last_argument(call);

    if (function == RUN_CALL_PAUSE) {
        point_set_pause(core, point, true);
        cpu_set_status(mtr, point, CPU_PAUSED);
        return true;
    }
    if (function != RUN_CALL_TIME || address >= point_fl(core, point))
        return false;
    core_write(core, point_ra(core, point) + address, core_get_wide(core, CP_CPU_NS, point));
    cpu_set_status(mtr, point, CPU_STACKED);
    return true;
}

/* False if RA+1 is clear. */
static bool take_call(struct mtr *mtr, uint32_t point)
{
    uint64_t call = read_call(mtr->core, point), name = call_name(call);

    if (!call)
        return false;
    if (name == display_word("END")) {
        cpu_set_status(mtr, point, CPU_NOT_WANTED);
    } else if (name == display_word("ABT")) {
        mtr_set_error(mtr, point, ERROR_CPU_ABORT, call);
    } else if (name == display_word("RCL")) {
        cpu_set_status(mtr, point, CPU_RECALL);
        core_set(mtr->core, CP_RECALL_ENDS_NS, point, mtr->now_ns + RECALL_NS);
    } else if (name != display_word("RUN") || !serve_run_call(mtr, point, call)) {
        call_package(mtr, point, call);
        return true;
    }
    clear_call(mtr->core, point);
    return true;
}

void cpu_take_calls(struct mtr *mtr)
{
    for (uint32_t point = 1; point < POINTS; point++)
        if (core_get(mtr->core, CP_CPU_STATUS, point) == CPU_NEEDS_PP && !take_call(mtr, point))
            cpu_set_status(mtr, point, CPU_STACKED);

    /* A job that is about to get the CPU may have left a call when it lost it. */
    for (uint32_t tries = 1; tries < POINTS; tries++) {
        uint32_t top = stack_top(mtr->core);

        if (!top || top == core_get(mtr->core, CPU_POINT, 0) || !take_call(mtr, top))
            break;
    }
}

/* A signal comes late, so the program may have ended since, or its call been taken already. */
void cpu_take_signal(struct mtr *mtr, const Gh__CpuSignal *signal)
{
    uint32_t point = signal->package / POINT_WORDS;

    if (!point || point >= POINTS)
        return;
    if (core_get(mtr->core, CP_CPU_STATUS, point) == CPU_STACKED)
        take_call(mtr, point);
    if (core_get(mtr->core, CP_CPU_STATUS, point) == CPU_NOT_WANTED)
        return;
    if (signal->kind == GH__CPU_SIGNAL__KIND__ERROR_EXIT)
        mtr_set_error(mtr, point, ERROR_ARITHMETIC, exit_word(signal->condition, signal->p));
    if (signal->kind == GH__CPU_SIGNAL__KIND__PROGRAM_STOP)
        mtr_set_error(mtr, point, ERROR_PROGRAM_STOP, exit_word(0, signal->p));
}

static uint64_t time_left_ns(const struct core *core, uint32_t point)
{
    uint64_t limit_ns = core_get_wide(core, CP_TIME_LIMIT, point) * TIME_LIMIT_UNIT_S * SECOND_NS;
    uint64_t used_ns = core_get_wide(core, CP_CPU_NS, point);

    return used_ns < limit_ns ? limit_ns - used_ns : 0;
}

/*
 * A program that asks for recall again and again, while its PP is still at work, is only polling.
 * It would reach its time limit if the PP had to wait for the operator, so it is left asleep.
 */
static uint64_t recall_ends_ns(const struct mtr *mtr, uint32_t point)
{
    if (core_get(mtr->core, CP_CPU_STATUS, point) != CPU_RECALL ||
        (core_get(mtr->core, CP_VAIN_RECALLS, point) >= MOST_VAIN_RECALLS &&
         point_count_pps(mtr->core, point)))
        return NEVER_NS;

    uint64_t ends_ns = core_get_wide(mtr->core, CP_RECALL_ENDS_NS, point);

    return ends_ns > mtr->now_ns ? ends_ns : mtr->now_ns;
}

static void end_recall(struct mtr *mtr, uint32_t point)
{
    uint32_t vain = core_get(mtr->core, CP_VAIN_RECALLS, point);

    core_set(mtr->core, CP_VAIN_RECALLS, point, point_count_pps(mtr->core, point) ? vain + 1 : 0);
    cpu_set_status(mtr, point, CPU_STACKED);
}

void cpu_keep_time(struct mtr *mtr)
{
    const struct core *core = mtr->core;
    uint32_t running = core_get(core, CPU_POINT, 0);

    if (running) {
        core_add(core, CP_CPU_NS, running, mtr->now_ns - mtr->state.cpu_charged_ns);
        if (!time_left_ns(core, running))
            mtr_set_error(mtr, running, ERROR_TIME_LIMIT, 0);
    }
    mtr->state.cpu_charged_ns = mtr->now_ns;
    for (uint32_t point = 1; point < POINTS; point++)
        if (recall_ends_ns(mtr, point) == mtr->now_ns)
            end_recall(mtr, point);
}

void cpu_fit_package(struct mtr *mtr, uint32_t point)
{
    core_set(mtr->core, CP_EXCHANGE_RA, point, point_ra(mtr->core, point));
    core_set(mtr->core, CP_EXCHANGE_FL, point, point_fl(mtr->core, point));
}

static void exchange(struct mtr *mtr, uint32_t running, uint32_t wanted)
{
    Gh__ExchangeJump jump = GH__EXCHANGE_JUMP__INIT;
    uint32_t packages[2];

    jump.packages = packages;
    if (running)
        packages[jump.n_packages++] = point_address(running);
    if (wanted) {
        cpu_fit_package(mtr, wanted);
        packages[jump.n_packages++] = point_address(wanted);
    }
    core_set(mtr->core, CPU_POINT, 0, wanted);
    turn_set_job(mtr->turn, core_get(mtr->core, CP_JOB, wanted ? wanted : running));
    turn_send(mtr->turn, mtr->cpu_unit, 0, BODY(EXCHANGE_JUMP, exchange_jump, &jump));
}

uint64_t cpu_dispatch(struct mtr *mtr)
{
    const struct core *core = mtr->core;
    bool moving = mtr->now_ns < mtr->state.move_ends_ns;
    uint32_t running = core_get(core, CPU_POINT, 0), wanted = moving ? 0 : stack_top(core);
    uint64_t next_ns = NEVER_NS;

    if (wanted != running)
        exchange(mtr, running, wanted);
    if (wanted)
        next_ns = mtr->now_ns + time_left_ns(core, wanted);
    else if (stack_top(core))
        next_ns = mtr->state.move_ends_ns;
    for (uint32_t point = 1; point < POINTS; point++)
        if (recall_ends_ns(mtr, point) < next_ns)
            next_ns = recall_ends_ns(mtr, point);
    return next_ns;
}
