/* The output routine: it prints and punches what each finished job has spooled. */
#include "mtr/stretch/supervisor.h"

#include <inttypes.h>

enum trailer_line {
    TRAILER_GAP,
    TRAILER_OUTCOME,
    TRAILER_ACCOUNT,
    TRAILER_EJECT,
    TRAILER_OVER,
};

void sp_choose(struct sp *sp, struct sp_program *pp)
{
    const struct sp_program *oldest = NULL;

    FOR_EACH_PP (job, SP_FIRST_JOB)
        if (sp_step_of(job) == STEP_FINISHED && (!oldest || job->serial < oldest->serial))
            oldest = job;
    if (!oldest) {
        pp->wait = SP_AWAITS_WORK;
        return;
    }
    pp->subject = sp_number(sp, oldest);
    pp->job = oldest->job;
    pp->cursor = TRAILER_GAP;
    sp_go(pp, STEP_PRINT);
}

static bool put_out(struct sp *sp, struct sp_program *pp, enum sp_record_kind kind,
                    struct bytes text)
{
    uint8_t *line = sp_spool_buffer(sp, pp, SP_LISTING);
    size_t length = kind == RECORD_PAGE ? 0 : smaller(text.size, STRETCH_PRINT_COLUMNS);

    memmove(line, text.data, length);
    sp_changed(sp, line, STRETCH_PRINT_COLUMNS);
    return sp_request_system(sp, pp, kind == RECORD_PUNCH ? SP_PUNCH : SP_PRINTER,
                             kind == RECORD_PAGE ? STRETCH_EJECT : STRETCH_WRITE,
                             (struct bytes){line, length}, 0);
}

void sp_print(struct sp *sp, struct sp_program *pp)
{
    struct sp_spooling use = {pp, sp_pp(sp, pp->subject), SP_LISTING};
    enum sp_record_kind kind;
    struct bytes text;

    if (!sp_spool_look(sp, use, &kind, &text))
        return;
    if (!kind)
        sp_go(pp, STEP_TRAILER);
    else if (put_out(sp, pp, kind, text))
        sp_spool_pass(use, text);
}

static void end_job(struct sp *sp, struct sp_program *job)
{
    Gh__JobEnded ended = GH__JOB_ENDED__INIT;
    struct sp_text name = sp_text(job->name, sizeof job->name);

    ended.name = name.text;
    ended.aborted = job->reason[0] != '\0';
    sp_send(sp, UNIT_OUTSIDE, job->job, BODY(JOB_ENDED, job_ended, &ended));
    sp_free_tracks(sp, job, true);
    *job = (struct sp_program){0};
}

void sp_trailer(struct sp *sp, struct sp_program *pp)
{
    struct sp_program *job = sp_pp(sp, pp->subject);
    struct buffer line = {0};

    if (pp->cursor >= TRAILER_OVER) {
        end_job(sp, job);
        sp_go(pp, STEP_CHOOSE);
        return;
    }
    if (pp->cursor == TRAILER_OUTCOME)
        buffer_printf(&line, "JOB %s %s%s", SP_TEXT(job->name),
                      job->reason[0] ? "ABORTED: " : "ENDED", SP_TEXT(job->reason));
    if (pp->cursor == TRAILER_ACCOUNT)
        buffer_printf(&line,
                      "PROCESSOR %" PRIu64 " MS, I-O INSTRUCTIONS %" PRIu64 ", QUEUED %" PRIu64
                      ", BACKED UP %" PRIu64,
                      job->used_ns / MILLISECOND_NS, job->requests, job->queued, job->backed_up);
    pp->cursor += put_out(sp, pp, pp->cursor == TRAILER_EJECT ? RECORD_PAGE : RECORD_LINE,
                          buffer_bytes(&line));
    buffer_free(&line);
}
