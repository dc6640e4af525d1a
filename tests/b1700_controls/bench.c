/* The bench for B1700 controls. */
#include "tests/b1700_controls/bench.h"

#include "channeld/inline_host.h"
#include "lib/base/alloc.h"
#include "lib/media/deck.h"
#include "lib/unit/channel.h"
#include "orchestrator/catalogue.h"

enum {
    CPU = 1,
    ROOM_TO_READ = 4000,
    MOST_EVENTS = 100000,
};

struct bench bench;

static struct inline_host *host;
static const Gh__Installation *installation;
static uint64_t next_ns;
static struct pages memory;

static void *create_cpu(const Gh__Installation *whole, const Gh__UnitConfig *config)
{
    (void)config;
    pages_create(&memory, whole->memory_words * sizeof(uint64_t));
    return &memory;
}

static struct pages *memory_of(void *unit)
{
    return unit;
}

static void store(void *unit, uint32_t address, const uint64_t *words, size_t count)
{
    memcpy(memory_of(unit)->bytes + address * sizeof *words, words, count * sizeof *words);
}

static void pass_burst_on(void *unit, struct turn *turn, const Gh__Body *body)
{
    (void)unit;
    if (body->kind_case == GH__BODY__KIND_CONVERSATION)
        turn_send_on_channel(turn,
                             (body->conversation->transfers[0]->function & COMMAND_CHANNEL) >>
                                 COMMAND_CHANNEL_SHIFT,
                             0, 0, body);
}

static struct phoenix {
    const Gh__UnitConfig *config;
    void *unit;
} devices[MAX_UNITS + 1];

static void *create_device(const Gh__Installation *whole, const Gh__UnitConfig *config)
{
    devices[config->id] =
        (struct phoenix){config, catalogue_unit_type(config->type)->create(whole, config)};
    return &devices[config->id];
}

static void handle_and_reload(void *unit, struct turn *turn, const Gh__Body *body)
{
    struct phoenix *device = unit;
    const struct unit_type *type = catalogue_unit_type(device->config->type);
    void *fresh = type->create(installation, device->config);
    struct pages *medium = type->pages(device->unit);
    struct buffer state = {0};
    struct error error;

    type->handle(device->unit, turn, body);
    type->save(device->unit, &state);
    if (medium) {
        struct pages blank = *type->pages(fresh);

        *type->pages(fresh) = *medium;
        *medium = blank;
    }
    if (!type->load(fresh, buffer_bytes(&state), &error))
        ck_abort_msg("%s", error.message);
    type->destroy(device->unit);
    device->unit = fresh;
    buffer_free(&state);
}

static const struct unit_type *find_type(const char *name)
{
    static const struct unit_type cpu = {
        .create = create_cpu, .handle = pass_burst_on, .pages = memory_of, .store = store};
    static const struct unit_type device = {.create = create_device, .handle = handle_and_reload};

    return strcmp(name, "cpu") == 0 ? &cpu : &device;
}

static void add_unit(Gh__Installation *whole, const char *name, const char *type)
{
    Gh__UnitConfig *unit = message_new(&bench.arena, &gh__unit_config__descriptor);

    unit->id = (uint32_t)whole->n_units + 1;
    unit->name = arena_string(&bench.arena, name);
    unit->type = arena_string(&bench.arena, type);
    ARENA_PUSH(&bench.arena, whole->units, whole->n_units, unit);
}

const Gh__Installation *bench_installation(const char *list)
{
    Gh__Installation *whole = message_new(&bench.arena, &gh__installation__descriptor);
    char *rest = arena_string(&bench.arena, list);

    whole->memory_words = LINE_WORDS;
    whole->supervisor = CPU;
    add_unit(whole, "cpu", "cpu");
    for (char *line; (line = strsep(&rest, "\n"));) {
        const char *name = strsep(&line, " ");

        add_unit(whole, name, test_printf("b1700-%s", strsep(&line, " ")));

        Gh__UnitConfig *unit = whole->units[whole->n_units - 1];

        unit->on_channel = true;
        unit->channel = (uint32_t)strtoul(line, &line, 0);
        unit->address = (uint32_t)strtoul(line, NULL, 0);
    }
    return whole;
}

static const Gh__Frame *call(const Gh__Frame *request)
{
    const Gh__Frame *reply = switch_serve(host->hub, request);

    if (reply->kind_case == GH__FRAME__KIND_FAILURE)
        ck_abort_msg("%s", reply->failure->message);
    return reply;
}

static void note_caller(const Gh__Line *news)
{
    buffer_printf(&bench.callers, "%u:", news->line);
    buffer_append(&bench.callers, news->text.data, news->text.len);
    if (news->kind == GH__LINE__KIND__ROOM)
        buffer_printf(&bench.callers, "<room %u>", news->room);
    if (news->kind == GH__LINE__KIND__HANG_UP)
        buffer_append_text(&bench.callers, "<hang up>");
}

static void note(const Gh__Event *event, const Gh__Body *body)
{
    const Gh__UnitConfig *source = wiring_device(installation, event->source);

    if (body->kind_case == GH__BODY__KIND_ANSWER && event->target == CPU) {
        bench.answer = body->answer;
        bench.answer_job = event->job;
    } else if (body->kind_case == GH__BODY__KIND_ATTENTION && !event->by_switch) {
        ++*(source->address ? &bench.drive_attentions : &bench.requests[source->channel]);
    } else if (body->kind_case == GH__BODY__KIND_SHOWN) {
        buffer_printf(&bench.shown, "%s\n", body->shown->text);
    } else if (body->kind_case == GH__BODY__KIND_PRINTED) {
        buffer_append_text(&bench.printed, body->printed->text);
        bench.printed_job = event->job;
    } else if (body->kind_case == GH__BODY__KIND_UNLOADED) {
        buffer_append(&bench.unloaded, body->unloaded->image.data, body->unloaded->image.len);
    } else if (body->kind_case == GH__BODY__KIND_LINE && source) {
        note_caller(body->line);
    }
}

static void advance(Gh__Advance *request)
{
    const Gh__Progress *progress = call(FRAME(ADVANCE, advance, request))->progress;
    struct bytes events = bytes_of_field(progress->events);

    for (struct bytes packed; events_next(&events, &packed); bench.events++) {
        const Gh__Event *event = message_unpack(&bench.arena, &gh__event__descriptor, packed);

        note(event,
             message_unpack(&bench.arena, &gh__body__descriptor, bytes_of_field(event->body)));
    }
    bench.now_ns = progress->clock_ns;
    next_ns = progress->next_ns;
    if (bench.events > MOST_EVENTS)
        ck_abort_msg("the devices never come to rest");
}

static bool deliver_next(void)
{
    Gh__Advance request = GH__ADVANCE__INIT;

    if (next_ns == NEVER_NS)
        return false;
    request.until_ns = next_ns;
    request.max_events = 1;
    advance(&request);
    return true;
}

void bench_run_for(uint64_t duration_ns)
{
    Gh__Advance request = GH__ADVANCE__INIT;

    request.until_ns = bench.now_ns + duration_ns;
    request.max_events = MOST_EVENTS;
    request.idle_until = true;
    do
        advance(&request);
    while (next_ns <= request.until_ns);
}

void bench_start(void)
{
    Gh__Start start = GH__START__INIT;
    Gh__Create create = GH__CREATE__INIT;

    installation = bench_installation(
        "spo spo 0\nreader reader 1\nprinter printer 2\nsorter sorter 3\nline single-line 4\n"
        "dpc0 pack-control 5\npack pack 5 1\ndpc1 pack-control 6\n"
        "mtc0 tape-control 7\ntape tape 7 1\nmtc1 tape-control 8\n"
        "hptc hpt-control 9\nhpt hpt 9 1\ndcc1 dc1-control 10\ndc1 dc1 10 1\n"
        "dcc2 dc2-control 11\ndc2 dc2 11 1");
    host = inline_host_create(find_type);
    start.installation = (Gh__Installation *)installation;
    call(FRAME(START, start, &start));
    for (create.unit = 1; create.unit <= installation->n_units; create.unit++)
        call(FRAME(CREATE, create, &create));
    bench_run_for(0);
}

void bench_input(const char *unit, const Gh__Body *body)
{
    Gh__Event event = GH__EVENT__INIT, *inputs = &event;
    Gh__Advance request = GH__ADVANCE__INIT;

    event.time_ns = request.until_ns = bench.now_ns;
    event.target = installation_find(installation, unit)->id;
    event.job = bench.job;
    event.body = message_pack_in(&bench.arena, body);
    request.inputs = &inputs;
    request.n_inputs = 1;
    advance(&request);
}

void bench_power(const char *unit, bool on)
{
    Gh__Power power = GH__POWER__INIT;

    power.on = on;
    bench_input(unit, BODY(POWER, power, &power));
}

void bench_cards(const char *unit, const char *text)
{
    Gh__Cards cards = GH__CARDS__INIT;
    struct deck deck;
    struct error error;

    if (!deck_parse("deck", bytes_of_text(text), CONTROL_CARD_CODE, &deck, &error))
        ck_abort_msg("%s", error.message);
    cards.columns = (ProtobufCBinaryData){deck.count * sizeof *deck.cards, (uint8_t *)deck.cards};
    bench_input(unit, BODY(CARDS, cards, &cards));
    deck_free(&deck);
}

void bench_type(const char *line)
{
    Gh__Text text = GH__TEXT__INIT;

    text.text = (char *)line;
    bench_input("spo", BODY(TYPED, typed, &text));
}

void bench_inject(const char *unit, Gh__Fault__Kind kind, uint32_t times)
{
    Gh__Fault fault = GH__FAULT__INIT;

    fault.kind = kind;
    fault.times = times;
    bench_input(unit, BODY(FAULT, fault, &fault));
}

bool bench_await_request(uint32_t channel)
{
    while (!bench.requests[channel])
        if (!deliver_next())
            return false;
    bench.requests[channel] = 0;
    return true;
}

struct burst_report bench_burst(const Gh__Conversation *burst)
{
    bench.answer = NULL;
    bench_input("cpu", BODY(CONVERSATION, conversation, (Gh__Conversation *)burst));
    while (!bench.answer)
        if (!deliver_next())
            ck_abort_msg("the burst was never answered");
    for (size_t i = 0; i < bench.answer->n_transfers; i++) {
        struct channel_words words = transfer_words(bench.answer->transfers[i]);

        for (size_t at = 0; at < words.count; at += 2)
            buffer_printf(&bench.statuses, " %u",
                          response_status(burst_response(words.words + at)));
    }
    return burst_read_answer(&bench.arena, bench.answer);
}

struct burst_order bench_order(uint32_t channel, uint32_t op, uint32_t file_address,
                               const char *text, size_t size)
{
    struct channel_wiring wiring = wiring_of_channel(installation, channel);

    return (struct burst_order){
        channel, op | (wiring.units ? UNIT : 0), file_address, REFERENCE, (const uint8_t *)text,
        size,    control_is_disk(wiring.id)};
}

static void move_on(struct burst_order *order, const struct burst_report *report)
{
    if (order->output)
        order->output += report->output_taken;
    order->remaining -= report->output_taken + report->input.size;
}

void bench_initiate(struct burst_order *order)
{
    bench.requests[order->channel] = 0;

    struct burst_report report = bench_burst(burst_initiate(&bench.arena, order));

    ck_assert_uint_eq(report.status, STATUS_BUSY);
    move_on(order, &report);
}

struct op_outcome bench_finish(struct burst_order *order)
{
    char *input = arena_alloc(&bench.arena, order->remaining + 1, 1);
    struct op_outcome outcome = {.input = input};
    struct burst_report report = {0};
    uint64_t start_ns = bench.now_ns;

    for (; !report.has_result; outcome.requests++) {
        if (!bench_await_request(order->channel))
            ck_abort_msg("op %06X never ends", order->op);
        report = bench_burst(burst_service(&bench.arena, order));
        if (report.first_status != STATUS_BUSY && report.reference != order->reference)
            ck_abort_msg("reference %06X came back", report.reference);
        memcpy(input + outcome.size, report.input.data, report.input.size);
        outcome.size += report.input.size;
        move_on(order, &report);
    }
    outcome.result = report.result;
    outcome.took_ns = bench.now_ns - start_ns;
    return outcome;
}

struct op_outcome bench_do(struct burst_order order)
{
    bench_initiate(&order);
    return bench_finish(&order);
}

struct op_outcome bench_read(uint32_t channel, uint32_t op)
{
    return bench_do(bench_order(channel, op, 0, NULL, ROOM_TO_READ));
}

uint32_t bench_write(uint32_t channel, uint32_t op, const char *text)
{
    return bench_do(bench_order(channel, op, 0, text, strlen(text))).result;
}

uint32_t bench_op(uint32_t channel, uint32_t op)
{
    return bench_write(channel, op, "");
}
