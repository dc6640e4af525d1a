/* Requests on linked and random files, and the recovery that hides their links' ends. */
#include "mtr/gecos/modules/mass.h"

#include "mtr/gecos/ios/gepr.h"

const struct trouble mass_troubles[] = {
    {GE_ATTENTION, GE_MASS_WRITE_INHIBITED, "WRITE INHIBITED"},
    {GE_DATA_ALERT, GE_MASS_TRANSMISSION, "PARITY ERROR"},
    {GE_DATA_ALERT, GE_MASS_CHECK_CHARACTER, "PARITY ERROR"},
    {GE_DATA_ALERT, GE_MASS_BAD_ADDRESS, "BAD SEEK ADDRESS"},
    {0},
};

static uint32_t divide_up(uint32_t count, uint32_t size)
{
    return (count + size - 1) / size;
}

void mass_aim(struct gecos *gecos, uint32_t entry, uint32_t block, uint32_t blocks)
{
    put(gecos, entry, ENTRY_BLOCK, block);
    put(gecos, entry, ENTRY_BLOCKS, blocks);
    put(gecos, entry, ENTRY_SEEK_FLAG, true);
    put(gecos, entry, ENTRY_SEEK_STARTED, false);
    gecos_store(gecos, entry + ENTRY_SEEK,
                links_seek_word(gecos, get(gecos, entry, ENTRY_PAT), block, blocks));
}

static void end_at_once(struct request *request, unsigned major, unsigned residue)
{
    request->has_ended = true;
    request->status.first = (struct ioc_status){.major = major, .residue = residue};
}

/* A linked file takes a tape's commands, and only its PAT moves. */
static void position(struct gecos *gecos, struct request *request, struct ioc_primary command)
{
    uint32_t pat = request->pat, at = get(gecos, pat, PAT_POSITION), end = get(gecos, pat, PAT_END);
    uint32_t back = (uint32_t)smaller(command.count, at);
    uint32_t forward = (uint32_t)smaller(command.count, end - smaller(at, end));

    end_at_once(request, GE_READY, 0);
    put(gecos, pat, PAT_WORD, 0);
    if (command.device_command == GE_TAPE_REWIND) {
        put(gecos, pat, PAT_POSITION, 0);
    } else if (command.device_command == GE_TAPE_BACK_RECORDS) {
        put(gecos, pat, PAT_POSITION, at - back);
        end_at_once(request, GE_READY, command.count - back);
    } else if (command.device_command == GE_TAPE_FORWARD_RECORDS) {
        put(gecos, pat, PAT_POSITION, at + forward);
        end_at_once(request, forward < command.count ? MAJOR_END_OF_LINKED_FILE : GE_READY,
                    command.count - forward);
    } else {
        request->abort = ABORT_COMMAND_FOR_DEVICE;
    }
}

static void aim_at_random_file(struct gecos *gecos, struct request *request, uint32_t blocks)
{
    uint32_t sct = get(gecos, request->pat, PAT_SCT);
    uint32_t size = get(gecos, request->pat, PAT_SIZE) * links_blocks_per_record(gecos, sct);
    uint64_t block = 0;
    struct dcw_walk seek =
        slave_gather(request->slave, request->sequence.commands[0].dcw_pointer, &block, 1);

    if (request->sequence.command_count == 1)
        request->abort = ABORT_COMMAND_FOR_FILE;
    else if (seek.abort)
        request->abort = seek.abort;
    else if (seek.words != 1)
        request->abort = ABORT_SEEK_DCW;
    else if (block + blocks > size)
        request->abort = ABORT_BEYOND_FILE;
    else
        mass_aim(gecos, request->entry, (uint32_t)block, blocks);
}

/* It moves in whole records, and as on tape, writing makes an end of what followed. */
static void aim_at_linked_file(struct gecos *gecos, struct request *request, uint32_t blocks,
                               bool writes)
{
    uint32_t pat = request->pat, at = get(gecos, pat, PAT_POSITION);
    uint32_t per_record = links_blocks_per_record(gecos, get(gecos, pat, PAT_SCT));
    uint32_t records = divide_up(blocks, per_record);
    uint32_t end = get(gecos, pat, writes ? PAT_SIZE : PAT_END),
             room = end - (uint32_t)smaller(at, end);

    if (!room || (writes && records > room)) {
        end_at_once(request, MAJOR_END_OF_LINKED_FILE, 0);
        return;
    }
    put(gecos, pat, PAT_POSITION, at + smaller(records, room));
    put(gecos, pat, PAT_WORD, 0);
    if (writes)
        put(gecos, pat, PAT_END, at + records);
    put(gecos, request->entry, ENTRY_PADDING, writes && blocks % per_record);
    mass_aim(gecos, request->entry, (get(gecos, pat, PAT_ORIGIN) + at) * per_record,
             (uint32_t)smaller(blocks, room * per_record));
}

static void transfer(struct gecos *gecos, struct request *request, struct select_command command)
{
    uint32_t kind = get(gecos, request->pat, PAT_KIND), sct = get(gecos, request->pat, PAT_SCT);
    unsigned code = command.operation.device_command;
    bool writes = code == GE_WRITE_BLOCKS || code == GE_WRITE_AND_VERIFY;

    if ((!writes && code != GE_READ_BLOCKS) || module_records(command.operation) != 1)
        request->abort = ABORT_COMMAND_FOR_DEVICE;
    else if (writes && kind == PAT_DATA)
        request->abort = ABORT_COMMAND_FOR_FILE;
    if (request->abort || !module_check_lists(request, &command))
        return;

    uint32_t blocks = divide_up(request->words, mass_block_words(links_storage(gecos, sct)));

    slave_dcwck(request->slave, &command.dcw_pointer);
    ios_set_dcws(gecos, request->entry, command.dcw_pointer);
    gecos_store(gecos, request->entry + ENTRY_COMMAND,
                ioc_primary_word((struct ioc_primary){
                    .device_command = code, .ioc_command = IOC_MASS_STORAGE, .count = 1}));
    if (kind == PAT_RANDOM)
        aim_at_random_file(gecos, request, blocks);
    else
        aim_at_linked_file(gecos, request, blocks, writes);
}

void mass_request(struct gecos *gecos, struct request *request)
{
    const struct select_sequence *sequence = &request->sequence;
    struct ioc_primary first = sequence->commands[0].operation;

    if (module_asks_status(first))
        end_at_once(request, GE_READY, 0);
    else if (sequence->command_count > 1 && first.device_command != GE_SEEK)
        request->abort = ABORT_COMMAND_FOR_DEVICE;
    else if (first.ioc_command != IOC_NO_DATA)
        transfer(gecos, request, sequence->commands[sequence->command_count - 1]);
    else if (get(gecos, request->pat, PAT_KIND) == PAT_RANDOM)
        request->abort = ABORT_COMMAND_FOR_FILE;
    else
        position(gecos, request, first);
}

static bool must_follow(const struct gecos *gecos, uint32_t entry, uint32_t earlier)
{
    uint32_t pat = get(gecos, entry, ENTRY_PAT);
    uint32_t first = get(gecos, entry, ENTRY_BLOCK), other = get(gecos, earlier, ENTRY_BLOCK);
    unsigned commands =
        entry_command(gecos, entry).device_command | entry_command(gecos, earlier).device_command;

    if (get(gecos, earlier, ENTRY_PAT) != pat)
        return false;
    return get(gecos, pat, PAT_KIND) != PAT_RANDOM ||
           (commands & GE_OUTPUT && first < other + get(gecos, earlier, ENTRY_BLOCKS) &&
            other < first + get(gecos, entry, ENTRY_BLOCKS));
}

bool mass_may_start(const struct gecos *gecos, const struct io_queue *queue, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (must_follow(gecos, queue->entries[index], queue->entries[i]))
            return false;
    return ios_can_start(gecos, queue->entries[index]);
}

/* The zeros go first, so that the status returned is that of the program's own transfer. */
void mass_compose(struct gecos *gecos, uint32_t entry, struct connect *connect)
{
    uint32_t sct = get(gecos, entry, ENTRY_SCT), per_record = links_blocks_per_record(gecos, sct);
    uint32_t end = get(gecos, entry, ENTRY_BLOCK) + get(gecos, entry, ENTRY_BLOCKS);
    uint32_t blocks = per_record - end % per_record;

    if (!get(gecos, entry, ENTRY_PADDING))
        return;
    connect->auxiliary = true;
    connect->seek = links_seek_word(gecos, get(gecos, entry, ENTRY_PAT), end, blocks);
    connect->secondary[SMX1] =
        dcw_word(DCW_IOTD, ZEROS, blocks * mass_block_words(links_storage(gecos, sct)));
    connect->secondary[SMX3] = 0;
}

enum interrupt_action mass_interrupt(struct gecos *gecos, uint32_t entry, struct ending *ending)
{
    if (!status_is_ready(ending->status.first))
        return ACTION_GEPR;
    if (!ending->auxiliary)
        return ACTION_RETURN_STATUS;
    put(gecos, entry, ENTRY_PADDING, false);
    return ACTION_RELEASE_CHANNEL;
}

/* End of file from the hardware is the end of a link, and the transfer goes on in the next. */
enum recovery mass_error(struct gecos *gecos, uint32_t entry, const struct ending *ending)
{
    struct io_status status = ending->status;
    uint32_t done = ge_seek_blocks(peek(gecos, entry + ENTRY_SEEK));
    uint32_t left = get(gecos, entry, ENTRY_BLOCKS);

    if (status.first.power_off || status.first.major != GE_END_OF_FILE)
        return gepr_usual_recovery(status.first);
    if (done >= left) {
        status.first = (struct ioc_status){.major = MAJOR_END_OF_LINKED_FILE};
        ios_keep_status(gecos, entry, status);
        return RECOVERY_RETURN_STATUS;
    }
    module_carry_on(gecos, entry, ending);
    mass_aim(gecos, entry, get(gecos, entry, ENTRY_BLOCK) + done, left - done);
    return RECOVERY_GO_ON;
}
