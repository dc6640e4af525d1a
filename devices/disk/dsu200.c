/* The DSU200 disc: an actuator to each disc, with four heads on the outer zones and four inner. */
#include "devices/disk/ge_mass.h"
#include "devices/types.h"
#include "lib/ge/mass_storage.h"

enum {
    OUTER_HEADS = 4,
    HEADS = 8,
    POSITION_BLOCKS = DSU200_ZONES * DSU200_ZONE_SEGMENTS,
    BLOCKS = DSU200_DISCS * DSU200_TRACKS * POSITION_BLOCKS,
};

static uint32_t block_at(uint32_t address)
{
    struct dsu200_place place = dsu200_place_of(address);

    if (place.zone >= DSU200_ZONES)
        return BLOCKS;
    return (place.disc * DSU200_TRACKS + place.track) * POSITION_BLOCKS +
           place.zone * DSU200_ZONE_SEGMENTS + place.segment;
}

static uint32_t select_block(struct disk *disk, uint32_t block, uint64_t now_ns)
{
    uint32_t position = block / POSITION_BLOCKS, segment = block % POSITION_BLOCKS;
    uint32_t head = segment < DSU200_ZONE_SEGMENTS
                        ? OUTER_HEADS + segment / DSU200_INNER_SEGMENTS
                        : (segment - DSU200_ZONE_SEGMENTS) / DSU200_OUTER_SEGMENTS;

    disk->arm = position / DSU200_TRACKS;
    disk_seek(disk, position % DSU200_TRACKS, now_ns);
    disk_switch_group(disk, head, now_ns);
    return segment % disk_zone(disk)->sectors;
}

static const struct ge_mass_model model = {
    .disk.arms = DSU200_DISCS,
    .disk.tracks = DSU200_TRACKS,
    .disk.groups = HEADS,
    .disk.outer_groups = OUTER_HEADS,
    .disk.outer = {DSU200_OUTER_SEGMENTS, DSU200_REVOLUTION_NS / DSU200_OUTER_SEGMENTS},
    .disk.inner = {DSU200_INNER_SEGMENTS, DSU200_REVOLUTION_NS / DSU200_INNER_SEGMENTS},
    .disk.sector_size = GE_MASS_SECTOR_SIZE(DSU200_BLOCK_WORDS),
    .disk.revolution_ns = DSU200_REVOLUTION_NS,
    .disk.seek_ns = DSU200_SEEK_NS,
    .disk.track_ns = DSU200_TRACK_NS,
    .blocks = BLOCKS,
    .blocks_between_fences = POSITION_BLOCKS,
    .block_at = block_at,
    .select = select_block,
};

static const struct controller controller = {
    GE_MASS_CONTROLLER,
    .model = &model,
    .condition = ge_mass_condition,
};

DEVICE_TYPE(dsu200_type, controller, .name = "dsu200", .summary = "DSU200 disc",
            .device = DEVICE_DISK, .options = disk_timing, .faults = GE_MASS_FAULTS,
            .fault_position = "segment, as 6144 x disc + 96 x track + 32 x zone + segment");
