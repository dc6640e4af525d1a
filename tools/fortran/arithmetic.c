/*
 * The operators and intrinsic functions, as instructions without jumps. A number of any type is
 * negated by complementing it, so the sign, spread over a word, serves to select and to negate.
 */
#include "tools/fortran/generator.h"

#define UNNORMALIZED_ZERO UINT64_C(020000000000000000000) /* its exponent is that of an integer */

static struct words_of_value one_word(value_id word)
{
    return (struct words_of_value){{word}};
}

static value_id spread_sign(struct block *block, value_id value)
{
    return block_shift(block, OPCODE_RIGHT, value, WORD_BITS - 1);
}

static value_id magnitude(struct block *block, value_id value)
{
    return block_compute(block, OPCODE_XOR, value, spread_sign(block, value));
}

static value_id normalized(struct block *block, enum opcode opcode, value_id left, value_id right)
{
    return block_transform(block, OPCODE_NORMALIZE, block_compute(block, opcode, left, right));
}

static value_id real_of(struct block *block, value_id integer)
{
    return block_transform(block, OPCODE_NORMALIZE, block_transform(block, OPCODE_PACK, integer));
}

/* The adder shifts the fraction out. It also stops the program at a quotient by zero. */
static value_id whole_part(struct block *block, value_id real)
{
    return block_compute(block, OPCODE_FLOAT_ADD, real, block_constant(block, UNNORMALIZED_ZERO));
}

static value_id add(struct block *block, enum type type, value_id left, value_id right)
{
    return type == TYPE_INTEGER ? block_add(block, left, right)
                                : normalized(block, OPCODE_ROUND_ADD, left, right);
}

static value_id subtract(struct block *block, enum type type, value_id left, value_id right)
{
    return type == TYPE_INTEGER ? block_subtract(block, left, right)
                                : normalized(block, OPCODE_ROUND_SUBTRACT, left, right);
}

static value_id multiply(struct block *block, enum type type, value_id left, value_id right)
{
    return type == TYPE_INTEGER ? block_multiply(block, left, right)
                                : block_compute(block, OPCODE_ROUND_MULTIPLY, left, right);
}

/* Truncated, and of the operands' type. */
static value_id whole_quotient(struct block *block, enum type type, value_id left, value_id right)
{
    if (type == TYPE_INTEGER) {
        left = block_transform(block, OPCODE_PACK, left);
        right = real_of(block, right);
    }
    return block_transform(
        block, type == TYPE_INTEGER ? OPCODE_UNPACK : OPCODE_NORMALIZE,
        whole_part(block, block_compute(block, OPCODE_FLOAT_DIVIDE, left, right)));
}

static value_id power(struct block *block, enum type type, value_id base, int64_t exponent)
{
    if (exponent == 1)
        return base;

    value_id root = power(block, type, base, exponent / 2);
    value_id square = multiply(block, type, root, root);

    return exponent % 2 ? multiply(block, type, square, base) : square;
}

value_id generate_without_minus_zero(struct block *block, value_id value)
{
    int64_t number;

    if (block_is_constant(block, value, &number))
        return block_integer(block, number);
    return block_compute(block, OPCODE_INTEGER_ADD, value, block_constant(block, 0));
}

/* Right in its sign, unless `left` is minus zero and `right` plus zero. */
static value_id rough_difference(struct block *block, enum type type, value_id left, value_id right)
{
    return block_compute(
        block, type == TYPE_INTEGER ? OPCODE_INTEGER_SUBTRACT : OPCODE_FLOAT_SUBTRACT, left, right);
}

value_id generate_comparison(struct block *block, const struct node *node,
                             const struct words_of_value *operands)
{
    enum type type = node->operands[0]->type;
    value_id left = operands[0].word[0], right = operands[1].word[0];
    int64_t number;
    bool is_known = block_is_constant(block, right, &number);

    if (node->kind == NODE_LESS) {
        if (!is_known || !number)
            left = generate_without_minus_zero(block, left);
        return is_known && !number ? left : rough_difference(block, type, left, right);
    }

    /* Equal reals are equal words, and so text in a REAL variable compares rightly too. */
    value_id difference = block_subtract(block, left, right);

    if (type != TYPE_COMPLEX)
        return difference;

    value_id other = block_subtract(block, operands[0].word[1], operands[1].word[1]);

    difference = magnitude(block, difference);
    return block_compute(block, OPCODE_OR, difference, magnitude(block, other));
}

static value_id truth(struct block *block, const struct node *node,
                      const struct words_of_value *operands)
{
    value_id comparison = generate_comparison(block, node, operands);

    if (node->kind == NODE_EQUAL)
        comparison = block_add(block, magnitude(block, comparison), block_integer(block, -1));
    return spread_sign(block, comparison);
}

static struct words_of_value convert(struct block *block, struct words_of_value value,
                                     enum type from, enum type to)
{
    value_id word = value.word[0];

    if (from == TYPE_INTEGER)
        word = real_of(block, word);
    else if (from != TYPE_WORD && to == TYPE_INTEGER)
        word = block_fix(block, word);
    else if (from == TYPE_DOUBLE)
        word = normalized(block, OPCODE_ROUND_ADD, word, value.word[1]);
    return (struct words_of_value){{word, type_words(to) > 1 ? block_constant(block, 0) : 0}};
}

static struct words_of_value negate_if(struct block *block, struct words_of_value value,
                                       value_id sign)
{
    value_id mask = spread_sign(block, sign);

    for (unsigned i = 0; i < MAX_VALUE_WORDS && value.word[i]; i++)
        value.word[i] = block_compute(block, OPCODE_XOR, value.word[i], mask);
    return value;
}

/* All ones if the first of the pair is the less. Zeros may go either way. */
static value_id is_less(struct generator *generator, enum type type,
                        const struct words_of_value *pair)
{
    struct block *block = &generator->block;

    if (type != TYPE_DOUBLE)
        return spread_sign(block, rough_difference(block, type, pair[0].word[0], pair[1].word[0]));
    generate_library_call(generator, "DSUB.", pair, 2);
    return spread_sign(block, generate_result(generator, type).word[0]);
}

static struct words_of_value extreme(struct generator *generator, const struct node *node,
                                     const struct words_of_value *operands)
{
    struct block *block = &generator->block;
    struct words_of_value best = operands[0];

    for (size_t i = 1; i < node->count; i++) {
        bool upward = node->kind == NODE_MAXIMUM;
        struct words_of_value pair[] = {upward ? best : operands[i], upward ? operands[i] : best};
        value_id beaten = is_less(generator, node->type, pair);

        for (unsigned w = 0; w < type_words(node->type); w++) {
            value_id change = block_compute(block, OPCODE_XOR, best.word[w], operands[i].word[w]);

            change = block_compute(block, OPCODE_AND, change, beaten);
            best.word[w] = block_compute(block, OPCODE_XOR, best.word[w], change);
        }
    }
    return best;
}

/* For an operation that takes each word of its two operands apart from the other. */
static value_id combine(struct block *block, const struct node *node, value_id left, value_id right)
{
    enum type type = node->type;

    switch (node->kind) {
    case NODE_ADD:
        return add(block, type, left, right);
    case NODE_SUBTRACT:
        return subtract(block, type, left, right);
    case NODE_MULTIPLY:
        return multiply(block, type, left, right);
    case NODE_DIVIDE:
        return type == TYPE_INTEGER ? whole_quotient(block, type, left, right)
                                    : block_compute(block, OPCODE_ROUND_DIVIDE, left, right);
    case NODE_POWER:
        return power(block, type, left, node_integer(node->operands[1]));
    case NODE_REMAINDER:
        return subtract(block, type, left,
                        multiply(block, type, whole_quotient(block, type, left, right), right));
    case NODE_POSITIVE_DIFFERENCE:
        left = subtract(block, type, left, right);
        return block_compute(block, OPCODE_AND_NOT, left, spread_sign(block, left));
    default:
        return block_compute(block, node->kind == NODE_AND ? OPCODE_AND : OPCODE_OR, left, right);
    }
}

struct words_of_value generate_operation(struct generator *generator, const struct node *node,
                                         const struct words_of_value *operands)
{
    struct block *block = &generator->block;
    struct words_of_value value = operands[0];
    value_id sign;

    switch (node->kind) {
    case NODE_CONVERT:
        return convert(block, value, node->operands[0]->type, node->type);
    case NODE_NEGATE:
    case NODE_NOT:
        for (unsigned i = 0; i < type_words(node->type); i++)
            value.word[i] = block_transform(block, OPCODE_NOT, value.word[i]);
        return value;
    case NODE_LESS:
    case NODE_EQUAL:
        return one_word(truth(block, node, operands));
    case NODE_ABSOLUTE:
        return negate_if(block, value, value.word[0]);
    case NODE_SIGN:
        sign = generate_without_minus_zero(block, operands[1].word[0]);
        return negate_if(block, value, block_compute(block, OPCODE_XOR, value.word[0], sign));
    case NODE_TRUNCATE:
        return one_word(block_transform(block, OPCODE_NORMALIZE, whole_part(block, value.word[0])));
    case NODE_MAXIMUM:
    case NODE_MINIMUM:
        return extreme(generator, node, operands);
    case NODE_IMAGINARY_PART:
        return one_word(value.word[1]);
    case NODE_COMPLEX:
        return (struct words_of_value){{value.word[0], operands[1].word[0]}};
    case NODE_CONJUGATE:
        value.word[1] = block_transform(block, OPCODE_NOT, value.word[1]);
        return value;
    default:
        for (unsigned i = 0; i < type_words(node->type); i++)
            value.word[i] = combine(block, node, value.word[i], operands[1].word[i]);
        return value;
    }
}
