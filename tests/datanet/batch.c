/* Remote batch: decks, their status, their abort and their output. */
#include "tests/datanet/callers.h"

enum {
    FIRST = 1000000, /* a remote job's number */
};

#define WAITS_FOR_REPLY " MME GEINOS; RTYP; ZERO TY,ALL; ZERO ST; MME GEROAD;"

/* The words of a text, with one blank after each. */
static const char *words_of(const char *text)
{
    char *words = test_printf("%s ", text), *to = words;

    for (const char *at = words; *at; at++)
        if (!strchr(" \n\f", *at))
            *to++ = *at;
        else if (to > words && to[-1] != ' ')
            *to++ = ' ';
    *to = '\0';
    return words;
}

static const char *data_deck(unsigned cards)
{
    struct buffer deck = {0};

    buffer_append_text(&deck, "$ SNUMB LONG\n$ GMAP\n");
    for (unsigned i = 0; i < cards; i++)
        buffer_printf(&deck, "* CARD %u\n", i);

    const char *text = test_printf("%s MME GEFINI\n END\n$ ENDJOB\n", buffer_text(&deck));

    buffer_free(&deck);
    return text;
}

TEST(a_remote_job_has_the_listing_that_it_has_from_the_reader)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");

    floor_start(floor, bench_example("primes"));
    assert_heard(caller_type(caller, bench_example("primes")), "JOB PRIME ACCEPTED");
    assert_ended(floor->room, FIRST);
    ck_assert_str_eq(strstr(room_listing(floor->room, FIRST), "GECOS-III"),
                     strstr(room_listing(floor->room, 1), "GECOS-III"));
    assert_heard(caller_type(caller, "STATUS\n"), "JOB PRIME HAS ENDED, AND ITS OUTPUT IS READY");
    assert_heard(caller_type(caller_sign_on(floor, "CD"), "OUTPUT PRIME\n"), "NO JOB PRIME");
    ck_assert_str_eq(words_of(caller_type(caller, "OUTPUT\n")),
                     words_of(test_printf("%s*", room_listing(floor->room, 1))));
    assert_contains(buffer_text(&floor->icms), "ICM 26 accept input, last of SNUMB");
    floor_finish(floor);
}

TEST(a_deck_is_taken_as_people_save_it)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");
    const char *heard =
        caller_type(caller, "\xEF\xBB\xBF$\tsnumb\tone\n$ gmap\n\tmme\tgefini\n\tend\n$ execute\n"
                            "$ data aa,copy\n$ snumb no\n$ endjob\n$ endcopy\n"
                            "$ snumb two\n$ comment no endjob\n***EOF\noutput one\nabort two\n");

    assert_contains(heard, "JOB ONE ACCEPTED");
    assert_contains(heard, "JOB TWO ACCEPTED");
    assert_contains(heard, "WAITING FOR JOB ONE TO END");
    assert_contains(heard, "END OF JOB ONE\n");
    assert_contains(heard, "JOB TWO HAD ENDED. ITS OUTPUT IS DISCARDED");
    ck_assert_uint_eq(test_count(heard, "READING A DECK"), 2);
    floor_finish(floor);
}

TEST(a_bad_deck_is_refused_with_its_card_and_column)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");
    const char *rest = strstr(data_deck(60), "* CARD");
    const char *heard =
        caller_type(caller, test_printf("$ SNUMB A\n$ GMAP\n$ LIMITS X\n%sSTATUS\n", rest));

    assert_contains(heard, "CARD 3, COLUMN 10: ");
    assert_contains(heard, "INPUT TERMINATED (CRD)");
    assert_contains(heard, "OR A BREAK.\n* YOU HAVE NO JOBS.");
    assert_aborted(floor->room, FIRST, "CC");

    heard = caller_type(caller, test_printf("$ SNUMB B\n$ GMAP\n%81s\n%s", "X", rest));
    assert_contains(heard, "CARD 3, COLUMN 81: CARD IS LONGER THAN 80 COLUMNS");
    assert_contains(heard, "THE DECK WAS NOT SENT");

    heard =
        caller_type(caller, test_printf("$ SNUMB C\n$ GMAP\n%.480s\n*\xc3\xa9\n%s", rest, rest));
    assert_contains(heard, ", COLUMN 2: ");
    assert_contains(heard, "INPUT TERMINATED (BRK)");
    assert_aborted(floor->room, FIRST + 1, "CC");
    ck_assert_str_eq(caller_type(caller, "\n"), "* ");
    floor_finish(floor);
}

TEST(a_deck_of_more_than_10000_cards_is_cut_off)
{
    struct floor *floor = floor_create();
    const char *heard = caller_type(caller_sign_on(floor, "AB"), data_deck(10050));

    assert_contains(heard, "AT MOST 10000 CARDS\nINPUT TERMINATED (BIG)");
    floor_finish(floor);
}

TEST_LOOP(a_deck_that_is_broken_off_is_an_aborted_job, 3)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");

    caller_type(caller, test_printf("%.600s", data_deck(100)));
    assert_contains(bench_waits(floor->room), "(LONG) waits for cards from station AB");
    if (_i < 2)
        caller_signal(caller, _i ? GH__LINE__KIND__BREAK : GH__LINE__KIND__HANG_UP);
    else
        room_power(floor->room, "datanet0", false);
    floor_run(floor);
    assert_aborted(floor->room, FIRST, "CC");
    assert_contains(room_listing(floor->room, FIRST), "THE STATION DID NOT FINISH THE DECK");
    floor_finish(floor);
}

TEST(the_operator_can_abort_a_deck_that_a_station_never_finishes)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");

    caller_type(caller, test_printf("%.600s\n", data_deck(100)));
    room_type(floor->room, "ABORT LONG");
    assert_heard(caller_hear(caller), "INPUT TERMINATED (ABT)");
    assert_aborted(floor->room, FIRST, "X2");
    ck_assert_str_eq(caller_type(caller, "* MORE\n$ ENDJOB\n"), "* ");
    floor_finish(floor);
}

TEST(a_station_can_abort_its_own_job_and_no_other)
{
    struct floor *floor = floor_create();
    struct caller *owner = caller_sign_on(floor, "AB"), *other = caller_sign_on(floor, "CD");

    caller_type(owner, bench_job(WAITS_FOR_REPLY, "TY BCI 1,0000T/;", ""));
    assert_heard(caller_type(owner, "STATUS\n"), "JOB TEST WAITS FOR CONSOLE");
    assert_heard(caller_type(other, "ABORT TEST\n"), "YOU HAVE NO JOB TEST");
    assert_heard(caller_type(owner, "OUTPUT\n"), "WAITING FOR JOB TEST TO END");
    assert_heard(caller_signal(owner, GH__LINE__KIND__BREAK), "OUTPUT OF TEST STOPPED");
    assert_heard(caller_type(owner, "ABORT TEST\nOUTPUT\n"), "* AT STATION AB\n");
    assert_aborted(floor->room, FIRST, "X2");
    floor_finish(floor);
}

TEST(output_that_was_cut_off_is_resumed_on_another_call_with_no_line_lost)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");

    caller_type(caller, data_deck(300));
    caller->deaf = true;

    const char *first = caller_type(caller, "OUTPUT\n");

    caller_signal(caller, GH__LINE__KIND__HANG_UP);

    const char *second = caller_type(caller_sign_on(floor, "AB"), "RESUME\n");

    assert_lacks(first, "END OF JOB");
    assert_lacks(second, "GECOS-III");
    for (unsigned i = 0; i < 300; i++)
        ck_assert(strstr(first, test_printf("CARD %u\n", i)) ||
                  strstr(second, test_printf("CARD %u\n", i)));
    assert_contains(buffer_text(&floor->icms), "ICM 30 backspace output");
    floor_finish(floor);
}

TEST(a_station_that_sends_many_jobs_loses_only_its_own_kept_output)
{
    struct floor *floor = floor_create();
    struct caller *modest = caller_sign_on(floor, "AB"), *greedy = caller_sign_on(floor, "CD");

    caller_type(modest, bench_example("hello"));
    for (unsigned i = 0; i < 20; i++)
        caller_begin_typing(greedy, test_printf("$ SNUMB J%u\n$ ENDJOB\n", i));
    assert_ended(floor->room, floor_start(floor, bench_example("hello")));
    for (unsigned i = 0; i <= 20; i++)
        assert_ended(floor->room, FIRST + i);

    const char *status = caller_type(greedy, "STATUS\n");

    ck_assert_uint_eq(test_count(status, "OUTPUT IS READY"), 7);
    assert_contains(status, "JOB J19 ");
    assert_heard(caller_type(modest, "OUTPUT\n"), "HELLO FROM THE GE-635.\n");
    floor_destroy(floor);
}

TEST(kept_output_is_given_up_before_a_job_is_refused_mass_storage)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");

    caller_type(caller, bench_example("hello"));
    assert_aborted(floor->room, floor_start(floor, bench_job("", "", "$ DISC FI,X1R,900L;")), "NR");
    assert_heard(caller_type(caller, "STATUS\n"), "YOU HAVE NO JOBS");
    floor_finish(floor);
}
