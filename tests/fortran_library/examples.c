/* The FORTRAN examples print what their comments promise. */
#include "tests/fortran_library/jobs.h"

#include <math.h>

static const char *output_of_example(const char *name)
{
    const char *text = test_read_file(test_source_path(test_printf("examples/chippewa/%s", name)));
    struct printed printed =
        run_whole_deck(strstr(name, ".job") ? text : test_printf("JOB.\nRUN.\n~eor\n%s", text));

    ck_assert_msg(!printed.aborted, "%s%s", printed.output, printed.dayfile);
    return printed.output;
}

/* The lines after a heading and a blank line. */
static const char *table_of_example(const char *name)
{
    return strstr(output_of_example(name), "\n\n") + strlen("\n\n");
}

TEST(plot_shades_the_sum_of_two_ripples)
{
    const char *lines = table_of_example("plot.f");

    for (int row = 1; row <= 45; row++) {
        const char *line = test_printf("%-80s", take_line(&lines));

        for (int column = 1; column <= 79; column++) {
            double x = column - 40, y = (row - 23) * 10. / 6;
            double height = cos(0.55 * hypot(x - 14, y)) + cos(0.55 * hypot(x + 14, y));

            ck_assert_int_eq(line[column], "  .-=+*$M"[(int)(4.5 + 2.2 * height)]);
        }
    }
}

/* The 6600 is credited with about half a million operations a second in compiled FORTRAN. */
TEST(solve_finds_its_ones_at_the_speed_of_a_6600)
{
    char *at = (char *)table_of_example("solve.f");

    for (int equations = 25; equations <= 100; equations += 25) {
        ck_assert_int_eq(strtol(at, &at, 10), equations);
        ck_assert_double_gt(strtod(at, &at), 0);
        ck_assert_double_eq_tol(strtod(at, &at), 0.6, 0.5);
        ck_assert_double_lt(strtod(at, &at), 1e-9);
    }
}

TEST(segments_counts_foxes_and_rabbits)
{
    const char *lines = table_of_example("segments.job");
    double rabbits = 80, foxes = 10;

    for (int year = 0; year <= 36; year++) {
        const char *line = take_line(&lines);

        assert_contains(line, test_printf("%4d.%9.1f%8.1f", year, rabbits, foxes));
        for (int day = 0; day < 365; day++) {
            rabbits *= 1 + (0.5 - foxes / 40) / 365;
            foxes *= 1 + (rabbits / 100 - 0.3) / 365;
        }
    }
}

TEST(pascal_marks_the_odd_binomial_coefficients)
{
    const char *lines = output_of_example("pascal.f");

    for (int n = 0; n < 32; n++) {
        const char *line = take_line(&lines);
        uint64_t coefficient = 1;

        for (int k = 0; k <= n; k++) {
            ck_assert_int_eq(line[32 - n + 2 * k], coefficient % 2 ? '*' : ' ');
            coefficient = coefficient * (uint64_t)(n - k) / (uint64_t)(k + 1);
        }
    }
}
