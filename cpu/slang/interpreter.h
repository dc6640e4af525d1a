/*
 * The interpreter of the S-language, for any host. It keeps nothing: a program's registers and
 * stacks are at the start of its resident data, in simulated memory, so a host has nothing to save
 * and may move or swap any segment between calls. Memory may hold anything. The interpreter reads
 * only the segments that it is shown, and writes only the data segments.
 */
#pragma once

#include "lib/slang/verbs.h"

/* Where a segment is in memory. No words means that it is absent. */
struct slang_place {
    uint32_t address, words;
};

/* One program as its host has placed it. Make one whenever it is needed. */
struct slang_host {
    uint64_t *memory;
    size_t memory_words;
    struct slang_place resident; /* data segment 0 */
    /* An S-operator takes a few cycles (docs/slang.md); a plain statement takes about 10. */
    uint32_t cycle_ns;
    /* True if the host looks up `symbol` and `index` itself. Else a bad index is an error. */
    bool looks_up_units;

    void *context;
    /*
     * Finds any other segment; `number` is under SLANG_MAX_SEGMENTS but may be one that the program
     * has not got. How often it is asked depends on where slices end, so it must change nothing.
     */
    struct slang_place (*locate)(void *context, enum slang_segment_kind kind, uint32_t number);
    /* Optional: is told of words that may have changed, for turn_memory_changed. */
    void (*changed)(void *context, uint32_t address, uint32_t count);
};

enum slang_stop_reason {
    SLANG_TIME_UP,
    SLANG_SEGMENT_FAULT, /* bring the segment in, and run again */
    SLANG_COMMUNICATE,   /* see slang_request; it stops so again, at no cost, until answered */
    SLANG_ERROR,         /* see slang_explain_error; it will not go on */
};

struct slang_stop {
    enum slang_stop_reason reason;
    /* The absent segment. An operator needs its code segment and at most one other of data. */
    enum slang_segment_kind kind;
    uint32_t segment;
};

/*
 * Executes every operator that starts before `until_ns`, and adds their times to `*time_ns`. Where
 * the calls divide time changes nothing.
 */
struct slang_stop slang_run(const struct slang_host *host, uint64_t *time_ns, uint64_t until_ns);

/* The card of the statement being executed. */
uint32_t slang_card(const struct slang_host *host);
/* Appends "CARD 12: DIVISION BY ZERO". */
void slang_explain_error(const struct slang_host *host, struct buffer *text);

struct slang_request {
    enum slang_verb verb;
    uint32_t file;   /* the number of its FPB, after indexing, or SLANG_NO_FILE */
    uint32_t symbol; /* the unit as the statement names it, */
    int32_t index;   /* and what is to be added */
    uint32_t number;
    /*
     * The text to write or the room to read into: characters of the resident data, at most
     * SLANG_MAX_RECORD. The host cuts or pads what is written to the file's record.
     */
    uint32_t first, length;
    bool no_wait; /* START: the program asks to go on at once. A host may ignore this. */
};

enum slang_status {
    SLANG_DONE,
    SLANG_ENDED,  /* end of file, tape mark, load point, or no such record */
    SLANG_FAILED, /* something that the program may live with: a pocket select that came late */
};

struct slang_answer {
    enum slang_status status;
    struct bytes record; /* what was read; it is cut or padded with blanks to fit */
    uint64_t number;     /* KEY(file): the disk record or the station. Or the clock or date. */
};

/* The communicate that the program is stopped at, as often as it is asked. False if none. */
bool slang_request(const struct slang_host *host, struct slang_request *request);
/* Copies out the request's text, and returns its length. */
size_t slang_request_text(const struct slang_host *host, const struct slang_request *request,
                          uint8_t text[SLANG_MAX_RECORD]);
/* Ends the communicate: slang_post, then slang_resume. */
void slang_answer(const struct slang_host *host, const struct slang_answer *answer);

/* The two halves, for I/O that does not wait. This lets the program pass its communicate. */
void slang_resume(const struct slang_host *host);
/* This stores the record and the file's status. A wait leaves the status as it was. */
void slang_post(const struct slang_host *host, const struct slang_request *request,
                const struct slang_answer *answer);
/* The unit address pseudo register, which the program reads as UNIT. */
void slang_set_unit(const struct slang_host *host, uint32_t symbol);
