/* The unit around a mechanism and its controller: events, Attention and saved state. */
#include "devices/device.h"

static const struct mechanism_type *mechanism_of(const struct device *device)
{
    return device->controller->mechanism;
}

void *device_create(const struct unit_type *type, const struct controller *controller,
                    const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct device *device = alloc_zeroed(1, sizeof *device);
    uint64_t fixed_ns = timing_fixed_ns(type, config);

    device->type = type;
    device->controller = controller;
    device->mechanism = alloc_zeroed(1, controller->mechanism->size);
    device->name = config->name;
    device->supervisor = installation->supervisor;
    if (controller->mechanism->create)
        controller->mechanism->create(device->mechanism, controller->model);
    if (fixed_ns)
        controller->mechanism->fix_time(device->mechanism, fixed_ns);
    return device;
}

void device_destroy(void *unit)
{
    struct device *device = unit;

    if (mechanism_of(device)->destroy)
        mechanism_of(device)->destroy(device->mechanism);
    free(device->mechanism);
    free(device);
}

uint64_t device_ready_ns(const struct device *device)
{
    const struct mechanism_type *type = mechanism_of(device);

    return larger(type->ready_ns ? type->ready_ns(device->mechanism) : 0,
                  faults_held_until(&device->faults, FAULTS_NOT_READY));
}

void device_owe_attention(struct device *device, uint64_t time_ns)
{
    device->attention_owed = true;
    device->attention_ns = larger(device->attention_ns, time_ns);
}

void device_complain(const struct device *device, struct turn *turn, const char *reason)
{
    Gh__Text shown = GH__TEXT__INIT;

    shown.text = alloc_printf("%s: %s", device->name, reason);
    turn_send(turn, UNIT_OUTSIDE, 0, BODY(SHOWN, shown, &shown));
    free(shown.text);
}

static void inject(struct device *device, struct turn *turn, const Gh__Fault *fault)
{
    if (fault->kind == GH__FAULT__KIND__CLEAR) {
        device->faults = (struct faults){0};
        device_owe_attention(device, turn_now(turn));
    } else if (fault_is_among(fault->kind, device->type->faults) &&
               !faults_add(&device->faults, fault)) {
        device_complain(device, turn, "too many faults are waiting; the last was not injected");
    }
}

/* Strictly after the answer, whichever of their targets has the earlier turn. */
static uint64_t free_ns(const struct device *device)
{
    return device->busy_until_ns ? device->busy_until_ns + 1 : 0;
}

static uint64_t attention_due_ns(const struct device *device)
{
    if (!device->attention_owed)
        return NEVER_NS;
    return larger(larger(device->attention_ns, free_ns(device)), device_ready_ns(device));
}

static void raise_attention(struct device *device, struct turn *turn)
{
    Gh__Attention attention = GH__ATTENTION__INIT;

    attention.ready = true;
    turn_send(turn, device->supervisor, 0, BODY(ATTENTION, attention, &attention));
    device->attention_owed = false;
    device->attention_ns = 0;
}

void device_settle(struct device *device, struct turn *turn)
{
    const struct mechanism_type *type = mechanism_of(device);
    uint64_t now_ns = turn_now(turn);

    if (faults_release(&device->faults, now_ns))
        device_owe_attention(device, now_ns);
    if (attention_due_ns(device) <= now_ns)
        raise_attention(device, turn);

    uint64_t alarm_ns = smaller(attention_due_ns(device), faults_next_release(&device->faults));

    if (type->has_work && type->has_work(device->mechanism))
        alarm_ns = smaller(alarm_ns, larger(free_ns(device), now_ns + MICROSECOND_NS));
    if (type->next_work_ns)
        alarm_ns = smaller(alarm_ns,
                           larger(type->next_work_ns(device->mechanism), now_ns + MICROSECOND_NS));
    turn_set_alarm(turn, alarm_ns);
}

void device_take_input(struct device *device, struct turn *turn, const Gh__Body *body)
{
    if (body->kind_case == GH__BODY__KIND_FAULT)
        inject(device, turn, body->fault);
    else if (mechanism_of(device)->handle)
        mechanism_of(device)->handle(device, turn, body);
}

void device_handle(void *unit, struct turn *turn, const Gh__Body *body)
{
    struct device *device = unit;

    if (body->kind_case == GH__BODY__KIND_CONVERSATION)
        device_converse(device, turn, body->conversation);
    else
        device_take_input(device, turn, body);
    device_settle(device, turn);
}

void device_save(const void *unit, struct buffer *state)
{
    const struct device *device = unit;
    Gh__DeviceState saved = GH__DEVICE_STATE__INIT;
    struct arena arena = {0};

    saved.busy_until_ns = device->busy_until_ns;
    saved.attention_owed = device->attention_owed;
    saved.attention_ns = device->attention_ns;
    saved.latched = device->latched;
    faults_save(&device->faults, &arena, &saved);
    saved.mechanism =
        message_pack_in(&arena, mechanism_of(device)->save(device->mechanism, &arena));
    message_pack(&saved, state);
    arena_free(&arena);
}

static bool load_from(struct device *device, struct arena *arena, struct bytes state,
                      struct error *error)
{
    const struct mechanism_type *type = mechanism_of(device);
    const Gh__DeviceState *saved = message_unpack(arena, &gh__device_state__descriptor, state);
    const void *mechanism =
        saved ? message_unpack(arena, type->state_type, bytes_of_field(saved->mechanism)) : NULL;

    if (!mechanism)
        return error_set(error, "the saved state is not that of a %s", device->type->name);
    device->busy_until_ns = saved->busy_until_ns;
    device->attention_owed = saved->attention_owed;
    device->attention_ns = saved->attention_ns;
    device->latched = saved->latched;
    return faults_load(&device->faults, saved, error) &&
           type->load(device->mechanism, mechanism, error);
}

bool device_load(void *unit, struct bytes state, struct error *error)
{
    struct arena arena = {0};
    bool loaded = load_from(unit, &arena, state, error);

    arena_free(&arena);
    return loaded;
}

struct pages *device_pages(void *unit)
{
    struct device *device = unit;

    return mechanism_of(device)->pages ? mechanism_of(device)->pages(device->mechanism) : NULL;
}

void device_describe(const void *unit, struct buffer *text)
{
    const struct device *device = unit;

    mechanism_of(device)->describe(device->mechanism, text);
    faults_describe(&device->faults, text);
}
