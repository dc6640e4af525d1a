/* Installation files. */
#include "orchestrator/installation_file.h"

#include "lib/base/alloc.h"
#include "lib/unit/frame.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/files.h"
#include "orchestrator/listener.h"
#include "orchestrator/yaml_tree.h"

#include <ctype.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const char built_in_chippewa[] = {
#include "deploy/chippewa.yaml.bytes.h"
};

static const char built_in_gecos[] = {
#include "deploy/gecos.yaml.bytes.h"
};

static const char built_in_b1700[] = {
#include "deploy/b1700.yaml.bytes.h"
};

static const char built_in_stretch[] = {
#include "deploy/stretch.yaml.bytes.h"
};

static const struct {
    const char *name, *text;
} built_in[] = {
    {"chippewa", built_in_chippewa},
    {"gecos", built_in_gecos},
    {"b1700", built_in_b1700},
    {"stretch", built_in_stretch},
};

struct parser {
    struct yaml_tree tree;
    struct arena *arena;
    const struct machine *machine;
    Gh__Installation *installation;
    const yaml_node_t *node_of[MAX_UNITS + 1];
};

bool installation_read(const char *name, struct buffer *text, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        if (strcmp(built_in[i].name, name) == 0) {
            buffer_append_text(text, built_in[i].text);
            return true;
        }
    }
    if (access(name, F_OK) == 0 || strpbrk(name, "./") || strcmp(name, "-") == 0)
        return file_read_text(name, INSTALLATION_MAX_BYTES, text, error);
    error_write(error, "%s: no such file, and the built-in installations are:", name);
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        error_write(error, "%s %s", error->message, built_in[i].name);
    return false;
}

bool installation_parse_octal(const char *text, uint32_t *number, struct error *error)
{
    enum {
        MOST_DIGITS = 4
    };
    const char *digits = strncmp(text, "0o", 2) == 0 ? text + 2 : text;
    size_t count = strspn(digits, "01234567");

    if (!count || count > MOST_DIGITS || (digits[count] && strcasecmp(digits + count, "B") != 0))
        return error_set(error, "'%s' is not an octal number of at most %d digits", text,
                         MOST_DIGITS);
    *number = (uint32_t)strtoul(digits, NULL, 8);
    return true;
}

static bool check_name(const Gh__Installation *installation, const char *name, struct error *error)
{
    size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-");

    if (!islower((unsigned char)*name) || name[length] || length > UNIT_NAME_MAX ||
        name[length - 1] == '-')
        return error_set(error,
                         "'%s' cannot name a unit: use up to %d small letters, digits and inner "
                         "hyphens, beginning with a letter",
                         name, UNIT_NAME_MAX);
    if (installation_find(installation, name) || strcmp(name, SWITCH_NAME) == 0 ||
        strcmp(name, ORCHESTRATOR_NAME) == 0)
        return error_set(error, "there is already a unit named %s", name);
    return true;
}

static bool check_type(const struct machine *machine, const char *type, struct error *error)
{
    for (const char *const *known = machine->device_types; *known; known++)
        if (strcmp(*known, type) == 0 && catalogue_unit_type(type))
            return true;
    error_write(error, "'%s' is not a device of %s, which has:", type, machine->name);
    for (const char *const *known = machine->device_types; *known; known++)
        error_write(error, "%s %s", error->message, *known);
    return false;
}

bool installation_add_device(Gh__Installation *installation, Gh__UnitConfig *device,
                             struct arena *arena, struct error *error)
{
    if (installation->n_units == MAX_UNITS)
        return error_set(error, "an installation has at most %d units", MAX_UNITS);
    if (!check_name(installation, device->name, error) ||
        !check_type(catalogue_machine(installation->machine), device->type, error))
        return false;
    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *other = installation->units[i];

        if (other->on_channel && other->channel == device->channel &&
            other->address == device->address)
            return error_set(error, "%s already has address %o on channel %o; give %s another",
                             other->name, other->address, other->channel, device->name);
    }
    device->id = (uint32_t)installation->n_units + 1;
    device->on_channel = true;
    ARENA_PUSH(arena, installation->units, installation->n_units, device);
    return true;
}

static bool read_octal(struct parser *parser, const yaml_node_t *node, uint32_t *number)
{
    const char *text = yaml_tree_text(&parser->tree, node);

    return text && (installation_parse_octal(text, number, parser->tree.error) ||
                    yaml_tree_blame(&parser->tree, node));
}

static bool read_string(struct parser *parser, const yaml_node_t *node, char **string)
{
    const char *text = yaml_tree_text(&parser->tree, node);

    if (text)
        *string = arena_string(parser->arena, text);
    return text;
}

/* The options that a machine or a device takes, and those that the file gives it. */
struct options {
    const char *owner;
    const struct option_rule **rules;
    Gh__Option **given;
    size_t rule_count, given_count;
};

static void add_rules(struct parser *parser, const char *type, struct options *options)
{
    for (const struct option_rule *rule = catalogue_unit_type(type)->options; rule && rule->name;
         rule++)
        ARENA_PUSH(parser->arena, options->rules, options->rule_count, rule);
}

static bool read_option(struct parser *parser, const struct option_rule *rule,
                        const yaml_node_t *node, struct options *options)
{
    Gh__Option *option = message_new(parser->arena, &gh__option__descriptor);

    option->name = arena_string(parser->arena, rule->name);
    if (!read_string(parser, node, &option->value))
        return false;
    if (!rule->check(option->value, parser->tree.error))
        return yaml_tree_blame(&parser->tree, node);
    ARENA_PUSH(parser->arena, options->given, options->given_count, option);
    return true;
}

static bool read_options(struct parser *parser, const yaml_node_t *node, struct options *options)
{
    size_t count = options->rule_count;

    if (!node || (node->type == YAML_SCALAR_NODE && !node->data.scalar.length))
        return true;
    if (!count) {
        error_write(parser->tree.error, "%s has no options", options->owner);
        return yaml_tree_blame(&parser->tree, node);
    }

    struct yaml_field *fields = arena_alloc(parser->arena, count, sizeof *fields);

    for (size_t i = 0; i < count; i++)
        fields[i].key = options->rules[i]->name;
    if (!yaml_tree_fields(&parser->tree, node, fields, count))
        return false;
    for (size_t i = 0; i < count; i++)
        if (fields[i].value && !read_option(parser, options->rules[i], fields[i].value, options))
            return false;
    return true;
}

static bool read_device_options(struct parser *parser, const yaml_node_t *node,
                                Gh__UnitConfig *device)
{
    struct options options = {.owner = device->type};

    add_rules(parser, device->type, &options);

    bool ok = read_options(parser, node, &options);

    device->options = options.given;
    device->n_options = options.given_count;
    return ok;
}

static bool read_listen(struct parser *parser, const yaml_node_t *node, Gh__UnitConfig *device)
{
    struct error *error = parser->tree.error;

    if (!read_string(parser, node, &device->listen))
        return false;
    if (!catalogue_unit_type(device->type)->lines)
        error_write(error, "%s has no lines to listen for", device->type);
    else if (listener_parse(device->listen, &(struct listen_address){0}, error))
        return true;
    return yaml_tree_blame(&parser->tree, node);
}

static bool read_device(void *context, const yaml_node_t *node)
{
    enum {
        NAME,
        TYPE,
        CHANNEL,
        ADDRESS,
        LISTEN,
        OPTIONS
    };
    struct parser *parser = context;
    struct yaml_field fields[] = {
        [NAME] = {.key = "name", .required = true},
        [TYPE] = {.key = "type", .required = true},
        [CHANNEL] = {.key = "channel", .required = true},
        [ADDRESS] = {.key = "address"},
        [LISTEN] = {.key = "listen"},
        [OPTIONS] = {.key = "options"},
    };
    Gh__UnitConfig *device = message_new(parser->arena, &gh__unit_config__descriptor);

    if (!yaml_tree_fields(&parser->tree, node, fields, COUNT_OF(fields)) ||
        !read_string(parser, fields[NAME].value, &device->name) ||
        !read_string(parser, fields[TYPE].value, &device->type) ||
        !read_octal(parser, fields[CHANNEL].value, &device->channel) ||
        (fields[ADDRESS].value && !read_octal(parser, fields[ADDRESS].value, &device->address)))
        return false;
    if (!installation_add_device(parser->installation, device, parser->arena, parser->tree.error))
        return yaml_tree_blame(&parser->tree, node);
    parser->node_of[device->id] = node;
    return (!fields[LISTEN].value || read_listen(parser, fields[LISTEN].value, device)) &&
           read_device_options(parser, fields[OPTIONS].value, device);
}

static bool read_deadstart_line(void *context, const yaml_node_t *node)
{
    struct parser *parser = context;
    Gh__Installation *installation = parser->installation;
    char *line;

    if (!read_string(parser, node, &line))
        return false;
    if (!parser->machine->check_typed(line, parser->tree.error))
        return yaml_tree_blame(&parser->tree, node);
    ARENA_PUSH(parser->arena, installation->deadstart, installation->n_deadstart, line);
    return true;
}

static bool read_machine(struct parser *parser, const yaml_node_t *node)
{
    Gh__Installation *installation = parser->installation;
    struct error *error = parser->tree.error;

    if (!read_string(parser, node, &installation->machine))
        return false;
    parser->machine = catalogue_machine(installation->machine);
    if (!parser->machine) {
        error_write(error, "there is no machine '%s'; the machines are:", installation->machine);
        for (const struct machine *const *known = catalogue_machines; *known; known++)
            error_write(error, "%s %s", error->message, (*known)->name);
        yaml_tree_blame(&parser->tree, node);
        return false;
    }
    installation->memory_words = parser->machine->memory_words;
    installation->resident_words = parser->machine->resident_words;
    for (const struct machine_processor *each = parser->machine->processors; each->name; each++) {
        Gh__UnitConfig *unit = message_new(parser->arena, &gh__unit_config__descriptor);

        unit->id = (uint32_t)installation->n_units + 1;
        unit->name = arena_string(parser->arena, each->name);
        unit->type = arena_string(parser->arena, each->type);
        ARENA_PUSH(parser->arena, installation->units, installation->n_units, unit);
        if (strcmp(each->name, parser->machine->supervisor) == 0)
            installation->supervisor = unit->id;
    }
    return true;
}

static bool read_machine_options(struct parser *parser, const yaml_node_t *node)
{
    struct options options = {.owner = parser->machine->name};

    for (const struct machine_processor *each = parser->machine->processors; each->name; each++)
        add_rules(parser, each->type, &options);

    bool ok = read_options(parser, node, &options);

    parser->installation->options = options.given;
    parser->installation->n_options = options.given_count;
    return ok;
}

static bool read_calendar(struct parser *parser, const yaml_node_t *node, const char *format,
                          const char *wanted, struct tm *calendar)
{
    const char *text = yaml_tree_text(&parser->tree, node);

    if (!text)
        return false;

    struct tm written = {.tm_mday = 1};
    const char *end = strptime(text, format, &written);

    /* timegm turns 31 February into a day of March. */
    *calendar = written;
    timegm(calendar);
    if (end && !*end && calendar->tm_mday == written.tm_mday && calendar->tm_sec == written.tm_sec)
        return true;
    error_write(parser->tree.error, "'%s' is not a real %s", text, wanted);
    return yaml_tree_blame(&parser->tree, node);
}

static bool read_clock(struct parser *parser, const yaml_node_t *date, const yaml_node_t *time)
{
    enum {
        SIXTY = 60,
        DEFAULT_YEAR = 65
    };
    Gh__Installation *installation = parser->installation;
    struct tm calendar = {.tm_year = DEFAULT_YEAR, .tm_mday = 1};
    char day[sizeof "YYYY-MM-DD"] = "";

    if (date && !read_calendar(parser, date, "%Y-%m-%d", "date, YYYY-MM-DD", &calendar))
        return false;
    strftime(day, sizeof day, "%Y-%m-%d", &calendar);
    if (strlen(day) != sizeof day - 1) {
        error_write(parser->tree.error, "write the year with four digits");
        return yaml_tree_blame(&parser->tree, date);
    }
    installation->date = arena_string(parser->arena, day);
    if (time && !read_calendar(parser, time, "%H:%M:%S", "time, HH:MM:SS", &calendar))
        return false;
    installation->time_of_day_s =
        (uint32_t)((calendar.tm_hour * SIXTY + calendar.tm_min) * SIXTY + calendar.tm_sec);
    return true;
}

static bool read_installation(struct parser *parser)
{
    enum {
        MACHINE,
        DATE,
        TIME,
        OPTIONS,
        DEADSTART,
        DEVICES
    };
    struct yaml_field fields[] = {
        [MACHINE] = {.key = "machine", .required = true},
        [DATE] = {.key = "date"},
        [TIME] = {.key = "time"},
        [OPTIONS] = {.key = "options"},
        [DEADSTART] = {.key = "deadstart"},
        [DEVICES] = {.key = "devices", .required = true},
    };
    struct yaml_tree *tree = &parser->tree;
    uint32_t blamed = 0;

    if (!yaml_tree_fields(tree, tree->root, fields, COUNT_OF(fields)) ||
        !read_machine(parser, fields[MACHINE].value) ||
        !read_clock(parser, fields[DATE].value, fields[TIME].value) ||
        !read_machine_options(parser, fields[OPTIONS].value) ||
        !yaml_tree_each(tree, fields[DEADSTART].value, read_deadstart_line, parser) ||
        !yaml_tree_each(tree, fields[DEVICES].value, read_device, parser))
        return false;
    if (parser->machine->check_installation(parser->installation, &blamed, tree->error))
        return true;
    return yaml_tree_blame(tree, parser->node_of[blamed] ? parser->node_of[blamed]
                                                         : fields[DEVICES].value);
}

Gh__Installation *installation_parse(const char *name, struct bytes text, struct arena *arena,
                                     struct error *error)
{
    struct parser parser = {.arena = arena};

    if (!yaml_tree_load(&parser.tree, name, text, error))
        return NULL;
    parser.installation = message_new(arena, &gh__installation__descriptor);

    bool ok = read_installation(&parser);

    yaml_tree_free(&parser.tree);
    return ok ? parser.installation : NULL;
}
