/* For the steps of the build that assemble a library: its source files. */
#pragma once

#include "lib/base/buffer.h"

#include <stdbool.h>

/*
 * Appends FOLDER/NAME.compass, or says why not on standard error. As with CDC's UPDATE, a card
 * *CALL NAME brings in a text that several programs share.
 */
bool library_read_text(const char *folder, const char *name, struct buffer *source);
