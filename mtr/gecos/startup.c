/* Startup (.MINIT and .IIOS): the configuration tables and the system programs. */
#include "mtr/gecos/ios/ios.h"
#include "mtr/gecos/modules/modules.h"
#include "mtr/gecos/operator.h"
#include "mtr/gecos/remote/remote.h"

static bool is_mass_storage(const struct channel_module *module)
{
    return module->device_type == DEVICE_TYPE_DISC || module->device_type == DEVICE_TYPE_DRUM;
}

static uint32_t free_link_table(const struct gecos *gecos)
{
    uint32_t taken = 0;

    FOR_EACH_SCT (sct)
        taken += get(gecos, sct, SCT_LINK_TABLE) != 0;
    return taken < GECOS_MASS_DEVICES ? LINK_TABLES + taken * LINK_TABLE_WORDS : 0;
}

static uint32_t first_of_type(const struct gecos *gecos, unsigned type)
{
    FOR_EACH_SCT (sct)
        if (get(gecos, sct, SCT_TYPE) == type)
            return sct;
    return 0;
}

static void give_to_system(struct gecos *gecos, struct field role, unsigned type, unsigned program)
{
    uint32_t sct = first_of_type(gecos, type);

    if (sct && !get(gecos, CR, role)) {
        put(gecos, CR, role, sct);
        put(gecos, sct, SCT_OWNER, ssa_of_number(program));
    }
}

void gecos_configure_device(struct gecos *gecos, const Gh__UnitConfig *device)
{
    uint32_t number = module_number_of_type(device->type), sct = first_of_type(gecos, 0);
    const struct channel_module *module = module_numbered(number);
    uint32_t channel = channel_sct(device->channel), link_table = free_link_table(gecos);

    if (!number || !sct || (is_mass_storage(module) && !link_table))
        return;
    put(gecos, channel, CHANNEL_MODULE, number);
    put(gecos, sct, SCT_TYPE, module->device_type);
    put(gecos, sct, SCT_DEVICE, device->address);
    put(gecos, sct, SCT_CHANNEL_INDEX, channel - PRIMARY_SCTS);
    put(gecos, sct, SCT_LINK_TABLE, is_mass_storage(module) ? link_table : 0);
    gecos_store_text(gecos, sct + SCT_NAME, SCT_NAME_WORDS, device->name);
    if (module == &module_mdnet)
        mdnet_initialize(gecos, sct);

    give_to_system(gecos, CR_READER, DEVICE_TYPE_READER, PROGRAM_GEIN);
    give_to_system(gecos, CR_PRINTER, DEVICE_TYPE_PRINTER, PROGRAM_GEOT);
    give_to_system(gecos, CR_PUNCH, DEVICE_TYPE_PUNCH, PROGRAM_GEOT);
    give_to_system(gecos, CR_TYPEWRITER, DEVICE_TYPE_TYPEWRITER, PROGRAM_GEPOP);
    program_wake_all(gecos, WAIT_RESOURCES);
}

/* The last handler, so that the first is the first job's. A lone one is left to the jobs. */
static void assign_accounting_tape(struct gecos *gecos)
{
    uint32_t last = 0;

    FOR_EACH_SCT (sct)
        last = get(gecos, sct, SCT_TYPE) == DEVICE_TYPE_TAPE ? sct : last;
    if (last != first_of_type(gecos, DEVICE_TYPE_TAPE)) {
        put(gecos, CR, CRACF_SCT, last);
        put(gecos, last, SCT_OWNER, ssa_of_number(PROGRAM_ACTS));
    }
}

static void start_system_program(struct gecos *gecos, unsigned number, const char *name,
                                 enum gecos_step step)
{
    gecos_store_text(gecos, ssa_of_number(number) + SSA_SNUMB, 1, name);
    program_set_step(gecos, ssa_of_number(number), wait_for(WAIT_WORK, step));
}

void gecos_start_up(struct gecos *gecos)
{
    const Gh__Installation *installation = gecos->installation;
    struct ioc_configuration configuration = ioc_configuration_of(installation);

    gecos_clear(gecos, CR, SLAVE_MEMORY - CR);
    FOR_EACH_CHANNEL (channel)
        put(gecos, channel, CHANNEL_PRIMARY,
            channel_sct(configuration.primary[channel_number(channel)]));
    for (size_t i = 0; i < installation->n_units; i++)
        gecos_configure_device(gecos, installation->units[i]);

    uint32_t disc = first_of_type(gecos, DEVICE_TYPE_DISC);

    put(gecos, CR, CR_SYSTEM_STORAGE, disc ? disc : first_of_type(gecos, DEVICE_TYPE_DRUM));
    assign_accounting_tape(gecos);
    start_system_program(gecos, PROGRAM_GEPOP, "GEPOP", STEP_GEPOP);
    start_system_program(gecos, PROGRAM_GEIN, "GEIN", STEP_GEIN_READ);
    start_system_program(gecos, PROGRAM_GEOT, "GEOT", STEP_GEOT_CHOOSE);
    start_system_program(gecos, PROGRAM_ACTS, "ACTS", STEP_ACTFL_WRITE);
    ios_itym(gecos, MESSAGE_OPERATOR, 0, "GECOS-III READY");
    for (size_t i = 0; i < installation->n_deadstart; i++)
        gepop_take_line(gecos, installation->deadstart[i]);
}

static bool check_device(const Gh__Installation *installation, size_t index, struct error *error)
{
    const Gh__UnitConfig *device = installation->units[index];
    size_t devices = 1, alike = 1,
           mass = is_mass_storage(module_numbered(module_number_of_type(device->type)));

    for (size_t i = 0; i < index; i++) {
        const Gh__UnitConfig *other = installation->units[i];

        if (!other->on_channel)
            continue;
        devices++;
        alike += strcmp(other->type, device->type) == 0;
        mass += is_mass_storage(module_numbered(module_number_of_type(other->type)));
        if (other->channel == device->channel && strcmp(other->type, device->type) != 0)
            return error_set(error,
                             "%s: channel %o has %s, a %s, and a channel's devices must be alike",
                             device->name, device->channel, other->name, other->type);
    }
    if (devices > GECOS_DEVICES)
        return error_set(error, "%s: GECOS has room for %d devices", device->name, GECOS_DEVICES);
    if (mass > GECOS_MASS_DEVICES)
        return error_set(error, "%s: GECOS has room for %d discs and drums", device->name,
                         GECOS_MASS_DEVICES);
    if (alike > GECOS_DATANETS && strcmp(device->type, module_mdnet.unit_type) == 0)
        return error_set(error, "%s: GECOS has room for %d DATANET-30s", device->name,
                         GECOS_DATANETS);
    return true;
}

bool gecos_check_installation(const Gh__Installation *installation, uint32_t *unit,
                              struct error *error)
{
    static const struct {
        unsigned types;
        const char *name;
    } needed[] = {
        {1U << DEVICE_TYPE_DISC | 1U << DEVICE_TYPE_DRUM, "a disc (dsu200) or a drum (mds200)"},
        {1U << DEVICE_TYPE_READER, "a card reader (ge-reader)"},
        {1U << DEVICE_TYPE_PRINTER, "a printer (ge-printer)"},
        {1U << DEVICE_TYPE_TYPEWRITER, "a typewriter (ge-typewriter)"},
    };
    unsigned present = 0;

    if (!ioc_check_installation(installation, unit, error))
        return false;
    for (size_t i = 0; i < installation->n_units; i++) {
        *unit = installation->units[i]->id;
        if (!installation->units[i]->on_channel)
            continue;
        if (!check_device(installation, i, error))
            return false;
        present |=
            1U << module_numbered(module_number_of_type(installation->units[i]->type))->device_type;
    }
    *unit = 0;
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        if (!(present & needed[i].types))
            return error_set(error, "GECOS needs %s", needed[i].name);
    return true;
}
