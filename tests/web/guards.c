/* Who the page's server lets in, and what it refuses them. */
#include "orchestrator/web/door.h"
#include "tests/web/page.h"

#include <signal.h>

/* Every route in the manual's table, as "METHOD PATH". */
#define DOCUMENTED_ROUTES                                                                          \
    "grep -oE '^\\| `(GET|POST) /api/[a-z]+' \"$GLASSHOUSE_SOURCE/docs/web.md\" | cut -c 4-"

TEST(every_route_is_documented_and_needs_the_token)
{
    start_live_page();
    ck_assert_str_eq(shell_ok(DOCUMENTED_ROUTES " | sort"),
                     shell_ok("sed -nE 's/^ *\\{(GET|POST), \"([^\"]*)\".*/\\1 \\2/p' "
                              "\"$GLASSHOUSE_SOURCE/orchestrator/web/exchange.c\" | sort"));
    assert_output("for method in GET POST; do " DOCUMENTED_ROUTES
                  " | sed -n \"s|^$method |-o body $PAGE|p\" | xargs " CURL
                  "-X $method -w '%{http_code}\\n'; done | uniq",
                  "401\n");
    assert_http("$PAGE/api/moment?token=", 401);
    assert_http("$PAGE/api/moment?token=${TOKEN%?}", 401);
    assert_http("$PAGE/api/moment?token=${TOKEN%?}x", 401);
    assert_http("$PAGE/api/moment?token=${TOKEN}0", 401);
    assert_http("$PAGE/api/order -d 'kill disk0'", 401);
    assert_http("$PAGE/api/moment?token=$TOKEN", 200);
    assert_output("jq -r '[.units[].state] | unique[]' body", "up\n");
}

TEST(another_name_or_another_sites_page_is_refused_even_with_the_token)
{
    start_live_page();
    assert_http(WITH_TOKEN "-H 'Host: elsewhere.example' $PAGE/api/moment", 403);
    assert_http("-H 'Host: elsewhere.example' $PAGE/", 403);
    assert_http(WITH_TOKEN "-H 'Host:' $PAGE/api/moment", 403);
    assert_http(WITH_TOKEN "-H 'Origin: http://elsewhere.example' $PAGE/api/order -d pause", 403);
    assert_http(WITH_TOKEN "-H 'Origin: null' $PAGE/api/order -d pause", 403);
    assert_http(WITH_TOKEN "-H \"Origin: ${PAGE}0\" $PAGE/api/order -d pause", 403);
    assert_output("glasshouse status --json | jq .paused", "false\n");
    assert_http(WITH_TOKEN "-H \"Origin: $PAGE\" $PAGE/api/order -d pause", 200);
    assert_output("glasshouse status --json | jq .paused", "true\n");
}

TEST(a_host_is_localhost_or_a_number_and_on_loopback_a_loopback_number)
{
    const struct door near = {.loopback = true}, open = {.loopback = false};
    const char *const always[] = {"localhost", "localhost:1", "127.0.0.1:80", "[::1]", "[::1]:80"};
    const char *const never[] = {"", ":80", "8600", "localhost.example", "127.0.0.1.example:80"};

    for (size_t i = 0; i < sizeof always / sizeof *always; i++) {
        ck_assert_msg(door_admits_host(&near, always[i]), "%s", always[i]);
        ck_assert_msg(!door_admits_host(&open, never[i]), "%s", never[i]);
    }
    ck_assert(!door_admits_host(&near, "192.0.2.1:8600"));
    ck_assert(door_admits_host(&open, "192.0.2.1:8600"));
}

TEST(an_upload_past_its_limit_is_refused_unread)
{
    start_live_page();
    shell_ok(
        "truncate -s $((40 * 1024 * 1024 + 1)) deck; truncate -s $((256 * 1024 * 1024 + 1)) tape");
    assert_http(WITH_TOKEN "-X POST -T deck $PAGE/api/submit", 413);
    assert_contains(test_read_file("body"), "at most 41943040 bytes");
    assert_http(WITH_TOKEN "-X POST -T deck $PAGE/api/keypunch", 413);
    assert_http(WITH_TOKEN "-X POST -T tape $PAGE/api/mount?unit=tape0", 413);
    assert_http(WITH_TOKEN "-d \"type $(printf %4092s B.)\" $PAGE/api/order", 413);
    assert_http(WITH_TOKEN "-d \"type $(printf %4091s B.)\" $PAGE/api/order", 200);
    assert_http(WITH_TOKEN "-X POST -T - $PAGE/api/submit <" HELLO, 411);
}

TEST(no_request_reaches_a_file_of_the_host)
{
    start_live_page();
    shell_ok("cp " HELLO " deck; touch tape");
    assert_http(WITH_TOKEN "$PAGE/api/order -d \"submit $PWD/deck\"", 400);
    assert_http(WITH_TOKEN "$PAGE/api/order -d \"mount tape0 $PWD/tape\"", 400);
    assert_http(WITH_TOKEN "$PAGE/api/order -d \"unload tape0 $PWD/out\"", 400);
    assert_http(WITH_TOKEN "$PAGE/api/order -d \"at 0 submit $PWD/deck\"", 400);
    assert_http(WITH_TOKEN "$PAGE/api/order -d $'resume\\n'\"submit $PWD/deck\"", 400);
    assert_http(WITH_TOKEN "$PAGE/api/example?name=../../r/run.db", 404);
    assert_http("--path-as-is $PAGE/../../../r/run.db", 404);
    assert_http(WITH_TOKEN "$PAGE/api/order?pause", 405);
    assert_output("ls out 2>/dev/null; glasshouse status --json | jq -c .jobs", "[]\n");
}

TEST(every_answer_forbids_inline_script_and_the_guessing_of_types)
{
    start_live_page();

    const char *heads = shell_ok(CURL "-D - -o a -o b -o c $PAGE/ $PAGE/api/moment "
                                      "\"$PAGE/api/listing?job=1&token=$TOKEN\"");

    ck_assert_uint_eq(
        test_count(heads, "Content-Security-Policy: default-src 'none'; script-src 'self';"), 3);
    ck_assert_uint_eq(test_count(heads, "frame-ancestors 'none'"), 3);
    ck_assert_uint_eq(test_count(heads, "X-Content-Type-Options: nosniff"), 3);
    ck_assert_uint_eq(test_count(heads, "Content-Type: text/html"), 1);
    assert_lacks(heads, "unsafe");
    assert_lacks(heads, "Access-Control");
}

TEST(it_listens_on_loopback_with_a_new_token_each_time)
{
    pid_t pid = start_live_page();
    const char *first = test_printf("%s", getenv("TOKEN"));

    /* The kernel's table has addresses in hexadecimal, and 0A for a socket that listens. */
    shell_ok("grep -q \"0100007F:$(printf %%04X \"${PAGE##*:}\") 00000000:0000 0A\" /proc/net/tcp");
    ck_assert_uint_eq(strlen(first), 32);
    kill(pid, SIGTERM);
    ck_assert_int_eq(shell_finish(pid), 0);
    shell_ok("rm page.log");
    start_page("restore --dir r --web 0");
    ck_assert_str_ne(getenv("TOKEN"), first);
    assert_http(test_printf("$PAGE/api/moment?token=%s", first), 401);
    assert_http("$PAGE/api/moment?token=$TOKEN", 200);
}

TEST(a_bad_address_or_token_starts_nothing)
{
    const char *const cases[][2] = {
        {"glasshouse up --dir new --web 65536", "a port from 0 to 65535"},
        {"glasshouse up --dir new --web ${PAGE##*:}", "Address already in use"},
        {"GLASSHOUSE_WEB_TOKEN=short glasshouse up --dir new --web 0", "must be 16 to 64"},
        {"glasshouse replay --dir new --web 0", "there is no run here"},
    };

    start_live_page();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct outcome outcome = shell("%s", cases[i][0]);

        assert_status(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
    shell_ok("[ ! -e new ]");
}
