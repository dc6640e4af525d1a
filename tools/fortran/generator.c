/* Code for each action of a program unit. */
#include "tools/fortran/generator.h"

enum {
    LONG_BLOCK = 200, /* operations, after which a new statement begins a new block */
};

static struct place place_of(struct generator *generator, struct label *label)
{
    if (!label->place.base)
        label->place = label->kind == LABEL_FORMAT ? generate_text(generator, &label->format)
                                                   : code_new_point(&generator->block.code);
    return label->place;
}

/* Whether control reaches the label by going straight on from this action. */
static bool follows(const struct generator *generator, const struct action *action,
                    const struct label *label)
{
    const struct program_unit *unit = generator->unit;

    return action + 1 < unit->actions + unit->action_count && action[1].kind == ACTION_LABEL &&
           action[1].label == label;
}

static void go_to(struct generator *generator, const struct action *action, struct label *label)
{
    if (!follows(generator, action, label))
        block_jump(&generator->block, address_at(place_of(generator, label)));
}

/* Zero is tested first, since it may have either sign. */
static void branch_on_sign(struct generator *generator, const struct action *action)
{
    struct block *block = &generator->block;
    struct label *negative = action->labels[0], *zero = action->labels[1],
                 *positive = action->labels[2];
    value_id value = generate_word(generator, action->value);

    if (negative == positive && follows(generator, action, zero)) {
        block_test(block, IF_NOT_ZERO, value, place_of(generator, positive));
        return;
    }
    block_test(block, IF_ZERO, value, place_of(generator, zero));
    if (negative == positive) {
        go_to(generator, action, positive);
    } else if (follows(generator, action, negative)) {
        block_test(block, IF_POSITIVE, value, place_of(generator, positive));
    } else {
        block_test(block, IF_NEGATIVE, value, place_of(generator, negative));
        go_to(generator, action, positive);
    }
}

/* An index that is out of range goes on to the next statement. */
static void go_to_computed(struct generator *generator, const struct action *action)
{
    struct block *block = &generator->block;
    struct place table = code_new_point(&block->code), beyond = code_new_point(&block->code);
    value_id index =
        block_add(block, generate_word(generator, action->value), block_integer(block, -1));
    value_id last = block_integer(block, (int64_t)action->label_count - 1);
    value_id room = block_compute(block, OPCODE_INTEGER_SUBTRACT, last, index);

    block_test(block, IF_NEGATIVE, block_compute(block, OPCODE_OR, index, room), beyond);
    block_jump(block, (struct address){index, .place = table});
    block_define(block, table);
    for (size_t i = 0; i < action->label_count; i++) {
        block_jump(block, address_at(place_of(generator, action->labels[i])));
        code_force_upper(&block->code);
    }
    block_define(block, beyond);
}

static void go_to_assigned(struct generator *generator, const struct action *action)
{
    static const char cause[] = "ASSIGNED GO TO BEFORE ANY ASSIGN";
    struct block *block = &generator->block;
    struct place unassigned = code_new_point(&block->code);
    value_id target = generate_word(generator, action->value);

    block_test(block, IF_ZERO, target, unassigned);
    block_jump(block, (struct address){.index = target});
    block_define(block, unassigned);
    block_set_b(
        block, 1,
        address_at(generate_text(generator, &(struct hollerith){cause, strlen(cause), 'L'})));
    generate_library_call(generator, "FAULT.", NULL, 0);
}

static void call_library(struct generator *generator, const struct action *action)
{
    struct words_of_value operand = {0};

    if (action->value)
        operand = generate_value(generator, action->value);
    if (action->label)
        block_set_b(&generator->block, 1, address_at(place_of(generator, action->label)));
    else if (action->target)
        block_set_b(&generator->block, 1, generate_address(generator, action->target));
    generate_library_call(generator, action->routine, &operand, 1);
}

static void transfer_item(struct generator *generator, const struct node *item)
{
    struct block *block = &generator->block;
    const struct symbol *symbol = item->symbol;
    struct address first = generate_address(generator, item), count = {0};
    value_id words = item->kind == NODE_NAME
                         ? generate_span(generator, &symbol->dimensions[symbol->rank - 1])
                         : block_integer(block, type_words(item->type));
    bool is_double = item->type == TYPE_DOUBLE;

    if (block_is_constant(block, words, &count.place.offset))
        count.place.offset >>= is_double;
    else
        count = (struct address){.index = is_double ? block_shift(block, OPCODE_RIGHT, words, 1)
                                                    : words};
    block_set_b(block, 1, first);
    block_set_b(block, 2, count);
    generate_library_call(generator, is_double ? "DITEM." : "ITEM.", NULL, 0);
}

static void assign(struct generator *generator, const struct action *action)
{
    const struct node *target = action->target;
    struct words_of_value value = {0};

    if (action->kind == ACTION_ASSIGN)
        value = generate_value(generator, action->value);
    else
        value.word[0] =
            block_address(&generator->block, address_at(place_of(generator, action->label)));
    generate_store(generator, generate_address(generator, target), target->type, value);
}

static void generate_action(struct generator *generator, const struct action *action)
{
    switch (action->kind) {
    case ACTION_LABEL:
        if (action->label->is_jumped_to)
            block_define(&generator->block, place_of(generator, action->label));
        break;
    case ACTION_ASSIGN:
    case ACTION_ASSIGN_LABEL:
        assign(generator, action);
        break;
    case ACTION_GO_TO:
        go_to(generator, action, action->label);
        break;
    case ACTION_GO_TO_ASSIGNED:
        go_to_assigned(generator, action);
        break;
    case ACTION_GO_TO_COMPUTED:
        go_to_computed(generator, action);
        break;
    case ACTION_IF_SIGN:
        branch_on_sign(generator, action);
        break;
    case ACTION_IF_TRUE:
        generate_branch(generator, action->value, true, place_of(generator, action->label));
        break;
    case ACTION_DO:
        generate_loop_head(generator, action->loop);
        break;
    case ACTION_END_DO:
        generate_loop_foot(generator, action->loop);
        break;
    case ACTION_CALL:
        generate_call(generator, action->value);
        break;
    case ACTION_LIBRARY:
        call_library(generator, action);
        break;
    case ACTION_ITEM:
        transfer_item(generator, action->target);
        break;
    case ACTION_RETURN:
        generate_return(generator);
        break;
    }
}

static void generate_actions(struct generator *generator)
{
    struct program_unit *unit = generator->unit;

    unit->card = unit->object->first_card;
    generate_entry(generator);
    for (size_t i = 0; i < unit->action_count && !unit->compiler->stopped; i++) {
        unit->card = unit->actions[i].card;
        generator->temporaries.used = 0;
        if (generator->block.count > LONG_BLOCK)
            block_finish(&generator->block);
        generate_action(generator, &unit->actions[i]);
    }
    block_finish(&generator->block);
}

void fortran_generate(struct program_unit *unit)
{
    struct generator generator = {.unit = unit, .block.code.unit = unit};
    struct code *code = &generator.block.code;

    if (unit->object->kind != UNIT_BLOCK_DATA) {
        generate_actions(&generator);
        unit->object->entry = code_address(code, generator.entry);
    }
    code_make_module(code);
    if (unit->compiler->options->list_source)
        fortran_list_storage(code);
    block_free(&generator.block);
}
