/* Setting up the channel table, and reading the exchanges from it. */
#include "mtr/mcp/gismo/soft_io.h"

/* ANALYZE ID (C-Z). */
uint32_t soft_io_toggles(enum control_id id)
{
    if (control_is_disk(id))
        return RS_DISK;
    if (id == CONTROL_TAPE)
        return RS_TAPE;
    if (id == CONTROL_SINGLE_LINE)
        return RS_DATA_COMM;
    return id == CONTROL_SORTER ? RS_SORTER : 0;
}

static uint32_t rules_for(enum control_id id)
{
    switch (id) {
    case CONTROL_HEAD_PER_TRACK:
    case CONTROL_DC1:
        return CHANNEL_KEEP_LINKING | CHANNEL_TYPE_DISK;
    case CONTROL_DC2:
    case CONTROL_PACK:
        return CHANNEL_KEEP_LINKING | CHANNEL_TIMER | CHANNEL_TYPE_DISK;
    case CONTROL_TAPE:
        return CHANNEL_KEEP_LINKING | CHANNEL_TIMER | CHANNEL_TYPE_TAPE;
    case CONTROL_SINGLE_LINE:
    case CONTROL_SORTER:
        return CHANNEL_PAUSE;
    default:
        return 0;
    }
}

void gismo_set_up_channel(struct gismo *gismo, unsigned channel, uint32_t id, uint32_t head)
{
    if (channel >= SOFT_IO_CHANNELS)
        return;

    uint32_t entry = channel_entry_address(channel);
    uint32_t kept = s_memory_field(gismo->memory, entry) & CHANNEL_POWER_OFF;

    s_memory_set_field(gismo->memory, entry, kept | CHANNEL_INITIALIZED | rules_for(id));
    s_memory_set_field(gismo->memory, entry + CHANNEL_ENTRY_HEAD, head);
    channel_set(channel_of(gismo, channel), SCRATCHPAD_ID, id);
}

uint32_t gismo_device_id(const struct s_memory *memory, unsigned channel)
{
    if (channel >= SOFT_IO_CHANNELS)
        return CONTROL_ABSENT;
    return s_memory_field(memory, scratchpad_address(channel, SCRATCHPAD_ID));
}

void gismo_join_exchange(struct gismo *gismo, unsigned primary, unsigned channel)
{
    if (primary >= channel || channel >= SOFT_IO_CHANNELS)
        return;

    uint32_t members = soft_io_exchange_from(gismo->memory, primary);
    unsigned last = channel - 1;

    if (members >> channel & 1)
        return;
    while (!(members >> last & 1))
        last--;

    struct channel before = channel_of(gismo, last);
    uint32_t link = CHANNEL_EXCHANGE | CHANNEL_LINK_PORT | CHANNEL_LINK;

    channel_change(channel_of(gismo, channel), channel_entry(before) & link, true);
    channel_change(before, link, false);
    channel_change(before, CHANNEL_EXCHANGE | CHANNEL_LINK_PORT | channel, true);
}

/* Links lead upwards, from the lowest channel. */
uint32_t soft_io_exchange_from(const struct s_memory *memory, unsigned first)
{
    uint32_t members = 0;

    for (unsigned channel = first; channel < SOFT_IO_CHANNELS;) {
        uint32_t entry = s_memory_field(memory, channel_entry_address(channel));

        members |= 1U << channel;
        if (!(entry & CHANNEL_EXCHANGE) || (entry & CHANNEL_LINK) <= channel)
            break;
        channel = entry & CHANNEL_LINK;
    }
    return members;
}

unsigned soft_io_primary(const struct s_memory *memory, unsigned channel)
{
    unsigned primary = 0;

    while (primary < channel && !(soft_io_exchange_from(memory, primary) >> channel & 1))
        primary++;
    return primary;
}
