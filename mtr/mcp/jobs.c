/* Jobs and the schedule: what is to run, in which order, and what is left when it has. */
#include "mtr/mcp/programs.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    USUAL_PRIORITY = 4,
    USUAL_TIME_LIMIT_S = 600,
};

static uint32_t next_serial(struct mcp *mcp)
{
    return mcp->tables->serial = mcp->tables->serial % S_FIELD_MASK + 1;
}

/* A job that is being read may yet need as many entries as any. */
static bool schedule_has_room(const struct mcp *mcp)
{
    unsigned needed = JOB_MOST_PROGRAMS;

    FOR_EACH (job, mcp->tables->jobs) {
        needed += job->phase == JOB_BEING_READ ? JOB_MOST_PROGRAMS : 0;
    }
    FOR_EACH (entry, mcp->tables->schedule) {
        needed += entry->job != 0;
    }
    return needed <= SCHEDULE_ENTRIES;
}

uint32_t mcp_begin_job(struct mcp *mcp, uint32_t number)
{
    FOR_EACH (job, mcp->tables->jobs) {
        if (job->phase == JOB_NONE && schedule_has_room(mcp)) {
            memset(job, 0, sizeof *job);
            job->phase = JOB_BEING_READ;
            job->number = number;
            job->serial = next_serial(mcp);
            return NUMBER_OF(mcp->tables->jobs, job);
        }
    }
    return 0;
}

static void enter_in_schedule(struct mcp *mcp, uint32_t job, const struct statement *statement)
{
    FOR_EACH (entry, mcp->tables->schedule) {
        if (entry->job)
            continue;
        memset(entry, 0, sizeof *entry);
        SET_TEXT(entry->name, statement->name);
        SET_TEXT(entry->new_name, statement->other_name);
        entry->job = job;
        entry->serial = next_serial(mcp);
        entry->verb = statement->verb;
        entry->disposition = statement->number;
        entry->priority = USUAL_PRIORITY;
        entry->time_limit_s = USUAL_TIME_LIMIT_S;
        mcp_job(mcp, job)->last_scheduled = NUMBER_OF(mcp->tables->schedule, entry);
        return;
    }
}

void mcp_schedule(struct mcp *mcp, uint32_t job, const struct statement *statement)
{
    struct schedule_entry *last = ENTRY(mcp->tables->schedule, mcp_job(mcp, job)->last_scheduled);

    if (statement->verb == VERB_FILE) {
        struct file_equation *equation = ENTRY(last->equations, ++last->equation_count);

        SET_TEXT(equation->file, statement->name);
        SET_TEXT(equation->label, statement->other_name);
    } else if (statement->verb == VERB_PRIORITY) {
        last->priority = statement->number;
    } else if (statement->verb == VERB_TIME) {
        last->time_limit_s = statement->number;
    } else if (statement->verb == VERB_MEMORY) {
        last->dynamic_words = WORDS_FOR(statement->number);
    } else {
        enter_in_schedule(mcp, job, statement);
    }
}

void mcp_release_job(struct mcp *mcp, uint32_t job)
{
    mcp_job(mcp, job)->phase = JOB_RUNNING;
    mcp->tables->schedule_changed = true;
}

void mcp_abort_job(struct mcp *mcp, uint32_t job, const char *format, ...)
{
    char reason[LINE_CHARACTERS + 1];
    va_list arguments;

    if (mcp_job(mcp, job)->aborted)
        return;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    SET_TEXT(mcp_job(mcp, job)->reason, reason);
    mcp_job(mcp, job)->aborted = true;
    mcp->tables->schedule_changed = true;
    mcp_spout(mcp, "%s", reason);
}

bool mcp_has_older_job(const struct mcp *mcp, uint32_t job, enum job_phase last_phase)
{
    FOR_EACH (other, mcp->tables->jobs) {
        if (other->phase != JOB_NONE && other->phase <= last_phase &&
            other->serial < mcp_job(mcp, job)->serial)
            return true;
    }
    return false;
}

void mcp_alter_directory(struct mcp *mcp, uint32_t job, enum verb verb, const char *name,
                         const char *new_name)
{
    uint32_t file = directory_look_up(mcp, name, ANY_NAMED_FILE, job);

    if (!file) {
        mcp_spout(mcp, "%s IS NOT ON DISK", name);
    } else if (verb == VERB_REMOVE) {
        directory_remove(mcp, file);
        mcp_spout(mcp, "%s REMOVED", name);
    } else {
        directory_enter(mcp, file, new_name, directory_entry(mcp, file)->job);
        mcp_spout(mcp, "%s CHANGED TO %s", name, new_name);
    }
}

/* The decks of a job that has nothing else wait for whichever program asks for them. */
static bool outlasts_job(const struct directory_entry *file, const struct job_table_entry *job)
{
    if (file->kind == FILE_DATA)
        return !job->aborted && mcp_label_is_lasting(TEXT_OF(file->name));
    if (file->kind == FILE_DECK)
        return !job->aborted && !job->programs;
    return file->kind == FILE_PROGRAM;
}

static void finish_job(struct mcp *mcp, uint32_t job)
{
    for (uint32_t file = 1; file <= DIRECTORY_ENTRIES; file++) {
        const struct directory_entry *entry = directory_entry(mcp, file);

        if (entry->job != job || entry->kind == FILE_BACKUP)
            continue;
        if (outlasts_job(entry, mcp_job(mcp, job)))
            directory_enter(mcp, file, TEXT_OF(entry->name), 0);
        else
            directory_remove(mcp, file);
    }
    FOR_EACH (unit, mcp->tables->ioat) {
        if (unit->id == CONTROL_TAPE && unit->job == job)
            unit->job = 0;
    }
    mcp_job(mcp, job)->phase = JOB_TO_BE_PRINTED;
    mcp->tables->schedule_changed = true;
    mcp_wake(mcp, WAIT_LISTING);
    mcp_wake(mcp, WAIT_FILE);
    mcp_wake(mcp, WAIT_UNIT);
    mcp_wake(mcp, WAIT_JOB_ENTRY);
}

static bool is_in_mix(const struct mcp *mcp, uint32_t job)
{
    FOR_EACH (program, mcp->tables->mix) {
        if (program->scheduled && program->job == job)
            return true;
    }
    return false;
}

static struct schedule_entry *first_scheduled(const struct mcp *mcp, uint32_t job)
{
    struct schedule_entry *first = NULL;

    FOR_EACH (entry, mcp->tables->schedule) {
        if (entry->job == job && (!first || entry->serial < first->serial))
            first = entry;
    }
    return first;
}

/* Does what needs no BOJ. Gives the program that is to begin next, unless the job must wait. */
static struct schedule_entry *advance_job(struct mcp *mcp, uint32_t job)
{
    for (struct schedule_entry *entry; (entry = first_scheduled(mcp, job)); entry->job = 0) {
        struct table_text name = table_text(entry->name, FILE_NAME_CHARACTERS);

        if (mcp_job(mcp, job)->aborted)
            continue;
        if (entry->verb == VERB_COMPILE ||
            (entry->verb == VERB_EXECUTE && directory_look_up(mcp, name.text, ANY_PROGRAM, job)))
            return entry;
        if (mcp_has_older_job(mcp, job, JOB_RUNNING))
            return NULL;
        if (entry->verb == VERB_EXECUTE)
            mcp_abort_job(mcp, job, "NO PROGRAM %s ON DISK", name.text);
        else
            mcp_alter_directory(mcp, job, entry->verb, name.text, TEXT_OF(entry->new_name));
    }
    finish_job(mcp, job);
    return NULL;
}

static bool comes_before(const struct schedule_entry *one, const struct schedule_entry *other)
{
    return one->priority != other->priority ? one->priority > other->priority
                                            : one->serial < other->serial;
}

void mcp_review_schedule(struct mcp *mcp)
{
    struct schedule_entry *best = NULL;

    mcp->tables->schedule_changed = false;
    for (uint32_t job = 1; job <= JOB_ENTRIES; job++) {
        if (mcp_job(mcp, job)->phase != JOB_RUNNING || is_in_mix(mcp, job))
            continue;

        struct schedule_entry *entry = advance_job(mcp, job);

        if (entry && (!best || comes_before(entry, best)))
            best = entry;
    }
    if (best)
        mcp_begin_program(mcp, best);
}
