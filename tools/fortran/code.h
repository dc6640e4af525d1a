/* The instructions of one program unit, packed into words, and the module that is made of them. */
#pragma once

#include "tools/fortran/tree.h"

/* In COMPASS's notation. */
enum opcode {
    OPCODE_RJ = 001,
    OPCODE_JP = 002,      /* Bi+K */
    OPCODE_TEST = 003,    /* Xj,K, with an enum condition in i */
    OPCODE_EQ = 004,      /* Bi,Bj,K */
    OPCODE_COPY = 010,    /* BXi Xj */
    OPCODE_AND = 011,     /* BXi Xj*Xk */
    OPCODE_OR = 012,      /* BXi Xj+Xk */
    OPCODE_XOR = 013,     /* BXi Xj-Xk */
    OPCODE_NOT = 014,     /* BXi -Xk */
    OPCODE_AND_NOT = 015, /* BXi -Xk*Xj */
    OPCODE_LEFT = 020,    /* LXi jk */
    OPCODE_RIGHT = 021,   /* AXi jk */
    OPCODE_LEFT_BY_B = 022,
    OPCODE_NORMALIZE = 024,
    OPCODE_UNPACK = 026,
    OPCODE_PACK = 027,
    OPCODE_FLOAT_ADD = 030,
    OPCODE_FLOAT_SUBTRACT = 031,
    OPCODE_ROUND_ADD = 034,
    OPCODE_ROUND_SUBTRACT = 035,
    OPCODE_INTEGER_ADD = 036,
    OPCODE_INTEGER_SUBTRACT = 037,
    OPCODE_ROUND_MULTIPLY = 041,
    OPCODE_DOUBLE_MULTIPLY = 042, /* of two integers, their product */
    OPCODE_MASK = 043,
    OPCODE_FLOAT_DIVIDE = 044,
    OPCODE_ROUND_DIVIDE = 045,
    OPCODE_PASS = 046,

    /* To each of these is added one of the four forms that follow. */
    OPCODE_SET_A = 050,
    OPCODE_SET_B = 060,
    OPCODE_SET_X = 070,
    B_PLUS_K = 1,
    X_PLUS_K = 2,
    X_PLUS_B = 3,
    B_PLUS_B = 6,
};

enum condition {
    IF_ZERO,
    IF_NOT_ZERO,
    IF_POSITIVE, /* by the sign alone */
    IF_NEGATIVE,
};

struct code {
    struct program_unit *unit;
    uint16_t *parcels;
    size_t parcel_count;
    struct code_reference *references;
    size_t reference_count;
    uint32_t *points; /* the word that each BASE_CODE number stands for */
    uint32_t point_count;
    struct names literals;
};

void code_short(struct code *code, unsigned opcode, unsigned i, unsigned j, unsigned k);
void code_long(struct code *code, unsigned opcode, unsigned i, unsigned j, struct place k);
void code_with_count(struct code *code, enum opcode opcode, unsigned i, unsigned count);
/* By the shortest instruction. Only X1 to X5 can take a constant that must be loaded. */
void code_constant(struct code *code, unsigned x, uint64_t constant);
bool code_must_load(uint64_t constant);
/* Fills the word with passes, since a jump can only reach the top of one. */
void code_force_upper(struct code *code);
void code_zero_word(struct code *code);

struct place code_new_point(struct code *code);
/* At the top of the next word. */
void code_define(struct code *code, struct place point);

/* From the module's origin: the data come first. Final only once no more data are added. */
uint32_t code_address(const struct code *code, struct place place);
/* Gives the unit's object its words, externals and fixups. */
void code_make_module(struct code *code);
