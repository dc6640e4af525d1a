/*
 * .MGPIO (card reader), .MCPIO (card punch), .MPRIO (printer) and .MPTAP (paper tape). A model B
 * IOC has no multirecord command, so these simulate it with a connect for each record.
 */
#include "mtr/gecos/modules/unit_record.h"

#include "mtr/gecos/ios/gepr.h"
#include "mtr/gecos/jobs/jobs.h"

const struct command_rule module_reader_commands[] = {
    {GE_READ_CARD_BINARY, GE_READ_CARD_MIXED, IOC_UNIT_RECORD, true},
    {0},
};

const struct command_rule module_punch_commands[] = {
    {GE_PUNCH_BINARY, GE_PUNCH_EDITED, IOC_UNIT_RECORD, true},
    {0},
};

const struct command_rule module_printer_commands[] = {
    {GE_PRINT_UNEDITED, GE_PRINT_UNEDITED + GE_SLEW_TO_TOP, IOC_UNIT_RECORD, true},
    {GE_PRINT_EDITED, GE_PRINT_EDITED + GE_SLEW_TO_TOP, IOC_UNIT_RECORD, true},
    {GE_SLEW + 1, GE_SLEW + GE_SLEW_TO_TOP, IOC_NO_DATA, false},
    {0},
};

static const struct command_rule paper_tape_commands[] = {
    {GE_PAPER_READ, GE_PAPER_READ, IOC_UNIT_RECORD, false},
    {GE_PAPER_PUNCH, GE_PAPER_PUNCH, IOC_UNIT_RECORD, false},
    {GE_PAPER_PUNCH_EDITED, GE_PAPER_PUNCH_EDITED, IOC_UNIT_RECORD, false},
    {0},
};

static void simulate_multirecord(struct gecos *gecos, uint32_t entry, struct connect *connect)
{
    (void)entry;
    if (gecos->model_b && connect->command.ioc_command == IOC_MULTIRECORD) {
        connect->command.ioc_command = IOC_UNIT_RECORD;
        connect->command.count = 1;
    }
}

/* The entry is left with the records that remain, so that none is done twice. */
static enum interrupt_action take_interrupt(struct gecos *gecos, uint32_t entry,
                                            struct ending *ending)
{
    struct ioc_primary command = entry_command(gecos, entry);
    bool ready = status_is_ready(ending->status.first);

    if (command.ioc_command != IOC_MULTIRECORD)
        return ready ? ACTION_RETURN_STATUS : ACTION_GEPR;
    command.count -= (unsigned)smaller(ending->records, command.count);
    ending->status.first.residue = command.count;
    if (!command.count)
        return ACTION_RETURN_STATUS;
    if (ending->records) {
        gecos_store(gecos, entry + ENTRY_COMMAND, ioc_primary_word(command));
        module_carry_on(gecos, entry, ending);
    }
    return ready ? ACTION_CONNECT_AGAIN : ACTION_GEPR;
}

static void release_gespec(struct gecos *gecos, uint32_t sct, bool power_is_back)
{
    (void)power_is_back;
    ios_stgpc(gecos, sct);
}

static enum recovery recover(struct gecos *gecos, uint32_t entry, const struct ending *ending)
{
    (void)gecos;
    (void)entry;
    return gepr_usual_recovery(ending->status.first);
}

static void request_output(struct gecos *gecos, struct request *request,
                           const struct command_rule *rules)
{
    if (module_take_command(gecos, request, rules))
        request->abort = sysout_count_lines(
            gecos, request->program, module_records(request->sequence.commands[0].operation));
}

/*
 * GEIN's cards must all be one job's, and a read that was reissued might go on into the next. So
 * GEIN gets its status as soon as it has any cards, and when there are none to be had.
 */
static enum interrupt_action crit(struct gecos *gecos, uint32_t entry, struct ending *ending)
{
    struct ioc_status status = ending->status.first;
    enum interrupt_action action = take_interrupt(gecos, entry, ending);
    uint32_t sct = get(gecos, entry, ENTRY_SCT), program = entry_program(gecos, entry);
    bool is_empty = status.major == GE_ATTENTION && status.sub == GE_CARD_HOPPER;

    if (!get(gecos, entry, ENTRY_MASTER) || (!ending->records && !is_empty))
        return action;
    if (ending->records)
        put(gecos, program, GEIN_CARD_JOB, ending->job);
    if (status.major == GE_DATA_ALERT)
        gepr_tell(gecos, sct, program, "READ CHECK - RETRYING");
    return ACTION_RETURN_STATUS;
}

static void reader_special(struct gecos *gecos, uint32_t sct, bool power_is_back)
{
    release_gespec(gecos, sct, power_is_back);
    program_wake(gecos, ssa_of_number(PROGRAM_GEIN), WAIT_WORK);
}

static void crio(struct gecos *gecos, struct request *request)
{
    module_take_command(gecos, request, module_reader_commands);
}

static enum recovery crgp(struct gecos *gecos, uint32_t entry, const struct ending *ending)
{
    struct ioc_status status = ending->status.first;

    /* That card has passed, and cannot be read again. */
    if (status.major == GE_DATA_ALERT && status.sub == GE_CARD_INVALID_PUNCH)
        return RECOVERY_RETURN_STATUS;
    return recover(gecos, entry, ending);
}

const struct channel_module module_mgpio = {
    .name = ".MGPIO",
    .unit_type = "ge-reader",
    .device_name = "READER",
    .device_type = DEVICE_TYPE_READER,
    .lost_interrupt_s = 10,
    .system_waits = true,
    .troubles = (const struct trouble[]){{GE_ATTENTION, GE_CARD_HOPPER, "HOPPER EMPTY"},
                                         {GE_ATTENTION, GE_CARD_JAM, "CARD JAM"},
                                         {GE_DATA_ALERT, GE_CARD_DUAL_READ, "READ CHECK"},
                                         {0}},
    .interrupt = crit,
    .special = reader_special,
    .request = crio,
    .select = ios_select_in_order,
    .compose = simulate_multirecord,
    .error = crgp,
};

static void cpio(struct gecos *gecos, struct request *request)
{
    request_output(gecos, request, module_punch_commands);
}

const struct channel_module module_mcpio = {
    .name = ".MCPIO",
    .unit_type = "ge-punch",
    .device_name = "PUNCH",
    .device_type = DEVICE_TYPE_PUNCH,
    .lost_interrupt_s = 15,
    .system_waits = true,
    .troubles = (const struct trouble[]){{GE_ATTENTION, GE_CARD_JAM, "CARD JAM"},
                                         {GE_DATA_ALERT, GE_CARD_PUNCH_PARITY, "PARITY ERROR"},
                                         {0}},
    .interrupt = take_interrupt,
    .special = release_gespec,
    .request = cpio,
    .select = ios_select_in_order,
    .compose = simulate_multirecord,
    .error = recover,
};

static void prio(struct gecos *gecos, struct request *request)
{
    request_output(gecos, request, module_printer_commands);
}

const struct channel_module module_mprio = {
    .name = ".MPRIO",
    .unit_type = "ge-printer",
    .device_name = "PRINTER",
    .device_type = DEVICE_TYPE_PRINTER,
    .lost_interrupt_s = 10,
    .system_waits = true,
    .troubles =
        (const struct trouble[]){{GE_ATTENTION, GE_PRINTER_PAPER_OUT, "PAPER OUT"},
                                 {GE_DATA_ALERT, GE_PRINTER_BEFORE_PRINTING, "PARITY ERROR"},
                                 {0}},
    .interrupt = take_interrupt,
    .special = release_gespec,
    .request = prio,
    .select = ios_select_in_order,
    .compose = simulate_multirecord,
    .error = recover,
};

static void ptio(struct gecos *gecos, struct request *request)
{
    module_take_command(gecos, request, paper_tape_commands);
}

const struct channel_module module_mptap = {
    .name = ".MPTAP",
    .unit_type = "ge-paper-tape",
    .device_name = "PAPER TAPE",
    .device_type = DEVICE_TYPE_PAPER_TAPE,
    .lost_interrupt_s = 15,
    .troubles = (const struct trouble[]){{GE_ATTENTION, GE_PAPER_TAPE_OUT, "NO TAPE"},
                                         {GE_DATA_ALERT, GE_PAPER_PARITY, "PARITY ERROR"},
                                         {0}},
    .interrupt = take_interrupt,
    .special = release_gespec,
    .request = ptio,
    .select = ios_select_in_order,
    .error = recover,
};
