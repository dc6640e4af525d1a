/* The B1700's 80-column card reader. */
#include "devices/b1700/control.h"
#include "devices/cards/b1700_cards.h"
#include "devices/cards/reader.h"
#include "devices/types.h"
#include "lib/b1700/wiring.h"

enum {
    CARDS_PER_MINUTE = 800
};

static const struct reader_model speeds = {.card_ns = MINUTE_NS / CARDS_PER_MINUTE};

uint32_t b1700_read_card(struct task *task)
{
    const struct card *card = reader_feed(&task->operation);
    uint32_t conditions = 0;

    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        char character = card_code_read(CONTROL_CARD_CODE, card->columns[i] & CARD_COLUMN_MASK);

        buffer_append_char(task->record, (char)(character ? character : '?'));
        /* An invalid character in column 1 is what marks a control card. */
        if (!character && i)
            conditions = RESULT_PARITY;
    }
    return conditions;
}

static uint32_t read_card(struct task *task)
{
    const struct reader *reader = task->operation.mechanism;
    uint32_t conditions = task_admit(task, B1700_CARD_FAULTS, reader_position(&task->operation), 1);

    if (conditions)
        return task_result(conditions);
    /* A read check stops the reader, and the operator puts the card back. */
    if (task->operation.mishap.parity_error) {
        task->operation.now_ns += reader->model->card_ns;
        return task_result(RESULT_PARITY | RESULT_NOT_READY);
    }
    return task_result(b1700_read_card(task));
}

static const struct control_model model = {
    .id = CONTROL_READER,
    .controller = {.mechanism = &reader_mechanism, .model = &speeds},
    .read = read_card,
};

CONTROL_TYPE(b1700_reader_type, model, .name = "b1700-reader", .summary = "B1700 card reader",
             .device = DEVICE_READER, .options = reader_timing, .faults = B1700_CARD_FAULTS,
             .fault_position = "card, from 1 at deadstart");
