/* Stretch's processor and memory, for the catalogue. */
#pragma once

#include "lib/unit/unit.h"

extern const struct unit_type stretch_cpu_type;
