/*
 * A moving-head disk: arms that move independently, each with head groups in an outer and an inner
 * zone, and a spindle whose reference mark passes at time 0 and once a revolution from then on. A
 * drum is one with a single track.
 *
 * In its pages every track of every group has room for the outer zone's sectors, in the order
 * arm, track, group, even sectors, odd sectors. So a half track is contiguous and dirties few
 * pages.
 */
#pragma once

#include "devices/device.h"

enum {
    DISK_MOST_ARMS = 16
};

struct disk_zone {
    uint32_t sectors;
    uint64_t sector_ns;
};

struct disk_model {
    uint32_t arms, tracks, groups, outer_groups;
    struct disk_zone outer, inner;
    size_t sector_size; /* in bytes of the pages */
    uint64_t revolution_ns;
    uint32_t seek_marks;        /* the reference marks counted while an arm settles; or, if none, */
    uint64_t seek_ns, track_ns; /* the time of any seek, and of each track that it crosses */
    uint64_t switch_ns;         /* if any, a newly selected group then waits for a reference mark */
};

struct disk_arm {
    uint32_t track;
    uint64_t positioned_ns;
};

struct disk {
    const struct disk_model *model;
    uint64_t fixed_ns; /* if not 0, all that a conversation's sectors take; motions take nothing */
    struct pages surfaces;
    struct disk_arm arms[DISK_MOST_ARMS];
    uint32_t arm, group; /* those selected */
    uint32_t margin;     /* when signals are sampled; the surfaces read well at any */
    uint64_t switched_ns;
};

extern const struct mechanism_type disk_mechanism;

const struct disk_arm *disk_arm(const struct disk *disk);
const struct disk_zone *disk_zone(const struct disk *disk);
/* The sector under the heads. It stays at the last through the gap before sector 0. */
uint32_t disk_sector_at(const struct disk *disk, uint64_t now_ns);

/* These start a motion and return at once. */
void disk_seek(struct disk *disk, uint32_t track, uint64_t now_ns);
void disk_switch_group(struct disk *disk, uint32_t group, uint64_t now_ns);

/* These wait for the heads and the sector, and move the time on to the sector's end. */
const uint8_t *disk_read(struct operation *operation, uint32_t sector);
uint8_t *disk_write(struct operation *operation, uint32_t sector);
