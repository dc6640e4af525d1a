/* The RUN statement, segments, and what a program asks of MTR. */
#include "tests/fortran_library/jobs.h"

#define GREETER "PROGRAM HI\nPRINT 1\n1 FORMAT(3H HE,3HLLO)\nEND"
#define ECHO "READ 1,I\nPRINT 1,I\n1 FORMAT(I3)\nEND"
#define FILES "(INPUT,OUTPUT,TAPE10)\n"
#define SHARED "COMMON I,J,K,A(5),B(10)\n"

/* The manual's CHNTST, filled in. S2 does no I/O, and each segment runs twice. */
static const char chain[] =
    "PROGRAM CHN" FILES SHARED "READ 5,A\n5 FORMAT(5F3.0)\nPRINT 5,A\nCALL CHAIN(S2)\nEND\n|~eor\n"
    "SEGMENT S1" FILES SHARED
    "WRITE(10)B(10)\nIF(I.LT.2)CALL CHAIN(S2)\nCALL CHAIN(S3)\nEND\n|~eor\n"
    "SEGMENT S2" FILES SHARED "I=I+1\nB(10)=B(10)+A(I)\nCALL CHAIN(S1)\nEND\n|~eor\n"
    "SEGMENT S3" FILES SHARED "REWIND 10\nREAD(10)X\nREAD(10)Y\nREAD 5,Z\nPRINT 5,X,Y,Z\n"
    "5 FORMAT(5F3.0)\nEND\n|~eor";

TEST_LOOP(segments_share_blank_common_and_the_files, 2)
{
    struct printed printed =
        run_statements(_i ? "RUN(C)" : "MODE 7.\nRUN (B)\nCHN.", chain, " 1. 2. 3. 4. 5.\n 9.\n");
    const char *results = " 1. 2. 3. 4. 5.\n 1. 3. 9.\n";

    ck_assert_msg(!printed.aborted, "%s", printed.dayfile);
    assert_contains(printed.output, results);
    ck_assert_int_eq(strcmp(printed.output, results) == 0, _i);
}

TEST(a_chain_is_the_same_when_every_unit_is_reloaded_at_every_event)
{
    struct room *room = room_create(NULL);
    uint32_t job = room_submit(
        room, test_printf("JOB,1,10,10000.\nRUN(C)\n~eor\n%s~eor\n 1. 2.\n 9.\n", cards(chain)));

    room_run_until_shown(room, "JOB,1,10");
    room->reload_at_every_event = true;
    room_run(room);
    ck_assert_str_eq(printed_by(room, job).output, " 1. 2. 0. 0. 0.\n 1. 3. 9.\n");
    room_destroy(room);
}

TEST(a_segment_without_io_ends_the_files_of_its_caller)
{
    struct printed printed = run_statements(
        "RUN(C)\nREWIND(TAPE1)\nCOPYCF(TAPE1)",
        "WRITE(1,1)\n1 FORMAT(5H KEPT)\nCALL CHAIN(S)\nEND\n|~eor\nSEGMENT S\nSTOP 7\nEND", "");

    assert_contains(printed.dayfile, "\nSTOP 7\n");
    ck_assert_str_eq(printed.output, " KEPT\n");
}

TEST(a_segment_can_be_called_by_a_control_card)
{
    assert_contains(run_statements("RUN(S)\nS.\nS.", "SEGMENT S\n" ECHO, " 42\n~eor\n 43\n").output,
                    "\n 42\n 43\n");
}

TEST(segments_compiled_apart_need_the_same_length_of_common)
{
    const char *source = "SEGMENT S\nCOMMON I\nPRINT 1,I\n1 FORMAT(I4)\nEND\n|~eor\n"
                         "COMMON I,J\nI=123\nCALL CHAIN(S)\nEND";

    assert_contains(run_statements("RUN(S)\nRUN.", source, "").dayfile,
                    "\nBLANK COMMON IS NOT WHERE THE CALLER HAD IT\n");
    assert_contains(run_statements("RUN(S,,10)\nRUN(G,,10)", source, "").output, "\n 123\n");
}

TEST(a_segment_that_would_cover_the_buffers_is_stopped)
{
    assert_contains(run_statements("RUN(C)",
                                   "DO 1 I=1,4\n1 REWIND I\nCALL CHAIN(S)\nEND\n|~eor\n"
                                   "SEGMENT S\nDIMENSION A(14400)\nA(1)=0.\nEND",
                                   "")
                        .dayfile,
                    "\nFIELD LENGTH TOO SMALL FOR SEGMENT AND BUFFERS\n");
}

TEST_LOOP(a_mode_lists_or_executes_and_each_leaves_the_program, 5)
{
    static const char *const statements[] = {"RUN.", "RUN(G)", "RUN(C)", "RUN(S)", "RUN(B)"};
    bool lists = _i >= 3;
    const char *output = run_statements(test_printf("%s\nHI.", statements[_i]), GREETER, "").output;

    ck_assert_uint_eq(test_count(output, "PROGRAM HI\n") > 0, lists);
    ck_assert_uint_eq(test_count(output, " HELLO\n"), lists ? 1 : 2);
}

TEST(mode_g_takes_one_separator_or_two_before_the_data)
{
    ck_assert_str_eq(output_of_program(ECHO, " 42\n"), " 42\n");
    ck_assert_str_eq(output_of_program(ECHO, "~eor\n 42\n"), " 42\n");
}

static const struct {
    const char *statements, *source, *messages;
} refusals[] = {
    {"RUN(L)", GREETER, "CONTROL CARD ERROR\nTHE MODE OF RUN IS G, S, C OR B\n"},
    {"RUN(G,9)", GREETER, "CONTROL CARD ERROR\nA LENGTH IS OCTAL, AND AT MOST 354000\n"},
    {"RUN(G,,,100)", GREETER, "CONTROL CARD ERROR\nTHE BUFFER LENGTH IS AT LEAST 1001\n"},
    {"RUN(G,,,,X)", GREETER, "CONTROL CARD ERROR\nRUN TAKES AT MOST 4 PARAMETERS\n"},
    {"RUN.", "", "NO SOURCE RECORD IN INPUT\n"},
    {"RUN.", "SUBROUTINE S\nRETURN\nEND", "THE SOURCE HAS NO MAIN PROGRAM\n"},
    {"RUN(S)", "I=1\nGO TO 5\nEND", "1 FORTRAN ERROR\nCARD 2: "},
    {"RUN(G,50000)", GREETER, "FIELD LENGTH MUST BE AT LEAST 50000\n"},
};

TEST_LOOP(what_cannot_run_is_refused_with_its_cause, COUNT_OF(refusals))
{
    struct printed printed = run_statements(refusals[_i].statements, refusals[_i].source, "");

    assert_contains(printed.dayfile,
                    test_printf("\n%s\n%s", refusals[_i].statements, refusals[_i].messages));
    ck_assert(printed.aborted);
}

TEST(the_field_length_that_is_asked_for_is_enough_and_modest)
{
    const char *job = "JOB,1,10,%lo.\nRUN.\n~eor\n%s~eor\n 42\n";
    const char *dayfile = run_whole_deck(test_printf(job, 01000UL, cards(ECHO))).dayfile;

    assert_contains(dayfile, "AT LEAST ");

    unsigned long needed = strtoul(strstr(dayfile, "AT LEAST ") + strlen("AT LEAST "), NULL, 8);

    ck_assert_uint_le(needed, 06000);
    ck_assert_str_eq(run_whole_deck(test_printf(job, needed, cards(ECHO))).output, " 42\n");
    ck_assert(!run_whole_deck(test_printf(job, 04000UL, cards("STOP\nEND"))).aborted);
}

TEST(compiling_is_charged_to_the_cpu_by_the_card)
{
    const char *source = "";

    for (int i = 0; i < 499; i++)
        source = test_printf("%s|C\n", source);
    assert_contains(run_statements("RUN(S)", test_printf("%sEND", source), "").dayfile,
                    "\nCP 0001.000 SEC\n");
}

TEST(second_agrees_with_the_dayfile)
{
    struct printed printed = run_statements(
        "RUN.", "DO 1 I=1,100000\n1 X=SQRT(2.)\nCALL SECOND(T)\nPRINT 2,T\n2 FORMAT(F9.3)\nEND",
        "");
    double second = strtod(printed.output, NULL);
    double charged = strtod(strstr(printed.dayfile, "\nCP ") + strlen("\nCP "), NULL);

    ck_assert_double_gt(second, 1);
    ck_assert_double_eq_tol(second, charged, 0.02);
}

TEST_LOOP(pause_waits_for_the_operator_and_costs_nothing, 2)
{
    struct room *room = room_create(NULL);
    uint32_t job =
        room_submit(room, test_printf("JOB.\nRUN.\n~eor\n%s", cards("PAUSE 17\nSTOP 2\nEND")));

    room_run(room);

    const char *wait = strstr(room_describe(room), "JOB at control point ");

    ck_assert_ptr_nonnull(wait);

    char point = wait[strlen("JOB at control point ")];

    assert_contains(wait, test_printf("%c.GO.", point));
    assert_contains(wait, "PAUSE 17");
    room_type(room, test_printf(_i ? "%c.DROP." : "%c.GO.", point));
    room_run(room);
    assert_contains(printed_by(room, job).dayfile,
                    _i ? "\nPAUSE 17\nOPERATOR DROP\n" : "\nPAUSE 17\nSTOP 2\nCP 0000.0");
    room_destroy(room);
}

TEST(the_manuals_ascent_subroutine_does_as_chain_does)
{
    struct printed printed = run_statements(
        "RUN(C)",
        "PRINT 1\n1 FORMAT(5H KEPT)\nCALL LDS\nEND\n"
        "|      ASCENTF SUBROUTINE LDS\n|          PS\n|          PS\n| EXIT     PS\n"
        "| TAG1     SA1 = 1\n|          NZ X1 TAG1\n|          SX6=053025B\n|          LX6 42\n"
        "|          SX1=SEG1\n|          IX6=X6+X1\n|          SA6=1\n| TAG2     SA2=1\n"
        "|          NZ X2 TAG2\n|          SX7 = 051604B\n|          LX7 42\n|          SA7=1\n"
        "| TAG4     ZR B0 B0 TAG4\n| SEG1     CON 23050734000000000000B\n|          END\n|~eor\n"
        "SEGMENT SEG1\nSTOP 1\nEND",
        "");

    assert_contains(printed.dayfile, "\nSTOP 1\n");
    ck_assert_str_eq(printed.output, " KEPT\n");
}

TEST(an_ascent_function_takes_seven_arguments_and_calls_the_library)
{
    ck_assert_str_eq(
        output_of_program("X=ROOT(1.,2.,3.,4.,5.,6.,49.)\nPRINT 1,X\n1 FORMAT(F5.1)\nEND\n"
                          "|      ASCENTF FUNCTION ROOT\n| SEVENTH  PS\n| ROOT     PS\n"
                          "|          SA1 SEVENTH\n|          SB1 X1\n|          RJ =XSQRT\n"
                          "|          EQ ROOT\n|          END",
                          ""),
        "  7.0\n");
}
