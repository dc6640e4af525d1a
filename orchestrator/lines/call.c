/* One caller's telnet connection. Every option is declined, so the caller edits and echoes. */
#include "orchestrator/lines/call.h"

#include "lib/base/clock.h"
#include "lib/unit/line.h"

#include <errno.h>
#include <libtelnet.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    READ_BYTES = 2048,
    /* Above all that a unit can have outstanding, so only unread answers to options reach it. */
    MOST_UNSENT_BYTES = 4 * LINE_WINDOW_BYTES,
    KERNEL_BUFFER_BYTES = 16 * 1024,

    ASCII_EOT = 004,
    ASCII_NAK = 025,
};

#define BETWEEN_BREAKS_NS (100 * MILLISECOND_NS)

/* CR LF, CR NUL and LF all become CR. */
static void take_character(struct call *call, char character)
{
    bool ends_return = call->after_return && character == '\n';

    call->after_return = character == '\r';
    if (character && !ends_return && !call->parting)
        buffer_append_char(&call->typed, (char)(character == '\n' ? '\r' : character));
}

static void take_break(struct call *call)
{
    if (wall_ns() - call->broke_wall_ns < BETWEEN_BREAKS_NS)
        return;
    call->broke = true;
    call->broke_wall_ns = wall_ns();
    call->typed_before_break = call->typed.size;
}

static void take_command(struct call *call, unsigned char command)
{
    static const char here[] = "\r\n[YES]\r\n";

    if (command == TELNET_BREAK || command == TELNET_IP)
        take_break(call);
    else if (command == TELNET_EC)
        take_character(call, '\b');
    else if (command == TELNET_EL)
        take_character(call, ASCII_NAK);
    else if (command == TELNET_EOF)
        take_character(call, ASCII_EOT);
    else if (command == TELNET_AYT && !call->parting)
        buffer_append_text(&call->to_send, here);
}

static void take_telnet_event(telnet_t *telnet, telnet_event_t *event, void *context)
{
    struct call *call = context;

    (void)telnet;
    if (call->gone)
        return;
    if (event->type == TELNET_EV_DATA)
        for (size_t i = 0; i < event->data.size; i++)
            take_character(call, event->data.buffer[i]);
    else if (event->type == TELNET_EV_SEND && !call->parting)
        buffer_append(&call->to_send, event->data.buffer, event->data.size);
    else if (event->type == TELNET_EV_IAC)
        take_command(call, event->iac.cmd);
    /* libtelnet would inflate what follows, though that option was never agreed. */
    else if (event->type == TELNET_EV_COMPRESS || event->type == TELNET_EV_ERROR)
        call->gone = true;
}

void call_open(struct call *call, int socket)
{
    static const telnet_telopt_t no_options[] = {{-1, 0, 0}};

    *call = (struct call){.socket = socket};
    call->telnet = telnet_init(no_options, take_telnet_event, 0, call);
    if (!call->telnet)
        abort();
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(socket, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
    setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &(int){KERNEL_BUFFER_BYTES}, sizeof(int));
    /* A client's Synch sends its IAC or its DM as urgent data, which must stay in the stream. */
    setsockopt(socket, SOL_SOCKET, SO_OOBINLINE, &(int){1}, sizeof(int));
}

void call_close(struct call *call)
{
    close(call->socket);
    telnet_free(call->telnet);
    buffer_free(&call->typed);
    buffer_free(&call->to_send);
}

void call_say(struct call *call, struct bytes text)
{
    telnet_send(call->telnet, (const char *)text.data, text.size);
}

void call_part(struct call *call)
{
    call->parting = true;
    buffer_free(&call->typed);
    call_write(call);
}

void call_hear(struct call *call, struct bytes received)
{
    if (!call->gone)
        telnet_recv(call->telnet, (const char *)received.data, received.size);
}

static void drop_front(struct buffer *buffer, size_t count)
{
    if (count)
        memmove(buffer->data, buffer->data + count, buffer->size - count);
    buffer_truncate(buffer, buffer->size - count);
}

void call_drop_typed(struct call *call, size_t count)
{
    drop_front(&call->typed, count);
}

bool call_wants_to_read(const struct call *call)
{
    return !call->silent && call->typed.size < LINE_WINDOW_BYTES &&
           call->to_send.size < MOST_UNSENT_BYTES;
}

static bool is_fatal(ssize_t result)
{
    return result < 0 && errno != EAGAIN && errno != EINTR;
}

void call_read(struct call *call)
{
    uint8_t received[READ_BYTES];
    ssize_t size = recv(call->socket, received, sizeof received, 0);

    call->gone = call->gone || is_fatal(size);
    if (size > 0)
        call_hear(call, (struct bytes){received, (size_t)size});
    if (size != 0)
        return;
    /*
     * A caller that has left answers any byte with a reset. One that only has no more to type, as
     * `nc -N` does, never sees a byte that is sent as urgent.
     */
    call->silent = true;
    if (!call->parting)
        send(call->socket, "", 1, MSG_OOB | MSG_NOSIGNAL);
}

void call_write(struct call *call)
{
    struct buffer *unsent = &call->to_send;
    ssize_t size = unsent->size ? send(call->socket, unsent->data, unsent->size, MSG_NOSIGNAL) : 0;

    call->gone = call->gone || is_fatal(size);
    if (size > 0)
        drop_front(unsent, (size_t)size);
    if (call->parting && !unsent->size)
        shutdown(call->socket, SHUT_WR);
}
