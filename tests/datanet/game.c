/* examples/gecos/wumpus.job, played. */
#include "lib/base/random.h"
#include "tests/datanet/callers.h"
#include "tests/support/shell.h"

static struct caller *enter_cave(struct floor *floor, const char *station)
{
    struct caller *caller = caller_sign_on(floor, station);

    assert_heard(caller_type(caller, "DIRECT WUMPUS\n"), "WUMPUS HUNT");
    return caller;
}

TEST(hunters_see_each_other_come_talk_and_go)
{
    struct floor *floor = floor_create();

    floor_start(floor, bench_example("wumpus"));

    struct caller *one = enter_cave(floor, "AZ"), *two = enter_cave(floor, "J9");
    struct caller *deaf = enter_cave(floor, "S0");

    deaf->deaf = true;
    assert_heard(caller_hear(one), "J9 CLIMBS DOWN INTO THE CAVE.\n> ");
    caller_hear(two);
    for (unsigned i = 0; i < 40; i++) {
        caller_type(one, test_printf("talk %u%% of @ / #%80s\n", i, "."));
        ck_assert_str_eq(caller_hear(two), test_printf("AZ SAYS: %u%% of @ / #%80s\n> ", i, "."));
    }
    assert_heard(caller_type(two, "who\n"),
                 "  AZ  KILLS 0, DEATHS 0\n  J9  KILLS 0, DEATHS 0\n  S0");
    assert_heard(caller_signal(two, GH__LINE__KIND__BREAK), "TYPE QUIT");
    assert_heard(caller_type(two, "quit\n"), "DAYLIGHT");
    ck_assert(two->hung_up_on);
    caller_signal(deaf, GH__LINE__KIND__HANG_UP);
    assert_heard(caller_hear(one), "J9 HAS LEFT THE CAVE.\n> S0 HAS LEFT THE CAVE.\n");
    floor_destroy(floor);
}

struct view {
    long room, tunnels[3];
    bool reeks;
};

static struct view look(struct caller *caller)
{
    const char *heard = caller_type(caller, "look\n");
    char *at = strstr(heard, "YOU ARE IN ROOM");
    struct view view = {.reeks = strstr(heard, "REEKS")};

    ck_assert_ptr_nonnull(at);
    view.room = strtol(at + strcspn(at, "0123456789"), &at, 10);
    for (size_t i = 0; i < COUNT_OF(view.tunnels); i++)
        view.tunnels[i] = strtol(at + strcspn(at, "0123456789"), &at, 10);
    return view;
}

TEST(a_wanderer_finds_that_tunnels_go_both_ways_and_kills_the_wumpus)
{
    struct floor *floor = floor_create();
    unsigned tunnels[21] = {0}, kills = 0;

    floor_start(floor, bench_example("wumpus"));

    struct caller *hunter = enter_cave(floor, "AB");
    uint64_t state = 1;

    for (unsigned turn = 0; turn < 400; turn++) {
        struct view view = look(hunter);
        long aim = view.tunnels[random_below(&state, COUNT_OF(view.tunnels))];
        const char *heard = caller_type(hunter, test_printf(view.reeks ? "s %ld\n" : "%ld\n", aim));

        ck_assert(view.room >= 1 && view.room <= 20);
        for (size_t i = 0; i < COUNT_OF(view.tunnels); i++)
            tunnels[view.room] |= 1U << view.tunnels[i];
        assert_lacks(heard, "NO TUNNEL");
        kills += strstr(heard, "YOU HAVE SLAIN") != NULL;
    }
    for (unsigned from = 1; from <= 20; from++)
        for (unsigned to = 1; to <= 20; to++)
            if (tunnels[from] && tunnels[to])
                ck_assert_uint_eq(tunnels[from] >> to & 1, tunnels[to] >> from & 1);
    ck_assert_uint_gt(kills, 0);
    assert_heard(caller_type(hunter, "w\n"), test_printf("AB  KILLS %u,", kills));
    floor_destroy(floor);
}

TEST(run_says_that_the_game_waits_for_a_terminal)
{
    struct outcome run =
        shell("glasshouse run -i gecos --inline $GLASSHOUSE_SOURCE/examples/gecos/wumpus.job");

    assert_status(run, 3);
    assert_contains(run.err, "job 1 (WUMP-02 EXECUTE) waits for a terminal to call WUMPUS");
}
