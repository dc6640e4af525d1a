/* The shipped examples, through the real command. */
#include "tests/support/examples.h"

#define B1700 EXAMPLES "b1700/"

TEST(the_lectures_example_gives_one_transcript_in_processes_and_inline)
{
    assert_contains(shell_ok("glasshouse run -i b1700 --dir a " B1700 "donald-duck.job"),
                    "\fDUCK SOUP, FOR SIX\n");
    shell_ok("glasshouse run -i b1700 --inline --dir b " B1700 "donald-duck.job");
    ck_assert_str_eq(digest_of("a"), digest_of("b"));
    assert_contains(shell_ok("glasshouse replay --dir a"), "verified");
}

TEST(a_job_is_none_the_worse_when_a_control_of_each_exchange_dies)
{
    const char *calm = shell_ok("glasshouse run -i b1700 --inline --dir a " B1700 "relay.job");

    ck_assert_str_eq(
        shell_ok("glasshouse run -i b1700 --inline --dir b --script " B1700 "control-dies.script"),
        calm);
    assert_contains(test_read_file("b/console.log"),
                    "DFC0 POWER OFF\nMTC0 POWER OFF\nRELAY =1 EOJ");
}

TEST(the_sorter_script_sorts_its_checks)
{
    assert_contains(
        shell_ok("glasshouse run -i b1700 --inline --dir a --script " B1700 "sorter.script"),
        "BRANCH 3      2,075.00\n");
}

TEST(a_run_that_is_stuck_says_what_its_program_lacks)
{
    struct outcome stuck =
        shell("grep -v '^?DATA DUCK' " B1700 "donald-duck.job | sed '/^DUCK SOUP/,$d' "
              ">no-deck.job; glasshouse run -i b1700 --inline no-deck.job");

    assert_status(stuck, 3);
    assert_contains(stuck.err, "DONALD/DUCK =1 PR = 4. WAITING FOR A FILE: NO FILE DUCK/SOUP");
}

TEST(thrash_writes_json_and_a_plot_and_refuses_a_bad_size)
{
    ck_assert_str_eq(
        shell_ok("glasshouse thrash --json --svg plot.svg 20K | jq -c '[.trials[].fits]'"),
        "[true,false]\n");
    assert_contains(test_read_file("plot.svg"), ">MCP I</text>");
    assert_status(shell("glasshouse thrash 8K"), 2);
}

TEST(the_compose_file_is_what_the_command_writes)
{
    ck_assert_str_eq(shell_ok("glasshouse deploy compose -i b1700"),
                     test_read_file(test_source_path("deploy/compose.b1700.yaml")));
}
