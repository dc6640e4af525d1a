/*
 * The life of an order: it is checked, has its effect, perhaps waits, and is answered. What it
 * waits for is read from run.db and the clock, so a restored script takes up exactly where it was.
 */
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/media/tape_image.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/files.h"
#include "orchestrator/live/order_check.h"
#include "orchestrator/live/state.h"

#include <inttypes.h>

/* How long `type` listens for the console's answer. */
#define ANSWER_NS (500 * MILLISECOND_NS)
#define TYPEWRITTEN_ANSWER_NS (10 * SECOND_NS)

enum verdict {
    WAITING,
    FINISHED, /* with task->status, and a message in the error if that is not normal */
};

static bool is_script(const struct live *live, const struct task *task)
{
    return task == &live->script;
}

static bool is_idle(const struct live *live)
{
    return live->driver.next_ns == NEVER_NS;
}

static enum verdict fail(struct task *task, enum exit_status status)
{
    task->status = status;
    return FINISHED;
}

/* A script's standard output is kept for listings. */
static void say(const struct live *live, struct task *task, struct buffer *text)
{
    Gh__Reply reply = GH__REPLY__INIT;

    reply.out = field_of_bytes(buffer_bytes(text));
    if (is_script(live, task))
        fputs(buffer_text(text), stderr);
    else if (text->size)
        client_reply(task, &reply);
    buffer_free(text);
}

/* The next event to leave the machine after event `count`, or after the last that this returned. */
static bool next_output(struct live *live, struct task *task, uint64_t count,
                        struct open_event *output)
{
    if (!task->reader.store)
        task->reader = transcript_open(live->store, count);
    while (transcript_next_open(&task->reader, output))
        if (output->event->target == UNIT_OUTSIDE)
            return true;
    return false;
}

static enum verdict give_up_if_idle(struct live *live, struct task *task, const char *what,
                                    struct error *error)
{
    if (!is_idle(live))
        return WAITING;
    error_write(error, "the machine has nothing more to do, and '%s' never came", what);
    return fail(task, EXIT_FAILED);
}

static enum verdict await_text(struct live *live, struct task *task, struct error *error)
{
    for (struct open_event output; next_output(live, task, task->progress.seen, &output);) {
        const Gh__Body *body = output.body;
        const Gh__Text *text = body->kind_case == GH__BODY__KIND_SHOWN     ? body->shown
                               : body->kind_case == GH__BODY__KIND_PRINTED ? body->printed
                                                                           : NULL;

        if (text && strcasestr(text->text, task->order->expect)) {
            task->progress.seen = task->reader.number;
            return FINISHED;
        }
    }
    return give_up_if_idle(live, task, task->order->expect, error);
}

static enum verdict await_answer(struct live *live, struct task *task)
{
    bool slow = live->driver.machine->has_typewriter && !task->watching;
    uint64_t end_ns = task->progress.begun_at.clock_ns + (slow ? TYPEWRITTEN_ANSWER_NS : ANSWER_NS);
    struct buffer lines = {0};

    for (struct open_event output;
         !task->watching && next_output(live, task, task->progress.begun_at.count, &output);)
        if (output.body->kind_case == GH__BODY__KIND_SHOWN && output.event->time_ns <= end_ns)
            buffer_printf(&lines, "%s\n", output.body->shown->text);
    say(live, task, &lines);
    return is_idle(live) || live->paused || live->driver.clock_ns >= end_ns ? FINISHED : WAITING;
}

static enum verdict await_steps(struct live *live)
{
    if (is_idle(live))
        live->step_to = 0;
    return pace_steps_left(live) ? WAITING : FINISHED;
}

static enum verdict save_tape(struct live *live, struct task *task, struct error *error)
{
    const Gh__SaveTape *order = task->order->unload;
    struct buffer image = {0}, notes = {0};
    bool ok = tape_export(order->path, buffer_bytes(&task->tape), *order->kind ? order->kind : NULL,
                          &image, &notes, error) &&
              file_write(order->path, buffer_bytes(&image), error);

    buffer_free(&image);
    say(live, task, &notes);
    if (ok)
        return FINISHED;
    error_write(error,
                "%s; the tape is safe in run.db, and 'glasshouse listings --to' writes it out",
                error->message);
    return fail(task, EXIT_BAD_INPUT);
}

static enum verdict await_tape(struct live *live, struct task *task, struct error *error)
{
    uint32_t drive = installation_find(live->driver.installation, task->order->unit)->id;

    for (struct open_event output;
         next_output(live, task, task->progress.begun_at.count, &output);) {
        if (output.body->kind_case != GH__BODY__KIND_UNLOADED || output.event->source != drive)
            continue;
        buffer_append(&task->tape, output.body->unloaded->image.data,
                      output.body->unloaded->image.len);
        if (output.body->unloaded->last)
            return save_tape(live, task, error);
    }
    return give_up_if_idle(live, task, "the end of the tape", error);
}

static enum verdict await_jobs(struct live *live, struct task *task, struct error *error)
{
    const Gh__Submit *order = task->order->submit;
    uint32_t first = task->end_job - (uint32_t)order->n_jobs;

    for (; task->next_job < task->end_job; task->next_job++) {
        const struct job *job = ledger_find(&live->ledger, task->next_job);
        struct buffer text = {0};

        if (order->wait && job->state == JOB_UNFINISHED)
            return WAITING;
        if (order->wait)
            outputs_read_listing(live->store, job->entry.number, &text);
        else
            buffer_printf(&text, "job %" PRIu32 " %s\n", job->entry.number, job->entry.name);
        say(live, task, &text);
    }
    if (order->wait && ledger_name_jobs(&live->ledger, first, task->end_job, JOB_ABORTED, error))
        return fail(task, EXIT_ABORTED);
    return FINISHED;
}

static uint64_t awaited_ns(const struct task *task)
{
    const Gh__Time *at = task->order->at;

    return at->ns + (at->relative ? task->progress.begun_at.clock_ns : 0);
}

static void list_faults(const struct live *live, const char *name, struct buffer *text)
{
    const struct unit_type *type =
        catalogue_unit_type(installation_find(live->driver.installation, name)->type);

    for (unsigned kind = 0; fault_name(kind); kind++)
        if (type->faults & 1U << kind)
            buffer_printf(text, "%s\n", fault_name(kind));
    if (!type->faults)
        buffer_printf(text, "no fault can be injected into %s\n", name);
    else if (type->fault_position)
        buffer_printf(text, "\n--at counts: %s\n", type->fault_position);
}

static enum verdict follow(struct live *live, struct task *task, struct error *error)
{
    struct buffer text = {0};

    switch (task->order->kind_case) {
    case GH__ORDER__KIND_SUBMIT:
        return is_script(live, task) ? FINISHED : await_jobs(live, task, error);
    case GH__ORDER__KIND_TYPE:
        return is_script(live, task) ? FINISHED : await_answer(live, task);
    case GH__ORDER__KIND_UNLOAD:
        return await_tape(live, task, error);
    case GH__ORDER__KIND_EXPECT:
        return await_text(live, task, error);
    case GH__ORDER__KIND_AT:
        /* All that happens at that very time comes first, wherever a stride may have ended. */
        return live->driver.clock_ns > awaited_ns(task) ||
                       (live->driver.clock_ns == awaited_ns(task) && live->driver.settled)
                   ? FINISHED
                   : WAITING;
    case GH__ORDER__KIND_WAIT:
        return is_idle(live) ? FINISHED : WAITING;
    case GH__ORDER__KIND_STEP:
        return await_steps(live);
    case GH__ORDER__KIND_DOWN:
        live->stopping = true;
        return WAITING; /* it is answered when all has stopped */
    case GH__ORDER__KIND_WATCH:
        task->watching = true;
        return FINISHED;
    case GH__ORDER__KIND_LIST_FAULTS:
        list_faults(live, task->order->unit, &text);
        break;
    case GH__ORDER__KIND_CLOCK:
        pace_write_clock(live, &text);
        break;
    case GH__ORDER__KIND_STATUS:
        status_write(live, task->order->status, &text);
        break;
    default:
        break;
    }
    say(live, task, &text);
    return FINISHED;
}

static bool begin(struct live *live, struct task *task, struct error *error)
{
    if (!order_check(task->order, installation_copy(&task->arena, live->driver.installation),
                     &task->arena, error))
        return false;
    task->progress.begun = true;
    task->progress.begun_at = (struct moment){live->driver.count, live->driver.clock_ns};
    pace_obey(live, task->order);
    if (order_act(live, task, error))
        return true;
    task->progress.begun = false;
    return false;
}

static void forget_order(struct task *task)
{
    transcript_close(&task->reader);
    buffer_free(&task->tape);
    arena_reset(&task->arena);
    task->reader = (struct transcript_reader){0};
    task->order = NULL;
}

static void finish(struct live *live, struct task *task, const struct error *error)
{
    Gh__Reply reply = GH__REPLY__INIT;

    if (is_script(live, task) && task->status != EXIT_NORMAL) {
        live->error = *error;
        if (*task->order->place)
            error_write_place(&live->error, "%s", task->order->place);
        live_fail(live, task->status);
        return;
    }
    reply.done = true;
    reply.status = task->status;
    reply.error = task->status == EXIT_NORMAL ? "" : (char *)error->message;
    client_reply(task, &reply);
    forget_order(task);
    task->status = EXIT_NORMAL;
    task->progress.step++;
    task->progress.begun = false;
}

static bool take_order(struct live *live, struct task *task)
{
    if (!is_script(live, task))
        return client_take_order(task);
    if (!live->script_done)
        task->order = script_read_step(live->store, task->progress.step, &task->arena);
    live->script_done = !task->order;
    return task->order;
}

/* These orders would otherwise wait in silence for a clock that stands still. */
static void warn_of_pause(const struct live *live, struct task *task)
{
    Gh__Order__KindCase kind = task->order->kind_case;
    Gh__Reply reply = GH__REPLY__INIT;

    reply.error = "the installation is paused; this waits for 'glasshouse resume'";
    if (live->paused && (kind == GH__ORDER__KIND_SUBMIT || kind == GH__ORDER__KIND_UNLOAD))
        client_reply(task, &reply);
}

/* True if it had an effect that other tasks may be waiting for. */
static bool work(struct live *live, struct task *task)
{
    bool acted = false;

    while (live->status == EXIT_NORMAL && !live->stopping &&
           (task->order || take_order(live, task))) {
        struct error error = {""};
        bool is_new = !task->progress.begun;
        enum verdict verdict = !is_new || begin(live, task, &error) ? follow(live, task, &error)
                                                                    : fail(task, EXIT_BAD_INPUT);

        acted = acted || is_new;
        if (verdict == WAITING && is_new)
            warn_of_pause(live, task);
        if (verdict == WAITING || live->status != EXIT_NORMAL)
            break;
        finish(live, task, &error);
    }
    return acted;
}

bool tasks_work(struct live *live)
{
    for (bool again = true; again;) {
        again = work(live, &live->script);
        for (size_t i = 0; i < live->client_count; i++)
            again = work(live, live->clients[i]) || again;
    }
    if (live->status == EXIT_NORMAL && !store_check(live->store, &live->error))
        return live_fail(live, EXIT_FAILED);
    return live->status == EXIT_NORMAL;
}

static void limit(const struct task *task, Gh__Advance *stride)
{
    Gh__Order__KindCase kind = task->order ? task->order->kind_case : GH__ORDER__KIND__NOT_SET;

    if (kind == GH__ORDER__KIND_AT && awaited_ns(task) < stride->until_ns) {
        stride->until_ns = awaited_ns(task);
        stride->idle_until = true;
    }
    if (kind == GH__ORDER__KIND_EXPECT || kind == GH__ORDER__KIND_UNLOAD)
        stride->stop_on_output = true;
}

void tasks_limit(const struct live *live, Gh__Advance *stride)
{
    if (live->paused)
        stride->max_events = smaller(stride->max_events, pace_steps_left(live));
    limit(&live->script, stride);
    for (size_t i = 0; i < live->client_count; i++)
        limit(live->clients[i], stride);
}

void task_free(struct task *task)
{
    forget_order(task);
    arena_free(&task->arena);
    buffer_free(&task->received);
    buffer_free(&task->to_send);
}
