/* Building expressions: the rules of type, the conversions that they call for, and folding. */
#include "tools/fortran/parser.h"

#include <stdlib.h>

enum {
    NODE_STEPS = 4,
    MAX_INLINE_POWER = 16,
    FOLDED_BITS = 24, /* so that a product fits the multiplier's 48 */
};

struct node *node_make(struct cursor *cursor, enum node_kind kind, enum type type,
                       struct node *const *operands, size_t count)
{
    struct program_unit *unit = cursor->unit;
    struct node *node = arena_alloc(&unit->arena, 1, sizeof *node);

    *node = (struct node){.kind = kind, .type = type, .count = count};
    node->operands = arena_copy(&unit->arena, operands, count * sizeof(struct node *));
    for (size_t i = 0; i < count; i++) {
        node->calls |= operands[i]->calls;
        if (node->height <= operands[i]->height)
            node->height = operands[i]->height + 1;
    }
    if (node->height > MAX_TREE_HEIGHT || !fortran_spend(unit->compiler, unit->card, NODE_STEPS))
        cursor_fail(cursor, "the expression is more than %d operations deep", MAX_TREE_HEIGHT);
    return node;
}

struct node *node_constant(struct cursor *cursor, enum type type, uint64_t word)
{
    struct node *node = node_make(cursor, NODE_CONSTANT, type, NULL, 0);

    node->words[0] = word;
    return node;
}

struct node *node_of_symbol(struct cursor *cursor, enum node_kind kind, struct symbol *symbol,
                            struct node *const *operands, size_t count)
{
    struct node *node = node_make(cursor, kind, symbol->type, operands, count);

    node->symbol = symbol;
    return node;
}

struct node *node_operator(struct cursor *cursor, const char *routine, enum type type,
                           struct node *const *operands, size_t count)
{
    struct node *node = node_make(cursor, NODE_OPERATOR, type, operands, count);

    node->routine = routine;
    node->calls = true;
    return node;
}

static struct node *pair(struct cursor *cursor, enum node_kind kind, enum type type,
                         struct node *left, struct node *right)
{
    return node_make(cursor, kind, type, (struct node *[]){left, right}, 2);
}

struct node *node_convert(struct cursor *cursor, struct node *node, enum type type)
{
    if (node->type == type)
        return node;
    if (node->type != TYPE_WORD && (node->type == TYPE_LOGICAL || type == TYPE_LOGICAL))
        cursor_fail(cursor, "a value of type %s cannot become %s", fortran_type_name(node->type),
                    fortran_type_name(type));
    if (node_is_integer_constant(node))
        return fortran_float_constant(cursor, node_integer(node), type);
    if (node->kind == NODE_CONSTANT && node->type == TYPE_WORD)
        return node_constant(cursor, type, node->words[0]);
    return node_make(cursor, NODE_CONVERT, type, &node, 1);
}

static void require_number(struct cursor *cursor, const struct node *node)
{
    if (node->type == TYPE_LOGICAL)
        cursor_fail(cursor, "a LOGICAL value cannot be used in arithmetic or compared");
}

static enum type common_type(struct cursor *cursor, const struct node *left,
                             const struct node *right)
{
    enum type type = left->type > right->type ? left->type : right->type;

    require_number(cursor, left);
    require_number(cursor, right);
    return type == TYPE_WORD ? TYPE_INTEGER : type;
}

struct node *node_negate(struct cursor *cursor, struct node *node)
{
    require_number(cursor, node);
    if (node->kind != NODE_CONSTANT)
        return node_make(cursor, NODE_NEGATE, node->type, &node, 1);

    struct node *negative = node_constant(cursor, node->type, 0);

    for (unsigned i = 0; i < type_words(node->type); i++)
        if (node->words[i] || node->type == TYPE_WORD)
            negative->words[i] = node->words[i] ^ WORD_MASK;
    return negative;
}

static bool is_small_integer(const struct node *node)
{
    return node_is_integer_constant(node) && !(llabs(node_integer(node)) >> FOLDED_BITS);
}

static int64_t fold(enum node_kind kind, int64_t left, int64_t right)
{
    switch (kind) {
    case NODE_ADD:
        return left + right;
    case NODE_SUBTRACT:
        return left - right;
    default:
        return left * right;
    }
}

static const char *routine_for(enum node_kind kind, enum type type)
{
    static const char *const for_double[] = {"DADD.", "DSUB.", "DMUL.", "DDIV."};
    static const char *const for_complex[] = {NULL, NULL, "CMUL.", "CDIV."};

    if (type == TYPE_DOUBLE)
        return for_double[kind - NODE_ADD];
    return type == TYPE_COMPLEX ? for_complex[kind - NODE_ADD] : NULL;
}

struct node *node_arithmetic(struct cursor *cursor, enum node_kind kind, struct node *left,
                             struct node *right)
{
    enum type type = common_type(cursor, left, right);
    const char *routine = routine_for(kind, type);

    left = node_convert(cursor, left, type);
    right = node_convert(cursor, right, type);
    if (kind != NODE_DIVIDE && is_small_integer(left) && is_small_integer(right))
        return node_constant(cursor, type,
                             word_of_integer(fold(kind, node_integer(left), node_integer(right))));
    if (routine)
        return node_operator(cursor, routine, type, (struct node *[]){left, right}, 2);
    return pair(cursor, kind, type, left, right);
}

struct node *node_power(struct cursor *cursor, struct node *base, struct node *exponent)
{
    static const char *const to_integer[] = {
        [TYPE_INTEGER] = "IPOWI.",
        [TYPE_REAL] = "RPOWI.",
        [TYPE_DOUBLE] = "DPOWI.",
        [TYPE_COMPLEX] = "CPOWI.",
    };
    enum type type = common_type(cursor, base, exponent);
    struct node *operands[] = {node_convert(cursor, base, type), exponent};

    if (type == TYPE_LOGICAL)
        return base;
    if (exponent->type > TYPE_INTEGER) {
        if (type == TYPE_COMPLEX)
            cursor_fail(cursor, "a complex power whose exponent is not INTEGER is FORTRAN 77");
        operands[1] = node_convert(cursor, exponent, type);
        return node_operator(cursor, type == TYPE_REAL ? "RPOWR." : "DPOWD.", type, operands, 2);
    }
    if (type <= TYPE_REAL && node_is_integer_constant(exponent) && node_integer(exponent) > 0 &&
        node_integer(exponent) <= MAX_INLINE_POWER)
        return node_make(cursor, NODE_POWER, type, operands, 2);
    return node_operator(cursor, to_integer[type], type, operands, 2);
}

struct node *node_compare(struct cursor *cursor, enum node_kind kind, struct node *left,
                          struct node *right)
{
    enum type type = common_type(cursor, left, right);

    if (type == TYPE_COMPLEX && kind == NODE_LESS)
        cursor_fail(cursor, "COMPLEX values have no order");
    if (type != TYPE_DOUBLE)
        return pair(cursor, kind, TYPE_LOGICAL, node_convert(cursor, left, type),
                    node_convert(cursor, right, type));

    struct node *difference = node_arithmetic(cursor, NODE_SUBTRACT, left, right);

    return pair(cursor, kind, TYPE_LOGICAL, node_convert(cursor, difference, TYPE_REAL),
                node_constant(cursor, TYPE_REAL, 0));
}

/* On other values of one word, the logical operators work bit by bit: CDC's masking. */
static enum type masking_type(struct cursor *cursor, const struct node *node)
{
    if (type_words(node->type) > 1)
        cursor_fail(cursor, "a logical operator cannot take a %s value",
                    fortran_type_name(node->type));
    return node->type == TYPE_LOGICAL ? TYPE_LOGICAL : TYPE_WORD;
}

struct node *node_not(struct cursor *cursor, struct node *node)
{
    return node_make(cursor, NODE_NOT, masking_type(cursor, node), &node, 1);
}

struct node *node_logical(struct cursor *cursor, enum node_kind kind, struct node *left,
                          struct node *right)
{
    enum type type = masking_type(cursor, left);

    if (masking_type(cursor, right) != type)
        cursor_fail(cursor, "only one operand of %s is LOGICAL",
                    kind == NODE_AND ? ".AND." : ".OR.");
    return pair(cursor, kind, type, left, right);
}
