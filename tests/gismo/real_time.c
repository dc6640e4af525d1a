/* Data comm and the reader-sorter. */
#include "tests/gismo/bench.h"

#include "lib/b1700/terminal.h"

#define POLL(address) "\4" address "p\5"

static void line_news(Gh__Line__Kind kind, uint32_t terminal, const char *text)
{
    Gh__Line line = GH__LINE__INIT;

    line.kind = kind;
    line.line = terminal;
    line.call = terminal + 1;
    line.text = field_of_bytes(bytes_of_text(text));
    bench_input("line", 0, BODY(LINE, line, &line));
}

static void start_auto_poll(struct bench *bench, uint32_t write, uint32_t read)
{
    gismo_unlock(bench->gismo, LINE, read, 0);
    gismo_override(bench->gismo, LINE);
    gismo_initiate(bench->gismo, LINE, write, 0);
}

TEST(auto_poll_goes_round_its_list_to_the_terminal_with_input)
{
    struct bench *bench = bench_create();
    uint32_t write = bench_write(OP_AUTO_POLL | TERMINAL_POLL_CHARACTERS * OP_POLL_CHARACTER,
                                 POLL("00") POLL("01") POLL("02"));
    uint32_t read = bench_descriptor(OP_READ | OP_AUTO_POLL, 8);
    uint32_t list = bench_get(write, DESCRIPTOR_A), poll = TERMINAL_POLL_CHARACTERS * S_BYTE_BITS;

    gismo_link(bench->gismo, write, read);
    bench_set(write, DESCRIPTOR_E, list + 2 * poll); /* it need not begin at the first */
    start_auto_poll(bench, write, read);
    bench_run();
    ck_assert(!gismo_has_message(&bench->memory, MESSAGE_SMQ));

    line_news(GH__LINE__KIND__CALL, 1, "");
    bench_run();
    assert_result(read, PLAIN_SUCCESS | RESULT_EXCEPTION);
    ck_assert_str_eq(bench_data(read), "\00101\7\3");
    ck_assert_uint_eq(bench_get(write, DESCRIPTOR_E), list + 2 * poll);
    ck_assert_uint_eq(descriptor_status(&bench->memory, write), RS_READY);
    ck_assert_uint_eq(bench_take_messages(MESSAGE_SMQ, GISMO_IO_COMPLETE), 1);

    start_auto_poll(bench, write, read);
    line_news(GH__LINE__KIND__TEXT, 1, "A LONG RECORD\r");
    bench_run();
    assert_result(read, PLAIN_SUCCESS | RESULT_EXCEPTION | RESULT_NO_ETX);
    ck_assert_str_eq(bench_data(read), "\00101\2A LO");
    bench_destroy();
}

/* The handler's steps in the manual, where the second write is only unlocked. It comes during the
 * pause, or long after. */
TEST_LOOP(data_comm_pauses_at_a_locked_write_and_goes_on_when_it_is_unlocked, 2)
{
    static const char message[] = "\00100\2HI\3";
    struct bench *bench = bench_create();
    uint32_t write = bench_write(0, "\00400q\5"), read = bench_descriptor(OP_READ, 8);
    uint32_t text = bench_allocate(S_BYTE_BITS * strlen(message));

    line_news(GH__LINE__KIND__CALL, 0, "");
    bench_start_trace(TRACE_MASK(LINE));
    gismo_link(bench->gismo, write, read);
    gismo_unlock(bench->gismo, LINE, read, RS_INTERRUPT);
    gismo_initiate(bench->gismo, LINE, write, 0);
    bench_run_until_complete(read);
    if (_i)
        bench_run();
    ck_assert_str_eq(bench_data(read), "\6");
    assert_contains(bench_trace(), test_printf("D3 %06X D4 E00000", write));

    s_memory_put_bytes(&bench->memory, text, (const uint8_t *)message, strlen(message));
    bench_set(write, DESCRIPTOR_A, text);
    bench_set(write, DESCRIPTOR_B, text + S_BYTE_BITS * strlen(message));
    gismo_unlock(bench->gismo, LINE, read, RS_INTERRUPT);
    gismo_unlock(bench->gismo, LINE, write, 0);
    bench_run();
    assert_result(read, PLAIN_SUCCESS);
    assert_contains(buffer_text(&bench->line_text), "HI\r\n");
    bench_destroy();
}

static uint32_t read_first_document(struct bench *bench)
{
    uint32_t read = bench_descriptor(OP_READ, 80);

    bench_cards("sorter", 0, "CHECK 1\nCHECK 2\n");
    gismo_initiate(bench->gismo, SORTER, read, RS_INTERRUPT | RS_HIGH_PRIORITY);
    bench_run_until_complete(read);
    return read;
}

static uint32_t pocket_answer(uint32_t read)
{
    return bench_get(read, DESCRIPTOR_C) >> SORTER_C_POCKET_SHIFT;
}

TEST(a_document_interrupts_at_high_priority_and_its_pocket_select_links_to_the_next_read)
{
    struct bench *bench = bench_create();
    uint32_t read = read_first_document(bench);

    assert_result(read, PLAIN_SUCCESS);
    ck_assert_str_eq(bench_characters(bench_get(read, DESCRIPTOR_E), 7), "CHECK 1");
    ck_assert(s_memory_field(&bench->memory, GISMO_SMQ_EVENT));
    ck_assert_uint_eq(bench_take_messages(MESSAGE_HIGH_PRIORITY, GISMO_IO_COMPLETE), 1);

    bench_start_trace(TRACE_MASK(SORTER));
    bench_run_for(SORTER_DEADLINE_NS - MILLISECOND_NS);
    gismo_unlock(bench->gismo, SORTER, read, 0);
    gismo_pocket_select(bench->gismo, SORTER, read, 5);
    bench_run_until_complete(read);
    assert_contains(buffer_text(&bench->shown), "pocket 5: CHECK 1");
    ck_assert_uint_eq(pocket_answer(read), POCKET_SELECTED);
    ck_assert_str_eq(bench_characters(bench_get(read, DESCRIPTOR_E), 7), "CHECK 2");
    bench_destroy();
}

/* The third dump has FD 0B0000, D7 3E0080, D3, D4 E00000, D5 80...., then D6 D02000 and the read.
 */
TEST(a_pocket_select_with_the_next_read_locked_pauses_as_in_the_third_dump)
{
    struct bench *bench = bench_create();
    uint32_t read = read_first_document(bench);

    bench_start_trace(TRACE_MASK(SORTER));
    gismo_pocket_select(bench->gismo, SORTER, read, SORTER_REJECT);
    bench_run_for(MILLISECOND_NS);
    gismo_unlock(bench->gismo, SORTER, read, 0);
    bench_run_until_complete(read);
    ck_assert_str_eq(
        bench_trace(),
        test_printf("FD 0B0000 D7 3E0080 D3 %06X D4 E00000 D5 800000 D6 D02000 "
                    "D3 %06X D4 000000 D5 800000 D6 D02000 D2 000280 D8 %06X D9 800000 ",
                    read, read, read));
    bench_destroy();
}

TEST(a_late_pocket_select_is_rejected_and_does_not_link)
{
    struct bench *bench = bench_create();
    uint32_t read = read_first_document(bench);

    bench_run_for(SORTER_DEADLINE_NS);
    gismo_unlock(bench->gismo, SORTER, read, 0);
    gismo_pocket_select(bench->gismo, SORTER, read, 5);
    bench_run();
    ck_assert_str_eq(buffer_text(&bench->shown), "sorter: reject (too late): CHECK 1\n");
    ck_assert_uint_eq(pocket_answer(read), POCKET_TOO_LATE);
    ck_assert_uint_eq(descriptor_status(&bench->memory, read), RS_READY);
    ck_assert_uint_eq(bench_take_messages(MESSAGE_SMQ, GISMO_POCKET_NOT_LINKED), 1);

    gismo_dispatch(bench->gismo, SORTER, read);
    bench_run_until_complete(read);
    ck_assert_str_eq(bench_characters(bench_get(read, DESCRIPTOR_E), 7), "CHECK 2");
    bench_destroy();
}

TEST(a_bad_read_gets_its_pocket_but_does_not_link)
{
    struct bench *bench = bench_create();
    Gh__Fault fault = GH__FAULT__INIT;

    fault.kind = GH__FAULT__KIND__PARITY;
    fault.times = 1;
    bench_input("sorter", 0, BODY(FAULT, fault, &fault));

    uint32_t read = read_first_document(bench);

    ck_assert(bench_get(read, DESCRIPTOR_C) & SORTER_C_BAD_READ);
    gismo_unlock(bench->gismo, SORTER, read, 0);
    gismo_pocket_select(bench->gismo, SORTER, read, 2);
    bench_run();
    assert_contains(buffer_text(&bench->shown), "pocket 2: ");
    ck_assert_uint_eq(descriptor_status(&bench->memory, read), RS_READY);
    ck_assert_uint_eq(bench_take_messages(MESSAGE_SMQ, GISMO_POCKET_NOT_LINKED), 1);
    bench_destroy();
}
