/* Errors, when a program is compiled and when it runs. */
#include "lib/base/alloc.h"
#include "tests/slang/host.h"
#include "tests/support/test.h"

static const char *diagnose(const char *source)
{
    struct slang_compilation compilation;

    ck_assert(!slang_compile(bytes_of_text(source), &compilation));

    const char *text = test_printf("%s", buffer_text(&compilation.diagnostics));

    slang_compilation_free(&compilation);
    return text;
}

static const struct {
    const char *source, *message;
} refused[] = {
    {"DISPLAY X", "1 COLUMN 9: X IS NOT DECLARED"},
    {"NUMBER N, N", "1 COLUMN 11: N IS ALREADY DECLARED"},
    {"NUMBER READ", "1 COLUMN 8: READ IS A RESERVED WORD"},
    {"NUMBER N\nN = 'A'", "2 COLUMN 5: EXPECTED A NUMBER, NOT A TEXT"},
    {"DISPLAY 'A' + 1", "1 COLUMN 9: EXPECTED A NUMBER, NOT A TEXT"},
    {"DISPLAY (1", "1 COLUMN 11: EXPECTED )"},
    {"DISPLAY 1 2", "1 COLUMN 11: EXPECTED THE END OF THE STATEMENT, NOT 2"},
    {"DISPLAY 'A", "1 COLUMN 9: THE TEXT HAS NO CLOSING QUOTE"},
    {"DISPLAY 1.5", "1 COLUMN 9: NUMBERS ARE WHOLE"},
    {"DISPLAY 140737488355328", "1 COLUMN 9: THE NUMBER IS TOO LARGE"},
    {"DISPLAY \033", "1 COLUMN 9: THIS CHARACTER HAS NO MEANING HERE"},
    {"DISPLAY EDIT(1)", "1 COLUMN 15: EDIT TAKES 2 ARGUMENTS, IN PARENTHESES"},
    {"\n LOOP\nSTOP", "2 COLUMN 2: THIS LOOP HAS NO END"},
    {"END", "1 COLUMN 1: THERE IS NOTHING TO END"},
    {"EXIT", "1 COLUMN 1: THIS EXIT IS IN NO LOOP"},
    {"NUMBER A(3)\nA = 1", "2 COLUMN 1: A IS AN ARRAY, AND NEEDS A SUBSCRIPT"},
    {"NUMBER A(1) = (1, 2)", "1 COLUMN 19: THE ARRAY HAS ONLY 1 ELEMENTS"},
    {"NUMBER A(50000)", "1 COLUMN 16: THE DATA SEGMENT IS TOO LARGE"},
    {"PROCEDURE P\nCALL P\nEND", "2 COLUMN 6: P CANNOT CALL ITSELF"},
    {"STOP\nPROCEDURE P\nEND", "2 COLUMN 1: A PROCEDURE MUST COME BEFORE THE MAIN PROGRAM"},
    {"FILE C READER\nWRITE C", "2 COLUMN 1: A READER FILE HAS NO WRITE"},
    {"FILE REEL TAPE\nMARK REEL(1)", "2 COLUMN 6: ONLY A NAME LIKE T01 CAN BE INDEXED"},
    {"FILE T TAPE\nDATA SEGMENT\nTEXT B 8\nEND\nSTART READ T INTO B",
     "5 COLUMN 19: START NEEDS RESIDENT DATA, BUT B IS IN A DATA SEGMENT"},
};

TEST_LOOP(an_error_is_reported_once_with_its_card_and_column, COUNT_OF(refused))
{
    ck_assert_str_eq(diagnose(refused[_i].source), test_printf("CARD %s\n", refused[_i].message));
}

TEST(the_listing_marks_every_error_under_its_card)
{
    struct slang_compilation compilation;

    ck_assert(!slang_compile(bytes_of_text("if x\n  display 1,\n  y\nend\n"), &compilation));
    ck_assert_str_eq(buffer_text(&compilation.listing),
                     "     1  IF X\n"
                     "           *\n"
                     "*****   CARD 1 COLUMN 4: X IS NOT DECLARED\n"
                     "     2    DISPLAY 1,\n"
                     "     3    Y\n"
                     "          *\n"
                     "*****   CARD 3 COLUMN 3: Y IS NOT DECLARED\n"
                     "     4  END\n\n2 ERRORS\n");
    slang_compilation_free(&compilation);
}

static const char *repeated(const char *part, size_t count)
{
    struct buffer text = {0};

    while (count-- > 0)
        buffer_append_text(&text, part);

    const char *result = test_printf("%s", buffer_text(&text));

    buffer_free(&text);
    return result;
}

TEST(every_limit_is_refused_by_name)
{
    ck_assert_uint_eq(test_count(diagnose(repeated("?\n", 99)), "\n"), SLANG_MAX_ERRORS);
    assert_contains(diagnose(repeated("\n", SLANG_MAX_CARDS + 1)), "AT MOST 10000 CARDS");
    assert_contains(diagnose(repeated("*", 81)), "COLUMN 81: THE CARD IS LONGER");
    assert_contains(diagnose(repeated("LOOP\n", 99)), "NESTED MORE THAN");
    assert_contains(diagnose(test_printf("DISPLAY %s", repeated("(\n", 999))), "TOO DEEPLY");
    assert_contains(diagnose(repeated("STOP\nSEGMENT\n", 64)), "AT MOST 64 SEGMENTS");
    assert_contains(diagnose(repeated("DISPLAY 1,2,3,4,5,6,7,8,9\n", 9000)), "IS TOO LARGE");
}

static const struct {
    const char *statement, *message;
} failing[] = {
    {"N = 1 / N", "DIVISION BY ZERO"},
    {"N = F + 1 MOD N", "DIVISION BY ZERO"},
    {"N = 140737488355327 + 1", "A NUMBER IS TOO LARGE"},
    {"N = 4294967296 * 4294967296", "A NUMBER IS TOO LARGE"},
    {"A(4) = 1", "SUBSCRIPT 4 IS OUT OF RANGE"},
    {"N = A(0)", "SUBSCRIPT 0 IS OUT OF RANGE"},
    {"T = T(5, 1)", "COLUMN 5 IS OUTSIDE THE TEXT"},
    {"T(3, 3) = ''", "A PART OF LENGTH 3 DOES NOT FIT THE TEXT"},
    {"N = VALUE('X')", "VALUE OF A TEXT THAT IS NOT A NUMBER"},
    {"T = CHAR(27)", "CODE 27 IS NOT A CHARACTER"},
    {"READ D09 AT 0 INTO T", "RECORD, STATION OR POCKET 0 IS OUT OF RANGE"},
    {"REWIND D09(1)", "UNIT D10 IS NOT DECLARED"},
    {"N = ENDED(D09(91))", "THE INDEX GIVES NO UNIT ADDRESS"},
};

TEST_LOOP(an_error_at_run_time_names_the_card, COUNT_OF(failing))
{
    ck_assert_str_eq(trial_output(test_printf("NUMBER N, A(3)\nTEXT T 4\nFILE D09 DISK\n"
                                              "FUNCTION F\nRETURN 1\nEND\n%s\nDISPLAY 'NEVER'",
                                              failing[_i].statement)),
                     test_printf("CARD 7: %s", failing[_i].message));
}

TEST(an_error_in_the_test_of_a_loop_names_the_loop)
{
    assert_contains(trial_output("NUMBER N = 2\nWHILE 4 / N\nN = N - 1\nEND"), "CARD 2: DIVISION");
}
