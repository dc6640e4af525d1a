/* The B1700's nine-track tape drive, which reads both ways. A character is a byte of the image. */
#include "devices/b1700/drive_unit.h"
#include "devices/tape/drive.h"
#include "devices/types.h"

enum {
    INCHES_PER_SECOND = 50,
    CHARACTERS_PER_INCH = 1600,
    READ_FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PARITY),
    WRITE_FAULTS = READ_FAULTS | FAULTS_NO_WRITING,
};

static const struct drive_model speeds = {
    .gap_ns = 12 * MILLISECOND_NS,  /* 0.6 inch */
    .mark_ns = 70 * MILLISECOND_NS, /* 3.5 inches */
    .byte_ns = SECOND_NS / INCHES_PER_SECOND / CHARACTERS_PER_INCH,
    .inches_per_second = INCHES_PER_SECOND,
    .rewind_inches_per_second = 300,
};

static bool is_rewinding(const struct task *task)
{
    const struct drive *drive = task->operation.mechanism;

    return drive->reel == GH__TAPE_STATE__REEL__LOADED &&
           drive->moving_until_ns > task->operation.now_ns;
}

/* Reels are changed in no time, so a wait for not ready is told of it afterwards. */
static uint32_t test(struct drive_unit *unit, const struct task *task)
{
    const struct drive *drive = task->operation.mechanism;
    bool changed = unit->now.reel_changed && task->op & OP_WAIT_NOT_READY;
    bool locked =
        !drive->write_ring || operation_is_held(&task->operation, FAULT_BIT(WRITE_PROTECT));

    if (task->op & OP_WAITS)
        unit->now.reel_changed = false;
    if (is_rewinding(task) && !changed)
        return task_test(task->op, RESULT_REWINDING);
    if (changed || !task_finds_ready(task))
        return task_test(task->op, RESULT_NOT_READY);
    return task_test(task->op, (locked ? RESULT_WRITE_LOCKOUT : 0) |
                                   (drive->blocks ? 0 : RESULT_BEGINNING) |
                                   (drive_past_marker(drive) ? RESULT_END_OF_TAPE : 0));
}

static struct tape_object pass_block(struct task *task)
{
    struct drive *drive = task->operation.mechanism;

    if (task->op & OP_REVERSE)
        return drive_backspace(drive, &task->operation.now_ns);

    struct tape_object object = drive_read(drive, &task->operation.now_ns);

    task->operation.now_ns += object.data.size * drive->model->byte_ns;
    return object;
}

static uint32_t conditions_at(const struct tape_object *object)
{
    static const uint32_t conditions[] = {
        [TAPE_MARK] = RESULT_END_OF_FILE,
        [TAPE_END] = RESULT_END_OF_TAPE,
        [TAPE_LOAD_POINT] = RESULT_BEGINNING,
        [TAPE_DAMAGE] = RESULT_PARITY | RESULT_END_OF_TAPE,
    };

    return conditions[object->type];
}

static uint32_t read_record(struct task *task)
{
    struct tape_object object = pass_block(task);

    if (object.type != TAPE_RECORD)
        return conditions_at(&object);
    buffer_append(task->record, object.data.data, object.data.size);
    if (task->op & OP_REVERSE)
        task_reverse_record(task);
    buffer_truncate(task->record, smaller(task->record->size, CONTROL_LONGEST_RECORD));
    return task_spoil_input(task) | (object.flagged ? RESULT_PARITY : 0);
}

static uint32_t space(struct task *task)
{
    struct tape_object object = pass_block(task);

    while (task->op & OP_TO_MARK && object.type == TAPE_RECORD)
        object = pass_block(task);
    return task->op & OP_TO_MARK && object.type == TAPE_MARK ? 0 : conditions_at(&object);
}

/* A record that a parity fault spoils is flagged in the image, so it can never pass for good. */
static uint32_t write_block(struct task *task)
{
    struct drive *drive = task->operation.mechanism;
    uint64_t *now_ns = &task->operation.now_ns;
    bool spoiled = task->operation.mishap.parity_error;

    if (!drive->write_ring)
        return RESULT_WRITE_LOCKOUT;
    if (task->op & OP_TAPE_MARK)
        return drive_write_mark(drive, now_ns) ? 0 : RESULT_END_OF_TAPE;
    if (!task->record->size)
        return RESULT_INVALID;
    if (!drive_write(drive, buffer_bytes(task->record), spoiled, now_ns))
        return RESULT_END_OF_TAPE;
    *now_ns += task->record->size * drive->model->byte_ns;
    return spoiled ? RESULT_PARITY : 0;
}

/* If this is the last op over again, its control died with the result: go back to where it began.
 */
static void begin_motion(struct drive_unit *unit, struct task *task, struct link_header *header)
{
    struct drive *drive = task->operation.mechanism;
    Gh__DriveUnitState *last = &unit->now;

    if (last->undoable && last->op == task->op && last->reference == header->reference &&
        last->offset <= drive->size) {
        task->operation.now_ns += drive->model->gap_ns;
        drive->offset = last->offset;
        drive->blocks = last->blocks;
    }
    last->undoable = true;
    last->op = task->op;
    last->reference = header->reference;
    last->offset = drive->offset;
    last->blocks = drive->blocks;
    header->ticket = last->ticket = last->ticket % UINT32_MAX + 1;
}

static uint32_t move(struct task *task)
{
    uint32_t verb = task->op & OP_OPERATOR;
    unsigned faults = verb == OP_READ           ? READ_FAULTS
                      : verb != OP_WRITE        ? FAULTS_MECHANICAL
                      : task->op & OP_TAPE_MARK ? FAULTS_MECHANICAL | FAULT_BIT(WRITE_PROTECT)
                                                : WRITE_FAULTS;
    uint32_t conditions = task_admit(task, faults, drive_position(&task->operation), 1);

    if (conditions)
        return conditions;
    switch (verb) {
    case OP_READ:
        return read_record(task);
    case OP_SPACE:
        return space(task);
    case OP_WRITE:
        return write_block(task);
    case OP_REWIND:
        drive_rewind(&task->operation);
        return 0;
    default:
        return RESULT_INVALID;
    }
}

static uint32_t perform(struct drive_unit *unit, struct task *task, struct link_header *header)
{
    task->operation.now_ns = larger(task->operation.now_ns, unit->device->busy_until_ns);
    if ((task->op & OP_OPERATOR) == OP_TEST)
        return test(unit, task);
    if (is_rewinding(task))
        return RESULT_COMPLETE | RESULT_REWINDING;
    if ((task->op & OP_OPERATOR) == OP_REWIND)
        unit->now.undoable = false;
    else
        begin_motion(unit, task, header);

    uint32_t conditions = move(task);

    unit->device->busy_until_ns = task->operation.now_ns;
    return task_result(conditions);
}

static void notice(struct drive_unit *unit, const Gh__Body *body)
{
    if (body->kind_case == GH__BODY__KIND_MOUNT || body->kind_case == GH__BODY__KIND_UNLOAD) {
        unit->now.undoable = false;
        unit->now.reel_changed = true;
    }
}

static const struct drive_unit_model model = {
    .controller = {.mechanism = &drive_mechanism, .model = &speeds},
    .perform = perform,
    .notice = notice,
};

DRIVE_UNIT_TYPE(b1700_tape_type, model, .name = "b1700-tape", .summary = "B1700 tape drive",
                .device = DEVICE_TAPE, .options = tape_timing, .faults = WRITE_FAULTS,
                .fault_position = "record, from 1 at load point; tape marks count");
