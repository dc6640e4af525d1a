/* The figures, each against arithmetic or another source. */
#include "lib/base/alloc.h"
#include "lib/chippewa/monitor.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/compare/comparison.h"
#include "orchestrator/driver.h"
#include "orchestrator/replay/event_text.h"
#include "tests/support/shell.h"

#include <math.h>

enum {
    CHIPPEWA,
    GECOS,
    B1700,
    STRETCH,
};

enum {
    RECORDS = 43, /* two blocks, and one card of a third */
    BLOCKS = 3,
    JOBS = 2,
    ROUNDS = 200,
};

/* The times of --same-devices. */
static const double same_ms[] = {
    [DEVICE_READER] = 60, [DEVICE_PRINTER] = 60, [DEVICE_TAPE] = 25, [DEVICE_DISK] = 30};

static double in_ms(uint64_t time_ns)
{
    return (double)time_ns / (double)MILLISECOND_NS;
}

static double figure_ms(const struct comparison *comparison, size_t machine, enum figure figure)
{
    return in_ms(comparison->results[machine].whole.figures[figure]);
}

/* Walks the measured part of a kept run's transcript. */
struct walk {
    struct store *store;
    struct decoder decoder;
    struct transcript_reader reader;
    struct open_event at;
};

static void walk_begin(struct walk *walk, size_t machine)
{
    struct error error;

    *walk = (struct walk){
        .store = store_open(test_printf("lab/%s", contenders[machine].name), STORE_READ, &error)};
    ck_assert_msg(walk->store && decoder_open(&walk->decoder, walk->store, &error), "%s",
                  error.message);
    walk->reader = transcript_open(walk->store, 0);
}

static bool walk_on(struct walk *walk)
{
    while (transcript_next_open(&walk->reader, &walk->at))
        if (walk->at.event->time_ns >= COMPARISON_START_NS)
            return true;
    transcript_close(&walk->reader);
    decoder_close(&walk->decoder);
    store_close(walk->store);
    return false;
}

static enum device_kind kind_of(const struct walk *walk, uint32_t unit)
{
    return unit ? catalogue_unit_type(walk->decoder.installation->units[unit - 1]->type)->device
                : NOT_A_DEVICE;
}

/* Two B1700 controls may each have an order at one drive, so there the control keeps the time. */
static uint32_t timekeeper(const struct walk *walk, uint32_t device, uint32_t caller)
{
    return kind_of(walk, caller) == DEVICE_CONTROL ? caller : device;
}

/* An answer, a B1700 reader's service request, or a record on paper. */
static bool ends_an_operation(const struct walk *walk)
{
    const Gh__Body *body = walk->at.body;

    switch (kind_of(walk, walk->at.event->source)) {
    case DEVICE_PRINTER:
        return body->kind_case == GH__BODY__KIND_PRINTED && strstr(body->printed->text, " RECORD ");
    case DEVICE_READER:
        return body->kind_case == GH__BODY__KIND_ANSWER ||
               (body->kind_case == GH__BODY__KIND_ATTENTION && !walk->at.event->job);
    case DEVICE_DISK:
    case DEVICE_TAPE:
        return body->kind_case == GH__BODY__KIND_ANSWER;
    default:
        return false;
    }
}

/* A conversation may carry many cards or blocks. Returns how long one disk or another was at work.
 */
static double assert_like_operations_take_like_times(size_t machine)
{
    uint64_t began_ns[MAX_UNITS + 1] = {0};
    unsigned seen[COUNT_OF(same_ms)] = {0};
    double disk_ms = 0, disk_end_ms = 0;
    struct walk walk;

    for (walk_begin(&walk, machine); walk_on(&walk);) {
        const Gh__Event *event = walk.at.event;
        enum device_kind kind = kind_of(&walk, event->source);
        double took_ms =
            in_ms(event->time_ns - began_ns[timekeeper(&walk, event->source, event->target)]);

        if (ends_an_operation(&walk) && took_ms > 1) {
            unsigned count = kind == DEVICE_READER || kind == DEVICE_TAPE
                                 ? (unsigned)(took_ms / same_ms[kind])
                                 : 1;

            ck_assert_double_eq_tol(took_ms, count * same_ms[kind], 0.5);
            seen[kind] += count;
            if (kind == DEVICE_DISK) {
                disk_ms += fmin(same_ms[kind], in_ms(event->time_ns) - disk_end_ms);
                disk_end_ms = in_ms(event->time_ns);
            }
        }
        if (walk.at.body->kind_case == GH__BODY__KIND_PRINTED)
            began_ns[event->source] = event->time_ns;
        else if (walk.at.body->kind_case == GH__BODY__KIND_CONVERSATION ||
                 walk.at.body->kind_case == GH__BODY__KIND_CARDS)
            began_ns[timekeeper(&walk, event->target, event->source)] = event->time_ns;
    }
    ck_assert_uint_eq(seen[DEVICE_PRINTER], JOBS * RECORDS);
    ck_assert_uint_gt(seen[DEVICE_READER], JOBS * RECORDS);
    ck_assert_uint_ge(seen[DEVICE_TAPE], JOBS * 2 * BLOCKS);
    return disk_ms;
}

/* The typewriters were busy too, for seconds on end, and must show nowhere. */
static void assert_channels_add_up(const struct comparison *comparison, size_t machine)
{
    const uint64_t *figures = comparison->results[machine].whole.figures;
    double reader_ms = (double)figures[FIGURE_CARDS] * same_ms[DEVICE_READER];
    double disk_ms = assert_like_operations_take_like_times(machine);
    const uint64_t *empty = comparison->results[machine].empty.figures;
    double tape_ms = JOBS * 2 * BLOCKS * same_ms[DEVICE_TAPE];

    ck_assert_uint_eq(figures[FIGURE_CARDS], comparison->results[0].whole.figures[FIGURE_CARDS]);
    ck_assert_uint_eq(figures[FIGURE_CARDS] - empty[FIGURE_CARDS], JOBS * RECORDS);
    ck_assert_double_eq_tol(in_ms(figures[FIGURE_READER_BUSY]), reader_ms, reader_ms / 100);
    /* GISMO moves a B1700 block before or after the drive does, and holds the channel meanwhile. */
    ck_assert_double_eq_tol(in_ms(figures[FIGURE_STORAGE_BUSY]), disk_ms,
                            disk_ms / (machine == B1700 ? 10 : 100));
    ck_assert_double_eq_tol(in_ms(figures[FIGURE_TAPE_BUSY] - empty[FIGURE_TAPE_BUSY]), tape_ms,
                            machine == B1700 ? tape_ms / 2 : 1);
    ck_assert_uint_le(figures[FIGURE_OVERLAP],
                      (figures[FIGURE_CPU_BUSY] + figures[FIGURE_CHANNEL_BUSY]) / 2);
    ck_assert_uint_gt(figures[FIGURE_OVERLAP], 0);
}

/* Of the first two matches in each. */
static double sum_in_listings(size_t machine, const char *pattern)
{
    return strtod(shell_ok("grep -m2 -hoP '%s' lab/%s/listings/* | awk '{s += $1} END {print s}'",
                           pattern, contenders[machine].name),
                  NULL);
}

/*
 * A dayfile has READ's PP time in whole seconds, and is written before PRINT's is over. GECOS and
 * Stretch bill a job for its own time only, and the supervisor's comes on top.
 */
static void assert_processors_agree_with_the_accounts(const struct comparison *comparison)
{
    double cp_ms = 1000 * sum_in_listings(CHIPPEWA, "CP \\K[0-9.]+");
    double pp_ms = 1000 * sum_in_listings(CHIPPEWA, "PP \\K[0-9.]+") +
                   figure_ms(comparison, CHIPPEWA, FIGURE_PRINTER_BUSY);
    double gecos_ms = 1000 * sum_in_listings(GECOS, "PROCESSOR \\K[0-9.]+");
    double stretch_ms = sum_in_listings(STRETCH, "PROCESSOR \\K[0-9]+");
    const struct result *stretch = &comparison->results[STRETCH];

    ck_assert_double_eq_tol(figure_ms(comparison, CHIPPEWA, FIGURE_CPU_BUSY), cp_ms, cp_ms / 100);
    ck_assert_double_eq_tol(figure_ms(comparison, CHIPPEWA, FIGURE_PP_BUSY), pp_ms, JOBS * 1000);
    ck_assert_double_eq_tol(figure_ms(comparison, GECOS, FIGURE_CPU_BUSY), gecos_ms * 1.2,
                            gecos_ms * 0.2);
    ck_assert_double_eq_tol(
        in_ms(stretch->whole.figures[FIGURE_CPU_BUSY] - stretch->empty.figures[FIGURE_CPU_BUSY]),
        stretch_ms * 1.1, stretch_ms * 0.1);
}

/* A PP's wait for a channel lies between its request and MTR's reply. */
static void assert_queue_waits_agree_with_the_monitors_replies(const struct comparison *comparison)
{
    uint64_t asked_ns[MAX_UNITS + 1] = {0};
    double waited_ms = 0;
    struct walk walk;

    for (walk_begin(&walk, CHIPPEWA); walk_on(&walk);) {
        const Gh__Event *event = walk.at.event;
        const Gh__Body *body = walk.at.body;

        if (body->kind_case == GH__BODY__KIND_MONITOR_REQUEST)
            asked_ns[event->source] = event->time_ns;
        if (body->kind_case == GH__BODY__KIND_MONITOR_REPLY &&
            request_from_word(body->monitor_reply->request).function == MONITOR_REQUEST_CHANNEL &&
            event->time_ns - asked_ns[event->target] > MILLISECOND_NS)
            waited_ms += in_ms(event->time_ns - asked_ns[event->target]);
    }
    ck_assert_double_gt(waited_ms, 0);
    ck_assert_double_eq_tol(figure_ms(comparison, CHIPPEWA, FIGURE_QUEUE_WAIT), waited_ms,
                            waited_ms / 10);
}

static void assert_counts_agree_with_the_trace(const struct comparison *comparison, size_t machine)
{
    const uint64_t *figures = comparison->results[machine].whole.figures;
    const char *counted = shell_ok(
        "glasshouse trace --dir lab/%s | awk '$2 < 60 || $4 != \"->\" { next } "
        "$5 == \"cpu\" && /interrupt|attention/ || $3 == \"exchange\" && $5 == \"cpu\" { i++ } "
        "$5 == \"mtr\" && $3 ~ /^(pp|cpu)/ { m++ } "
        "/job.ended/ { last = sprintf(\"%%.9f %%d %%d\", $2 - 60, i, m) } END { print last }'",
        contenders[machine].name);

    ck_assert_str_eq(counted, test_printf("%.9f %u %u\n", in_ms(figures[FIGURE_ELAPSED]) / 1000,
                                          (unsigned)figures[FIGURE_INTERRUPTS],
                                          (unsigned)figures[FIGURE_MONITOR_REQUESTS]));
}

/* One test, since the runs are what takes the time. */
TEST(with_the_same_devices_operations_are_alike_and_figures_agree_with_other_sources)
{
    struct comparison comparison = {.workload = {RECORDS, JOBS, ROUNDS, .same_devices = true}};
    struct error error;

    ck_assert_msg(comparison_run(&comparison, "lab", &error) == EXIT_NORMAL, "%s", error.message);
    for (size_t machine = 0; machine < CONTENDERS; machine++) {
        assert_channels_add_up(&comparison, machine);
        assert_counts_agree_with_the_trace(&comparison, machine);
    }
    assert_processors_agree_with_the_accounts(&comparison);
    assert_queue_waits_agree_with_the_monitors_replies(&comparison);
    comparison_free(&comparison);
}

#define TRACK(...)                                                                                 \
    {                                                                                              \
        (struct period[]){__VA_ARGS__}, .count = COUNT_OF(((struct period[]){__VA_ARGS__}))        \
    }

TEST(two_channels_of_a_kind_that_work_at_once_count_once)
{
    struct track track = TRACK({50, 60, 1}, {10, 30, 2}, {0, 20, 1}, {12, 18, 3});

    track_merge(&track);
    ck_assert_uint_eq(track.count, 3);
    ck_assert_uint_eq(track.periods[0].end_ns, 20);
    ck_assert_uint_eq(track.periods[1].start_ns, 20);
    ck_assert_uint_eq(track.periods[1].job, 2);
    ck_assert_uint_eq(track.periods[2].start_ns, 50);
}

TEST(overlap_is_the_time_when_two_or_more_are_busy)
{
    struct measures measures = {.tracks = {
                                    [RESOURCE_CPU] = TRACK({0, 10, 1}, {10, 15, 0}, {90, 99, 1}),
                                    [RESOURCE_READER] = TRACK({5, 50, 1}),
                                    [RESOURCE_TAPE] = TRACK({12, 20, 1}, {50, 90, 1}),
                                    [RESOURCE_PRINTER] = TRACK({40, 70, 1}),
                                }};

    measures_find_overlap(&measures);
    ck_assert_uint_eq(measures.figures[FIGURE_OVERLAP], (20 - 5) + (70 - 40));
    ck_assert_uint_eq(measures.figures[FIGURE_CPU_OVERLAP], 15 - 5);
}
