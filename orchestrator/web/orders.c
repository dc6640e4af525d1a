/* The routes that give orders to a live installation, over its control socket. */
#include "lib/base/alloc.h"
#include "lib/media/tape_image.h"
#include "orchestrator/cli/connection.h"
#include "orchestrator/files.h"
#include "orchestrator/web/exchange.h"

#include <errno.h>
#include <unistd.h>

#define TAPE_SUFFIX ".tap"

/* Those that name no file of the host, and wait for nothing. */
static const char *const open_verbs[] = {"type",       "kill",  "attach", "inject", "move",
                                         "checkpoint", "pause", "step",   "resume", "pace"};

/* Gives the orders if they were built, and frees them. What the installation says is the answer. */
static bool give(struct exchange *exchange, struct order_list *list, bool built)
{
    struct connection connection = {.socket = -1};
    enum exit_status status = built ? EXIT_FAILED : EXIT_BAD_INPUT;

    if (built && connection_open(&connection, exchange->web->plan.folder, &exchange->error)) {
        connection.answers = &exchange->body;
        status = connection_give(&connection, list, &exchange->error);
    }
    connection_close(&connection);
    arena_free(&list->arena);
    return status == EXIT_NORMAL ||
           exchange_fail(exchange, status == EXIT_BAD_INPUT ? MHD_HTTP_BAD_REQUEST
                                                            : MHD_HTTP_SERVICE_UNAVAILABLE);
}

static bool check_line(const char *line, struct error *error)
{
    size_t length = strcspn(line, " ");

    for (size_t i = 0; i < COUNT_OF(open_verbs); i++)
        if (strlen(open_verbs[i]) == length && strncmp(open_verbs[i], line, length) == 0)
            return true;
    error_write(error, "an order begins with one of:");
    for (size_t i = 0; i < COUNT_OF(open_verbs); i++)
        error_write(error, "%s %s", error->message, open_verbs[i]);
    return false;
}

bool answer_order(struct exchange *exchange)
{
    struct order_list list = {.machine = exchange->web->machine};
    struct buffer *line = &exchange->upload;
    size_t length = strcspn(buffer_text(line), "\r\n");

    if (length + strspn(buffer_text(line) + length, "\r\n") != line->size)
        return error_set(&exchange->error, "an order is one line of text");
    buffer_truncate(line, length);
    return give(exchange, &list,
                check_line(buffer_text(line), &exchange->error) &&
                    order_list_add_line(&list, buffer_text(line), &exchange->error));
}

bool answer_submit(struct exchange *exchange)
{
    struct order_list list = {.machine = exchange->web->machine};

    return give(exchange, &list,
                order_list_add_deck(&list, exchange_text(exchange, "name", "deck"),
                                    buffer_bytes(&exchange->upload), &exchange->error));
}

bool answer_feed(struct exchange *exchange)
{
    struct order_list list = {0};

    return give(exchange, &list,
                order_list_add_feed(&list, exchange_text(exchange, "unit", ""),
                                    exchange_text(exchange, "name", "deck"),
                                    buffer_bytes(&exchange->upload),
                                    machine_card_code(exchange->web->machine), &exchange->error));
}

bool answer_mount(struct exchange *exchange)
{
    struct order_list list = {0};
    struct buffer tape = {0};
    Gh__Reel reel = GH__REEL__INIT;
    uint64_t write_ring = 1;
    bool built =
        exchange_number(exchange, "write_ring", 1, &write_ring) &&
        tape_import(exchange_text(exchange, "name", "tape"), buffer_bytes(&exchange->upload), NULL,
                    &tape, &exchange->body, &exchange->error);

    buffer_free(&exchange->upload);
    reel.image = field_of_bytes(buffer_bytes(&tape));
    reel.write_ring = write_ring != 0;
    order_list_add(&list, GH__ORDER__KIND_MOUNT, exchange_text(exchange, "unit", ""))->mount =
        &reel;

    bool ok = give(exchange, &list, built);

    buffer_free(&tape);
    return ok;
}

/* The installation unloads to a file, which passes through the run's folder. run.db keeps the tape.
 */
bool answer_unload(struct exchange *exchange)
{
    struct order_list list = {0};
    Gh__SaveTape save = GH__SAVE_TAPE__INIT;

    save.path = alloc_printf("%s/unloading-XXXXXX" TAPE_SUFFIX, exchange->web->plan.folder);
    order_list_add(&list, GH__ORDER__KIND_UNLOAD, exchange_text(exchange, "unit", ""))->unload =
        &save;

    int file = mkstemps(save.path, sizeof TAPE_SUFFIX - 1);
    bool made = file >= 0 || error_set(&exchange->error, "%s: %s", save.path, strerror(errno));
    bool ok = give(exchange, &list, made);

    buffer_truncate(&exchange->body, 0);
    exchange->type = "application/octet-stream";
    ok = ok && file_read(save.path, TAPE_MAX_BYTES, &exchange->body, &exchange->error);
    if (made) {
        close(file);
        unlink(save.path);
    }
    free(save.path);
    return ok;
}
