/* Every type of unit and every machine that this build has. A new device is one row here. */
#include "orchestrator/catalogue.h"

#include "channeld/exchange/exchange.h"
#include "channeld/ioc/ioc.h"
#include "cpu/b1700/unit.h"
#include "cpu/cdc6600/cdc6600.h"
#include "cpu/ge635/unit.h"
#include "cpu/stretch/unit.h"
#include "devices/types.h"
#include "mtr/chippewa/chippewa.h"
#include "mtr/gecos/gecos.h"
#include "mtr/mcp/mcp.h"
#include "mtr/stretch/stretch.h"
#include "ppu/ppu.h"

#include <string.h>

const struct unit_type *const catalogue_unit_types[] = {
    &cdc6600_type,
    &chippewa_mtr_type,
    &chippewa_pp_type,
    &chippewa_dsd_type,
    &ge635_type,
    &cdc405_type,
    &cdc415_type,
    &cdc607_type,
    &cdc626_type,
    &cdc1612_type,
    &cdc6603_type,
    &cdc6612_type,
    &ge_ioc_type,
    &dsu200_type,
    &mds200_type,
    &ge_tape_type,
    &ge_paper_tape_type,
    &ge_reader_type,
    &ge_punch_type,
    &ge_printer_type,
    &ge_typewriter_type,
    &b1700_type,
    &b1700_spo_type,
    &b1700_reader_type,
    &b1700_printer_type,
    &b1700_sorter_type,
    &b1700_single_line_type,
    &b1700_tape_control_type,
    &b1700_tape_type,
    &b1700_hpt_control_type,
    &b1700_hpt_type,
    &b1700_dc1_control_type,
    &b1700_dc1_type,
    &b1700_dc2_control_type,
    &b1700_dc2_type,
    &b1700_pack_control_type,
    &b1700_pack_type,
    &datanet30_type,
    &stretch_cpu_type,
    &stretch_exchange_type,
    &stretch_reader_type,
    &stretch_punch_type,
    &stretch_printer_type,
    &stretch_console_type,
    &stretch_disk_type,
    &stretch_tape_type,
    NULL,
};

const struct machine *const catalogue_machines[] = {
    &chippewa_machine, &gecos_machine, &b1700_machine, &stretch_machine, NULL,
};

const struct unit_type *catalogue_unit_type(const char *name)
{
    const struct unit_type *const *type = catalogue_unit_types;

    while (*type && strcmp((*type)->name, name) != 0)
        type++;
    return *type;
}

const struct machine *catalogue_machine(const char *name)
{
    const struct machine *const *machine = catalogue_machines;

    while (*machine && strcmp((*machine)->name, name) != 0)
        machine++;
    return *machine;
}
