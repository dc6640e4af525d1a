/* The CDC 405 card reader. */
#include "devices/cards/reader.h"
#include "devices/types.h"
#include "lib/cdc/equipment.h"
#include "lib/cdc/word.h"

#include <string.h>

enum {
    CARDS_PER_MINUTE = 1200,
    FAULTS = FAULTS_MECHANICAL | FAULT_BIT(CARD_JAM),
};

static const struct reader_model model = {.card_ns = MINUTE_NS / CARDS_PER_MINUTE};

static enum transfer_result read_card(struct operation *operation)
{
    const struct card *card = reader_feed(operation);

    if (!card)
        return TRANSFER_DECLINED;
    memcpy(operation_input(operation, CARD_COLUMNS), card->columns, sizeof card->columns);
    return TRANSFER_MADE;
}

static enum transfer_result give_status(struct operation *operation)
{
    const struct reader *reader = operation->mechanism;

    return operation_status(operation, (operation_finds_ready(operation) ? 0 : READER_NOT_READY) |
                                           (reader->count ? 0 : READER_END_OF_FILE));
}

static const struct device_function functions[] = {
    {READER_DESELECT, 0, "deselect", .any_time = true},
    {READER_GATE, 0, "gate card", .any_time = true},
    {READER_READ, 0, "read card", read_card, .faults = FAULTS},
    {READER_STATUS, 0, "status", give_status, .any_time = true},
    {0},
};

static const struct controller controller = {
    .mechanism = &reader_mechanism,
    .model = &model,
    .functions = functions,
    .word_mask = BYTE_MASK,
    .position = reader_position,
};

DEVICE_TYPE(cdc405_type, controller, .name = "cdc405", .summary = "405 card reader",
            .device = DEVICE_READER, .options = reader_timing, .faults = FAULTS,
            .fault_position = "card, from 1 at deadstart");
