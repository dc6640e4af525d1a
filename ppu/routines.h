/*
 * The packages, which MTR calls, and the overlays, which packages call. An overlay's parameters
 * are the direct cells named beside it. The drivers work between the circular buffer and
 * cells.equipment as cells.code asks, and those that read set cells.ending.
 */
#pragma once

#include "ppu/resident.h"

extern const struct routine package_1aj, package_1bj, package_1dj, package_1ds, package_1lj,
    package_1lt, package_1td;
extern const struct routine package_cio, package_cll, package_dmp, package_exu, package_lbc,
    package_loc, package_msg, package_pbc;

extern const struct routine overlay_2as; /* ASCENT: assemble the next INPUT record */
extern const struct routine overlay_2bd; /* backspace disk: file, last_status */
extern const struct routine overlay_2bp; /* buffer_address; sets code, the buffer and the file */
extern const struct routine overlay_2bt; /* backspace tape: last_status */
extern const struct routine overlay_2df; /* drop file: file */
extern const struct routine overlay_2dt; /* drop the half tracks after the current one: file */
extern const struct routine overlay_2ef; /* process the error flag */
extern const struct routine overlay_2lp; /* print: hold_last_line, eject_first, eject_last */
extern const struct routine overlay_2pc; /* punch cards: file */
extern const struct routine overlay_2rc; /* read cards: between_jobs; sets bad_card */
extern const struct routine overlay_2rd; /* read disk: file */
extern const struct routine overlay_2rn; /* RUN: compile FORTRAN from INPUT */
extern const struct routine overlay_2rt; /* read, rewind or unload tape */
extern const struct routine overlay_2sd; /* search dayfile: dayfile_place */
extern const struct routine overlay_2tj; /* sets name, or 0, priority, time_limit_s, field_length */
extern const struct routine overlay_2ts; /* returns only when no statement is left */
extern const struct routine overlay_2wd; /* write disk: file */
extern const struct routine overlay_2wt; /* write tape */

enum routine_home {
    HOME_RPL,
    HOME_PLD,
    HOME_NONE, /* in no directory: part of the resident, a shared subroutine, or 2RN */
};

/* Ends with a null routine. */
extern const struct routine_entry {
    const struct routine *routine;
    enum routine_home home;
} routine_table[];

const struct routine *routine_named(const char *name);

/* Finds the package that the input register names, and goes on to it. */
extern const struct routine resident_loader;
