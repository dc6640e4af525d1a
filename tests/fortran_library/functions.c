/* The functions and operators against MPFR and MPC, over seeded arguments. */
#include "tests/fortran_library/jobs.h"

#include "lib/base/random.h"
#include "lib/cdc/word.h"
#include "tests/fortran_library/numbers.h"

#include <inttypes.h>
#include <math.h>
#include <mpc.h>

/* Arguments lie evenly from `low` to `high`, or their logarithms do. */
struct spread {
    enum {
        EVEN,
        POWERS_OF_TWO,
        POWERS_OF_EITHER_SIGN,
        WHOLE,
        QUARTER_TURNS
    } kind;
    double low, high;
};

#define POSITIVE                                                                                   \
    {                                                                                              \
        POWERS_OF_TWO, -800, 800                                                                   \
    }
#define WIDE                                                                                       \
    {                                                                                              \
        POWERS_OF_EITHER_SIGN, -400, 400                                                           \
    }
#define MODEST                                                                                     \
    {                                                                                              \
        POWERS_OF_EITHER_SIGN, -4, 4                                                               \
    }
#define SMALL                                                                                      \
    {                                                                                              \
        POWERS_OF_EITHER_SIGN, -60, 0                                                              \
    }
#define ANGLES                                                                                     \
    {                                                                                              \
        POWERS_OF_EITHER_SIGN, -10, 39                                                             \
    }
#define ZEROS                                                                                      \
    {                                                                                              \
        QUARTER_TURNS, 1, 1000                                                                     \
    }
#define NEAR_ONE                                                                                   \
    {                                                                                              \
        EVEN, 0.7, 1.4                                                                             \
    }

/* The statement has the real X and Y, the double D and E, the complex C and Z, and the integer N.
 */
static const struct trial {
    const char *statement;
    double bound; /* in units of the last place; for a complex value, of its larger part */
    struct spread first, second;
    int (*unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    int (*binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
    int (*complex_unary)(mpc_ptr, mpc_srcptr, mpc_rnd_t);
    int (*complex_binary)(mpc_ptr, mpc_srcptr, mpc_srcptr, mpc_rnd_t);
} trials[] = {
    {"X=SQRT(X)", 0.51, POSITIVE, .unary = mpfr_sqrt},
    {"X=EXP(X)", 1, {EVEN, -670, 740}, .unary = mpfr_exp},
    {"X=EXP(X)", 1, SMALL, .unary = mpfr_exp},
    {"X=ALOG(X)", 1.5, POSITIVE, .unary = mpfr_log},
    {"X=ALOG(X)", 1.5, NEAR_ONE, .unary = mpfr_log},
    {"X=ALOG10(X)", 1.5, POSITIVE, .unary = mpfr_log10},
    {"X=ALOG10(X)", 1.5, NEAR_ONE, .unary = mpfr_log10},
    {"X=SIN(X)", 1.5, ANGLES, .unary = mpfr_sin},
    {"X=SIN(X)", 1.5, ZEROS, .unary = mpfr_sin},
    {"X=COS(X)", 1.5, ANGLES, .unary = mpfr_cos},
    {"X=TAN(X)", 3, ANGLES, .unary = mpfr_tan},
    {"X=ATAN(X)", 1, WIDE, .unary = mpfr_atan},
    {"X=ATAN2(X,Y)", 1, MODEST, MODEST, .binary = mpfr_atan2},
    {"X=ASIN(X)", 2, {EVEN, -1, 1}, .unary = mpfr_asin},
    {"X=ACOS(X)", 2, {EVEN, -1, 1}, .unary = mpfr_acos},
    {"X=SINH(X)", 3, {POWERS_OF_EITHER_SIGN, -8, 8}, .unary = mpfr_sinh},
    {"X=COSH(X)", 2, {POWERS_OF_EITHER_SIGN, -8, 8}, .unary = mpfr_cosh},
    {"X=TANH(X)", 3, {POWERS_OF_EITHER_SIGN, -8, 8}, .unary = mpfr_tanh},
    {"X=X**Y", 1, {POWERS_OF_TWO, -20, 20}, {EVEN, -40, 40}, .binary = mpfr_pow},
    {"X=X**Y", 1, MODEST, {WHOLE, -100, 100}, .binary = mpfr_pow},
    {"X=X**N", 8, MODEST, {WHOLE, -8, 8}, .binary = mpfr_pow},

    {"D=D+E", 3, MODEST, MODEST, .binary = mpfr_add},
    {"D=D-E", 3, NEAR_ONE, NEAR_ONE, .binary = mpfr_sub},
    {"D=D*E", 3, WIDE, WIDE, .binary = mpfr_mul},
    {"D=D/E", 4, WIDE, WIDE, .binary = mpfr_div},
    {"D=DMOD(D,E)", 0, WIDE, WIDE, .binary = mpfr_fmod},
    {"D=DSQRT(D)", 3, POSITIVE, .unary = mpfr_sqrt},
    {"D=DEXP(D)", 4, {EVEN, -630, 740}, .unary = mpfr_exp},
    {"D=DLOG(D)", 4, POSITIVE, .unary = mpfr_log},
    {"D=DLOG(D)", 4, NEAR_ONE, .unary = mpfr_log},
    {"D=DLOG10(D)", 6, {POWERS_OF_TWO, -4, 4}, .unary = mpfr_log10},
    {"D=DSIN(D)", 6, ANGLES, .unary = mpfr_sin},
    {"D=DSIN(D)", 6, ZEROS, .unary = mpfr_sin},
    {"D=DCOS(D)", 6, ANGLES, .unary = mpfr_cos},
    {"D=DATAN(D)", 6, {POWERS_OF_EITHER_SIGN, -8, 8}, .unary = mpfr_atan},
    {"D=DATAN2(D,E)", 6, MODEST, MODEST, .binary = mpfr_atan2},
    {"D=D**N", 16, MODEST, {WHOLE, -8, 8}, .binary = mpfr_pow},
    {"D=D**E", 16, {EVEN, 0.5, 4}, {EVEN, -2, 2}, .binary = mpfr_pow},

    {"C=C*Z", 3, MODEST, MODEST, .complex_binary = mpc_mul},
    {"C=C/Z", 5, MODEST, {POWERS_OF_EITHER_SIGN, -800, 800}, .complex_binary = mpc_div},
    {"C=C**N", 16, MODEST, {WHOLE, -8, 8}, .complex_binary = mpc_pow},
    {"X=CABS(CMPLX(X,Y))", 1, POSITIVE, POSITIVE, .binary = mpfr_hypot},
    {"X=CABS(CMPLX(X,Y))", 1, MODEST, MODEST, .binary = mpfr_hypot},
    {"C=CSQRT(C)", 2, MODEST, .complex_unary = mpc_sqrt},
    {"C=CEXP(C)", 3, MODEST, .complex_unary = mpc_exp},
    {"C=CLOG(C)", 1, MODEST, .complex_unary = mpc_log},
    {"C=CSIN(C)", 4, MODEST, .complex_unary = mpc_sin},
    {"C=CCOS(C)", 4, MODEST, .complex_unary = mpc_cos},
};

static bool is_complex(const struct trial *trial)
{
    return *trial->statement == 'C';
}

static size_t words_in_a_part(const struct trial *trial)
{
    return *trial->statement == 'D' ? 2 : 1;
}

static void choose(mpfr_t number, struct spread spread, uint64_t *seed)
{
    MPFR_DECL_INIT(pi, REFERENCE_BITS);

    number_randomize(number, seed);
    mpfr_mul_d(number, number, spread.high - spread.low, MPFR_RNDN);
    mpfr_add_d(number, number, spread.low, MPFR_RNDN);
    if (spread.kind == POWERS_OF_TWO || spread.kind == POWERS_OF_EITHER_SIGN)
        mpfr_exp2(number, number, MPFR_RNDN);
    if (spread.kind == POWERS_OF_EITHER_SIGN && random_below(seed, 2))
        mpfr_neg(number, number, MPFR_RNDN);
    if (spread.kind == WHOLE || spread.kind == QUARTER_TURNS)
        mpfr_round(number, number);
    if (spread.kind == QUARTER_TURNS) {
        mpfr_const_pi(pi, MPFR_RNDN);
        mpfr_mul(number, number, pi, MPFR_RNDN);
        mpfr_div_2ui(number, number, 1, MPFR_RNDN);
    }
}

/* Sets an argument, and appends its two words as the machine will have them. */
static void add_argument(const struct trial *trial, struct spread spread, mpc_t argument,
                         uint64_t *seed, struct buffer *card)
{
    uint64_t words[2] = {0};
    size_t count = words_in_a_part(trial);

    mpc_set_ui(argument, 0, MPC_RNDNN);
    for (int part = 0; part <= (is_complex(trial) && spread.kind != WHOLE); part++) {
        mpfr_ptr number = part ? mpc_imagref(argument) : mpc_realref(argument);

        choose(number, spread, seed);
        number_to_words(number, words + part, count);
        number_from_words(number, words + part, count);
    }
    buffer_printf(card, "%020" PRIo64 "%020" PRIo64, words[0], words[1]);
}

static void add_case(const struct trial *trial, mpc_t exact, uint64_t *seed, struct buffer *data)
{
    mpc_t second;

    mpc_init2(second, REFERENCE_BITS);
    add_argument(trial, trial->first, exact, seed, data);
    add_argument(trial, trial->second, second, seed, data);
    buffer_append_char(data, '\n');
    if (trial->unary)
        trial->unary(mpc_realref(exact), mpc_realref(exact), MPFR_RNDN);
    else if (trial->binary)
        trial->binary(mpc_realref(exact), mpc_realref(exact), mpc_realref(second), MPFR_RNDN);
    else if (trial->complex_unary)
        trial->complex_unary(exact, exact, MPC_RNDNN);
    else
        trial->complex_binary(exact, exact, second, MPC_RNDNN);
    mpc_clear(second);
}

static double error_in_last_places(const struct trial *trial, const mpc_t exact, const char *line)
{
    MPFR_DECL_INIT(error, REFERENCE_BITS);
    mpfr_srcptr parts[] = {mpc_realref(exact), mpc_imagref(exact)};
    mpfr_srcptr largest = parts[mpfr_cmpabs(parts[1], parts[0]) > 0];
    size_t count = words_in_a_part(trial);
    long unit = mpfr_zero_p(largest) ? 0 : mpfr_get_exp(largest) - (long)count * SINGLE_BITS;
    uint64_t words[2];
    double worst = 0;

    words_from_line(line, words, 2);
    for (int part = 0; part <= is_complex(trial); part++) {
        number_from_words(error, words + part, count);
        mpfr_sub(error, error, parts[part], MPFR_RNDN);
        mpfr_div_2si(error, error, unit, MPFR_RNDN);
        worst = fmax(worst, fabs(mpfr_get_d(error, MPFR_RNDN)));
    }
    return worst;
}

static const char *program_for(const struct trial *trial)
{
    return test_printf("DIMENSION W(4)\nDOUBLE PRECISION D,E\nCOMPLEX C,Z\n"
                       "EQUIVALENCE (W(1),X,D,C),(W(3),Y,E,Z)\n"
                       "1 READ 2,W\n2 FORMAT(4O20)\nIF(EOF(5).NE.0.) STOP\n"
                       "%s\n%s\nPRINT 3,W(1),W(2)\n3 FORMAT(2(1X,O20))\nGO TO 1\nEND",
                       trial->second.kind == WHOLE ? "N=Y" : "CONTINUE", trial->statement);
}

/* With GLASSHOUSE_FORTRAN_CASES set it prints the worst errors, for docs/fortran-library.md. */
TEST_LOOP(a_function_is_within_its_bound_of_the_true_value, COUNT_OF(trials))
{
    const struct trial *trial = &trials[_i];
    size_t count = case_count(50);
    uint64_t seed = (uint64_t)_i;
    mpc_t *exact = alloc_zeroed(count, sizeof *exact);
    struct buffer data = {0};
    double worst = 0;

    for (size_t i = 0; i < count; i++) {
        mpc_init2(exact[i], REFERENCE_BITS);
        add_case(trial, exact[i], &seed, &data);
    }

    const char *lines = output_of_program(program_for(trial), buffer_text(&data));

    for (size_t i = 0; i < count; i++) {
        lines += *lines == '\f';
        worst = fmax(worst, error_in_last_places(trial, exact[i], take_line(&lines)));
        mpc_clear(exact[i]);
    }
    if (case_count(0))
        printf("%-20s %.2f\n", trial->statement, worst);
    ck_assert_msg(worst <= trial->bound, "%s is off by %g", trial->statement, worst);
    free(exact);
    buffer_free(&data);
    mpfr_free_cache();
}

static const char *const identities[] = {
    "SQRT(144.).EQ.12.",
    "SQRT(0.).EQ.0.",
    "SQRT(-(0.*X)).EQ.0.",
    "EXP(0.).EQ.1.",
    "EXP(-700.).EQ.0.",
    "EXP(-1E300).EQ.0.",
    "ALOG(1.).EQ.0.",
    "ALOG10(1000.).EQ.3.",
    "ALOG10(1E14).EQ.14.",
    "ALOG10(10.).EQ.1.",
    "SIN(0.).EQ.0.",
    "COS(0.).EQ.1.",
    "ATAN(0.).EQ.0.",
    "ATAN2(0.,-1.).EQ.4.*ATAN(1.)",
    "ATAN2(-1.,0.).EQ.-ASIN(1.)",
    "ACOS(1.).EQ.0.",
    "TANH(0.).EQ.0.",
    "TANH(-1E9).EQ.-1.",
    "COSH(0.).EQ.1.",
    "CABS((5.,-12.)).EQ.13.",
    "CABS((0.,0.)).EQ.0.",
    "AIMAG(CSQRT((-4.,0.))).EQ.2.",
    "CABS(CSQRT((0.,0.))).EQ.0.",
    "CABS((-5.,10.)/(1.,2.)-(3.,4.)).EQ.0.",
    "CABS((0.,1.)**(-I)-(0.,1.)).EQ.0.",
    "DSQRT(1D10).EQ.1D5",
    "DSQRT(0D0).EQ.0D0",
    "DEXP(0D0).EQ.1D0",
    "DLOG(1D0).EQ.0D0",
    "DCOS(0D0).EQ.1D0",
    "DMOD(-7.5D0,2D0).EQ.-1.5D0",
    "DMOD(6D0,3D0).EQ.0D0",
    "1D20/DBLE(X).EQ.5D19",
    "21D0/DBLE(X+5.).EQ.3D0",
    "3.**X.EQ.9.",
    "(-X)**3..EQ.-8.",
    "0.**X.EQ.0.",
    "0.**.5.EQ.0.",
    "X**0..EQ.1.",
    "X**(-I).EQ..125",
    "X**(-2000*I).EQ.0.",
    "10D0**(9*I).EQ.1D27",
    "I**I.EQ.27",
    "(-I)**I.EQ.-27",
    "(-I)**(I+1).EQ.81",
    "I**(-I).EQ.0",
    "(2-I)**(-I).EQ.-1",
    "(I-3)**I.EQ.0",
    "I**(I-3).EQ.1",
    "I**(I+34).EQ.450283905890997363",
    "(I-2)**(I*1000000000).EQ.1",
};

TEST(results_that_the_machine_can_hold_are_exact)
{
    const char *source = "I=3\nX=2.\n1 FORMAT(1X,I2)\n", *expected = "";

    for (size_t i = 0; i < COUNT_OF(identities); i++) {
        source = test_printf("%sK=%zu\nIF(%s) PRINT 1,K\n", source, i, identities[i]);
        expected = test_printf("%s %2zu\n", expected, i);
    }
    ck_assert_str_eq(output_of_program(test_printf("%sEND", source), ""), expected);
}

TEST(ranf_follows_its_recurrence)
{
    const char *lines =
        output_of_program("DO 1 I=1,3\nX=RANF(0.)\n1 PRINT 2,X\n2 FORMAT(1X,F12.10)\nEND", "");
    uint64_t seed = 01274321477413155;

    for (int i = 0; i < 3; i++) {
        seed = word_field(seed * 01207264271730565, 0, SINGLE_BITS);
        ck_assert_str_eq(take_line(&lines),
                         test_printf(" %12.10f", ldexp((double)seed, -SINGLE_BITS)));
    }
}
