/* Soft I/O for the simple devices: SPO, reader and printer. */
#include "tests/gismo/bench.h"

static void type(const char *line)
{
    Gh__Text text = GH__TEXT__INIT;

    text.text = (char *)line;
    bench_input("spo", 0, BODY(TYPED, typed, &text));
}

TEST(a_test_on_each_channel_discovers_its_control_or_a_missing_device)
{
    struct bench *bench = bench_create_bare();
    uint32_t tests[SOFT_IO_CHANNELS + 1];

    for (unsigned channel = 0; channel < COUNT_OF(tests); channel++)
        gismo_initiate(bench->gismo, channel, tests[channel] = bench_descriptor(OP_TEST, 0),
                       RS_INTERRUPT);
    bench_run();
    ck_assert_uint_eq(bench_take_messages(MESSAGE_SMQ, GISMO_IO_COMPLETE), COUNT_OF(tests));
    ck_assert_uint_eq(gismo_device_id(&bench->memory, PACK), 0x1E); /* as in the dumps' results */
    ck_assert_uint_eq(gismo_device_id(&bench->memory, TAPE), 0x30);
    ck_assert_uint_eq(gismo_device_id(&bench->memory, EMPTY_CHANNEL), 0);
    assert_result(tests[EMPTY_CHANNEL], GISMO_MISSING_DEVICE);
    assert_result(tests[SOFT_IO_CHANNELS], GISMO_MISSING_DEVICE);
    assert_result(tests[PRINTER], PLAIN_SUCCESS | CONTROL_PRINTER);
    bench_destroy();
}

TEST(a_control_that_loses_power_while_it_is_being_discovered_is_a_missing_device)
{
    for (uint64_t moment = 0; moment < 6; moment++) {
        struct bench *bench = bench_create_bare();
        uint32_t test = bench_descriptor(OP_TEST, 0);

        gismo_initiate(bench->gismo, PACK, test, 0);
        bench_run_events(moment);
        bench_power("dpc0", false);
        bench_run();
        assert_result(test, GISMO_MISSING_DEVICE);
        bench_destroy();
    }
}

/* The first dump has D6 200004, D2 000280, D8, D9 800080, D3 for each card, and F2 C10000. */
TEST(linked_card_reads_leave_the_trace_of_the_first_dump)
{
    struct bench *bench = bench_create();
    uint32_t first = bench_descriptor(OP_READ, 80), second = bench_descriptor(OP_READ, 80);

    gismo_link(bench->gismo, first, second);
    bench_cards("reader", 7, "FIRST\nSECOND\nTHIRD\n");
    bench_run();
    bench_start_trace(TRACE_MASK(READER));
    gismo_initiate(bench->gismo, READER, first, 0);
    gismo_initiate(bench->gismo, READER, second, 0);
    bench_run();
    ck_assert_str_eq(
        bench_trace(),
        test_printf("F2 010000 D3 %06X D4 000000 D5 000000 F2 C10000 "
                    "D6 200004 D2 000280 D8 %06X D9 800080 D3 %06X D4 000000 D5 000000 "
                    "D6 200004 D2 000280 D8 %06X D9 800080 ",
                    first, first, second, second));
    ck_assert_str_eq(bench_data(first), test_printf("%-80s", "FIRST"));
    ck_assert_str_eq(bench_data(second), test_printf("%-80s", "SECOND"));
    ck_assert_uint_eq(bench_get(second, DESCRIPTOR_JOB), 7);
    ck_assert(bench_get(second, DESCRIPTOR_EVENT));
    ck_assert(!gismo_has_message(&bench->memory, MESSAGE_SMQ));
    bench_destroy();
}

TEST(input_stops_at_the_end_of_a_short_buffer)
{
    struct bench *bench = bench_create();
    uint32_t read = bench_descriptor(OP_READ, 4), beyond = bench_allocate(S_FIELD_BITS);

    bench_cards("reader", 1, "ABCDEFGH\n");
    gismo_initiate(bench->gismo, READER, read, 0);
    bench_run();
    ck_assert_str_eq(bench_data(read), "ABCD");
    ck_assert_uint_eq(s_memory_field(&bench->memory, beyond), 0);
    bench_destroy();
}

TEST(an_exception_interrupts_and_inhibits_dispatches_until_the_override)
{
    struct bench *bench = bench_create();
    uint32_t read = bench_descriptor(OP_READ, 80);

    gismo_initiate(bench->gismo, READER, read, 0);
    bench_run();
    assert_result(read, PLAIN_SUCCESS | RESULT_EXCEPTION | RESULT_NOT_READY);
    ck_assert_uint_eq(bench_take_messages(MESSAGE_SMQ, GISMO_IO_COMPLETE), 1);

    bench_cards("reader", 1, "CARD\n");
    gismo_initiate(bench->gismo, READER, read, 0);
    bench_run();
    ck_assert_uint_eq(descriptor_status(&bench->memory, read), RS_READY);
    assert_contains(bench_show(gismo_show_channels), "exception idle");

    gismo_override(bench->gismo, READER);
    gismo_dispatch(bench->gismo, READER, read);
    bench_run();
    assert_result(read, PLAIN_SUCCESS);
    bench_destroy();
}

TEST(a_stop_op_completes_without_the_control_and_ends_linking)
{
    struct bench *bench = bench_create();
    uint32_t before = bench_write(OP_ONE_LINE, "BEFORE"), after = bench_write(OP_ONE_LINE, "AFTER");
    uint32_t stop = bench_descriptor(DESCRIPTOR_OP_STOP, 0);

    gismo_link(bench->gismo, before, stop);
    gismo_link(bench->gismo, before, after);
    bench_set(before, DESCRIPTOR_JOB, 3);
    gismo_unlock(bench->gismo, PRINTER, stop, RS_INTERRUPT);
    gismo_unlock(bench->gismo, PRINTER, after, 0);
    gismo_initiate(bench->gismo, PRINTER, before, 0);
    bench_run();
    ck_assert_str_eq(buffer_text(&bench->printed), "BEFORE\n");
    ck_assert_uint_eq(bench->printed_job, 3);
    assert_result(stop, PLAIN_SUCCESS);
    ck_assert_uint_eq(gismo_remove_message(bench->gismo, MESSAGE_SMQ).address, stop);
    bench_destroy();
}

/* The manual's "SPO: typical output", with the write dispatched at each stage of the test's start.
 */
TEST_LOOP(a_write_with_override_cancels_the_spos_test_and_wait, 4)
{
    struct bench *bench = bench_create();
    uint32_t wait = bench_descriptor(OP_TEST | OP_WAIT_INPUT, 0), write = bench_write(0, "HELLO");
    uint32_t read = bench_descriptor(OP_READ, SPO_COLUMNS);

    gismo_initiate(bench->gismo, SPO, wait, RS_INTERRUPT);
    for (int i = 0; i < _i; i++)
        bench_run_events(1);
    gismo_override(bench->gismo, SPO);
    gismo_initiate(bench->gismo, SPO, write, 0);
    bench_run();
    ck_assert_str_eq(buffer_text(&bench->shown), "HELLO\n");
    ck_assert_uint_eq(descriptor_status(&bench->memory, wait), RS_LOCKED);
    ck_assert(!gismo_has_message(&bench->memory, MESSAGE_SMQ));

    gismo_link(bench->gismo, wait, read);
    gismo_unlock(bench->gismo, SPO, read, 0);
    gismo_initiate(bench->gismo, SPO, wait, 0);
    bench_run();
    ck_assert_uint_eq(descriptor_status(&bench->memory, wait), RS_IN_PROCESS);
    type("TD");
    bench_run();
    ck_assert_str_eq(bench_data(read), "TD");
    bench_destroy();
}

static bool print_with_power_cut(uint64_t moment, uint64_t outage_ns)
{
    struct bench *bench = bench_create();
    uint32_t first = bench_write(OP_ONE_LINE, "ONE"), second = bench_write(OP_ONE_LINE, "TWO");

    gismo_link(bench->gismo, first, second);
    gismo_initiate(bench->gismo, PRINTER, first, 0);
    gismo_initiate(bench->gismo, PRINTER, second, 0);

    bool more = bench_run_events(moment);

    bench_power("printer", false);
    bench_run_for(outage_ns);
    bench_power("printer", true);
    bench_run();
    ck_assert_str_eq(buffer_text(&bench->printed), "ONE\nTWO\n");
    assert_result(first, PLAIN_SUCCESS);
    assert_result(second, PLAIN_SUCCESS);
    bench_destroy();
    return more;
}

TEST_LOOP(a_printer_that_loses_power_at_any_moment_prints_each_line_once, 3)
{
    static const uint64_t outages_ns[] = {0, 50 * MICROSECOND_NS, 10 * SECOND_NS};
    uint64_t moment = 0;

    while (print_with_power_cut(moment, outages_ns[_i]))
        moment++;
    ck_assert_uint_gt(moment, 10);
}

TEST(work_for_a_control_without_power_is_shown_as_waiting)
{
    struct bench *bench = bench_create();
    uint32_t first = bench_write(OP_ONE_LINE, "ONE"), second = bench_write(OP_ONE_LINE, "TWO");
    struct machine_gauges gauges = {0};

    ck_assert_str_eq(bench_show(gismo_show_waits), "");
    gismo_link(bench->gismo, first, second);
    bench_power("printer", false);
    gismo_initiate(bench->gismo, PRINTER, first, 0);
    gismo_initiate(bench->gismo, PRINTER, second, 0);
    bench_run();
    ck_assert_str_eq(bench_show(gismo_show_waits),
                     test_printf("channel 1: busy, pending, power off; descriptor %06X, write; "
                                 "1 waiting\n",
                                 first));
    gismo_read_gauges((struct memory_view){bench->memory.words, bench->memory.count}, &gauges);
    ck_assert_uint_eq(gauges.waiting[PRINTER], 1);
    ck_assert(!gauges.working[PRINTER]);
    ck_assert_uint_eq(bench_take_messages(MESSAGE_SMQ, GISMO_POWER_OFF), 1);
    bench_destroy();
}

static uint64_t soft_io_time_to_print(const char *line)
{
    struct bench *bench = bench_create();

    gismo_initiate(bench->gismo, PRINTER, bench_write(OP_ONE_LINE, line), 0);
    bench_run();

    uint64_t time_ns = s_memory_time(&bench->memory, GISMO_SOFT_IO_TIME);

    bench_destroy();
    return time_ns;
}

TEST(each_character_costs_the_processor_one_cycle)
{
    ck_assert_uint_eq(soft_io_time_to_print(test_printf("%110s", "X")) -
                          soft_io_time_to_print(test_printf("%10s", "X")),
                      100 * CYCLE_NS);
}
