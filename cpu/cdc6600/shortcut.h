/*
 * The interpreter's shortcuts for the commonest floating-point instructions on ordinary operands.
 * Each gives exactly the result of floating.h, or changes nothing and returns false.
 */
#pragma once

#include "cpu/cdc6600/semantics.h"

enum {
    SPARE_BITS = HOST_BITS - WORD_BITS,
    ABOVE_COEFFICIENT_BITS = HOST_BITS - COEFFICIENT_BITS,
    /* Of the last place of a coefficient that is at the top of a host word. */
    QUARTER_PLACE = 1 << (ABOVE_COEFFICIENT_BITS - 2),
    /* Numbers from about 2**-400 to 2**47: negative exponents, and no product out of range. */
    LEAST_ORDINARY_FIELD = 01100,
};

static inline bool field_is_ordinary(uint64_t field)
{
    return field >= LEAST_ORDINARY_FIELD && field < FIELD_INDEFINITE - 1;
}

/* -1 for a negative word, or else 0. */
static inline int64_t host_sign(uint64_t word)
{
    return (int64_t)(word << SPARE_BITS) >> (HOST_BITS - 1);
}

static inline uint64_t with_sign(uint64_t word, int64_t sign)
{
    return word ^ (uint64_t)sign >> SPARE_BITS;
}

/* A number taken apart. Its field is ordinary or one more, and its coefficient is not zero. */
struct number {
    int64_t sign;
    uint64_t field, coefficient;
};

static inline uint64_t number_word(struct number number)
{
    return with_sign(number.field << COEFFICIENT_BITS | number.coefficient, number.sign);
}

/* The magnitude at the top of a host word, with copies of the sign in the spare bits below. */
static inline uint64_t folded(uint64_t word)
{
    return word << SPARE_BITS ^ (uint64_t)host_sign(word);
}

static inline int64_t folded_sign(uint64_t number)
{
    return -(int64_t)(number & 1);
}

static inline uint64_t folded_field(uint64_t number)
{
    return number >> (COEFFICIENT_BITS + SPARE_BITS);
}

static inline int64_t folded_coefficient(uint64_t number)
{
    return (int64_t)(number >> SPARE_BITS & COEFFICIENT_MASK);
}

/*
 * Truncating the 96-bit sum rounds it down, as an arithmetic shift of the signed addend does. So of
 * the lower half only the round bit has to be kept.
 */
SPECIALIZED bool shortcut_add(struct registers *registers, enum operation operation,
                              const struct designators *named, struct number *result)
{
    bool subtracts = operation == OP_FLOAT_SUBTRACT || operation == OP_ROUND_SUBTRACT;
    bool rounds = operation == OP_ROUND_ADD || operation == OP_ROUND_SUBTRACT;
    uint64_t xj = registers->x[named->j], xk = registers->x[named->k];
    uint64_t one = folded(xj), other = folded(subtracts ? word_complement(xk) : xk);
    uint64_t larger = one > other ? one : other, smaller = one > other ? other : one;
    uint64_t field = folded_field(larger), distance = field - folded_field(smaller);

    if (RARELY(!field_is_ordinary(field) || distance >= COEFFICIENT_BITS))
        return false;

    int64_t opposed = folded_sign(larger ^ smaller);
    int64_t augend = folded_coefficient(larger), addend = folded_coefficient(smaller);

    if (rounds) {
        int64_t both_normalized = (augend & addend) >> (COEFFICIENT_BITS - 1);

        augend = 2 * augend + 1;
        addend = 2 * addend + ((both_normalized | opposed) & 1);
    }

    int64_t sum = (augend + (((addend ^ opposed) - opposed) >> distance)) >> rounds;
    uint64_t carry = (uint64_t)sum >> COEFFICIENT_BITS;

    if (RARELY(sum <= 0))
        return false;
    *result = (struct number){folded_sign(larger), field + carry, (uint64_t)sum >> carry};
    registers->x[named->i] = number_word(*result);
    return true;
}

SPECIALIZED bool shortcut_multiply(uint64_t left, uint64_t right, enum precision precision,
                                   uint64_t *result)
{
    uint64_t one = folded(left), other = folded(right);
    uint64_t field = folded_field(one) + folded_field(other);
    int64_t sign = folded_sign(one ^ other);

    if (RARELY(!field_is_ordinary(folded_field(one)) || !field_is_ordinary(folded_field(other))))
        return false;
    one = one >> SPARE_BITS << ABOVE_COEFFICIENT_BITS;
    other = other >> SPARE_BITS << ABOVE_COEFFICIENT_BITS;

    uint64_t rounding = precision == FLOAT_ROUNDED ? QUARTER_PLACE : 0;
    uint64_t product = (uint64_t)((accumulator)one * other >> HOST_BITS) + rounding;
    uint64_t shift = (one & other & ~product) >> (HOST_BITS - 1);

    field = field + COEFFICIENT_BITS - shift - FIELD_INDEFINITE;
    field += field >= FIELD_INDEFINITE;
    *result =
        with_sign(field << COEFFICIENT_BITS | product << shift >> ABOVE_COEFFICIENT_BITS, sign);
    return true;
}

/* Does an NX whose Xk is `number`. */
SPECIALIZED void shortcut_normalize_number(struct registers *registers,
                                           const struct designators *named, struct number number)
{
    unsigned shift = (unsigned)__builtin_clzll(number.coefficient) - ABOVE_COEFFICIENT_BITS;

    number.field -= shift;
    number.coefficient <<= shift;
    registers->x[named->i] = number_word(number);
    set_b(registers, named->j, shift);
}

SPECIALIZED bool shortcut_normalize(struct registers *registers, const struct designators *named)
{
    uint64_t word = registers->x[named->k], magnitude = with_sign(word, host_sign(word));
    struct number number = {host_sign(word), magnitude >> COEFFICIENT_BITS,
                            magnitude & COEFFICIENT_MASK};

    if (RARELY(!field_is_ordinary(number.field) || !number.coefficient))
        return false;
    shortcut_normalize_number(registers, named, number);
    return true;
}

static inline bool operation_has_shortcut_add(enum operation operation)
{
    return operation == OP_FLOAT_ADD || operation == OP_FLOAT_SUBTRACT ||
           operation == OP_ROUND_ADD || operation == OP_ROUND_SUBTRACT;
}

static inline bool operation_has_shortcut(enum operation operation)
{
    return operation_has_shortcut_add(operation) || operation == OP_FLOAT_MULTIPLY ||
           operation == OP_ROUND_MULTIPLY || operation == OP_NORMALIZE;
}

SPECIALIZED bool shortcut_execute(struct registers *registers, enum operation operation,
                                  const struct designators *named)
{
    uint64_t *x = registers->x;
    struct number sum;

    switch (operation) {
    case OP_FLOAT_MULTIPLY:
        return shortcut_multiply(x[named->j], x[named->k], FLOAT_SINGLE, &x[named->i]);
    case OP_ROUND_MULTIPLY:
        return shortcut_multiply(x[named->j], x[named->k], FLOAT_ROUNDED, &x[named->i]);
    case OP_NORMALIZE:
        return shortcut_normalize(registers, named);
    default:
        return operation_has_shortcut_add(operation) &&
               shortcut_add(registers, operation, named, &sum);
    }
}
