/* `glasshouse run program.f`. */
#include "tests/fortran_library/jobs.h"

#include "tests/support/shell.h"

#define RUN "glasshouse run --inline "

static const char adder[] = "      READ(5,1)I,J\n    1 FORMAT(2I4)\n      K=I+J\n"
                            "      WRITE(6,1)K\n      END\n";

TEST(a_source_as_people_save_it_runs)
{
    test_write_file(
        "my-sum.FOR",
        "c 100% of {this} is a comment, caf\xe9, and it runs on past the last column of "
        "a card\r\n\r\n\f\r\n\ti = 40 +\r\n\t1 1 +\r\n     % 1\r\n"
        "      write(6,10) i                                                     SUM%0010\r\n"
        "10\tformat(' sum',\ti3)\r\n\tend");

    const char *listing = shell_ok(RUN "my-sum.FOR");

    assert_contains(listing, " SUM 42\n");
    assert_contains(listing, " MY,1,1000,40000.\n");
}

TEST(data_follow_a_separator_or_come_from_another_file)
{
    test_write_file("with.f", test_printf("%s~eor\n 100  23\n", adder));
    test_write_file("bare.ftn", adder);
    assert_contains(shell_ok(RUN "with.f"), " 123\n");
    assert_contains(shell_ok("echo ' 200  34' | " RUN "--data - bare.ftn"), " 234\n");
}

TEST(a_diagnostic_has_the_line_of_the_file)
{
    test_write_file("wrong.f", "C\n\n      I=1\n\n      GO TO 7\n      END\n");
    test_write_file("percent.f", "C\n    1 FORMAT(1H%)\n      END\n");

    struct outcome wrong = shell(RUN "wrong.f"), percent = shell(RUN "percent.f");

    assert_status(wrong, 1);
    assert_contains(wrong.out, "CARD 5: ");
    assert_status(percent, 2);
    assert_contains(percent.err, "percent.f:2:16: '%'");
}

TEST(a_large_program_gets_a_field_that_holds_it)
{
    test_write_file("2big.f", cards("COMMON A(90000)\nA(90000)=5.\nWRITE(1)A(90000)\nREWIND 1\n"
                                    "READ(1)X\nPRINT 1,X\n1 FORMAT(F6.2)\nEND"));
    assert_contains(shell_ok(RUN "2big.f"), "  5.00\n");
}

TEST(a_job_is_a_job_whatever_its_name)
{
    test_write_file("job.f", test_printf("OWN,2,10,20000.\nRUN.\n~eor\n%s~eor\n   1   2\n", adder));
    assert_contains(shell_ok(RUN "job.f"), " OWN,2,10,20000.\n");

    struct outcome outcome = shell(RUN "--data job.f job.f");

    assert_status(outcome, 2);
    assert_contains(outcome.err, "job.f: --data is for a FORTRAN source");
}
