/* Protobuf messages to and from bytes. */
#include "lib/base/message.h"

#include <stdlib.h>

static void *take(void *arena, size_t size)
{
    return arena_take(arena, size);
}

static void keep(void *arena, void *block)
{
    (void)arena;
    (void)block;
}

void message_pack(const void *message, struct buffer *out)
{
    protobuf_c_message_pack(message,
                            buffer_extend(out, protobuf_c_message_get_packed_size(message)));
}

ProtobufCBinaryData message_pack_in(struct arena *arena, const void *message)
{
    size_t size = protobuf_c_message_get_packed_size(message);
    uint8_t *data = arena_take(arena, size);

    protobuf_c_message_pack(message, data);
    return (ProtobufCBinaryData){size, data};
}

void *message_unpack(struct arena *arena, const ProtobufCMessageDescriptor *type,
                     struct bytes packed)
{
    ProtobufCAllocator allocator = {take, keep, arena};

    return protobuf_c_message_unpack(type, &allocator, packed.size, packed.data);
}

void *message_new(struct arena *arena, const ProtobufCMessageDescriptor *type)
{
    void *message = arena_alloc(arena, 1, type->sizeof_message);

    protobuf_c_message_init(type, message);
    return message;
}

void *message_copy(struct arena *arena, const void *message)
{
    const ProtobufCMessage *base = message;
    void *copy =
        message_unpack(arena, base->descriptor, bytes_of_field(message_pack_in(arena, message)));

    if (!copy)
        abort();
    return copy;
}
