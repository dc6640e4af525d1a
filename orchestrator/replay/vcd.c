/* A value change dump: for each lane a scope, with whether it is busy, for whom and at what. */
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "orchestrator/replay/exports.h"

#include <ctype.h>
#include <inttypes.h>

enum signal {
    BUSY,
    JOB,
    DOING,
    WAITING,
    SIGNALS,
};

enum {
    /* Text is a vector of ASCII, since the standard has no strings. */
    DOING_CHARACTERS = 32,
    CHARACTER_BITS = 8,
};

/* Where the dump stands in one lane. */
struct cursor {
    const struct lane *lane;
    size_t first_signal;
    struct span span; /* the one in hand or the next, cut; it starts at NEVER_NS if there is none */
    bool within;
    size_t next_span, next_length;
};

static void declare(FILE *out, const struct cursor *cursor)
{
    static const struct {
        const char *name;
        int bits;
    } signals[SIGNALS] = {
        [BUSY] = {"busy", 1},
        [JOB] = {"job", 32},
        [DOING] = {"doing", DOING_CHARACTERS * CHARACTER_BITS},
        [WAITING] = {"waiting", 16},
    };

    fputs("$scope module ", out);
    for (const char *at = cursor->lane->name; *at; at++)
        fputc(isalnum((unsigned char)*at) ? *at : '_', out);
    fputs(" $end\n", out);
    for (size_t i = 0; i < (cursor->lane->kind == LANE_CHANNEL ? SIGNALS : WAITING); i++)
        fprintf(out, "$var wire %d s%zu %s $end\n", signals[i].bits, cursor->first_signal + i,
                signals[i].name);
    fputs("$upscope $end\n", out);
}

static void write_bits(FILE *out, uint32_t value, int bits)
{
    while (bits--)
        fputc(value >> bits & 1 ? '1' : '0', out);
}

static void write_number(FILE *out, size_t signal, uint32_t value)
{
    fputc('b', out);
    write_bits(out, value, 32 - __builtin_clz(value | 1));
    fprintf(out, " s%zu\n", signal);
}

static void write_work(FILE *out, const struct cursor *cursor, uint32_t job, const char *label)
{
    fprintf(out, "%ds%zu\n", cursor->within, cursor->first_signal + BUSY);
    write_number(out, cursor->first_signal + JOB, job);
    fputs(*label ? "b" : "b0", out);
    for (size_t i = 0; i < DOING_CHARACTERS && label[i]; i++)
        write_bits(out, (unsigned char)label[i], CHARACTER_BITS);
    fprintf(out, " s%zu\n", cursor->first_signal + DOING);
}

static void take_next_span(struct cursor *cursor, const struct filter *filter)
{
    cursor->within = false;
    while (cursor->next_span < cursor->lane->span_count) {
        cursor->span = cursor->lane->spans[cursor->next_span++];
        if (filter_cut_span(filter, &cursor->span))
            return;
    }
    cursor->span.start_ns = NEVER_NS;
}

static uint64_t next_length_ns(const struct cursor *cursor)
{
    const struct lane *lane = cursor->lane;

    return cursor->next_length < lane->queue_count ? lane->queue[cursor->next_length].time_ns
                                                   : NEVER_NS;
}

/* Writes what changes in the lane at this time, or all its values, and returns its next change. */
static uint64_t step(const struct activity *activity, struct cursor *cursor,
                     const struct filter *filter, uint64_t now_ns, FILE *out)
{
    bool all = now_ns == filter->from_ns;
    bool ends = cursor->within && cursor->span.end_ns == now_ns;
    bool queue_changes = next_length_ns(cursor) <= now_ns;

    if (ends)
        take_next_span(cursor, filter);
    if (!cursor->within && cursor->span.start_ns == now_ns) {
        cursor->within = true;
        write_work(out, cursor, cursor->span.job, activity_label(activity, &cursor->span));
    } else if (ends || all) {
        write_work(out, cursor, 0, "");
    }
    while (next_length_ns(cursor) <= now_ns)
        cursor->next_length++;
    if (cursor->lane->kind == LANE_CHANNEL && (all || queue_changes))
        write_number(out, cursor->first_signal + WAITING,
                     cursor->next_length ? cursor->lane->queue[cursor->next_length - 1].length : 0);
    return smaller(cursor->within ? cursor->span.end_ns : cursor->span.start_ns,
                   next_length_ns(cursor));
}

void export_vcd(struct activity *activity, struct store *store, const struct filter *filter,
                FILE *out)
{
    struct cursor *cursors = alloc_zeroed(activity->lane_count, sizeof *cursors);
    size_t count = 0;

    (void)store;
    fprintf(out, "$version Glasshouse %s $end\n$timescale 1ns $end\n$scope module %s $end\n",
            GLASSHOUSE_VERSION, activity->driver.machine->name);
    for (size_t i = 0; i < activity->lane_count; i++) {
        if (filter_passes_lane(filter, &activity->lanes[i])) {
            cursors[count] =
                (struct cursor){.lane = &activity->lanes[i], .first_signal = count * SIGNALS};
            take_next_span(&cursors[count], filter);
            declare(out, &cursors[count++]);
        }
    }
    fputs("$upscope $end\n$enddefinitions $end\n", out);
    for (uint64_t now_ns = filter->from_ns, next_ns;
         now_ns != NEVER_NS && now_ns <= filter->until_ns; now_ns = next_ns) {
        fprintf(out, "#%" PRIu64 "\n", now_ns);
        next_ns = NEVER_NS;
        for (size_t i = 0; i < count; i++)
            next_ns = smaller(next_ns, step(activity, &cursors[i], filter, now_ns, out));
    }
    free(cursors);
}
