/* Whole decks: their cards, listings and images, segments, and subroutines in ASCENT. */
#include "lib/cdc/word.h"
#include "tests/fortran/jobs.h"
#include "tools/compass/compass.h"

static const char *image_of(const char *cards)
{
    const struct fortran_result *result = compile(cards);
    struct buffer text = {0};

    ck_assert_msg(result->image_count == 1, "%s", errors_of(result));
    for (size_t i = 0; i < result->images[0].word_count; i++)
        buffer_printf(&text, "%llo ", (unsigned long long)result->images[0].words[i]);

    const char *kept = test_printf("%s", buffer_text(&text));

    buffer_free(&text);
    return kept;
}

TEST(a_file_as_people_save_it_gives_the_same_image)
{
    const char *clean = image_of("C ONE\n   10 X=1+\n\n     1 2\n      GO TO 10\n      END\n");

    ck_assert_str_eq(image_of("\xEF\xBB\xBF"
                              "c \xC3\xA9\r\n10\tx=1+\r\n* two\r\n\t1 2\r\n\tgo to 10\r\n\tend"),
                     clean);
    ck_assert_str_eq(
        image_of(test_printf("\n%-72sDECK0001\n%72sDECK0002\n%-72sDECK0003\n%s", " 1 0 0X=1+", "",
                             "     $2", "      GOTO10\n      END\n")),
        clean);
}

TEST(the_image_lists_the_files_of_the_program_card_without_their_synonyms)
{
    const struct fortran_image *image =
        compile(punch("PROGRAM SEVENCH(INPUT,TAPE5=INPUT,OUTPUT=2001,TAPE 10)|END"))->images;

    ck_assert_str_eq(image->name, "SEVENCH");
    ck_assert_uint_eq(word_address(image->words[IMAGE_HEADER_WORD]), image->word_count);
    ck_assert_uint_eq(image->words[IMAGE_FILE_COUNT_WORD], 3);
    ck_assert_uint_eq(image->words[IMAGE_FILE_LIST], display_word("INPUT"));
    ck_assert_uint_eq(image->words[IMAGE_FILE_LIST + 1], display_word("OUTPUT"));
    ck_assert_uint_eq(image->words[IMAGE_FILE_LIST + 2], display_word("TAPE10"));
    ck_assert_uint_eq(image->words[IMAGE_FILE_LIST + 3], 0);
}

TEST(only_the_routines_that_are_needed_are_loaded)
{
    const char *listing = listing_of(compile(punch("X=SQRT(ABS(X))|END")));

    assert_contains(listing, "\n        SQRT  ");
    assert_lacks(listing, "FORMAT");
    assert_lacks(listing, "SINE");
}

TEST(the_storage_map_shows_where_each_name_is)
{
    const char *listing =
        listing_of(compile(punch("SUBROUTINE S(A,N)|COMPLEX C(4)|DIMENSION A(N,2)|COMMON /B/ "
                                 "C,K|EQUIVALENCE (X,C(2))|END")));

    assert_contains(listing, "     2        COMPLEX C(4)\n");
    assert_contains(listing, "A(N,2)                          REAL              ARGUMENT\n");
    assert_contains(listing, "K                               INTEGER           000010 IN /B/\n");
    assert_contains(listing, "X                               REAL              000002 IN /B/\n");
}

TEST(too_short_a_field_is_an_error_that_gives_the_length)
{
    const struct fortran_result *result = compile(punch("COMMON A(32768)|END"));

    ck_assert(result->field_length_needed > 0100000 && result->field_length_needed < 0104000);
    ck_assert_str_eq(errors_of(result), test_printf("0: field length must be at least %o\n",
                                                    result->field_length_needed));
}

/* The 6600's instruction stack holds a loop of seven words. */
TEST(an_inner_loop_of_linear_algebra_fits_the_instruction_stack)
{
    /* Only a label that is jumped to is in the map, so the loop has a jump more than it needs. */
    const char *listing = listing_of(compile(
        punch("SUBROUTINE S(N,J,K,T,A,M)|DIMENSION A(M,M)|DO 2 I=1,N|"
              "1 A(I,J)=A(I,J)+T*A(I,K)|IF (.FALSE.) GO TO 1|2 CONTINUE|3 RETURN|GO TO 3|END")));
    long top = strtol(strstr(strstr(listing, "LABELS"), " 1 ") + 3, NULL, 8);
    long after = strtol(strstr(strstr(listing, "LABELS"), " 3 ") + 3, NULL, 8);

    ck_assert(after > top && after - top <= 7);
}

TEST(segments_of_different_lengths_share_blank_common)
{
    const char *deck = test_printf(
        "%s~eor\n%s~eor\n%s~eor\n~eor\n   42\n",
        punch("PROGRAM CHN(INPUT,OUTPUT)|COMMON I,J|READ 5,I|5 FORMAT (I5)|CALL CHAIN(S2)|END"),
        punch("SUBROUTINE ADD|COMMON I,J|J=J+I|END|"
              "SEGMENT S1(INPUT,OUTPUT)|COMMON I,J,K(9)|DIMENSION BIG(5000)|CALL ADD|"
              "IF (J.LT.100) CALL CHAIN(S2)|PRINT 5,I,J|5 FORMAT (' KEPT',2I5)|END"),
        punch("SEGMENT S2(INPUT,OUTPUT)|COMMON I|CALL ADD|CALL CHAIN(S1)|END|"
              "SUBROUTINE ADD|COMMON I|I=I+1|END"));

    assert_contains(run_job("RUN(B)\nCHN.", deck, false), " KEPT   45  132\n");
}

TEST(ascent_subroutines_call_and_are_called_by_fortran)
{
    static const char ascent[] = "      ASCENTF SUBROUTINE KOUNT(I)\n"
                                 "          PS\n"
                                 " EXIT     PS\n"
                                 "          SA1=B1\n"
                                 "          CX6=X1\n"
                                 "          SA6=ONES\n"
                                 "          SB1=ONES\n"
                                 "          RJ =XTWICE\n"
                                 "          ZR B0 B0 EXIT\n"
                                 " ONES     CON 0\n"
                                 "          END\n";

    assert_contains(
        run_program(test_printf("%s%s%s", punch("K=KOUNT(7070B)|PRINT 1,K|1 FORMAT (I5)|END"),
                                ascent, punch("INTEGER FUNCTION TWICE(I)|TWICE=2*I|END"))),
        "   12\n");
}

TEST(the_ascent_subroutine_of_the_manual_loads_its_segment)
{
    static const char lds[] = "      ASCENTF SUBROUTINE LDS\n"
                              "          PS\n"
                              "          PS\n"
                              " EXIT     PS\n"
                              " TAG1     SA1=1\n"
                              "          NZ X1 TAG1\n"
                              "          SX6=053025B\n"
                              "          LX6 42\n"
                              "          SX1=SEG1\n"
                              "          IX6=X6+X1\n"
                              "          SA6=1\n"
                              " TAG2     SA2=1\n"
                              "          NZ X2 TAG2\n"
                              "          SX7=051604B\n"
                              "          LX7 42\n"
                              "          SA7=1\n"
                              " TAG4     ZR B0 B0 TAG4\n"
                              " SEG1     CON 23050734000000000000B\n"
                              "          END\n";
    const char *deck =
        test_printf("%s%s~eor\n%s", punch("PROGRAM P(OUTPUT)|COMMON I|I=65|CALL LDS|END"), lds,
                    punch("SEGMENT SEG1(OUTPUT)|COMMON I|PRINT 1,I|1 FORMAT (' LOADED',I3)|END"));

    assert_contains(run_job("RUN(C)", deck, false), " LOADED 65\n");
}
