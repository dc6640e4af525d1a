/* The disk directory and the available table. */
#include "mtr/mcp/directory.h"

static void note_change(struct mcp *mcp, const void *entry)
{
    uint32_t offset = mcp_address(mcp, entry) - mcp_address(mcp, &mcp->tables->disk);

    mcp->tables->disk_changed[offset / SEGMENT_WORDS] = true;
    mcp_wake(mcp, WAIT_HOUSEKEEPING);
}

static struct directory_entry *change(struct mcp *mcp, uint32_t file)
{
    note_change(mcp, directory_entry(mcp, file));
    return directory_entry(mcp, file);
}

struct blocking directory_blocking(uint32_t record)
{
    record = (uint32_t)larger(1, smaller(record, SLANG_MAX_RECORD));

    uint32_t segments =
        (uint32_t)larger(SMALL_BLOCK_SEGMENTS, directory_segments_for(WORDS_FOR(record)));

    return (struct blocking){record, segments * SEGMENT_CHARACTERS / record, segments};
}

uint32_t directory_segments_of(uint32_t record, uint32_t records)
{
    struct blocking blocking = directory_blocking(record);

    return (records + blocking.records - 1) / blocking.records * blocking.segments;
}

uint32_t directory_capacity(const struct directory_entry *file)
{
    struct blocking blocking = directory_blocking(file->record);

    return (uint32_t)smaller(file->segments / blocking.segments * blocking.records,
                             SLANG_MAX_RECORDS);
}

static void set_space(struct mcp *mcp, struct available_entry *entry, uint32_t disk_address,
                      uint32_t segments)
{
    entry->disk_address = segments ? disk_address : 0;
    entry->segments = segments;
    note_change(mcp, entry);
}

/* Space that borders on available space joins it; any other gets a new entry. */
void directory_add_space(struct mcp *mcp, uint32_t disk_address, uint32_t segments)
{
    struct available_entry *vacant = NULL;

    if (!segments)
        return;
    FOR_EACH (entry, mcp->tables->disk.available) {
        if (entry->segments && (entry->disk_address + entry->segments == disk_address ||
                                disk_address + segments == entry->disk_address)) {
            disk_address = (uint32_t)smaller(disk_address, entry->disk_address);
            segments += entry->segments;
            set_space(mcp, entry, 0, 0);
        }
        if (!entry->segments && !vacant)
            vacant = entry;
    }
    if (vacant)
        set_space(mcp, vacant, disk_address, segments);
    mcp_wake(mcp, WAIT_DISK);
}

uint32_t directory_largest_space(const struct mcp *mcp)
{
    uint64_t segments = 0;

    FOR_EACH (entry, mcp->tables->disk.available) {
        segments = larger(segments, entry->segments);
    }
    return (uint32_t)segments;
}

/* The drives take turns, so that an exchange has work for all its controls. Lower is better. */
static uint32_t rank_of(const struct mcp *mcp, const struct available_entry *entry)
{
    uint32_t next_drive = (mcp->tables->last_drive + 1) << DISK_ADDRESS_SHIFT;

    return (entry->disk_address - next_drive) & S_FIELD_MASK;
}

static struct available_entry *find_space(struct mcp *mcp, uint32_t segments)
{
    struct available_entry *best = NULL;

    FOR_EACH (entry, mcp->tables->disk.available) {
        if (entry->segments >= larger(segments, 1) &&
            (!best || rank_of(mcp, entry) < rank_of(mcp, best)))
            best = entry;
    }
    return best;
}

uint32_t directory_create(struct mcp *mcp, struct new_file new_file)
{
    struct available_entry *space = find_space(mcp, new_file.segments);
    uint32_t file = 1;

    while (file <= DIRECTORY_ENTRIES && directory_entry(mcp, file)->kind != FILE_NONE)
        file++;
    if (!space || file > DIRECTORY_ENTRIES)
        return 0;

    struct directory_entry *entry = change(mcp, file);

    SET_TEXT(entry->name, new_file.name);
    entry->kind = new_file.kind;
    entry->disk_address = space->disk_address;
    entry->segments = new_file.segments;
    entry->record = new_file.record;
    entry->job = new_file.job;
    entry->order = new_file.order;
    entry->users = 1;
    mcp->tables->last_drive = space->disk_address >> DISK_ADDRESS_SHIFT;
    set_space(mcp, space, space->disk_address + entry->segments, space->segments - entry->segments);
    return file;
}

static bool matches(const struct directory_entry *entry, const char *name, unsigned kinds,
                    uint32_t job)
{
    return entry->kind < FILE_KINDS && kinds & KIND_BIT(entry->kind) && entry->job == job &&
           strcmp(TEXT_OF(entry->name), name) == 0;
}

uint32_t directory_look_up(const struct mcp *mcp, const char *name, unsigned kinds, uint32_t job)
{
    uint32_t public = 0;

    for (uint32_t file = 1; file <= DIRECTORY_ENTRIES; file++) {
        if (matches(directory_entry(mcp, file), name, kinds, job))
            return file;
        if (!public && matches(directory_entry(mcp, file), name, kinds, 0))
        public = file;
    }
    return public;
}

void directory_set_records(struct mcp *mcp, uint32_t file, uint32_t records)
{
    if (records > directory_entry(mcp, file)->records)
        change(mcp, file)->records = records;
}

void directory_crunch(struct mcp *mcp, uint32_t file)
{
    struct directory_entry *entry = change(mcp, file);
    uint32_t used =
        (uint32_t)smaller(directory_segments_of(entry->record, entry->records), entry->segments);

    directory_add_space(mcp, entry->disk_address + used, entry->segments - used);
    entry->segments = used;
}

void directory_use(struct mcp *mcp, uint32_t file)
{
    directory_entry(mcp, file)->users++;
}

void directory_stop_using(struct mcp *mcp, uint32_t file)
{
    struct directory_entry *entry = directory_entry(mcp, file);

    if (entry->users && !--entry->users && entry->kind == FILE_REMOVED)
        directory_remove(mcp, file);
}

void directory_remove(struct mcp *mcp, uint32_t file)
{
    struct directory_entry *entry = change(mcp, file);

    entry->kind = FILE_REMOVED;
    entry->job = 0;
    if (entry->users)
        return;
    directory_add_space(mcp, entry->disk_address, entry->segments);
    memset(entry, 0, sizeof *entry);
    mcp_wake(mcp, WAIT_DISK);
}

/* Decks with one label queue up. A program and a data file may have the same name. */
void directory_enter(struct mcp *mcp, uint32_t file, const char *name, uint32_t job)
{
    struct directory_entry *entry = change(mcp, file);
    unsigned rivals = entry->kind == FILE_DECK   ? 0
                      : entry->kind == FILE_DATA ? KIND_BIT(FILE_DATA)
                                                 : ANY_PROGRAM;

    for (uint32_t other = 1; other <= DIRECTORY_ENTRIES; other++)
        if (other != file && matches(directory_entry(mcp, other), name, rivals, job))
            directory_remove(mcp, other);
    SET_TEXT(entry->name, name);
    entry->job = job;
    mcp_wake(mcp, WAIT_FILE);
    mcp->tables->schedule_changed = true;
}
