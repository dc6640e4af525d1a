/*
 * Any device, or the IOC, from any saved state, under any events. The first byte picks the type
 * (255 is the IOC); then come steps, each a byte that says what it is, a byte of length, and that
 * many bytes.
 */
#include "channeld/ioc/ioc.h"
#include "lib/base/alloc.h"
#include "lib/unit/channel.h"
#include "lib/unit/turn.h"
#include "orchestrator/catalogue.h"

#include <assert.h>
#include <string.h>

enum {
    MEMORY_WORDS = 04000
};

enum step {
    STEP_LOAD,     /* a saved state, for a new unit */
    STEP_BODY,     /* a packed Body */
    STEP_TRANSFER, /* a 12-bit function, a count of words to take in, then words to put out */
    STEP_ALARM,
    STEP_STORE, /* a 16-bit address, then words of five bytes each for memory */
    STEP_KINDS,
};

struct subject {
    const struct unit_type *type;
    void *unit;
    struct arena arena;
    struct port port;
    uint64_t now_ns;
};

static void *new_unit(const struct unit_type *type)
{
    static const Gh__Installation installation = GH__INSTALLATION__INIT;
    static const Gh__UnitConfig config = GH__UNIT_CONFIG__INIT;

    return type->create(&installation, &config);
}

static void deliver(struct subject *subject, const Gh__Body *body)
{
    Gh__Event event = GH__EVENT__INIT;
    Gh__Done done = GH__DONE__INIT;
    struct turn turn = {
        .now_ns = subject->now_ns += 100 * MILLISECOND_NS,
        .event = &event,
        .arena = &subject->arena,
        .port = &subject->port,
        .done = &done,
    };

    subject->type->handle(subject->unit, &turn, body);
    assert(!done.alarm_set || done.alarm_ns > subject->now_ns);
    assert(gh__done__get_packed_size(&done) < UNIT_MAX_TURN_BYTES);
}

static void converse(struct subject *subject, struct bytes step)
{
    Gh__Conversation conversation = GH__CONVERSATION__INIT;
    Gh__Transfer transfer = GH__TRANSFER__INIT, *transfers = &transfer;
    uint16_t words[128] = {0};
    size_t count = step.size / sizeof *words;

    memcpy(words, step.data, step.size);
    transfer.function = words[0] & 07777;
    transfer.input_count = words[1];
    transfer_set_words(&transfer, words + 2, count > 2 ? count - 2 : 0);
    conversation.transfers = &transfers;
    conversation.n_transfers = 1;
    deliver(subject, BODY(CONVERSATION, conversation, &conversation));
}

static void store(struct subject *subject, struct bytes step)
{
    uint16_t address;

    for (size_t at = sizeof address; at + 5 <= step.size; at += 5) {
        memcpy(&address, step.data, sizeof address);
        memcpy(&subject->port.words[(address + at / 5) % MEMORY_WORDS], step.data + at, 5);
    }
}

static void load(struct subject *subject, struct bytes state)
{
    void *unit = new_unit(subject->type);
    struct error error;
    bool loaded = subject->type->load(unit, state, &error);

    subject->type->destroy(loaded ? subject->unit : unit);
    if (loaded)
        subject->unit = unit;
}

static void take_step(struct subject *subject, enum step kind, struct bytes step)
{
    if (kind == STEP_LOAD) {
        load(subject, step);
    } else if (kind == STEP_TRANSFER) {
        converse(subject, step);
    } else if (kind == STEP_STORE) {
        store(subject, step);
    } else if (kind == STEP_ALARM) {
        deliver(subject, BODY(ALARM, alarm, &(Gh__Alarm)GH__ALARM__INIT));
    } else {
        const Gh__Body *body = message_unpack(&subject->arena, &gh__body__descriptor, step);

        if (body)
            deliver(subject, body);
    }
}

/* Whatever state a device reaches, a checkpoint of it must open again. */
static void check_state(const struct subject *subject)
{
    struct buffer saved = {0}, again = {0};
    void *copy = new_unit(subject->type);
    struct error error;

    subject->type->save(subject->unit, &saved);
    if (!subject->type->load(copy, buffer_bytes(&saved), &error))
        abort();
    subject->type->save(copy, &again);
    assert(saved.size == again.size && memcmp(saved.data, again.data, saved.size) == 0);
    subject->type->describe(copy, &again);
    subject->type->destroy(copy);
    buffer_free(&saved);
    buffer_free(&again);
}

static const struct unit_type *device_type(size_t index)
{
    if (index == UINT8_MAX)
        return &ge_ioc_type;
    for (const struct unit_type *const *type = catalogue_unit_types; *type; type++)
        if ((*type)->device != NOT_A_DEVICE && index-- == 0)
            return *type;
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct subject subject = {.type = size ? device_type(data[0]) : NULL};

    if (!subject.type)
        return 0;
    subject.unit = new_unit(subject.type);
    port_create(&subject.port, MEMORY_WORDS);
    memset(subject.port.held, true, MEMORY_WORDS / LINE_WORDS);
    for (size_t at = 1; at + 2 <= size && at + 2 + data[at + 1] <= size; at += 2 + data[at + 1]) {
        take_step(&subject, data[at] % STEP_KINDS, (struct bytes){data + at + 2, data[at + 1]});
        arena_reset(&subject.arena);
    }
    check_state(&subject);
    subject.type->destroy(subject.unit);
    port_destroy(&subject.port);
    arena_free(&subject.arena);
    return 0;
}
