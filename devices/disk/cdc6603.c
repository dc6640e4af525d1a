/* The CDC 6603 disk file. A sector is stored as its 12-bit bytes, each in 16 bits. */
#include "devices/disk/disk.h"
#include "devices/types.h"
#include "lib/cdc/equipment.h"
#include "lib/cdc/word.h"

#include <string.h>

enum {
    SECTOR_CELLS = 351, /* the bytes that pass the heads, with the controller's own */
    OUTER_BYTE_NS = 1400,
    INNER_BYTE_NS = 1800,
    LAST_MARGIN_AND_GROUP = 077,
    READ_FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PARITY),
};

static const struct disk_model model = {
    .arms = 1,
    .tracks = DISK_TRACKS,
    .groups = DISK_HEAD_GROUPS,
    .outer_groups = DISK_OUTER_GROUPS,
    .outer = {.sectors = DISK_OUTER_SECTORS, .sector_ns = SECTOR_CELLS * OUTER_BYTE_NS},
    .inner = {.sectors = DISK_INNER_SECTORS, .sector_ns = SECTOR_CELLS * INNER_BYTE_NS},
    .sector_size = DISK_SECTOR_BYTES * sizeof(uint16_t),
    .revolution_ns = 66 * MILLISECOND_NS,
    .seek_marks = 4,
    .switch_ns = MILLISECOND_NS,
};

static enum transfer_result read_sector(struct operation *operation)
{
    const struct disk *disk = operation->mechanism;

    if (operation->operand >= disk_zone(disk)->sectors)
        return TRANSFER_DECLINED;
    memcpy(operation_input(operation, DISK_SECTOR_BYTES), disk_read(operation, operation->operand),
           model.sector_size);

    /* The controller takes the byte after the last one wanted for the parity byte. */
    bool bad = operation->mishap.parity_error || operation->input_limit < DISK_SECTOR_BYTES;

    operation->device->latched = bad ? DISK_PARITY_ERROR : 0;
    return TRANSFER_MADE;
}

static enum transfer_result write_sector(struct operation *operation)
{
    const struct disk *disk = operation->mechanism;
    uint16_t bytes[DISK_SECTOR_BYTES] = {0};

    if (operation->operand >= disk_zone(disk)->sectors)
        return TRANSFER_DECLINED;
    for (size_t i = 0; i < operation->output.count; i++)
        bytes[i] = operation->output.words[i] & BYTE_MASK;
    memcpy(disk_write(operation, operation->operand), bytes, sizeof bytes);
    operation->device->latched = 0;
    return TRANSFER_MADE;
}

static enum transfer_result select_track(struct operation *operation)
{
    disk_seek(operation->mechanism, operation->operand, operation->now_ns);
    return TRANSFER_MADE;
}

static enum transfer_result select_group(struct operation *operation)
{
    struct disk *disk = operation->mechanism;

    disk->margin = operation->operand >> DISK_MARGIN_SHIFT;
    disk_switch_group(disk, operation->operand % DISK_HEAD_GROUPS, operation->now_ns);
    return TRANSFER_MADE;
}

static enum transfer_result give_status(struct operation *operation)
{
    const struct disk *disk = operation->mechanism;
    bool positioning = operation->now_ns < disk_arm(disk)->positioned_ns;
    uint32_t status = operation->device->latched | disk_sector_at(disk, operation->now_ns);

    /* Reads and writes wait out a seek, so only a driver that has asked is told of its end. */
    if (positioning)
        device_owe_attention(operation->device, disk_arm(disk)->positioned_ns);
    if (positioning || !operation_finds_ready(operation))
        status |= DISK_NOT_READY;
    return operation_status(operation, status);
}

static uint64_t position(const struct operation *operation)
{
    const struct disk *disk = operation->mechanism;

    return (disk_arm(disk)->track * DISK_HEAD_GROUPS + disk->group) * DISK_OUTER_SECTORS +
           operation->operand;
}

static const struct device_function functions[] = {
    {DISK_READ, DISK_OUTER_SECTORS - 1, "read sector", read_sector, .faults = READ_FAULTS},
    {DISK_WRITE, DISK_OUTER_SECTORS - 1, "write sector", write_sector,
     .most_output = DISK_SECTOR_BYTES, .faults = FAULTS_MECHANICAL},
    {DISK_SELECT_TRACK, DISK_TRACKS - 1, "select track", .perform = select_track},
    {DISK_SELECT_GROUP, LAST_MARGIN_AND_GROUP, "select head group", .perform = select_group},
    {DISK_STATUS, 0, "status", give_status, .any_time = true},
    {0},
};

static const struct controller controller = {
    .mechanism = &disk_mechanism,
    .model = &model,
    .functions = functions,
    .word_mask = BYTE_MASK,
    .position = position,
};

DEVICE_TYPE(cdc6603_type, controller, .name = "cdc6603", .summary = "6603 disk file",
            .device = DEVICE_DISK, .options = disk_timing, .faults = READ_FAULTS,
            .fault_position = "sector, as 1024 x track + 128 x head group + sector");
