/* Stretch's card punch. A character that has no holes leaves its column blank. */
#include "devices/cards/punch.h"
#include "devices/stretch_unit.h"
#include "devices/types.h"

enum {
    CARDS_PER_MINUTE = 250,
    FAULTS = FAULTS_MECHANICAL | FAULT_BIT(CARD_JAM),
};

static const struct punch_model model = {.card_ns = MINUTE_NS / CARDS_PER_MINUTE};

static enum transfer_result write_card(struct operation *operation)
{
    const char *text = stretch_unit_text(operation);
    struct card card = {0};

    for (size_t i = 0; text[i]; i++) {
        int holes = card_code_punch(&card_code_026, text[i]);

        card.columns[i] = holes < 0 ? 0 : (uint16_t)holes;
    }
    punch_card(operation, &card);
    return TRANSFER_MADE;
}

static const struct device_function functions[] = {
    STRETCH_PLAIN_LOCATE,
    {STRETCH_WRITE, 0, "write", write_card, CARD_COLUMNS, .faults = FAULTS},
    {0},
};

static const struct controller controller = {
    STRETCH_CONTROLLER,     .mechanism = &punch_mechanism, .model = &model,
    .functions = functions, .position = punch_position,
};

DEVICE_TYPE(stretch_punch_type, controller, .name = "stretch-punch",
            .summary = "Stretch card punch", .device = DEVICE_PUNCH, .faults = FAULTS,
            .fault_position = "card, from 1 at deadstart");
