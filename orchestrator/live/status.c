/* How a live installation stands, for people and for programs. */
#include "lib/base/bounds.h"
#include "orchestrator/live/state.h"
#include "orchestrator/replay/message_json.h"
#include "orchestrator/time_text.h"

#include <inttypes.h>
#include <unistd.h>

static pid_t pid_of(const struct live *live, uint32_t unit)
{
    return live->driver.off[unit] ? 0 : live->hosts_inline ? getpid() : live->crew.pids[unit];
}

static json_t *unit_json(struct live *live, uint32_t unit)
{
    struct driver *driver = &live->driver;
    const Gh__UnitConfig *config = unit ? driver->installation->units[unit - 1] : NULL;
    const char *doing = unit ? driver_describe(driver, unit, false, &live->error) : "";
    const struct listen_address *address = switchboard_address(&live->switchboard, unit);

    if (!doing)
        return NULL;

    json_t *entry =
        json_pack("{ss ss so ss so}", "name", driver_unit_name(driver, unit), "type",
                  config ? config->type : "switch", "pid",
                  pid_of(live, unit) ? json_integer(pid_of(live, unit)) : json_null(), "state",
                  driver->off[unit] ? "down" : "up", "doing", json_text(doing));

    if (config && config->on_channel) {
        json_object_set_new(entry, "channel", json_integer(config->channel));
        json_object_set_new(entry, "address", json_integer(config->address));
    }
    if (address)
        json_object_set_new(entry, "listen", json_string(listener_format(address).text));
    return entry;
}

/* NULL if the run fails. Asking each unit also finds any that has just died. */
static json_t *units_json(struct live *live)
{
    json_t *units = json_array();

    while (json_array_size(units) <= live->driver.installation->n_units) {
        json_t *entry = unit_json(live, (uint32_t)json_array_size(units));

        if (entry) {
            json_array_append_new(units, entry);
        } else if (heal_after_failure(live)) {
            json_array_clear(units);
        } else {
            json_decref(units);
            return NULL;
        }
    }
    return units;
}

static void write_json(const struct live *live, json_t *units, struct buffer *text)
{
    uint64_t round_trips = live->turns_before + live->driver.turns;
    json_t *jobs = json_array();

    for (const struct job *job = live->ledger.jobs;
         job && job < live->ledger.jobs + live->ledger.count; job++)
        if (job->entry.number)
            json_array_append_new(
                jobs, json_pack("{sI so ss}", "number", (json_int_t)job->entry.number, "name",
                                json_text(job->entry.name), "state", job_state_name(job->state)));

    json_t *status = json_pack(
        "{so ss si sI sI sb sI sI sO so}", "dir", json_text(live->folder), "machine",
        live->driver.machine->name, "pid", getpid(), "time_ns", (json_int_t)live->driver.clock_ns,
        "events", (json_int_t)live->driver.count, "idle", live->driver.next_ns == NEVER_NS,
        "recoveries", (json_int_t)live->recoveries, "round_trips", (json_int_t)round_trips, "units",
        units, "jobs", jobs);

    json_object_set_new(status, "paused", json_boolean(live->paused));
    if (live->plan->door)
        json_object_set_new(status, "web", json_string(live->plan->door->url));
    json_append(status, JSON_INDENT(2), text);
    buffer_append_char(text, '\n');
    json_decref(status);
}

static const char *field(const json_t *unit, const char *key)
{
    return json_string_value(json_object_get(unit, key));
}

static int column_width(const json_t *units, const char *key)
{
    size_t width = 0;

    for (size_t unit = 0; unit < json_array_size(units); unit++)
        width = larger(width, strlen(field(json_array_get(units, unit), key)));
    return (int)width + 1;
}

static void write_table(const struct live *live, const json_t *units, struct buffer *text)
{
    const struct ledger *ledger = &live->ledger;
    int name_width = column_width(units, "name"), type_width = column_width(units, "type");

    buffer_printf(text, "%s in %s, process %d\n%s s since deadstart, %" PRIu64 " events%s\n",
                  live->driver.machine->name, live->folder, getpid(),
                  time_format(live->driver.clock_ns).text, live->driver.count,
                  live->paused                       ? ", paused"
                  : live->driver.next_ns == NEVER_NS ? ", idle"
                                                     : "");
    if (live->plan->door)
        buffer_printf(text, "page: %s\n", live->plan->door->url);
    buffer_printf(text, "jobs: %" PRIu32 " submitted, %zu unfinished, %zu aborted\n\n",
                  ledger->submitted, ledger->unfinished, ledger->aborted);
    buffer_printf(text, "%-*s %-*s %7s  %-5s %s\n", name_width, "UNIT", type_width, "TYPE", "PID",
                  "STATE", "DOING");
    for (uint32_t unit = 0; unit < json_array_size(units); unit++) {
        const json_t *entry = json_array_get(units, unit);

        buffer_printf(text, "%-*s %-*s %7.0d  %-5s %s", name_width, field(entry, "name"),
                      type_width, field(entry, "type"), pid_of(live, unit), field(entry, "state"),
                      field(entry, "doing"));
        if (field(entry, "listen"))
            buffer_printf(text, "; listens on %s", field(entry, "listen"));
        buffer_append_char(text, '\n');
    }
}

bool status_write_waits(struct live *live, struct buffer *text)
{
    struct memory_view memory;

    while (!driver_read_memory(&live->driver, &memory, &live->error))
        if (!heal_after_failure(live))
            return false;
    live->driver.machine->show_waits(memory, text);
    for (uint32_t unit = 1; unit <= live->driver.installation->n_units; unit++)
        if (live->driver.off[unit])
            buffer_printf(text, "%s is down\n", driver_unit_name(&live->driver, unit));
    return true;
}

bool status_write(struct live *live, bool as_json, struct buffer *text)
{
    json_t *units = units_json(live);

    if (!units)
        return false;
    if (as_json)
        write_json(live, units, text);
    else
        write_table(live, units, text);
    json_decref(units);
    if (as_json || !live->ledger.unfinished)
        return true;
    buffer_append_char(text, '\n');
    return status_write_waits(live, text);
}
