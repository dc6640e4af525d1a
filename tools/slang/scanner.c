/* Cards into tokens, and errors at their places. */
#include "tools/slang/parser.h"

#include "lib/base/alloc.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    NO_PUNCH = 0x7F
};

char slang_punched(uint8_t character, char otherwise)
{
    if (character == '\t')
        return ' ';
    if (character >= 'a' && character <= 'z')
        return (char)(character - 'a' + 'A');
    return (char)(character < ' ' || character > '~' ? otherwise : character);
}

/* The character being looked at, as a capital; 0 at the end of the card. */
static char peek(const struct parser *parser)
{
    struct bytes card = parser->cards[parser->card];

    if (parser->column >= card.size || parser->column >= SOURCE_COLUMNS)
        return '\0';
    return slang_punched(card.data[parser->column], NO_PUNCH);
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static bool is_letter(char character)
{
    return character >= 'A' && character <= 'Z';
}

static void skip_blanks(struct parser *parser)
{
    while (peek(parser) == ' ')
        parser->column++;
}

/* Goes to the first token of card `next` or a later one. False if there is none. */
static bool find_card(struct parser *parser, uint32_t next)
{
    for (; next < parser->card_count; next++) {
        parser->card = next;
        parser->column = 0;
        skip_blanks(parser);
        if (peek(parser) && peek(parser) != '*')
            return true;
    }
    parser->column = SOURCE_COLUMNS;
    return false;
}

static void keep(struct parser *parser, struct token *token)
{
    token->text[strlen(token->text)] = peek(parser);
    parser->column++;
}

static const char *scan_number(struct parser *parser, struct token *token)
{
    token->kind = TOKEN_NUMBER;
    for (; is_digit(peek(parser)); keep(parser, token))
        if (token->number <= SLANG_MAX_NUMBER)
            token->number = token->number * 10 + (peek(parser) - '0');
    if (peek(parser) == '.')
        return "NUMBERS ARE WHOLE";
    return token->number > SLANG_MAX_NUMBER ? "THE NUMBER IS TOO LARGE" : NULL;
}

static const char *scan_quoted(struct parser *parser, struct token *token)
{
    char quote = peek(parser);

    token->kind = TOKEN_QUOTED;
    for (parser->column++; peek(parser); keep(parser, token)) {
        if (peek(parser) == NO_PUNCH)
            return "THE TEXT HAS A CHARACTER THAT CANNOT BE PUNCHED";
        if (peek(parser) != quote)
            continue;
        parser->column++;
        if (peek(parser) != quote)
            return NULL;
    }
    return "THE TEXT HAS NO CLOSING QUOTE";
}

static const char *scan_sign(struct parser *parser, struct token *token)
{
    char first = peek(parser);

    token->kind = TOKEN_SIGN;
    keep(parser, token);
    if ((first == '<' && peek(parser) == '>') || (strchr("<>", first) && peek(parser) == '='))
        keep(parser, token);
    return strchr("+-*/()=,<>", first) ? NULL : "THIS CHARACTER HAS NO MEANING HERE";
}

/* Returns what is wrong with the token, if anything. */
static const char *scan_token(struct parser *parser, struct token *token)
{
    char first = peek(parser);

    *token = (struct token){.card = parser->card + 1, .column = parser->column + 1};
    if (!first)
        return NULL;
    if (is_digit(first))
        return scan_number(parser, token);
    if (first == '"' || first == '\'')
        return scan_quoted(parser, token);
    if (!is_letter(first))
        return scan_sign(parser, token);
    token->kind = TOKEN_WORD;
    while (is_letter(peek(parser)) || is_digit(peek(parser)))
        keep(parser, token);
    return NULL;
}

static bool asks_for_more(const struct token *token)
{
    static const char *const words[] = {"AND", "OR", "MOD"};

    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (token->kind == TOKEN_WORD && strcmp(token->text, words[i]) == 0)
            return true;
    return token->kind == TOKEN_SIGN && strchr("+-*/(=,<>", token->text[0]);
}

static const char *scan_next(struct parser *parser)
{
    uint32_t after = parser->column;

    skip_blanks(parser);
    if (!peek(parser) && asks_for_more(&parser->token))
        find_card(parser, parser->card + 1);
    else if (!peek(parser))
        parser->column = after;
    if (peek(parser) != ' ')
        return scan_token(parser, &parser->token);
    parser->token = (struct token){.card = parser->card + 1, .column = after + 1};
    return NULL;
}

void slang_scan(struct parser *parser)
{
    if (parser->statement_failed || parser->token.kind == TOKEN_END)
        return;

    const char *problem = scan_next(parser);

    if (problem)
        slang_refuse(parser, &parser->token, "%s", problem);
}

bool slang_scan_statement(struct parser *parser)
{
    parser->statement_failed = false;
    if (parser->given_up || !find_card(parser, parser->token.card))
        return false;

    const char *problem = scan_token(parser, &parser->token);

    if (problem)
        slang_refuse(parser, &parser->token, "%s", problem);
    return true;
}

void slang_refuse(struct parser *parser, const struct token *at, const char *format, ...)
{
    if (!parser->statement_failed && !parser->given_up) {
        struct diagnostic *diagnostic = &parser->diagnostics[parser->errors++];
        va_list arguments;

        diagnostic->card = at->card;
        diagnostic->column = at->column;
        va_start(arguments, format);
        vsnprintf(diagnostic->message, sizeof diagnostic->message, format, arguments);
        va_end(arguments);
        parser->given_up = parser->errors == SLANG_MAX_ERRORS;
    }
    parser->statement_failed = true;
    while (parser->token.kind != TOKEN_END)
        scan_next(parser);
}

void slang_refuse_token(struct parser *parser, const char *wanted)
{
    const struct token *token = &parser->token;

    if (token->kind == TOKEN_END)
        slang_refuse(parser, token, "EXPECTED %s", wanted);
    else
        slang_refuse(parser, token, "EXPECTED %s, NOT %.20s", wanted,
                     token->kind == TOKEN_QUOTED ? "QUOTED TEXT" : token->text);
}

bool slang_next_is(const struct parser *parser, const char *text)
{
    return parser->token.kind != TOKEN_QUOTED && strcmp(parser->token.text, text) == 0;
}

bool slang_take(struct parser *parser, const char *text)
{
    if (!slang_next_is(parser, text))
        return false;
    slang_scan(parser);
    return true;
}

void slang_expect(struct parser *parser, const char *text)
{
    if (!slang_take(parser, text))
        slang_refuse_token(parser, text);
}
