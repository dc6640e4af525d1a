/* Trace-event JSON: a thread for each lane, a counter for each queue, a mark for outside events. */
#include "orchestrator/replay/exports.h"
#include "orchestrator/replay/message_json.h"

#include <inttypes.h>

enum {
    PROCESS = 1,
    ROOM_THREAD = 1,
    FIRST_LANE_THREAD = 2,
};

/* The format counts in microseconds; a double would lose the nanoseconds of a long run. */
static void write_time(FILE *out, const char *key, uint64_t time_ns)
{
    fprintf(out, ",\"%s\":%" PRIu64 ".%03" PRIu64, key, time_ns / MICROSECOND_NS,
            time_ns % MICROSECOND_NS);
}

/* Writes an event but for its times and its closing brace. Takes over `arguments`. */
static void begin_event(FILE *out, char phase, size_t thread, const char *name, json_t *arguments)
{
    json_t *quoted = json_text(name);

    fprintf(out, "{\"ph\":\"%c\",\"pid\":%d,\"tid\":%zu,\"name\":", phase, PROCESS, thread);
    json_dumpf(quoted, out, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
    fputs(",\"args\":", out);
    json_dumpf(arguments, out, JSON_COMPACT | JSON_ENSURE_ASCII);
    json_decref(quoted);
    json_decref(arguments);
}

static void end_event(FILE *out)
{
    fputs("},\n", out);
}

static void name_thread(FILE *out, size_t thread, const char *name)
{
    begin_event(out, 'M', thread, "thread_name", json_pack("{so}", "name", json_text(name)));
    end_event(out);
    begin_event(out, 'M', thread, "thread_sort_index",
                json_pack("{sI}", "sort_index", (json_int_t)thread));
    end_event(out);
}

static void write_spans(const struct activity *activity, size_t index, const struct filter *filter,
                        FILE *out)
{
    const struct lane *lane = &activity->lanes[index];

    for (size_t i = 0; i < lane->span_count; i++) {
        struct span span = lane->spans[i];

        if (!filter_cut_span(filter, &span))
            continue;
        begin_event(
            out, 'X', FIRST_LANE_THREAD + index, activity_label(activity, &span),
            json_pack("{sI sI}", "event", (json_int_t)span.event, "job", (json_int_t)span.job));
        write_time(out, "ts", span.start_ns);
        write_time(out, "dur", span.end_ns - span.start_ns);
        end_event(out);
    }
}

static void write_queue(const struct lane *lane, const struct filter *filter, FILE *out)
{
    char name[sizeof lane->name + sizeof " queue"];

    snprintf(name, sizeof name, "%s queue", lane->name);
    for (size_t i = 0; i < lane->queue_count && lane->queue[i].time_ns <= filter->until_ns; i++) {
        struct queue_length now = lane->queue[i];

        if (i + 1 < lane->queue_count && lane->queue[i + 1].time_ns <= filter->from_ns)
            continue;
        begin_event(out, 'C', ROOM_THREAD, name,
                    json_pack("{sI}", "waiting", (json_int_t)now.length));
        write_time(out, "ts", now.time_ns < filter->from_ns ? filter->from_ns : now.time_ns);
        end_event(out);
    }
}

static void write_marks(struct decoder *decoder, struct store *store, const struct filter *filter,
                        FILE *out)
{
    struct transcript_reader reader = transcript_open(store, 0);

    for (struct open_event opened; transcript_next_open(&reader, &opened);) {
        const Gh__Event *event = opened.event;

        if ((event->source && event->target) || event->by_switch ||
            !filter_passes_event(filter, event))
            continue;
        decoder_explain(decoder, &opened);
        begin_event(out, 'i', ROOM_THREAD, buffer_text(&decoder->name),
                    json_pack("{sI sI so so}", "event", (json_int_t)reader.number, "job",
                              (json_int_t)event->job, "unit",
                              json_text(decoder_unit_name(decoder, event->source + event->target)),
                              "detail", json_text(buffer_text(&decoder->detail))));
        write_time(out, "ts", event->time_ns);
        fputs(",\"s\":\"t\"", out);
        end_event(out);
    }
    transcript_close(&reader);
}

void export_perfetto(struct activity *activity, struct store *store, const struct filter *filter,
                     FILE *out)
{
    fputs("{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n", out);
    name_thread(out, ROOM_THREAD, "machine room");
    for (size_t i = 0; i < activity->lane_count; i++) {
        if (filter_passes_lane(filter, &activity->lanes[i])) {
            name_thread(out, FIRST_LANE_THREAD + i, activity->lanes[i].name);
            write_spans(activity, i, filter, out);
            write_queue(&activity->lanes[i], filter, out);
        }
    }
    write_marks(&activity->decoder, store, filter, out);
    begin_event(out, 'M', ROOM_THREAD, "process_name",
                json_pack("{ss}", "name", activity->driver.machine->name));
    fputs("}\n]}\n", out);
}
