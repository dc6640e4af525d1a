/* Decks, the schedule, and how programs share the processor. */
#include "mtr/mcp/mcp.h"
#include "tests/mcp/bench.h"

#define SPIN "FOR I = 1 TO 60000\nEND\n"

TEST_LOOP(donald_duck_lists_the_deck_labelled_duck_soup, 2)
{
    struct room *room = bench_room(_i ? "mcp: I, memory: 16K" : "");
    const char *deck = bench_example("donald-duck.job");
    const char *soup = strstr(deck, "?DATA DUCK/SOUP\n") + strlen("?DATA DUCK/SOUP\n");

    room_submit(room, deck);
    room_run(room);
    assert_ended(room, 1, false);
    ck_assert_str_eq(test_printf("%s?END\n", bench_output(room, 1)), soup);
    room_destroy(room);
}

TEST(a_program_typed_at_the_spo_waits_for_its_deck_as_in_the_lecture)
{
    struct room *room = bench_room("");

    room_submit(room, bench_example("donald-duck.job"));
    room_run(room);
    assert_contains(bench_ask(room, "execute donald/duck"), "DONALD/DUCK =1 NO FILE DUCK/SOUP");
    assert_contains(room_describe(room), "WAITING FOR A FILE: NO FILE DUCK/SOUP");
    room_submit(room, "?DATA DUCK/SOUP\nQUACK\n\nQUACK QUACK\n\n?END\n");
    room_run(room);
    assert_ended(room, 1000000, false);
    ck_assert_str_eq(bench_output(room, 1000000), "QUACK\n\nQUACK QUACK\n\n");
    assert_contains(bench_ask(room, "PD DUCK"), "DUCK IS NOT ON DISK");
    room_destroy(room);
}

static unsigned collatz_steps(unsigned n)
{
    unsigned steps = 0;

    for (; n > 1; steps++)
        n = n % 2 ? 3 * n + 1 : n / 2;
    return steps;
}

static const char *const sizes[] = {"", "memory: 28K", "mcp: I, memory: 16K"};

TEST_LOOP(ten_jobs_each_get_their_own_right_listing, COUNT_OF(sizes))
{
    struct room *room = bench_room(sizes[_i]);
    const char *deck = bench_example("ten-jobs.job");

    room_submit(room, deck);
    room_run(room);
    for (uint32_t job = 1; job <= 10; job++) {
        const char *wanted = "";

        assert_ended(room, job, false);
        if (job >= 5 && job <= 8)
            continue;
        deck = strchr(strstr(deck, "?DATA "), '\n') + 1;
        for (; *deck != '?'; deck = strchr(deck, '\n') + 1)
            wanted = test_printf("%s%.15s%5u STEPS\n", wanted, deck,
                                 collatz_steps((unsigned)strtoul(deck + 10, NULL, 10)));
        ck_assert_str_eq(bench_output(room, job), wanted);
    }
    ck_assert_str_eq(bench_output(room, 5), "430 PRIMES UP TO 3000\n");
    ck_assert_str_eq(bench_output(room, 6),
                     test_printf("THE SQUARES ADD TO %d\n", 20 * 21 * 41 / 6));
    assert_contains(bench_output(room, 7), "IS 2047\n");
    ck_assert_str_eq(bench_output(room, 8), "BLOCK 5\nBLOCK 4\nBLOCK 3\nBLOCK 2\nBLOCK 1\n");
    ck_assert_int_eq(strstr(buffer_text(&room->console), "=2 BOJ") != NULL, _i != 2);
    assert_lacks(bench_table(room, "links"), "BYTES SAVE");
    assert_lacks(bench_table(room, "directory"), "OF JOB");
    room_destroy(room);
}

static const struct {
    const char *deck, *error;
} bad_decks[] = {
    {"HELLO\n", "deck:1:1: a job begins with a control card"},
    {"?EXECUTE A\nCARD\n", "deck:2:1: this card has no ? in column 1"},
    {"?EXECUTE\n", "deck:1:9: a name is missing"},
    {"?EXECUTE A/B/C\n", "deck:1:10: 'A/B/C' is not a name"},
    {"?EXECUTE A; PRIORITY 16\n", "deck:1:22: a number from 0 to 15"},
    {"?FILE A B\n", "deck:1:2: FILE follows the COMPILE or EXECUTE"},
    {"?COMPILE A WITH COBOL\n", "deck:1:17: the only compiler is SLANG"},
    {"?COMPILE A\n", "the COMPILE before this has no source cards"},
    {"?MX\n", "deck:1:2: MIX is typed at the SPO"},
    {"?EXECUTE A; END\n", "deck:1:13: END has a card to itself"},
    {"?LAUNCH\n", "deck:1:2: 'LAUNCH' is not in the control language"},
    {"?EX A;EX A;EX A;EX A;EX A\n?EX A;EX A;EX A;EX A\n", "deck:2:17: a job has at most 8"},
    {"?DATA A\n~raw40007777\n", "deck:2:2: the holes"},
};

TEST_LOOP(a_bad_deck_is_refused_with_its_line_and_column, COUNT_OF(bad_decks))
{
    struct deck deck;
    struct deck_job job;
    struct error error;

    ck_assert_msg(deck_parse("deck", bytes_of_text(bad_decks[_i].deck), b1700_machine.card_code,
                             &deck, &error),
                  "%s", error.message);
    ck_assert(!b1700_machine.next_job("deck", &deck, &(size_t){0}, &job, &error));
    assert_contains(error.message, bad_decks[_i].error);
    deck_free(&deck);
}

TEST(a_deck_as_people_save_it_gives_the_same_listing)
{
    struct room *room = bench_room("");

    room_submit(room, "?COMPILE A\nPROGRAM A\nFILE L PRINTER\nWRITE L FROM 6 * 7\n?END\n");
    room_submit(room, "\xef\xbb\xbf\r\n? co\ta % why not\r\nprogram a\r\nfile l printer\r\n"
                      "write l from 6 * 7");
    room_run(room);
    ck_assert_str_eq(bench_output(room, 1), "42\n");
    ck_assert_str_eq(room_listing(room, 2), room_listing(room, 1));
    room_destroy(room);
}

static const struct {
    const char *control, *statements, *reason;
} aborts[] = {
    {"", "I = 1 / I", "P: CARD 5: DIVISION BY ZERO"},
    {"", "I = J", "P: 1 SYNTAX ERROR. CARD 5 COLUMN 5"},
    {"", "ABORT \"NO \", 5", "P: NO 5"},
    {"; TIME 1", "LOOP\nEND", "EXCEEDED ITS TIME OF 1 SECONDS"},
    {"; TIME 1", "FILE F TAPE\nLOOP\nWRITE F\nEND", "OR 200 REQUESTS"},
    {"; FILE LOST NAME X", "", "IT HAS NO FILE LOST TO EQUATE"},
    {"", "NUMBER BIG(9000)", "NO MEMORY"},
    {"", "FILE F DISK\nREAD F INTO T", "NO FILE F ON DISK"},
    {"", "FILE F DISK RECORDS 4\nLOOP\nWRITE F\nEND", "F HAS NO ROOM FOR RECORD 5"},
    {"", "FILE F DISK RECORDS 999999\nWRITE F", "NO USER DISK"},
    {"", "FILE F PUNCH\nWRITE F", "NO PUNCH"},
    {"SYNTAX\n?DATA\nPROGRAM Q\n?EXECUTE P\n?DATA", "", "NO PROGRAM P ON DISK"},
};

TEST_LOOP(a_job_that_fails_says_why_and_the_next_runs, COUNT_OF(aborts))
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("P", aborts[_i].control, aborts[_i].statements));
    room_run(room);
    assert_ended(room, 1, true);
    assert_contains(room_listing(room, 1), aborts[_i].reason);
    ck_assert_str_eq(bench_run(room, "WRITE LIST FROM 1"), "1\n");
    assert_lacks(bench_table(room, "links"), "BYTES SAVE");
    room_destroy(room);
}

TEST(the_reader_aborts_a_job_with_a_bad_control_card_and_skips_to_its_end)
{
    struct room *room = bench_room("");

    room_submit_unchecked(room, "?EXECUTE A\n?NONSENSE\n?DATA B\nCARD\n");
    ck_assert_str_eq(bench_run(room, "WRITE LIST FROM 1"), "1\n");
    assert_ended(room, 1, true);
    assert_contains(room_listing(room, 1), "CONTROL CARD ERROR AT COLUMN 2");
    room_destroy(room);
}

TEST(more_jobs_than_the_tables_hold_wait_in_the_reader)
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("SLOW", "SAVE", SPIN));
    for (int i = 0; i < JOB_ENTRIES + 2; i++)
        room_submit(room, "?EXECUTE SLOW\n");
    room_run(room);
    for (uint32_t job = 1; job <= JOB_ENTRIES + 3; job++)
        assert_ended(room, job, false);
    room_destroy(room);
}

/* The time at which each of two programs, begun together, ends. */
static void race(const char *second_priority, long ends_ms[2])
{
    struct room *room = bench_room("");

    room_submit(room, bench_job("SPIN", "LIBRARY", SPIN "WRITE LIST FROM CLOCK"));
    room_run(room);

    long start_ms = 8L * 3600 * 1000 + (long)(room->driver.clock_ns / MILLISECOND_NS);

    room_submit(room, test_printf("?EXECUTE SPIN\n?END\n?EXECUTE SPIN; PR %s\n", second_priority));
    room_run(room);
    for (uint32_t i = 0; i < 2; i++)
        ends_ms[i] = strtol(bench_output(room, i + 2), NULL, 10) - start_ms;
    room_destroy(room);
}

TEST(equal_priorities_take_turns_and_a_higher_one_goes_first)
{
    long equal[2], unequal[2];

    race("4", equal);
    race("5", unequal);
    ck_assert_int_gt(equal[0], equal[1] * 3 / 4);
    ck_assert_int_lt(equal[0], equal[1]);
    ck_assert_int_lt(unequal[1], unequal[0] * 3 / 4);
}

TEST(memory_shows_which_job_has_the_processor)
{
    struct room *room = bench_room("");
    struct machine_gauges busy = {0}, idle = {0};

    room_submit(room, bench_job("SPIN", "", "DISPLAY \"GO\"\n" SPIN));
    room_run_until_shown(room, "GO");
    room_run_for(room, 250 * MILLISECOND_NS);
    b1700_machine.read_gauges(room_memory(room), &busy);
    ck_assert_uint_eq(busy.cpu_job, 1);
    ck_assert_str_eq(busy.cpu_job_name, "SPIN");
    room_run(room);
    b1700_machine.read_gauges(room_memory(room), &idle);
    ck_assert_str_eq(idle.cpu_job_name, "");
    room_destroy(room);
}

static void assert_same_transcript(struct room *one, struct room *other)
{
    ck_assert_uint_eq(one->transcript.size, other->transcript.size);
    ck_assert(memcmp(one->transcript.data, other->transcript.data, one->transcript.size) == 0);
    room_destroy(one);
    room_destroy(other);
}

/* A reload is slow, so there is one every 0.2 s, or with MCP_RELOAD_ALWAYS set at every event. */
TEST_LOOP(saving_and_loading_changes_nothing, 2)
{
    const char *options = _i ? "mcp: I, memory: 16K" : "memory: 28K";
    const char *job = bench_job("P", "", "FILE F TAPE\nWRITE F FROM 1\nREWIND F\nREAD F INTO T");
    struct room *plain = bench_room(options), *reloaded = bench_room(options);

    room_submit(plain, job);
    room_submit(reloaded, job);
    room_run(plain);
    assert_ended(plain, 1, false);
    while (reloaded->driver.next_ns != NEVER_NS) {
        reloaded->reload_at_every_event = getenv("MCP_RELOAD_ALWAYS");
        room_run_for(reloaded, 200 * MILLISECOND_NS);
        reloaded->reload_at_every_event = true;
        room_run_for(reloaded, 1);
    }
    assert_same_transcript(plain, reloaded);
}

TEST(where_the_processors_slices_end_changes_nothing)
{
    struct room *whole = bench_room("memory: 32K"), *sliced = bench_room("memory: 32K");

    room_submit(whole, bench_example("ten-jobs.job"));
    room_submit(sliced, bench_example("ten-jobs.job"));
    room_run(whole);
    while (sliced->driver.next_ns != NEVER_NS)
        room_run_for(sliced, 3777 * MICROSECOND_NS);
    assert_same_transcript(whole, sliced);
}
