/* The reader-sorter and its deadline. */
#include "tests/b1700_controls/bench.h"
#include "tests/support/shell.h"

static void read_first_check(void)
{
    bench_start();
    bench_cards("sorter", "CHECK 1\nCHECK 2");

    struct op_outcome document = bench_read(SORTER, OP_READ);

    assert_result(document.result, 0x800000); /* as in the trace of a sorter */
    ck_assert_str_eq(document.input, test_printf("%80s", "1 KCEHC"));
    ck_assert_uint_eq(bench_burst(burst_test_status(&bench.arena, SORTER)).toggles,
                      TOGGLE_POCKET_SELECT);
}

static uint8_t select_pocket(uint8_t pocket)
{
    struct burst_report report = bench_burst(burst_pocket_select(&bench.arena, SORTER, pocket));

    ck_assert_uint_eq(report.toggles, 0);
    ck_assert_uint_eq(report.input.size, 1);
    bench_run_for(SECOND_NS);
    return report.input.data[0];
}

TEST(a_pocket_selected_in_time_gets_the_document)
{
    read_first_check();
    bench_run_for(SORTER_DEADLINE_NS - MILLISECOND_NS);
    ck_assert_uint_eq(select_pocket(3), 0x80);
    bench_read(SORTER, OP_READ);
    ck_assert_uint_eq(select_pocket(SORTER_REJECT), 0x80);
    ck_assert_str_eq(buffer_text(&bench.shown),
                     "sorter: pocket 3: CHECK 1\nsorter: reject (selected): CHECK 2\n");
    assert_result(bench_read(SORTER, OP_READ).result, FAILED | RESULT_NOT_READY);
}

TEST(a_late_pocket_select_is_rejected)
{
    read_first_check();
    bench_run_for(SORTER_DEADLINE_NS);
    ck_assert_str_eq(buffer_text(&bench.shown), "sorter: reject (too late): CHECK 1\n");
    ck_assert_uint_eq(select_pocket(3), POCKET_TOO_LATE);
    ck_assert_str_eq(buffer_text(&bench.shown), "sorter: reject (too late): CHECK 1\n");
}

TEST(a_read_in_place_of_the_pocket_select_rejects_the_document)
{
    read_first_check();
    assert_contains(bench_read(SORTER, OP_READ).input, "2 KCEHC");
    ck_assert_str_eq(buffer_text(&bench.shown), "sorter: reject (no pocket selected): CHECK 1\n");
}

TEST(a_misread_document_wants_a_pocket_but_no_linking)
{
    bench_start();
    bench_cards("sorter", "SMUDGED");
    bench_inject("sorter", GH__FAULT__KIND__PARITY, 1);
    assert_result(bench_read(SORTER, OP_READ).result, 0xc00001 | RESULT_PARITY);
    ck_assert_uint_eq(select_pocket(0), POCKET_SELECTED);
}

TEST(feed_gives_the_sorter_a_document_for_each_line_however_the_deck_was_saved)
{
    test_write_file("deck", "\xef\xbb\xbf"
                            "one\r\n  \r\ntwo\r\n\r\n");
    test_write_file("script", "feed sorter0 deck\nwait\nstatus\n");

    struct outcome run = shell("glasshouse run -i b1700 --inline --dir r --script script");

    assert_status(run, 0);
    assert_contains(run.err, "documents: 2 in the hopper");
}

TEST_LOOP(feed_refuses_another_device_and_an_empty_deck, 2)
{
    test_write_file("deck", _i ? "" : "ONE\n");
    test_write_file("script", _i ? "feed sorter0 deck\n" : "feed reader0 deck\n");

    struct outcome run = shell("glasshouse run -i b1700 --inline --dir r --script script");

    assert_status(run, 2);
    assert_contains(run.err,
                    _i ? "deck:1:1: the deck has no cards" : "reader0 is not a reader-sorter");
}
