/* The fault processor, and the MMEs that concern only the program itself. */
#include "mtr/gecos/jobs/mme.h"

#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/remote/remote.h"

/* What a program is billed for each MME, and for each fault that it handles itself. */
#define MME_NS (250 * MICROSECOND_NS)

static enum wait_kind go_on(struct ge635_registers *registers)
{
    registers->ic++;
    return WAIT_NOTHING;
}

static enum wait_kind geroad(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    put(gecos, job, SSA_ROADBLOCKED, true);
    return go_on(registers);
}

/* A terminal that answers between a program's last look and its GERELC is not slept through. */
static enum wait_kind gerelc(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    put(gecos, job, SSA_RELINQUISHED,
        !direct_take_news(gecos, job) &&
            (ios_outstanding(gecos, job) || direct_is_awaited(gecos, job)));
    return go_on(registers);
}

static enum wait_kind geendc(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    if (!get(gecos, job, SSA_IN_COURTESY_CALL)) {
        program_abort(gecos, job, ABORT_GEENDC_OUTSIDE_COURTESY_CALL, NULL);
        return WAIT_NOTHING;
    }
    for (uint32_t i = 0; i < SSA_REGISTER_WORDS; i++)
        gecos_store(gecos, job + SSA_REGISTERS + i,
                    peek(gecos, job + SSA_INTERRUPTED_REGISTERS + i));
    *registers = program_registers(gecos, job);
    put(gecos, job, SSA_IN_COURTESY_CALL, false);
    return WAIT_NOTHING;
}

static enum wait_kind gebort(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    if (!get(gecos, job, SSA_ABORT))
        put(gecos, job, SSA_ABORT_CODE, registers->q);
    program_abort(gecos, job, ABORT_GEBORT, NULL);
    return WAIT_NOTHING;
}

static enum wait_kind gesnap(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    struct slave slave = program_memory(gecos, job);
    enum wait_kind wait =
        sysout_snap(gecos, job, snap_of(slave, slave_word(slave, registers->ic + 1)), true);

    registers->ic += wait ? 0 : 2;
    return wait;
}

static enum wait_kind gelaps(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    registers->q = gecos_time_at(gecos, job + SSA_USED_TIME) / GECOS_PULSE_NS;
    return go_on(registers);
}

static enum wait_kind getime(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    struct gecos_time now = gecos_calendar(gecos);

    (void)job;
    registers->a = gecos_date_word(now);
    registers->q = now.since_midnight_ns / GECOS_PULSE_NS;
    return go_on(registers);
}

static enum wait_kind gesets(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    registers->q |= peek(gecos, job + SSA_SWITCHES);
    gecos_store(gecos, job + SSA_SWITCHES, registers->q);
    return go_on(registers);
}

static enum wait_kind gerets(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    registers->q = peek(gecos, job + SSA_SWITCHES) & ~registers->q;
    gecos_store(gecos, job + SSA_SWITCHES, registers->q);
    return go_on(registers);
}

static enum wait_kind geloop(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    uint64_t used_ns = gecos_time_at(gecos, job + SSA_USED_TIME);

    gecos_store_time(gecos, job + SSA_LOOP_TIME,
                     registers->q > UINT32_MAX ? NEVER_NS : used_ns + registers->q * SECOND_NS);
    return go_on(registers);
}

/* The program keeps its memory until the activity ends. */
static enum wait_kind gemrel(struct gecos *gecos, uint32_t job, struct ge635_registers *registers)
{
    (void)gecos;
    (void)job;
    registers->ic = ge_upper(registers->a) ? ge_upper(registers->a) : registers->ic + 1;
    return WAIT_NOTHING;
}

static mme_processor *const processors[GECOS_MME_LIMIT] = {
    [GEINOS] = ios_inos,         [GEROAD] = geroad,           [GEFADD] = mme_serve_gefadd,
    [GERELS] = mme_serve_gerels, [GESNAP] = gesnap,           [GELAPS] = gelaps,
    [GEBORT] = gebort,           [GEMORE] = mme_serve_gemore, [GEFCON] = mme_serve_gefcon,
    [GESETS] = gesets,           [GERETS] = gerets,           [GEENDC] = geendc,
    [GERELC] = gerelc,           [GESPEC] = ios_spec,         [GETIME] = getime,
    [GEMREL] = gemrel,           [GESYOT] = mme_serve_gesyot, [GELOOP] = geloop,
    [GEROUT] = mrout_grout,
};

struct wait mme_serve(struct gecos *gecos, uint32_t job)
{
    uint32_t number = get(gecos, job, SSA_MME);
    struct ge635_registers registers = program_registers(gecos, job);
    uint32_t address = registers.ic;

    if (number == GEFINI)
        return go_to(STEP_FINISH);
    if (number >= GECOS_MME_LIMIT || !processors[number]) {
        program_abort(gecos, job, ABORT_NOT_SIMULATED, gecos_mme_name(number));
        return go_to(STEP_ABORT);
    }

    enum wait_kind wait = processors[number](gecos, job, &registers);

    if (wait)
        return wait_for(wait, STEP_MME);
    /* A request that has to be made again is billed when it is taken. */
    if ((number != GEINOS && number != GEROUT) || registers.ic != address)
        activity_bill(gecos, job, MME_NS);
    if (!get(gecos, job, SSA_ABORTING))
        program_set_registers(gecos, job, &registers);
    return go_to(STEP_SLAVE);
}

static void take_mme(struct gecos *gecos, uint32_t job, uint32_t number)
{
    if (!gecos_mme_name(number)) {
        program_abort(gecos, job, ABORT_BAD_MME, gecos_format("MME %u", number).text);
    } else if (get(gecos, job, SSA_IN_COURTESY_CALL) &&
               !gecos_mme_allowed_in_courtesy_call(number)) {
        program_abort(gecos, job, ABORT_MME_IN_COURTESY_CALL, gecos_mme_name(number));
    } else {
        put(gecos, job, SSA_MME, number);
        program_set_step(gecos, job, go_to(STEP_MME));
    }
}

uint64_t mme_time_left_ns(const struct gecos *gecos, uint32_t job)
{
    uint64_t end_ns = smaller(gecos_time_at(gecos, job + SSA_LIMIT_TIME),
                              gecos_time_at(gecos, job + SSA_LOOP_TIME));

    return end_ns - smaller(end_ns, gecos_time_at(gecos, job + SSA_USED_TIME));
}

static void take_timer_runout(struct gecos *gecos, uint32_t job)
{
    struct ge635_registers registers = program_registers(gecos, job);
    uint64_t used_ns = gecos_time_at(gecos, job + SSA_USED_TIME);

    registers.ic = ge_lower(slave_word(program_memory(gecos, job), PREFIX_WRAP_UP));
    if (used_ns >= gecos_time_at(gecos, job + SSA_LIMIT_TIME)) {
        program_abort(gecos, job, ABORT_RUN_TIME, NULL);
    } else if (used_ns >= gecos_time_at(gecos, job + SSA_LOOP_TIME)) {
        gecos_store_time(gecos, job + SSA_LOOP_TIME, NEVER_NS);
        if (registers.ic)
            program_set_registers(gecos, job, &registers);
        else
            program_abort(gecos, job, ABORT_RUN_TIME, "THE TIME GIVEN TO GELOOP");
    }
}

static void take_program_fault(struct gecos *gecos, uint32_t job, enum ge635_fault fault)
{
    struct ge635_registers registers = program_registers(gecos, job);
    struct fault_pair pair = slave_fault_pair(fault);

    if (pair.exists)
        program_store(gecos, job, pair.address, ge_halves(registers.ic + 1, registers.ir));
    if (!pair.exists || !slave_word(program_memory(gecos, job), pair.address + 1)) {
        program_abort(gecos, job, pair.abort, NULL);
        return;
    }
    registers.ic = pair.address + 1;
    program_set_registers(gecos, job, &registers);
    activity_bill(gecos, job, MME_NS);
}

void mme_take_fault(struct gecos *gecos, uint32_t job, struct ge635_stop stop)
{
    if (stop.fault == GE635_NO_FAULT)
        take_timer_runout(gecos, job);
    else if (stop.fault == GE635_FAULT_MME)
        take_mme(gecos, job, stop.address);
    else
        take_program_fault(gecos, job, stop.fault);
}
