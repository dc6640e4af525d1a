/* Stretch's tape drive. A record's bytes go into the image as they are. */
#include "devices/stretch_unit.h"
#include "devices/tape/drive.h"
#include "devices/types.h"

enum {
    READ_FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PARITY),
    WRITE_FAULTS = READ_FAULTS | FAULTS_NO_WRITING,
};

/* 62,500 frames a second, and four frames to three bytes. */
static const struct drive_model model = {
    .gap_ns = 7300 * MICROSECOND_NS,
    .mark_ns = 40 * MILLISECOND_NS,
    .byte_ns = 21333,
    .inches_per_second = 112,
    .rewind_inches_per_second = 500,
};

static struct tape_object pass_forward(struct operation *operation)
{
    struct drive *drive = operation->mechanism;
    struct tape_object block = drive_read(drive, &operation->now_ns);

    operation->now_ns += block.data.size * drive->model->byte_ns;
    return block;
}

static enum transfer_result end_motion(struct operation *operation, struct tape_object block)
{
    return stretch_unit_end(operation, block.type == TAPE_RECORD ? STRETCH_END_OF_OPERATION
                                                                 : STRETCH_END_EXCEPTION);
}

static enum transfer_result give(struct operation *operation, struct tape_object block)
{
    if (block.type != TAPE_RECORD)
        return end_motion(operation, block);
    stretch_unit_give(operation, block.data);
    return block.flagged ? stretch_unit_end(operation, STRETCH_UNIT_CHECK) : TRANSFER_MADE;
}

static enum transfer_result read_forward(struct operation *operation)
{
    return give(operation, pass_forward(operation));
}

static enum transfer_result read_backward(struct operation *operation)
{
    return give(operation, drive_backspace(operation->mechanism, &operation->now_ns));
}

static enum transfer_result space(struct operation *operation)
{
    return end_motion(operation, pass_forward(operation));
}

static enum transfer_result backspace(struct operation *operation)
{
    return end_motion(operation, drive_backspace(operation->mechanism, &operation->now_ns));
}

static enum transfer_result refuse_writing(struct operation *operation)
{
    const struct drive *drive = operation->mechanism;

    return stretch_unit_end(operation, drive->write_ring ? STRETCH_END_OF_TAPE : STRETCH_PROTECTED);
}

/* A record that a fault spoils is flagged in the image, so that it never passes for a good one. */
static enum transfer_result write_record(struct operation *operation)
{
    struct drive *drive = operation->mechanism;
    struct bytes record = stretch_unit_bytes(operation);
    bool spoiled = operation->mishap.parity_error;

    if (!record.size)
        return stretch_unit_end(operation, STRETCH_BAD_CONTROL_WORD);
    if (!drive_write(drive, record, spoiled, &operation->now_ns))
        return refuse_writing(operation);
    operation->now_ns += record.size * drive->model->byte_ns;
    return stretch_unit_end(operation, spoiled ? STRETCH_UNIT_CHECK : STRETCH_END_OF_OPERATION);
}

static enum transfer_result write_mark(struct operation *operation)
{
    return drive_write_mark(operation->mechanism, &operation->now_ns) ? TRANSFER_MADE
                                                                      : refuse_writing(operation);
}

static enum transfer_result start_rewind(struct operation *operation)
{
    drive_rewind(operation);
    return TRANSFER_MADE;
}

static const struct device_function functions[] = {
    STRETCH_PLAIN_LOCATE,
    {STRETCH_READ, 0, "read", read_forward, .faults = READ_FAULTS},
    {STRETCH_READ_BACKWARD, 0, "read backward", read_backward, .faults = READ_FAULTS},
    {STRETCH_WRITE, 0, "write", write_record, STRETCH_MOST_BYTES, .faults = WRITE_FAULTS},
    {STRETCH_SPACE, 0, "space", space, .faults = FAULTS_MECHANICAL},
    {STRETCH_BACKSPACE, 0, "backspace", backspace, .faults = FAULTS_MECHANICAL},
    {STRETCH_WRITE_MARK, 0, "write mark", write_mark,
     .faults = FAULTS_MECHANICAL | FAULT_BIT(WRITE_PROTECT)},
    {STRETCH_REWIND, 0, "rewind", start_rewind, .faults = FAULTS_MECHANICAL},
    {0},
};

static const struct controller controller = {
    STRETCH_CONTROLLER,     .mechanism = &drive_mechanism, .model = &model,
    .functions = functions, .position = drive_position,
};

DEVICE_TYPE(stretch_tape_type, controller, .name = "stretch-tape", .summary = "Stretch tape drive",
            .device = DEVICE_TAPE, .options = tape_timing, .faults = WRITE_FAULTS,
            .fault_position = "block, from 1 at load point");
