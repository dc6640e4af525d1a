/* Linked memory, overlays, shared code, M-memory and swapping. */
#include "lib/base/random.h"
#include "mtr/mcp/linked.h"
#include "mtr/mcp/mcp.h"
#include "orchestrator/thrash/sweep.h"
#include "tests/mcp/bench.h"

/* The lecture's picture, in which a request for 150 is granted. Sizes here include the links. */
TEST(the_second_search_passes_over_save_space_as_in_the_lectures_example)
{
    static const struct {
        uint32_t words;
        enum link_type type;
    } blocks[] = {
        {100, LINK_AVAILABLE},    {100, LINK_SAVE},     {100, LINK_AVAILABLE},
        {1000, LINK_OVERLAYABLE}, {50, LINK_AVAILABLE}, {50, LINK_OVERLAYABLE},
        {40, LINK_OVERLAYABLE},   {100, LINK_SAVE},     {100, LINK_OVERLAYABLE},
        {100, LINK_AVAILABLE},    {100, LINK_SAVE},
    };
    static uint64_t words[2000];
    struct s_memory memory = {.words = words, .count = COUNT_OF(words)};
    struct linked_area area = {.first = 10, .end = 10};
    uint32_t starts[COUNT_OF(blocks)];

    for (size_t i = 0; i < COUNT_OF(blocks); area.end += blocks[i++].words) {
        starts[i] = area.end;
        linked_link(&memory, starts[i])->words = blocks[i].words;
        linked_link(&memory, starts[i])->type = blocks[i].type;
    }
    area.left_off = starts[4];
    ck_assert_uint_eq(linked_search(&memory, &area, 100 - LINK_WORDS).link, starts[0]);

    struct linked_room room = linked_search(&memory, &area, 150 - LINK_WORDS);

    ck_assert(room.link == starts[8] && room.victim == starts[8]);
    linked_release(&memory, &area, room.victim + LINK_WORDS);
    room = linked_search(&memory, &area, 150 - LINK_WORDS);
    ck_assert(room.link == starts[8] && !room.victim);
    linked_take(&memory, &area, room.link, 150 - LINK_WORDS, LINK_SAVE);
    ck_assert_uint_eq(area.left_off, starts[8] + 150);
    ck_assert_uint_eq(linked_link(&memory, area.left_off)->words, 50);

    /* The pointer drops off the end, and returns to the beginning. */
    ck_assert_uint_eq(linked_search(&memory, &area, 500).victim, starts[3]);
    ck_assert_uint_eq(linked_search(&memory, &area, 1240).link, 0);
}

TEST(copies_of_a_program_share_their_code_and_interpreter)
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("ASK", "LIBRARY", "ACCEPT T\nWRITE LIST FROM T"));
    room_submit(room, "?EXECUTE ASK\n?END\n?EXECUTE ASK\n");
    room_run(room);

    const char *memory = bench_table(room, "links");

    ck_assert_uint_eq(test_count(memory, "RUN STRUCTURE"), 2);
    ck_assert_uint_eq(test_count(memory, "INTERPRETER"), 1);
    assert_contains(memory, "CODE SEGMENT 0 OF ASK =1  CODE SEGMENT 0 OF ASK =2");
    assert_contains(bench_table(room, "interpreters"),
                    "SLANG 2 USERS, 3960 BYTES, 2046 IN M-MEMORY");
    bench_ask(room, "1AX ONE; TWO");
    room_run(room);
    bench_ask(room, "2 AX THREE");
    room_run(room);
    ck_assert_str_eq(bench_output(room, 2), "ONE; TWO\n");
    ck_assert_str_eq(bench_output(room, 3), "THREE\n");
    room_destroy(room);
}

/* Each of the 10 rounds goes from A to B and back. With room for both, each is read once. */
TEST_LOOP(data_segments_are_written_back_when_overlaid, 2)
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("P", _i ? "; MEMORY 1" : "",
                                "DATA SEGMENT\nNUMBER A(99)\nEND\nDATA SEGMENT\nNUMBER B(99)\nEND\n"
                                "FOR I = 1 TO 10\nB(99) = A(99) + 1\nA(99) = B(99) * 2\nEND\n"
                                "WRITE LIST FROM A(99)"));
    room_run(room);
    ck_assert_str_eq(bench_output(room, 1), "2046\n");
    ck_assert_uint_eq(bench_tables(room)->data_overlays, _i ? 21 : 2);
    room_destroy(room);
}

static long spin_ms(const char *options)
{
    struct room *room = bench_room(options);
    long ms = strtol(bench_run(room, "NUMBER S\nS = CLOCK\nFOR I = 1 TO 20000\nEND\n"
                                     "WRITE LIST FROM CLOCK - S"),
                     NULL, 10);

    room_destroy(room);
    return ms;
}

/* With 8K, half is enough for the whole interpreter: 2 us a cycle instead of 6. */
TEST(an_interpreter_runs_three_times_as_fast_from_m_memory)
{
    ck_assert_double_eq_tol((double)spin_ms("m-memory: 0K") / (double)spin_ms("m-memory: 8K"), 3,
                            0.1);
}

TEST(mcp_i_swaps_for_an_open_but_not_for_a_write)
{
    struct room *room = bench_room("mcp: I, memory: 16K");

    room_submit(room, bench_job("P", "LIBRARY", "FILE F DISK\nFOR I = 1 TO 50\nWRITE F\nEND"));
    room_run(room);

    uint32_t before = bench_tables(room)->swaps;

    room_submit(room, "?EXECUTE P\n");
    room_run(room);
    /* In after BOJ, out and in for the OPEN, out for EOJ. */
    ck_assert_uint_eq(bench_tables(room)->swaps - before, 4);
    room_destroy(room);
}

TEST(mcp_i_is_ahead_in_small_memory_and_behind_in_large)
{
    struct sweep sweep = {{{.memory_k = 32}, {.memory_k = 80}}, 2};
    struct error error;

    ck_assert_msg(sweep_run(&sweep, &error), "%s", error.message);

    const struct trial *small = sweep.points[0].trials, *large = sweep.points[1].trials;

    ck_assert(small[0].fits && small[1].fits && large[0].fits && large[1].fits);
    ck_assert_uint_lt(small[0].elapsed_ns, small[1].elapsed_ns);
    ck_assert_uint_gt(large[0].elapsed_ns, large[1].elapsed_ns);
    ck_assert_uint_gt(small[1].overlays, 10 * large[1].overlays);
    /* The lecture's curious thing: its swaps make MCP I slower in more memory. */
    ck_assert_uint_gt(large[0].elapsed_ns, small[0].elapsed_ns);
}

static void scramble(struct room *room, uint64_t *seed)
{
    struct arena arena = {0};
    struct error error;
    Gh__UnitState *state = message_copy(&arena, driver_save(&room->driver, 1, &error));

    ck_assert(state->last);
    for (int i = 0; i < 60;) {
        uint8_t *page = state->pages[random_below(seed, (uint32_t)state->n_pages)]->bytes.data;
        uint64_t *word = (uint64_t *)(void *)page + random_below(seed, PAGE_BYTES / sizeof *word);

        /* Most words are zero, and not in use. */
        if (*word || !random_below(seed, 50)) {
            *word = random_next(seed) >> random_below(seed, 64);
            i++;
        }
    }
    ck_assert(driver_create(&room->driver, 1, &error) && driver_load(&room->driver, state, &error));
    arena_free(&arena);
}

static int scramble_count(void)
{
    const char *count = getenv("MCP_SCRAMBLES");

    return count ? (int)strtol(count, NULL, 10) : 4;
}

TEST_LOOP(whatever_memory_holds_the_processor_goes_on_and_its_tables_can_be_shown, scramble_count())
{
    struct room *room = bench_room(_i % 4 ? "memory: 40K" : "mcp: I, memory: 24K");
    uint64_t seed = (uint64_t)_i;

    room_submit(room, bench_example("ten-jobs.job"));
    room_run_for(room, 4 * SECOND_NS + random_below(&seed, 12000) * MILLISECOND_NS);
    scramble(room, &seed);
    room_type(room, "MX; WS; PD; OL; MU; KA; 1DS");
    room_run_for(room, 2 * SECOND_NS);
    for (const struct machine_table *table = b1700_machine.tables; table->name; table++)
        bench_table(room, table->name);
    assert_contains(room_describe(room), "cpu: ");
    room_destroy(room);
}
