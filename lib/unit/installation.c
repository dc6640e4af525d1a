/* Looking things up in an installation. */
#include "lib/unit/unit.h"

#include <string.h>

const Gh__UnitConfig *installation_find(const Gh__Installation *installation, const char *name)
{
    for (size_t i = 0; i < installation->n_units; i++)
        if (strcmp(installation->units[i]->name, name) == 0)
            return installation->units[i];
    return NULL;
}

static const char *find_option(Gh__Option *const *options, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(options[i]->name, name) == 0)
            return options[i]->value;
    return "";
}

const char *installation_option(const Gh__Installation *installation, const char *name)
{
    return find_option(installation->options, installation->n_options, name);
}

const char *unit_option(const Gh__UnitConfig *config, const char *name)
{
    return find_option(config->options, config->n_options, name);
}

Gh__Installation *installation_copy(struct arena *arena, const Gh__Installation *installation)
{
    Gh__Installation *copy = arena_copy(arena, installation, sizeof *installation);

    copy->units = NULL;
    copy->n_units = 0;
    for (size_t i = 0; i < installation->n_units; i++)
        ARENA_PUSH(arena, copy->units, copy->n_units, installation->units[i]);
    return copy;
}

bool installation_name_units(const Gh__Installation *installation, const char *name,
                             struct error *error)
{
    error_write(error, "there is no unit %s; the units are:", name);
    for (size_t i = 0; i < installation->n_units; i++)
        error_write(error, "%s %s", error->message, installation->units[i]->name);
    return false;
}
