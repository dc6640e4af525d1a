/* cpu-kernel: what scripts/bench needs to know of a speed kernel. */
#include "cpu/cdc6600/processor.h"
#include "tests/cpu/kernels.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool print_count(struct kernel *kernel, struct error *error)
{
    uint64_t instructions = kernel_step_to_end(kernel);

    if (!instructions)
        return error_set(error, "the kernel did not end normally");
    printf("%" PRIu64 "\n", instructions);
    return true;
}

static bool write_memory(const struct kernel *kernel, struct error *error)
{
    uint64_t package[EXCHANGE_PACKAGE_WORDS];
    struct registers registers = kernel_registers(kernel);

    registers.ra = EXCHANGE_PACKAGE_WORDS;
    registers_to_package(&registers, package);
    if (!fwrite(package, sizeof package, 1, stdout) ||
        !fwrite(kernel->field, sizeof kernel->field, 1, stdout))
        return error_set(error, "the memory could not be written");
    return true;
}

int main(int count, char **arguments)
{
    static struct kernel kernel;
    struct error error;
    bool counts = count == 3 && strcmp(arguments[1], "count") == 0;

    if (!counts && (count != 3 || strcmp(arguments[1], "memory") != 0)) {
        fputs("usage: cpu-kernel count|memory FILE\n"
              "count prints how many instructions the kernel executes. memory writes a 6600's\n"
              "exchange package and then its field, in the host's 64-bit words.\n",
              stderr);
        return 2;
    }
    if (kernel_load(arguments[2], &kernel, &error) &&
        (counts ? print_count(&kernel, &error) : write_memory(&kernel, &error)))
        return EXIT_SUCCESS;
    fprintf(stderr, "cpu-kernel: %s\n", error.message);
    return EXIT_FAILURE;
}
