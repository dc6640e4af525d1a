/* IOTRM, the interrupt handler, and the watch for interrupts that never come. */
#include "mtr/gecos/ios/gepr.h"

#define IOTRM_NS (300 * MICROSECOND_NS)

static bool has_ended(const struct gecos *gecos, uint32_t channel)
{
    uint32_t report = ioc_report_address(channel_number(channel));

    return get(gecos, channel, CHANNEL_ENTRY) &&
           ioc_status_of(peek(gecos, report + REPORT_STATUS_1)).done;
}

static struct ending ending_on(const struct gecos *gecos, uint32_t channel)
{
    uint32_t report = ioc_report_address(channel_number(channel));
    uint32_t mailboxes = ioc_secondary_mailbox(channel_number(channel));

    return (struct ending){
        .status = {ioc_status_of(peek(gecos, report + REPORT_STATUS_1)),
                   peek(gecos, report + REPORT_STATUS_2)},
        .records = ge_upper(peek(gecos, report + REPORT_COUNTS)),
        .job = (uint32_t)peek(gecos, report + REPORT_JOB),
        .next_dcw = peek(gecos, mailboxes + SMX1),
        .next_pointer = ge_upper(peek(gecos, mailboxes + SMX2)),
        .auxiliary = get(gecos, channel, CHANNEL_AUXILIARY),
    };
}

static void terminate(struct gecos *gecos, uint32_t channel)
{
    uint32_t entry = get(gecos, channel, CHANNEL_ENTRY), sct = get(gecos, entry, ENTRY_SCT);
    struct ending ending = ending_on(gecos, channel);

    put(gecos, channel, CHANNEL_ENTRY, 0);
    put(gecos, sct, SCT_BUSY, false);
    put(gecos, entry, ENTRY_STATE, ENTRY_LINKED);
    if (status_is_ready(ending.status.first) && !ending.auxiliary)
        put(gecos, sct, SCT_TROUBLE, 0);

    enum interrupt_action action = module_of(gecos, sct)->interrupt(gecos, entry, &ending);

    if (action == ACTION_RETURN_STATUS ||
        (action == ACTION_GEPR && get(gecos, entry, ENTRY_OVERRIDE) && !ending.auxiliary))
        ios_stret(gecos, entry, ending.status);
    else if (action == ACTION_GEPR)
        gepr_recover(gecos, entry, &ending);
    else if (action == ACTION_CONNECT_AGAIN)
        ios_stiom(gecos, channel, entry);
    /* An abort may be waiting for the transmission to end. */
    program_wake(gecos, entry_program(gecos, entry), WAIT_OWN_IO);
    ios_stio(gecos, ios_ilpcx(gecos, sct));
}

static void take_special(struct gecos *gecos, uint32_t sct, bool power_off)
{
    const struct channel_module *module = module_of(gecos, sct);
    bool was_off = get(gecos, sct, SCT_POWER_OFF);

    if (power_off != was_off) {
        put(gecos, sct, SCT_POWER_OFF, was_off ? 0 : 1);
        gepr_tell(gecos, sct, 0, was_off ? "POWER ON" : "POWER OFF");
    }
    if (power_off && module->power_lost)
        module->power_lost(gecos, sct);
    if (power_off)
        return;
    put(gecos, sct, SCT_SPECIAL_SEEN, true);
    if (module->special)
        module->special(gecos, sct, was_off);
    ios_rsmch(gecos, sct);
}

void ios_iotrm(struct gecos *gecos, const Gh__IocInterrupt *interrupt)
{
    uint32_t channel = channel_sct(interrupt->channel);

    gecos_charge(gecos, IOTRM_NS);
    if (interrupt->kind != GH__IOC_INTERRUPT__KIND__SPECIAL) {
        /* Otherwise it was taken for lost a moment ago, and has been dealt with. */
        if (has_ended(gecos, channel))
            terminate(gecos, channel);
        return;
    }
    FOR_EACH_SCT (sct)
        if (get(gecos, sct, SCT_TYPE) && ios_ilpcx(gecos, sct) == channel &&
            get(gecos, sct, SCT_DEVICE) == interrupt->device)
            take_special(gecos, sct, ioc_status_of(interrupt->status_1).power_off);
}

uint64_t ios_first_overdue_ns(const struct gecos *gecos)
{
    uint64_t first_s = NEVER_NS;

    FOR_EACH_CHANNEL (channel)
        if (get(gecos, channel, CHANNEL_ENTRY))
            first_s = smaller(first_s, peek(gecos, channel + CHANNEL_OVERDUE_S));
    return first_s < NEVER_NS / SECOND_NS ? first_s * SECOND_NS : NEVER_NS;
}

void ios_find_lost_interrupts(struct gecos *gecos)
{
    uint64_t now_s = gecos_now(gecos) / SECOND_NS;

    FOR_EACH_CHANNEL (channel) {
        uint32_t entry = get(gecos, channel, CHANNEL_ENTRY), sct = get(gecos, entry, ENTRY_SCT);

        if (!entry || peek(gecos, channel + CHANNEL_OVERDUE_S) > now_s)
            continue;
        if (has_ended(gecos, channel)) {
            gepr_tell(gecos, sct, entry_program(gecos, entry), "LOST INTERRUPT");
            terminate(gecos, channel);
        } else { /* the device is only slow */
            gecos_store(gecos, channel + CHANNEL_OVERDUE_S,
                        now_s + module_of(gecos, sct)->lost_interrupt_s);
        }
    }
}
