/* Real processes, with real callers on loopback. */
#include "lib/base/alloc.h"
#include "lib/base/buffer.h"
#include "tests/support/shell.h"

#include <arpa/inet.h>
#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#define EXAMPLES "$GLASSHOUSE_SOURCE/examples/gecos/"
#define ECHO_JOB "$GLASSHOUSE_SOURCE/tests/datanet/echo.job"

enum {
    LINES = 31,
    ALL_LINES = 3 * LINES,
    MOST_GROWTH_KILOBYTES = 64 * 1024, /* with room for what a sanitizer holds back */
};

struct client {
    int socket;
    struct buffer heard;
};

/* Three DATANETs, each on a port of the system's choice, and ECHO waiting for calls. */
static pid_t start(const char *options)
{
    shell_ok("sed -E 's/(datanet30, channel: ..).*/\\1, listen: \"127.0.0.1:0\", "
             "options: {speed: 100000} }/' " EXAMPLES "three-datanets.yaml >i.yaml");

    pid_t up = shell_start("exec glasshouse up -i i.yaml --dir r --pace max %s 2>up.log", options);

    shell_await("grep -q 'is up' up.log");
    shell_ok("glasshouse submit --dir r " ECHO_JOB);
    shell_await("glasshouse status --dir r | grep -q 'to call ECHO'");
    return up;
}

static void stop_and_replay(pid_t up)
{
    shell_ok("glasshouse down --dir r");
    ck_assert_int_eq(shell_finish(up), 0);

    const char *digest = shell_ok("glasshouse digest --dir r | tr -d '\\n'");
    const char *replay = shell_ok("glasshouse replay --dir r 2>&1");

    assert_contains(replay, digest);
}

static unsigned port_of(unsigned datanet)
{
    return (unsigned)strtoul(
        shell_ok("glasshouse status --dir r --json | jq -r '.units[] | "
                 "select(.name == \"datanet%u\").listen | ltrimstr(\"127.0.0.1:\")'",
                 datanet),
        NULL, 10);
}

static struct client dial(unsigned port)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)port),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct client client = {.socket = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};

    ck_assert_int_eq(connect(client.socket, (struct sockaddr *)&address, sizeof address), 0);
    return client;
}

static void say(const struct client *client, const char *text)
{
    ck_assert_int_eq(send(client->socket, text, strlen(text), MSG_NOSIGNAL), (ssize_t)strlen(text));
}

/* Reads until the text has come, or with NULL until the call ends. Gives all that was heard. */
static const char *await(struct client *client, const char *text)
{
    char piece[4096];
    ssize_t size = 1;

    while (size > 0 && !(text && strstr(buffer_text(&client->heard), text))) {
        size = read(client->socket, piece, sizeof piece);
        buffer_append(&client->heard, piece, size > 0 ? (size_t)size : 0);
    }

    const char *heard = test_printf("%s", buffer_text(&client->heard));

    if (text)
        assert_contains(heard, text);
    buffer_free(&client->heard);
    return heard;
}

static struct client call_echo(unsigned port, const char *station, const char *greeting)
{
    struct client client = dial(port);

    say(&client, test_printf("HELLO %s\r\nDIRECT ECHO\r\n", station));
    await(&client, test_printf("$*$BRK\r\n%s", greeting));
    return client;
}

TEST(telnet_and_nc_hold_sessions_that_replay)
{
    pid_t up = start("");
    unsigned port = port_of(0);

    /* telnet leaves when its input ends, so that is held open until the DATANET hangs up. */
    shell_ok(
        "(printf 'hellp\\bo ab\\ndirect echo\\none\\n'; until grep -q 0one t.txt; do sleep .02; "
        "done; printf '\\035send brk\\n'; until grep -q -a '^one' t.txt; do sleep .02; done; "
        "printf '$*$DIS\\n'; until grep -q closed t.txt; do sleep .02; done) | "
        "telnet 127.0.0.1 %u >t.txt 2>&1 || true",
        port);
    assert_contains(test_read_file("t.txt"), "STATION AB IS SIGNED ON");
    assert_contains(test_read_file("t.txt"), "Connection closed by foreign host");

    /* DO ECHO and WILL TERMINAL-TYPE are answered with WONT and DONT. */
    const char *heard =
        shell_ok("printf '\\377\\375\\001\\377\\373\\030hello cd\\r\\ndirect echo\\r\\0"
                 "a,\\nb,\\r\\nc,\\r\\0dx\\177,\\n' | nc -N 127.0.0.1 %u",
                 port);

    assert_contains(heard, "\377\374\001");
    assert_contains(heard, "\377\376\030");
    assert_contains(heard, "\r\n1a,b,c,d,");

    /* A paste of several windows, with CR LF. */
    heard = shell_ok("(echo hello ef; sed 's/$/\\r/' " EXAMPLES "wumpus.job | sed /LISTEN.MME/q; "
                     "sed '1,/LISTEN.MME/d; /EXECUTE/d; /LIMITS/d' " EXAMPLES "wumpus.job; "
                     "echo output; echo bye) | nc 127.0.0.1 %u",
                     port);
    assert_contains(heard, "* NORMAL TERMINATION");
    assert_contains(heard, "END OF JOB WUMP\r\n* GOODBYE.");
    assert_contains(test_read_file("r/listings/1000000-JOB.txt"), "END OF JOB WUMP");
    assert_contains(shell_ok("glasshouse trace --dir r --unit datanet0 | grep 'ICM 31'"),
                    "ICM 31 break, line 1, station AB, 1 word");
    stop_and_replay(up);
}

static const char *patter(unsigned caller, const char *ending)
{
    const char *text = "";

    for (unsigned line = 0; line < 4; line++)
        text =
            test_printf("%s<%u:%u:%0*u>%s", text, caller, line, 10 + (int)caller, caller, ending);
    return text;
}

TEST(ninety_three_callers_lose_and_cross_nothing_and_the_next_is_refused)
{
    struct client clients[ALL_LINES];
    pid_t up = start("--inline");
    unsigned ports[] = {port_of(0), port_of(1), port_of(2)};

    for (unsigned i = 0; i < ALL_LINES; i++) {
        clients[i] = dial(ports[i / LINES]);
        say(&clients[i], test_printf("HELLO %02u\nDIRECT ECHO\n", i + 1));
    }
    for (unsigned i = 0; i < ALL_LINES; i++)
        await(&clients[i], "$*$BRK\r\n0");
    for (size_t i = 0; i < COUNT_OF(ports); i++) {
        struct client next = dial(ports[i]);
        const char *heard = await(&next, NULL);

        assert_contains(heard, "all its lines busy. Please call again later");
        close(next.socket);
    }
    for (unsigned i = 0; i < ALL_LINES; i++)
        say(&clients[i], patter(i, "\r\n"));
    for (unsigned i = 0; i < ALL_LINES; i++)
        ck_assert_str_eq(await(&clients[i], patter(i, "")), patter(i, ""));
    for (unsigned i = 0; i < ALL_LINES; i++)
        close(clients[i].socket);
    stop_and_replay(up);
}

static long resident_kilobytes(pid_t process)
{
    return strtol(shell_ok("ps -o rss= -p %d", process), NULL, 10);
}

/* HELP's answer is 100 times as long as the command. The machine comes to rest with it unread. */
TEST(a_client_that_floods_and_never_reads_harms_only_itself)
{
    pid_t up = start("--inline");
    unsigned port = port_of(0);
    struct client flooder = dial(port), other = call_echo(port, "AB", "0");
    const char *flood = "";
    long before = resident_kilobytes(up);

    for (unsigned i = 0; i < 200; i++)
        flood = test_printf("%shelp\n", flood);
    while (send(flooder.socket, flood, strlen(flood), MSG_DONTWAIT | MSG_NOSIGNAL) >= 0)
        continue;
    ck_assert_int_eq(errno, EAGAIN);
    say(&other, "STILL HERE\n");
    await(&other, "STILL HERE");
    shell_await("glasshouse status --dir r | grep -q 'events, idle'");
    ck_assert_int_lt(resident_kilobytes(up) - before, MOST_GROWTH_KILOBYTES);
    say(&other, "AND NOW\n");
    await(&other, "AND NOW");
    close(flooder.socket);
    close(other.socket);
    stop_and_replay(up);
}

TEST(a_killed_datanet_disconnects_its_lines_and_takes_calls_again_when_attached)
{
    pid_t up = start("");
    unsigned port = port_of(0);
    struct client one = call_echo(port, "AB", "0"), two = call_echo(port, "CD", "0");
    struct client elsewhere = call_echo(port_of(1), "EF", "0");

    shell_ok("glasshouse inject --dir r datanet0 parity");
    say(&one, "DAMAGED\n");
    ck_assert_str_eq(await(&one, "DAMAGED"), "DAMAGED");
    shell_ok("kill -KILL $(glasshouse status --dir r --json | "
             "jq '.units[] | select(.name == \"datanet0\").pid')");

    const char *farewell = test_printf("%s%s", await(&one, NULL), await(&two, NULL));

    ck_assert_uint_eq(test_count(farewell, "datanet0 has lost power"), 2);
    say(&elsewhere, "UNHARMED\n");
    await(&elsewhere, "UNHARMED");
    shell_ok("glasshouse attach --dir r datanet0");

    /* ECHO has seen two disconnects. */
    struct client again = call_echo(port, "AB", "2");

    say(&again, "BACK\n");
    await(&again, "BACK");
    assert_contains(shell_ok("glasshouse trace --dir r | grep ICM"), "12 rejection (checksum)");
    stop_and_replay(up);
}

TEST(a_released_session_replays_and_its_checkpoint_takes_calls_again)
{
    const char *fixture = test_source_path("tests/fixtures/format-1-datanet");
    const char *digest = shell_ok("tr -d '\\n' <'%s.digest'", fixture);

    shell_ok("mkdir r && cp '%s.db' r/run.db && chmod u+w r/run.db", fixture);
    assert_contains(shell_ok("glasshouse replay --dir r 2>&1"), digest);

    pid_t up = shell_start("exec glasshouse restore --dir r busy --inline --pace max 2>up.log");

    shell_await("grep -q 'is up' up.log");

    /* The call that the checkpoint had is over, and ECHO has seen that. */
    close(call_echo(port_of(0), "AB", "1").socket);
    stop_and_replay(up);
}
