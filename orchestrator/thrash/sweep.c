/* Runs the mix of the sweep. */
#include "orchestrator/thrash/sweep.h"

#include "lib/base/alloc.h"
#include "mtr/mcp/mcp.h"
#include "orchestrator/driver.h"
#include "orchestrator/installation_file.h"

enum {
    PHASES = 5, /* each a code segment */
    STATEMENTS_PER_PHASE = 10,
    RECORDS = 60,
};

/* For each record it goes through all its code segments, so they are all its working set. */
static void write_program(unsigned number, struct buffer *deck)
{
    buffer_printf(deck, "?COMPILE MIX/%u WITH SLANG TO LIBRARY\nPROGRAM MIX\n", number);
    buffer_append_text(deck, "FILE WORK DISK RECORDS 100 BUFFERS 1\nFILE LIST PRINTER BUFFERS 1\n"
                             "NUMBER I, X\n");
    for (unsigned phase = 1; phase <= PHASES; phase++) {
        buffer_printf(deck, "SEGMENT\nPROCEDURE PHASE%u\n", phase);
        for (unsigned i = 1; i <= STATEMENTS_PER_PHASE; i++)
            buffer_printf(deck, "X = ((((X*%u+I)*%u+I)*3+I)*5+I*I*I-I*I+I) MOD 9973\n", phase, i);
        buffer_append_text(deck, "END\n");
    }
    buffer_printf(deck, "SEGMENT\nFOR I = 1 TO %d\n", RECORDS);
    for (unsigned phase = 1; phase <= PHASES; phase++)
        buffer_printf(deck, "CALL PHASE%u\n", phase);
    buffer_append_text(deck, "WRITE WORK AT I FROM X\nEND\nWRITE LIST FROM X\n?END\n");
}

struct bench {
    struct driver driver;
    struct arena arena;
    uint32_t submitted, ended_well;
    uint64_t last_end_ns;
};

static bool advance(struct bench *bench, Gh__Advance request, struct error *error)
{
    struct arena arena = {0};
    struct bytes events, packed;

    if (!driver_advance(&bench->driver, &request, &events, error))
        return false;
    for (; events_next(&events, &packed); arena_reset(&arena)) {
        const Gh__Event *event = message_unpack(&arena, &gh__event__descriptor, packed);
        const Gh__Body *body =
            event->target == UNIT_OUTSIDE
                ? message_unpack(&arena, &gh__body__descriptor, bytes_of_field(event->body))
                : NULL;

        if (body && body->kind_case == GH__BODY__KIND_JOB_ENDED) {
            bench->ended_well += !body->job_ended->aborted;
            bench->last_end_ns = event->time_ns;
        }
    }
    arena_free(&arena);
    return true;
}

static bool submit(struct bench *bench, struct buffer *text, struct error *error)
{
    Gh__Cards cards = GH__CARDS__INIT;
    Gh__Event event = GH__EVENT__INIT, *inputs = &event;
    struct deck deck;
    bool parsed = deck_parse("the mix", buffer_bytes(text), b1700_machine.card_code, &deck, error);

    buffer_free(text);
    if (!parsed)
        return false;
    cards.columns = (ProtobufCBinaryData){deck.count * sizeof *deck.cards, (uint8_t *)deck.cards};
    event.time_ns = bench->driver.clock_ns;
    event.target = driver_find_device(&bench->driver, DEVICE_READER);
    event.job = ++bench->submitted;
    event.body = message_pack_in(&bench->arena, BODY(CARDS, cards, &cards));
    deck_free(&deck);
    return advance(bench, driver_inputs_only(&inputs, 1), error);
}

static void write_execute(unsigned number, struct buffer *deck)
{
    buffer_printf(deck, "?EXECUTE MIX/%u\n?END\n", number);
}

/* Submits a job for each program, and runs until all is quiet. */
static bool run_jobs(struct bench *bench, void (*write_job)(unsigned, struct buffer *),
                     struct mcp_counts *counts, struct error *error)
{
    struct memory_view memory;

    for (unsigned number = 1; number <= SWEEP_PROGRAMS; number++) {
        struct buffer deck = {0};

        write_job(number, &deck);
        if (!submit(bench, &deck, error))
            return false;
    }
    while (bench->driver.next_ns != NEVER_NS)
        if (!advance(bench, driver_stride(NEVER_NS), error))
            return false;
    if (!driver_read_memory(&bench->driver, &memory, error))
        return false;
    *counts = mcp_read_counts(memory);
    return true;
}

static void add_option(Gh__Installation *installation, const char *name, uint32_t value,
                       const char *unit, struct arena *arena)
{
    Gh__Option *option = message_new(arena, &gh__option__descriptor);
    char *text = alloc_printf("%u%s", value, unit);

    option->name = arena_string(arena, name);
    option->value = arena_string(arena, text);
    ARENA_PUSH(arena, installation->options, installation->n_options, option);
    free(text);
}

static bool run_on(struct bench *bench, const Gh__Installation *installation, struct trial *trial,
                   struct error *error)
{
    struct mcp_counts before, after;

    if (!driver_deadstart(&bench->driver, installation, error) ||
        !run_jobs(bench, write_program, &before, error))
        return false;

    uint64_t start_ns = bench->driver.clock_ns;

    if (!run_jobs(bench, write_execute, &after, error))
        return false;
    if (bench->ended_well == bench->submitted)
        *trial = (struct trial){true, bench->last_end_ns - start_ns,
                                after.overlays - before.overlays, after.swaps - before.swaps};
    return true;
}

static bool run_trial(struct bytes yaml, uint32_t version, uint32_t memory_k, struct trial *trial,
                      struct error *error)
{
    struct bench bench = {0};
    Gh__Installation *installation = installation_parse("b1700", yaml, &bench.arena, error);
    bool ok = installation;

    *trial = (struct trial){0};
    driver_open_inline(&bench.driver);
    if (installation) {
        installation->options = NULL;
        installation->n_options = 0;
        add_option(installation, "mcp", version, "", &bench.arena);
        add_option(installation, "memory", memory_k, "K", &bench.arena);
        if (b1700_machine.check_installation(installation, &(uint32_t){0}, &(struct error){""}))
            ok = run_on(&bench, installation, trial, error);
    }
    driver_close(&bench.driver);
    arena_free(&bench.arena);
    return ok;
}

bool sweep_run(struct sweep *sweep, struct error *error)
{
    struct buffer yaml = {0};
    bool ok = installation_read(b1700_machine.name, &yaml, error);

    for (struct sweep_point *point = sweep->points; point < sweep->points + sweep->count; point++)
        for (uint32_t i = 0; ok && i < SWEEP_MCPS; i++)
            ok = run_trial(buffer_bytes(&yaml), i + 1, point->memory_k, &point->trials[i], error);
    buffer_free(&yaml);
    return ok;
}
