/* The polled terminals on a data comm line: a mechanism whose callers come from the outside. */
#pragma once

#include "devices/device.h"
#include "lib/b1700/terminal.h"

struct terminal {
    uint64_t call;       /* 0 while it has no caller */
    struct buffer typed; /* what waits behind the line */
    struct buffer line;
    bool line_ended;
    uint32_t room, owed;
    bool called, hung_up, wants_room; /* news for the next poll */
};

struct terminals {
    struct terminal each[TERMINALS];
    uint32_t addressed, reply; /* by and to the last write */
    uint32_t refused;          /* bit n: it has said NAK to an auto poll since anything changed */
    uint32_t given_kind;       /* the message that is on its way to GISMO, or 0, */
    uint64_t given_call;       /* and the call that it belongs to */
    uint64_t operations;
};

extern const struct mechanism_type terminals_mechanism;

/* The kind of message that a poll would get, or 0. */
uint8_t terminal_news(const struct terminal *terminal);
/* False, and it will have news when there is room, unless it can show so many characters. */
bool terminal_accepts(struct terminal *terminal, size_t length);

/* These act on the addressed terminal. */
void terminals_drop_news(const struct operation *operation, uint8_t kind);
void terminals_show(const struct operation *operation, const char *line);
void terminals_hang_up(const struct operation *operation);
