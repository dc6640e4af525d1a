/*
 * The outside of every unit with terminal lines: it listens, gives each caller a line, and keeps
 * the orchestrator's side of lib/unit/line.h. A zeroed struct is one with nothing to listen for.
 */
#pragma once

#include "lib/unit/unit.h"
#include "orchestrator/listener.h"

#include <zmq.h>

enum {
    /* Callers with a line and callers being sent away, in all. Others wait to be accepted. */
    SWITCHBOARD_CALLS = 512,
    SWITCHBOARD_UNITS = 16,
    SWITCHBOARD_SOCKETS = SWITCHBOARD_CALLS + SWITCHBOARD_UNITS,
};

struct switchboard {
    const char *host; /* for units that name none; NULL is loopback */
    struct bank {
        uint32_t unit, lines;
        char name[32];
        int listener;
        struct listen_address address;
        bool off;
        bool stale; /* the unit may believe in calls that are over */
    } banks[SWITCHBOARD_UNITS];
    size_t bank_count;
    struct caller *callers[SWITCHBOARD_CALLS];
    size_t caller_count;
};

/* Where a unit with lines would like to listen: its own address, or the nth usual port. */
struct listen_address switchboard_wish(const Gh__Installation *installation,
                                       const Gh__UnitConfig *config);
/* Begins to listen for those of the units that are new to it. `stale` is as in a bank. */
bool switchboard_listen(struct switchboard *board, const Gh__Installation *installation, bool stale,
                        struct error *error);
void switchboard_close(struct switchboard *board);
/* NULL if it does not listen for the unit. */
const struct listen_address *switchboard_address(const struct switchboard *board, uint32_t unit);

size_t switchboard_fill_poll(const struct switchboard *board, zmq_pollitem_t *items);
void switchboard_serve_poll(struct switchboard *board, const zmq_pollitem_t *items);

/* What a unit has said, once it is committed. */
void switchboard_take_line(struct switchboard *board, uint32_t unit, const Gh__Line *line);
void switchboard_take_power(struct switchboard *board, uint32_t unit, bool on);

struct line_sink {
    void (*put)(void *context, uint32_t unit, Gh__Line *line);
    void *context;
    uint64_t next_event; /* the number that the next event will have, which numbers a call */
    bool machine_is_idle;
};

/* Hands over what the units are to hear. */
void switchboard_collect(struct switchboard *board, struct line_sink *sink);
