/*
 * .MDNET on the channel: the write, read, reject and retry sequences. One of GEPOP's I/O entries
 * carries all of a DATANET's ICMs, and is linked only while there are some.
 */
#include "mtr/gecos/ios/gepr.h"
#include "mtr/gecos/remote/lines.h"

enum {
    ICM_DAMAGED = 001, /* the substatus of the data alert that GEPR is given for it */
};

static uint32_t datanet_of_sct(const struct gecos *gecos, uint32_t sct)
{
    FOR_EACH_DATANET (datanet)
        if (get(gecos, datanet, DATANET_SCT) == sct)
            return datanet;
    return DATANETS;
}

static uint32_t datanet_of_entry(const struct gecos *gecos, uint32_t entry)
{
    return datanet_of_sct(gecos, get(gecos, entry, ENTRY_SCT));
}

void mdnet_initialize(struct gecos *gecos, uint32_t sct)
{
    if (!get(gecos, datanet_of_sct(gecos, 0), DATANET_SCT))
        put(gecos, datanet_of_sct(gecos, 0), DATANET_SCT, sct);
}

static uint32_t line_written_last(const struct gecos *gecos, uint32_t datanet)
{
    return line_of_number(datanet, get(gecos, datanet, DATANET_LINE_WRITTEN));
}

/* A write that was rejected comes first, and then the lines take turns. 0 if nothing is owed. */
static uint32_t line_to_write(const struct gecos *gecos, uint32_t datanet)
{
    if (get(gecos, line_written_last(gecos, datanet), LINE_SENDING))
        return line_written_last(gecos, datanet);
    for (uint32_t ahead = 1; ahead <= 1 + DATANET_LINES; ahead++) {
        uint32_t line = line_of_number(datanet, get(gecos, datanet, DATANET_LINE_WRITTEN) + ahead);

        if (get(gecos, line, LINE_OWES_ICM))
            return line;
    }
    return 0;
}

static bool has_work(const struct gecos *gecos, uint32_t datanet)
{
    return get(gecos, datanet, DATANET_PHASE) != PHASE_IDLE ||
           get(gecos, datanet, DATANET_HAS_ICM) || line_to_write(gecos, datanet);
}

static void link_entry(struct gecos *gecos, uint32_t datanet)
{
    uint32_t sct = get(gecos, datanet, DATANET_SCT);

    if (!sct || get(gecos, datanet, DATANET_ENTRY) || get(gecos, sct, SCT_POWER_OFF))
        return;

    uint32_t entry = ios_queue(gecos, ssa_of_number(PROGRAM_GEPOP), false);

    if (!entry)
        return;
    put(gecos, entry, ENTRY_MASTER, true);
    put(gecos, entry, ENTRY_SCT, sct);
    put(gecos, entry, ENTRY_RETRIES, get(gecos, datanet, DATANET_RETRIES));
    put(gecos, datanet, DATANET_ENTRY, entry);
    ios_link(gecos, entry);
}

void mdnet_owe(struct gecos *gecos, uint32_t line, enum icm_operation operation, enum notice notice)
{
    put(gecos, line, LINE_OWES_ICM, true);
    put(gecos, line, LINE_SENDING, false);
    put(gecos, line, LINE_RETRIES, 0);
    put(gecos, line, LINE_OPERATION, operation);
    put(gecos, line, LINE_NOTICE, notice);
    link_entry(gecos, datanet_of_line(line));
}

bool mdnet_tell_all(struct gecos *gecos, enum icm_operation operation)
{
    FOR_EACH_DATANET (datanet)
        if (get(gecos, datanet, DATANET_SCT))
            mdnet_owe(gecos, line_of_number(datanet, 0), operation, NOTICE_NONE);
    return get(gecos, DATANETS, DATANET_SCT);
}

static struct icm icm_in_buffer(const struct gecos *gecos, uint32_t datanet)
{
    return icm_unpack(gecos_words(gecos, datanet + DATANET_ICM, ICM_WORDS));
}

static void store_message(struct gecos *gecos, uint32_t datanet, struct icm icm,
                          const uint64_t *data)
{
    uint64_t words[ICM_WORDS];

    icm_pack(icm, words);
    gecos_store_words(gecos, datanet + DATANET_ICM, words, ICM_WORDS);
    gecos_store_words(gecos, datanet + DATANET_DATA, data, icm.words);
}

static void prepare_write(struct gecos *gecos, uint32_t datanet, uint32_t line)
{
    uint64_t data[ICM_MOST_DATA_WORDS] = {0};
    struct icm icm = {
        .station = get(gecos, line, LINE_STATION),
        .line = line_number(line),
        .terminal_type = get(gecos, line, LINE_TYPE),
        .operation = get(gecos, line, LINE_OPERATION),
        .words = (unsigned)notice_compose(gecos, line, data),
    };

    store_message(gecos, datanet, icm, data);
    put(gecos, line, LINE_SENDING, true);
    put(gecos, datanet, DATANET_LINE_WRITTEN, icm.line);
}

static void prepare_rejection(struct gecos *gecos, uint32_t datanet)
{
    struct icm icm = icm_in_buffer(gecos, datanet);

    icm.operation = ICM_REJECTED_BY_635;
    icm.reason = get(gecos, datanet, DATANET_REASON);
    icm.words = 1;
    store_message(gecos, datanet, icm, (const uint64_t[]){0});
}

/* The 635's write takes precedence over the DATANET's. */
static enum datanet_phase choose_phase(struct gecos *gecos, uint32_t datanet)
{
    enum datanet_phase phase = get(gecos, datanet, DATANET_PHASE);
    uint32_t line = line_to_write(gecos, datanet);

    if (phase == PHASE_REJECT)
        prepare_rejection(gecos, datanet);
    if (phase != PHASE_IDLE && phase != PHASE_WRITE)
        return phase;
    if (line) {
        prepare_write(gecos, datanet, line);
        return PHASE_WRITE;
    }
    put(gecos, datanet, DATANET_HAS_ICM, false);
    return PHASE_READ_ICM;
}

/* D30SEL. A rejection's own word count may be damaged, and its data is one word. */
static void d30sel(struct gecos *gecos, uint32_t entry, struct connect *connect)
{
    uint32_t datanet = datanet_of_entry(gecos, entry), dcws = datanet + DATANET_DCWS;
    enum datanet_phase phase = choose_phase(gecos, datanet);
    bool writes = phase == PHASE_WRITE || phase == PHASE_REJECT;
    bool has_data = phase != PHASE_READ_ICM && phase != PHASE_READ_REJECTION;
    uint32_t words = phase == PHASE_READ_REJECTION_DATA ? 1 : icm_in_buffer(gecos, datanet).words;

    put(gecos, datanet, DATANET_PHASE, phase);
    gecos_store(gecos, dcws,
                dcw_word(has_data ? DCW_IOTP : DCW_IOTD, datanet + DATANET_ICM, ICM_WORDS));
    gecos_store(gecos, dcws + 1,
                dcw_word(DCW_IOTD, datanet + DATANET_DATA,
                         (uint32_t)smaller(larger(words, 1), ICM_MOST_DATA_WORDS)));
    *connect = (struct connect){
        .command = {.device_command = writes     ? DATANET_WRITE
                                      : has_data ? DATANET_READ_DATA
                                                 : DATANET_READ_ICM,
                    .count = 1},
        .secondary = {[SMX1] = peek(gecos, dcws),
                      [SMX2] = ge_halves(dcws + 1, 0),
                      [SMX4] = ge_halves(dcws, 0)},
        .auxiliary = true,
    };
}

/* How one operation of a sequence has turned out. */
struct progress {
    enum datanet_phase next;
    bool damaged; /* an ICM failed its checksum */
    bool passed;  /* an ICM and its data have been accepted */
};

static struct progress after_write(struct gecos *gecos, uint32_t datanet, bool rejected)
{
    uint32_t line = line_written_last(gecos, datanet);

    if (rejected)
        return (struct progress){.next = PHASE_READ_REJECTION};
    if (get(gecos, line, LINE_SENDING)) {
        put(gecos, line, LINE_SENDING, false);
        put(gecos, line, LINE_OWES_ICM, false);
        line_written(gecos, line);
    }
    return (struct progress){.passed = true};
}

static struct progress after_icm(struct gecos *gecos, uint32_t datanet)
{
    struct icm icm = icm_in_buffer(gecos, datanet);
    enum icm_reason reason = line_check_icm(gecos, datanet);

    put(gecos, datanet, DATANET_REASON, reason);
    put(gecos, datanet, DATANET_MODE_AT_ICM,
        get(gecos, line_of_number(datanet, icm.line), LINE_MODE));
    return (struct progress){.next = reason ? PHASE_REJECT : PHASE_READ_DATA,
                             .damaged = reason == ICM_BAD_CHECKSUM};
}

/* The line is still owed its ICM, so that is written again, unless it can never be accepted. */
static struct progress after_rejection(struct gecos *gecos, uint32_t datanet)
{
    uint32_t line = line_written_last(gecos, datanet);

    if (icm_in_buffer(gecos, datanet).reason == ICM_BAD_CHECKSUM)
        return (struct progress){.damaged = true};
    if (get(gecos, line, LINE_SENDING)) {
        add_to(gecos, line, LINE_RETRIES, 1);
        if (get(gecos, line, LINE_RETRIES) > ICM_MOST_RETRIES)
            line_drop(gecos, line);
    }
    return (struct progress){0};
}

static struct progress go_on(struct gecos *gecos, uint32_t datanet, bool intermediate)
{
    switch (get(gecos, datanet, DATANET_PHASE)) {
    case PHASE_WRITE:
        return after_write(gecos, datanet, intermediate);
    case PHASE_READ_ICM:
        return intermediate ? after_icm(gecos, datanet) : (struct progress){0};
    case PHASE_READ_DATA:
        line_take_icm(gecos, datanet);
        return (struct progress){.passed = true};
    case PHASE_REJECT:
        return (struct progress){.next = intermediate ? PHASE_READ_REJECTION : PHASE_IDLE};
    case PHASE_READ_REJECTION:
        return (struct progress){.next = intermediate ? PHASE_READ_REJECTION_DATA : PHASE_IDLE};
    case PHASE_READ_REJECTION_DATA:
        return after_rejection(gecos, datanet);
    default:
        return (struct progress){0};
    }
}

static void lose_calls(struct gecos *gecos, uint32_t sct)
{
    uint32_t datanet = datanet_of_sct(gecos, sct);

    mrout_for_system(gecos, GEROUT_UNLINK_GEIN, 0, (datanet - DATANETS) / DATANET_WORDS);
    for (uint32_t number = 1; number <= DATANET_LINES; number++)
        line_drop(gecos, line_of_number(datanet, number));
    put(gecos, datanet, DATANET_PHASE, PHASE_IDLE);
    put(gecos, datanet, DATANET_HAS_ICM, false);
}

static enum interrupt_action release_entry(struct gecos *gecos, uint32_t datanet, uint32_t entry)
{
    put(gecos, datanet, DATANET_RETRIES, get(gecos, entry, ENTRY_RETRIES));
    put(gecos, datanet, DATANET_ENTRY, 0);
    ios_unlnk(gecos, entry, ENTRY_OPEN);
    return ACTION_RELEASE_CHANNEL;
}

static enum interrupt_action rhndlr(struct gecos *gecos, uint32_t entry, struct ending *ending)
{
    uint32_t datanet = datanet_of_entry(gecos, entry), sct = get(gecos, entry, ENTRY_SCT);
    struct ioc_status status = ending->status.first;

    if (status.power_off || get(gecos, sct, SCT_POWER_OFF)) {
        lose_calls(gecos, sct);
        return get(gecos, sct, SCT_POWER_OFF) ? release_entry(gecos, datanet, entry) : ACTION_GEPR;
    }
    if (status.error || status.major == GE_COMMAND_REJECT) {
        put(gecos, datanet, DATANET_PHASE, PHASE_IDLE);
        return ACTION_GEPR;
    }
    if (status.major != GE_READY && status.major != GE_INTERMEDIATE)
        return ACTION_GEPR;

    struct progress progress = go_on(gecos, datanet, status.major == GE_INTERMEDIATE);

    put(gecos, datanet, DATANET_PHASE, progress.next);
    if (progress.passed) {
        put(gecos, entry, ENTRY_RETRIES, 0);
        put(gecos, sct, SCT_TROUBLE, 0);
    }
    if (progress.damaged) {
        ending->status.first = (struct ioc_status){.major = GE_DATA_ALERT, .sub = ICM_DAMAGED};
        return ACTION_GEPR;
    }
    return has_work(gecos, datanet) ? ACTION_CONNECT_AGAIN : release_entry(gecos, datanet, entry);
}

static void take_special(struct gecos *gecos, uint32_t sct, bool power_is_back)
{
    uint32_t datanet = datanet_of_sct(gecos, sct);

    (void)power_is_back;
    put(gecos, datanet, DATANET_HAS_ICM, true);
    link_entry(gecos, datanet);
}

/* DNIO: GEINOS may only ask a DATANET for its status, and only for GEPOP. */
static void dnio(struct gecos *gecos, struct request *request)
{
    (void)gecos;
    request->has_ended = true;
    if (request->program != ssa_of_number(PROGRAM_GEPOP) ||
        !module_asks_status(request->sequence.commands[0].operation))
        request->abort = ABORT_DATANET_COMMAND;
}

/* The entry has no program to return a status to, so GEPR never gives it up. */
static enum recovery geepr(struct gecos *gecos, uint32_t entry, const struct ending *ending)
{
    (void)gecos;
    (void)entry;
    return gepr_usual_recovery(ending->status.first) == RECOVERY_WAIT ? RECOVERY_WAIT
                                                                      : RECOVERY_RETRY;
}

const struct channel_module module_mdnet = {
    .name = ".MDNET",
    .unit_type = "datanet30",
    .device_name = "DATANET-30",
    .device_type = DEVICE_TYPE_DATANET,
    .lost_interrupt_s = 15,
    .system_waits = true,
    .troubles = (const struct trouble[]){{GE_DATA_ALERT, ICM_DAMAGED, "ICM CHECKSUM"}, {0}},
    .interrupt = rhndlr,
    .special = take_special,
    .power_lost = lose_calls,
    .request = dnio,
    .select = ios_select_in_order,
    .compose = d30sel,
    .error = geepr,
};
