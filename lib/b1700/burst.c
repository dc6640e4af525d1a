/* GISMO's end of the CA/RC protocol: bursts, and what their answers come to. */
#include "lib/b1700/burst.h"

#include "lib/base/bounds.h"
#include "lib/unit/channel.h"

#include <limits.h>

enum {
    AFTER_DATA = IN_STATUS(STATUS_REFERENCE_OUT) | IN_STATUS(STATUS_RESULT),
    LAST_BYTE = ITEM_BYTES - 1,
};

bool status_may_follow(unsigned from, unsigned to, bool terminated)
{
    /* Any count that is not listed is followed by the next. */
    static const uint32_t successors[STATUS_COUNTS] = {
        [STATUS_FILE_ADDRESS + LAST_BYTE] =
            IN_STATUS(STATUS_REFERENCE_OUT) | IN_STATUS(STATUS_OUTPUT),
        [STATUS_BUSY] =
            IN_STATUS(STATUS_REFERENCE_FOR_DATA) | IN_STATUS(STATUS_REFERENCE_FOR_RESULT),
        [STATUS_REFERENCE_FOR_DATA + LAST_BYTE] = IN_DATA,
        [STATUS_OUTPUT] = IN_STATUS(STATUS_OUTPUT) | IN_BUFFER_END,
        [STATUS_INPUT] = IN_STATUS(STATUS_INPUT) | IN_BUFFER_END,
        [STATUS_END_OF_BUFFER] = IN_STATUS(STATUS_REFERENCE_OUT),
        [STATUS_LAST_BUFFER] = AFTER_DATA,
        [STATUS_RESULT + LAST_BYTE] = IN_STATUS(STATUS_OP_CODE),
    };

    if (from >= STATUS_COUNTS || to >= STATUS_COUNTS)
        return false;
    if (terminated)
        return IN_STATUS(from) & IN_DATA && IN_STATUS(to) & AFTER_DATA;
    return successors[from] ? successors[from] & IN_STATUS(to) : to == from + 1;
}

void burst_add(struct arena *arena, Gh__Conversation *burst, uint32_t channel,
               struct burst_step step)
{
    Gh__Transfer *transfer = message_new(arena, &gh__transfer__descriptor);

    transfer->function = step.command | (channel << COMMAND_CHANNEL_SHIFT & COMMAND_CHANNEL);
    transfer->guard_value = step.statuses;
    if (step.output) {
        uint16_t *words = arena_alloc(arena, step.count, sizeof *words);

        for (size_t i = 0; i < step.count; i++)
            words[i] = step.output[i];
        transfer_set_words(transfer, words, step.count);
    } else {
        transfer->input_count = (uint32_t)step.count;
    }
    ARENA_PUSH(arena, burst->transfers, burst->n_transfers, transfer);
}

struct draft {
    struct arena *arena;
    Gh__Conversation *burst;
    uint32_t channel;
};

static void add(struct draft *draft, enum command command, uint32_t statuses, const uint8_t *output,
                size_t count)
{
    burst_add(draft->arena, draft->burst, draft->channel,
              (struct burst_step){command, statuses, output, count});
}

static void test_status(struct draft *draft)
{
    add(draft, COMMAND_TEST_STATUS, IN_ANY_STATUS, NULL, 0);
}

static struct draft begin(struct arena *arena, uint32_t channel)
{
    struct draft draft = {arena, message_new(arena, &gh__conversation__descriptor), channel};

    test_status(&draft);
    return draft;
}

static void transfer_out(struct draft *draft, enum status_count first, uint32_t item)
{
    uint8_t bytes[ITEM_BYTES];

    for (size_t i = 0; i < ITEM_BYTES; i++)
        bytes[i] = (uint8_t)(item >> CHAR_BIT * (LAST_BYTE - i));
    add(draft, COMMAND_TRANSFER_OUT, IN_ITEM(first), bytes, ITEM_BYTES);
}

static bool is_write(const struct burst_order *order)
{
    return (order->op & OP_OPERATOR) == OP_WRITE;
}

/* IO.DATA, and the test that follows it. */
static void move_data(struct draft *draft, const struct burst_order *order)
{
    size_t count = smaller(order->remaining, CONTROL_BUFFER_CHARACTERS);

    if (count && !is_write(order))
        add(draft, COMMAND_TRANSFER_IN, IN_DATA, NULL, count);
    else if (count && order->output)
        add(draft, COMMAND_TRANSFER_OUT, IN_DATA, order->output, count);
    add(draft, COMMAND_TERMINATE_DATA, IN_DATA, NULL, 0);
    test_status(draft);
}

Gh__Conversation *burst_test_status(struct arena *arena, uint32_t channel)
{
    return begin(arena, channel).burst;
}

Gh__Conversation *burst_initiate(struct arena *arena, const struct burst_order *order)
{
    struct draft draft = begin(arena, order->channel);

    add(&draft, COMMAND_CLEAR, IN_ANY_STATUS & ~IN_STATUS(STATUS_OP_CODE), NULL, 0);
    transfer_out(&draft, STATUS_OP_CODE, order->op);
    transfer_out(&draft, STATUS_FILE_ADDRESS, order->file_address);
    test_status(&draft);
    if (is_write(order))
        move_data(&draft, order);
    else if (order->byte_count && (order->op & OP_OPERATOR) == OP_READ)
        add(&draft, COMMAND_BYTE_COUNT, IN_STATUS(STATUS_REFERENCE_OUT), NULL,
            smaller(order->remaining, CONTROL_LONGEST_RECORD));
    transfer_out(&draft, STATUS_REFERENCE_OUT, order->reference);
    test_status(&draft);
    return draft.burst;
}

Gh__Conversation *burst_service(struct arena *arena, const struct burst_order *order)
{
    struct draft draft = begin(arena, order->channel);

    add(&draft, COMMAND_TRANSFER_IN, IN_REFERENCE_IN, NULL, ITEM_BYTES);
    add(&draft, COMMAND_TEST_STATUS, IN_DATA, NULL, 0);
    move_data(&draft, order);
    transfer_out(&draft, STATUS_REFERENCE_OUT, order->reference);
    add(&draft, COMMAND_TRANSFER_IN, IN_ITEM(STATUS_RESULT), NULL, ITEM_BYTES);
    test_status(&draft);
    return draft.burst;
}

Gh__Conversation *burst_pocket_select(struct arena *arena, uint32_t channel, uint8_t pocket)
{
    struct draft draft = begin(arena, channel);

    add(&draft, COMMAND_TRANSFER_OUT, IN_STATUS(STATUS_OP_CODE), &pocket, 1);
    test_status(&draft);
    add(&draft, COMMAND_TRANSFER_IN, IN_STATUS(STATUS_OP_CODE), NULL, 1);
    return draft.burst;
}

static unsigned characters_in(const struct burst_report *report, uint32_t response)
{
    return response & TOGGLE_ODD_BYTE ? 1 : control_width(report->id);
}

static void note_input(struct burst_report *report, uint32_t response, struct buffer *input)
{
    uint32_t status = IN_STATUS(response_status(response));

    if (status & IN_REFERENCE_IN) {
        report->has_reference = true;
        report->reference = report->reference << CHAR_BIT | (uint8_t)response;
    } else if (status & IN_ITEM(STATUS_RESULT)) {
        report->has_result = true;
        report->result = report->result << CHAR_BIT | (uint8_t)response;
    } else {
        for (unsigned left = characters_in(report, response); left--;)
            buffer_append_char(input, (char)(response >> CHAR_BIT * left));
    }
}

static void note_cycle(struct burst_report *report, uint32_t command, uint32_t response,
                       struct buffer *input)
{
    if (!report->cycles++)
        report->first_status = response_status(response);
    report->toggles |= response & TOGGLE_REVERSE;
    if (command == COMMAND_TEST_STATUS || command == COMMAND_CLEAR) {
        report->id = response & RESULT_DEVICE_ID;
        report->status = response_status(response);
        report->toggles = (report->toggles & TOGGLE_REVERSE) | (response & TOGGLE_POCKET_SELECT);
        if (command == COMMAND_CLEAR)
            report->toggles = 0;
    } else if (command == COMMAND_TERMINATE_DATA) {
        report->terminated = true;
    } else if (command == COMMAND_TRANSFER_IN) {
        note_input(report, response, input);
    } else if (command == COMMAND_TRANSFER_OUT && IN_STATUS(response_status(response)) & IN_DATA) {
        report->output_taken += characters_in(report, response);
    }
}

struct burst_report burst_read_answer(struct arena *arena, const Gh__Conversation *answer)
{
    struct burst_report report = {.answered = !answer->unanswered};
    struct buffer input = {0};

    for (size_t i = 0; i < answer->n_transfers; i++) {
        uint32_t command = answer->transfers[i]->function & ~(uint32_t)COMMAND_CHANNEL;
        struct channel_words words = transfer_words(answer->transfers[i]);

        for (size_t at = 0; at + 1 < words.count; at += 2)
            note_cycle(&report, command, burst_response(words.words + at), &input);
        if (command == BURST_ILLEGAL) {
            report.status = STATUS_OP_CODE;
            report.has_result = true;
            report.result = RESULT_COMPLETE | RESULT_EXCEPTION | RESULT_ILLEGAL_COMMAND |
                            RESULT_SECOND_OP_COMPLETE;
        }
    }
    report.input = (struct bytes){arena_copy(arena, buffer_text(&input), input.size), input.size};
    buffer_free(&input);
    return report;
}
