/* What the chaos tests share. */
#include "tests/chaos/load.h"

#include "lib/base/alloc.h"

#include <regex.h>

static const struct load loads[] = {
    {"chippewa", "^.?.?[0-9]{2}\\.[0-9]{2}\\.[0-9]{2}\\. ",
     "PARITY ERROR, HALF TRACK|TAPE [0-7]+ (PARITY ERROR$|END OF TAPE)"},
    {"gecos", "^  PROCESSOR [0-9.]+ OF ", "UNRECOVERABLE"},
    {"b1700", "$." /* none */, "IRRECOVERABLE"},
    {"stretch", "^PROCESSOR [0-9]+ MS, ", "PERMANENT UNIT CHECK"},
};

static int number_from(const char *variable, int otherwise)
{
    const char *text = getenv(variable);

    return text ? (int)strtol(text, NULL, 10) : otherwise;
}

int chaos_first_seed(void)
{
    return number_from("CHAOS_SEED", 0);
}

int chaos_seed_count(const char *variable, int per_machine)
{
    return number_from(variable, per_machine * (int)COUNT_OF(loads));
}

const struct load *load_for_seed(int seed)
{
    return &loads[(size_t)seed % COUNT_OF(loads)];
}

const char *load_deck(const struct load *load)
{
    return test_source_path(test_printf("examples/%s/ten-jobs.job", load->machine));
}

const char *load_untimed(const struct load *load, const char *listing)
{
    char *rest = test_printf("%s", listing), *kept = test_printf("%s\n", listing), *end = kept;
    regex_t timed;

    ck_assert_int_eq(regcomp(&timed, load->timed_lines, REG_EXTENDED | REG_NOSUB), 0);
    for (const char *line; (line = strsep(&rest, "\n"));)
        if (regexec(&timed, line, 0, NULL, 0) != 0)
            end = stpcpy(stpcpy(end, line), "\n");
    *end = '\0';
    regfree(&timed);
    return kept;
}

bool load_is_given_up(const struct load *load, const char *console)
{
    regex_t message;

    ck_assert_int_eq(regcomp(&message, load->given_up, REG_EXTENDED | REG_NOSUB | REG_NEWLINE), 0);

    bool shown = regexec(&message, console, 0, NULL, 0) == 0;

    regfree(&message);
    return shown;
}
