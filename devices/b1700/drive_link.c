/* Orders to drives and their answers, as conversations. */
#include "devices/b1700/drive_link.h"

#include "lib/b1700/control.h"
#include "lib/base/alloc.h"

enum {
    OPERATOR_SHIFT = 21
};

struct preamble {
    struct link_header header;
    uint32_t characters;
};

uint32_t link_function(uint32_t op)
{
    return (op & OP_OPERATOR) >> OPERATOR_SHIFT;
}

const char *link_function_name(uint32_t function)
{
    static const char *const names[] = {
        [OP_READ >> OPERATOR_SHIFT] = "read",   [OP_SPACE >> OPERATOR_SHIFT] = "space",
        [OP_WRITE >> OPERATOR_SHIFT] = "write", [OP_REWIND >> OPERATOR_SHIFT] = "rewind",
        [OP_TEST >> OPERATOR_SHIFT] = "test",   [LINK_RECEIPT] = "receipt",
    };

    return function < COUNT_OF(names) ? names[function] : NULL;
}

Gh__Conversation *link_pack(struct arena *arena, const struct link_message *message)
{
    Gh__Conversation *conversation = message_new(arena, &gh__conversation__descriptor);
    Gh__Transfer *transfer = message_new(arena, &gh__transfer__descriptor);
    struct preamble preamble = {message->header, (uint32_t)message->record.size};
    size_t size = sizeof preamble + message->record.size + message->record.size % 2;
    uint8_t *words = arena_alloc(arena, size, 1);

    memcpy(words, &preamble, sizeof preamble);
    if (message->record.size)
        memcpy(words + sizeof preamble, message->record.data, message->record.size);
    transfer->function = message->function;
    transfer->words = (ProtobufCBinaryData){size, words};
    ARENA_PUSH(arena, conversation->transfers, conversation->n_transfers, transfer);
    return conversation;
}

bool link_unpack(const Gh__Conversation *conversation, struct link_message *message)
{
    struct preamble preamble;

    if (conversation->n_transfers != 1 || conversation->transfers[0]->words.len < sizeof preamble)
        return false;

    const Gh__Transfer *transfer = conversation->transfers[0];

    memcpy(&preamble, transfer->words.data, sizeof preamble);
    *message = (struct link_message){transfer->function,
                                     preamble.header,
                                     {transfer->words.data + sizeof preamble, preamble.characters}};
    return preamble.characters <= transfer->words.len - sizeof preamble &&
           preamble.characters <= CONTROL_LONGEST_RECORD &&
           preamble.header.byte_count <= CONTROL_LONGEST_RECORD;
}
