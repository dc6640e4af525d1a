/* Diagnostics: one for each mistake, with its card and its cause. */
#include "lib/base/alloc.h"
#include "tests/fortran/jobs.h"

static const struct mistake {
    const char *statements, *error;
} mistakes[] = {
    {"X=(1+2", "1: expected ')' at the end"},
    {"X=1+|+2+|+*3", "3: expected an operand at *3"},
    {"PRIMT 1", "1: expected a FORTRAN statement at PRIMT1"},
    {"ABCDEFGH=1", "1: the name ABCDEFGH has more than 7"},
    {"I=576460752303423488", "1: the integer does not fit"},
    {"X=1.E400", "1: the constant is too large"},
    {"X=1.E-300", "1: the constant is too small"},
    {"I=18B", "1: an octal constant has no 8"},
    {"I=11HABCDEFGHIJK", "1: a Hollerith constant in an expression has at most 10"},
    {"I=99HA", "1: the Hollerith constant runs past"},
    {"I=1H%", "1: the text has a character that is not in display code"},
    {"LOGICAL L|X=L+1", "2: a LOGICAL value cannot be used in arithmetic"},
    {"X=.TRUE.", "1: a value of type LOGICAL cannot become REAL"},
    {"COMPLEX C|IF (C.LT.C) STOP", "2: COMPLEX values have no order"},
    {"IF (I) STOP", "1: a logical IF needs a LOGICAL value"},
    {"DIMENSION A(2,2)|X=A(1)", "2: A needs 2 subscripts"},
    {"DIMENSION A(2)|X=A(Y)", "2: a subscript must be INTEGER"},
    {"DIMENSION A(2)|X=A+1", "2: the array A needs a subscript"},
    {"X=1|A(I)=2", "2: A has a subscript but no dimension"},
    {"X=1|Y=X(2)", "2: X is a variable, and cannot be used as a subprogram"},
    {"X=1|REAL Y", "2: a declaration must come before"},
    {"REAL X|INTEGER X", "2: X already has a type"},
    {"DIMENSION A(N)", "1: A is not a dummy argument"},
    {"DIMENSION A(400,400)", "1: the array A does not fit in memory"},
    {"COMMON A,B|EQUIVALENCE (A,B)", "2: the EQUIVALENCE of A and B contradicts"},
    {"COMMON A|DIMENSION B(2)|EQUIVALENCE (A,B(2))", "2: EQUIVALENCE puts B before the start"},
    {"COMMON A|DATA A/1./", "2: DATA cannot set A, which is in blank COMMON"},
    {"DATA A,B/1./", "1: DATA has fewer constants"},
    {"DATA A/1.,2./", "1: DATA has more constants"},
    {"DATA I/1.5/", "1: DATA gives the INTEGER I a constant of type REAL"},
    {"DIMENSION A(2)|DATA A(3)/1./", "2: the element is outside the array A"},
    {"F(X)=F(X)+1", "1: the statement function F cannot use itself"},
    {"F(X)=X|Y=F(1.,2.)", "2: F takes 1 argument"},
    {"GO TO 5", "1: no statement has the label 5"},
    {"5 X=1|5 Y=1", "2: the label 5 is already on card 1"},
    {"5 FORMAT (I5)|GO TO 5", "2: statement 5 is not executable"},
    {"5 PRINT 5", "1: statement 5 is not a FORMAT"},
    {"DO 5 I=1,2", "1: no statement after this DO has the label 5"},
    {"DO 5 I=1,2|DO 5 I=1,2|5 CONTINUE", "2: I is already the variable of the DO on card 1"},
    {"DO 5 I=1,2|DO 6 J=1,2|5 CONTINUE|6 CONTINUE", "2: this DO must end before the DO on card 1"},
    {"GO TO 5|DO 5 I=1,2|5 CONTINUE", "1: the jump to 5 enters the range of the DO on card 2"},
    {"5 FORMAT (F5)", "1: the descriptor F needs a point"},
    {"5 FORMAT (9HSHORT)", "1: the FORMAT is not closed"},
    {"5 FORMAT ('OPEN)", "1: the quoted string is not closed"},
    {"FORMAT (I5)", "1: a FORMAT statement needs a label"},
    {"X=1|CALL NOWHERE", "2: NOWHERE is no array, and no subprogram"},
    {"CALL S(1)|END|SUBROUTINE S(I,J)", "1: S takes 2 arguments, not 1"},
    {"END|SUBROUTINE S|END|SUBROUTINE S", "4: S is already defined on card 2"},
    {"X=1|SUBROUTINE S", "2: expected END before the new program unit"},
    {"END|X=1", "2: this card follows an END"},
    {"PROGRAM P(TAPE5=INPUT)", "1: the file INPUT must be named before TAPE5"},
    {"PROGRAM OUTPUT", "1: a program cannot have the name of the file OUTPUT"},
    {"PROGRAM P(INPUT,OUTPUT)|END|SEGMENT S(OUTPUT,INPUT)", "3: a SEGMENT must name the same"},
    {"CALL S|END|ASCENTF SUBROUTINE S|PS|SA9 1", "5: "},

    {"CHARACTER*20 A(2)|A(1)='MORE THAN TEN OF THEM'", "1: CHARACTER is FORTRAN 77"},
    {"IMPLICIT LOGICAL (L)|L=.TRUE.", "1: IMPLICIT is FORTRAN 77"},
    {"PARAMETER (N=5)|DIMENSION A(N)", "1: PARAMETER is FORTRAN 77"},
    {"IF (I.EQ.1) THEN", "1: the block IF, with THEN, is FORTRAN 77"},
    {"END IF", "1: END IF is FORTRAN 77"},
    {"PRINT *,X", "1: list-directed input and output, with *, is FORTRAN 77"},
    {"WRITE (6,*) X", "1: list-directed input and output, with *, is FORTRAN 77"},
    {"WRITE (6,'(I5)') I", "1: a format in quotes is FORTRAN 77"},
    {"WRITE (6) I+1", "1: a constant or expression in an input or output list is FORTRAN 77"},
    {"1 READ (5,END=1) I", "1: the specifier END= is FORTRAN 77"},
    {"OPEN (1,FILE='X')", "1: OPEN is FORTRAN 77"},
    {"DO 1 I=5,1,-1|1 CONTINUE", "1: a negative DO parameter is FORTRAN 77"},
    {"DO 1 I=1,N-1|1 CONTINUE", "1: an expression as a DO parameter is FORTRAN 77"},
    {"DIMENSION A(0:5)|A(1)=1", "1: a lower bound for a dimension is FORTRAN 77"},
    {"X=ABS(I)", "1: ABS takes REAL, not INTEGER; a generic function is FORTRAN 77"},
    {"X=SQRT(1.D0)", "1: SQRT takes REAL, not DOUBLE PRECISION; a generic function is FORTRAN 77"},
    {"I=NINT(X)", "1: the intrinsic function NINT is FORTRAN 77"},
    {"5 FORMAT (I5.3)", "1: the descriptor Iw.m is FORTRAN 77"},
    {"DO I=1,5", "1: a DO with no label is Fortran 90"},
    {"DO WHILE (I.LT.5)", "1: DO WHILE is Fortran 90"},
    {"INTEGER :: I", "1: a declaration with :: is Fortran 90"},
    {"IF (I==1) STOP", "1: the operator == is Fortran 90; write .EQ."},
    {"X=1 ! ONE", "1: a comment that begins with ! is Fortran 90"},
    {"SUBROUTINE S|CALL S", "2: S calls itself; recursion is Fortran 90"},
    {"REAL*8 H(2)|H(1)=1", "1: a length, as in REAL*8, is an IBM extension"},
    {"BUFFER IN (1,1) (A,B)", "1: BUFFER IN is a CDC extension"},
};

TEST(each_mistake_gives_one_error_with_its_card_and_cause)
{
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        const struct mistake *mistake = &mistakes[i];
        const char *errors = errors_of(compile(punch(test_printf("%s|END", mistake->statements))));

        ck_assert_msg(strncmp(errors, mistake->error, strlen(mistake->error)) == 0 &&
                          test_count(errors, "\n") == 1,
                      "%s gives:\n%s", mistake->statements, errors);
    }
}

TEST(errors_of_every_stage_come_in_one_run_in_the_order_of_the_cards)
{
    const struct fortran_result *result =
        compile(punch("CALL GONE|GO TO 7|DATA A/1.,2./|X=)|END|SUBROUTINE S|SAVE"));

    ck_assert_str_eq(errors_of(result),
                     "1: GONE is no array, and no subprogram of this program or the library\n"
                     "2: no statement has the label 7\n"
                     "3: DATA has more constants than names\n"
                     "4: expected an operand at )\n"
                     "7: SAVE is FORTRAN 77\n"
                     "7: the program unit has no END\n");
    assert_contains(listing_of(result), "GO TO 7\n****** NO STATEMENT HAS THE LABEL 7\n");
}

TEST(wrongly_punched_cards_are_named)
{
    assert_contains(errors_of(compile("program p\n      END\n")),
                    "1: columns 1 to 5 are for a label");
    assert_contains(errors_of(compile("     1X=1\n      END\n")), "1: a continuation card has no");
    assert_contains(errors_of(compile("    0 X=1\n      END\n")), "1: a label cannot be 0");
    assert_contains(errors_of(compile("C NOTHING\n")), "0: the deck has no FORTRAN statement");
}

static const char *repeated(const char *text, size_t count)
{
    struct buffer all = {0};

    while (count--)
        buffer_append_text(&all, text);

    const char *kept = test_printf("%s", buffer_text(&all));

    buffer_free(&all);
    return kept;
}

static const char *errors_around(const char *before, const char *part, size_t count,
                                 const char *after)
{
    return errors_of(
        compile(punch(test_printf("%s%s%s|END", before, repeated(part, count), after))));
}

TEST(each_limit_is_stated_when_it_is_passed)
{
    ck_assert_str_eq(errors_around("X=1", "|++1", 99, ""), "");
    assert_contains(errors_around("X=1", "|++1", 100, ""), "more than 99 continuation cards");
    assert_contains(errors_around("X=", "|+((((((((((", 11, ""), "nested more than 100 deep");
    assert_contains(errors_around("X=Y", "|++Y+Y+Y+Y+Y+Y+Y+Y+Y+Y", 51, ""),
                    "more than 500 operations");
    assert_contains(errors_around("CALL S(1", "|+,1", 63, ")"), "more than 63 arguments");
    assert_contains(errors_around("1 FORMAT (", "(", 11, ""), "groups more than 10 deep");
    assert_contains(errors_around("X=1", "|?", 300, ""), "stopped after 200 errors");
    assert_contains(errors_around("X=1", "|X=1", 50000, ""), "more than 50000 cards");
    assert_contains(errors_around("DIMENSION A(99999),B(99999)", "", 0, ""),
                    "do not fit in memory");
}

TEST(statement_functions_cannot_expand_without_end)
{
    struct buffer text = {0};

    for (int i = 1; i < 60; i++)
        buffer_printf(&text, "|F%d(X)=F%d(X)+F%d(X)", i, i - 1, i - 1);
    assert_contains(errors_around("F0(X)=X", buffer_text(&text), 1, "|Y=F59(Y)"),
                    "too large to compile");
    buffer_free(&text);
}
