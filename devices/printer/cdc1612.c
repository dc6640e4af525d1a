/* The CDC 1612 line printer. */
#include "devices/printer/printer.h"
#include "devices/types.h"
#include "lib/cdc/bcd.h"
#include "lib/cdc/display_code.h"
#include "lib/cdc/equipment.h"
#include "lib/cdc/word.h"

enum {
    LAST_LINE_CHANNEL = 7,
    FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PAPER_OUT),
};

/* A line and its single space take 60 ms: 1,000 lines a minute. */
static const struct printer_model model = {
    .form_lines = PRINTER_FORM_LINES,
    .print_ns = 53 * MILLISECOND_NS,
    .feed_ns = 7 * MILLISECOND_NS,
    .format_tape = PRINTER_USUAL_FORMAT_TAPE(PRINTER_FORM_LINES),
};

static enum transfer_result load_line(struct operation *operation)
{
    struct printer *printer = operation->mechanism;
    struct channel_words line = operation->output;

    for (size_t i = 0; i < line.count; i++)
        printer->line[i] = display_to_ascii(bcd_to_display(line.words[i]));
    printer->line[line.count] = '\0';
    return TRANSFER_MADE;
}

static enum transfer_result single_space(struct operation *operation)
{
    printer_feed(operation, 1);
    return TRANSFER_MADE;
}

static enum transfer_result double_space(struct operation *operation)
{
    printer_feed(operation, 2);
    return TRANSFER_MADE;
}

static enum transfer_result skip_to_last_line(struct operation *operation)
{
    printer_skip(operation, LAST_LINE_CHANNEL);
    return TRANSFER_MADE;
}

static enum transfer_result eject(struct operation *operation)
{
    printer_eject(operation);
    return TRANSFER_MADE;
}

static enum transfer_result print(struct operation *operation)
{
    printer_print(operation);
    return TRANSFER_MADE;
}

static enum transfer_result suppress_space(struct operation *operation)
{
    ((struct printer *)operation->mechanism)->no_space = true;
    return TRANSFER_MADE;
}

static enum transfer_result give_status(struct operation *operation)
{
    return operation_status(operation, operation_finds_ready(operation) ? PRINTER_READY : 0);
}

static enum transfer_result clear_format(struct operation *operation)
{
    struct printer *printer = operation->mechanism;

    printer->format_channel = 0;
    printer->no_space = false;
    return TRANSFER_MADE;
}

static enum transfer_result select_format(struct operation *operation)
{
    ((struct printer *)operation->mechanism)->format_channel = operation->operand + 1;
    return TRANSFER_MADE;
}

static const struct device_function functions[] = {
    {PRINTER_SELECT, 0, "load line", load_line, .most_output = PRINTER_COLUMNS},
    {PRINTER_SINGLE_SPACE, 0, "single space", .perform = single_space},
    {PRINTER_DOUBLE_SPACE, 0, "double space", .perform = double_space},
    {PRINTER_LAST_LINE, 0, "skip to last line", .perform = skip_to_last_line},
    {PRINTER_EJECT, 0, "eject", .perform = eject},
    {PRINTER_PRINT, 0, "print", print, .faults = FAULTS},
    {PRINTER_NO_SPACE, 0, "suppress space", .perform = suppress_space},
    {PRINTER_STATUS, 0, "status", give_status, .any_time = true},
    {PRINTER_CLEAR_FORMAT, 0, "clear format", .perform = clear_format},
    {PRINTER_CLEAR_FORMAT + 1, PRINTER_FORMAT_CHANNELS - 1, "select format",
     .perform = select_format},
    {0},
};

static const struct controller controller = {
    .mechanism = &printer_mechanism,
    .model = &model,
    .functions = functions,
    .word_mask = BYTE_MASK,
    .position = printer_position,
};

DEVICE_TYPE(cdc1612_type, controller, .name = "cdc1612", .summary = "1612 line printer",
            .device = DEVICE_PRINTER, .options = printer_timing, .faults = FAULTS,
            .fault_position = "line, from 1 at deadstart");
