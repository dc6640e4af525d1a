/* Stretch through the real command: examples, installation files, decks and a script. */
#include "lib/base/alloc.h"
#include "tests/support/examples.h"

#define RUN "glasshouse run -i stretch "
#define STRETCH EXAMPLES "stretch/"

TEST(the_copy_example_is_the_same_in_processes_and_inline)
{
    const char *listing = shell_ok(RUN "--dir p " STRETCH "copy.job");

    assert_contains(listing, "  1  T01  A PROGRAM NAMES ITS UNITS BY SYMBOLS.\n  2  T02  THE ");
    assert_contains(listing, "5 CARDS COPIED");
    shell_ok("tr A-Z a-z <" STRETCH "copy.job | sed 's/$/\\r/' >c.job && " RUN
             "--inline --dir i c.job");
    ck_assert_str_eq(digest_of("p"), digest_of("i"));
    assert_contains(shell_ok("glasshouse trace --dir i"), "WRITE T02 of PP 4: channel 3, unit 0");
    assert_contains(shell_ok("glasshouse replay --dir i --until 2.7s symbols"), "T02");
}

TEST(the_other_examples_give_their_answers)
{
    const char *listings = shell_ok(RUN "--inline " STRETCH "ten-jobs.job " STRETCH "order.job");

    assert_contains(listings, "60 OF 60 RECORDS");
    assert_contains(listings, "430 PRIMES UP TO 3000");
    assert_contains(listings, "ALPHA       54  1,079.46");
    assert_contains(listings, "RECORD 2\nRECORD 1\n");
    assert_contains(listings, "ON THE TAPE: 1 2 6 7 8 3 4 5");
    ck_assert_str_eq(shell_ok("glasshouse deploy compose -i stretch"),
                     test_read_file(test_source_path("deploy/compose.stretch.yaml")));
}

TEST(a_tape_is_written_on_a_new_drive_and_read_on_another)
{
    test_write_file("w.job", "$JOB W\nFILE T TAPE LABEL 'NEW' RECORD 5\nWRITE T FROM 'KEEP.'\n");
    test_write_file("r.job", "$JOB R\nFILE T TAPE LABEL 'TAPE3'\nFILE P PRINTER\nTEXT A 5\n"
                             "READ T INTO A\nWRITE P FROM 'GOT ', A\n");
    test_write_file("s", "attach new --type stretch-tape --channel 17\nkill new\nsubmit w.job\n"
                         "expect NEW: NO ANSWER\nkill exchange\nkill cpu\nattach new\nwait\n"
                         "unload new t.tap\n");
    test_write_file("s2", "mount tape3 t.tap\nsubmit r.job\n");
    shell_ok(RUN "--dir r --script s");
    assert_contains(shell_ok(RUN "--inline --script s2"), "GOT KEEP.");
    ck_assert_str_eq(shell_ok("od -An -tx1 -w99 t.tap"),
                     " 05 00 00 00 4b 45 45 50 2e 00 05 00 00 00 00 00 00 00\n");
    shell_ok("glasshouse replay --dir r");
}

static const struct {
    const char *edit, *deck, *message;
} refused[] = {
    {"s/slots: 4/slots: 9/", "", "slots is a decimal number from 0 to 8"},
    {"s/channel: 13/channel: 20/", "", "console: the channels are 0 to 17"},
    {"s/3, address: 1/3, address: 10/", "", "tape3: a channel's addresses are 0 to 7"},
    {"s/channel: 13/channel: 3, address: 2/", "", "units must be alike"},
    {"/printer0/d", "", "needs a stretch-printer"},
    {"", "\nSTOP", "d.job:2:1: a job begins with"},
    {"", "$JOB A/B", "d.job:1:6: a job's name"},
    {"", "$JOB A TIME=0", "d.job:1:8: expected TIME="},
};

TEST_LOOP(a_bad_installation_or_deck_is_refused_with_its_place, COUNT_OF(refused))
{
    test_write_file("d.job", *refused[_i].deck ? refused[_i].deck : "$JOB A");

    struct outcome outcome = shell("sed '%s' \"$GLASSHOUSE_SOURCE\"/deploy/stretch.yaml >i.yaml; "
                                   "glasshouse run --inline -i i.yaml d.job",
                                   refused[_i].edit);

    assert_status(outcome, 2);
    assert_contains(outcome.err, refused[_i].message);
}
