/* Steps 2 to 5 of the memo, and what the SP does about rejects and checks. */
#include "mtr/stretch/supervisor.h"

enum {
    MOST_UNIT_CHECKS = 10
};

static uint64_t *occupying(const struct sp *sp, uint32_t channel)
{
    return &sp->tables->memo[sp_occupying_slot(sp->tables, channel)];
}

static uint64_t *not_yet_issued(const struct sp *sp, uint32_t channel)
{
    return &sp->tables->memo[sp_waiting_slot(sp->tables, channel, 0)];
}

static struct sp_instruction *instruction_at(const struct sp *sp, uint32_t channel,
                                             uint64_t location)
{
    return &sp->tables->channels[channel].instructions[sp_index_at(channel, location)];
}

/* What a channel is working on. */
struct occupant {
    uint32_t channel;
    struct sp_channel *state;
    struct sp_word word;
    struct sp_instruction *instruction;
    struct sp_program *pp;
    const struct sp_unit *unit;
};

static struct occupant occupant_of(const struct sp *sp, uint32_t channel)
{
    struct sp_word word = sp_unpack_word(*occupying(sp, channel));
    struct sp_instruction *instruction = instruction_at(sp, channel, word.location);

    return (struct occupant){channel,
                             &sp->tables->channels[channel],
                             word,
                             instruction,
                             sp_pp(sp, word.program),
                             &sp->tables->units[sp_actual(channel, instruction->unit)]};
}

/* Step 2.1 b: a LOCATE and a "completely machine language" instruction. */
static void execute(struct sp *sp, uint32_t channel)
{
    struct occupant occupant = occupant_of(sp, channel);
    const struct sp_instruction *instruction = occupant.instruction;
    Gh__StretchIssue issue = GH__STRETCH_ISSUE__INIT;

    issue.channel = channel;
    issue.unit = (uint32_t)instruction->unit;
    issue.arc = (uint32_t)instruction->arc;
    issue.operation = occupant.word.operation;
    issue.address = (uint32_t)instruction->address;
    issue.count = (uint32_t)instruction->count;
    issue.symbol = occupant.word.symbol;
    issue.program = occupant.word.program;
    if (occupant.state->correcting)
        issue.operation =
            issue.operation == STRETCH_READ_BACKWARD ? STRETCH_SPACE : STRETCH_BACKSPACE;
    if (instruction->verb && issue.operation == STRETCH_WRITE)
        sp_stage_record(sp, occupant.pp, channel, instruction);
    occupant.state->rejected = occupant.state->signalled = 0;
    sp_charge(sp, COST_ISSUE);
    sp_send(sp, sp->exchange, occupant.pp->job, BODY(STRETCH_ISSUE, stretch_issue, &issue));
}

/* Step 2.1, a and b. */
static void occupy(struct sp *sp, uint32_t channel, uint64_t location)
{
    *occupying(sp, channel) = instruction_at(sp, channel, location)->word;
    execute(sp, channel);
}

/* The first of a channel's Not Yet Issued slots that is filled, or is not. NULL if there is none.
 */
static uint64_t *first_slot(const struct sp *sp, uint32_t channel, bool filled)
{
    uint64_t *slots = not_yet_issued(sp, channel);

    for (uint32_t i = 0; i < sp_layout(sp->tables).slots; i++)
        if ((slots[i] != 0) == filled)
            return &slots[i];
    return NULL;
}

/* A channel has a place for its occupant and for every slot, so one is free. */
static uint32_t free_location(const struct sp *sp, uint32_t channel)
{
    uint32_t index = 0;

    while (index < SP_MOST_SLOTS && sp->tables->channels[channel].instructions[index].word)
        index++;
    return sp_location(channel, index);
}

bool sp_request(struct sp *sp, struct sp_program *pp, struct sp_entry unit,
                enum stretch_operation operation, struct sp_instruction instruction)
{
    uint32_t channel = unit.actual / STRETCH_CHANNEL_UNITS;
    uint32_t location = free_location(sp, channel);
    uint64_t *slot = first_slot(sp, channel, false);

    /* Step 2.2 a.2: the PP is not moved past its request, and so will make it again. */
    if (*occupying(sp, channel) && !slot) {
        pp->wait = SP_AWAITS_SLOT;
        pp->awaited = channel;
        pp->backed_up++;
        return false;
    }
    instruction.word =
        sp_pack_word((struct sp_word){unit.symbol, sp_number(sp, pp), operation, location});
    instruction.unit = unit.actual % STRETCH_CHANNEL_UNITS;
    *instruction_at(sp, channel, location) = instruction;
    pp->requests++;
    pp->outstanding++;
    if (!instruction.no_wait) {
        pp->wait = SP_AWAITS_INSTRUCTION;
        pp->awaited = location;
    }
    if (*occupying(sp, channel)) {
        *slot = location; /* step 2.2 a.1 */
        pp->queued++;
    } else {
        occupy(sp, channel, location);
    }
    return true;
}

bool sp_request_system(struct sp *sp, struct sp_program *pp, enum sp_unit_kind kind,
                       enum stretch_operation operation, struct bytes data, uint32_t arc)
{
    static const char *const symbols[SP_UNIT_KINDS] = {[SP_READER] = "$RD",
                                                       [SP_PRINTER] = "$PR",
                                                       [SP_PUNCH] = "$PU",
                                                       [SP_TYPEWRITER] = "$TY",
                                                       [SP_DISK] = "$DK"};

    return sp_request(
        sp, pp, (struct sp_entry){slang_symbol(symbols[kind]), sp_system_unit(sp, kind)}, operation,
        (struct sp_instruction){
            .arc = arc, .address = sp_address(sp, data.data), .count = data.size});
}

/* Step 4. In first-come order the other slots move up, so that the first is always the oldest. */
static void issue_next(struct sp *sp, uint32_t channel)
{
    uint64_t *slot = first_slot(sp, channel, true);
    uint64_t *last = not_yet_issued(sp, channel) + sp_layout(sp->tables).slots - 1;

    FOR_EACH_PP (pp, SP_INPUT)
        if (pp->wait == SP_AWAITS_SLOT && pp->awaited == channel)
            pp->wait = SP_READY;
    if (!slot) {
        *occupying(sp, channel) = 0;
        return;
    }

    uint64_t location = *slot;

    for (; sp->first_come && slot < last; slot++)
        slot[0] = slot[1];
    *slot = 0;
    occupy(sp, channel, location);
}

/* Steps 3 to 5. */
static void complete(struct sp *sp, struct occupant occupant, const Gh__StretchInterrupt *ending)
{
    struct sp_program *pp = occupant.pp;

    if (occupant.instruction->verb) {
        sp_post_record(sp, pp, occupant.channel, occupant.instruction, ending);
    } else {
        pp->status = ending->status;
        pp->count = ending->count;
    }
    pp->outstanding--;
    if (pp->wait == SP_AWAITS_COMPLETION ||
        (pp->wait == SP_AWAITS_INSTRUCTION && pp->awaited == occupant.word.location))
        pp->wait = SP_READY;
    occupant.instruction->word = 0;
    occupant.state->rejected = occupant.state->correcting = 0;
    issue_next(sp, occupant.channel);
    sp_resume(sp, pp);
}

static bool is_abandoned(struct occupant occupant)
{
    return occupant.unit->kind == SP_TAPE && occupant.pp->reason[0];
}

void sp_give_up_tapes(struct sp *sp)
{
    Gh__StretchInterrupt ending = GH__STRETCH_INTERRUPT__INIT;

    for (uint32_t channel = 0; channel < sp_layout(sp->tables).channels; channel++) {
        struct occupant occupant = occupant_of(sp, channel);

        ending.status = (uint32_t)occupant.state->rejected;
        if (*occupying(sp, channel) && ending.status && is_abandoned(occupant))
            complete(sp, occupant, &ending);
    }
}

/* The instruction keeps its channel, and goes out again when the unit signals. */
static void take_reject(struct sp *sp, struct occupant occupant, const Gh__StretchInterrupt *ending)
{
    if (is_abandoned(occupant)) {
        complete(sp, occupant, ending);
    } else if (occupant.state->signalled) {
        execute(sp, occupant.channel);
    } else {
        occupant.state->rejected = ending->status;
        if (ending->status >= STRETCH_NOT_READY)
            sp_tell(sp, "%s: %s", SP_TEXT(occupant.unit->name),
                    stretch_status_name(ending->status));
    }
}

/* The job that suffers is the PP, or the one that a routine of the SP is working for. */
static void fail(struct sp *sp, struct occupant occupant, const Gh__StretchInterrupt *ending)
{
    struct sp_program *job =
        occupant.word.program < SP_FIRST_JOB ? sp_pp(sp, occupant.pp->subject) : occupant.pp;
    const char *operation = stretch_operation_name(occupant.word.operation);
    struct slang_symbol_text symbol = slang_symbol_text(occupant.word.symbol);

    if (ending->status == STRETCH_UNIT_CHECK)
        sp_abort(sp, job, "PERMANENT UNIT CHECK: %s %s ON %s", operation, symbol.text,
                 SP_TEXT(occupant.unit->name));
    else
        sp_abort(sp, job, "EXCHANGE PROGRAM CHECK: %s %s ON %s: %s", operation, symbol.text,
                 SP_TEXT(occupant.unit->name), stretch_status_name(ending->status));
    complete(sp, occupant, ending);
}

static void take_signal(struct sp *sp, struct occupant occupant, uint32_t unit)
{
    if (sp->tables->units[sp_actual(occupant.channel, unit)].kind == SP_TYPEWRITER) {
        sp->tables->keyboard_due = true;
        sp_wake(sp, SP_AWAITS_WORK);
    }
    if (!*occupying(sp, occupant.channel) || occupant.instruction->unit != unit)
        return;
    if (occupant.state->rejected)
        execute(sp, occupant.channel);
    else
        occupant.state->signalled = true;
}

static void take_ending(struct sp *sp, struct occupant occupant, const Gh__StretchInterrupt *ending)
{
    bool unit_check = ending->status == STRETCH_UNIT_CHECK;

    if (stretch_is_reject(ending->status)) {
        take_reject(sp, occupant, ending);
    } else if (occupant.state->correcting) {
        occupant.state->correcting = false;
        execute(sp, occupant.channel);
    } else if (unit_check && ++occupant.instruction->checks < MOST_UNIT_CHECKS) {
        occupant.state->correcting = occupant.unit->kind == SP_TAPE;
        execute(sp, occupant.channel);
    } else if (unit_check || stretch_is_program_check(ending->status)) {
        fail(sp, occupant, ending);
    } else {
        /* Only the reader knows whose card it has read. */
        if (occupant.unit->kind == SP_READER)
            occupant.pp->job = turn_event(sp->turn)->job;
        complete(sp, occupant, ending);
    }
}

void sp_take_interrupt(struct sp *sp, const Gh__StretchInterrupt *interrupt)
{
    if (interrupt->channel >= sp_layout(sp->tables).channels)
        return;
    if (interrupt->status == STRETCH_SIGNAL)
        take_signal(sp, occupant_of(sp, interrupt->channel), interrupt->unit);
    else if (*occupying(sp, interrupt->channel))
        take_ending(sp, occupant_of(sp, interrupt->channel), interrupt);
}
