/* The segments as they grow, and the object program that is made of them. */
#include "tools/slang/parser.h"

#include "lib/base/alloc.h"

enum {
    BLANK_WORD = ' ' << 16 | ' ' << 8 | ' ',
    /* What is left when the head and the rounding of every segment are allowed for. */
    MAX_TOTAL_WORDS = SLANG_MAX_OBJECT_WORDS - SLANG_MAX_HEAD_WORDS -
                      SLANG_SEGMENT_KINDS * SLANG_MAX_SEGMENTS * SLANG_BLOCK_WORDS,
};

static void give_up(struct parser *parser, const char *reason)
{
    slang_refuse(parser, &parser->token, "%s", reason);
    parser->given_up = true;
}

/* NULL, with an error, if there is no room. */
static uint64_t *extend(struct parser *parser, struct words *segment, uint32_t count, uint64_t fill)
{
    if (parser->total_words + count > MAX_TOTAL_WORDS) {
        give_up(parser, "THE PROGRAM IS TOO LARGE");
        return NULL;
    }
    segment->words = alloc_grow(segment->words, &segment->capacity, segment->count + count + 1,
                                sizeof *segment->words);
    for (uint32_t i = 0; i < count; i++)
        segment->words[segment->count++] = fill;
    parser->total_words += count;
    return segment->words + segment->count - count;
}

static uint64_t *extend_code(struct parser *parser, uint32_t count, uint64_t fill)
{
    return extend(parser, &parser->segments[SLANG_CODE][slang_high(slang_here(parser))], count,
                  fill);
}

uint32_t slang_here(const struct parser *parser)
{
    uint32_t segment = parser->program.segment_count[SLANG_CODE] - 1;

    return slang_join(segment, (uint32_t)parser->segments[SLANG_CODE][segment].count);
}

uint32_t slang_constant_since(const struct parser *parser, uint32_t start, uint32_t otherwise)
{
    if (slang_here(parser) != start + 1)
        return otherwise;

    uint64_t word = parser->segments[SLANG_CODE][slang_high(start)].words[slang_low(start)];

    return slang_high(word) == S_SMALL ? slang_low(word) : otherwise;
}

void slang_emit_word(struct parser *parser, uint64_t word)
{
    extend_code(parser, 1, word);
}

void slang_emit(struct parser *parser, enum slang_operator code, uint32_t operand)
{
    slang_emit_word(parser, slang_join(code, operand));
}

void slang_emit_with(struct parser *parser, enum slang_operator code, uint32_t address)
{
    slang_emit(parser, code, 0);
    slang_emit_word(parser, address);
}

void slang_emit_number(struct parser *parser, int64_t number)
{
    if (number >= 0 && number <= SLANG_LOW_MASK) {
        slang_emit(parser, S_SMALL, (uint32_t)number);
        return;
    }
    slang_emit(parser, S_LITERAL, 0);

    uint64_t *words = extend_code(parser, SLANG_NUMBER_WORDS, 0);

    if (words)
        slang_store_number(words, number);
}

void slang_emit_quoted(struct parser *parser, const char *text)
{
    uint32_t length = (uint32_t)strlen(text);

    slang_emit(parser, S_QUOTE, length);
    parser->statement_need += length;

    uint64_t *words = extend_code(parser, slang_words_for(length), BLANK_WORD);

    if (words)
        slang_pack(words, 0, (const uint8_t *)text, length);
}

void slang_emit_forward(struct parser *parser, enum slang_operator code, uint32_t *chain)
{
    slang_emit_with(parser, code, *chain);
    *chain = slang_here(parser) - 1;
}

void slang_land(struct parser *parser, uint32_t *chain)
{
    while (*chain && !parser->given_up) {
        uint64_t *word = &parser->segments[SLANG_CODE][slang_high(*chain)].words[slang_low(*chain)];

        *chain = (uint32_t)*word;
        *word = slang_here(parser);
    }
}

bool slang_new_segment(struct parser *parser, enum slang_segment_kind kind, const struct token *at)
{
    if (parser->program.segment_count[kind] == SLANG_MAX_SEGMENTS) {
        slang_refuse(parser, at, "A PROGRAM HAS AT MOST %d SEGMENTS OF EACH KIND",
                     SLANG_MAX_SEGMENTS);
        return false;
    }
    parser->program.segment_count[kind]++;
    return true;
}

uint32_t slang_reserve(struct parser *parser, uint32_t segment, enum value_type type,
                       uint64_t characters)
{
    struct words *data = &parser->segments[SLANG_DATA][segment];
    uint32_t first = (uint32_t)data->count * SLANG_WORD_CHARACTERS;

    if (first + characters > SLANG_LOW_MASK)
        give_up(parser, "THE DATA SEGMENT IS TOO LARGE");
    else
        extend(parser, data, slang_words_for((uint32_t)characters),
               type == TYPE_TEXT ? BLANK_WORD : 0);
    return slang_join(segment, first);
}

static void finish_resident_data(struct parser *parser)
{
    const struct slang_program *program = &parser->program;
    uint32_t table = slang_reserve(parser, 0, TYPE_NUMBER,
                                   program->file_count * SLANG_FILE_WORDS * SLANG_WORD_CHARACTERS) /
                     SLANG_WORD_CHARACTERS;
    uint32_t text_stack = slang_reserve(parser, 0, TYPE_TEXT, parser->text_need);
    uint64_t *words = parser->segments[SLANG_DATA][0].words;

    if (parser->errors)
        return;
    words[SLANG_NEXT_INSTRUCTION] = parser->entry;
    words[SLANG_TEXT_TOP] = text_stack;
    words[SLANG_FILE_TABLE] = table;
    words[SLANG_FILE_COUNT] = program->file_count;
    for (uint32_t i = 0; i < program->file_count; i++)
        words[table + i * SLANG_FILE_WORDS + SLANG_FILE_SYMBOL] = program->files[i].symbol;
}

void slang_link(struct parser *parser, struct slang_compilation *result)
{
    struct slang_program *program = &parser->program;

    finish_resident_data(parser);
    if (parser->errors)
        return;
    program->words = slang_head_words(program);
    for (size_t kind = 0; kind < SLANG_SEGMENT_KINDS; kind++)
        for (size_t i = 0; i < program->segment_count[kind]; i++) {
            uint32_t words = (uint32_t)parser->segments[kind][i].count;

            program->segments[kind][i] = (struct slang_segment){program->words, words};
            program->words += slang_whole_blocks(words);
        }
    result->words = program->words;
    result->object = alloc_zeroed(program->words, sizeof *result->object);
    slang_write_head(program, result->object);
    for (size_t kind = 0; kind < SLANG_SEGMENT_KINDS; kind++)
        for (size_t i = 0; i < program->segment_count[kind]; i++)
            memcpy(result->object + program->segments[kind][i].start,
                   parser->segments[kind][i].words,
                   program->segments[kind][i].words * sizeof *result->object);
}
