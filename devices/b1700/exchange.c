/* The disk and tape controls. They pass each operation to a drive, on their exchange's primary. */
#include "devices/b1700/control.h"
#include "devices/b1700/drive_link.h"
#include "devices/types.h"
#include "lib/b1700/wiring.h"

struct exchange {
    uint32_t primary;
    uint32_t serial, drive, ticket;
    uint64_t free_ns[OP_UNIT + 1];
    uint64_t announced_ns; /* the last seek complete of this stay in status 1, or 0 */
};

static uint32_t unit_of(const struct control *control)
{
    return control->now.op & OP_UNIT;
}

static void complete(struct control *control, uint32_t result, uint64_t now_ns)
{
    bool test = (control->now.op & OP_OPERATOR) == OP_TEST;

    control_complete(control, result | (test ? control->model->id : 0), now_ns);
}

static void complete_without_drive(struct control *control, uint64_t now_ns)
{
    uint32_t op = control->now.op;

    buffer_truncate(&control->record, 0);
    complete(control,
             (op & OP_OPERATOR) == OP_TEST ? task_test(op, RESULT_NOT_READY)
                                           : task_result(RESULT_NOT_READY),
             now_ns);
}

static void forward(struct control *control, struct turn *turn, uint64_t now_ns)
{
    struct exchange *exchange = control->device->mechanism;
    const Gh__ControlState *now = &control->now;

    exchange->ticket = 0;
    if (!unit_of(control)) {
        complete_without_drive(control, now_ns);
        return;
    }

    struct link_message order = {
        link_function(now->op),
        {++exchange->serial, now->op, now->file_address, now->reference, now->byte_count, 0, 0, 0},
        buffer_bytes(&control->record),
    };

    turn_send_on_channel(turn, exchange->primary, unit_of(control), now_ns - turn_now(turn),
                         BODY(CONVERSATION, conversation, link_pack(turn_arena(turn), &order)));
    buffer_truncate(&control->record, 0);
    control->now.phase = GH__CONTROL_STATE__PHASE__AT_DRIVE;
}

static void hear(struct control *control, struct turn *turn, const Gh__Conversation *conversation)
{
    struct exchange *exchange = control->device->mechanism;
    uint64_t now_ns = turn_now(turn);
    struct link_message answer;

    if (conversation->unanswered && turn_event(turn)->address == unit_of(control))
        complete_without_drive(control, now_ns);
    if (!link_unpack(conversation, &answer) || answer.header.serial != exchange->serial)
        return;
    exchange->drive = turn_event(turn)->source;
    exchange->ticket = answer.header.ticket;
    if (answer.header.wait_us && control->model->id != CONTROL_DC1)
        exchange->free_ns[unit_of(control)] = now_ns + answer.header.wait_us * MICROSECOND_NS;
    buffer_truncate(&control->record, 0);
    buffer_append(&control->record, answer.record.data, answer.record.size);
    complete(control, answer.header.result, now_ns);
}

/* Not on the channel, so that a drive without power hears of it when power returns. */
static void send_receipt(struct control *control, struct task *task)
{
    struct exchange *exchange = control->device->mechanism;
    struct turn *turn = task->operation.turn;
    struct link_message receipt = {LINK_RECEIPT, .header.ticket = exchange->ticket};

    if (exchange->ticket)
        turn_send(turn, exchange->drive, 0,
                  BODY(CONVERSATION, conversation, link_pack(turn_arena(turn), &receipt)));
    exchange->ticket = 0;
}

static void forget_receipt(struct control *control, struct task *task)
{
    (void)task;
    ((struct exchange *)control->device->mechanism)->ticket = 0;
}

static uint64_t announcement_due_ns(const struct control *control)
{
    const struct exchange *exchange = control->device->mechanism;
    uint64_t first_ns = NEVER_NS;

    for (size_t unit = 0; unit < COUNT_OF(exchange->free_ns); unit++)
        if (exchange->free_ns[unit] > exchange->announced_ns)
            first_ns = smaller(first_ns, exchange->free_ns[unit]);
    return larger(first_ns, control->now.burst_end_ns + 1);
}

/*
 * Seek complete is service request in status 1, so it waits for any other op to end. If GISMO
 * initiates one before it has looked, the request is raised again afterwards.
 */
static uint64_t announce_seeks(struct control *control, struct task *task)
{
    struct exchange *exchange = control->device->mechanism;

    if (control->now.status != STATUS_OP_CODE) {
        exchange->announced_ns = 0;
        return NEVER_NS;
    }

    bool looked = exchange->announced_ns && control->now.burst_end_ns > exchange->announced_ns;

    for (size_t unit = 0; looked && unit < COUNT_OF(exchange->free_ns); unit++)
        if (exchange->free_ns[unit] <= exchange->announced_ns)
            exchange->free_ns[unit] = 0;
    if (announcement_due_ns(control) <= task->operation.now_ns) {
        control_request_service(control, task->operation.turn);
        exchange->announced_ns = task->operation.now_ns;
    }
    return announcement_due_ns(control);
}

static void *save(const void *mechanism, struct arena *arena)
{
    const struct exchange *exchange = mechanism;
    Gh__ExchangeState *state = message_new(arena, &gh__exchange_state__descriptor);

    state->serial = exchange->serial;
    state->drive = exchange->drive;
    state->ticket = exchange->ticket;
    state->free_ns = (uint64_t *)exchange->free_ns;
    state->n_free_ns = COUNT_OF(exchange->free_ns);
    state->announced_ns = exchange->announced_ns;
    return state;
}

static bool load(void *mechanism, const void *message, struct error *error)
{
    struct exchange *exchange = mechanism;
    const Gh__ExchangeState *state = message;

    if (state->n_free_ns > COUNT_OF(exchange->free_ns))
        return error_set(error, "the saved control has too many drives");
    exchange->serial = state->serial;
    exchange->drive = state->drive;
    exchange->ticket = state->ticket;
    for (size_t unit = 0; unit < state->n_free_ns; unit++)
        exchange->free_ns[unit] = state->free_ns[unit];
    exchange->announced_ns = state->announced_ns;
    return true;
}

static void describe(const void *mechanism, struct buffer *text)
{
    buffer_printf(text, "drives on channel %o", ((const struct exchange *)mechanism)->primary);
}

static const struct mechanism_type exchange_mechanism = {
    .size = sizeof(struct exchange),
    .state_type = &gh__exchange_state__descriptor,
    .save = save,
    .load = load,
    .describe = describe,
};

static void *create(const struct unit_type *type, const struct control_model *model,
                    const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct control *control = control_create(type, model, installation, config);
    struct exchange *exchange = control->device->mechanism;

    exchange->primary = wiring_of_channel(installation, config->channel).primary;
    return control;
}

#define EXCHANGE_CONTROL_TYPE(type, control_id, type_name, type_summary)                           \
    static void *create_##type(const Gh__Installation *installation, const Gh__UnitConfig *config) \
    {                                                                                              \
        static const struct control_model model = {.id = (control_id),                             \
                                                   .controller.mechanism = &exchange_mechanism,    \
                                                   .longest_write = CONTROL_LONGEST_RECORD,        \
                                                   .forward = forward,                             \
                                                   .hear = hear,                                   \
                                                   .finish = send_receipt,                         \
                                                   .abandon = forget_receipt,                      \
                                                   .watch = announce_seeks};                       \
        return create(&(type), &model, installation, config);                                      \
    }                                                                                              \
    const struct unit_type type = {.name = (type_name),                                            \
                                   .summary = (type_summary),                                      \
                                   .device = DEVICE_CONTROL,                                       \
                                   .create = create_##type,                                        \
                                   CONTROL_METHODS}

EXCHANGE_CONTROL_TYPE(b1700_tape_control_type, CONTROL_TAPE, "b1700-tape-control",
                      "B1700 magnetic tape control");
EXCHANGE_CONTROL_TYPE(b1700_hpt_control_type, CONTROL_HEAD_PER_TRACK, "b1700-hpt-control",
                      "B1700 head-per-track disk control");
EXCHANGE_CONTROL_TYPE(b1700_dc1_control_type, CONTROL_DC1, "b1700-dc1-control",
                      "B1700 disk cartridge control 1");
EXCHANGE_CONTROL_TYPE(b1700_dc2_control_type, CONTROL_DC2, "b1700-dc2-control",
                      "B1700 disk cartridge control 2");
EXCHANGE_CONTROL_TYPE(b1700_pack_control_type, CONTROL_PACK, "b1700-pack-control",
                      "B1700 disk pack control");
