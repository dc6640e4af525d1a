/* GE's line printer, in edited and unedited modes. */
#include "devices/ge_peripheral.h"
#include "devices/printer/printer.h"
#include "devices/types.h"
#include "lib/ge/edit.h"

enum {
    FAULTS = GE_FAULTS | FAULT_BIT(PAPER_OUT),
};

/* A line and its single space take 50 ms: 1,200 lines a minute. */
static const struct printer_model model = {
    .form_lines = GE_PRINTER_FORM_LINES,
    .print_ns = 44 * MILLISECOND_NS,
    .feed_ns = 6 * MILLISECOND_NS,
    .format_tape = PRINTER_USUAL_FORMAT_TAPE(GE_PRINTER_FORM_LINES),
};

static enum transfer_result print(struct operation *operation, unsigned mode)
{
    struct printer *printer = operation->mechanism;
    struct ge_line line;

    if (!ge_edit_print_line(mode + operation->operand,
                            peripheral_output_characters(operation, false), &line))
        return peripheral_refuse(operation, GE_COMMAND_REJECT, GE_PRINTER_SLEW_ERROR);
    if (operation->mishap.parity_error)
        return peripheral_refuse(operation, GE_DATA_ALERT, GE_PRINTER_BEFORE_PRINTING);
    memcpy(printer->line, line.text, sizeof line.text);
    printer_print_and_slew(operation,
                           (struct slew){line.slew.to_top, line.slew.channel, line.slew.lines});
    return TRANSFER_MADE;
}

static enum transfer_result print_edited(struct operation *operation)
{
    return print(operation, GE_PRINT_EDITED);
}

static enum transfer_result print_unedited(struct operation *operation)
{
    return print(operation, GE_PRINT_UNEDITED);
}

static enum transfer_result slew_only(struct operation *operation)
{
    struct ge_slew slew = ge_slew_of_command(operation->operand + 1);

    if (slew.to_top)
        printer_eject(operation);
    else
        printer_feed(operation, slew.lines);
    return TRANSFER_MADE;
}

static uint32_t condition(const struct operation *operation, bool declined)
{
    if (operation_is_held(operation, FAULT_BIT(PAPER_OUT)))
        return ge_status(GE_ATTENTION, GE_PRINTER_PAPER_OUT);
    if (declined || !operation_finds_ready(operation))
        return ge_status(GE_ATTENTION, GE_PRINTER_HALTED);
    return ge_status(GE_READY, 0);
}

static const struct device_function functions[] = {
    {GE_RECORD + GE_PRINT_EDITED, GE_SLEW_TO_TOP, "print edited", print_edited, GE_MOST_OUTPUT,
     .faults = FAULTS},
    {GE_RECORD + GE_PRINT_UNEDITED, GE_SLEW_TO_TOP, "print unedited", print_unedited,
     GE_MOST_OUTPUT, .faults = FAULTS},
    {GE_NO_DATA + GE_SLEW + 1, GE_SLEW_TO_TOP - 1, "slew", slew_only, .most_output = 1},
    GE_STATUS_FUNCTIONS,
};

static const struct controller controller = {
    GE_CONTROLLER,          .mechanism = &printer_mechanism, .model = &model,
    .functions = functions, .position = printer_position,    .condition = condition,
};

DEVICE_TYPE(ge_printer_type, controller, .name = "ge-printer", .summary = "GE line printer",
            .device = DEVICE_PRINTER, .options = printer_timing, .faults = FAULTS,
            .fault_position = "line, from 1 at deadstart");
