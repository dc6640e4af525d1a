/* Between the 6600's floating point and MPFR's. */
#include "tests/fortran_library/numbers.h"

#include "lib/base/random.h"
#include "lib/cdc/word.h"
#include "tests/support/test.h"

enum {
    BIAS = 02000,
    SIGN_BIT = 59,
};

void number_from_words(mpfr_t number, const uint64_t *words, size_t count)
{
    MPFR_DECL_INIT(part, SINGLE_BITS);

    mpfr_set_zero(number, 1);
    for (size_t i = 0; i < count; i++) {
        bool negative = words[i] >> SIGN_BIT;
        uint64_t word = negative ? words[i] ^ WORD_MASK : words[i];
        long field = (long)(word >> SINGLE_BITS);

        mpfr_set_uj_2exp(part, word_field(word, 0, SINGLE_BITS), field - BIAS + (field < BIAS),
                         MPFR_RNDN);
        (negative ? mpfr_sub : mpfr_add)(number, number, part, MPFR_RNDN);
    }
}

void number_to_words(const mpfr_t number, uint64_t *words, size_t count)
{
    mpfr_t rest;

    memset(words, 0, count * sizeof *words);
    if (mpfr_zero_p(number))
        return;
    mpfr_init2(rest, (mpfr_prec_t)(count * SINGLE_BITS));
    mpfr_abs(rest, number, MPFR_RNDN);

    long exponent = mpfr_get_exp(rest);

    mpfr_set_exp(rest, 0);
    for (size_t i = 0; i < count; i++) {
        exponent -= SINGLE_BITS;
        mpfr_mul_2ui(rest, rest, SINGLE_BITS, MPFR_RNDN);
        words[i] = (uint64_t)(BIAS + exponent - (exponent < 0)) << SINGLE_BITS |
                   mpfr_get_uj(rest, MPFR_RNDZ);
        words[i] ^= mpfr_signbit(number) ? WORD_MASK : 0;
        mpfr_frac(rest, rest, MPFR_RNDN);
    }
    mpfr_clear(rest);
}

void words_from_line(const char *line, uint64_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        char *end;

        words[i] = strtoull(line, &end, 8);
        ck_assert_msg(end - line == 21, "not a word: %s", line);
        line = end;
    }
}

void number_randomize(mpfr_t number, uint64_t *seed)
{
    MPFR_DECL_INIT(part, 64);

    mpfr_set_uj_2exp(number, random_next(seed), -64, MPFR_RNDN);
    mpfr_set_uj_2exp(part, random_next(seed), -128, MPFR_RNDN);
    mpfr_add(number, number, part, MPFR_RNDN);
}
