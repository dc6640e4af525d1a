/* Server-sent events: where the run stands, whenever that has changed. */
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "orchestrator/cli/connection.h"
#include "orchestrator/web/exchange.h"

#include <poll.h>

enum {
    LOOK_MS = 100,
    /* A recording grows only if its run is live elsewhere. */
    RECORDED_LOOK_EVERY = 10,
    /* Only a write shows that a browser has gone. */
    SPEAK_EVERY = 20,
    BLOCK_BYTES = 1024,
};

struct stream {
    struct web *web;
    struct connection connection;
    struct buffer clock, told, unsent;
    size_t sent;
    uint64_t looks;
};

static bool ask_installation(struct stream *stream)
{
    struct web *web = stream->web;
    struct order_list list = {0};
    json_int_t time_ns, events;

    order_list_add(&list, GH__ORDER__KIND_CLOCK, "");
    stream->connection.answers = &stream->clock;

    bool ok = connection_give(&stream->connection, &list, &(struct error){""}) == EXIT_NORMAL;
    json_t *clock = json_loads(buffer_text(&stream->clock), 0, NULL);

    if (ok && json_unpack(clock, "{sI sI}", "time_ns", &time_ns, "events", &events) == 0) {
        pthread_mutex_lock(&web->clock_lock);
        web->clock = (struct moment){(uint64_t)events, (uint64_t)time_ns};
        pthread_mutex_unlock(&web->clock_lock);
    }
    json_decref(clock);
    arena_free(&list.arena);
    return ok;
}

static bool ask_recording(struct stream *stream)
{
    struct error error;
    struct store *store = store_open(stream->web->plan.folder, STORE_READ, &error);
    bool ok = store && store_select_branch(store, stream->web->plan.branch, &error);

    if (ok) {
        struct moment end = replay_end(store);
        json_t *clock = json_pack("{sI sI sb sb sn}", "time_ns", (json_int_t)end.clock_ns, "events",
                                  (json_int_t)end.count, "idle", true, "paused", false, "pace");

        json_append(clock, JSON_COMPACT, &stream->clock);
        json_decref(clock);
    }
    store_close(store);
    return ok;
}

static bool look(struct stream *stream)
{
    bool live = stream->web->plan.live;

    if (!live && stream->looks % RECORDED_LOOK_EVERY)
        return true;
    buffer_truncate(&stream->clock, 0);
    return live ? ask_installation(stream) : ask_recording(stream);
}

/* Waits until there is something to send. False at the end of the stream. */
static bool await_news(struct stream *stream)
{
    buffer_truncate(&stream->unsent, 0);
    stream->sent = 0;
    for (; !stream->unsent.size; stream->looks++) {
        if (stream->looks)
            poll(NULL, 0, LOOK_MS);
        if (stream->web->stopping || !look(stream))
            return false;
        if (strcmp(buffer_text(&stream->clock), buffer_text(&stream->told)) != 0) {
            buffer_printf(&stream->unsent, "data: %s\n\n", buffer_text(&stream->clock));
            buffer_truncate(&stream->told, 0);
            buffer_append_text(&stream->told, buffer_text(&stream->clock));
        } else if (stream->looks % SPEAK_EVERY == 0) {
            buffer_append_text(&stream->unsent, ":\n\n");
        }
    }
    return true;
}

static ssize_t read_stream(void *context, uint64_t position, char *block, size_t room)
{
    struct stream *stream = context;

    (void)position;
    if (stream->sent == stream->unsent.size && !await_news(stream))
        return MHD_CONTENT_READER_END_OF_STREAM;

    size_t size = smaller(room, stream->unsent.size - stream->sent);

    memcpy(block, stream->unsent.data + stream->sent, size);
    stream->sent += size;
    return (ssize_t)size;
}

static void close_stream(void *context)
{
    struct stream *stream = context;

    connection_close(&stream->connection);
    buffer_free(&stream->clock);
    buffer_free(&stream->told);
    buffer_free(&stream->unsent);
    free(stream);
}

bool answer_stream(struct exchange *exchange)
{
    struct web *web = exchange->web;
    struct stream *stream = alloc_zeroed(1, sizeof *stream);

    *stream = (struct stream){.web = web, .connection.socket = -1};
    if (!web->plan.live || connection_open(&stream->connection, web->plan.folder, &exchange->error))
        exchange->stream = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES,
                                                             read_stream, stream, close_stream);
    exchange->type = "text/event-stream";
    if (exchange->stream)
        return true;
    close_stream(stream);
    return exchange_fail(exchange, MHD_HTTP_SERVICE_UNAVAILABLE);
}
