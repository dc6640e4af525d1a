/* The way in to the page: a listening socket, the token that opens it, and who may knock. */
#pragma once

#include "orchestrator/listener.h"

/* Gives the token, in place of a random one. */
#define DOOR_TOKEN_VARIABLE "GLASSHOUSE_WEB_TOKEN"

#define DOOR_ANNOUNCEMENT "glasshouse: the machine room is at %s\n"

enum {
    DOOR_TOKEN_MIN = 16,
    DOOR_TOKEN_MAX = 64,
};

struct door {
    int listener;
    bool loopback;
    char token[DOOR_TOKEN_MAX + 1];
    char url[sizeof "http:///?token=" + sizeof(struct address_text) + DOOR_TOKEN_MAX];
};

/* `address` is "[ADDRESS:]PORT". */
bool door_open(struct door *door, const char *address, struct error *error);
/* The same for a socket that listens already. It leaves the URL empty. */
bool door_inherit(struct door *door, int listener, struct error *error);

/* Each takes what a request says, or NULL if it does not. */
bool door_admits_token(const struct door *door, const char *token);
/* Any name but localhost is refused, since another site could point its own name at this host. */
bool door_admits_host(const struct door *door, const char *host);
/* A browser says which page asks; only our own may. Other programs say nothing. */
bool door_admits_origin(const char *host, const char *origin);
