/*
 * Disk space, and the spools. A block of a spool holds records, each a kind, a length and its
 * characters, and then RECORD_NONE. The memo has neither.
 */
#include "mtr/stretch/supervisor.h"

enum {
    RECORD_HEAD = 2,
    /* The input routine leaves these to the jobs that are running. */
    SPARE_TRACKS = STRETCH_TRACKS / 4,
    /* A track's owner: the PP, then its file, then which of the file's tracks it is. */
    PROGRAM_SHIFT = 40,
    FILE_SHIFT = 32,
};

bool sp_find_arc(struct sp *sp, struct sp_disk_record record, uint32_t spare, uint32_t *arc)
{
    uint64_t *tracks = sp->tables->tracks[sp->tables->units[record.disk].tracks % SP_MOST_DISKS];
    uint32_t arcs = (record.bytes + STRETCH_ARC_BYTES - 1) / STRETCH_ARC_BYTES;
    uint32_t to_a_track = STRETCH_TRACK_ARCS / arcs;
    uint64_t owner = (uint64_t)sp_number(sp, record.job) << PROGRAM_SHIFT |
                     (uint64_t)record.file << FILE_SHIFT | (uint32_t)(record.number / to_a_track);
    uint32_t track = 0, first_free = 0, free_count = 0;

    for (; track < STRETCH_TRACKS && tracks[track] != owner; track++)
        if (!tracks[track] && !free_count++)
            first_free = track;
    if (track == STRETCH_TRACKS) {
        if (free_count <= spare)
            return false;
        track = first_free;
        tracks[track] = owner;
    }
    *arc = track * STRETCH_TRACK_ARCS + (uint32_t)(record.number % to_a_track) * arcs;
    return true;
}

void sp_free_tracks(struct sp *sp, const struct sp_program *job, bool listing_too)
{
    for (size_t disk = 0; disk < SP_MOST_DISKS; disk++)
        for (size_t track = 0; track < STRETCH_TRACKS; track++) {
            uint64_t *owner = &sp->tables->tracks[disk][track];

            if (*owner >> PROGRAM_SHIFT == sp_number(sp, job) &&
                (listing_too || (uint8_t)(*owner >> FILE_SHIFT) != SLANG_MAX_FILES + SP_LISTING))
                *owner = 0;
        }
    sp_wake(sp, SP_AWAITS_RESOURCES);
}

static enum sp_progress move_block(struct sp *sp, struct sp_spooling use,
                                   enum stretch_operation operation, uint64_t *block)
{
    struct sp_disk_record place = {use.job, sp_system_unit(sp, SP_DISK), SLANG_MAX_FILES + use.kind,
                                   *block, STRETCH_MOST_BYTES};
    struct bytes buffer = {sp_spool_buffer(sp, use.job, use.kind), STRETCH_MOST_BYTES};
    uint32_t arc;

    if (!sp_find_arc(sp, place, use.pp == sp_pp(sp, SP_INPUT) ? SPARE_TRACKS : 0, &arc))
        return SP_DISK_FULL;
    if (sp_request_system(sp, use.pp, SP_DISK, operation, buffer, arc)) {
        ++*block;
        use.job->spools[use.kind].offset = 0;
    }
    return SP_MUST_WAIT;
}

enum sp_progress sp_spool_flush(struct sp *sp, struct sp_spooling use)
{
    struct sp_spool *spool = &use.job->spools[use.kind];

    return spool->offset ? move_block(sp, use, STRETCH_WRITE, &spool->blocks) : SP_DONE;
}

enum sp_progress sp_spool_put(struct sp *sp, struct sp_spooling use, enum sp_record_kind kind,
                              struct bytes text)
{
    struct sp_spool *spool = &use.job->spools[use.kind];
    uint8_t *buffer = sp_spool_buffer(sp, use.job, use.kind);
    size_t length = smaller(text.size, STRETCH_PRINT_COLUMNS);

    while (length && text.data[length - 1] == ' ')
        length--;
    if (spool->offset >= STRETCH_MOST_BYTES - RECORD_HEAD - length)
        return sp_spool_flush(sp, use);

    uint8_t *record = buffer + spool->offset;

    record[0] = (uint8_t)kind;
    record[1] = (uint8_t)length;
    memcpy(record + RECORD_HEAD, text.data, length);
    record[RECORD_HEAD + length] = RECORD_NONE;
    spool->offset += RECORD_HEAD + length;
    sp_changed(sp, buffer, STRETCH_MOST_BYTES);
    return SP_DONE;
}

/* A block that could not be read is passed over; its job has been aborted. */
bool sp_spool_look(struct sp *sp, struct sp_spooling use, enum sp_record_kind *kind,
                   struct bytes *text)
{
    struct sp_spool *spool = &use.job->spools[use.kind];
    const uint8_t *buffer = sp_spool_buffer(sp, use.job, use.kind);
    uint64_t at = smaller(spool->offset, STRETCH_MOST_BYTES - RECORD_HEAD);

    *kind = RECORD_NONE;
    *text = (struct bytes){buffer, 0};
    if (spool->next_block && use.pp->status != STRETCH_UNIT_CHECK && buffer[at] &&
        at + RECORD_HEAD + buffer[at + 1] < STRETCH_MOST_BYTES) {
        *kind = buffer[at];
        *text = (struct bytes){buffer + at + RECORD_HEAD, buffer[at + 1]};
        return true;
    }
    return spool->next_block >= spool->blocks ||
           move_block(sp, use, STRETCH_READ, &spool->next_block) == SP_DISK_FULL;
}

void sp_spool_pass(struct sp_spooling use, struct bytes text)
{
    use.job->spools[use.kind].offset += RECORD_HEAD + text.size;
}
