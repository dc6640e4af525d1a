/* Assignments, tests, loops and calls. */
#include "tools/slang/parser.h"

void slang_assignment(struct parser *parser)
{
    const struct variable *variable = slang_reference(parser);

    slang_expect(parser, "=");
    if (variable && variable->type == TYPE_TEXT) {
        slang_list(parser);
        slang_emit(parser, S_STORE_TEXT, 0);
    } else {
        slang_number_expression(parser);
        slang_emit(parser, S_STORE, 0);
    }
}

static void jump_unless_true(struct parser *parser, uint32_t *chain)
{
    slang_number_expression(parser);
    slang_emit_forward(parser, S_JUMP_UNLESS, chain);
}

static void if_statement(struct parser *parser, const struct token *word)
{
    jump_unless_true(parser, &slang_open_block(parser, BLOCK_IF, word)->to_next);
}

static void else_statement(struct parser *parser, const struct token *word)
{
    struct block *block = slang_block(parser);

    if (!block || block->kind != BLOCK_IF) {
        slang_refuse(parser, word, "THIS ELSE BELONGS TO NO IF");
        return;
    }
    slang_emit_forward(parser, S_JUMP, &block->to_end);
    slang_land(parser, &block->to_next);
    if (slang_take(parser, "IF")) {
        slang_emit(parser, S_CARD, word->card);
        jump_unless_true(parser, &block->to_next);
    } else {
        block->kind = BLOCK_ELSE;
    }
}

static void loop(struct parser *parser, const struct token *word)
{
    slang_open_block(parser, BLOCK_LOOP, word);
}

static void while_statement(struct parser *parser, const struct token *word)
{
    jump_unless_true(parser, &slang_open_block(parser, BLOCK_LOOP, word)->to_end);
}

static void emit_load(struct parser *parser, uint32_t address)
{
    slang_emit_with(parser, S_ADDRESS, address);
    slang_emit(parser, S_LOAD, 0);
}

static void for_statement(struct parser *parser, const struct token *word)
{
    struct block *block = slang_open_block(parser, BLOCK_FOR, word);
    struct token first = parser->token;
    const struct variable *counter = slang_reference(parser);
    uint32_t limit = slang_reserve(parser, 0, TYPE_NUMBER, SLANG_NUMBER_CHARACTERS);

    if (!counter || counter->type != TYPE_NUMBER || counter->elements) {
        slang_refuse(parser, &first, "FOR COUNTS WITH A PLAIN NUMBER VARIABLE");
        return;
    }
    block->counter = counter->address;
    slang_expect(parser, "=");
    slang_number_expression(parser);
    slang_expect(parser, "TO");
    slang_emit_with(parser, S_ADDRESS, limit);
    slang_number_expression(parser);
    slang_emit(parser, S_STORE, 0);
    slang_emit(parser, S_STORE, 0);
    first = parser->token;
    block->step = 1;
    if (slang_take(parser, "BY"))
        block->step = slang_take_constant(parser, -SLANG_MAX_NUMBER, SLANG_MAX_NUMBER);
    if (!block->step)
        slang_refuse(parser, &first, "A LOOP CANNOT COUNT BY 0");
    block->top = slang_here(parser);
    emit_load(parser, block->counter);
    emit_load(parser, limit);
    slang_emit(parser, S_COMPARE, SLANG_EQUAL | (block->step > 0 ? SLANG_LESS : SLANG_GREATER));
    slang_emit_forward(parser, S_JUMP_UNLESS, &block->to_end);
}

static bool is_loop(const struct block *block)
{
    return block->kind == BLOCK_LOOP || block->kind == BLOCK_FOR;
}

void slang_end_control(struct parser *parser, struct block *block)
{
    if (is_loop(block))
        slang_emit(parser, S_CARD, block->opening.card);
    if (block->kind == BLOCK_FOR) {
        slang_emit_with(parser, S_ADDRESS, block->counter);
        emit_load(parser, block->counter);
        slang_emit_number(parser, block->step);
        slang_emit(parser, S_ADD, 0);
        slang_emit(parser, S_STORE, 0);
    }
    if (is_loop(block))
        slang_emit_with(parser, S_JUMP, block->top);
    slang_land(parser, &block->to_next);
    slang_land(parser, &block->to_end);
}

/* For a statement that may be followed by IF. Returns the chain of jumps round it. */
static uint32_t take_condition(struct parser *parser)
{
    uint32_t round = 0;

    if (slang_take(parser, "IF"))
        jump_unless_true(parser, &round);
    return round;
}

static void exit_statement(struct parser *parser, const struct token *word)
{
    size_t depth = parser->depth;

    while (depth && !is_loop(&parser->blocks[depth - 1]))
        depth--;
    if (!depth) {
        slang_refuse(parser, word, "THIS EXIT IS IN NO LOOP");
        return;
    }

    uint32_t round = take_condition(parser);

    slang_emit_forward(parser, S_JUMP, &parser->blocks[depth - 1].to_end);
    slang_land(parser, &round);
}

static void return_statement(struct parser *parser, const struct token *word)
{
    uint32_t round = 0;

    if (!parser->procedure) {
        slang_refuse(parser, word, "THIS RETURN IS IN NO PROCEDURE");
    } else if (parser->procedure->kind == NAME_FUNCTION) {
        slang_number_expression(parser);
        slang_emit(parser, S_ROLL, 1);
    } else {
        round = take_condition(parser);
    }
    slang_emit(parser, S_RETURN, 0);
    slang_land(parser, &round);
}

static void stop(struct parser *parser, const struct token *word)
{
    uint32_t round = take_condition(parser);

    (void)word;
    slang_emit_request(parser, SLANG_STOP);
    slang_land(parser, &round);
}

static void call(struct parser *parser, const struct token *word)
{
    struct token first = parser->token;
    const struct name *procedure = slang_take_name(parser, NAME_PROCEDURE, "A PROCEDURE");

    (void)word;
    if (procedure)
        slang_call(parser, procedure, &first);
}

const struct statement_form slang_control_statements[] = {
    {"IF", if_statement},   {"ELSE", else_statement},
    {"LOOP", loop},         {"WHILE", while_statement},
    {"FOR", for_statement}, {"EXIT", exit_statement},
    {"STOP", stop},         {"RETURN", return_statement},
    {"CALL", call},         {NULL, NULL},
};
