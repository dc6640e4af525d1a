/*
 * DO loops. The test is at the foot, so the range is done at least once. A tight loop keeps its
 * variable in a register, and works out the addresses of its references before it begins.
 */
#include "tools/fortran/generator.h"

#include <stdlib.h>

enum {
    LARGEST_SLOPE = 0100000
};

struct plan {
    const struct loop *loop;
    enum node_kind sought;
    bool is_certain; /* every pass through the loop gets as far as the action in hand */
    struct pointer *pointers;
    unsigned count;
};

/* Also marks the variables that the loop changes. */
static bool is_tight(const struct program_unit *unit, const struct loop *loop)
{
    const struct symbol *variable = loop->variable->symbol;

    for (size_t i = loop->begin + 1; i < loop->end; i++) {
        const struct action *action = &unit->actions[i];

        if (action->kind == ACTION_DO || action->kind == ACTION_LIBRARY ||
            action->kind == ACTION_ITEM || (action->value && action->value->calls) ||
            (action->target && action->target->calls))
            return false;
        if (action->target)
            action->target->symbol->changed_in = loop;
    }
    return !loop->has_entry && !variable->is_equivalenced && variable->changed_in != loop;
}

/* How much a subscript grows with the loop's variable. False if that is no constant. */
static bool find_slope(const struct loop *loop, const struct node *node, int64_t *slope)
{
    int64_t slopes[2] = {0};

    *slope = node->symbol == loop->variable->symbol;
    if (node->kind == NODE_CONSTANT)
        return true;
    if (node->kind == NODE_VARIABLE)
        return node->symbol->changed_in != loop && !node->symbol->is_equivalenced;
    if (node->kind != NODE_PARENTHESES && (node->kind < NODE_NEGATE || node->kind > NODE_MULTIPLY))
        return false;
    for (size_t i = 0; i < node->count; i++)
        if (!find_slope(loop, node->operands[i], &slopes[i]))
            return false;
    if (node->kind == NODE_MULTIPLY && (slopes[0] || slopes[1])) {
        const struct node *factor = node->operands[slopes[0] ? 1 : 0];

        if (!node_is_integer_constant(factor) || llabs(node_integer(factor)) > LARGEST_SLOPE)
            return false;
        *slope = (slopes[0] + slopes[1]) * node_integer(factor);
    } else if (node->kind == NODE_NEGATE) {
        *slope = -slopes[0];
    } else {
        *slope = node->kind == NODE_SUBTRACT ? slopes[0] - slopes[1] : slopes[0] + slopes[1];
    }
    return llabs(*slope) <= LARGEST_SLOPE;
}

static bool is_same(const struct node *one, const struct node *other)
{
    if (one->kind != other->kind || one->symbol != other->symbol || one->count != other->count ||
        one->words[0] != other->words[0])
        return false;
    for (size_t i = 0; i < one->count; i++)
        if (!is_same(one->operands[i], other->operands[i]))
            return false;
    return true;
}

static bool is_variable_plus_constant(const struct loop *loop, const struct node *node)
{
    int64_t constant;
    const struct node *rest = generate_split(node, &constant);

    return rest && is_same(rest, loop->variable);
}

/* False if the reference cannot have a pointer, or gains nothing by one. */
static bool choose_kind(const struct plan *plan, struct pointer *pointer)
{
    const struct node *reference = pointer->reference;
    bool gains = reference->symbol->is_dummy;

    pointer->kind = POINTER_FIXED;
    for (size_t i = 0; i < reference->count; i++) {
        const struct node *subscript = reference->operands[i];
        int64_t slope;

        if (!find_slope(plan->loop, subscript, &slope))
            return false;
        if (i == 0 && type_words(reference->type) == 1 &&
            is_variable_plus_constant(plan->loop, subscript))
            pointer->kind = POINTER_INDEXED;
        else
            gains |= subscript->kind != NODE_CONSTANT;
        if (slope && (i > 0 || pointer->kind != POINTER_INDEXED))
            pointer->kind = POINTER_STEPPED;
    }
    /* A reference that is skipped may meanwhile stray beyond a B register's 18 bits. */
    return gains && (pointer->kind != POINTER_STEPPED || plan->is_certain);
}

static void plan_references(struct plan *plan, const struct node *node)
{
    struct pointer pointer = {.reference = node};

    if (!node || plan->count == LAST_FREE_B)
        return;
    for (unsigned i = 0; i < plan->count; i++)
        if (is_same(plan->pointers[i].reference, node))
            return;
    if (node->kind == plan->sought && node->symbol != plan->loop->variable->symbol &&
        choose_kind(plan, &pointer)) {
        plan->pointers[plan->count++] = pointer;
        return;
    }
    for (size_t i = 0; i < node->count; i++)
        plan_references(plan, node->operands[i]);
}

static void plan_pointers(const struct program_unit *unit, struct plan *plan, enum node_kind sought)
{
    plan->sought = sought;
    plan->is_certain = true;
    for (size_t i = plan->loop->begin + 1; i < plan->loop->end; i++) {
        const struct action *action = &unit->actions[i];

        plan->is_certain &= action->kind == ACTION_ASSIGN || action->kind == ACTION_LABEL;
        plan_references(plan, action->value);
        plan_references(plan, action->target);
    }
}

static void find_stride(struct generator *generator, struct pointer *pointer, value_id step)
{
    const struct node *reference = pointer->reference;
    struct block *block = &generator->block;
    value_id stride = block_integer(block, 0);

    for (size_t i = 0; i < reference->count; i++) {
        value_id words = generate_stride(generator, &reference->symbol->dimensions[i]);
        int64_t slope;

        find_slope(generator->tight, reference->operands[i], &slope);
        stride =
            block_add(block, stride, block_multiply(block, words, block_integer(block, slope)));
    }
    stride = block_multiply(block, stride, step);
    if (!block_is_constant(block, stride, &pointer->stride)) {
        pointer->stride_place = fortran_reserve(generator->unit, NULL, 1);
        block_store(block, address_private(pointer->stride_place), stride);
    }
}

static void begin_tight_loop(struct generator *generator, const struct loop *loop, value_id first,
                             value_id step)
{
    struct block *block = &generator->block;
    struct plan plan = {.loop = loop, .pointers = generator->pointers};

    plan_pointers(generator->unit, &plan, NODE_ELEMENT);
    plan_pointers(generator->unit, &plan, NODE_VARIABLE);
    generator->tight = loop;
    for (unsigned i = 0; i < plan.count; i++) {
        struct pointer *pointer = &plan.pointers[i];

        generator->stand_in = pointer->kind == POINTER_STEPPED ? first : block_integer(block, 0);
        if (pointer->kind == POINTER_STEPPED)
            find_stride(generator, pointer, step);
        block_set_b(block, i + 1, generate_address(generator, pointer->reference));
    }
    generator->stand_in = 0;
    generator->pointer_count = plan.count;
    block_pass(block, LOOP_REGISTER, first);
}

bool generate_from_pointer(struct generator *generator, const struct node *reference,
                           struct address *address)
{
    for (unsigned i = 0; i < generator->pointer_count; i++) {
        if (!is_same(generator->pointers[i].reference, reference))
            continue;
        *address = (struct address){.b = i + 1};
        if (generator->pointers[i].kind == POINTER_INDEXED)
            address->index = block_receive(&generator->block, LOOP_REGISTER);
        return true;
    }
    return false;
}

/* The limit and the step are those at the start, whatever the range does to their variables. */
static struct place keep(struct generator *generator, const struct node *node, value_id value)
{
    if (node->kind == NODE_CONSTANT)
        return (struct place){0};

    struct place place = fortran_reserve(generator->unit, NULL, 1);

    block_store(&generator->block, address_private(place), value);
    return place;
}

static value_id kept(struct generator *generator, const struct node *node, struct place place)
{
    return place.base ? block_load(&generator->block, address_private(place))
                      : generate_word(generator, node);
}

static void store_variable(struct generator *generator, const struct loop *loop, value_id value)
{
    block_store(&generator->block, generate_address(generator, loop->variable), value);
}

void generate_loop_head(struct generator *generator, struct loop *loop)
{
    struct block *block = &generator->block;
    value_id limit = generate_without_minus_zero(block, generate_word(generator, loop->limit));

    loop->limit_place = keep(generator, loop->limit, limit);

    value_id step = generate_word(generator, loop->step);
    value_id first = generate_word(generator, loop->first);

    loop->step_place = keep(generator, loop->step, step);
    if (is_tight(generator->unit, loop))
        begin_tight_loop(generator, loop, first, step);
    else
        store_variable(generator, loop, first);
    loop->top = code_new_point(&block->code);
    block_define(block, loop->top);
    if (generator->tight && loop->has_exit)
        store_variable(generator, loop, block_receive(block, LOOP_REGISTER));
}

static void step_pointers(struct generator *generator)
{
    for (unsigned i = 0; i < generator->pointer_count; i++) {
        const struct pointer *pointer = &generator->pointers[i];
        struct address next = {.b = i + 1};

        if (pointer->kind != POINTER_STEPPED)
            continue;
        if (pointer->stride_place.base)
            next.index = block_load(&generator->block, address_private(pointer->stride_place));
        else
            next.place.offset = pointer->stride;
        block_set_b(&generator->block, i + 1, next);
    }
}

void generate_loop_foot(struct generator *generator, const struct loop *loop)
{
    struct block *block = &generator->block;

    step_pointers(generator);

    value_id limit = kept(generator, loop->limit, loop->limit_place);
    value_id step = kept(generator, loop->step, loop->step_place);
    value_id next = block_add(block, generate_word(generator, loop->variable), step);

    if (generator->tight)
        block_pass(block, LOOP_REGISTER, next);
    else
        store_variable(generator, loop, next);
    block_test(block, IF_POSITIVE, block_compute(block, OPCODE_INTEGER_SUBTRACT, limit, next),
               loop->top);
    if (generator->tight) {
        store_variable(generator, loop, next);
        block_finish(block);
    }
    generator->tight = NULL;
    generator->pointer_count = 0;
}
