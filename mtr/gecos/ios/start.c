/* STIO and its entries: choosing an entry, filling the mailboxes and connecting. */
#include "mtr/gecos/modules/modules.h"

#define CONNECT_NS (200 * MICROSECOND_NS)

bool ios_can_start(const struct gecos *gecos, uint32_t entry)
{
    uint32_t sct = get(gecos, entry, ENTRY_SCT);

    return get(gecos, entry, ENTRY_STATE) == ENTRY_LINKED && !get(gecos, entry, ENTRY_STOPPED) &&
           !get(gecos, entry, ENTRY_GESPECED) && !get(gecos, sct, SCT_BUSY) &&
           !get(gecos, sct, SCT_STOPPED);
}

uint32_t ios_select_in_order(struct gecos *gecos, const struct io_queue *queue)
{
    uint64_t devices_passed = 0;

    for (size_t i = 0; i < queue->count; i++) {
        uint32_t entry = queue->entries[i];
        uint64_t device = UINT64_C(1) << get(gecos, get(gecos, entry, ENTRY_SCT), SCT_DEVICE);

        if (!(devices_passed & device) && ios_can_start(gecos, entry))
            return entry;
        devices_passed |= device;
    }
    return 0;
}

static void fill_mailboxes(struct gecos *gecos, uint32_t number, const struct connect *connect)
{
    gecos_store(gecos, ioc_primary_mailbox(number) + PMX_COMMAND,
                ioc_primary_word(connect->command));
    gecos_store(gecos, ioc_primary_mailbox(number) + PMX_SEEK, connect->seek);
    gecos_store_words(gecos, ioc_secondary_mailbox(number), connect->secondary, IOC_CHANNEL_WORDS);
    gecos_store(gecos, ioc_report_address(number) + REPORT_STATUS_1, 0);
}

/* Only now is the logical device given its physical address and a channel. */
static void connect_entry(struct gecos *gecos, uint32_t channel, uint32_t entry)
{
    uint32_t sct = get(gecos, entry, ENTRY_SCT);
    const struct channel_module *module = module_of(gecos, sct);
    Gh__IocConnect cioc = GH__IOC_CONNECT__INIT;
    struct connect connect = {
        .command = entry_command(gecos, entry),
        .seek = peek(gecos, entry + ENTRY_SEEK),
        .secondary =
            {
                [SMX1] = peek(gecos, entry + ENTRY_SMX1),
                [SMX2] = ge_halves(ge_upper(peek(gecos, entry + ENTRY_SMX2)), 0),
                [SMX3] = peek(gecos, entry + ENTRY_SMX3),
                [SMX4] = ge_halves(get(gecos, entry, ENTRY_DCW_POINTER), 0),
            },
        .job = get(gecos, entry_program(gecos, entry), SSA_JOB),
    };

    if (module->compose)
        module->compose(gecos, entry, &connect);
    connect.command.device = get(gecos, sct, SCT_DEVICE);
    connect.command.channel = cioc.channel = channel_number(channel);
    fill_mailboxes(gecos, cioc.channel, &connect);
    gecos_charge(gecos, CONNECT_NS);

    put(gecos, entry, ENTRY_STATE, ENTRY_IN_TRANSMISSION);
    put(gecos, sct, SCT_BUSY, true);
    put(gecos, sct, SCT_SPECIAL_SEEN, false);
    add_to(gecos, sct, SCT_CONNECTS, 1);
    put(gecos, channel, CHANNEL_ENTRY, entry);
    put(gecos, channel, CHANNEL_AUXILIARY, connect.auxiliary);
    gecos_store(gecos, channel + CHANNEL_OVERDUE_S,
                gecos_now(gecos) / SECOND_NS + 1 + module->lost_interrupt_s);
    gecos_send(gecos, gecos->ioc, connect.job, BODY(CONNECT, connect, &cioc));
}

void ios_stio(struct gecos *gecos, uint32_t primary)
{
    const struct channel_module *module = module_numbered(get(gecos, primary, CHANNEL_MODULE));
    struct io_queue queue;

    ios_list_queue(gecos, primary, &queue);
    if (!queue.count)
        return;
    FOR_EACH_CHANNEL (channel) {
        if (get(gecos, channel, CHANNEL_PRIMARY) != primary || get(gecos, channel, CHANNEL_ENTRY))
            continue;

        uint32_t entry = module->select(gecos, &queue);

        if (!entry)
            return;
        connect_entry(gecos, channel, entry);
    }
}

void ios_stiom(struct gecos *gecos, uint32_t channel, uint32_t entry)
{
    if (ios_can_start(gecos, entry))
        connect_entry(gecos, channel, entry);
}

void ios_stgpc(struct gecos *gecos, uint32_t sct)
{
    struct io_queue queue;

    put(gecos, sct, SCT_GESPEC, false);
    ios_list_queue(gecos, ios_ilpcx(gecos, sct), &queue);
    for (size_t i = 0; i < queue.count; i++)
        if (get(gecos, queue.entries[i], ENTRY_SCT) == sct)
            put(gecos, queue.entries[i], ENTRY_GESPECED, false);
    ios_stio(gecos, ios_ilpcx(gecos, sct));
}
