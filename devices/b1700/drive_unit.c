/* What disk and tape drives share: orders, receipts, Attention and saved state. */
#include "devices/b1700/drive_unit.h"

/* To select a drive through the exchange. */
#define SELECT_NS (10 * MICROSECOND_NS)

void *drive_unit_create(const struct unit_type *type, const struct drive_unit_model *model,
                        const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct drive_unit *unit = alloc_zeroed(1, sizeof *unit);

    unit->model = model;
    unit->device = device_create(type, &model->controller, installation, config);
    gh__drive_unit_state__init(&unit->now);
    return unit;
}

void drive_unit_destroy(void *unit)
{
    device_destroy(((struct drive_unit *)unit)->device);
    free(unit);
}

static void obey(struct drive_unit *unit, struct turn *turn, struct link_message *message)
{
    struct link_header *header = &message->header;
    struct buffer record = {0};
    struct task task = {task_operation(unit->device, turn, turn_now(turn) + SELECT_NS), header->op,
                        header->file_address, header->byte_count, &record};

    if ((task.op & OP_OPERATOR) == OP_WRITE)
        buffer_append(&record, message->record.data, message->record.size);
    header->wait_us = header->ticket = 0;
    header->result = unit->model->perform(unit, &task, header);
    message->record =
        (task.op & OP_OPERATOR) == OP_READ ? buffer_bytes(&record) : bytes_of_text("");
    /* Not on the channel, so that a control without power hears it when power returns. */
    turn_send(turn, turn_event(turn)->source, task.operation.now_ns - turn_now(turn),
              BODY(ANSWER, answer, link_pack(turn_arena(turn), message)));
    buffer_free(&record);
}

static void converse(struct drive_unit *unit, struct turn *turn, const Gh__Conversation *order)
{
    Gh__Conversation silence = GH__CONVERSATION__INIT;
    struct link_message message;

    silence.unanswered = true;
    if (!link_unpack(order, &message))
        turn_reply(turn, SELECT_NS, BODY(ANSWER, answer, &silence));
    else if (message.function != LINK_RECEIPT)
        obey(unit, turn, &message);
    else if (message.header.ticket == unit->now.ticket)
        unit->now.undoable = false;
}

/* A device tells only of becoming ready, but a test-and-wait may be for the opposite. */
static void take_input(struct drive_unit *unit, struct turn *turn, const Gh__Body *body)
{
    Gh__Attention attention = GH__ATTENTION__INIT;
    bool could_become_ready = device_ready_ns(unit->device) != NEVER_NS;

    if (unit->model->notice)
        unit->model->notice(unit, body);
    device_take_input(unit->device, turn, body);
    attention.ready = true;
    if (could_become_ready && device_ready_ns(unit->device) == NEVER_NS)
        turn_send(turn, unit->device->supervisor, 0, BODY(ATTENTION, attention, &attention));
}

void drive_unit_handle(void *unit, struct turn *turn, const Gh__Body *body)
{
    if (body->kind_case == GH__BODY__KIND_CONVERSATION)
        converse(unit, turn, body->conversation);
    else
        take_input(unit, turn, body);
    device_settle(((struct drive_unit *)unit)->device, turn);
}

void drive_unit_save(const void *unit, struct buffer *state)
{
    const struct drive_unit *drive = unit;
    Gh__DriveUnitState saved = drive->now;
    struct buffer device = {0};

    device_save(drive->device, &device);
    saved.device = field_of_bytes(buffer_bytes(&device));
    message_pack(&saved, state);
    buffer_free(&device);
}

static bool load_from(struct drive_unit *unit, const Gh__DriveUnitState *saved, struct error *error)
{
    ProtobufCMessage base = unit->now.base;

    if (!saved)
        return error_set(error, "the saved state is not that of a %s", unit->device->type->name);
    unit->now = *saved;
    unit->now.base = base;
    unit->now.device = (ProtobufCBinaryData){0};
    return device_load(unit->device, bytes_of_field(saved->device), error);
}

bool drive_unit_load(void *unit, struct bytes state, struct error *error)
{
    struct arena arena = {0};
    bool loaded =
        load_from(unit, message_unpack(&arena, &gh__drive_unit_state__descriptor, state), error);

    arena_free(&arena);
    return loaded;
}

struct pages *drive_unit_pages(void *unit)
{
    return device_pages(((struct drive_unit *)unit)->device);
}

void drive_unit_describe(const void *unit, struct buffer *text)
{
    device_describe(((const struct drive_unit *)unit)->device, text);
}
