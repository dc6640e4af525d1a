/* The check of the listings, and the options that make devices alike. */
#include "orchestrator/compare/workload.h"
#include "lib/base/alloc.h"
#include "orchestrator/installation_file.h"
#include "tests/support/room.h"

#include <stdio.h>

enum {
    SEED_COLUMN = 30,
    ANSWER_COLUMN = 60,
    DIGITS = 6,
    LINE_BYTES = 81,
};

static const struct workload small = {.records = 3, .jobs = 1, .rounds = 77};

/* Does to the data cards what the programs should, a round at a time. */
static char *right_listing(void)
{
    struct buffer deck = {0};

    workload_deck(&small, "{cards}\n", 1, &deck);

    char *listing = test_printf("%.*s", (int)small.records * LINE_BYTES, buffer_text(&deck));

    for (char *line = listing; *line; line += LINE_BYTES) {
        unsigned long number = strtoul(line + SEED_COLUMN, NULL, 10);

        for (uint32_t round = 0; round < small.rounds; round++)
            number = number * 16807 % 999983;
        memcpy(line + ANSWER_COLUMN, test_printf("%06lu", number), DIGITS);
    }
    buffer_free(&deck);
    return listing;
}

static const char *complaint_about(const char *listing)
{
    struct error error;

    ck_assert(!workload_check(&small, 1, listing, &error));
    return test_printf("%s", error.message);
}

TEST(right_answers_pass_among_a_supervisors_own_lines)
{
    struct error error;

    ck_assert_msg(
        workload_check(&small, 1, test_printf("BANNER\n\f%s\fEND", right_listing()), &error), "%s",
        error.message);
}

TEST(a_wrong_missing_repeated_or_misplaced_record_fails_the_check)
{
    char *right = right_listing(), *wrong = right_listing();

    wrong[LINE_BYTES + ANSWER_COLUMN] ^= 1;
    assert_contains(complaint_about(wrong), "job 1 printed ' JOB 1 RECORD 0002");
    assert_contains(complaint_about(""), "printed 0 records, not 3");
    assert_contains(complaint_about(test_printf("%.*s", 2 * LINE_BYTES, right)),
                    "2 records, not 3");
    assert_contains(complaint_about(test_printf("%s%s", right, right)), "was due");
    assert_contains(complaint_about(test_printf("%s%.*s", right + LINE_BYTES, LINE_BYTES, right)),
                    "was due");
}

TEST(a_real_run_that_does_one_round_too_few_fails_the_check)
{
    struct workload lazy = small;
    struct room *room = room_create(NULL);
    struct buffer deck = {0};
    struct error error;

    lazy.rounds--;
    workload_deck(&lazy, contenders[0].deck, 1, &deck);

    uint32_t job = room_submit(room, buffer_text(&deck));

    room_run(room);
    ck_assert(workload_check(&lazy, 1, room_listing(room, job), &error));
    assert_contains(complaint_about(room_listing(room, job)), "was due");
    buffer_free(&deck);
    room_destroy(room);
}

static const char *const bad_times[] = {"0", "1001", "-5", "6.5", "fast", "18446744073709551676"};

TEST_LOOP(a_time_that_cannot_be_had_is_refused_with_its_place, COUNT_OF(bad_times))
{
    struct arena arena = {0};
    struct error error;
    const char *yaml =
        test_printf("machine: chippewa\ndevices:\n"
                    "  - {name: r, type: cdc405, channel: 1, options: {card-ms: %s}}",
                    bad_times[_i]);

    ck_assert_ptr_null(installation_parse("mine.yaml", bytes_of_text(yaml), &arena, &error));
    assert_contains(error.message, "mine.yaml:3:");
    assert_contains(error.message, "milliseconds from 1 to 1000");
    arena_free(&arena);
}
