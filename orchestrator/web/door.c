/* The way in to the page. */
#include "orchestrator/web/door.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#define TOKEN_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
#define SCHEME "http://"

enum {
    RANDOM_TOKEN_BYTES = 16
};

static bool choose_token(struct door *door, struct error *error)
{
    const char *given = getenv(DOOR_TOKEN_VARIABLE);
    size_t length = given ? strlen(given) : 0;
    uint8_t random[RANDOM_TOKEN_BYTES];

    if (sodium_init() < 0)
        abort();
    if (!length) {
        randombytes_buf(random, sizeof random);
        sodium_bin2hex(door->token, sizeof door->token, random, sizeof random);
        return true;
    }
    if (length < DOOR_TOKEN_MIN || length > DOOR_TOKEN_MAX ||
        strspn(given, TOKEN_CHARACTERS) != length)
        return error_set(error, DOOR_TOKEN_VARIABLE " must be %d to %d letters, digits, - and _",
                         DOOR_TOKEN_MIN, DOOR_TOKEN_MAX);
    memcpy(door->token, given, length + 1);
    return true;
}

static bool is_loopback(const char *numeric_host)
{
    struct in_addr v4;
    struct in6_addr v6;

    if (inet_pton(AF_INET, numeric_host, &v4) == 1)
        return ntohl(v4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    return inet_pton(AF_INET6, numeric_host, &v6) == 1 && IN6_IS_ADDR_LOOPBACK(&v6);
}

/* A socket that listens on every address is reached, from here, on loopback. */
static void write_url(struct door *door, struct listen_address address)
{
    if (strcmp(address.host, "0.0.0.0") == 0)
        snprintf(address.host, sizeof address.host, "127.0.0.1");
    if (strcmp(address.host, "::") == 0)
        snprintf(address.host, sizeof address.host, "::1");
    snprintf(door->url, sizeof door->url, SCHEME "%s/?token=%s", listener_format(&address).text,
             door->token);
}

bool door_open(struct door *door, const char *address, struct error *error)
{
    struct listen_address parsed;

    *door = (struct door){.listener = -1};
    if (!choose_token(door, error))
        return false;
    if (listener_parse(address, &parsed, error))
        door->listener = listener_open(&parsed, error);
    if (door->listener < 0)
        return error_place(error, "--web");
    door->loopback = is_loopback(parsed.host);
    write_url(door, parsed);
    return true;
}

bool door_inherit(struct door *door, int listener, struct error *error)
{
    struct sockaddr_storage bound;
    socklen_t size = sizeof bound;
    char host[NI_MAXHOST];

    *door = (struct door){.listener = listener};
    if (getsockname(listener, (struct sockaddr *)&bound, &size) != 0 ||
        getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, NULL, 0, NI_NUMERICHOST))
        return error_set(error, "no listening socket was handed over");
    door->loopback = is_loopback(host);
    return choose_token(door, error);
}

bool door_admits_token(const struct door *door, const char *token)
{
    size_t length = strlen(door->token);

    return token && strlen(token) == length && sodium_memcmp(token, door->token, length) == 0;
}

bool door_admits_host(const struct door *door, const char *host)
{
    char with_port[sizeof(struct address_text)];
    struct listen_address address;

    if (!host || strlen(host) + sizeof ":80" > sizeof with_port)
        return false;

    /* The port is not compared, since a tunnel or a container changes it. */
    const char *colon = strrchr(host, ':');

    snprintf(with_port, sizeof with_port, "%s%s", host, colon && !strchr(colon, ']') ? "" : ":80");
    return listener_parse(with_port, &address, &(struct error){""}) &&
           (!door->loopback || is_loopback(address.host));
}

bool door_admits_origin(const char *host, const char *origin)
{
    return !origin || (strncmp(origin, SCHEME, strlen(SCHEME)) == 0 &&
                       strcmp(origin + strlen(SCHEME), host) == 0);
}
