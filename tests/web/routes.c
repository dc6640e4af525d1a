/* What the routes give, against what the commands and the manuals say. */
#include "tests/web/page.h"

#include <signal.h>

static void record_and_serve(const char *options)
{
    shell_ok("glasshouse run --inline --dir r %s >listing", options);
    start_page("replay --dir r --web 0");
}

TEST(a_deck_waits_for_a_dead_disk_and_then_gives_the_listing_in_the_runs_folder)
{
    start_live_page();
    shell_ok(API "order -d 'kill disk0'");
    assert_output(API "submit --data-binary @" HELLO, "job 1 HELLO\n");
    await_idle();
    shell_ok(API "moment >moment");
    assert_output("jq -c '[.jobs[].state, (.units[] | select(.state == \"down\").name)]' moment",
                  "[\"unfinished\",\"disk0\"]\n");
    assert_contains(shell_ok("jq -r .waits moment"), "DISK 0 NOT READY");
    shell_ok(API "order -d 'attach disk0'");
    await_idle();
    shell_ok(API "listing?job=1 | cmp - r/listings/0001-HELLO.txt");
    assert_contains(test_read_file("r/listings/0001-HELLO.txt"), "\n " GREETING "\n");
    assert_output(API "marks | jq -c 'map([.subject, .text])'",
                  "[[\"disk0\",\"power off\"],[\"disk0\",\"power on\"]]\n");
    shell_ok(API "moment?event=$(jq .events moment) | jq -e --slurpfile before moment "
                 "'[.units, .tables, .console] == ($before[0] | [.units, .tables, .console])'");
}

TEST(a_bad_deck_or_order_is_refused_with_its_cause)
{
    start_live_page();
    assert_http(WITH_TOKEN "$PAGE/api/submit?name=long.job -d \"$(printf %081d 0)\"", 400);
    assert_contains(test_read_file("body"), "{\"error\":\"long.job:1:81: ");
    assert_http(WITH_TOKEN "$PAGE/api/order -d 'kill disk7'", 400);
    assert_contains(test_read_file("body"), "disk7");
    assert_http(WITH_TOKEN "$PAGE/api/moment?at=-1", 400);
    assert_http(WITH_TOKEN "$PAGE/api/timeline?pixels=0", 400);
    assert_http(WITH_TOKEN "$PAGE/api/event?number=1000000", 404);
}

/* In Hollerith code A is 12-1, J is 11-1, Z is 0-9, and the period is 12-3-8. */
TEST(cards_have_their_true_holes)
{
    record_and_serve(HELLO);
    assert_output(API "keypunch -d $'aJZ .\\r\\n~eor' | jq -c '.total, .cards[]'",
                  test_printf("2\n{\"text\":\"AJZ .\",\"columns\":[%d,%d,%d,0,%d]}\n"
                              "{\"text\":\" \",\"columns\":[7]}\n",
                              04400, 02400, 01001, 04102));
    ck_assert_str_eq(shell_ok(API "cards?job=1 | jq -r '.cards[4:-1][].text'"),
                     shell_ok("sed '1,4d;$d' " HELLO));
}

TEST(the_examples_are_those_of_the_machine)
{
    record_and_serve("-i gecos " EXAMPLES "gecos/hello.job");
    shell_ok("diff <(" API "examples | jq -r '.[]' | sort) <(cd " EXAMPLES
             "gecos; ls *.job | sort)");
    shell_ok(API "example?name=hello.job | cmp - " EXAMPLES "gecos/hello.job");
}

TEST(any_moment_in_any_order_is_what_replay_shows_then)
{
    const unsigned times_s[] = {4, 1, 3};

    record_and_serve(COPY);
    for (size_t i = 0; i < sizeof times_s / sizeof *times_s; i++)
        ck_assert_str_eq(
            shell_ok(API "moment?at=%u000000000 | jq -j '.tables.cp, .registers'; " API
                         "examine -G -d at=%u000000000 -d request=memory+0+1000",
                     times_s[i], times_s[i]),
            shell_ok("glasshouse replay --dir r --until %u cp registers 'memory 0 1000' | sed 1d",
                     times_s[i]));
    assert_http(WITH_TOKEN "$PAGE/api/order -d pause", 409);
}

TEST(events_are_those_of_the_trace)
{
    record_and_serve(HELLO);
    shell_ok("diff <(" API "'events?after=100&count=50' | jq -cS '.[]') "
             "<(glasshouse trace --dir r --format jsonl | sed -n 101,150p | "
             "jq -cS 'del(.body, .address, .by_switch)')");
    assert_contains(shell_ok("glasshouse trace --dir r --words"), shell_ok(API "event?number=120"));
}

/* A bar is [from, to, per cent busy, ...], and the percentage is rounded down. */
#define BUSY_NS "'[.lanes[].bars[] | (.[1] - .[0]) * .[2] / 100] | add | floor'"

TEST(a_timeline_has_at_most_two_bars_to_a_pixel_and_loses_no_busy_time)
{
    record_and_serve(COPY);
    shell_await(API "timeline?pixels=4096 | tee fine | jq -e .complete >/dev/null");
    shell_ok(API "timeline?pixels=5 >coarse");

    double fine_ns = strtod(shell_ok("jq " BUSY_NS " fine"), NULL);

    assert_output("jq '[.lanes[].bars | length] | max | . > 11' fine coarse", "true\nfalse\n");
    ck_assert_double_eq_tol(strtod(shell_ok("jq " BUSY_NS " coarse"), NULL), fine_ns, fine_ns / 20);
}

TEST(a_tape_that_is_mounted_comes_back_whole)
{
    start_live_page();
    shell_ok("printf '\\4\\0\\0\\0TAPE\\4\\0\\0\\0\\0\\0\\0\\0' >reel.tap");
    shell_ok(API "'mount?unit=tape0&write_ring=0' --data-binary @reel.tap");
    assert_lacks(unit_field("r", "tape0", "doing"), "with write ring");
    shell_ok(API "unload?unit=tape0 -X POST | cmp - reel.tap");
    assert_output("ls r | grep -c tap || true", "0\n");
}

TEST(a_device_that_is_plugged_in_joins_the_page)
{
    start_live_page();
    shell_ok(API "moment; " API "timeline");
    shell_ok(API "order -d 'attach printer1 --type cdc1612 --channel 7'");
    assert_output(API "installation | jq -c '.units[-1] | [.name, .kind, .channel]'",
                  "[\"printer1\",\"printer\",7]\n");
    assert_output(API "moment | jq -r '.units[-1].name'", "printer1\n");
}

TEST(the_stream_tells_of_a_change_and_ends_with_the_installation)
{
    start_live_page();

    pid_t listener = shell_start("exec " API "stream -N >stream 2>/dev/null");

    shell_await("grep -qs '^data: {.*\"paused\":false' stream");
    shell_ok("glasshouse pause");
    shell_await("grep -q '\"paused\":true' stream");
    shell_ok("glasshouse down");
    shell_finish(listener);
    assert_output("ls r", "console.log\nlistings\nrun.db\n");
}

TEST(a_page_that_hangs_or_dies_changes_nothing_and_is_started_again)
{
    test_write_file("script", "pause\nsubmit hello.job\n");
    shell_ok("cp " HELLO " .; glasshouse run --inline --dir alone hello.job");

    pid_t pid = start_page("up --dir r --inline --pace max --script script --web 0");

    shell_start("exec " API "stream -N >stream 2>/dev/null");
    shell_await("grep -qs data: stream");

    pid_t page = (pid_t)strtol(shell_ok("pgrep -P %d -x page", pid), NULL, 10);

    kill(page, SIGSTOP);
    shell_ok("glasshouse resume");
    await_idle();
    ck_assert_str_eq(digest_of("r"), digest_of("alone"));
    kill(page, SIGKILL);
    assert_output(API "moment | jq -r '.jobs[].state'", "ended\n");
}

TEST(detach_prints_the_folder_and_then_the_address)
{
    const char *said = shell_ok("glasshouse up --dir r --inline --detach --web 0");

    note_address(strchr(said, '\n') + 1);

    struct outcome asked =
        shell(API "installation | jq -r .dir; glasshouse status --json | jq -r .web");

    shell_ok("glasshouse down");
    ck_assert_str_eq(asked.out, said);
}
