/* The table of routes, and what they have in common. */
#include "orchestrator/web/exchange.h"

#include "lib/base/alloc.h"
#include "lib/media/tape.h"

#include <ctype.h>
#include <inttypes.h>

#define GET MHD_HTTP_METHOD_GET
#define POST MHD_HTTP_METHOD_POST

enum {
    ORDER_MAX_BYTES = 4096
};

static const struct route routes[] = {
    {GET, "/api/installation", answer_installation, NEEDS_HISTORY, 0},
    {GET, "/api/stream", answer_stream, NEEDS_NOTHING, 0},
    {GET, "/api/moment", answer_moment, NEEDS_HISTORY, 0},
    {GET, "/api/examine", answer_examine, NEEDS_HISTORY, 0},
    {GET, "/api/events", answer_events, NEEDS_HISTORY, 0},
    {GET, "/api/event", answer_event, NEEDS_HISTORY, 0},
    {GET, "/api/marks", answer_marks, NEEDS_HISTORY, 0},
    {GET, "/api/timeline", answer_timeline, NEEDS_STORE, 0},
    {GET, "/api/listing", answer_listing, NEEDS_STORE, 0},
    {GET, "/api/cards", answer_cards, NEEDS_STORE, 0},
    {GET, "/api/punched", answer_punched, NEEDS_STORE, 0},
    {GET, "/api/examples", answer_examples, NEEDS_NOTHING, 0},
    {GET, "/api/example", answer_example, NEEDS_NOTHING, 0},
    {POST, "/api/keypunch", answer_keypunch, NEEDS_NOTHING, DECK_MAX_BYTES},
    {POST, "/api/submit", answer_submit, NEEDS_LIVE, DECK_MAX_BYTES},
    {POST, "/api/feed", answer_feed, NEEDS_LIVE, DECK_MAX_BYTES},
    {POST, "/api/order", answer_order, NEEDS_LIVE, ORDER_MAX_BYTES},
    {POST, "/api/mount", answer_mount, NEEDS_LIVE, TAPE_MAX_BYTES},
    {POST, "/api/unload", answer_unload, NEEDS_LIVE, 0},
};

const struct route *route_find(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(routes); i++)
        if (strcmp(routes[i].path, path) == 0)
            return &routes[i];
    return NULL;
}

/* Each request has a store of its own, so that no old view of run.db keeps its log from shrinking.
 */
static bool answer_from_store(struct exchange *exchange)
{
    struct web *web = exchange->web;
    struct error *error = &exchange->error;
    struct store *store = exchange->store = store_open(web->plan.folder, STORE_READ, error);
    bool sound = store && store_select_branch(store, web->plan.branch, error) &&
                 (exchange->route->needs != NEEDS_HISTORY ||
                  chronicle_follow(&web->chronicle, store, error));
    bool answered = sound && exchange->route->answer(exchange);

    sound = sound && store_check(store, error);
    store_close(store);
    return sound ? answered : exchange_fail(exchange, MHD_HTTP_INTERNAL_SERVER_ERROR);
}

bool route_follow(struct exchange *exchange)
{
    enum route_need needs = exchange->route->needs;

    if (needs == NEEDS_STORE)
        return answer_from_store(exchange);
    if (needs != NEEDS_HISTORY)
        return exchange->route->answer(exchange);
    pthread_mutex_lock(&exchange->web->history_lock);

    bool answered = answer_from_store(exchange);

    pthread_mutex_unlock(&exchange->web->history_lock);
    return answered;
}

const char *exchange_text(const struct exchange *exchange, const char *name, const char *otherwise)
{
    const char *text =
        MHD_lookup_connection_value(exchange->connection, MHD_GET_ARGUMENT_KIND, name);

    return text ? text : otherwise;
}

bool exchange_number(struct exchange *exchange, const char *name, uint64_t most, uint64_t *number)
{
    const char *text = exchange_text(exchange, name, NULL);
    char *end;

    if (!text)
        return true;
    *number = strtoull(text, &end, 10);
    return (isdigit((unsigned char)*text) && !*end && *number <= most) ||
           error_set(&exchange->error, "%s takes a whole number up to %" PRIu64 ", not '%s'", name,
                     most, text);
}

bool exchange_send_json(struct exchange *exchange, json_t *json)
{
    exchange->type = TYPE_JSON;
    json_append(json, JSON_COMPACT, &exchange->body);
    json_decref(json);
    return true;
}

bool exchange_fail(struct exchange *exchange, unsigned status)
{
    exchange->status = status;
    return false;
}
