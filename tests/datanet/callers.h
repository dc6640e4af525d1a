/* Callers of an inline installation, with the test in the place of the orchestrator's sockets. */
#pragma once

#include "lib/unit/line.h"
#include "tests/gecos/bench.h"

struct caller {
    struct floor *floor;
    const char *unit;
    uint32_t line;
    uint64_t call;
    struct buffer to_type, heard;
    size_t window, owed;
    bool deaf; /* it gives no room back */
    bool hung_up_on;
};

struct floor {
    struct room *room;
    struct caller callers[16];
    size_t count, transcript_read;
    struct buffer icms; /* as a trace decodes them, a line each */
};

/* The built-in installation, but with lines as fast as they can be. */
struct floor *floor_create(void);
struct floor *floor_around(struct room *room);
/* Until the machine is idle and no caller can type more. */
void floor_run(struct floor *floor);
/* Starts a program and lets it run until it waits. */
uint32_t floor_start(struct floor *floor, const char *deck);
void floor_destroy(struct floor *floor);
/* Also checks that every table of GECOS is free. */
void floor_finish(struct floor *floor);

/* On the unit's next line that no caller has had. */
struct caller *caller_dial(struct floor *floor, const char *unit);
/* Calls datanet0 and signs on. */
struct caller *caller_sign_on(struct floor *floor, const char *station);
/* These give what the caller has heard since the last of them, without its CRs. "\n" is typed as
 * CR. */
const char *caller_type(struct caller *caller, const char *text);
const char *caller_signal(struct caller *caller, Gh__Line__Kind kind);
const char *caller_hear(struct caller *caller);
/* Types what its window allows, and does not run the machine. */
void caller_begin_typing(struct caller *caller, const char *text);

/* assert_contains evaluates its text twice, and a caller must not type twice. */
void assert_heard_at(const char *heard, const char *part, int line);
#define assert_heard(heard, part) assert_heard_at(heard, part, __LINE__)
