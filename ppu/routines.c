/* Every routine that a PP can run, and the resident's loader. A new one is one row here. */
#include "ppu/routines.h"

#include "ppu/disk.h"
#include "ppu/program.h"
#include "ppu/punch.h"
#include "ppu/spool.h"
#include "ppu/statements.h"
#include "ppu/tape.h"

#include <string.h>

const struct routine_entry routine_table[] = {
    {&package_1aj, HOME_RPL},
    {&package_1bj, HOME_RPL},
    {&package_1dj, HOME_RPL},
    {&package_1lj, HOME_RPL},
    {&package_1lt, HOME_RPL},
    {&package_1td, HOME_RPL},
    {&package_cio, HOME_RPL},
    {&package_msg, HOME_RPL},
    {&overlay_2as, HOME_RPL},
    {&overlay_2bd, HOME_RPL},
    {&overlay_2bp, HOME_RPL},
    {&overlay_2bt, HOME_RPL},
    {&overlay_2df, HOME_RPL},
    {&overlay_2dt, HOME_RPL},
    {&overlay_2ef, HOME_RPL},
    {&overlay_2lp, HOME_RPL},
    {&overlay_2pc, HOME_RPL},
    {&overlay_2rc, HOME_RPL},
    {&overlay_2rd, HOME_RPL},
    {&overlay_2rt, HOME_RPL},
    {&overlay_2sd, HOME_RPL},
    {&overlay_2tj, HOME_RPL},
    {&overlay_2ts, HOME_RPL},
    {&overlay_2wd, HOME_RPL},
    {&overlay_2wt, HOME_RPL},

    {&package_cll, HOME_PLD},
    {&package_dmp, HOME_PLD},
    {&package_exu, HOME_PLD},
    {&package_lbc, HOME_PLD},
    {&package_loc, HOME_PLD},
    {&package_pbc, HOME_PLD},

    {&resident_loader, HOME_NONE},
    {&package_1ds, HOME_NONE},
    {&disk_read_sectors, HOME_NONE},
    {&disk_read_record, HOME_NONE},
    {&disk_read_file, HOME_NONE},
    {&disk_trace_chain, HOME_NONE},
    {&disk_write_file, HOME_NONE},
    {&disk_write_output, HOME_NONE},
    {&program_load, HOME_NONE},
    {&punch_cards, HOME_NONE},
    {&spool_fill_listing, HOME_NONE},
    {&statement_assign, HOME_NONE},
    {&statement_common, HOME_NONE},
    {&statement_program_call, HOME_NONE},
    {&tape_operate, HOME_NONE},
    {&tape_read_block, HOME_NONE},
    {&tape_trouble, HOME_NONE},
    {&overlay_2rn, HOME_NONE},
    {NULL, HOME_NONE},
};

const struct routine *routine_named(const char *name)
{
    const struct routine_entry *entry = routine_table;

    while (entry->routine && strcmp(entry->routine->name, name) != 0)
        entry++;
    return entry->routine;
}

enum {
    STEP_FIND_PACKAGE,
    STEP_ENTER_PACKAGE,
};

#define PACKAGE_LOAD_NS (500 * MICROSECOND_NS)

/* Our packages are C, so the record of one in the PLD only stands for its code, and costs time. */
static struct wait find_package(struct pp *pp)
{
    uint32_t entry = directory_find(pp->core, PLD, call_name(pp->cells.input));

    if (entry == NOT_FOUND)
        return pp_go(pp, STEP_ENTER_PACKAGE);
    disk_aim_at_library(pp, PLD, entry);
    pp->cells.sectors_wanted = 1;
    return pp_call(pp, &disk_read_record, STEP_ENTER_PACKAGE);
}

static struct wait enter_package(struct pp *pp)
{
    const struct routine *package = routine_named(name_text(call_name(pp->cells.input)).text);

    if (!package)
        return pp_abort(pp, ERROR_PP_CALL);
    /*
     * While its condition stands MTR recalls no rival. 1AJ keeps it, so that a job which needs two
     * tapes has both before the next job has one.
     */
    if (package != &package_1aj)
        pp_set(pp, CP_CONDITION, 0);
    pp->busy_ns += PACKAGE_LOAD_NS;
    return pp_chain(pp, package);
}

static const struct step steps[] = {
    [STEP_FIND_PACKAGE] = STEP(find_package),
    [STEP_ENTER_PACKAGE] = STEP(enter_package),
};

const struct routine resident_loader = ROUTINE("resident", steps);
