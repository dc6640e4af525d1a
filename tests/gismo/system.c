/* The whole B1700 under its MCP: exchanges, the sorter's deadline, and the trace of a run. */
#include "tests/gismo/bench.h"

#include "lib/b1700/wiring.h"
#include "tests/support/room.h"
#include "tests/support/shell.h"

enum {
    MOST_MOMENTS = 10000,
    USUAL_MOMENTS = 4, /* for each control */
    THOROUGH_MOMENTS = 100,
    RELAY_CARDS = 40,
};

static struct room *b1700(void)
{
    return room_create(test_read_file(test_source_path("deploy/b1700.yaml")));
}

/* Its cards go to disk, from there to tape, and from there to the printer. */
static struct room *relay(void)
{
    struct room *room = b1700();

    room_submit(room, test_read_file(test_source_path("examples/b1700/relay.job")));
    return room;
}

/* The cards have numbers 37 apart, and the job adds the length of its Collatz path. */
static const char *relayed_lines(void)
{
    const char *lines = "";

    for (unsigned card = 1; card <= RELAY_CARDS; card++) {
        unsigned number = (18 + 37 * card) % 500 + 2, steps = 0;

        for (unsigned n = number; n > 1; n = n % 2 ? 3 * n + 1 : n / 2)
            steps++;
        lines = test_printf("%sRELAY%10u%5u STEPS\n", lines, number, steps);
    }
    return lines;
}

/* The times at which a unit hears or says anything, in a run that is left alone. */
static size_t find_moments(const char *name, uint64_t moments_ns[MOST_MOMENTS])
{
    struct room *room = relay();
    uint32_t unit = installation_find(room->driver.installation, name)->id;
    struct bytes packed;
    size_t count = 0;

    room_run(room);
    for (struct bytes events = buffer_bytes(&room->transcript); events_next(&events, &packed);) {
        const Gh__Event *event = message_unpack(&room->arena, &gh__event__descriptor, packed);

        if ((event->source == unit || event->target == unit) && count < MOST_MOMENTS &&
            (count == 0 || event->time_ns > moments_ns[count - 1]))
            moments_ns[count++] = event->time_ns;
    }
    room_destroy(room);
    return count;
}

TEST_LOOP(killing_one_control_of_an_exchange_for_good_loses_nothing_of_a_job, 4)
{
    static const char *const controls[] = {"dfc0", "dfc1", "mtc0", "mtc1"};
    static uint64_t moments_ns[MOST_MOMENTS];
    size_t count = find_moments(controls[_i], moments_ns);
    size_t step = count / (getenv("GISMO_THOROUGH") ? THOROUGH_MOMENTS : USUAL_MOMENTS);
    const char *expected = relayed_lines();

    ck_assert_uint_ge(count, THOROUGH_MOMENTS);
    for (size_t moment = step / 2; moment < count; moment += step) {
        struct room *room = relay();

        room_run_for(room, moments_ns[moment]);
        room_power(room, controls[_i], false);
        room_run(room);
        ck_assert_msg(strstr(room_listing(room, 1), expected) && room_job(room, 1)->ends == 1 &&
                          !room_job(room, 1)->aborted,
                      "killed at %llu ns:\n%.600s\n%.1500s", (unsigned long long)moments_ns[moment],
                      buffer_text(&room->console), room_describe(room));
        room_destroy(room);
    }
}

static void feed_sorter(struct room *room, const char *text)
{
    Gh__Cards cards = GH__CARDS__INIT;
    struct deck deck;
    struct error error;

    ck_assert(deck_parse("deck", bytes_of_text(text), CONTROL_CARD_CODE, &deck, &error));
    cards.columns = (ProtobufCBinaryData){deck.count * sizeof *deck.cards, (uint8_t *)deck.cards};
    room_input(room, "sorter0", 0, BODY(CARDS, cards, &cards));
    deck_free(&deck);
}

/* Each document says for how many milliseconds the program is to think. The deadline is 30. */
TEST(a_program_that_selects_a_pocket_too_late_has_that_document_rejected)
{
    struct room *room = b1700();
    uint32_t job = room_submit(room, "?COMPILE SLOW WITH SLANG\n"
                                     "PROGRAM SLOW\n"
                                     "FILE CHECKS SORTER\n"
                                     "FILE LIST PRINTER\n"
                                     "TEXT CHECK 2\n"
                                     "NUMBER DUE\n"
                                     "LOOP\n"
                                     "   READ CHECKS INTO CHECK\n"
                                     "   EXIT IF ENDED(CHECKS)\n"
                                     "   DUE = CLOCK + VALUE(CHECK)\n"
                                     "   WHILE CLOCK < DUE\n"
                                     "   END\n"
                                     "   SELECT CHECKS POCKET 3\n"
                                     "   WRITE LIST FROM CHECK, \" LATE \", FAILED(CHECKS)\n"
                                     "END\n"
                                     "?END\n");

    feed_sorter(room, "00\n15\n31\n01\n90\n02\n");
    room_run(room);
    assert_contains(room_listing(room, job),
                    "00 LATE 0\n15 LATE 0\n31 LATE 1\n01 LATE 0\n90 LATE 1\n02 LATE 0\n");
    assert_contains(buffer_text(&room->console), "sorter0: reject (too late): 31\n");
    assert_contains(buffer_text(&room->console), "sorter0: reject (too late): 90\n");
    ck_assert_uint_eq(test_count(buffer_text(&room->console), "sorter0: pocket 3: "), 4);
    room_destroy(room);
}

TEST(the_command_prints_the_table_of_a_recorded_run_for_the_channels_in_its_mask)
{
    /* Channel 2 is the printer's. */
    const char *table = shell_ok(
        "sed 's/trace: .*/trace: \"012000\"/' $GLASSHOUSE_SOURCE/deploy/b1700.yaml >lab.yaml && "
        "glasshouse run -i lab.yaml --inline --dir lab "
        "$GLASSHOUSE_SOURCE/examples/b1700/hello.job >listing && glasshouse gismo-trace --dir lab");

    assert_contains(table, "CHANNEL MASK: 0010000000000000\nTABLE SIZE: 256 BITS\n");
    assert_contains(table, "D6 200004  service request from channel 2\n");
    ck_assert_uint_eq(test_count(table, "\n"), 4 + 7);
    assert_lacks(table, "\nE");
    assert_lacks(shell_ok("glasshouse gismo-trace --dir lab --until 0s"), "D6 ");
}
