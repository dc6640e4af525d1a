/* The compiler's main loop, and its listing. */
#include "tools/slang/parser.h"

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"

enum {
    LISTING_MARGIN = 8
};

static bool is_blank(uint8_t character)
{
    return character == ' ' || character == '\t' || character == '\r';
}

static void split_cards(struct parser *parser, struct bytes source)
{
    size_t capacity = 0;

    for (size_t at = 0; at < source.size && !parser->given_up; at++) {
        struct bytes card = {source.data + at, 0};
        struct token place = {.card = parser->card_count + 1, .column = SOURCE_COLUMNS + 1};

        for (; at < source.size && source.data[at] != '\n'; at++)
            card.size++;
        while (card.size && is_blank(card.data[card.size - 1]))
            card.size--;
        parser->cards =
            alloc_grow(parser->cards, &capacity, parser->card_count + 1, sizeof *parser->cards);
        parser->cards[parser->card_count++] = card;
        parser->statement_failed = false;
        if (parser->card_count > SLANG_MAX_CARDS) {
            place.column = 1;
            slang_refuse(parser, &place, "A PROGRAM HAS AT MOST %d CARDS", SLANG_MAX_CARDS);
            parser->given_up = true;
        } else if (card.size > SOURCE_COLUMNS) {
            slang_refuse(parser, &place, "THE CARD IS LONGER THAN %d COLUMNS", SOURCE_COLUMNS);
        }
    }
}

static void begin_main(struct parser *parser)
{
    if (!parser->main_begun && !parser->procedure) {
        parser->main_begun = true;
        parser->entry = slang_here(parser);
    }
}

static void end_block(struct parser *parser, const struct token *word)
{
    struct block *block = slang_block(parser);

    if (!block) {
        slang_refuse(parser, word, "THERE IS NOTHING TO END");
        return;
    }
    parser->depth--;
    if (block->kind >= BLOCK_PROCEDURE)
        slang_end_declaration(parser, block);
    else
        slang_end_control(parser, block);
}

static void executable_statement(struct parser *parser, const struct token *word)
{
    const struct statement_form *form = slang_find_form(slang_control_statements, word->text);

    if (!form)
        form = slang_find_form(slang_file_statements, word->text);
    if (!form && !slang_find_name(parser, word->text)) {
        slang_refuse(parser, word, "%.20s IS NEITHER A STATEMENT NOR DECLARED", word->text);
        return;
    }
    begin_main(parser);
    slang_emit(parser, S_CARD, word->card);
    if (form) {
        slang_scan(parser);
        form->compile(parser, word);
    } else {
        slang_assignment(parser);
    }
}

static void statement(struct parser *parser)
{
    struct token word = parser->token;
    const struct block *block = slang_block(parser);
    const struct statement_form *declaration = slang_find_form(slang_declarations, word.text);

    if (word.kind != TOKEN_WORD) {
        slang_refuse_token(parser, "A STATEMENT");
    } else if (slang_take(parser, "END")) {
        end_block(parser, &word);
    } else if (block && block->kind == BLOCK_RECORD && !slang_next_is(parser, "TEXT")) {
        slang_refuse(parser, &word, "A RECORD HAS ONLY TEXT FIELDS, AND THEN AN END");
    } else if (declaration) {
        slang_scan(parser);
        declaration->compile(parser, &word);
    } else if (block && block->kind == BLOCK_DATA) {
        slang_refuse(parser, &word, "A DATA SEGMENT HAS ONLY DECLARATIONS, AND THEN AN END");
    } else {
        executable_statement(parser, &word);
    }
    if (parser->token.kind != TOKEN_END)
        slang_refuse_token(parser, "THE END OF THE STATEMENT");
}

static void parse(struct parser *parser)
{
    slang_reserve(parser, 0, TYPE_NUMBER, SLANG_REGISTER_WORDS * SLANG_WORD_CHARACTERS);
    while (slang_scan_statement(parser)) {
        uint64_t *need = parser->procedure ? &parser->procedure->text_need : &parser->text_need;

        parser->statement_need = 0;
        statement(parser);
        *need = larger(*need, smaller(parser->statement_need, SLANG_WORD_MASK));
    }
    for (size_t i = 0; i < parser->depth; i++) {
        const struct token *opening = &parser->blocks[i].opening;

        slang_refuse(parser, opening, "THIS %s HAS NO END", opening->text);
        parser->statement_failed = false;
    }
    parser->procedure = NULL;
    begin_main(parser);
    slang_emit_request(parser, SLANG_STOP);
}

static void list_card(const struct parser *parser, uint32_t number,
                      struct slang_compilation *result)
{
    struct bytes card = parser->cards[number - 1];

    buffer_printf(&result->listing, "%*u%s", LISTING_MARGIN - 2, number, card.size ? "  " : "");
    for (size_t i = 0; i < smaller(card.size, SOURCE_COLUMNS); i++)
        buffer_append_char(&result->listing, slang_punched(card.data[i], '?'));
    buffer_append_char(&result->listing, '\n');
    for (uint32_t i = 0; i < parser->errors; i++) {
        const struct diagnostic *error = &parser->diagnostics[i];
        size_t line = result->diagnostics.size;

        if (error->card != number)
            continue;
        buffer_printf(&result->diagnostics, "CARD %u COLUMN %u: %s\n", number, error->column,
                      error->message);
        buffer_printf(&result->listing, "%*s\n*****   %s", LISTING_MARGIN + (int)error->column, "*",
                      buffer_text(&result->diagnostics) + line);
    }
}

static void list_summary(const struct parser *parser, struct buffer *listing)
{
    const struct slang_program *program = &parser->program;

    if (parser->errors) {
        buffer_printf(listing, "\n%u ERROR%s%s\n", parser->errors, parser->errors == 1 ? "" : "S",
                      parser->given_up ? ". THE COMPILER GAVE UP" : "");
        return;
    }
    buffer_append_text(listing, "\nNO ERRORS\n");
    for (size_t kind = 0; kind < SLANG_SEGMENT_KINDS; kind++)
        for (uint32_t i = 0; i < program->segment_count[kind]; i++)
            buffer_printf(listing, "%s SEGMENT %u: %u WORDS\n",
                          kind == SLANG_CODE ? "CODE" : "DATA", i,
                          program->segments[kind][i].words);
}

bool slang_compile(struct bytes source, struct slang_compilation *result)
{
    struct parser *parser = alloc_zeroed(1, sizeof *parser);

    *result = (struct slang_compilation){0};
    parser->program.segment_count[SLANG_CODE] = parser->program.segment_count[SLANG_DATA] = 1;
    split_cards(parser, source);
    parse(parser);
    slang_link(parser, result);
    for (uint32_t number = 1; number <= parser->card_count; number++)
        list_card(parser, number, result);
    list_summary(parser, &result->listing);
    result->cards = parser->card_count;
    result->errors = parser->errors;
    for (size_t kind = 0; kind < SLANG_SEGMENT_KINDS; kind++)
        for (size_t i = 0; i < SLANG_MAX_SEGMENTS; i++)
            free(parser->segments[kind][i].words);
    free(parser->cards);
    free(parser);
    return result->object != NULL;
}

void slang_compilation_free(struct slang_compilation *result)
{
    free(result->object);
    buffer_free(&result->listing);
    buffer_free(&result->diagnostics);
    *result = (struct slang_compilation){0};
}
