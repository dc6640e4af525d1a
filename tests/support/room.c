/* A whole installation on the bench. */
#include "tests/support/room.h"

#include "lib/base/alloc.h"
#include "orchestrator/installation_file.h"

#include <stdio.h>

enum {
    MOST_EVENTS = 5000000, /* a test that takes more is taken to be in a loop */
    MOST_MEDIUM_BYTES = 1 << 30,
    REEL_PIECE_BYTES = 1 << 20,
};

static struct error error;

static void must(bool ok)
{
    if (!ok)
        ck_abort_msg("%s", error.message);
}

struct room *room_create(const char *yaml)
{
    struct room *room = alloc_zeroed(1, sizeof *room);
    struct buffer text = {0};

    if (yaml)
        buffer_append_text(&text, yaml);
    else
        must(installation_read(DEFAULT_INSTALLATION, &text, &error));

    const Gh__Installation *installation =
        installation_parse("room.yaml", buffer_bytes(&text), &room->arena, &error);

    buffer_free(&text);
    must(installation);
    driver_open_inline(&room->driver);
    must(driver_deadstart(&room->driver, installation, &error));
    return room;
}

void room_destroy(struct room *room)
{
    for (size_t i = 0; i < room->job_count; i++) {
        buffer_free(&room->jobs[i]->listing);
        buffer_free(&room->jobs[i]->punched);
    }
    for (size_t i = 0; i < COUNT_OF(room->saved); i++)
        pages_destroy(&room->saved[i]);
    buffer_free(&room->console);
    buffer_free(&room->unloaded);
    buffer_free(&room->transcript);
    driver_close(&room->driver);
    arena_free(&room->arena);
    free(room);
}

struct room_job *room_job(struct room *room, uint32_t number)
{
    for (size_t i = room->job_count; i--;)
        if (room->jobs[i]->number == number)
            return room->jobs[i];
    ck_assert_uint_lt(room->job_count, COUNT_OF(room->jobs));

    struct room_job *job = arena_alloc(&room->arena, 1, sizeof *job);

    job->number = number;
    return room->jobs[room->job_count++] = job;
}

const char *room_listing(struct room *room, uint32_t number)
{
    return buffer_text(&room_job(room, number)->listing);
}

static void take_output(struct room *room, uint32_t job, const Gh__Body *body)
{
    switch (body->kind_case) {
    case GH__BODY__KIND_PRINTED:
        buffer_append_text(&room_job(room, job)->listing, body->printed->text);
        break;
    case GH__BODY__KIND_SHOWN:
        buffer_printf(&room->console, "%s\n", body->shown->text);
        break;
    case GH__BODY__KIND_PUNCHED:
        buffer_append(&room_job(room, job)->punched, body->punched->columns.data,
                      body->punched->columns.len);
        break;
    case GH__BODY__KIND_UNLOADED:
        buffer_truncate(&room->unloaded, body->unloaded->offset);
        buffer_append(&room->unloaded, body->unloaded->image.data, body->unloaded->image.len);
        break;
    case GH__BODY__KIND_JOB_ENDED:
        room_job(room, job)->ends++;
        room_job(room, job)->aborted = body->job_ended->aborted;
        snprintf(room_job(room, job)->name, sizeof room->jobs[0]->name, "%s",
                 body->job_ended->name);
        break;
    default:
        break;
    }
}

static ProtobufCBinaryData save_unit(struct room *room, uint32_t unit, struct arena *arena)
{
    for (;;) {
        const Gh__UnitState *piece = driver_save(&room->driver, unit, &error);

        if (!piece)
            ck_abort_msg("%s", error.message);
        if (piece->n_pages && !room->saved[unit].bytes)
            pages_create(&room->saved[unit], MOST_MEDIUM_BYTES);
        for (size_t i = 0; i < piece->n_pages; i++) {
            size_t offset = (size_t)piece->pages[i]->number * PAGE_BYTES;

            memcpy(pages_touch(&room->saved[unit], offset, PAGE_BYTES), piece->pages[i]->bytes.data,
                   PAGE_BYTES);
        }
        if (piece->last)
            return (ProtobufCBinaryData){piece->state.len,
                                         arena_copy(arena, piece->state.data, piece->state.len)};
    }
}

static void load_unit(struct room *room, uint32_t unit, ProtobufCBinaryData state,
                      struct arena *arena)
{
    const struct pages *saved = &room->saved[unit];
    Gh__UnitState load = GH__UNIT_STATE__INIT;

    load.unit = unit;
    load.state = state;
    load.last = true;
    for (size_t at = 0; (at = pages_next_changed(saved, at)) < saved->count; at++) {
        Gh__Page *page = message_new(arena, &gh__page__descriptor);

        page->number = (uint32_t)at;
        page->bytes = (ProtobufCBinaryData){PAGE_BYTES, saved->bytes + at * PAGE_BYTES};
        ARENA_PUSH(arena, load.pages, load.n_pages, page);
    }
    must(driver_create(&room->driver, unit, &error) && driver_load(&room->driver, &load, &error));
}

static void reload(struct room *room)
{
    ProtobufCBinaryData states[MAX_UNITS + 1];
    uint32_t units = (uint32_t)room->driver.installation->n_units;
    uint64_t next_ns = room->driver.next_ns;
    struct arena arena = {0};

    for (uint32_t unit = 0; unit <= units; unit++)
        states[unit] = save_unit(room, unit, &arena);
    must(driver_resume(&room->driver, bytes_of_field(states[0]), &error));
    for (uint32_t unit = 1; unit <= units; unit++)
        load_unit(room, unit, states[unit], &arena);
    room->driver.next_ns = next_ns;
    arena_free(&arena);
}

static void advance(struct room *room, Gh__Advance request)
{
    struct arena arena = {0};
    struct bytes events, packed;

    if ((room->reload_at_every_event || room->watch) && request.max_events)
        request.max_events = 1;
    must(driver_advance(&room->driver, &request, &events, &error));
    if (room->driver.count > MOST_EVENTS)
        ck_abort_msg("the machine never comes to rest:\n%s", room_describe(room));
    buffer_append(&room->transcript, events.data, events.size);
    while (events_next(&events, &packed)) {
        const Gh__Event *event = message_unpack(&arena, &gh__event__descriptor, packed);

        if (event->target == UNIT_OUTSIDE || room->watch) {
            const Gh__Body *body =
                message_unpack(&arena, &gh__body__descriptor, bytes_of_field(event->body));

            if (event->target == UNIT_OUTSIDE)
                take_output(room, event->job, body);
            if (room->watch)
                room->watch(room, event, body);
        }
        arena_reset(&arena);
    }
    arena_free(&arena);
    if (room->reload_at_every_event)
        reload(room);
}

static void send_input(struct room *room, uint32_t unit, uint32_t job, const Gh__Body *body)
{
    Gh__Event event = GH__EVENT__INIT, *inputs = &event;
    struct arena arena = {0};

    event.time_ns = room->driver.clock_ns;
    event.target = unit;
    event.job = job;
    event.body = message_pack_in(&arena, body);
    advance(room, driver_inputs_only(&inputs, 1));
    arena_free(&arena);
}

void room_input(struct room *room, const char *unit, uint32_t job, const Gh__Body *body)
{
    const Gh__UnitConfig *config = installation_find(room->driver.installation, unit);

    if (!config)
        ck_abort_msg("there is no unit %s", unit);
    send_input(room, config->id, job, body);
}

static void submit_job(struct room *room, const struct card *first, size_t count)
{
    struct buffer columns = {0};
    Gh__Cards cards = GH__CARDS__INIT;

    buffer_append(&columns, first, count * sizeof *first);
    buffer_append(&columns, &room->driver.machine->end_of_job, sizeof *first);
    cards.columns = field_of_bytes(buffer_bytes(&columns));
    send_input(room, driver_find_device(&room->driver, DEVICE_READER), ++room->submitted,
               BODY(CARDS, cards, &cards));
    buffer_free(&columns);
}

uint32_t room_submit(struct room *room, const char *text)
{
    uint32_t first = room->submitted + 1;
    struct deck deck;
    struct deck_job job;

    must(deck_parse("deck", bytes_of_text(text), machine_card_code(room->driver.machine), &deck,
                    &error));
    for (size_t next = 0;;) {
        must(room->driver.machine->next_job("deck", &deck, &next, &job, &error));
        if (!job.count)
            break;
        submit_job(room, deck.cards + job.first, job.count);
    }
    deck_free(&deck);
    return first;
}

uint32_t room_submit_unchecked(struct room *room, const char *text)
{
    struct deck deck;

    must(deck_parse("deck", bytes_of_text(text), machine_card_code(room->driver.machine), &deck,
                    &error));
    submit_job(room, deck.cards, deck.count);
    deck_free(&deck);
    return room->submitted;
}

void room_type(struct room *room, const char *line)
{
    Gh__Text text = GH__TEXT__INIT;

    text.text = (char *)line;
    send_input(room, driver_find_device(&room->driver, DEVICE_CONSOLE), 0,
               BODY(TYPED, typed, &text));
}

void room_power(struct room *room, const char *unit, bool on)
{
    Gh__Power power = GH__POWER__INIT;

    power.on = on;
    room_input(room, unit, 0, BODY(POWER, power, &power));
}

void room_mount(struct room *room, const char *unit, struct bytes image, bool write_ring)
{
    Gh__Reel reel = GH__REEL__INIT;

    reel.write_ring = write_ring;
    for (; !reel.last; reel.offset += reel.image.len) {
        size_t left = image.size - reel.offset;

        reel.last = left <= REEL_PIECE_BYTES;
        reel.image = field_of_bytes((struct bytes){left ? image.data + reel.offset : NULL,
                                                   reel.last ? left : REEL_PIECE_BYTES});
        room_input(room, unit, 0, BODY(MOUNT, mount, &reel));
    }
}

void room_run(struct room *room)
{
    while (room->driver.next_ns != NEVER_NS)
        advance(room, driver_stride(NEVER_NS));
}

void room_run_for(struct room *room, uint64_t duration_ns)
{
    uint64_t until_ns = room->driver.clock_ns + duration_ns;

    while (room->driver.clock_ns < until_ns)
        advance(room, driver_stride(until_ns));
}

void room_run_until_shown(struct room *room, const char *text)
{
    Gh__Advance stride = driver_stride(NEVER_NS);

    stride.stop_on_output = true;
    for (size_t from = room->console.size; !strstr(buffer_text(&room->console) + from, text);) {
        if (room->driver.next_ns == NEVER_NS)
            ck_abort_msg("the console never showed \"%s\":\n%.6000s\n%s", text,
                         buffer_text(&room->console) + from, room_describe(room));
        advance(room, stride);
    }
}

struct memory_view room_memory(struct room *room)
{
    struct memory_view memory;

    must(driver_read_memory(&room->driver, &memory, &error));
    return memory;
}

const char *room_describe(struct room *room)
{
    struct buffer text = {0};

    for (uint32_t unit = 1; unit <= room->driver.installation->n_units; unit++)
        buffer_printf(&text, "%s: %s\n", room->driver.installation->units[unit - 1]->name,
                      driver_describe(&room->driver, unit, false, &error));
    room->driver.machine->show_waits(room_memory(room), &text);

    const char *kept = test_printf("%s", buffer_text(&text));

    buffer_free(&text);
    return kept;
}
