/*
 * The DATANET-30 communications processor and its program. It edits what callers type, obeys their
 * commands, and passes ICMs to and from the 635. What a line may hold is bounded, and a line that
 * cannot go on holds up no other.
 */
#pragma once

#include "devices/device.h"
#include "lib/ge/icm.h"
#include "lib/gecos/records.h"
#include "lib/unit/line.h"
#include "proto/datanet.pb-c.h"

#define MODE(name) GH__DATANET_LINE__MODE__##name
#define WANTED(name) GH__DATANET_LINE__WANTED__##name

enum {
    LONGEST_LINE = 400, /* a ~raw card fits */
    MOST_TYPED = 2 * LINE_WINDOW_BYTES,
    /* With more than this yet to type, a line takes no input and asks for no output. */
    LITTLE_OUTPUT = 256,
    MOST_OUTPUT = 16384, /* the 635 is refused beyond it */

    LINE_END = '\r',
    TOO_LONG = 030, /* CAN: stands in `typed` for a line that was */
};

struct terminal_line {
    unsigned number;
    Gh__DatanetLine__Mode mode;
    uint64_t call;
    unsigned station;
    unsigned departed_station; /* whose disconnect the 635 has yet to hear of */

    struct buffer editing; /* the line being typed */
    uint32_t excess;       /* its characters past LONGEST_LINE */
    struct buffer typed;   /* whole lines, which wait to be wanted */
    uint32_t received;     /* bytes for which no ROOM has been given back */
    uint64_t next_room_ns;
    struct buffer output;
    uint32_t room;
    uint64_t next_output_ns;

    unsigned request;    /* the operation of an ICM that waits to be read, or 0 */
    uint64_t name;       /* its data: a job's or a program's name, */
    struct buffer input; /* or direct input, or `cards` */
    unsigned last_sent;  /* the last request that the 635 accepted */
    bool break_owed, send_owed;
    Gh__DatanetLine__Wanted wanted;
    bool tape_runs;

    uint64_t cards[SSF_BLOCK_WORDS];
    uint32_t card_count;
    bool deck_opened; /* the 635 has given leave to send it */
    bool deck_waits;  /* for the 635's answer */
    bool deck_ended;
    bool deck_copies; /* within $ DATA with COPY */
};

struct icm_message {
    uint64_t words[ICM_WORDS + ICM_MOST_DATA_WORDS];
    size_t count; /* 0 for none */
};

struct datanet {
    uint32_t characters_per_second;
    struct terminal_line lines[DATANET_LINES];
    bool refuses_calls;

    bool announced; /* a special interrupt has been raised for an ICM that is yet to be read */
    unsigned last_served;
    struct icm_message offer; /* the 635 has read this ICM, and not yet its data */
    uint64_t offer_call;
    struct icm_message rejection; /* goes before any other */
    uint32_t retries;
    uint64_t icms;
};

#define FOR_EACH_LINE(line, datanet)                                                               \
    for (struct terminal_line * (line) = (struct terminal_line *)(datanet)->lines;                 \
         (line) < (datanet)->lines + DATANET_LINES; (line)++)

extern const struct mechanism_type datanet_mechanism;

/* terminal.c: the caller's side of a line. */

void terminal_take_event(struct datanet *datanet, const Gh__Line *event);
/* Takes the oldest whole line. False if there is none. */
bool terminal_next_line(struct terminal_line *line, struct buffer *text);
/* Takes `count` bytes off the front of what was typed. */
void terminal_consume(struct terminal_line *line, size_t count);
__attribute__((format(printf, 2, 3))) void terminal_say(struct terminal_line *line,
                                                        const char *format, ...);
/* The call ends when its output has been typed. */
void terminal_hang_up(struct terminal_line *line, bool tell_635);
/* Frees the line. It keeps its number and its departed station. */
void terminal_clear(struct terminal_line *line);
/* Sends what is due: output, room for more input, the end of the call. */
void terminal_transmit(const struct datanet *datanet, struct terminal_line *line,
                       struct turn *turn);
uint64_t terminal_next_due_ns(const struct terminal_line *line);

/* session.c: what a line does in each mode. */

void session_begin(const struct datanet *datanet, struct terminal_line *line);
void session_prompt(struct terminal_line *line);
void session_break(struct terminal_line *line);
/* Goes as far as every line can, and raises a special interrupt if the 635 has an ICM to read. */
void session_serve_all(struct device *device, struct turn *turn);

/* commands.c */

void command_obey(const struct datanet *datanet, struct terminal_line *line, const char *text);

/* remote_deck.c */

/* Whether the text is a $ SNUMB card, rightly punched or not. */
bool remote_deck_begins(const char *text);
void remote_deck_begin(struct terminal_line *line, const char *text);
/* Takes the next card, if one has been typed. */
bool remote_deck_read(struct terminal_line *line);
void remote_deck_accepted(struct terminal_line *line);
void remote_deck_terminated(struct terminal_line *line);
void remote_deck_abandon(struct terminal_line *line);

/* exchange.c: ICMs. */

bool exchange_has_icm(const struct datanet *datanet);
/* Makes the next ICM the offer, or leaves none. */
void exchange_offer(struct datanet *datanet);
void exchange_offer_accepted(struct datanet *datanet);
/* False if the message is rejected. */
bool exchange_take(struct datanet *datanet, const struct icm_message *message);
