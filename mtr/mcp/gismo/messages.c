/* The message queues, which carry what is not tied to a run structure: mostly I/O completions. */
#include "mtr/mcp/gismo/routines.h"

#include "lib/base/bounds.h"

enum {
    KIND_BITS = 8,
    CHANNEL_OFFSET = 20,
    CHANNEL_BITS = 4,
};

static uint32_t queue_address(enum message_queue queue)
{
    return GISMO_MESSAGE_QUEUES + queue * MESSAGE_QUEUE_BITS;
}

static uint32_t message_count(const struct s_memory *memory, enum message_queue queue)
{
    uint32_t count = s_memory_field(memory, queue_address(queue) + MESSAGE_QUEUE_COUNT);

    return (uint32_t)smaller(count, MESSAGE_QUEUE_SIZE);
}

static uint32_t slot_of(const struct s_memory *memory, enum message_queue queue, uint32_t index)
{
    uint32_t first = s_memory_field(memory, queue_address(queue) + MESSAGE_QUEUE_FIRST);

    return (first + index) % MESSAGE_QUEUE_SIZE;
}

static uint32_t message_address(const struct s_memory *memory, enum message_queue queue,
                                uint32_t index)
{
    return queue_address(queue) + MESSAGE_QUEUE_RING + slot_of(memory, queue, index) * MESSAGE_BITS;
}

struct gismo_message gismo_peek_message(const struct s_memory *memory, enum message_queue queue,
                                        uint32_t index)
{
    if (index >= message_count(memory, queue))
        return (struct gismo_message){.kind = GISMO_NO_MESSAGE};

    uint32_t address = message_address(memory, queue, index);

    return (struct gismo_message){
        .kind = s_memory_read(memory, address, KIND_BITS),
        .channel = s_memory_read(memory, address + CHANNEL_OFFSET, CHANNEL_BITS),
        .address = s_memory_field(memory, address + S_FIELD_BITS),
    };
}

bool gismo_has_message(const struct s_memory *memory, enum message_queue queue)
{
    return message_count(memory, queue) > 0;
}

static void set_count(struct gismo *gismo, enum message_queue queue, uint32_t count)
{
    struct s_memory *memory = gismo->memory;

    s_memory_set_field(memory, queue_address(queue) + MESSAGE_QUEUE_COUNT, count);
    if (queue == MESSAGE_MMQ)
        gismo_set_queue_event(gismo, GISMO_MMQ_EVENT, count > 0);
    else
        gismo_set_queue_event(gismo, GISMO_SMQ_EVENT,
                              gismo_has_message(memory, MESSAGE_SMQ) ||
                                  gismo_has_message(memory, MESSAGE_HIGH_PRIORITY));
}

/* A change of power is always entered, since the last one tells the state. */
static bool is_queued(const struct s_memory *memory, enum message_queue queue,
                      struct gismo_message message)
{
    if (message.kind == GISMO_POWER_OFF || message.kind == GISMO_POWER_ON)
        return false;
    for (uint32_t i = 0; i < message_count(memory, queue); i++) {
        struct gismo_message other = gismo_peek_message(memory, queue, i);

        if (other.kind == message.kind && other.channel == message.channel &&
            other.address == message.address)
            return true;
    }
    return false;
}

void gismo_enter_message(struct gismo *gismo, enum message_queue queue,
                         struct gismo_message message)
{
    struct s_memory *memory = gismo->memory;
    uint32_t count = message_count(memory, queue);

    gismo_spend(gismo, COST_MESSAGE);
    if (is_queued(memory, queue, message))
        return;
    if (count == MESSAGE_QUEUE_SIZE) {
        message = (struct gismo_message){.kind = GISMO_MESSAGES_LOST};
        count--;
    }

    uint32_t address = message_address(memory, queue, count);

    s_memory_write(memory, address, KIND_BITS, message.kind);
    s_memory_write(memory, address + CHANNEL_OFFSET, CHANNEL_BITS, message.channel);
    s_memory_set_field(memory, address + S_FIELD_BITS, message.address);
    set_count(gismo, queue, count + 1);
}

struct gismo_message gismo_remove_message(struct gismo *gismo, enum message_queue queue)
{
    struct s_memory *memory = gismo->memory;
    struct gismo_message message = gismo_peek_message(memory, queue, 0);
    uint32_t count = message_count(memory, queue);

    if (count > 0) {
        gismo_spend(gismo, COST_MESSAGE);
        s_memory_set_field(memory, queue_address(queue) + MESSAGE_QUEUE_FIRST,
                           slot_of(memory, queue, 1));
        count--;
    }
    set_count(gismo, queue, count);
    if (message.kind == GISMO_IO_COMPLETE)
        gismo_trace_channel(gismo, TRACE_NON_DRIVER, TRACE_READ_AND_CLEAR, message.address);
    return message;
}
