/* What the orchestrator knows of a GE-635 under GECOS-III. */
#include "mtr/gecos/displays.h"
#include "mtr/gecos/operator.h"
#include "mtr/gecos/remote/remote.h"

#include <inttypes.h>
#include <stdio.h>

static const struct machine_processor processors[] = {
    {"cpu", "ge635"},
    {IOC_NAME, "ge-ioc"},
    {NULL, NULL},
};

static const char *const device_types[] = {
    "dsu200",     "mds200",        "ge-tape",       "ge-reader", "ge-punch",
    "ge-printer", "ge-paper-tape", "ge-typewriter", "datanet30", NULL,
};

static bool is_snumb(const struct card *card)
{
    struct control_card control;
    struct error error;

    return control_card_has_dollar(card) && control_card_parse(card, &control, &error) &&
           control.kind == CONTROL_SNUMB;
}

/* The next job's $ SNUMB ends one that has no $ ENDJOB. */
static bool ends_job(const struct job_scan *scan, const struct card *card)
{
    return control_card_ends_deck(card) ||
           (scan->control_cards && scan->cards != CARDS_COPIED && is_snumb(card));
}

static bool check_ending(const struct job_scan *scan, struct error *error)
{
    if (scan->cards == CARDS_OF_OBJECT)
        return error_set(error, "1: the object deck has no $ DKEND card");
    if (scan->cards == CARDS_COPIED)
        return error_set(error, "1: the $ DATA card with COPY has no $ ENDCOPY");
    return true;
}

static bool blame(const char *name, uint32_t line, struct error *error)
{
    return error_set(error, "%s:%" PRIu32 ":%s", name, line, error->message);
}

static bool next_job(const char *name, const struct deck *deck, size_t *next, struct deck_job *job,
                     struct error *error)
{
    struct control_card control = {0};
    struct job_scan scan = {0};

    while (*next < deck->count &&
           (!card_length(&deck->cards[*next]) || control_card_ends_deck(&deck->cards[*next])))
        ++*next;
    *job = (struct deck_job){.first = *next};
    for (bool ended = false; !ended && *next < deck->count && !ends_job(&scan, &deck->cards[*next]);
         ++*next) {
        enum card_role role = job_scan_card(&scan, &deck->cards[*next], &control, error);

        if (role == CARD_IS_WRONG)
            return blame(name, deck->lines[*next], error);
        if (role == CARD_IS_CONTROL && control.kind == CONTROL_SNUMB)
            snprintf(job->name, sizeof job->name, "%s", control.name);
        if (card_length(&deck->cards[*next]))
            job->count = *next + 1 - job->first;
        ended = role == CARD_IS_CONTROL && control.kind == CONTROL_ENDJOB;
    }
    return check_ending(&scan, error) || blame(name, deck->lines[*next - 1], error);
}

static void explain_status(struct ioc_status status, struct buffer *detail)
{
    static const char *const majors[] = {
        [GE_READY] = "ready",
        [GE_DEVICE_BUSY] = "device busy",
        [GE_ATTENTION] = "attention",
        [GE_DATA_ALERT] = "data alert",
        [GE_END_OF_FILE] = "end of file",
        [GE_COMMAND_REJECT] = "command reject",
        [GE_INTERMEDIATE] = "intermediate",
        [GE_CHANNEL_BUSY] = "channel busy",
    };

    if (status.error)
        buffer_printf(detail, ": IOC error %o", status.error);
    else if (status.major < COUNT_OF(majors) && majors[status.major])
        buffer_printf(detail, ": %s, substatus %02o", majors[status.major], status.sub);
    if (status.residue)
        buffer_printf(detail, ", %u records left", status.residue);
}

static bool explain(const Gh__Body *body, struct buffer *name, struct buffer *detail)
{
    if (body->kind_case == GH__BODY__KIND_CONNECT) {
        buffer_append_text(name, "connect");
        buffer_printf(detail, "channel %02o", body->connect->channel);
        return true;
    }
    if (body->kind_case != GH__BODY__KIND_INTERRUPT)
        return remote_explain(body, name, detail);

    const Gh__IocInterrupt *interrupt = body->interrupt;
    struct ioc_status status = ioc_status_of(interrupt->status_1);
    bool special = interrupt->kind == GH__IOC_INTERRUPT__KIND__SPECIAL;

    buffer_printf(name, "%s interrupt",
                  special                                                  ? "special"
                  : interrupt->kind == GH__IOC_INTERRUPT__KIND__INITIATION ? "initiation"
                                                                           : "termination");
    buffer_printf(detail, "channel %02o, device %02o", interrupt->channel, interrupt->device);
    if (status.power_off)
        buffer_append_text(detail, ": power off");
    else if (!special)
        explain_status(status, detail);
    return true;
}

const struct machine gecos_machine = {
    .name = "gecos",
    .model = 1,
    .memory_words = GE_MEMORY_WORDS,
    .resident_words = IOC_AREA_END,
    .supervisor = IOC_NAME,
    .processors = processors,
    .device_types = device_types,
    .check_installation = gecos_check_installation,
    .card_code = &card_code_ge,
    .next_job = next_job,
    /* ***EOF */
    .end_of_job = {{02042, 02042, 02042, 04020, 02010, 04010}},
    .check_typed = gepop_check_line,
    .has_typewriter = true,
    .explain = explain,
    .tables = gecos_tables,
    .show_word = gecos_show_word,
    .show_waits = gecos_show_waits,
    .read_gauges = gecos_read_gauges,
};
