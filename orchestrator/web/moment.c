/* The routes that show one moment of a run. The present is a moment like any other: a replay. */
#include "lib/base/bounds.h"
#include "orchestrator/ledger.h"
#include "orchestrator/web/exchange.h"

enum {
    CONSOLE_LINES = 200,
    MOST_JOBS = 1000,
    TRAFFIC_EVENTS = 600, /* how far back the last conversation of each device is looked for */
};

/* A CPU may run on for long after the last event, and only the live installation knows how far. */
static struct moment find_end(struct exchange *exchange)
{
    struct web *web = exchange->web;
    struct moment end = replay_end(exchange->store);

    pthread_mutex_lock(&web->clock_lock);
    if (web->clock.count == end.count)
        end.clock_ns = larger(end.clock_ns, web->clock.clock_ns);
    pthread_mutex_unlock(&web->clock_lock);
    return end;
}

static uint64_t time_of_event(struct store *store, uint64_t number)
{
    struct transcript_reader reader = transcript_open(store, number - 1);
    struct open_event opened;
    uint64_t time_ns = transcript_next_open(&reader, &opened) ? opened.event->time_ns : 0;

    transcript_close(&reader);
    return time_ns;
}

/* Takes the examiner to `at`, to just after `event`, or to the end. */
static bool travel(struct exchange *exchange)
{
    struct examiner *examiner = &exchange->web->examiner;
    struct moment limit = END_OF_TIME, end = find_end(exchange);

    if (!exchange_number(exchange, "at", INT64_MAX, &limit.clock_ns) ||
        !exchange_number(exchange, "event", INT64_MAX, &limit.count))
        return false;
    if (limit.count <= end.count)
        limit.clock_ns = limit.count ? time_of_event(exchange->store, limit.count) : 0;
    examiner->decoder = &exchange->web->chronicle.decoder;
    /* The second try starts from a checkpoint: healing may have taken back time without events. */
    for (int tries = 0; tries < 2; tries++) {
        if (examiner_move(examiner, exchange->store, end, limit, &exchange->error))
            return true;
        examiner_close(examiner);
    }
    return exchange_fail(exchange, MHD_HTTP_INTERNAL_SERVER_ERROR);
}

static json_t *units_json(struct driver *driver)
{
    json_t *units = json_array();

    for (uint32_t unit = 1; unit <= driver->installation->n_units; unit++) {
        const char *doing = driver_describe(driver, unit, false, &(struct error){""});

        json_array_append_new(units, json_pack("{so ss so}", "name",
                                               json_text(driver_unit_name(driver, unit)), "state",
                                               driver->off[unit] ? "down" : "up", "doing",
                                               json_text(doing ? doing : "")));
    }
    return units;
}

static json_t *take_text(struct buffer *text)
{
    json_t *json = json_text(buffer_text(text));

    buffer_free(text);
    return json;
}

static void add_from_memory(json_t *moment, const struct machine *machine,
                            struct memory_view memory)
{
    struct machine_gauges gauges = {0};
    json_t *channels = json_array(), *tables = json_object();
    struct buffer text = {0};

    machine->show_waits(memory, &text);
    json_object_set_new(moment, "waits", take_text(&text));
    for (const struct machine_table *table = machine->tables; table->name; table++) {
        table->show(memory, &text);
        json_object_set_new(tables, table->name, take_text(&text));
    }
    json_object_set_new(moment, "tables", tables);
    if (machine->read_gauges)
        machine->read_gauges(memory, &gauges);
    for (size_t channel = 0; channel < GAUGED_CHANNELS; channel++)
        json_array_append_new(channels, json_pack("{si sb}", "waiting", gauges.waiting[channel],
                                                  "working", gauges.working[channel]));
    json_object_set_new(moment, "channels", channels);
    json_object_set_new(moment, "cpu_job", json_text(gauges.cpu_job_name));
}

/* An answer goes by the name of its conversation. */
static void note_traffic(json_t *traffic, struct decoder *decoder, const struct open_event *opened)
{
    const Gh__Event *event = opened->event;
    bool open = opened->body->kind_case == GH__BODY__KIND_CONVERSATION;
    const char *device = decoder_unit_name(decoder, open ? event->target : event->source);
    json_t *talk = json_object_get(traffic, device);

    if (open || !talk) {
        decoder_explain(decoder, opened);
        talk =
            json_pack("{so so}", "driver",
                      json_text(decoder_unit_name(decoder, open ? event->source : event->target)),
                      "function", json_text(buffer_text(&decoder->name)));
        json_object_set_new(traffic, device, talk);
    }
    json_object_set_new(talk, "open", json_boolean(open));
    json_set_number(talk, "time_ns", event->time_ns);
    json_set_number(talk, "job", event->job);
}

/* The last word on each device's channel, by the device's name. */
static json_t *traffic_json(struct exchange *exchange, uint64_t count)
{
    struct transcript_reader reader =
        transcript_open(exchange->store, count - smaller(count, TRAFFIC_EVENTS));
    json_t *traffic = json_object();

    for (struct open_event opened; reader.number < count && transcript_next_open(&reader, &opened);)
        if (opened.event->on_channel && body_conversation(opened.body))
            note_traffic(traffic, &exchange->web->chronicle.decoder, &opened);
    transcript_close(&reader);
    return traffic;
}

static json_t *console_json(const struct chronicle_notes *console, uint64_t count)
{
    size_t end = chronicle_notes_within(console, count);
    json_t *lines = json_array();

    for (size_t i = end - smaller(end, CONSOLE_LINES); i < end; i++)
        json_array_append_new(lines, json_pack("{so sb}", "text", json_text(console->items[i].text),
                                               "typed", console->items[i].from_outside));
    return lines;
}

static json_t *job_json(const struct chronicle_job *job, uint64_t count)
{
    enum job_state state = !job->end || job->end > count ? JOB_UNFINISHED
                           : job->aborted                ? JOB_ABORTED
                                                         : JOB_ENDED;
    json_t *json = json_pack("{so ss}", "name", json_text(job->name), "state",
                             job->first.count > count ? "future" : job_state_name(state));

    json_set_number(json, "number", job->number);
    json_set_number(json, "cards", job->cards);
    json_set_number(json, "printed_bytes", job->printed_bytes);
    json_set_number(json, "punched_cards", job->punched_cards);
    json_set_number(json, "from_ns", job->first.clock_ns);
    json_set_number(json, "to_ns", job->last.clock_ns);
    return json;
}

static json_t *jobs_json(const struct chronicle *chronicle, uint64_t count)
{
    json_t *jobs = json_array();
    size_t end = chronicle->job_count;

    for (size_t i = end - smaller(end, MOST_JOBS); i < end; i++)
        json_array_append_new(jobs, job_json(&chronicle->jobs[i], count));
    return jobs;
}

static json_t *registers_json(struct driver *driver)
{
    for (uint32_t unit = 1; unit <= driver->installation->n_units; unit++) {
        const char *lines = driver_unit_type(driver, unit)->run
                                ? driver_describe(driver, unit, true, &(struct error){""})
                                : NULL;

        if (lines)
            return json_text(lines);
    }
    return json_text("");
}

bool answer_moment(struct exchange *exchange)
{
    const struct chronicle *chronicle = &exchange->web->chronicle;
    struct driver *driver = &exchange->web->examiner.driver;
    struct memory_view memory;

    if (!travel(exchange) || !driver_read_memory(driver, &memory, &exchange->error))
        return false;

    json_t *moment = json_object();

    json_set_number(moment, "time_ns", driver->clock_ns);
    json_set_number(moment, "events", driver->count);
    add_from_memory(moment, driver->machine, memory);
    json_object_set_new(moment, "units", units_json(driver));
    json_object_set_new(moment, "registers", registers_json(driver));
    json_object_set_new(moment, "traffic", traffic_json(exchange, driver->count));
    json_object_set_new(moment, "console", console_json(&chronicle->console, driver->count));
    json_object_set_new(moment, "jobs", jobs_json(chronicle, driver->count));
    return exchange_send_json(exchange, moment);
}

bool answer_examine(struct exchange *exchange)
{
    return travel(exchange) &&
           examiner_obey(&exchange->web->examiner, exchange_text(exchange, "request", "help"),
                         &exchange->body, &exchange->error);
}
