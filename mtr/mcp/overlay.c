/* Bringing in segments of code and data, and sharing out M-memory. */
#include "mtr/mcp/directory.h"

static mcp_step code_has_come, data_has_gone, data_has_come;

static struct system_descriptor *descriptor_at(const struct mcp *mcp, uint32_t address)
{
    return TABLE_AT(mcp->memory, struct system_descriptor, address);
}

static struct system_descriptor *owner_of(const struct mcp *mcp, uint32_t link)
{
    return descriptor_at(mcp, linked_link(mcp->memory, link)->owner);
}

static void count_one(s_field *counter)
{
    *counter = (*counter + 1) & S_FIELD_MASK;
}

void mcp_overlay(struct mcp *mcp, struct linked_area *area, uint32_t link)
{
    owner_of(mcp, link)->presence = SEGMENT_ABSENT;
    linked_release(mcp->memory, area, link + LINK_WORDS);
}

void mcp_let_go(struct mcp *mcp, struct task *task)
{
    const struct system_descriptor *segment = descriptor_at(mcp, task->held);

    if (task->held && segment->presence == SEGMENT_PRESENT) {
        linked_link(mcp->memory, segment->address - LINK_WORDS)->type = LINK_OVERLAYABLE;
        mcp_wake(mcp, WAIT_MEMORY);
    }
    task->held = 0;
}

static struct wait read_segment(struct mcp *mcp, struct task *task, struct linked_area *area,
                                uint32_t link, enum link_type type, mcp_step *next)
{
    struct system_descriptor *segment = descriptor_at(mcp, task->wanted);

    segment->presence = SEGMENT_COMING;
    segment->address = linked_take(mcp->memory, area, link, segment->words, type);
    linked_link(mcp->memory, link)->owner = task->wanted;
    return mcp_disk_io(
        mcp, task,
        (struct disk_transfer){OP_READ, segment->disk_address, segment->address, segment->words},
        next);
}

/* Code is never written to, so overlaying it takes no I/O. */
struct wait mcp_fetch_code(struct mcp *mcp, struct task *task)
{
    struct mcp_tables *tables = mcp->tables;
    struct system_descriptor *segment = descriptor_at(mcp, task->wanted);

    if (segment->presence == SEGMENT_PRESENT)
        return mcp_return(mcp, task);
    if (segment->presence == SEGMENT_COMING)
        return wait_for(WAIT_MEMORY, mcp_fetch_code);

    struct linked_room room = linked_search(mcp->memory, &tables->linked, segment->words);

    for (unsigned i = 0; room.victim && i < MIX_ENTRIES * SLANG_MAX_SEGMENTS; i++) {
        mcp_overlay(mcp, &tables->linked, room.victim);
        room = linked_search(mcp->memory, &tables->linked, segment->words);
    }
    if (!room.link)
        return wait_for(WAIT_MEMORY, mcp_fetch_code);
    count_one(task->wanted < LINKED_AREA_ADDRESS ? &tables->mcp_overlays : &tables->code_overlays);
    return read_segment(mcp, task, &tables->linked, room.link, LINK_HELD, code_has_come);
}

/* It is held until it has been used, so that even the worst thrashing makes progress. */
static struct wait code_has_come(struct mcp *mcp, struct task *task)
{
    descriptor_at(mcp, task->wanted)->presence = SEGMENT_PRESENT;
    task->held = task->wanted;
    mcp_wake(mcp, WAIT_MEMORY);
    return mcp_return(mcp, task);
}

/* The first time, a segment gets a place of its own, since the program file must not change. */
static struct wait write_back(struct mcp *mcp, struct task *task, uint32_t victim)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    struct system_descriptor *segment = owner_of(mcp, victim);
    const struct directory_entry *file = directory_entry(mcp, program->overlay_file);

    if (segment->disk_address - file->disk_address >= file->segments) {
        segment->disk_address = file->disk_address + program->overlay_segments_used;
        program->overlay_segments_used += directory_segments_for(segment->words);
    }
    task->count = victim;
    return mcp_disk_io(
        mcp, task,
        (struct disk_transfer){OP_WRITE, segment->disk_address, segment->address, segment->words},
        data_has_gone);
}

static struct wait data_has_gone(struct mcp *mcp, struct task *task)
{
    mcp_overlay(mcp, &mcp_program_of(mcp, task)->dynamic, task->count);
    return go_to(mcp_fetch_data);
}

struct wait mcp_fetch_data(struct mcp *mcp, struct task *task)
{
    struct linked_area *area = &mcp_program_of(mcp, task)->dynamic;
    struct linked_room room =
        linked_search(mcp->memory, area, descriptor_at(mcp, task->wanted)->words);

    if (!room.link)
        return wait_for(WAIT_ROOM, mcp_fetch_data);
    if (room.victim)
        return write_back(mcp, task, room.victim);
    count_one(&mcp->tables->data_overlays);
    return read_segment(mcp, task, area, room.link, LINK_OVERLAYABLE, data_has_come);
}

static struct wait data_has_come(struct mcp *mcp, struct task *task)
{
    descriptor_at(mcp, task->wanted)->presence = SEGMENT_PRESENT;
    return mcp_return(mcp, task);
}

/*
 * An interpreter has its most used part first. We take the share of its cycles that lie in its last
 * part to be the square of that part's share of its length.
 */
static uint32_t cycle_ns_of(uint64_t words, uint64_t words_in_m_memory)
{
    uint64_t outside = words - words_in_m_memory;

    return (uint32_t)(M_MEMORY_CYCLE_NS +
                      (S_MEMORY_CYCLE_NS - M_MEMORY_CYCLE_NS) * outside * outside / words / words);
}

void mcp_use_interpreter(struct mcp *mcp, enum interpreter interpreter, int change)
{
    static const uint32_t sizes[INTERPRETERS] = {WORDS_FOR(SDL_INTERPRETER_BYTES),
                                                 WORDS_FOR(SLANG_INTERPRETER_BYTES)};
    struct interpreter_entry *dictionary = mcp->tables->interpreters;
    uint32_t m_words = mcp->choices.m_memory_bytes / SLANG_WORD_CHARACTERS, active = 0;

    dictionary[interpreter].users += (uint32_t)change;
    for (size_t i = 0; i < INTERPRETERS; i++)
        active += dictionary[i].users > 0;
    for (size_t i = 0; i < INTERPRETERS; i++) {
        struct interpreter_entry *entry = &dictionary[i];

        entry->words = sizes[i];
        entry->m_memory_words =
            entry->users && active ? (uint32_t)smaller(sizes[i], m_words / active) : 0;
        entry->cycle_ns = cycle_ns_of(sizes[i], entry->m_memory_words);
    }
}

const struct step mcp_overlay_steps[] = {
    {"OVERLAY.CODE", mcp_fetch_code, MCP_RESIDENT},
    {"OVERLAY.CODE.IN", code_has_come, MCP_RESIDENT},
    {"OVERLAY.DATA", mcp_fetch_data, MCP_RESIDENT},
    {"OVERLAY.OUT", data_has_gone, MCP_RESIDENT},
    {"OVERLAY.DATA.IN", data_has_come, MCP_RESIDENT},
    {0},
};
