/* The four kinds of disk, their seeks, and the exchange. */
#include "tests/b1700_controls/bench.h"

enum {
    AGAIN = 0x800000, /* second op complete is off */
    PACK_CYLINDER = 20 * 60,
};

static const struct {
    uint32_t channel, segments;
} disks[] = {{HPT, HEAD_PER_TRACK_SEGMENTS},
             {DC1, DC1_SEGMENTS},
             {DC2, DC2_SEGMENTS},
             {PACK, PACK_SEGMENTS}};

static struct op_outcome persist(struct burst_order order)
{
    struct op_outcome outcome = bench_do(order);

    for (; outcome.result == AGAIN; outcome = bench_do(order))
        bench_read(order.channel, OP_PAUSE);
    return outcome;
}

static uint32_t read_at(uint32_t channel, uint32_t segment)
{
    return bench_do(bench_order(channel, OP_READ, segment, NULL, SEGMENT_CHARACTERS)).result;
}

TEST_LOOP(a_long_record_of_odd_length_comes_back_from_the_last_segments, 4)
{
    enum {
        SEGMENTS = 70, /* more than a cartridge's cylinder */
        SIZE = SEGMENTS * SEGMENT_CHARACTERS - 3,
    };
    static char record[SEGMENTS * SEGMENT_CHARACTERS];
    uint32_t channel = disks[_i].channel, first = disks[_i].segments - SEGMENTS;

    for (size_t i = 0; i < SIZE; i++)
        record[i] = (char)(i % 251);
    bench_start();
    assert_result(persist(bench_order(channel, OP_WRITE, first, record, SIZE)).result, DONE);

    struct op_outcome read = persist(bench_order(channel, OP_READ, first, NULL, sizeof record));

    ck_assert_uint_eq(read.size, sizeof record);
    ck_assert_mem_eq(read.input, record, sizeof record);
    ck_assert_uint_eq(read.requests, sizeof record / CONTROL_BUFFER_CHARACTERS);
    assert_contains(buffer_text(&bench.statuses), " 15 16 7 7 8 9 10 11 11 12 13 15");
    assert_result(bench_do(bench_order(channel, OP_WRITE, first + 1, record, SIZE)).result,
                  FAILED | RESULT_INVALID);
}

TEST(head_per_track_never_seeks_and_waits_only_for_the_segment)
{
    bench_start();
    assert_result(read_at(HPT, 300 * 100 + 49), DONE);
    ck_assert_uint_eq(bench.now_ns / MILLISECOND_NS, 40 / 2); /* half a turn */
}

TEST_LOOP(seek_complete_is_a_service_request_in_status_1, 2)
{
    uint32_t channel = _i ? PACK : DC2, segment = 100 * (_i ? PACK_CYLINDER : 2 * 32);

    bench_start();
    assert_result(read_at(channel, segment), AGAIN);
    assert_result(read_at(channel, segment), AGAIN);
    ck_assert(bench_await_request(channel));
    ck_assert_uint_eq(bench.now_ns / MILLISECOND_NS, _i ? 10 + 15 : 20 + 30);
    ck_assert_uint_eq(bench_burst(burst_test_status(&bench.arena, channel)).status, 1);
    assert_result(read_at(channel, segment), DONE);
    ck_assert(!bench_await_request(channel));
}

TEST(a_seek_complete_that_another_op_overtakes_is_raised_again)
{
    bench_start();
    assert_result(read_at(PACK, PACK_CYLINDER), AGAIN);
    ck_assert(bench_await_request(PACK));
    bench_op(PACK, OP_TEST);
    ck_assert(bench_await_request(PACK));
}

TEST(dc1_does_not_notify_of_seek_complete)
{
    bench_start();
    assert_result(read_at(DC1, 1000), AGAIN);
    ck_assert(!bench_await_request(DC1));
    bench_run_for(SECOND_NS);
    assert_result(read_at(DC1, 1000), DONE);
}

TEST(an_arm_that_has_just_sought_stays_for_the_op_that_sent_it)
{
    bench_start();
    assert_result(read_at(PACK, 9 * PACK_CYLINDER), AGAIN);
    ck_assert(bench_await_request(PACK));
    assert_result(read_at(PACK, 0), AGAIN);
    assert_result(read_at(PACK, 9 * PACK_CYLINDER), DONE);
}

TEST(a_drive_that_is_busy_through_one_control_is_refused_to_the_other)
{
    bench_start();

    struct burst_order first = bench_order(PACK, OP_WRITE, 50, "SHARED", 6);

    bench_initiate(&first);
    assert_result(read_at(PACK_2, 50), AGAIN);
    assert_result(bench_finish(&first).result, DONE);
    ck_assert(bench_await_request(PACK_2));
    ck_assert_str_eq(bench_do(bench_order(PACK_2, OP_READ, 50, NULL, 6)).input, "SHARED");
}

TEST(what_a_dead_control_wrote_and_was_writing_is_reached_through_the_other)
{
    bench_start();
    bench_do(bench_order(PACK, OP_WRITE, 1, "BEFORE", 6));

    struct burst_order cut_short = bench_order(PACK, OP_WRITE, 0, "DURING", 6);

    bench_initiate(&cut_short);
    bench_power("dpc0", false);
    assert_result(persist(bench_order(PACK_2, OP_WRITE, 0, "DURING", 6)).result, DONE);

    struct op_outcome both = persist(bench_order(PACK_2, OP_READ, 0, NULL, 360));

    ck_assert_str_eq(both.input, "DURING");
    ck_assert_str_eq(both.input + 180, "BEFORE");
    bench_power("dpc0", true);
    ck_assert_str_eq(bench_do(bench_order(PACK, OP_READ, 1, NULL, 6)).input, "BEFORE");
}

TEST(a_drive_without_power_is_not_ready_and_a_test_and_wait_for_it_is_not_met)
{
    bench_start();
    bench_power("pack", false);
    assert_result(read_at(PACK, 0), FAILED | RESULT_NOT_READY);
    assert_result(bench_op(PACK, OP_TEST | OP_WAIT_READY), 0xe0001e);
    bench_power("pack", true);
    assert_result(bench_op(PACK, OP_TEST | OP_WAIT_READY), 0x80009e);
}

TEST_LOOP(a_control_that_loses_power_while_its_drive_works_goes_on_when_it_returns, 2)
{
    struct burst_order order;

    bench_start();
    bench_power("hpt", _i);
    order = bench_order(HPT, OP_READ, 30, NULL, 6);
    bench_initiate(&order);
    bench_power("hptc", false);
    bench_run_for(SECOND_NS);
    bench_power("hptc", true);
    assert_result(bench_finish(&order).result, _i ? DONE : FAILED | RESULT_NOT_READY);
}

TEST(a_parity_fault_spoils_one_read_and_not_the_disk)
{
    bench_start();
    bench_write(HPT, OP_WRITE, "GOOD");
    bench_inject("hpt", GH__FAULT__KIND__PARITY, 1);

    struct op_outcome bad = bench_do(bench_order(HPT, OP_READ, 0, NULL, 4));

    assert_result(bad.result, FAILED | RESULT_PARITY);
    ck_assert_str_ne(bad.input, "GOOD");
    ck_assert_str_eq(bench_read(HPT, OP_READ).input, "GOOD");
}
