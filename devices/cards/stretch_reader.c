/* Stretch's card reader. It gives characters; a card with 6-7-8-9 in column 1 ends a job. */
#include "devices/cards/reader.h"
#include "devices/stretch_unit.h"
#include "devices/types.h"

enum {
    CARDS_PER_MINUTE = 1000,
    FAULTS = FAULTS_MECHANICAL | FAULT_BIT(CARD_JAM),
};

static const struct reader_model model = {.card_ns = MINUTE_NS / CARDS_PER_MINUTE};

static enum transfer_result read_card(struct operation *operation)
{
    const struct card *card = reader_feed(operation);
    uint8_t text[CARD_COLUMNS];

    if (!card)
        return TRANSFER_DECLINED;
    if (card->columns[0] == PUNCH_6_7_8_9)
        return stretch_unit_end(operation, STRETCH_END_EXCEPTION);
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        char character = card_code_read(&card_code_026, card->columns[i]);

        text[i] = character ? (uint8_t)character : '?';
    }
    return stretch_unit_give(operation, (struct bytes){text, sizeof text});
}

static const struct device_function functions[] = {
    STRETCH_PLAIN_LOCATE,
    {STRETCH_READ, 0, "read", read_card, .faults = FAULTS},
    {0},
};

static const struct controller controller = {
    STRETCH_CONTROLLER,     .mechanism = &reader_mechanism, .model = &model,
    .functions = functions, .position = reader_position,
};

DEVICE_TYPE(stretch_reader_type, controller, .name = "stretch-reader",
            .summary = "Stretch card reader", .device = DEVICE_READER, .options = reader_timing,
            .faults = FAULTS, .fault_position = "card, from 1 at deadstart");
