/* The 6600 CPU as a unit: exchange jumps come in, signals to MTR go out, and it keeps the time. */
#include "cpu/cdc6600/cdc6600.h"

#include "cpu/cdc6600/interpreter.h"
#include "cpu/cdc6600/timing.h"
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "proto/cdc6600_cpu.pb-c.h"

#include <inttypes.h>

/* No word or exchange starts after this, so that adding to a time cannot overflow. */
#define LAST_NS (NEVER_NS - SECOND_NS)

struct cdc6600 {
    uint32_t supervisor;
    struct pages memory;
    struct interpreter *interpreter;
    struct processor *processor;

    uint64_t time_ns;       /* when the next word starts, or the last one ended */
    uint64_t call_heard_ns; /* when the program's last call reaches MTR */
    uint32_t package, job;  /* of the last exchange jump */
};

static void *create(const Gh__Installation *installation, const Gh__UnitConfig *config)
{
    struct cdc6600 *cpu = alloc_zeroed(1, sizeof *cpu);
    uint32_t words = (uint32_t)smaller(installation->memory_words, CDC6600_MEMORY_WORDS);

    (void)config;
    cpu->supervisor = installation->supervisor;
    pages_create(&cpu->memory, words * sizeof(uint64_t));
    cpu->interpreter = interpreter_create((uint64_t *)(void *)cpu->memory.bytes, words);
    cpu->processor = interpreter_processor(cpu->interpreter);
    return cpu;
}

static void destroy(void *unit)
{
    struct cdc6600 *cpu = unit;

    interpreter_destroy(cpu->interpreter);
    pages_destroy(&cpu->memory);
    free(cpu);
}

static struct pages *pages(void *unit)
{
    return &((struct cdc6600 *)unit)->memory;
}

static void store(void *unit, uint32_t address, const uint64_t *words, size_t count)
{
    processor_write(((struct cdc6600 *)unit)->processor, address, words, count);
}

static bool is_running(const struct cdc6600 *cpu)
{
    return cpu->processor->activity == PROCESSOR_RUNNING;
}

static void catch_up(struct cdc6600 *cpu, const struct turn *turn)
{
    if (cpu->time_ns < turn_now(turn))
        cpu->time_ns = turn_now(turn);
    cpu->time_ns = smaller(cpu->time_ns, LAST_NS);
}

static void exchange(struct cdc6600 *cpu, struct turn *turn, uint32_t package)
{
    if (!processor_exchange(cpu->processor, package))
        return;
    catch_up(cpu, turn);
    cpu->time_ns += EXCHANGE_CYCLES * MINOR_CYCLE_NS;
    cpu->call_heard_ns = 0;
    cpu->package = package;
    cpu->job = turn_event(turn)->job;
    turn_memory_changed(turn, package, EXCHANGE_PACKAGE_WORDS);
}

static void handle(void *unit, struct turn *turn, const Gh__Body *body)
{
    struct cdc6600 *cpu = unit;

    if (body->kind_case != GH__BODY__KIND_EXCHANGE_JUMP ||
        body->exchange_jump->n_packages > CDC6600_MOST_PACKAGES)
        return;
    for (size_t i = 0; i < body->exchange_jump->n_packages; i++)
        exchange(cpu, turn, body->exchange_jump->packages[i]);
    turn_cpu_time(turn, cpu->time_ns, is_running(cpu));
}

/* Returns the time at which it arrives. */
static uint64_t send_signal(const struct cdc6600 *cpu, struct turn *turn, Gh__CpuSignal *signal)
{
    uint64_t arrival_ns = cpu->time_ns + CDC6600_SIGNAL_DELAY_NS;

    signal->package = cpu->package;
    turn_set_job(turn, cpu->job);
    turn_send(turn, cpu->supervisor, arrival_ns - turn_now(turn),
              BODY(CPU_SIGNAL, cpu_signal, signal));
    return arrival_ns;
}

static void signal_call(struct cdc6600 *cpu, struct turn *turn)
{
    Gh__CpuSignal signal = GH__CPU_SIGNAL__INIT;

    signal.kind = GH__CPU_SIGNAL__KIND__CALL;
    signal.word = cpu->processor->call.word;
    signal.p = cpu->processor->call.p;
    cpu->call_heard_ns = send_signal(cpu, turn, &signal);
}

static void signal_stop(const struct cdc6600 *cpu, struct turn *turn)
{
    Gh__CpuSignal signal = GH__CPU_SIGNAL__INIT;

    signal.kind = GH__CPU_SIGNAL__KIND__PROGRAM_STOP;
    signal.p = cpu->processor->stop_p;
    if (cpu->processor->activity == PROCESSOR_ERROR_EXIT) {
        signal.kind = GH__CPU_SIGNAL__KIND__ERROR_EXIT;
        signal.condition = cpu->processor->conditions;
    }
    send_signal(cpu, turn, &signal);
}

static void run_words(struct cdc6600 *cpu, uint64_t until_ns)
{
    uint64_t cycles = (until_ns - cpu->time_ns + MINOR_CYCLE_NS - 1) / MINOR_CYCLE_NS;

    cpu->time_ns += interpreter_run(cpu->interpreter, cycles) * MINOR_CYCLE_NS;
}

static void run(void *unit, struct turn *turn, uint64_t until_ns)
{
    struct cdc6600 *cpu = unit;
    struct processor *processor = cpu->processor;

    until_ns = smaller(until_ns, LAST_NS);
    if (is_running(cpu))
        catch_up(cpu, turn);
    while (is_running(cpu) && cpu->time_ns < until_ns) {
        /* MTR will find in RA+1 whatever is stored there before it looks: that needs no signal. */
        bool call_is_on_its_way = cpu->time_ns < cpu->call_heard_ns;

        run_words(cpu, call_is_on_its_way ? smaller(until_ns, cpu->call_heard_ns) : until_ns);
        if (processor->call.word && !call_is_on_its_way) {
            signal_call(cpu, turn);
            until_ns = smaller(until_ns, cpu->call_heard_ns);
        }
        processor->call = (struct call){0};
        if (!is_running(cpu))
            signal_stop(cpu, turn);
    }
    if (processor->changed.end)
        turn_memory_changed(turn, processor->changed.first,
                            processor->changed.end - processor->changed.first);
    processor->changed = EMPTY_SPAN;
    turn_cpu_time(turn, cpu->time_ns, is_running(cpu));
}

_Static_assert((int)PROCESSOR_IDLE == GH__CDC6600_CPU__ACTIVITY__IDLE &&
                   (int)PROCESSOR_RUNNING == GH__CDC6600_CPU__ACTIVITY__RUNNING &&
                   (int)PROCESSOR_STOPPED == GH__CDC6600_CPU__ACTIVITY__STOPPED &&
                   (int)PROCESSOR_ERROR_EXIT == GH__CDC6600_CPU__ACTIVITY__ERROR_EXIT,
               "an activity is saved as its number");

static void save(const void *unit, struct buffer *state)
{
    const struct cdc6600 *cpu = unit;
    uint64_t registers[EXCHANGE_PACKAGE_WORDS];
    Gh__Cdc6600Cpu saved = GH__CDC6600_CPU__INIT;

    registers_to_package(&cpu->processor->registers, registers);
    saved.registers = registers;
    saved.n_registers = EXCHANGE_PACKAGE_WORDS;
    saved.activity = (Gh__Cdc6600Cpu__Activity)cpu->processor->activity;
    saved.conditions = cpu->processor->conditions;
    saved.stop_p = cpu->processor->stop_p;
    saved.time_ns = cpu->time_ns;
    saved.call_heard_ns = cpu->call_heard_ns;
    saved.package = cpu->package;
    saved.job = cpu->job;
    message_pack(&saved, state);
}

static bool restore(struct cdc6600 *cpu, const Gh__Cdc6600Cpu *saved, struct error *error)
{
    struct registers registers;

    if (!saved || saved->n_registers != EXCHANGE_PACKAGE_WORDS)
        return error_set(error, "the saved state is not that of a 6600 CPU");
    registers_from_package(&registers, saved->registers);
    if ((unsigned)saved->activity > PROCESSOR_ERROR_EXIT ||
        (saved->activity == GH__CDC6600_CPU__ACTIVITY__IDLE) != !registers.fl ||
        saved->conditions > EXIT_ALL || saved->stop_p > ADDRESS_MASK)
        return error_set(error, "the saved state is one that a 6600 CPU cannot be in");
    processor_start(cpu->processor, &registers);
    cpu->processor->activity = (enum activity)saved->activity;
    cpu->processor->conditions = saved->conditions;
    cpu->processor->stop_p = saved->stop_p;
    cpu->time_ns = saved->time_ns;
    cpu->call_heard_ns = saved->call_heard_ns;
    cpu->package = saved->package;
    cpu->job = saved->job;
    return true;
}

static bool load(void *unit, struct bytes state, struct error *error)
{
    struct arena arena = {0};
    bool loaded = restore(unit, message_unpack(&arena, &gh__cdc6600_cpu__descriptor, state), error);

    arena_free(&arena);
    return loaded;
}

static void describe(const void *unit, struct buffer *text)
{
    const struct processor *processor = ((const struct cdc6600 *)unit)->processor;

    switch (processor->activity) {
    case PROCESSOR_IDLE:
        buffer_append_text(text, "idle");
        return;
    case PROCESSOR_RUNNING:
        buffer_printf(text, "running at P %06o", processor->registers.p);
        break;
    case PROCESSOR_STOPPED:
        buffer_printf(text, "program stop at P %06o", processor->stop_p);
        break;
    case PROCESSOR_ERROR_EXIT:
        buffer_printf(text, "error exit %o at P %06o", processor->conditions, processor->stop_p);
        break;
    }
    buffer_printf(text, ", RA %06o, FL %06o", processor->registers.ra, processor->registers.fl);
}

static void examine(const void *unit, struct buffer *text)
{
    const struct registers *registers = &((const struct cdc6600 *)unit)->processor->registers;

    buffer_printf(text, "P  %06o  RA %06o  FL %06o  EM %o\n", registers->p, registers->ra,
                  registers->fl, registers->exit_mode);
    for (unsigned n = 0; n < REGISTERS_PER_BANK; n++)
        buffer_printf(text, "A%u %06o  B%u %06o  X%u %020" PRIo64 "\n", n, registers->a[n], n,
                      registers->b[n], n, registers->x[n]);
}

const struct unit_type cdc6600_type = {
    .name = "cdc6600",
    .summary = "6600 central processor and memory",
    .create = create,
    .destroy = destroy,
    .handle = handle,
    .save = save,
    .load = load,
    .pages = pages,
    .describe = describe,
    .examine = examine,
    .store = store,
    .run = run,
};
