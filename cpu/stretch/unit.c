/* Stretch's processor as a unit: it holds the memory and the time, and calls the supervisor. */
#include "cpu/stretch/unit.h"

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "mtr/stretch/stretch.h"
#include "proto/stretch_state.pb-c.h"

/* Nothing starts after this, so that adding to a time cannot overflow. */
#define LAST_NS (NEVER_NS / 2)

struct stretch_cpu {
    struct pages memory;
    struct sp sp;
};

static void *create(const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct stretch_cpu *cpu = alloc_zeroed(1, sizeof *cpu);

    (void)config;
    pages_create(&cpu->memory, STRETCH_MEMORY_WORDS * sizeof(uint64_t));
    sp_open(&cpu->sp, installation, (uint64_t *)(void *)cpu->memory.bytes);
    return cpu;
}

static struct pages *pages(void *unit)
{
    return &((struct stretch_cpu *)unit)->memory;
}

static struct sp *sp_of(const void *unit)
{
    return &((struct stretch_cpu *)unit)->sp;
}

static void destroy(void *unit)
{
    buffer_free(&sp_of(unit)->work);
    pages_destroy(pages(unit));
    free(unit);
}

static void store(void *unit, uint32_t address, const uint64_t *words, size_t count)
{
    memcpy(sp_of(unit)->memory + address, words, count * sizeof *words);
}

static struct sp *caught_up(void *unit, const struct turn *turn)
{
    struct sp *sp = sp_of(unit);

    sp->time_ns = smaller(larger(sp->time_ns, turn_now(turn)), LAST_NS);
    return sp;
}

static void report_time(const struct sp *sp, struct turn *turn)
{
    turn_cpu_time(turn, sp->time_ns, sp_has_work(sp) && sp->time_ns < LAST_NS);
}

static void handle(void *unit, struct turn *turn, const Gh__Body *body)
{
    sp_take_event(caught_up(unit, turn), turn, body);
    report_time(sp_of(unit), turn);
}

static void run(void *unit, struct turn *turn, uint64_t until_ns)
{
    sp_run(caught_up(unit, turn), turn, smaller(until_ns, LAST_NS));
    report_time(sp_of(unit), turn);
}

static void save(const void *unit, struct buffer *state)
{
    Gh__StretchCpu saved = GH__STRETCH_CPU__INIT;

    saved.time_ns = sp_of(unit)->time_ns;
    saved.work_area = field_of_bytes(buffer_bytes(&sp_of(unit)->work));
    message_pack(&saved, state);
}

static bool load(void *unit, struct bytes state, struct error *error)
{
    struct arena arena = {0};
    const Gh__StretchCpu *saved = message_unpack(&arena, &gh__stretch_cpu__descriptor, state);
    bool sound = saved && saved->work_area.len <= SP_MOST_WORK_BYTES;

    if (sound) {
        sp_of(unit)->time_ns = saved->time_ns;
        buffer_append(&sp_of(unit)->work, saved->work_area.data, saved->work_area.len);
    }
    arena_free(&arena);
    return sound || error_set(error, "the saved state is not that of Stretch's processor");
}

static void describe(const void *unit, struct buffer *text)
{
    sp_describe(sp_of(unit)->tables, text);
}

const struct unit_type stretch_cpu_type = {
    .name = "stretch-cpu",
    .summary = "Stretch's processor and memory, with the supervisory program",
    .options = stretch_options,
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
