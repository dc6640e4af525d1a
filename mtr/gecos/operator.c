/* The operator's verbs. */
#include "mtr/gecos/operator.h"

#include "mtr/gecos/displays.h"
#include "mtr/gecos/ios/accounting.h"
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/tape.h"
#include "mtr/gecos/remote/remote.h"

#include <ctype.h>

#define ANSWER(gecos, ...) ios_itym(gecos, MESSAGE_OPERATOR, 0, __VA_ARGS__)

enum {
    MOST_OPERANDS = 2,
    ANY_TEXT = GE_TYPEWRITER_MOST_TYPED,
    LINE_WORDS = GE_TYPEWRITER_MOST_TYPED / GE_CHARACTERS_PER_WORD,
};

struct order {
    const struct operator_verb *verb;
    struct gecos_text text; /* all that follows the verb */
    struct gecos_text operands[MOST_OPERANDS];
};

struct operator_verb {
    const char *name, *usage;
    size_t least, most;
    void (*obey)(struct gecos *gecos, const struct order *order);
};

/* 0, and the operator is told, if there is none. */
static uint32_t find_device(struct gecos *gecos, const char *name)
{
    FOR_EACH_SCT (sct)
        if (get(gecos, sct, SCT_TYPE) && strcmp(device_name(gecos, sct).text, name) == 0)
            return sct;
    ANSWER(gecos, "THERE IS NO DEVICE %s", name);
    return 0;
}

static void retry_device(struct gecos *gecos, const struct order *order)
{
    uint32_t sct = find_device(gecos, order->operands[0].text);

    if (sct && !get(gecos, sct, SCT_STOPPED)) {
        ANSWER(gecos, "NOTHING WAITS FOR %s", order->operands[0].text);
    } else if (sct) {
        put(gecos, sct, SCT_TROUBLE, 0);
        ios_rsmch(gecos, sct);
    }
}

static const char *exchange_refusal(const struct gecos *gecos, uint32_t sct, uint32_t spare)
{
    if (get(gecos, sct, SCT_TYPE) != DEVICE_TYPE_TAPE)
        return "ONLY TAPE HANDLERS CAN BE EXCHANGED";
    if (!get(gecos, sct, SCT_STOPPED))
        return "NOTHING WAITS FOR THAT HANDLER";
    if (get(gecos, sct, TAPE_LOST))
        return "THE TAPE'S POSITION IS NOT KNOWN";
    if (!spare || get(gecos, spare, SCT_OWNER) || get(gecos, spare, SCT_POWER_OFF) ||
        ios_ilpcx(gecos, spare) != ios_ilpcx(gecos, sct))
        return "IT TAKES A FREE HANDLER ON THE SAME CHANNEL";
    return NULL;
}

/* Naming the other handler says that the reel is on it already. */
static void exchange_handler(struct gecos *gecos, const struct order *order)
{
    bool named = *order->operands[1].text;
    uint32_t sct = find_device(gecos, order->operands[0].text);
    uint32_t spare = named ? find_device(gecos, order->operands[1].text)
                           : tape_find_free(gecos, ios_ilpcx(gecos, sct), false);

    if (!sct || (named && !spare))
        return;

    const char *refusal = exchange_refusal(gecos, sct, spare);

    if (refusal) {
        ANSWER(gecos, "NO EXCHANGE: %s", refusal);
        return;
    }
    ANSWER(gecos, "*EXC %s TO %s AT FILE %u RECORD %u", device_name(gecos, sct).text,
           device_name(gecos, spare).text, get(gecos, sct, TAPE_FILES) + 1,
           get(gecos, sct, TAPE_RECORDS) + 1);
    tape_exchange(gecos, sct, spare);
    tape_resume(gecos, sct, named);
}

/* Of several with one number, the one that was read first. */
static void abort_job(struct gecos *gecos, const struct order *order)
{
    uint32_t chosen = 0;

    FOR_EACH_JOB (job)
        if (!job_has_finished(gecos, job) &&
            strcmp(snumb_of(gecos, job).text, order->operands[0].text) == 0 &&
            (!chosen || get(gecos, job, SSA_SERIAL) < get(gecos, chosen, SSA_SERIAL)))
            chosen = job;
    if (chosen)
        program_abort(gecos, chosen, ABORT_OPERATOR, NULL);
    else
        ANSWER(gecos, "THERE IS NO JOB %s TO ABORT", order->operands[0].text);
}

static void reply_to_program(struct gecos *gecos, const struct order *order)
{
    if (!module_mtype_reply(gecos, order->text.text))
        ANSWER(gecos, "NO PROGRAM WAITS FOR A REPLY");
}

static void close_accounting(struct gecos *gecos, const struct order *order)
{
    (void)order;
    if (!accounting_request_close(gecos))
        ANSWER(gecos, "THERE IS NO ACCOUNTING TAPE");
}

static void govern_calls(struct gecos *gecos, const struct order *order)
{
    static const struct {
        const char *word;
        enum icm_operation operation;
    } choices[] = {
        {"ON", ICM_ACCEPT_CALLS}, {"OFF", ICM_ACCEPT_NO_MORE_CALLS}, {"END", ICM_TERMINATE_CALLS}};

    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        if (strcmp(choices[i].word, order->operands[0].text) == 0) {
            if (!mdnet_tell_all(gecos, choices[i].operation))
                ANSWER(gecos, "THERE IS NO DATANET-30");
            return;
        }
    }
    ANSWER(gecos, "WRITE IT AS: %s", order->verb->usage);
}

static void show_status(struct gecos *gecos, const struct order *order)
{
    struct buffer text = {0};

    (void)order;
    gecos_show_jobs(gecos, &text);
    if (!text.size)
        ANSWER(gecos, "NO JOBS");
    for (const char *line = buffer_text(&text); *line; line += strcspn(line, "\n") + 1)
        ANSWER(gecos, "%.*s", (int)strcspn(line, "\n"), line);
    buffer_free(&text);
}

static const struct operator_verb verbs[] = {
    {"ABORT", "ABORT snumb", 1, 1, abort_job},
    {"ACCOUNT", "ACCOUNT", 0, 0, close_accounting},
    {"CALLS", "CALLS ON/OFF/END", 1, 1, govern_calls},
    {"EXCHANGE", "EXCHANGE handler [handler]", 1, 2, exchange_handler},
    {"REPLY", "REPLY text", 0, ANY_TEXT, reply_to_program},
    {"RETRY", "RETRY device", 1, 1, retry_device},
    {"STATUS", "STATUS", 0, 0, show_status},
};

static bool check_characters(const char *line, struct error *error)
{
    if (strlen(line) > GE_TYPEWRITER_MOST_TYPED)
        return error_set(error, "the typewriter takes at most %d characters",
                         GE_TYPEWRITER_MOST_TYPED);
    for (size_t i = 0; line[i]; i++)
        if (ge_bcd_from_ascii(line[i]) < 0)
            return error_set(error, "the typewriter has no key for character %zu", i + 1);
    return true;
}

static bool parse(const char *line, struct order *order, struct error *error)
{
    struct gecos_text capitals = gecos_format("%s", line + strspn(line, " "));
    size_t length = strcspn(capitals.text, " ,"), count = 0;

    *order = (struct order){0};
    for (char *at = capitals.text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        if (strlen(verbs[i].name) == length && strncmp(verbs[i].name, capitals.text, length) == 0)
            order->verb = &verbs[i];
    if (!order->verb) {
        error_write(error, "GECOS has no verb '%.*s'; it takes", (int)length, capitals.text);
        for (size_t i = 0; i < COUNT_OF(verbs); i++)
            error_write(error, "%s%s %s", error->message, i ? "," : "", verbs[i].usage);
        return false;
    }

    const char *rest = capitals.text + length + (capitals.text[length] != '\0');

    order->text = gecos_format("%s", rest);
    for (; *(rest += strspn(rest, " ,")); rest += length, count++) {
        length = strcspn(rest, " ,");
        if (count < MOST_OPERANDS)
            order->operands[count] = gecos_format("%.*s", (int)length, rest);
    }
    return (count >= order->verb->least && count <= order->verb->most) ||
           error_set(error, "write it as: %s", order->verb->usage);
}

bool gepop_check_line(const char *line, struct error *error)
{
    struct order order;

    return check_characters(line, error) && parse(line, &order, error);
}

void gepop_take_line(struct gecos *gecos, const char *line)
{
    struct order order;
    struct error error;

    if (parse(line, &order, &error))
        order.verb->obey(gecos, &order);
    else
        ANSWER(gecos, "%s", error.message);
}

struct wait gepop_serve(struct gecos *gecos, uint32_t gepop)
{
    remote_serve_aborts(gecos);
    if (!get(gecos, CR, CR_REQUEST_KEY))
        return wait_for(ios_type_next_message(gecos, gepop) ? WAIT_SYSTEM_IO : WAIT_WORK,
                        STEP_GEPOP);
    put(gecos, CR, CR_REQUEST_KEY, false);
    put(gecos, gepop, SSA_JOB, 0);
    gecos_store_text(gecos, gepop + SSA_READ_BUFFER, LINE_WORDS, "");
    gecos_store(gecos, gepop + SSA_DCWS, dcw_word(DCW_IOTD, gepop + SSA_READ_BUFFER, LINE_WORDS));
    ios_linkf(gecos, ios_system_entry(
                         gecos, gepop, get(gecos, CR, CR_TYPEWRITER),
                         (struct ioc_primary){.device_command = GE_TYPEWRITER_READ, .count = 1}));
    return wait_for(WAIT_SYSTEM_IO, STEP_GEPOP_OBEY);
}

struct wait gepop_obey(struct gecos *gecos, uint32_t gepop)
{
    if (status_is_ready(ios_system_status(gecos, gepop))) {
        gepop_take_line(gecos, gecos_text_at(gecos, gepop + SSA_READ_BUFFER, LINE_WORDS).text);
        put(gecos, CR, CR_REQUEST_KEY, true); /* there may be another */
    }
    return go_to(STEP_GEPOP);
}
