/*
 * Floating point. A number is a fraction in [-1, 1) times a power of 2, both in two's complement.
 * In storage the exponent has 8 bits and the mantissa 28, or 64 in a pair; in the processor they
 * are E and all 72 bits of AQ. An instruction's register is REG_A if its operand is one word, and
 * REG_AQ if it is a pair.
 */
#pragma once

#include "cpu/ge635/fixed.h"

enum {
    EXPONENT_BITS = 8,
    SINGLE_BITS = GE_WORD_BITS - EXPONENT_BITS,
    DOUBLE_BITS = PAIR_BITS - EXPONENT_BITS,
    ZERO_EXPONENT = INT8_MIN,
};

/* The mantissa counts units of 2^-71, so there is room for a result outside [-1, 1). */
struct real {
    int128 mantissa;
    int exponent;
};

#define MANTISSA_ONE ((int128)1 << (PAIR_BITS - 1))

SPECIALIZED unsigned mantissa_bits(enum reg reg)
{
    return reg == REG_AQ ? DOUBLE_BITS : SINGLE_BITS;
}

SPECIALIZED int128 shifted_left(int128 value, unsigned places)
{
    return (int128)((uint128)value << places);
}

SPECIALIZED struct real accumulator(const struct processor *cpu)
{
    return (struct real){shifted_left(ge_signed(cpu->a), GE_WORD_BITS) | cpu->q, cpu->e};
}

SPECIALIZED int operand_exponent(const struct operand *y)
{
    return exponent_of_bits(y->word >> SINGLE_BITS);
}

/* In units of 2^-63, in which every mantissa in storage is a whole number. */
SPECIALIZED int64_t stored_mantissa(const struct operand *y, enum reg reg)
{
    return (int64_t)(y->word << GE_WORD_BITS | (reg == REG_AQ ? y->odd : 0));
}

SPECIALIZED struct real operand_real(const struct operand *y, enum reg reg)
{
    return (struct real){shifted_left(stored_mantissa(y, reg), EXPONENT_BITS), operand_exponent(y)};
}

/* How many bits a number takes, leaving out its sign and the copies of that. */
SPECIALIZED unsigned significant_bits(int128 value)
{
    uint64_t signs = (uint64_t)(value >> 127);
    uint64_t high = (uint64_t)(value >> 64) ^ signs, low = (uint64_t)value ^ signs;

    if (high)
        return 128 - (unsigned)__builtin_clzll(high);
    return low ? 64 - (unsigned)__builtin_clzll(low) : 0;
}

/* Brings a mantissa that has overflowed by one place back into range. */
SPECIALIZED struct real in_range(struct real real)
{
    if (real.mantissa >= MANTISSA_ONE || real.mantissa < -MANTISSA_ONE)
        return (struct real){real.mantissa >> 1, real.exponent + 1};
    return real;
}

/* The same, and makes the first two bits of the mantissa differ. */
SPECIALIZED struct real normalized(struct real real)
{
    unsigned places = PAIR_BITS - significant_bits(real.mantissa);

    return (struct real){shifted_left(real.mantissa, places) >> 1, real.exponent + 1 - (int)places};
}

SPECIALIZED enum outcome check_exponent(struct processor *cpu, int exponent)
{
    if (RARELY(exponent > INT8_MAX))
        return processor_overflow(cpu, GE635_EXPONENT_OVERFLOW);
    if (RARELY(exponent < INT8_MIN))
        return processor_overflow(cpu, GE635_EXPONENT_UNDERFLOW);
    return OUTCOME_NEXT;
}

SPECIALIZED int exponent_of_result(struct real real)
{
    return real.mantissa ? real.exponent : ZERO_EXPONENT;
}

SPECIALIZED enum outcome to_accumulator(struct processor *cpu, struct real real)
{
    int exponent = exponent_of_result(real);

    to_register(cpu, REG_AQ, (uint128)real.mantissa);
    cpu->e = exponent_of_bits((uint64_t)exponent);
    return check_exponent(cpu, exponent);
}

SPECIALIZED enum outcome put_real(struct operand *y, enum reg reg, struct real real)
{
    uint64_t mantissa = (uint64_t)(real.mantissa >> EXPONENT_BITS);

    y->word =
        ge_with_field(mantissa >> GE_WORD_BITS, 0, EXPONENT_BITS - 1, (uint64_t)real.exponent);
    if (reg == REG_AQ)
        y->odd = mantissa & GE_WORD_MASK;
    return OUTCOME_NEXT;
}

/* Moving data */

INSTRUCTION(float_load)
{
    cpu->e = operand_exponent(y);
    if (reg == REG_AQ)
        return to_register(cpu, REG_AQ, (uint128)operand_real(y, reg).mantissa);
    cpu->q = 0;
    return to_register(cpu, REG_A, y->word << EXPONENT_BITS);
}

INSTRUCTION(float_store)
{
    if (reg == REG_AQ)
        return put_real(y, reg, accumulator(cpu));
    y->word = ge_with_field(cpu->a >> EXPONENT_BITS, 0, EXPONENT_BITS - 1, (uint64_t)cpu->e);
    return OUTCOME_NEXT;
}

/* Halves round away from zero. */
INSTRUCTION(float_store_rounded)
{
    const int128 last_place = (int128)1 << (PAIR_BITS - SINGLE_BITS);
    struct real real = accumulator(cpu);

    real.mantissa = (real.mantissa + last_place / 2 - (real.mantissa < 0)) & -last_place;
    real = normalized(real);
    real.exponent = exponent_of_result(real);
    put_real(y, reg, real);
    indicate_order(cpu, real.mantissa, 0);
    return check_exponent(cpu, real.exponent);
}

INSTRUCTION(float_test_storage)
{
    return indicate_order(cpu, stored_mantissa(y, reg), 0);
}

INSTRUCTION(load_exponent)
{
    cpu->e = operand_exponent(y);
    cpu->zero = cpu->negative = false;
    return OUTCOME_NEXT;
}

INSTRUCTION(add_exponent)
{
    int sum = cpu->e + operand_exponent(y);

    cpu->e = exponent_of_bits((uint64_t)sum);
    cpu->zero = cpu->negative = false;
    return check_exponent(cpu, sum);
}

INSTRUCTION(store_exponent)
{
    y->word = ge_with_field(ge_lower(y->word), 0, EXPONENT_BITS - 1, (uint64_t)cpu->e);
    return OUTCOME_NEXT;
}

/* Adding and subtracting */

/* The mantissa as it stands beside that of a number with this exponent, which is no smaller. */
SPECIALIZED int128 aligned(struct real real, int exponent)
{
    int places = exponent - real.exponent;

    return places < PAIR_BITS ? real.mantissa >> places : 0;
}

SPECIALIZED void align(struct real *left, struct real *right)
{
    if (left->exponent < right->exponent)
        *left = (struct real){aligned(*left, right->exponent), right->exponent};
    else
        *right = (struct real){aligned(*right, left->exponent), left->exponent};
}

SPECIALIZED struct real negated(struct real real)
{
    return in_range((struct real){-real.mantissa, real.exponent});
}

SPECIALIZED struct real real_sum(struct processor *cpu, struct real right)
{
    struct real left = accumulator(cpu);

    align(&left, &right);
    adder(cpu, REG_AQ, cut(REG_AQ, (uint128)left.mantissa), cut(REG_AQ, (uint128)right.mantissa),
          false);
    return (struct real){left.mantissa + right.mantissa, left.exponent};
}

SPECIALIZED struct real real_difference(struct processor *cpu, struct real right)
{
    struct real difference = real_sum(cpu, negated(right));

    cpu->carry |= !right.mantissa;
    return difference;
}

INSTRUCTION(float_add)
{
    return to_accumulator(cpu, normalized(real_sum(cpu, operand_real(y, reg))));
}

INSTRUCTION(float_add_unnormalized)
{
    return to_accumulator(cpu, in_range(real_sum(cpu, operand_real(y, reg))));
}

INSTRUCTION(float_subtract)
{
    return to_accumulator(cpu, normalized(real_difference(cpu, operand_real(y, reg))));
}

INSTRUCTION(float_subtract_unnormalized)
{
    return to_accumulator(cpu, in_range(real_difference(cpu, operand_real(y, reg))));
}

INSTRUCTION(float_negate)
{
    return to_accumulator(cpu, normalized(negated(accumulator(cpu))));
}

/* After a fixed-point overflow the sign in AQ is the wrong one, and this puts it right. */
INSTRUCTION(float_normalize)
{
    struct real real = accumulator(cpu);

    if (!(cpu->other_indicators & GE635_OVERFLOW))
        return to_accumulator(cpu, normalized(real));
    cpu->other_indicators &= ~(uint32_t)GE635_OVERFLOW;
    real.mantissa += real.mantissa < 0 ? 2 * MANTISSA_ONE : -2 * MANTISSA_ONE;
    return to_accumulator(cpu, in_range(real));
}

/* Multiplying and dividing */

/* The whole product has 136 bits, so A and Q are multiplied separately. It is rounded down. */
SPECIALIZED struct real real_product(const struct processor *cpu, const struct operand *y,
                                     enum reg reg)
{
    int64_t factor = stored_mantissa(y, reg);
    int128 high = (int128)ge_signed(cpu->a) * factor, low = (int128)(int64_t)cpu->q * factor;

    return (struct real){(high + (low >> GE_WORD_BITS)) >> (DOUBLE_BITS - 1 - GE_WORD_BITS),
                         cpu->e + operand_exponent(y)};
}

INSTRUCTION(float_multiply)
{
    return to_accumulator(cpu, normalized(real_product(cpu, y, reg)));
}

INSTRUCTION(float_multiply_unnormalized)
{
    return to_accumulator(cpu, in_range(real_product(cpu, y, reg)));
}

SPECIALIZED struct real real_magnitude(struct real real)
{
    return real.mantissa < 0 ? negated(real) : real;
}

/* The quotient of two positive fractions, the first the smaller: 36 bits of it, or 64. */
SPECIALIZED int128 fraction_quotient(uint128 dividend, uint128 divisor, enum reg reg)
{
    uint128 high = (dividend << GE_LAST_BIT) / divisor;

    if (reg != REG_AQ)
        return (int128)(high << GE_WORD_BITS);

    uint128 remainder = (dividend << GE_LAST_BIT) - high * divisor;

    return (int128)(high << GE_WORD_BITS | (remainder << SINGLE_BITS) / divisor << EXPONENT_BITS);
}

SPECIALIZED enum outcome divide_reals(struct processor *cpu, enum reg reg, struct real dividend,
                                      struct real divisor)
{
    if (RARELY(!divisor.mantissa))
        return divide_check(cpu, dividend.mantissa, 0);

    struct real top = real_magnitude(dividend), bottom = real_magnitude(divisor);

    while (top.mantissa >= bottom.mantissa)
        top = (struct real){top.mantissa >> 1, top.exponent + 1};

    int128 quotient = fraction_quotient((uint128)top.mantissa, (uint128)bottom.mantissa, reg);
    bool signs_differ = (dividend.mantissa ^ divisor.mantissa) < 0;

    return to_accumulator(
        cpu, (struct real){signs_differ ? -quotient : quotient, top.exponent - bottom.exponent});
}

INSTRUCTION(float_divide)
{
    return divide_reals(cpu, reg, accumulator(cpu), operand_real(y, reg));
}

INSTRUCTION(float_divide_inverted)
{
    return divide_reals(cpu, reg, operand_real(y, reg), accumulator(cpu));
}

/* Comparing */

SPECIALIZED struct real accumulator_as_stored(const struct processor *cpu, enum reg reg)
{
    struct real real = accumulator(cpu);

    real.mantissa &= -((int128)1 << (PAIR_BITS - mantissa_bits(reg)));
    return real;
}

INSTRUCTION(float_compare)
{
    struct real left = accumulator_as_stored(cpu, reg), right = operand_real(y, reg);

    align(&left, &right);
    return indicate_order(cpu, left.mantissa, right.mantissa);
}

INSTRUCTION(float_compare_magnitude)
{
    struct real left = accumulator_as_stored(cpu, reg), right = operand_real(y, reg);

    align(&left, &right);
    return indicate_order(cpu, (int128)magnitude(left.mantissa), (int128)magnitude(right.mantissa));
}
