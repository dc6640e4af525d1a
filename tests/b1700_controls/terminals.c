/* The single-line control and its polled terminals. */
#include "lib/b1700/terminal.h"
#include "lib/unit/line.h"
#include "tests/b1700_controls/bench.h"

#define SOH "\001"
#define STX "\002"
#define ETX "\003"
#define EOT "\004"
#define ENQ "\005"
#define ACK "\006"
#define BEL "\007"
#define DC_1 "\021"
#define NAK "\025"

enum {
    CALL = 77,
    WRITE_AUTO_POLL = OP_WRITE | OP_AUTO_POLL | TERMINAL_POLL_CHARACTERS * OP_POLL_CHARACTER,
};

static void tell(Gh__Line__Kind kind, uint32_t line, const char *text)
{
    Gh__Line news = GH__LINE__INIT;

    news.kind = kind;
    news.line = line;
    news.call = CALL + line;
    news.text = field_of_bytes(bytes_of_text(text));
    news.room = LINE_WINDOW_BYTES;
    bench_input("line", BODY(LINE, line, &news));
}

static const char *say(const char *message)
{
    assert_result(bench_write(LINE, OP_WRITE, message), DONE);
    return bench_read(LINE, OP_READ).input;
}

static const char *poll_terminal(unsigned terminal)
{
    return say(test_printf(EOT "%02up" ENQ, terminal));
}

static void call(unsigned terminal)
{
    tell(GH__LINE__KIND__CALL, terminal, "");
    ck_assert_str_eq(poll_terminal(terminal), test_printf(SOH "%02u" BEL ETX, terminal));
}

/* The control must take one sequence of the list, and no more. */
static struct burst_order auto_poll(unsigned terminal)
{
    struct burst_order read = bench_order(LINE, OP_READ | OP_AUTO_POLL, 0, NULL, 200);

    assert_result(bench_write(LINE, WRITE_AUTO_POLL, test_printf(EOT "%02up" ENQ "MORE", terminal)),
                  0x800001);
    bench_initiate(&read);
    return read;
}

TEST(a_caller_is_a_terminal_that_answers_polls_and_selects)
{
    bench_start();
    ck_assert_str_eq(say(EOT "12q" ENQ), NAK);
    call(12);
    tell(GH__LINE__KIND__TEXT, 12, "junk" NAK "HELX\bLO");
    ck_assert_str_eq(poll_terminal(12), NAK);
    tell(GH__LINE__KIND__TEXT, 12, "\rAGAIN\r");
    ck_assert_str_eq(poll_terminal(12), SOH "12" STX "HELLO" ETX);
    ck_assert_str_eq(say(ACK), EOT);
    ck_assert_str_eq(poll_terminal(12), SOH "12" STX "AGAIN" ETX);
    ck_assert_str_eq(say(EOT "12q" ENQ), ACK);
    ck_assert_str_eq(say(SOH "12" STX "HI\033" ETX), ACK);
    ck_assert_str_eq(say(SOH "12" EOT ETX), ACK);
    ck_assert_str_eq(buffer_text(&bench.callers), "12:HI?\r\n12:<hang up>");
    ck_assert_str_eq(poll_terminal(12), NAK);
}

TEST(a_terminal_that_does_not_exist_times_out)
{
    bench_start();
    bench_write(LINE, OP_WRITE, EOT "16p" ENQ);
    assert_result(bench_read(LINE, OP_READ).result, FAILED | RESULT_TIME_OUT);
}

TEST(auto_poll_costs_no_events_until_someone_types)
{
    bench_start();
    call(1);

    struct burst_order read = auto_poll(0);
    uint64_t events = bench.events;

    bench_run_for(3600 * SECOND_NS);
    ck_assert_uint_eq(bench.events, events);
    tell(GH__LINE__KIND__TEXT, 1, "AT LAST\r");
    assert_result(bench_finish(&read).result, 0x800000);
    read = auto_poll(1);

    struct op_outcome message = bench_finish(&read);

    assert_result(message.result, FAILED);
    ck_assert_str_eq(message.input, SOH "01" STX "AT LAST" ETX);
}

TEST(a_caller_who_is_not_on_the_poll_list_does_not_keep_it_going)
{
    bench_start();
    tell(GH__LINE__KIND__CALL, 9, "");

    struct burst_order read = auto_poll(0);

    assert_result(bench_finish(&read).result, 0x800000);
    auto_poll(0);
    ck_assert(!bench_await_request(LINE));
}

TEST(clearing_the_control_loses_no_message)
{
    bench_start();
    call(0);
    tell(GH__LINE__KIND__TEXT, 0, "KEPT\r");
    auto_poll(0);
    ck_assert(bench_await_request(LINE));
    ck_assert_str_eq(poll_terminal(0), SOH "00" STX "KEPT" ETX);
}

TEST(a_caller_who_does_not_read_stops_that_terminal_alone)
{
    const char *line = test_printf(SOH "00" STX "%126s" ETX, "");

    bench_start();
    call(0);
    call(1);
    for (int i = 0; i < LINE_WINDOW_BYTES / 128; i++)
        ck_assert_str_eq(say(line), ACK);
    ck_assert_str_eq(say(line), NAK);
    ck_assert_str_eq(say(SOH "01" STX ETX), ACK);
    tell(GH__LINE__KIND__ROOM, 0, "");
    ck_assert_str_eq(poll_terminal(0), SOH "00" DC_1 ETX);
    ck_assert_str_eq(say(line), ACK);
}

TEST(an_overlong_line_is_cut_and_its_bytes_are_given_back)
{
    bench_start();
    call(0);
    tell(GH__LINE__KIND__TEXT, 0, test_printf("%01500d\r", 0));
    ck_assert_str_eq(poll_terminal(0), test_printf(SOH "00" STX "%0132d" ETX, 0));
    ck_assert_str_eq(buffer_text(&bench.callers), "0:<room 1501>");
}

TEST_LOOP(a_hang_up_is_reported_before_the_next_call, 2)
{
    bench_start();
    call(2);
    tell(GH__LINE__KIND__TEXT, 2, "SECRET\r");
    tell(_i ? GH__LINE__KIND__HANG_UP : GH__LINE__KIND__HANG_UP_ALL, 2, "");
    tell(GH__LINE__KIND__CALL, 2, "");
    ck_assert_str_eq(poll_terminal(2), SOH "02" EOT ETX);
    ck_assert_str_eq(poll_terminal(2), SOH "02" BEL ETX);
    ck_assert_str_eq(poll_terminal(2), NAK);
}
