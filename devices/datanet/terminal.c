/* The caller's side of a line: calls, line editing, and characters at the line's speed. */
#include "devices/datanet/datanet.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

enum {
    CONTROL_C = 003,
    CONTROL_D = 004,
    CONTROL_U = 025,
    RUBOUT = 0177,
    UTF8_TAIL_MASK = 0300,
    UTF8_TAIL = 0200,

    BURSTS_PER_SECOND = 20,
    LONGEST_SAYING = 1024,
};

static void drop_front(struct buffer *buffer, size_t count)
{
    if (count) {
        memmove(buffer->data, buffer->data + count, buffer->size - count);
        buffer_truncate(buffer, buffer->size - count);
    }
}

void terminal_consume(struct terminal_line *line, size_t count)
{
    drop_front(&line->typed, count);
}

bool terminal_next_line(struct terminal_line *line, struct buffer *text)
{
    const char *typed = buffer_text(&line->typed);
    size_t length = strcspn(typed, (const char[]){LINE_END, ICM_END_OF_TAPE, '\0'});

    if (!line->typed.size)
        return false;
    buffer_truncate(text, 0);
    buffer_append(text, typed, length);
    terminal_consume(line, smaller(length + 1, line->typed.size)); /* paper tape may have no end */
    return true;
}

void terminal_say(struct terminal_line *line, const char *format, ...)
{
    char text[LONGEST_SAYING];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at && line->output.size < MOST_OUTPUT; at++) {
        if (*at == '\n')
            buffer_append_text(&line->output, "\r\n");
        else
            buffer_append_char(&line->output, (char)(*at >= ' ' && *at < RUBOUT ? *at : '?'));
    }
}

static void sign_off(struct terminal_line *line, bool tell_635)
{
    if (tell_635 && !line->departed_station)
        line->departed_station = line->station;
    line->station = line->request = 0;
    line->break_owed = line->send_owed = false;
}

void terminal_hang_up(struct terminal_line *line, bool tell_635)
{
    sign_off(line, tell_635);
    line->mode = MODE(HANGING_UP);
}

void terminal_clear(struct terminal_line *line)
{
    sign_off(line, true);
    buffer_free(&line->editing);
    buffer_free(&line->typed);
    buffer_free(&line->output);
    buffer_free(&line->input);
    *line =
        (struct terminal_line){.number = line->number, .departed_station = line->departed_station};
}

static void erase_line(struct terminal_line *line)
{
    buffer_truncate(&line->editing, 0);
    line->excess = 0;
}

static void erase_character(struct terminal_line *line)
{
    size_t size = line->editing.size;

    if (line->excess) {
        line->excess--;
    } else if (size) {
        while (size > 1 && (line->editing.data[size - 1] & UTF8_TAIL_MASK) == UTF8_TAIL)
            size--;
        buffer_truncate(&line->editing, size - 1);
    }
}

static void press_break(struct terminal_line *line)
{
    erase_line(line);
    buffer_truncate(&line->typed, 0);
    line->tape_runs = false;
    session_break(line);
}

/* $*$BRK and $*$DIS stand for keys that a plain connection lacks, so they do not wait their turn.
 */
static void end_line(struct terminal_line *line, char ending)
{
    const char *text = buffer_text(&line->editing);

    if (strcasecmp(text, "$*$BRK") == 0) {
        press_break(line);
    } else if (strcasecmp(text, "$*$DIS") == 0) {
        buffer_truncate(&line->output, 0);
        terminal_hang_up(line, true);
    } else {
        buffer_printf(&line->typed, "%s%c", line->excess ? (const char[]){TOO_LONG, '\0'} : text,
                      ending);
    }
    erase_line(line);
}

static void edit(struct terminal_line *line, uint8_t character)
{
    if (character == LINE_END)
        end_line(line, LINE_END);
    else if (character == '\b' || character == RUBOUT)
        erase_character(line);
    else if (character == CONTROL_U)
        erase_line(line);
    else if (!character || character == '\n' || character == TOO_LONG)
        return;
    else if (line->editing.size < LONGEST_LINE)
        buffer_append_char(&line->editing, (char)character);
    else
        line->excess += line->excess < UINT32_MAX;
}

/* Paper tape is not edited, but its leader and rubouts are passed over. */
static void take_character(struct terminal_line *line, uint8_t character)
{
    if (character == CONTROL_C) {
        press_break(line);
    } else if (character == ICM_END_OF_TAPE || character == CONTROL_D) {
        end_line(line, ICM_END_OF_TAPE);
        line->tape_runs = false;
    } else if (!line->tape_runs) {
        edit(line, character);
    } else if (character && character != RUBOUT) {
        buffer_append_char(&line->typed, (char)character);
    }
}

static void take_text(struct terminal_line *line, struct bytes text)
{
    line->received = (uint32_t)smaller(line->received + text.size, MOST_TYPED);
    for (size_t i = 0; i < text.size && line->typed.size + line->editing.size < MOST_TYPED; i++)
        take_character(line, text.data[i]);
}

void terminal_take_event(struct datanet *datanet, const Gh__Line *event)
{
    if (event->kind == GH__LINE__KIND__HANG_UP_ALL)
        FOR_EACH_LINE (line, datanet)
            terminal_clear(line);
    if (event->line >= DATANET_LINES || !event->call)
        return;

    struct terminal_line *line = &datanet->lines[event->line];

    if (event->kind == GH__LINE__KIND__CALL) {
        terminal_clear(line);
        line->call = event->call;
        line->room = LINE_WINDOW_BYTES;
        session_begin(datanet, line);
    } else if (event->call != line->call) {
        return;
    } else if (event->kind == GH__LINE__KIND__TEXT) {
        take_text(line, bytes_of_field(event->text));
    } else if (event->kind == GH__LINE__KIND__ROOM) {
        line->room = (uint32_t)smaller((uint64_t)line->room + event->room, LINE_WINDOW_BYTES);
    } else if (event->kind == GH__LINE__KIND__BREAK) {
        press_break(line);
    } else if (event->kind == GH__LINE__KIND__HANG_UP) {
        terminal_clear(line);
    }
}

static uint32_t room_owed(const struct terminal_line *line)
{
    return line->received -
           (uint32_t)smaller(line->typed.size + line->editing.size, line->received);
}

static uint64_t room_due_ns(const struct terminal_line *line)
{
    return room_owed(line) >= LINE_WINDOW_BYTES / 2 ? line->next_room_ns : NEVER_NS;
}

static uint64_t output_due_ns(const struct terminal_line *line)
{
    return line->output.size && line->room ? line->next_output_ns : NEVER_NS;
}

uint64_t terminal_next_due_ns(const struct terminal_line *line)
{
    return smaller(room_due_ns(line), output_due_ns(line));
}

static void send(const struct terminal_line *line, struct turn *turn, Gh__Line__Kind kind,
                 size_t bytes)
{
    Gh__Line event = GH__LINE__INIT;

    event.kind = kind;
    event.line = line->number - 1;
    event.call = line->call;
    if (kind == GH__LINE__KIND__TEXT)
        event.text = field_of_bytes((struct bytes){line->output.data, bytes});
    else
        event.room = (uint32_t)bytes;
    turn_send(turn, UNIT_OUTSIDE, 0, BODY(LINE, line, &event));
}

void terminal_transmit(const struct datanet *datanet, struct terminal_line *line, struct turn *turn)
{
    uint64_t now_ns = turn_now(turn), character_ns = SECOND_NS / datanet->characters_per_second;

    if (output_due_ns(line) <= now_ns) {
        size_t burst = larger(datanet->characters_per_second / BURSTS_PER_SECOND, 1);
        size_t count = smaller(burst, smaller(line->output.size, line->room));

        send(line, turn, GH__LINE__KIND__TEXT, count);
        drop_front(&line->output, count);
        line->room -= (uint32_t)count;
        line->next_output_ns = now_ns + count * character_ns;
    }
    if (room_due_ns(line) <= now_ns) {
        uint32_t owed = room_owed(line);

        send(line, turn, GH__LINE__KIND__ROOM, owed);
        line->received -= owed;
        line->next_room_ns = now_ns + owed * character_ns;
    }
    if (line->mode == MODE(HANGING_UP) && !line->output.size) {
        send(line, turn, GH__LINE__KIND__HANG_UP, 0);
        terminal_clear(line);
    }
}
