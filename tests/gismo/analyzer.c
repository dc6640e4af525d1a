/* The trace table and its analyzer. */
#include "tests/gismo/bench.h"

#include "lib/b1700/trace_analyzer.h"
#include "tests/support/shell.h"

static const char *explained(const char *dump)
{
    struct buffer text = {0};
    struct error error;

    ck_assert_msg(trace_explain_dump(bytes_of_text(dump), &text, &error), "%s", error.message);

    const char *kept = test_printf("%s", buffer_text(&text));

    buffer_free(&text);
    return kept;
}

TEST(the_table_wraps_round_past_its_first_entry_and_prints_the_oldest_first)
{
    struct bench *bench = bench_create();
    uint32_t base = bench_allocate(256);

    assert_contains(bench_show(gismo_show_trace), "no trace table");
    gismo_start_trace(bench->gismo, base, 0x012081); /* the first dump's channels: 2, 8 and 15 */
    ck_assert_uint_eq(s_memory_field(&bench->memory, 0x21F), base);
    for (uint32_t i = 1; i <= 9; i++)
        gismo_trace(bench->gismo, TRACE_MCP_II, i);
    gismo_initiate(bench->gismo, PRINTER, bench_write(0, "NOT TRACED"), 0);
    ck_assert_str_eq(bench_trace(),
                     "20 000003 20 000004 20 000005 20 000006 20 000007 20 000008 20 000009 ");
    assert_contains(bench_show(gismo_show_trace),
                    test_printf("CHANNEL MASK: 0010000010000001\nTABLE SIZE: 256 BITS\n"
                                "CURRENT POINTER ADDRESS: %06X\n\n20 000003  MCP II's entry\n",
                                base + 3 * 32));
    bench_destroy();
}

TEST(entries_of_the_manuals_dumps_are_explained)
{
    static const char *const entries[][2] = {
        {"F8 118100", "dispatch on channel 8: idle, timer, keep linking, disk"},
        {"F6 D18200", "dispatch on channel 6: busy, pending, timer, keep linking, tape"},
        {"FD 2B0000", "dispatch on channel 13: idle, exception idle, override, pause"},
        {"D4 900003", "op: test and wait, for ready, unit 3"},
        {"D4 E00000", "op: pause"},
        {"D5 000B61", "file address 2913"},
        {"D2 0005A0", "data transfer: 180 characters so far"},
        {"D2 FFFCC8", "data transfer: none, the end address is below the buffer"},
        {"D6 800120", "service request from channel 8, and 5"},
        {"DB 600040", "service request from channel 6, found in the driver"},
        {"DA 008003", "drive through the gap to: read, unit 3"},
        {"D7 3E0080", "pocket 62 sent, and accepted"},
        {"D9 800080", "result: complete"},
        {"D9 E2801E", "result: exception, not ready, second op complete off"},
        {"E5 010701", "communicate: mix 1, file 7, verb 1"},
        {"E6 09A807", "timer interrupt at 17:34:43.9"}, /* 632839 tenths of a second */
        {"E0 0F7080", "switch to this run structure"},
    };

    for (size_t i = 0; i < COUNT_OF(entries); i++)
        ck_assert_str_eq(explained(entries[i][0]),
                         test_printf("%s  %s\n", entries[i][0], entries[i][1]));
}

static const char *pairs_in(const char *dump)
{
    const char *pairs = "";

    for (const char *line = explained(dump); *line; line = strchr(line, '\n') + 1)
        pairs = test_printf("%s%.9s ", pairs, line);
    return pairs;
}

TEST(a_scanners_damage_is_mended_and_marked)
{
    static const char *const dumps[][2] = {
        {"TIMERE6\t09A807\tSR D6\t800100\tRDD9\t800080", "E6 09A807 D6 800100 D9 800080 "},
        {"(D3 0FOA20) d4 9oooo4- D5 0EF BE0", "D3 0F0A20 D4 900004 D5 0EFBE0 "},
        {"D8 600040 D8 0ED71C D9 C1CA30", "DB 600040 D8 0ED71C D9 C1CA30 "},
        {"08 800120 DB 0E5B74 09 E0801E", "DB 800120 D8 0E5B74 D9 E0801E "},
        {"D8 0D5378\nD5 800080", "D8 0D5378 D9 800080 "},
        {"D5 0EE06D D4 008003 D6 600040", "D5 0EE06D DA 008003 D6 600040 "},
        {"D3 0D5378 DA 008003 D5 0EE06D", "D3 0D5378 D4 008003 D5 0EE06D "},
        {"DB 80012\tD5 FFFFFFFF\tF2 C10000", "DB ?????? D5 ?????? F2 C10000 "},
        {"IS IN STATUS 10, 0ED71C D4 880002", "D4 880002 "},
        {"TABLE SIZE: 32512 BITS\nADDRESS: 0F0420\n08 123456", "08 123456 "},
    };

    for (size_t i = 0; i < COUNT_OF(dumps); i++)
        ck_assert_str_eq(pairs_in(dumps[i][0]), dumps[i][1]);
    assert_contains(explained("D8 0E5B74\n09 E0801E"), "off [line 2 has 09]\n");
}

TEST(the_analyzers_own_print_decodes_to_itself)
{
    struct bench *bench = bench_create();
    uint32_t write = bench_write(1, "DATA");

    bench_start_trace(0xFFFF);
    bench_set(write, DESCRIPTOR_C, 123456);
    gismo_link(bench->gismo, bench->disk_head, write);
    gismo_initiate(bench->gismo, PACK, write, 0);
    bench_run();

    const char *table = bench_show(gismo_show_trace);

    ck_assert_str_eq(explained(table), strstr(table, "\n\n") + 2);
    bench_destroy();
}

TEST(every_result_in_the_manuals_tape_dump_follows_its_reference_address)
{
    const char *manual = test_shared_path("manuals/b1700-mcp-and-gismo.txt");

    if (!manual)
        SKIP("the manual is not here");

    const char *keys = shell_ok(
        "sed -n 2029,2066p '%s' | glasshouse gismo-trace - | cut -c1-2 | tr '\\n' ' '", manual);

    ck_assert_uint_gt(test_count(keys, "D9"), 15);
    ck_assert_uint_eq(test_count(keys, "D8 D9"), test_count(keys, "D9"));
    ck_assert_uint_eq(test_count(keys, "D8 D9"), test_count(keys, "D8"));
}

TEST(the_command_reads_a_dump_as_people_save_it_and_refuses_what_is_none)
{
    ck_assert_str_eq(shell_ok("printf '\\xef\\xbb\\xbfd8\\t0e5b74\\r\\n09 E0801E' >dump; "
                              "glasshouse gismo-trace dump"),
                     explained("D8 0E5B74\n09 E0801E\n"));

    struct outcome outcome = shell("echo nothing here >notes; glasshouse gismo-trace notes");

    assert_status(outcome, 2);
    assert_contains(outcome.err, "notes: no trace entry found");
    outcome = shell("truncate -s 2M large; glasshouse gismo-trace large");
    assert_status(outcome, 2);
    outcome = shell("glasshouse gismo-trace --dir lab dump");
    assert_contains(outcome.err, "not both");
}
