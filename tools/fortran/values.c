/* Working out expressions, for their value or to jump on them. */
#include "tools/fortran/generator.h"

/* Operands that make calls go first, so that fewer values have to be saved around the calls. */
static struct words_of_value *generate_operands(struct generator *generator,
                                                const struct node *node)
{
    struct words_of_value *values =
        arena_alloc(&generator->unit->arena, node->count, sizeof *values);

    for (size_t i = 0; i < node->count; i++)
        if (node->operands[i]->calls)
            values[i] = generate_value(generator, node->operands[i]);
    for (size_t i = 0; i < node->count; i++)
        if (!node->operands[i]->calls)
            values[i] = generate_value(generator, node->operands[i]);
    return values;
}

static struct words_of_value load(struct generator *generator, const struct node *node)
{
    struct block *block = &generator->block;
    struct words_of_value value = {0};

    if (generator->tight && node->symbol == generator->tight->variable->symbol) {
        value.word[0] =
            generator->stand_in ? generator->stand_in : block_receive(block, LOOP_REGISTER);
        return value;
    }

    struct address address = generate_address(generator, node);

    for (unsigned i = 0; i < type_words(node->type); i++)
        value.word[i] = block_load(block, address_plus(address, i));
    return value;
}

static struct words_of_value constant(struct block *block, const struct node *node)
{
    struct words_of_value value = {0};

    for (unsigned i = 0; i < type_words(node->type); i++)
        value.word[i] = block_constant(block, node->words[i]);
    return value;
}

static struct words_of_value expand(struct generator *generator, const struct node *node)
{
    const struct words_of_value *arguments = generate_operands(generator, node);

    for (size_t i = 0; i < node->count; i++)
        memcpy(node->symbol->parameters[i]->bound, arguments[i].word, sizeof arguments[i].word);
    return generate_value(generator, node->symbol->body);
}

struct words_of_value generate_value(struct generator *generator, const struct node *node)
{
    if (!fortran_spend(generator->unit->compiler, generator->unit->card, 1))
        return constant(&generator->block, node);
    switch (node->kind) {
    case NODE_CONSTANT:
    case NODE_TEXT:
        return constant(&generator->block, node);
    case NODE_VARIABLE:
    case NODE_ELEMENT:
        return load(generator, node);
    case NODE_PARAMETER:
        return (struct words_of_value){{node->symbol->bound[0], node->symbol->bound[1]}};
    case NODE_CALL:
        generate_call(generator, node);
        return generate_result(generator, node->type);
    case NODE_STATEMENT_FUNCTION:
        return expand(generator, node);
    case NODE_OPERATOR:
        generate_library_call(generator, node->routine, generate_operands(generator, node),
                              node->count);
        return generate_result(generator, node->type);
    case NODE_PARENTHESES:
        return generate_value(generator, node->operands[0]);
    default:
        return generate_operation(generator, node, generate_operands(generator, node));
    }
}

value_id generate_word(struct generator *generator, const struct node *node)
{
    return generate_value(generator, node).word[0];
}

/* The second operand of .AND. or .OR. is worked out only if the first does not decide. */
static void branch_on_pair(struct generator *generator, const struct node *node, bool sense,
                           struct place target)
{
    bool deciding = node->kind == NODE_OR;
    struct place decided = sense == deciding ? target : code_new_point(&generator->block.code);

    generate_branch(generator, node->operands[0], deciding, decided);
    generate_branch(generator, node->operands[1], sense, target);
    if (sense != deciding)
        block_define(&generator->block, decided);
}

void generate_branch(struct generator *generator, const struct node *node, bool sense,
                     struct place target)
{
    struct block *block = &generator->block;

    if (node->kind == NODE_NOT || node->kind == NODE_PARENTHESES) {
        generate_branch(generator, node->operands[0], sense != (node->kind == NODE_NOT), target);
    } else if (node->kind == NODE_AND || node->kind == NODE_OR) {
        branch_on_pair(generator, node, sense, target);
    } else if (node->kind == NODE_EQUAL) {
        block_test(block, sense ? IF_ZERO : IF_NOT_ZERO,
                   generate_comparison(block, node, generate_operands(generator, node)), target);
    } else {
        value_id sign = node->kind == NODE_LESS
                            ? generate_comparison(block, node, generate_operands(generator, node))
                            : generate_word(generator, node);

        block_test(block, sense ? IF_NEGATIVE : IF_POSITIVE, sign, target);
    }
}
