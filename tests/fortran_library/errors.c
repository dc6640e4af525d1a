/* Run-time errors reach the dayfile with their place, and lose no output. */
#include "tests/fortran_library/jobs.h"

#define LOGARITHM "LOGARITHM OF ZERO OR OF A NEGATIVE NUMBER\n"
#define TOO_LARGE "THE RESULT IS TOO LARGE\n"
#define BY_ZERO "DIVISION BY ZERO\n"
#define READ_BY(format) "READ 2,I\n2 FORMAT(" format ")"
#define WRITE_BY_CARD "READ 2,F\nWRITE(1,F)I\n2 FORMAT(4A10)"

/* The statements begin on card 8. X is 2, Z, D and C are 0, and I is 1. */
static const struct {
    const char *statements, *data, *messages;
} errors[] = {
    {"X=SQRT(-X)", "", "SQUARE ROOT OF A NEGATIVE NUMBER\nIN SQRT AT CARD 8"},
    {"D=DSQRT(D-X)", "", "SQUARE ROOT OF A NEGATIVE NUMBER\nIN DSQRT AT CARD 8"},
    {"X=ALOG10(Z)", "", LOGARITHM "IN ALOG10 AT CARD 8"},
    {"C=CLOG(C)", "", LOGARITHM "IN CLOG AT CARD 8"},
    {"X=EXP(371.*X)", "", TOO_LARGE "IN EXP AT CARD 8"},
    {"X=SIN(X*1E12)", "", "THE ANGLE IS 1E12 OR MORE\nIN SIN AT CARD 8"},
    {"X=ASIN(X)", "", "THE ARGUMENT IS NOT BETWEEN -1 AND 1\nIN ASIN AT CARD 8"},
    {"X=ATAN2(Z,Z)", "", "BOTH ARGUMENTS ARE ZERO\nIN ATAN2 AT CARD 8"},
    {"D=X/D", "", BY_ZERO "IN DIVISION AT CARD 8"},
    {"C=C/C", "", BY_ZERO "IN DIVISION AT CARD 8"},
    {"D=DMOD(D,D)", "", BY_ZERO "IN DMOD AT CARD 8"},
    {"X=Z**(-I)", "", BY_ZERO "IN POWER AT CARD 8"},
    {"I=2**(59*I)", "", TOO_LARGE "IN POWER AT CARD 8"},
    {"X=X**(2000*I)", "", TOO_LARGE "IN POWER AT CARD 8"},
    {"X=(-X)**.5", "", "A NEGATIVE NUMBER TO A FRACTIONAL POWER\nIN POWER AT CARD 8"},
    {"X=X/Z+X", "", "ARITHMETIC ERROR"},
    {READ_BY("I5"), "  1.5",
     "ILLEGAL CHARACTER IN THE DATA\nIN READ AT CARD 8, FILE INPUT, COLUMN 4"},
    {READ_BY("O5"), "    8",
     "ILLEGAL CHARACTER IN THE DATA\nIN READ AT CARD 8, FILE INPUT, COLUMN 5"},
    {READ_BY("F5.0"), "1.2.3",
     "ILLEGAL CHARACTER IN THE DATA\nIN READ AT CARD 8, FILE INPUT, COLUMN 4"},
    {READ_BY("I18"), "576460752303423488", "THE NUMBER IN THE DATA IS TOO LARGE"},
    {READ_BY("E5.0"), "2E322", "THE NUMBER IN THE DATA IS TOO LARGE"},
    {READ_BY("/I1"), "1", "READ PAST THE END OF THE FILE\nIN READ AT CARD 8, FILE INPUT"},
    {"READ(1)I\nREAD(1)I\nX=EOF(1)", "",
     "READ PAST THE END OF THE FILE\nIN READ AT CARD 9, FILE TAPE1"},
    {"WRITE(12)I\nREWIND 12\nREAD(12)I,J", "",
     "THE LIST IS LONGER THAN THE RECORD\nIN READ AT CARD 10, FILE TAPE12"},
    {"I=1000\nREWIND I", "", "A UNIT MUST BE FROM 1 TO 999\nIN REWIND AT CARD 9"},
    {"DO 2 I=10,99\n2 REWIND I", "",
     "FIELD LENGTH TOO SMALL FOR ANOTHER BUFFER\nIN REWIND AT CARD 9"},
    {WRITE_BY_CARD, "I5",
     "THE FORMAT DOES NOT BEGIN WITH A PARENTHESIS\nIN WRITE AT CARD 9, FILE TAPE1"},
    {WRITE_BY_CARD, "(Q5)", "ILLEGAL CHARACTER OR NUMBER IN THE FORMAT"},
    {WRITE_BY_CARD, "(I0)", "ILLEGAL CHARACTER OR NUMBER IN THE FORMAT"},
    {WRITE_BY_CARD, "(1HA)", "THE FORMAT HAS NO FIELD FOR THE LIST"},
    {WRITE_BY_CARD, "(249X,I2)", "THE RECORD IS LONGER THAN 250 CHARACTERS"},
    {WRITE_BY_CARD, "((((((((((((I1))))))))))))", "THE FORMAT HAS GROUPS MORE THAN 10 DEEP"},
    {"WRITE(1)F(NEXT(I))\nEND\nFUNCTION NEXT(I)\nREWIND 2\nNEXT=I\n1 FORMAT(1X)", "",
     "ONE I/O STATEMENT BEGAN WITHIN ANOTHER\nIN REWIND AT CARD 11, FILE TAPE1"},
    {"CALL CHAIN(NOWHERE)", "", "PROGRAM NOT ON DISK"},
};

TEST_LOOP(an_error_is_named_and_what_was_printed_is_kept, COUNT_OF(errors))
{
    struct printed printed = run_statements(
        "RUN.",
        test_printf("DIMENSION F(4)\nDOUBLE PRECISION D\nCOMPLEX C\nDATA X,Z,I/2.,0.,1/\n"
                    "DATA D,C/0D0,(0.,0.)/\nPRINT 1\n1 FORMAT(7H BEFORE)\n%s\nPRINT 1\nEND",
                    errors[_i].statements),
        test_printf("%s\n", errors[_i].data));

    assert_contains(printed.dayfile, test_printf("\nRUN.\n%s\n", errors[_i].messages));
    ck_assert(printed.aborted);
    ck_assert_str_eq(printed.output, " BEFORE\n");
}
