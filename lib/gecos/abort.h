/* Why GECOS ends an activity: the numbers that it keeps, and the codes that it prints. */
#pragma once

enum gecos_abort {
    ABORT_NONE = 0,
    ABORT_RUN_TIME = 5,
    ABORT_MME_IN_COURTESY_CALL = 6,
    ABORT_GEENDC_OUTSIDE_COURTESY_CALL = 7,
    ABORT_MEMORY_FAULT = 18,
    ABORT_BAD_MME = 19,
    ABORT_FAULT_TAG = 20,
    ABORT_COMMAND_FAULT = 21,
    ABORT_DERAIL = 22,
    ABORT_LOCKUP = 23,
    ABORT_ILLEGAL_OPCODE = 25,
    ABORT_OVERFLOW = 26,
    ABORT_DIVIDE_CHECK = 27,
    ABORT_IO_OUTSIDE_MEMORY = 29,
    ABORT_UNKNOWN_FILE_CODE = 30,
    ABORT_NO_FILE_POINTER = 31,
    ABORT_BEYOND_FILE = 32,
    ABORT_STATUS_POINTER = 33,
    ABORT_FILE_POINTER = 34,
    ABORT_DCW_POINTER = 35,
    ABORT_COURTESY_CALL_ADDRESS = 36,
    ABORT_COMMAND_FOR_FILE = 37,
    ABORT_TWO_TDCWS = 38,
    ABORT_COMMAND_FOR_DEVICE = 39,
    ABORT_OPERATOR = 40,
    ABORT_BAD_GEMORE = 55,
    ABORT_BAD_GEROUT = 58,
    ABORT_OUTPUT_LIMIT = 63,
    ABORT_UNRECOVERABLE_IO = 70,
    ABORT_SEEK_DCW = 71,

    /* Ours. */
    ABORT_GEBORT = 100, /* the code is the program's own */
    ABORT_NOT_SIMULATED = 101,
    ABORT_CONTROL_CARD = 102,
    ABORT_NO_RESOURCES = 103,
    ABORT_ASSEMBLY = 104,
    ABORT_LOADER = 105,
    ABORT_IO_LIMIT = 106,
    ABORT_DATANET_COMMAND = 107, /* the code is the manual's */
    ABORT_LIMIT
};

/* Two characters: "K4". A number that is no abort's gives "--". */
const char *gecos_abort_code(unsigned abort);
/* In capitals, for a listing: "INVALID DCW POINTER". */
const char *gecos_abort_reason(unsigned abort);
