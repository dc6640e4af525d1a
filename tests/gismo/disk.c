/* The disk queue, arm movers and the exchange. */
#include "tests/gismo/bench.h"

enum {
    FAR_SEGMENT = 10000, /* on every model, in a cylinder away from the first */
    LONG_RECORD = 2 * CONTROL_BUFFER_CHARACTERS + 1,
};

static uint32_t queued(struct bench *bench, uint32_t reference, uint32_t segment)
{
    bench_set(reference, DESCRIPTOR_C, segment);
    gismo_link(bench->gismo, bench->disk_head, reference);
    return reference;
}

static const char *pattern(size_t length, unsigned seed)
{
    char *text = test_printf("%*s", (int)length, "");

    for (size_t i = 0; i < length; i++)
        text[i] = (char)('A' + (i * i + seed) % 23);
    return text;
}

static const char *read_back(struct bench *bench, unsigned channel, uint32_t unit, uint32_t segment,
                             size_t length)
{
    uint32_t read = queued(bench, bench_descriptor(OP_READ | unit, length), segment);

    gismo_initiate(bench->gismo, channel, read, 0);
    bench_run();
    assert_result(read, PLAIN_SUCCESS);
    gismo_unlink(bench->gismo, read);
    return bench_data(read);
}

TEST_LOOP(a_record_of_several_buffers_is_written_and_read_back, 3)
{
    static const unsigned channels[] = {PACK, DC1, HEAD_PER_TRACK};
    struct bench *bench = bench_create();
    uint32_t write = queued(bench, bench_write(1, pattern(LONG_RECORD, 0)), FAR_SEGMENT);

    gismo_initiate(bench->gismo, channels[_i], write, 0);
    bench_run();
    assert_result(write, PLAIN_SUCCESS);
    ck_assert_str_eq(read_back(bench, channels[_i], 1, FAR_SEGMENT, LONG_RECORD),
                     pattern(LONG_RECORD, 0));
    bench_destroy();
}

/* The manual's example: B is in process when A, which is before it in the queue, is dispatched. */
TEST(pending_takes_linking_through_the_head_to_an_earlier_descriptor)
{
    struct bench *bench = bench_create();
    uint32_t a = queued(bench, bench_write(1, "A"), 0), b = queued(bench, bench_write(1, "B"), 1);
    uint32_t c = queued(bench, bench_write(1, "C"), 2);

    gismo_initiate(bench->gismo, HEAD_PER_TRACK, b, RS_INTERRUPT);
    gismo_initiate(bench->gismo, HEAD_PER_TRACK, a, RS_INTERRUPT);
    assert_contains(bench_show(gismo_show_channels), "busy, pending");
    bench_run();
    ck_assert_uint_eq(gismo_remove_message(bench->gismo, MESSAGE_SMQ).address, b);
    ck_assert_uint_eq(gismo_remove_message(bench->gismo, MESSAGE_SMQ).address, a);
    assert_result(c, RS_LOCKED);
    assert_lacks(bench_show(gismo_show_channels), "busy");
    bench_destroy();
}

TEST(linking_goes_past_an_exception_and_past_other_channels_descriptors)
{
    struct bench *bench = bench_create();
    uint32_t bad = queued(bench, bench_write(1, "BAD"), HEAD_PER_TRACK_SEGMENTS);
    uint32_t other = queued(bench, bench_write(1, "OTHER"), 0);
    uint32_t good = queued(bench, bench_write(1, "GOOD"), 0);

    gismo_unlock(bench->gismo, DC1, other, 0);
    gismo_unlock(bench->gismo, HEAD_PER_TRACK, good, 0);
    gismo_initiate(bench->gismo, HEAD_PER_TRACK, bad, 0);
    bench_run();
    assert_result(bad, PLAIN_SUCCESS | RESULT_EXCEPTION | RESULT_INVALID);
    assert_result(good, PLAIN_SUCCESS);
    ck_assert_uint_eq(descriptor_status(&bench->memory, other), RS_READY);
    assert_contains(bench_show(gismo_show_waits),
                    "channel 10: idle, keep linking, disk; 1 waiting");
    bench_destroy();
}

TEST(dc1_is_tried_again_after_pauses_until_its_arm_arrives)
{
    struct bench *bench = bench_create();
    uint32_t read = queued(bench, bench_descriptor(OP_READ | 1, SEGMENT_CHARACTERS), FAR_SEGMENT);

    bench_start_trace(TRACE_MASK(DC1));
    gismo_initiate(bench->gismo, DC1, read, 0);
    bench_run();
    assert_result(read, PLAIN_SUCCESS);
    assert_contains(bench_trace(), test_printf("D9 800000 D3 %06X D4 E00000 ", bench->disk_head));
    /* No result is traced for a pause. */
    assert_lacks(bench_trace(), test_printf("D8 %06X", bench->disk_head));
    bench_destroy();
}

TEST(a_pack_tells_of_seek_complete_by_a_pseudo_dispatch)
{
    struct bench *bench = bench_create();
    uint32_t read = queued(bench, bench_descriptor(OP_READ | 1, SEGMENT_CHARACTERS), FAR_SEGMENT);

    bench_start_trace(TRACE_MASK(PACK));
    gismo_initiate(bench->gismo, PACK, read, 0);
    bench_run();
    /* The dumps have F8 118100; here the entry also links to channel 9. */
    ck_assert_str_eq(
        bench_trace(),
        test_printf("F8 158179 D3 %06X D4 000001 D5 002710 D6 800100 D8 %06X D9 800000 "
                    "D6 800100 F8 158179 D3 %06X D4 000001 D5 002710 "
                    "D6 800100 D2 0005A0 D8 %06X D9 800080 ",
                    read, read, read, read));
    bench_destroy();
}

TEST(a_test_and_wait_in_the_queue_costs_no_events_and_ends_on_the_timer)
{
    struct bench *bench = bench_create();
    uint32_t wait = queued(bench, bench_descriptor(OP_TEST | OP_WAIT_READY | 2, 0), 0);

    bench_power("pack2", false);
    gismo_initiate(bench->gismo, PACK, wait, 0);
    read_back(bench, PACK, 1, FAR_SEGMENT, 1);

    uint64_t events = bench->events;

    bench_run_for(3600 * SECOND_NS + 30 * MILLISECOND_NS);
    ck_assert_uint_eq(bench->events, events);
    ck_assert_uint_eq(descriptor_status(&bench->memory, wait), RS_READY);

    uint64_t tick = bench->now_ns / (SECOND_NS / 10) + 1;

    bench_start_trace(TRACE_MASK(PACK) | TRACE_MASK(TRACE_NON_DRIVER));
    bench_power("pack2", true);
    bench_run();
    assert_result(wait, PLAIN_SUCCESS | CONTROL_PACK);
    /* As in the first dump, and with no F entry for the timer's dispatch. */
    ck_assert_str_eq(bench_trace(),
                     test_printf("E6 %06X D3 %06X D4 900002 D5 000000 D6 800100 D8 %06X D9 80009E ",
                                 (unsigned)tick, wait, wait));
    bench_destroy();
}

TEST(the_second_control_of_an_exchange_works_while_the_primary_is_busy)
{
    struct bench *bench = bench_create();
    uint32_t one = queued(bench, bench_write(1, "ONE"), 0);
    uint32_t two = queued(bench, bench_write(2, "TWO"), 0);

    gismo_initiate(bench->gismo, PACK, one, 0);
    gismo_initiate(bench->gismo, PACK, two, 0);
    ck_assert_uint_eq(test_count(bench_show(gismo_show_channels), "busy"), 2);
    bench_run();
    ck_assert_str_eq(read_back(bench, PACK, 1, 0, 3), "ONE");
    ck_assert_str_eq(read_back(bench, PACK, 2, 0, 3), "TWO");
    bench_destroy();
}

enum outage {
    FOR_GOOD,
    FOR_AN_INSTANT,
    FOR_A_WHILE,
    BOTH_CONTROLS,
    OUTAGES,
};

static void cut_power(const char *control, const char *other, enum outage outage)
{
    bench_power(control, false);
    if (outage == FOR_A_WHILE)
        bench_run_for(20 * MILLISECOND_NS);
    if (outage == BOTH_CONTROLS) {
        bench_power(other, false);
        bench_run();
    }
    if (outage != FOR_GOOD)
        bench_power(control, true);
}

/* Two writes contend for one arm, and a third goes to the other drive. */
static bool write_with_power_cut(uint64_t moment, bool primary, enum outage outage)
{
    static const struct {
        uint32_t unit, segment, length;
    } records[] = {{1, 0, CONTROL_BUFFER_CHARACTERS + 1}, {1, FAR_SEGMENT, 9}, {2, FAR_SEGMENT, 9}};
    struct bench *bench = bench_create();

    for (unsigned i = 0; i < COUNT_OF(records); i++) {
        uint32_t write = bench_write(records[i].unit, pattern(records[i].length, i));

        gismo_initiate(bench->gismo, PACK, queued(bench, write, records[i].segment), RS_INTERRUPT);
    }

    bool more = bench_run_events(moment);

    cut_power(primary ? "dpc0" : "dpc1", primary ? "dpc1" : "dpc0", outage);
    bench_run();
    ck_assert_uint_eq(bench_take_messages(MESSAGE_SMQ, GISMO_IO_COMPLETE), COUNT_OF(records));
    for (unsigned i = 0; i < COUNT_OF(records); i++)
        ck_assert_str_eq(
            read_back(bench, PACK, records[i].unit, records[i].segment, records[i].length),
            pattern(records[i].length, i));
    bench_destroy();
    return more;
}

TEST_LOOP(a_disk_control_that_loses_power_after_any_event_loses_no_work, 2 * OUTAGES)
{
    uint64_t moment = (uint64_t)_i % bench_moment_step();

    while (write_with_power_cut(moment, _i % 2, _i / 2))
        moment += bench_moment_step();
    ck_assert_uint_gt(moment, 50);
}

TEST(a_control_that_returns_does_not_finish_a_write_that_was_overtaken)
{
    struct bench *bench = bench_create();
    uint32_t old = queued(bench, bench_write(1, pattern(LONG_RECORD, 0)), 0);
    uint32_t new = queued(bench, bench_write(1, "NEW"), 0);

    gismo_initiate(bench->gismo, PACK, old, 0);
    bench_run_events(4);
    bench_power("dpc0", false);
    bench_run();
    assert_result(old, PLAIN_SUCCESS);
    gismo_initiate(bench->gismo, PACK, new, 0);
    bench_run();
    bench_power("dpc0", true);
    bench_run();
    ck_assert_str_eq(read_back(bench, PACK, 1, 0, 3), "NEW");
    ck_assert_uint_eq(bench_take_messages(MESSAGE_SMQ, GISMO_POWER_ON), 1);
    bench_destroy();
}
