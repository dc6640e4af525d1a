/* What programs in the S-language do. */
#include "lib/base/alloc.h"
#include "tests/slang/host.h"
#include "tests/support/test.h"

static const struct {
    const char *list, *text;
} values[] = {
    {"2 + 3 * 4, ' ', (2 + 3) * 4, ' ', 10 - 3 - 2, ' ', 100 / 10 / 5", "14 20 5 2"},
    {"-7 / 2, ' ', -7 MOD 2, ' ', 7 MOD -2, ' ', - -3", "-3 -1 1 3"},
    {"140737488355327, ' ', -11863283 * 11863283", "140737488355327 -140737483538089"},
    {"1 < 2, 2 <= 2, 3 > 4, 4 >= 5, 5 = 5, 5 <> 5", "110010"},
    {"NOT 1 = 2, 5 AND 7, 0 OR 9, 1 OR 1 AND 0, NOT 0 AND 0", "11110"},
    {"0 AND 1 / 0, 3 OR 1 / 0", "01"},
    {"'AB' = 'AB  ', 'AB' < 'ABA', 'B' > 'AZ', '9' < 'A', '' = ' '", "11111"},
    {"'IT''S', \" \"\"X\"\"\"", "IT'S \"X\""},
    {"VALUE(' -042 ') + VALUE('+2') + VALUE('  ')", "-40"},
    {"NUMERIC('1 2'), NUMERIC('-'), NUMERIC('999999999999999'), NUMERIC(' 7')", "0001"},
    {"EDIT(123456, 'ZZ,ZZ9.99'), EDIT(5, '$Z,ZZ9.99'), EDIT(0, 'ZZ')", " 1,234.56$    0.05  "},
    {"EDIT(-12, '999-'), EDIT(12, '-ZZ9'), EDIT(100, '99'), EDIT(-1, '9')", "012-  12***"},
    {"TRIM(' A  '), '/', LENGTH(TRIM('   ')), LENGTH('ABC')", " A/03"},
    {"FIND('BANANA', 'NA'), FIND('BANANA', 'NAB'), FIND('A', 'AA')", "300"},
    {"CODE('A'), CHAR(CODE('A') + 25)", "65Z"},
};

TEST_LOOP(expressions_have_their_values, COUNT_OF(values))
{
    ck_assert_str_eq(trial_output(test_printf("DISPLAY %s", values[_i].list)),
                     test_printf("%s\n", values[_i].text));
}

TEST(text_is_cut_padded_and_taken_in_parts)
{
    ck_assert_str_eq(trial_output("TEXT T 5 = 'HELLO', W(2) 4 = ('ABCD', 'EF')\n"
                                  "T(2, 4) = T\n DISPLAY T\n"
                                  "T = 1, 2\n DISPLAY T, '.'\n"
                                  "W(2)(3, 2) = W(1)(2, 3)\n DISPLAY W(1), W(2), T(6, 0)\n"),
                     "HHELL\n12   .\nABCDEFBC\n");
}

TEST(a_record_is_its_fields_side_by_side)
{
    ck_assert_str_eq(trial_output("RECORD ITEM(3)\n TEXT A 2\n TEXT B 3, C 2\nEND\n"
                                  "ITEM(2) = '1234567'\n B(3) = B(2)\n"
                                  "DISPLAY A(2), '/', C(2), '/', ITEM(3), '/', ITEM(1), '/'\n"),
                     "12/67/  345  /       /\n");
}

TEST(the_sieve_finds_168_primes_below_1000)
{
    ck_assert_str_eq(trial_output("CONSTANT N = 1000\nNUMBER OUT(N), I, J, COUNT\n"
                                  "FOR I = 2 TO N\n IF NOT OUT(I)\n  COUNT = COUNT + 1\n"
                                  "  J = I * I\n  WHILE J <= N\n   OUT(J) = 1\n   J = J + I\n"
                                  "  END\n END\nEND\nDISPLAY COUNT\n"),
                     "168\n");
}

TEST(loops_count_either_way_and_can_be_left)
{
    ck_assert_str_eq(trial_output("NUMBER I, J, N = 2\n"
                                  "FOR I = 5 TO 1 BY -2\n DISPLAY I\nEND\n"
                                  "FOR I = 1 TO 0\n DISPLAY 'NEVER'\nEND\n"
                                  "FOR I = 1 TO N\n N = 9\n LOOP\n  J = J + 1\n"
                                  "  EXIT IF J MOD 3 = 0\n END\n DISPLAY J\nEND\n"
                                  "STOP IF J = 6\nDISPLAY 'NEVER'\n"),
                     "5\n3\n1\n3\n6\n");
}

TEST(one_branch_of_an_if_is_taken)
{
    ck_assert_str_eq(trial_output("NUMBER I\nFOR I = 1 TO 3\n IF I = 1\n  DISPLAY 'A'\n"
                                  " ELSE IF I = 2\n  DISPLAY 'B'\n ELSE\n  DISPLAY 'C'\n END\nEND"),
                     "A\nB\nC\n");
}

TEST(procedures_take_copies_and_keep_their_own_names)
{
    ck_assert_str_eq(
        trial_output("NUMBER A = 7\n"
                     "FUNCTION GCD(NUMBER A, NUMBER B)\n NUMBER R\n WHILE B\n"
                     "  R = A MOD B\n  A = B\n  B = R\n END\n RETURN A\nEND\n"
                     "PROCEDURE SHOW(TEXT T 3, NUMBER N)\n NUMBER CALLS\n"
                     " CALLS = CALLS + 1\n RETURN IF N = 0\n DISPLAY T, N, CALLS\nEND\n"
                     "CALL SHOW('X', 0)\nCALL SHOW('LONG', GCD(1071, GCD(462, 924)))\n"
                     "DISPLAY A\n"),
        "LON212\n7\n");
}

TEST(a_function_may_use_text_while_its_caller_is_joining_some)
{
    ck_assert_str_eq(trial_output("FUNCTION F\n DISPLAY 'INSIDE THE FUNCTION'\nEND\n"
                                  "DISPLAY 'BEFORE ', F, ' AFTER'\n"),
                     "INSIDE THE FUNCTION\nBEFORE 0 AFTER\n");
}

TEST(cards_may_be_typed_as_people_type)
{
    ck_assert_str_eq(trial_output("\tnumber n\r\n\r\n  * note\r\nn = 1 +   \r\n* between\r\n 2\r\n"
                                  "display 'n',\r\n   n  "),
                     "N3\n");
}

TEST(file_statements_become_communicates)
{
    struct trial trial = {.records = (const char *[]){"FIRST RECORD", "2", "YES", NULL}};

    ck_assert_str_eq(
        trial_run(&trial, "FILE T01 TAPE\nFILE T02 TAPE\nFILE D DISK\nFILE LIST PRINTER\n"
                          "FILE S SORTER\nTEXT R 5\n"
                          "OPEN T01 OUTPUT\nREAD T01(1) REVERSE INTO R\nDISPLAY R, SIZE(T02)\n"
                          "READ D AT 7 INTO R\nWRITE D AT KEY(D) + 1 FROM R, '.'\n"
                          "ACCEPT R\nSTART WRITE T02(-1) FROM R(1, 2)\nSTART MARK T01\n"
                          "WAIT T01\nWAIT\nREAD T01 INTO R\nDISPLAY R, ENDED(T01), ENDED(T02)\n"
                          "PAGE LIST\nWRITE LIST\nSELECT S POCKET 4\nCLOSE D\nABORT 'ON ', DATE\n"),
        "OPEN OUTPUT T01\nREAD REVERSE T02\nFIRST12\nREAD D AT 7\nWRITE D AT 8: 2    .\n"
        "ACCEPT\nSTART WRITE T01: YE\nSTART MARK T01\nWAIT T01\nWAIT\nREAD T01\n     10\n"
        "PAGE LIST\nWRITE LIST\nSELECT S AT 4\nCLOSE D\nDATE\nABORT: ON 731023\n");
}

TEST(the_example_in_the_manual_adds_up_its_deck)
{
    char *source = strstr(test_printf("%s", test_read_file(test_source_path("docs/slang.md"))),
                          "PROGRAM DUCK");
    struct trial trial = {.records = (const char *[]){"SOUP                  123456",
                                                      "NUTS                      44", NULL}};

    *strstr(source, "```") = '\0';
    trial_run(&trial, source);
    assert_contains(trial.log, "SOUP                  1,234.56\n");
    assert_contains(trial.log, "TOTAL 123500\n");
}
