/* The bench. Its CPU only passes events to GISMO, and sends what the test has had GISMO send. */
#include "tests/gismo/bench.h"

#include "channeld/inline_host.h"
#include "lib/b1700/wiring.h"
#include "lib/media/deck.h"
#include "lib/unit/frame.h"
#include "lib/unit/turn.h"
#include "orchestrator/catalogue.h"

enum {
    CPU = 1,
    MOST_EVENTS = 200000,
    TRACE_SIZE = 0xFF0000,
};

static const struct {
    const char *name, *type;
    uint32_t channel, address;
} devices[] = {
    {"spo", "b1700-spo", SPO, 0},
    {"printer", "b1700-printer", PRINTER, 0},
    {"reader", "b1700-reader", READER, 0},
    {"line", "b1700-single-line", LINE, 0},
    {"mtc0", "b1700-tape-control", TAPE, 0},
    {"tape1", "b1700-tape", TAPE, 1},
    {"tape2", "b1700-tape", TAPE, 2},
    {"mtc1", "b1700-tape-control", TAPE + 1, 0},
    {"dpc0", "b1700-pack-control", PACK, 0},
    {"pack1", "b1700-pack", PACK, 1},
    {"pack2", "b1700-pack", PACK, 2},
    {"dpc1", "b1700-pack-control", PACK + 1, 0},
    {"dc", "b1700-dc1-control", DC1, 0},
    {"cartridge", "b1700-dc1", DC1, 1},
    {"hptc", "b1700-hpt-control", HEAD_PER_TRACK, 0},
    {"hpt", "b1700-hpt", HEAD_PER_TRACK, 1},
    {"sorter", "b1700-sorter", SORTER, 0},
};

static struct bench bench;
static struct {
    struct arena arena;
    struct inline_host *host;
    Gh__Installation *installation;
    struct pages pages;
    struct gismo gismo;
    struct turn turn; /* the test's */
    uint32_t free_address;
    uint64_t next_ns;
} inside;

static void *create_cpu(const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    (void)installation;
    (void)config;
    return &bench;
}

static void destroy_cpu(void *unit)
{
    (void)unit;
}

static void handle(void *unit, struct turn *turn, const Gh__Body *body)
{
    struct gismo gismo = {&bench.memory, inside.installation, turn, turn_now(turn), false};
    Gh__Done *held = inside.turn.done;

    (void)unit;
    for (size_t i = 0; i < held->n_events; i++)
        ARENA_PUSH(turn->arena, turn->done->events, turn->done->n_events, held->events[i]);
    held->n_events = 0;
    held->events = NULL;
    gismo_handle(&gismo, body);
    turn_set_alarm(turn, gismo_alarm_ns(&bench.memory));
}

static struct pages *pages_of_cpu(void *unit)
{
    (void)unit;
    return &inside.pages;
}

/* The switch knows a CPU by this function. No B1700 control writes to memory. */
static void store(void *unit, uint32_t address, const uint64_t *words, size_t count)
{
    (void)unit;
    (void)words;
    ck_abort_msg("a control has stored %zu words at %u", count, address);
}

static const struct unit_type *find_type(const char *name)
{
    static const struct unit_type cpu = {
        .name = "bench",
        .create = create_cpu,
        .destroy = destroy_cpu,
        .handle = handle,
        .pages = pages_of_cpu,
        .store = store,
    };

    return strcmp(name, cpu.name) == 0 ? &cpu : catalogue_unit_type(name);
}

static const Gh__Frame *serve(Gh__Frame *request)
{
    const Gh__Frame *reply = switch_serve(inside.host->hub, request);

    if (reply->kind_case == GH__FRAME__KIND_FAILURE)
        ck_abort_msg("%s", reply->failure->message);
    return reply;
}

static Gh__UnitConfig *add_unit(const char *name, const char *type)
{
    Gh__UnitConfig *unit = message_new(&inside.arena, &gh__unit_config__descriptor);

    ARENA_PUSH(&inside.arena, inside.installation->units, inside.installation->n_units, unit);
    unit->id = (uint32_t)inside.installation->n_units;
    unit->name = (char *)name;
    unit->type = (char *)type;
    return unit;
}

static void start_switch(void)
{
    Gh__Start start = GH__START__INIT;
    Gh__Create create = GH__CREATE__INIT;

    start.installation = inside.installation =
        message_new(&inside.arena, &gh__installation__descriptor);
    inside.installation->memory_words = BENCH_MEMORY_WORDS;
    inside.installation->supervisor = add_unit("cpu", "bench")->id;
    for (size_t i = 0; i < COUNT_OF(devices); i++) {
        Gh__UnitConfig *unit = add_unit(devices[i].name, devices[i].type);

        unit->on_channel = true;
        unit->channel = devices[i].channel;
        unit->address = devices[i].address;
    }
    inside.host = inline_host_create(find_type);
    serve(FRAME(START, start, &start));
    for (create.unit = 1; create.unit <= inside.installation->n_units; create.unit++)
        serve(FRAME(CREATE, create, &create));
}

struct bench *bench_create_bare(void)
{
    pages_create(&inside.pages, BENCH_MEMORY_WORDS * sizeof(uint64_t));
    start_switch();

    uint64_t *words = (uint64_t *)(void *)inside.pages.bytes;

    bench = (struct bench){.gismo = &inside.gismo,
                           .memory = {.words = words, .count = BENCH_MEMORY_WORDS}};
    inside.turn = (struct turn){.arena = &inside.arena,
                                .done = message_new(&inside.arena, &gh__done__descriptor)};
    inside.gismo = (struct gismo){&bench.memory, inside.installation, &inside.turn, 0, false};
    inside.free_address = GISMO_END;
    bench_run();
    return &bench;
}

struct bench *bench_create(void)
{
    bench_create_bare();
    gismo_make_head(bench.gismo, bench.disk_head = bench_descriptor(0, 0));
    gismo_make_head(bench.gismo, bench.tape_head = bench_descriptor(0, 0));
    for (size_t unit = 1; unit < COUNT_OF(bench.tape_locks); unit++)
        gismo_make_subchain(bench.gismo, bench.tape_head,
                            bench.tape_locks[unit] = bench_descriptor(0, 0));
    for (unsigned channel = 0; channel < SOFT_IO_CHANNELS; channel++) {
        struct channel_wiring wiring = wiring_of_channel(inside.installation, channel);

        if (wiring.id == CONTROL_ABSENT)
            continue;
        gismo_set_up_channel(bench.gismo, channel, wiring.id,
                             control_is_disk(wiring.id)  ? bench.disk_head
                             : wiring.id == CONTROL_TAPE ? bench.tape_head
                                                         : 0);
        gismo_join_exchange(bench.gismo, wiring.primary, channel);
    }
    return &bench;
}

void bench_destroy(void)
{
    inline_host_destroy(inside.host);
    pages_destroy(&inside.pages);
    buffer_free(&bench.printed);
    buffer_free(&bench.shown);
    buffer_free(&bench.line_text);
    arena_free(&inside.arena);
}

uint32_t bench_allocate(uint32_t bits)
{
    uint32_t address = inside.free_address;

    inside.free_address += bits;
    if (inside.free_address > S_FIELDS(BENCH_MEMORY_WORDS))
        ck_abort_msg("the bench's memory is full");
    return address;
}

uint32_t bench_get(uint32_t reference, enum descriptor_field field)
{
    return descriptor_get(&bench.memory, reference, field);
}

void bench_set(uint32_t reference, enum descriptor_field field, uint32_t value)
{
    descriptor_set(&bench.memory, reference, field, value);
}

uint32_t bench_descriptor(uint32_t op, size_t characters)
{
    uint32_t reference = bench_allocate(DESCRIPTOR_BITS) + DESCRIPTOR_REFERENCE;
    uint32_t bits = (uint32_t)characters * S_BYTE_BITS, buffer = bench_allocate(bits);

    gismo_make_descriptor(bench.gismo, reference);
    bench_set(reference, DESCRIPTOR_OP, op);
    bench_set(reference, DESCRIPTOR_A, buffer);
    bench_set(reference, DESCRIPTOR_B, buffer + bits);
    return reference;
}

uint32_t bench_write(uint32_t op, const char *text)
{
    uint32_t reference = bench_descriptor(OP_WRITE | op, strlen(text));

    s_memory_put_bytes(&bench.memory, bench_get(reference, DESCRIPTOR_A), (const uint8_t *)text,
                       strlen(text));
    return reference;
}

const char *bench_characters(uint32_t address, size_t count)
{
    uint8_t *text = arena_alloc(&inside.arena, count + 1, 1);

    s_memory_get_bytes(&bench.memory, address, text, count);
    return (const char *)text;
}

const char *bench_data(uint32_t reference)
{
    uint32_t first = bench_get(reference, DESCRIPTOR_A);

    return bench_characters(first, (bench_get(reference, DESCRIPTOR_E) - first) / S_BYTE_BITS);
}

uint32_t bench_nucleus(uint32_t priority)
{
    uint32_t nucleus = bench_allocate(RSN_GISMO_BITS);

    s_memory_set_field(&bench.memory, nucleus + RSN_PRIORITY, priority);
    return nucleus;
}

static void take_output(const Gh__Event *event, const Gh__Body *body)
{
    if (body->kind_case == GH__BODY__KIND_PRINTED) {
        buffer_append_text(&bench.printed, body->printed->text);
        bench.printed_job = event->job;
    } else if (body->kind_case == GH__BODY__KIND_SHOWN) {
        buffer_printf(&bench.shown, "%s\n", body->shown->text);
    } else if (body->kind_case == GH__BODY__KIND_LINE && body->line->text.len) {
        buffer_append(&bench.line_text, body->line->text.data, body->line->text.len);
    }
}

static void advance(Gh__Advance *request)
{
    const Gh__Progress *progress = serve(FRAME(ADVANCE, advance, request))->progress;
    struct bytes events = bytes_of_field(progress->events), packed;
    struct arena arena = {0};

    while (events_next(&events, &packed)) {
        const Gh__Event *event = message_unpack(&arena, &gh__event__descriptor, packed);

        if (event->target == UNIT_OUTSIDE)
            take_output(event,
                        message_unpack(&arena, &gh__body__descriptor, bytes_of_field(event->body)));
    }
    arena_free(&arena);
    bench.events = progress->count;
    inside.next_ns = progress->next_ns;
    inside.gismo.time_ns = inside.turn.now_ns = bench.now_ns = progress->clock_ns;
    if (bench.events > MOST_EVENTS)
        ck_abort_msg("the machine never comes to rest:\n%s", bench_show(gismo_show_channels));
}

static void send_input(uint32_t unit, uint32_t job, const Gh__Body *body)
{
    Gh__Event event = GH__EVENT__INIT, *inputs = &event;
    Gh__Advance request = GH__ADVANCE__INIT;

    event.time_ns = bench.now_ns;
    event.target = unit;
    event.job = job;
    event.body = message_pack_in(&inside.arena, body);
    request.inputs = &inputs;
    request.n_inputs = 1;
    advance(&request);
}

/* Gives the CPU a turn in which to send. */
static void flush(void)
{
    Gh__Text nothing = GH__TEXT__INIT;

    if (inside.turn.done->n_events || inside.gismo.time_ns != bench.now_ns)
        send_input(CPU, 0, BODY(TYPED, typed, &nothing));
}

static void run(uint64_t until_ns, uint64_t most_events)
{
    Gh__Advance request = GH__ADVANCE__INIT;

    flush();
    request.until_ns = until_ns;
    request.idle_until = until_ns != NEVER_NS;
    request.max_events = most_events;
    advance(&request);
}

void bench_run(void)
{
    do
        run(NEVER_NS, MOST_EVENTS);
    while (inside.next_ns != NEVER_NS);
}

void bench_run_for(uint64_t duration_ns)
{
    for (uint64_t until_ns = bench.now_ns + duration_ns; bench.now_ns < until_ns;)
        run(until_ns, MOST_EVENTS);
}

bool bench_run_events(uint64_t count)
{
    run(NEVER_NS, count);
    return inside.next_ns != NEVER_NS;
}

void bench_run_until_complete(uint32_t reference)
{
    while (!descriptor_is_complete(&bench.memory, reference))
        if (!bench_run_events(1) && !descriptor_is_complete(&bench.memory, reference))
            ck_abort_msg("%06X never completes:\n%s", reference, bench_show(gismo_show_channels));
}

void bench_input(const char *unit, uint32_t job, const Gh__Body *body)
{
    flush();
    send_input(installation_find(inside.installation, unit)->id, job, body);
}

void bench_power(const char *unit, bool on)
{
    Gh__Power power = GH__POWER__INIT;

    power.on = on;
    bench_input(unit, 0, BODY(POWER, power, &power));
}

void bench_cards(const char *unit, uint32_t job, const char *text)
{
    Gh__Cards cards = GH__CARDS__INIT;
    struct deck deck;
    struct error error;

    ck_assert(deck_parse("deck", bytes_of_text(text), CONTROL_CARD_CODE, &deck, &error));
    cards.columns = (ProtobufCBinaryData){deck.count * sizeof *deck.cards, (uint8_t *)deck.cards};
    bench_input(unit, job, BODY(CARDS, cards, &cards));
    deck_free(&deck);
}

void bench_mount_blank(const char *unit)
{
    Gh__Reel reel = GH__REEL__INIT;

    reel.last = reel.write_ring = true;
    bench_input(unit, 0, BODY(MOUNT, mount, &reel));
}

void bench_start_trace(uint32_t mask)
{
    gismo_start_trace(bench.gismo, bench_allocate(gismo_trace_bits(TRACE_SIZE)), TRACE_SIZE | mask);
}

static const char *keep(struct buffer *text)
{
    const char *kept = arena_string(&inside.arena, buffer_text(text));

    buffer_free(text);
    return kept;
}

const char *bench_trace(void)
{
    struct buffer text = {0};

    for (uint32_t i = 0; i < trace_table_size(&bench.memory); i++) {
        struct trace_entry entry = trace_table_entry(&bench.memory, i);

        if (entry.key)
            buffer_printf(&text, "%02X %06X ", entry.key, entry.data);
    }
    return keep(&text);
}

const char *bench_show(void (*show)(struct memory_view view, struct buffer *text))
{
    struct buffer text = {0};

    show((struct memory_view){bench.memory.words, bench.memory.count}, &text);
    return keep(&text);
}

unsigned bench_take_messages(enum message_queue queue, enum gismo_message_kind kind)
{
    unsigned count = 0;

    while (gismo_has_message(&bench.memory, queue))
        count += gismo_remove_message(bench.gismo, queue).kind == kind;
    return count;
}
