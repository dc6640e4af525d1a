/* The intrinsic functions, which are compiled in line, and the library's external ones. */
#include "lib/base/alloc.h"
#include "tools/fortran/parser.h"

#include <stdio.h>

enum {
    TWO_OR_MORE = 0,
    COMPLAINT_BYTES = 120,
};

#define I TYPE_INTEGER
#define R TYPE_REAL
#define D TYPE_DOUBLE
#define C TYPE_COMPLEX

/* Tables 3 and 4 of the standard, then the library's further functions. */
static const struct function {
    const char *name;
    enum node_kind kind; /* NODE_CALL if it is external */
    enum type takes, gives;
    unsigned count;
} functions[] = {
    {"ABS", NODE_ABSOLUTE, R, R, 1},
    {"IABS", NODE_ABSOLUTE, I, I, 1},
    {"DABS", NODE_ABSOLUTE, D, D, 1},
    {"AINT", NODE_TRUNCATE, R, R, 1},
    {"INT", NODE_CONVERT, R, I, 1},
    {"IDINT", NODE_CONVERT, D, I, 1},
    {"AMOD", NODE_REMAINDER, R, R, 2},
    {"MOD", NODE_REMAINDER, I, I, 2},
    {"AMAX0", NODE_MAXIMUM, I, R, TWO_OR_MORE},
    {"AMAX1", NODE_MAXIMUM, R, R, TWO_OR_MORE},
    {"MAX0", NODE_MAXIMUM, I, I, TWO_OR_MORE},
    {"MAX1", NODE_MAXIMUM, R, I, TWO_OR_MORE},
    {"DMAX1", NODE_MAXIMUM, D, D, TWO_OR_MORE},
    {"AMIN0", NODE_MINIMUM, I, R, TWO_OR_MORE},
    {"AMIN1", NODE_MINIMUM, R, R, TWO_OR_MORE},
    {"MIN0", NODE_MINIMUM, I, I, TWO_OR_MORE},
    {"MIN1", NODE_MINIMUM, R, I, TWO_OR_MORE},
    {"DMIN1", NODE_MINIMUM, D, D, TWO_OR_MORE},
    {"FLOAT", NODE_CONVERT, I, R, 1},
    {"IFIX", NODE_CONVERT, R, I, 1},
    {"SIGN", NODE_SIGN, R, R, 2},
    {"ISIGN", NODE_SIGN, I, I, 2},
    {"DSIGN", NODE_SIGN, D, D, 2},
    {"DIM", NODE_POSITIVE_DIFFERENCE, R, R, 2},
    {"IDIM", NODE_POSITIVE_DIFFERENCE, I, I, 2},
    {"SNGL", NODE_CONVERT, D, R, 1},
    {"REAL", NODE_CONVERT, C, R, 1},
    {"AIMAG", NODE_IMAGINARY_PART, C, R, 1},
    {"DBLE", NODE_CONVERT, R, D, 1},
    {"CMPLX", NODE_COMPLEX, R, C, 2},
    {"CONJG", NODE_CONJUGATE, C, C, 1},

    {"EXP", NODE_CALL, R, R, 1},
    {"DEXP", NODE_CALL, D, D, 1},
    {"CEXP", NODE_CALL, C, C, 1},
    {"ALOG", NODE_CALL, R, R, 1},
    {"DLOG", NODE_CALL, D, D, 1},
    {"CLOG", NODE_CALL, C, C, 1},
    {"ALOG10", NODE_CALL, R, R, 1},
    {"DLOG10", NODE_CALL, D, D, 1},
    {"SIN", NODE_CALL, R, R, 1},
    {"DSIN", NODE_CALL, D, D, 1},
    {"CSIN", NODE_CALL, C, C, 1},
    {"COS", NODE_CALL, R, R, 1},
    {"DCOS", NODE_CALL, D, D, 1},
    {"CCOS", NODE_CALL, C, C, 1},
    {"TANH", NODE_CALL, R, R, 1},
    {"SQRT", NODE_CALL, R, R, 1},
    {"DSQRT", NODE_CALL, D, D, 1},
    {"CSQRT", NODE_CALL, C, C, 1},
    {"ATAN", NODE_CALL, R, R, 1},
    {"DATAN", NODE_CALL, D, D, 1},
    {"ATAN2", NODE_CALL, R, R, 2},
    {"DATAN2", NODE_CALL, D, D, 2},
    {"DMOD", NODE_CALL, D, D, 2},
    {"CABS", NODE_CALL, C, R, 1},

    {"TAN", NODE_CALL, R, R, 1},
    {"ASIN", NODE_CALL, R, R, 1},
    {"ACOS", NODE_CALL, R, R, 1},
    {"SINH", NODE_CALL, R, R, 1},
    {"COSH", NODE_CALL, R, R, 1},
    {"EOF", NODE_CALL, I, R, 1},
};

static const struct function *find(const struct symbol *symbol)
{
    for (size_t i = 0; !symbol->is_dummy && i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, symbol->name) == 0)
            return &functions[i];
    return NULL;
}

enum type fortran_function_type(const struct symbol *symbol)
{
    const struct function *function = find(symbol);

    if (symbol->has_declared_type || !function || function->kind != NODE_CALL)
        return symbol->type;
    return function->gives;
}

bool fortran_is_intrinsic(const struct symbol *symbol)
{
    const struct function *function = find(symbol);

    return function && function->kind != NODE_CALL && symbol->kind != SYMBOL_EXTERNAL &&
           (!symbol->has_declared_type || symbol->type == function->gives);
}

/* False if the arguments are right. */
static bool complain(const struct function *function, struct node *const *arguments, size_t count,
                     char complaint[COMPLAINT_BYTES])
{
    static const char *const counts[] = {"two or more arguments", "one argument", "two arguments"};

    if (function->count == TWO_OR_MORE ? count < 2 : count != function->count) {
        snprintf(complaint, COMPLAINT_BYTES, "%s takes %s", function->name,
                 counts[function->count]);
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        enum type type = arguments[i]->type;

        if (type != function->takes && (type != TYPE_WORD || type_words(function->takes) > 1)) {
            snprintf(complaint, COMPLAINT_BYTES,
                     "%s takes %s, not %s; a generic function is FORTRAN 77", function->name,
                     fortran_type_name(function->takes), fortran_type_name(type));
            return true;
        }
    }
    return false;
}

struct node *fortran_intrinsic(struct cursor *cursor, const struct symbol *symbol,
                               struct node **arguments, size_t count)
{
    const struct function *function = find(symbol);
    bool selects = function->count == TWO_OR_MORE;
    char complaint[COMPLAINT_BYTES];

    if (complain(function, arguments, count, complaint)) {
        cursor_fail(cursor, "%s", complaint);
        return node_constant(cursor, function->gives, 0);
    }
    for (size_t i = 0; i < count; i++)
        arguments[i] = node_convert(cursor, arguments[i], function->takes);
    if (function->kind == NODE_CONVERT)
        return node_convert(cursor, arguments[0], function->gives);

    struct node *node = node_make(cursor, function->kind,
                                  selects ? function->takes : function->gives, arguments, count);

    node->calls |= selects && function->takes == TYPE_DOUBLE;
    return node_convert(cursor, node, function->gives);
}

void fortran_note_call(struct cursor *cursor, const struct symbol *symbol, const struct node *call)
{
    struct arena *arena = &cursor->unit->compiler->arena;
    struct object *object = cursor->unit->object;
    const struct function *function = find(symbol);
    char complaint[COMPLAINT_BYTES];

    if (symbol->is_dummy || cursor->failed ||
        (cursor->unit->has_refused_declaration && !fortran_is_later_function(symbol->name)))
        return;

    struct call_site site = {
        .name = arena_string(arena, symbol->name),
        .card = cursor->unit->card,
        .argument_count = call ? (int)call->count : ANY_ARGUMENT_COUNT,
    };

    if (call && function && complain(function, call->operands, call->count, complaint)) {
        site.library_error = arena_string(arena, complaint);
    } else if (call && function && call->type != function->gives) {
        snprintf(complaint, sizeof complaint, "the library's %s is %s", function->name,
                 fortran_type_name(function->gives));
        site.library_error = arena_string(arena, complaint);
    }
    object->calls = arena_extend(arena, object->calls, object->call_count, sizeof site);
    object->calls[object->call_count++] = site;
}
