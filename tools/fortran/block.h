/*
 * A run of code that is entered only at its top, written with values in the place of registers.
 * Asking twice for the same value gives the first again, and a value that nothing uses makes no
 * code. When the block is finished, registers.c gives each value an X register.
 *
 * X1 to X6 hold values. X7 only carries a word to memory. X0 and B1 to B6 belong to the DO loop in
 * hand, or to a call. B7 is scratch.
 */
#pragma once

#include "tools/fortran/code.h"

/* The number of the operation that makes the value; 0 for none. It dies with its block. */
typedef uint32_t value_id;

enum {
    LOOP_REGISTER = 0,
    RESULT_REGISTER = 6, /* and the next */
    LAST_FREE_B = 6,
};

/* The sum of a value, a B register and a place. */
struct address {
    value_id index;
    unsigned b;
    struct place place;
    bool is_private; /* no other address can reach this word */
};

enum operation_kind {
    DO_CONSTANT,
    DO_ADDRESS,
    DO_COMPUTE,
    DO_SHIFT,
    DO_FIX,
    DO_LOAD,
    DO_RECEIVE,
    /* These are done whether or not any value comes of them. */
    DO_STORE,
    DO_SET_B,
    DO_PASS,
    DO_TEST,
    DO_JUMP,
    DO_CALL,
};

struct operation {
    enum operation_kind kind;
    enum opcode opcode;
    unsigned number;      /* a register, a shift count, a condition, or a call's card */
    value_id operands[2]; /* the first is the index of `address`, where there is one */
    struct address address;
    uint64_t constant;
    struct place back; /* where a call through a dummy argument returns */
};

/* Words of BASE_DATA that are used again and again. */
struct pool {
    struct place *places;
    size_t count, used;
};

struct block {
    struct code code;
    struct operation *operations;
    size_t count, capacity;
    struct pool spills;
};

value_id block_constant(struct block *block, uint64_t word);
value_id block_integer(struct block *block, int64_t number);
/* False if the value is not known until the program runs. */
bool block_is_constant(const struct block *block, value_id value, int64_t *number);
value_id block_address(struct block *block, struct address address);
value_id block_compute(struct block *block, enum opcode opcode, value_id j, value_id k);
/* For the opcodes that take only Xk. */
value_id block_transform(struct block *block, enum opcode opcode, value_id k);
value_id block_shift(struct block *block, enum opcode opcode, value_id value, unsigned places);
/* A real's integer part, as an integer. */
value_id block_fix(struct block *block, value_id value);

/* Integer arithmetic, with constants folded. */
value_id block_add(struct block *block, value_id left, value_id right);
value_id block_subtract(struct block *block, value_id left, value_id right);
value_id block_multiply(struct block *block, value_id left, value_id right);

value_id block_load(struct block *block, struct address address);
void block_store(struct block *block, struct address address, value_id value);
void block_set_b(struct block *block, unsigned b, struct address address);
/* Puts the value in this X register, to stay there until the next call or jump. */
void block_pass(struct block *block, unsigned x, value_id value);
/* What is now in LOOP_REGISTER, or right after a call in X6 or X7. */
value_id block_receive(struct block *block, unsigned x);

void block_test(struct block *block, enum condition condition, value_id value, struct place target);
void block_call(struct block *block, struct address entry);
/* These three finish the block, and begin another. */
void block_jump(struct block *block, struct address target);
void block_define(struct block *block, struct place point);
void block_finish(struct block *block);

void block_free(struct block *block);

/* For registers.c. */
void block_assign_registers(struct block *block);
/* Whether the operation may change the word at this address. */
bool block_may_change(const struct operation *operation, const struct address *address);
struct place pool_take(struct pool *pool, struct program_unit *unit, size_t words);

static inline struct address address_at(struct place place)
{
    return (struct address){.place = place};
}

/* Of a word that only the compiler's own code touches. */
static inline struct address address_private(struct place place)
{
    return (struct address){.place = place, .is_private = true};
}

static inline struct address address_plus(struct address address, int64_t words)
{
    address.place.offset += words;
    return address;
}
