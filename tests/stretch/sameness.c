/* A run does not depend on checkpoints, or on where slices end. */
#include "lib/base/random.h"
#include "tests/stretch/bench.h"

static struct room *create_with_jobs(void)
{
    struct room *room = bench_create("slots: 1");

    bench_inject(room, "tape0", GH__FAULT__KIND__PARITY, 1);
    for (int job = 0; job < 2; job++)
        bench_submit(room, "FILE T TAPE\nTEXT A 900\nNUMBER I\nFOR I = 1 TO 4000\nA = CLOCK\n"
                           "IF I MOD 2000 < 3\nSTART WRITE T FROM A\nEND\nEND\nWRITE P FROM A\n");
    return room;
}

static void assert_same_run(struct room *room)
{
    struct room *plain = create_with_jobs();

    room_run(plain);
    ck_assert_str_ne(bench_output(plain, 2), "");
    ck_assert_uint_eq(room->transcript.size, plain->transcript.size);
    ck_assert_int_eq(memcmp(room->transcript.data, plain->transcript.data, plain->transcript.size),
                     0);
    room_destroy(plain);
    room_destroy(room);
}

TEST(saving_and_loading_at_every_event_changes_nothing)
{
    struct room *room = create_with_jobs();

    room->reload_at_every_event = true;
    room_run(room);
    assert_same_run(room);
}

TEST(where_slices_end_changes_nothing)
{
    struct room *room = create_with_jobs();
    uint64_t seed = 7030;

    while (room->driver.clock_ns < 4 * SECOND_NS)
        room_run_for(room, 1 + random_next(&seed) % (700 * MICROSECOND_NS));
    room_run(room);
    assert_same_run(room);
}
