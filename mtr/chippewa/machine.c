/* What the orchestrator knows of a 6600 under Chippewa. */
#include "lib/base/alloc.h"
#include "lib/chippewa/monitor.h"
#include "lib/chippewa/tracks.h"
#include "mtr/chippewa/chippewa.h"
#include "mtr/chippewa/commands.h"
#include "mtr/chippewa/decks.h"
#include "mtr/chippewa/displays.h"

#include <inttypes.h>
#include <string.h>

static const struct machine_processor processors[] = {
    {"cpu", "cdc6600"},     {"mtr", "chippewa-mtr"}, {"pp1", "chippewa-pp"},
    {"pp2", "chippewa-pp"}, {"pp3", "chippewa-pp"},  {"pp4", "chippewa-pp"},
    {"pp5", "chippewa-pp"}, {"pp6", "chippewa-pp"},  {"pp7", "chippewa-pp"},
    {"pp8", "chippewa-pp"}, {"pp9", "chippewa-dsd"}, {NULL, NULL},
};

static const char *const device_types[] = {
    "cdc6603", "cdc405", "cdc415", "cdc1612", "cdc607", "cdc626", "cdc6612", NULL,
};

/* Among the first `units` of the installation. */
static uint32_t count_devices(const Gh__Installation *installation, size_t units, uint32_t type)
{
    uint32_t count = 0;

    for (size_t i = 0; i < units; i++) {
        const struct equipment_model *model = equipment_model(installation->units[i]->type);

        count += model && model->type == type;
    }
    return count;
}

static bool check_installation(const Gh__Installation *installation, uint32_t *unit,
                               struct error *error)
{
    static const struct {
        uint32_t type;
        const char *name;
    } needed[] = {
        {TYPE_DISK, "a disk (cdc6603)"},
        {TYPE_READER, "a card reader (cdc405)"},
        {TYPE_PRINTER, "a printer (cdc1612)"},
    };
    uint32_t devices = 0;

    for (size_t i = 0; i < installation->n_units; i++) {
        const Gh__UnitConfig *device = installation->units[i];

        if (!equipment_model(device->type))
            continue;

        const char *refusal = equipment_refusal(device, count_devices(installation, i, TYPE_DISK));

        *unit = device->id;
        if (refusal)
            return error_set(error, "%s: %s", device->name, refusal);
        if (++devices > EST_ENTRIES)
            return error_set(error, "%s: the EST has room for %d devices", device->name,
                             EST_ENTRIES);
        if (count_devices(installation, i + 1, TYPE_CONSOLE) > 1)
            return error_set(error, "%s: DSD drives only one console", device->name);
    }
    *unit = 0;
    for (size_t i = 0; i < COUNT_OF(needed); i++)
        if (!count_devices(installation, installation->n_units, needed[i].type))
            return error_set(error, "Chippewa needs %s", needed[i].name);
    return true;
}

static bool check_typed(const char *line, struct error *error)
{
    struct command command;

    return command_parse(line, &command, error);
}

static void explain_call(uint64_t call, struct buffer *detail)
{
    buffer_append_text(detail, name_text(call_name(call)).text);
    if (call_first_argument(call))
        buffer_printf(detail, " %o,%o", call_first_argument(call), call_last_argument(call));
    else if (call_last_argument(call))
        buffer_printf(detail, " %o", call_last_argument(call));
}

static void explain_signal(const Gh__CpuSignal *signal, struct buffer *name, struct buffer *detail)
{
    buffer_printf(detail, "control point %u, ", signal->package / POINT_WORDS);
    if (signal->kind == GH__CPU_SIGNAL__KIND__CALL) {
        buffer_append_text(name, "RA+1 call");
        explain_call(signal->word, detail);
    } else if (signal->kind == GH__CPU_SIGNAL__KIND__ERROR_EXIT) {
        buffer_append_text(name, "error exit");
        buffer_printf(detail, "condition %o at %06o", signal->condition, signal->p);
    } else {
        buffer_append_text(name, "program stop");
        buffer_printf(detail, "at %06o", signal->p);
    }
}

static void explain_reply(const Gh__MonitorReply *reply, struct buffer *name, struct buffer *detail)
{
    struct request request = request_from_word(reply->request);
    struct track_run run = track_run_from_word(reply->word);

    buffer_append_text(name, "reply to ");
    request_explain(request, name, detail);
    if (request.function == MONITOR_REQUEST_TRACK)
        buffer_printf(detail, ": %o from %04o", run.count, run.first);
    else if (request.function == MONITOR_REQUEST_EQUIPMENT && reply->word == NOT_FOUND)
        buffer_append_text(detail, ": none");
    else if (reply->word)
        buffer_printf(detail, ": %" PRIo64, reply->word);
}

static void explain_package_call(const Gh__PackageCall *call, struct buffer *name,
                                 struct buffer *detail)
{
    size_t lines = 0;

    for (const char *end = call->text; (end = strchr(end, '\n')); end++)
        lines++;
    buffer_append_text(name, "call package");
    explain_call(call->word, detail);
    if (lines)
        buffer_printf(detail, ", lines to show: %zu", lines);
    else
        buffer_printf(detail, " at control point %u", call_point(call->word));
}

static bool explain(const Gh__Body *body, struct buffer *name, struct buffer *detail)
{
    switch (body->kind_case) {
    case GH__BODY__KIND_EXCHANGE_JUMP:
        buffer_append_text(name, "exchange jump");
        for (size_t i = 0; i < body->exchange_jump->n_packages; i++)
            buffer_printf(detail, "%s control point %u", i ? ", then" : "with",
                          body->exchange_jump->packages[i] / POINT_WORDS);
        return true;
    case GH__BODY__KIND_CPU_SIGNAL:
        explain_signal(body->cpu_signal, name, detail);
        return true;
    case GH__BODY__KIND_MONITOR_REQUEST:
        request_explain(request_from_word(body->monitor_request->word), name, detail);
        buffer_append_text(detail, body->monitor_request->text);
        return true;
    case GH__BODY__KIND_MONITOR_REPLY:
        explain_reply(body->monitor_reply, name, detail);
        return true;
    case GH__BODY__KIND_PACKAGE_CALL:
        explain_package_call(body->package_call, name, detail);
        return true;
    default:
        return false;
    }
}

static enum work_mark mark_work(const Gh__Body *body, struct buffer *name)
{
    if (body->kind_case == GH__BODY__KIND_PACKAGE_CALL && !*body->package_call->text) {
        buffer_append_text(name, name_text(call_name(body->package_call->word)).text);
        return WORK_BEGINS;
    }
    if (body->kind_case != GH__BODY__KIND_MONITOR_REQUEST)
        return WORK_UNCHANGED;

    uint32_t function = request_from_word(body->monitor_request->word).function;

    return function == MONITOR_RELEASE_PP || function == MONITOR_ABORT ? WORK_ENDS : WORK_UNCHANGED;
}

const struct machine chippewa_machine = {
    .name = "chippewa",
    .model = 1,
    .memory_words = CDC6600_MEMORY_WORDS,
    .resident_words = RESIDENT_WORDS,
    .supervisor = "mtr",
    .processors = processors,
    .device_types = device_types,
    .check_installation = check_installation,
    .next_job = decks_next_job,
    .end_of_job = {{PUNCH_6_7_8_9}},
    .check_typed = check_typed,
    .explain = explain,
    .tables = display_tables,
    .show_word = display_dump_word,
    .show_waits = display_waits,
    .read_gauges = display_gauges,
    .mark_work = mark_work,
};
