/*
 * .MMTAP, magnetic tape. The SCT records where each tape is, so that GEPR can take it back there
 * on this handler or another. That is done with auxiliary connects, ahead of the next request.
 */
#include "mtr/gecos/modules/tape.h"

#include "mtr/gecos/ios/gepr.h"

static const struct command_rule commands[] = {
    {GE_TAPE_READ_BCD, GE_TAPE_READ_BINARY, IOC_UNIT_RECORD, false},
    {GE_TAPE_WRITE_BCD, GE_TAPE_WRITE_BINARY, IOC_UNIT_RECORD, false},
    {GE_TAPE_WRITE_BCD, GE_TAPE_WRITE_BINARY, IOC_SINGLE_CHARACTER, false},
    {GE_TAPE_FORWARD_RECORDS, GE_TAPE_BACK_FILE, IOC_NO_DATA, false},
    {GE_TAPE_ERASE, GE_TAPE_WRITE_MARK, IOC_NO_DATA, false},
    {GE_TAPE_HIGH_DENSITY, GE_TAPE_LOW_DENSITY, IOC_NO_DATA, false},
    {GE_TAPE_REWIND, GE_TAPE_REWIND, IOC_NO_DATA, false},
    {GE_TAPE_UNLOAD, GE_TAPE_UNLOAD, IOC_NO_DATA, false},
    {0},
};

static bool has_status(struct ioc_status status, unsigned major, unsigned sub)
{
    return !status.power_off && status.major == major && status.sub == sub;
}

/* Keeping the position. */

static void note_load_point(struct gecos *gecos, uint32_t sct)
{
    put(gecos, sct, TAPE_FILES, 0);
    put(gecos, sct, TAPE_RECORDS, 0);
    put(gecos, sct, TAPE_RECORDS_BEFORE, 0);
    put(gecos, sct, TAPE_LOST, false);
    put(gecos, sct, TAPE_END_OF_TAPE, false);
}

static void note_forward(struct gecos *gecos, uint32_t sct, uint32_t blocks, bool passed_mark)
{
    uint32_t records = get(gecos, sct, TAPE_RECORDS) + blocks;
    bool lost = get(gecos, sct, TAPE_LOST) || records > GE_HALF_MASK;

    if (passed_mark) {
        add_to(gecos, sct, TAPE_FILES, 1);
        put(gecos, sct, TAPE_RECORDS_BEFORE, lost ? 0 : records);
    }
    put(gecos, sct, TAPE_RECORDS, passed_mark ? 0 : records);
    put(gecos, sct, TAPE_LOST, lost && !passed_mark);
}

static void note_backward(struct gecos *gecos, uint32_t sct, uint32_t blocks, bool passed_mark)
{
    uint32_t before = get(gecos, sct, TAPE_RECORDS_BEFORE);

    if (!passed_mark) {
        put(gecos, sct, TAPE_RECORDS, get(gecos, sct, TAPE_RECORDS) - blocks);
        return;
    }
    put(gecos, sct, TAPE_FILES, get(gecos, sct, TAPE_FILES) - 1);
    put(gecos, sct, TAPE_RECORDS, before ? before - 1 : 0);
    put(gecos, sct, TAPE_LOST, !before);
    put(gecos, sct, TAPE_RECORDS_BEFORE, 0);
}

static void note_motion(struct gecos *gecos, uint32_t sct, struct ioc_primary command,
                        const struct ending *ending)
{
    struct ioc_status status = ending->status.first;
    bool met_mark = status.major == GE_END_OF_FILE;

    switch (command.device_command) {
    case GE_TAPE_FORWARD_FILE: /* which counts no records */
        put(gecos, sct, TAPE_LOST, true);
        note_forward(gecos, sct, 0, met_mark);
        break;
    case GE_TAPE_BACK_RECORDS:
    case GE_TAPE_BACK_FILE:
        note_backward(gecos, sct, ending->records, met_mark);
        break;
    case GE_TAPE_WRITE_MARK:
        note_forward(gecos, sct, 1, true);
        break;
    case GE_TAPE_HIGH_DENSITY:
    case GE_TAPE_LOW_DENSITY:
        put(gecos, sct, TAPE_LOW_DENSITY, command.device_command == GE_TAPE_LOW_DENSITY);
        break;
    case GE_TAPE_REWIND:
        note_load_point(gecos, sct);
        break;
    case GE_TAPE_UNLOAD:
        note_load_point(gecos, sct);
        put(gecos, sct, TAPE_REEL, REEL_DISMOUNT);
        break;
    default:
        if (command.ioc_command != IOC_NO_DATA || command.device_command == GE_TAPE_FORWARD_RECORDS)
            note_forward(gecos, sct, ending->records,
                         met_mark || command.ioc_command == IOC_SINGLE_CHARACTER);
    }
    if (status.major == GE_READY && status.sub & GE_TAPE_LOAD_POINT)
        note_load_point(gecos, sct);
    if (has_status(status, GE_DATA_ALERT, GE_TAPE_END_OF_TAPE))
        put(gecos, sct, TAPE_END_OF_TAPE, true);
}

/* Going back to it. */

static uint32_t files_to_space(const struct gecos *gecos, uint32_t sct)
{
    return get(gecos, sct, TAPE_FILES) - get(gecos, sct, TAPE_FILES_SPACED);
}

static uint32_t records_to_space(const struct gecos *gecos, uint32_t sct)
{
    return get(gecos, sct, TAPE_RECORDS) - get(gecos, sct, TAPE_RECORDS_SPACED);
}

static void compose(struct gecos *gecos, uint32_t entry, struct connect *connect)
{
    uint32_t sct = get(gecos, entry, ENTRY_SCT);
    struct ioc_primary move = {.ioc_command = IOC_NO_DATA, .count = 1};

    switch (get(gecos, sct, TAPE_MOVE)) {
    case MOVE_BACKSPACE:
        move.device_command = GE_TAPE_BACK_RECORDS;
        break;
    case MOVE_UNLOAD:
        move.device_command = GE_TAPE_UNLOAD;
        break;
    case MOVE_REWIND:
        move.device_command = GE_TAPE_REWIND;
        break;
    case MOVE_SPACE:
        move.device_command =
            files_to_space(gecos, sct) ? GE_TAPE_FORWARD_FILE : GE_TAPE_FORWARD_RECORDS;
        if (!files_to_space(gecos, sct))
            move.count = (unsigned)smaller(records_to_space(gecos, sct), IOC_MOST_RECORDS);
        break;
    default:
        move.device_command = GE_REQUEST_STATUS;
    }
    connect->auxiliary = get(gecos, sct, TAPE_MOVE) != MOVE_NONE;
    if (connect->auxiliary)
        connect->command = move;
    if (connect->command.device_command == GE_TAPE_REWIND)
        put(gecos, sct, TAPE_REWINDING, true);
}

static void ask_for_reel(struct gecos *gecos, uint32_t sct)
{
    uint32_t owner = get(gecos, sct, SCT_OWNER);
    struct gecos_text serial = gecos_text_at(gecos, sct + TAPE_SERIAL, 1);

    ios_itym(gecos, MESSAGE_TAPE_ERROR, owner, "*MNT %s%s ON %s FOR %s",
             *serial.text ? "REEL " : "THE REEL", serial.text, device_name(gecos, sct).text,
             snumb_of(gecos, owner).text);
    put(gecos, sct, TAPE_MOVE, MOVE_REWIND);
    /* So GEPR takes the standby that follows for old news. */
    put(gecos, sct, SCT_TROUBLE,
        ge_field(ioc_status_word((struct ioc_status){
                     .done = true, .major = GE_ATTENTION, .sub = GE_TAPE_STANDBY}),
                 0, 11));
}

static void note_spacing(struct gecos *gecos, uint32_t sct, const struct ending *ending)
{
    bool wanted_mark = files_to_space(gecos, sct);

    if (ending->status.first.major != (wanted_mark ? GE_END_OF_FILE : GE_READY)) {
        gepr_tell(gecos, sct, get(gecos, sct, SCT_OWNER), "WRONG REEL");
        put(gecos, sct, TAPE_MOVE, MOVE_UNLOAD);
    } else if (wanted_mark) {
        add_to(gecos, sct, TAPE_FILES_SPACED, 1);
    } else {
        add_to(gecos, sct, TAPE_RECORDS_SPACED, ending->records);
    }
}

static enum interrupt_action end_move(struct gecos *gecos, uint32_t sct,
                                      const struct ending *ending)
{
    struct ioc_status status = ending->status.first;
    uint32_t move = get(gecos, sct, TAPE_MOVE);
    bool starts_over =
        move == MOVE_REWIND || (move == MOVE_CHECK && status.sub & GE_TAPE_LOAD_POINT);

    if (move == MOVE_UNLOAD &&
        (status_is_ready(status) || has_status(status, GE_ATTENTION, GE_TAPE_STANDBY))) {
        ask_for_reel(gecos, sct);
        return ACTION_RELEASE_CHANNEL;
    }
    if (gepr_usual_recovery(status) == RECOVERY_WAIT || (starts_over && get(gecos, sct, TAPE_LOST)))
        return ACTION_GEPR;
    if (move == MOVE_SPACE) {
        note_spacing(gecos, sct, ending);
    } else {
        put(gecos, sct, TAPE_FILES_SPACED, 0);
        put(gecos, sct, TAPE_RECORDS_SPACED, 0);
        put(gecos, sct, TAPE_MOVE, starts_over ? MOVE_SPACE : MOVE_NONE);
    }
    if (get(gecos, sct, TAPE_MOVE) == MOVE_SPACE && !files_to_space(gecos, sct) &&
        !records_to_space(gecos, sct))
        put(gecos, sct, TAPE_MOVE, MOVE_NONE);
    return ACTION_RELEASE_CHANNEL;
}

/* The entry points. */

static enum interrupt_action mtit(struct gecos *gecos, uint32_t entry, struct ending *ending)
{
    uint32_t sct = get(gecos, entry, ENTRY_SCT);
    struct ioc_status status = ending->status.first;

    if (ending->auxiliary)
        return end_move(gecos, sct, ending);
    if (has_status(status, GE_DATA_ALERT, GE_TAPE_LATERAL_PARITY)) {
        put(gecos, sct, TAPE_MOVE, MOVE_BACKSPACE);
        return ACTION_GEPR;
    }
    if (!status.initiation)
        note_motion(gecos, sct, entry_command(gecos, entry), ending);
    if (status_is_ready(status) || status.major == GE_END_OF_FILE ||
        has_status(status, GE_DATA_ALERT, GE_TAPE_END_OF_TAPE) ||
        has_status(status, GE_DATA_ALERT, GE_TAPE_BLANK))
        return ACTION_RETURN_STATUS;
    return ACTION_GEPR;
}

/* On a free handler, one that is not for a rewind or for power is the operator mounting a reel. */
static void take_special(struct gecos *gecos, uint32_t sct, bool power_is_back)
{
    if (!get(gecos, sct, SCT_OWNER) && !get(gecos, sct, TAPE_REWINDING) && !power_is_back)
        put(gecos, sct, TAPE_REEL, REEL_MOUNTED);
    put(gecos, sct, TAPE_REWINDING, false);
}

static void mtio(struct gecos *gecos, struct request *request)
{
    module_take_command(gecos, request, commands);
}

static enum recovery mtgp(struct gecos *gecos, uint32_t entry, const struct ending *ending)
{
    uint32_t sct = get(gecos, entry, ENTRY_SCT);
    struct ioc_status status = ending->status.first;

    /* With a ready status the tape is at load point, and the way back from there is not known. */
    if (has_status(status, GE_ATTENTION, GE_TAPE_RUN_OUT) || status_is_ready(status))
        return RECOVERY_GIVE_UP;
    /* While the request waits, the operator may take the reel off and put it back. */
    if (has_status(status, GE_ATTENTION, GE_TAPE_STANDBY))
        put(gecos, sct, TAPE_MOVE, MOVE_REWIND);
    else if ((status.power_off || status.major == GE_ATTENTION) && !get(gecos, sct, TAPE_MOVE))
        put(gecos, sct, TAPE_MOVE, MOVE_CHECK);
    return gepr_usual_recovery(status);
}

const struct channel_module module_mmtap = {
    .name = ".MMTAP",
    .unit_type = "ge-tape",
    .device_name = "TAPE",
    .device_type = DEVICE_TYPE_TAPE,
    .lost_interrupt_s = 10,
    .troubles = (const struct trouble[]){{GE_ATTENTION, GE_TAPE_PROTECTED, "NO WRITE RING"},
                                         {GE_ATTENTION, GE_TAPE_STANDBY, "NO REEL"},
                                         {GE_ATTENTION, GE_TAPE_RUN_OUT, "TAPE RUN OUT"},
                                         {GE_DEVICE_BUSY, GE_TAPE_REWINDING, "REWINDING"},
                                         {GE_DATA_ALERT, GE_TAPE_LATERAL_PARITY, "PARITY ERROR"},
                                         {0}},
    .interrupt = mtit,
    .special = take_special,
    .request = mtio,
    .select = ios_select_in_order,
    .compose = compose,
    .error = mtgp,
};

/* Handlers. */

/* Lower is better. Among equals the lowest address is taken. */
static uint32_t rank(const struct gecos *gecos, uint32_t sct, bool wants_mounted)
{
    uint32_t reel = get(gecos, sct, TAPE_REEL);
    uint32_t order = reel == REEL_MOUNTED ? !wants_mounted : reel + 1;

    return (get(gecos, sct, SCT_POWER_OFF) ? REEL_LABELLED + 2 : order) * IOC_DEVICES +
           get(gecos, sct, SCT_DEVICE);
}

uint32_t tape_find_free(const struct gecos *gecos, uint32_t primary, bool wants_mounted)
{
    uint32_t best = 0;

    FOR_EACH_SCT (sct)
        if (get(gecos, sct, SCT_TYPE) == DEVICE_TYPE_TAPE && !get(gecos, sct, SCT_OWNER) &&
            (!primary || ios_ilpcx(gecos, sct) == primary) &&
            (!best || rank(gecos, sct, wants_mounted) < rank(gecos, best, wants_mounted)))
            best = sct;
    return best;
}

void tape_rewind_later(struct gecos *gecos, uint32_t sct)
{
    note_load_point(gecos, sct);
    if (get(gecos, sct, TAPE_MOVE) != MOVE_UNLOAD)
        put(gecos, sct, TAPE_MOVE, MOVE_REWIND);
}

void tape_begin_reel(struct gecos *gecos, uint32_t sct, uint64_t serial)
{
    uint32_t reel = get(gecos, sct, TAPE_REEL);
    bool must_ask = reel == REEL_LABELLED || (serial && reel != REEL_MOUNTED);

    note_load_point(gecos, sct);
    gecos_store(gecos, sct + TAPE_SERIAL, serial);
    put(gecos, sct, TAPE_MOVE, must_ask ? MOVE_UNLOAD : MOVE_REWIND);
    put(gecos, sct, TAPE_REEL, REEL_SCRATCH);
}

static void swap(struct gecos *gecos, uint32_t one, uint32_t other, struct field field)
{
    uint32_t kept = get(gecos, one, field);

    put(gecos, one, field, get(gecos, other, field));
    put(gecos, other, field, kept);
}

void tape_exchange(struct gecos *gecos, uint32_t sct, uint32_t spare)
{
    swap(gecos, sct, spare, SCT_DEVICE);
    swap(gecos, sct, spare, SCT_POWER_OFF);
    swap(gecos, sct, spare, SCT_ERRORS);
    swap(gecos, sct, spare, TAPE_REWINDING);
    for (uint32_t word = SCT_NAME; word < SCT_NAME + SCT_NAME_WORDS; word++) {
        swap(gecos, sct, spare, UPPER(word));
        swap(gecos, sct, spare, LOWER(word));
    }
    put(gecos, sct, SCT_TROUBLE, 0);
    put(gecos, spare, TAPE_REEL, REEL_DISMOUNT);
}

void tape_resume(struct gecos *gecos, uint32_t sct, bool reel_is_there)
{
    put(gecos, sct, TAPE_MOVE, reel_is_there ? MOVE_REWIND : MOVE_UNLOAD);
    ios_rsmch(gecos, sct);
}
