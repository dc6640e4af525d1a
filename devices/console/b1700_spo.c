/* The B1700's SPO, the supervisory printer and its keyboard. */
#include "devices/b1700/control.h"
#include "devices/console/console.h"
#include "devices/types.h"

enum {
    CHARACTERS_PER_SECOND = 960
};

static const struct console_model speeds = {SPO_COLUMNS, SECOND_NS / CHARACTERS_PER_SECOND};

static uint32_t admit(struct task *task)
{
    return task_admit(task, FAULTS_MECHANICAL, console_position(&task->operation), 1);
}

static uint32_t read_line(struct task *task)
{
    const char *line = console_next_line(&task->operation);

    if (!line)
        return TASK_WAITS;

    uint32_t conditions = admit(task);

    if (!conditions) {
        const struct console_model *model = task->operation.device->controller->model;

        buffer_append_text(task->record, line);
        task->operation.now_ns += task->record->size * model->character_ns;
    }
    return task_result(conditions);
}

static uint32_t write_line(struct task *task)
{
    uint32_t conditions = admit(task);

    if (!conditions)
        console_show(&task->operation, task_text(task));
    return task_result(conditions);
}

static uint32_t input_request(const struct task *task)
{
    return console_next_line(&task->operation) ? RESULT_INPUT_REQUEST : 0;
}

/* A line is taken only now, so that a write which overrides the read does not lose it. */
static void finish(struct control *control, struct task *task)
{
    if ((task->op & OP_OPERATOR) == OP_READ && !(control->now.result & RESULT_EXCEPTION) &&
        console_next_line(&task->operation))
        console_take_line(&task->operation);
}

static const struct control_model model = {
    .id = CONTROL_SPO,
    .controller = {.mechanism = &console_mechanism, .model = &speeds},
    .longest_write = SPO_COLUMNS,
    .read = read_line,
    .write = write_line,
    .conditions = input_request,
    .finish = finish,
};

CONTROL_TYPE(b1700_spo_type, model, .name = "b1700-spo", .summary = "B1700 supervisory printer",
             .device = DEVICE_CONSOLE, .faults = FAULTS_MECHANICAL,
             .fault_position = "line, typed or shown, from 1 at deadstart");
