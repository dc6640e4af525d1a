/* A control's end of the CA/RC protocol: what each cycle does to the status count. */
#include "devices/b1700/control.h"

#include <limits.h>

enum {
    LAST_BYTE = ITEM_BYTES - 1,
    ITEM_MASK = 0xffffff,
    SHORTEST_POLL = 2,
    /* Enough for several whole operations; a longer burst is cut short. */
    BURST_MOST_STEPS = 256,
    BURST_MOST_CYCLES = 0x10000,
};

struct burst {
    struct control *control;
    struct turn *turn;
    uint64_t now_ns; /* when this cycle ends */
    size_t cycles;

    /* What is left of the step. */
    const uint16_t *output;
    size_t count;
    bool lone_character;
    uint32_t response; /* of this cycle */
};

static bool is_among(const struct control *control, uint32_t statuses)
{
    return IN_STATUS(control->now.status) & statuses;
}

static bool is_write(const struct control *control)
{
    return (control->now.op & OP_OPERATOR) == OP_WRITE;
}

static bool takes_data(const struct control *control)
{
    return is_write(control) && control->model->longest_write &&
           !(control->model->id == CONTROL_TAPE && control->now.op & OP_TAPE_MARK);
}

static bool wants_pocket(const struct control *control)
{
    return control->model->wants_pocket && is_among(control, IN_STATUS(STATUS_OP_CODE)) &&
           control->model->wants_pocket(control);
}

static uint32_t toggles(const struct control *control)
{
    enum control_id id = control->model->id;
    uint32_t op = control->now.op;
    bool reverse = (op & OP_OPERATOR) == OP_READ && control->now.status >= STATUS_FILE_ADDRESS &&
                   (id == CONTROL_SORTER || (id == CONTROL_TAPE && op & OP_REVERSE));

    return (reverse ? TOGGLE_REVERSE : 0) | (wants_pocket(control) ? TOGGLE_POCKET_SELECT : 0);
}

/* The characters that a write can still take, or that a read has still to give. */
static size_t record_left(const struct control *control)
{
    size_t longest = control->model->longest_write;

    if (!is_write(control))
        return control->record.size - control->now.given;
    if (control->model->id == CONTROL_SINGLE_LINE && control->now.op & OP_AUTO_POLL)
        longest = larger((control->now.op & OP_POLL_CHARACTERS) / OP_POLL_CHARACTER, SHORTEST_POLL);
    return longest - smaller(longest, control->record.size);
}

static enum status_count data_status(const struct control *control)
{
    if (control->now.buffer_left > control_width(control->model->id))
        return is_write(control) ? STATUS_OUTPUT : STATUS_INPUT;
    return record_left(control) > control->now.buffer_left ? STATUS_END_OF_BUFFER
                                                           : STATUS_LAST_BUFFER;
}

static void open_buffer(struct control *control)
{
    control->now.buffer_left = (uint32_t)smaller(record_left(control), CONTROL_BUFFER_CHARACTERS);
    control->now.status = data_status(control);
}

static void close_buffer(struct control *control, bool last)
{
    control->now.more_to_take = is_write(control) && !last;
    control->now.status = last && !is_write(control) ? STATUS_RESULT : STATUS_REFERENCE_OUT;
}

static void move_data(struct burst *burst)
{
    struct control *control = burst->control;
    unsigned width = control_width(control->model->id);
    size_t count = smaller(smaller(width, burst->count), record_left(control));
    uint32_t data = 0;

    for (size_t i = 0; i < count; i++) {
        if (is_write(control))
            buffer_append_char(&control->record, (char)*burst->output++);
        else
            data = data << CHAR_BIT | control->record.data[control->now.given++];
    }
    burst->response |= data | (count < width ? TOGGLE_ODD_BYTE : 0);
    burst->count -= larger(count, 1);
    control->now.buffer_left -= (uint32_t)smaller(control->now.buffer_left, count);
    if (is_among(control, IN_BUFFER_END))
        close_buffer(control, control->now.status == STATUS_LAST_BUFFER);
    else
        control->now.status = data_status(control);
}

/* Back to status 1, with the sorter's document, if any, still in flight. */
static void reset(struct control *control)
{
    uint64_t burst_end_ns = control->now.burst_end_ns;

    gh__control_state__init(&control->now);
    control->now.status = STATUS_OP_CODE;
    control->now.burst_end_ns = burst_end_ns;
    buffer_truncate(&control->record, 0);
}

static void leave_operation(struct burst *burst, void (*hook)(struct control *, struct task *))
{
    struct task task = control_task(burst->control, burst->turn, burst->now_ns);

    if (hook)
        hook(burst->control, &task);
    reset(burst->control);
}

static void clear(struct burst *burst)
{
    leave_operation(burst, burst->control->model->abandon);
}

static void go_busy(struct burst *burst)
{
    struct control *control = burst->control;

    if (control->now.more_to_take)
        control->now.phase = GH__CONTROL_STATE__PHASE__TAKING;
    else if (control->now.phase != GH__CONTROL_STATE__PHASE__GIVING)
        control_begin(control, burst->turn, burst->now_ns);
}

static void take_item_byte(struct burst *burst, uint8_t byte)
{
    struct control *control = burst->control;
    Gh__ControlState *now = &control->now;

    if (wants_pocket(control))
        clear(burst);

    uint32_t *item = is_among(control, IN_ITEM(STATUS_OP_CODE))        ? &now->op
                     : is_among(control, IN_ITEM(STATUS_FILE_ADDRESS)) ? &now->file_address
                                                                       : &now->reference;

    *item = (*item << CHAR_BIT | byte) & ITEM_MASK;
    now->pocket_reply = 0;
    now->status++;
    if (now->status == STATUS_REFERENCE_OUT && takes_data(control))
        open_buffer(control);
    else if (now->status == STATUS_BUSY)
        go_busy(burst);
}

static bool transfer_out(struct burst *burst)
{
    struct control *control = burst->control;

    if (is_among(control, IN_DATA) && is_write(control)) {
        move_data(burst);
        return true;
    }
    if (control->now.status >= STATUS_BUSY)
        return false;

    uint8_t byte = (uint8_t)*burst->output++;

    burst->count--;
    if (wants_pocket(control) && burst->lone_character) {
        struct task task = control_task(control, burst->turn, burst->now_ns);

        control->now.pocket_reply = control->model->select_pocket(&task, byte);
    } else {
        take_item_byte(burst, byte);
    }
    return true;
}

static void give_item_byte(struct burst *burst, uint32_t item, enum status_count first)
{
    struct control *control = burst->control;
    unsigned byte = control->now.status++ - first;

    burst->response |= (uint8_t)(item >> CHAR_BIT * (LAST_BYTE - byte));
    burst->count--;
    if (byte == LAST_BYTE && first == STATUS_REFERENCE_FOR_DATA)
        open_buffer(control);
    if (byte == LAST_BYTE && first == STATUS_RESULT)
        leave_operation(burst, control->model->finish);
}

static bool transfer_in(struct burst *burst)
{
    struct control *control = burst->control;
    Gh__ControlState *now = &control->now;

    if (is_among(control, IN_ITEM(STATUS_REFERENCE_FOR_DATA))) {
        give_item_byte(burst, now->reference, STATUS_REFERENCE_FOR_DATA);
    } else if (is_among(control, IN_ITEM(STATUS_REFERENCE_FOR_RESULT))) {
        give_item_byte(burst, now->reference, STATUS_REFERENCE_FOR_RESULT);
    } else if (is_among(control, IN_ITEM(STATUS_RESULT))) {
        give_item_byte(burst, now->result, STATUS_RESULT);
    } else if (is_among(control, IN_DATA) && !is_write(control)) {
        move_data(burst);
    } else if (now->status == STATUS_OP_CODE && now->pocket_reply) {
        burst->response |= (uint8_t)now->pocket_reply;
        burst->count--;
        now->pocket_reply = 0;
    } else {
        return false;
    }
    return true;
}

/* The commands that a step makes once. */
static bool obey(struct burst *burst, uint32_t command)
{
    struct control *control = burst->control;

    if (command == COMMAND_TEST_STATUS || command == COMMAND_CLEAR) {
        burst->response |= control->model->id;
        if (command == COMMAND_CLEAR)
            clear(burst);
    } else if (command == COMMAND_TEST_SERVICE_REQUEST) {
        if (is_among(control,
                     IN_STATUS(STATUS_REFERENCE_FOR_DATA) | IN_STATUS(STATUS_REFERENCE_FOR_RESULT)))
            burst->response |= 1U << turn_event(burst->turn)->channel % CONTROL_CHANNELS;
    } else if (command == COMMAND_TERMINATE_DATA && is_among(control, IN_DATA)) {
        close_buffer(control, true);
    } else if (command == COMMAND_BYTE_COUNT && control->now.status == STATUS_REFERENCE_OUT) {
        control->now.byte_count = (uint32_t)smaller(burst->count, CONTROL_LONGEST_RECORD);
    } else {
        return false;
    }
    burst->count = 0;
    return true;
}

/* False if the command, or the transition that it would make, is illegal. */
static bool make_cycle(struct burst *burst, uint32_t command)
{
    struct control *control = burst->control;
    unsigned before = control->now.status;

    burst->now_ns += CYCLE_NS;
    burst->cycles++;
    burst->response = toggles(control) | before << RESPONSE_STATUS_SHIFT;

    bool allowed = command == COMMAND_TRANSFER_OUT  ? transfer_out(burst)
                   : command == COMMAND_TRANSFER_IN ? transfer_in(burst)
                                                    : obey(burst, command);
    unsigned after = control->now.status;

    return allowed && (after == before || command == COMMAND_CLEAR ||
                       status_may_follow(before, after, command == COMMAND_TERMINATE_DATA));
}

static void list(struct burst *burst, Gh__Conversation *answer, uint32_t function,
                 const struct buffer *responses)
{
    struct arena *arena = turn_arena(burst->turn);
    Gh__Transfer *made = message_new(arena, &gh__transfer__descriptor);

    made->function = function;
    made->end_ns = burst->now_ns - turn_now(burst->turn);
    made->words = (ProtobufCBinaryData){responses->size,
                                        arena_copy(arena, buffer_text(responses), responses->size)};
    ARENA_PUSH(arena, answer->transfers, answer->n_transfers, made);
}

static void report_illegal(struct burst *burst, Gh__Conversation *answer, uint32_t function)
{
    const char *name = burst_command_name(function);
    char *reason =
        alloc_printf("illegal transition: %s (CA %06X) in status %u; cleared",
                     name ? name : "unknown command", function, response_status(burst->response));

    device_complain(burst->control->device, burst->turn, reason);
    free(reason);
    clear(burst);
    list(burst, answer, BURST_ILLEGAL, &(struct buffer){0});
}

static bool make_step(struct burst *burst, const Gh__Transfer *step, Gh__Conversation *answer)
{
    uint32_t command = step->function & ~(uint32_t)COMMAND_CHANNEL;
    struct channel_words output = transfer_words(step);
    struct buffer responses = {0};
    bool legal = true;

    burst->output = output.words;
    burst->count = command == COMMAND_TRANSFER_OUT  ? output.count
                   : command == COMMAND_TRANSFER_IN ? step->input_count
                                                    : larger(step->input_count, 1);
    burst->lone_character = burst->count == 1;
    while (legal && burst->count && is_among(burst->control, step->guard_value) &&
           burst->cycles < BURST_MOST_CYCLES) {
        legal = make_cycle(burst, command);

        uint16_t words[] = {(uint16_t)(burst->response >> RESPONSE_STATUS_SHIFT),
                            (uint16_t)burst->response};

        if (legal)
            buffer_append(&responses, words, sizeof words);
    }
    if (responses.size)
        list(burst, answer, step->function, &responses);
    buffer_free(&responses);
    if (!legal)
        report_illegal(burst, answer, step->function);
    return legal;
}

void control_converse(struct control *control, struct turn *turn, const Gh__Conversation *request)
{
    Gh__Conversation answer = GH__CONVERSATION__INIT;
    struct burst burst = {control, turn,
                          .now_ns = larger(turn_now(turn), control->now.burst_end_ns)};
    uint32_t job = control->now.carries_job ? control->now.job : turn_event(turn)->job;

    for (size_t i = 0; i < smaller(request->n_transfers, BURST_MOST_STEPS); i++)
        if (!make_step(&burst, request->transfers[i], &answer))
            break;
    control->now.burst_end_ns = burst.now_ns;
    turn_set_job(turn, job);
    turn_reply(turn, burst.now_ns - turn_now(turn), BODY(ANSWER, answer, &answer));
}
