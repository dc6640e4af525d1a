/* The memo's tables, and its steps 1 to 5. */
#include "lib/base/alloc.h"
#include "lib/base/random.h"
#include "lib/unit/channel.h"
#include "tests/stretch/bench.h"

TEST(the_tables_of_the_memos_example_take_106_words)
{
    struct room *room = bench_create("");

    room_run(room);

    struct sp_layout layout = sp_layout((const struct sp_tables *)room_memory(room).words);

    ck_assert(layout.channels == 16 && layout.entries == 64 && layout.slots == 4);
    ck_assert_uint_eq(layout.occupying_channel, 26);
    ck_assert_uint_eq(layout.not_yet_issued - layout.occupying_channel, 16);
    ck_assert_uint_eq(layout.words - layout.not_yet_issued, 64);
    assert_contains(bench_table(room, "sizes"), " 106\n");
    room_destroy(room);
}

TEST(symbolic_actual_entries_are_26_bits_each_across_words)
{
    static struct sp_tables tables;

    sp_write_entry(&tables, 2, (struct sp_entry){0777777, 0377});
    ck_assert_uint_eq(tables.memo[0], 07777);
    ck_assert_uint_eq(tables.memo[1], UINT64_C(037777) << 50);
    sp_write_entry(&tables, 2, (struct sp_entry){slang_symbol("T01"), sp_actual(31, 6)});
    ck_assert(sp_read_entry(&tables, 2).symbol == slang_symbol("T01"));
    ck_assert_uint_eq(sp_read_entry(&tables, 2).actual, 0376);
}

#define EIGHT_WRITES                                                                               \
    "FILE T01 TAPE\nTEXT B(8) 1, LINE 8\nNUMBER I\n"                                               \
    "FOR I = 1 TO 8\n B(I) = I\n START WRITE T01 FROM B(I)\nEND\nCLOSE T01\n"                      \
    "FOR I = 1 TO 8\n READ T01 INTO LINE(I, 1)\nEND\nWRITE P FROM LINE\n"

static void stop_when_backed_up(struct room *room)
{
    while (!strstr(bench_table(room, "programs"), "is backed up")) {
        ck_assert(room->driver.clock_ns < 10 * SECOND_NS);
        room_run_for(room, 5 * MILLISECOND_NS);
    }
}

TEST(one_request_occupies_the_channel_the_next_fill_the_slots_and_then_the_pp_is_backed_up)
{
    struct room *room = bench_create("slots: 3");
    struct machine_gauges gauges = {0};

    bench_submit(room, EIGHT_WRITES);
    stop_when_backed_up(room);

    const struct sp_tables *tables = (const struct sp_tables *)room_memory(room).words;

    /* "The symbolic unit address and PP identification will occupy the first 24 bits." */
    ck_assert_uint_eq(tables->memo[26 + TAPE_CHANNEL] >> 40,
                      slang_symbol("T01") << 6 | SP_FIRST_JOB);
    for (size_t slot = 0; slot < 3; slot++) {
        uint64_t location = tables->memo[26 + 16 + TAPE_CHANNEL * 3 + slot];

        ck_assert(location > 0 && location < 1 << 19);
        ck_assert_uint_eq(((const uint64_t *)tables)[location] >> 46, slang_symbol("T01"));
    }
    room->driver.machine->read_gauges(room_memory(room), &gauges);
    ck_assert_uint_eq(gauges.waiting[TAPE_CHANNEL], 3 + 1);
    assert_contains(bench_table(room, "symbols"), "T01           2     0   4  tape0");
    assert_contains(bench_table(room, "occupying"), "2  WRITE T01 on tape0 for PP 4 T");
    ck_assert_uint_eq(test_count(bench_table(room, "nyi"), "WRITE T01"), 3);
    room_destroy(room);
}

TEST(a_different_pp_runs_while_one_is_backed_up)
{
    struct room *room = bench_create("");
    struct machine_gauges gauges = {0};

    bench_submit(room, "NUMBER I\nFOR I = 1 TO 150000\nEND\n");
    bench_submit(room, EIGHT_WRITES);
    stop_when_backed_up(room);
    room->driver.machine->read_gauges(room_memory(room), &gauges);
    ck_assert_uint_eq(gauges.cpu_job, 1);
    ck_assert_str_eq(gauges.cpu_job_name, "T");
    room_destroy(room);
}

/*
 * Write 1 occupies the channel and the next fill the slots. Each time that slot 1 is emptied, the
 * program puts its next write there, ahead of those in the other slots.
 */
static const struct {
    const char *options, *order;
} orders[] = {
    {"slots: 4", "12678345\n"}, {"slots: 2", "12456783\n"},
    {"slots: 8", "12345678\n"}, {"slots: 1", "12345678\n"},
    {"slots: 0", "12345678\n"}, {"slots: 4, issue-order: first-come", "12345678\n"},
};

TEST_LOOP(the_first_filled_slot_is_issued_first_however_old_the_others_are, COUNT_OF(orders))
{
    ck_assert_str_eq(output_of(orders[_i].options, EIGHT_WRITES), orders[_i].order);
}

/* Writes down whose each instruction on the tape channel is. */
static void note_turns(struct room *room, const Gh__Event *event, const Gh__Body *body)
{
    if (body->kind_case == GH__BODY__KIND_STRETCH_ISSUE &&
        body->stretch_issue->channel == TAPE_CHANNEL)
        buffer_printf(room->context, "%u", event->job);
}

/* Jobs 1 and 2 hand slot 1 back and forth, so job 3 stays in slot 2 until one of them is done. */
TEST_LOOP(two_programs_starve_a_third_unless_the_order_is_first_come, 2)
{
    struct room *room = bench_create(_i ? "issue-order: first-come" : "");
    struct buffer turns = {0};

    for (int tape = 0; tape < 3; tape++)
        bench_submit(room, test_printf("FILE T TAPE LABEL 'TAPE%d' RECORD 1800\nNUMBER I\n"
                                       "FOR I = 1 TO 40\nWRITE T\nEND\n",
                                       tape));
    room->watch = note_turns;
    room->context = &turns;
    room_run(room);

    const char *from_third = strchr(buffer_text(&turns), '3');

    assert_contains(buffer_text(&turns), "121212");
    if (_i)
        assert_contains(from_third, "123123123123123123");
    else
        assert_lacks(from_third, "1");
    buffer_free(&turns);
    room_destroy(room);
}

TEST(the_pseudo_register_names_the_unit_that_completed)
{
    ck_assert_str_eq(output_of("", "FILE T09 TAPE RECORD 1800\nFILE T10 TAPE RECORD 1\n"
                                   "TEXT B 1, SEEN 6\nREWIND T09\nREWIND T10\n"
                                   "START WRITE T09 FROM B\nSTART WRITE T09(1) FROM B\n"
                                   "WAIT\nSEEN = UNIT\nWAIT\nSEEN(4, 3) = UNIT\nWAIT\n"
                                   "WRITE P FROM SEEN\n"),
                     "T10T09\n");
}

/* Ten records of 80 bytes take 10 x (7.3 + 1.7) ms. A slice for the other would add 100. */
TEST(the_pp_whose_instruction_completes_is_the_one_resumed)
{
    struct room *room = bench_create("");

    bench_submit(room, "NUMBER I\nFOR I = 1 TO 150000\nEND\n");
    bench_submit(room, "FILE T TAPE\nNUMBER I, BEGUN\nREWIND T\nBEGUN = CLOCK\n"
                       "FOR I = 1 TO 10\nWRITE T\nEND\nWRITE P FROM (CLOCK - BEGUN) / 5 * 5\n");
    room_run(room);
    ck_assert_str_eq(bench_output(room, 2), "90\n");
    ck_assert(strstr(bench_console(room), "2 T ENDED") < strstr(bench_console(room), "1 T ENDED"));
    room_destroy(room);
}

TEST(an_undeclared_unit_aborts_only_its_own_program)
{
    struct room *room = bench_create("");

    bench_submit(room,
                 "FILE T03 TAPE\nNUMBER I\nFOR I = 1 TO 99\nWRITE T03\nEND\nWRITE P FROM I\n");
    bench_submit(room, "FILE T01 TAPE\nFILE T02 TAPE\nNUMBER I\n"
                       "FOR I = 0 TO 2\nWRITE P FROM I\nMARK T01(I)\nEND\n");
    room_run(room);
    ck_assert_str_eq(bench_output(room, 1), "100\n");
    ck_assert_str_eq(bench_reason(room, 2), "CARD 7: UNIT T03 IS NOT DECLARED");
    assert_contains(room_listing(room, 2), "0\n1\n2\n");
    room_destroy(room);
}

enum {
    JOBS = 3,
    REQUESTS = 25,
};

struct audit {
    bool busy[STRETCH_CHANNELS];
    unsigned written[JOBS][REQUESTS];
};

/* A record is "@", its job's letter and its request's letter. */
static void audit_record(struct audit *audit, struct channel_words record)
{
    for (size_t at = 0; at <= 8 && at + 2 < record.count; at += 8)
        if (record.words[at] == '@')
            audit->written[record.words[at + 1] - 'A'][record.words[at + 2] - 'A']++;
}

static void audit_event(struct room *room, const Gh__Event *event, const Gh__Body *body)
{
    struct audit *audit = room->context;

    if (body->kind_case == GH__BODY__KIND_STRETCH_ISSUE) {
        if (audit->busy[body->stretch_issue->channel])
            ck_abort_msg("two at a time on channel %o", body->stretch_issue->channel);
        audit->busy[body->stretch_issue->channel] = true;
    } else if (body->kind_case == GH__BODY__KIND_STRETCH_INTERRUPT) {
        audit->busy[body->stretch_interrupt->channel] &=
            body->stretch_interrupt->status == STRETCH_SIGNAL;
    } else if (body->kind_case == GH__BODY__KIND_CONVERSATION && event->channel <= 3) {
        audit_record(audit, transfer_words(body->conversation->transfers[1]));
    }
}

static void submit_at_random(struct room *room, int job, uint64_t *seed)
{
    struct buffer source = {0};

    buffer_printf(&source, "FILE U0 TAPE RECORD 1800\nFILE U1 DISK\nTEXT B(%d) 3\nNUMBER I\n",
                  REQUESTS);
    buffer_append_text(&source, "ACCEPT B(1)\n");
    for (int request = 0; request < REQUESTS; request++) {
        static const char *const pauses[] = {"WAIT\n", "WAIT U0\n", "FOR I = 1 TO 500\nEND\n"};
        uint32_t pause = random_below(seed, 12);
        const char *start = random_below(seed, 5) ? "START" : "";
        uint32_t index = random_below(seed, 3) / 2;

        buffer_printf(&source, "B(%d) = '@%c%c'\n%s WRITE U0(%u) FROM B(%d)\n%s", request + 1,
                      'A' + job, 'A' + request, start, index, request + 1,
                      pause < COUNT_OF(pauses) ? pauses[pause] : "");
    }
    bench_submit(room, buffer_text(&source));
    buffer_free(&source);
}

static int seed_count(void)
{
    const char *count = getenv("STRETCH_SEEDS");

    return count ? (int)strtol(count, NULL, 10) : 10;
}

TEST_LOOP(every_request_is_issued_once_and_no_channel_has_two_at_a_time, seed_count())
{
    uint64_t seed = (uint64_t)_i;
    struct room *room = bench_create(
        test_printf("slots: %d, issue-order: %s", _i % 9, _i % 2 ? "first-come" : "first-slot"));
    struct audit audit = {0};

    room->watch = audit_event;
    room->context = &audit;
    for (int job = 0; job < JOBS; job++)
        submit_at_random(room, job, &seed);
    /* They wait for the operator, and so set off close together and contend. */
    room_run(room);
    for (int job = 0; job < JOBS; job++)
        room_type(room, test_printf("ANSWER %d", job + 1));
    room_run(room);
    for (uint32_t job = 0; job < JOBS; job++) {
        ck_assert_str_eq(bench_output(room, job + 1), "");
        for (int request = 0; request < REQUESTS; request++)
            ck_assert_uint_eq(audit.written[job][request], 1);
    }
    room_destroy(room);
}
