/* The options that fix a device's time. */
#include "devices/timing.h"

#include <stdlib.h>

/* 0 if the text is not a time that can be had. */
static uint64_t milliseconds_of(const char *text)
{
    unsigned long number = text[strspn(text, "0123456789")] ? 0 : strtoul(text, NULL, 10);

    return number <= TIMING_MOST_MS ? number : 0;
}

static bool check_time(const char *value, struct error *error)
{
    return milliseconds_of(value) ||
           error_set(error, "'%s' is not a whole number of milliseconds from 1 to %d", value,
                     TIMING_MOST_MS);
}

const struct option_rule reader_timing[] = {{"card-ms", check_time}, {0}};
const struct option_rule printer_timing[] = {{"line-ms", check_time}, {0}};
const struct option_rule tape_timing[] = {{"block-ms", check_time}, {0}};
const struct option_rule disk_timing[] = {{"transfer-ms", check_time}, {0}};

const char *timing_option(const struct unit_type *type)
{
    return type->options && type->options->check == check_time ? type->options->name : NULL;
}

uint64_t timing_fixed_ns(const struct unit_type *type, const Gh__UnitConfig *config)
{
    const char *option = timing_option(type);

    return option ? milliseconds_of(unit_option(config, option)) * MILLISECOND_NS : 0;
}
