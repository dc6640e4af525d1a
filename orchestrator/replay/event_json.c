/* Events as lines of JSON, and back. */
#include "orchestrator/replay/event_json.h"

#include "orchestrator/time_text.h"

#include <inttypes.h>

json_t *event_plain_json(const struct decoder *decoder, const struct open_event *opened)
{
    const Gh__Event *event = opened->event;
    const char *kind = body_kind_name(opened->body);
    json_t *wrapped = message_to_json(opened->body), *body = json_object_get(wrapped, kind);
    json_t *json = json_pack("{sI so so so sI sI ss sO?}", "time_ns", (json_int_t)event->time_ns,
                             "source", json_text(decoder_unit_name(decoder, event->source)), "unit",
                             json_text(decoder_unit_name(decoder, event->target)), "channel",
                             event->on_channel ? json_integer(event->channel) : json_null(),
                             "address", (json_int_t)event->address, "job", (json_int_t)event->job,
                             "kind", kind, "body", body);

    if (event->by_switch)
        json_object_set_new(json, "by_switch", json_true());
    json_decref(wrapped);
    return json;
}

void event_write_json(struct decoder *decoder, uint64_t number, const struct open_event *opened,
                      struct buffer *text)
{
    const Gh__Conversation *conversation = body_conversation(opened->body);
    json_t *plain = event_plain_json(decoder, opened),
           *json = json_pack("{sI}", "event", (json_int_t)number);
    json_t *body = json_incref(json_object_get(plain, "body"));

    for (size_t i = 0; conversation && i < conversation->n_transfers; i++)
        json_object_set_new(json_array_get(json_object_get(body, "transfers"), i), "name",
                            json_string(decoder_function_name(
                                decoder, opened->event, conversation->transfers[i]->function)));
    decoder_explain(decoder, opened);
    json_object_del(plain, "body"); /* to put it last, since it is long */
    json_object_update_new(json, plain);
    json_object_set_new(json, "function", json_text(buffer_text(&decoder->name)));
    json_object_set_new(json, "detail", json_text(buffer_text(&decoder->detail)));
    json_object_set_new(json, "body", body);
    json_append(json, JSON_COMPACT, text);
    buffer_append_char(text, '\n');
    json_decref(json);
}

static bool unit_from_name(const struct decoder *decoder, const char *name, uint32_t *unit,
                           struct error *error)
{
    const Gh__UnitConfig *config = installation_find(decoder->installation, name);

    *unit = config ? config->id : UNIT_OUTSIDE;
    return config || strcmp(name, decoder_unit_name(decoder, UNIT_OUTSIDE)) == 0 ||
           installation_name_units(decoder->installation, name, error);
}

bool event_from_json(const struct decoder *decoder, json_t *json, struct arena *arena,
                     struct open_event *opened, struct error *error)
{
    const char *source = decoder_unit_name(decoder, UNIT_OUTSIDE), *target, *kind;
    json_int_t time_ns = 0, address = 0, job = 0;
    json_t *body, *channel = NULL;
    json_error_t complaint;
    int by_switch = false;

    if (json_unpack_ex(json, &complaint, 0, "{s?I s?s ss s?o s?I s?I s?b ss so}", "time_ns",
                       &time_ns, "source", &source, "unit", &target, "channel", &channel, "address",
                       &address, "job", &job, "by_switch", &by_switch, "kind", &kind, "body",
                       &body) != 0)
        return error_set(error, "%s", complaint.text);
    if (time_ns < 0 || time_ns > INT64_MAX / 2)
        return error_set(error, "time_ns is out of range");
    if (!protobuf_c_message_descriptor_get_field_by_name(&gh__body__descriptor, kind))
        return error_set(error, "there is no kind of event '%s'", kind);

    json_t *wrapped = json_pack("{sO}", kind, body);
    Gh__Event *event = opened->event = message_new(arena, &gh__event__descriptor);

    opened->body = message_from_json(wrapped, &gh__body__descriptor, arena, error);
    json_decref(wrapped);
    if (!opened->body)
        return false;
    event->time_ns = (uint64_t)time_ns;
    event->on_channel = json_is_integer(channel);
    event->channel = (uint32_t)json_integer_value(channel);
    event->address = (uint32_t)address;
    event->job = (uint32_t)job;
    event->by_switch = by_switch;
    event->body = message_pack_in(arena, opened->body);
    return unit_from_name(decoder, source, &event->source, error) &&
           unit_from_name(decoder, target, &event->target, error);
}

void event_explain_difference(struct decoder *decoder, uint64_t number, struct bytes recorded,
                              struct bytes replayed, struct error *error)
{
    struct arena arena = {0};
    struct buffer text = {0};
    struct open_event old, new;
    json_t *old_json = recorded.size && event_open(recorded, &arena, &old)
                           ? event_plain_json(decoder, &old)
                           : NULL;
    json_t *new_json = replayed.size && event_open(replayed, &arena, &new)
                           ? event_plain_json(decoder, &new)
                           : NULL;
    const Gh__Event *event = old_json ? old.event : new_json ? new.event : NULL;

    buffer_printf(&text, "event %" PRIu64, number);
    if (event)
        buffer_printf(&text, ", from %s to %s at %s s,", decoder_unit_name(decoder, event->source),
                      decoder_unit_name(decoder, event->target), time_format(event->time_ns).text);
    buffer_append_text(&text, " differs: ");
    json_explain_difference(old_json, new_json, (const char *const[]){"recorded", "replayed"},
                            &text);
    error_write(error, "%s", buffer_text(&text));
    json_decref(old_json);
    json_decref(new_json);
    buffer_free(&text);
    arena_free(&arena);
}
