/*
 * The PP resident: what every package, overlay and subroutine is written against.
 *
 * A routine is a table of named steps. A step ends by returning one of the `struct wait` functions
 * below, which names what it waits for and the step that follows. Whatever must outlive a step is
 * in the direct cells or the word lists. Three rules spare the routines all interlocks:
 *
 * - A turn is atomic, so a table may be searched and changed without locking it.
 * - MTR may move a field between any two turns, so nobody keeps an absolute address in one. The
 *   field functions here look up RA and FL each time.
 * - A channel is kept only from one conversation to the next. The resident drops it when the PP
 *   asks for another, waits for anything else, or is released.
 */
#pragma once

#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/chippewa/condition.h"
#include "lib/chippewa/files.h"
#include "lib/chippewa/talk.h"
#include "lib/chippewa/words.h"
#include "proto/chippewa_state.pb-c.h"

struct pp;

struct wait {
    bool over; /* the next step follows at once */
};

struct step {
    const char *name;
    struct wait (*run)(struct pp *pp);
};

struct routine {
    const char *name;
    const struct step *steps; /* it starts at the first */
    size_t step_count;
};

/* Saved state names steps and routines by this text, so renaming one makes old checkpoints void. */
#define STEP(function)                                                                             \
    {                                                                                              \
#function, function                                                                        \
    }
#define ROUTINE(name, steps)                                                                       \
    {                                                                                              \
        name, steps, COUNT_OF(steps)                                                               \
    }

enum {
    PP_MAX_DEPTH = 12
};

struct pp {
    uint32_t number, mtr_unit;

    /* Saved. */
    Gh__PpState__Waiting waiting;
    struct frame {
        const struct routine *routine;
        unsigned step;
    } frames[PP_MAX_DEPTH];
    size_t depth;
    Gh__PpCells cells;
    struct words words;   /* data on its way to or from a device */
    struct words held;    /* data that a package keeps while `words` is in use */
    struct words tracks;  /* half tracks, in the order of a file */
    struct words plan;    /* sectors to read: see disk.h */
    struct words sectors; /* and those that have been */

    /* For the turn. */
    const struct core *core;
    uint64_t busy_ns;               /* PP time so far, by which what it sends is delayed */
    const Gh__Conversation *answer; /* empty unless the turn began with one */
};

/* Control. */

struct wait pp_go(struct pp *pp, unsigned step);
struct wait pp_call(struct pp *pp, const struct routine *routine, unsigned step);
struct wait pp_return(struct pp *pp);
/* Starts another package in this PP, in place of all that it is doing. */
struct wait pp_chain(struct pp *pp, const struct routine *package);
struct wait pp_release(struct pp *pp);
/* Releases the PP; MTR calls the package anew, with the same input register, when that holds. */
struct wait pp_recall(struct pp *pp, struct condition condition);
/* Sets the control point's error flag and releases the PP. */
struct wait pp_abort(struct pp *pp, enum error_flag flag);
/* The same, with a dayfile message. */
__attribute__((format(printf, 2, 3))) struct wait pp_fail(struct pp *pp, const char *format, ...);
/* Stops for good, and keeps the channel. */
struct wait pp_stop(struct pp *pp);

/* MTR. */

void pp_post(struct pp *pp, struct request request);
/* The reply will be in cells.reply. */
struct wait pp_request(struct pp *pp, struct request request, unsigned step);
/* If the error flag ends the wait, the PP is released instead. */
struct wait pp_pause(struct pp *pp, struct condition condition, unsigned step);
__attribute__((format(printf, 2, 3))) void pp_dayfile(struct pp *pp, const char *format, ...);
__attribute__((format(printf, 2, 3))) void pp_display(struct pp *pp, const char *format, ...);

/* The device is cells.equipment. */

bool pp_has_channel(const struct pp *pp);
struct wait pp_request_channel(struct pp *pp, unsigned step);
struct talk pp_talk(const struct pp *pp);
/* The answer will be in pp->answer. With the error flag set only a disk is still spoken to. */
struct wait pp_converse(struct pp *pp, struct talk *talk, unsigned step);
/* A console message about a fault, which the driver withdraws when the device has done its work. */
__attribute__((format(printf, 2, 3))) void pp_complain(struct pp *pp, const char *format, ...);
void pp_withdraw_complaint(struct pp *pp);
/* Until the device has asked for attention since the last conversation began. */
struct wait pp_await_device(struct pp *pp, unsigned step);

/* The control point. */

uint32_t pp_point(const struct pp *pp);
uint32_t pp_get(const struct pp *pp, struct field field);
void pp_set(const struct pp *pp, struct field field, uint64_t value);
/* Names the control point, and tags the PP's events and dayfile entries with the job's number. */
void pp_set_job(struct pp *pp, uint64_t name, uint32_t job);
/* Its PP time counts from now. */
void pp_clear_time(struct pp *pp);

/* The job's field. Words past FL read as zero, and writes to them are lost. */

uint32_t pp_field_length(const struct pp *pp);
uint64_t pp_read_word(const struct pp *pp, uint32_t address);
/* The words last as long as the turn. */
uint64_t *pp_read_words(const struct pp *pp, uint32_t address, size_t count);
void pp_write_word(const struct pp *pp, uint32_t address, uint64_t word);
void pp_write_words(const struct pp *pp, uint32_t address, const uint64_t *words, size_t count);
void pp_clear_words(const struct pp *pp, uint32_t address, size_t count);

/* The file in hand. */

/* Sets cells.file, cells.equipment and cells.last_status. */
void pp_use_file(struct pp *pp, uint32_t file);
uint32_t pp_file_get(const struct pp *pp, struct field field);
void pp_file_set(const struct pp *pp, struct field field, uint64_t value);

/* Scratch memory, zeroed, that lasts as long as the turn. */
void *pp_scratch(const struct pp *pp, size_t count, size_t size);
/* The first coded line in the words, as text that lasts as long as the turn. */
char *pp_line_text(const struct pp *pp, const uint64_t *words, size_t count);
