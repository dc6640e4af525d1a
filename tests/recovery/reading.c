/* Reading a run: filters, the formats for viewers, and `diff`. */
#include "orchestrator/replay/activity.h"
#include "tests/support/examples.h"

#define RUN "glasshouse run --inline --dir "
#define PERFETTO "glasshouse trace --dir r --format perfetto "
#define SPANS_OF(lane)                                                                             \
    "(.traceEvents | (.[] | select(.args.name == \"" lane "\").tid) as $lane"                      \
    " | map(select(.ph == \"X\" and .tid == $lane)))"

static double number(const char *text)
{
    return strtod(text, NULL);
}

TEST_LOOP(a_filter_keeps_what_jq_would, 4)
{
    static const char *const cases[][2] = {
        {"--channel 12", ".channel == 10"},
        {"--job primes", ".job == 2"},
        {"--job 1 --unit disk0", ".job == 1 and (.unit == \"disk0\" or .source == \"disk0\")"},
        {"--from 1s --until 1500ms", ".time_ns >= 1e9 and .time_ns <= 1.5e9"},
    };

    shell_ok(RUN "r " HELLO " " PRIMES " && glasshouse trace --dir r --format jsonl >all &&"
                 "glasshouse trace --dir r --format jsonl %s | jq .event >kept &&"
                 "jq 'select(%s).event' all | cmp - kept && [ -s kept ] &&"
                 "[ $(wc -l <kept) -lt $(wc -l <all) ]",
             cases[_i][0], cases[_i][1]);
}

TEST(a_filter_that_can_match_nothing_is_refused)
{
    static const char *const cases[][2] = {
        {"--channel 9", "--channel: '9' is not an octal number"},
        {"--channel 77", "no device on channel 77"},
        {"--job NOBODY", "no job NOBODY"},
        {"--job hello", "jobs 1 and 2 are both named hello"},
        {"--from soon", "--from: "},
        {"--from 2 --until 1", "--from is later than --until"},
        {"--format svg", "text, jsonl, perfetto or vcd"},
    };

    shell_ok(RUN "r " HELLO " " HELLO);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct outcome outcome = shell("glasshouse trace --dir r %s", cases[i][0]);

        assert_status(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
}

TEST(the_cpu_lane_adds_up_to_what_the_dayfile_charges)
{
    double charged_s = number(shell_ok(RUN "r " PRIMES " | awk '/ CP [0-9]/ { print $(NF - 1) }'"));
    double spans_us =
        number(shell_ok(PERFETTO "--job 1 | jq '" SPANS_OF("cpu") " | map(.dur) | add'"));

    ck_assert_double_gt(charged_s, 0.01);
    ck_assert_double_eq_tol(spans_us / 1e6, charged_s, 0.0011);
}

TEST_LOOP(a_channel_span_runs_from_a_conversation_to_its_answer, 2)
{
    const char *machine = _i ? "gecos" : "chippewa";

    shell_ok(RUN "r -i %s " EXAMPLES "%s/hello.job", machine, machine);
    ck_assert_str_eq(shell_ok(PERFETTO
                              "--unit printer0 | jq '.traceEvents[] | select(.ph == \"X\") |"
                              "(.ts, .ts + .dur) * 1000 | round' | tee times"),
                     shell_ok("glasshouse trace --dir r --format jsonl --unit printer0 |"
                              "jq 'select(.channel).time_ns'"));
    shell_ok("[ -s times ]");
}

TEST(a_pp_is_busy_with_each_package_that_mtr_gives_it)
{
    shell_ok(RUN "r " HELLO);
    ck_assert_str_eq(shell_ok(PERFETTO "| jq -r '" SPANS_OF("pp2") "[].name'"),
                     shell_ok("glasshouse trace --dir r --format jsonl | jq -r 'select(.unit == "
                              "\"pp2\" and .kind == \"package_call\").detail[:3]' | grep ."));
}

/* MTR answers a request for a channel after a fixed time, and later only if it has had to wait. */
TEST(the_queue_of_a_channel_is_the_time_that_requests_waited_for_it)
{
    struct error error;
    struct activity activity = {0};

    shell_ok(RUN "r " TEN_JOBS);

    double waited_ns = number(shell_ok(
        "glasshouse trace --dir r --format jsonl | jq -s 'map(select(.detail == \"channel 5\" and"
        "(.function | test(\"request channel\")))) | group_by(if .unit == \"mtr\" then .source "
        "else .unit end) | map(. as $all | range(0; length; 2) | $all[. + 1].time_ns - "
        "$all[.].time_ns) | add - min * length'"));
    struct store *store = store_open("r", STORE_READ, &error);

    do /* in pieces, as a live run is followed */
        ck_assert_msg(activity_follow(&activity, store, 700, &error), "%s", error.message);
    while (activity.end.count < transcript_end(store).count);

    const struct lane *lane = activity.lanes;

    while (strcmp(lane->name, "channel 5") != 0)
        lane++;
    ck_assert_double_gt(waited_ns, 1e7);
    ck_assert_double_eq_tol((double)lane_waited_ns(lane, activity.end.clock_ns), waited_ns,
                            waited_ns / 100);
    activity_free(&activity);
    store_close(store);
}

TEST(the_dump_and_the_trace_events_agree_on_a_stretch_of_time)
{
    shell_ok(RUN "r " PRIMES);

    double dumped_ns = number(shell_ok(
        "glasshouse trace --dir r --format vcd --unit disk0 --from 100ms --until 300ms | awk '"
        "/^#/ { now = substr($0, 2) } /^1s0$/ && !on { on = 1; sum -= now }"
        "/^0s0$/ && on { on = 0; sum += now } END { print sum }'"));

    ck_assert_double_gt(dumped_ns, 0);
    ck_assert_double_eq_tol(
        number(shell_ok(PERFETTO "--unit disk0 --from 100ms --until 300ms | jq '" SPANS_OF(
            "channel 0") " | map(.dur) | add * 1000'")),
        dumped_ns, 1);
}

TEST(diff_names_the_event_where_a_fault_parts_two_runs)
{
    test_write_file("storm", "at 100ms\nkill disk0\nat 5s\nattach disk0\n");
    shell_ok(RUN "calm " HELLO " && " RUN "again " HELLO " && " RUN "stormy --script storm " HELLO);
    assert_contains(shell_ok("glasshouse diff calm again"), "They agree in all ");

    struct outcome parted = shell("glasshouse diff calm stormy");

    assert_status(parted, 1);
    assert_contains(parted.out,
                    shell_ok("glasshouse trace --dir stormy --format jsonl | jq -js 'map(select("
                             ".kind == \"power\"))[0] | \"agree for \\(.event - 1) events\"'"));
    assert_contains(parted.out, "0.100000000  outside  -> disk0");
    assert_contains(parted.out, "job 1 (HELLO): the listings differ from line ");
    assert_contains(shell_ok("glasshouse diff calm stormy --until 99ms"), "They agree in all ");
}

TEST(diff_compares_branches_other_machines_and_a_run_with_more_in_it)
{
    test_write_file("script", "at 1s\ncheckpoint early\n");
    shell_ok(RUN "a --script script " HELLO " && glasshouse restore --dir a early");
    assert_contains(shell_ok("glasshouse diff a --branch 1"), "They agree in all ");
    test_write_file("more", "wait\nsubmit hello.job\n");
    shell_ok("cp " HELLO " . && " RUN "b --script more " HELLO " && " RUN "g -i gecos " EXAMPLES
             "gecos/hello.job");
    assert_contains(shell("glasshouse diff a b").out, "then part: < has no more");
    assert_contains(shell("glasshouse diff a b").out, "job 2 (HELLO): only in >");
    assert_contains(shell("glasshouse diff a g").out, "unit: < \"mtr\", > \"ioc\"");
    assert_status(shell("glasshouse diff a"), 2);
    assert_contains(shell("glasshouse diff a nowhere").err, "nowhere");
}
