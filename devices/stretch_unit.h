/* What the controllers of Stretch's units share: bytes, and a status for every function. */
#pragma once

#include "devices/device.h"
#include "lib/stretch/exchange.h"

#define STRETCH_CONTROLLER .word_mask = UINT8_MAX, .conclude = stretch_unit_conclude
/* For a unit that has nothing to find. */
#define STRETCH_PLAIN_LOCATE                                                                       \
    {                                                                                              \
        STRETCH_LOCATE, 0, "locate", .any_time = true                                              \
    }

void stretch_unit_conclude(struct operation *operation, enum transfer_result result);

static inline enum transfer_result stretch_unit_end(struct operation *operation,
                                                    enum stretch_status status)
{
    operation->status = status;
    return TRANSFER_MADE;
}

/* Gives what was read, with a unit check if a parity fault has struck. */
enum transfer_result stretch_unit_give(struct operation *operation, struct bytes data);
/* What is to be written. Both last for the turn; in the second, what cannot be printed is blank. */
struct bytes stretch_unit_bytes(const struct operation *operation);
const char *stretch_unit_text(const struct operation *operation);
