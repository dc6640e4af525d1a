/* Who waits for what, and the decoders of the tables. */
#include "mtr/gecos/displays.h"

#include "mtr/gecos/ios/gepr.h"
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/mass.h"
#include "mtr/gecos/remote/remote.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

/* A supervisor that is only looked at. False if the memory is not a whole machine's. */
static bool view_of(struct memory_view memory, struct gecos *view)
{
    *view = (struct gecos){.memory = (uint64_t *)memory.words};
    gecos_name_steps(view);
    return memory.count >= GE_MEMORY_WORDS;
}

/* As the installation spells it. */
static struct gecos_text unit_name(const struct gecos *gecos, uint32_t sct)
{
    struct gecos_text name = device_name(gecos, sct);

    for (char *at = name.text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return name;
}

static const char *name_among(const char *const *names, size_t count, uint32_t index)
{
    return index < count && names[index] ? names[index] : "?";
}

#define NAME_AMONG(names, index) name_among(names, COUNT_OF(names), index)

/* The request that is most likely to be what holds the program up, or 0. */
static uint32_t awaited_entry(const struct gecos *gecos, uint32_t program)
{
    uint32_t found = 0;

    FOR_EACH_ENTRY (entry, program) {
        uint32_t state = get(gecos, entry, ENTRY_STATE);

        if ((state == ENTRY_LINKED || state == ENTRY_IN_TRANSMISSION) &&
            (!found || get(gecos, get(gecos, entry, ENTRY_SCT), SCT_STOPPED)))
            found = entry;
    }
    return found;
}

static void show_awaited_io(const struct gecos *gecos, uint32_t entry, struct buffer *text)
{
    uint32_t sct = get(gecos, entry, ENTRY_SCT);

    buffer_printf(text, "waits for %s", unit_name(gecos, sct).text);
    if (get(gecos, sct, SCT_STOPPED))
        buffer_printf(text, " (%s)", gepr_trouble(gecos, sct));
    else if (get(gecos, entry, ENTRY_GESPECED))
        buffer_append_text(text, " (a special interrupt)");
    else if (get(gecos, sct, SCT_TYPE) == DEVICE_TYPE_TYPEWRITER &&
             !get(gecos, entry, ENTRY_MASTER) &&
             entry_command(gecos, entry).device_command == GE_TYPEWRITER_READ)
        buffer_append_text(text, " (the operator's REPLY)");
}

void gecos_show_state(const struct gecos *gecos, uint32_t program, struct buffer *text)
{
    static const char *const awaited[] = {
        [WAIT_WORK] = "work",
        [WAIT_RESOURCES] = "room for another job",
        [WAIT_FILE_SPACE] = "room on mass storage",
        [WAIT_WORK_AREA] = "its turn at GMAP or the loader",
        [WAIT_TYPEWRITER] = "the typewriter to catch up",
        [WAIT_ACCOUNTING] = "the accounting tape",
    };
    enum gecos_step step = program_step(gecos, program);
    uint32_t wait = get(gecos, program, SSA_WAIT), entry = awaited_entry(gecos, program);
    bool blocked = wait == WAIT_SYSTEM_IO || wait == WAIT_OWN_IO ||
                   get(gecos, program, SSA_ROADBLOCKED) || get(gecos, program, SSA_RELINQUISHED);

    if (remote_show_wait(gecos, program, text))
        return;
    if (blocked && entry)
        show_awaited_io(gecos, entry, text);
    else if (wait == WAIT_NOTHING)
        buffer_append_text(text, "is executing");
    else if (wait == WAIT_SYSTEM_PROGRAM)
        buffer_append_text(text, step == STEP_BEING_READ ? "is being read by GEIN"
                                                         : "waits for GEOT to print it");
    else if (step == STEP_ALLOCATE && wait == WAIT_RESOURCES)
        buffer_printf(text, "waits for %s",
                      gecos_text_at(gecos, program + SSA_NOTE, SSA_NOTE_WORDS).text);
    else
        buffer_printf(text, "waits for %s", NAME_AMONG(awaited, wait));
}

void gecos_show_jobs(const struct gecos *gecos, struct buffer *text)
{
    FOR_EACH_JOB (job) {
        if (program_step(gecos, job) == STEP_NONE)
            continue;
        buffer_printf(
            text, "job %u (%s) ", get(gecos, job, SSA_JOB),
            (get(gecos, job, SSA_SIZE) ? activity_name(gecos, job) : snumb_of(gecos, job)).text);
        gecos_show_state(gecos, job, text);
        buffer_append_char(text, '\n');
    }
}

static bool is_held_up(const struct gecos *gecos, uint32_t program)
{
    return program_step(gecos, program) != STEP_NONE && get(gecos, program, SSA_WAIT) != WAIT_WORK;
}

void gecos_show_waits(struct memory_view memory, struct buffer *text)
{
    struct gecos view;

    if (!view_of(memory, &view))
        return;
    gecos_show_jobs(&view, text);
    for (uint32_t program = SSAS; program < FIRST_JOB_SSA; program += SSA_WORDS) {
        if (!is_held_up(&view, program))
            continue;
        buffer_printf(text, "%s ", snumb_of(&view, program).text);
        gecos_show_state(&view, program, text);
        buffer_append_char(text, '\n');
    }
    FOR_EACH_SCT (sct)
        if (get(&view, sct, SCT_POWER_OFF) && sct == get(&view, CR, CR_READER))
            buffer_printf(text, "GEIN waits for %s (POWER OFF)\n", unit_name(&view, sct).text);
}

void gecos_read_gauges(struct memory_view memory, struct machine_gauges *gauges)
{
    const struct gecos view = {.memory = (uint64_t *)memory.words}, *gecos = &view;
    struct io_queue queue;

    if (memory.count < GE_MEMORY_WORDS)
        return;

    uint32_t running = get(gecos, CR, CR_RUNNING);

    if (running) {
        gauges->cpu_job = get(gecos, running, SSA_JOB);
        snprintf(gauges->cpu_job_name, sizeof gauges->cpu_job_name, "%.15s",
                 snumb_of(gecos, running).text);
    }
    FOR_EACH_CHANNEL (channel) {
        ios_list_queue(gecos, channel, &queue);
        for (size_t i = 0; i < queue.count; i++)
            if (get(gecos, queue.entries[i], ENTRY_STATE) == ENTRY_LINKED &&
                !get(gecos, queue.entries[i], ENTRY_GESPECED))
                gauges->waiting[channel_number(channel)]++;
    }
}

void gecos_show_summary(const struct gecos *gecos, struct buffer *text)
{
    uint32_t running = get(gecos, CR, CR_RUNNING), first = 0, jobs = 0;

    FOR_EACH_JOB (job) {
        if (program_step(gecos, job) == STEP_NONE)
            continue;
        jobs++;
        if (!first || get(gecos, job, SSA_SERIAL) < get(gecos, first, SSA_SERIAL))
            first = job;
    }
    if (running) {
        buffer_printf(text, "running %s at %06o", activity_name(gecos, running).text,
                      gecos->core->registers.ic);
    } else if (first) {
        buffer_printf(text, "%s ", snumb_of(gecos, first).text);
        gecos_show_state(gecos, first, text);
    } else {
        buffer_append_text(text, "idle");
    }
    if (jobs > 1)
        buffer_printf(text, "; %u jobs in all", jobs);
}

void gecos_show_word(uint64_t word, struct buffer *text)
{
    buffer_printf(text, "%012" PRIo64 "  ", word & GE_WORD_MASK);
    ge_bcd_unpack(&word, 1, text);
}

static void show_device(const struct gecos *gecos, uint32_t sct, struct buffer *text)
{
    uint32_t owner = get(gecos, sct, SCT_OWNER);

    buffer_printf(text, "%06o  %-15s %s  %02o  %02o  %-6s %8u", sct, unit_name(gecos, sct).text,
                  module_of(gecos, sct)->name, channel_number(ios_ilpcx(gecos, sct)),
                  get(gecos, sct, SCT_DEVICE), owner ? snumb_of(gecos, owner).text : "-",
                  get(gecos, sct, SCT_CONNECTS));
    if (get(gecos, sct, SCT_LINK_TABLE))
        buffer_printf(text, "  free: %u LINKs, %u LLINKs", links_count_free(gecos, sct, MASS_LINK),
                      links_count_free(gecos, sct, MASS_LLINK));
    if (get(gecos, sct, SCT_TYPE) == DEVICE_TYPE_TAPE)
        buffer_printf(text, "  EOF %u, RECCNT %u%s%s%s", get(gecos, sct, TAPE_FILES),
                      get(gecos, sct, TAPE_RECORDS),
                      get(gecos, sct, TAPE_LOW_DENSITY) ? ", LO" : "",
                      get(gecos, sct, TAPE_LOST) ? ", LOST" : "",
                      get(gecos, sct, TAPE_END_OF_TAPE) ? ", EOT" : "");
    if (get(gecos, sct, SCT_STOPPED) || get(gecos, sct, SCT_POWER_OFF))
        buffer_printf(text, "  %s",
                      get(gecos, sct, SCT_POWER_OFF) ? "POWER OFF" : gepr_trouble(gecos, sct));
    buffer_append_text(text, get(gecos, sct, SCT_BUSY) ? "  busy\n" : "\n");
}

static void show_scts(struct memory_view memory, struct buffer *text)
{
    struct gecos view;

    if (!view_of(memory, &view))
        return;
    buffer_append_text(text, "SCT     DEVICE          MODULE  CH  AD  OWNER  CONNECTS\n");
    FOR_EACH_SCT (sct)
        if (get(&view, sct, SCT_TYPE))
            show_device(&view, sct, text);
}

static void show_entry(const struct gecos *gecos, uint32_t entry, struct buffer *text)
{
    static const char *const states[] = {"open",         "building", "linked",
                                         "transmission", "GEPR",     "courtesy call"};

    buffer_printf(text, "%06o  %-6s %-15s %-13s %012" PRIo64 " %012" PRIo64 " %012" PRIo64 "%s%s\n",
                  entry, snumb_of(gecos, entry_program(gecos, entry)).text,
                  unit_name(gecos, get(gecos, entry, ENTRY_SCT)).text,
                  NAME_AMONG(states, get(gecos, entry, ENTRY_STATE)),
                  peek(gecos, entry + ENTRY_COMMAND), peek(gecos, entry + ENTRY_SEEK),
                  peek(gecos, entry + ENTRY_SMX1),
                  get(gecos, entry, ENTRY_STOPPED) ? " stopped" : "",
                  get(gecos, entry, ENTRY_GESPECED) ? " GESPECed" : "");
}

static void show_queue(const struct gecos *gecos, uint32_t head, struct buffer *text)
{
    struct io_queue queue;

    ios_list_queue(gecos, head, &queue);
    for (size_t i = 0; i < queue.count; i++)
        show_entry(gecos, queue.entries[i], text);
}

static void show_queues(struct memory_view memory, struct buffer *text)
{
    struct gecos view;

    if (!view_of(memory, &view))
        return;
    buffer_append_text(
        text, "ENTRY   OWNER  DEVICE          STATUS        COMMAND      SEEK         DCW\n");
    FOR_EACH_CHANNEL (channel)
        show_queue(&view, channel, text);
    FOR_EACH_JOB (job)
        show_queue(&view, job, text);
}

static void show_pats(struct memory_view memory, struct buffer *text)
{
    static const char *const kinds[] = {"free", "linked", "random", "data", "sysout", "device"};
    static const char *const system_files[] = {"input", "sysout", "window"};
    struct gecos view;

    if (!view_of(memory, &view))
        return;
    buffer_append_text(text, "PAT     OWNER  FILE   KIND   DEVICE           SIZE   END    AT\n");
    FOR_EACH_JOB (job) {
        for (uint32_t i = 0, pat = job + SSA_PATS; i < SSA_PAT_COUNT; i++, pat += PAT_WORDS) {
            struct ge_bcd_name code = ge_bcd_pair_name(get(&view, pat, PAT_FILE_CODE));

            if (get(&view, pat, PAT_KIND) != PAT_FREE)
                buffer_printf(text, "%06o  %-6s %-6s %-6s %-15s %5u %5u %5u%s\n", pat,
                              snumb_of(&view, job).text,
                              i < COUNT_OF(system_files) ? system_files[i] : code.text,
                              NAME_AMONG(kinds, get(&view, pat, PAT_KIND)),
                              unit_name(&view, get(&view, pat, PAT_SCT)).text,
                              get(&view, pat, PAT_SIZE), get(&view, pat, PAT_END),
                              get(&view, pat, PAT_POSITION),
                              get(&view, pat, PAT_SAVED) ? "  saved" : "");
        }
    }
}

static void show_programs(struct memory_view memory, struct buffer *text)
{
    struct gecos view;

    if (!view_of(memory, &view))
        return;
    buffer_append_text(text, "SSA     NO  SNUMB  STEP    LAL     SIZE    IC\n");
    FOR_EACH_PROGRAM (program) {
        if (program_step(&view, program) == STEP_NONE)
            continue;
        buffer_printf(text, "%06o  %2u  %-6s %-6s  %06o  %06o  %06o  ", program,
                      ssa_number(program), snumb_of(&view, program).text,
                      gecos_text_at(&view, program + SSA_STEP, 1).text,
                      get(&view, program, SSA_LAL), get(&view, program, SSA_SIZE),
                      program_registers(&view, program).ic);
        gecos_show_state(&view, program, text);
        buffer_append_char(text, '\n');
    }
}

static void show_lines(struct memory_view memory, struct buffer *text)
{
    struct gecos view;

    if (view_of(memory, &view))
        remote_show_lines(&view, text);
}

const struct machine_table gecos_tables[] = {
    {"sct", "the system configuration tables: each device, its owner and its state", show_scts},
    {"queues", "the I/O entries on each channel's queue, and those awaiting courtesy calls",
     show_queues},
    {"pat", "the peripheral assignment tables: each job's files, in records of 320 words",
     show_pats},
    {"programs", "the slave service areas: each program's step and memory", show_programs},
    {"lines", "the line tables: each station that is signed on, its mode and its program",
     show_lines},
    {0},
};
