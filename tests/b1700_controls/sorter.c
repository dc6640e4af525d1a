/* The reader-sorter and its deadline. */
#include "tests/b1700_controls/bench.h"

static void read_first_check(void)
{
    bench_start();
    bench_cards("sorter", "CHECK 1\nCHECK 2");

    struct outcome document = bench_read(SORTER, OP_READ);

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
