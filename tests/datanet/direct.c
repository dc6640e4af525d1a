/* MME GEROUT, as slave programs use it. Status words are from the manual's bits 31 to 35. */
#include "tests/datanet/callers.h"

#define DONE(bits) "4000000000" bits " "
#define COMPLETE DONE("04")

#define GEROUT(area, operation, second)                                                            \
    " MME GEROUT; VFD 18/" area ",O6/" operation ",H12/AB; ZERO " second ";"
#define INQUIRE(name) " MME GEROUT;WHO VFD 18/0,O6/5,12/0; BCI 1," name "; MME GEROAD;"
#define AWAIT(status) " SZN " status "; TNZ *+3; MME GERELC; TRA *-3;"
#define SAY GEROUT("OUT", "3", "ST") " MME GEROAD;"
#define PROMPT GEROUT("OUT", "4", "ST") AWAIT("ST")
#define SHOW_INPUT SHOW("ST") SHOW("BUF") SHOW("BUF+1")
/* H, escape, I, and ?. */
#define OUTPUT "OUT ZERO 0,BUF; ZERO 4; OCT 110033111077;"

static struct caller *connect_to(const char *statements, const char *data)
{
    struct floor *floor = floor_create();

    floor_start(floor, bench_job(test_printf(INQUIRE("PROG") "%s", statements),
                                 test_printf(OUTPUT "%s", data), ""));

    struct caller *caller = caller_sign_on(floor, "AB");

    caller_begin_typing(caller, "DIRECT PROG\n");
    return caller;
}

static void finish(struct caller *caller, const char *shown)
{
    floor_run(caller->floor);
    assert_ended(caller->floor->room, 1);
    ck_assert_str_eq(bench_shown(caller->floor->room, 1), shown);
    floor_finish(caller->floor);
}

TEST(a_program_learns_the_station_writes_and_reads)
{
    struct caller *caller = connect_to(SHOW("WHO") SAY SHOW("ST") PROMPT SHOW_INPUT, "");

    assert_heard(caller_hear(caller), "\nHI?HI?");
    assert_contains(bench_waits(caller->floor->room), "waits for its terminals");
    assert_contains(bench_table(caller->floor->room, "lines"), "3 direct access  PROG    TEST");
    assert_heard(caller_type(caller, test_printf("%161s\n", "x")), "AT MOST 160 CHARACTERS");
    assert_heard(caller_type(caller, "a\033\tc\n"), "PROGRAM PROG HAS ENDED");
    ck_assert(caller->hung_up_on);
    finish(caller, "52122 " COMPLETE COMPLETE "4000000 141077040143 ");
}

TEST(a_program_that_waits_for_callers_costs_no_events)
{
    struct floor *floor = floor_create();

    floor_start(floor, test_read_file(test_source_path("tests/datanet/echo.job")));
    assert_heard(caller_type(caller_sign_on(floor, "AB"), "DIRECT ECHO\nHI\n"), "0HI");

    uint64_t events = floor->room->driver.count;

    room_run_for(floor->room, 3600 * SECOND_NS);
    ck_assert_uint_eq(floor->room->driver.count, events);
    ck_assert_str_eq(bench_waits(floor->room),
                     "job 1 (ECHO-02 EXECUTE) waits for a terminal to call ECHO\n");
    floor_destroy(floor);
}

TEST(a_caller_may_wait_for_a_program_or_give_up)
{
    struct floor *floor = floor_create();
    struct caller *patient = caller_sign_on(floor, "AB"), *hasty = caller_sign_on(floor, "CD");

    caller_type(hasty, "DIRECT PROG\n");
    caller_type(patient, "DIRECT PROG\n");
    assert_contains(bench_table(floor->room, "lines"), "7 connecting");
    assert_heard(caller_type(hasty, "ANYONE\n$*$brk\n"),
                 "NO PROGRAM HAS TAKEN THE CALL TO PROG.\n* ");
    floor_start(floor, bench_job(INQUIRE("PROG") SAY, OUTPUT, ""));
    assert_heard(caller_hear(patient), "HI?");
    finish(patient, "");
}

TEST(geroad_does_not_wait_for_input_and_output_can_pass_it)
{
    struct caller *caller = connect_to(
        GEROUT("OUT", "4", "READ,CC") " MME GEROAD;" SHOW("READ") SAY GEROUT("0", "20", "ST")
            SHOW("ST") AWAIT("CALLED") SHOW("CALLED") GEROUT("0", "20", "ST") SHOW("ST"),
        "READ OCT 7;CALLED OCT 0;CC LDA READ; STA CALLED; MME GEENDC;");

    assert_heard(caller_hear(caller), "HI?HI?");
    caller_type(caller, "\n");
    finish(caller, "0 " DONE("10") COMPLETE DONE("20"));
}

TEST(outputs_that_are_not_waited_for_keep_their_order)
{
    struct caller *caller =
        connect_to(GEROUT("OUT", "3", "0") GEROUT("TWO", "3", "0") GEROUT("OUT", "3", "0")
                       GEROUT("0", "17", "ST") " MME GEROAD;" SHOW("ST") SAY SHOW("ST"),
                   "TWO ZERO; ZERO 3; UASCI 1,TWO;");
    const char *heard = caller_hear(caller);

    ck_assert_str_eq(strstr(heard, "HI"), "HI?TWOHI?");
    ck_assert(caller->hung_up_on);
    finish(caller, DONE("02") DONE("02"));
}

TEST(the_terminal_type_is_a_teletypewriter_or_not_connected)
{
    finish(connect_to(" MME GEROUT;T1 VFD 18/0,O6/6,H12/AB; MME GEBORT;" SHOW(
                          "T1") " MME GEROUT;"
                                " VFD 18/0,O6/6,H12/ZZ; TRA *+2; MME GEBORT;",
                      ""),
           "40000062122 ");
}

TEST(a_program_sees_a_break_and_a_disconnect)
{
    struct caller *caller = connect_to(PROMPT SHOW("ST") PROMPT SHOW("ST"), "");

    caller_type(caller, "lost");
    ck_assert_str_eq(caller_signal(caller, GH__LINE__KIND__BREAK), "\nHI?");
    caller_signal(caller, GH__LINE__KIND__HANG_UP);
    finish(caller, DONE("01") DONE("02"));
}

TEST(a_break_while_no_request_is_out_is_kept_for_the_next)
{
    struct caller *caller =
        connect_to(" MME GEINOS; RTYP; ZERO TY,ALL; ZERO ST; MME GEROAD;" GEROUT("0", "20", "ST")
                       SHOW("ST") GEROUT("0", "20", "ST") SHOW("ST"),
                   "TY BCI 1,0000T/;");

    caller_hear(caller);
    caller_signal(caller, GH__LINE__KIND__BREAK);
    room_type(caller->floor->room, "REPLY GO");
    finish(caller, DONE("21") DONE("20"));
}

/* 170 characters and X-OFF come as a block of 160 and one of 11. A backspace is just a frame. */
TEST(paper_tape_comes_in_blocks_up_to_x_off)
{
    struct caller *caller =
        connect_to(GEROUT("OUT", "21", "ST") AWAIT("ST") SHOW_INPUT GEROUT("BUF", "22", "ST")
                       AWAIT("ST") SHOW_INPUT,
                   "");

    assert_heard(caller_hear(caller), "HI?");
    caller_type(caller, test_printf("\177\177A\b\nB%156sWXYZ123456\023", ""));
    finish(caller, COMPLETE "240000000 101010015102 " DONE("24") "13000000 127130131132 ");
}

TEST(time_sharing_is_refused_unless_it_is_running)
{
    struct floor *floor = floor_create();
    struct caller *early = caller_sign_on(floor, "CD"), *caller = caller_sign_on(floor, "AB");

    assert_heard(caller_type(early, "DIRECT TSS\n"), "IS NOT AVAILABLE");
    ck_assert(early->hung_up_on);
    floor_start(floor, bench_job(INQUIRE("TSS") PROMPT, OUTPUT, ""));
    assert_heard(caller_type(caller, "DIRECT TSS\n"), "HI?");
    assert_contains(bench_table(floor->room, "lines"), "6 time-sharing");
    caller_type(caller, "\n");
    finish(caller, "");
}

TEST(a_caller_passes_to_the_jobs_next_activity)
{
    struct floor *floor = floor_create();
    struct caller *caller = caller_sign_on(floor, "AB");

    floor_start(floor, bench_job(INQUIRE("PROG") SAY, OUTPUT, "$ EXECUTE;"));
    assert_heard(caller_type(caller, "DIRECT PROG\n"), "HI?HI?\nPROGRAM PROG HAS ENDED");
    finish(caller, "");
}

TEST(an_aborted_programs_callers_are_disconnected)
{
    struct caller *caller = connect_to(PROMPT, "");

    caller_hear(caller);
    room_type(caller->floor->room, "ABORT TEST");
    assert_heard(caller_hear(caller), "PROGRAM PROG HAS ENDED");
    assert_aborted(caller->floor->room, 1, "X2");
    floor_finish(caller->floor);
}

TEST(a_bad_gerout_is_aborted_with_its_cause)
{
    static const struct {
        const char *call, *code, *note;
    } cases[] = {
        {GEROUT("OUT", "2", "ST"), "R1", "02 IS NOT DEFINED"},
        {GEROUT("OUT", "7", "ST"), "R1", "07 IS NOT DEFINED"},
        {GEROUT("OUT", "24", "ST"), "R1", "24 IS NOT DEFINED"},
        {GEROUT("OUT", "10", "ST"), "R1", "10 IS FOR GEIN AND GEOUT"},
        {GEROUT("OUT", "16", "ST"), "R1", "16 IS FOR GEIN AND GEOUT"},
        {GEROUT("OUT", "23", "ST"), "R1", "23 IS FOR GEIN AND GEOUT"},
        {GEROUT("2047", "3", "ST"), "R1", "THE OUTPUT IS OUTSIDE"},
        {GEROUT("LONG", "3", "ST"), "R1", "MORE THAN 1296 CHARACTERS"},
        {GEROUT("2008", "22", "ST"), "R1", "THE INPUT AREA IS OUTSIDE"},
        {GEROUT("OUT", "3", "2048"), "K2", "OPERATION 03"},
        {GEROUT("OUT", "3", "ST,2048"), "K5", "OPERATION 03"},
        {"CC" GEROUT("OUT", "3", "ST,CC") " TRA CC;", "NR", "TOO MANY AWAIT"},
    };
    struct floor *floor = floor_create();

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint32_t job =
            floor_start(floor, bench_job(cases[i].call, OUTPUT "LONG ZERO; ZERO 1297;", ""));

        assert_aborted(floor->room, job, cases[i].code);
        assert_contains(room_listing(floor->room, job), cases[i].note);
    }
    floor_finish(floor);
}

TEST(without_a_datanet_gerout_is_not_simulated)
{
    struct floor *floor = floor_around(bench_create_with("  - { name: datanet0", "#"));

    assert_aborted(floor->room, floor_start(floor, bench_job(INQUIRE("PROG"), "", "")), "NS");
    floor_finish(floor);
}
