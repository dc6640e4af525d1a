/* One pass over a transcript, for its console, its jobs and what was done to it from outside. */
#include "orchestrator/web/chronicle.h"

#include "lib/base/alloc.h"

#include <stdio.h>

static struct chronicle_job *job_numbered(struct chronicle *chronicle, uint32_t number)
{
    size_t low = 0, high = chronicle->job_count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (chronicle->jobs[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < chronicle->job_count && chronicle->jobs[low].number == number)
        return &chronicle->jobs[low];
    chronicle->jobs = alloc_grow(chronicle->jobs, &chronicle->job_capacity,
                                 chronicle->job_count + 1, sizeof *chronicle->jobs);
    memmove(chronicle->jobs + low + 1, chronicle->jobs + low,
            (chronicle->job_count++ - low) * sizeof *chronicle->jobs);
    chronicle->jobs[low] = (struct chronicle_job){.number = number, .name = "JOB"};
    return &chronicle->jobs[low];
}

static void follow_job(struct chronicle_job *job, struct moment now, const Gh__Body *body)
{
    if (!job->first.count)
        job->first = now;
    if (!job->end)
        job->last = now;
    if (body->kind_case == GH__BODY__KIND_PRINTED)
        job->printed_bytes += strlen(body->printed->text);
    if (body->kind_case == GH__BODY__KIND_PUNCHED)
        job->punched_cards += body->punched->columns.len / sizeof(struct card);
    if (body->kind_case != GH__BODY__KIND_JOB_ENDED || job->end)
        return;
    job->end = now.count;
    job->aborted = body->job_ended->aborted;
    if (!job->cards) /* the machine took it from a tape or a terminal */
        snprintf(job->name, sizeof job->name, "%s", body->job_ended->name);
}

static void add_note(struct chronicle *chronicle, struct chronicle_notes *notes,
                     const Gh__Event *event, const char *text)
{
    bool from_outside = event->source == UNIT_OUTSIDE;

    notes->items =
        arena_extend(&chronicle->arena, notes->items, notes->count, sizeof *notes->items);
    notes->items[notes->count++] = (struct chronicle_note){
        .moment = {chronicle->count, event->time_ns},
        .unit = from_outside ? event->target : event->source,
        .from_outside = from_outside,
        .text = arena_string(&chronicle->arena, text),
    };
}

static void add_mark(struct chronicle *chronicle, const struct open_event *opened)
{
    struct decoder *decoder = &chronicle->decoder;

    decoder_explain(decoder, opened);
    if (decoder->detail.size && opened->body->kind_case != GH__BODY__KIND_MOUNT)
        buffer_printf(&decoder->name, " %s", buffer_text(&decoder->detail));
    add_note(chronicle, &chronicle->marks, opened->event, buffer_text(&decoder->name));
}

static void follow_input(struct chronicle *chronicle, const struct open_event *opened)
{
    const Gh__Body *body = opened->body;
    struct decoder *decoder = &chronicle->decoder;

    if (body->kind_case == GH__BODY__KIND_PLUG &&
        !installation_find(decoder->installation, body->plug->name))
        ARENA_PUSH(&decoder->arena, decoder->installation->units, decoder->installation->n_units,
                   message_copy(&decoder->arena, body->plug));
    if (body->kind_case == GH__BODY__KIND_TYPED)
        add_note(chronicle, &chronicle->console, opened->event, body->typed->text);
    else if (body->kind_case == GH__BODY__KIND_POWER || body->kind_case == GH__BODY__KIND_FAULT ||
             body->kind_case == GH__BODY__KIND_PLUG || body->kind_case == GH__BODY__KIND_UNLOAD ||
             (body->kind_case == GH__BODY__KIND_MOUNT && body->mount->last))
        add_mark(chronicle, opened);
}

static void follow_event(struct chronicle *chronicle, const struct open_event *opened)
{
    const Gh__Event *event = opened->event;

    if (event->job)
        follow_job(job_numbered(chronicle, event->job),
                   (struct moment){chronicle->count, event->time_ns}, opened->body);
    if (opened->body->kind_case == GH__BODY__KIND_SHOWN)
        add_note(chronicle, &chronicle->console, event, opened->body->shown->text);
    else if (event->source == UNIT_OUTSIDE && !event->by_switch)
        follow_input(chronicle, opened);
}

bool chronicle_follow(struct chronicle *chronicle, struct store *store, struct error *error)
{
    if (!chronicle->decoder.installation && !decoder_open(&chronicle->decoder, store, error)) {
        chronicle_free(chronicle);
        return false;
    }
    for (const struct job_entry *entry = &chronicle->last_entry;
         job_entry_next(store, &chronicle->last_entry);) {
        struct chronicle_job *job = job_numbered(chronicle, entry->number);

        job->cards = entry->cards;
        memcpy(job->name, entry->name, sizeof job->name);
    }

    struct transcript_reader reader = transcript_open(store, chronicle->count);

    for (struct open_event opened; transcript_next_open(&reader, &opened);) {
        chronicle->count = reader.number;
        follow_event(chronicle, &opened);
    }
    transcript_close(&reader);
    return store_check(store, error);
}

void chronicle_free(struct chronicle *chronicle)
{
    decoder_close(&chronicle->decoder);
    arena_free(&chronicle->arena);
    free(chronicle->jobs);
    *chronicle = (struct chronicle){0};
}

size_t chronicle_notes_within(const struct chronicle_notes *notes, uint64_t count)
{
    size_t within = notes->count;

    while (within && notes->items[within - 1].moment.count > count)
        within--;
    return within;
}
