/* Expressions, references to variables, and calls. */
#include "tools/slang/parser.h"

#include "lib/base/alloc.h"

/* From the loosest binding. */
enum level {
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_RELATION,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_SIGN,
};

static const struct infix {
    const char *text;
    enum level level;
    enum slang_operator code;
    unsigned orders;
} infixes[] = {
    {"OR", LEVEL_OR, S_OR_ELSE, 0},
    {"AND", LEVEL_AND, S_AND_THEN, 0},
    {"=", LEVEL_RELATION, S_COMPARE, SLANG_EQUAL},
    {"<>", LEVEL_RELATION, S_COMPARE, SLANG_LESS | SLANG_GREATER},
    {"<", LEVEL_RELATION, S_COMPARE, SLANG_LESS},
    {"<=", LEVEL_RELATION, S_COMPARE, SLANG_LESS | SLANG_EQUAL},
    {">", LEVEL_RELATION, S_COMPARE, SLANG_GREATER},
    {">=", LEVEL_RELATION, S_COMPARE, SLANG_GREATER | SLANG_EQUAL},
    {"+", LEVEL_SUM, S_ADD, 0},
    {"-", LEVEL_SUM, S_SUBTRACT, 0},
    {"*", LEVEL_PRODUCT, S_MULTIPLY, 0},
    {"/", LEVEL_PRODUCT, S_DIVIDE, 0},
    {"MOD", LEVEL_PRODUCT, S_MODULO, 0},
};

/* A program's own names hide these. */
static const struct built_in {
    const char *name;
    const char *arguments; /* Number, Text or File */
    enum value_type result;
    enum slang_operator code;
    uint32_t detail; /* the word of a file's entry, or the verb to be answered */
} built_ins[] = {
    {"VALUE", "T", TYPE_NUMBER, S_VALUE, 0},
    {"NUMERIC", "T", TYPE_NUMBER, S_NUMERIC, 0},
    {"EDIT", "NT", TYPE_TEXT, S_EDIT, 0},
    {"TRIM", "T", TYPE_TEXT, S_TRIM, 0},
    {"LENGTH", "T", TYPE_NUMBER, S_LENGTH, 0},
    {"FIND", "TT", TYPE_NUMBER, S_FIND, 0},
    {"CODE", "T", TYPE_NUMBER, S_CODE, 0},
    {"CHAR", "N", TYPE_TEXT, S_CHARACTER, 0},
    {"UNIT", "", TYPE_TEXT, S_UNIT, 0},
    {"CLOCK", "", TYPE_NUMBER, S_ANSWER, SLANG_CLOCK},
    {"DATE", "", TYPE_NUMBER, S_ANSWER, SLANG_DATE},
    {"ENDED", "F", TYPE_NUMBER, S_FILE_WORD, SLANG_FILE_ENDED},
    {"FAILED", "F", TYPE_NUMBER, S_FILE_WORD, SLANG_FILE_FAILED},
    {"SIZE", "F", TYPE_NUMBER, S_FILE_WORD, SLANG_FILE_SIZE},
    {"KEY", "F", TYPE_NUMBER, S_FILE_WORD, SLANG_FILE_KEY},
};

static enum value_type expression(struct parser *parser, enum level level);

static void require(struct parser *parser, const struct token *at, enum value_type found,
                    enum value_type wanted)
{
    if (found != wanted)
        slang_refuse(parser, at, "EXPECTED %s",
                     wanted == TYPE_NUMBER ? "A NUMBER, NOT A TEXT" : "A TEXT, NOT A NUMBER");
}

static void typed_expression(struct parser *parser, enum level level, enum value_type wanted)
{
    struct token first = parser->token;

    require(parser, &first, expression(parser, level), wanted);
}

void slang_number_expression(struct parser *parser)
{
    typed_expression(parser, LEVEL_OR, TYPE_NUMBER);
}

static void list_item(struct parser *parser)
{
    if (expression(parser, LEVEL_OR) == TYPE_NUMBER) {
        slang_emit(parser, S_DIGITS, 0);
        parser->statement_need += SLANG_NUMBER_DIGITS;
    }
}

void slang_list(struct parser *parser)
{
    list_item(parser);
    while (slang_take(parser, ",")) {
        list_item(parser);
        slang_emit(parser, S_ADD, 0);
    }
}

/* Returns the most that the part can hold. */
static uint32_t part(struct parser *parser, const struct variable *whole)
{
    slang_number_expression(parser);
    if (!slang_take(parser, ","))
        slang_refuse_token(parser, "A COMMA AND THE LENGTH OF THE PART");

    uint32_t start = slang_here(parser);

    slang_number_expression(parser);

    uint32_t length = slang_constant_since(parser, start, whole->length);

    slang_expect(parser, ")");
    slang_emit(parser, S_PART, 0);
    return length < whole->length ? length : whole->length;
}

const struct variable *slang_reference(struct parser *parser)
{
    struct token first = parser->token;
    const struct name *name = slang_take_name(parser, NAME_VARIABLE, "A VARIABLE");

    if (!name)
        return NULL;

    const struct variable *variable = &name->variable;

    slang_emit_with(parser, S_ADDRESS, variable->address);
    if (variable->elements) {
        if (!slang_take(parser, "("))
            slang_refuse(parser, &first, "%s IS AN ARRAY, AND NEEDS A SUBSCRIPT", name->text);
        slang_number_expression(parser);
        slang_expect(parser, ")");
        slang_emit(parser, S_INDEX, variable->elements);
        slang_emit_word(parser, variable->stride);
    }
    if (variable->type == TYPE_NUMBER) {
        if (slang_next_is(parser, "(") && !variable->elements)
            slang_refuse(parser, &first, "%s IS NOT AN ARRAY", name->text);
        return variable;
    }
    slang_emit(parser, S_SMALL, variable->length);
    parser->field_length = slang_take(parser, "(") ? part(parser, variable) : variable->length;
    return variable;
}

static void before_argument(struct parser *parser, const struct token *name, size_t index,
                            size_t count)
{
    if (!slang_take(parser, index == count ? ")" : index ? "," : "("))
        slang_refuse(parser, &parser->token, "%s TAKES %zu ARGUMENT%s, IN PARENTHESES", name->text,
                     count, count == 1 ? "" : "S");
}

/* All arguments are worked out before any is stored, since one may call the same function. */
void slang_call(struct parser *parser, const struct name *procedure, const struct token *at)
{
    size_t count = procedure->parameter_count;

    if (procedure == parser->procedure)
        slang_refuse(parser, at, "%s CANNOT CALL ITSELF", procedure->text);
    for (size_t i = 0; i < count; i++) {
        before_argument(parser, at, i, count);
        typed_expression(parser, LEVEL_OR, procedure->parameters[i].type);
    }
    if (count)
        before_argument(parser, at, count, count);
    else if (slang_take(parser, "("))
        before_argument(parser, at, 0, 0);
    while (count-- > 0) {
        const struct variable *parameter = &procedure->parameters[count];
        bool text = parameter->type == TYPE_TEXT;

        slang_emit_with(parser, S_ADDRESS, parameter->address);
        if (text)
            slang_emit(parser, S_SMALL, parameter->length);
        slang_emit(parser, S_ROLL, text ? 2 : 1);
        slang_emit(parser, text ? S_STORE_TEXT : S_STORE, 0);
    }
    slang_emit_with(parser, S_CALL, (uint32_t)procedure->value);
    parser->statement_need += procedure->text_need;
}

static enum value_type call_built_in(struct parser *parser, const struct built_in *function)
{
    struct token name = parser->token;
    size_t count = strlen(function->arguments);
    uint32_t operand = 0;

    slang_scan(parser);
    for (size_t i = 0; i < count; i++) {
        char kind = function->arguments[i];

        before_argument(parser, &name, i, count);
        if (kind == 'F')
            operand = function->detail * SLANG_MAX_FILES + slang_file_reference(parser);
        else
            typed_expression(parser, LEVEL_OR, kind == 'T' ? TYPE_TEXT : TYPE_NUMBER);
    }
    if (count)
        before_argument(parser, &name, count, count);
    if (function->code == S_ANSWER)
        slang_emit_request(parser, function->detail);
    if (function->code == S_UNIT || function->code == S_CHARACTER)
        parser->statement_need += SLANG_SYMBOL_LENGTH;
    slang_emit(parser, function->code, operand);
    return function->result;
}

static enum value_type named_value(struct parser *parser)
{
    struct token first = parser->token;
    const struct name *name = slang_find_name(parser, first.text);

    for (size_t i = 0; !name && i < COUNT_OF(built_ins); i++)
        if (slang_next_is(parser, built_ins[i].name))
            return call_built_in(parser, &built_ins[i]);
    if (name && (name->kind == NAME_CONSTANT || name->kind == NAME_FUNCTION)) {
        slang_scan(parser);
        if (name->kind == NAME_CONSTANT)
            slang_emit_number(parser, name->value);
        else
            slang_call(parser, name, &first);
        return TYPE_NUMBER;
    }

    const struct variable *variable = slang_reference(parser);

    if (!variable || variable->type == TYPE_NUMBER) {
        slang_emit(parser, S_LOAD, 0);
        return TYPE_NUMBER;
    }
    slang_emit(parser, S_LOAD_TEXT, 0);
    parser->statement_need += parser->field_length;
    return TYPE_TEXT;
}

static enum value_type operand(struct parser *parser, enum level level)
{
    enum value_type type = TYPE_NUMBER;

    if (parser->token.kind == TOKEN_NUMBER) {
        slang_emit_number(parser, parser->token.number);
        slang_scan(parser);
    } else if (parser->token.kind == TOKEN_QUOTED) {
        slang_emit_quoted(parser, parser->token.text);
        slang_scan(parser);
        type = TYPE_TEXT;
    } else if (level <= LEVEL_NOT && slang_take(parser, "NOT")) {
        typed_expression(parser, LEVEL_NOT, TYPE_NUMBER);
        slang_emit(parser, S_NOT, 0);
    } else if (slang_take(parser, "-")) {
        typed_expression(parser, LEVEL_SIGN, TYPE_NUMBER);
        slang_emit(parser, S_NEGATE, 0);
    } else if (slang_take(parser, "(")) {
        type = expression(parser, LEVEL_OR);
        slang_expect(parser, ")");
    } else if (parser->token.kind == TOKEN_WORD) {
        type = named_value(parser);
    } else {
        slang_refuse_token(parser, "A VALUE");
    }
    return type;
}

static const struct infix *take_infix(struct parser *parser, enum level level)
{
    for (size_t i = 0; i < COUNT_OF(infixes); i++)
        if (infixes[i].level >= level && slang_take(parser, infixes[i].text))
            return &infixes[i];
    return NULL;
}

static void right_side(struct parser *parser, const struct infix *infix, enum value_type type)
{
    uint32_t decided = 0;

    if (infix->level > LEVEL_AND) {
        typed_expression(parser, infix->level + 1, type);
        slang_emit(parser, type == TYPE_TEXT ? S_COMPARE_TEXT : infix->code, infix->orders);
        return;
    }
    slang_emit_forward(parser, infix->code, &decided);
    typed_expression(parser, infix->level + 1, TYPE_NUMBER);
    slang_emit(parser, S_NOT, 0);
    slang_emit(parser, S_NOT, 0);
    slang_land(parser, &decided);
}

/* Takes every operator that binds at least as tightly as `level`. */
static enum value_type expression(struct parser *parser, enum level level)
{
    struct token first = parser->token;

    if (parser->expression_depth == MAX_NESTING) {
        slang_refuse(parser, &first, "THE EXPRESSION IS NESTED TOO DEEPLY");
        return TYPE_NUMBER;
    }
    parser->expression_depth++;

    enum value_type type = operand(parser, level);

    for (const struct infix *infix; (infix = take_infix(parser, level)); type = TYPE_NUMBER) {
        if (infix->level != LEVEL_RELATION)
            require(parser, &first, type, TYPE_NUMBER);
        right_side(parser, infix, type);
    }
    parser->expression_depth--;
    return type;
}
