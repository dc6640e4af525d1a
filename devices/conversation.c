/* Carries out a conversation on any device: its transfers, guards, faults, time and answer. */
#include "devices/device.h"
#include "lib/cdc/equipment.h"

/* A function code and its acknowledgement on the channel. */
#define FUNCTION_NS (2 * MICROSECOND_NS)

const struct device_function *controller_function(const struct controller *controller,
                                                  uint32_t code)
{
    for (const struct device_function *row = controller->functions; row->name; row++)
        if (code >= row->code && code - row->code <= row->last_operand)
            return row;
    return NULL;
}

const char *controller_function_name(const struct controller *controller, uint32_t code)
{
    const struct device_function *function = controller_function(controller, code);

    return function ? function->name : NULL;
}

uint16_t *operation_input(struct operation *operation, size_t count)
{
    uint16_t *words = arena_alloc(turn_arena(operation->turn), count, sizeof *words);

    operation->input.words = words;
    operation->input.count = count < operation->input_limit ? count : operation->input_limit;
    return words;
}

enum transfer_result operation_status(struct operation *operation, uint32_t status)
{
    *operation_input(operation, 1) = (uint16_t)status;
    return TRANSFER_MADE;
}

bool operation_finds_ready(const struct operation *operation)
{
    return device_ready_ns(operation->device) <= operation->now_ns;
}

bool operation_is_held(const struct operation *operation, unsigned kinds)
{
    return faults_held_until(&operation->device->faults, kinds) > operation->now_ns;
}

bool operation_suffers(const struct operation *operation, unsigned kinds)
{
    return operation->mishap.momentary & kinds || operation_is_held(operation, kinds);
}

static uint64_t elapsed_ns(const struct operation *operation)
{
    return operation->now_ns - turn_now(operation->turn);
}

void operation_emit(const struct operation *operation, const Gh__Body *body)
{
    turn_send(operation->turn, UNIT_OUTSIDE, elapsed_ns(operation), body);
}

/* Cuts the input to the channel's width, and lets a parity fault turn over one bit of it. */
static void finish_input(struct operation *operation)
{
    uint16_t mask = operation->device->controller->word_mask;
    uint16_t *words = (uint16_t *)operation->input.words;
    size_t count = operation->input.count;

    for (size_t i = 0; i < count; i++)
        words[i] &= mask;
    if (operation->mishap.parity_error && count) {
        uint64_t noise = operation->mishap.noise;

        words[noise % count] ^=
            (uint16_t)(1U << noise / count % (unsigned)__builtin_popcount(mask));
    }
}

static uint64_t silent_until_ns(const struct device *device)
{
    return faults_held_until(&device->faults,
                             FAULT_BIT(LOST_INTERRUPT) & ~device->controller->momentary_faults);
}

/* Whether the device, as it is and as its faults leave it, lets the function go ahead. */
static bool admits(struct operation *operation, const struct device_function *function)
{
    struct device *device = operation->device;
    const struct controller *controller = device->controller;

    if (silent_until_ns(device) > operation->now_ns)
        return false;
    if (!function->any_time && !operation_finds_ready(operation))
        return false;
    if (!function->faults)
        return true;

    struct occasion occasion = {
        .kinds = function->faults,
        .momentary = controller->momentary_faults,
        .position = controller->position(operation),
        .extent = controller->extent ? controller->extent(operation) : 1,
        .now_ns = operation->now_ns,
    };

    return !operation_is_held(operation, occasion.kinds & ~occasion.momentary) &&
           faults_try(&device->faults, &occasion, &operation->mishap);
}

static void wait_for_time_out(struct operation *operation)
{
    uint64_t silent_ns = silent_until_ns(operation->device);

    if (silent_ns > operation->now_ns)
        operation->now_ns = smaller(silent_ns, operation->now_ns + FAULT_TIME_OUT_NS);
}

static enum transfer_result attempt(struct operation *operation, uint32_t code)
{
    const struct device_function *function =
        controller_function(operation->device->controller, code);

    if (!function || operation->output.count > function->most_output)
        return TRANSFER_UNKNOWN;
    operation->operand = code - function->code;
    if (!admits(operation, function)) {
        wait_for_time_out(operation);
        return TRANSFER_DECLINED;
    }
    operation->now_ns += operation->mishap.delay_ns;
    return function->perform ? function->perform(operation) : TRANSFER_MADE;
}

/* False if it goes unanswered. */
static bool make_transfer(struct operation *operation, const Gh__Transfer *transfer)
{
    const struct controller *controller = operation->device->controller;

    operation->now_ns += FUNCTION_NS;
    operation->output = transfer_words(transfer);
    operation->input_limit = transfer->input_count;
    operation->input = (struct channel_words){0};
    operation->mishap = (struct mishap){0};
    operation->status = operation->count = 0;

    enum transfer_result result = attempt(operation, transfer->function);

    finish_input(operation);
    if (controller->conclude)
        controller->conclude(operation, result);
    return controller->conclude || result == TRANSFER_MADE;
}

static bool guard_passes(const Gh__Transfer *transfer, struct channel_words input)
{
    return !transfer->guard_mask ||
           (transfer->guard_index < input.count &&
            (input.words[transfer->guard_index] & transfer->guard_mask) == transfer->guard_value);
}

static void list_transfer(Gh__Conversation *answer, const struct operation *operation,
                          uint32_t code)
{
    struct arena *arena = turn_arena(operation->turn);
    Gh__Transfer *made = message_new(arena, &gh__transfer__descriptor);

    made->function = code;
    made->end_ns = elapsed_ns(operation);
    transfer_set_words(made, operation->input.words, operation->input.count);
    ARENA_PUSH(arena, answer->transfers, answer->n_transfers, made);
}

/* False if the conversation ends on a function that was not accepted. */
static bool make_transfers(struct operation *operation, const Gh__Conversation *request,
                           Gh__Conversation *answer)
{
    uint64_t words = 0;

    for (size_t i = 0; i < request->n_transfers; i++) {
        const Gh__Transfer *transfer = request->transfers[i];

        words += transfer_words(transfer).count + transfer->input_count;
        if (i == CONVERSATION_MAX_TRANSFERS || words > CONVERSATION_MAX_WORDS) {
            /* The rest can follow in another conversation, unless one transfer is too much. */
            if (i)
                device_owe_attention(operation->device, operation->now_ns);
            return false;
        }
        if (!make_transfer(operation, transfer))
            return false;
        list_transfer(answer, operation, transfer->function);
        if (!guard_passes(transfer, operation->input))
            break;
    }
    return true;
}

void device_converse(struct device *device, struct turn *turn, const Gh__Conversation *request)
{
    Gh__Conversation answer = GH__CONVERSATION__INIT;
    struct operation operation = {
        .device = device,
        .mechanism = device->mechanism,
        .turn = turn,
        .now_ns = larger(turn_now(turn), device->busy_until_ns),
    };

    answer.unanswered = !make_transfers(&operation, request, &answer);
    device->busy_until_ns = operation.now_ns;
    if (operation.carries_job)
        turn_set_job(turn, operation.job);
    turn_reply(turn, elapsed_ns(&operation), BODY(ANSWER, answer, &answer));
}
