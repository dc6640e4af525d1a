/* What the controllers of Stretch's units share. */
#include "devices/stretch_unit.h"

static enum stretch_status reject(const struct operation *operation)
{
    static const struct {
        unsigned fault;
        enum stretch_status status;
    } causes[] = {
        {FAULT_BIT(LOST_INTERRUPT), STRETCH_NO_ANSWER},
        {FAULT_BIT(NOT_READY), STRETCH_NOT_READY},
        {FAULT_BIT(CARD_JAM), STRETCH_CARD_JAM},
        {FAULT_BIT(PAPER_OUT), STRETCH_PAPER_OUT},
        {FAULT_BIT(WRITE_PROTECT), STRETCH_PROTECTED},
        {FAULT_BIT(END_OF_TAPE), STRETCH_END_OF_TAPE},
    };
    const struct device *device = operation->device;

    for (size_t i = 0; i < COUNT_OF(causes); i++)
        if (faults_held_until(&device->faults, causes[i].fault))
            return causes[i].status;
    if (device_ready_ns(device) != NEVER_NS)
        return STRETCH_UNIT_BUSY;
    return device->type->device == DEVICE_READER ? STRETCH_HOPPER_EMPTY : STRETCH_NOT_READY;
}

void stretch_unit_conclude(struct operation *operation, enum transfer_result result)
{
    struct channel_words data = operation->input;
    uint16_t *words = operation_input(operation, 1 + data.count);

    words[0] = (uint16_t)(result == TRANSFER_MADE      ? operation->status
                          : result == TRANSFER_UNKNOWN ? STRETCH_BAD_OPERATION
                                                       : reject(operation));
    for (size_t i = 0; i < data.count; i++)
        words[1 + i] = data.words[i];
}

enum transfer_result stretch_unit_give(struct operation *operation, struct bytes data)
{
    size_t count = smaller(data.size, STRETCH_MOST_BYTES);
    uint16_t *words = operation_input(operation, count);

    for (size_t i = 0; i < count; i++)
        words[i] = data.data[i];
    return stretch_unit_end(operation, operation->mishap.parity_error ? STRETCH_UNIT_CHECK
                                                                      : STRETCH_END_OF_OPERATION);
}

struct bytes stretch_unit_bytes(const struct operation *operation)
{
    struct channel_words output = operation->output;
    uint8_t *bytes = arena_alloc(turn_arena(operation->turn), output.count + 1, 1);

    for (size_t i = 0; i < output.count; i++)
        bytes[i] = (uint8_t)output.words[i];
    return (struct bytes){bytes, output.count};
}

const char *stretch_unit_text(const struct operation *operation)
{
    struct channel_words output = operation->output;
    char *text = arena_alloc(turn_arena(operation->turn), output.count + 1, 1);

    for (size_t i = 0; i < output.count; i++)
        text[i] = (char)(output.words[i] < ' ' || output.words[i] > '~' ? ' ' : output.words[i]);
    return text;
}
