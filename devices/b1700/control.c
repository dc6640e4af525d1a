/* A control between bursts: its operation, its service request and its saved state. */
#include "devices/b1700/control.h"

#include "devices/b1700/drive_link.h"

/* From the end of an operation until service request is seen. */
#define SERVICE_REQUEST_NS (10 * MICROSECOND_NS)

void *control_create(const struct unit_type *type, const struct control_model *model,
                     const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct control *control = alloc_zeroed(1, sizeof *control);

    control->model = model;
    control->device = device_create(type, &model->controller, installation, config);
    gh__control_state__init(&control->now);
    control->now.status = STATUS_OP_CODE;
    return control;
}

void control_destroy(void *unit)
{
    struct control *control = unit;

    device_destroy(control->device);
    buffer_free(&control->record);
    free(control);
}

struct task control_task(struct control *control, struct turn *turn, uint64_t now_ns)
{
    return (struct task){task_operation(control->device, turn, now_ns), control->now.op,
                         control->now.file_address, control->now.byte_count, &control->record};
}

void control_complete(struct control *control, uint32_t result, uint64_t time_ns)
{
    control->now.phase = GH__CONTROL_STATE__PHASE__GIVING;
    control->now.result = result;
    control->now.given = 0;
    control->now.due_ns = time_ns;
}

static uint32_t test(const struct control_model *model, const struct task *task)
{
    uint32_t conditions = (task_finds_ready(task) ? 0 : RESULT_NOT_READY) |
                          (model->conditions ? model->conditions(task) : 0);
    uint32_t result = task_test(task->op, conditions);

    return result & RESULT_SECOND_OP_COMPLETE ? result | model->id : TASK_WAITS;
}

static uint32_t perform(const struct control_model *model, struct task *task)
{
    uint32_t verb = task->op & OP_OPERATOR;

    if (verb == OP_TEST)
        return test(model, task);
    if (verb == OP_READ && model->read) {
        buffer_truncate(task->record, 0);
        return model->read(task);
    }
    if (verb == OP_WRITE && model->write)
        return model->write(task);
    return task_result(RESULT_INVALID);
}

static void attempt(struct control *control, struct turn *turn, uint64_t now_ns)
{
    struct task task = control_task(control, turn, larger(now_ns, control->device->busy_until_ns));
    uint32_t result = perform(control->model, &task);

    control->now.phase = GH__CONTROL_STATE__PHASE__WAITING;
    if (result == TASK_WAITS)
        return;
    if ((task.op & OP_OPERATOR) != OP_READ)
        buffer_truncate(&control->record, 0);
    control->device->busy_until_ns = task.operation.now_ns;
    control->now.carries_job = task.operation.carries_job;
    control->now.job = task.operation.job;
    control_complete(control, result, task.operation.now_ns);
}

void control_begin(struct control *control, struct turn *turn, uint64_t now_ns)
{
    if ((control->now.op & OP_OPERATOR) == OP_PAUSE)
        control_complete(control, task_result(0), now_ns + CONTROL_PAUSE_NS);
    else if (control->model->forward)
        control->model->forward(control, turn, now_ns);
    else
        attempt(control, turn, now_ns);
}

void control_request_service(const struct control *control, struct turn *turn)
{
    Gh__Attention attention = GH__ATTENTION__INIT;

    attention.ready = true;
    turn_send(turn, control->device->supervisor, 0, BODY(ATTENTION, attention, &attention));
}

static bool is_in(const struct control *control, Gh__ControlState__Phase phase)
{
    return control->now.status == STATUS_BUSY && control->now.phase == phase;
}

static uint64_t service_due_ns(const struct control *control)
{
    uint64_t due_ns = larger(control->now.due_ns, control->now.burst_end_ns);

    if (!is_in(control, GH__CONTROL_STATE__PHASE__TAKING) &&
        !is_in(control, GH__CONTROL_STATE__PHASE__GIVING))
        return NEVER_NS;
    return smaller(due_ns, NEVER_NS - SERVICE_REQUEST_NS) + SERVICE_REQUEST_NS;
}

/* Ends every turn: does what has come due, and sets the alarm for what has not. */
static void settle(struct control *control, struct turn *turn)
{
    struct device *device = control->device;
    uint64_t now_ns = turn_now(turn);

    /* A mechanism's news reaches GISMO only through a test-and-wait. */
    device->attention_owed = false;
    device->attention_ns = 0;
    faults_release(&device->faults, now_ns);
    if (is_in(control, GH__CONTROL_STATE__PHASE__WAITING))
        attempt(control, turn, larger(now_ns, control->now.burst_end_ns));
    if (service_due_ns(control) <= now_ns) {
        bool has_data = is_in(control, GH__CONTROL_STATE__PHASE__TAKING) ||
                        control->now.given < control->record.size;

        control->now.status = has_data ? STATUS_REFERENCE_FOR_DATA : STATUS_REFERENCE_FOR_RESULT;
        control_request_service(control, turn);
    }

    struct task task = control_task(control, turn, now_ns);
    uint64_t watch_ns = control->model->watch ? control->model->watch(control, &task) : NEVER_NS;
    uint64_t alarm_ns =
        smaller(smaller(service_due_ns(control), watch_ns), faults_next_release(&device->faults));

    turn_set_alarm(turn, larger(alarm_ns, now_ns + 1));
}

void control_handle(void *unit, struct turn *turn, const Gh__Body *body)
{
    struct control *control = unit;

    if (body->kind_case == GH__BODY__KIND_CONVERSATION)
        control_converse(control, turn, body->conversation);
    else if (body->kind_case != GH__BODY__KIND_ANSWER)
        device_take_input(control->device, turn, body);
    else if (control->model->hear && is_in(control, GH__CONTROL_STATE__PHASE__AT_DRIVE))
        control->model->hear(control, turn, body->answer);
    settle(control, turn);
}

void control_save(const void *unit, struct buffer *state)
{
    const struct control *control = unit;
    Gh__ControlState saved = control->now;
    struct buffer device = {0};

    device_save(control->device, &device);
    saved.device = field_of_bytes(buffer_bytes(&device));
    saved.record = field_of_bytes(buffer_bytes(&control->record));
    message_pack(&saved, state);
    buffer_free(&device);
}

static bool load_from(struct control *control, const Gh__ControlState *saved, struct error *error)
{
    if (!saved || saved->status == STATUS_ABSENT || saved->status >= STATUS_COUNTS ||
        (unsigned)saved->phase > GH__CONTROL_STATE__PHASE__GIVING ||
        saved->record.len > CONTROL_LONGEST_RECORD || saved->given > saved->record.len ||
        saved->byte_count > CONTROL_LONGEST_RECORD)
        return error_set(error, "the saved state is not that of a %s", control->device->type->name);

    ProtobufCMessage base = control->now.base;

    control->now = *saved;
    control->now.base = base;
    control->now.device = control->now.record = (ProtobufCBinaryData){0};
    buffer_append(&control->record, saved->record.data, saved->record.len);
    return device_load(control->device, bytes_of_field(saved->device), error);
}

bool control_load(void *unit, struct bytes state, struct error *error)
{
    struct arena arena = {0};
    bool loaded =
        load_from(unit, message_unpack(&arena, &gh__control_state__descriptor, state), error);

    arena_free(&arena);
    return loaded;
}

struct pages *control_pages(void *unit)
{
    return device_pages(((struct control *)unit)->device);
}

void control_describe(const void *unit, struct buffer *text)
{
    const struct control *control = unit;

    device_describe(control->device, text);
    buffer_printf(text, "; status %u", control->now.status);
    if (control->now.status >= STATUS_FILE_ADDRESS)
        buffer_printf(text, ", op %06X", control->now.op);
}

const char *control_function_name(uint32_t function)
{
    const char *name = burst_command_name(function);

    return name ? name : link_function_name(function);
}
