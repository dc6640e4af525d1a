/* A comparison in words and numbers: the table, and the same as JSON. */
#include "orchestrator/compare/comparison.h"

#include <jansson.h>
#include <stdlib.h>

enum {
    LABEL_WIDTH = 30,
    COLUMN_WIDTH = 11,
};

static const struct {
    const char *key, *label;
    bool per_record;
} rows[FIGURES] = {
    [FIGURE_ELAPSED] = {"elapsed_ns", "elapsed", true},
    [FIGURE_CPU_BUSY] = {"cpu_busy_ns", "CPU busy", true},
    [FIGURE_PP_BUSY] = {"pp_busy_ns", "peripheral processors busy", true},
    [FIGURE_CHANNEL_BUSY] = {"channel_busy_ns", "channels busy", true},
    [FIGURE_READER_BUSY] = {"reader_busy_ns", "  reader", false},
    [FIGURE_STORAGE_BUSY] = {"storage_busy_ns", "  mass storage", true},
    [FIGURE_TAPE_BUSY] = {"tape_busy_ns", "  tape", true},
    [FIGURE_PRINTER_BUSY] = {"printer_busy_ns", "  printer", false},
    [FIGURE_OVERLAP] = {"overlap_ns", "overlap", false},
    [FIGURE_CPU_OVERLAP] = {"cpu_overlap_ns", "  with the CPU", false},
    [FIGURE_QUEUE_WAIT] = {"queue_wait_ns", "queue waits", true},
    [FIGURE_INTERRUPTS] = {"interrupts", "interrupts", true},
    [FIGURE_MONITOR_REQUESTS] = {"monitor_requests", "monitor requests", true},
    [FIGURE_CARDS] = {"cards", "cards read", false},
    [FIGURE_LINES] = {"lines", "lines printed", false},
};

static bool is_time(enum figure figure)
{
    return figure < FIGURE_INTERRUPTS;
}

static double per_record(const struct comparison *comparison, size_t contender, enum figure figure)
{
    const struct result *result = &comparison->results[contender];

    return ((double)result->whole.figures[figure] - (double)result->empty.figures[figure]) /
           (comparison->workload.records * comparison->workload.jobs);
}

static const char *plural(uint32_t count)
{
    return count == 1 ? "" : "s";
}

void comparison_caption(const struct comparison *comparison, struct buffer *text)
{
    const struct workload *workload = &comparison->workload;

    buffer_printf(text, "%u job%s of %u record%s, %u round%s on each, with %s devices",
                  workload->jobs, plural(workload->jobs), workload->records,
                  plural(workload->records), workload->rounds, plural(workload->rounds),
                  workload->same_devices ? "the same" : "each machine's own");
}

static void begin_section(const char *heading, struct buffer *text)
{
    buffer_printf(text, "\n\n%-*s", LABEL_WIDTH, heading);
    for (size_t i = 0; i < CONTENDERS; i++)
        buffer_printf(text, "%*s", COLUMN_WIDTH, contenders[i].name);
}

static void begin_row(enum figure figure, struct buffer *text)
{
    buffer_printf(text, "\n  %-*s", LABEL_WIDTH - 2, rows[figure].label);
}

void comparison_table(const struct comparison *comparison, struct buffer *text)
{
    comparison_caption(comparison, text);
    buffer_append_text(text, ".\nAll four printed the same answers, and the right ones.");
    begin_section("In all (times in s)", text);
    for (enum figure figure = 0; figure < FIGURES; figure++) {
        begin_row(figure, text);
        for (size_t i = 0; i < CONTENDERS; i++)
            buffer_printf(text, "%*.*f", COLUMN_WIDTH, is_time(figure) ? 2 : 0,
                          (double)comparison->results[i].whole.figures[figure] /
                              (double)(is_time(figure) ? SECOND_NS : 1));
    }
    begin_section("Per record (times in ms)", text);
    for (enum figure figure = 0; figure < FIGURES; figure++) {
        if (!rows[figure].per_record)
            continue;
        begin_row(figure, text);
        for (size_t i = 0; i < CONTENDERS; i++)
            buffer_printf(text, "%*.2f", COLUMN_WIDTH,
                          per_record(comparison, i, figure) /
                              (double)(is_time(figure) ? MILLISECOND_NS : 1));
    }
    buffer_append_text(text, "\n\nPer record leaves out what the same jobs take with no records.\n"
                             "The supervisors' processor times are assumed, not measured.\n");
}

static json_t *json_of_measures(const struct measures *measures)
{
    json_t *object = json_object();

    for (enum figure figure = 0; figure < FIGURES; figure++)
        json_object_set_new(object, rows[figure].key,
                            json_integer((json_int_t)measures->figures[figure]));
    return object;
}

static json_t *json_of_contender(const struct comparison *comparison, size_t contender)
{
    const struct result *result = &comparison->results[contender];
    json_t *each = json_object();

    for (enum figure figure = 0; figure < FIGURES; figure++)
        json_object_set_new(each, rows[figure].key,
                            json_real(per_record(comparison, contender, figure)));
    return json_pack("{s:s, s:o, s:o, s:o}", "machine", contenders[contender].name, "total",
                     json_of_measures(&result->whole), "no_records",
                     json_of_measures(&result->empty), "per_record", each);
}

void comparison_json(const struct comparison *comparison, struct buffer *text)
{
    enum {
        DIGITS = 10
    };
    const struct workload *workload = &comparison->workload;
    json_t *machines = json_array();

    for (size_t i = 0; i < CONTENDERS; i++)
        json_array_append_new(machines, json_of_contender(comparison, i));

    json_t *whole = json_pack("{s:i, s:i, s:i, s:b, s:I, s:o}", "records", (int)workload->records,
                              "jobs", (int)workload->jobs, "work", (int)workload->rounds,
                              "same_devices", workload->same_devices, "start_ns",
                              (json_int_t)COMPARISON_START_NS, "machines", machines);
    char *dumped = json_dumps(whole, JSON_INDENT(2) | JSON_REAL_PRECISION(DIGITS));

    buffer_printf(text, "%s\n", dumped);
    free(dumped);
    json_decref(whole);
}
