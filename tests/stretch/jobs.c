/* Jobs: their decks, files, limits, and words with the operator. */
#include "lib/base/alloc.h"
#include "tests/stretch/bench.h"

TEST(a_tape_has_marks_and_can_be_spaced_both_ways)
{
    ck_assert_str_eq(output_of("",
                               "FILE T TAPE RECORD 2\nTEXT A 3\nNUMBER I\n"
                               "WRITE T FROM 'ABC'\nMARK T\nWRITE T FROM 'D'\nCLOSE T\n"
                               "FOR I = 1 TO 5\nREAD T INTO A\nWRITE P FROM A, ENDED(T)\nEND\n"
                               "BACKSPACE T\nBACKSPACE T\nREAD T INTO A\nREWIND T\nBACKSPACE T\n"
                               "WRITE P FROM A, ENDED(T)\n"),
                     "AB 0\n   1\nD  0\n   1\n   1\nD  1\n");
}

TEST(a_disk_file_shows_only_what_its_own_job_wrote)
{
    struct room *room = bench_create("");

    bench_submit(room, "FILE D DISK\nWRITE D FROM 'SECRET'\nWRITE D FROM 'SECRET'\n");
    room_run(room);
    bench_submit(room, "FILE D DISK\nTEXT A 6\nNUMBER I\nWRITE D AT 2 FROM 'MINE'\nREWIND D\n"
                       "FOR I = 1 TO 3\nREAD D INTO A\nWRITE P FROM A, ENDED(D)\nEND\n"
                       "OPEN D OUTPUT\nREAD D AT 2 INTO A\nWRITE P FROM A, ENDED(D)\n");
    room_run(room);
    ck_assert_str_eq(bench_output(room, 2), "      1\nMINE  0\n      1\n      1\n");
    room_destroy(room);
}

TEST(spools_of_many_blocks_lose_no_card_or_line)
{
    struct buffer cards = {0};

    for (int i = 0; i < 120; i++)
        buffer_printf(&cards, "%*s\n", i % 7 ? 80 - i % 3 : 0, i % 7 ? test_printf("%d", i) : "");
    ck_assert_str_eq(output_of("", test_printf("FILE C READER\nTEXT A 80\nLOOP\nREAD C INTO A\n"
                                               "EXIT IF ENDED(C)\nWRITE P FROM A\nEND\n"
                                               "$DATA\n%s$END\n",
                                               buffer_text(&cards))),
                     buffer_text(&cards));
    buffer_free(&cards);
}

TEST(the_operator_is_told_asked_and_obeyed)
{
    struct room *room = bench_create("");

    bench_submit(room, "TEXT A 9\nDISPLAY 'HOW MANY'\nWRITE P FROM DATE\nACCEPT A\n"
                       "WRITE P FROM A, DATE, ' ', CLOCK / 60000\n");
    room_run(room);
    assert_contains(bench_console(room), "1 T: HOW MANY\n1 T AWAITS AN ANSWER\n");
    room_type(room, "jobs");
    room_type(room, "ANSWER 2 NO");
    room_run_for(room, 15 * SECOND_NS);
    room_type(room, "answer 1 two or 3");
    room_run(room);
    assert_contains(bench_console(room), "1 T WAITS FOR THE OPERATOR'S ANSWER\nNO JOB 2 IS");
    ck_assert_str_eq(bench_output(room, 1), "611231\nTWO OR 3 620101 0\n");
    room_destroy(room);
}

static const struct {
    const char *deck, *reason;
} doomed[] = {
    {"$JOB A\nSTOP 1", "THE PROGRAM HAS ERRORS"},
    {"$JOB A\nNUMBER N\nN = 1 / N", "CARD 2: DIVISION BY ZERO"},
    {"$JOB A\nABORT 'NO ', 2", "CARD 1: NO 2"},
    {"$JOB A TIME=1\nTEXT A 900\nLOOP\nA = ''\nEND", "THE LIMIT OF 1 SECONDS IS USED UP"},
    {"$JOB A LINES=3\nFILE P PRINTER\nLOOP\nWRITE P\nEND",
     "CARD 3: THE LIMIT OF 3 LINES IS USED UP"},
    {"$JOB A\nFILE D DISK RECORDS 1\nWRITE D\nWRITE D", "CARD 3: D HAS ROOM FOR 1 RECORDS"},
    {"$JOB A\nFILE D DISK RECORDS 999999\nNUMBER I\nLOOP\nI = I + 128\nWRITE D AT I\nEND",
     "CARD 5: THE DISK OF D IS FULL"},
    {"$JOB A\nFILE S SORTER", "THERE IS NO SORTER UNIT FOR S"},
    {"$JOB A\nFILE A TAPE\nFILE B TAPE\nFILE C TAPE\nFILE D TAPE\nFILE E TAPE",
     "THERE IS NO TAPE UNIT FOR E"},
    {"$JOB A\nFILE U1 TAPE\nFILE U2 PRINTER\nMARK U1(1)", "U2 IS A PRINTER FILE, AND HAS NO MARK"},
    {"$JOB A\nFILE U1 TAPE\nMARK U1(9)", "THE INDEX OF U1 GIVES NO UNIT ADDRESS"},
    {"NOT A JOB\nSTOP", "THE $JOB CARD IS WRONG AT COLUMN 1"},
};

TEST_LOOP(a_job_is_aborted_with_its_reason_and_the_next_runs, COUNT_OF(doomed))
{
    struct room *room = bench_create("");

    room_submit_unchecked(room, doomed[_i].deck);
    room_run(room);
    bench_submit(room, "FILE D DISK\nFILE T TAPE\nWRITE D\nWRITE T\nWRITE P FROM 'NEXT'\n");
    room_run(room);
    assert_contains(bench_reason(room, 1), doomed[_i].reason);
    ck_assert_str_eq(bench_output(room, 2), "NEXT\n");
    room_destroy(room);
}

/* Each pair cannot have its memory, its tapes, or its table entries at the same time. */
TEST_LOOP(a_job_waits_for_what_another_holds, 3)
{
    static const char *const needs[] = {"TEXT A 200000\nDATA SEGMENT\nTEXT B 200000\nEND",
                                        "FILE A TAPE\nFILE B TAPE\nFILE C TAPE",
                                        "FILE A DISK\nFILE B DISK\nFILE C DISK\nFILE D DISK"};
    struct room *room = bench_create("symbolic-units: 9");

    for (int job = 1; job <= 2; job++)
        bench_submit(room, test_printf("%s\nTEXT X 1\nACCEPT X\nWRITE P FROM X\n", needs[_i]));
    for (uint32_t job = 1; job <= 2; job++) {
        room_run(room);
        ck_assert_uint_eq(test_count(bench_console(room), "AWAITS AN ANSWER"), job);
        room_type(room, test_printf("ANSWER T %u", job));
        room_run(room);
        ck_assert_str_eq(bench_output(room, job), test_printf("%u\n", job));
    }
    room_destroy(room);
}

TEST(more_jobs_than_there_are_places_all_end_and_are_all_announced)
{
    struct room *room = bench_create("");

    room_power(room, "printer0", false);
    for (int job = 1; job <= 40; job++)
        room_submit(room, "$JOB MANY NOLIST\nDISPLAY 'HERE'\n");
    room_run(room);
    ck_assert_uint_eq(test_count(bench_console(room), "MANY ENDED"), SP_PROGRAMS - SP_FIRST_JOB);
    room_power(room, "printer0", true);
    room_run(room);
    ck_assert_uint_eq(test_count(bench_console(room), "MANY ENDED"), 40);
    ck_assert_uint_eq(test_count(bench_console(room), "MANY: HERE"), 40);
    ck_assert_str_eq(bench_output(room, 40), "");
    room_destroy(room);
}
