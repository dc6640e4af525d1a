/* Rejects, Exchange program checks and unit checks, which the supervisor deals with for a program.
 */
#include "lib/base/alloc.h"
#include "lib/media/tape.h"
#include "tests/stretch/bench.h"

#define THROUGH_ALL                                                                                \
    "FILE C READER\nFILE D DISK\nFILE T TAPE\nFILE OUT PUNCH\nTEXT A 3, B 3\n"                     \
    "READ C INTO A\nWRITE D FROM A\nREAD C INTO A\nWRITE T FROM A\nWRITE T FROM 'SIX'\n"           \
    "READ T REVERSE INTO A\nWRITE OUT FROM A\nWRITE P FROM A\nREWIND T\n"                          \
    "READ D AT 1 INTO A\nREAD T INTO B\nWRITE P FROM A, B\n$DATA\nONE\nTWO\n"
#define ALL_RIGHT "SIX\nONETWO\n"

static const struct {
    const char *unit;
    Gh__Fault__Kind kind;
    enum stretch_status status;
    const char *message;
} mishaps[] = {
    {"reader0", GH__FAULT__KIND__CARD_JAM, STRETCH_CARD_JAM, "READER0: CARD JAM"},
    {"punch0", GH__FAULT__KIND__CARD_JAM, STRETCH_CARD_JAM, "PUNCH0: CARD JAM"},
    {"printer0", GH__FAULT__KIND__PAPER_OUT, STRETCH_PAPER_OUT, "PRINTER0: PAPER OUT"},
    {"console", GH__FAULT__KIND__NOT_READY, STRETCH_NOT_READY, "CONSOLE: NOT READY"},
    {"disk0", GH__FAULT__KIND__LOST_INTERRUPT, STRETCH_NO_ANSWER, "DISK0: NO ANSWER"},
    {"disk0", GH__FAULT__KIND__PARITY, STRETCH_UNIT_CHECK, ""},
    {"tape0", GH__FAULT__KIND__PARITY, STRETCH_UNIT_CHECK, ""},
    {"tape0", GH__FAULT__KIND__WRITE_PROTECT, STRETCH_PROTECTED, "TAPE0: WRITE PROTECTED"},
    {"tape0", GH__FAULT__KIND__END_OF_TAPE, STRETCH_END_OF_TAPE, "TAPE0: END OF TAPE"},
};

TEST_LOOP(the_program_never_learns_of_a_passing_fault, COUNT_OF(mishaps))
{
    struct room *room = bench_create("");

    bench_inject(room, mishaps[_i].unit, mishaps[_i].kind, 3);
    bench_submit(room, THROUGH_ALL);
    room_run(room);
    ck_assert_str_eq(bench_output(room, 1), ALL_RIGHT);
    ck_assert_uint_eq(room_job(room, 1)->punched.size, sizeof(struct card));
    ck_assert_uint_eq(bench_interrupts(room, mishaps[_i].status), 3);
    assert_contains(bench_console(room), mishaps[_i].message);
    room_destroy(room);
}

TEST_LOOP(a_bad_read_in_either_direction_is_tried_again_on_the_same_record, 2)
{
    struct room *room = bench_create("");

    bench_submit(room, test_printf("FILE T TAPE\nTEXT A 1\nWRITE T FROM 1\nWRITE T FROM 2\n"
                                   "WRITE T FROM 3\nBACKSPACE T\nACCEPT A\nREAD T %s INTO A\n"
                                   "WRITE P FROM A\n",
                                   _i ? "REVERSE" : ""));
    room_run(room);
    bench_inject(room, "tape0", GH__FAULT__KIND__PARITY, 9);
    room_type(room, "answer t");
    room_run(room);
    ck_assert_str_eq(bench_output(room, 1), _i ? "2\n" : "3\n");
    room_destroy(room);
}

TEST(a_unit_check_that_will_not_go_aborts_the_job_after_ten_tries)
{
    struct room *room = bench_create("");
    struct buffer tape = {0};

    tape_append_record(&tape, bytes_of_text("GOOD\033"), false);
    tape_append_record(&tape, bytes_of_text("BAD"), true);
    room_mount(room, "tape1", buffer_bytes(&tape), false);
    bench_submit(room, "FILE T TAPE LABEL 'TAPE1'\nTEXT A 9\nLOOP\nREAD T INTO A\n"
                       "WRITE P FROM A, SIZE(T)\nEND\n");
    room_run(room);
    ck_assert_str_eq(bench_reason(room, 1), "PERMANENT UNIT CHECK: READ T ON tape1");
    assert_contains(room_listing(room, 1), "\nGOOD     5\n\n");
    ck_assert_uint_eq(bench_interrupts(room, STRETCH_UNIT_CHECK), 10);
    buffer_free(&tape);
    room_destroy(room);
}

TEST(a_listing_that_cannot_be_read_back_does_not_pass_for_whole)
{
    struct room *room = bench_create("");

    bench_inject(room, "disk0", GH__FAULT__KIND__PARITY, 10);
    bench_submit(room, "WRITE P FROM 'LOST'\n");
    bench_submit(room, "WRITE P FROM 'KEPT'\n");
    room_run(room);
    ck_assert_str_eq(bench_reason(room, 1), "PERMANENT UNIT CHECK: READ $DK ON disk0");
    assert_lacks(room_listing(room, 1), "LOST");
    ck_assert_str_eq(bench_output(room, 2), "KEPT\n");
    room_destroy(room);
}

TEST(an_exchange_program_check_is_explained)
{
    struct room *room = bench_create("");

    bench_submit(room, "FILE U1 TAPE\nFILE U2 DISK\nMARK U1(1)\n");
    room_run(room);
    ck_assert_str_eq(bench_reason(room, 1),
                     "EXCHANGE PROGRAM CHECK: WRITE MARK U2 ON disk0: NO SUCH OPERATION");
    room_destroy(room);
}

TEST_LOOP(a_unit_without_power_holds_its_work_until_it_is_back, 5)
{
    const char *unit = (const char *[]){"reader0", "disk0", "tape0", "printer0", "punch0"}[_i];
    struct room *room = bench_create("");

    room_power(room, unit, false);
    bench_submit(room, THROUGH_ALL);
    room_run(room);
    ck_assert_uint_eq(room_job(room, 1)->ends, 0);
    assert_contains(room_describe(room), test_printf("(%s: NO ANSWER)", unit));
    room_power(room, unit, true);
    room_run(room);
    ck_assert_str_eq(bench_output(room, 1), ALL_RIGHT);
    room_destroy(room);
}

TEST(aborting_a_job_frees_the_channel_that_its_dead_tape_holds)
{
    struct room *room = bench_create("");

    room_power(room, "tape0", false);
    bench_submit(room, "FILE T TAPE\nWRITE T\n");
    bench_submit(room, "FILE T TAPE LABEL 'TAPE1'\nWRITE T\nWRITE P FROM 'PAST'\n");
    room_run(room);
    ck_assert_uint_eq(room_job(room, 2)->ends, 0);
    room_type(room, "ABORT 1");
    room_run(room);
    ck_assert_str_eq(bench_reason(room, 1), "BY THE OPERATOR");
    ck_assert_str_eq(bench_output(room, 2), "PAST\n");
    room_destroy(room);
}

TEST(the_exchange_refuses_a_busy_channel_and_a_bad_control_word)
{
    struct room *room = bench_create("");
    Gh__StretchIssue issue = GH__STRETCH_ISSUE__INIT;

    issue.channel = TAPE_CHANNEL;
    issue.operation = STRETCH_WRITE_MARK;
    room_run(room);
    room_input(room, "exchange", 0, BODY(STRETCH_ISSUE, stretch_issue, &issue));
    room_input(room, "exchange", 0, BODY(STRETCH_ISSUE, stretch_issue, &issue));
    issue.address = STRETCH_MEMORY_WORDS - 1;
    issue.count = 9;
    room_input(room, "exchange", 0, BODY(STRETCH_ISSUE, stretch_issue, &issue));
    room_run(room);
    ck_assert_uint_eq(bench_interrupts(room, STRETCH_CHANNEL_BUSY), 1);
    ck_assert_uint_eq(bench_interrupts(room, STRETCH_BAD_CONTROL_WORD), 1);
    room_destroy(room);
}
