/* The CA/RC protocol, against the class notes' tables and their typical transactions. */
#include "lib/base/alloc.h"
#include "tests/b1700_controls/bench.h"

static Gh__Conversation *burst;
static uint32_t channel;

static void begin(uint32_t on_channel)
{
    burst = message_new(&bench.arena, &gh__conversation__descriptor);
    channel = on_channel;
}

/* Cycles that are made whatever the status. */
static void cycles(enum command command, const char *output, size_t count)
{
    burst_add(&bench.arena, burst, channel,
              (struct burst_step){command, IN_ANY_STATUS, (const uint8_t *)output, count});
}

static const char *statuses_so_far(void)
{
    const char *statuses = test_printf("%s", buffer_text(&bench.statuses));

    buffer_truncate(&bench.statuses, 0);
    return statuses;
}

static const char *repeated(unsigned status, size_t count)
{
    const char *text = "";

    while (count--)
        text = test_printf("%s %u", text, status);
    return text;
}

static void start_op(const char *op)
{
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    cycles(COMMAND_TRANSFER_OUT, op, 3);
    cycles(COMMAND_TRANSFER_OUT, "\0\0\0", 3);
}

TEST(a_read_of_a_single_buffer_device_goes_as_in_the_notes_cycle_for_cycle)
{
    bench_start();
    bench_cards("reader", "DUCK SOUP");
    begin(READER);
    start_op("\0\0\0");
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    cycles(COMMAND_TRANSFER_OUT, "\x0f\x03\x00", 3);
    bench_burst(burst);
    ck_assert_str_eq(statuses_so_far(), " 1 1 2 3 4 5 6 7 7 8 9");
    ck_assert_uint_eq(bench.now_ns, 11 * CYCLE_NS);
    ck_assert_uint_eq(bench_burst(burst_test_status(&bench.arena, READER)).status, 10);
    statuses_so_far();

    ck_assert(bench_await_request(READER));
    begin(READER);
    cycles(COMMAND_TEST_SERVICE_REQUEST, NULL, 0);
    cycles(COMMAND_TRANSFER_IN, NULL, 3);
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    cycles(COMMAND_TRANSFER_IN, NULL, 80);
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    cycles(COMMAND_TRANSFER_IN, NULL, 3);
    cycles(COMMAND_TEST_STATUS, NULL, 0);

    struct burst_report report = bench_burst(burst);

    ck_assert_str_eq(statuses_so_far(),
                     test_printf(" 11 11 12 13 15%s 17 21 21 22 23 1", repeated(15, 79)));
    ck_assert_mem_eq(bench.answer->transfers[0]->words.data, "\x0b\0\x02\0", 4); /* the mask */
    ck_assert_uint_eq(report.reference, 0x0f0300);
    ck_assert_mem_eq(report.input.data, "DUCK SOUP  ", 11);
    assert_result(report.result, 0x800080);
}

TEST(a_write_to_a_single_buffer_device_goes_as_in_the_notes_cycle_for_cycle)
{
    bench_start();
    begin(PRINTER);
    start_op("\x41\0\0");
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    cycles(COMMAND_TRANSFER_OUT, test_printf("%-132s", "DUCK SOUP"), 132);
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    cycles(COMMAND_TRANSFER_OUT, "\x0f\x03\x00", 3);
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    bench_burst(burst);
    ck_assert_str_eq(statuses_so_far(),
                     test_printf(" 1 1 2 3 4 5 6 14%s 17 7 7 8 9 10", repeated(14, 131)));

    ck_assert(bench_await_request(PRINTER));
    begin(PRINTER);
    cycles(COMMAND_TEST_SERVICE_REQUEST, NULL, 0);
    cycles(COMMAND_TRANSFER_IN, NULL, 3);
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    cycles(COMMAND_TRANSFER_IN, NULL, 3);
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    assert_result(bench_burst(burst).result, 0x800080);
    ck_assert_str_eq(statuses_so_far(), " 18 18 19 20 21 21 22 23 1");
    ck_assert_str_eq(buffer_text(&bench.printed), "DUCK SOUP\n");
}

TEST(a_disk_write_and_read_have_the_commands_and_counts_of_the_hardware_table)
{
    static const uint32_t commands[] = {0x150003, 0x250000, 0x250000, 0x250000, 0x150006, 0x250000};

    bench_start();
    begin(PACK);
    cycles(COMMAND_CLEAR, NULL, 0);
    cycles(COMMAND_TRANSFER_OUT, "\x40\0\1", 3);
    cycles(COMMAND_TRANSFER_OUT, "\0\0\0", 3);
    cycles(COMMAND_TRANSFER_OUT, "DUCK", 4);
    cycles(COMMAND_TERMINATE_DATA, NULL, 0);
    cycles(COMMAND_TRANSFER_OUT, "\1\2\3", 3);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        ck_assert_uint_eq(burst->transfers[i]->function, commands[i]);
    bench_burst(burst);
    ck_assert(bench_await_request(PACK));
    begin(PACK);
    cycles(COMMAND_TRANSFER_IN, NULL, 6);
    ck_assert_uint_eq(burst->transfers[0]->function, 0x450000);
    bench_burst(burst);
    ck_assert_str_eq(statuses_so_far(), " 1 1 2 3 4 5 6 14 14 14 7 8 9 18 19 20 21 22 23");

    begin(PACK);
    cycles(COMMAND_CLEAR, NULL, 0);
    cycles(COMMAND_TRANSFER_OUT, "\0\0\1\0\0\0\1\2\3", 9);
    bench_burst(burst);
    ck_assert(bench_await_request(PACK));
    begin(PACK);
    cycles(COMMAND_TEST_STATUS, NULL, 0);
    cycles(COMMAND_TRANSFER_IN, NULL, 3 + 180 + 3);
    ck_assert_mem_eq(bench_burst(burst).input.data, "DUCK\0\0", 6);
    ck_assert_str_eq(
        statuses_so_far(),
        test_printf(" 1 1 2 3 4 5 6 7 8 9 11 11 12 13%s 17 21 22 23", repeated(15, 89)));
}

TEST(the_legal_transitions_are_those_of_the_notes_and_no_others)
{
    static const char listed[] =
        " 0>1 1>2 2>3 3>4 4>5 5>6 6>7 6>14 7>8 8>9 9>10 10>11 10>18 11>12 12>13 13>14 13>15 13>16"
        " 13>17 14>16 14>17 15>16 15>17 16>7 17>7 17>21 18>19 19>20 20>21 21>22 22>23 23>1 ";

    for (unsigned from = 0; from <= STATUS_COUNTS; from++)
        for (unsigned to = 0; to <= STATUS_COUNTS; to++)
            if (from != to && status_may_follow(from, to, false) !=
                                  (strstr(listed, test_printf(" %u>%u ", from, to)) != NULL))
                ck_abort_msg("%u to %u", from, to);
    ck_assert(status_may_follow(14, 7, true) && status_may_follow(15, 21, true));
    ck_assert(!status_may_follow(10, 21, true));
}

TEST_LOOP(an_illegal_command_is_reported_to_the_operator_and_to_gismo, 4)
{
    static const struct {
        size_t bytes_before;
        enum command command;
        const char *message;
    } cases[] = {
        {2, COMMAND_TRANSFER_IN, "spo: illegal transition: transfer in (CA 400000) in status 3"},
        {9, COMMAND_TRANSFER_OUT, "transfer out (CA 200000) in status 10"},
        {6, COMMAND_TERMINATE_DATA, "terminate data (CA 100006) in status 7"},
        {1, (enum command)0x900000, "unknown command (CA 900000) in status 2"},
    };

    bench_start();
    begin(SPO);
    cycles(COMMAND_TRANSFER_OUT, "\0\0\0\0\0\0\0\0\0", cases[_i].bytes_before);
    cycles(cases[_i].command, cases[_i].command == COMMAND_TRANSFER_OUT ? "X" : NULL, 1);
    assert_result(bench_burst(burst).result, FAILED | RESULT_ILLEGAL_COMMAND);
    assert_contains(buffer_text(&bench.shown), cases[_i].message);
    ck_assert_uint_eq(bench_burst(burst_test_status(&bench.arena, SPO)).status, 1);
    assert_result(bench_write(SPO, OP_WRITE, "STILL HERE"), DONE);
}

TEST(each_control_gives_its_id_and_an_empty_channel_nothing)
{
    static const enum control_id ids[] = {
        CONTROL_SPO,         CONTROL_READER,         CONTROL_PRINTER, CONTROL_SORTER,
        CONTROL_SINGLE_LINE, CONTROL_PACK,           CONTROL_PACK,    CONTROL_TAPE,
        CONTROL_TAPE,        CONTROL_HEAD_PER_TRACK, CONTROL_DC1,     CONTROL_DC2};

    bench_start();
    for (uint32_t each = 0; each < UNUSED; each++) {
        ck_assert_uint_eq(bench_burst(burst_test_status(&bench.arena, each)).id, ids[each]);
        assert_result(bench_op(each, OP_TEST) & RESULT_DEVICE_ID, ids[each]);
    }

    struct burst_report report = bench_burst(burst_test_status(&bench.arena, UNUSED));

    ck_assert(!report.answered);
    ck_assert_uint_eq(report.status, STATUS_ABSENT);
}

TEST(a_pause_ends_after_its_time_and_an_unknown_op_is_invalid)
{
    bench_start();

    struct op_outcome pause = bench_read(DC1, OP_PAUSE);

    assert_result(pause.result, DONE);
    ck_assert_uint_eq(pause.took_ns / MILLISECOND_NS, CONTROL_PAUSE_NS / MILLISECOND_NS);
    assert_result(bench_op(PRINTER, OP_READ), FAILED | RESULT_INVALID);
    assert_result(bench_write(READER, OP_WRITE, "X"), FAILED | RESULT_INVALID);
    assert_result(bench_op(PACK, OP_REWIND), FAILED | RESULT_INVALID);
}

TEST(a_trace_names_the_op_and_lists_the_status_counts)
{
    struct buffer name = {0}, detail = {0};

    bench_start();

    struct burst_order order = bench_order(SPO, OP_WRITE, 0, "HELLO", 5);
    Gh__Conversation *asked = burst_initiate(&bench.arena, &order);

    ck_assert(burst_explain(BODY(CONVERSATION, conversation, asked), &name, &detail));
    bench_burst(asked);
    ck_assert(
        burst_explain(BODY(ANSWER, answer, (Gh__Conversation *)bench.answer), &name, &detail));
    assert_contains(buffer_text(&name), "initiate write");
    assert_contains(buffer_text(&detail), "op 400000, file address 000000, reference 0EED55");
    assert_contains(buffer_text(&detail), "status 1*2 2 3 4 5 6 14*7 7*2 8 9 10");
    buffer_free(&name);
    buffer_free(&detail);
}
