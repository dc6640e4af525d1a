/* The B1700's processor and memory, with GISMO and the MCP. */
#pragma once

#include "lib/unit/unit.h"

extern const struct unit_type b1700_type;
