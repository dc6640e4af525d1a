/* TCP sockets that people connect to: on loopback, unless they name another address. */
#pragma once

#include "lib/base/error.h"

#include <netinet/in.h>
#include <stdint.h>

struct listen_address {
    char host[INET6_ADDRSTRLEN]; /* numeric */
    uint16_t port;               /* 0 takes a free one */
    bool host_given;
};

/* "[ADDRESS:]PORT", where ADDRESS is numeric, in brackets if IPv6, or "localhost". */
bool listener_parse(const char *text, struct listen_address *address, struct error *error);
/* Whether it is a numeric address, with no brackets. */
bool listener_is_host(const char *text);
/* A socket that does not block, or -1 with errno set. Fills in the port that it got. */
int listener_open(struct listen_address *address, struct error *error);

struct address_text {
    char text[sizeof "[]:65535" + INET6_ADDRSTRLEN];
};

/* "127.0.0.1:2330" or "[::1]:2330". */
struct address_text listener_format(const struct listen_address *address);
