/* What a program in the S-language can ask of its supervisor. */
#pragma once

#include "lib/slang/object.h"

/*
 * Communicates. The compiler allows a verb only on the devices named here, but a damaged program
 * may ask for anything. A file that is not open is opened by its first use.
 */
enum slang_verb {
    SLANG_STOP,    /* the normal end; not answered */
    SLANG_ABORT,   /* the text says why; not answered */
    SLANG_DISPLAY, /* the text, to the operator */
    SLANG_ACCEPT,  /* answer with a line from the operator as the record */
    SLANG_CLOCK,   /* answer with the milliseconds since midnight as the number */
    SLANG_DATE,    /* answer with YYMMDD as the number */
    SLANG_WAIT_ANY,
    /* The rest name a file. */
    SLANG_WAIT, /* a host that finishes all I/O before it answers just answers both waits */
    SLANG_OPEN_INPUT,
    SLANG_OPEN_OUTPUT,
    SLANG_CLOSE,
    SLANG_READ,         /* not printer or punch. Disk: record `number` from 1, or 0 for the next */
    SLANG_READ_REVERSE, /* tape: the record before, its characters in their usual order */
    SLANG_WRITE,        /* not reader or sorter. Disk: as READ. Remote: station `number` from 1, or
                           0 for the one last read */
    SLANG_PAGE,         /* printer: the next line starts a page */
    SLANG_REWIND,       /* tape, disk */
    SLANG_BACKSPACE,    /* tape */
    SLANG_MARK,         /* tape: write a tape mark */
    SLANG_SELECT,       /* sorter: pocket `number` for the document last read */
    SLANG_VERBS,
};

enum {
    SLANG_NO_FILE = SLANG_MAX_FILES
};

/* "READ REVERSE" */
const char *slang_verb_name(enum slang_verb verb);
bool slang_verb_suits(enum slang_verb verb, enum slang_device device);
