/* The SPO, the card reader and the printer. */
#include "tests/b1700_controls/bench.h"

TEST(the_spo_waits_in_silence_for_a_line_and_then_gives_it)
{
    bench_start();

    struct burst_order wait = bench_order(SPO, OP_TEST | OP_WAIT_INPUT, 0, NULL, 0);

    bench_initiate(&wait);

    uint64_t events = bench.events;

    ck_assert(!bench_await_request(SPO));
    ck_assert_uint_eq(bench.events, events);
    bench_type("MX");
    assert_result(bench_finish(&wait).result, DONE | RESULT_INPUT_REQUEST | CONTROL_SPO);
    ck_assert_str_eq(bench_read(SPO, OP_READ).input, "MX");
    assert_result(bench_op(SPO, OP_TEST), DONE | CONTROL_SPO);
}

TEST(a_write_that_overrides_a_read_loses_no_typed_line)
{
    bench_start();
    bench_type("WY");

    struct burst_order read = bench_order(SPO, OP_READ, 0, NULL, SPO_COLUMNS);

    bench_initiate(&read);
    ck_assert(bench_await_request(SPO));
    assert_result(bench_write(SPO, OP_WRITE, "BOJ \033[2J"), DONE);
    ck_assert_str_eq(buffer_text(&bench.shown), "BOJ ?[2J\n");
    ck_assert_str_eq(bench_read(SPO, OP_READ).input, "WY");
}

TEST(the_reader_gives_each_card_with_its_job_at_800_a_minute)
{
    bench_start();
    bench.job = 7;
    bench_cards("reader", "?execute donald/duck");
    bench.job = 0;

    struct op_outcome card = bench_read(READER, OP_READ);

    ck_assert_str_eq(card.input, test_printf("%-80s", "?EXECUTE DONALD/DUCK"));
    ck_assert_uint_eq(bench.answer_job, 7);
    ck_assert_uint_eq(card.took_ns / MILLISECOND_NS, 60000 / 800);
    assert_result(bench_read(READER, OP_READ).result, FAILED | RESULT_NOT_READY);
    ck_assert_uint_eq(bench.answer_job, 0);
}

TEST(a_short_buffer_terminates_a_card_and_takes_nothing_of_the_next)
{
    bench_start();
    bench_cards("reader", "FIRST\nSECOND");
    ck_assert_str_eq(bench_do(bench_order(READER, OP_READ, 0, NULL, 3)).input, "FIR");
    ck_assert_mem_eq(bench_read(READER, OP_READ).input, "SECOND", 6);
}

TEST(an_invalid_character_is_an_error_except_in_column_1)
{
    struct card cards[2] = {{.columns[0] = 00700}, {.columns[1] = 00700}}; /* 1-2-3 */
    Gh__Cards deck = GH__CARDS__INIT;

    bench_start();
    deck.columns = (ProtobufCBinaryData){sizeof cards, (uint8_t *)cards};
    bench_input("reader", BODY(CARDS, cards, &deck));

    struct op_outcome control_card = bench_read(READER, OP_READ);

    assert_result(control_card.result, DONE);
    ck_assert_int_eq(control_card.input[0], '?');
    assert_result(bench_read(READER, OP_READ).result, FAILED | RESULT_PARITY);
}

TEST_LOOP(a_reader_fault_loses_no_card, 4)
{
    static const Gh__Fault__Kind faults[] = {GH__FAULT__KIND__CARD_JAM, GH__FAULT__KIND__PARITY,
                                             GH__FAULT__KIND__NOT_READY,
                                             GH__FAULT__KIND__LOST_INTERRUPT};

    bench_start();
    bench_cards("reader", "ONLY");
    bench_inject("reader", faults[_i], 1);
    ck_assert(bench_read(READER, OP_READ).result & RESULT_NOT_READY);
    assert_result(bench_op(READER, OP_TEST | OP_WAIT_READY), DONE | CONTROL_READER);
    ck_assert_mem_eq(bench_read(READER, OP_READ).input, "ONLY", 4);
}

TEST(the_printer_prints_for_the_job_and_then_moves_the_paper)
{
    bench_start();
    bench.job = 3;
    bench_write(PRINTER, OP_WRITE | 2 * OP_ONE_LINE, "ONE");
    bench_write(PRINTER, OP_WRITE, "TWO");
    bench_write(PRINTER, OP_WRITE | OP_ONE_LINE, "___");
    bench_op(PRINTER, OP_WRITE | OP_SKIP_TO_TOP);
    ck_assert_str_eq(buffer_text(&bench.printed), "ONE\n\nTWO\r___\n\f");
    ck_assert_uint_eq(bench.printed_job, 3);
}

TEST(a_printer_that_loses_power_in_mid_line_prints_it_once)
{
    bench_start();

    struct burst_order line = bench_order(PRINTER, OP_WRITE | OP_ONE_LINE, 0, "ONCE", 4);

    bench_initiate(&line);
    bench_power("printer", false);
    ck_assert(!bench_await_request(PRINTER));
    ck_assert(!bench_burst(burst_service(&bench.arena, &line)).answered);
    bench_power("printer", true);
    assert_result(bench_finish(&line).result, DONE);
    ck_assert_str_eq(buffer_text(&bench.printed), "ONCE\n");
}
