/* The disk mechanism: surfaces, arms and rotation. */
#include "devices/disk/disk.h"

const struct disk_arm *disk_arm(const struct disk *disk)
{
    return &disk->arms[disk->arm];
}

const struct disk_zone *disk_zone(const struct disk *disk)
{
    return disk->group < disk->model->outer_groups ? &disk->model->outer : &disk->model->inner;
}

uint32_t disk_sector_at(const struct disk *disk, uint64_t now_ns)
{
    const struct disk_zone *zone = disk_zone(disk);
    uint64_t sector = now_ns % disk->model->revolution_ns / zone->sector_ns;

    return sector < zone->sectors ? (uint32_t)sector : zone->sectors - 1;
}

/* When the point `angle_ns` past the reference mark is next under the heads, from `from_ns` on. */
static uint64_t next_pass_ns(const struct disk *disk, uint64_t angle_ns, uint64_t from_ns)
{
    uint64_t revolution_ns = disk->model->revolution_ns;

    return from_ns + (angle_ns + revolution_ns - from_ns % revolution_ns) % revolution_ns;
}

void disk_seek(struct disk *disk, uint32_t track, uint64_t now_ns)
{
    const struct disk_model *model = disk->model;
    struct disk_arm *arm = &disk->arms[disk->arm];
    uint32_t distance = track > arm->track ? track - arm->track : arm->track - track;

    if (!distance)
        return;
    arm->track = track;
    if (disk->fixed_ns)
        arm->positioned_ns = now_ns;
    else if (model->seek_marks)
        arm->positioned_ns =
            next_pass_ns(disk, 0, now_ns) + (model->seek_marks - 1) * model->revolution_ns;
    else
        arm->positioned_ns =
            larger(now_ns, arm->positioned_ns) + model->seek_ns + distance * model->track_ns;
}

void disk_switch_group(struct disk *disk, uint32_t group, uint64_t now_ns)
{
    if (group == disk->group)
        return;
    disk->group = group;
    if (disk->model->switch_ns)
        disk->switched_ns = next_pass_ns(disk, 0, now_ns + disk->model->switch_ns);
}

static void pass_sector(struct operation *operation, uint32_t sector)
{
    const struct disk *disk = operation->mechanism;
    uint64_t sector_ns = disk_zone(disk)->sector_ns;
    uint64_t settled_ns =
        larger(operation->now_ns, larger(disk_arm(disk)->positioned_ns, disk->switched_ns));

    if (!disk->fixed_ns)
        operation->now_ns = next_pass_ns(disk, sector * sector_ns, settled_ns) + sector_ns;
    else if (!operation->has_passed_sector)
        operation->now_ns += disk->fixed_ns;
    operation->has_passed_sector = true;
}

static size_t offset_of(const struct disk *disk, uint32_t sector)
{
    const struct disk_model *model = disk->model;
    size_t track =
        ((size_t)disk->arm * model->tracks + disk_arm(disk)->track) * model->groups + disk->group;
    size_t slot = sector % 2 * ((model->outer.sectors + 1) / 2) + sector / 2;

    return (track * model->outer.sectors + slot) * model->sector_size;
}

const uint8_t *disk_read(struct operation *operation, uint32_t sector)
{
    const struct disk *disk = operation->mechanism;

    pass_sector(operation, sector);
    return disk->surfaces.bytes + offset_of(disk, sector);
}

uint8_t *disk_write(struct operation *operation, uint32_t sector)
{
    struct disk *disk = operation->mechanism;

    pass_sector(operation, sector);
    return pages_touch(&disk->surfaces, offset_of(disk, sector), disk->model->sector_size);
}

static void create(void *mechanism, const void *dimensions)
{
    struct disk *disk = mechanism;
    const struct disk_model *model = dimensions;

    disk->model = model;
    pages_create(&disk->surfaces, model->sector_size * model->outer.sectors * model->groups *
                                      model->tracks * model->arms);
}

static void fix_time(void *mechanism, uint64_t transfer_ns)
{
    ((struct disk *)mechanism)->fixed_ns = transfer_ns;
}

static struct pages *pages(void *mechanism)
{
    return &((struct disk *)mechanism)->surfaces;
}

static void destroy(void *mechanism)
{
    pages_destroy(pages(mechanism));
}

static void *save(const void *mechanism, struct arena *arena)
{
    const struct disk *disk = mechanism;
    Gh__DiskState *state = message_new(arena, &gh__disk_state__descriptor);

    state->track = disk->arms[0].track;
    state->group = disk->group;
    state->margin = disk->margin;
    state->positioned_ns = disk->arms[0].positioned_ns;
    state->switched_ns = disk->switched_ns;
    state->arm = disk->arm;
    for (size_t i = 1; i < disk->model->arms; i++) {
        Gh__DiskState__Arm *arm = message_new(arena, &gh__disk_state__arm__descriptor);

        arm->track = disk->arms[i].track;
        arm->positioned_ns = disk->arms[i].positioned_ns;
        ARENA_PUSH(arena, state->further_arms, state->n_further_arms, arm);
    }
    return state;
}

static bool load_further_arms(struct disk *disk, const Gh__DiskState *state, struct error *error)
{
    if (state->n_further_arms >= disk->model->arms || state->arm >= disk->model->arms)
        return error_set(error, "the saved disk has too many arms");
    disk->arm = state->arm;
    for (size_t i = 0; i < state->n_further_arms; i++) {
        const Gh__DiskState__Arm *arm = state->further_arms[i];

        if (arm->track >= disk->model->tracks)
            return error_set(error, "the disk has no track %o", arm->track);
        disk->arms[i + 1] = (struct disk_arm){arm->track, arm->positioned_ns};
    }
    return true;
}

static bool load(void *mechanism, const void *message, struct error *error)
{
    struct disk *disk = mechanism;
    const Gh__DiskState *state = message;

    if (state->track >= disk->model->tracks || state->group >= disk->model->groups)
        return error_set(error, "the disk has no track %o of head group %o", state->track,
                         state->group);
    disk->arms[0] = (struct disk_arm){state->track, state->positioned_ns};
    disk->group = state->group;
    disk->margin = state->margin;
    disk->switched_ns = state->switched_ns;
    return load_further_arms(disk, state, error);
}

static void describe(const void *mechanism, struct buffer *text)
{
    const struct disk *disk = mechanism;

    if (disk->model->arms > 1)
        buffer_printf(text, "arm %02o, ", disk->arm);
    if (disk->model->tracks > 1)
        buffer_printf(text, "track %03o, ", disk_arm(disk)->track);
    buffer_printf(text, "head group %o", disk->group);
    if (disk->margin)
        buffer_printf(text, ", margin %o", disk->margin);
}

const struct mechanism_type disk_mechanism = {
    .size = sizeof(struct disk),
    .create = create,
    .fix_time = fix_time,
    .destroy = destroy,
    .pages = pages,
    .state_type = &gh__disk_state__descriptor,
    .save = save,
    .load = load,
    .describe = describe,
};
