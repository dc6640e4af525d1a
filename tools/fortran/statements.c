/* The executable statements, apart from input and output. */
#include "lib/base/alloc.h"
#include "tools/fortran/parser.h"

#include <ctype.h>

enum {
    MAX_STOP_DIGITS = 5,
    SIGN_BRANCHES = 3,
};

static void read_statement(struct cursor *cursor, bool is_conditional);

bool fortran_is_assignment(const struct cursor *cursor)
{
    const char *after = fortran_skip_reference(cursor->at);

    return cursor_at_name(cursor) && *after == '=' && *fortran_find_outer(after, ",") != ',';
}

static void read_assignment(struct cursor *cursor)
{
    struct node *target = fortran_read_target(cursor, true);

    if (target->kind == NODE_NAME)
        cursor_refuse(cursor, "assignment to the whole array %s is Fortran 90",
                      target->symbol->name);
    cursor_expect(cursor, "=");

    struct node *value = node_convert(cursor, fortran_read_expression(cursor), target->type);

    fortran_add_action(cursor->unit,
                       (struct action){ACTION_ASSIGN, .target = target, .value = value});
}

static void read_assign(struct cursor *cursor)
{
    struct action action = {ACTION_ASSIGN_LABEL, .label = fortran_read_label(cursor, USAGE_ASSIGN)};

    cursor_expect(cursor, "TO");
    action.target = fortran_read_integer_variable(cursor, "the variable of an ASSIGN");
    fortran_add_action(cursor->unit, action);
}

static void read_labels(struct cursor *cursor, struct action *action, enum label_usage usage)
{
    do {
        struct label *label = fortran_read_label(cursor, usage);

        ARENA_PUSH(&cursor->unit->arena, action->labels, action->label_count, label);
    } while (cursor_take(cursor, ","));
}

static void read_go_to(struct cursor *cursor)
{
    struct action action = {.kind = ACTION_GO_TO};

    if (cursor_take(cursor, "(")) {
        action.kind = ACTION_GO_TO_COMPUTED;
        read_labels(cursor, &action, USAGE_JUMP);
        cursor_expect(cursor, ")");
        cursor_take(cursor, ",");
        action.value = fortran_read_integer_expression(cursor, "the index of a GO TO");
    } else if (cursor_at_name(cursor)) {
        action.kind = ACTION_GO_TO_ASSIGNED;
        action.value = fortran_read_integer_variable(cursor, "the variable of a GO TO");
        if (cursor_take(cursor, ",(") || cursor_take(cursor, "(")) {
            read_labels(cursor, &action, USAGE_LISTED);
            cursor_expect(cursor, ")");
        }
        fortran_leave_loops(cursor->unit);
    } else {
        action.label = fortran_read_label(cursor, USAGE_JUMP);
    }
    fortran_add_action(cursor->unit, action);
}

/* With two labels, CDC's form: the first if the value is true or not zero. */
static void read_branches(struct cursor *cursor, struct node *value)
{
    struct program_unit *unit = cursor->unit;
    struct action action = {ACTION_IF_SIGN, .value = value};

    read_labels(cursor, &action, USAGE_JUMP);
    if (action.label_count == 2) {
        struct node *zero = node_constant(cursor, TYPE_INTEGER, 0);

        if (value->type != TYPE_LOGICAL)
            value = node_not(cursor, node_compare(cursor, NODE_EQUAL, value, zero));
        fortran_add_action(
            unit, (struct action){ACTION_IF_TRUE, .value = value, .label = action.labels[0]});
        fortran_add_action(unit, (struct action){ACTION_GO_TO, .label = action.labels[1]});
        return;
    }
    if (action.label_count != SIGN_BRANCHES)
        cursor_fail(cursor, "an arithmetic IF needs three labels");
    if (value->type >= TYPE_COMPLEX)
        cursor_fail(cursor, "an arithmetic IF cannot test a %s value",
                    fortran_type_name(value->type));
    fortran_add_action(unit, action);
}

static void read_conditional(struct cursor *cursor, struct node *condition)
{
    struct program_unit *unit = cursor->unit;
    struct action jump = {ACTION_IF_TRUE, .value = condition};

    if (strcmp(cursor->at, "THEN") == 0)
        cursor_refuse_77(cursor, "the block IF, with THEN,");
    if (condition->type != TYPE_LOGICAL)
        cursor_fail(cursor, "a logical IF needs a LOGICAL value, not %s",
                    fortran_type_name(condition->type));
    if (cursor_sees(cursor, "GOTO") && isdigit(cursor->at[strlen("GOTO")]) &&
        !fortran_is_assignment(cursor)) {
        cursor_take(cursor, "GOTO");
        jump.label = fortran_read_label(cursor, USAGE_JUMP);
        fortran_add_action(unit, jump);
        return;
    }
    jump.value = node_not(cursor, condition);
    jump.label = fortran_label(unit, 0);
    jump.label->is_jumped_to = true;
    fortran_add_action(unit, jump);
    read_statement(cursor, true);
    fortran_add_action(unit, (struct action){ACTION_LABEL, .label = jump.label});
}

/* CDC's IF (EOF,u) and IF (ENDFILE u). */
static struct node *read_tested_value(struct cursor *cursor)
{
    const char *close = fortran_find_outer(cursor->at, "");
    bool has_two_labels = *close && isdigit(close[1]) && strchr(close, ',') == strrchr(close, ',');

    if (!has_two_labels || (!cursor_take(cursor, "EOF,") && !cursor_take(cursor, "ENDFILE")))
        return fortran_read_expression(cursor);

    struct node *file = fortran_read_integer_expression(cursor, "a unit");

    return node_operator(cursor, "IFEOF.", TYPE_INTEGER, &file, 1);
}

static void read_if(struct cursor *cursor, bool is_conditional)
{
    struct node *value = read_tested_value(cursor);

    cursor_expect(cursor, ")");
    if (cursor_at_digit(cursor))
        read_branches(cursor, value);
    else if (is_conditional)
        cursor_fail(cursor, "a logical IF cannot hold another");
    else
        read_conditional(cursor, value);
}

static void read_do(struct cursor *cursor)
{
    cursor_take(cursor, "DO");
    if (!cursor_at_digit(cursor))
        cursor_refuse(cursor, "a DO with no label is Fortran 90");

    uint32_t terminal = fortran_read_label_number(cursor);

    cursor_take(cursor, ",");
    if (cursor_sees(cursor, "WHILE("))
        cursor_refuse(cursor, "DO WHILE is Fortran 90");
    fortran_open_loop(cursor, terminal);
}

/* In CALL CHAIN(NAME), a name that means nothing else is the segment's. */
static struct node *read_chain(struct cursor *cursor, struct symbol *chain)
{
    const char *start = cursor->at;
    char name[NAME_BYTES];

    if (strcmp(chain->name, "CHAIN") != 0 || chain->is_dummy || *start != '(' || !isupper(start[1]))
        return NULL;
    cursor->at++;
    cursor_name(cursor, name);
    if (!cursor->failed && (fortran_find_symbol(cursor->unit, name) || !cursor_take(cursor, ")"))) {
        cursor->at = start;
        return NULL;
    }

    struct node *segment = node_constant(cursor, TYPE_WORD, display_word(name));
    struct node *call = node_of_symbol(cursor, NODE_CALL, chain, &segment, 1);

    fortran_use_as(cursor, chain, SYMBOL_EXTERNAL);
    call->calls = true;
    fortran_note_call(cursor, chain, call);
    return call;
}

static void read_call(struct cursor *cursor)
{
    struct symbol *symbol = fortran_read_symbol(cursor);
    struct node *call = read_chain(cursor, symbol);

    if (!call)
        call = fortran_read_call(cursor, symbol);
    fortran_add_action(cursor->unit, (struct action){ACTION_CALL, .value = call});
}

static void read_halt(struct cursor *cursor, const char *routine)
{
    char number[MAX_STOP_DIGITS + 1] = "";

    if (*cursor->at == TEXT_MARK)
        cursor_refuse_77(cursor, "a message on STOP or PAUSE");
    for (size_t i = 0; i < MAX_STOP_DIGITS && cursor_at_digit(cursor); i++)
        number[i] = *cursor->at++;
    fortran_add_action(cursor->unit, (struct action){ACTION_LIBRARY, .routine = routine,
                                                     .value = node_constant(cursor, TYPE_WORD,
                                                                            display_word(number))});
}

static void read_stop(struct cursor *cursor)
{
    read_halt(cursor, "STOP.");
}

static void read_pause(struct cursor *cursor)
{
    read_halt(cursor, "PAUSE.");
}

static void read_return(struct cursor *cursor)
{
    if (*cursor->at)
        cursor_refuse_77(cursor, "an alternate return");
    fortran_leave_loops(cursor->unit);
    fortran_add_action(cursor->unit, (struct action){.kind = ACTION_RETURN});
}

static bool read_keyword_statement(struct cursor *cursor)
{
    static const struct {
        const char *word;
        void (*read)(struct cursor *cursor);
    } statements[] = {
        {"ASSIGN", read_assign},
        {"GOTO", read_go_to},
        {"CALL", read_call},
        {"STOP", read_stop},
        {"PAUSE", read_pause},
        {"RETURN", read_return},
        {"CONTINUE", cursor_expect_end},
    };

    for (size_t i = 0; i < COUNT_OF(statements); i++)
        if (cursor_take(cursor, statements[i].word)) {
            statements[i].read(cursor);
            return true;
        }
    return fortran_read_transfer(cursor);
}

static void read_statement(struct cursor *cursor, bool is_conditional)
{
    /* With a comma after its =, only a DO is anything but a faulty assignment. */
    bool is_do = cursor_sees(cursor, "DO") && !fortran_is_assignment(cursor);

    if (fortran_refuse_later_statement(cursor))
        return;
    if (!is_do && *fortran_skip_reference(cursor->at) == '=')
        read_assignment(cursor);
    else if (cursor_take(cursor, "IF("))
        read_if(cursor, is_conditional);
    else if (is_do && !is_conditional)
        read_do(cursor);
    else if (!read_keyword_statement(cursor))
        cursor_fail_expecting(cursor, is_conditional ? "a statement that a logical IF can hold"
                                                     : "a FORTRAN statement");
}

void fortran_read_executable(struct cursor *cursor)
{
    read_statement(cursor, false);
}
