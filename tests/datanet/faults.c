/* Damaged ICMs, lost interrupts, loss of power, callers who misbehave, and checkpoints. */
#include "tests/datanet/callers.h"

#include "lib/base/random.h"

static struct floor *floor_with_echo(void)
{
    struct floor *floor = floor_create();

    floor_start(floor, test_read_file(test_source_path("tests/datanet/echo.job")));
    return floor;
}

static struct caller *call_echo(struct floor *floor, const char *station)
{
    struct caller *caller = caller_sign_on(floor, station);

    caller_type(caller, "DIRECT ECHO\n");
    buffer_truncate(&floor->icms, 0);
    return caller;
}

/* Each line of the trace, up to its first comma. */
static const char *operations(const struct floor *floor)
{
    const char *all = "";

    for (const char *line = buffer_text(&floor->icms); *line; line += strcspn(line, "\n") + 1) {
        const char *whole = test_printf("%.*s", (int)strcspn(line, "\n"), line);

        all = test_printf("%s%.*s\n", all, (int)strcspn(whole, strstr(whole, "WRONG") ? ":" : ","),
                          whole);
    }
    return all;
}

TEST(a_damaged_icm_from_the_datanet_is_rejected_and_read_again)
{
    struct floor *floor = floor_with_echo();
    struct caller *caller = call_echo(floor, "AB");

    bench_inject(floor->room, "datanet0", GH__FAULT__KIND__PARITY, 1, 0);
    ck_assert_str_eq(caller_type(caller, "HI\n"), "HI");
    ck_assert_str_eq(operations(floor), "read ICM\n"
                                        "write: ICM 12 rejection (checksum)\n"
                                        "read ICM: ICM 35 accept direct input\n"
                                        "read data: ICM 35 accept direct input\n"
                                        "write: ICM 11 accept direct output\n");
    assert_contains(bench_console(floor->room), "*ERR DATANET0 ICM CHECKSUM - RETRYING");
    floor_destroy(floor);
}

/* HELLO takes three ICMs and DIRECT two. The sixth is the input, and the seventh its echo. */
TEST(a_damaged_icm_from_the_635_is_rejected_and_written_again)
{
    struct floor *floor = floor_with_echo();
    struct caller *caller = call_echo(floor, "AB");

    bench_inject(floor->room, "datanet0", GH__FAULT__KIND__PARITY, 1, 7);
    ck_assert_str_eq(caller_type(caller, "HI\n"), "HI");
    assert_contains(operations(floor), "write: ICM 11 accept direct output\n"
                                       "read ICM: ICM 37 rejection (checksum)\n"
                                       "read data: ICM 37 rejection (checksum)\n"
                                       "write: ICM 11 accept direct output\n");
    floor_destroy(floor);
}

static void inject_at_random(struct room *room, Gh__Fault__Kind kind, uint32_t rate_ppm,
                             uint64_t seed)
{
    Gh__Fault fault = GH__FAULT__INIT;

    fault.kind = kind;
    fault.rate_ppm = rate_ppm;
    fault.seed = seed;
    fault.duration_ns = SECOND_NS;
    room_input(room, "datanet0", 0, BODY(FAULT, fault, &fault));
}

static const char *whole_session(struct floor *floor)
{
    struct caller *player = caller_dial(floor, "datanet0"),
                  *sender = caller_dial(floor, "datanet0");

    caller_begin_typing(player, "HELLO AB\nDIRECT ECHO\n");
    for (unsigned i = 0; i < 100; i++)
        caller_begin_typing(player, test_printf("%u,\n", i));
    caller_begin_typing(sender, test_printf("HELLO CD\n%s", bench_example("primes")));
    floor_run(floor);
    caller_begin_typing(sender, "OUTPUT\nBYE\n");
    return test_printf("%s%s", caller_hear(player), caller_hear(sender));
}

TEST(a_session_is_the_same_whichever_icms_are_damaged_late_or_unheard)
{
    const char *count = getenv("DATANET_SCHEDULES");
    struct floor *floor = floor_with_echo();
    const char *expected = whole_session(floor);

    assert_contains(expected, "97,98,99,");
    assert_contains(expected, "END OF JOB PRIME");
    floor_destroy(floor);
    for (unsigned long seed = 1; seed <= (count ? strtoul(count, NULL, 10) : 3); seed++) {
        floor = floor_with_echo();
        inject_at_random(floor->room, GH__FAULT__KIND__PARITY, 120000, seed);
        inject_at_random(floor->room, GH__FAULT__KIND__LOST_INTERRUPT, 20000, ~seed);
        inject_at_random(floor->room, GH__FAULT__KIND__NOT_READY, 20000, seed << 32);
        inject_at_random(floor->room, GH__FAULT__KIND__SLOW, 20000, seed << 16);
        ck_assert_msg(strcmp(whole_session(floor), expected) == 0, "seed %lu:\n%s", seed,
                      room_describe(floor->room));
        ck_assert_uint_gt(test_count(buffer_text(&floor->icms), "rejection"), 10);
        floor_destroy(floor);
    }
}

TEST(when_every_icm_is_damaged_gepr_stops_until_the_fault_is_cleared)
{
    struct floor *floor = floor_with_echo();
    struct caller *caller = call_echo(floor, "AB");

    bench_inject(floor->room, "datanet0", GH__FAULT__KIND__PARITY, 0, 0);
    ck_assert_str_eq(caller_type(caller, "HI\n"), "");
    assert_contains(bench_console(floor->room), "*ERR DATANET0 ICM CHECKSUM - WAITING");
    bench_inject(floor->room, "datanet0", GH__FAULT__KIND__CLEAR, 0, 0);
    ck_assert_str_eq(caller_hear(caller), "HI");
    floor_destroy(floor);
}

/* GECOS looks at whole seconds, so it may be up to one later than 15. */
TEST(an_interrupt_is_taken_for_lost_after_15_seconds)
{
    struct floor *floor = floor_with_echo();
    struct caller *caller = call_echo(floor, "AB");

    bench_inject(floor->room, "datanet0", GH__FAULT__KIND__LOST_INTERRUPT, 1, 0);
    caller_begin_typing(caller, "HI\n");
    room_run_for(floor->room, 15 * SECOND_NS);
    assert_contains(bench_table(floor->room, "queues"), "datanet0        transmission");
    room_run_for(floor->room, 1100 * MILLISECOND_NS);
    assert_lacks(bench_table(floor->room, "queues"), "datanet0");
    ck_assert_str_eq(caller_hear(caller), "HI");
    assert_contains(bench_console(floor->room), "*ERR DATANET0 LOST INTERRUPT");
    floor_destroy(floor);
}

/* Talk is written to three lines. The first asks for more while the third is still owed its write.
 */
TEST(of_simultaneous_writes_the_635s_goes_first)
{
    static const char *const stations[] = {"AB", "CD", "EF", "GH"};
    struct floor *floor = floor_create();

    floor_start(floor, bench_example("wumpus"));
    for (size_t i = 0; i < COUNT_OF(stations); i++)
        caller_type(caller_sign_on(floor, stations[i]), "DIRECT WUMPUS\n");
    inject_at_random(floor->room, GH__FAULT__KIND__SLOW, 0, 0);
    buffer_truncate(&floor->icms, 0);
    caller_type(&floor->callers[0], "TALK HI\n");
    assert_contains(operations(floor), "write: ICM 10 accept direct output\n"
                                       "write: ICM 10 accept direct output\n"
                                       "write: ICM 10 accept direct output\n"
                                       "read ICM: ICM 27 send output\n");
    floor_destroy(floor);
}

TEST_LOOP(a_loss_of_power_at_any_moment_disconnects_and_calls_come_again, 12)
{
    struct floor *floor = floor_with_echo();
    struct caller *caller = call_echo(floor, "AB");

    caller_begin_typing(caller, "ONE\nTWO\n");
    room_run_for(floor->room, (uint64_t)_i * 350 * MICROSECOND_NS);
    room_power(floor->room, "datanet0", false);
    floor_run(floor);
    assert_lacks(bench_table(floor->room, "lines"), "AB");
    room_power(floor->room, "datanet0", true);
    caller_signal(caller, GH__LINE__KIND__HANG_UP_ALL);
    assert_heard(caller_type(caller_sign_on(floor, "AB"), "DIRECT ECHO\nHI\n"), "\n1HI");
    floor_destroy(floor);
}

static size_t state_bytes(struct room *room)
{
    struct error error;

    return driver_save(&room->driver, installation_find(room->driver.installation, "datanet0")->id,
                       &error)
        ->state.len;
}

TEST(a_caller_who_floods_and_never_reads_holds_up_only_that_line)
{
    struct floor *floor = floor_with_echo();
    struct caller *flooder = call_echo(floor, "AB"), *other = call_echo(floor, "CD");
    struct caller *commander = caller_sign_on(floor, "EF");

    flooder->deaf = commander->deaf = true;
    for (unsigned i = 0; i < 300; i++) {
        caller_begin_typing(flooder, test_printf("%0100u\n", i));
        caller_begin_typing(commander, "HELP\nSTATUS\nHELP\nSTATUS\n");
    }
    ck_assert_str_eq(caller_type(other, "HI\n"), "HI");
    ck_assert(flooder->to_type.size && commander->to_type.size);
    ck_assert_uint_lt(state_bytes(floor->room), 4 * LINE_WINDOW_BYTES);

    flooder->deaf = false;

    const char *heard = caller_hear(flooder);

    for (unsigned i = 0; i < 300; i++, heard += 100)
        ck_assert_mem_eq(heard, test_printf("%0100u", i), 100);
    floor_destroy(floor);
}

/* Whatever callers do, no ICM is rejected, and a break brings each back to work. */
TEST(random_callers_never_put_the_two_computers_out_of_step)
{
    const char *const moves[] = {
        "STATUS\n",
        "OUTPUT\n",
        "RESUME\n",
        "ABORT LONG\n",
        "DIRECT NONE\n",
        "\003",
        "\003",
        "\003",
        "$ ENDJOB\n",
        "$ BAD\n",
        "\xff\n",
        "\004",
        "$ SNUMB LONG\n$ GMAP\n",
        "*\n*\n*\n*\n*\n*\n*\n*\n*\n*\n*\n*\n*\n*\n*\n*\n",
    };
    const char *count = getenv("DATANET_SCHEDULES");

    for (uint64_t seed = 1; seed <= (count ? strtoul(count, NULL, 10) : 3); seed++) {
        struct floor *floor = floor_with_echo();
        struct caller *callers[] = {call_echo(floor, "EF"), caller_sign_on(floor, "AB"),
                                    caller_sign_on(floor, "CD")};
        uint64_t state = seed;

        for (unsigned i = 0; i < 400; i++) {
            caller_begin_typing(callers[random_below(&state, COUNT_OF(callers))],
                                moves[random_below(&state, COUNT_OF(moves))]);
            room_run_for(floor->room, MICROSECOND_NS << random_below(&state, 22));
            if (i % 50 == 0)
                floor_run(floor);
        }
        for (size_t i = 0; i < COUNT_OF(callers); i++) {
            caller_signal(callers[i], GH__LINE__KIND__BREAK);
            caller_signal(callers[i], GH__LINE__KIND__BREAK);
            ck_assert_msg(strstr(caller_type(callers[i], "ABORT Z\n"), i ? "NO JOB Z" : "ABORT Z"),
                          "seed %d", (int)seed);
        }
        ck_assert_msg(!strstr(buffer_text(&floor->icms), "rejection"), "seed %d", (int)seed);
        floor_destroy(floor);
    }
}

static const char *short_session(bool reload)
{
    struct floor *floor = floor_around(
        room_create("machine: gecos\ndevices:\n  - {name: drum0, type: mds200, channel: 0}\n"
                    "  - {name: reader0, type: ge-reader, channel: 1}\n"
                    "  - {name: printer0, type: ge-printer, channel: 2}\n"
                    "  - {name: console, type: ge-typewriter, channel: 3}\n"
                    "  - {name: datanet0, type: datanet30, channel: 4, options: {speed: 5000}}\n"));

    floor_start(floor, test_read_file(test_source_path("tests/datanet/echo.job")));
    floor->room->reload_at_every_event = reload;
    bench_inject(floor->room, "datanet0", GH__FAULT__KIND__PARITY, 2, 0);

    struct caller *caller = caller_sign_on(floor, "AB");
    const char *heard = caller_type(caller, "$ SNUMB A\n$ ENDJOB\nOUTPUT\nDIRECT ECHO\nHI\nHALF");

    heard = test_printf("%s%s at %llu", heard, caller_type(caller, " A LINE\n"),
                        (unsigned long long)floor->room->driver.clock_ns);
    floor_destroy(floor);
    return heard;
}

TEST(a_checkpoint_between_any_two_events_changes_nothing)
{
    const char *plain = short_session(false);

    assert_contains(plain, "END OF JOB A");
    assert_contains(plain, "0HIHALF A LINE");
    ck_assert_str_eq(short_session(true), plain);
}
