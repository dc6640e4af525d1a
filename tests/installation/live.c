/* A live installation and the commands that act on it. */
#include "tests/support/examples.h"

#include <signal.h>

TEST(each_unit_is_a_process_under_its_own_name_and_down_leaves_nothing)
{
    pid_t pid = start_up("r", "--pace max");
    const char *names = shell_ok("glasshouse status --json | jq -r '.units[].name' | sort");

    ck_assert_str_eq(shell_ok("ps -o comm= --ppid %d | sort", pid), names);
    assert_contains(names, "channeld\nconsole\ncpu\ndisk0\n");
    assert_contains(names, "mtr\npp1\npp2\npp3\npp4\npp5\npp6\npp7\npp8\npp9\nprinter0\n");
    ck_assert_str_eq(shell_ok("ps -o comm= -p %s", unit_field("r", "disk0", "pid")), "disk0\n");
    ck_assert_str_eq(shell_ok("stat -c %%a sockets/*"), "700\n");
    shell_ok("glasshouse down && [ -z \"$(ls -A sockets)\" ] && ! pgrep -P %d", pid);
    ck_assert_int_eq(shell_finish(pid), 0);
    assert_status(shell("glasshouse status"), 2);
}

TEST(a_killed_orchestrator_leaves_no_process_and_no_socket)
{
    pid_t pid = start_up("r", "");

    shell_ok("kill -STOP %s", unit_field("r", "pp3", "pid"));
    kill(pid, SIGKILL);
    shell_finish(pid);
    await_nothing_left();
}

TEST(two_installations_run_side_by_side)
{
    pid_t one = start_up("one", "--pace max"), two = start_up("two", "--pace max --inline");

    assert_contains(shell("glasshouse status").err,
                    "2 installations are live; choose one with --dir");
    assert_contains(shell_ok("glasshouse submit --dir one --wait " HELLO), "\n " GREETING "\n");
    ck_assert_str_eq(shell_ok("glasshouse submit --dir two " PRIMES " " COPY),
                     "job 1 PRIMES\njob 2 COPY\n");
    shell_ok("echo wait | glasshouse console --dir two");
    ck_assert_str_eq(
        shell_ok("ls one/listings two/listings"),
        "one/listings:\n0001-HELLO.txt\n\ntwo/listings:\n0001-PRIMES.txt\n0002-COPY.txt\n");
    assert_contains(shell("glasshouse restore --dir one").err, "an installation is live there");
    kill(one, SIGINT);
    kill(two, SIGTERM);
    ck_assert_int_eq(shell_finish(one), 0);
    ck_assert_int_eq(shell_finish(two), 0);
}

TEST(an_idle_installation_has_no_events_and_a_second_deck_is_read_alone)
{
    pid_t pid = start_up("r", "--pace max --inline");

    shell_ok("glasshouse submit --wait " HELLO " && echo wait | glasshouse console");

    const char *before = shell_ok("glasshouse status --json | jq .events");

    shell_ok("echo 'at +1h' | glasshouse console");
    ck_assert_str_eq(shell_ok("glasshouse status --json | jq .events"), before);
    assert_lacks(shell_ok("glasshouse submit --wait " PRIMES), "HELLO");
    ck_assert_str_eq(shell_ok("glasshouse status --json | jq -c '[.jobs[].state]'"),
                     "[\"ended\",\"ended\"]\n");
    shell_ok("glasshouse down");
    shell_finish(pid);
}

TEST(a_detached_installation_says_where_it_is_or_why_it_did_not_start)
{
    const char *folder = shell_ok("glasshouse up --detach --pace 1000 | tr -d '\\n'");
    struct outcome listing = shell("glasshouse submit --wait " HELLO);
    struct outcome second = shell("glasshouse up --detach --dir %s", folder);

    shell_ok("glasshouse down --dir %s", folder);
    assert_contains(listing.out, "\n " GREETING "\n");
    assert_status(second, 2);
    assert_contains(second.err, "an installation is live there");
    assert_contains(shell_ok("glasshouse replay --dir %s", folder), "verified");
}

TEST(submit_wait_gives_the_jobs_status_and_ends_when_the_installation_does)
{
    pid_t pid = start_up("r", "--pace max --inline");

    assert_status(shell("printf 'BAD.\\nNOSUCH.\\n' | glasshouse submit --wait -"), 1);
    assert_status(shell("printf '9BAD.\\n' | glasshouse submit --wait -"), 2);
    shell_ok("glasshouse kill printer0");

    pid_t waiter = shell_start("exec glasshouse submit --wait " HELLO " 2>waiter");

    shell_await("glasshouse status --json | jq -e '.jobs | length == 2' >/dev/null");
    kill(pid, SIGKILL);
    shell_finish(pid);
    ck_assert_int_eq(shell_finish(waiter), 3);
    assert_contains(test_read_file("waiter"), "stopped before it answered");
}

TEST(a_mounted_tape_is_written_and_unloaded_and_the_users_file_is_not_changed)
{
    pid_t pid = start_up("r", "--pace max");

    test_write_file("write.job",
                    "WRITE,1,10,4000.\nASSIGN WT,TAPE.\nCOPYBF(INPUT,TAPE)\n~eor\n ON TAPE\n");
    test_write_file("read.job", "READ,1,10,4000.\nASSIGN WT,TAPE.\nCOPYBF(TAPE,OUTPUT)\n");
    shell_ok(
        ": >blank.tap && glasshouse mount tape2 blank.tap && glasshouse submit --wait write.job && "
        "glasshouse unload tape2 out.aws --to aws && [ ! -s blank.tap ]");
    ck_assert_str_eq(
        shell_ok("glasshouse tape list --json out.aws | jq -c '[.kind, .records, .marks]'"),
        "[\"aws\",1,1]\n");
    assert_contains(shell("glasshouse unload tape2 out.aws").err,
                    "out.aws: the file exists; --force replaces it");
    assert_contains(
        shell_ok("glasshouse mount tape2 out.aws --read-only && glasshouse submit --wait read.job"),
        " ON TAPE\n");
    shell_ok("glasshouse down && glasshouse listings --dir r --to again && glasshouse tape convert "
             "again/tapes/tape2-*.tap "
             "again.aws --to aws && cmp again.aws out.aws");
    shell_finish(pid);
}

TEST(the_console_edits_lines_and_shows_the_dayfile_at_a_terminal)
{
    pid_t pid = start_up("r", "--pace max --inline");

    /* Ctrl-A goes to the start of the line. */
    shell_ok("cp " HELLO " h.job; { until grep -qs 'glasshouse> ' screen; do sleep 0.02; done; "
             "printf 'h.job\\001submit \\rnonsense\\rwait\\rquit\\r'; "
             "until grep -qs 'COMMAND_EXIT' screen; do sleep 0.02; done; } | "
             "TERM=xterm script -qefc 'glasshouse console; echo COMMAND_EXIT $?' screen");

    const char *screen = test_read_file("screen");

    assert_contains(screen, "job 1 HELLO");
    assert_contains(screen, "there is no verb 'nonsense'");
    assert_contains(screen, "HELLO,1,10,2000.");
    assert_contains(screen, "COMMAND_EXIT 0");
    shell_ok("glasshouse down");
    shell_finish(pid);
}

TEST(an_order_that_waits_on_a_paused_installation_says_so)
{
    pid_t up = start_up("r", "--inline --pace max");

    shell_ok("glasshouse pause");

    pid_t submit = shell_start("exec glasshouse submit --wait " HELLO " >out 2>err");

    shell_await("grep -qs 'is paused' err");
    shell_ok("glasshouse resume");
    ck_assert_int_eq(shell_finish(submit), 0);
    assert_contains(test_read_file("out"), GREETING);
    ck_assert_uint_eq(test_count(test_read_file("err"), "\n"), 1);
    shell_ok("glasshouse down");
    ck_assert_int_eq(shell_finish(up), 0);
}

TEST(the_columns_of_status_line_up_under_long_types)
{
    pid_t up = start_up("r", "-i stretch --inline");
    const char *places =
        shell_ok("glasshouse status | awk 'match($0, / (up|STATE) /) { print RSTART }' | sort -u");

    ck_assert_uint_eq(test_count(places, "\n"), 1);
    shell_ok("glasshouse down");
    ck_assert_int_eq(shell_finish(up), 0);
}

TEST(type_waits_for_a_typewriter_to_answer)
{
    pid_t up = start_up("r", "-i stretch --inline --pace max");

    shell_await("glasshouse status --json | jq -e .idle");
    assert_contains(shell_ok("glasshouse type JOBS"), "JOB");
    shell_ok("glasshouse down");
    ck_assert_int_eq(shell_finish(up), 0);
}
