/* The orchestrator's hold on a switch. */
#include "orchestrator/driver.h"

#include "channeld/inline_host.h"
#include "orchestrator/catalogue.h"
#include "proto/switch.pb-c.h"

#include <string.h>

enum {
    STRIDE_EVENTS = 500,
    STRIDE_CPU_S = 10, /* a twentieth to a tenth of a second of the host's */
};

static const Gh__Frame *call_inline(void *context, Gh__Frame *request)
{
    const struct inline_host *host = context;

    return switch_serve(host->hub, request);
}

void driver_open(struct driver *driver, struct switch_line line)
{
    *driver = (struct driver){.line = line};
}

void driver_open_inline(struct driver *driver)
{
    struct inline_host *host = inline_host_create(catalogue_unit_type);

    driver_open(driver, (struct switch_line){call_inline, host});
    driver->inline_host = host;
}

void driver_close(struct driver *driver)
{
    inline_host_destroy(driver->inline_host);
    arena_free(&driver->configuration);
    *driver = (struct driver){0};
}

static const Gh__Frame *call(struct driver *driver, Gh__Frame *request,
                             Gh__Frame__KindCase expected, struct error *error)
{
    const Gh__Frame *reply = driver->line.call(driver->line.context, request);
    const Gh__Failure *failure =
        reply->kind_case == GH__FRAME__KIND_FAILURE ? reply->failure : NULL;

    if (reply->kind_case == expected)
        return reply;
    driver->failed = true;
    driver->failed_by_loss = failure && failure->lost;
    driver->failed_unit =
        failure && failure->unit <= driver->installation->n_units ? failure->unit : 0;
    error_write(error, "%s: %s", driver_unit_name(driver, driver->failed_unit),
                failure ? failure->message : "its reply is of the wrong kind");
    return NULL;
}

static bool adopt(struct driver *driver, const Gh__SwitchState *state, struct error *error)
{
    struct arena fresh = {0};

    if (!state || !installation_is_sound(state->installation, catalogue_unit_type) ||
        !catalogue_machine(state->installation->machine))
        return error_set(error, "the installation is not one that this build can host");
    driver->installation = message_copy(&fresh, state->installation);
    driver->machine = catalogue_machine(driver->installation->machine);
    arena_free(&driver->configuration);
    driver->configuration = fresh;
    memset(driver->off, 0, sizeof driver->off);
    for (size_t i = 0; i < state->n_off; i++)
        if (state->off[i] <= MAX_UNITS)
            driver->off[state->off[i]] = true;
    driver->count = state->count;
    driver->next_ns = driver->clock_ns = state->clock_ns;
    driver->failed = driver->settled = false;
    return true;
}

bool driver_create(struct driver *driver, uint32_t unit, struct error *error)
{
    Gh__Create create = GH__CREATE__INIT;

    create.unit = unit;
    return call(driver, FRAME(CREATE, create, &create), GH__FRAME__KIND_OK, error);
}

bool driver_deadstart(struct driver *driver, const Gh__Installation *installation,
                      struct error *error)
{
    Gh__SwitchState state = GH__SWITCH_STATE__INIT;
    Gh__Start start = GH__START__INIT;

    state.installation = (Gh__Installation *)installation;
    if (!adopt(driver, &state, error))
        return false;
    start.installation = (Gh__Installation *)driver->installation;
    if (!call(driver, FRAME(START, start, &start), GH__FRAME__KIND_OK, error))
        return false;
    for (uint32_t unit = 1; unit <= driver->installation->n_units; unit++)
        if (!driver_create(driver, unit, error))
            return false;
    return true;
}

bool driver_resume(struct driver *driver, struct bytes state, struct error *error)
{
    struct arena arena = {0};
    Gh__Start start = GH__START__INIT;
    bool ok = adopt(driver, message_unpack(&arena, &gh__switch_state__descriptor, state), error);

    arena_free(&arena);
    start.state = field_of_bytes(state);
    return ok && call(driver, FRAME(START, start, &start), GH__FRAME__KIND_OK, error);
}

bool driver_load(struct driver *driver, Gh__UnitState *piece, struct error *error)
{
    return call(driver, FRAME(LOAD, load, piece), GH__FRAME__KIND_OK, error);
}

const Gh__UnitState *driver_save(struct driver *driver, uint32_t unit, struct error *error)
{
    Gh__Save save = GH__SAVE__INIT;

    save.unit = unit;

    const Gh__Frame *reply = call(driver, FRAME(SAVE, save, &save), GH__FRAME__KIND_SAVED, error);

    return reply ? reply->saved : NULL;
}

const char *driver_describe(struct driver *driver, uint32_t unit, bool registers,
                            struct error *error)
{
    Gh__Describe describe = GH__DESCRIBE__INIT;

    if (driver->off[unit])
        return "no power";
    describe.unit = unit;
    describe.registers = registers;

    const Gh__Frame *reply =
        call(driver, FRAME(DESCRIBE, describe, &describe), GH__FRAME__KIND_TEXT, error);

    return reply ? reply->text->text : NULL;
}

bool driver_read_memory(struct driver *driver, struct memory_view *memory, struct error *error)
{
    Gh__Fetch fetch = GH__FETCH__INIT;

    fetch.count = driver->installation->memory_words;

    const Gh__Frame *reply =
        call(driver, FRAME(FETCH, fetch, &fetch), GH__FRAME__KIND_BLOCK, error);

    if (reply)
        *memory = (struct memory_view){(const uint64_t *)(const void *)reply->block->words.data,
                                       block_words(reply->block)};
    return reply;
}

/* Two kinds of input change the installation itself. */
static void follow_input(struct driver *driver, const Gh__Event *input)
{
    struct arena arena = {0};
    const Gh__Body *body =
        message_unpack(&arena, &gh__body__descriptor, bytes_of_field(input->body));

    if (body->kind_case == GH__BODY__KIND_POWER)
        driver->off[input->target] = !body->power->on;
    if (body->kind_case == GH__BODY__KIND_PLUG) {
        Gh__Installation *larger = installation_copy(&driver->configuration, driver->installation);

        ARENA_PUSH(&driver->configuration, larger->units, larger->n_units,
                   message_copy(&driver->configuration, body->plug));
        driver->installation = larger;
    }
    arena_free(&arena);
}

bool driver_advance(struct driver *driver, Gh__Advance *advance, struct bytes *events,
                    struct error *error)
{
    const Gh__Frame *reply =
        call(driver, FRAME(ADVANCE, advance, advance), GH__FRAME__KIND_PROGRESS, error);

    if (!reply)
        return false;
    for (size_t i = 0; i < advance->n_inputs; i++)
        follow_input(driver, advance->inputs[i]);
    driver->count = reply->progress->count;
    driver->clock_ns = reply->progress->clock_ns;
    driver->next_ns = reply->progress->next_ns;
    driver->settled = reply->progress->settled;
    driver->turns += reply->progress->turns;
    driver->cpu_ns += reply->progress->cpu_ns;
    *events = bytes_of_field(reply->progress->events);
    return true;
}

Gh__Advance driver_stride(uint64_t until_ns)
{
    Gh__Advance advance = GH__ADVANCE__INIT;

    advance.until_ns = until_ns;
    advance.idle_until = until_ns != NEVER_NS;
    advance.max_events = STRIDE_EVENTS;
    advance.max_cpu_ns = STRIDE_CPU_S * SECOND_NS;
    return advance;
}

Gh__Advance driver_inputs_only(Gh__Event **inputs, size_t count)
{
    Gh__Advance advance = GH__ADVANCE__INIT;

    advance.inputs = inputs;
    advance.n_inputs = count;
    return advance;
}

const char *driver_unit_name(const struct driver *driver, uint32_t unit)
{
    return unit ? driver->installation->units[unit - 1]->name : SWITCH_NAME;
}

const struct unit_type *driver_unit_type(const struct driver *driver, uint32_t unit)
{
    return catalogue_unit_type(driver->installation->units[unit - 1]->type);
}

uint32_t driver_find_device(const struct driver *driver, enum device_kind kind)
{
    for (uint32_t unit = 1; unit <= driver->installation->n_units; unit++)
        if (driver_unit_type(driver, unit)->device == kind)
            return unit;
    return 0;
}
