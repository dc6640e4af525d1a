/* Declarations of the program, its data, files, procedures and segments. */
#include "tools/slang/parser.h"

#include <stdio.h>

enum {
    PRINT_LINE = 120,
    USUAL_RECORDS = 1000,
    USUAL_BUFFERS = 2,
};

static void program(struct parser *parser, const struct token *word)
{
    if (parser->program.name[0])
        slang_refuse(parser, word, "THE PROGRAM HAS A NAME ALREADY");
    else if (parser->token.kind != TOKEN_WORD)
        slang_refuse_token(parser, "A NAME");
    else if (strlen(parser->token.text) > SLANG_NAME_LENGTH)
        slang_refuse(parser, &parser->token, "A NAME HAS AT MOST %d CHARACTERS", SLANG_NAME_LENGTH);
    else
        memcpy(parser->program.name, parser->token.text, SLANG_NAME_LENGTH);
    slang_scan(parser);
}

static void constant(struct parser *parser, const struct token *word)
{
    (void)word;
    do {
        struct name *name = slang_declare(parser, NAME_CONSTANT);

        slang_expect(parser, "=");
        name->value = slang_take_constant(parser, -SLANG_MAX_NUMBER, SLANG_MAX_NUMBER);
    } while (slang_take(parser, ","));
}

static uint32_t take_size(struct parser *parser, uint32_t most)
{
    return (uint32_t)slang_take_constant(parser, 1, most);
}

static uint32_t take_elements(struct parser *parser)
{
    if (!slang_take(parser, "("))
        return 0;

    uint32_t elements = take_size(parser, SLANG_LOW_MASK);

    slang_expect(parser, ")");
    return elements;
}

static uint32_t take_length(struct parser *parser, enum value_type type)
{
    if (type == TYPE_NUMBER)
        return SLANG_NUMBER_CHARACTERS;
    if (parser->token.kind != TOKEN_NUMBER && parser->token.kind != TOKEN_WORD)
        slang_refuse_token(parser, "THE LENGTH OF THE TEXT");
    return take_size(parser, SLANG_LOW_MASK);
}

static void allot(struct parser *parser, uint32_t segment, struct variable *variable)
{
    uint64_t elements = variable->elements ? variable->elements : 1;

    variable->stride = variable->length;
    variable->address = slang_reserve(parser, segment, variable->type, elements * variable->length);
}

static void initial_value(struct parser *parser, const struct variable *variable, uint32_t element)
{
    uint64_t *words = parser->segments[SLANG_DATA][slang_high(variable->address)].words;
    uint32_t first = slang_low(variable->address) + element * variable->stride;
    const struct token *token = &parser->token;

    if (parser->given_up)
        return;
    if (variable->type == TYPE_NUMBER) {
        slang_store_number(words + first / SLANG_WORD_CHARACTERS,
                           slang_take_constant(parser, -SLANG_MAX_NUMBER, SLANG_MAX_NUMBER));
    } else if (token->kind != TOKEN_QUOTED) {
        slang_refuse_token(parser, "QUOTED TEXT");
    } else if (strlen(token->text) > variable->length) {
        slang_refuse(parser, token, "THE TEXT IS LONGER THAN %u", variable->length);
    } else {
        slang_pack(words, first, (const uint8_t *)token->text, strlen(token->text));
        slang_scan(parser);
    }
}

static void initial_values(struct parser *parser, const struct variable *variable)
{
    uint32_t count = 0;

    if (!variable->elements) {
        initial_value(parser, variable, 0);
        return;
    }
    slang_expect(parser, "(");
    do {
        if (count == variable->elements)
            slang_refuse(parser, &parser->token, "THE ARRAY HAS ONLY %u ELEMENTS", count);
        else
            initial_value(parser, variable, count++);
    } while (slang_take(parser, ","));
    slang_expect(parser, ")");
}

static void variables(struct parser *parser, enum value_type type)
{
    do {
        struct variable *variable = &slang_declare(parser, NAME_VARIABLE)->variable;

        variable->type = type;
        variable->elements = take_elements(parser);
        variable->length = take_length(parser, type);
        allot(parser, parser->data_segment, variable);
        if (slang_take(parser, "="))
            initial_values(parser, variable);
    } while (slang_take(parser, ","));
}

static void numbers(struct parser *parser, const struct token *word)
{
    (void)word;
    variables(parser, TYPE_NUMBER);
}

/* Until its record ends, a field's address counts from the start of the record. */
static void fields(struct parser *parser, struct variable *record)
{
    do {
        struct variable *field = &slang_declare(parser, NAME_VARIABLE)->variable;

        *field = (struct variable){.type = TYPE_TEXT, .address = record->length};
        field->length = take_length(parser, TYPE_TEXT);
        record->length += field->length;
    } while (slang_take(parser, ","));
}

static void texts(struct parser *parser, const struct token *word)
{
    struct block *block = slang_block(parser);

    (void)word;
    if (block && block->kind == BLOCK_RECORD)
        fields(parser, &block->variable);
    else
        variables(parser, TYPE_TEXT);
}

static void record(struct parser *parser, const struct token *word)
{
    struct block *block = slang_open_block(parser, BLOCK_RECORD, word);

    slang_declare(parser, NAME_VARIABLE);
    block->variable = (struct variable){.type = TYPE_TEXT, .elements = take_elements(parser)};
}

static void end_record(struct parser *parser, struct block *block)
{
    struct variable *whole = &block->variable;

    if (!whole->length)
        slang_refuse(parser, &block->opening, "THE RECORD HAS NO FIELDS");
    allot(parser, parser->data_segment, whole);
    for (size_t i = block->first_name; i < parser->name_count; i++) {
        struct variable *field = &parser->names[i].variable;

        *field = (struct variable){TYPE_TEXT, whole->address + field->address,
                                   field->length ? field->length : whole->length, whole->elements,
                                   whole->stride};
    }
}

static void data_segment(struct parser *parser, const struct token *word)
{
    slang_open_block(parser, BLOCK_DATA, word);
    slang_expect(parser, "SEGMENT");
    if (parser->data_segment)
        slang_refuse(parser, word, "ONE DATA SEGMENT CANNOT BE INSIDE ANOTHER");
    else if (slang_new_segment(parser, SLANG_DATA, word))
        parser->data_segment = parser->program.segment_count[SLANG_DATA] - 1;
}

static void code_segment(struct parser *parser, const struct token *word)
{
    uint32_t onward = 0;

    if (slang_low(slang_here(parser)) == 0)
        return;
    if (parser->procedure || parser->main_begun)
        slang_emit_forward(parser, S_JUMP, &onward);
    slang_new_segment(parser, SLANG_CODE, word);
    slang_land(parser, &onward);
}

static void take_label(struct parser *parser, struct slang_file *file)
{
    size_t length = strlen(parser->token.text);

    if (parser->token.kind != TOKEN_QUOTED)
        slang_refuse_token(parser, "A LABEL IN QUOTES");
    else if (length < 1 || length > SLANG_LABEL_LENGTH)
        slang_refuse(parser, &parser->token, "A LABEL HAS 1 TO %d CHARACTERS", SLANG_LABEL_LENGTH);
    else
        memcpy(file->label, parser->token.text, SLANG_LABEL_LENGTH);
    slang_scan(parser);
}

static void file_attributes(struct parser *parser, struct slang_file *file)
{
    while (file->device < SLANG_DEVICES && !slang_take(parser, slang_device_name(file->device)))
        file->device++;
    if (file->device == SLANG_DEVICES)
        slang_refuse_token(parser, "READER, PRINTER, PUNCH, TAPE, DISK, REMOTE OR SORTER");
    file->record = file->device == SLANG_PRINTER ? PRINT_LINE : SOURCE_COLUMNS;
    while (parser->token.kind != TOKEN_END) {
        if (slang_take(parser, "LABEL"))
            take_label(parser, file);
        else if (slang_take(parser, "RECORD"))
            file->record = take_size(parser, SLANG_MAX_RECORD);
        else if (slang_take(parser, "RECORDS"))
            file->records = take_size(parser, SLANG_MAX_RECORDS);
        else if (slang_take(parser, "BUFFERS"))
            file->buffers = take_size(parser, SLANG_MAX_BUFFERS);
        else if (!slang_take(parser, ","))
            slang_refuse_token(parser, "LABEL, RECORD, RECORDS OR BUFFERS");
    }
}

static void file(struct parser *parser, const struct token *word)
{
    uint32_t number = parser->program.file_count;
    char made_up[sizeof "$4294967295"];

    if (parser->procedure)
        slang_refuse(parser, word, "FILES ARE DECLARED OUTSIDE PROCEDURES");
    if (number == SLANG_MAX_FILES) {
        slang_refuse(parser, word, "A PROGRAM HAS AT MOST %d FILES", SLANG_MAX_FILES);
        return;
    }

    struct name *name = slang_declare(parser, NAME_FILE);
    struct slang_file *block = &parser->program.files[parser->program.file_count++];

    name->value = number;
    snprintf(made_up, sizeof made_up, "$%02u", number + 1);
    *block = (struct slang_file){
        .symbol = slang_symbol(strlen(name->text) > SLANG_SYMBOL_LENGTH ? made_up : name->text),
        .records = USUAL_RECORDS,
        .buffers = USUAL_BUFFERS};
    memcpy(block->name, name->text, sizeof name->text);
    memcpy(block->label, name->text, sizeof name->text);
    file_attributes(parser, block);
}

static void parameter(struct parser *parser, struct name *procedure)
{
    enum value_type type = slang_next_is(parser, "TEXT") ? TYPE_TEXT : TYPE_NUMBER;

    if (procedure->parameter_count == MAX_PARAMETERS) {
        slang_refuse(parser, &parser->token, "THERE ARE AT MOST %d PARAMETERS", MAX_PARAMETERS);
        return;
    }
    if (!slang_take(parser, "TEXT") && !slang_take(parser, "NUMBER"))
        slang_refuse_token(parser, "NUMBER OR TEXT");

    struct variable variable = {.type = type};
    struct name *name = slang_declare(parser, NAME_VARIABLE);

    variable.length = take_length(parser, type);
    allot(parser, 0, &variable);
    name->variable = variable;
    procedure->parameters[procedure->parameter_count++] = variable;
}

static void procedure(struct parser *parser, const struct token *word)
{
    bool function = strcmp(word->text, "FUNCTION") == 0;
    struct name *name = slang_declare(parser, function ? NAME_FUNCTION : NAME_PROCEDURE);

    if (parser->depth) {
        slang_refuse(parser, word, "THE %s OF CARD %u NEEDS ITS END FIRST",
                     parser->blocks[0].opening.text, parser->blocks[0].opening.card);
        parser->depth = 0;
    }
    slang_open_block(parser, BLOCK_PROCEDURE, word);
    parser->procedure = name;
    name->value = slang_here(parser);
    if (slang_take(parser, "(") && !slang_take(parser, ")")) {
        do
            parameter(parser, name);
        while (slang_take(parser, ","));
        slang_expect(parser, ")");
    }
    if (parser->main_begun)
        slang_refuse(parser, word, "A %s MUST COME BEFORE THE MAIN PROGRAM", word->text);
}

static void end_procedure(struct parser *parser, const struct block *block)
{
    if (parser->procedure->kind == NAME_FUNCTION) {
        slang_emit(parser, S_SMALL, 0);
        slang_emit(parser, S_ROLL, 1);
    }
    slang_emit(parser, S_RETURN, 0);
    parser->procedure = NULL;
    parser->name_count = block->first_name;
}

void slang_end_declaration(struct parser *parser, struct block *block)
{
    if (block->kind == BLOCK_PROCEDURE) {
        end_procedure(parser, block);
    } else if (block->kind == BLOCK_RECORD) {
        end_record(parser, block);
    } else {
        if (!parser->segments[SLANG_DATA][parser->data_segment].count)
            slang_refuse(parser, &block->opening, "THE DATA SEGMENT IS EMPTY");
        parser->data_segment = 0;
    }
}

const struct statement_form slang_declarations[] = {
    {"PROGRAM", program},
    {"CONSTANT", constant},
    {"NUMBER", numbers},
    {"TEXT", texts},
    {"RECORD", record},
    {"DATA", data_segment},
    {"FILE", file},
    {"PROCEDURE", procedure},
    {"FUNCTION", procedure},
    {"SEGMENT", code_segment},
    {NULL, NULL},
};
