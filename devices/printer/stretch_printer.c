/* Stretch's chain printer. */
#include "devices/printer/printer.h"
#include "devices/stretch_unit.h"
#include "devices/types.h"

enum {
    FORM_LINES = 66,
    FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PAPER_OUT),
};

/* A line and its single space take 100 ms: 600 lines a minute. */
static const struct printer_model model = {
    .form_lines = FORM_LINES,
    .print_ns = 95 * MILLISECOND_NS,
    .feed_ns = 5 * MILLISECOND_NS,
    .format_tape = PRINTER_USUAL_FORMAT_TAPE(FORM_LINES),
};

static enum transfer_result write_line(struct operation *operation)
{
    struct printer *printer = operation->mechanism;

    memcpy(printer->line, stretch_unit_text(operation), operation->output.count + 1);
    printer_print_and_slew(operation, (struct slew){.lines = 1});
    return TRANSFER_MADE;
}

static enum transfer_result eject(struct operation *operation)
{
    printer_eject(operation);
    return TRANSFER_MADE;
}

static const struct device_function functions[] = {
    STRETCH_PLAIN_LOCATE,
    {STRETCH_WRITE, 0, "write", write_line, STRETCH_PRINT_COLUMNS, .faults = FAULTS},
    {STRETCH_EJECT, 0, "eject", .perform = eject},
    {0},
};

static const struct controller controller = {
    STRETCH_CONTROLLER,     .mechanism = &printer_mechanism, .model = &model,
    .functions = functions, .position = printer_position,
};

DEVICE_TYPE(stretch_printer_type, controller, .name = "stretch-printer",
            .summary = "Stretch line printer", .device = DEVICE_PRINTER, .options = printer_timing,
            .faults = FAULTS, .fault_position = "line, from 1 at deadstart");
