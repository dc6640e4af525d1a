/* The names of the communicates, and the devices that each is for. */
#include "lib/slang/verbs.h"

enum {
    READER = 1 << SLANG_READER,
    PRINTER = 1 << SLANG_PRINTER,
    PUNCH = 1 << SLANG_PUNCH,
    TAPE = 1 << SLANG_TAPE,
    DISK = 1 << SLANG_DISK,
    REMOTE = 1 << SLANG_REMOTE,
    SORTER = 1 << SLANG_SORTER,
    INPUTS = READER | TAPE | DISK | REMOTE | SORTER,
    OUTPUTS = PRINTER | PUNCH | TAPE | DISK | REMOTE,
};

static const struct {
    const char *name;
    unsigned devices;
} verbs[SLANG_VERBS] = {
    [SLANG_STOP] = {"STOP", 0},
    [SLANG_ABORT] = {"ABORT", 0},
    [SLANG_DISPLAY] = {"DISPLAY", 0},
    [SLANG_ACCEPT] = {"ACCEPT", 0},
    [SLANG_CLOCK] = {"CLOCK", 0},
    [SLANG_DATE] = {"DATE", 0},
    [SLANG_WAIT_ANY] = {"WAIT", 0},
    [SLANG_WAIT] = {"WAIT", INPUTS | OUTPUTS},
    [SLANG_OPEN_INPUT] = {"OPEN INPUT", INPUTS},
    [SLANG_OPEN_OUTPUT] = {"OPEN OUTPUT", OUTPUTS},
    [SLANG_CLOSE] = {"CLOSE", INPUTS | OUTPUTS},
    [SLANG_READ] = {"READ", INPUTS},
    [SLANG_READ_REVERSE] = {"READ REVERSE", TAPE},
    [SLANG_WRITE] = {"WRITE", OUTPUTS},
    [SLANG_PAGE] = {"PAGE", PRINTER},
    [SLANG_REWIND] = {"REWIND", TAPE | DISK},
    [SLANG_BACKSPACE] = {"BACKSPACE", TAPE},
    [SLANG_MARK] = {"MARK", TAPE},
    [SLANG_SELECT] = {"SELECT", SORTER},
};

const char *slang_verb_name(enum slang_verb verb)
{
    return verb < SLANG_VERBS ? verbs[verb].name : "?";
}

bool slang_verb_suits(enum slang_verb verb, enum slang_device device)
{
    return verb < SLANG_VERBS && device < SLANG_DEVICES && verbs[verb].devices >> device & 1;
}
