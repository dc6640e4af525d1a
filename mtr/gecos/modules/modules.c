/* The table of channel modules, and the checks that their request routines share. */
#include "mtr/gecos/modules/modules.h"

/* Checkpoints keep a module's place here, so a new one goes at the end. */
static const struct channel_module *const modules[] = {
    &module_mcpio, &module_mdr20, &module_mds20, &module_mgpio, &module_mmtap,
    &module_mprio, &module_mptap, &module_mtype, &module_mdnet,
};

uint32_t module_number_of_type(const char *unit_type)
{
    for (uint32_t i = 0; i < COUNT_OF(modules); i++)
        if (strcmp(modules[i]->unit_type, unit_type) == 0)
            return i + 1;
    return 0;
}

const struct channel_module *module_numbered(uint32_t number)
{
    return modules[number && number <= COUNT_OF(modules) ? number - 1 : 0];
}

const struct channel_module *module_of(const struct gecos *gecos, uint32_t sct)
{
    return module_numbered(get(gecos, ios_ilpcx(gecos, sct), CHANNEL_MODULE));
}

bool module_asks_status(struct ioc_primary command)
{
    return command.ioc_command == IOC_NO_DATA && (command.device_command == GE_REQUEST_STATUS ||
                                                  command.device_command == GE_RESET_STATUS);
}

bool module_allows(const struct command_rule *rules, struct ioc_primary command)
{
    for (const struct command_rule *rule = rules; rule->last; rule++)
        if (command.device_command >= rule->first && command.device_command <= rule->last &&
            (command.ioc_command == rule->ioc_command ||
             (command.ioc_command == IOC_MULTIRECORD && rule->multirecord)))
            return true;
    return module_asks_status(command);
}

unsigned module_records(struct ioc_primary command)
{
    if (command.ioc_command == IOC_MULTIRECORD)
        return command.count;
    return command.ioc_command != IOC_NO_DATA && command.ioc_command != IOC_SINGLE_CHARACTER;
}

bool module_check_lists(struct request *request, const struct select_command *command)
{
    uint32_t pointer = command->dcw_pointer;

    for (unsigned left = module_records(command->operation); left && !request->abort; left--) {
        struct dcw_walk walk = slave_gather(request->slave, pointer, NULL, 0);

        request->abort = walk.abort;
        request->words += walk.words;
        pointer = walk.pointer;
    }
    return !request->abort;
}

bool module_take_command(struct gecos *gecos, struct request *request,
                         const struct command_rule *rules)
{
    struct select_command command = request->sequence.commands[0];

    if (!module_allows(rules, command.operation))
        request->abort = ABORT_COMMAND_FOR_DEVICE;
    if (request->abort || !module_check_lists(request, &command))
        return false;
    if (command.operation.ioc_command != IOC_MULTIRECORD &&
        command.operation.ioc_command != IOC_NO_DATA)
        command.operation.count = 1;
    if (module_records(command.operation)) {
        slave_dcwck(request->slave, &command.dcw_pointer);
        ios_set_dcws(gecos, request->entry, command.dcw_pointer);
    }
    gecos_store(gecos, request->entry + ENTRY_COMMAND, ioc_primary_word(command.operation));
    put(gecos, request->entry, ENTRY_OVERRIDE, module_asks_status(command.operation));
    return true;
}

void module_carry_on(struct gecos *gecos, uint32_t entry, const struct ending *ending)
{
    gecos_store(gecos, entry + ENTRY_SMX1, ending->next_dcw);
    put(gecos, entry, UPPER(ENTRY_SMX2), ending->next_pointer);
    put(gecos, entry, ENTRY_RETRIES, 0);
}
