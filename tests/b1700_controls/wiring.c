/* Channels, units and exchanges in an installation. */
#include "lib/base/alloc.h"
#include "tests/b1700_controls/bench.h"

TEST(a_control_without_drives_joins_the_exchange_below_it)
{
    const Gh__Installation *installation =
        bench_installation("a pack-control 3\nd1 pack 3 1\nd4 pack 3 4\ns spo 4\nb pack-control 6\n"
                           "c pack-control 8\nd2 pack 8 2");
    struct channel_wiring first = wiring_of_channel(installation, 3);
    struct channel_wiring second = wiring_of_channel(installation, 6);
    struct error error;
    uint32_t blamed;

    ck_assert(wiring_check(installation, &blamed, &error));
    ck_assert(first.has_next && first.next == 6 && !second.has_next);
    ck_assert_uint_eq(second.primary, 3);
    ck_assert_uint_eq(second.units, 1 << 1 | 1 << 4);
    ck_assert_uint_eq(wiring_of_channel(installation, 8).units, 1 << 2);
    ck_assert_uint_eq(wiring_of_channel(installation, 5).id, CONTROL_ABSENT);
}

static const struct {
    const char *devices, *message;
} mistakes[] = {
    {"x spo 15", "x is on channel 17, but a B1700 has 0 to 16"},
    {"x spo 1 1", "x is a control, so it needs a channel of its own"},
    {"x tape 1 0", "x needs an address from 1 to 17"},
    {"x tape 1 1\nc pack-control 1", "x needs a b1700-tape-control on channel 1"},
    {"x pack-control 1", "x has no b1700-pack"},
    {"c dc1-control 1\nd dc1 1 1\nx dc1-control 2", "a DC-1 has no exchange"},
    {"a hpt-control 1\nd hpt 1 1\nb hpt-control 2\nc hpt-control 3\ne hpt-control 4\n"
     "x hpt-control 5",
     "an exchange has at most 4 controls"},
};

TEST_LOOP(devices_that_cannot_be_connected_are_refused_by_name, COUNT_OF(mistakes))
{
    const Gh__Installation *installation = bench_installation(mistakes[_i].devices);
    struct error error;
    uint32_t blamed;

    ck_assert(!wiring_check(installation, &blamed, &error));
    assert_contains(error.message, mistakes[_i].message);
    ck_assert_uint_eq(blamed, installation_find(installation, "x")->id);
}
