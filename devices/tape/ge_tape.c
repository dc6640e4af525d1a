/* GE's seven-track magnetic tape handler. The density selected is in `device->latched`. */
#include "devices/ge_peripheral.h"
#include "devices/tape/records.h"
#include "devices/types.h"

#include <limits.h>

enum {
    INCHES_PER_SECOND = 150,
    HIGH_FRAMES_PER_INCH = 800,
    LOW_FRAMES_PER_INCH = 556,
    LOW_DENSITY = 1,

    MOST_OUTPUT = GE_TAPE_MOST_WORDS * GE_CHANNEL_WORDS,
    /* Writing is warned from here on, and can go on as far as the drive's own marker. */
    WARNING_OFFSET = DRIVE_MARKER_OFFSET - 4 * DRIVE_LONGEST_WRITE,

    /* On tape zero is 12, and the letters A to I and S to Z change places. */
    TAPE_ZERO = 012,
    ZONE_BIT = 020,
    SWAPPED_ZONE_BIT = 040,
    DIGIT_BITS = 017,

    MARK_FAULTS = FAULTS_MECHANICAL | FAULT_BIT(WRITE_PROTECT),
    FAULTS = GE_FAULTS | FAULTS_NO_WRITING,
};

_Static_assert(GE_TAPE_MOST_WORDS *GE_CHARACTERS_PER_WORD <= DRIVE_LONGEST_WRITE,
               "a record must fit past the marker");

static const struct drive_model model = {
    .gap_ns = 5 * MILLISECOND_NS,
    .mark_ns = 25 * MILLISECOND_NS,
    .byte_ns = SECOND_NS / INCHES_PER_SECOND / HIGH_FRAMES_PER_INCH * CHAR_BIT / GE_CHARACTER_BITS,
    .inches_per_second = INCHES_PER_SECOND,
    .rewind_inches_per_second = 300,
};

static void pass_frames(struct operation *operation, size_t frames)
{
    unsigned density = operation->device->latched ? LOW_FRAMES_PER_INCH : HIGH_FRAMES_PER_INCH;

    operation->now_ns +=
        drive_record_ns(operation->mechanism, frames * SECOND_NS / (INCHES_PER_SECOND * density));
}

static bool is_protected(const struct operation *operation)
{
    return !((const struct drive *)operation->mechanism)->write_ring ||
           operation_is_held(operation, FAULT_BIT(WRITE_PROTECT));
}

static unsigned ready_substatus(const struct operation *operation)
{
    return (is_protected(operation) ? GE_TAPE_PROTECTED : 0U) |
           (drive_at_load_point(operation->mechanism, operation->now_ns) ? GE_TAPE_LOAD_POINT : 0U);
}

static enum transfer_result end_ready(struct operation *operation)
{
    return peripheral_end(operation, GE_READY, ready_substatus(operation));
}

static uint8_t swap_zones(unsigned code)
{
    return (uint8_t)(code & ZONE_BIT && code & DIGIT_BITS ? code ^ SWAPPED_ZONE_BIT : code);
}

static void take_in_bcd(struct operation *operation, struct bytes record)
{
    size_t room = peripheral_room(operation), count = record.size < room ? record.size : room;
    uint8_t *codes = arena_alloc(turn_arena(operation->turn), count, sizeof *codes);

    for (size_t i = 0; i < count; i++) {
        unsigned frame = record.data[i] & GE_CHARACTER_MASK;

        codes[i] = frame == TAPE_ZERO ? 0 : swap_zones(frame);
    }
    peripheral_input_characters(operation, (struct bytes){codes, count}, GE_BCD_BLANK);
    pass_frames(operation, record.size);
}

static void take_in_binary(struct operation *operation, struct bytes record)
{
    size_t count = recording_binary.count_words(record);
    uint16_t *words = peripheral_input(operation, count * GE_CHANNEL_CHARACTERS);

    for (size_t i = 0; i < count && i < operation->input.count; i++)
        words[i] = recording_binary.word_at(record, i);
    pass_frames(operation, count * GE_CHANNEL_CHARACTERS);
}

static enum transfer_result read_record(struct operation *operation,
                                        const struct recording_mode *mode)
{
    struct tape_object block = drive_read(operation->mechanism, &operation->now_ns);

    if (block.type == TAPE_MARK)
        return peripheral_end(operation, GE_END_OF_FILE, GE_TAPE_FILE_MARK);
    if (block.type != TAPE_RECORD)
        return peripheral_refuse(operation, GE_DATA_ALERT, GE_TAPE_BLANK);
    if (mode == &recording_bcd)
        take_in_bcd(operation, block.data);
    else
        take_in_binary(operation, block.data);
    if (block.flagged || operation->mishap.parity_error ||
        record_is_in_other_mode(operation->mechanism, mode, block.data))
        return peripheral_end(operation, GE_DATA_ALERT, GE_TAPE_LATERAL_PARITY);
    return end_ready(operation);
}

static enum transfer_result read_binary(struct operation *operation)
{
    return read_record(operation, &recording_binary);
}

static enum transfer_result read_bcd(struct operation *operation)
{
    return read_record(operation, &recording_bcd);
}

static enum transfer_result write_record(struct operation *operation,
                                         const struct recording_mode *mode,
                                         struct channel_words words)
{
    const struct drive *drive = operation->mechanism;

    if (!words.count)
        return TRANSFER_UNKNOWN;
    if (!record_write(operation, mode, words))
        return TRANSFER_DECLINED;
    operation->count = (uint32_t)words.count * GE_CHANNEL_CHARACTERS;
    pass_frames(operation, operation->count);
    if (operation->mishap.parity_error)
        return peripheral_end(operation, GE_DATA_ALERT, GE_TAPE_LATERAL_PARITY);
    if (drive->offset >= WARNING_OFFSET || operation_suffers(operation, FAULT_BIT(END_OF_TAPE)))
        return peripheral_end(operation, GE_DATA_ALERT, GE_TAPE_END_OF_TAPE);
    return end_ready(operation);
}

static enum transfer_result write_binary(struct operation *operation)
{
    return write_record(operation, &recording_binary, operation->output);
}

static enum transfer_result write_bcd(struct operation *operation)
{
    struct bytes codes = peripheral_output_characters(operation, false);
    size_t count = operation->output.count;
    uint16_t *pairs = arena_alloc(turn_arena(operation->turn), count, sizeof *pairs);

    if (memchr(codes.data, TAPE_ZERO, codes.size))
        return peripheral_refuse(operation, GE_COMMAND_REJECT, GE_TAPE_BAD_CHARACTER);
    for (size_t i = 0; i < count; i++)
        pairs[i] = (uint16_t)(swap_zones(codes.data[2 * i]) << GE_CHARACTER_BITS |
                              swap_zones(codes.data[2 * i + 1]));
    return write_record(operation, &recording_bcd, (struct channel_words){pairs, count});
}

static enum transfer_result write_mark(struct operation *operation)
{
    return drive_write_mark(operation->mechanism, &operation->now_ns) ? end_ready(operation)
                                                                      : TRANSFER_DECLINED;
}

static enum transfer_result erase(struct operation *operation)
{
    return drive_erase(operation->mechanism, &operation->now_ns) ? end_ready(operation)
                                                                 : TRANSFER_DECLINED;
}

static enum tape_object_type step(struct operation *operation, bool forward)
{
    if (!forward)
        return drive_backspace(operation->mechanism, &operation->now_ns).type;

    struct tape_object block = drive_read(operation->mechanism, &operation->now_ns);

    operation->now_ns += drive_record_ns(operation->mechanism, block.data.size * model.byte_ns);
    return block.type;
}

/* Passes up to `*left` blocks, counting them off, and stops behind a mark. */
static enum transfer_result space(struct operation *operation, bool forward, uint32_t *left)
{
    enum tape_object_type met = TAPE_RECORD;
    uint32_t wanted = *left;

    while (*left && met == TAPE_RECORD) {
        met = step(operation, forward);
        *left -= met == TAPE_RECORD || met == TAPE_MARK;
    }
    if (met == TAPE_MARK)
        return peripheral_end(operation, GE_END_OF_FILE, GE_TAPE_FILE_MARK);
    if (met == TAPE_RECORD || (!forward && *left != wanted))
        return end_ready(operation);
    if (!forward)
        return peripheral_refuse(operation, GE_COMMAND_REJECT, GE_TAPE_AT_LOAD_POINT);
    return (*left == wanted ? peripheral_refuse : peripheral_end)(operation, GE_DATA_ALERT,
                                                                  GE_TAPE_BLANK);
}

static enum transfer_result space_records(struct operation *operation, bool forward)
{
    if (!operation->output.count)
        return TRANSFER_UNKNOWN;
    operation->count = operation->output.words[0];
    return space(operation, forward, &operation->count);
}

static enum transfer_result forward_records(struct operation *operation)
{
    return space_records(operation, true);
}

static enum transfer_result back_records(struct operation *operation)
{
    return space_records(operation, false);
}

static enum transfer_result forward_file(struct operation *operation)
{
    return space(operation, true, &(uint32_t){UINT32_MAX});
}

static enum transfer_result back_file(struct operation *operation)
{
    return space(operation, false, &(uint32_t){UINT32_MAX});
}

static enum transfer_result set_high_density(struct operation *operation)
{
    operation->device->latched = 0;
    return end_ready(operation);
}

static enum transfer_result set_low_density(struct operation *operation)
{
    operation->device->latched = LOW_DENSITY;
    return end_ready(operation);
}

static enum transfer_result rewind_reel(struct operation *operation)
{
    drive_rewind(operation);
    device_owe_attention(operation->device, operation->now_ns); /* even from load point */
    return end_ready(operation);
}

static enum transfer_result unload(struct operation *operation)
{
    drive_unload(operation);
    return TRANSFER_MADE;
}

static uint32_t condition(const struct operation *operation, bool declined)
{
    const struct drive *drive = operation->mechanism;

    if (operation_is_held(operation, FAULT_BIT(NOT_READY)))
        return ge_status(GE_ATTENTION, GE_TAPE_UNIT_CHECK);
    if (drive->reel != GH__TAPE_STATE__REEL__LOADED)
        return ge_status(GE_ATTENTION, GE_TAPE_STANDBY);
    if (!operation_finds_ready(operation))
        return ge_status(GE_DEVICE_BUSY, GE_TAPE_REWINDING);
    if (declined)
        return ge_status(GE_ATTENTION,
                         is_protected(operation) ? GE_TAPE_PROTECTED : GE_TAPE_RUN_OUT);
    return ge_status(GE_READY, ready_substatus(operation));
}

static const struct device_function functions[] = {
    {GE_RECORD + GE_TAPE_READ_BINARY, 0, "read binary", read_binary, .faults = GE_FAULTS},
    {GE_RECORD + GE_TAPE_READ_BCD, 0, "read BCD", read_bcd, .faults = GE_FAULTS},
    {GE_RECORD + GE_TAPE_WRITE_BINARY, 0, "write binary", write_binary, MOST_OUTPUT,
     .faults = FAULTS},
    {GE_RECORD + GE_TAPE_WRITE_BCD, 0, "write BCD", write_bcd, MOST_OUTPUT, .faults = FAULTS},
    {GE_SINGLE_CHARACTER + GE_TAPE_WRITE_BCD, GE_TAPE_WRITE_BINARY - GE_TAPE_WRITE_BCD,
     "write file mark", write_mark, .faults = MARK_FAULTS},
    {GE_NO_DATA + GE_TAPE_WRITE_MARK, 0, "write file mark", write_mark, 1, .faults = MARK_FAULTS},
    {GE_NO_DATA + GE_TAPE_ERASE, 0, "erase", erase, 1, .faults = MARK_FAULTS},
    {GE_NO_DATA + GE_TAPE_FORWARD_RECORDS, 0, "forward records", forward_records, .most_output = 1},
    {GE_NO_DATA + GE_TAPE_FORWARD_FILE, 0, "forward file", forward_file, .most_output = 1},
    {GE_NO_DATA + GE_TAPE_BACK_RECORDS, 0, "backspace records", back_records, .most_output = 1},
    {GE_NO_DATA + GE_TAPE_BACK_FILE, 0, "backspace file", back_file, .most_output = 1},
    {GE_NO_DATA + GE_TAPE_HIGH_DENSITY, 0, "high density", set_high_density, .most_output = 1},
    {GE_NO_DATA + GE_TAPE_LOW_DENSITY, 0, "low density", set_low_density, .most_output = 1},
    {GE_NO_DATA + GE_TAPE_REWIND, 0, "rewind", rewind_reel, .most_output = 1},
    {GE_NO_DATA + GE_TAPE_UNLOAD, 0, "unload", unload, .most_output = 1},
    GE_STATUS_FUNCTIONS,
};

static const struct controller controller = {
    GE_CONTROLLER,          .mechanism = &drive_mechanism, .model = &model,
    .functions = functions, .position = drive_position,    .condition = condition,
};

DEVICE_TYPE(ge_tape_type, controller, .name = "ge-tape", .summary = "GE magnetic tape handler",
            .device = DEVICE_TAPE, .options = tape_timing, .faults = FAULTS,
            .fault_position = "record or file mark, from 1 at load point");
