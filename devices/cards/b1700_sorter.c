/*
 * The B1700's reader-sorter. A document is a card. Once read it flies on towards the pockets, and
 * falls into the reject pocket unless another has been selected by the time it reaches them.
 */
#include "devices/b1700/control.h"
#include "devices/cards/b1700_cards.h"
#include "devices/cards/reader.h"
#include "devices/types.h"

#include <inttypes.h>

enum {
    DOCUMENTS_PER_MINUTE = 1000,
    REJECT_POCKET = SORTER_POCKETS,
};

static const struct reader_model speeds = {.card_ns = MINUTE_NS / DOCUMENTS_PER_MINUTE};

struct sorter {
    struct reader hopper; /* first, so that the reader's functions work on a sorter */
    Gh__SorterState__Document document;
    char text[CARD_COLUMNS + 1];
    uint64_t deadline_ns;
    uint64_t pocketed[SORTER_POCKETS + 1];
};

/* `why` is given for a reject. */
static void drop(struct task *task, unsigned pocket, const char *why)
{
    struct sorter *sorter = task->operation.mechanism;
    const char *name = task->operation.device->name;
    Gh__Text shown = GH__TEXT__INIT;

    sorter->pocketed[pocket]++;
    shown.text = why ? alloc_printf("%s: reject (%s): %s", name, why, sorter->text)
                     : alloc_printf("%s: pocket %u: %s", name, pocket, sorter->text);
    operation_emit(&task->operation, BODY(SHOWN, shown, &shown));
    free(shown.text);
}

static uint64_t watch_deadline(struct control *control, struct task *task)
{
    struct sorter *sorter = control->device->mechanism;

    if (sorter->document != GH__SORTER_STATE__DOCUMENT__IN_FLIGHT)
        return NEVER_NS;
    if (task->operation.now_ns < sorter->deadline_ns)
        return sorter->deadline_ns;
    drop(task, REJECT_POCKET, "too late");
    sorter->document = GH__SORTER_STATE__DOCUMENT__MISSED;
    return NEVER_NS;
}

static bool wants_pocket(const struct control *control)
{
    const struct sorter *sorter = control->device->mechanism;

    return sorter->document != GH__SORTER_STATE__DOCUMENT__NONE;
}

static uint8_t select_pocket(struct task *task, uint8_t pocket)
{
    struct sorter *sorter = task->operation.mechanism;
    bool in_flight = sorter->document == GH__SORTER_STATE__DOCUMENT__IN_FLIGHT;
    bool in_time = in_flight && task->operation.now_ns < sorter->deadline_ns;

    if (in_time && pocket < SORTER_POCKETS)
        drop(task, pocket, NULL);
    else if (in_flight)
        drop(task, REJECT_POCKET, in_time ? "selected" : "too late");
    sorter->document = GH__SORTER_STATE__DOCUMENT__NONE;
    return in_time ? POCKET_SELECTED : POCKET_TOO_LATE;
}

static void abandon(struct control *control, struct task *task)
{
    struct sorter *sorter = control->device->mechanism;

    if (sorter->document == GH__SORTER_STATE__DOCUMENT__IN_FLIGHT)
        drop(task, REJECT_POCKET, "no pocket selected");
    sorter->document = GH__SORTER_STATE__DOCUMENT__NONE;
}

static uint32_t read_document(struct task *task)
{
    struct sorter *sorter = task->operation.mechanism;
    uint32_t conditions = task_admit(task, B1700_CARD_FAULTS, reader_position(&task->operation), 1);
    size_t length = CARD_COLUMNS;

    if (conditions)
        return task_result(conditions);
    conditions = b1700_read_card(task);
    /* Documents are no job's cards: the operator loads them for whichever program reads them. */
    task->operation.carries_job = false;
    while (length && task->record->data[length - 1] == ' ')
        length--;
    memcpy(sorter->text, task->record->data, length);
    sorter->text[length] = '\0';
    sorter->document = GH__SORTER_STATE__DOCUMENT__IN_FLIGHT;
    sorter->deadline_ns = task->operation.now_ns + SORTER_DEADLINE_NS;
    conditions |= task_spoil_input(task);
    task_reverse_record(task);
    return RESULT_COMPLETE | (conditions ? conditions | RESULT_EXCEPTION | RESULT_DONT_LINK : 0);
}

static void *save(const void *mechanism, struct arena *arena)
{
    const struct sorter *sorter = mechanism;
    Gh__SorterState *state = message_new(arena, &gh__sorter_state__descriptor);

    state->hopper = reader_mechanism.save(mechanism, arena);
    state->document = sorter->document;
    state->text = field_of_bytes(bytes_of_text(sorter->text));
    state->deadline_ns = sorter->deadline_ns;
    state->pocketed = (uint64_t *)sorter->pocketed;
    state->n_pocketed = COUNT_OF(sorter->pocketed);
    return state;
}

static bool load(void *mechanism, const void *message, struct error *error)
{
    struct sorter *sorter = mechanism;
    const Gh__SorterState *state = message;

    if (!state->hopper || (unsigned)state->document > GH__SORTER_STATE__DOCUMENT__MISSED ||
        state->text.len > CARD_COLUMNS || state->n_pocketed > COUNT_OF(sorter->pocketed))
        return error_set(error, "the saved document or pockets do not fit the sorter");
    sorter->document = state->document;
    for (size_t i = 0; i < state->text.len; i++)
        sorter->text[i] = (char)state->text.data[i];
    sorter->deadline_ns = state->deadline_ns;
    for (size_t i = 0; i < state->n_pocketed; i++)
        sorter->pocketed[i] = state->pocketed[i];
    return reader_mechanism.load(mechanism, state->hopper, error);
}

static void describe(const void *mechanism, struct buffer *text)
{
    const struct sorter *sorter = mechanism;

    buffer_printf(text, "documents: %" PRIu32 " in the hopper", sorter->hopper.count);
    for (unsigned pocket = 0; pocket < SORTER_POCKETS; pocket++)
        if (sorter->pocketed[pocket])
            buffer_printf(text, ", %" PRIu64 " in pocket %u", sorter->pocketed[pocket], pocket);
    buffer_printf(text, ", %" PRIu64 " rejected", sorter->pocketed[REJECT_POCKET]);
}

static const struct mechanism_type sorter_mechanism = {
    .size = sizeof(struct sorter),
    .state_type = &gh__sorter_state__descriptor,
    .save = save,
    .load = load,
    .describe = describe,
    READER_HOPPER_METHODS,
};

static const struct control_model model = {
    .id = CONTROL_SORTER,
    .controller = {.mechanism = &sorter_mechanism, .model = &speeds},
    .read = read_document,
    .abandon = abandon,
    .watch = watch_deadline,
    .wants_pocket = wants_pocket,
    .select_pocket = select_pocket,
};

CONTROL_TYPE(b1700_sorter_type, model, .name = "b1700-sorter", .summary = "B1700 reader-sorter",
             .device = DEVICE_SORTER, .faults = B1700_CARD_FAULTS,
             .fault_position = "document, from 1 at deadstart");
