/* The names of the Exchange's codes. */
#include "lib/stretch/exchange.h"

const char *stretch_operation_name(uint64_t operation)
{
    static const char *const names[STRETCH_OPERATIONS] = {
        [STRETCH_LOCATE] = "LOCATE",         [STRETCH_READ] = "READ",
        [STRETCH_WRITE] = "WRITE",           [STRETCH_READ_BACKWARD] = "READ BACKWARD",
        [STRETCH_SPACE] = "SPACE",           [STRETCH_BACKSPACE] = "BACKSPACE",
        [STRETCH_WRITE_MARK] = "WRITE MARK", [STRETCH_REWIND] = "REWIND",
        [STRETCH_EJECT] = "EJECT",
    };

    return operation && operation < STRETCH_OPERATIONS ? names[operation] : "NO OPERATION";
}

const char *stretch_status_name(uint64_t status)
{
    static const char *const names[STRETCH_STATUSES] = {
        [STRETCH_END_OF_OPERATION] = "END OF OPERATION",
        [STRETCH_END_EXCEPTION] = "END EXCEPTION",
        [STRETCH_UNIT_CHECK] = "UNIT CHECK",
        [STRETCH_BAD_OPERATION] = "NO SUCH OPERATION",
        [STRETCH_BAD_ARC] = "NO SUCH ARC",
        [STRETCH_BAD_CONTROL_WORD] = "BAD CONTROL WORD",
        [STRETCH_CHANNEL_BUSY] = "CHANNEL BUSY",
        [STRETCH_UNIT_BUSY] = "REWINDING",
        [STRETCH_HOPPER_EMPTY] = "HOPPER EMPTY",
        [STRETCH_NOT_READY] = "NOT READY",
        [STRETCH_CARD_JAM] = "CARD JAM",
        [STRETCH_PAPER_OUT] = "PAPER OUT",
        [STRETCH_NO_ANSWER] = "NO ANSWER",
        [STRETCH_PROTECTED] = "WRITE PROTECTED",
        [STRETCH_END_OF_TAPE] = "END OF TAPE",
        [STRETCH_SIGNAL] = "CHANNEL SIGNAL",
    };

    return status < STRETCH_STATUSES ? names[status] : "UNKNOWN STATUS";
}
