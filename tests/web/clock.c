/* pause, step, resume and pace. */
#include "tests/web/page.h"

static long events(void)
{
    return strtol(shell_ok("glasshouse status --json | jq .events"), NULL, 10);
}

TEST(a_run_that_is_stepped_gives_so_many_events_and_the_digest_of_one_that_is_not)
{
    test_write_file("script", "pause\nsubmit hello.job\n");
    shell_ok("cp " HELLO " .; glasshouse run --inline --dir alone hello.job");
    start_up("r", "--inline --pace max --script script");

    long before = events();

    shell_ok("glasshouse step");
    ck_assert_int_eq(events(), before + 1);
    shell_ok("glasshouse step 100");
    ck_assert_int_eq(events(), before + 101);
    shell_ok("glasshouse step 1000000");
    assert_output("glasshouse status --json | jq -c '[.idle, .paused]'", "[true,true]\n");
    ck_assert_str_eq(digest_of("r"), digest_of("alone"));
}

/* At the first pace the job would take months. */
TEST(a_paused_installation_takes_orders_and_goes_on_at_a_new_pace)
{
    start_up("r", "--inline --pace 0.000001");
    shell_ok("glasshouse pause && glasshouse type POINTS. && glasshouse submit " HELLO);
    assert_status(shell("glasshouse pace slow"), 2);
    assert_status(shell("glasshouse step 0"), 2);
    shell_ok("glasshouse pace max");
    assert_output("glasshouse status --json | jq -r '.jobs[].state'", "unfinished\n");
    shell_ok("glasshouse resume");
    await_idle();
    assert_contains(test_read_file("r/listings/0001-HELLO.txt"), "\n " GREETING "\n");
}
