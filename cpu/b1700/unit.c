/* The B1700 as a unit: it holds memory and the time, and lends them to GISMO and the MCP. */
#include "cpu/b1700/unit.h"

#include "lib/b1700/mcp_tables.h"
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/unit/frame.h"
#include "mtr/mcp/mcp.h"
#include "proto/b1700_mcp.pb-c.h"

/* Nothing starts after this, so that adding to a time cannot overflow. */
#define LAST_NS (NEVER_NS / 2)

struct b1700 {
    struct pages pages;
    struct s_memory memory;
    struct gismo gismo;
    struct buffer work_area;
    struct mcp *mcp;
    /* GISMO's installation grows, in this arena, as devices are attached. */
    struct arena attached;
    size_t units_at_deadstart;
};

static void *create(const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct b1700 *cpu = alloc_zeroed(1, sizeof *cpu);

    (void)config;
    pages_create(&cpu->pages, B1700_MEMORY_WORDS * sizeof(uint64_t));
    cpu->memory = (struct s_memory){.words = (uint64_t *)(void *)cpu->pages.bytes,
                                    .count = B1700_MEMORY_WORDS};
    cpu->gismo = (struct gismo){.memory = &cpu->memory, .installation = installation};
    cpu->units_at_deadstart = installation->n_units;
    cpu->mcp = mcp_create(&cpu->gismo, &cpu->work_area);
    return cpu;
}

static void destroy(void *unit)
{
    struct b1700 *cpu = unit;

    mcp_destroy(cpu->mcp);
    buffer_free(&cpu->work_area);
    arena_free(&cpu->attached);
    pages_destroy(&cpu->pages);
    free(cpu);
}

static struct pages *pages(void *unit)
{
    return &((struct b1700 *)unit)->pages;
}

static void store(void *unit, uint32_t address, const uint64_t *words, size_t count)
{
    memcpy(((struct b1700 *)unit)->memory.words + address, words, count * sizeof *words);
}

static void begin_turn(struct b1700 *cpu, struct turn *turn)
{
    cpu->gismo.turn = turn;
    cpu->gismo.has_sent = false;
    cpu->gismo.time_ns = smaller(larger(cpu->gismo.time_ns, turn_now(turn)), LAST_NS);
}

static bool is_running(const struct b1700 *cpu)
{
    return mcp_has_work(cpu->mcp) && cpu->gismo.time_ns < LAST_NS;
}

static void end_turn(struct b1700 *cpu, struct turn *turn)
{
    turn_memory_changed(turn, 0,
                        (uint32_t)larger(mcp_memory_end(cpu->mcp), cpu->memory.changed_end));
    cpu->memory.changed_first = cpu->memory.changed_end = 0;
    turn_set_alarm(turn, gismo_alarm_ns(&cpu->memory));
    turn_cpu_time(turn, cpu->gismo.time_ns, is_running(cpu));
    cpu->gismo.turn = NULL;
}

static void attach(struct b1700 *cpu, const Gh__UnitConfig *device)
{
    if (device->id != cpu->gismo.installation->n_units + 1 || device->id > MAX_UNITS)
        return;

    Gh__Installation *grown = installation_copy(&cpu->attached, cpu->gismo.installation);

    ARENA_PUSH(&cpu->attached, grown->units, grown->n_units, message_copy(&cpu->attached, device));
    cpu->gismo.installation = grown;
}

static void handle(void *unit, struct turn *turn, const Gh__Body *body)
{
    struct b1700 *cpu = unit;

    begin_turn(cpu, turn);
    if (body->kind_case == GH__BODY__KIND_PLUG)
        attach(cpu, body->plug);
    mcp_take_event(cpu->mcp, body);
    end_turn(cpu, turn);
}

/* An alarm that is set on the way is an event like any other: nothing may start after it. */
static void run(void *unit, struct turn *turn, uint64_t until_ns)
{
    struct b1700 *cpu = unit;

    begin_turn(cpu, turn);
    for (uint64_t start_ns;
         is_running(cpu) && !cpu->gismo.has_sent && (start_ns = cpu->gismo.time_ns) < until_ns;) {
        mcp_work(cpu->mcp, until_ns);
        if (cpu->gismo.time_ns <= start_ns)
            cpu->gismo.time_ns = start_ns + MICROSECOND_NS;
        until_ns = smaller(until_ns, gismo_alarm_ns(&cpu->memory));
    }
    end_turn(cpu, turn);
}

static void save(const void *unit, struct buffer *state)
{
    const struct b1700 *cpu = unit;
    Gh__B1700Cpu saved = GH__B1700_CPU__INIT;

    saved.time_ns = cpu->gismo.time_ns;
    saved.work_area = field_of_bytes(buffer_bytes(&cpu->work_area));
    saved.attached = cpu->gismo.installation->units + cpu->units_at_deadstart;
    saved.n_attached = cpu->gismo.installation->n_units - cpu->units_at_deadstart;
    message_pack(&saved, state);
}

static bool load(void *unit, struct bytes state, struct error *error)
{
    struct b1700 *cpu = unit;
    struct arena arena = {0};
    const Gh__B1700Cpu *saved = message_unpack(&arena, &gh__b1700_cpu__descriptor, state);

    if (saved) {
        cpu->gismo.time_ns = saved->time_ns;
        buffer_append(&cpu->work_area, saved->work_area.data, saved->work_area.len);
        for (size_t i = 0; i < saved->n_attached; i++)
            attach(cpu, saved->attached[i]);
    }
    arena_free(&arena);
    return saved || error_set(error, "the saved state is not that of a B1700");
}

static void describe(const void *unit, struct buffer *text)
{
    const struct b1700 *cpu = unit;

    mcp_show_summary((struct memory_view){cpu->memory.words, cpu->memory.count}, text);
}

const struct unit_type b1700_type = {
    .name = "b1700",
    .summary = "B1700 processor and memory, with GISMO and the MCP",
    .options = mcp_options,
    .create = create,
    .destroy = destroy,
    .handle = handle,
    .save = save,
    .load = load,
    .pages = pages,
    .describe = describe,
    .store = store,
    .run = run,
};
