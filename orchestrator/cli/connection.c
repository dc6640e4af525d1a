/* A command's connection to a live installation. */
#include "orchestrator/cli/connection.h"

#include "orchestrator/files.h"
#include "orchestrator/live/control.h"
#include "orchestrator/store/settings.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

bool connection_open(struct connection *connection, const char *folder, struct error *error)
{
    struct rendezvous rendezvous;
    char *run;

    *connection = (struct connection){.socket = -1};
    if (!rendezvous_find(folder, &rendezvous, &run, error))
        return false;

    struct store *store = store_open(run, STORE_READ, error);

    connection->machine = store ? settings_machine(store, error) : NULL;
    store_close(store);
    free(run);
    if (connection->machine)
        connection->socket = control_connect(&rendezvous, error);
    return connection->socket >= 0;
}

void connection_close(struct connection *connection)
{
    if (connection->socket >= 0)
        close(connection->socket);
    buffer_free(&connection->received);
}

/* Writes out the replies that have come, up to the end of an order's. True if it met that. */
static bool show_replies(struct connection *connection, enum exit_status *status,
                         struct error *error)
{
    struct arena arena = {0};
    bool done = false;

    for (void *message;
         !done && control_take(&connection->received, &gh__reply__descriptor, &arena, &message) &&
         message;
         arena_reset(&arena)) {
        const Gh__Reply *reply = message;

        if (connection->answers)
            buffer_append(connection->answers, reply->out.data, reply->out.len);
        else if (reply->out.len)
            fwrite(reply->out.data, 1, reply->out.len, stdout);
        done = reply->done;
        if (!done && *reply->error && !connection->answers)
            fprintf(stderr, "glasshouse: %s\n", reply->error);
        *status = (enum exit_status)reply->status;
        error_write(error, "%s", reply->error);
    }
    fflush(stdout);
    arena_free(&arena);
    return done;
}

void connection_listen(struct connection *connection)
{
    enum exit_status status;
    struct error error;

    connection->lost = !control_read(connection->socket, &connection->received);
    show_replies(connection, &status, &error);
}

static enum exit_status give(struct connection *connection, const Gh__Order *order,
                             struct error *error)
{
    struct buffer packed = {0};
    enum exit_status status = EXIT_NORMAL;
    void (*before)(int) = signal(SIGPIPE, SIG_IGN);

    control_pack(order, &packed);
    file_write_all(connection->socket, buffer_bytes(&packed)); /* a failure shows in the read */
    signal(SIGPIPE, before);
    buffer_free(&packed);
    while (!show_replies(connection, &status, error)) {
        if (!control_read(connection->socket, &connection->received)) {
            connection->lost = true;
            error_write(error, "the installation stopped before it answered; 'glasshouse restore' "
                               "carries on with it");
            return EXIT_FAILED;
        }
    }
    return status;
}

enum exit_status connection_give(struct connection *connection, const struct order_list *list,
                                 struct error *error)
{
    enum exit_status status = EXIT_NORMAL;

    for (size_t i = 0; status == EXIT_NORMAL && i < list->count; i++)
        status = give(connection, list->orders[i], error);
    return status;
}

enum exit_status verb_run(const struct arguments *arguments, struct error *error)
{
    const struct verb *verb = (const struct verb *)arguments->command;
    struct connection connection;
    struct order_list list = {0};
    enum exit_status status = EXIT_BAD_INPUT;

    if (connection_open(&connection, argument(arguments, "dir"), error)) {
        list.machine = connection.machine;
        if (verb->build(arguments, &list, error))
            status = connection_give(&connection, &list, error);
    }
    arena_free(&list.arena);
    connection_close(&connection);
    return status;
}
