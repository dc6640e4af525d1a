/* The DATANET-30 on its IOC channel: the three commands that carry ICMs, and the unit's type. */
#include "devices/datanet/datanet.h"
#include "devices/ge_peripheral.h"
#include "devices/types.h"

#include <stdlib.h>

#define SPEED_OPTION "speed"
#define WORD_NS (42 * MICROSECOND_NS)

enum {
    USUAL_PORT = 2330,
    /* In characters a second. */
    SLOWEST = 10,
    USUAL_SPEED = 960,
    FASTEST = 100000,
};

/* A parity fault turns over one bit of the ICM, which its checksum then gives away. */
static void carry_icm(struct operation *operation, struct icm_message *message)
{
    struct datanet *datanet = operation->mechanism;
    uint64_t bit = operation->mishap.noise % ((uint64_t)ICM_WORDS * GE_WORD_BITS);

    datanet->icms++;
    if (operation->mishap.parity_error)
        message->words[bit / GE_WORD_BITS] ^= UINT64_C(1) << bit % GE_WORD_BITS;
    operation->mishap.parity_error = false;
}

static void give_words(struct operation *operation, const uint64_t *words, size_t count)
{
    uint16_t *input = peripheral_input(operation, count * GE_CHARACTERS_PER_WORD);

    for (size_t i = 0; i < operation->count / GE_CHARACTERS_PER_WORD; i++)
        ge_word_to_channel(words[i], input + i * GE_CHANNEL_WORDS);
    operation->now_ns += count * WORD_NS;
}

static enum transfer_result read_icm(struct operation *operation)
{
    struct datanet *datanet = operation->mechanism;

    exchange_offer(datanet);
    if (!datanet->offer.count)
        return TRANSFER_MADE;

    struct icm_message sent = datanet->offer;

    carry_icm(operation, &sent);
    give_words(operation, sent.words, ICM_WORDS);
    return peripheral_end(operation, GE_INTERMEDIATE, 0);
}

static enum transfer_result read_data(struct operation *operation)
{
    struct datanet *datanet = operation->mechanism;

    if (!datanet->offer.count)
        return peripheral_refuse(operation, GE_COMMAND_REJECT, GE_BAD_COMMAND);
    give_words(operation, datanet->offer.words, datanet->offer.count);
    exchange_offer_accepted(datanet);
    session_serve_all(operation->device, operation->turn);
    return TRANSFER_MADE;
}

static enum transfer_result write_message(struct operation *operation)
{
    struct icm_message message = {.count = operation->output.count / GE_CHANNEL_WORDS};

    for (size_t i = 0; i < message.count; i++)
        message.words[i] = ge_word_from_channel(operation->output.words + i * GE_CHANNEL_WORDS);
    operation->count = (uint32_t)message.count * GE_CHARACTERS_PER_WORD;
    operation->now_ns += message.count * WORD_NS;
    carry_icm(operation, &message);

    bool accepted = exchange_take(operation->mechanism, &message);

    session_serve_all(operation->device, operation->turn);
    return accepted ? TRANSFER_MADE : peripheral_end(operation, GE_INTERMEDIATE, 0);
}

static uint64_t position(const struct operation *operation)
{
    return ((const struct datanet *)operation->mechanism)->icms + 1;
}

static uint32_t condition(const struct operation *operation, bool declined)
{
    return ge_status(declined || !operation_finds_ready(operation) ? GE_ATTENTION : GE_READY, 0);
}

static const struct device_function functions[] = {
    {GE_RECORD + DATANET_READ_ICM, 0, "read ICM", read_icm, .faults = GE_FAULTS},
    {GE_RECORD + DATANET_READ_DATA, 0, "read data", read_data, .faults = 0},
    {GE_RECORD + DATANET_WRITE, 0, "write", write_message,
     .most_output = (size_t)(ICM_WORDS + ICM_MOST_DATA_WORDS) * GE_CHANNEL_WORDS,
     .faults = GE_FAULTS},
    GE_STATUS_FUNCTIONS,
};

static const struct controller controller = {
    GE_CONTROLLER,        .mechanism = &datanet_mechanism, .functions = functions,
    .position = position, .condition = condition,
};

/* 0 if the text is no speed. */
static uint32_t speed_of(const char *text)
{
    char *end;
    unsigned long speed = strtoul(text, &end, 10);

    return *end || speed < SLOWEST || speed > FASTEST ? 0 : (uint32_t)speed;
}

static bool check_speed(const char *value, struct error *error)
{
    return speed_of(value) ||
           error_set(error, SPEED_OPTION " is characters a second, from %d to %d, not '%s'",
                     SLOWEST, FASTEST, value);
}

static void *create(const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct device *device = device_create(&datanet30_type, &controller, installation, config);
    uint32_t speed = speed_of(unit_option(config, SPEED_OPTION));

    ((struct datanet *)device->mechanism)->characters_per_second = speed ? speed : USUAL_SPEED;
    return device;
}

static const char *function_name(uint32_t code)
{
    return controller_function_name(&controller, code);
}

const struct unit_type datanet30_type = {
    .name = "datanet30",
    .summary = "DATANET-30 communications processor",
    .device = DEVICE_LINES,
    .faults = GE_FAULTS,
    .fault_position = "ICM in either direction, from 1 at deadstart",
    .options = (const struct option_rule[]){{SPEED_OPTION, check_speed}, {0}},
    .lines = DATANET_LINES,
    .usual_port = USUAL_PORT,
    .create = create,
    .destroy = device_destroy,
    .handle = device_handle,
    .save = device_save,
    .load = device_load,
    .describe = device_describe,
    .function_name = function_name,
};
