/* One caller's telnet connection. However the caller behaves, it holds a few kilobytes at most. */
#pragma once

#include "lib/base/buffer.h"

#include <stdbool.h>

struct call {
    int socket;
    struct telnet_t *telnet;
    struct buffer typed; /* as lib/unit/line.h has it, and not yet given to the unit */
    struct buffer to_send;
    bool after_return;

    bool broke;
    size_t typed_before_break;
    uint64_t broke_wall_ns;

    bool silent; /* the caller has closed its side, and may still be listening */
    bool gone;
    bool parting; /* we have said all, and what is typed is thrown away */
};

/* Takes over the socket. The call must stay where it is. */
void call_open(struct call *call, int socket);
void call_close(struct call *call);

void call_say(struct call *call, struct bytes text);
/* Sends what is left, then ends our side. */
void call_part(struct call *call);
/* Takes bytes as they came from the socket. */
void call_hear(struct call *call, struct bytes received);
/* Takes the first `count` bytes off call->typed. */
void call_drop_typed(struct call *call, size_t count);

bool call_wants_to_read(const struct call *call);
void call_read(struct call *call);
void call_write(struct call *call);
