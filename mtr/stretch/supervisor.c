/* The ways into the SP, and its choice of what the processor does next. */
#include "mtr/stretch/supervisor.h"

#include <inttypes.h>

/* These names are saved in memory. */
static const struct {
    char name[SP_STEP_BYTES];
    sp_step_function *perform;
} steps[STEP_KINDS] = {
    [STEP_FIND_PLACE] = {"PLACE", sp_find_place},
    [STEP_JOB_CARD] = {"JOBCARD", sp_job_card},
    [STEP_READ_SOURCE] = {"RSOURCE", sp_read_source},
    [STEP_SOURCE] = {"SOURCE", sp_source},
    [STEP_COMPILE] = {"COMPILE", sp_compile},
    [STEP_FIND_MEMORY] = {"MEMORY", sp_find_memory},
    [STEP_LIST] = {"LIST", sp_list},
    [STEP_READ_DATA] = {"RDATA", sp_read_data},
    [STEP_DATA] = {"DATA", sp_data},
    [STEP_RELEASE] = {"RELEASE", sp_release},
    [STEP_BEING_READ] = {"READING", NULL},
    [STEP_ASSIGN] = {"ASSIGN", sp_assign},
    [STEP_RUN] = {"RUN", NULL},
    [STEP_DRAIN] = {"ENDING", sp_drain},
    [STEP_FINISHED] = {"ENDED", NULL},
    [STEP_CHOOSE] = {"CHOOSE", sp_choose},
    [STEP_PRINT] = {"PRINT", sp_print},
    [STEP_TRAILER] = {"TRAILER", sp_trailer},
    [STEP_LISTEN] = {"LISTEN", sp_listen},
    [STEP_TYPED] = {"TYPED", sp_typed},
    [STEP_OBEY] = {"OBEY", sp_obey},
};

enum sp_step sp_step_of(const struct sp_program *pp)
{
    for (enum sp_step step = 0; step < STEP_KINDS; step++)
        if (memcmp(pp->step, steps[step].name, SP_STEP_BYTES) == 0)
            return step;
    return STEP_FREE;
}

void sp_go(struct sp_program *pp, enum sp_step step)
{
    memcpy(pp->step, steps[step].name, SP_STEP_BYTES);
}

void sp_wake(struct sp *sp, enum sp_wait wait)
{
    FOR_EACH_PP (pp, SP_INPUT)
        if (pp->wait == wait)
            pp->wait = SP_READY;
}

void sp_send(struct sp *sp, uint32_t target, uint64_t job, const Gh__Body *body)
{
    sp->has_sent = true;
    turn_set_job(sp->turn, (uint32_t)job);
    turn_send(sp->turn, target, sp->time_ns - smaller(turn_now(sp->turn), sp->time_ns), body);
}

void sp_changed(struct sp *sp, const void *start, size_t bytes)
{
    turn_memory_changed(sp->turn, sp_address(sp, start),
                        (uint32_t)((bytes + STRETCH_WORD_BYTES - 1) / STRETCH_WORD_BYTES));
}

static bool can_run(const struct sp_program *pp)
{
    return pp->wait == SP_READY && sp_step_of(pp) == STEP_RUN;
}

void sp_resume(struct sp *sp, struct sp_program *pp)
{
    if (!can_run(pp) || pp == sp_pp(sp, sp->tables->running))
        return;
    sp_charge(sp, COST_SWITCH);
    sp->tables->running = sp_number(sp, pp);
    sp->tables->slice_end_ns = sp->time_ns + SP_SLICE_NS;
}

/* Leaves the processor with the job that has it, if it may go on; or else with the next that can.
 */
static void dispatch(struct sp *sp)
{
    uint64_t last = sp->tables->running % SP_PROGRAMS;

    if (can_run(sp_pp(sp, last)) && sp->time_ns < sp->tables->slice_end_ns)
        return;
    sp->tables->running = 0;
    for (uint64_t i = 1; i <= SP_PROGRAMS && !sp->tables->running; i++)
        sp_resume(sp, sp_pp(sp, last + i));
}

/* The SP's own steps come before any job. */
static struct sp_program *step_due(const struct sp *sp)
{
    FOR_EACH_PP (pp, SP_INPUT)
        if (pp->wait == SP_READY && steps[sp_step_of(pp)].perform)
            return pp;
    return NULL;
}

bool sp_has_work(const struct sp *sp)
{
    return sp->tables->running || step_due(sp);
}

/* What follows the program's stop counts as an instruction, so that slices cannot change its order.
 */
static void run_job(struct sp *sp, struct sp_program *pp, uint64_t until_ns)
{
    struct sp_loaded loaded;
    struct buffer text = {0};
    uint64_t start_ns = sp->time_ns;

    if (!can_run(pp) || !sp_find_program(sp, pp, &loaded)) {
        sp_charge(sp, COST_SWITCH);
        return;
    }
    if (pp->used_ns >= pp->limit_ns) {
        sp_charge(sp, COST_REQUEST);
        sp_abort(sp, pp, "CARD %u: THE LIMIT OF %" PRIu64 " SECONDS IS USED UP",
                 slang_card(&loaded.host), pp->limit_ns / SECOND_NS);
        return;
    }
    until_ns = smaller(until_ns, larger(sp->tables->slice_end_ns, start_ns + 1));
    until_ns = start_ns + smaller(until_ns - start_ns, pp->limit_ns - pp->used_ns);

    struct slang_stop stop = slang_run(&loaded.host, &sp->time_ns, until_ns);

    pp->used_ns += sp->time_ns - start_ns;
    if (sp->time_ns > start_ns)
        return;
    sp_charge(sp, COST_REQUEST);
    if (stop.reason == SLANG_COMMUNICATE) {
        pp->used_ns += COST_REQUEST;
        sp_serve(sp, pp, &loaded);
    } else if (stop.reason == SLANG_ERROR) {
        slang_explain_error(&loaded.host, &text);
        sp_abort(sp, pp, "%s", buffer_text(&text));
        buffer_free(&text);
    } else {
        sp_abort(sp, pp, "THE OBJECT PROGRAM IS DAMAGED");
    }
}

static void enter(struct sp *sp, struct turn *turn)
{
    sp->turn = turn;
    sp->has_sent = false;
    sp_changed(sp, sp->tables, sizeof *sp->tables);
}

void sp_run(struct sp *sp, struct turn *turn, uint64_t until_ns)
{
    enter(sp, turn);
    while (!sp->has_sent && sp->time_ns < until_ns && sp_has_work(sp)) {
        struct sp_program *pp = step_due(sp);

        if (pp) {
            sp_charge(sp, COST_STEP);
            steps[sp_step_of(pp)].perform(sp, pp);
        } else {
            run_job(sp, sp_pp(sp, sp->tables->running), until_ns);
        }
        dispatch(sp);
    }
}

void sp_take_event(struct sp *sp, struct turn *turn, const Gh__Body *body)
{
    enter(sp, turn);
    sp_charge(sp, COST_INTERRUPT);
    if (body->kind_case == GH__BODY__KIND_DEADSTART)
        sp_start_up(sp);
    else if (body->kind_case == GH__BODY__KIND_STRETCH_INTERRUPT)
        sp_take_interrupt(sp, body->stretch_interrupt);
    else if (body->kind_case == GH__BODY__KIND_PLUG)
        sp_add_unit(sp, body->plug);
    dispatch(sp);
}
