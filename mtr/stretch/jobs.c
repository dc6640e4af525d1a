/* A job's beginning and end: its memory, and the actual units that its symbols stand for. */
#include "mtr/stretch/supervisor.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

enum {
    NO_ACTUAL = SP_MOST_ENTRIES
};

void sp_abort(struct sp *sp, struct sp_program *job, const char *format, ...)
{
    enum sp_step step = sp_step_of(job);
    va_list arguments;

    if (!job->reason[0]) {
        va_start(arguments, format);
        vsnprintf(job->reason, sizeof job->reason, format, arguments);
        va_end(arguments);
        sp_tell(sp, "%" PRIu64 " %s ABORTED: %s", job->job, SP_TEXT(job->name),
                SP_TEXT(job->reason));
    }
    if (step == STEP_ASSIGN || step == STEP_RUN)
        sp_go(job, STEP_DRAIN);
    job->wait = SP_READY;
}

struct span {
    uint64_t first, count;
};

static struct span memory_of(const struct sp_program *job)
{
    return (struct span){job->base, job->base ? job->words : 0};
}

static struct span entries_of(const struct sp_program *job)
{
    return (struct span){job->first_entry, job->entries};
}

/* Moves `wanted` up until it overlaps no job's span. False if it then ends beyond `end`. */
static bool first_fit(const struct sp *sp, struct span (*span_of)(const struct sp_program *job),
                      struct span *wanted, uint64_t end)
{
    for (bool moved = true; moved;) {
        moved = false;
        FOR_EACH_PP (job, SP_FIRST_JOB) {
            uint64_t first = smaller(span_of(job).first, end);
            uint64_t after = first + smaller(span_of(job).count, end);

            if (after > first && wanted->first < after && first < wanted->first + wanted->count) {
                wanted->first = after;
                moved = true;
            }
        }
    }
    return wanted->count <= end && wanted->first + wanted->count <= end;
}

uint32_t sp_free_memory(const struct sp *sp, uint64_t words)
{
    struct span wanted = {SP_MEMORY_WORDS, words};

    return first_fit(sp, memory_of, &wanted, STRETCH_MEMORY_WORDS) ? (uint32_t)wanted.first : 0;
}

/* An assignment of units as it is tried out. */
struct plan {
    uint32_t actual[SLANG_MAX_FILES];
    bool taken[SP_MOST_ENTRIES];
};

static uint32_t tape_named(const struct sp *sp, const char *label)
{
    for (uint32_t actual = 0; actual < SP_MOST_ENTRIES; actual++) {
        const struct sp_unit *unit = &sp->tables->units[actual];

        if (unit->kind == SP_TAPE && strcasecmp(SP_TEXT(unit->name), label) == 0)
            return actual;
    }
    return NO_ACTUAL;
}

/* Unit 0 of every channel comes before any unit 1, so that tapes are spread over the channels. */
static uint32_t any_tape(const struct sp *sp, const struct plan *plan)
{
    for (uint32_t i = 0; i < SP_MOST_ENTRIES; i++) {
        uint32_t actual = sp_actual(i % STRETCH_CHANNELS, i / STRETCH_CHANNELS);

        if (sp->tables->units[actual].kind == SP_TAPE && !plan->taken[actual])
            return actual;
    }
    return NO_ACTUAL;
}

/* Those that name their drives choose first. Returns a file that is left without, or NULL. */
static const struct slang_file *plan_tapes(const struct sp *sp, const struct slang_program *head,
                                           bool machine_to_itself, struct plan *plan)
{
    for (size_t actual = 0; actual < SP_MOST_ENTRIES; actual++)
        plan->taken[actual] = !machine_to_itself && sp->tables->units[actual].owner;
    for (uint32_t turn = 0; turn < 2 * head->file_count; turn++) {
        uint32_t number = turn % head->file_count;
        const struct slang_file *file = &head->files[number];
        uint32_t actual = tape_named(sp, file->label);

        if (file->device != SLANG_TAPE || (actual != NO_ACTUAL) != (turn == number))
            continue;
        if (actual == NO_ACTUAL)
            actual = any_tape(sp, plan);
        if (actual == NO_ACTUAL || plan->taken[actual])
            return file;
        plan->taken[actual] = true;
        plan->actual[number] = actual;
    }
    return NULL;
}

/* The disks beside the spools' take files in turn. */
static uint32_t work_disk(const struct sp *sp, uint64_t turn)
{
    uint32_t disks[SP_MOST_ENTRIES], count = 0;

    for (uint32_t actual = 0; actual < SP_MOST_ENTRIES; actual++)
        if (sp->tables->units[actual].kind == SP_DISK && actual != sp_system_unit(sp, SP_DISK))
            disks[count++] = actual;
    return count ? disks[turn % count] : sp_system_unit(sp, SP_DISK);
}

/* False, and the job is aborted, if it could not run even alone. */
static bool could_run(struct sp *sp, struct sp_program *job, const struct slang_program *head)
{
    const struct slang_file *left_out = plan_tapes(sp, head, true, &(struct plan){0});
    bool has_punch = sp->tables->units[sp_system_unit(sp, SP_PUNCH)].kind == SP_PUNCH;

    for (const struct slang_file *file = head->files; file < head->files + head->file_count; file++)
        if (file->device > SLANG_DISK || (file->device == SLANG_PUNCH && !has_punch))
            left_out = file;
    if (left_out)
        sp_abort(sp, job, "THERE IS NO %s UNIT FOR %s", slang_device_name(left_out->device),
                 left_out->name);
    else if (head->file_count > sp_layout(sp->tables).entries)
        sp_abort(sp, job, "THE PROGRAM DECLARES %u UNITS, AND THE TABLE HOLDS %u", head->file_count,
                 sp_layout(sp->tables).entries);
    return !job->reason[0];
}

static bool is_next(const struct sp *sp, const struct sp_program *job)
{
    FOR_EACH_PP (other, SP_FIRST_JOB)
        if (sp_step_of(other) == STEP_ASSIGN && other->serial < job->serial)
            return false;
    return true;
}

/* "Prior to the execution of a PP, the SP assigns actual channel-unit addresses." */
static void fill_table(struct sp *sp, struct sp_program *job, const struct slang_program *head,
                       const struct plan *plan)
{
    for (uint32_t number = 0; number < head->file_count; number++) {
        const struct slang_file *file = &head->files[number];
        struct sp_entry entry = {file->symbol, sp_system_unit(sp, SP_DISK)};

        *sp_file(sp, job, number) =
            (struct sp_file){.serial = ++sp->tables->serial, .needs_rewind = true};
        if (file->device == SLANG_TAPE) {
            entry.actual = plan->actual[number];
            sp->tables->units[entry.actual].owner = sp_number(sp, job);
            sp_tell(sp, "%" PRIu64 " %s: %s IS %s", job->job, SP_TEXT(job->name), file->name,
                    SP_TEXT(sp->tables->units[entry.actual].name));
        } else if (file->device == SLANG_DISK) {
            entry.actual = work_disk(sp, job->job + number);
        }
        sp_write_entry(sp->tables, job->first_entry + number, entry);
    }
}

/* Jobs get their units in order, and all at once, so that none waits for ever. */
void sp_assign(struct sp *sp, struct sp_program *job)
{
    struct sp_loaded loaded;
    struct plan plan = {0};

    if (!sp_find_program(sp, job, &loaded) || !could_run(sp, job, &loaded.head))
        return;

    struct span entries = {0, loaded.head.file_count};

    if (!is_next(sp, job) || plan_tapes(sp, &loaded.head, false, &plan) ||
        !first_fit(sp, entries_of, &entries, sp_layout(sp->tables).entries)) {
        job->wait = SP_AWAITS_RESOURCES;
        return;
    }
    job->first_entry = entries.first;
    job->entries = entries.count;
    fill_table(sp, job, &loaded.head, &plan);
    sp_go(job, STEP_RUN);
    sp_wake(sp, SP_AWAITS_RESOURCES);
}

/* False while a tape that was last written on still lacks its mark. */
static bool close_tapes(struct sp *sp, struct sp_program *job)
{
    for (uint32_t number = 0; number < smaller(job->entries, SLANG_MAX_FILES); number++) {
        struct sp_file *file = sp_file(sp, job, number);

        if (file->written) {
            file->written =
                !sp_request(sp, job, sp_read_entry(sp->tables, job->first_entry + number),
                            STRETCH_WRITE_MARK, (struct sp_instruction){0});
            return false;
        }
    }
    return true;
}

void sp_drain(struct sp *sp, struct sp_program *job)
{
    sp_give_up_tapes(sp);
    if (job->outstanding) {
        job->wait = SP_AWAITS_COMPLETION;
        return;
    }
    if (!job->reason[0] && !close_tapes(sp, job))
        return;
    sp_free_tracks(sp, job, false);

    enum sp_progress progress = sp_spool_flush(sp, (struct sp_spooling){job, job, SP_LISTING});

    if (progress == SP_MUST_WAIT)
        return;
    if (progress == SP_DISK_FULL)
        sp_abort(sp, job, "THE DISK IS FULL, AND THE LAST LINES ARE LOST");
    for (size_t actual = 0; actual < SP_MOST_ENTRIES; actual++)
        if (sp->tables->units[actual].owner == sp_number(sp, job))
            sp->tables->units[actual].owner = 0;
    for (uint32_t number = 0; number < smaller(job->entries, SLANG_MAX_FILES); number++)
        sp_write_entry(sp->tables, job->first_entry + number, (struct sp_entry){0});
    job->base = job->entries = 0;
    if (!job->reason[0])
        sp_tell(sp, "%" PRIu64 " %s ENDED", job->job, SP_TEXT(job->name));
    sp_go(job, STEP_FINISHED);
    sp_wake(sp, SP_AWAITS_WORK);
}
