/* The orchestrator's side of a line: where it listens, and what it makes of a caller's bytes. */
#include "lib/base/alloc.h"
#include "lib/unit/line.h"
#include "orchestrator/lines/call.h"
#include "orchestrator/listener.h"
#include "tests/support/examples.h"

#include <sys/socket.h>
#include <unistd.h>

#define BYTES(text)                                                                                \
    {                                                                                              \
        (const uint8_t *)(text), sizeof(text) - 1                                                  \
    }
#define WITH_LISTEN(where)                                                                         \
    "sed -E 's/(datanet30, channel: ..).*/\\1, listen: \"" where "\" }/' "                         \
    "\"$GLASSHOUSE_SOURCE\"/deploy/gecos.yaml >i.yaml"

static struct error error;

TEST(an_address_is_loopback_unless_it_says_otherwise)
{
    static const char *const good[][2] = {{"2330", "127.0.0.1:2330"},
                                          {"localhost:0", "127.0.0.1:0"},
                                          {"0.0.0.0:65535", "0.0.0.0:65535"},
                                          {"[::1]:23", "[::1]:23"}};
    static const char *const bad[] = {"",       "65536", "-1",   "23x",      "99999999999999999999",
                                      "::1:23", ":23",   "[]:1", "host.x:23"};
    struct listen_address address;

    for (size_t i = 0; i < COUNT_OF(good); i++) {
        ck_assert(listener_parse(good[i][0], &address, &error));
        ck_assert_str_eq(test_printf("%s", listener_format(&address).text), good[i][1]);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!listener_parse(bad[i], &address, &error), "'%s' was taken", bad[i]);
}

TEST(a_busy_usual_port_gives_way_to_a_free_one)
{
    struct listen_address usual;

    listener_parse("2330", &usual, &error);
    listener_open(&usual, &error); /* if this fails, the port is just as busy */

    pid_t pid = start_up("r", "-i gecos --inline");
    const char *address = unit_field("r", "datanet0", "listen");

    assert_contains(address, "127.0.0.1:");
    ck_assert_str_ne(address, "127.0.0.1:2330");
    assert_contains(shell_ok("echo bye | nc 127.0.0.1 %s", strchr(address, ':') + 1), "DATANET-30");
    shell_ok("glasshouse down");
    ck_assert_int_eq(shell_finish(pid), 0);
}

TEST(a_busy_port_that_was_asked_for_is_refused_before_a_run_is_made)
{
    struct listen_address taken;

    listener_parse("0", &taken, &error);
    ck_assert_int_ge(listener_open(&taken, &error), 0);

    struct outcome refusal =
        shell(WITH_LISTEN("%u") " && glasshouse up -i i.yaml --dir r --inline", taken.port);

    assert_status(refusal, 2);
    assert_contains(refusal.err,
                    test_printf("datanet0: cannot listen on 127.0.0.1:%u: ", taken.port));
    shell_ok("[ ! -e r/run.db ] && glasshouse run -i i.yaml --dir r --inline " EXAMPLES
             "gecos/hello.job");
    assert_contains(shell(WITH_LISTEN("telnet") " && glasshouse up -i i.yaml").err,
                    ": 'telnet' is not [ADDRESS:]PORT");
}

TEST(a_caller_with_no_more_to_type_still_gets_its_listing_and_is_then_let_go)
{
    shell_ok(WITH_LISTEN("0"));

    pid_t pid = start_up("r", "-i i.yaml --inline --pace max --lines-on 127.0.0.2");
    const char *address = unit_field("r", "datanet0", "listen");

    assert_contains(address, "127.0.0.2:");
    shell_ok("(echo hello ab; cat " EXAMPLES
             "gecos/hello.job; echo output) | nc -N 127.0.0.2 %s >paper",
             strchr(address, ':') + 1);
    shell_ok("grep '^ *HELLO FROM' paper && tr -d '\\0' <paper | cmp - paper && glasshouse down");
    ck_assert_int_eq(shell_finish(pid), 0);
}

static void open_call(struct call *call)
{
    int ends[2];

    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    call_open(call, ends[0]);
}

/* The codes are those of RFC 854: IAC EC, IAC EL, IAC IAC, and DO and WILL for options 1 and 24. */
TEST(line_ends_and_commands_are_the_same_however_the_bytes_are_cut)
{
    const struct bytes sent =
        BYTES("a\r\nb\r\0c\n\nd\377\367e\377\370\377\377\377\375\1\377\373\30");

    for (size_t cut = 0; cut <= sent.size; cut++) {
        struct call call;

        open_call(&call);
        call_hear(&call, (struct bytes){sent.data, cut});
        call_hear(&call, (struct bytes){sent.data + cut, sent.size - cut});
        ck_assert_str_eq(buffer_text(&call.typed), "a\rb\rc\r\rd\be\025\377");
        ck_assert_str_eq(buffer_text(&call.to_send), "\377\374\1\377\376\30");
        call_close(&call);
    }
}

TEST(a_caller_is_not_read_while_its_answers_to_options_pile_up)
{
    struct call call;
    size_t asked = 0;

    open_call(&call);
    for (; call_wants_to_read(&call) && asked < 100000; asked++)
        call_hear(&call, (struct bytes)BYTES("\377\375\1"));
    ck_assert_uint_lt(asked * 3, 5 * LINE_WINDOW_BYTES);
    call_close(&call);
}

TEST(a_caller_who_starts_compression_unasked_is_cut_off)
{
    struct call call;

    open_call(&call);
    /* IAC SB COMPRESS2 IAC SE, then "aaaaaaaaaa" deflated. */
    call_hear(&call, (struct bytes)BYTES(
                         "\377\372\126\377\360\x78\x9c\x4b\x4c\x84\x03\x00\x14\xe1\x03\xcb"));
    ck_assert(call.gone);
    ck_assert_uint_eq(call.typed.size, 0);
    call_close(&call);
}
