/* glasshouse compare: one workload on all four machines. */
#include "orchestrator/cli/commands.h"
#include "orchestrator/compare/comparison.h"
#include "orchestrator/files.h"

enum {
    USUAL_RECORDS = 200,
    USUAL_JOBS = 3,
    USUAL_ROUNDS = 500,
};

static bool read_workload(const struct arguments *arguments, struct workload *workload,
                          struct error *error)
{
    uint64_t records = USUAL_RECORDS, jobs = USUAL_JOBS, rounds = USUAL_ROUNDS;
    bool ok = argument_number(arguments, "records", 1, WORKLOAD_MOST_RECORDS, &records, error) &&
              argument_number(arguments, "jobs", 1, WORKLOAD_MOST_JOBS, &jobs, error) &&
              argument_number(arguments, "work", 0, WORKLOAD_MOST_ROUNDS, &rounds, error);

    *workload = (struct workload){(uint32_t)records, (uint32_t)jobs, (uint32_t)rounds,
                                  argument(arguments, "same-devices")};
    return ok;
}

static bool put_out(const struct comparison *comparison,
                    void (*format)(const struct comparison *, struct buffer *), const char *path,
                    struct error *error)
{
    struct buffer text = {0};

    format(comparison, &text);

    bool written = file_write(path, buffer_bytes(&text), error);

    buffer_free(&text);
    return written;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *svg = argument(arguments, "svg");
    bool json = argument(arguments, "json"), only_svg = svg && strcmp(svg, "-") == 0;
    struct comparison comparison = {0};

    if (!read_workload(arguments, &comparison.workload, error))
        return EXIT_BAD_INPUT;
    if (json && only_svg) {
        error_write(error, "--json and --svg cannot both have standard output");
        return EXIT_BAD_INPUT;
    }

    enum exit_status status = comparison_run(&comparison, argument(arguments, "dir"), error);

    if (status == EXIT_NORMAL && !only_svg &&
        !put_out(&comparison, json ? comparison_json : comparison_table, "-", error))
        status = EXIT_FAILED;
    if (status == EXIT_NORMAL && svg && !put_out(&comparison, comparison_svg, svg, error))
        status = EXIT_BAD_INPUT;
    comparison_free(&comparison);
    return status;
}

const struct command compare_command = {
    .name = "compare",
    .summary = "run one workload on all four machines, and measure them",
    .details = "Each job copies cards to mass storage, from there to tape with some arithmetic\n"
               "on each, and from tape to the printer. Every listing is checked; a wrong one\n"
               "gives exit status 1. The times are the machines' own.\n"
               "\n"
               "--same-devices leaves the processors as they are. With --work 0 as well, little\n"
               "differs but the supervisors.\n"
               "\n"
               "  glasshouse compare --svg compare.svg\n"
               "  glasshouse compare --same-devices --work 0 --dir lab\n"
               "  glasshouse trace --dir lab/gecos\n",
    .options =
        {
            {"records", "N", "cards in each job, 1 to 1000 (default: 200)", 0},
            {"jobs", "N", "1 to 4 (default: 3)", 0},
            {"work", "N", "rounds of arithmetic on each, 0 to 2000 (default: 500)", 0},
            {"same-devices", NULL, "give all four the same device times", 0},
            {"json", NULL, "write JSON instead of a table", 0},
            {"svg", "FILE", "also draw a timeline", 0},
            {"dir", "DIR", "keep the four runs there, each under its machine's name", 0},
        },
    .run = run,
};
