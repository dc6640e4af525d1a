/* Running the activities: limits, faults, aborts and courtesy calls. */
#include "lib/base/alloc.h"

#include "lib/base/bounds.h"
#include "lib/ge/bcd.h"
#include "mtr/gecos_mme/machine.h"

#include <stdarg.h>
#include <stdio.h>

#define HUNDREDTH_OF_HOUR_NS (36 * SECOND_NS)
#define ENTRY_NS (100 * MICROSECOND_NS) /* for each MME or fault */
#define WORD_NS MICROSECOND_NS
#define WRAP_UP_NS SECOND_NS

enum {
    USUAL_HUNDREDTHS = 5,
    USUAL_MEMORY_WORDS = 17 * GECOS_MEMORY_BLOCK_WORDS,
    WRAP_UP_LINES = 100,
    SWITCH_DUMP = 0,
    SWITCH_ON1 = 6,
    ABORTED_BY_SYSTEM = 1,
    ABORTED_BY_GEBORT = 2,
};

void mme_trace(struct gecos_mme_machine *machine, const char *format, ...)
{
    char text[sizeof(struct error)];
    va_list arguments;

    if (!machine->trace.call)
        return;

    int used = snprintf(text, sizeof text, "%06o  ", machine->core.registers.ic);

    va_start(arguments, format);
    vsnprintf(text + used, sizeof text - (size_t)used, format, arguments);
    va_end(arguments);
    machine->trace.call(text, machine->trace.context);
}

void mme_charge(struct gecos_mme_machine *machine, uint64_t words)
{
    machine->core.time_ns += words * WORD_NS;
}

void mme_resize(struct gecos_mme_machine *machine, uint32_t words)
{
    machine->run.size = words;
    machine->core.registers.bar = ge635_bar(0, words);
}

/* The first abort is the one that is reported. */
static void report_abort(struct gecos_mme_machine *machine, enum gecos_abort abort,
                         const char *detail)
{
    const struct ge635_registers *registers = &machine->core.registers;
    struct ge_bcd_name own_code = ge_bcd_pair_name(registers->q);
    struct error error;

    error_write(&error, "%s: aborted at %06o: %s %s%s%s", machine->program_name, registers->ic,
                abort == ABORT_GEBORT ? own_code.text : gecos_abort_code(abort),
                gecos_abort_reason(abort), detail ? ": " : "", detail ? detail : "");
    mme_refuse(machine, &error);
    machine->ending = GECOS_MME_ABORTED;
}

void mme_abort(struct gecos_mme_machine *machine, enum gecos_abort abort, const char *detail)
{
    struct mme_run *run = &machine->run;
    struct ge635_registers *registers = &machine->core.registers;
    uint64_t *prefix = machine->core.memory;
    uint32_t wrap_up = ge_upper(prefix[PREFIX_WRAP_UP]);
    bool own = abort == ABORT_GEBORT;

    run->ended = run->wrapping_up || !wrap_up;
    if (run->wrapping_up)
        return;
    report_abort(machine, abort, detail);
    prefix[PREFIX_ABORT] = ge_halves(registers->ic, 0) |
                           ge_with_field(0, 22, 23, own ? ABORTED_BY_GEBORT : ABORTED_BY_SYSTEM) |
                           ge_with_field(0, 24, 35, own ? registers->q : abort);
    prefix[PREFIX_ABORT_IC] = ge_halves(registers->ic, registers->ir);
    run->wrapping_up = true;
    run->in_courtesy_call = false;
    run->courtesy_count = 0;
    run->loop_ns = NEVER_NS;
    if (run->end_ns < machine->core.time_ns + WRAP_UP_NS)
        run->end_ns = machine->core.time_ns + WRAP_UP_NS;
    if (wrap_up)
        registers->ic = wrap_up;
}

bool mme_output_is_within_limits(struct gecos_mme_machine *machine)
{
    uint32_t most_lines = machine->run.activity->limits.lines;

    if (machine->stored > MME_MOST_STORED_BYTES)
        mme_abort(machine, ABORT_OUTPUT_LIMIT, "the files hold more than 256 MiB");
    else if (most_lines &&
             machine->run.lines > most_lines + (machine->run.wrapping_up ? WRAP_UP_LINES : 0))
        mme_abort(machine, ABORT_OUTPUT_LIMIT, "more lines than $ LIMITS allows");
    else
        return true;
    return false;
}

void mme_begin_courtesy_call(struct gecos_mme_machine *machine)
{
    struct mme_run *run = &machine->run;

    mme_trace(machine, "courtesy call to %06o", run->courtesy_calls[0]);
    run->interrupted = machine->core.registers;
    run->in_courtesy_call = true;
    machine->core.registers.ic = run->courtesy_calls[0];
    memmove(run->courtesy_calls, run->courtesy_calls + 1,
            --run->courtesy_count * sizeof *run->courtesy_calls);
}

static void take_fault(struct gecos_mme_machine *machine, struct ge635_stop stop)
{
    struct ge635_registers *registers = &machine->core.registers;
    struct fault_pair pair = slave_fault_pair(stop.fault);
    uint64_t *words = &machine->core.memory[pair.address];
    char detail[sizeof "address 777777777777"];

    mme_trace(machine, "%s", ge635_fault_name(stop.fault));
    if (pair.exists)
        words[0] = ge_halves(registers->ic + 1, registers->ir);
    if (pair.exists && words[1] & GE_WORD_MASK) {
        registers->ic = pair.address + 1;
        return;
    }
    snprintf(detail, sizeof detail, "address %06o", stop.address);
    mme_abort(machine, pair.abort, stop.fault == GE635_FAULT_MEMORY ? detail : NULL);
}

static void end_loop_time(struct gecos_mme_machine *machine)
{
    uint32_t handler = ge_lower(machine->core.memory[PREFIX_WRAP_UP]);

    machine->run.loop_ns = NEVER_NS;
    if (handler)
        machine->core.registers.ic = handler;
    else
        mme_abort(machine, ABORT_RUN_TIME, "the time that GELOOP allowed");
}

static void run_to_next_event(struct gecos_mme_machine *machine)
{
    struct mme_run *run = &machine->run;
    struct ge635 *core = &machine->core;
    uint64_t call_ns =
        run->courtesy_count && !run->in_courtesy_call ? run->courtesy_due_ns : NEVER_NS;
    struct ge635_stop stop = ge635_run(core, smaller(call_ns, smaller(run->end_ns, run->loop_ns)));

    if (stop.fault)
        core->time_ns += ENTRY_NS;
    if (stop.fault == GE635_FAULT_MME)
        mme_enter(machine, stop.address);
    else if (stop.fault)
        take_fault(machine, stop);
    else if (core->time_ns >= run->end_ns)
        mme_abort(machine, ABORT_RUN_TIME, NULL);
    else if (core->time_ns >= run->loop_ns)
        end_loop_time(machine);
    else
        mme_begin_courtesy_call(machine);
}

static uint32_t memory_for(const struct mme_activity *activity)
{
    size_t words = activity->limits.memory_words;

    if (!words)
        words = activity->image.word_count > USUAL_MEMORY_WORDS ? activity->image.word_count
                                                                : USUAL_MEMORY_WORDS;
    words += -words % GECOS_MEMORY_BLOCK_WORDS;
    return words < MME_MOST_MEMORY_WORDS ? (uint32_t)words : MME_MOST_MEMORY_WORDS;
}

static uint64_t time_for(const struct gecos_mme_machine *machine,
                         const struct mme_activity *activity)
{
    uint32_t hundredths = activity->limits.hundredths_of_hour;

    if (machine->time_limit_ns)
        return smaller(machine->time_limit_ns, NEVER_NS / 2);
    return (hundredths ? hundredths : USUAL_HUNDREDTHS) * HUNDREDTH_OF_HOUR_NS;
}

static void fill_memory(struct gecos_mme_machine *machine, const struct mme_activity *activity)
{
    uint64_t *memory = machine->core.memory = alloc_zeroed(GE_MEMORY_WORDS, sizeof *memory);

    machine->core.memory_words = GE_MEMORY_WORDS;
    memcpy(memory, activity->image.words, activity->image.word_count * sizeof *memory);
    if (!*machine->snumb)
        return;
    memory[PREFIX_SNUMB] =
        ge_with_character(ge_bcd_word(machine->snumb) >> GE_CHARACTER_BITS, 0, activity->number);
    memory[PREFIX_LOAD_LIMITS] = ge_halves(GLOAD_ORIGIN, activity->image.word_count - 1);
    ge_bcd_pack(machine->ident, strlen(machine->ident), &memory[PREFIX_IDENT],
                PREFIX_WORDS - PREFIX_IDENT);
}

/* The switch word goes on from one activity to the next. */
static uint64_t switches_for(const struct mme_activity *activity, uint64_t switches)
{
    switches |= ge_with_field(0, SWITCH_DUMP, SWITCH_DUMP, !!(activity->options & OPTION_DUMP));
    for (unsigned n = 0; n < CONTROL_SWITCHES; n++)
        if (activity->options & (unsigned)OPTION_ON1 << n)
            switches = ge_with_field(switches, SWITCH_ON1 + n, SWITCH_ON1 + n, 1);
    return switches;
}

static void run_activity(struct gecos_mme_machine *machine, const struct mme_activity *activity)
{
    struct ge635 *core = &machine->core;

    free(core->memory);
    fill_memory(machine, activity);
    machine->run = (struct mme_run){.activity = activity,
                                    .switches = switches_for(activity, machine->run.switches),
                                    .start_ns = core->time_ns,
                                    .end_ns = core->time_ns + time_for(machine, activity),
                                    .loop_ns = NEVER_NS};
    core->registers = (struct ge635_registers){.ic = activity->image.entry};
    core->timer_zero_ns = machine->run.end_ns;
    mme_resize(machine, memory_for(activity));
    while (!machine->run.ended)
        run_to_next_event(machine);
    if (machine->ending == GECOS_MME_ABORTED && activity->options & OPTION_DUMP)
        mme_dump(machine);
    for (size_t i = 0; i < activity->file_count; i++)
        if (activity->files[i].file && activity->files[i].disposition != 'C')
            activity->files[i].file->position = 0;
}

enum gecos_mme_ending gecos_mme_run(struct gecos_mme_machine *machine)
{
    if (!machine->program_name || machine->has_run) {
        mme_refuse(machine, machine->has_run ? &(struct error){"a machine runs only once"}
                                             : &(struct error){"no program has been loaded"});
        return GECOS_MME_BAD_INPUT;
    }
    machine->has_run = true;
    buffer_truncate(&machine->message, 0);
    for (size_t i = 0; i < machine->activity_count && machine->ending == GECOS_MME_FINISHED; i++)
        run_activity(machine, &machine->activities[i]);
    return machine->ending;
}
