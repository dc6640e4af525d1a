/* Tape subchains, reverse, test-and-wait and the exchange. */
#include "tests/gismo/bench.h"

static uint32_t chained(struct bench *bench, uint32_t reference)
{
    uint32_t unit = bench_get(reference, DESCRIPTOR_OP) & OP_UNIT;

    gismo_link_in_subchain(bench->gismo, bench->tape_locks[unit], reference);
    return reference;
}

static uint32_t start(struct bench *bench, uint32_t reference)
{
    gismo_initiate(bench->gismo, TAPE, chained(bench, reference), 0);
    return reference;
}

/* Makes one op by itself, in a subchain that is otherwise empty. */
static uint32_t perform(struct bench *bench, uint32_t reference)
{
    start(bench, reference);
    bench_run();
    gismo_unlink(bench->gismo, reference);
    return reference;
}

static struct bench *bench_with_reels(void)
{
    struct bench *bench = bench_create();

    bench_mount_blank("tape1");
    bench_mount_blank("tape2");
    bench_run();
    return bench;
}

/* The records up to the end, each followed by a slash. */
static const char *contents(struct bench *bench, uint32_t unit)
{
    const char *text = "";

    perform(bench, bench_descriptor(OP_REWIND | unit, 0));
    for (;;) {
        uint32_t read = perform(bench, bench_descriptor(OP_READ | unit, 20));

        if (bench_get(read, DESCRIPTOR_RS) != PLAIN_SUCCESS)
            return text;
        text = test_printf("%s%s/", text, bench_data(read));
    }
}

TEST(a_subchain_is_done_in_order_and_stops_at_a_locked_descriptor)
{
    struct bench *bench = bench_with_reels();
    uint32_t first = chained(bench, bench_write(1, "FIRST"));
    uint32_t second = start(bench, bench_write(1, "SECOND"));
    uint32_t other = start(bench, bench_write(2, "OTHER"));

    bench_run();
    assert_result(other, PLAIN_SUCCESS);
    ck_assert_uint_eq(descriptor_status(&bench->memory, second), RS_READY);
    ck_assert_uint_eq(bench_get(bench->tape_locks[1], DESCRIPTOR_B), first);

    gismo_initiate(bench->gismo, TAPE, first, 0);
    bench_run();
    gismo_unlink(bench->gismo, first);
    gismo_unlink(bench->gismo, second);
    ck_assert_str_eq(contents(bench, 1), "FIRST/SECOND/");
    bench_destroy();
}

TEST(a_subchain_goes_round_to_a_first_descriptor_that_is_ready_again)
{
    struct bench *bench = bench_with_reels();
    uint32_t first = start(bench, bench_write(1, "A")), last = chained(bench, bench_write(1, "B"));

    bench_run();
    gismo_unlock(bench->gismo, TAPE, first, 0);
    gismo_initiate(bench->gismo, TAPE, last, 0);
    bench_run();
    gismo_unlink(bench->gismo, last);
    gismo_unlink(bench->gismo, first);
    ck_assert_str_eq(contents(bench, 1), "A/B/A/");
    bench_destroy();
}

TEST(an_exception_leaves_the_subchain_at_its_descriptor)
{
    struct bench *bench = bench_with_reels();

    perform(bench, bench_descriptor(OP_WRITE | OP_TAPE_MARK | 1, 0));
    perform(bench, bench_write(1, "BEYOND"));
    perform(bench, bench_descriptor(OP_REWIND | 1, 0));

    uint32_t mark = start(bench, bench_descriptor(OP_READ | 1, 20));
    uint32_t next = start(bench, bench_descriptor(OP_READ | 1, 20));

    bench_run();
    assert_result(mark, PLAIN_SUCCESS | RESULT_EXCEPTION | RESULT_END_OF_FILE);
    ck_assert_uint_eq(bench_get(bench->tape_locks[1], DESCRIPTOR_B), mark);
    ck_assert_uint_eq(descriptor_status(&bench->memory, next), RS_READY);
    gismo_resume_subchain(bench->gismo, bench->tape_locks[1], next);
    gismo_dispatch(bench->gismo, TAPE, next);
    bench_run();
    ck_assert_str_eq(bench_data(next), "BEYOND");
    bench_destroy();
}

TEST(a_reverse_read_fills_the_buffer_from_its_end)
{
    struct bench *bench = bench_with_reels();

    perform(bench, bench_write(1, "ODD BYTES"));

    uint32_t read = perform(bench, bench_descriptor(OP_READ | OP_REVERSE | 1, 20));
    uint32_t end = bench_get(read, DESCRIPTOR_E);

    assert_result(read, PLAIN_SUCCESS);
    ck_assert_uint_eq(end, bench_get(read, DESCRIPTOR_B) - 9 * S_BYTE_BITS);
    ck_assert_str_eq(bench_characters(end, 9), "ODD BYTES");
    bench_destroy();
}

TEST(a_test_and_wait_ends_when_a_reel_is_mounted)
{
    struct bench *bench = bench_create();
    Gh__Unload unload = GH__UNLOAD__INIT;

    bench_input("tape2", 0, BODY(UNLOAD, unload, &unload));

    uint32_t wait = start(bench, bench_descriptor(OP_TEST | OP_WAIT_READY | 2, 0));

    bench_run();
    ck_assert_uint_eq(descriptor_status(&bench->memory, wait), RS_READY);
    ck_assert_uint_eq(descriptor_status(&bench->memory, bench->tape_locks[2]), RS_READY);
    ck_assert_uint_eq(gismo_alarm_ns(&bench->memory), NEVER_NS);
    bench_mount_blank("tape2");
    bench_run();
    assert_result(wait, PLAIN_SUCCESS | RESULT_BEGINNING | CONTROL_TAPE);
    bench_destroy();
}

/* One drive is written while the other is read. */
static bool move_with_power_cut(uint64_t moment, const char *control, uint64_t outage_ns)
{
    static const char *const records[] = {"ONE", "TWO", "THREE"};
    struct bench *bench = bench_with_reels();
    uint32_t writes[COUNT_OF(records)], reads[COUNT_OF(records)];

    for (size_t i = 0; i < COUNT_OF(records); i++)
        perform(bench, bench_write(2, records[i]));
    perform(bench, bench_descriptor(OP_REWIND | 2, 0));
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        writes[i] = start(bench, bench_write(1, records[i]));
        reads[i] = start(bench, bench_descriptor(OP_READ | 2, 20));
    }

    bool more = bench_run_events(moment);

    bench_power(control, false);
    if (outage_ns != NEVER_NS) {
        bench_run_for(outage_ns);
        bench_power(control, true);
    }
    bench_run();
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        assert_result(writes[i], PLAIN_SUCCESS);
        ck_assert_str_eq(bench_data(reads[i]), records[i]);
        gismo_unlink(bench->gismo, writes[i]);
    }
    ck_assert_str_eq(contents(bench, 1), "ONE/TWO/THREE/");
    bench_destroy();
    return more;
}

TEST_LOOP(a_tape_control_that_loses_power_after_any_event_loses_and_doubles_no_record, 6)
{
    static const uint64_t outages_ns[] = {NEVER_NS, 0, 5 * MILLISECOND_NS};
    uint64_t moment = (uint64_t)_i % bench_moment_step();

    while (move_with_power_cut(moment, _i % 2 ? "mtc1" : "mtc0", outages_ns[_i / 2]))
        moment += bench_moment_step();
    ck_assert_uint_gt(moment, 50);
}
