/*
 * .MDISP, the dispatcher. Steps, the supervisor's work for a program, come first and in the order
 * that jobs were read. Slave programs then take turns.
 */
#include "mtr/gecos/ios/accounting.h"
#include "mtr/gecos/ios/ios.h"
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/jobs/mme.h"
#include "mtr/gecos/operator.h"
#include "mtr/gecos/remote/remote.h"

#define STEP_NS (100 * MICROSECOND_NS)
#define QUANTUM_NS (64 * MILLISECOND_NS)

enum {
    /* Far more than sound tables ever lead to before every program waits. */
    MOST_STEPS_AT_ONCE = 2000,
    IC_WORD = GE635_REGISTER_BLOCK_WORDS - 1,
};

static const struct {
    const char *name;
    step_function *take; /* NULL where another moves the program on */
} steps[GECOS_STEPS] = {
    [STEP_GEPOP] = {"GEPOP", gepop_serve},
    [STEP_GEPOP_OBEY] = {"OBEY", gepop_obey},
    [STEP_GEIN_READ] = {"READ", gein_read},
    [STEP_GEIN_COUNT] = {"COUNT", gein_count},
    [STEP_GEIN_FILE] = {"FILE", gein_file},
    [STEP_GEOT_CHOOSE] = {"CHOOSE", geot_choose},
    [STEP_GEOT_SEND] = {"SEND", geot_send},
    [STEP_GEOT_ADVANCE] = {"SENT", geot_advance},
    [STEP_GEOT_END] = {"ENDJOB", geot_end},
    [STEP_ACTFL_WRITE] = {"ACTFL", accounting_write},
    [STEP_ACTFL_CHECK] = {"ACTCC", accounting_check},
    [STEP_ACTS1] = {"ACTS1", accounting_acts1},
    [STEP_ACTS2] = {"ACTS2", accounting_acts2},
    [STEP_ACTS3] = {"ACTS3", accounting_acts3},
    [STEP_ACTS_UNLOAD] = {"UNLOAD", accounting_unload},
    [STEP_ACTS_SWITCH] = {"SWITCH", accounting_switch},
    [STEP_BEING_READ] = {"INPUT", NULL},
    [STEP_BANNER] = {"BANNER", activity_print_banner},
    [STEP_NEXT_ACTIVITY] = {"NEXT", activity_find_next},
    [STEP_ALLOCATE] = {"ALLOC", activity_allocate},
    [STEP_TAKE_WORK_AREA] = {"GATE", translator_take_work_area},
    [STEP_GATHER] = {"GATHER", translator_gather},
    [STEP_ASSEMBLE] = {"GMAP", translator_assemble},
    [STEP_LOAD] = {"GELOAD", translator_load},
    [STEP_LIST] = {"LIST", translator_list},
    [STEP_SLAVE] = {"SLAVE", NULL},
    [STEP_MME] = {"MME", mme_serve},
    [STEP_FINISH] = {"FINISH", termination_finish},
    [STEP_ABORT] = {"ABORT", termination_abort},
    [STEP_DUMP] = {"DUMP", termination_dump},
    [STEP_REPORT] = {"REPORT", termination_report},
    [STEP_RELEASE] = {"RELEAS", termination_release},
    [STEP_CLOSE] = {"CLOSE", termination_close},
    [STEP_PASS_TO_GEOT] = {"SYSOUT", termination_pass_to_geot},
    [STEP_BEING_PRINTED] = {"OUTPUT", NULL},
    [STEP_REMOTE_INPUT] = {"RGIN", rgin_read},
    [STEP_REMOTE_OUTPUT] = {"GEOUT", geout_send},
};

void gecos_name_steps(struct gecos *gecos)
{
    for (size_t step = STEP_NONE + 1; step < GECOS_STEPS; step++)
        gecos->step_names[step] = ge_bcd_word(steps[step].name);
}

enum gecos_step program_step(const struct gecos *gecos, uint32_t program)
{
    uint64_t name = peek(gecos, program + SSA_STEP);

    for (enum gecos_step step = STEP_NONE; step < GECOS_STEPS; step++)
        if (gecos->step_names[step] == name)
            return step;
    return STEP_NONE;
}

void program_set_step(struct gecos *gecos, uint32_t program, struct wait wait)
{
    gecos_store(gecos, program + SSA_STEP, gecos->step_names[wait.next]);
    put(gecos, program, SSA_WAIT, wait.kind);
}

void program_wake(struct gecos *gecos, uint32_t program, enum wait_kind kind)
{
    if (get(gecos, program, SSA_WAIT) == kind)
        put(gecos, program, SSA_WAIT, WAIT_NOTHING);
}

void program_wake_all(struct gecos *gecos, enum wait_kind kind)
{
    FOR_EACH_PROGRAM (program)
        program_wake(gecos, program, kind);
}

void program_abort(struct gecos *gecos, uint32_t job, enum gecos_abort abort, const char *note)
{
    if (!get(gecos, job, SSA_ABORT)) {
        put(gecos, job, SSA_ABORT, abort);
        gecos_store_text(gecos, job + SSA_NOTE, SSA_NOTE_WORDS, note ? note : "");
    }
    put(gecos, job, SSA_ABORTING, true);
    program_wake(gecos, job, WAIT_OWN_IO);
    program_wake(gecos, job, WAIT_RESOURCES);
    program_wake(gecos, job, WAIT_TERMINAL);
}

struct slave program_memory(const struct gecos *gecos, uint32_t program)
{
    uint32_t base = get(gecos, program, SSA_LAL);

    return (struct slave){gecos->memory + base,
                          (uint32_t)smaller(get(gecos, program, SSA_SIZE), GE_MEMORY_WORDS - base)};
}

void program_store(struct gecos *gecos, uint32_t program, uint32_t address, uint64_t word)
{
    if (address < get(gecos, program, SSA_SIZE))
        gecos_store(gecos, get(gecos, program, SSA_LAL) + address, word);
}

struct ge635_registers program_registers(const struct gecos *gecos, uint32_t program)
{
    const uint64_t *block = gecos_words(gecos, program + SSA_REGISTERS, SSA_REGISTER_WORDS);
    uint32_t whole_blocks = ~(uint32_t)(GE635_BLOCK_WORDS - 1);
    struct ge635_registers registers = {
        .ic = ge_upper(block[IC_WORD]),
        .ir = ge_lower(block[IC_WORD]) & GE635_SLAVE_INDICATORS,
        .bar = ge635_bar(get(gecos, program, SSA_LAL) & whole_blocks,
                         program_memory(gecos, program).size & whole_blocks),
    };

    ge635_registers_from_block(&registers, block);
    return registers;
}

void program_set_registers(struct gecos *gecos, uint32_t program,
                           const struct ge635_registers *registers)
{
    uint64_t block[GE635_REGISTER_BLOCK_WORDS];

    ge635_registers_to_block(registers, block);
    block[IC_WORD] = ge_halves(registers->ic, registers->ir);
    gecos_store_words(gecos, program + SSA_REGISTERS, block, COUNT_OF(block));
}

uint32_t gecos_enter_master_mode(struct gecos *gecos)
{
    uint32_t program = get(gecos, CR, CR_RUNNING);

    if (program) {
        uint64_t ran_ns = gecos_now(gecos) - gecos_time_at(gecos, CR + CR_DISPATCHED_TIME);

        program_set_registers(gecos, program, &gecos->core->registers);
        gecos_store_time(gecos, program + SSA_USED_TIME,
                         gecos_time_at(gecos, program + SSA_USED_TIME) + ran_ns);
        put(gecos, CR, CR_RUNNING, 0);
    }
    return program;
}

/* An abort cuts into whatever the slave program is doing, or having done for it. */
static enum gecos_step step_due(const struct gecos *gecos, uint32_t program)
{
    if (get(gecos, program, SSA_WAIT) != WAIT_NOTHING)
        return STEP_NONE;

    enum gecos_step step = program_step(gecos, program);
    bool executing = step == STEP_SLAVE || step == STEP_MME || step == STEP_FINISH;

    return executing && get(gecos, program, SSA_ABORTING) ? STEP_ABORT : step;
}

static bool take_a_step(struct gecos *gecos)
{
    uint32_t chosen = 0;

    FOR_EACH_PROGRAM (program)
        if (steps[step_due(gecos, program)].take &&
            (!chosen || get(gecos, program, SSA_SERIAL) < get(gecos, chosen, SSA_SERIAL)))
            chosen = program;
    if (chosen) {
        gecos_charge(gecos, STEP_NS);
        program_set_step(gecos, chosen, steps[step_due(gecos, chosen)].take(gecos, chosen));
    }
    return chosen;
}

static bool courtesy_call_is_due(const struct gecos *gecos, uint32_t program)
{
    return !get(gecos, program, SSA_IN_COURTESY_CALL) &&
           (ios_count(gecos, program, ENTRY_IN_COURTESY_CALL_QUEUE) ||
            direct_call_due(gecos, program));
}

/* A roadblock holds until every request has ended and every courtesy call has been paid. */
static bool can_run(const struct gecos *gecos, uint32_t program)
{
    if (step_due(gecos, program) != STEP_SLAVE)
        return false;
    if (courtesy_call_is_due(gecos, program))
        return true;
    if (get(gecos, program, SSA_RELINQUISHED))
        return false;
    return get(gecos, program, SSA_IN_COURTESY_CALL) || !get(gecos, program, SSA_ROADBLOCKED) ||
           (!ios_outstanding(gecos, program) && !direct_roadblocks(gecos, program));
}

static void begin_courtesy_call(struct gecos *gecos, uint32_t program)
{
    struct ge635_registers registers = program_registers(gecos, program);

    for (uint32_t i = 0; i < SSA_REGISTER_WORDS; i++)
        gecos_store(gecos, program + SSA_INTERRUPTED_REGISTERS + i,
                    peek(gecos, program + SSA_REGISTERS + i));
    registers.ic = ios_count(gecos, program, ENTRY_IN_COURTESY_CALL_QUEUE)
                       ? ios_take_courtesy_call(gecos, program)
                       : direct_take_call(gecos, direct_call_due(gecos, program));
    program_set_registers(gecos, program, &registers);
    put(gecos, program, SSA_IN_COURTESY_CALL, true);
    put(gecos, program, SSA_RELINQUISHED, false);
}

static void give_processor(struct gecos *gecos, uint32_t program, bool new_quantum)
{
    uint64_t now_ns = gecos_now(gecos);

    if (courtesy_call_is_due(gecos, program))
        begin_courtesy_call(gecos, program);
    else if (!get(gecos, program, SSA_IN_COURTESY_CALL))
        put(gecos, program, SSA_ROADBLOCKED, false);
    if (new_quantum)
        gecos_store_time(gecos, CR + CR_QUANTUM_END_TIME, now_ns + QUANTUM_NS);
    put(gecos, CR, CR_RUNNING, program);
    put(gecos, CR, CR_LAST_DISPATCHED, ssa_number(program));
    gecos_store_time(gecos, CR + CR_DISPATCHED_TIME, now_ns);
    gecos->core->registers = program_registers(gecos, program);
    gecos->core->timer_zero_ns =
        smaller(gecos_time_at(gecos, CR + CR_QUANTUM_END_TIME),
                now_ns + smaller(mme_time_left_ns(gecos, program), QUANTUM_NS));
}

void gecos_dispatch(struct gecos *gecos, bool keep_turn)
{
    for (unsigned taken = 0; taken < MOST_STEPS_AT_ONCE && take_a_step(gecos);)
        taken++;

    uint32_t last = get(gecos, CR, CR_LAST_DISPATCHED);
    bool has_time = gecos_now(gecos) < gecos_time_at(gecos, CR + CR_QUANTUM_END_TIME);

    for (uint32_t ahead = keep_turn && has_time ? 0 : 1; ahead <= GECOS_PROGRAMS; ahead++) {
        uint32_t program = ssa_of_number((last + ahead) % GECOS_PROGRAMS);

        if (can_run(gecos, program)) {
            give_processor(gecos, program, ahead > 0);
            return;
        }
    }
}
