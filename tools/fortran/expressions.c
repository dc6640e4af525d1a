/* The grammar of expressions, and of references to variables, arrays and functions. */
#include "lib/base/alloc.h"
#include "tools/fortran/parser.h"

static struct node *nothing(struct cursor *cursor)
{
    return node_constant(cursor, TYPE_INTEGER, 0);
}

static bool ends_argument(const char *at)
{
    return *at == ',' || *at == ')';
}

static struct node *read_element(struct cursor *cursor, struct symbol *array)
{
    struct node *subscripts[MAX_RANK];
    size_t count = 0;

    cursor_expect(cursor, "(");
    if (*fortran_find_outer(cursor->at, ":") == ':')
        cursor_refuse(cursor, "an array section is Fortran 90");
    do
        subscripts[count++] = fortran_read_integer_expression(cursor, "a subscript");
    while (count < array->rank && cursor_take(cursor, ","));
    if (count < array->rank ? cursor_sees(cursor, ")") : cursor_sees(cursor, ","))
        cursor_fail(cursor, "%s needs %u subscript%s", array->name, array->rank,
                    array->rank == 1 ? "" : "s");
    cursor_expect(cursor, count < array->rank ? "," : ")");
    return node_of_symbol(cursor, NODE_ELEMENT, array, subscripts, count);
}

static bool is_parameter(const struct program_unit *unit, const struct symbol *symbol)
{
    return unit->defining && symbol != names_find(&unit->symbol_table, symbol->name);
}

static struct node *variable(struct cursor *cursor, struct symbol *symbol)
{
    if (symbol->kind == SYMBOL_ARRAY)
        cursor_fail(cursor, "the array %s needs a subscript here", symbol->name);
    fortran_use_as(cursor, symbol, SYMBOL_VARIABLE);
    return node_of_symbol(cursor,
                          is_parameter(cursor->unit, symbol) ? NODE_PARAMETER : NODE_VARIABLE,
                          symbol, NULL, 0);
}

/* Only as an argument may an array or a procedure be named alone, or a text fill several words. */
static struct node *read_argument(struct cursor *cursor)
{
    const char *start = cursor->at;

    if (*start == TEXT_MARK && ends_argument(start + 1))
        return fortran_read_constant(cursor);
    if (*start == '*' || *start == '&')
        cursor_refuse_77(cursor, "an alternate return");
    if (!cursor_at_name(cursor) || *fortran_find_outer(start, "(,") == '(' ||
        !ends_argument(fortran_skip_reference(start)))
        return fortran_read_expression(cursor);

    struct symbol *symbol = fortran_read_symbol(cursor);

    if (symbol->kind == SYMBOL_EXTERNAL)
        fortran_note_call(cursor, symbol, NULL);
    else if (symbol->kind != SYMBOL_ARRAY)
        return variable(cursor, symbol);
    return node_of_symbol(cursor, NODE_NAME, symbol, NULL, 0);
}

static size_t read_arguments(struct cursor *cursor, struct node *(*read)(struct cursor *cursor),
                             struct node *arguments[MAX_ARGUMENTS])
{
    size_t count = 0;

    if (!cursor_take(cursor, "("))
        return 0;
    if (cursor_sees(cursor, ")"))
        cursor_refuse_77(cursor, "an empty list of arguments");
    if (*fortran_find_outer(cursor->at, ":") == ':')
        cursor_refuse_77(cursor, "a substring");
    do
        arguments[count++] = read(cursor);
    while (count < MAX_ARGUMENTS && cursor_take(cursor, ","));
    if (cursor_sees(cursor, ","))
        cursor_fail(cursor, "there are more than %d arguments", MAX_ARGUMENTS);
    cursor_expect(cursor, ")");
    return count;
}

struct node *fortran_read_call(struct cursor *cursor, struct symbol *symbol)
{
    struct node *arguments[MAX_ARGUMENTS];
    const struct object *object = cursor->unit->object;

    if (!object_is_main(object) && strcmp(symbol->name, object->name) == 0)
        cursor_fail(cursor, "%s calls itself; recursion is Fortran 90", symbol->name);
    fortran_use_as(cursor, symbol, SYMBOL_EXTERNAL);

    size_t count = read_arguments(cursor, read_argument, arguments);
    struct node *call = node_of_symbol(cursor, NODE_CALL, symbol, arguments, count);

    call->type = fortran_function_type(symbol);
    call->calls = true;
    fortran_note_call(cursor, symbol, call);
    return call;
}

static struct node *read_statement_function(struct cursor *cursor, struct symbol *function)
{
    struct node *arguments[MAX_ARGUMENTS];
    size_t count = read_arguments(cursor, fortran_read_expression, arguments);

    if (!function->body)
        cursor_fail(cursor, "the statement function %s cannot use itself", function->name);
    if (count != function->parameter_count)
        cursor_fail(cursor, "%s takes %zu argument%s", function->name, function->parameter_count,
                    function->parameter_count == 1 ? "" : "s");
    if (cursor->failed || !function->body)
        return nothing(cursor);
    for (size_t i = 0; i < count; i++)
        arguments[i] = node_convert(cursor, arguments[i], function->parameters[i]->type);

    /* The body is expanded in line, so its height and its calls count as the reference's. */
    struct node *body = node_make(cursor, NODE_PARENTHESES, function->type, &function->body, 1);
    struct node *node = node_of_symbol(cursor, NODE_STATEMENT_FUNCTION, function, arguments, count);

    node->calls |= body->calls;
    if (node->height < body->height)
        node->height = body->height;
    return node;
}

static struct node *read_reference(struct cursor *cursor)
{
    struct symbol *symbol = fortran_read_symbol(cursor);
    struct node *arguments[MAX_ARGUMENTS];

    if (!cursor_sees(cursor, "("))
        return variable(cursor, symbol);
    if (symbol->kind == SYMBOL_ARRAY)
        return read_element(cursor, symbol);
    if (symbol->kind == SYMBOL_STATEMENT_FUNCTION)
        return read_statement_function(cursor, symbol);
    if (!fortran_is_intrinsic(symbol))
        return fortran_read_call(cursor, symbol);

    size_t count = read_arguments(cursor, fortran_read_expression, arguments);

    return fortran_intrinsic(cursor, symbol, arguments, count);
}

static struct node *read_primary(struct cursor *cursor)
{
    struct node *node = fortran_read_constant(cursor);

    if (node && node->text && node->text->length > CHARACTERS_PER_WORD)
        cursor_fail(cursor, "a Hollerith constant in an expression has at most %d characters",
                    CHARACTERS_PER_WORD);
    if (node)
        return node;
    if (cursor_at_name(cursor))
        return read_reference(cursor);
    if (!cursor_take(cursor, "(")) {
        cursor_fail_expecting(cursor, "an operand");
        return nothing(cursor);
    }
    node = fortran_read_expression(cursor);
    cursor_expect(cursor, ")");
    if (node->kind == NODE_CONSTANT)
        return node;
    return node_make(cursor, NODE_PARENTHESES, node->type, &node, 1);
}

static struct node *read_factor(struct cursor *cursor)
{
    struct node *node = read_primary(cursor);

    if (cursor_take(cursor, "**") && cursor_enter(cursor)) {
        node = node_power(cursor, node, read_factor(cursor));
        cursor_leave(cursor);
    }
    return node;
}

static struct node *read_term(struct cursor *cursor)
{
    struct node *node = read_factor(cursor);

    for (;;) {
        if (cursor_sees(cursor, "//"))
            cursor_refuse_77(cursor, "concatenation with //");
        if (cursor_take(cursor, "*"))
            node = node_arithmetic(cursor, NODE_MULTIPLY, node, read_factor(cursor));
        else if (!cursor_sees(cursor, "/=") && cursor_take(cursor, "/"))
            node = node_arithmetic(cursor, NODE_DIVIDE, node, read_factor(cursor));
        else
            return node;
    }
}

static struct node *read_sum(struct cursor *cursor)
{
    bool negative = !cursor_take(cursor, "+") && cursor_take(cursor, "-");
    struct node *node = read_term(cursor);

    if (negative)
        node = node_negate(cursor, node);
    for (;;) {
        if (cursor_take(cursor, "+"))
            node = node_arithmetic(cursor, NODE_ADD, node, read_term(cursor));
        else if (cursor_take(cursor, "-"))
            node = node_arithmetic(cursor, NODE_SUBTRACT, node, read_term(cursor));
        else
            return node;
    }
}

static struct node *read_relation(struct cursor *cursor)
{
    static const struct {
        const char *word, *later_form;
        enum node_kind kind;
        bool reversed, negated;
    } relations[] = {
        {".LE.", "<=", NODE_LESS, true, true},    {".GE.", ">=", NODE_LESS, false, true},
        {".LT.", "<", NODE_LESS, false, false},   {".GT.", ">", NODE_LESS, true, false},
        {".EQ.", "==", NODE_EQUAL, false, false}, {".NE.", "/=", NODE_EQUAL, false, true},
    };
    struct node *left = read_sum(cursor);

    for (size_t i = 0; i < COUNT_OF(relations); i++) {
        if (cursor_sees(cursor, relations[i].later_form))
            cursor_refuse(cursor, "the operator %s is Fortran 90; write %s",
                          relations[i].later_form, relations[i].word);
        if (!cursor_take(cursor, relations[i].word))
            continue;

        struct node *right = read_sum(cursor);
        struct node *node = relations[i].reversed
                                ? node_compare(cursor, relations[i].kind, right, left)
                                : node_compare(cursor, relations[i].kind, left, right);

        return relations[i].negated ? node_not(cursor, node) : node;
    }
    return left;
}

static struct node *read_negation(struct cursor *cursor)
{
    return cursor_take(cursor, ".NOT.") ? node_not(cursor, read_relation(cursor))
                                        : read_relation(cursor);
}

static struct node *read_conjunction(struct cursor *cursor)
{
    struct node *node = read_negation(cursor);

    while (cursor_take(cursor, ".AND."))
        node = node_logical(cursor, NODE_AND, node, read_negation(cursor));
    return node;
}

struct node *fortran_read_expression(struct cursor *cursor)
{
    if (!cursor_enter(cursor))
        return nothing(cursor);

    struct node *node = read_conjunction(cursor);

    while (cursor_take(cursor, ".OR."))
        node = node_logical(cursor, NODE_OR, node, read_conjunction(cursor));
    if (cursor_sees(cursor, ".EQV.") || cursor_sees(cursor, ".NEQV."))
        cursor_refuse_77(cursor, cursor_sees(cursor, ".EQV.") ? ".EQV." : ".NEQV.");
    cursor_leave(cursor);
    return node;
}

static struct node *require_integer(struct cursor *cursor, struct node *node, const char *what)
{
    if (node->type > TYPE_INTEGER)
        cursor_fail(cursor, "%s must be INTEGER, not %s", what, fortran_type_name(node->type));
    return node_convert(cursor, node, TYPE_INTEGER);
}

struct node *fortran_read_integer_expression(struct cursor *cursor, const char *what)
{
    return require_integer(cursor, fortran_read_expression(cursor), what);
}

struct node *fortran_read_integer_variable(struct cursor *cursor, const char *what)
{
    return require_integer(cursor, variable(cursor, fortran_read_symbol(cursor)), what);
}

struct node *fortran_read_target(struct cursor *cursor, bool whole)
{
    struct symbol *symbol = fortran_read_symbol(cursor);

    if (!cursor_sees(cursor, "("))
        return whole && symbol->kind == SYMBOL_ARRAY
                   ? node_of_symbol(cursor, NODE_NAME, symbol, NULL, 0)
                   : variable(cursor, symbol);
    if (symbol->kind == SYMBOL_ARRAY)
        return read_element(cursor, symbol);
    if (*fortran_find_outer(cursor->at + 1, ":") == ':')
        cursor_refuse_77(cursor, "a substring");
    cursor_fail(cursor, "%s has a subscript but no dimension", symbol->name);
    return nothing(cursor);
}
