/* What the page needs of a transcript again and again, gathered in one pass as the run grows. */
#pragma once

#include "orchestrator/replay/event_text.h"
#include "orchestrator/store/outputs.h"

/* A line on the console, or a fault, a loss of power or a change of tape. */
struct chronicle_note {
    struct moment moment; /* just after its event */
    uint32_t unit;
    bool from_outside;
    const char *text;
};

struct chronicle_notes {
    struct chronicle_note *items; /* in order */
    size_t count;
};

struct chronicle_job {
    uint32_t number, cards;
    char name[JOB_NAME_BYTES];
    struct moment first, last; /* of its events; a count of 0 if it has had none */
    uint64_t end;              /* the event that ended it, or 0 */
    bool aborted;
    size_t printed_bytes, punched_cards;
};

struct chronicle {
    struct decoder decoder;
    struct arena arena;
    uint64_t count; /* of the events read */
    struct job_entry last_entry;
    struct chronicle_notes console, marks;
    struct chronicle_job *jobs; /* by number */
    size_t job_count, job_capacity;
};

/* Reads on to the end of the store's branch. It begins with a zeroed chronicle. */
bool chronicle_follow(struct chronicle *chronicle, struct store *store, struct error *error);
void chronicle_free(struct chronicle *chronicle);

/* How many of the notes come from the first `count` events. */
size_t chronicle_notes_within(const struct chronicle_notes *notes, uint64_t count);
