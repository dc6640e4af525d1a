/* Stretch's Exchange, for the catalogue. */
#pragma once

#include "lib/unit/unit.h"

extern const struct unit_type stretch_exchange_type;
