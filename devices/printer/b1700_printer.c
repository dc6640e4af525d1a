/* The B1700's line printer. */
#include "devices/b1700/control.h"
#include "devices/printer/printer.h"
#include "devices/types.h"

#include <stdio.h>

enum {
    LINES_PER_MINUTE = 750,
    FAULTS = FAULTS_MECHANICAL | FAULT_BIT(PAPER_OUT),
};

#define FEED_NS (8 * MILLISECOND_NS)

static const struct printer_model speeds = {
    .form_lines = PRINTER_FORM_LINES,
    .print_ns = MINUTE_NS / LINES_PER_MINUTE - FEED_NS,
    .feed_ns = FEED_NS,
    .format_tape = PRINTER_USUAL_FORMAT_TAPE(PRINTER_FORM_LINES),
};

static uint32_t print_line(struct task *task)
{
    struct printer *printer = task->operation.mechanism;
    struct slew slew = {.eject = task->op & OP_SKIP_TO_TOP,
                        .lines = (task->op & OP_LINES) / OP_ONE_LINE};
    uint32_t conditions = task_admit(task, FAULTS, printer_position(&task->operation), 1);

    if (!conditions) {
        snprintf(printer->line, sizeof printer->line, "%s", task_text(task));
        printer_print_and_slew(&task->operation, slew);
    }
    return task_result(conditions);
}

static const struct control_model model = {
    .id = CONTROL_PRINTER,
    .controller = {.mechanism = &printer_mechanism, .model = &speeds},
    .longest_write = PRINTER_COLUMNS,
    .write = print_line,
};

CONTROL_TYPE(b1700_printer_type, model, .name = "b1700-printer", .summary = "B1700 line printer",
             .device = DEVICE_PRINTER, .options = printer_timing, .faults = FAULTS,
             .fault_position = "line, from 1 at deadstart");
