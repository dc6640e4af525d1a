/*
 * From a block's values to X registers and instructions. Only X1 to X5 can be loaded, and only X6
 * and X7 stored. When registers run out, the value that is needed last gives up its own.
 */
#include "lib/base/alloc.h"
#include "tools/fortran/block.h"

enum {
    LAST_LOADED = 5,
    STORED = 6,
    CARRIER = 7,
    REGISTERS = 8,
    NO_REGISTER = REGISTERS,
    SCRATCH_B = 7,
    RELOAD_REACH = 100, /* operations that are searched for a store over a word */
};

#define NEVER UINT32_MAX

struct life {
    value_id next_use, last_use;
    value_id uses_after[2]; /* of this operation's operands, once it is done */
    unsigned x;
    bool is_spilled;
    struct place spill;
};

struct assigner {
    struct block *block;
    struct code *code;
    const struct operation *operations;
    struct life *lives;
    value_id now;
    value_id holds[REGISTERS];
    unsigned locked, passed; /* a bit for each register */
    unsigned turn;           /* registers are taken in turn, so that their uses can overlap */
};

static bool is_needed(const struct assigner *assigner, value_id at)
{
    return assigner->operations[at].kind >= DO_STORE || assigner->lives[at].next_use != NEVER;
}

static void trace_lives(struct assigner *assigner)
{
    struct life *lives = assigner->lives;

    for (size_t i = 0; i < assigner->block->count; i++)
        lives[i] = (struct life){.next_use = NEVER, .x = NO_REGISTER};
    for (value_id at = (value_id)assigner->block->count - 1; at > 0; at--)
        for (unsigned slot = 2; is_needed(assigner, at) && slot-- > 0;) {
            struct life *operand = &lives[assigner->operations[at].operands[slot]];

            lives[at].uses_after[slot] = operand->next_use;
            operand->next_use = at;
            if (!operand->last_use)
                operand->last_use = at;
        }
}

static bool is_direct(const struct operation *operation, enum operation_kind kind)
{
    return operation->kind == kind && !operation->address.index && !operation->address.b;
}

/* These are made only when they are used, and as often as need be. */
static bool is_fixed(const struct operation *operation)
{
    return operation->kind == DO_CONSTANT || is_direct(operation, DO_ADDRESS);
}

static bool can_be_loaded_again(const struct assigner *assigner, value_id value)
{
    const struct operation *load = &assigner->operations[value];
    value_id last_use = assigner->lives[value].last_use;

    if (!is_direct(load, DO_LOAD) || last_use - value > RELOAD_REACH)
        return false;
    for (value_id at = value + 1; at < last_use; at++)
        if (block_may_change(&assigner->operations[at], &load->address))
            return false;
    return true;
}

static void copy(struct assigner *assigner, unsigned to, unsigned from)
{
    if (to != from)
        code_short(assigner->code, OPCODE_COPY, to, from, from);
}

/* Several values may stand for the loop's variable, and none is ever turned out. */
static void hold(struct assigner *assigner, unsigned x, value_id value)
{
    if (x != LOOP_REGISTER)
        assigner->holds[x] = value;
    assigner->lives[value].x = x;
}

static void release(struct assigner *assigner, unsigned x)
{
    assigner->lives[assigner->holds[x]].x = NO_REGISTER;
    assigner->holds[x] = 0;
}

static void evict(struct assigner *assigner, unsigned x)
{
    value_id value = assigner->holds[x];
    struct life *life = &assigner->lives[value];

    if (value && !life->is_spilled && !is_fixed(&assigner->operations[value]) &&
        !can_be_loaded_again(assigner, value)) {
        unsigned from = x == STORED ? STORED : CARRIER;

        life->is_spilled = true;
        life->spill = pool_take(&assigner->block->spills, assigner->code->unit, 1);
        copy(assigner, from, x);
        code_long(assigner->code, OPCODE_SET_A + B_PLUS_K, from, 0, life->spill);
    }
    release(assigner, x);
}

static bool is_available(const struct assigner *assigner, unsigned x)
{
    return !((assigner->locked | assigner->passed) >> x & 1);
}

static bool is_free(const struct assigner *assigner, unsigned x)
{
    return !assigner->holds[x] && is_available(assigner, x);
}

/* The register that the value's next use would like it in. */
static unsigned wanted_register(const struct assigner *assigner, value_id value)
{
    value_id use = assigner->lives[value].next_use;
    const struct operation *user = &assigner->operations[use];

    if (user->kind == DO_STORE && user->operands[1] == value)
        return STORED;
    if (user->kind == DO_PASS && (user->number != LOOP_REGISTER || use == assigner->now + 1))
        return user->number;
    return NO_REGISTER;
}

static unsigned take(struct assigner *assigner, value_id value, bool by_loading)
{
    unsigned last = by_loading ? LAST_LOADED : STORED, victim = 0,
             x = wanted_register(assigner, value);

    if (x == LOOP_REGISTER ? !by_loading && value == assigner->now
                           : x <= last && is_free(assigner, x))
        return x;
    for (unsigned tried = 0; tried < LAST_LOADED; tried++)
        if (is_free(assigner, x = 1 + assigner->turn++ % LAST_LOADED))
            return x;
    if (!by_loading && is_free(assigner, STORED))
        return STORED;
    for (x = 1; x <= last; x++)
        if (is_available(assigner, x) &&
            (!victim || assigner->lives[assigner->holds[x]].next_use >
                            assigner->lives[assigner->holds[victim]].next_use))
            victim = x;
    evict(assigner, victim);
    return victim;
}

static bool needs_loading(const struct operation *operation)
{
    return operation->kind == DO_CONSTANT ? code_must_load(operation->constant)
                                          : !is_fixed(operation);
}

/* Brings a value that is in no register into this one, which can be loaded if it must be. */
static void make_again(struct assigner *assigner, value_id value, unsigned x)
{
    const struct operation *operation = &assigner->operations[value];
    const struct life *life = &assigner->lives[value];

    if (operation->kind == DO_CONSTANT)
        code_constant(assigner->code, x, operation->constant);
    else
        code_long(assigner->code, (is_fixed(operation) ? OPCODE_SET_X : OPCODE_SET_A) + B_PLUS_K, x,
                  0, life->is_spilled ? life->spill : operation->address.place);
}

/* Returns the value's register, which is then locked. No value gives 0. */
static unsigned fetch(struct assigner *assigner, value_id value)
{
    struct life *life = &assigner->lives[value];

    if (!value)
        return 0;
    if (life->x == NO_REGISTER) {
        unsigned x = take(assigner, value, needs_loading(&assigner->operations[value]));

        make_again(assigner, value, x);
        hold(assigner, x, value);
    }
    assigner->locked |= 1U << life->x;
    return life->x;
}

/* Leaves a copy in a register that holds no other value. */
static void fetch_into(struct assigner *assigner, value_id value, unsigned x)
{
    bool can_load = x >= 1 && x <= LAST_LOADED;

    if (assigner->lives[value].x == NO_REGISTER &&
        (can_load || !needs_loading(&assigner->operations[value])))
        make_again(assigner, value, x);
    else
        copy(assigner, x, fetch(assigner, value));
}

static void finish_with_operands(struct assigner *assigner)
{
    for (unsigned slot = 0; slot < 2; slot++) {
        value_id value = assigner->operations[assigner->now].operands[slot];
        struct life *life = &assigner->lives[value];

        life->next_use = assigner->lives[assigner->now].uses_after[slot];
        if (value && life->next_use == NEVER && life->x != NO_REGISTER)
            release(assigner, life->x);
    }
    assigner->locked = 0;
}

static void increment(struct code *code, enum opcode group, unsigned i,
                      const struct address *address, unsigned index)
{
    if (address->place.base || address->place.offset)
        code_long(code, group + (address->index ? X_PLUS_K : B_PLUS_K), i,
                  address->index ? index : address->b, address->place);
    else if (address->index)
        code_short(code, group + X_PLUS_B, i, index, address->b);
    else
        code_short(code, group + B_PLUS_B, i, address->b, 0);
}

static void make_value(struct assigner *assigner, const struct operation *operation)
{
    struct code *code = assigner->code;
    unsigned j = fetch(assigner, operation->operands[0]);
    unsigned k = fetch(assigner, operation->operands[1]);
    bool stays = operation->kind == DO_RECEIVE && operation->number != CARRIER;

    finish_with_operands(assigner);

    unsigned x =
        stays ? operation->number : take(assigner, assigner->now, operation->kind == DO_LOAD);

    switch (operation->kind) {
    case DO_COMPUTE:
        code_short(code, operation->opcode, x, j, k);
        break;
    case DO_SHIFT:
        if (is_free(assigner, j) && j != LOOP_REGISTER && x < STORED && x != LOOP_REGISTER)
            x = j;
        copy(assigner, x, j);
        code_with_count(code, operation->opcode, x, operation->number);
        break;
    case DO_FIX:
        code_short(code, OPCODE_UNPACK, x, SCRATCH_B, j);
        code_short(code, OPCODE_LEFT_BY_B, x, SCRATCH_B, x);
        break;
    case DO_RECEIVE:
        copy(assigner, x, operation->number);
        break;
    default:
        increment(code, operation->kind == DO_LOAD ? OPCODE_SET_A : OPCODE_SET_X, x,
                  &operation->address, j);
    }
    hold(assigner, x, assigner->now);
}

static void pass(struct assigner *assigner, value_id value, unsigned x)
{
    value_id other = assigner->holds[x];

    assigner->locked = 1U << x;
    if (other && other != value) {
        unsigned refuge = take(assigner, other, false);

        copy(assigner, refuge, x);
        release(assigner, x);
        hold(assigner, refuge, other);
    }
    fetch_into(assigner, value, x);
    assigner->passed |= 1U << x;
}

/* The lower half of the jump's word holds the card, for the library's messages. */
static void call(struct assigner *assigner, const struct operation *operation)
{
    struct code *code = assigner->code;

    finish_with_operands(assigner);
    for (unsigned x = 1; x <= STORED; x++)
        evict(assigner, x);
    assigner->passed = 0;
    code_force_upper(code);
    if (operation->address.index)
        code_long(code, OPCODE_JP, SCRATCH_B, 0, place_plus(operation->address.place, 1));
    else
        code_long(code, OPCODE_RJ, 0, 0, operation->address.place);
    code_long(code, 0, 0, 0, (struct place){.offset = operation->number});
    if (operation->address.index)
        code_define(code, operation->back);
}

static void act(struct assigner *assigner, const struct operation *operation)
{
    struct code *code = assigner->code;
    unsigned j = operation->kind == DO_PASS ? 0 : fetch(assigner, operation->operands[0]);
    unsigned from = assigner->lives[operation->operands[1]].x == STORED ? STORED : CARRIER;

    if (operation->kind >= DO_JUMP && operation->address.index)
        code_short(code, OPCODE_SET_B + X_PLUS_B, SCRATCH_B, j, 0);
    switch (operation->kind) {
    case DO_STORE:
        fetch_into(assigner, operation->operands[1], from);
        increment(code, OPCODE_SET_A, from, &operation->address, j);
        break;
    case DO_SET_B:
        increment(code, OPCODE_SET_B, operation->number, &operation->address, j);
        break;
    case DO_PASS:
        pass(assigner, operation->operands[0], operation->number);
        break;
    case DO_TEST:
        code_long(code, OPCODE_TEST, operation->number, j, operation->address.place);
        break;
    case DO_JUMP:
        if (operation->address.index)
            code_long(code, OPCODE_JP, SCRATCH_B, 0, operation->address.place);
        else
            code_long(code, OPCODE_EQ, 0, 0, operation->address.place);
        break;
    default:
        call(assigner, operation);
        return;
    }
    finish_with_operands(assigner);
}

void block_assign_registers(struct block *block)
{
    struct assigner assigner = {
        .block = block,
        .code = &block->code,
        .operations = block->operations,
        .lives = alloc_zeroed(block->count, sizeof(struct life)),
    };

    trace_lives(&assigner);
    for (assigner.now = 1; assigner.now < block->count; assigner.now++) {
        const struct operation *operation = &block->operations[assigner.now];

        if (operation->kind >= DO_STORE)
            act(&assigner, operation);
        else if (is_needed(&assigner, assigner.now) && !is_fixed(operation))
            make_value(&assigner, operation);
    }
    free(assigner.lives);
}
