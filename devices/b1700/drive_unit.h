/* A B1700 disk or tape drive: the unit around a mechanism that takes orders from the controls. */
#pragma once

#include "devices/b1700/drive_link.h"
#include "devices/b1700/task.h"
#include "proto/b1700_control.pb-c.h"

struct drive_unit {
    const struct drive_unit_model *model;
    struct device *device;
    Gh__DriveUnitState now; /* its `device` is filled only to save it */
};

struct drive_unit_model {
    struct controller controller; /* only its mechanism and that one's model */
    /* Returns the result, and may set the `wait_us` and `ticket` of the order's header. */
    uint32_t (*perform)(struct drive_unit *unit, struct task *task, struct link_header *header);
    /* Optional: sees each event from the outside before the mechanism does. */
    void (*notice)(struct drive_unit *unit, const Gh__Body *body);
};

/* The parts of a unit_type. */
void *drive_unit_create(const struct unit_type *type, const struct drive_unit_model *model,
                        const Gh__Installation *installation, const Gh__UnitConfig *config);
void drive_unit_destroy(void *unit);
void drive_unit_handle(void *unit, struct turn *turn, const Gh__Body *body);
void drive_unit_save(const void *unit, struct buffer *state);
bool drive_unit_load(void *unit, struct bytes state, struct error *error);
struct pages *drive_unit_pages(void *unit);
void drive_unit_describe(const void *unit, struct buffer *text);

/* Defines the unit type `type` around a model. The rest initialises its name and faults. */
#define DRIVE_UNIT_TYPE(type, model, ...)                                                          \
    static void *create_##type(const Gh__Installation *installation, const Gh__UnitConfig *config) \
    {                                                                                              \
        return drive_unit_create(&(type), &(model), installation, config);                         \
    }                                                                                              \
    const struct unit_type type = {.create = create_##type,                                        \
                                   .destroy = drive_unit_destroy,                                  \
                                   .handle = drive_unit_handle,                                    \
                                   .save = drive_unit_save,                                        \
                                   .load = drive_unit_load,                                        \
                                   .pages = drive_unit_pages,                                      \
                                   .describe = drive_unit_describe,                                \
                                   .function_name = link_function_name,                            \
                                   __VA_ARGS__}
