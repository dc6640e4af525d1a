/* What the orchestrator needs to know of one kind of machine. */
#pragma once

#include "lib/media/deck.h"
#include "lib/unit/unit.h"

/* All of memory at one moment. */
struct memory_view {
    const uint64_t *words;
    size_t count;
};

/* A system table, decoded for people. */
struct machine_table {
    const char *name;    /* "fnt" */
    const char *summary; /* "the file name and file status tables" */
    void (*show)(struct memory_view memory, struct buffer *text);
};

/* One job of a deck. */
struct deck_job {
    size_t first, count; /* its cards, without the end-of-job card and the blanks before it */
    char name[16];
};

enum {
    GAUGED_CHANNELS = 64
};

/* What a supervisor's tables say of one moment, for timelines and for comparing machines. */
struct machine_gauges {
    uint32_t cpu_job;
    char cpu_job_name[16];             /* empty if no job has the CPU */
    uint16_t waiting[GAUGED_CHANNELS]; /* requests, besides the one in hand */
    bool working[GAUGED_CHANNELS];     /* busy with an operation, though no conversation is open */
};

enum work_mark {
    WORK_UNCHANGED,
    WORK_BEGINS, /* in the event's target */
    WORK_ENDS,   /* in its source */
};

struct machine {
    const char *name;
    /* Raised whenever a change to any of its units changes a transcript. */
    uint32_t model;
    uint32_t memory_words, resident_words;
    const char *supervisor; /* the name of the unit that hears devices' attention */
    /* The units that every installation of it has, before its devices. Ends with a null name. */
    const struct machine_processor {
        const char *name, *type;
    } * processors;
    /* The device types that its supervisor can drive. Ends with NULL. */
    const char *const *device_types;

    /* Refuses what the supervisor could not run, and sets `unit` to the id to blame, or 0. */
    bool (*check_installation)(const Gh__Installation *installation, uint32_t *unit,
                               struct error *error);

    /* How its decks are punched. Ask machine_card_code. */
    const struct card_code *card_code;
    /*
     * Finds the job that starts at or after card `*next`, checks it, and moves `*next` past it.
     * When no job is left it succeeds with job->count 0. Errors begin "NAME:LINE:COLUMN: ".
     */
    bool (*next_job)(const char *name, const struct deck *deck, size_t *next, struct deck_job *job,
                     struct error *error);
    struct card end_of_job; /* put behind each job in the reader */

    /* Refuses a line that the operator's console would not understand, and says what it takes. */
    bool (*check_typed)(const char *line, struct error *error);
    bool has_typewriter; /* so that a line of its answer takes seconds */

    /* For traces: names an event between its processors, and says what its words mean. */
    bool (*explain)(const Gh__Body *body, struct buffer *name, struct buffer *detail);
    /* Ends with a null name. */
    const struct machine_table *tables;
    /* Appends a word as a dump shows it: octal, then characters. */
    void (*show_word)(uint64_t word, struct buffer *text);
    /* Appends a line for each job or package that is waiting, and for what. */
    void (*show_waits)(struct memory_view memory, struct buffer *text);
    /* Fills in gauges that start as zero. It is called after every event, so it must be quick. */
    void (*read_gauges)(struct memory_view memory, struct machine_gauges *gauges);
    /* For a machine with peripheral processors: whether one takes up work, which it names. */
    enum work_mark (*mark_work)(const Gh__Body *body, struct buffer *name);
};

/* The 026 code, unless there is a machine and it names another. */
static inline const struct card_code *machine_card_code(const struct machine *machine)
{
    return machine && machine->card_code ? machine->card_code : &card_code_026;
}
