/*
 * The fast path's FAD, FSB and FMP on ordinary operands, with A and Q kept apart: 128-bit shifts
 * are slow. Each gives exactly the result of floating.h, or changes nothing and returns false.
 */
#pragma once

#include "cpu/ge635/floating.h"

enum {
    FRACTION_BITS = SINGLE_BITS - 1,
    HOST_BITS = 64,
};

/* A `struct real` whose mantissa is upper * 2^36 + lower. `lower` has 36 bits. */
struct split {
    int64_t upper;
    uint64_t lower;
    int exponent;
};

SPECIALIZED int64_t single_mantissa(const struct operand *y)
{
    return stored_mantissa(y, REG_A) >> GE_WORD_BITS;
}

/* By fewer than 36 places. */
SPECIALIZED struct split split_aligned(struct split split, int places)
{
    uint64_t lower = (uint64_t)split.upper << (GE_WORD_BITS - places) | split.lower >> places;

    return (struct split){split.upper >> places, lower & GE_WORD_MASK, split.exponent + places};
}

/* Normalizes it on the way. */
SPECIALIZED bool split_to_accumulator(struct processor *cpu, struct split split)
{
    uint64_t significant = (uint64_t)(split.upper ^ split.upper >> (HOST_BITS - 1));

    if (RARELY(!significant))
        return false;

    int places = __builtin_clzll(significant) - (HOST_BITS - GE_WORD_BITS);
    int exponent = split.exponent + 1 - places;
    uint64_t upper = (uint64_t)split.upper << places | split.lower >> (GE_WORD_BITS - places);

    if (RARELY(exponent < INT8_MIN || exponent > INT8_MAX))
        return false;
    cpu->a = upper >> 1 & GE_WORD_MASK;
    cpu->q = (upper << GE_LAST_BIT | split.lower << places >> 1) & GE_WORD_MASK;
    cpu->e = exponent;
    cpu->zero = false;
    cpu->negative = split.upper < 0;
    return true;
}

SPECIALIZED bool shortcut_add(struct processor *cpu, int64_t mantissa, int exponent)
{
    struct split left = {ge_signed(cpu->a), cpu->q, cpu->e};
    struct split right = {mantissa * (1 << EXPONENT_BITS), 0, exponent};
    int places = left.exponent - right.exponent;

    if (RARELY(places <= -GE_WORD_BITS || places >= GE_WORD_BITS))
        return false;
    if (places < 0)
        left = split_aligned(left, -places);
    else
        right = split_aligned(right, places);

    uint64_t lower = left.lower + right.lower;
    struct split sum = {left.upper + right.upper + (int64_t)(lower >> GE_WORD_BITS),
                        lower & GE_WORD_MASK, left.exponent};

    if (!split_to_accumulator(cpu, sum))
        return false;
    cpu->carry = (left.upper ^ right.upper ^ sum.upper) >> GE_WORD_BITS & 1;
    return true;
}

/* Zero has a carry of its own, and -1 has no negative. */
SPECIALIZED bool shortcut_subtract(struct processor *cpu, int64_t mantissa, int exponent)
{
    return mantissa % (1 << FRACTION_BITS) && shortcut_add(cpu, -mantissa, exponent);
}

SPECIALIZED bool shortcut_multiply(struct processor *cpu, int64_t mantissa, int exponent)
{
    int64_t high = ge_signed(cpu->a) * mantissa, low = (int64_t)cpu->q * mantissa;
    int64_t spilled = (int64_t)((uint64_t)high << (GE_WORD_BITS - FRACTION_BITS) & GE_WORD_MASK);
    int64_t lower = spilled + (low >> FRACTION_BITS);

    return split_to_accumulator(cpu,
                                (struct split){(high >> FRACTION_BITS) + (lower >> GE_WORD_BITS),
                                               (uint64_t)lower & GE_WORD_MASK, cpu->e + exponent});
}

/* `perform` and `reg` are an operation's. */
SPECIALIZED bool shortcut_execute(struct processor *cpu,
                                  enum outcome (*perform)(struct processor *, enum reg,
                                                          struct operand *),
                                  enum reg reg, const struct operand *y)
{
    if (reg != REG_A)
        return false;
    if (perform == float_add)
        return shortcut_add(cpu, single_mantissa(y), operand_exponent(y));
    if (perform == float_subtract)
        return shortcut_subtract(cpu, single_mantissa(y), operand_exponent(y));
    return perform == float_multiply &&
           shortcut_multiply(cpu, single_mantissa(y), operand_exponent(y));
}
