/* Decimal input and output are correctly rounded, over the whole range: MPFR says how. */
#include "tests/fortran_library/jobs.h"

#include "lib/base/random.h"
#include "tests/fortran_library/numbers.h"

#include <inttypes.h>

static const char *const declarations[] = {"REAL X", "DOUBLE PRECISION X"};

static const char *loop_over_cards(size_t words, const char *read, const char *print)
{
    return test_printf("DIMENSION W(2),F(2)\n%s\nEQUIVALENCE (W(1),X)\n"
                       "1 READ 2,%s\nIF(EOF(5).NE.0.) STOP\nPRINT %s\nGO TO 1\nEND",
                       declarations[words - 1], read, print);
}

static const char *spell(const char *format, int digits, const mpfr_t number)
{
    char text[400];

    mpfr_snprintf(text, sizeof text, format, digits, number);
    return test_printf("%s", text);
}

/* As 1PEw.d, which drops the E from an exponent of three digits. */
static const char *spell_with_exponent(int digits, const mpfr_t number)
{
    const char *text = spell("%#.*RE", digits, number), *letter = strchr(text, 'E');

    return strlen(letter) > strlen("E+00")
               ? test_printf("%.*s%s", (int)(letter - text), text, letter + 1)
               : text;
}

/* Some have few bits, so that ties occur. */
static void choose_number(mpfr_t number, long least_exponent, uint32_t exponents, uint64_t *seed)
{
    number_randomize(number, seed);
    mpfr_set_exp(number, least_exponent + random_below(seed, exponents));
    if (!random_below(seed, 4))
        mpfr_set_ui_2exp(number, 1 + random_below(seed, 4000), -(long)random_below(seed, 8),
                         MPFR_RNDN);
}

TEST_LOOP(written_numbers_are_correctly_rounded, 4)
{
    MPFR_DECL_INIT(number, REFERENCE_BITS);
    size_t count = 1 + (size_t)_i % 2;
    bool fixed = _i / 2;
    uint64_t seed = (uint64_t)_i, words[2] = {0};
    struct buffer data = {0}, expected = {0};

    for (size_t i = 0; i < case_count(150); i++) {
        int digits = (int)random_below(&seed, random_below(&seed, 2) ? 7 : 40);

        choose_number(number, fixed ? -40 : -920, fixed ? 200 : 1990, &seed);
        number_to_words(number, words, count);
        number_from_words(number, words, count);
        buffer_printf(&data, "%020" PRIo64 "%020" PRIo64 "(%s100.%d)\n", words[0], words[1],
                      fixed ? "F" : "1PE", digits);
        buffer_printf(&expected, "%100s\n",
                      fixed ? spell("%#.*RF", digits, number)
                            : spell_with_exponent(digits, number));
    }

    const char *lines = output_of_program(loop_over_cards(count, "W,F\n2 FORMAT(2O20,2A10)", "F,X"),
                                          buffer_text(&data));

    for (const char *rest = buffer_text(&expected); *rest;) {
        lines += *lines == '\f';

        const char *line = take_line(&lines), *right = take_line(&rest);

        ck_assert_str_eq(line, right);
    }
    buffer_free(&expected);
    buffer_free(&data);
    mpfr_free_cache();
}

/* Every third lies at or just beside the midpoint of two of the machine's numbers. */
static const char *choose_text(size_t count, uint64_t *seed)
{
    MPFR_DECL_INIT(number, REFERENCE_BITS);
    bool hard = !random_below(seed, 3);
    mpfr_t midpoint;

    choose_number(number, -920, 1990, seed);
    if (hard && random_below(seed, 2))
        mpfr_set_exp(number, (long)count * SINGLE_BITS - random_below(seed, 9));
    mpfr_init2(midpoint, hard ? (mpfr_prec_t)count * SINGLE_BITS + 1 : REFERENCE_BITS);
    mpfr_setsign(midpoint, number, random_below(seed, 2), MPFR_RNDN);

    const char *text = spell("%#.*RE", hard ? 70 : (int)random_below(seed, 35), midpoint);

    mpfr_clear(midpoint);
    return text;
}

TEST_LOOP(read_numbers_are_correctly_rounded, 2)
{
    MPFR_DECL_INIT(number, 4000);
    size_t count = 1 + (size_t)_i;
    uint64_t seed = (uint64_t)_i, words[2], right[2];
    struct buffer data = {0};

    for (size_t i = 0; i < case_count(150); i++)
        buffer_printf(&data, "%80s\n", choose_text(count, &seed));

    const char *lines =
        output_of_program(loop_over_cards(count, "X\n2 FORMAT(E80.0)", "3,W\n3 FORMAT(2(1X,O20))"),
                          buffer_text(&data));

    for (const char *rest = buffer_text(&data); *rest;) {
        const char *text = take_line(&rest);

        lines += *lines == '\f';
        mpfr_set_str(number, text, 10, MPFR_RNDN);
        number_to_words(number, right, count);
        words_from_line(take_line(&lines), words, count);
        ck_assert_msg(memcmp(words, right, count * sizeof *words) == 0, "%s", text);
    }
    buffer_free(&data);
    mpfr_free_cache();
}
