/* The single-line data comm control: poll, select and auto poll, as in lib/b1700/terminal.h. */
#include "devices/b1700/control.h"
#include "devices/b1700/terminals.h"
#include "devices/types.h"

enum {
    CHARACTERS_PER_SECOND = 960,
    USUAL_PORT = 1700,
    DECIMAL = 10,
    /* Where things are in a sequence or a message. */
    AT_ADDRESS = 1,
    AT_KIND = 3,
};

#define CHARACTER_NS (SECOND_NS / CHARACTERS_PER_SECOND)
#define TIME_OUT_NS SECOND_NS

static bool find_address(const uint8_t *digits, uint32_t *address)
{
    uint32_t tens = digits[0] - (uint32_t)'0', ones = digits[1] - (uint32_t)'0';

    if (tens >= DECIMAL || ones >= DECIMAL || tens * DECIMAL + ones >= TERMINALS)
        return false;
    *address = tens * DECIMAL + ones;
    return true;
}

static uint8_t take_message(struct task *task, struct terminal *terminal)
{
    size_t length = task->record->size - TERMINAL_HEADER_CHARACTERS - 1;
    uint8_t kind = task->record->data[AT_KIND];

    if (kind == TERMINAL_STX && terminal_accepts(terminal, length)) {
        buffer_truncate(task->record, task->record->size - 1);
        terminals_show(&task->operation, task_text(task) + TERMINAL_HEADER_CHARACTERS);
        return TERMINAL_ACK;
    }
    if (kind == TERMINAL_EOT && terminal->call) {
        terminals_hang_up(&task->operation);
        return TERMINAL_ACK;
    }
    return TERMINAL_NAK;
}

/* What the terminals make of the record: see `reply` in TerminalsState. */
static uint8_t reply_to(struct task *task)
{
    struct terminals *terminals = task->operation.mechanism;
    const uint8_t *sent = task->record->data;
    size_t size = task->record->size;

    if (size == 1 && sent[0] == TERMINAL_ACK)
        return TERMINAL_EOT;
    if (size <= TERMINAL_HEADER_CHARACTERS ||
        !find_address(sent + AT_ADDRESS, &terminals->addressed))
        return 0;

    struct terminal *terminal = &terminals->each[terminals->addressed];

    if (sent[0] == TERMINAL_SOH && sent[size - 1] == TERMINAL_ETX)
        return take_message(task, terminal);
    if (size != TERMINAL_POLL_CHARACTERS || sent[0] != TERMINAL_EOT ||
        sent[size - 1] != TERMINAL_ENQ)
        return 0;
    if (sent[AT_KIND] == TERMINAL_SELECT)
        return terminal_accepts(terminal, TERMINAL_COLUMNS) ? TERMINAL_ACK : TERMINAL_NAK;
    return sent[AT_KIND] == TERMINAL_POLL ? TERMINAL_POLL : 0;
}

static uint32_t transmit(struct task *task)
{
    struct terminals *terminals = task->operation.mechanism;
    uint32_t conditions = task_admit(task, FAULTS_MECHANICAL, terminals->operations + 1, 1);

    terminals->reply = 0;
    if (conditions)
        return task_result(conditions);
    terminals->operations++;
    task->operation.now_ns += task->record->size * CHARACTER_NS;
    terminals->reply = reply_to(task);
    if (task->op & OP_AUTO_POLL)
        return RESULT_COMPLETE | RESULT_WRITE_AUTO_POLL;
    terminals->refused = 0;
    return task_result(0);
}

static void give_message(struct task *task, uint8_t kind)
{
    struct terminals *terminals = task->operation.mechanism;
    const struct terminal *terminal = &terminals->each[terminals->addressed];

    buffer_printf(task->record, "%c%02u%c", TERMINAL_SOH, terminals->addressed, kind);
    if (kind == TERMINAL_STX)
        buffer_append(task->record, buffer_text(&terminal->line), terminal->line.size);
    buffer_append_char(task->record, TERMINAL_ETX);
    terminals->given_kind = kind;
    terminals->given_call = terminal->call;
}

/* Whether to go on round the poll list could find anything. */
static bool is_worth_polling(const struct terminals *terminals)
{
    bool any_news = false;

    for (size_t i = 0; i < TERMINALS; i++)
        any_news = any_news || terminal_news(&terminals->each[i]);
    return any_news && !(terminals->refused >> terminals->addressed & 1);
}

static uint32_t receive(struct task *task)
{
    struct terminals *terminals = task->operation.mechanism;
    bool polled = terminals->reply == TERMINAL_POLL, automatic = task->op & OP_AUTO_POLL;
    uint8_t kind = polled ? terminal_news(&terminals->each[terminals->addressed]) : 0;
    uint32_t result = task_result(0);

    if (polled && automatic && !kind && !is_worth_polling(terminals))
        return TASK_WAITS;
    if (kind) {
        give_message(task, kind);
        result |= automatic ? RESULT_EXCEPTION : 0;
    } else if (polled && automatic) {
        terminals->refused |= 1U << terminals->addressed;
        result = RESULT_COMPLETE;
    } else if (terminals->reply) {
        buffer_append_char(task->record, (char)(polled ? TERMINAL_NAK : terminals->reply));
    } else {
        task->operation.now_ns += TIME_OUT_NS;
        result = task_result(RESULT_TIME_OUT);
    }
    terminals->reply = 0;
    task->operation.now_ns += larger(task->record->size, 1) * CHARACTER_NS;
    return result;
}

static void forget_message(struct control *control, struct task *task)
{
    struct terminals *terminals = control->device->mechanism;

    (void)task;
    terminals->given_kind = terminals->refused = 0;
}

static void finish(struct control *control, struct task *task)
{
    const struct terminals *terminals = control->device->mechanism;

    if (!terminals->given_kind)
        return;
    if (terminals->given_kind == TERMINAL_HUNG_UP ||
        terminals->given_call == terminals->each[terminals->addressed].call)
        terminals_drop_news(&task->operation, (uint8_t)terminals->given_kind);
    forget_message(control, task);
}

static const struct control_model model = {
    .id = CONTROL_SINGLE_LINE,
    .controller.mechanism = &terminals_mechanism,
    .longest_write = TERMINAL_LONGEST_MESSAGE,
    .read = receive,
    .write = transmit,
    .finish = finish,
    .abandon = forget_message,
};

CONTROL_TYPE(b1700_single_line_type, model, .name = "b1700-single-line",
             .summary = "B1700 single-line data comm control", .device = DEVICE_LINES,
             .lines = TERMINALS, .usual_port = USUAL_PORT, .faults = FAULTS_MECHANICAL,
             .fault_position = "write, from 1 at deadstart");
