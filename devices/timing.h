/*
 * Fixed times: options of an installation file that replace a model's own speed, so that devices of
 * different makes can be made alike. Each is in milliseconds.
 */
#pragma once

#include "lib/unit/unit.h"

enum {
    TIMING_MOST_MS = 1000
};

/* For a unit type's `options`: card-ms, line-ms, block-ms and transfer-ms. */
extern const struct option_rule reader_timing[], printer_timing[], tape_timing[], disk_timing[];

/* The name of a type's option, or NULL if its time cannot be fixed. */
const char *timing_option(const struct unit_type *type);
/* The time that a device has been given, or 0. */
uint64_t timing_fixed_ns(const struct unit_type *type, const Gh__UnitConfig *config);
