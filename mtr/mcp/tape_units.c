/*
 * Peripheral maintenance for tapes. A drive that no program has is the subject of a test-and-wait.
 * When its reel changes, its task reads the label into the IOAT. A program claims a drive there,
 * and the task hands it over with the label written or passed.
 */
#include "mtr/mcp/files.h"

#define LABEL_PREFIX "LABEL "

static mcp_step examine, await_load_point, read_label, take_label, watch, notice_change, hand_over;

static uint32_t descriptor_of(const struct mcp *mcp, const struct ioat_entry *unit)
{
    return mcp_reference(mcp, unit->descriptor);
}

static struct wait tape_io(struct mcp *mcp, struct task *task, uint32_t op, mcp_step *next)
{
    struct ioat_entry *unit = mcp_unit_of(mcp, task);

    return mcp_unit_io(mcp, task, unit, descriptor_of(mcp, unit), op, next);
}

static uint32_t result_of(const struct mcp *mcp, const struct task *task)
{
    return mcp_result(mcp, descriptor_of(mcp, mcp_unit_of(mcp, task)));
}

static void take_back(struct mcp *mcp, struct ioat_entry *unit)
{
    gismo_link_in_subchain(mcp->gismo, mcp_reference(mcp, unit->second_descriptor),
                           descriptor_of(mcp, unit));
    mcp_set_buffer(mcp, descriptor_of(mcp, unit), unit->text,
                   sizeof LABEL_PREFIX - 1 + FILE_NAME_CHARACTERS);
    unit->who = unit->file = 0;
    unit->tape_state = TAPE_NOT_READY;
    unit->tape_use = TAPE_AS_IT_IS;
}

struct wait mcp_serve_tape(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *unit = mcp_unit_of(mcp, task);

    gismo_make_subchain(
        mcp->gismo, mcp_reference(mcp, mcp->tables->tape_chains[unit->channel % SOFT_IO_CHANNELS]),
        mcp_reference(mcp, unit->second_descriptor));
    take_back(mcp, unit);
    return examine(mcp, task);
}

void mcp_release_tape(struct mcp *mcp, struct ioat_entry *unit)
{
    take_back(mcp, unit);
    mcp_start_task(mcp, mcp_task_of_unit(mcp, unit), examine);
}

static struct wait examine(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *unit = mcp_unit_of(mcp, task);

    if (unit->who)
        mcp_wake(mcp, WAIT_UNIT);
    unit->who = 0;
    unit->tape_state = TAPE_NOT_READY;
    return tape_io(mcp, task, OP_REWIND, await_load_point);
}

static struct wait await_load_point(struct mcp *mcp, struct task *task)
{
    return tape_io(mcp, task, OP_TEST | OP_WAIT_READY, read_label);
}

static struct wait read_label(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *unit = mcp_unit_of(mcp, task);

    unit->write_ring = !(result_of(mcp, task) & RESULT_WRITE_LOCKOUT);
    SET_TEXT(unit->text, "");
    return tape_io(mcp, task, OP_READ, take_label);
}

static struct wait take_label(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *unit = mcp_unit_of(mcp, task);
    uint32_t result = result_of(mcp, task);
    struct table_text record = table_text(unit->text, CHARACTERS_OF(unit->text));
    bool is_label = !(result & RESULT_EXCEPTION) &&
                    strncmp(record.text, LABEL_PREFIX, sizeof LABEL_PREFIX - 1) == 0;
    const char *label = is_label ? record.text + sizeof LABEL_PREFIX - 1 : "";

    if (strcmp(label, TEXT_OF(unit->label)) != 0)
        unit->job = 0;
    SET_TEXT(unit->label, label);
    task->count = is_label ? TAPE_LABELLED
                  : (result & (RESULT_END_OF_TAPE | RESULT_PARITY)) == RESULT_END_OF_TAPE
                      ? TAPE_BLANK
                      : TAPE_UNLABELLED;
    return task->count == TAPE_BLANK ? watch(mcp, task)
                                     : tape_io(mcp, task, OP_SPACE | OP_REVERSE, watch);
}

/* The task's count is the state of the tape, which may be claimed from now on. */
static struct wait watch(struct mcp *mcp, struct task *task)
{
    mcp_unit_of(mcp, task)->tape_state = task->count;
    mcp_wake(mcp, WAIT_UNIT);
    tape_io(mcp, task, OP_TEST | OP_WAIT_NOT_READY, notice_change);
    return wait_for(WAIT_TAPE_CHANGE, notice_change);
}

/* Turns the test-and-wait into a plain test, which ends. */
static void end_watch(struct mcp *mcp, const struct ioat_entry *unit)
{
    if (mcp_task_of_unit(mcp, unit)->wait != WAIT_TAPE_CHANGE)
        return;
    descriptor_set(mcp->memory, descriptor_of(mcp, unit), DESCRIPTOR_OP,
                   OP_TEST | (unit->number & OP_UNIT));
    gismo_dispatch(mcp->gismo, unit->channel, descriptor_of(mcp, unit));
}

void mcp_notice_drive(struct mcp *mcp, uint32_t channel, uint32_t number)
{
    FOR_EACH (unit, mcp->tables->ioat) {
        if (unit->id == CONTROL_TAPE && unit->channel == channel && unit->number == number &&
            !unit->write_ring)
            end_watch(mcp, unit);
    }
}

static struct wait notice_change(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *unit = mcp_unit_of(mcp, task);
    char *label;

    if (result_of(mcp, task) & RESULT_EXCEPTION || !(result_of(mcp, task) & RESULT_BEGINNING))
        return examine(mcp, task);
    unit->write_ring = !(result_of(mcp, task) & RESULT_WRITE_LOCKOUT);
    task->count = unit->tape_state;
    if (!unit->who)
        return watch(mcp, task);
    if (unit->tape_use != TAPE_TO_LABEL)
        return unit->tape_use == TAPE_TO_READ ? tape_io(mcp, task, OP_SPACE, hand_over)
                                              : hand_over(mcp, task);
    label = alloc_printf(LABEL_PREFIX "%s", TEXT_OF(unit->label));
    SET_TEXT(unit->text, label);
    free(label);
    return tape_io(mcp, task, OP_WRITE, hand_over);
}

/* A reel that will not take a label is left alone until it is changed or purged. */
static struct wait hand_over(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *unit = mcp_unit_of(mcp, task);

    if (result_of(mcp, task) & RESULT_EXCEPTION) {
        mcp_spout(mcp, "%s IRRECOVERABLE %s AT ITS LABEL", TEXT_OF(unit->name),
                  mcp_result_name(result_of(mcp, task)));
        if (unit->who)
            mcp_discontinue(mcp, ENTRY(mcp->tables->mix, unit->who), "%s CANNOT BE USED",
                            TEXT_OF(unit->name));
        return examine(mcp, task);
    }
    if (!unit->who)
        return examine(mcp, task);
    gismo_unlink(mcp->gismo, descriptor_of(mcp, unit));
    unit->tape_state = unit->tape_use == TAPE_AS_IT_IS ? TAPE_UNLABELLED : TAPE_LABELLED;
    unit->tape_use = TAPE_HANDED_OVER;
    mcp_wake(mcp, WAIT_UNIT);
    return task_done();
}

struct ioat_entry *mcp_unit_named(const struct mcp *mcp, const char *name)
{
    FOR_EACH (unit, mcp->tables->ioat) {
        if (unit->id == CONTROL_TAPE && strcmp(TEXT_OF(unit->name), name) == 0)
            return unit;
    }
    return NULL;
}

static bool is_scratch(const struct ioat_entry *unit)
{
    return unit->write_ring && !unit->job &&
           (unit->tape_state == TAPE_BLANK ||
            (unit->tape_state == TAPE_LABELLED && !mcp_label_is_lasting(TEXT_OF(unit->label))));
}

/* How well a drive suits a file. A job's own tape of that label is used again for output. */
enum merit {
    MERIT_NONE,
    MERIT_SCRATCH,
    MERIT_LABELLED,
    MERIT_OWN,
    MERIT_NAMED,
};

static enum merit merit_of(const struct ioat_entry *unit, const char *label, uint32_t job,
                           bool for_output)
{
    bool has_label = strcmp(TEXT_OF(unit->label), label) == 0;

    if (unit->id != CONTROL_TAPE)
        return MERIT_NONE;
    if (strcmp(TEXT_OF(unit->name), label) == 0)
        return MERIT_NAMED;
    if (has_label && unit->job == job)
        return MERIT_OWN;
    if (is_scratch(unit))
        return for_output && !unit->who ? MERIT_SCRATCH : MERIT_NONE;
    return !for_output && has_label && !unit->job && unit->tape_state == TAPE_LABELLED
               ? MERIT_LABELLED
               : MERIT_NONE;
}

/* Between two tapes with the same label, the operator must choose. */
static struct ioat_entry *choose_drive(const struct mcp *mcp, const char *label, uint32_t job,
                                       bool for_output)
{
    struct ioat_entry *best = NULL;
    enum merit best_merit = MERIT_NONE;

    FOR_EACH (unit, mcp->tables->ioat) {
        enum merit merit = merit_of(unit, label, job, for_output);

        if (merit > best_merit)
            best = unit;
        else if (merit == best_merit && merit == MERIT_LABELLED)
            best = NULL;
        best_merit = merit > best_merit ? merit : best_merit;
    }
    return best;
}

struct ioat_entry *mcp_claim_tape(struct mcp *mcp, struct task *task, bool for_output)
{
    const struct mix_entry *program = mcp_program_of(mcp, task);
    struct table_text label = table_text(mcp_file_of(mcp, task)->label, FILE_NAME_CHARACTERS);
    struct ioat_entry *best = choose_drive(mcp, label.text, program->job, for_output);

    FOR_EACH (unit, mcp->tables->ioat) {
        if (unit->id == CONTROL_TAPE && unit->who == mcp_mix_number(mcp, program) && !unit->file) {
            unit->file = unit->tape_use == TAPE_HANDED_OVER ? task->file + 1 : 0;
            return unit->file ? unit : NULL;
        }
    }
    if (!best || best->who || best->tape_state == TAPE_NOT_READY || program->discontinued)
        return NULL;
    best->who = mcp_mix_number(mcp, program);
    best->tape_use = mcp_unit_named(mcp, label.text) ? TAPE_AS_IT_IS
                     : for_output                    ? TAPE_TO_LABEL
                                                     : TAPE_TO_READ;
    if (best->tape_use == TAPE_TO_LABEL) {
        SET_TEXT(best->label, label.text);
        best->job = program->job;
    }
    end_watch(mcp, best);
    return NULL;
}

bool mcp_tapes_are_unsettled(const struct mcp *mcp, const struct mix_entry *program)
{
    FOR_EACH (unit, mcp->tables->ioat) {
        if (unit->id != CONTROL_TAPE)
            continue;
        if (unit->who == mcp_mix_number(mcp, program) && !unit->file)
            return true;
        if (unit->tape_state == TAPE_NOT_READY &&
            mcp_task_of_unit(mcp, unit)->recovery != RECOVERY_AWAITS_READY)
            return true;
    }
    return false;
}

void mcp_drop_claims(struct mcp *mcp, const struct mix_entry *program)
{
    FOR_EACH (unit, mcp->tables->ioat) {
        if (unit->id != CONTROL_TAPE || unit->who != mcp_mix_number(mcp, program))
            continue;
        if (unit->tape_use == TAPE_HANDED_OVER)
            mcp_release_tape(mcp, unit);
        unit->who = 0;
    }
}

const struct step mcp_tape_unit_steps[] = {
    {"REEL", mcp_serve_tape, MCP_RESIDENT},
    {"REEL.EXAMINE", examine, MCP_RESIDENT},
    {"REEL.REWINDING", await_load_point, MCP_RESIDENT},
    {"REEL.READ.LABEL", read_label, MCP_RESIDENT},
    {"REEL.TAKE.LABEL", take_label, MCP_RESIDENT},
    {"REEL.WATCH", watch, MCP_RESIDENT},
    {"REEL.CHANGED", notice_change, MCP_RESIDENT},
    {"REEL.HAND.OVER", hand_over, MCP_RESIDENT},
    {0},
};
