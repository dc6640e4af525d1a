/*
 * A B1700 I/O control: the unit around a mechanism that speaks CA/RC. It collects an op code and a
 * whole record, has its model carry out the operation in status 10, and raises service request to
 * hand back data and the result. lib/b1700/burst.h has the protocol.
 */
#pragma once

#include "devices/b1700/task.h"
#include "lib/b1700/burst.h"
#include "proto/b1700_control.pb-c.h"

struct control {
    const struct control_model *model;
    struct device *device;
    Gh__ControlState now; /* its registers; `device` and `record` are filled only to save them */
    struct buffer record;
};

struct control_model {
    enum control_id id;
    struct controller controller; /* only its mechanism and that one's model */
    size_t longest_write;

    /* A simple control has these, each optional. They return a result, or TASK_WAITS. */
    uint32_t (*read)(struct task *task);
    uint32_t (*write)(struct task *task);
    uint32_t (*conditions)(const struct task *task); /* for TEST, besides not ready */
    /* A control with drives has this instead, and calls control_complete when they answer. */
    void (*forward)(struct control *control, struct turn *turn, uint64_t now_ns);
    void (*hear)(struct control *control, struct turn *turn, const Gh__Conversation *answer);

    /* The rest is optional. GISMO has taken the result; or has cleared the control instead. */
    void (*finish)(struct control *control, struct task *task);
    void (*abandon)(struct control *control, struct task *task);
    /* Ends every turn, and returns when it next wants one. */
    uint64_t (*watch)(struct control *control, struct task *task);
    /* The sorter's. The second returns the reply. */
    bool (*wants_pocket)(const struct control *control);
    uint8_t (*select_pocket)(struct task *task, uint8_t pocket);
};

/* The present operation, at that time. */
struct task control_task(struct control *control, struct turn *turn, uint64_t now_ns);
/* It has gone to status 10 with all that it needs. */
void control_begin(struct control *control, struct turn *turn, uint64_t now_ns);
/* Service request will be raised at `time_ns`, for the record and the result. */
void control_complete(struct control *control, uint32_t result, uint64_t time_ns);
void control_request_service(const struct control *control, struct turn *turn);
/* Makes the cycles of a burst and sends its answer. */
void control_converse(struct control *control, struct turn *turn, const Gh__Conversation *request);

/* The parts of a unit_type. */
void *control_create(const struct unit_type *type, const struct control_model *model,
                     const Gh__Installation *installation, const Gh__UnitConfig *config);
void control_destroy(void *unit);
void control_handle(void *unit, struct turn *turn, const Gh__Body *body);
void control_save(const void *unit, struct buffer *state);
bool control_load(void *unit, struct bytes state, struct error *error);
struct pages *control_pages(void *unit);
void control_describe(const void *unit, struct buffer *text);
const char *control_function_name(uint32_t function);

#define CONTROL_METHODS                                                                            \
    .destroy = control_destroy, .handle = control_handle, .save = control_save,                    \
    .load = control_load, .pages = control_pages, .describe = control_describe,                    \
    .function_name = control_function_name

/* Defines the unit type `type` around a model. The rest initialises its name and faults. */
#define CONTROL_TYPE(type, model, ...)                                                             \
    static void *create_control(const Gh__Installation *installation,                              \
                                const Gh__UnitConfig *config)                                      \
    {                                                                                              \
        return control_create(&(type), &(model), installation, config);                            \
    }                                                                                              \
    const struct unit_type type = {.create = create_control, CONTROL_METHODS, __VA_ARGS__}
