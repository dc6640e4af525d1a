/* What all B1700 operations share: faults, tests and results. */
#include "devices/b1700/task.h"

#include <limits.h>

struct operation task_operation(struct device *device, struct turn *turn, uint64_t now_ns)
{
    return (struct operation){
        .device = device, .mechanism = device->mechanism, .turn = turn, .now_ns = now_ns};
}

uint32_t task_result(uint32_t conditions)
{
    return RESULT_COMPLETE | RESULT_SECOND_OP_COMPLETE | conditions |
           (conditions ? RESULT_EXCEPTION : 0);
}

bool task_finds_ready(const struct task *task)
{
    return operation_finds_ready(&task->operation) &&
           !operation_is_held(&task->operation, FAULT_BIT(LOST_INTERRUPT));
}

static uint32_t hindrance(struct task *task, unsigned kinds)
{
    struct operation *operation = &task->operation;

    if (operation_is_held(operation, FAULT_BIT(LOST_INTERRUPT))) {
        operation->now_ns += FAULT_TIME_OUT_NS;
        return RESULT_NOT_READY;
    }
    if (!operation_finds_ready(operation))
        return RESULT_NOT_READY;
    if (operation_is_held(operation, kinds & FAULT_BIT(WRITE_PROTECT)))
        return RESULT_WRITE_LOCKOUT;
    return operation_is_held(operation, kinds & FAULT_BIT(END_OF_TAPE)) ? RESULT_END_OF_TAPE : 0;
}

uint32_t task_admit(struct task *task, unsigned kinds, uint64_t position, uint64_t extent)
{
    struct operation *operation = &task->operation;
    struct occasion occasion = {kinds, 0, position, extent, operation->now_ns};
    uint32_t conditions = hindrance(task, kinds);

    if (conditions)
        return conditions;
    if (!faults_try(&operation->device->faults, &occasion, &operation->mishap)) {
        conditions = hindrance(task, kinds);
        return conditions ? conditions : RESULT_NOT_READY;
    }
    operation->now_ns += operation->mishap.delay_ns;
    return 0;
}

uint32_t task_test(uint32_t op, uint32_t conditions)
{
    bool not_ready = conditions & RESULT_NOT_READY;
    bool met = !(op & OP_WAITS) ||
               (op & OP_WAIT_READY && !not_ready && !(conditions & RESULT_REWINDING)) ||
               (op & OP_WAIT_NOT_READY && not_ready) ||
               (op & OP_WAIT_INPUT && !not_ready && conditions & RESULT_INPUT_REQUEST);

    return RESULT_COMPLETE | conditions | (not_ready ? RESULT_EXCEPTION : 0) |
           (met ? RESULT_SECOND_OP_COMPLETE : 0);
}

uint32_t task_spoil_input(struct task *task)
{
    const struct mishap *mishap = &task->operation.mishap;
    size_t size = task->record->size;

    if (!mishap->parity_error)
        return 0;
    if (size)
        task->record->data[mishap->noise % size] ^= 1U << mishap->noise / size % CHAR_BIT;
    return RESULT_PARITY;
}

void task_reverse_record(struct task *task)
{
    uint8_t *characters = task->record->data;

    for (size_t first = 0, end = task->record->size; first + 1 < end; first++, end--) {
        uint8_t held = characters[first];

        characters[first] = characters[end - 1];
        characters[end - 1] = held;
    }
}

const char *task_text(const struct task *task)
{
    size_t length = task->record->size;
    char *text = arena_alloc(turn_arena(task->operation.turn), length + 1, 1);

    for (size_t i = 0; i < length; i++) {
        uint8_t character = task->record->data[i];

        text[i] = (char)(character >= ' ' && character <= '~' ? character : '?');
    }
    return text;
}
