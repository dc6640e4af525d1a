/* The card reader mechanism: a hopper and a feed. */
#include "devices/cards/reader.h"

#include <inttypes.h>
#include <string.h>

_Static_assert(sizeof(struct hopper_slot) == 164, "slots are part of the checkpoint format");

const struct card *reader_feed(struct operation *operation)
{
    struct reader *reader = operation->mechanism;
    const struct hopper_slot *slots = (const void *)reader->hopper.bytes;
    const struct hopper_slot *slot = &slots[reader->first];

    if (operation->carries_job && operation->job != slot->job) {
        device_owe_attention(operation->device, operation->now_ns);
        return NULL;
    }
    operation->carries_job = true;
    operation->job = slot->job;
    operation->now_ns += reader->model->card_ns;
    reader->cards_read++;
    reader->count--;
    reader->first = reader->count ? (reader->first + 1) % READER_HOPPER_CARDS : 0;
    return &slot->card;
}

uint64_t reader_position(const struct operation *operation)
{
    return ((const struct reader *)operation->mechanism)->cards_read + 1;
}

static void add_card(struct reader *reader, const uint8_t *columns, uint32_t job)
{
    size_t index = (reader->first + reader->count++) % READER_HOPPER_CARDS;
    struct hopper_slot slot = {.job = job};

    memcpy(&slot.card, columns, sizeof slot.card);
    memcpy(pages_touch(&reader->hopper, index * sizeof slot, sizeof slot), &slot, sizeof slot);
}

void reader_handle(struct device *device, struct turn *turn, const Gh__Body *body)
{
    struct reader *reader = device->mechanism;

    if (body->kind_case != GH__BODY__KIND_CARDS)
        return;

    struct bytes columns = bytes_of_field(body->cards->columns);
    size_t count = columns.size / sizeof(struct card);

    if (columns.size % sizeof(struct card)) {
        device_complain(device, turn, "a deck with part of a card was not put in");
    } else if (count > READER_HOPPER_CARDS - reader->count) {
        device_complain(device, turn, "the hopper is full; a deck was not put in");
    } else if (count) {
        if (!reader->count)
            device_owe_attention(device, turn_now(turn));
        for (size_t i = 0; i < count; i++)
            add_card(reader, columns.data + i * sizeof(struct card), turn_event(turn)->job);
    }
}

uint64_t reader_ready_ns(const void *mechanism)
{
    return ((const struct reader *)mechanism)->count ? 0 : NEVER_NS;
}

void reader_create(void *mechanism, const void *model)
{
    struct reader *reader = mechanism;

    reader->model = model;
    pages_create(&reader->hopper, READER_HOPPER_CARDS * sizeof(struct hopper_slot));
}

struct pages *reader_pages(void *mechanism)
{
    return &((struct reader *)mechanism)->hopper;
}

void reader_destroy(void *mechanism)
{
    pages_destroy(reader_pages(mechanism));
}

static void fix_time(void *mechanism, uint64_t card_ns)
{
    struct reader *reader = mechanism;

    reader->fixed.card_ns = card_ns;
    reader->model = &reader->fixed;
}

static void *save(const void *mechanism, struct arena *arena)
{
    const struct reader *reader = mechanism;
    Gh__ReaderState *state = message_new(arena, &gh__reader_state__descriptor);

    state->first = reader->first;
    state->count = reader->count;
    state->cards_read = reader->cards_read;
    return state;
}

static bool load(void *mechanism, const void *message, struct error *error)
{
    struct reader *reader = mechanism;
    const Gh__ReaderState *state = message;

    if (state->first >= READER_HOPPER_CARDS || state->count > READER_HOPPER_CARDS)
        return error_set(error, "the saved cards lie outside the hopper");
    reader->first = state->first;
    reader->count = state->count;
    reader->cards_read = state->cards_read;
    return true;
}

static void describe(const void *mechanism, struct buffer *text)
{
    const struct reader *reader = mechanism;

    buffer_printf(text, "cards: %" PRIu32 " in the hopper, %" PRIu64 " read", reader->count,
                  reader->cards_read);
}

const struct mechanism_type reader_mechanism = {
    .size = sizeof(struct reader),
    .fix_time = fix_time,
    .state_type = &gh__reader_state__descriptor,
    .save = save,
    .load = load,
    .describe = describe,
    READER_HOPPER_METHODS,
};
