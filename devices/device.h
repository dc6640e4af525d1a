/*
 * What all devices share. A device is a mechanism (a medium, a position and motion times, the same
 * on any machine) under a controller (one model's table of function codes). This module is the unit
 * around them: it holds conversations, strikes with faults, raises Attention and saves the state.
 */
#pragma once

#include "devices/faults.h"
#include "devices/timing.h"
#include "lib/base/alloc.h"
#include "lib/base/bounds.h"
#include "lib/unit/channel.h"

#define MINUTE_NS (60 * SECOND_NS)

struct device {
    const struct unit_type *type;
    const struct controller *controller;
    void *mechanism;
    const char *name;
    uint32_t supervisor;

    uint32_t latched; /* for the controller: the status bits of its last operation */
    uint64_t busy_until_ns;
    bool attention_owed;
    uint64_t attention_ns;
    struct faults faults;
};

/* All but `size`, `save`, `load` and `describe` are optional. A mechanism starts zeroed. */
struct mechanism_type {
    size_t size;
    void (*create)(void *mechanism, const void *model);
    /* After `create`, if the installation has fixed its time: see timing.h. */
    void (*fix_time)(void *mechanism, uint64_t time_ns);
    void (*destroy)(void *mechanism);
    struct pages *(*pages)(void *mechanism);

    /* Returns its state as a message of `state_type`, in the arena or borrowed from itself. */
    const ProtobufCMessageDescriptor *state_type;
    void *(*save)(const void *mechanism, struct arena *arena);
    /* The message may hold any values. */
    bool (*load)(void *mechanism, const void *message, struct error *error);
    void (*describe)(const void *mechanism, struct buffer *text);

    /* When it is ready, faults aside: NEVER_NS if it needs the operator. */
    uint64_t (*ready_ns)(const void *mechanism);
    /* Takes every event but conversations and faults. */
    void (*handle)(struct device *device, struct turn *turn, const Gh__Body *body);
    /* Whether it wants an alarm as soon as the device is free. */
    bool (*has_work)(const void *mechanism);
    /* When it wants one, free or not: NEVER_NS for none. */
    uint64_t (*next_work_ns)(const void *mechanism);
};

/* One transfer, as a controller's function sees it. */
struct operation {
    struct device *device;
    void *mechanism;
    struct turn *turn;
    uint64_t now_ns;  /* the function moves this on to when the transfer ends */
    uint32_t operand; /* the code, less the first code of its row */
    struct channel_words output;
    struct mishap mishap;

    size_t input_limit;
    struct channel_words input;
    uint32_t status, count; /* for the controller's `conclude` */

    /* These last for the conversation: the job whose medium it has begun to carry, */
    bool carries_job;
    uint32_t job;
    bool has_passed_sector; /* and whether a disk has moved any data */
};

enum transfer_result {
    TRANSFER_MADE,
    TRANSFER_DECLINED, /* nothing took effect, and the conversation ends unanswered */
    TRANSFER_UNKNOWN,  /* likewise, for a code that is not in the table or has too many words */
};

/* A row of a controller's table. */
struct device_function {
    uint32_t code, last_operand;
    const char *name;
    enum transfer_result (*perform)(struct operation *operation); /* NULL does nothing */
    size_t most_output;                                           /* words */
    unsigned faults;                                              /* the kinds that can strike it */
    bool any_time; /* accepted while the device is not ready */
};

struct controller {
    const struct mechanism_type *mechanism;
    const void *model;                       /* the mechanism's dimensions and speeds */
    const struct device_function *functions; /* ends with a null name */
    uint16_t word_mask;
    /* The sector, record, card or line that a function with faults is about to work on. */
    uint64_t (*position)(const struct operation *operation);

    /* The rest is optional. How many it works on from there, if that can be more than one. */
    uint64_t (*extent)(const struct operation *operation);
    /* Faults that never stop a function: it looks for them with operation_suffers. */
    unsigned momentary_faults;
    /* For a model that leaves no function unanswered: puts the outcome into the input. */
    void (*conclude)(struct operation *operation, enum transfer_result result);
    /* For `conclude`: its status as it stands, or just after it has declined a function. */
    uint32_t (*condition)(const struct operation *operation, bool declined);
};

/* NULL if the controller does not know the code. */
const struct device_function *controller_function(const struct controller *controller,
                                                  uint32_t code);
const char *controller_function_name(const struct controller *controller, uint32_t code);

/*
 * Room for a function's `count` input words, of which the driver takes as many as it asked for.
 * A parity fault damages one of them afterwards.
 */
uint16_t *operation_input(struct operation *operation, size_t count);
enum transfer_result operation_status(struct operation *operation, uint32_t status);
bool operation_finds_ready(const struct operation *operation);
/* Whether a fault among `kinds` holds the device. */
bool operation_is_held(const struct operation *operation, unsigned kinds);
/* Whether a momentary fault among `kinds` has struck this operation, or is there until cleared. */
bool operation_suffers(const struct operation *operation, unsigned kinds);
/* Sends the body to the outside, at the time that the operation has reached. */
void operation_emit(const struct operation *operation, const Gh__Body *body);

/* Carries out a conversation and sends its answer. */
void device_converse(struct device *device, struct turn *turn, const Gh__Conversation *request);
/* Takes any other event: a fault, or one for the mechanism. */
void device_take_input(struct device *device, struct turn *turn, const Gh__Body *body);
/* Ends every turn: sends what has come due, and sets the alarm for what has not. */
void device_settle(struct device *device, struct turn *turn);
/* When neither mechanism nor fault keeps it from being ready. */
uint64_t device_ready_ns(const struct device *device);
/* Attention goes out once the device is ready and has answered, and not before `time_ns`. */
void device_owe_attention(struct device *device, uint64_t time_ns);
/* Tells the operator why an input was not taken. */
void device_complain(const struct device *device, struct turn *turn, const char *reason);

/* The parts of a unit_type. A model's file supplies `create` and `function_name`. */
void *device_create(const struct unit_type *type, const struct controller *controller,
                    const Gh__Installation *installation, const Gh__UnitConfig *config);
void device_destroy(void *unit);
void device_handle(void *unit, struct turn *turn, const Gh__Body *body);
void device_save(const void *unit, struct buffer *state);
bool device_load(void *unit, struct bytes state, struct error *error);
struct pages *device_pages(void *unit);
void device_describe(const void *unit, struct buffer *text);

/* Defines the unit type `type` around a controller. The rest initialises its name and faults. */
#define DEVICE_TYPE(type, controller, ...)                                                         \
    static void *create(const Gh__Installation *installation, const Gh__UnitConfig *config)        \
    {                                                                                              \
        return device_create(&(type), &(controller), installation, config);                        \
    }                                                                                              \
    static const char *function_name(uint32_t code)                                                \
    {                                                                                              \
        return controller_function_name(&(controller), code);                                      \
    }                                                                                              \
    const struct unit_type type = {.create = create,                                               \
                                   .destroy = device_destroy,                                      \
                                   .handle = device_handle,                                        \
                                   .save = device_save,                                            \
                                   .load = device_load,                                            \
                                   .pages = device_pages,                                          \
                                   .describe = device_describe,                                    \
                                   .function_name = function_name,                                 \
                                   __VA_ARGS__}
