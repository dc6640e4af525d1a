/* Who has which memory, links and peripherals. */
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/mass.h"
#include "mtr/gecos/modules/tape.h"

enum {
    /* That part of the system's device is kept for input and SYSOUT. */
    RESERVED_FRACTION = 8,
};

static bool memory_is_free(const struct gecos *gecos, uint32_t asker, uint32_t base, uint32_t words)
{
    FOR_EACH_JOB (job) {
        uint32_t lal = get(gecos, job, SSA_LAL), size = get(gecos, job, SSA_SIZE);

        if (job != asker && size && base < lal + size && lal < base + words)
            return false;
    }
    return words <= GE_MEMORY_WORDS - base;
}

uint32_t allocation_find_memory(const struct gecos *gecos, uint32_t job, uint32_t words)
{
    uint32_t own = get(gecos, job, SSA_LAL);

    if (own && memory_is_free(gecos, job, own, words))
        return own;
    for (uint32_t base = SLAVE_MEMORY; base < GE_MEMORY_WORDS; base += GECOS_MEMORY_BLOCK_WORDS)
        if (memory_is_free(gecos, job, base, words))
            return base;
    return 0;
}

bool allocation_add_links(struct gecos *gecos, uint32_t pat, uint32_t links)
{
    uint32_t sct = get(gecos, pat, PAT_SCT);
    uint32_t reserved =
        sct == get(gecos, CR, CR_SYSTEM_STORAGE)
            ? mass_area_count(links_storage(gecos, sct), MASS_LINK) / RESERVED_FRACTION
            : 0;

    return links_count_free(gecos, sct, MASS_LINK) >= links + reserved &&
           links_extend(gecos, pat, MASS_LINK, links);
}

static bool take_links(struct gecos *gecos, uint32_t pat, const struct control_card *card)
{
    put(gecos, pat, PAT_KIND, card->random ? PAT_RANDOM : PAT_LINKED);
    FOR_EACH_SCT (sct) {
        uint32_t type = get(gecos, sct, SCT_TYPE);

        if ((type != DEVICE_TYPE_DISC || card->kind == CONTROL_DRUM) &&
            (type != DEVICE_TYPE_DRUM || card->kind == CONTROL_DISC))
            continue;
        put(gecos, pat, PAT_SCT, sct);
        if (allocation_add_links(gecos, pat, card->links))
            return true;
    }
    return false;
}

static uint32_t free_device(const struct gecos *gecos, enum device_type type)
{
    FOR_EACH_SCT (sct)
        if (get(gecos, sct, SCT_TYPE) == type && !get(gecos, sct, SCT_OWNER))
            return sct;
    return 0;
}

static bool take_device(struct gecos *gecos, uint32_t job, uint32_t pat, uint32_t sct)
{
    put(gecos, pat, PAT_KIND, PAT_DEVICE);
    put(gecos, pat, PAT_SCT, sct);
    if (sct && !get(gecos, sct, SCT_OWNER))
        put(gecos, sct, SCT_OWNER, job);
    return sct;
}

/* With no printer or punch to spare, the file goes through SYSOUT to the system's. */
static bool take_output(struct gecos *gecos, uint32_t job, uint32_t pat, uint32_t spare,
                        struct field system_device)
{
    if (spare)
        return take_device(gecos, job, pat, spare);
    put(gecos, pat, PAT_KIND, PAT_SYSOUT);
    put(gecos, pat, PAT_SCT, get(gecos, CR, system_device));
    return get(gecos, CR, system_device);
}

static bool take(struct gecos *gecos, uint32_t job, uint32_t pat, const struct control_card *card,
                 uint32_t stacked)
{
    switch (card->kind) {
    case CONTROL_DATA:
        spool_open_cards(gecos, job, pat, stacked);
        return true;
    case CONTROL_SYSOUT:
        return take_output(gecos, job, pat, 0,
                           card->file_code == ge_bcd_pair("C*") ? CR_PUNCH : CR_PRINTER);
    case CONTROL_PRINT:
        return take_output(gecos, job, pat, free_device(gecos, DEVICE_TYPE_PRINTER), CR_PRINTER);
    case CONTROL_PUNCH:
        return take_output(gecos, job, pat, free_device(gecos, DEVICE_TYPE_PUNCH), CR_PUNCH);
    case CONTROL_TAPE:
        gecos_store(gecos, pat + PAT_SERIAL, *card->name ? ge_bcd_word(card->name) : 0);
        return take_device(gecos, job, pat, tape_find_free(gecos, 0, *card->name));
    case CONTROL_READ:
        return take_device(gecos, job, pat, free_device(gecos, DEVICE_TYPE_READER));
    case CONTROL_PAPER_TAPE:
        return take_device(gecos, job, pat, free_device(gecos, DEVICE_TYPE_PAPER_TAPE));
    case CONTROL_TYPE:
        return take_device(gecos, job, pat, get(gecos, CR, CR_TYPEWRITER));
    default:
        return take_links(gecos, pat, card);
    }
}

uint32_t allocation_add_file(struct gecos *gecos, uint32_t job, const struct control_card *card,
                             uint32_t stacked)
{
    FOR_EACH_FILE (pat, job) {
        if (get(gecos, pat, PAT_KIND) != PAT_FREE)
            continue;
        if (!take(gecos, job, pat, card, stacked)) {
            gecos_clear(gecos, pat, PAT_WORDS);
            return 0;
        }
        put(gecos, pat, PAT_FILE_CODE, card->file_code);
        put(gecos, pat, PAT_UNIT, card->unit);
        put(gecos, pat, PAT_DISPOSITION, (unsigned)ge_bcd_from_ascii(card->disposition));
        put(gecos, pat, PAT_NEW, true);
        return pat;
    }
    return 0;
}

void allocation_free_file(struct gecos *gecos, uint32_t pat)
{
    uint32_t kind = get(gecos, pat, PAT_KIND), sct = get(gecos, pat, PAT_SCT);

    if (kind == PAT_LINKED || kind == PAT_RANDOM)
        links_release(gecos, pat);
    if (kind == PAT_DEVICE && get(gecos, sct, SCT_OWNER) == ssa_of_number(ssa_number(pat))) {
        put(gecos, sct, SCT_OWNER, 0);
        put(gecos, sct, SCT_GESPEC, false);
        put(gecos, sct, SCT_TROUBLE, 0);
    }
    gecos_clear(gecos, pat, PAT_WORDS);
}

static void save(struct gecos *gecos, uint32_t pat, bool rewinds, bool is_tape)
{
    uint32_t sct = get(gecos, pat, PAT_SCT);

    put(gecos, pat, PAT_SAVED, true);
    put(gecos, pat, PAT_REQUESTS, 0);
    put(gecos, pat, PAT_WORDS_ASKED, 0);
    if (rewinds)
        put(gecos, pat, PAT_POSITION, 0);
    if (rewinds && is_tape)
        tape_rewind_later(gecos, sct);
}

void allocation_dispose(struct gecos *gecos, uint32_t job, uint32_t pat)
{
    char disposition = ge_bcd_to_ascii(get(gecos, pat, PAT_DISPOSITION));
    uint32_t sct = get(gecos, pat, PAT_SCT);
    bool is_tape = get(gecos, sct, SCT_TYPE) == DEVICE_TYPE_TAPE;

    if (get(gecos, pat, PAT_KIND) == PAT_FREE)
        return;
    if ((disposition == 'S' || disposition == 'C') && get(gecos, pat, PAT_UNIT) &&
        !get(gecos, pat, PAT_SAVED)) {
        save(gecos, pat, disposition == 'S', is_tape);
        return;
    }
    if (is_tape && (disposition == 'D' || peek(gecos, pat + PAT_SERIAL))) {
        put(gecos, sct, TAPE_REEL, peek(gecos, pat + PAT_SERIAL) ? REEL_LABELLED : REEL_DISMOUNT);
        ios_itym(gecos, MESSAGE_MOUNT, job, "*DMT %s %s ON %s", snumb_of(gecos, job).text,
                 ge_bcd_pair_name(get(gecos, pat, PAT_FILE_CODE)).text,
                 device_name(gecos, sct).text);
    }
    allocation_free_file(gecos, pat);
}

void allocation_wake(struct gecos *gecos)
{
    program_wake_all(gecos, WAIT_RESOURCES);
    program_wake_all(gecos, WAIT_FILE_SPACE);
}

bool allocation_may_improve(const struct gecos *gecos, uint32_t job)
{
    FOR_EACH_JOB (other) {
        enum gecos_step step = program_step(gecos, other);
        uint32_t wait = get(gecos, other, SSA_WAIT);

        if (other != job && step != STEP_NONE && step != STEP_BEING_READ &&
            wait != WAIT_RESOURCES && wait != WAIT_FILE_SPACE && wait != WAIT_WORK_AREA &&
            wait != WAIT_TERMINAL)
            return true;
    }
    return false;
}
