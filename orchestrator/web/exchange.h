/* One request and its answer, and what all of them share. Each request has a thread of its own. */
#pragma once

#include "orchestrator/replay/activity.h"
#include "orchestrator/replay/examiner.h"
#include "orchestrator/replay/message_json.h"
#include "orchestrator/web/chronicle.h"
#include "orchestrator/web/server.h"

#include <microhttpd.h>
#include <pthread.h>
#include <stdatomic.h>

#define TYPE_JSON "application/json"
#define TYPE_TEXT "text/plain; charset=utf-8"

struct web {
    const struct door *door;
    struct web_plan plan;
    const struct machine *machine;
    atomic_bool stopping;

    pthread_mutex_t clock_lock;
    struct moment clock; /* where the live installation was last heard to be */

    pthread_mutex_t history_lock;
    struct chronicle chronicle;
    struct examiner examiner;

    pthread_mutex_t activity_lock;
    struct activity activity;
};

struct exchange {
    struct web *web;
    struct MHD_Connection *connection;
    const struct route *route;
    struct buffer upload;

    struct store *store; /* for a route that reads the run */

    unsigned status;
    const char *type;
    struct buffer body;
    struct MHD_Response *stream; /* in place of the body */
    struct error error;
};

struct route {
    const char *method, *path;
    /* False sends exchange->error, with exchange->status if that has been set, or else with 400. */
    bool (*answer)(struct exchange *exchange);
    enum route_need {
        NEEDS_NOTHING,
        NEEDS_STORE,
        NEEDS_HISTORY, /* the store, history_lock, and a chronicle that is up to date */
        NEEDS_LIVE,
    } needs;
    size_t most_bytes; /* of its upload */
};

/* NULL if there is none. */
const struct route *route_find(const char *path);
/* Gets what the route needs, and has it answer. */
bool route_follow(struct exchange *exchange);

/* The value of a parameter in the query, or `otherwise`. */
const char *exchange_text(const struct exchange *exchange, const char *name, const char *otherwise);
/* Leaves `*number` alone if the parameter is absent. */
bool exchange_number(struct exchange *exchange, const char *name, uint64_t most, uint64_t *number);
/* Takes the value. Always true. */
bool exchange_send_json(struct exchange *exchange, json_t *json);
/* Sets the status, for the message that is in exchange->error. Always false. */
bool exchange_fail(struct exchange *exchange, unsigned status);

/* Sets an object's member to a count or a time. */
static inline void json_set_number(json_t *object, const char *name, uint64_t number)
{
    json_object_set_new(object, name, json_integer((json_int_t)number));
}

/* The routes. docs/web.md says what each takes and gives. */
bool answer_file(struct exchange *exchange, const char *path);
bool answer_examples(struct exchange *exchange);
bool answer_example(struct exchange *exchange);
bool answer_stream(struct exchange *exchange);

bool answer_installation(struct exchange *exchange);
bool answer_moment(struct exchange *exchange);
bool answer_examine(struct exchange *exchange);
bool answer_events(struct exchange *exchange);
bool answer_event(struct exchange *exchange);
bool answer_marks(struct exchange *exchange);
bool answer_timeline(struct exchange *exchange);

bool answer_listing(struct exchange *exchange);
bool answer_cards(struct exchange *exchange);
bool answer_punched(struct exchange *exchange);
bool answer_keypunch(struct exchange *exchange);

bool answer_order(struct exchange *exchange);
bool answer_submit(struct exchange *exchange);
bool answer_feed(struct exchange *exchange);
bool answer_mount(struct exchange *exchange);
bool answer_unload(struct exchange *exchange);
