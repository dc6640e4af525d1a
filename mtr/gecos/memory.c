/* The supervisor's way into memory, which notes every word that it changes. */
#include "mtr/gecos/system.h"

#include <stdarg.h>
#include <stdio.h>

void gecos_store(struct gecos *gecos, uint32_t address, uint64_t word)
{
    address &= GE_HALF_MASK;
    word &= GE_WORD_MASK;
    if (gecos->memory[address] == word)
        return;
    gecos->memory[address] = word;

    struct changes *changes = gecos->changes;
    uint16_t line = (uint16_t)(address / CHANGE_LINE_WORDS);
    uint8_t offset = address % CHANGE_LINE_WORDS;

    if (!changes->spans[line].end)
        changes->lines[changes->count++] = line;
    if (!changes->spans[line].end || offset < changes->spans[line].first)
        changes->spans[line].first = offset;
    if (offset >= changes->spans[line].end)
        changes->spans[line].end = offset + 1;
}

static int compare_lines(const void *one, const void *other)
{
    return *(const uint16_t *)one - *(const uint16_t *)other;
}

/* Neighbouring lines make one range, since memory ports forget whole lines anyway. */
void gecos_report_changes(struct gecos *gecos, struct turn *turn)
{
    struct changes *changes = gecos->changes;

    qsort(changes->lines, changes->count, sizeof *changes->lines, compare_lines);
    for (size_t i = 0; i < changes->count; i++) {
        uint32_t line = changes->lines[i];
        uint32_t first = line * CHANGE_LINE_WORDS + changes->spans[line].first;

        for (; i + 1 < changes->count && changes->lines[i + 1] == line + 1; i++)
            changes->spans[line++].end = 0;
        turn_memory_changed(turn, first,
                            line * CHANGE_LINE_WORDS + changes->spans[line].end - first);
        changes->spans[line].end = 0;
    }
    changes->count = 0;
}

const uint64_t *gecos_words(const struct gecos *gecos, uint32_t address, uint32_t count)
{
    return gecos->memory + smaller(address, GE_MEMORY_WORDS - count);
}

void gecos_store_words(struct gecos *gecos, uint32_t address, const uint64_t *words, size_t count)
{
    for (uint32_t i = 0; i < count; i++)
        gecos_store(gecos, address + i, words[i]);
}

void gecos_clear(struct gecos *gecos, uint32_t address, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        gecos_store(gecos, address + i, 0);
}

uint64_t gecos_time_at(const struct gecos *gecos, uint32_t address)
{
    return peek(gecos, address) << GE_WORD_BITS | peek(gecos, address + 1);
}

void gecos_store_time(struct gecos *gecos, uint32_t address, uint64_t time_ns)
{
    gecos_store(gecos, address, time_ns >> GE_WORD_BITS);
    gecos_store(gecos, address + 1, time_ns);
}

struct gecos_text gecos_text_at(const struct gecos *gecos, uint32_t address, uint32_t count)
{
    struct gecos_text text = {""};
    size_t length = 0, most = smaller(count * GE_CHARACTERS_PER_WORD, sizeof text.text - 1);
    uint64_t any = 0;

    for (uint32_t i = 0; i < most; i++) {
        uint64_t word = peek(gecos, address + i / GE_CHARACTERS_PER_WORD);

        any |= word;
        text.text[i] = ge_bcd_to_ascii(ge_character(word, i % GE_CHARACTERS_PER_WORD));
        length = text.text[i] == ' ' ? length : i + 1;
    }
    text.text[any ? length : 0] = '\0';
    return text;
}

void gecos_store_text(struct gecos *gecos, uint32_t address, uint32_t count, const char *text)
{
    for (uint32_t i = 0; i < count; i++) {
        gecos_store(gecos, address + i, ge_bcd_word(text));
        text += strnlen(text, GE_CHARACTERS_PER_WORD);
    }
}

struct gecos_text gecos_format(const char *format, ...)
{
    struct gecos_text text;
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text.text, sizeof text.text, format, arguments);
    va_end(arguments);
    return text;
}
