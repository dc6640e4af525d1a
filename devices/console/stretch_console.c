/* The typewriter of Stretch's console, a line at a time. */
#include "devices/console/console.h"
#include "devices/stretch_unit.h"
#include "devices/types.h"

enum {
    CHARACTERS_PER_SECOND = 15
};

static const struct console_model model = {
    .longest_typed = STRETCH_TYPED_COLUMNS,
    .character_ns = SECOND_NS / CHARACTERS_PER_SECOND,
};

static enum transfer_result read_line(struct operation *operation)
{
    const char *line = console_next_line(operation);

    if (!line)
        return stretch_unit_end(operation, STRETCH_END_EXCEPTION);
    stretch_unit_give(operation, bytes_of_text(line));
    console_take_line(operation);
    return TRANSFER_MADE;
}

static enum transfer_result write_line(struct operation *operation)
{
    console_show(operation, stretch_unit_text(operation));
    return TRANSFER_MADE;
}

static const struct device_function functions[] = {
    STRETCH_PLAIN_LOCATE,
    {STRETCH_READ, 0, "read", read_line, .faults = FAULTS_MECHANICAL},
    {STRETCH_WRITE, 0, "write", write_line, STRETCH_TYPED_COLUMNS, .faults = FAULTS_MECHANICAL},
    {0},
};

static const struct controller controller = {
    STRETCH_CONTROLLER,     .mechanism = &console_mechanism, .model = &model,
    .functions = functions, .position = console_position,
};

DEVICE_TYPE(stretch_console_type, controller, .name = "stretch-console",
            .summary = "Stretch console typewriter", .device = DEVICE_CONSOLE,
            .faults = FAULTS_MECHANICAL,
            .fault_position = "line typed out or read, from 1 at deadstart");
