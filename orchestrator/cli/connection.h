/* A command's connection to a live installation. */
#pragma once

#include "orchestrator/cli/verb.h"

struct connection {
    int socket;
    const struct machine *machine;
    struct buffer received;
    struct buffer *answers; /* if set, they go here and not to standard output */
    bool lost;
};

/* With no folder, to the only installation that is live. */
bool connection_open(struct connection *connection, const char *folder, struct error *error);
void connection_close(struct connection *connection);

/* Sends the orders one by one, up to the first that fails, and writes the answers to standard
 * output. */
enum exit_status connection_give(struct connection *connection, const struct order_list *list,
                                 struct error *error);
/* Writes out what has come unasked. Call it when the socket is readable. */
void connection_listen(struct connection *connection);
