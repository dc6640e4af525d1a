/*
 * A unit is a processor, a controller or a device: a state machine with no socket, file, clock or
 * global. All it knows arrives in a turn, and all it does goes out through that turn.
 */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/duration.h"
#include "lib/base/error.h"
#include "lib/base/message.h"
#include "lib/unit/pages.h"
#include "proto/event.pb-c.h"

enum {
    UNIT_OUTSIDE = 0, /* the id of the world outside the machine */
    /* What one turn may send and store, and what `save` may write, each in all. */
    UNIT_MAX_TURN_BYTES = 8 * 1024 * 1024,
};

struct turn;

/* What a device is to the people in the machine room. It decides which inputs it is given. */
enum device_kind {
    NOT_A_DEVICE,
    DEVICE_DISK,
    DEVICE_TAPE,
    DEVICE_READER,
    DEVICE_PUNCH,
    DEVICE_PRINTER,
    DEVICE_CONSOLE,
    DEVICE_LINES, /* terminals call it: see line.h */
    DEVICE_SORTER,
    DEVICE_CONTROL, /* it has no medium: its drives are devices of their own */
};

#define FAULT_BIT(kind) (1U << GH__FAULT__KIND__##kind)

/* A key of the `options` in an installation file. */
struct option_rule {
    const char *name;
    bool (*check)(const char *value, struct error *error);
};

struct unit_type {
    const char *name;    /* as installation files spell it: "cdc6603" */
    const char *summary; /* "6603 disk file" */
    enum device_kind device;
    unsigned faults;            /* FAULT_BIT of each fault that can be injected */
    const char *fault_position; /* what a fault's position counts: "sector, ..." */
    /*
     * Optional: the options that it takes, ending with a null name. A processor's are among the
     * installation's, and a device's in its own entry.
     */
    const struct option_rule *options;
    uint16_t lines, usual_port; /* DEVICE_LINES: how many, and where the first such unit listens */

    /* The arguments have passed the machine's check, and outlive the unit. */
    void *(*create)(const Gh__Installation *installation, const Gh__UnitConfig *config);
    void (*destroy)(void *unit);

    /* The body may be of any kind and hold any values; a unit ignores what makes no sense to it. */
    void (*handle)(void *unit, struct turn *turn, const Gh__Body *body);

    /* Appends a packed message with all state but the pages. Equal states give equal bytes. */
    void (*save)(const void *unit, struct buffer *state);
    /* Called on a newly created unit, after its pages are in. The bytes may be anything. */
    bool (*load)(void *unit, struct bytes state, struct error *error);
    /* Optional: memory or a medium, which checkpoints keep page by page. Any bytes may be in it. */
    struct pages *(*pages)(void *unit);

    /* Appends, in a few words, what the unit is doing or waiting for. */
    void (*describe)(const void *unit, struct buffer *text);
    /* Optional: appends lines that show its registers. */
    void (*examine)(const void *unit, struct buffer *text);
    /* Devices: the name of a channel function code, or NULL. */
    const char *(*function_name)(uint32_t function);

    /*
     * The rest is for the central processor, whose pages are the machine's memory, a uint64_t to a
     * word. The runtime reads them for other units, and passes on their writes through `store`.
     */
    void (*store)(void *unit, uint32_t address, const uint64_t *words, size_t count);
    /*
     * Executes every instruction that starts before `until_ns` and before any event that this call
     * sends. Where the calls divide time must not change any result. turn_now is the CPU's own time
     * as last given to turn_cpu_time.
     */
    void (*run)(void *unit, struct turn *turn, uint64_t until_ns);
};

uint64_t turn_now(const struct turn *turn);
/* The event being handled: its source, channel and job. */
const Gh__Event *turn_event(const struct turn *turn);
/* Scratch memory that lasts until the turn ends. */
struct arena *turn_arena(struct turn *turn);
/* Events sent from now on in this turn belong to `job`. At first it is the handled event's. */
void turn_set_job(struct turn *turn, uint32_t job);

/* Each of these copies the body, which arrives `delay_ns` after turn_now. */
void turn_send(struct turn *turn, uint32_t target, uint64_t delay_ns, const Gh__Body *body);
/* To the device at a channel address. With none there, or no power, the answer is `unanswered`. */
void turn_send_on_channel(struct turn *turn, uint32_t channel, uint32_t address, uint64_t delay_ns,
                          const Gh__Body *body);
/* To the source of the handled event, on the same channel if it came on one. */
void turn_reply(struct turn *turn, uint64_t delay_ns, const Gh__Body *body);

/* A unit has one alarm, which the switch keeps. This replaces it; NEVER_NS cancels it. */
void turn_set_alarm(struct turn *turn, uint64_t time_ns);

/* The memory port. Words outside memory read as zero, and writes to them are lost. */
uint64_t turn_read(struct turn *turn, uint32_t address);
void turn_read_block(struct turn *turn, uint32_t address, uint64_t *words, size_t count);
void turn_write(struct turn *turn, uint32_t address, uint64_t word);
void turn_write_block(struct turn *turn, uint32_t address, const uint64_t *words, size_t count);

/*
 * The CPU calls these in `run`, and in `handle` when they apply: when its next instruction starts
 * or its last one ended, whether it wants `run` again, and which words it may have changed. The
 * runtime marks those pages as touched.
 */
void turn_cpu_time(struct turn *turn, uint64_t time_ns, bool running);
void turn_memory_changed(struct turn *turn, uint32_t address, uint32_t count);

/* A body of one kind, for as long as the enclosing block: BODY(PRINTED, printed, &text). */
#define BODY(KIND, field, message)                                                                 \
    (&(Gh__Body){.base = PROTOBUF_C_MESSAGE_INIT(&gh__body__descriptor),                           \
                 .kind_case = GH__BODY__KIND_##KIND,                                               \
                 .field = (message)})

/* A copy whose list of units can be added to with ARENA_PUSH. It shares all else. */
Gh__Installation *installation_copy(struct arena *arena, const Gh__Installation *installation);
/* Says that there is no unit of that name, and which there are. Always false. */
bool installation_name_units(const Gh__Installation *installation, const char *name,
                             struct error *error);
/* The unit of that name, or NULL. */
const Gh__UnitConfig *installation_find(const Gh__Installation *installation, const char *name);
/* The value of an option; empty if it is not given. */
const char *installation_option(const Gh__Installation *installation, const char *name);
const char *unit_option(const Gh__UnitConfig *config, const char *name);
