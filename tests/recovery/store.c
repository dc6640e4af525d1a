/* run.db: the released format, damage, and a full disk. */
#include "lib/base/alloc.h"
#include "tests/support/examples.h"

static const struct {
    const char *harm, *message;
} damaged[] = {
    {"rm r/run.db", "r/run.db: there is no run here"},
    {": >r/run.db", "r/run.db: the file is empty"},
    {"seq 2000 >r/run.db", "r/run.db: this is not a Glasshouse run"},
    {"rm r/run.db && sqlite3 r/run.db 'CREATE TABLE t (x)'",
     "this is an SQLite file, but not a Glasshouse run"},
    {"sqlite3 r/run.db 'PRAGMA user_version = 99'", "a newer Glasshouse wrote this, in format 99"},
    {"truncate -s 32768 r/run.db", "damaged or truncated"},
    {"truncate -s -100 r/run.db", "damaged or truncated"},
    {"sqlite3 r/run.db 'UPDATE transcript SET clock_ns = clock_ns + 1'",
     "of table transcript fails its checksum"},
    {"sqlite3 r/run.db 'UPDATE blobs SET data = (SELECT data FROM blobs WHERE id = 1)'",
     "fails its checksum"},
    {"sqlite3 r/run.db 'DELETE FROM states WHERE page = 0'", "lacks a page"},
};

TEST_LOOP(a_damaged_or_foreign_file_gets_a_clear_error_and_is_left_alone, COUNT_OF(damaged))
{
    shell_ok("glasshouse run --inline --dir r " HELLO " && %s && cp -r r before", damaged[_i].harm);

    struct outcome replay = shell("glasshouse replay --dir r");

    assert_status(replay, 2);
    assert_contains(replay.err, damaged[_i].message);
    shell_ok("diff -r r before");

    struct outcome restore = shell("glasshouse restore --dir r");

    ck_assert_int_ge(restore.status, 2);
    assert_contains(restore.err, damaged[_i].message);
}

TEST(when_the_disk_is_full_the_run_stops_and_goes_on_later_from_its_last_good_state)
{
    shell_ok("glasshouse run --inline --dir plain " TEN_JOBS " >plain.txt");

    /* A limit on the size of files makes writes fail as a full disk does, and needs no privilege.
     */
    struct outcome full =
        shell("(ulimit -f 400 && glasshouse run --dir r " TEN_JOBS ") | cat >first.txt");

    assert_status(full, 3);
    assert_contains(full.err, "r/run.db: ");
    assert_contains(shell_ok("glasshouse replay --dir r"), "verified");
    ck_assert_str_ne(digest_of("r"), digest_of("plain"));
    shell_ok("glasshouse restore --dir r >rest.txt && diff -r -x 'run.db*' r plain");
    shell_ok("head -c $(wc -c <first.txt) plain.txt | cmp - first.txt && tail -c $(wc -c "
             "<rest.txt) plain.txt | cmp - rest.txt && "
             "(($(cat first.txt rest.txt | wc -c) >= $(wc -c <plain.txt)))");
    ck_assert_str_eq(digest_of("r"), digest_of("plain"));
}

static const char *const fixtures[] = {"format-1-chippewa", "format-1-gecos", "format-1-stretch",
                                       "format-1-b1700"};

TEST_LOOP(a_released_run_opens_whole_and_goes_on_from_its_checkpoint, COUNT_OF(fixtures))
{
    const char *fixture = test_source_path(test_printf("tests/fixtures/%s", fixtures[_i]));

    shell_ok("mkdir r && cp '%s.db' r/run.db && chmod u+w r/run.db", fixture);
    ck_assert_str_eq(digest_of("r"), test_read_file(test_printf("%s.digest", fixture)));
    assert_contains(shell_ok("glasshouse listings --dir r HELLO"), "HELLO FROM THE ");
    assert_contains(shell_ok("glasshouse trace --dir r --unit tape0"), "conversation");

    /* A build whose transcripts differ must have raised its model, and then says so. */
    struct outcome replay = shell("glasshouse replay --dir r");

    ck_assert_msg(replay.status == 0 || strstr(replay.err, "which behaves differently"), "%s",
                  replay.err);
    shell_ok("glasshouse restore --dir r busy");
    ck_assert_str_eq(shell_ok("ls r/listings | wc -l"), "2\n");
}
