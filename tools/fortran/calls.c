/* Both sides of a call, by the rules in tools/fortran_library/fortran_library.h. */
#include "tools/fortran/generator.h"

enum {
    ARGUMENTS_IN_REGISTERS = 6,
    FIRST_OPERAND_REGISTER = 1,
};

struct words_of_value generate_result(struct generator *generator, enum type type)
{
    struct words_of_value value = {0};

    for (unsigned i = 0; i < type_words(type); i++)
        value.word[i] = block_receive(&generator->block, RESULT_REGISTER + i);
    return value;
}

void generate_library_call(struct generator *generator, const char *routine,
                           const struct words_of_value *operands, size_t count)
{
    struct block *block = &generator->block;

    for (unsigned i = 0; i < count; i++)
        for (unsigned w = 0; w < MAX_VALUE_WORDS && operands[i].word[w]; w++)
            block_pass(block, FIRST_OPERAND_REGISTER + i * MAX_VALUE_WORDS + w,
                       operands[i].word[w]);
    block_call(block, address_at(fortran_external(generator->unit, routine)));
}

/* A zero word follows, so that a routine can find the text's end. */
struct place generate_text(struct generator *generator, const struct hollerith *text)
{
    size_t count = fortran_text_words(text);
    uint64_t *words = arena_alloc(&generator->unit->arena, count + 1, sizeof *words);

    for (size_t i = 0; i < count; i++)
        words[i] = fortran_text_word(text, i);
    return fortran_reserve(generator->unit, words, count + 1);
}

/* A constant is passed as a copy too, so that the subprogram cannot change it. */
static struct address argument_address(struct generator *generator, const struct node *node)
{
    if (node->kind == NODE_VARIABLE || node->kind == NODE_ELEMENT || node->kind == NODE_NAME)
        return generate_address(generator, node);
    if (node->kind == NODE_TEXT)
        return address_at(generate_text(generator, node->text));

    struct address copy =
        address_private(pool_take(&generator->temporaries, generator->unit, MAX_VALUE_WORDS));

    generate_store(generator, copy, node->type, generate_value(generator, node));
    return copy;
}

void generate_call(struct generator *generator, const struct node *call)
{
    struct block *block = &generator->block;
    struct address *addresses =
        arena_alloc(&generator->unit->arena, call->count, sizeof *addresses);

    for (size_t i = 0; i < call->count; i++)
        addresses[i] = argument_address(generator, call->operands[i]);

    struct address entry = generate_symbol_address(generator, call->symbol);

    for (unsigned i = 0; i < call->count; i++)
        if (i < ARGUMENTS_IN_REGISTERS)
            block_set_b(block, i + 1, addresses[i]);
        else
            block_store(block, address_plus(entry, (int64_t)i - (int64_t)call->count),
                        block_address(block, addresses[i]));
    block_call(block, entry);
}

static void work_out_strides(struct generator *generator, struct symbol *array)
{
    for (unsigned i = 1; i < array->rank; i++) {
        struct dimension *dimension = &array->dimensions[i];

        if (dimension->stride)
            continue;
        dimension->stride_place = fortran_reserve(generator->unit, NULL, 1);
        block_store(&generator->block, address_private(dimension->stride_place),
                    generate_span(generator, dimension - 1));
    }
}

void generate_entry(struct generator *generator)
{
    struct program_unit *unit = generator->unit;
    struct block *block = &generator->block;

    generator->entry = code_new_point(&block->code);
    for (size_t i = 0; i < unit->dummy_count; i++) {
        unit->dummies[i]->place =
            place_plus(generator->entry, (int64_t)i - (int64_t)unit->dummy_count);
        code_zero_word(&block->code);
    }
    block_define(block, generator->entry);
    if (object_is_main(unit->object)) {
        generate_library_call(generator, unit->object->kind == UNIT_PROGRAM ? "START." : "RESUME.",
                              NULL, 0);
        return;
    }
    code_zero_word(&block->code);
    for (unsigned i = 0; i < unit->dummy_count && i < ARGUMENTS_IN_REGISTERS; i++)
        block_store(block, address_private(unit->dummies[i]->place),
                    block_address(block, (struct address){.b = i + 1}));
    for (size_t i = 0; i < unit->dummy_count; i++)
        work_out_strides(generator, unit->dummies[i]);
}

void generate_return(struct generator *generator)
{
    const struct symbol *result = generator->unit->result;
    struct block *block = &generator->block;

    if (object_is_main(generator->unit->object)) {
        generate_library_call(generator, "STOP.",
                              &(struct words_of_value){{block_constant(block, 0)}}, 1);
        return;
    }
    for (unsigned i = 0; result && i < type_words(result->type); i++)
        block_pass(block, RESULT_REGISTER + i,
                   block_load(block, address_plus(generate_symbol_address(generator, result), i)));
    block_jump(block, address_at(generator->entry));
}
