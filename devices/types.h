/* The device models, for the catalogue. */
#pragma once

#include "lib/unit/unit.h"

extern const struct unit_type cdc405_type, cdc415_type, cdc607_type, cdc626_type, cdc1612_type,
    cdc6603_type, cdc6612_type;
extern const struct unit_type dsu200_type, mds200_type, ge_tape_type, ge_paper_tape_type,
    ge_reader_type, ge_punch_type, ge_printer_type, ge_typewriter_type, datanet30_type;
extern const struct unit_type b1700_spo_type, b1700_reader_type, b1700_printer_type,
    b1700_sorter_type, b1700_single_line_type, b1700_tape_control_type, b1700_tape_type,
    b1700_hpt_control_type, b1700_hpt_type, b1700_dc1_control_type, b1700_dc1_type,
    b1700_dc2_control_type, b1700_dc2_type, b1700_pack_control_type, b1700_pack_type;
extern const struct unit_type stretch_reader_type, stretch_punch_type, stretch_printer_type,
    stretch_console_type, stretch_disk_type, stretch_tape_type;
