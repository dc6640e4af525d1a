/* Declared names, and the blocks that are open. */
#include "tools/slang/parser.h"

#include "lib/base/alloc.h"

#include <inttypes.h>

const struct statement_form *slang_find_form(const struct statement_form *forms, const char *word)
{
    for (; forms->word; forms++)
        if (strcmp(forms->word, word) == 0)
            return forms;
    return NULL;
}

static bool is_reserved(const char *text)
{
    static const char *const words[] = {"AND",  "AT",  "BY",  "END", "FROM",
                                        "INTO", "MOD", "NOT", "OR",  "TO"};

    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcmp(words[i], text) == 0)
            return true;
    return slang_find_form(slang_declarations, text) ||
           slang_find_form(slang_control_statements, text) ||
           slang_find_form(slang_file_statements, text);
}

struct name *slang_find_name(struct parser *parser, const char *text)
{
    for (size_t i = parser->name_count; i-- > 0;)
        if (strcmp(parser->names[i].text, text) == 0)
            return &parser->names[i];
    return NULL;
}

static bool may_declare(struct parser *parser)
{
    const struct token *token = &parser->token;
    const struct name *earlier = slang_find_name(parser, token->text);
    size_t scope = parser->procedure ? parser->blocks[0].first_name : 0;

    if (token->kind != TOKEN_WORD)
        slang_refuse_token(parser, "A NAME");
    else if (strlen(token->text) > SLANG_NAME_LENGTH)
        slang_refuse(parser, token, "A NAME HAS AT MOST %d CHARACTERS", SLANG_NAME_LENGTH);
    else if (is_reserved(token->text))
        slang_refuse(parser, token, "%s IS A RESERVED WORD", token->text);
    else if (earlier && earlier >= parser->names + scope)
        slang_refuse(parser, token, "%s IS ALREADY DECLARED", token->text);
    else if (parser->name_count == MAX_NAMES)
        slang_refuse(parser, token, "A PROGRAM HAS AT MOST %d NAMES", MAX_NAMES);
    else
        return true;
    return false;
}

struct name *slang_declare(struct parser *parser, enum name_kind kind)
{
    bool allowed = may_declare(parser);
    struct name *name = allowed ? &parser->names[parser->name_count++] : &parser->spare_name;

    *name = (struct name){.kind = kind};
    if (allowed)
        memcpy(name->text, parser->token.text, SLANG_NAME_LENGTH);
    slang_scan(parser);
    return name;
}

struct name *slang_take_name(struct parser *parser, enum name_kind kind, const char *wanted)
{
    const struct token *token = &parser->token;
    struct name *name = token->kind == TOKEN_WORD ? slang_find_name(parser, token->text) : NULL;

    if (name && name->kind == kind) {
        slang_scan(parser);
        return name;
    }
    if (name)
        slang_refuse(parser, token, "%s IS NOT %s", name->text, wanted);
    else if (token->kind == TOKEN_WORD && !is_reserved(token->text))
        slang_refuse(parser, token, "%.20s IS NOT DECLARED", token->text);
    else
        slang_refuse_token(parser, wanted);
    return NULL;
}

int64_t slang_take_constant(struct parser *parser, int64_t least, int64_t most)
{
    struct token first = parser->token;
    int64_t sign = slang_take(parser, "-") ? -1 : 1;
    int64_t value = parser->token.number;

    if (parser->token.kind == TOKEN_NUMBER) {
        slang_scan(parser);
    } else {
        const struct name *name = slang_take_name(parser, NAME_CONSTANT, "A CONSTANT");

        value = name ? name->value : 0;
    }
    value *= sign;
    if (value >= least && value <= most)
        return value;
    slang_refuse(parser, &first, "EXPECTED A NUMBER FROM %" PRId64 " TO %" PRId64, least, most);
    return least;
}

struct block *slang_open_block(struct parser *parser, enum block_kind kind,
                               const struct token *word)
{
    if (parser->depth == MAX_NESTING) {
        slang_refuse(parser, word, "BLOCKS ARE NESTED MORE THAN %d DEEP", MAX_NESTING);
        parser->given_up = true;
        parser->depth--;
    }

    struct block *block = &parser->blocks[parser->depth++];

    *block = (struct block){.kind = kind,
                            .opening = *word,
                            .top = slang_here(parser),
                            .first_name = parser->name_count};
    return block;
}

struct block *slang_block(struct parser *parser)
{
    return parser->depth ? &parser->blocks[parser->depth - 1] : NULL;
}
