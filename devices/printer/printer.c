/* The line printer mechanism: hammers and paper. */
#include "devices/printer/printer.h"

#include <inttypes.h>
#include <string.h>

static void emit(const struct operation *operation, struct buffer *paper)
{
    Gh__Text printed = GH__TEXT__INIT;

    printed.text = (char *)paper->data;
    if (paper->size)
        operation_emit(operation, BODY(PRINTED, printed, &printed));
    buffer_free(paper);
}

static uint32_t job_of(const struct operation *operation)
{
    return turn_event(operation->turn)->job;
}

static void feed(struct operation *operation, uint32_t lines, struct buffer *paper)
{
    struct printer *printer = operation->mechanism;

    memset(buffer_extend(paper, lines), '\n', lines);
    operation->now_ns += lines * printer->model->feed_ns;
    printer->form_line = (printer->form_line + lines) % printer->model->form_lines;
    printer->form_touched = true;
    printer->line_touched = false;
    printer->job = job_of(operation);
}

static void eject(struct operation *operation, struct buffer *paper)
{
    struct printer *printer = operation->mechanism;

    if (!printer->form_touched)
        return;
    /* Putting out another job's last page is no part of this job's listing. */
    if (printer->job == job_of(operation))
        buffer_append_text(paper, printer->line_touched ? "\n\f" : "\f");
    if (printer->form_line || printer->line_touched)
        operation->now_ns +=
            (printer->model->form_lines - printer->form_line) * printer->model->feed_ns;
    printer->form_line = 0;
    printer->form_touched = printer->line_touched = false;
}

static bool has_hole(const struct format_channel *channel, uint32_t line)
{
    return line >= channel->first && (line - channel->first) % channel->step == 0;
}

static void skip(struct operation *operation, uint32_t channel, struct buffer *paper)
{
    const struct printer *printer = operation->mechanism;
    const struct printer_model *model = printer->model;
    uint32_t lines = 1;

    while (!has_hole(&model->format_tape[channel - 1],
                     (printer->form_line + lines) % model->form_lines))
        lines++;
    if (printer->form_line + lines == model->form_lines && printer->form_touched)
        eject(operation, paper);
    else
        feed(operation, lines, paper);
}

static void strike_line(struct operation *operation, struct buffer *paper)
{
    struct printer *printer = operation->mechanism;
    size_t length = strlen(printer->line);

    while (length && printer->line[length - 1] == ' ')
        length--;
    if (printer->job != job_of(operation))
        printer->line_touched = false;
    if (length && printer->line_touched)
        buffer_append_char(paper, '\r');
    buffer_append(paper, printer->line, length);
    operation->now_ns += printer->model->print_ns;
    printer->line[0] = '\0';
    printer->form_touched = true;
    printer->line_touched |= length > 0;
    printer->job = job_of(operation);
    printer->lines_printed++;
}

void printer_print_and_slew(struct operation *operation, struct slew slew)
{
    const struct printer *printer = operation->mechanism;
    struct buffer paper = {0};

    if (printer->line[0] || !slew.eject)
        strike_line(operation, &paper);
    if (slew.eject)
        eject(operation, &paper);
    else if (slew.channel)
        skip(operation, slew.channel, &paper);
    else if (slew.lines)
        feed(operation, slew.lines, &paper);
    emit(operation, &paper);
}

void printer_print(struct operation *operation)
{
    struct printer *printer = operation->mechanism;
    struct slew usual = {.channel = printer->format_channel, .lines = 1};

    printer_print_and_slew(operation, printer->no_space ? (struct slew){0} : usual);
    printer->no_space = false;
}

void printer_feed(struct operation *operation, uint32_t lines)
{
    struct buffer paper = {0};

    feed(operation, lines, &paper);
    emit(operation, &paper);
}

void printer_skip(struct operation *operation, uint32_t channel)
{
    struct buffer paper = {0};

    skip(operation, channel, &paper);
    emit(operation, &paper);
}

void printer_eject(struct operation *operation)
{
    struct buffer paper = {0};

    eject(operation, &paper);
    emit(operation, &paper);
}

uint64_t printer_position(const struct operation *operation)
{
    return ((const struct printer *)operation->mechanism)->lines_printed + 1;
}

static void create(void *mechanism, const void *model)
{
    ((struct printer *)mechanism)->model = model;
}

static void fix_time(void *mechanism, uint64_t line_ns)
{
    enum {
        FEEDS_IN_A_LINE_TIME = 10
    };
    struct printer *printer = mechanism;

    printer->fixed = *printer->model;
    printer->fixed.feed_ns = line_ns / FEEDS_IN_A_LINE_TIME;
    printer->fixed.print_ns = line_ns - printer->fixed.feed_ns;
    printer->model = &printer->fixed;
}

static void *save(const void *mechanism, struct arena *arena)
{
    const struct printer *printer = mechanism;
    Gh__PrinterState *state = message_new(arena, &gh__printer_state__descriptor);

    state->line =
        field_of_bytes((struct bytes){(const uint8_t *)printer->line, strlen(printer->line)});
    state->no_space = printer->no_space;
    state->format_channel = printer->format_channel;
    state->form_line = printer->form_line;
    state->form_touched = printer->form_touched;
    state->line_touched = printer->line_touched;
    state->job = printer->job;
    state->lines_printed = printer->lines_printed;
    return state;
}

static bool load(void *mechanism, const void *message, struct error *error)
{
    struct printer *printer = mechanism;
    const Gh__PrinterState *state = message;

    if (state->line.len > PRINTER_MOST_COLUMNS || state->format_channel > FORMAT_TAPE_CHANNELS ||
        state->form_line >= printer->model->form_lines)
        return error_set(error, "the saved line or paper position does not fit the printer");
    for (size_t i = 0; i < state->line.len; i++) {
        if (state->line.data[i] < ' ' || state->line.data[i] > '~')
            return error_set(error, "column %zu of the saved line cannot be printed", i + 1);
        printer->line[i] = (char)state->line.data[i];
    }
    printer->no_space = state->no_space;
    printer->format_channel = state->format_channel;
    printer->form_line = state->form_line;
    printer->form_touched = state->form_touched;
    printer->line_touched = state->line_touched;
    printer->job = state->job;
    printer->lines_printed = state->lines_printed;
    return true;
}

static void describe(const void *mechanism, struct buffer *text)
{
    const struct printer *printer = mechanism;

    buffer_printf(text, "lines: %" PRIu64 " printed, at line %" PRIu32 " of the form",
                  printer->lines_printed, printer->form_line + 1);
}

const struct mechanism_type printer_mechanism = {
    .size = sizeof(struct printer),
    .create = create,
    .fix_time = fix_time,
    .state_type = &gh__printer_state__descriptor,
    .save = save,
    .load = load,
    .describe = describe,
};
