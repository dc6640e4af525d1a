/* What the operator types at the SPO. */
#include "mtr/mcp/displays.h"
#include "mtr/mcp/files.h"

enum {
    FIRST_TYPED_JOB = 1000000 /* submitted decks are numbered from 1 */
};

static struct memory_view view_of(const struct mcp *mcp)
{
    return (struct memory_view){mcp->memory->words, mcp->memory->count};
}

static void spout_lines(struct mcp *mcp, struct buffer *text)
{
    for (const char *line = buffer_text(text), *end; (end = strchr(line, '\n')); line = end + 1)
        mcp_spout(mcp, "%.*s", (int)(end - line), line);
    buffer_free(text);
}

static void spout_table(struct mcp *mcp, void (*show)(struct memory_view, struct buffer *))
{
    struct buffer text = {0};

    show(view_of(mcp), &text);
    spout_lines(mcp, &text);
}

static void relabel(struct mcp *mcp, struct mix_entry *program, const char *label)
{
    const struct task *task = mcp_task_of(mcp, program);

    if ((task->wait != WAIT_FILE && task->wait != WAIT_UNIT) || mcp_is_compiler(mcp, program)) {
        mcp_tell(mcp, program, "IS NOT WAITING FOR A FILE");
        return;
    }
    SET_TEXT(mcp_file_of(mcp, task)->label, label);
    program->has_asked = false;
    mcp_wake(mcp, task->wait);
}

static void obey_for_program(struct mcp *mcp, struct mix_entry *program,
                             const struct statement *statement)
{
    struct buffer text = {0};

    switch (statement->verb) {
    case VERB_DS:
        mcp_discontinue(mcp, program, "DS-ED BY THE OPERATOR");
        mcp_heed_discontinuation(mcp, program);
        return;
    case VERB_IL:
        relabel(mcp, program, statement->name);
        return;
    case VERB_AX:
        SET_TEXT(program->reply, statement->text);
        program->has_reply = true;
        mcp_wake(mcp, WAIT_REPLY);
        return;
    case VERB_ST:
    case VERB_GO:
        program->stopped = statement->verb == VERB_ST;
        mcp_release_program(mcp, program);
        break;
    case VERB_PR:
        program->priority = statement->number;
        mcp_set_priority(mcp, program, program->priority);
        break;
    default:
        break;
    }
    mcp_show_program(view_of(mcp), program, &text);
    spout_lines(mcp, &text);
}

static void remove_from_schedule(struct mcp *mcp, uint32_t number)
{
    const struct schedule_entry *entry = ENTRY(mcp->tables->schedule, number);

    if (number > SCHEDULE_ENTRIES || !mcp_is_waiting_in_schedule(mcp->tables, entry))
        mcp_spout(mcp, "%u IS NOT IN THE SCHEDULE", number);
    else
        mcp_abort_job(mcp, entry->job, "%s: RS-ED BY THE OPERATOR", TEXT_OF(entry->name));
}

static void purge(struct mcp *mcp, const char *name)
{
    struct ioat_entry *unit = mcp_unit_named(mcp, name);

    if (!unit || unit->who || unit->tape_state == TAPE_NOT_READY || !unit->write_ring) {
        mcp_spout(mcp, "%s IS NOT A FREE TAPE WITH A WRITE RING", name);
        return;
    }
    SET_TEXT(unit->label, "");
    unit->tape_state = TAPE_BLANK;
    unit->job = 0;
    mcp_wake(mcp, WAIT_UNIT);
    mcp_spout(mcp, "%s PURGED", name);
}

static void try_failed_io_again(struct mcp *mcp)
{
    unsigned count = 0;

    FOR_EACH (task, mcp->tables->tasks) {
        if (task->wait == WAIT_OPERATOR) {
            mcp_io_complete(mcp, task);
            count++;
        }
    }
    mcp_spout(mcp, "%u OPERATIONS TRIED AGAIN", count);
}

static void tell_time(struct mcp *mcp)
{
    struct mcp_time now = mcp_time(mcp);

    mcp_spout(mcp, "TIME = %02u:%02u:%02u, DATE = %04u-%02u-%02u", now.hour, now.minute, now.second,
              now.year, now.month, now.day);
}

static void obey(struct mcp *mcp, const struct statement *statement)
{
    static void (*const tables[VERBS])(struct memory_view, struct buffer *) = {
        [VERB_MX] = mcp_show_mix,  [VERB_WS] = mcp_show_schedule,   [VERB_KA] = mcp_show_available,
        [VERB_OL] = mcp_show_ioat, [VERB_MU] = mcp_show_memory_use,
    };
    struct buffer text = {0};

    switch (statement->verb) {
    case VERB_REMOVE:
    case VERB_CHANGE:
        mcp_alter_directory(mcp, 0, statement->verb, statement->name, statement->other_name);
        break;
    case VERB_PD:
        mcp_show_files(view_of(mcp), statement->name, &text);
        spout_lines(mcp, &text);
        break;
    case VERB_TD:
        tell_time(mcp);
        break;
    case VERB_ML:
        mcp->tables->mix_limit =
            (uint32_t)smaller(statement->number, mcp_is_mcp_i(mcp) ? 1 : MIX_ENTRIES);
        mcp->tables->schedule_changed = true;
        mcp_spout(mcp, "MIX LIMIT = %u", mcp->tables->mix_limit);
        break;
    case VERB_RS:
        remove_from_schedule(mcp, statement->number);
        break;
    case VERB_PG:
        purge(mcp, statement->name);
        break;
    case VERB_RY:
        try_failed_io_again(mcp);
        break;
    default:
        spout_table(mcp, tables[statement->verb]);
    }
}

/* The programs of one line make one job. False if there is no room for it. */
static bool schedule_typed(struct mcp *mcp, const struct statement *statement, uint32_t *job)
{
    if (!*job) {
        *job = mcp_begin_job(mcp, (FIRST_TYPED_JOB + mcp->tables->typed_jobs) & S_FIELD_MASK);
        if (!*job) {
            mcp_spout(mcp, "THE SCHEDULE IS FULL");
            return false;
        }
        mcp->tables->typed_jobs++;
        SET_TEXT(mcp_job(mcp, *job)->name, statement->name);
        mcp_release_job(mcp, *job);
    }
    mcp_schedule(mcp, *job, statement);
    return true;
}

void mcp_take_typed(struct mcp *mcp, const char *text)
{
    struct control_line line;
    struct error error;
    uint32_t job = 0;

    if (!mcp_parse_typed(text, &line, &error)) {
        mcp_spout(mcp, "INVALID INPUT AT COLUMN %s", error.message);
        return;
    }
    for (const struct statement *each = line.statements; each < line.statements + line.count;
         each++) {
        struct mix_entry *program = ENTRY(mcp->tables->mix, each->mix);

        if (each->verb < VERB_DATA && !schedule_typed(mcp, each, &job))
            return;
        if (each->mix && (each->mix > MIX_ENTRIES || !program->scheduled))
            mcp_spout(mcp, "%u IS NOT IN THE MIX", each->mix);
        else if (each->mix)
            obey_for_program(mcp, program, each);
        else if (each->verb > VERB_END)
            obey(mcp, each);
    }
}
