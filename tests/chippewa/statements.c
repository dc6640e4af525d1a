/* Control statements: 2TS and 2EF, and ASCENT. */
#include "tests/chippewa/bench.h"

static const struct {
    const char *card, *cause;
} bad_statements[] = {
    {"NOSUCH.", "THERE IS NO PROGRAM NOSUCH"},
    {"CIO,100.", "THERE IS NO PROGRAM CIO"},
    {"1AJ.", "THERE IS NO PROGRAM 1AJ"},
    {"ALGOL (B)", "THERE IS NO PROGRAM ALGOL"},
    {"* NOTE", "A STATEMENT BEGINS WITH A NAME OF 1 TO 7 CHARACTERS"},
    {"COPY(LONGNAME)", "PARAMETER 1 HAS MORE THAN 7 CHARACTERS"},
    {"DMP,9.", "PARAMETER 1 IS NOT AN OCTAL ADDRESS"},
    {"DMP,1,2,3.", "A PERIPHERAL PACKAGE TAKES AT MOST 2 PARAMETERS"},
    {"MODE 8.", "MODE TAKES A DIGIT FROM 0 TO 7"},
    {"ASSIGN MT.", "ASSIGN TAKES AN EQUIPMENT AND A FILE NAME"},
    {"ASSIGN XX,A.", "THERE IS NO EQUIPMENT XX TO ASSIGN"},
    {"ASSIGN 77,A.", "THERE IS NO EQUIPMENT 77 TO ASSIGN"},
    {"ASSIGN DS,A.", "THERE IS NO EQUIPMENT DS TO ASSIGN"},
    {"REQUEST.", "REQUEST TAKES A FILE NAME"},
    {"COMMON LONGNAME.", "COMMON TAKES A FILE NAME"},
    {"RELEASE.", "RELEASE TAKES A FILE NAME"},
};

TEST_LOOP(a_bad_statement_is_a_control_card_error_with_its_cause, COUNT_OF(bad_statements))
{
    struct room *room = run_deck(test_printf("JOB.\n%s\nSWITCH 1.\n", bad_statements[_i].card));

    assert_aborted(room, 1,
                   test_printf("%s\nCONTROL CARD ERROR\n%s", bad_statements[_i].card,
                               bad_statements[_i].cause));
    assert_lacks(dayfile_of(room, 1), "SWITCH");
    finish(room);
}

TEST(exit_ends_a_job_that_has_had_no_error)
{
    struct room *room = run_deck("JOB.\nSWITCH 1.\nEXIT.\nSWITCH 2.\n");

    assert_ended(room, 1, "SWITCH 1.\nEXIT.\nCP 0000.000 SEC");
    finish(room);
}

TEST(each_error_goes_on_after_the_next_exit)
{
    struct room *room = run_deck("JOB.\nBAD.\nSWITCH 1.\nEXIT.\nSWITCH 2.\nWORSE.\nSWITCH 3.\n"
                                 "EXIT.\nSWITCH 4.\nEXIT.\nSWITCH 5.\n");

    assert_aborted(room, 1, "THERE IS NO PROGRAM BAD\nEXIT.\nSWITCH 2.\nWORSE.");
    assert_aborted(room, 1, "THERE IS NO PROGRAM WORSE\nEXIT.\nSWITCH 4.\nEXIT.\nCP 0000.000 SEC");
    finish(room);
}

TEST(mode_chooses_the_conditions_that_stop_a_program)
{
    struct room *room = run_deck(job_with("MODE6.\nP.\nMODE 1.\nP.\n", "  SA1 377777B\n", ""));

    assert_aborted(room, 1, "MODE6.\nP.\nMODE 1.\nP.\nARITHMETIC ERROR");
    finish(room);
}

TEST(switches_reach_bits_6_to_11_of_ra_and_a0_has_the_field_length)
{
    struct room *room =
        run_deck(job_with("SWITCH 1.\nSWITCH6\nSWITCH 7.\nP.\n" HOLD,
                          "  SX6 A0\n  SA6 1001B\n  SA1 B0\n  BX6 X1\n  SA6 1000B\n", ""));

    ck_assert_uint_eq(word_of(room, "TEST", 01000), 04100);
    ck_assert_uint_eq(word_of(room, "TEST", 01001), 010000);
    assert_contains(console_of(room), "SWITCH 7.");
    room_destroy(room);
}

TEST(parameters_replace_the_names_of_the_arguments)
{
    struct room *room = run_deck(
        job_with("P (ONE, , THREE,4) COMMENT,FIVE\n" HOLD, "",
                 "  ORG 2\n  VFD 42/0LA,18/11B\n  VFD 42/0LB,18/22B\n  DATA 0,-1,-1,-1\n"));

    ck_assert_uint_eq(word_of(room, "TEST", 2), display_word("ONE") | 011);
    ck_assert_uint_eq(word_of(room, "TEST", 3), display_word("B") | 022);
    ck_assert_uint_eq(word_of(room, "TEST", 4), display_word("THREE"));
    ck_assert_uint_eq(word_of(room, "TEST", 5), display_word("4"));
    ck_assert_uint_eq(word_of(room, "TEST", 6), 0);
    room_destroy(room);
}

TEST(a_program_with_no_entry_address_starts_at_its_argument_count_plus_3)
{
    /* RAW's word 1 counts 2 arguments. Words 5 and 6 are SA1 7, BX6 X1, SA6 1 and a loop. */
    struct room *room =
        run_deck(job_with("P.\nRAW.\n", "  IO RAW,26B\n",
                          " RAW FET 20B,10B\n  DATA 10B,2,0,0,0\n  DATA 51100000071061146000B\n"
                          "  DATA 51600000010400000006B,0LEND\n  BSS 20B\n"));

    assert_ended(room, 1, "RAW.\nCP 0000.002 SEC");
    finish(room);
}

TEST(a_program_can_be_called_twice_and_assembled_anew)
{
    struct room *room =
        run_deck(test_printf("JOB.\nASCENT.\nP.\nP.\nASCENT.\nP.\n~eor\n%s%s",
                             program("P", "  SAY (OLD)\n", ""), program("P", "  SAY (NEW)\n", "")));

    assert_ended(room, 1, "P.\nOLD\nP.\nOLD\nASCENT.\nP.\nNEW");
    finish(room);
}

TEST(a_file_of_the_job_goes_before_the_library)
{
    struct room *room = run_deck(
        test_printf("JOB.\nASCENT.\nCOPY.\n~eor\n%s", program("COPY", "  SAY (MINE)\n", "")));

    assert_ended(room, 1, "COPY.\nMINE");
    finish(room);
}

TEST(a_program_longer_than_the_field_is_too_long)
{
    struct room *room = run_deck(job_with("P.\n", "", "  BSS 10000B\n"));

    assert_aborted(room, 1, "P.\nPROGRAM TOO LONG\nTHE FIELD LENGTH IS ONLY 10000");
    finish(room);
}

TEST(a_file_that_is_empty_or_on_tape_is_no_program)
{
    struct room *room = run_deck("JOB.\nREWIND(A)\nA.\nEXIT.\nASSIGN MT,B.\nB.\n");

    assert_aborted(room, 1, "A.\nPROGRAM NOT ON DISK");
    assert_aborted(room, 1, "B.\nPROGRAM NOT ON DISK");
    finish(room);
}

TEST(assembly_errors_are_listed_and_abort_the_job)
{
    struct room *room = run_deck("JOB.\nASCENT.\nP.\n~eor\n  IDENT P\n GO SA1 NOWHERE\n  END GO\n");

    assert_aborted(room, 1, "ASCENT.\n1 ASSEMBLY ERROR");
    assert_contains(dayfile_of(room, 1), "\nLINE 2: ");
    assert_contains(room_listing(room, 1), "GO SA1 NOWHERE");
    finish(room);
}

TEST(ascent_needs_a_source_record)
{
    struct room *room = run_deck("JOB.\nASCENT.\n");

    assert_aborted(room, 1, "ASCENT.\nNO SOURCE RECORD IN INPUT");
    finish(room);
}

TEST(ascent_refuses_a_record_of_more_than_20000_sectors)
{
    struct room *room = run_deck(test_printf(
        "JOB,1,10,240000.\nASCENT.\nP.\nREWIND(INPUT)\nASCENT.\n~eor\n%s",
        program("P",
                "  IO INPUT,50B\n  SB2 9\n LOOP SX6 INPUT+5+200000B\n  SA6 INPUT+2\n"
                "  SX6 INPUT+5\n  SA6 INPUT+3\n  IO INPUT,14B\n  SB2 B2-1\n  NZ B2,LOOP\n",
                " INPUT FET 200001B\n")));

    assert_aborted(room, 1, "ASCENT.\nSOURCE RECORD TOO LONG");
    finish(room);
}

TEST(assign_takes_a_type_or_a_number_with_or_without_a_separator)
{
    struct room *room = run_deck("JOB.\nASSIGN MT,A.\nASSIGNMT,B.\nASSIGN60,C.\nASSIGN 01,D.\n"
                                 "ASSIGN DB,A.\nASSIGN,CP,E.\n");

    assert_ended(room, 1,
                 "ASSIGN MT,A.\n(50 ASSIGNED)\nASSIGNMT,B.\n(51 ASSIGNED)\nASSIGN60,C.\n"
                 "(60 ASSIGNED)\nASSIGN 01,D.\n(01 ASSIGNED)\nASSIGN DB,A.\n(01 ASSIGNED)\n"
                 "ASSIGN,CP,E.\n(30 ASSIGNED)");
    finish(room);
}

TEST(jobs_that_each_need_both_tapes_wait_for_them_in_turn)
{
    struct room *room = room_create(NULL);

    for (unsigned i = 1; i <= 4; i++)
        room_submit(room, test_printf("JOB.\nASSIGN MT,A.\nASSIGN MT,B.\n%s", i == 1 ? HOLD : ""));
    room_run(room);
    assert_contains(waits_of(room), "JOB at control point 4 waits for equipment MT to be free: "
                                    "WAITING FOR MT\n");
    type_and_run(room, "3.ASSIGN 60.");
    for (unsigned i = 1; i <= 4; i++)
        assert_ended(room, i, "ASSIGN MT,A.\n(50 ASSIGNED)\nASSIGN MT,B.\n(51 ASSIGNED)");
    finish(room);
}

TEST(request_waits_for_the_operator)
{
    struct room *room = run_deck("JOB.\nREQUEST TAPE1.\nREQUEST TAPE2.\n");

    assert_contains(console_of(room), "POINT 3.  JOB    . REQUEST TAPE1\n");
    assert_contains(waits_of(room), "waits for the operator to type 3.ASSIGN yy.");
    type_and_run(room, "3.ASSIGN51.");
    type_and_run(room, "3.assign tape2");
    assert_ended(room, 1, "REQUEST TAPE1.\n(51 ASSIGNED)\nREQUEST TAPE2.\n(60 ASSIGNED)");
    finish(room);
}

TEST(a_common_file_passes_to_a_job_that_waits_and_goes_when_released)
{
    struct room *room = run_deck("TAKER.\nCOMMON POOL.\nRELEASE POOL.\nREWIND(POOL)\n"
                                 "COPYCR(POOL,OUTPUT)\nRELEASE NONE.\n");

    assert_contains(waits_of(room), "waits for the common file POOL: WAITING FOR COMMON FILE");
    room_submit(room, "GIVER.\nCOPYCR(INPUT,POOL)\nCOMMON POOL.\n~eor\n PASSED ON\n");
    room_run(room);
    ck_assert_str_eq(output_of(room, 1), " PASSED ON\n");
    assert_ended(room, 1, "RELEASE NONE.");
    finish(room);
}

TEST(a_common_tape_file_waits_for_its_drive)
{
    struct room *room =
        run_deck("GIVER.\nASSIGN 51,T.\nCOPYBR(INPUT,T)\nCOMMON T.\n~eor\n ON TAPE\n");

    room_submit(room, "HOLDER.\nASSIGN 51,X.\n" HOLD "~eoi\n"
                      "TAKER.\nCOMMON T.\nREWIND(T)\nCOPYBR(T,OUTPUT)\nRELEASE T.\n");
    room_run(room);
    assert_contains(console_of(room), "TAKER  . WAITING FOR 51\n");
    type_and_run(room, "3.DROP.");
    ck_assert_str_eq(output_of(room, 3), " ON TAPE\n");
    finish(room);
}

TEST(there_may_be_64_common_files)
{
    struct room *room = room_create(NULL);

    for (unsigned i = 1; i <= 65; i++) {
        room_submit(room, test_printf("JOB,1,10,100.\nASSIGN DA,F%u.\nCOMMON F%u.\n", i, i));
        room_run(room);
    }
    assert_ended(room, 64, "COMMON F64.");
    assert_aborted(room, 65, "COMMON F65.\nFNT LIMIT");
    room_destroy(room);
}

TEST(common_files_may_have_512_half_tracks_between_them)
{
    /* Each job writes 17 times 16 half tracks. */
    const char *writer = program("P",
                                 "  SB2 17\n LOOP SX6 F+5+200000B\n  SA6 F+2\n  IO F,26B\n"
                                 "  SB2 B2-1\n  NZ B2,LOOP\n",
                                 " F FET 200001B\n");
    const char *const statements[] = {"P.\nCOMMON F.", "P.\nCOMMON F.", "REWIND(F)\nCOMMON F.\nP."};
    struct room *room = room_create(NULL);

    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        room_submit(room,
                    test_printf("JOB,1,10,210000.\nASCENT.\n%s\n~eor\n%s", statements[i], writer));
        room_run(room);
    }
    assert_ended(room, 1, statements[0]);
    assert_aborted(room, 2, test_printf("%s\nTRACK LIMIT", statements[1]));
    assert_aborted(room, 3, test_printf("%s\nTRACK LIMIT", statements[2]));
    room_destroy(room);
}

TEST(a_program_takes_parameters_up_to_ra_plus_76)
{
    const char *commas = memset(test_printf("%61s", ""), ',', 61);
    struct room *room = run_deck(job_with(test_printf("P%sX\nP%s,X\n", commas, commas), "", ""));

    assert_aborted(room, 1, ",,,,,X\nCONTROL CARD ERROR\nTHERE ARE TOO MANY PARAMETERS");
    ck_assert_uint_eq(test_count(dayfile_of(room, 1), ",X\n"), 2);
    finish(room);
}
