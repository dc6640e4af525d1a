/* Bursts in words, for traces. */
#include "lib/b1700/burst.h"

#include "lib/unit/channel.h"

#include <limits.h>

const char *burst_command_name(uint32_t command)
{
    switch (command & ~(uint32_t)COMMAND_CHANNEL) {
    case COMMAND_TEST_STATUS:
        return "test status";
    case COMMAND_CLEAR:
        return "clear and test status";
    case COMMAND_TEST_SERVICE_REQUEST:
        return "test service request";
    case COMMAND_TERMINATE_DATA:
        return "terminate data";
    case COMMAND_TRANSFER_OUT:
        return "transfer out";
    case COMMAND_TRANSFER_IN:
        return "transfer in";
    case COMMAND_BYTE_COUNT:
        return "transfer out byte count";
    case BURST_ILLEGAL:
        return "illegal command";
    default:
        return NULL;
    }
}

static const char *operator_name(uint32_t op)
{
    switch (op & OP_OPERATOR) {
    case OP_READ:
        return "read";
    case OP_SPACE:
        return "space";
    case OP_WRITE:
        return "write";
    case OP_REWIND:
        return "rewind";
    case OP_TEST:
        return op & OP_WAITS ? "test and wait" : "test";
    case OP_PAUSE:
        return "pause";
    default:
        return "unknown op";
    }
}

/* The item that the burst sends in the three counts from `first`, if it has one. */
static bool find_item(const Gh__Conversation *burst, enum status_count first, uint32_t *item)
{
    for (size_t i = 0; i < burst->n_transfers; i++) {
        struct channel_words bytes = transfer_words(burst->transfers[i]);

        if (burst->transfers[i]->guard_value != IN_ITEM(first) || bytes.count != ITEM_BYTES)
            continue;
        *item = 0;
        for (size_t at = 0; at < ITEM_BYTES; at++)
            *item = *item << CHAR_BIT | (uint8_t)bytes.words[at];
        return true;
    }
    return false;
}

static void explain_burst(const Gh__Conversation *burst, struct buffer *name, struct buffer *detail)
{
    uint32_t op = 0, file_address = 0, reference = 0;
    bool has_reference = find_item(burst, STATUS_REFERENCE_OUT, &reference);

    if (find_item(burst, STATUS_OP_CODE, &op)) {
        find_item(burst, STATUS_FILE_ADDRESS, &file_address);
        buffer_printf(name, "initiate %s", operator_name(op));
        buffer_printf(detail, "op %06X, file address %06X, reference %06X", op, file_address,
                      reference);
    } else if (has_reference) {
        buffer_append_text(name, "service");
    } else if (burst->n_transfers > 1 && transfer_words(burst->transfers[1]).count == 1) {
        buffer_append_text(name, "pocket select");
        buffer_printf(detail, "pocket %u", transfer_words(burst->transfers[1]).words[0]);
    } else {
        buffer_append_text(name, burst_command_name(burst->transfers[0]->function));
    }
}

/* The status count of every cycle, with repeats counted: "11*2 12 13 15*80 17". */
static void write_statuses(const Gh__Conversation *answer, struct buffer *text)
{
    unsigned last = STATUS_COUNTS, repeats = 0;

    for (size_t i = 0; i < answer->n_transfers; i++) {
        struct channel_words words = transfer_words(answer->transfers[i]);

        for (size_t at = 0; at + 1 < words.count; at += 2) {
            unsigned status = response_status(burst_response(words.words + at));

            if (status != last && repeats > 1)
                buffer_printf(text, "*%u", repeats);
            if (status != last)
                buffer_printf(text, " %u", status);
            repeats = status == last ? repeats + 1 : 1;
            last = status;
        }
    }
    if (repeats > 1)
        buffer_printf(text, "*%u", repeats);
}

static void explain_answer(const Gh__Conversation *answer, struct buffer *name,
                           struct buffer *detail)
{
    struct arena arena = {0};
    struct burst_report report = burst_read_answer(&arena, answer);

    buffer_append_text(name, report.has_result ? "result" : "response");
    if (report.has_result)
        buffer_printf(detail, "%06X, ", report.result);
    buffer_append_text(detail, "status");
    write_statuses(answer, detail);
    arena_free(&arena);
}

bool burst_explain(const Gh__Body *body, struct buffer *name, struct buffer *detail)
{
    bool asked = body->kind_case == GH__BODY__KIND_CONVERSATION;

    if (!asked && body->kind_case != GH__BODY__KIND_ANSWER)
        return false;

    const Gh__Conversation *burst = asked ? body->conversation : body->answer;

    if (!burst->n_transfers || !burst_command_name(burst->transfers[0]->function))
        return false;
    (asked ? explain_burst : explain_answer)(burst, name, detail);
    return true;
}
