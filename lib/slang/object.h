/*
 * An object program of the S-language: a flat array of 24-bit words, three characters to a word.
 *
 *     the program parameter block (PPB)
 *     a file parameter block (FPB) for each file            } the head
 *     the code segment dictionary, then the data dictionary
 *     the segments, each starting at a multiple of SLANG_BLOCK_WORDS
 *
 * A host loads a segment by copying it, anywhere. Data segment 0 is the resident data, and begins
 * with the interpreter's registers, already set for the first statement. Characters are ASCII.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

enum {
    SLANG_WORD_BITS = 24,
    SLANG_WORD_MASK = 0xFFFFFF,
    SLANG_WORD_CHARACTERS = 3,
    SLANG_BLOCK_WORDS = 60, /* 180 characters, a segment of Burroughs disk */
    SLANG_MAX_OBJECT_WORDS = 4000 * SLANG_BLOCK_WORDS,
    SLANG_MAX_HEAD_WORDS = 15 * SLANG_BLOCK_WORDS,
    SLANG_MAX_FILES = 32,
    SLANG_MAX_SEGMENTS = 64, /* of each kind */
    SLANG_NAME_LENGTH = 12,
    SLANG_LABEL_LENGTH = 21, /* "MULTIFILE0/IDENTIFIER" */
    SLANG_MAX_RECORD = 1800, /* characters, in a record and in any communicate */
    SLANG_MAX_RECORDS = 1000000,
    SLANG_MAX_BUFFERS = 8,
};

enum slang_device {
    SLANG_READER,
    SLANG_PRINTER,
    SLANG_PUNCH,
    SLANG_TAPE,
    SLANG_DISK,
    SLANG_REMOTE,
    SLANG_SORTER,
    SLANG_DEVICES,
};

/* An FPB. */
struct slang_file {
    char name[SLANG_NAME_LENGTH + 1];
    char label[SLANG_LABEL_LENGTH + 1]; /* the name, unless the program gives a LABEL */
    enum slang_device device;
    uint32_t symbol;  /* its symbolic unit address: see slang_symbol_text */
    uint32_t record;  /* characters, 1 to SLANG_MAX_RECORD */
    uint32_t records; /* a disk file's capacity, 1 to SLANG_MAX_RECORDS */
    uint32_t buffers; /* 1 to SLANG_MAX_BUFFERS */
};

enum slang_segment_kind {
    SLANG_CODE,
    SLANG_DATA,
    SLANG_SEGMENT_KINDS,
};

/* An entry of a dictionary. The segment is never empty, and lies inside the object. */
struct slang_segment {
    uint32_t start, words;
};

/* The head, decoded. */
struct slang_program {
    char name[SLANG_NAME_LENGTH + 1];
    uint32_t words; /* of the whole object: a multiple of SLANG_BLOCK_WORDS */
    uint32_t file_count;
    uint32_t segment_count[SLANG_SEGMENT_KINDS]; /* at least one of each */
    struct slang_file files[SLANG_MAX_FILES];
    struct slang_segment segments[SLANG_SEGMENT_KINDS][SLANG_MAX_SEGMENTS];
};

/*
 * Decodes and checks the head, from the first `count` words of an object, which may be anything.
 * SLANG_MAX_HEAD_WORDS are always enough. The caller checks that it has program->words in all.
 */
bool slang_read_head(const uint64_t *words, size_t count, struct slang_program *program,
                     struct error *error);
/* The length of the head, in whole blocks' worth of words. It depends only on the counts. */
uint32_t slang_head_words(const struct slang_program *program);
void slang_write_head(const struct slang_program *program, uint64_t *words);

/* "READER", as programs spell it. */
const char *slang_device_name(enum slang_device device);

/* Characters in words, counted from 0 at the left of words[0]. */
void slang_unpack(const uint64_t *words, size_t first, uint8_t *characters, size_t count);
void slang_pack(uint64_t *words, size_t first, const uint8_t *characters, size_t count);

static inline uint32_t slang_words_for(uint32_t characters)
{
    return (characters + SLANG_WORD_CHARACTERS - 1) / SLANG_WORD_CHARACTERS;
}

static inline uint32_t slang_whole_blocks(uint32_t words)
{
    return (words + SLANG_BLOCK_WORDS - 1) / SLANG_BLOCK_WORDS * SLANG_BLOCK_WORDS;
}

/*
 * A symbolic unit address is three characters of six bits. A file's name is its symbol if it is
 * short enough; a longer one gets "$" and the file's number. 0 is no symbol.
 */
enum {
    SLANG_SYMBOL_BITS = 18,
    SLANG_SYMBOL_LENGTH = 3
};

struct slang_symbol_text {
    char text[SLANG_SYMBOL_LENGTH + 1];
};

uint32_t slang_symbol(const char *text);
struct slang_symbol_text slang_symbol_text(uint32_t symbol);
/* Adds to the digits that end a symbol: T09 and 1 give T10. 0 if they cannot hold the sum. */
uint32_t slang_symbol_indexed(uint32_t symbol, int64_t index);
