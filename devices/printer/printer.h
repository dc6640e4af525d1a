/*
 * A line printer: a line buffer, continuous forms and a format tape. Its paper goes to the outside
 * as text, in such a way that each job's part reads well alone.
 */
#pragma once

#include "devices/device.h"

enum {
    PRINTER_MOST_COLUMNS = 160,
    FORMAT_TAPE_CHANNELS = 8,
};

/* A channel of the format tape has a hole at line `first`, from 0, and then every `step` lines. */
struct format_channel {
    uint32_t first, step;
};

/* Every line, second and third line; sixths, thirds and halves of a form; its last line; its top.
 */
#define PRINTER_USUAL_FORMAT_TAPE(lines)                                                           \
    {                                                                                              \
        {0, 1}, {0, 2}, {0, 3}, {0, (lines) / 6}, {0, (lines) / 3}, {0, (lines) / 2},              \
            {(lines)-1, lines},                                                                    \
        {                                                                                          \
            0, lines                                                                               \
        }                                                                                          \
    }

struct printer_model {
    uint32_t form_lines;
    uint64_t print_ns, feed_ns;                              /* for one line */
    struct format_channel format_tape[FORMAT_TAPE_CHANNELS]; /* channel 1 comes first */
};

struct printer {
    const struct printer_model *model;
    struct printer_model fixed; /* the model, if its time is fixed */
    char line[PRINTER_MOST_COLUMNS + 1];
    bool no_space;           /* after the next line only */
    uint32_t format_channel; /* where the paper goes after each line; 0 is one line on */

    uint32_t form_line;
    bool form_touched; /* printed on or fed since the last eject */
    bool line_touched; /* the line under the hammers is printed on */
    uint32_t job;
    uint64_t lines_printed;
};

/* A motion of the paper: the first of these that is set, or none. */
struct slew {
    bool eject;
    uint32_t channel, lines;
};

extern const struct mechanism_type printer_mechanism;

/* Prints and clears the buffer, then moves the paper as `no_space` and `format_channel` say. */
void printer_print(struct operation *operation);
/* Prints and clears the buffer, then slews. An empty buffer spoils no form before an eject. */
void printer_print_and_slew(struct operation *operation, struct slew slew);
void printer_feed(struct operation *operation, uint32_t lines);
/* Moves to the next hole in a channel, from 1, of the format tape. */
void printer_skip(struct operation *operation, uint32_t channel);
void printer_eject(struct operation *operation);
/* The number of the next line, from 1 at deadstart. */
uint64_t printer_position(const struct operation *operation);
