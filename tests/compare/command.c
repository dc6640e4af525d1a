/* glasshouse compare, as a user meets it. */
#include "lib/base/alloc.h"
#include "tests/support/shell.h"

TEST(json_and_a_timeline_come_of_four_ordinary_runs)
{
    shell_ok("glasshouse compare --records 22 --jobs 1 --work 3 --json --svg t.svg --dir lab >j");
    ck_assert_str_eq(shell_ok("jq -j '.records, .same_devices, \" \" + .machines[].machine' j"),
                     "22false chippewa gecos b1700 stretch");
    /* The readers' own speeds, in cards a minute. */
    ck_assert_str_eq(shell_ok("jq -c '[6e8 / .machines[].per_record.reader_busy_ns | round]' j"),
                     "[12,9,8,10]\n");

    const char *svg = test_read_file("t.svg");

    assert_contains(svg, "1 job of 22 records, 3 rounds on each");
    ck_assert_uint_eq(test_count(svg, ">printer</text>"), 4);
    ck_assert_uint_eq(test_count(svg, "<text"), test_count(svg, "</text>"));
    assert_lacks(svg, "nan");

    shell_ok("glasshouse replay --dir lab/b1700");
    shell_ok("glasshouse run --inline -i lab/gecos/installation.yaml lab/gecos/decks.job | "
             "cmp - lab/gecos/listings/*");

    struct outcome again = shell("glasshouse compare --dir lab");

    assert_status(again, 2);
    assert_contains(again.err, "lab/chippewa holds a run already");
}

TEST(four_jobs_share_the_tape_drives_and_nothing_is_left_behind)
{
    const char *table =
        shell_ok("mkdir t && TMPDIR=$PWD/t glasshouse compare --records 1 --jobs 4 --work 0");

    assert_contains(table, "4 jobs of 1 record, 0 rounds on each");
    assert_contains(table, "chippewa      gecos      b1700    stretch\n  elapsed ");
    assert_lacks(table, " SEED ");
    shell_ok("rmdir t");
}

static const char *const bad_usage[][2] = {
    {"--records 0", "--records"},
    {"--records 1001", "1000"},
    {"--jobs 5", "--jobs"},
    {"--work lots", "--work"},
    {"--json --svg -", "standard output"},
    {"--dir file/lab", "file"},
};

TEST_LOOP(bad_usage_is_refused_before_anything_runs, COUNT_OF(bad_usage))
{
    struct outcome outcome = shell("touch file; glasshouse compare %s", bad_usage[_i][0]);

    assert_status(outcome, 2);
    assert_contains(outcome.err, bad_usage[_i][1]);
    ck_assert_str_eq(outcome.out, "");
}
