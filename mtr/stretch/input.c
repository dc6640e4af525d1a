/* The input routine: it reads each job, compiles and loads its program, and spools its data. */
#include "mtr/stretch/supervisor.h"

#include "lib/media/card.h"
#include "lib/stretch/job_card.h"
#include "tools/slang/compiler.h"

static struct sp_program *job_of(const struct sp *sp, const struct sp_program *pp)
{
    return sp_pp(sp, pp->subject);
}

static void read_card(struct sp *sp, struct sp_program *pp, enum sp_step next)
{
    struct bytes card = {sp_spool_buffer(sp, pp, SP_CARDS), CARD_COLUMNS};

    if (sp_request_system(sp, pp, SP_READER, STRETCH_READ, card, 0))
        sp_go(pp, next);
}

static struct sp_text card_read(const struct sp *sp, const struct sp_program *pp)
{
    return sp_text((const char *)sp_spool_buffer(sp, pp, SP_CARDS), CARD_COLUMNS);
}

static bool at_end_of_job(const struct sp_program *pp)
{
    return pp->status == STRETCH_END_EXCEPTION;
}

/* True if the routine may go on. */
static bool spooled(struct sp_program *pp, enum sp_progress progress)
{
    if (progress == SP_DISK_FULL)
        pp->wait = SP_AWAITS_RESOURCES;
    return progress == SP_DONE;
}

void sp_find_place(struct sp *sp, struct sp_program *pp)
{
    pp->job = 0;
    FOR_EACH_PP (job, SP_FIRST_JOB)
        if (sp_step_of(job) == STEP_FREE && sp_console_keeps_up(sp)) {
            pp->subject = sp_number(sp, job);
            read_card(sp, pp, STEP_JOB_CARD);
            return;
        }
    pp->wait = SP_AWAITS_RESOURCES;
}

void sp_job_card(struct sp *sp, struct sp_program *pp)
{
    struct sp_program *job = job_of(sp, pp);
    struct stretch_job_card card;
    struct error error;
    bool parsed =
        stretch_parse_job_card(at_end_of_job(pp) ? "" : card_read(sp, pp).text, &card, &error);

    *job = (struct sp_program){.name = "JOB",
                               .job = pp->job,
                               .serial = ++sp->tables->serial,
                               .no_list = card.no_list,
                               .limit_ns = card.seconds * SECOND_NS,
                               .line_limit = card.lines};
    sp_go(job, STEP_BEING_READ);
    buffer_truncate(&sp->work, 0);
    if (parsed) {
        memcpy(job->name, card.name, sizeof card.name);
        pp->cursor = 0;
        sp_go(pp, STEP_READ_SOURCE);
    } else {
        sp_abort(sp, job, "THE $JOB CARD IS WRONG AT COLUMN %s", error.message);
        sp_go(pp, at_end_of_job(pp) ? STEP_RELEASE : STEP_READ_DATA);
    }
}

void sp_read_source(struct sp *sp, struct sp_program *pp)
{
    read_card(sp, pp, STEP_SOURCE);
}

/* One card more than the compiler takes is kept, so that it can say what is wrong. */
void sp_source(struct sp *sp, struct sp_program *pp)
{
    struct sp_text card = card_read(sp, pp);

    if (at_end_of_job(pp) || stretch_card_is(card.text, "$DATA")) {
        job_of(sp, pp)->has_data = !at_end_of_job(pp);
        sp_go(pp, STEP_COMPILE);
        return;
    }
    if (pp->cursor++ <= SLANG_MAX_CARDS && sp->work.size < SP_MOST_WORK_BYTES - sizeof card) {
        buffer_printf(&sp->work, "%s\n", card.text);
        sp_charge(sp, COST_COMPILE);
    }
    sp_go(pp, STEP_READ_SOURCE);
}

/* False if memory is short for now. */
static bool load(struct sp *sp, struct sp_program *job, const struct slang_compilation *compiled)
{
    enum {
        ROOM = STRETCH_MEMORY_WORDS - SP_MEMORY_WORDS
    };

    if (!compiled->object) {
        sp_abort(sp, job, "THE PROGRAM HAS ERRORS");
    } else if (compiled->words > ROOM) {
        sp_abort(sp, job, "THE PROGRAM NEEDS %u WORDS, AND THERE ARE %d", compiled->words, ROOM);
    } else {
        job->words = compiled->words;
        job->base = sp_free_memory(sp, job->words);
        if (!job->base)
            return false;
        memcpy(sp->memory + job->base, compiled->object, job->words * STRETCH_WORD_BYTES);
        sp_changed(sp, sp->memory + job->base, job->words * STRETCH_WORD_BYTES);
    }
    return true;
}

void sp_compile(struct sp *sp, struct sp_program *pp)
{
    struct sp_program *job = job_of(sp, pp);
    struct slang_compilation compiled;

    slang_compile(buffer_bytes(&sp->work), &compiled);
    if (load(sp, job, &compiled)) {
        buffer_truncate(&sp->work, 0);
        buffer_printf(&sp->work, "STRETCH SUPERVISORY PROGRAM    JOB %s\n\n%s", SP_TEXT(job->name),
                      buffer_text(job->no_list ? &compiled.diagnostics : &compiled.listing));
        buffer_append_text(&sp->work, compiled.object && !job->no_list ? "\f\n" : "");
        buffer_truncate(&sp->work, smaller(sp->work.size, SP_MOST_WORK_BYTES));
        pp->cursor = 0;
        sp_go(pp, STEP_LIST);
    } else {
        sp_go(pp, STEP_FIND_MEMORY);
    }
    slang_compilation_free(&compiled);
}

/* The object program is not kept meanwhile: the same source gives it again. */
void sp_find_memory(struct sp *sp, struct sp_program *pp)
{
    if (sp_free_memory(sp, job_of(sp, pp)->words))
        sp_go(pp, STEP_COMPILE);
    else
        pp->wait = SP_AWAITS_RESOURCES;
}

void sp_list(struct sp *sp, struct sp_program *pp)
{
    struct sp_spooling use = {pp, job_of(sp, pp), SP_LISTING};

    if (pp->cursor >= sp->work.size) {
        buffer_truncate(&sp->work, 0);
        sp_go(pp, use.job->has_data ? STEP_READ_DATA : STEP_RELEASE);
        return;
    }

    const char *line = buffer_text(&sp->work) + pp->cursor;
    struct bytes text = {(const uint8_t *)line, strcspn(line, "\n")};

    if (spooled(pp, sp_spool_put(sp, use, *line == '\f' ? RECORD_PAGE : RECORD_LINE, text)))
        pp->cursor += text.size + 1;
}

void sp_read_data(struct sp *sp, struct sp_program *pp)
{
    read_card(sp, pp, STEP_DATA);
}

void sp_data(struct sp *sp, struct sp_program *pp)
{
    struct sp_spooling use = {pp, job_of(sp, pp), SP_CARDS};
    struct sp_text card = card_read(sp, pp);

    if (at_end_of_job(pp))
        sp_go(pp, STEP_RELEASE);
    else if (use.job->reason[0] ||
             spooled(pp, sp_spool_put(sp, use, RECORD_LINE, bytes_of_text(card.text))))
        sp_go(pp, STEP_READ_DATA);
}

void sp_release(struct sp *sp, struct sp_program *pp)
{
    struct sp_program *job = job_of(sp, pp);

    if (!spooled(pp, sp_spool_flush(sp, (struct sp_spooling){pp, job, SP_CARDS})))
        return;
    sp_go(job, job->reason[0] ? STEP_DRAIN : STEP_ASSIGN);
    sp_go(pp, STEP_FIND_PLACE);
}
