/* The insides of the interpreter: the S-machine's registers and its two stacks. */
#pragma once

#include "cpu/slang/interpreter.h"
#include "lib/slang/operators.h"

enum slang_fault {
    FAULT_NONE,
    FAULT_DAMAGED,
    FAULT_STACK,
    FAULT_OVERFLOW,
    FAULT_DIVISION,
    FAULT_SUBSCRIPT,
    FAULT_COLUMN,
    FAULT_LENGTH,
    FAULT_NOT_NUMERIC,
    FAULT_CHARACTER,
    FAULT_KEY,
    FAULT_UNIT,
    FAULT_RECORD,
    FAULT_KINDS,
};

struct s_segment {
    uint64_t *words;
    uint32_t count;
};

/* Some characters of a segment, all of which are inside it. */
struct s_text {
    uint64_t *words;
    uint32_t first, length;
};

/* For one call of the interpreter. After a fault, what is left of the operator does no harm. */
struct s_machine {
    const struct slang_host *host;
    struct s_segment resident;
    struct s_segment code; /* the segment last fetched from, and its number */
    uint32_t code_number;
    struct slang_stop absent; /* a segment fault, once this operator has met one */
    uint32_t operand;
    uint64_t characters; /* handled by this operator, for its time */
};

/* False if the resident data cannot even hold the registers. */
bool s_machine_open(struct s_machine *machine, const struct slang_host *host);
/* No words if the place is not inside memory. */
struct s_segment s_machine_segment(const struct slang_host *host, struct slang_place place);
/* Tells the host of a change. */
void s_machine_changed(const struct s_machine *machine, const uint64_t *words, uint32_t count);
/* Only the first fault counts. */
void s_machine_fault(struct s_machine *machine, enum slang_fault fault, int64_t value);

static inline uint32_t s_register(const struct s_machine *machine, enum slang_register name)
{
    return (uint32_t)machine->resident.words[name] & SLANG_WORD_MASK;
}

static inline void s_set_register(struct s_machine *machine, enum slang_register name,
                                  uint64_t value)
{
    machine->resident.words[name] = value & SLANG_WORD_MASK;
}

void s_push(struct s_machine *machine, int64_t number);
int64_t s_pop(struct s_machine *machine);

/* Empty, with a fault, if it is not inside the segment. */
struct s_text s_text_in(struct s_machine *machine, struct s_segment segment, int64_t first,
                        int64_t length);
/* Makes a text on top of the stacks, for the caller to fill. */
struct s_text s_push_text(struct s_machine *machine, int64_t length);
void s_push_characters(struct s_machine *machine, const char *characters);
/* Its characters last until the next text is pushed. */
struct s_text s_pop_text(struct s_machine *machine);
/* Past its end, a text is blank. */
uint8_t s_text_at(struct s_text text, uint32_t index);
void s_text_put(struct s_text text, uint32_t index, uint8_t character);
void s_text_move(struct s_machine *machine, struct s_text to, struct s_text from);

/* The operators of text.c. */
void s_compare_text(struct s_machine *machine);
void s_digits(struct s_machine *machine);
void s_edit(struct s_machine *machine);
void s_value(struct s_machine *machine);
void s_numeric(struct s_machine *machine);
void s_trim(struct s_machine *machine);
void s_length(struct s_machine *machine);
void s_find(struct s_machine *machine);
void s_code(struct s_machine *machine);
void s_character(struct s_machine *machine);

/* The operators of communicate.c. */
void s_communicate(struct s_machine *machine);
void s_answer(struct s_machine *machine);
void s_file_word(struct s_machine *machine);
void s_unit(struct s_machine *machine);

static inline enum slang_order s_order(int64_t left, int64_t right)
{
    return left < right ? SLANG_LESS : left > right ? SLANG_GREATER : SLANG_EQUAL;
}
