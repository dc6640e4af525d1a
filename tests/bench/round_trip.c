/*
 * round-trip ENDPOINT: prints the nanoseconds that a short message takes from a ROUTER to a DEALER
 * in another process and back, with nothing of ours in the way.
 */
#include "lib/base/clock.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zmq.h>

enum {
    MESSAGE_BYTES = 64,
    TRIPS = 10000,
};

static void must(int result)
{
    if (result < 0) {
        perror("round-trip");
        exit(EXIT_FAILURE);
    }
}

static void echo(const char *endpoint)
{
    void *context = zmq_ctx_new(), *socket = zmq_socket(context, ZMQ_DEALER);
    char message[MESSAGE_BYTES] = "";

    must(zmq_connect(socket, endpoint));
    for (int trip = 0; trip <= TRIPS; trip++) {
        must(zmq_send(socket, message, sizeof message, 0));
        must(zmq_recv(socket, message, sizeof message, 0));
    }
}

static uint64_t measure_ns(const char *endpoint)
{
    void *context = zmq_ctx_new(), *socket = zmq_socket(context, ZMQ_ROUTER);
    char peer[MESSAGE_BYTES], message[MESSAGE_BYTES];
    uint64_t start_ns = 0;

    must(zmq_bind(socket, endpoint));
    for (int trip = 0; trip <= TRIPS; trip++) {
        int peer_size = zmq_recv(socket, peer, sizeof peer, 0);

        must(peer_size);
        must(zmq_recv(socket, message, sizeof message, 0));
        start_ns = trip ? start_ns : wall_ns();
        must(zmq_send(socket, peer, (size_t)peer_size, ZMQ_SNDMORE));
        must(zmq_send(socket, message, sizeof message, 0));
    }
    return (wall_ns() - start_ns) / TRIPS;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: round-trip ipc://PATH\n", stderr);
        return EXIT_FAILURE;
    }

    pid_t child = fork();

    must(child);
    if (!child) {
        echo(argv[1]);
        return EXIT_SUCCESS;
    }
    printf("%" PRIu64 "\n", measure_ns(argv[1]));
    must(waitpid(child, NULL, 0));
    return EXIT_SUCCESS;
}
