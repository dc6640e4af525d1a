/* The Exchange: it carries out one instruction on each channel, and moves the bytes to and from
 * memory. */
#include "channeld/exchange/exchange.h"

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/stretch/exchange.h"
#include "lib/unit/channel.h"
#include "lib/unit/frame.h"
#include "proto/stretch_state.pb-c.h"

/* To take an instruction, or to raise an interrupt. */
#define EXCHANGE_NS (10 * MICROSECOND_NS)

enum {
    MOST_WORDS = STRETCH_MOST_BYTES / STRETCH_WORD_BYTES,
    BYTE_BITS = 8,
};

struct exchange {
    uint32_t cpu;
    uint32_t places[MAX_UNITS + 1]; /* by unit id: its channel and address, as one number */
    Gh__StretchIssue under_way[STRETCH_CHANNELS]; /* no operation: the channel is free */
};

static void note_place(struct exchange *exchange, const Gh__UnitConfig *device)
{
    if (device->id < COUNT_OF(exchange->places))
        exchange->places[device->id] = device->channel * STRETCH_CHANNEL_UNITS + device->address;
}

static void *create(const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct exchange *exchange = alloc_zeroed(1, sizeof *exchange);
    const Gh__UnitConfig *cpu = installation_find(installation, STRETCH_CPU_NAME);

    (void)config;
    for (size_t i = 0; i < installation->n_units; i++)
        note_place(exchange, installation->units[i]);
    exchange->cpu = cpu ? cpu->id : UNIT_OUTSIDE;
    return exchange;
}

static void interrupt(const struct exchange *exchange, struct turn *turn, uint32_t channel,
                      uint32_t unit, uint32_t status, size_t count)
{
    Gh__StretchInterrupt news = GH__STRETCH_INTERRUPT__INIT;

    news.channel = channel;
    news.unit = unit;
    news.status = status;
    news.count = (uint32_t)count;
    turn_send(turn, exchange->cpu, EXCHANGE_NS, BODY(STRETCH_INTERRUPT, stretch_interrupt, &news));
}

static size_t words_for(size_t bytes)
{
    return (bytes + STRETCH_WORD_BYTES - 1) / STRETCH_WORD_BYTES;
}

static enum stretch_status check(const Gh__StretchIssue *issue)
{
    if (issue->channel >= STRETCH_CHANNELS || issue->operation <= STRETCH_LOCATE ||
        issue->operation >= STRETCH_OPERATIONS)
        return STRETCH_BAD_OPERATION;
    if (issue->arc >= STRETCH_TRACKS * STRETCH_TRACK_ARCS)
        return STRETCH_BAD_ARC;
    if (issue->count > STRETCH_MOST_BYTES ||
        issue->address + words_for(issue->count) > STRETCH_MEMORY_WORDS)
        return STRETCH_BAD_CONTROL_WORD;
    return STRETCH_END_OF_OPERATION;
}

/* Without the message's unknown fields, which do not outlast it. */
static void remember(struct exchange *exchange, const Gh__StretchIssue *issue)
{
    Gh__StretchIssue *kept = &exchange->under_way[issue->channel];

    *kept = *issue;
    kept->base = (ProtobufCMessage)PROTOBUF_C_MESSAGE_INIT(&gh__stretch_issue__descriptor);
}

static void converse(struct turn *turn, const Gh__StretchIssue *issue)
{
    Gh__Transfer locate = GH__TRANSFER__INIT, operation = GH__TRANSFER__INIT;
    Gh__Conversation conversation = GH__CONVERSATION__INIT;
    uint16_t arc[] = {(uint16_t)(issue->arc >> BYTE_BITS), (uint8_t)issue->arc};
    uint16_t bytes[STRETCH_MOST_BYTES];
    uint64_t words[MOST_WORDS];

    locate.function = STRETCH_LOCATE;
    locate.input_count = 1;
    locate.guard_mask = UINT8_MAX;
    locate.guard_value = STRETCH_END_OF_OPERATION;
    transfer_set_words(&locate, arc, issue->arc ? COUNT_OF(arc) : 0);
    operation.function = issue->operation;
    operation.input_count = 1 + (stretch_reads(issue->operation) ? issue->count : 0);
    if (issue->operation == STRETCH_WRITE) {
        turn_read_block(turn, issue->address, words, words_for(issue->count));
        for (size_t i = 0; i < issue->count; i++)
            bytes[i] = ((const uint8_t *)words)[i];
        transfer_set_words(&operation, bytes, issue->count);
    }
    conversation.transfers = (Gh__Transfer *[]){&locate, &operation};
    conversation.n_transfers = 2;
    turn_send_on_channel(turn, issue->channel, issue->unit, EXCHANGE_NS,
                         BODY(CONVERSATION, conversation, &conversation));
}

static void start(struct exchange *exchange, struct turn *turn, const Gh__StretchIssue *issue)
{
    enum stretch_status refusal = check(issue);

    if (!refusal && exchange->under_way[issue->channel].operation)
        refusal = STRETCH_CHANNEL_BUSY;
    if (refusal) {
        interrupt(exchange, turn, issue->channel, issue->unit, refusal, 0);
        return;
    }
    remember(exchange, issue);
    converse(turn, issue);
}

static void finish(struct exchange *exchange, struct turn *turn, const Gh__Conversation *answer)
{
    Gh__StretchIssue *issue = &exchange->under_way[turn_event(turn)->channel % STRETCH_CHANNELS];
    struct channel_words input = {0};
    uint64_t words[MOST_WORDS] = {0};

    if (!issue->operation)
        return;
    if (answer->n_transfers && !answer->unanswered)
        input = transfer_words(answer->transfers[answer->n_transfers - 1]);

    size_t count = input.count ? smaller(input.count - 1, issue->count) : 0;

    for (size_t i = 0; i < count; i++)
        ((uint8_t *)words)[i] = (uint8_t)input.words[1 + i];
    turn_write_block(turn, issue->address, words, words_for(count));
    interrupt(exchange, turn, issue->channel, issue->unit,
              input.count ? input.words[0] : STRETCH_NO_ANSWER, count);
    issue->operation = 0;
}

static void pass_signal(const struct exchange *exchange, struct turn *turn)
{
    uint32_t place = exchange->places[turn_event(turn)->source % COUNT_OF(exchange->places)];

    interrupt(exchange, turn, place / STRETCH_CHANNEL_UNITS, place % STRETCH_CHANNEL_UNITS,
              STRETCH_SIGNAL, 0);
}

static void plug(struct exchange *exchange, struct turn *turn, const Gh__Body *body)
{
    note_place(exchange, body->plug);
    turn_send(turn, exchange->cpu, EXCHANGE_NS, body);
}

static void handle(void *unit, struct turn *turn, const Gh__Body *body)
{
    if (body->kind_case == GH__BODY__KIND_STRETCH_ISSUE)
        start(unit, turn, body->stretch_issue);
    else if (body->kind_case == GH__BODY__KIND_ANSWER)
        finish(unit, turn, body->answer);
    else if (body->kind_case == GH__BODY__KIND_ATTENTION && body->attention->ready)
        pass_signal(unit, turn);
    else if (body->kind_case == GH__BODY__KIND_PLUG)
        plug(unit, turn, body);
}

static void save(const void *unit, struct buffer *state)
{
    const struct exchange *exchange = unit;
    Gh__StretchExchange saved = GH__STRETCH_EXCHANGE__INIT;
    Gh__StretchIssue *under_way[STRETCH_CHANNELS];

    saved.places = (uint32_t *)exchange->places;
    saved.n_places = COUNT_OF(exchange->places);
    saved.under_way = under_way;
    for (size_t i = 0; i < STRETCH_CHANNELS; i++)
        if (exchange->under_way[i].operation)
            under_way[saved.n_under_way++] = (Gh__StretchIssue *)&exchange->under_way[i];
    message_pack(&saved, state);
}

static bool load(void *unit, struct bytes state, struct error *error)
{
    struct exchange *exchange = unit;
    struct arena arena = {0};
    const Gh__StretchExchange *saved =
        message_unpack(&arena, &gh__stretch_exchange__descriptor, state);
    bool sound = saved;

    for (size_t i = 0; sound && i < smaller(saved->n_places, COUNT_OF(exchange->places)); i++)
        exchange->places[i] = saved->places[i];
    for (size_t i = 0; sound && i < saved->n_under_way; i++) {
        sound = check(saved->under_way[i]) == STRETCH_END_OF_OPERATION;
        if (sound)
            remember(exchange, saved->under_way[i]);
    }
    arena_free(&arena);
    return sound || error_set(error, "the saved state is not that of an Exchange");
}

static void describe(const void *unit, struct buffer *text)
{
    const struct exchange *exchange = unit;
    size_t busy = 0;

    for (unsigned channel = 0; channel < STRETCH_CHANNELS; channel++)
        if (exchange->under_way[channel].operation)
            buffer_printf(text, "%s %o", busy++ ? "," : "busy channels:", channel);
    if (!busy)
        buffer_append_text(text, "all channels free");
}

const struct unit_type stretch_exchange_type = {
    .name = "stretch-exchange",
    .summary = "Stretch's Exchange",
    .create = create,
    .destroy = free,
    .handle = handle,
    .save = save,
    .load = load,
    .describe = describe,
};
