/* GE's card reader. */
#include "devices/cards/reader.h"
#include "devices/ge_peripheral.h"
#include "devices/types.h"

enum {
    CARDS_PER_MINUTE = 900,
    FAULTS = GE_FAULTS | FAULT_BIT(CARD_JAM),
};

static const struct reader_model model = {.card_ns = MINUTE_NS / CARDS_PER_MINUTE};

static enum transfer_result give_binary(struct operation *operation, const struct card *card)
{
    uint16_t *words = peripheral_input(operation, GE_BINARY_CARD_WORDS * GE_CHARACTERS_PER_WORD);

    for (size_t i = 0; i < operation->input.count && i < CARD_COLUMNS; i++)
        words[i] = card->columns[i];
    return TRANSFER_MADE;
}

static enum transfer_result give_bcd(struct operation *operation, const struct card *card)
{
    uint8_t codes[GE_BCD_CARD_WORDS * GE_CHARACTERS_PER_WORD];
    bool valid = true;

    memset(codes, GE_BCD_BLANK, sizeof codes);
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        char character = card_code_read(&card_code_ge, card->columns[i] & CARD_COLUMN_MASK);

        codes[i] = (uint8_t)(character ? ge_bcd_from_ascii(character) : GE_BCD_IGNORE);
        valid = valid && character;
    }
    peripheral_input_characters(operation, (struct bytes){codes, sizeof codes}, GE_BCD_BLANK);
    return valid ? TRANSFER_MADE : peripheral_end(operation, GE_DATA_ALERT, GE_CARD_INVALID_PUNCH);
}

static enum transfer_result read_card(struct operation *operation, unsigned command)
{
    /* The card is put back, as the operator would. */
    if (operation->mishap.parity_error) {
        operation->now_ns += ((const struct reader *)operation->mechanism)->model->card_ns;
        return peripheral_refuse(operation, GE_DATA_ALERT, GE_CARD_DUAL_READ);
    }

    const struct card *card = reader_feed(operation);

    if (!card)
        return TRANSFER_DECLINED;
    if (command == GE_READ_CARD_BINARY ||
        (command == GE_READ_CARD_MIXED && (card->columns[0] & PUNCH_7_9) == PUNCH_7_9))
        return give_binary(operation, card);
    return give_bcd(operation, card);
}

static enum transfer_result read_binary(struct operation *operation)
{
    return read_card(operation, GE_READ_CARD_BINARY);
}

static enum transfer_result read_bcd(struct operation *operation)
{
    return read_card(operation, GE_READ_CARD_BCD);
}

static enum transfer_result read_mixed(struct operation *operation)
{
    return read_card(operation, GE_READ_CARD_MIXED);
}

static uint32_t condition(const struct operation *operation, bool declined)
{
    if (operation_is_held(operation, FAULT_BIT(CARD_JAM)))
        return ge_status(GE_ATTENTION, GE_CARD_JAM);
    if (operation_is_held(operation, FAULT_BIT(NOT_READY)))
        return ge_status(GE_ATTENTION, GE_CARD_HALTED);
    if (declined || !operation_finds_ready(operation))
        return ge_status(GE_ATTENTION, GE_CARD_HOPPER);
    return ge_status(GE_READY, 0);
}

static const struct device_function functions[] = {
    {GE_RECORD + GE_READ_CARD_BINARY, 0, "read binary", read_binary, .faults = FAULTS},
    {GE_RECORD + GE_READ_CARD_BCD, 0, "read BCD", read_bcd, .faults = FAULTS},
    {GE_RECORD + GE_READ_CARD_MIXED, 0, "read mixed", read_mixed, .faults = FAULTS},
    GE_STATUS_FUNCTIONS,
};

static const struct controller controller = {
    GE_CONTROLLER,          .mechanism = &reader_mechanism, .model = &model,
    .functions = functions, .position = reader_position,    .condition = condition,
};

DEVICE_TYPE(ge_reader_type, controller, .name = "ge-reader", .summary = "GE card reader",
            .device = DEVICE_READER, .options = reader_timing, .faults = FAULTS,
            .fault_position = "card, from 1 at deadstart");
