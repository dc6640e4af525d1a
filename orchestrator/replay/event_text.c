/* Events decoded for people. */
#include "orchestrator/replay/event_text.h"

#include "lib/base/alloc.h"
#include "lib/unit/channel.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/live/order_check.h"
#include "orchestrator/store/settings.h"
#include "orchestrator/time_text.h"

#include <ctype.h>
#include <inttypes.h>

enum {
    FIRST_WORDS = 8,
    WORDS_TO_A_LINE = 15,
};

const char event_text_heading[] =
    "  EVENT         SECONDS  FROM        TO       CHANNEL   JOB  WHAT\n";

bool decoder_open(struct decoder *decoder, struct store *store, struct error *error)
{
    struct arena scratch = {0};

    *decoder = (struct decoder){0};
    decoder->installation = settings_installation(store, &decoder->arena, error);
    if (!decoder->installation)
        return false;
    decoder->machine = catalogue_machine(decoder->installation->machine);
    for (struct input input = {0}; inputs_next(store, &input, &scratch); arena_reset(&scratch)) {
        const Gh__Body *body =
            message_unpack(&scratch, &gh__body__descriptor, bytes_of_field(input.event->body));

        if (body && body->kind_case == GH__BODY__KIND_PLUG)
            ARENA_PUSH(&decoder->arena, decoder->installation->units,
                       decoder->installation->n_units, message_copy(&decoder->arena, body->plug));
    }
    arena_free(&scratch);
    return store_check(store, error);
}

void decoder_close(struct decoder *decoder)
{
    arena_free(&decoder->arena);
    buffer_free(&decoder->name);
    buffer_free(&decoder->detail);
}

static const Gh__UnitConfig *config_of(const struct decoder *decoder, uint32_t unit)
{
    return unit && unit <= decoder->installation->n_units ? decoder->installation->units[unit - 1]
                                                          : NULL;
}

const char *decoder_unit_name(const struct decoder *decoder, uint32_t unit)
{
    const Gh__UnitConfig *config = config_of(decoder, unit);

    return config ? config->name : "outside";
}

const char *decoder_function_name(const struct decoder *decoder, const Gh__Event *event,
                                  uint32_t function)
{
    const Gh__UnitConfig *config = config_of(decoder, event->target);

    if (!config || !config->on_channel)
        config = config_of(decoder, event->source);

    const struct unit_type *type = config ? catalogue_unit_type(config->type) : NULL;
    const char *name = type && type->function_name ? type->function_name(function) : NULL;

    return name ? name : "unknown function";
}

const char *body_kind_name(const Gh__Body *body)
{
    const ProtobufCFieldDescriptor *field =
        protobuf_c_message_descriptor_get_field(&gh__body__descriptor, body->kind_case);

    return field ? field->name : "unknown";
}

const Gh__Conversation *body_conversation(const Gh__Body *body)
{
    return body->kind_case == GH__BODY__KIND_CONVERSATION ? body->conversation
           : body->kind_case == GH__BODY__KIND_ANSWER     ? body->answer
                                                          : NULL;
}

static void quote(const char *text, struct buffer *out)
{
    static const char moves[] = "\n\f\r", letters[] = "nfr";

    buffer_append_char(out, '"');
    for (; *text; text++) {
        const char *move = strchr(moves, *text);

        if (move)
            buffer_printf(out, "\\%c", letters[move - moves]);
        else
            buffer_printf(out, "%c", isprint((unsigned char)*text) ? *text : '?');
    }
    buffer_append_char(out, '"');
}

static void explain_cards(const Gh__Cards *cards, const struct card_code *code,
                          struct buffer *detail)
{
    struct buffer line = {0};
    struct card first;

    buffer_printf(detail, "%zu", cards->columns.len / sizeof first);
    if (cards->columns.len < sizeof first)
        return;
    memcpy(&first, cards->columns.data, sizeof first);
    deck_format_card(&first, code, &line);
    buffer_printf(detail, ", from \"%.*s\"", (int)line.size - 1, buffer_text(&line));
    buffer_free(&line);
}

static void explain_reel(const Gh__Reel *reel, struct buffer *detail)
{
    buffer_printf(detail, "%zu bytes at %" PRIu64 "%s", reel->image.len, reel->offset,
                  reel->last ? ", the last" : "");
}

static void explain_line(const Gh__Line *line, struct buffer *detail)
{
    static const char *const news[] = {
        [GH__LINE__KIND__CALL] = "call",
        [GH__LINE__KIND__BREAK] = "break",
        [GH__LINE__KIND__HANG_UP] = "hang up",
    };
    struct buffer text = {0};

    if (line->kind == GH__LINE__KIND__HANG_UP_ALL) {
        buffer_append_text(detail, "all calls are over");
        return;
    }
    buffer_printf(detail, "%u, ", line->line);
    buffer_append(&text, line->text.data, line->text.len);
    if (line->kind == GH__LINE__KIND__TEXT)
        quote(buffer_text(&text), detail);
    else if (line->kind == GH__LINE__KIND__ROOM)
        buffer_printf(detail, "room for %u more", line->room);
    else if ((size_t)line->kind < COUNT_OF(news))
        buffer_append_text(detail, news[line->kind]);
    buffer_free(&text);
}

static void explain_detail(const Gh__Body *body, const struct card_code *code,
                           struct buffer *detail)
{
    switch (body->kind_case) {
    case GH__BODY__KIND_PRINTED:
    case GH__BODY__KIND_SHOWN:
    case GH__BODY__KIND_TYPED:
        quote(body->printed->text, detail); /* all three are one member of the union */
        break;
    case GH__BODY__KIND_CARDS:
    case GH__BODY__KIND_PUNCHED:
        explain_cards(body->cards, code, detail);
        break;
    case GH__BODY__KIND_MOUNT:
    case GH__BODY__KIND_UNLOADED:
        explain_reel(body->mount, detail);
        break;
    case GH__BODY__KIND_ANSWER:
        buffer_append_text(detail, body->answer->unanswered ? "a function was not accepted" : "");
        break;
    case GH__BODY__KIND_ATTENTION:
        buffer_append_text(detail, body->attention->ready ? "ready" : "not ready");
        break;
    case GH__BODY__KIND_POWER:
        buffer_append_text(detail, body->power->on ? "on" : "off");
        break;
    case GH__BODY__KIND_FAULT:
        buffer_append_text(detail, fault_name((unsigned)body->fault->kind)
                                       ? fault_name((unsigned)body->fault->kind)
                                       : "unknown");
        break;
    case GH__BODY__KIND_LINE:
        explain_line(body->line, detail);
        break;
    case GH__BODY__KIND_PLUG:
        quote(body->plug->name, detail);
        break;
    case GH__BODY__KIND_JOB_ENDED:
        quote(body->job_ended->name, detail);
        buffer_append_text(detail, body->job_ended->aborted ? " aborted" : "");
        break;
    default:
        break;
    }
}

/* A conversation goes by its first transfer that moves the most words, if any moves some. */
static const Gh__Transfer *main_transfer(const Gh__Conversation *conversation)
{
    const Gh__Transfer *chosen = NULL;
    size_t most = 0;

    for (size_t i = 0; conversation && i < conversation->n_transfers; i++) {
        const Gh__Transfer *each = conversation->transfers[i];
        size_t words = transfer_words(each).count + each->input_count;

        if (words > most) {
            most = words;
            chosen = each;
        }
    }
    return chosen;
}

void decoder_explain(struct decoder *decoder, const struct open_event *opened)
{
    const Gh__Transfer *transfer = main_transfer(body_conversation(opened->body));

    buffer_truncate(&decoder->name, 0);
    buffer_truncate(&decoder->detail, 0);
    if (decoder->machine &&
        decoder->machine->explain(opened->body, &decoder->name, &decoder->detail))
        return;
    buffer_append_text(&decoder->name,
                       transfer ? decoder_function_name(decoder, opened->event, transfer->function)
                                : body_kind_name(opened->body));
    explain_detail(opened->body, machine_card_code(decoder->machine), &decoder->detail);
}

static void write_transfer(const struct decoder *decoder, const Gh__Event *event,
                           const Gh__Transfer *transfer, bool all_words, struct buffer *text)
{
    struct channel_words words = transfer_words(transfer);
    size_t shown = all_words || words.count <= FIRST_WORDS ? words.count : FIRST_WORDS;

    buffer_printf(text, "%*s%04o %s", EVENT_TRANSFER_INDENT, "", transfer->function,
                  decoder_function_name(decoder, event, transfer->function));
    if (transfer->input_count && !words.count)
        buffer_printf(text, ", input %u", transfer->input_count);
    if (transfer->guard_mask)
        buffer_printf(text, ", go on if word %u & %04o = %04o", transfer->guard_index,
                      transfer->guard_mask, transfer->guard_value);
    for (size_t i = 0; i < shown; i++) {
        if (shown > FIRST_WORDS && i % WORDS_TO_A_LINE == 0)
            buffer_printf(text, "\n%*s    ", EVENT_TRANSFER_INDENT, "");
        else if (i == 0)
            buffer_append_char(text, ':');
        buffer_printf(text, " %04o", words.words[i]);
    }
    if (shown < words.count)
        buffer_printf(text, " ... (%zu words)", words.count);
}

static bool is_repeat(const Gh__Transfer *one, const Gh__Transfer *next)
{
    return one->function == next->function && !one->words.len && !next->words.len &&
           one->input_count == next->input_count && one->guard_mask == next->guard_mask &&
           one->guard_index == next->guard_index && one->guard_value == next->guard_value;
}

void event_write_text(struct decoder *decoder, uint64_t number, const struct open_event *opened,
                      bool all_words, struct buffer *text)
{
    const Gh__Event *event = opened->event;
    const Gh__Conversation *conversation = body_conversation(opened->body);

    decoder_explain(decoder, opened);
    buffer_printf(text, "%7" PRIu64 " %15s  %-8s -> %-8s ", number,
                  time_format(event->time_ns).text, decoder_unit_name(decoder, event->source),
                  decoder_unit_name(decoder, event->target));
    if (event->on_channel)
        buffer_printf(text, "ch %02o  ", event->channel);
    else
        buffer_append_text(text, "       ");
    buffer_printf(text, " %5.0u  ", event->job);
    if (main_transfer(conversation))
        buffer_printf(text, "%s: ", body_kind_name(opened->body));
    buffer_printf(text, "%s%s%s\n", buffer_text(&decoder->name), decoder->detail.size ? ": " : "",
                  buffer_text(&decoder->detail));
    for (size_t i = 0, times; conversation && i < conversation->n_transfers; i += times) {
        Gh__Transfer *const *transfer = conversation->transfers + i;

        for (times = 1;
             i + times < conversation->n_transfers && is_repeat(transfer[0], transfer[times]);)
            times++;
        write_transfer(decoder, event, *transfer, all_words, text);
        buffer_printf(text, times > 1 ? " (%zu times)\n" : "\n", times);
    }
}
