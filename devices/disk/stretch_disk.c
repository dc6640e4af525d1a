/* Stretch's disk. The arc that was last located is kept in the device's latch. */
#include "devices/disk/disk.h"
#include "devices/stretch_unit.h"
#include "devices/types.h"

#define REVOLUTION_NS (34 * MILLISECOND_NS)

enum {
    ARC_ADDRESS_BYTES = 2,
    BYTE_BITS = 8,
    READ_FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PARITY),
};

static const struct disk_model model = {
    .arms = 1,
    .tracks = STRETCH_TRACKS,
    .groups = 1,
    .outer_groups = 1,
    .outer = {.sectors = STRETCH_TRACK_ARCS, .sector_ns = REVOLUTION_NS / STRETCH_TRACK_ARCS},
    .sector_size = STRETCH_ARC_BYTES,
    .revolution_ns = REVOLUTION_NS,
    .seek_ns = 50 * MILLISECOND_NS,
    .track_ns = 250 * MICROSECOND_NS,
};

static enum transfer_result locate(struct operation *operation)
{
    struct bytes address = stretch_unit_bytes(operation);
    uint32_t arc = 0;

    for (size_t i = 0; i < address.size; i++)
        arc = arc << BYTE_BITS | address.data[i];
    operation->device->latched = arc;
    disk_seek(operation->mechanism, arc / STRETCH_TRACK_ARCS, operation->now_ns);
    return TRANSFER_MADE;
}

/* The first of the bytes asked for is the status. */
static size_t bytes_moved(const struct operation *operation)
{
    return larger(operation->output.count,
                  smaller(larger(operation->input_limit, 1) - 1, STRETCH_MOST_BYTES));
}

static uint64_t extent(const struct operation *operation)
{
    return (bytes_moved(operation) + STRETCH_ARC_BYTES - 1) / STRETCH_ARC_BYTES;
}

static uint64_t position(const struct operation *operation)
{
    return operation->device->latched;
}

static uint32_t first_sector(const struct operation *operation)
{
    return operation->device->latched % STRETCH_TRACK_ARCS;
}

static bool stays_on_track(const struct operation *operation)
{
    return first_sector(operation) + extent(operation) <= STRETCH_TRACK_ARCS;
}

static enum transfer_result read_arcs(struct operation *operation)
{
    uint8_t data[STRETCH_MOST_BYTES];

    if (!stays_on_track(operation))
        return stretch_unit_end(operation, STRETCH_BAD_ARC);
    for (uint32_t i = 0; i < extent(operation); i++)
        memcpy(data + i * STRETCH_ARC_BYTES, disk_read(operation, first_sector(operation) + i),
               STRETCH_ARC_BYTES);
    return stretch_unit_give(operation, (struct bytes){data, bytes_moved(operation)});
}

static enum transfer_result write_arcs(struct operation *operation)
{
    struct bytes given = stretch_unit_bytes(operation);
    uint8_t data[STRETCH_MOST_BYTES] = {0};

    if (!stays_on_track(operation))
        return stretch_unit_end(operation, STRETCH_BAD_ARC);
    memcpy(data, given.data, given.size);
    for (uint32_t i = 0; i < extent(operation); i++)
        memcpy(disk_write(operation, first_sector(operation) + i), data + i * STRETCH_ARC_BYTES,
               STRETCH_ARC_BYTES);
    return TRANSFER_MADE;
}

static const struct device_function functions[] = {
    {STRETCH_LOCATE, 0, "locate", locate, .most_output = ARC_ADDRESS_BYTES},
    {STRETCH_READ, 0, "read", read_arcs, .faults = READ_FAULTS},
    {STRETCH_WRITE, 0, "write", write_arcs, STRETCH_MOST_BYTES, .faults = FAULTS_MECHANICAL},
    {0},
};

static const struct controller controller = {
    STRETCH_CONTROLLER,     .mechanism = &disk_mechanism, .model = &model,
    .functions = functions, .position = position,         .extent = extent,
};

DEVICE_TYPE(stretch_disk_type, controller, .name = "stretch-disk", .summary = "Stretch disk",
            .device = DEVICE_DISK, .options = disk_timing, .faults = READ_FAULTS,
            .fault_position = "arc, as 128 x track + arc");
