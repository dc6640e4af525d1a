/*
 * The programs in tests/bench/cpu/, by which speed is measured, as their systems would load them.
 * Each makes as many equal passes as its line that begins with PASSES says, and checks the answer
 * of every one. It ends with END or GEFINI if all were right, and otherwise aborts.
 */
#pragma once

#include "cpu/ge635/core.h"
#include "lib/base/error.h"

enum {
    KERNEL_FIELD_LENGTH = 0100000 /* as on the job card in tests/bench/cpu.sh */
};

struct registers; /* the 6600's, whose header cannot be included with the 635's insides */

struct kernel {
    bool is_ge635;
    uint32_t entry;
    uint64_t field[KERNEL_FIELD_LENGTH];
};

/* Translates a .compass, .f or .gmap file into a zeroed kernel. */
bool kernel_load(const char *path, struct kernel *kernel, struct error *error);

/* Each of these has the field at address 0, and is at the entry. */
struct registers kernel_registers(const struct kernel *kernel);
struct ge635 kernel_ge635(struct kernel *kernel);

/*
 * Runs it by plain steps, and returns how many instructions that took, or 0 if it did not end
 * normally. The 6600's passes (NO) are not counted.
 */
uint64_t kernel_step_to_end(struct kernel *kernel);
