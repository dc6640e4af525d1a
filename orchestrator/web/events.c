/* The routes that read the transcript. */
#include "lib/base/bounds.h"
#include "orchestrator/web/exchange.h"

#include <inttypes.h>

enum {
    USUAL_EVENTS = 50,
    MOST_EVENTS = 1000,
};

static json_t *summary_json(struct decoder *decoder, uint64_t number,
                            const struct open_event *opened)
{
    const Gh__Event *event = opened->event;

    decoder_explain(decoder, opened);

    json_t *json = json_pack(
        "{so so so ss so so}", "source", json_text(decoder_unit_name(decoder, event->source)),
        "unit", json_text(decoder_unit_name(decoder, event->target)), "channel",
        event->on_channel ? json_integer(event->channel) : json_null(), "kind",
        body_kind_name(opened->body), "function", json_text(buffer_text(&decoder->name)), "detail",
        json_text(buffer_text(&decoder->detail)));

    json_set_number(json, "event", number);
    json_set_number(json, "time_ns", event->time_ns);
    json_set_number(json, "job", event->job);
    return json;
}

bool answer_events(struct exchange *exchange)
{
    uint64_t after = 0, count = USUAL_EVENTS;

    if (!exchange_number(exchange, "after", INT64_MAX, &after) ||
        !exchange_number(exchange, "count", MOST_EVENTS, &count))
        return false;

    struct transcript_reader reader = transcript_open(exchange->store, after);
    json_t *events = json_array();

    for (struct open_event opened; count-- && transcript_next_open(&reader, &opened);)
        json_array_append_new(
            events, summary_json(&exchange->web->chronicle.decoder, reader.number, &opened));
    transcript_close(&reader);
    return exchange_send_json(exchange, events);
}

bool answer_event(struct exchange *exchange)
{
    uint64_t number = 0;
    struct open_event opened;

    if (!exchange_number(exchange, "number", INT64_MAX, &number))
        return false;

    struct transcript_reader reader = transcript_open(exchange->store, number ? number - 1 : 0);
    bool found = number && transcript_next_open(&reader, &opened);

    if (found)
        event_write_text(&exchange->web->chronicle.decoder, number, &opened, true, &exchange->body);
    transcript_close(&reader);
    error_write(&exchange->error, "the run has no event %" PRIu64, number);
    return found || exchange_fail(exchange, MHD_HTTP_NOT_FOUND);
}

static json_t *mark_json(struct moment moment, const char *subject, const char *text)
{
    return json_pack("{sI sI so so}", "event", (json_int_t)moment.count, "time_ns",
                     (json_int_t)moment.clock_ns, "subject", json_text(subject), "text",
                     json_text(text));
}

/* Named checkpoints, and what was done to the devices from outside. */
bool answer_marks(struct exchange *exchange)
{
    const struct chronicle *chronicle = &exchange->web->chronicle;
    const struct chronicle_notes *notes = &chronicle->marks;
    json_t *marks = json_array();

    for (size_t i = notes->count - smaller(notes->count, MOST_EVENTS); i < notes->count; i++)
        json_array_append_new(
            marks, mark_json(notes->items[i].moment,
                             decoder_unit_name(&chronicle->decoder, notes->items[i].unit),
                             notes->items[i].text));
    for (struct checkpoint each = {0}; checkpoint_next(exchange->store, &each);)
        if (*each.name &&
            store_branch_of(exchange->store, each.serial) == exchange->web->plan.branch)
            json_array_append_new(marks, mark_json(each.moment, "checkpoint", each.name));
    return exchange_send_json(exchange, marks);
}
