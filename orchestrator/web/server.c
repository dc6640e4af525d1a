/* HTTP: who is let in, how much they may send, and the headers of every answer. */
#include "lib/base/alloc.h"
#include "orchestrator/store/settings.h"
#include "orchestrator/web/exchange.h"

#include <signal.h>

#define API "/api/"
#define BEARER "Bearer "

enum {
    MOST_CONNECTIONS = 64, /* half of what the control socket takes */
    SILENCE_S = 30,
};

static const char *const headers[][2] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
     "require-trusted-types-for 'script'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Referrer-Policy", "no-referrer"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

static const char *header(const struct exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

static bool refuse(struct exchange *exchange, unsigned status, const char *why)
{
    error_write(&exchange->error, "%s", why);
    return exchange_fail(exchange, status);
}

static enum MHD_Result respond(struct exchange *exchange, bool answered)
{
    if (!answered) {
        buffer_truncate(&exchange->body, 0);
        exchange_send_json(exchange,
                           json_pack("{so}", "error", json_text(exchange->error.message)));
    }

    unsigned status = answered ? MHD_HTTP_OK : exchange->status;
    struct MHD_Response *response =
        exchange->stream ? exchange->stream
                         : MHD_create_response_from_buffer(exchange->body.size, exchange->body.data,
                                                           MHD_RESPMEM_PERSISTENT);

    if (!response)
        return MHD_NO;
    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, exchange->type);
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        MHD_add_response_header(response, headers[i][0], headers[i][1]);
    if (status == MHD_HTTP_UNAUTHORIZED)
        MHD_add_response_header(response, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");

    enum MHD_Result queued = MHD_queue_response(exchange->connection, status, response);

    MHD_destroy_response(response);
    return queued;
}

static bool check_sender(struct exchange *exchange)
{
    const char *host = header(exchange, MHD_HTTP_HEADER_HOST);

    if (!door_admits_host(exchange->web->door, host))
        return refuse(exchange, MHD_HTTP_FORBIDDEN,
                      "ask for this page by localhost or by its numeric address");
    return door_admits_origin(host, header(exchange, MHD_HTTP_HEADER_ORIGIN)) ||
           refuse(exchange, MHD_HTTP_FORBIDDEN, "another site's page may not ask this");
}

static bool check_token(struct exchange *exchange)
{
    const char *given = header(exchange, MHD_HTTP_HEADER_AUTHORIZATION);
    const char *token = given && strncasecmp(given, BEARER, strlen(BEARER)) == 0
                            ? given + strlen(BEARER)
                            : exchange_text(exchange, "token", NULL);

    return door_admits_token(exchange->web->door, token) ||
           refuse(exchange, MHD_HTTP_UNAUTHORIZED,
                  "this needs the token in the address that glasshouse printed");
}

/* An upload says its size first, so that one which is too large is refused unread. */
static bool check_upload(struct exchange *exchange, size_t most_bytes)
{
    const char *length = header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);

    if (header(exchange, MHD_HTTP_HEADER_TRANSFER_ENCODING))
        return refuse(exchange, MHD_HTTP_LENGTH_REQUIRED, "an upload needs a Content-Length");
    if (!length || strtoull(length, NULL, 10) <= most_bytes)
        return true;
    error_write(&exchange->error, "this takes at most %zu bytes", most_bytes);
    return exchange_fail(exchange, MHD_HTTP_CONTENT_TOO_LARGE);
}

/* The page's own files hold nothing of the run, and need no token. */
static bool admit(struct exchange *exchange, const char *method, const char *path)
{
    bool is_file = strncmp(path, API, strlen(API)) != 0;

    if (!check_sender(exchange) || (!is_file && !check_token(exchange)))
        return false;

    const struct route *route = exchange->route = route_find(path);

    if (!is_file && !route)
        return refuse(exchange, MHD_HTTP_NOT_FOUND, "there is no such route");
    if (strcmp(method, route ? route->method : MHD_HTTP_METHOD_GET) != 0)
        return refuse(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "this route takes another method");
    if (route && route->needs == NEEDS_LIVE && !exchange->web->plan.live)
        return refuse(exchange, MHD_HTTP_CONFLICT, "a recording takes no orders");
    return check_upload(exchange, route ? route->most_bytes : 0);
}

/* Called when the headers have come, for each piece of the upload, and at its end. */
static enum MHD_Result serve(void *web, struct MHD_Connection *connection, const char *path,
                             const char *method, const char *version, const char *piece,
                             size_t *piece_size, void **context)
{
    struct exchange *exchange = *context;

    (void)version;
    if (!exchange) {
        *context = exchange = alloc_zeroed(1, sizeof *exchange);
        *exchange =
            (struct exchange){web, connection, .status = MHD_HTTP_BAD_REQUEST, .type = TYPE_TEXT};
        return admit(exchange, method, path) ? MHD_YES : respond(exchange, false);
    }
    if (!*piece_size)
        return respond(exchange,
                       exchange->route ? route_follow(exchange) : answer_file(exchange, path));
    buffer_append(&exchange->upload, piece, *piece_size);
    *piece_size = 0;
    return MHD_YES;
}

static void forget(void *web, struct MHD_Connection *connection, void **context,
                   enum MHD_RequestTerminationCode why)
{
    struct exchange *exchange = *context;

    (void)web;
    (void)connection;
    (void)why;
    if (!exchange)
        return;
    buffer_free(&exchange->upload);
    buffer_free(&exchange->body);
    free(exchange);
    *context = NULL;
}

/* The branch is fixed now, since a restore may add another while the page is open. */
static bool find_run(struct web *web, struct error *error)
{
    struct store *store = store_open(web->plan.folder, STORE_READ, error);

    if (store && store_select_branch(store, web->plan.branch, error)) {
        web->plan.branch = store_branch(store);
        if (web->plan.live || settings_check_model(store, error))
            web->machine = settings_machine(store, error);
    }
    store_close(store);
    return web->machine;
}

static sigset_t block_stop_signals(void)
{
    sigset_t stops;

    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &stops, NULL);
    return stops;
}

bool web_serve(const struct door *door, const struct web_plan *plan, struct error *error)
{
    struct web web = {.door = door,
                      .plan = *plan,
                      .clock_lock = PTHREAD_MUTEX_INITIALIZER,
                      .history_lock = PTHREAD_MUTEX_INITIALIZER,
                      .activity_lock = PTHREAD_MUTEX_INITIALIZER};
    sigset_t stops = block_stop_signals();

    signal(SIGPIPE, SIG_IGN);
    json_object_seed(0); /* before there are threads */
    if (!find_run(&web, error))
        return false;

    struct MHD_Daemon *server = MHD_start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_ITC, 0, NULL, NULL,
        serve, &web, MHD_OPTION_LISTEN_SOCKET, door->listener, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MOST_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)SILENCE_S,
        MHD_OPTION_NOTIFY_COMPLETED, forget, NULL, MHD_OPTION_END);

    if (!server)
        return error_set(error, "the web server cannot start");
    if (plan->on_ready)
        plan->on_ready(door);
    sigwait(&stops, &(int){0});
    web.stopping = true;
    MHD_stop_daemon(server);
    examiner_close(&web.examiner);
    chronicle_free(&web.chronicle);
    activity_free(&web.activity);
    return true;
}
