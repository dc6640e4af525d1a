/* FORMAT, by section 7.2.3 of the standard, CDC's forms, and gfortran. */
#include "tests/fortran_library/jobs.h"

#include "lib/base/random.h"
#include "tests/support/shell.h"

#define DECLARATIONS "DIMENSION K(6),F(4)\nLOGICAL L,M\nDOUBLE PRECISION D\nCOMPLEX C\n"
#define COUNTS "DATA K/1,2,3,4,5,6/\n"

/* The statements use FORMAT 1. Each line that they write is shown with a bar at both ends. */
static const struct {
    const char *statements, *format, *data, *lines;
} rules[] = {
    {"I=-123\nJ=0\nJ=-J\nWRITE(1,1)I,I,I,J", "I5,I4,I3,I2", "", "| -123-123*** 0|"},
    {"I=576460752303423487\nWRITE(1,1)I", "I19", "", "| 576460752303423487|"},
    {"X=.5\nY=-X\nWRITE(1,1)X,X,X,Y,Y,Y", "F4.2,F3.2,F2.2,F5.2,F4.2,F3.2", "",
     "|0.50.50**-0.50-.50***|"},
    {"X=-.001\nY=9.996\nWRITE(1,1)X,X,Y,Y", "F6.2,F3.0,F6.2,F4.2", "", "|  0.00 0. 10.00****|"},
    {"X=1E300\nWRITE(1,1)X,X", "F8.2,E11.3", "", "|********  0.100+301|"},
    {"X=-12.5\nY=0.\nWRITE(1,1)X,X,X,Y", "E11.3,E9.3,E8.3,1PE10.2", "",
     "| -0.125E+02-.125E+02********  0.00E+00|"},
    {"X=12.5\nWRITE(1,1)X,X,X,X,X", "2PE10.3,F7.1,-1PE11.4,F5.2,0PF5.1", "",
     "| 12.50E+00 1250.0 0.0125E+03 1.25 12.5|"},
    {"X=12.5\nWRITE(1,1)X,X", "5PE10.3,-3PE10.3", "", "|********************|"},
    {"D=1D0/3D0\nWRITE(1,1)D,D", "D28.20,F24.21", "",
     "|  0.33333333333333333333D+00 0.333333333333333333333|"},
    {"X=.09996\nY=999.6\nZ=12.5\nWRITE(1,1)X,X,Y,Z,Z", "G10.3,G11.4,G10.3,1PG10.3,G10.1", "",
     "| 0.100     0.9996E-01 0.100E+04  12.5       1.2E+01|"},
    {"C=(1.5,-2.)\nWRITE(1,1)C", "F4.1,3H + ,F4.1", "", "| 1.5 + -2.0|"},
    {"L=.TRUE.\nM=.FALSE.\nWRITE(1,1)L,M", "L1,L3", "", "|T  F|"},
    {"I=10HABCDEFGHIJ\nWRITE(1,1)I,I,I,I", "A3,A12,R3,R11", "", "|ABC  ABCDEFGHIJHIJ ABCDEFGHIJ|"},
    {"I=-8\nWRITE(1,1)I,I,K(5)", "O4,O22,O3", "", "|7767  77777777777777777767005|"},
    {"WRITE(1,1)", "'IT''S',2X,*A*,\"B\",T12,1HC,T2,1HX,9X", "", "|IX'S  AB   C|"},
    {"WRITE(1,1)K(1)", "I1,2H A,I1,2H B", "", "|1 A|"},
    {"WRITE(1,1)K(1),K(2)", "/I1//I1/", "", "|||1||||2|||"},
    {"WRITE(1,1)K", "2I2", "", "| 1 2|| 3 4|| 5 6|"},
    {"WRITE(1,1)K", "I1,2(1HA,I1),1HB", "", "|1A2A3B||A4A5B||A6A|"},
    {"WRITE(1,1)K", "(I1),1H-,(1H.,2(I1))", "", "|1-.23||.45||.6|"},
    {"X=1.\nWRITE(1,1)X,X,X", "F4.1,1PF5.1", "", "| 1.0 10.0||10.0|"},
    {"WRITE(1,1)", "", "", "||"},

    {"READ 1,K\nWRITE(1,2)K\n2 FORMAT(6I5)", "6I4", "  12 -3 +4 5       7",
     "|   12  -30  405    0    7    0|"},
    {"READ 1,F\nWRITE(1,2)F\n2 FORMAT(4F9.3)", "F5.2,E7.2,G6.1,F6.0", "12345  1.5E1 125-1-.5D+1",
     "|  123.450   15.000    1.250   -5.000|"},
    {"READ 1,X,Y\nWRITE(1,2)X,Y\n2 FORMAT(2F7.2)", "2P2F6.0", "  150.1.5E 2", "|   1.50 150.00|"},
    {"READ 1,X,D\nWRITE(1,2)X,D\n2 FORMAT(2F4.1)", "2E9.0", "  1.E-400", "| 0.0 0.0|"},
    {"READ 1,L,M\nWRITE(1,1)L,M", "L6,L7", "  TRUE.FALSE.", "|     T      F|"},
    {"READ 1,I,J,N\nWRITE(1,2)I,J,N\n2 FORMAT(2A10,O6)", "A2,A12,R2", "ABCDEFGHIJKLMNAB",
     "|AB        EFGHIJKLMN000102|"},
    {"READ 1,I,J\nWRITE(1,2)I,J\n2 FORMAT(2I4)", "2O3", " 17-10", "|  15  -8|"},
    {"READ 1,I\nWRITE(1,1)I", "12HXXXXXXXXXXXX,1X,I1", "A NEW TITLE.*7", "|A NEW TITLE. 7|"},
    {"READ 1,K\nWRITE(1,2)K\n2 FORMAT(6I2)", "I1/(1X,2I1)", "19\n023\n045\n06", "| 1 2 3 4 5 6|"},
    {"READ 1\nREAD 1,I\nWRITE(1,1)I", "I1", "1\n2", "|2|"},
    {"READ 1,F\nWRITE(1,F)K(1),K(2)", "4A10", " ( 'A''B' , *C*, 1 H, 2 ( I 2 ) )", "|A'BC, 1 2|"},
};

TEST_LOOP(a_format_does_as_its_rule_says, COUNT_OF(rules))
{
    struct printed printed = run_statements("RUN.\nREWIND(TAPE1)\nCOPYSBF(TAPE1)",
                                            test_printf(DECLARATIONS COUNTS "%s\n1 FORMAT(%s)\nEND",
                                                        rules[_i].statements, rules[_i].format),
                                            test_printf("%s\n", rules[_i].data));
    const char *shown = "", *lines = printed.output + (*printed.output == '\f');

    while (*lines) {
        const char *line = take_line(&lines);

        shown = test_printf("%s|%s|", shown, line + (*line == ' '));
    }
    ck_assert_msg(!printed.aborted, "%s%s", printed.output, printed.dayfile);
    ck_assert_str_eq(shown, rules[_i].lines);
}

TEST(infinite_and_indefinite_values_print_as_r_and_i)
{
    struct printed printed = run_statements(
        "MODE 0.\nRUN.", "Z=0.\nX=1./Z\nY=Z/Z\nPRINT 1,X,Y\n1 FORMAT(F4.1,E9.1)\nEND", "");

    ck_assert_str_eq(printed.output, "   R        I\n");
}

TEST(column_1_moves_the_paper_or_else_is_printed)
{
    ck_assert_str_eq(output_of_program("PRINT 1\n1 FORMAT(2H A/2H0B/3H+ C/2HDE/2H1F)\nEND", ""),
                     " A\n\n B\r  C\nDE\n\f F\n");
}

TEST(a_line_of_any_length_comes_back_as_it_was_written)
{
    ck_assert_str_eq(output_of_program("DIMENSION K(250),L(250)\nDATA K/250*1HA/\nDO 1 N=1,250\n"
                                       "1 WRITE(1,2)(K(I),I=1,N)\n2 FORMAT(250A1)\nREWIND 1\nM=0\n"
                                       "DO 3 N=1,250\nREAD(1,2)L\nDO 3 I=1,250\n"
                                       "3 IF(L(I).EQ.K(I))M=M+1\nPRINT 4,M\n4 FORMAT(I6)\nEND",
                                       ""),
                     test_printf("%6d\n", 250 * 251 / 2));
}

/* The values are exact on both machines, and none is zero, which later standards changed under G.
 */
static const char *random_write(size_t label, uint64_t *seed)
{
    static const char letters[] = "FEDG";
    char letter = letters[random_below(seed, 4)];
    int digits = 1 + (int)random_below(seed, 9), width = digits + 1 + (int)random_below(seed, 10);
    int scale =
        random_below(seed, 2) ? 0 : (int)random_below(seed, 2 * (unsigned)digits) - digits + 1;
    int value = (1 + (int)random_below(seed, 2U << random_below(seed, 20))) *
                (random_below(seed, 2) ? 1 : -1);

    return test_printf("I=%d\nX=FLOAT(I)/%u.\nWRITE(6,%zu)I,X\n"
                       "%zu FORMAT(2H (,I%u,%dP,%c%d.%d,1H),%uX,1H.)\n",
                       value, 1U << random_below(seed, 16), label, label, 1 + random_below(seed, 9),
                       scale, letter, letter == 'G' ? width + 4 : width, digits,
                       1 + random_below(seed, 3));
}

TEST(random_fields_are_written_as_gfortran_writes_them)
{
    uint64_t seed = 66;
    const char *source = "";

    if (shell("command -v gfortran").status)
        SKIP("gfortran is not installed");
    for (size_t label = 1; label <= 200; label++)
        source = test_printf("%s%s", source, random_write(label, &seed));
    source = test_printf("%sEND", source);
    test_write_file("peer.f", cards(source));

    const char *theirs =
        shell_ok("gfortran -std=legacy -fdefault-real-8 -fno-sign-zero -o peer peer.f && ./peer");
    const char *ours = output_of_program(source, "");

    ck_assert_uint_eq(test_count(theirs, "\n"), 200);
    for (size_t label = 1; *theirs; label++) {
        ours += *ours == '\f';

        const char *our_line = take_line(&ours), *their_line = take_line(&theirs);

        ck_assert_msg(strcmp(our_line, their_line) == 0, "'%s', not '%s', by %.45s", our_line,
                      their_line, strstr(source, test_printf("\n%zu FORMAT", label)));
    }
}
