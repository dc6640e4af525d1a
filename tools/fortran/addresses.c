/* The addresses of variables and array elements, with what is constant in them folded. */
#include "tools/fortran/generator.h"

#include <stdlib.h>

enum {
    /* An index register gives only 18 bits, so what is taken out of one must be small. */
    LARGEST_FOLDED_OFFSET = 0100000,
};

static bool is_small_constant(const struct node *node)
{
    return node_is_integer_constant(node) && llabs(node_integer(node)) <= LARGEST_FOLDED_OFFSET;
}

const struct node *generate_split(const struct node *node, int64_t *constant)
{
    bool adds = node->kind == NODE_ADD;

    *constant = 0;
    if (is_small_constant(node)) {
        *constant = node_integer(node);
        return NULL;
    }
    if ((adds || node->kind == NODE_SUBTRACT) && is_small_constant(node->operands[1])) {
        *constant = adds ? node_integer(node->operands[1]) : -node_integer(node->operands[1]);
        return node->operands[0];
    }
    if (adds && is_small_constant(node->operands[0])) {
        *constant = node_integer(node->operands[0]);
        return node->operands[1];
    }
    return node;
}

struct address generate_symbol_address(struct generator *generator, const struct symbol *symbol)
{
    if (symbol->is_dummy)
        return (struct address){.index =
                                    block_load(&generator->block, address_private(symbol->place))};
    if (symbol->kind == SYMBOL_EXTERNAL)
        return address_at(fortran_external(generator->unit, symbol->name));
    if (symbol->kind == SYMBOL_VARIABLE && !symbol->is_equivalenced && !symbol->area->block)
        return address_private(symbol->place);
    return address_at(symbol->place);
}

value_id generate_stride(struct generator *generator, const struct dimension *dimension)
{
    return dimension->stride
               ? block_integer(&generator->block, dimension->stride)
               : block_load(&generator->block, address_private(dimension->stride_place));
}

value_id generate_span(struct generator *generator, const struct dimension *dimension)
{
    struct block *block = &generator->block;
    value_id extent =
        dimension->variable
            ? block_load(block, generate_symbol_address(generator, dimension->variable))
            : block_integer(block, dimension->extent);

    return block_multiply(block, extent, generate_stride(generator, dimension));
}

static value_id add_index(struct block *block, value_id index, value_id term)
{
    return index ? block_add(block, index, term) : term;
}

static struct address element_address(struct generator *generator, const struct node *element)
{
    struct block *block = &generator->block;
    value_id index = 0;
    int64_t offset = 0;

    for (size_t i = 0; i < element->count; i++) {
        const struct dimension *dimension = &element->symbol->dimensions[i];
        int64_t constant;
        const struct node *rest = generate_split(element->operands[i], &constant);
        value_id count = rest ? generate_word(generator, rest) : 0;
        int64_t folded = (constant - 1) * dimension->stride;

        if (dimension->stride && (!rest || llabs(folded) <= LARGEST_FOLDED_OFFSET))
            offset += folded;
        else
            count = add_index(block, count, block_integer(block, constant - 1));
        if (count)
            index = add_index(block, index,
                              block_multiply(block, count, generate_stride(generator, dimension)));
    }

    struct address address =
        address_plus(generate_symbol_address(generator, element->symbol), offset);
    int64_t known;

    if (index && block_is_constant(block, index, &known))
        return address_plus(address, known % ADDRESS_MASK);
    if (index)
        address.index = add_index(block, address.index, index);
    return address;
}

struct address generate_address(struct generator *generator, const struct node *node)
{
    struct address address;

    if (generate_from_pointer(generator, node, &address))
        return address;
    return node->kind == NODE_ELEMENT ? element_address(generator, node)
                                      : generate_symbol_address(generator, node->symbol);
}

void generate_store(struct generator *generator, struct address address, enum type type,
                    struct words_of_value value)
{
    for (unsigned i = 0; i < type_words(type); i++)
        block_store(&generator->block, address_plus(address, i), value.word[i]);
}
