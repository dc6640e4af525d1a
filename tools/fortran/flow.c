/* Labels and DO loops, and the checks on the jumps among them. */
#include "tools/fortran/parser.h"

#include <stdio.h>

enum {
    LARGEST_LABEL = 99999,
    ACTION_STEPS = 4,
};

void fortran_add_action(struct program_unit *unit, struct action action)
{
    fortran_spend(unit->compiler, unit->card, ACTION_STEPS);
    action.card = unit->card;
    unit->actions = arena_extend(&unit->arena, unit->actions, unit->action_count, sizeof action);
    unit->actions[unit->action_count++] = action;
}

struct label *fortran_label(struct program_unit *unit, uint32_t number)
{
    char name[sizeof "4294967295"];

    snprintf(name, sizeof name, "%u", number);

    struct label *label = number ? names_find(&unit->label_table, name) : NULL;

    if (label)
        return label;
    label = arena_alloc(&unit->arena, 1, sizeof *label);
    label->number = number;
    if (number)
        names_set(&unit->label_table, &unit->arena, name, label);
    ARENA_PUSH(&unit->arena, unit->labels, unit->label_count, label);
    return label;
}

uint32_t fortran_read_label_number(struct cursor *cursor)
{
    if (!cursor_at_digit(cursor))
        cursor_fail_expecting(cursor, "a label");

    int64_t number = cursor_number(cursor);

    if (number >= 1 && number <= LARGEST_LABEL)
        return (uint32_t)number;
    cursor_fail(cursor, "a label must be from 1 to %d", LARGEST_LABEL);
    return 0;
}

struct label *fortran_read_label(struct cursor *cursor, enum label_usage usage)
{
    struct program_unit *unit = cursor->unit;
    struct label_use use = {fortran_label(unit, fortran_read_label_number(cursor)), usage,
                            unit->card, unit->loop};

    if (!cursor->failed && fortran_spend(unit->compiler, unit->card, ACTION_STEPS)) {
        unit->label_uses =
            arena_extend(&unit->arena, unit->label_uses, unit->label_use_count, sizeof use);
        unit->label_uses[unit->label_use_count++] = use;
    }
    return use.label;
}

/* A FORTRAN 77 loop may run backward or not at all, so what hints at one is refused. */
static struct node *read_loop_parameter(struct cursor *cursor)
{
    const char *end = fortran_find_outer(cursor->at, ",");

    if (cursor_sees(cursor, "-"))
        cursor_refuse_77(cursor, "a negative DO parameter");
    if (cursor->at + strcspn(cursor->at, "+-*/(,)") < end)
        cursor_refuse_77(cursor, "an expression as a DO parameter");

    struct node *node = fortran_read_expression(cursor);

    if (node->type > TYPE_INTEGER)
        cursor_fail(cursor, "a DO parameter that is not INTEGER is FORTRAN 77");
    return node_convert(cursor, node, TYPE_INTEGER);
}

void fortran_open_loop(struct cursor *cursor, uint32_t terminal)
{
    struct program_unit *unit = cursor->unit;
    struct loop loop = {
        .variable = fortran_read_target(cursor, false),
        .card = unit->card,
        .terminal = terminal,
        .begin = unit->action_count,
        .outer = unit->loop,
        .depth = unit->loop ? unit->loop->depth + 1 : 1,
    };

    if (loop.variable->kind != NODE_VARIABLE)
        cursor_fail(cursor, "a DO variable cannot be an array element");
    if (loop.variable->type != TYPE_INTEGER)
        cursor_fail(cursor, "a DO variable that is not INTEGER is FORTRAN 77");
    for (const struct loop *outer = loop.outer; outer && !cursor->failed; outer = outer->outer)
        if (outer->variable->symbol == loop.variable->symbol)
            cursor_fail(cursor, "%s is already the variable of the DO on card %u",
                        loop.variable->symbol->name, outer->card);
    cursor_expect(cursor, "=");
    loop.first = read_loop_parameter(cursor);
    cursor_expect(cursor, ",");
    loop.limit = read_loop_parameter(cursor);
    loop.step = cursor_take(cursor, ",") ? read_loop_parameter(cursor)
                                         : node_constant(cursor, TYPE_INTEGER, 1);
    if (node_is_integer_constant(loop.step) && node_integer(loop.step) < 1)
        cursor_fail(cursor, "the step of a DO must be 1 or more");
    if (loop.depth > MAX_NESTING)
        cursor_fail(cursor, "DO loops are nested more than %d deep", MAX_NESTING);
    if (cursor->failed)
        return;
    unit->loop = arena_copy(&unit->arena, &loop, sizeof loop);
    fortran_add_action(unit, (struct action){ACTION_DO, .loop = unit->loop});
}

void fortran_close_loop(struct program_unit *unit)
{
    unit->loop->end = unit->action_count;
    fortran_add_action(unit, (struct action){ACTION_END_DO, .loop = unit->loop});
    unit->loop = unit->loop->outer;
}

void fortran_close_loops_at(struct program_unit *unit, const struct label *label)
{
    const struct loop *outermost = NULL;

    for (const struct loop *loop = unit->loop; loop; loop = loop->outer)
        if (loop->terminal == label->number)
            outermost = loop;
    if (!outermost)
        return;
    if (label->kind != LABEL_EXECUTABLE && label->kind != LABEL_IN_ERROR)
        fortran_error(unit->compiler, unit->card, "a DO must end on an executable statement");
    while (unit->loop != outermost->outer) {
        if (unit->loop->terminal != label->number)
            fortran_error(unit->compiler, unit->loop->card,
                          "this DO must end before the DO on card %u does", outermost->card);
        fortran_close_loop(unit);
    }
}

void fortran_leave_loops(struct program_unit *unit)
{
    for (struct loop *loop = unit->loop; loop; loop = loop->outer)
        loop->has_exit = true;
}

static bool encloses(const struct loop *outer, const struct loop *inner)
{
    return inner && outer->begin <= inner->begin && inner->end <= outer->end;
}

static void check_use(struct program_unit *unit, const struct label_use *use)
{
    struct label *label = use->label;

    if (label->kind == LABEL_IN_ERROR)
        return;
    if (label->kind == LABEL_UNDEFINED)
        fortran_error(unit->compiler, use->card, "no statement has the label %u", label->number);
    else if (use->usage == USAGE_FORMAT && label->kind != LABEL_FORMAT)
        fortran_error(unit->compiler, use->card, "statement %u is not a FORMAT", label->number);
    else if (use->usage == USAGE_ASSIGN && label->kind == LABEL_FORMAT)
        fortran_error(unit->compiler, use->card, "ASSIGN of a FORMAT label is FORTRAN 77");
    else if (use->usage != USAGE_FORMAT && label->kind != LABEL_EXECUTABLE)
        fortran_error(unit->compiler, use->card, "statement %u is not executable", label->number);
    if (use->usage != USAGE_JUMP && use->usage != USAGE_ASSIGN)
        return;
    label->is_jumped_to = true;
    for (struct loop *loop = label->loop; loop; loop = loop->outer)
        loop->has_entry |= use->usage == USAGE_ASSIGN || !encloses(loop, use->loop);
    for (struct loop *loop = use->loop; loop; loop = loop->outer)
        loop->has_exit |= !encloses(loop, label->loop);
}

void fortran_check_flow(struct program_unit *unit)
{
    while (unit->loop) {
        fortran_error(unit->compiler, unit->loop->card,
                      "no statement after this DO has the label %u", unit->loop->terminal);
        unit->loop->has_exit = true;
        fortran_close_loop(unit);
    }
    for (size_t i = 0; i < unit->label_use_count; i++)
        check_use(unit, &unit->label_uses[i]);

    /* Only the way back from an extended range may enter a loop. */
    for (size_t i = 0; i < unit->label_use_count; i++) {
        const struct label_use *use = &unit->label_uses[i];
        const struct loop *loop = use->label->loop;

        if (use->usage == USAGE_JUMP && use->label->kind == LABEL_EXECUTABLE && loop &&
            !loop->has_exit && !encloses(loop, use->loop))
            fortran_error(unit->compiler, use->card,
                          "the jump to %u enters the range of the DO on card %u",
                          use->label->number, loop->card);
    }
}
