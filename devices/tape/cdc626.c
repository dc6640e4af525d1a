/* The CDC 626 one-inch tape: 800 frames an inch, a word to a frame, binary only. */
#include "devices/tape/cdc_tape.h"
#include "devices/types.h"
#include "lib/cdc/word.h"

#include <limits.h>

enum {
    WORDS_PER_SECOND = 120000
};

static const struct cdc_tape_model model = {
    .drive.gap_ns = 7 * MILLISECOND_NS,
    .drive.mark_ns = 40 * MILLISECOND_NS,
    .drive.byte_ns = SECOND_NS / WORDS_PER_SECOND * CHAR_BIT / BYTE_BITS,
    .drive.inches_per_second = 150,
    .drive.rewind_inches_per_second = 350,
    .word_ns = SECOND_NS / WORDS_PER_SECOND,
};

static const struct device_function functions[] = {
    {TAPE_626 + TAPE_SELECT, TAPE_UNIT_MASK, "select", .any_time = true},
    {TAPE_626 + TAPE_WRITE_BINARY, TAPE_UNIT_MASK, "write binary", cdc_tape_write_binary,
     .most_output = TAPE_MAX_BLOCK_WORDS, .faults = CDC_TAPE_FAULTS},
    {TAPE_626 + TAPE_READ_BINARY, TAPE_UNIT_MASK, "read binary", cdc_tape_read_binary,
     .faults = CDC_TAPE_READ_FAULTS},
    {TAPE_626 + TAPE_BACKSPACE, TAPE_UNIT_MASK, "backspace", .perform = cdc_tape_backspace},
    {TAPE_626 + TAPE_REWIND, TAPE_UNIT_MASK, "rewind", .perform = cdc_tape_rewind},
    {TAPE_626 + TAPE_UNLOAD, TAPE_UNIT_MASK, "unload", .perform = cdc_tape_unload},
    {TAPE_626 + TAPE_STATUS, 0, "status", cdc_tape_status, .any_time = true},
    {TAPE_626 + TAPE_WRITE_FILE_MARK, TAPE_UNIT_MASK, "write file mark", cdc_tape_write_file_mark,
     .faults = CDC_TAPE_MARK_FAULTS},
    {0},
};

static const struct controller controller = {
    .mechanism = &drive_mechanism,
    .model = &model,
    .functions = functions,
    .word_mask = BYTE_MASK,
    .position = drive_position,
};

DEVICE_TYPE(cdc626_type, controller, .name = "cdc626", .summary = "626 one-inch tape",
            .device = DEVICE_TAPE, .options = tape_timing, .faults = CDC_TAPE_FAULTS,
            .fault_position = CDC_TAPE_FAULT_POSITION);
