/* The MDS200 drum: a pair of fixed heads to each band. */
#include "devices/disk/ge_mass.h"
#include "devices/types.h"

static uint32_t block_at(uint32_t address)
{
    return address;
}

static uint32_t select_block(struct disk *disk, uint32_t block, uint64_t now_ns)
{
    disk_switch_group(disk, block / MDS200_BAND_BLOCKS, now_ns);
    return block % MDS200_BAND_BLOCKS;
}

static uint32_t condition(const struct operation *operation, bool declined)
{
    uint32_t status = ge_mass_condition(operation, declined);

    if (ge_status_major(status) != GE_READY)
        return status;
    return ge_status(GE_READY, mds200_angle_at(operation->now_ns));
}

static const struct ge_mass_model model = {
    .disk.arms = 1,
    .disk.tracks = 1,
    .disk.groups = MDS200_BANDS,
    .disk.outer_groups = MDS200_BANDS,
    .disk.outer = {MDS200_BAND_BLOCKS, MDS200_BLOCK_NS},
    .disk.sector_size = GE_MASS_SECTOR_SIZE(MDS200_BLOCK_WORDS),
    .disk.revolution_ns = MDS200_REVOLUTION_NS,
    .blocks = MDS200_BANDS * MDS200_BAND_BLOCKS,
    .blocks_between_fences = MDS200_BANDS * MDS200_BAND_BLOCKS,
    .block_at = block_at,
    .select = select_block,
};

static const struct controller controller = {
    GE_MASS_CONTROLLER,
    .model = &model,
    .condition = condition,
};

DEVICE_TYPE(mds200_type, controller, .name = "mds200", .summary = "MDS200 drum",
            .device = DEVICE_DISK, .options = disk_timing, .faults = GE_MASS_FAULTS,
            .fault_position = "block, as 32 x band + block");
