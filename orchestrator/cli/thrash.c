/* glasshouse thrash: the B1700's two MCPs, compared over sizes of memory. */
#include "lib/base/alloc.h"
#include "lib/base/duration.h"
#include "orchestrator/cli/commands.h"
#include "orchestrator/files.h"
#include "orchestrator/thrash/sweep.h"

#include <ctype.h>
#include <jansson.h>
#include <stdio.h>
#include <strings.h>

static const uint32_t usual_sizes[] = {16, 20, 24, 28, 32, 36, 40, 44, 48, 56, 64, 80, 96};
static const char *const mcp_names[SWEEP_MCPS] = {"I", "II"};

static bool add_size(struct sweep *sweep, const char *text, struct error *error)
{
    char *end;
    unsigned long k = strtoul(text, &end, 10);

    if (!isdigit((unsigned char)*text) || (*end && strcasecmp(end, "K") != 0) ||
        k < SWEEP_LEAST_K || k > SWEEP_MOST_K)
        return error_set(error, "'%s' is not a size of memory from %dK to %dK", text, SWEEP_LEAST_K,
                         SWEEP_MOST_K);
    if (sweep->count && k <= sweep->points[sweep->count - 1].memory_k)
        return error_set(error, "'%s' is no larger than the size before it", text);
    sweep->points[sweep->count++].memory_k = (uint32_t)k;
    return true;
}

static double seconds_of(const struct trial *trial)
{
    return (double)trial->elapsed_ns / (double)SECOND_NS;
}

static void print_table(const struct sweep *sweep)
{
    printf("%6s  %-28s  %s\n%6s", "", "MCP I", "MCP II", "memory");
    for (size_t i = 0; i < SWEEP_MCPS; i++)
        printf("  %9s %10s %7s", "seconds", "overlays", "swaps");
    for (const struct sweep_point *point = sweep->points; point < sweep->points + sweep->count;
         point++) {
        printf("\n%5uK", point->memory_k);
        for (const struct trial *trial = point->trials; trial < point->trials + SWEEP_MCPS; trial++)
            if (trial->fits)
                printf("  %9.1f %10u %7u", seconds_of(trial), trial->overlays, trial->swaps);
            else
                printf("  %28s", "does not fit");
    }
    putchar('\n');
}

static void print_json(const struct sweep *sweep)
{
    json_t *trials = json_array();

    for (const struct sweep_point *point = sweep->points; point < sweep->points + sweep->count;
         point++) {
        for (size_t i = 0; i < SWEEP_MCPS; i++) {
            const struct trial *trial = &point->trials[i];
            json_t *row = json_pack("{s:s, s:i, s:b}", "mcp", mcp_names[i], "memory_k",
                                    (int)point->memory_k, "fits", trial->fits);

            if (trial->fits)
                json_object_update_new(
                    row, json_pack("{s:I, s:i, s:i}", "elapsed_ns", (json_int_t)trial->elapsed_ns,
                                   "overlays", (int)trial->overlays, "swaps", (int)trial->swaps));
            json_array_append_new(trials, row);
        }
    }

    json_t *result = json_pack("{s:o}", "trials", trials);

    json_dumpf(result, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(result);
}

static bool write_plot(const struct sweep *sweep, const char *path, struct error *error)
{
    struct buffer svg = {0};

    sweep_plot(sweep, &svg);

    bool written = file_write(path, buffer_bytes(&svg), error);

    buffer_free(&svg);
    return written;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *svg = argument(arguments, "svg");
    struct sweep sweep = {0};

    for (size_t i = 0; i < arguments->count; i++)
        if (!add_size(&sweep, arguments->operands[i], error))
            return EXIT_BAD_INPUT;
    for (; !arguments->count && sweep.count < COUNT_OF(usual_sizes); sweep.count++)
        sweep.points[sweep.count].memory_k = usual_sizes[sweep.count];
    if (!sweep_run(&sweep, error))
        return EXIT_FAILED;
    if (svg && !write_plot(&sweep, svg, error))
        return EXIT_BAD_INPUT;
    if (argument(arguments, "json"))
        print_json(&sweep);
    else if (!svg || strcmp(svg, "-") != 0)
        print_table(&sweep);
    return EXIT_NORMAL;
}

const struct command thrash_command = {
    .name = "thrash",
    .operands = "[SIZE]...",
    .summary = "time one mix on the B1700 in each size of memory, under both MCPs",
    .details = "Four programs each go through all their code segments for every record. MCP I\n"
               "runs them one at a time and swaps; MCP II runs as many as it has room for, and\n"
               "thrashes when their code does not fit. The times are the machine's own.\n"
               "\n"
               "  glasshouse thrash --svg thrash.svg\n"
               "  glasshouse thrash --json 32K 96K\n",
    .options =
        {
            {.name = "json", .help = "write JSON instead of a table"},
            {.name = "svg", .value = "FILE", .help = "also draw a plot"},
        },
    .max_operands = SWEEP_MOST_SIZES,
    .run = run,
};
