/* Controls, drives and exchanges, as an installation file gives them. */
#include "lib/b1700/wiring.h"

#include "lib/base/alloc.h"

static const struct control_kind {
    const char *type, *drive_type;
    enum control_id id;
    uint32_t segments;
} kinds[] = {
    {"b1700-spo", NULL, CONTROL_SPO, 0},
    {"b1700-reader", NULL, CONTROL_READER, 0},
    {"b1700-printer", NULL, CONTROL_PRINTER, 0},
    {"b1700-sorter", NULL, CONTROL_SORTER, 0},
    {"b1700-single-line", NULL, CONTROL_SINGLE_LINE, 0},
    {"b1700-tape-control", "b1700-tape", CONTROL_TAPE, 0},
    {"b1700-hpt-control", "b1700-hpt", CONTROL_HEAD_PER_TRACK, HEAD_PER_TRACK_SEGMENTS},
    {"b1700-dc1-control", "b1700-dc1", CONTROL_DC1, DC1_SEGMENTS},
    {"b1700-dc2-control", "b1700-dc2", CONTROL_DC2, DC2_SEGMENTS},
    {"b1700-pack-control", "b1700-pack", CONTROL_PACK, PACK_SEGMENTS},
};

static bool is_drive(const struct control_kind *kind, const Gh__UnitConfig *device)
{
    return kind->drive_type && strcmp(device->type, kind->drive_type) == 0;
}

/* Of a control or a drive; NULL for any other unit. */
static const struct control_kind *kind_of(const Gh__UnitConfig *device)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strcmp(device->type, kinds[i].type) == 0 || is_drive(&kinds[i], device))
            return &kinds[i];
    return NULL;
}

static const struct control_kind *control_on(const Gh__Installation *installation, uint32_t channel)
{
    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *device = installation->units[i];

        if (device->on_channel && device->channel == channel && !device->address)
            return kind_of(device);
    }
    return NULL;
}

static uint32_t units_on(const Gh__Installation *installation, uint32_t channel)
{
    uint32_t units = 0;

    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *device = installation->units[i];

        if (device->on_channel && device->channel == channel && device->address &&
            device->address <= OP_UNIT)
            units |= 1U << device->address;
    }
    return units;
}

static uint32_t primary_of(const Gh__Installation *installation, uint32_t channel)
{
    const struct control_kind *kind = control_on(installation, channel);

    for (uint32_t below = channel + 1; kind && kind->drive_type && below--;)
        if (control_on(installation, below) == kind && units_on(installation, below))
            return below;
    return channel;
}

struct channel_wiring wiring_of_channel(const Gh__Installation *installation, uint32_t channel)
{
    const struct control_kind *kind = control_on(installation, channel);

    if (!kind || channel >= CONTROL_CHANNELS)
        return (struct channel_wiring){.primary = channel};

    struct channel_wiring wiring = {kind->id, primary_of(installation, channel),
                                    .segments = kind->segments};

    wiring.units = units_on(installation, wiring.primary);
    for (uint32_t above = channel + 1; above < CONTROL_CHANNELS && !wiring.has_next; above++) {
        wiring.has_next = primary_of(installation, above) == wiring.primary;
        wiring.next = wiring.has_next ? above : 0;
    }
    return wiring;
}

const Gh__UnitConfig *wiring_device(const Gh__Installation *installation, uint32_t id)
{
    if (!id || id > installation->n_units || !installation->units[id - 1]->on_channel)
        return NULL;
    return installation->units[id - 1];
}

static bool check_drive(const Gh__Installation *installation, const Gh__UnitConfig *drive,
                        struct error *error)
{
    const struct control_kind *kind = kind_of(drive);

    if (!drive->address || drive->address > OP_UNIT)
        return error_set(error, "%s needs an address from 1 to %o, which is its unit number",
                         drive->name, OP_UNIT);
    if (control_on(installation, drive->channel) != kind)
        return error_set(error, "%s needs a %s on channel %o", drive->name, kind->type,
                         drive->channel);
    return true;
}

static bool check_control(const Gh__Installation *installation, const Gh__UnitConfig *control,
                          struct error *error)
{
    const struct control_kind *kind = kind_of(control);
    uint32_t primary = primary_of(installation, control->channel);
    unsigned place = 0;

    if (control->address)
        return error_set(error, "%s is a control, so it needs a channel of its own and no address",
                         control->name);
    if (kind->drive_type && !units_on(installation, primary))
        return error_set(error, "%s has no %s, on its channel or through an exchange below it",
                         control->name, kind->drive_type);
    if (kind->id == CONTROL_DC1 && primary != control->channel)
        return error_set(error, "%s needs drives of its own: a DC-1 has no exchange",
                         control->name);
    for (uint32_t channel = primary; channel <= control->channel; channel++)
        place += primary_of(installation, channel) == primary;
    if (place > EXCHANGE_MOST_CONTROLS)
        return error_set(error, "%s is one too many: an exchange has at most %d controls",
                         control->name, EXCHANGE_MOST_CONTROLS);
    return true;
}

bool wiring_check(const Gh__Installation *installation, uint32_t *unit, struct error *error)
{
    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *device = installation->units[i];
        const struct control_kind *kind = kind_of(device);

        if (!kind)
            continue;
        *unit = device->id;
        if (device->channel >= CONTROL_CHANNELS)
            return error_set(error, "%s is on channel %o, but a B1700 has 0 to %o", device->name,
                             device->channel, CONTROL_CHANNELS - 1);
        if (!(is_drive(kind, device) ? check_drive : check_control)(installation, device, error))
            return false;
    }
    *unit = 0;
    return true;
}
