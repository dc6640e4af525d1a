/* The callers' side of lib/unit/line.h. */
#include "tests/datanet/callers.h"

#include "lib/base/bounds.h"
#include "lib/gecos/remote_tables.h"
#include "orchestrator/store/transcript.h"

struct floor *floor_around(struct room *room)
{
    struct floor *floor = alloc_zeroed(1, sizeof *floor);

    floor->room = room;
    return floor;
}

struct floor *floor_create(void)
{
    return floor_around(
        bench_create_with("channel: 15 }", "channel: 15, options: { speed: 100000 } }"));
}

static void tell(struct caller *caller, Gh__Line__Kind kind, size_t bytes)
{
    Gh__Line line = GH__LINE__INIT;

    line.kind = kind;
    line.line = caller->line;
    line.call = caller->call;
    if (kind == GH__LINE__KIND__TEXT)
        line.text = field_of_bytes((struct bytes){caller->to_type.data, bytes});
    else
        line.room = (uint32_t)bytes;
    room_input(caller->floor->room, caller->unit, 0, BODY(LINE, line, &line));
}

static void take_line(struct floor *floor, const Gh__Line *line)
{
    struct caller *caller = &floor->callers[line->call - 1];

    ck_assert(line->call - 1 < floor->count && line->line == caller->line && !caller->hung_up_on);
    for (size_t i = 0; i < line->text.len; i++)
        if (line->text.data[i] != '\r')
            buffer_append_char(&caller->heard, (char)line->text.data[i]);
    caller->owed += line->text.len;
    caller->window += line->room;
    caller->hung_up_on = line->kind == GH__LINE__KIND__HANG_UP;
    ck_assert(caller->owed <= LINE_WINDOW_BYTES && caller->window <= LINE_WINDOW_BYTES);
}

static void note_icm(struct floor *floor, const Gh__Body *body)
{
    struct buffer name = {0}, detail = {0};

    if (floor->room->driver.machine->explain(body, &name, &detail) &&
        strncmp(buffer_text(&detail), "ICM", strlen("ICM")) == 0)
        buffer_printf(&floor->icms, "%s: %s\n", buffer_text(&name), buffer_text(&detail));
    buffer_free(&name);
    buffer_free(&detail);
}

static void read_transcript(struct floor *floor)
{
    const struct buffer *transcript = &floor->room->transcript;
    struct bytes events = {transcript->data + floor->transcript_read,
                           transcript->size - floor->transcript_read};
    struct arena arena = {0};
    struct open_event opened;

    for (struct bytes packed; events_next(&events, &packed); arena_reset(&arena)) {
        if (!event_open(packed, &arena, &opened))
            ck_abort_msg("an event cannot be opened");
        if (opened.body->kind_case == GH__BODY__KIND_LINE && opened.event->target == UNIT_OUTSIDE)
            take_line(floor, opened.body->line);
        else
            note_icm(floor, opened.body);
    }
    floor->transcript_read = transcript->size;
    arena_free(&arena);
}

static bool go_on(struct caller *caller)
{
    size_t count = smaller(caller->to_type.size, caller->window);
    bool reads = !caller->deaf && caller->owed >= LINE_WINDOW_BYTES / 2;

    if (caller->hung_up_on)
        return false;
    if (reads) {
        tell(caller, GH__LINE__KIND__ROOM, caller->owed);
        caller->owed = 0;
    }
    if (count) {
        tell(caller, GH__LINE__KIND__TEXT, count);
        caller->window -= count;
        memmove(caller->to_type.data, caller->to_type.data + count, caller->to_type.size - count);
        buffer_truncate(&caller->to_type, caller->to_type.size - count);
    }
    return reads || count;
}

void floor_run(struct floor *floor)
{
    for (bool more = true; more;) {
        room_run(floor->room);
        read_transcript(floor);
        more = false;
        for (size_t i = 0; i < floor->count; i++)
            more |= go_on(&floor->callers[i]);
    }
}

uint32_t floor_start(struct floor *floor, const char *deck)
{
    uint32_t job = room_submit(floor->room, deck);

    floor_run(floor);
    return job;
}

static void release(struct floor *floor)
{
    for (size_t i = 0; i < floor->count; i++) {
        buffer_free(&floor->callers[i].to_type);
        buffer_free(&floor->callers[i].heard);
    }
    buffer_free(&floor->icms);
    free(floor);
}

void floor_destroy(struct floor *floor)
{
    room_destroy(floor->room);
    release(floor);
}

void floor_finish(struct floor *floor)
{
    const uint64_t *memory = room_memory(floor->room).words;

    FOR_EACH_REQUEST (request)
        if (memory[request])
            ck_abort_msg("the remote request at %06o is still in use", request);
    bench_finish(floor->room);
    release(floor);
}

struct caller *caller_dial(struct floor *floor, const char *unit)
{
    struct caller *caller = &floor->callers[floor->count++];

    ck_assert_uint_le(floor->count, COUNT_OF(floor->callers));
    *caller = (struct caller){floor, unit, .call = floor->count, .window = LINE_WINDOW_BYTES};
    for (const struct caller *other = floor->callers; other < caller; other++)
        caller->line += strcmp(other->unit, unit) == 0;
    tell(caller, GH__LINE__KIND__CALL, 0);
    return caller;
}

struct caller *caller_sign_on(struct floor *floor, const char *station)
{
    struct caller *caller = caller_dial(floor, "datanet0");
    const char *heard = caller_type(caller, test_printf("HELLO %s\n", station));

    assert_contains(heard, test_printf("STATION %s IS SIGNED ON.", station));
    return caller;
}

const char *caller_hear(struct caller *caller)
{
    floor_run(caller->floor);

    const char *heard = test_printf("%s", buffer_text(&caller->heard));

    buffer_truncate(&caller->heard, 0);
    return heard;
}

void caller_begin_typing(struct caller *caller, const char *text)
{
    for (; *text; text++)
        buffer_append_char(&caller->to_type, (char)(*text == '\n' ? '\r' : *text));
    go_on(caller);
}

const char *caller_type(struct caller *caller, const char *text)
{
    caller_begin_typing(caller, text);
    return caller_hear(caller);
}

const char *caller_signal(struct caller *caller, Gh__Line__Kind kind)
{
    if (kind == GH__LINE__KIND__BREAK)
        buffer_truncate(&caller->to_type, 0);
    tell(caller, kind, 0);
    return caller_hear(caller);
}

void assert_heard_at(const char *heard, const char *part, int line)
{
    ck_assert_msg(strstr(heard, part), "line %d: no \"%s\" in:\n%.3000s", line, part, heard);
}
