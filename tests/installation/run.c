/* `glasshouse run`, `trace` and `digest`, as a user runs them. */
#include "lib/base/alloc.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/cli/command.h"
#include "tests/support/examples.h"

#include <signal.h>

static const char endless[] =
    "SPIN,1,77777,2000.\nASCENT.\nSPIN.\n~eor\n          IDENT  SPIN\n"
    " START    SX1    X1+1\n          EQ     START\n          END    START\n";

TEST(the_hello_deck_prints_its_listing_and_dayfile_and_nothing_else)
{
    struct outcome run = shell("glasshouse run " HELLO);

    assert_status(run, 0);
    assert_contains(run.out, "\n " GREETING "\n");
    assert_contains(run.out, "HELLO,1,10,2000.");
    ck_assert_str_eq(run.err, "");
    ck_assert_str_eq(run.out, shell_ok("cat glasshouse-runs/*/listings/0001-HELLO.txt"));
    ck_assert_str_eq(shell_ok("cd glasshouse-runs/* && ls"), "console.log\nlistings\nrun.db\n");
    await_nothing_left();
}

TEST(the_digest_is_the_same_again_inline_and_under_load)
{
    shell_ok("glasshouse run --dir first " TEN_JOBS " >first.txt");
    shell_ok("glasshouse run --dir inline --inline " TEN_JOBS " | cmp - first.txt");

    pid_t load = shell_start("exec sh -c 'while :; do :; done'");

    shell_ok("glasshouse run --dir a " TEN_JOBS " >a.txt & glasshouse run --dir b " TEN_JOBS
             " >b.txt && wait $!");
    kill(load, SIGKILL);
    shell_finish(load);
    ck_assert_str_eq(digest_of("inline"), digest_of("first"));
    ck_assert_str_eq(digest_of("a"), digest_of("first"));
    ck_assert_str_eq(digest_of("b"), digest_of("first"));
    shell_ok("glasshouse run --dir other --inline " HELLO);
    ck_assert_str_ne(digest_of("other"), digest_of("first"));
}

TEST(listings_come_in_the_order_of_the_decks_and_an_abort_gives_status_1)
{
    test_write_file("bad.job", "BAD,17.\nNOSUCH.\n");

    struct outcome run = shell("glasshouse run --inline " PRIMES " bad.job " HELLO);

    assert_status(run, 1);
    assert_contains(run.err, "aborted: job 2 (BAD)");
    assert_contains(run.out, "168 PRIMES ARE BELOW 1000");
    assert_contains(strstr(run.out, "168 PRIMES"), "NOSUCH.");
    assert_contains(strstr(run.out, "NOSUCH."), "\n " GREETING "\n");
}

TEST(a_bad_deck_is_refused_with_its_place_before_anything_is_read_in)
{
    test_write_file("long.job", test_printf("LONG.\n~eor\n%081d\n", 0));

    struct outcome run = shell("glasshouse run --dir r " HELLO " long.job");

    assert_status(run, 2);
    assert_contains(run.err, "long.job:3:81: ");
    ck_assert_str_eq(run.out, "");
    shell_ok("[ ! -e r ]");
    assert_contains(shell("glasshouse run /dev/null").err,
                    "/dev/null:1:1: the deck has no job card");
    assert_contains(shell("glasshouse run absent.job").err, "absent.job: No such file");
}

TEST(a_run_is_never_overwritten)
{
    shell_ok("glasshouse run --inline --dir r " HELLO " && cp r/run.db before");

    struct outcome again = shell("glasshouse run --inline --dir r " PRIMES);

    assert_status(again, 2);
    assert_contains(again.err, "already holds a run");
    shell_ok("cmp before r/run.db");
}

TEST(a_reader_that_stops_early_does_not_stop_the_run)
{
    shell_ok("glasshouse run --inline --dir r " TEN_JOBS " | true");
    ck_assert_str_eq(shell_ok("ls r/listings | wc -l"), "10\n");
}

TEST_LOOP(an_interrupted_run_flushes_leaves_nothing_and_can_be_restored, 2)
{
    int signal_number = _i ? SIGINT : SIGTERM;

    test_write_file("spin.job", endless);

    pid_t pid = shell_start("exec glasshouse run --dir r " HELLO " spin.job >out");

    shell_await("grep -qs '^ " GREETING "' out");
    kill(pid, signal_number);
    ck_assert_int_eq(shell_finish(pid), 128 + signal_number);
    await_nothing_left();
    assert_contains(shell_ok("ls r"), "run.db\n");
    assert_lacks(shell_ok("ls r"), "run.db-wal");

    pid = shell_start("exec glasshouse restore --dir r --inline >rest");
    shell_await("glasshouse status --dir r | grep 'running at P' >/dev/null");
    shell_ok("for point in 3 4 5 6 7; do glasshouse type $point.DROP. || true; done");
    ck_assert_int_eq(shell_finish(pid), 1);
    assert_contains(test_read_file("rest"), "OPERATOR DROP");
    assert_lacks(test_read_file("rest"), GREETING);
}

TEST(trace_names_units_channels_functions_and_words)
{
    shell_ok("glasshouse run --inline --dir r " HELLO);

    /* The H of the job card is a 12-8 punch, and the reader's code 0702 is on channel 12 octal. */
    const char *text = shell_ok("glasshouse trace --dir r --unit reader0");

    assert_contains(text, "ch 12");
    assert_contains(text, "0702 read");
    assert_contains(text, ": 4002 4020 ");
    assert_lacks(text, "disk0");
    ck_assert_str_eq(
        shell_ok("glasshouse trace --dir r --format jsonl | jq -sc '"
                 "map(select(.source == \"reader0\" and .kind == \"answer\" and .job == 1))[0] | "
                 "[.channel, (.body.transfers | map(select(.function == \"0702\"))[0].words[0])]'"),
        "[10,\"4002\"]\n");
    shell_ok("glasshouse trace --dir r --format jsonl | jq -se 'map(.event) == [range(1; length + "
             "1)] and "
             "map(.time_ns) == (map(.time_ns) | sort)'");
    assert_contains(shell("glasshouse trace --dir r --unit disk9").err,
                    "there is no unit disk9; the units are: cpu");
}

TEST(every_command_has_help_that_fits_a_terminal_and_refuses_an_unknown_option)
{
    const char *list = shell_ok("glasshouse --help");

    for (const struct command *const *command = commands; *command; command++) {
        const char *name = (*command)->name;

        if ((*command)->summary)
            assert_contains(list, test_printf("  %s ", name));
        assert_contains(shell_ok("glasshouse %s --help", name),
                        test_printf("usage: glasshouse %s", name));
        ck_assert_str_eq(shell_ok("glasshouse %s --help | awk 'length > 100'", name), "");

        struct outcome wrong = shell("glasshouse %s --bogus", name);

        assert_status(wrong, 2);
        assert_contains(wrong.err, "has no option --bogus");
    }
}

static const struct {
    const char *deck, *machine;
} native[] = {
    {"chippewa/hello.job", "chippewa"}, {"chippewa/plot.f", "chippewa"},
    {"gecos/hello.job", "gecos"},       {"b1700/sorter.job", "b1700"},
    {"stretch/hello.job", "stretch"},
};

TEST_LOOP(a_deck_on_the_wrong_machine_is_told_the_right_one, COUNT_OF(native))
{
    const char *deck = native[_i].deck, *right = native[_i].machine;

    shell_ok("glasshouse deck check --machine %s " EXAMPLES "%s", right, deck);
    for (const struct machine *const *wrong = catalogue_machines; *wrong; wrong++) {
        if (strcmp((*wrong)->name, right) == 0)
            continue;

        struct outcome run = shell("glasshouse run -i %s " EXAMPLES "%s", (*wrong)->name, deck);
        struct outcome check =
            shell("glasshouse deck check --machine %s " EXAMPLES "%s", (*wrong)->name, deck);

        assert_status(run, 2);
        assert_contains(run.err, test_printf("'glasshouse run -i %s'", right));
        ck_assert_str_eq(check.err, run.err);
    }
}

TEST(a_slip_in_a_control_card_suggests_no_other_machine)
{
    test_write_file("deck", "$ SNUMB A\n$ GAMP\n");

    struct outcome run = shell("glasshouse run -i gecos deck");

    assert_contains(run.err, "there is no control card 'GAMP'");
    assert_lacks(run.err, "another machine");
}
