/* The DATANET as a mechanism: its events, its alarm and its saved state. */
#include "devices/datanet/datanet.h"

static void create(void *mechanism, const void *model)
{
    struct datanet *datanet = mechanism;

    (void)model;
    for (unsigned i = 0; i < DATANET_LINES; i++)
        datanet->lines[i].number = i + 1;
}

static void destroy(void *mechanism)
{
    FOR_EACH_LINE (line, (struct datanet *)mechanism)
        terminal_clear(line);
}

static void handle(struct device *device, struct turn *turn, const Gh__Body *body)
{
    if (body->kind_case == GH__BODY__KIND_LINE)
        terminal_take_event(device->mechanism, body->line);
    session_serve_all(device, turn);
}

static uint64_t next_work_ns(const void *mechanism)
{
    uint64_t first_ns = NEVER_NS;

    FOR_EACH_LINE (line, (const struct datanet *)mechanism)
        first_ns = smaller(first_ns, terminal_next_due_ns(line));
    return first_ns;
}

/* The fields that a line and its saved form have alike. */
#define COPY_NUMBERS(to, from)                                                                     \
    ((to)->number = (from)->number, (to)->mode = (from)->mode, (to)->call = (from)->call,          \
     (to)->station = (from)->station, (to)->departed_station = (from)->departed_station,           \
     (to)->excess = (from)->excess, (to)->received = (from)->received,                             \
     (to)->next_room_ns = (from)->next_room_ns, (to)->room = (from)->room,                         \
     (to)->next_output_ns = (from)->next_output_ns, (to)->request = (from)->request,               \
     (to)->name = (from)->name, (to)->last_sent = (from)->last_sent,                               \
     (to)->break_owed = (from)->break_owed, (to)->send_owed = (from)->send_owed,                   \
     (to)->wanted = (from)->wanted, (to)->tape_runs = (from)->tape_runs,                           \
     (to)->card_count = (from)->card_count, (to)->deck_opened = (from)->deck_opened,               \
     (to)->deck_waits = (from)->deck_waits, (to)->deck_ended = (from)->deck_ended,                 \
     (to)->deck_copies = (from)->deck_copies)

static Gh__DatanetLine *save_line(const struct terminal_line *line, struct arena *arena)
{
    Gh__DatanetLine *saved = message_new(arena, &gh__datanet_line__descriptor);

    COPY_NUMBERS(saved, line);
    saved->editing = field_of_bytes(buffer_bytes(&line->editing));
    saved->typed = field_of_bytes(buffer_bytes(&line->typed));
    saved->output = field_of_bytes(buffer_bytes(&line->output));
    saved->input = field_of_bytes(buffer_bytes(&line->input));
    saved->cards = (uint64_t *)line->cards;
    saved->n_cards = ssf_block_length(line->cards);
    return saved;
}

static void *save(const void *mechanism, struct arena *arena)
{
    const struct datanet *datanet = mechanism;
    Gh__DatanetState *saved = message_new(arena, &gh__datanet_state__descriptor);

    FOR_EACH_LINE (line, datanet)
        if (line->call || line->departed_station)
            ARENA_PUSH(arena, saved->lines, saved->n_lines, save_line(line, arena));
    saved->refuses_calls = datanet->refuses_calls;
    saved->announced = datanet->announced;
    saved->last_served = datanet->last_served;
    saved->offer = (uint64_t *)datanet->offer.words;
    saved->n_offer = datanet->offer.count;
    saved->offer_call = datanet->offer_call;
    saved->rejection = (uint64_t *)datanet->rejection.words;
    saved->n_rejection = datanet->rejection.count;
    saved->retries = datanet->retries;
    saved->icms = datanet->icms;
    return saved;
}

static bool load_words(uint64_t *words, size_t most, const uint64_t *saved, size_t count)
{
    for (size_t i = 0; i < count && i < most; i++)
        words[i] = saved[i] & GE_WORD_MASK;
    return count <= most;
}

static bool load_message(struct icm_message *message, const uint64_t *saved, size_t count)
{
    message->count = count;
    return load_words(message->words, COUNT_OF(message->words), saved, count);
}

static bool load_text(struct buffer *text, ProtobufCBinaryData saved)
{
    if (saved.len)
        buffer_append(text, saved.data, saved.len);
    return strlen(buffer_text(text)) == text->size;
}

static bool load_line(struct datanet *datanet, const Gh__DatanetLine *saved)
{
    if (saved->number - 1 >= DATANET_LINES || (unsigned)saved->mode > MODE(HANGING_UP) ||
        saved->input.len > ICM_MOST_INPUT)
        return false;

    struct terminal_line *line = &datanet->lines[saved->number - 1];

    terminal_clear(line);
    COPY_NUMBERS(line, saved);
    return load_text(&line->editing, saved->editing) && load_text(&line->typed, saved->typed) &&
           load_text(&line->output, saved->output) && load_text(&line->input, saved->input) &&
           load_words(line->cards, SSF_BLOCK_WORDS, saved->cards, saved->n_cards);
}

static bool load(void *mechanism, const void *message, struct error *error)
{
    struct datanet *datanet = mechanism;
    const Gh__DatanetState *saved = message;
    bool fits = load_message(&datanet->offer, saved->offer, saved->n_offer) &&
                load_message(&datanet->rejection, saved->rejection, saved->n_rejection);

    for (size_t i = 0; fits && i < saved->n_lines; i++)
        fits = load_line(datanet, saved->lines[i]);
    datanet->refuses_calls = saved->refuses_calls;
    datanet->announced = saved->announced;
    datanet->last_served = saved->last_served;
    datanet->offer_call = saved->offer_call;
    datanet->retries = saved->retries;
    datanet->icms = saved->icms;
    return fits || error_set(error, "the saved state does not fit a DATANET-30");
}

static void describe(const void *mechanism, struct buffer *text)
{
    const struct datanet *datanet = mechanism;
    unsigned calls = 0;

    FOR_EACH_LINE (line, datanet)
        calls += line->call != 0;
    buffer_printf(text, "%u of %d lines in use%s", calls, DATANET_LINES,
                  datanet->refuses_calls ? ", taking no calls" : "");
}

const struct mechanism_type datanet_mechanism = {
    .size = sizeof(struct datanet),
    .create = create,
    .destroy = destroy,
    .state_type = &gh__datanet_state__descriptor,
    .save = save,
    .load = load,
    .describe = describe,
    .handle = handle,
    .next_work_ns = next_work_ns,
};
