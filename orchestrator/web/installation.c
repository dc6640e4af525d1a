/* The route that says what the installation is made of. */
#include "orchestrator/catalogue.h"
#include "orchestrator/live/order_check.h"
#include "orchestrator/web/exchange.h"

#include "lib/base/alloc.h"

static const char *kind_of(const struct unit_type *type)
{
    static const char *const names[] = {
        [NOT_A_DEVICE] = "processor", [DEVICE_DISK] = "disk",   [DEVICE_TAPE] = "tape",
        [DEVICE_READER] = "reader",   [DEVICE_PUNCH] = "punch", [DEVICE_PRINTER] = "printer",
        [DEVICE_CONSOLE] = "console", [DEVICE_LINES] = "lines", [DEVICE_SORTER] = "sorter",
        [DEVICE_CONTROL] = "control",
    };

    return type->run ? "cpu" : type->device < COUNT_OF(names) ? names[type->device] : "device";
}

static json_t *unit_json(const Gh__UnitConfig *unit, const struct unit_type *type)
{
    json_t *faults = json_array();

    for (unsigned kind = 0; fault_name(kind); kind++)
        if (kind != GH__FAULT__KIND__CLEAR && type->faults & 1U << kind)
            json_array_append_new(faults, json_string(fault_name(kind)));
    return json_pack("{so ss ss ss so sI so}", "name", json_text(unit->name), "type", type->name,
                     "summary", type->summary, "kind", kind_of(type), "channel",
                     unit->on_channel ? json_integer(unit->channel) : json_null(), "address",
                     (json_int_t)unit->address, "faults", faults);
}

bool answer_installation(struct exchange *exchange)
{
    const struct web *web = exchange->web;
    const Gh__Installation *installation = web->chronicle.decoder.installation;
    json_t *units = json_array(), *tables = json_array();

    for (size_t i = 0; i < installation->n_units; i++) {
        const struct unit_type *type = catalogue_unit_type(installation->units[i]->type);

        if (type)
            json_array_append_new(units, unit_json(installation->units[i], type));
    }
    for (const struct machine_table *table = web->machine->tables; table->name; table++)
        json_array_append_new(tables,
                              json_pack("{ss ss}", "name", table->name, "summary", table->summary));
    return exchange_send_json(exchange,
                              json_pack("{ss sb so sI so so}", "machine", web->machine->name,
                                        "live", web->plan.live, "dir", json_text(web->plan.folder),
                                        "memory_words", (json_int_t)installation->memory_words,
                                        "units", units, "tables", tables));
}
