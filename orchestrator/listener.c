/* TCP sockets that people connect to. */
#include "orchestrator/listener.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LOOPBACK "127.0.0.1"

union socket_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

/* Returns its size, or 0 if the host is no address. */
static socklen_t to_socket_address(const struct listen_address *address, union socket_address *out)
{
    *out =
        (union socket_address){.v6 = {.sin6_family = AF_INET6, .sin6_port = htons(address->port)}};
    if (inet_pton(AF_INET6, address->host, &out->v6.sin6_addr) == 1)
        return sizeof out->v6;
    out->v4.sin_family = AF_INET;
    return inet_pton(AF_INET, address->host, &out->v4.sin_addr) == 1 ? sizeof out->v4 : 0;
}

bool listener_is_host(const char *text)
{
    struct in6_addr number;

    return inet_pton(AF_INET, text, &number) == 1 || inet_pton(AF_INET6, text, &number) == 1;
}

static bool parse_host(const char *text, size_t length, struct listen_address *address)
{
    bool bracketed = length >= 2 && text[0] == '[' && text[length - 1] == ']';

    if (length >= sizeof address->host || (!bracketed && memchr(text, ':', length)))
        return false;
    snprintf(address->host, sizeof address->host, "%.*s", (int)length - 2 * bracketed,
             text + bracketed);
    if (strcmp(address->host, "localhost") == 0)
        memcpy(address->host, LOOPBACK, sizeof LOOPBACK);
    return listener_is_host(address->host);
}

bool listener_parse(const char *text, struct listen_address *address, struct error *error)
{
    const char *colon = strrchr(text, ':'), *port = colon ? colon + 1 : text;
    size_t digits = strspn(port, "0123456789");
    unsigned long number = strtoul(port, NULL, 10);

    *address = (struct listen_address){LOOPBACK, (uint16_t)number, colon};
    if (!digits || port[digits] || number > UINT16_MAX)
        return error_set(error, "'%s' is not [ADDRESS:]PORT with a port from 0 to %d", text,
                         UINT16_MAX);
    return !colon || parse_host(text, (size_t)(colon - text), address) ||
           error_set(error, "'%s' needs a numeric address, such as 127.0.0.1, 0.0.0.0 or [::1]",
                     text);
}

int listener_open(struct listen_address *address, struct error *error)
{
    union socket_address bound;
    socklen_t size = to_socket_address(address, &bound);
    int listener = socket(bound.any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (listener >= 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(listener, &bound.any, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, &bound.any, &size) == 0) {
        address->port = ntohs(bound.v4.sin_port); /* both families keep it in one place */
        return listener;
    }

    int cause = errno;

    error_write(error, "cannot listen on %s: %s", listener_format(address).text, strerror(cause));
    if (listener >= 0)
        close(listener);
    errno = cause;
    return -1;
}

struct address_text listener_format(const struct listen_address *address)
{
    struct address_text out;

    snprintf(out.text, sizeof out.text, strchr(address->host, ':') ? "[%s]:%u" : "%s:%u",
             address->host, address->port);
    return out;
}
