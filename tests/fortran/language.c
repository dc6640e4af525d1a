/* What programs mean, where the standard or the 6600 decides and gfortran cannot. */
#include "tests/fortran/jobs.h"

/* The words that the program prints, with one blank between them. */
static const char *printed(const char *statements)
{
    char *text = test_printf("%s", run_program(punch(statements))), *out = text;

    for (const char *at = text; *at; at++)
        if (*at > ' ' || (out > text && out[-1] != ' '))
            *out++ = (char)(*at > ' ' ? *at : ' ');
    out[out > text ? -1 : 0] = '\0';
    return text;
}

#define INTEGERS "|99 FORMAT (6I20)|END"
#define OCTALS "|99 FORMAT (5(1X,O20))|END"

TEST(constants_have_the_bits_of_the_6600)
{
    ck_assert_str_eq(printed("DOUBLE PRECISION D|DIMENSION W(2)|EQUIVALENCE (D,W)|"
                             "DATA A,B,I,D,J/1.0,-1.0,-5,.1D0,O777/|K=3LABC|L=3RABC|M=2HA |"
                             "PRINT 99,A,B,I,W,J,K,L,M" OCTALS),
                     "17204000000000000000 60573777777777777777 77777777777777777772 "
                     "17146314631463146314 16346314631463146315 00000000000000000777 "
                     "01020300000000000000 00000000000000010203 01555555555555555555");
}

TEST(integers_add_in_60_bits_and_multiply_and_divide_in_48)
{
    ck_assert_str_eq(
        printed("I=576460752303423486|J=16777215|I=I+1|K=J*J|L=K/J|M=-7/2|N=MOD(-K,10)|"
                "PRINT 99,I,K,L,M,N" INTEGERS),
        "576460752303423487 281474943156225 16777215 -3 -5");
}

TEST(a_long_integer_constant_becomes_double_precision_exactly)
{
    ck_assert_str_eq(printed("DOUBLE PRECISION D,E|DATA E/-123456789012345678/|D=98765432109876543|"
                             "PRINT 1,D,E|1 FORMAT (2F22.0)|END"),
                     "98765432109876543. -123456789012345678.");
}

TEST(minus_zero_is_zero)
{
    ck_assert_str_eq(printed("LOGICAL L(6)|I=-0B|X=-0B|J=0|Y=0|L(1)=I.LT.J|L(2)=I.EQ.J|L(3)=X.GE.Y|"
                             "L(4)=X.LT.0.|L(5)=ISIGN(1,I).EQ.1|L(6)=.FALSE.|IF (X) 2,1,2|"
                             "1 L(6)=.TRUE.|2 PRINT 3,L|3 FORMAT (1X,6L1)|END"),
                     "FTTFTT");
}

TEST(reals_one_place_apart_are_ordered)
{
    ck_assert_str_eq(printed("LOGICAL L(2)|X=17177777777777777777B|Y=1|L(1)=X.LT.Y|L(2)=Y.LE.X|"
                             "PRINT 3,L|3 FORMAT (1X,2L1)|END"),
                     "TF");
}

TEST(masking_works_bit_by_bit)
{
    ck_assert_str_eq(printed("I=12|J=I.AND.10|K=I.OR.3|L=.NOT.I.AND.77B|PRINT 99,J,K,L" INTEGERS),
                     "8 15 51");
}

TEST(blanks_and_keywords_mean_nothing)
{
    ck_assert_str_eq(
        printed("INTEGER DO 10 I, FORMAT(2), REAL, GO TO 5, H, END|DIMENSION IF(2)|"
                "DO 10 I = 1.5|1 FORMAT(1) = 2|IF(1) = 3|REAL = 4|IF (.TRUE.) GO TO 5 = 5|"
                "D O 1 0 H = 1, 5|10 END = 1 + H|"
                "PRINT 99,DO10I,FORMAT(1),IF(1),RE|+AL,GOTO5,END" INTEGERS),
        "1 2 3 4 5 6");
}

TEST(a_loop_runs_at_least_once)
{
    ck_assert_str_eq(printed("N=0|K=0|DO 1 I=5,N|1 K=K+1|PRINT 99,K" INTEGERS), "1");
}

TEST(a_loop_counts_beyond_18_bits)
{
    ck_assert_str_eq(
        printed("DIMENSION K(3),L(3),N(3)|DATA L,M/3*0,1000000/|DO 1 I=1000001,1000003|"
                "K(I-M)=I|1 N(I-1000000)=2*I|DO 2 I=1,300003|"
                "IF (I.GT.300000) L(I-300000)=I|2 CONTINUE|PRINT 99,K,N(3),L" INTEGERS),
        "1000001 1000002 1000003 2000006 300001 300002 300003");
}

TEST(a_loop_may_have_an_extended_range)
{
    ck_assert_str_eq(printed("K=0|DO 2 I=1,3|GO TO 3|1 K=K+I|2 CONTINUE|PRINT 99,K|STOP|"
                             "3 DO 4 J=1,I|4 K=K+100|GO TO 1" INTEGERS),
                     "606");
}

TEST(a_loop_sees_changes_through_equivalence)
{
    ck_assert_str_eq(
        printed("DIMENSION K(4),L(4)|EQUIVALENCE (M,N),(I,J)|DATA K/4*0/|M=0|DO 1 II=1,3|"
                "N=N+1|1 K(M)=II|DO 2 I=1,2|2 L(I)=J|PRINT 99,K,L(1),L(2)" INTEGERS),
        "1 2 3 0 1 2");
}

TEST(a_word_is_loaded_again_after_a_store_that_may_reach_it)
{
    ck_assert_str_eq(
        printed("DIMENSION K(3)|EQUIVALENCE (K(2),L)|DATA I,J/2,2/|K(I)=1|K(J)=2|M=K(I)|"
                "L=3|K(J)=4|N=L|PRINT 99,M,N" INTEGERS),
        "2 4");
}

TEST(large_arrays_are_reached_in_every_corner)
{
    ck_assert_str_eq(printed("COMMON K(90000,1,1)|J=1|I=90000|K(I,J,J)=7|K(I-89999,J,1)=8|"
                             "PRINT 99,K(90000,1,1),K(1,1,1)" INTEGERS),
                     "7 8");
}

TEST(a_computed_go_to_out_of_range_goes_on)
{
    ck_assert_str_eq(
        printed("K=0|DO 3 J=1,5|I=J-2|GO TO (1,2),I|K=10*K+9|GO TO 3|1 K=10*K+1|GO TO 3|"
                "2 K=10*K+2|3 CONTINUE|PRINT 99,K" INTEGERS),
        "99129");
}

TEST(an_if_may_have_two_branches)
{
    ck_assert_str_eq(printed("K=0|IF (K) 9,1|1 IF (K.EQ.0) 2,9|2 IF (-2.5) 3,9|3 K=1|"
                             "WRITE (1) K|REWIND 1|READ (1) K|IF (EOF,1) 9,4|4 READ (1) J|"
                             "IF (ENDFILE 1) 5,9|5 PRINT 99,K|9 STOP" INTEGERS),
                     "1");
}

TEST(data_fills_arrays_and_implied_loops)
{
    ck_assert_str_eq(printed("DIMENSION K(2,3),T(3)|DATA ((K(I,J),J=1,3),I=1,2)/1,2,3,2*4,-6/|"
                             "DATA T/21HTEXT THAT FILLS THREE/ X/2/|N=X|PRINT 99,K,N|PRINT 1,T|"
                             "1 FORMAT (1X,3A10)" INTEGERS),
                     "1 4 2 4 3 -6 2 TEXT THAT FILLS THREE");
}

TEST(text_may_be_a_format_an_argument_or_a_value)
{
    ck_assert_str_eq(printed("CALL SHOW(15H(1X,3HABC,A2,/))|X=4HSAME|IF (X.EQ.4HSAME) PRINT 1|"
                             "1 FORMAT (' IT''S',* SO*,\" TOO\",1X2H,))|END|"
                             "SUBROUTINE SHOW(F)|DIMENSION F(2)|K='DE'|PRINT F,K|END"),
                     "ABCDE IT'S SO TOO ,)");
}

TEST(a_hollerith_constant_goes_on_from_column_72)
{
    ck_assert_str_eq(printed("PRINT 1|1 FORMAT (57H A|+BC,1HD)|END"), "A BCD");
}

TEST(lists_take_whole_adjustable_arrays_and_nested_loops)
{
    ck_assert_str_eq(printed("DOUBLE PRECISION D(2,2)|DATA D/1.D0,2.D0,3.D0,4.D0/|CALL S(D,2,1)|"
                             "PRINT 1,((D(I,J),J=I,2),(D(1,1)),I=1,2)|1 FORMAT (9F4.0)|END|"
                             "SUBROUTINE S(D,M,N)|DOUBLE PRECISION D(M,N)|PRINT 1,D|"
                             "1 FORMAT (9F4.0)|END"),
                     "1. 2. 1. 3. 1. 4. 1.");
}

TEST(a_subprogram_cannot_change_a_constant)
{
    ck_assert_str_eq(printed("J=1|DO 1 I=1,2|CALL S(1234567)|1 CALL S((J))" INTEGERS
                             "|SUBROUTINE S(K)|PRINT 99,K|K=0" INTEGERS),
                     "1234567 1 1234567 1");
}

TEST(procedures_pass_through_two_levels_with_many_arguments)
{
    ck_assert_str_eq(
        printed("EXTERNAL NINE,SQRT|CALL A(NINE,SQRT)|END|SUBROUTINE A(N,F)|EXTERNAL N,F|"
                "CALL B(N,F)|END|SUBROUTINE B(N,F)|K=N(1,2,3,4,5,6,7,8,9)|L=F(49.)|"
                "PRINT 99,K,L" INTEGERS "|FUNCTION NINE(I1,I2,I3,I4,I5,I6,I7,I8,I9)|"
                "NINE=I1+10*I6+100*I7+1000*I8+10000*I9|END"),
        "98761 7");
}

TEST(a_name_in_the_deck_wins_over_the_library_and_the_intrinsics)
{
    ck_assert_str_eq(printed("EXTERNAL MOD|K=SQRT(1,2)|L=MOD(5,3)|PRINT 99,K,L" INTEGERS
                             "|FUNCTION SQRT(I,J)|SQRT=I+J|END|FUNCTION MOD(I,J)|MOD=I*J|END"),
                     "3 15");
}

TEST(an_expression_may_need_more_values_than_there_are_registers)
{
    /* Horner's rule from the right keeps every product waiting: 1*2 - (2*3 - (3*4 - ...)). */
    struct buffer text = {0};
    int expected = 0;

    for (int i = 1; i <= 20; i++) {
        buffer_printf(&text, "|+K(%d)*K(%d)-(", i, i + 1);
        expected += (i % 2 ? 1 : -1) * i * (i + 1);
    }
    ck_assert_str_eq(
        printed(test_printf("DIMENSION K(21)|DO 1 I=1,21|1 K(I)=I|N=%s0%s|PRINT 99,N" INTEGERS,
                            buffer_text(&text), "))))))))))))))))))))")),
        test_printf("%d", expected));
    buffer_free(&text);
}

TEST(dividing_an_integer_by_zero_aborts_the_job)
{
    assert_contains(run_job("RUN.", punch("J=0|I=1/J|PRINT 99,I" INTEGERS), true),
                    "ARITHMETIC ERROR");
}

TEST(an_assigned_go_to_before_any_assign_aborts_the_job)
{
    const char *listing = run_job("RUN.", punch("X=1|GO TO K,(1)|1 STOP|END"), true);

    assert_contains(listing, "ASSIGNED GO TO BEFORE ANY ASSIGN");
    assert_contains(listing, "CARD 2");
}
