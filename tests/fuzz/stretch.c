/*
 * Stretch's supervisor with any tables and under any interrupts. The input is steps of five bytes:
 * what to do, to which table or channel, two that say where or how much, and a value.
 */
#include "mtr/stretch/stretch.h"
#include "cpu/stretch/unit.h"
#include "lib/stretch/tables.h"
#include "lib/unit/turn.h"
#include "tests/fuzz/machines.h"

#include <assert.h>

enum {
    STEP_BYTES = 5,
    MOST_STEPS = 100,
};

struct bench {
    void *unit;
    struct port port;
    struct arena arena;
    uint64_t now_ns;
    size_t next_card;
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const Gh__Installation *installation(void)
{
    uint8_t choice = 0;

    while (catalogue_machines[choice] != &stretch_machine)
        choice++;
    return fuzz_installation(choice);
}

static struct sp_memory *memory_of(const struct bench *bench)
{
    return (void *)stretch_cpu_type.pages(bench->unit)->bytes;
}

/* With no body, the processor runs for a while. */
static void take_turn(struct bench *bench, const Gh__Body *body)
{
    Gh__Event event = GH__EVENT__INIT;
    Gh__Done done = GH__DONE__INIT;
    struct turn turn = {.now_ns = bench->now_ns,
                        .event = &event,
                        .arena = &bench->arena,
                        .port = &bench->port,
                        .done = &done};

    if (body)
        stretch_cpu_type.handle(bench->unit, &turn, body);
    else
        stretch_cpu_type.run(bench->unit, &turn, bench->now_ns + FUZZ_CPU_NS);
    assert(done.cpu_ns >= bench->now_ns + (done.cpu_running != 0));
    bench->now_ns = done.cpu_ns;
    arena_reset(&bench->arena);
}

static void interrupt(struct bench *bench, uint32_t channel, uint32_t status, uint32_t count)
{
    Gh__StretchInterrupt news = GH__STRETCH_INTERRUPT__INIT;

    news.channel = channel;
    news.status = status;
    news.count = count;
    take_turn(bench, BODY(STRETCH_INTERRUPT, stretch_interrupt, &news));
}

static void feed_card(struct bench *bench)
{
    static const char *const deck[] = {
        "$JOB A NOLIST",
        "FILE U1 TAPE",
        "FILE U2 DISK",
        "FILE P PRINTER",
        "FILE C READER",
        "TEXT A 9",
        "LOOP",
        "READ C INTO A",
        "START WRITE U1 FROM A",
        "WRITE U2",
        "WRITE P",
        "READ U2 AT 1 INTO A",
        "WAIT",
        "CLOSE U1",
        "DISPLAY DATE",
        "END",
        "$DATA",
        "X",
        "",
    };
    const char *card = deck[bench->next_card++ % COUNT_OF(deck)];
    uint64_t reader = memory_of(bench)->tables.system_units[SP_READER];

    memcpy(memory_of(bench)->spool_buffers[SP_INPUT][SP_CARDS], card, strlen(card) + 1);
    interrupt(bench, (uint32_t)(reader / STRETCH_CHANNEL_UNITS),
              *card ? STRETCH_END_OF_OPERATION : STRETCH_END_EXCEPTION, CARD_COLUMNS);
}

/* Each kind of table has its share of the pokes, however small it is. */
static void poke(const struct bench *bench, uint8_t table, uint32_t where, int8_t value)
{
    struct sp_tables *tables = &memory_of(bench)->tables;
    const struct {
        void *start;
        size_t bytes;
    } parts[] = {
        {tables, offsetof(struct sp_tables, memo) + 106 * sizeof(uint64_t)},
        {tables->channels, 4 * sizeof *tables->channels},
        {tables->units, 32 * sizeof *tables->units},
        {tables->files, 4 * sizeof *tables->files},
        {tables->programs, (SP_FIRST_JOB + 2) * sizeof *tables->programs},
        {memory_of(bench) + 1, 512 * sizeof(uint64_t)},
    };
    size_t part = table % COUNT_OF(parts);

    ((int64_t *)parts[part].start)[where % (parts[part].bytes / sizeof(uint64_t))] = (int64_t)value;
}

static void look(const struct bench *bench)
{
    struct memory_view memory = {(const void *)memory_of(bench), STRETCH_MEMORY_WORDS};
    struct buffer text = {0};

    stretch_cpu_type.describe(bench->unit, &text);
    stretch_machine.show_waits(memory, &text);
    stretch_machine.read_gauges(memory, &(struct machine_gauges){0});
    for (const struct machine_table *table = stretch_machine.tables; table->name; table++)
        table->show(memory, &text);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bench bench = {.unit = stretch_cpu_type.create(installation(), installation()->units[0]),
                          .port = {.size = STRETCH_MEMORY_WORDS}};

    take_turn(&bench, BODY(DEADSTART, deadstart, &(Gh__Deadstart)GH__DEADSTART__INIT));
    for (size_t i = 0; i < size / STEP_BYTES && i < MOST_STEPS; i++, data += STEP_BYTES) {
        uint32_t where = data[2] | (uint32_t)data[3] << 8;

        if (data[0] % 4 == 0)
            poke(&bench, data[1], where, (int8_t)data[4]);
        else if (data[0] % 4 == 1)
            feed_card(&bench);
        else
            interrupt(&bench, data[1] % 16, data[0] % 4 == 2 ? 0 : data[4] % 32, where);
        take_turn(&bench, NULL);
    }
    look(&bench);
    stretch_cpu_type.destroy(bench.unit);
    arena_free(&bench.arena);
    return 0;
}
