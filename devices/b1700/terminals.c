/* Terminals and their callers: line editing, flow control and saved state. */
#include "devices/b1700/terminals.h"

#include "lib/unit/line.h"
#include "proto/b1700_control.pb-c.h"

enum {
    BACKSPACE = 0x08,
    RUB_OUT = 0x7f,
    LINE_END_BYTES = 2,
};

static bool has_room(const struct terminal *terminal, size_t length)
{
    return terminal->room >= length + LINE_END_BYTES;
}

uint8_t terminal_news(const struct terminal *terminal)
{
    if (terminal->hung_up)
        return TERMINAL_HUNG_UP;
    if (terminal->called)
        return TERMINAL_CALLED;
    if (terminal->wants_room && has_room(terminal, TERMINAL_COLUMNS))
        return TERMINAL_HAS_ROOM;
    return terminal->line_ended ? TERMINAL_STX : 0;
}

bool terminal_accepts(struct terminal *terminal, size_t length)
{
    if (terminal->call && !has_room(terminal, length))
        terminal->wants_room = true;
    return terminal->call && has_room(terminal, length);
}

static void tell_caller(const struct operation *operation, uint32_t number, Gh__Line *news)
{
    const struct terminals *terminals = operation->mechanism;

    news->line = number;
    news->call = terminals->each[number].call;
    operation_emit(operation, BODY(LINE, line, news));
}

static void press_key(struct terminal *terminal, uint8_t key)
{
    struct buffer *line = &terminal->line;

    if (key == '\r')
        terminal->line_ended = true;
    else if (key == TERMINAL_NAK)
        buffer_truncate(line, 0);
    else if ((key == BACKSPACE || key == RUB_OUT) && line->size)
        buffer_truncate(line, line->size - 1);
    else if ((key == '\t' || (key >= ' ' && key <= '~')) && line->size < TERMINAL_COLUMNS)
        buffer_append_char(line, (char)(key == '\t' ? ' ' : key));
}

/* Takes typed text up to the end of a line, and gives the caller back its window. */
static void edit(const struct operation *operation, uint32_t number)
{
    struct terminal *terminal = &((struct terminals *)operation->mechanism)->each[number];
    struct buffer *typed = &terminal->typed;
    Gh__Line news = GH__LINE__INIT;
    size_t taken = 0;

    while (taken < typed->size && !terminal->line_ended)
        press_key(terminal, typed->data[taken++]);
    if (!taken)
        return;
    memmove(typed->data, typed->data + taken, typed->size - taken);
    buffer_truncate(typed, typed->size - taken);
    terminal->owed += (uint32_t)taken;
    if (terminal->owed < LINE_WINDOW_BYTES / 2)
        return;
    news.kind = GH__LINE__KIND__ROOM;
    news.room = terminal->owed;
    terminal->owed = 0;
    tell_caller(operation, number, &news);
}

static void end_call(struct terminal *terminal, bool tell_handler)
{
    bool hung_up = terminal->hung_up || (terminal->call && tell_handler);

    buffer_free(&terminal->typed);
    buffer_free(&terminal->line);
    *terminal = (struct terminal){.hung_up = hung_up};
}

void terminals_drop_news(const struct operation *operation, uint8_t kind)
{
    struct terminals *terminals = operation->mechanism;
    struct terminal *terminal = &terminals->each[terminals->addressed];

    if (kind == TERMINAL_HUNG_UP) {
        terminal->hung_up = false;
    } else if (kind == TERMINAL_CALLED) {
        terminal->called = false;
    } else if (kind == TERMINAL_HAS_ROOM) {
        terminal->wants_room = false;
    } else {
        terminal->line_ended = false;
        buffer_truncate(&terminal->line, 0);
        edit(operation, terminals->addressed);
    }
}

void terminals_show(const struct operation *operation, const char *line)
{
    struct terminals *terminals = operation->mechanism;
    char *text = alloc_printf("%s\r\n", line);
    Gh__Line news = GH__LINE__INIT;

    news.text = field_of_bytes(bytes_of_text(text));
    terminals->each[terminals->addressed].room -= (uint32_t)news.text.len;
    tell_caller(operation, terminals->addressed, &news);
    free(text);
}

void terminals_hang_up(const struct operation *operation)
{
    struct terminals *terminals = operation->mechanism;
    Gh__Line news = GH__LINE__INIT;

    news.kind = GH__LINE__KIND__HANG_UP;
    tell_caller(operation, terminals->addressed, &news);
    end_call(&terminals->each[terminals->addressed], false);
}

static void hear_caller(const struct operation *operation, const Gh__Line *news)
{
    struct terminal *terminal = &((struct terminals *)operation->mechanism)->each[news->line];

    if (news->kind == GH__LINE__KIND__CALL) {
        end_call(terminal, true);
        terminal->call = news->call;
        terminal->called = true;
        terminal->room = LINE_WINDOW_BYTES;
    } else if (news->call != terminal->call) {
        return;
    } else if (news->kind == GH__LINE__KIND__HANG_UP) {
        end_call(terminal, true);
    } else if (news->kind == GH__LINE__KIND__ROOM) {
        terminal->room =
            (uint32_t)smaller((uint64_t)terminal->room + news->room, LINE_WINDOW_BYTES);
    } else if (news->kind == GH__LINE__KIND__TEXT) {
        buffer_append(&terminal->typed, news->text.data,
                      smaller(news->text.len, LINE_WINDOW_BYTES - terminal->typed.size));
        edit(operation, news->line);
    }
}

static void handle(struct device *device, struct turn *turn, const Gh__Body *body)
{
    struct terminals *terminals = device->mechanism;
    struct operation operation = {
        .device = device, .mechanism = terminals, .turn = turn, .now_ns = turn_now(turn)};

    if (body->kind_case != GH__BODY__KIND_LINE)
        return;
    terminals->refused = 0;
    if (body->line->kind == GH__LINE__KIND__HANG_UP_ALL)
        for (size_t i = 0; i < TERMINALS; i++)
            end_call(&terminals->each[i], true);
    else if (body->line->line < TERMINALS && body->line->call)
        hear_caller(&operation, body->line);
}

static void destroy(void *mechanism)
{
    for (size_t i = 0; i < TERMINALS; i++)
        end_call(&((struct terminals *)mechanism)->each[i], false);
}

static Gh__TerminalsState__Terminal *save_terminal(const struct terminal *terminal,
                                                   struct arena *arena)
{
    Gh__TerminalsState__Terminal *state =
        message_new(arena, &gh__terminals_state__terminal__descriptor);

    state->call = terminal->call;
    state->typed = field_of_bytes(buffer_bytes(&terminal->typed));
    state->line = field_of_bytes(buffer_bytes(&terminal->line));
    state->line_ended = terminal->line_ended;
    state->room = terminal->room;
    state->owed = terminal->owed;
    state->called = terminal->called;
    state->hung_up = terminal->hung_up;
    state->wants_room = terminal->wants_room;
    return state;
}

static void *save(const void *mechanism, struct arena *arena)
{
    const struct terminals *terminals = mechanism;
    Gh__TerminalsState *state = message_new(arena, &gh__terminals_state__descriptor);

    for (size_t i = 0; i < TERMINALS; i++)
        ARENA_PUSH(arena, state->terminals, state->n_terminals,
                   save_terminal(&terminals->each[i], arena));
    state->addressed = terminals->addressed;
    state->reply = terminals->reply;
    state->refused = terminals->refused;
    state->given_kind = terminals->given_kind;
    state->given_call = terminals->given_call;
    state->operations = terminals->operations;
    return state;
}

static bool load_terminal(struct terminal *terminal, const Gh__TerminalsState__Terminal *state,
                          struct error *error)
{
    if (state->typed.len > LINE_WINDOW_BYTES || state->line.len > TERMINAL_COLUMNS)
        return error_set(error, "the saved text does not fit a terminal");
    terminal->call = state->call;
    buffer_append(&terminal->typed, state->typed.data, state->typed.len);
    buffer_append(&terminal->line, state->line.data, state->line.len);
    terminal->line_ended = state->line_ended;
    terminal->room = state->room;
    terminal->owed = state->owed;
    terminal->called = state->called;
    terminal->hung_up = state->hung_up;
    terminal->wants_room = state->wants_room;
    return true;
}

static bool load(void *mechanism, const void *message, struct error *error)
{
    struct terminals *terminals = mechanism;
    const Gh__TerminalsState *state = message;

    if (state->n_terminals > TERMINALS || state->addressed >= TERMINALS)
        return error_set(error, "the saved line has too many terminals");
    terminals->addressed = state->addressed;
    terminals->reply = state->reply;
    terminals->refused = state->refused;
    terminals->given_kind = state->given_kind;
    terminals->given_call = state->given_call;
    terminals->operations = state->operations;
    for (size_t i = 0; i < state->n_terminals; i++)
        if (!load_terminal(&terminals->each[i], state->terminals[i], error))
            return false;
    return true;
}

static void describe(const void *mechanism, struct buffer *text)
{
    const struct terminals *terminals = mechanism;
    unsigned callers = 0;

    for (size_t i = 0; i < TERMINALS; i++)
        callers += terminals->each[i].call != 0;
    buffer_printf(text, "terminals: %u of %d in use", callers, TERMINALS);
}

const struct mechanism_type terminals_mechanism = {
    .size = sizeof(struct terminals),
    .destroy = destroy,
    .state_type = &gh__terminals_state__descriptor,
    .save = save,
    .load = load,
    .describe = describe,
    .handle = handle,
};
