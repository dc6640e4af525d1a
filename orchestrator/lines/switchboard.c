/* Listens for callers, gives each a line, and turns their connections into Line events. */
#include "orchestrator/lines/switchboard.h"

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/base/clock.h"
#include "lib/unit/line.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/lines/call.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

/* How long a caller is kept who is being sent away, or who can type no more and is told nothing. */
#define PATIENCE_NS (10 * SECOND_NS)

enum {
    /* The rest of the table is kept for callers who get a line. */
    MOST_PARTING = SWITCHBOARD_CALLS / 4,
};

struct caller {
    struct call call;
    struct bank *bank; /* NULL once it has no line */
    uint32_t line;
    uint64_t number; /* 0 until the unit has heard of it */
    size_t window;   /* how much more the unit can take */
    size_t owed;     /* of the unit's text, not yet given back as room */
    uint64_t active_wall_ns;
};

static struct bank *bank_of(const struct switchboard *board, uint32_t unit)
{
    for (size_t i = 0; i < board->bank_count; i++)
        if (board->banks[i].unit == unit)
            return (struct bank *)&board->banks[i];
    return NULL;
}

struct listen_address switchboard_wish(const Gh__Installation *installation,
                                       const Gh__UnitConfig *config)
{
    struct listen_address address;
    struct error error;

    if (listener_parse(config->listen, &address, &error))
        return address;
    listener_parse("0", &address, &error);
    address.port = catalogue_unit_type(config->type)->usual_port;
    for (size_t i = 0; i + 1 < config->id; i++)
        if (catalogue_unit_type(installation->units[i]->type)->lines)
            address.port++;
    return address;
}

static bool open_bank(const struct switchboard *board, struct bank *bank,
                      const Gh__UnitConfig *config, struct error *error)
{
    struct listen_address *address = &bank->address;

    if (board->host && !address->host_given)
        snprintf(address->host, sizeof address->host, "%s", board->host);
    bank->listener = listener_open(address, error);
    if (bank->listener < 0 && errno == EADDRINUSE && !*config->listen) {
        address->port = 0;
        bank->listener = listener_open(address, error);
    }
    return bank->listener >= 0;
}

bool switchboard_listen(struct switchboard *board, const Gh__Installation *installation, bool stale,
                        struct error *error)
{
    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *config = installation->units[i];
        struct bank bank = {config->id, catalogue_unit_type(config->type)->lines, .stale = stale};

        if (!bank.lines || bank_of(board, config->id))
            continue;
        if (board->bank_count == SWITCHBOARD_UNITS)
            return error_set(error, "at most %d units can have lines", SWITCHBOARD_UNITS);
        bank.address = switchboard_wish(installation, config);
        if (!open_bank(board, &bank, config, error))
            return error_place(error, "%s", config->name);
        snprintf(bank.name, sizeof bank.name, "%s", config->name);
        board->banks[board->bank_count++] = bank;
    }
    return true;
}

const struct listen_address *switchboard_address(const struct switchboard *board, uint32_t unit)
{
    const struct bank *bank = bank_of(board, unit);

    return bank ? &bank->address : NULL;
}

static void release_line(struct caller *caller)
{
    caller->bank = NULL;
    caller->active_wall_ns = wall_ns();
    call_part(&caller->call);
}

static void send_away(struct caller *caller, const char *why)
{
    char *text = alloc_printf("\r\nSorry, %s %s.\r\n", caller->bank->name, why);

    call_say(&caller->call, bytes_of_text(text));
    free(text);
    release_line(caller);
}

static void drop(struct caller *caller)
{
    call_close(&caller->call);
    free(caller);
}

void switchboard_close(struct switchboard *board)
{
    for (size_t i = 0; i < board->caller_count; i++) {
        if (board->callers[i]->bank)
            send_away(board->callers[i], "is stopping, with the whole installation");
        drop(board->callers[i]);
    }
    for (size_t i = 0; i < board->bank_count; i++)
        close(board->banks[i].listener);
    board->caller_count = board->bank_count = 0;
}

static struct caller *caller_on(const struct switchboard *board, const struct bank *bank,
                                uint32_t line)
{
    for (size_t i = 0; bank && i < board->caller_count; i++)
        if (board->callers[i]->bank == bank && board->callers[i]->line == line)
            return board->callers[i];
    return NULL;
}

static void admit(struct switchboard *board, struct bank *bank, int socket)
{
    struct caller *caller = alloc_zeroed(1, sizeof *caller);

    call_open(&caller->call, socket);
    while (caller_on(board, bank, caller->line))
        caller->line++;
    caller->bank = bank;
    caller->window = LINE_WINDOW_BYTES;
    board->callers[board->caller_count++] = caller;
    if (bank->off)
        send_away(caller, "is down. Please call again later");
    else if (caller->line >= bank->lines)
        send_away(caller, "has all its lines busy. Please call again later");
}

size_t switchboard_fill_poll(const struct switchboard *board, zmq_pollitem_t *items)
{
    size_t count = 0;

    for (size_t i = 0; i < board->bank_count; i++)
        items[count++] =
            (zmq_pollitem_t){.fd = board->banks[i].listener,
                             .events = board->caller_count < SWITCHBOARD_CALLS ? ZMQ_POLLIN : 0};
    for (size_t i = 0; i < board->caller_count; i++) {
        const struct call *call = &board->callers[i]->call;

        items[count++] = (zmq_pollitem_t){
            .fd = call->socket,
            .events = (short)((call_wants_to_read(call) ? ZMQ_POLLIN : 0) |
                              (call->to_send.size ? ZMQ_POLLOUT : 0)),
        };
    }
    return count;
}

/* A socket that is closed with bytes unread sends a reset, which can overtake the farewell. */
static bool has_parted(const struct caller *caller)
{
    const struct call *call = &caller->call;

    return call->gone || (call->silent && !call->to_send.size) ||
           wall_ns() - caller->active_wall_ns > PATIENCE_NS;
}

static void drop_the_parted(struct switchboard *board)
{
    size_t count = board->caller_count, parting = 0;

    for (size_t i = 0; i < count; i++)
        parting += !board->callers[i]->bank;
    board->caller_count = 0;
    for (size_t i = 0; i < count; i++) {
        struct caller *caller = board->callers[i];

        if (!caller->bank && (parting > MOST_PARTING || has_parted(caller))) {
            parting--;
            drop(caller);
        } else {
            board->callers[board->caller_count++] = caller;
        }
    }
}

void switchboard_serve_poll(struct switchboard *board, const zmq_pollitem_t *items)
{
    for (size_t i = 0; i < board->caller_count; i++) {
        struct call *call = &board->callers[i]->call;
        short ready = items[board->bank_count + i].revents;

        if (ready & ZMQ_POLLIN)
            call_read(call);
        else if (ready & ZMQ_POLLERR)
            call->gone = true;
        if (ready)
            call_write(call);
    }
    drop_the_parted(board);
    for (size_t i = 0; i < board->bank_count; i++) {
        while (items[i].revents && board->caller_count < SWITCHBOARD_CALLS) {
            int socket =
                accept4(board->banks[i].listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

            if (socket < 0)
                break;
            admit(board, &board->banks[i], socket);
        }
    }
}

void switchboard_take_line(struct switchboard *board, uint32_t unit, const Gh__Line *line)
{
    struct caller *caller = caller_on(board, bank_of(board, unit), line->line);

    if (!caller || caller->number != line->call)
        return;
    caller->active_wall_ns = wall_ns();
    if (line->kind == GH__LINE__KIND__HANG_UP) {
        release_line(caller);
    } else if (line->kind == GH__LINE__KIND__ROOM) {
        caller->window = smaller(caller->window + line->room, LINE_WINDOW_BYTES);
    } else if (line->kind == GH__LINE__KIND__TEXT) {
        caller->owed += line->text.len;
        call_say(&caller->call, bytes_of_field(line->text));
    }
}

void switchboard_take_power(struct switchboard *board, uint32_t unit, bool on)
{
    struct bank *bank = bank_of(board, unit);

    if (!bank)
        return;
    bank->off = !on;
    bank->stale = true;
    for (size_t i = 0; i < board->caller_count; i++)
        if (board->callers[i]->bank == bank)
            send_away(board->callers[i], "has lost power");
}

static void tell(struct line_sink *sink, const struct caller *caller, Gh__Line__Kind kind,
                 struct bytes text, size_t room)
{
    Gh__Line line = GH__LINE__INIT;

    line.kind = kind;
    line.line = caller->line;
    line.call = caller->number;
    line.text = field_of_bytes(text);
    line.room = (uint32_t)room;
    sink->put(sink->context, caller->bank->unit, &line);
    sink->next_event++;
}

/* Of the first `count` bytes typed, as many as the unit can take. */
static size_t pass_typed(struct line_sink *sink, struct caller *caller, size_t count)
{
    size_t size = smaller(count, caller->window);

    if (size) {
        tell(sink, caller, GH__LINE__KIND__TEXT, (struct bytes){caller->call.typed.data, size}, 0);
        caller->window -= size;
        caller->active_wall_ns = wall_ns();
    }
    return size;
}

static void collect_from(struct caller *caller, struct line_sink *sink)
{
    const struct bytes nothing = {0};
    struct call *call = &caller->call;
    uint64_t first_event = sink->next_event;

    if (!caller->number) {
        caller->number = sink->next_event;
        caller->active_wall_ns = wall_ns();
        tell(sink, caller, GH__LINE__KIND__CALL, nothing, 0);
    }
    if (call->broke) { /* it overtakes what the unit has no room for */
        pass_typed(sink, caller, call->typed_before_break);
        call_drop_typed(call, call->typed_before_break);
        tell(sink, caller, GH__LINE__KIND__BREAK, nothing, 0);
        call->broke = false;
    }
    call_drop_typed(call, pass_typed(sink, caller, call->typed.size));
    call_write(call);
    if (caller->owed >= LINE_WINDOW_BYTES / 2 && !call->to_send.size) {
        tell(sink, caller, GH__LINE__KIND__ROOM, nothing, caller->owed);
        caller->owed = 0;
    }

    bool nothing_will_come =
        (sink->machine_is_idle && !call->to_send.size && sink->next_event == first_event) ||
        wall_ns() - caller->active_wall_ns > PATIENCE_NS;

    if (call->gone || (call->silent && nothing_will_come)) {
        tell(sink, caller, GH__LINE__KIND__HANG_UP, nothing, 0);
        release_line(caller);
    }
}

void switchboard_collect(struct switchboard *board, struct line_sink *sink)
{
    for (struct bank *bank = board->banks; bank < board->banks + board->bank_count; bank++) {
        if (bank->stale && !bank->off) {
            tell(sink, &(struct caller){.bank = bank}, GH__LINE__KIND__HANG_UP_ALL,
                 (struct bytes){0}, 0);
            bank->stale = false;
        }
    }
    for (size_t i = 0; i < board->caller_count; i++)
        if (board->callers[i]->bank)
            collect_from(board->callers[i], sink);
}
