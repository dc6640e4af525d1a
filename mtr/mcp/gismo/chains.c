/* Building the chains of descriptors that soft I/O links through. */
#include "mtr/mcp/gismo/soft_io.h"

void gismo_make_descriptor(struct gismo *gismo, uint32_t reference)
{
    s_memory_fill(gismo->memory, reference - DESCRIPTOR_REFERENCE, DESCRIPTOR_BITS, 0);
    descriptor_set(gismo->memory, reference, DESCRIPTOR_RS, RS_LOCKED);
    descriptor_set(gismo->memory, reference, DESCRIPTOR_LINK, reference);
}

void gismo_make_head(struct gismo *gismo, uint32_t head)
{
    gismo_make_descriptor(gismo, head);
    descriptor_set(gismo->memory, head, DESCRIPTOR_OP, OP_PAUSE);
    descriptor_set(gismo->memory, head, DESCRIPTOR_RS, RS_READY);
}

static bool is_lock(const struct s_memory *memory, uint32_t reference)
{
    return descriptor_get(memory, reference, DESCRIPTOR_OP) == DESCRIPTOR_OP_LOCK;
}

/*
 * The address of the field that leads to `target`, going round from the field at `link`. A subchain
 * is a circle through the A field of its lock. Without such a field, the last that was reached.
 */
static uint32_t link_to(const struct s_memory *memory, uint32_t link, uint32_t target,
                        bool in_subchain)
{
    for (unsigned i = 0; i < MOST_LINKS && s_memory_field(memory, link) != target; i++) {
        uint32_t next = s_memory_field(memory, link);

        link = next + (in_subchain && is_lock(memory, next) ? DESCRIPTOR_A : DESCRIPTOR_LINK);
    }
    return link;
}

void gismo_link(struct gismo *gismo, uint32_t head, uint32_t reference)
{
    uint32_t last = link_to(gismo->memory, head + DESCRIPTOR_LINK, head, false);

    descriptor_set(gismo->memory, reference, DESCRIPTOR_LINK, head);
    s_memory_set_field(gismo->memory, last, reference);
}

void gismo_make_subchain(struct gismo *gismo, uint32_t head, uint32_t lock)
{
    gismo_make_head(gismo, lock);
    descriptor_set(gismo->memory, lock, DESCRIPTOR_OP, DESCRIPTOR_OP_LOCK);
    descriptor_set(gismo->memory, lock, DESCRIPTOR_A, lock);
    descriptor_set(gismo->memory, lock, DESCRIPTOR_B, lock);
    gismo_link(gismo, head, lock);
}

void gismo_link_in_subchain(struct gismo *gismo, uint32_t lock, uint32_t reference)
{
    uint32_t last = link_to(gismo->memory, lock + DESCRIPTOR_A, lock, true);

    descriptor_set(gismo->memory, reference, DESCRIPTOR_LINK, lock);
    descriptor_set(gismo->memory, reference, DESCRIPTOR_C, lock);
    s_memory_set_field(gismo->memory, last, reference);
    if (descriptor_get(gismo->memory, lock, DESCRIPTOR_B) == lock)
        gismo_resume_subchain(gismo, lock, descriptor_get(gismo->memory, lock, DESCRIPTOR_A));
}

void gismo_resume_subchain(struct gismo *gismo, uint32_t lock, uint32_t reference)
{
    descriptor_set(gismo->memory, lock, DESCRIPTOR_B, reference);
}

/* A channel may be pausing or resting at it, and then goes on at the next. */
static void move_channels_on(struct gismo *gismo, uint32_t reference, uint32_t next)
{
    for (unsigned number = 0; number < SOFT_IO_CHANNELS; number++) {
        struct channel channel = channel_of(gismo, number);

        if (channel_get(channel, SCRATCHPAD_REFERENCE) == reference)
            channel_set(channel, SCRATCHPAD_REFERENCE, next == reference ? 0 : next);
        if (channel_get(channel, SCRATCHPAD_DISPATCH) == reference)
            channel_set(channel, SCRATCHPAD_DISPATCH, 0);
    }
}

void gismo_unlink(struct gismo *gismo, uint32_t reference)
{
    struct s_memory *memory = gismo->memory;
    uint32_t next = descriptor_link(memory, reference);
    uint32_t lock = descriptor_get(memory, reference, DESCRIPTOR_C);
    uint32_t link =
        link_to(memory, reference + DESCRIPTOR_LINK, reference, !is_lock(memory, reference));

    if (s_memory_field(memory, link) == reference)
        s_memory_set_field(memory, link, next);
    if (is_lock(memory, lock) && descriptor_get(memory, lock, DESCRIPTOR_B) == reference)
        gismo_resume_subchain(gismo, lock,
                              next == lock ? descriptor_get(memory, lock, DESCRIPTOR_A) : next);
    descriptor_set(memory, reference, DESCRIPTOR_LINK, reference);
    move_channels_on(gismo, reference, next);
}
