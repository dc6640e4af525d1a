/* What CDC's tape controllers do with a drive, and the status that they keep. */
#include "devices/tape/cdc_tape.h"

#include "devices/tape/records.h"

_Static_assert(TAPE_MAX_BLOCK_WORDS * 2 <= DRIVE_LONGEST_WRITE, "a block must fit past the marker");

static const struct cdc_tape_model *model_of(const struct operation *operation)
{
    return operation->device->controller->model;
}

static void pass_words(struct operation *operation, size_t count)
{
    operation->now_ns +=
        drive_record_ns(operation->mechanism, count * model_of(operation)->word_ns);
}

static void take_in(struct operation *operation, const struct recording_mode *mode,
                    struct bytes record)
{
    size_t count = mode->count_words(record);
    size_t wanted = count < operation->input_limit ? count : operation->input_limit;
    uint16_t *words = operation_input(operation, wanted);

    for (size_t i = 0; i < wanted; i++)
        words[i] = mode->word_at(record, i);
    pass_words(operation, count);
}

static enum transfer_result read_block(struct operation *operation,
                                       const struct recording_mode *mode)
{
    struct tape_object block = drive_read(operation->mechanism, &operation->now_ns);

    if (block.type == TAPE_RECORD) {
        bool bad = block.flagged || operation->mishap.parity_error ||
                   (model_of(operation)->has_bcd &&
                    record_is_in_other_mode(operation->mechanism, mode, block.data));

        take_in(operation, mode, block.data);
        operation->device->latched = bad ? TAPE_PARITY_ERROR : 0;
    } else {
        operation->device->latched =
            block.type == TAPE_MARK ? TAPE_FILE_MARK : TAPE_FILE_MARK | TAPE_END_OF_TAPE;
    }
    return TRANSFER_MADE;
}

static enum transfer_result write_block(struct operation *operation,
                                        const struct recording_mode *mode)
{
    if (!operation->output.count || !record_write(operation, mode, operation->output))
        return TRANSFER_DECLINED;
    pass_words(operation, operation->output.count);
    operation->device->latched = operation->mishap.parity_error ? TAPE_PARITY_ERROR : 0;
    return TRANSFER_MADE;
}

enum transfer_result cdc_tape_read_binary(struct operation *operation)
{
    return read_block(operation, &recording_binary);
}

enum transfer_result cdc_tape_read_bcd(struct operation *operation)
{
    return read_block(operation, &recording_bcd);
}

enum transfer_result cdc_tape_write_binary(struct operation *operation)
{
    return write_block(operation, &recording_binary);
}

enum transfer_result cdc_tape_write_bcd(struct operation *operation)
{
    return write_block(operation, &recording_bcd);
}

enum transfer_result cdc_tape_write_file_mark(struct operation *operation)
{
    if (!drive_write_mark(operation->mechanism, &operation->now_ns))
        return TRANSFER_DECLINED;
    operation->device->latched = 0;
    return TRANSFER_MADE;
}

enum transfer_result cdc_tape_backspace(struct operation *operation)
{
    struct tape_object block = drive_backspace(operation->mechanism, &operation->now_ns);

    operation->device->latched = block.type == TAPE_MARK ? TAPE_FILE_MARK : 0;
    return TRANSFER_MADE;
}

enum transfer_result cdc_tape_rewind(struct operation *operation)
{
    drive_rewind(operation);
    operation->device->latched = 0;
    return TRANSFER_MADE;
}

enum transfer_result cdc_tape_unload(struct operation *operation)
{
    drive_unload(operation);
    operation->device->latched = 0;
    return TRANSFER_MADE;
}

enum transfer_result cdc_tape_status(struct operation *operation)
{
    const struct drive *drive = operation->mechanism;
    uint32_t status = operation->device->latched;
    bool full = drive_past_marker(drive) || operation_is_held(operation, FAULT_BIT(END_OF_TAPE));

    if (!operation_finds_ready(operation))
        status |= TAPE_NOT_READY;
    if (drive_at_load_point(drive, operation->now_ns))
        status |= TAPE_AT_LOAD_POINT;
    /* Beside a file mark the bit would mean that nothing more is recorded. */
    if (full && !(status & TAPE_FILE_MARK))
        status |= TAPE_END_OF_TAPE;
    if (!drive->write_ring || operation_is_held(operation, FAULT_BIT(WRITE_PROTECT)))
        status |= TAPE_WRITE_LOCKOUT;
    return operation_status(operation, status);
}
