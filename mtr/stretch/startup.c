/* The installation's options and units, and the SP's start. */
#include "mtr/stretch/supervisor.h"

#include <stdio.h>
#include <strings.h>

#define ORDER_OPTION "issue-order"
#define FIRST_SLOT "first-slot"
#define FIRST_COME "first-come"

/* The usual sizes are those of the memo's example. */
static const struct size_option {
    const char *name;
    unsigned long least, usual, most;
} channels = {"channels", 1, 16, STRETCH_CHANNELS}, slots = {"slots", 0, 4, SP_MOST_SLOTS},
  entries = {"symbolic-units", 1, 64, SP_MOST_ENTRIES};

/* In the order of sp_unit_kind, from SP_READER. */
const char *const sp_device_types[] = {
    "stretch-reader",
    "stretch-printer",
    "stretch-punch",
    "stretch-console",
    "stretch-disk",
    "stretch-tape",
    NULL,
};

static bool check_size(const struct size_option *option, const char *value, struct error *error)
{
    unsigned long size = strtoul(value, NULL, 10);

    return (*value && !value[strspn(value, "0123456789")] && size >= option->least &&
            size <= option->most) ||
           error_set(error, "%s is a decimal number from %lu to %lu, not '%s'", option->name,
                     option->least, option->most, value);
}

static uint64_t size_of(const Gh__Installation *installation, const struct size_option *option)
{
    const char *value = installation_option(installation, option->name);

    return *value ? strtoul(value, NULL, 10) : option->usual;
}

static bool check_channels(const char *value, struct error *error)
{
    return check_size(&channels, value, error);
}

static bool check_slots(const char *value, struct error *error)
{
    return check_size(&slots, value, error);
}

static bool check_entries(const char *value, struct error *error)
{
    return check_size(&entries, value, error);
}

static bool check_order(const char *value, struct error *error)
{
    return strcasecmp(value, FIRST_SLOT) == 0 || strcasecmp(value, FIRST_COME) == 0 ||
           error_set(error, ORDER_OPTION " is " FIRST_SLOT " or " FIRST_COME ", not '%s'", value);
}

const struct option_rule stretch_options[] = {
    {"channels", check_channels},
    {"slots", check_slots},
    {"symbolic-units", check_entries},
    {ORDER_OPTION, check_order},
    {0},
};

static enum sp_unit_kind kind_of(const Gh__UnitConfig *unit)
{
    for (enum sp_unit_kind kind = SP_READER; kind < SP_UNIT_KINDS; kind++)
        if (strcmp(unit->type, sp_device_types[kind - SP_READER]) == 0)
            return kind;
    return SP_NO_UNIT;
}

static bool check_place(const Gh__Installation *installation, const Gh__UnitConfig *device,
                        struct error *error)
{
    unsigned count = (unsigned)size_of(installation, &channels);

    if (device->channel >= count)
        return error_set(
            error, "%s: the channels are 0 to %o, in octal; the option channels allows up to %d",
            device->name, count - 1, STRETCH_CHANNELS);
    if (device->address >= STRETCH_CHANNEL_UNITS)
        return error_set(error, "%s: a channel's addresses are 0 to %d", device->name,
                         STRETCH_CHANNEL_UNITS - 1);
    for (Gh__UnitConfig **other = installation->units; *other != device; other++)
        if ((*other)->on_channel && (*other)->channel == device->channel &&
            kind_of(*other) != kind_of(device))
            return error_set(error, "%s: channel %o has %s, and a channel's units must be alike",
                             device->name, device->channel, (*other)->name);
    return true;
}

bool sp_check_installation(const Gh__Installation *installation, uint32_t *unit,
                           struct error *error)
{
    unsigned counts[SP_UNIT_KINDS] = {0};

    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *device = installation->units[i];
        enum sp_unit_kind kind = kind_of(device);
        unsigned most = kind == SP_TAPE ? SP_MOST_ENTRIES : kind == SP_DISK ? SP_MOST_DISKS : 1;

        *unit = device->id;
        if (kind && !check_place(installation, device, error))
            return false;
        if (kind && ++counts[kind] > most)
            return error_set(error, "%s: the supervisor drives at most %u of type %s", device->name,
                             most, device->type);
    }
    *unit = 0;
    for (enum sp_unit_kind kind = SP_READER; kind < SP_TAPE; kind++)
        if (!counts[kind] && kind != SP_PUNCH)
            return error_set(error, "the supervisor needs a %s", sp_device_types[kind - SP_READER]);
    return true;
}

void sp_open(struct sp *sp, const Gh__Installation *installation, uint64_t *memory)
{
    const Gh__UnitConfig *exchange = installation_find(installation, STRETCH_EXCHANGE_NAME);

    *sp = (struct sp){
        .memory = memory,
        .installation = installation,
        .tables = (struct sp_tables *)memory,
        .exchange = exchange ? exchange->id : UNIT_OUTSIDE,
        .first_come = strcasecmp(installation_option(installation, ORDER_OPTION), FIRST_COME) == 0,
    };
}

void sp_add_unit(struct sp *sp, const Gh__UnitConfig *device)
{
    uint32_t actual = sp_actual(device->channel, device->address);
    struct sp_unit unit = {.kind = kind_of(device)};
    uint64_t alike = 0;

    if (!unit.kind)
        return;
    for (size_t i = 0; i < SP_MOST_ENTRIES; i++)
        alike += sp->tables->units[i].kind == unit.kind;
    if (!alike)
        sp->tables->system_units[unit.kind] = actual;
    if (unit.kind == SP_DISK)
        unit.tracks = alike;
    snprintf(unit.name, sizeof unit.name, "%s", device->name);
    sp->tables->units[actual] = unit;
    sp_wake(sp, SP_AWAITS_RESOURCES);
}

static void start_routine(struct sp_program *pp, const char *name, enum sp_step step)
{
    snprintf(pp->name, sizeof pp->name, "%s", name);
    sp_go(pp, step);
}

void sp_start_up(struct sp *sp)
{
    const Gh__Installation *installation = sp->installation;

    memset(sp->tables, 0, sizeof *sp->tables);
    sp->tables->channel_count = size_of(installation, &channels);
    sp->tables->slot_count = size_of(installation, &slots);
    sp->tables->entry_count = size_of(installation, &entries);
    for (size_t i = 0; i < installation->n_units; i++)
        if (!installation->units[i]->plugged)
            sp_add_unit(sp, installation->units[i]);
    start_routine(sp_pp(sp, SP_INPUT), "$INPUT", STEP_FIND_PLACE);
    start_routine(sp_pp(sp, SP_OUTPUT), "$OUTPUT", STEP_CHOOSE);
    start_routine(sp_pp(sp, SP_CONSOLE), "$CONSOLE", STEP_LISTEN);
    sp_tell(sp, "STRETCH READY");
    for (size_t i = 0; i < installation->n_deadstart; i++)
        sp_take_line(sp, installation->deadstart[i]);
}
