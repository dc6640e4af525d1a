/* The B1700's disk drives: head-per-track, two cartridges and the pack. A track is a cylinder. */
#include "devices/b1700/drive_unit.h"
#include "devices/disk/disk.h"
#include "devices/types.h"

enum {
    FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PARITY)
};

/* How long an arm that has arrived stays for the op that sent it. */
#define RESERVED_NS (2 * CONTROL_PAUSE_NS)

static uint32_t cylinder_segments(const struct disk_model *model)
{
    return model->groups * model->outer.sectors;
}

static uint32_t try_again_at(const struct task *task, uint64_t time_ns, struct link_header *header)
{
    header->wait_us = (uint32_t)((time_ns - task->operation.now_ns) / MICROSECOND_NS + 1);
    return RESULT_COMPLETE;
}

static void move_segments(struct task *task, size_t count)
{
    struct operation *operation = &task->operation;
    struct disk *disk = operation->mechanism;
    uint32_t sectors = disk->model->outer.sectors;

    for (size_t i = 0; i < count; i++) {
        uint32_t segment = task->file_address + (uint32_t)i;
        size_t done = i * SEGMENT_CHARACTERS;
        size_t size = smaller(task->byte_count - done, SEGMENT_CHARACTERS);

        disk_seek(disk, segment / cylinder_segments(disk->model), operation->now_ns);
        disk_switch_group(disk, segment / sectors % disk->model->groups, operation->now_ns);
        if ((task->op & OP_OPERATOR) == OP_READ) {
            buffer_append(task->record, disk_read(operation, segment % sectors), size);
        } else {
            uint8_t *written = disk_write(operation, segment % sectors);

            memcpy(written, task->record->data + done, size);
            memset(written + size, 0, SEGMENT_CHARACTERS - size);
        }
    }
}

static uint32_t transfer(struct task *task, size_t count)
{
    uint32_t conditions = task_admit(task, FAULTS, task->file_address, count);

    if (conditions)
        return task_result(conditions);
    if ((task->op & OP_OPERATOR) == OP_WRITE && task->operation.mishap.parity_error)
        return task_result(RESULT_PARITY);
    move_segments(task, count);
    return task_result(task_spoil_input(task));
}

static uint32_t read_or_write(struct drive_unit *unit, struct task *task,
                              struct link_header *header)
{
    struct disk *disk = task->operation.mechanism;
    uint32_t segments = disk->model->tracks * cylinder_segments(disk->model);
    uint32_t cylinder = task->file_address / cylinder_segments(disk->model);
    size_t count = (task->byte_count + SEGMENT_CHARACTERS - 1) / SEGMENT_CHARACTERS;
    uint64_t now_ns = task->operation.now_ns;
    uint64_t free_ns = larger(unit->device->busy_until_ns, disk_arm(disk)->positioned_ns);

    if (!count || task->file_address >= segments || count > segments - task->file_address)
        return task_result(RESULT_INVALID);
    if (free_ns > now_ns)
        return try_again_at(task, free_ns, header);
    if (cylinder != disk_arm(disk)->track && task_finds_ready(task)) {
        if (unit->now.reserved_until_ns > now_ns)
            return try_again_at(task, unit->now.reserved_until_ns, header);
        disk_seek(disk, cylinder, now_ns);
        unit->now.reserved_until_ns = disk_arm(disk)->positioned_ns + RESERVED_NS;
        return try_again_at(task, disk_arm(disk)->positioned_ns, header);
    }

    uint32_t result = transfer(task, count);

    unit->now.reserved_until_ns = 0;
    unit->device->busy_until_ns = task->operation.now_ns;
    return result;
}

static uint32_t perform(struct drive_unit *unit, struct task *task, struct link_header *header)
{
    switch (task->op & OP_OPERATOR) {
    case OP_TEST:
        return task_test(task->op, task_finds_ready(task) ? 0 : RESULT_NOT_READY);
    case OP_READ:
        task->byte_count = task->byte_count ? task->byte_count : SEGMENT_CHARACTERS;
        return read_or_write(unit, task, header);
    case OP_WRITE:
        task->byte_count = task->record->size;
        return read_or_write(unit, task, header);
    default:
        return task_result(RESULT_INVALID);
    }
}

/* The cylinders follow from the segments in all. Times are in microseconds. */
#define DISK_TYPE(type, type_name, type_summary, segments, heads, sectors, turn_us, seek_us,       \
                  cylinder_us)                                                                     \
    static const struct disk_model type##_disk = {                                                 \
        .arms = 1,                                                                                 \
        .tracks = (segments) / ((heads) * (sectors)),                                              \
        .groups = (heads),                                                                         \
        .outer_groups = (heads),                                                                   \
        .outer = {sectors, MICROSECOND_NS * (turn_us) / (sectors)},                                \
        .sector_size = SEGMENT_CHARACTERS,                                                         \
        .revolution_ns = MICROSECOND_NS * (turn_us),                                               \
        .seek_ns = MICROSECOND_NS * (seek_us),                                                     \
        .track_ns = MICROSECOND_NS * (cylinder_us),                                                \
    };                                                                                             \
    static const struct drive_unit_model type##_model = {                                          \
        .controller = {.mechanism = &disk_mechanism, .model = &type##_disk},                       \
        .perform = perform,                                                                        \
    };                                                                                             \
    DRIVE_UNIT_TYPE(type, type##_model, .name = (type_name), .summary = (type_summary),            \
                    .device = DEVICE_DISK, .options = disk_timing, .faults = FAULTS,               \
                    .fault_position = "segment, from 0")

DISK_TYPE(b1700_hpt_type, "b1700-hpt", "B1700 head-per-track disk", HEAD_PER_TRACK_SEGMENTS, 450,
          100, 40000, 0, 0);
DISK_TYPE(b1700_dc1_type, "b1700-dc1", "B1700 disk cartridge drive, 203 cylinders", DC1_SEGMENTS, 2,
          32, 40000, 20000, 600);
DISK_TYPE(b1700_dc2_type, "b1700-dc2", "B1700 disk cartridge drive, 406 cylinders", DC2_SEGMENTS, 2,
          32, 40000, 20000, 300);
DISK_TYPE(b1700_pack_type, "b1700-pack", "B1700 disk pack drive", PACK_SEGMENTS, 20, 60, 25000,
          10000, 150);
