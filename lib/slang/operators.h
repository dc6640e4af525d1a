/* The S-machine that the compiler aims at and the interpreter is: its operators and registers. */
#pragma once

#include "lib/slang/object.h"

/*
 * An instruction is a 6-bit operator and an 18-bit operand. An address is a 6-bit segment number
 * and an 18-bit place in the segment: a word of code, or a character of data.
 */
enum {
    SLANG_LOW_BITS = 18,
    SLANG_LOW_MASK = (1 << SLANG_LOW_BITS) - 1,
    SLANG_NUMBER_WORDS = 2,
    SLANG_NUMBER_CHARACTERS = SLANG_NUMBER_WORDS * SLANG_WORD_CHARACTERS,
    SLANG_NUMBER_DIGITS = 16, /* with the sign */
    SLANG_STACK_CELLS = 48,
};

#define SLANG_MAX_NUMBER INT64_C(0x7FFFFFFFFFFF)

static inline uint32_t slang_join(uint32_t high, uint32_t low)
{
    return high << SLANG_LOW_BITS | low;
}

static inline uint32_t slang_high(uint64_t word)
{
    return (uint32_t)(word & SLANG_WORD_MASK) >> SLANG_LOW_BITS;
}

static inline uint32_t slang_low(uint64_t word)
{
    return (uint32_t)word & SLANG_LOW_MASK;
}

/* A number is two words, in two's complement. */
static inline int64_t slang_load_number(const uint64_t *words)
{
    uint64_t bits = (words[0] & SLANG_WORD_MASK) << SLANG_WORD_BITS | (words[1] & SLANG_WORD_MASK);

    return (int64_t)(bits & SLANG_MAX_NUMBER) - (int64_t)(bits & (SLANG_MAX_NUMBER + 1));
}

static inline void slang_store_number(uint64_t *words, int64_t number)
{
    words[0] = (uint64_t)number >> SLANG_WORD_BITS & SLANG_WORD_MASK;
    words[1] = (uint64_t)number & SLANG_WORD_MASK;
}

/*
 * The comments show the top of the stack before and after. A `field` is an address and a length. A
 * `text` is a length, whose characters are on top of the text stack; so ADD joins two texts.
 */
enum slang_operator {
    S_CARD = 1,   /* the operand is the card of the statement that follows */
    S_SMALL,      /* -- operand */
    S_ADDRESS,    /* -- the next word */
    S_LITERAL,    /* -- the number in the next two words */
    S_QUOTE,      /* -- text; `operand` characters follow */
    S_ROLL,       /* brings the cell that is `operand` below the top to the top */
    S_INDEX,      /* address subscript -- address; of `operand` elements, whose size follows */
    S_PART,       /* field column length -- field */
    S_LOAD,       /* address -- number */
    S_STORE,      /* address number -- */
    S_LOAD_TEXT,  /* field -- text */
    S_STORE_TEXT, /* field text -- */
    S_ADD,        /* number number -- number, and so are the next five */
    S_SUBTRACT,
    S_MULTIPLY,
    S_DIVIDE,
    S_MODULO,
    S_COMPARE,      /* the operand is a set of slang_order */
    S_NEGATE,       /* number -- number */
    S_NOT,          /* number -- number */
    S_JUMP,         /* to the address in the next word, as do the next four */
    S_JUMP_UNLESS,  /* number -- */
    S_AND_THEN,     /* jumps, leaving the number, if it is 0; else drops it */
    S_OR_ELSE,      /* jumps, leaving the number, unless it is 0; else drops it */
    S_CALL,         /* -- card and return address */
    S_RETURN,       /* card and return address -- */
    S_COMPARE_TEXT, /* text text -- number */
    S_DIGITS,       /* number -- text */
    S_EDIT,         /* number text -- text */
    S_VALUE,        /* text -- number */
    S_NUMERIC,      /* text -- number */
    S_TRIM,         /* text -- text */
    S_LENGTH,       /* text -- number */
    S_FIND,         /* text text -- number */
    S_CODE,         /* text -- number */
    S_CHARACTER,    /* number -- text */
    S_COMMUNICATE,  /* index number record -- ; see slang_communicate */
    S_ANSWER,       /* -- the number of the last answer */
    S_FILE_WORD,    /* index -- word `operand` / SLANG_MAX_FILES of a file's entry */
    S_UNIT,         /* -- text */
    S_OPERATORS,
};

enum slang_order {
    SLANG_LESS = 1,
    SLANG_EQUAL = 2,
    SLANG_GREATER = 4,
};

/* The operand of S_COMMUNICATE. The record is a text, unless a flag says otherwise. */
enum slang_communicate {
    SLANG_VERB_MASK = 0x1F,
    SLANG_FILE_SHIFT = 5,
    SLANG_FILE_MASK = 0x3F,
    SLANG_INTO_TEXT = 1 << 11, /* it is a length, and a text of that length is left */
    SLANG_NO_WAIT = 1 << 12,   /* it is a field of the resident data */
    SLANG_KEYED = 1 << 13,     /* the number may not be 0 */
};

/* The words that begin the resident data. The variables, file table and text stack follow. */
enum slang_register {
    SLANG_NEXT_INSTRUCTION,
    SLANG_CARD,
    SLANG_DEPTH,
    SLANG_TEXT_TOP, /* a character of the resident data */
    SLANG_FILE_TABLE,
    SLANG_FILE_COUNT,
    SLANG_UNIT_ADDRESS,
    SLANG_FAULT,
    SLANG_COMMUNICATING,
    SLANG_REQUEST_OPERAND,
    SLANG_REQUEST_INDEX,
    SLANG_REQUEST_NUMBER,
    SLANG_REQUEST_FIRST,
    SLANG_REQUEST_LENGTH,
    SLANG_RESULT, /* a number: the last answer, or the value that caused the fault */
    SLANG_STACK = SLANG_RESULT + SLANG_NUMBER_WORDS,
    SLANG_REGISTER_WORDS = SLANG_STACK + SLANG_STACK_CELLS * SLANG_NUMBER_WORDS,
};

/* An entry of the file table. */
enum slang_file_word {
    SLANG_FILE_SYMBOL,
    SLANG_FILE_ENDED,
    SLANG_FILE_FAILED,
    SLANG_FILE_SIZE,
    SLANG_FILE_KEY,
    SLANG_FILE_WORDS,
};
