/* The link tables: which LINKs and LLINKs make up each file. */
#include "mtr/gecos/modules/mass.h"

struct mass_storage links_storage(const struct gecos *gecos, uint32_t sct)
{
    return get(gecos, sct, SCT_TYPE) == DEVICE_TYPE_DRUM ? MASS_MDS200 : MASS_DSU200;
}

uint32_t links_blocks_per_record(const struct gecos *gecos, uint32_t sct)
{
    return mass_area_blocks(links_storage(gecos, sct), MASS_LLINK);
}

static uint32_t first_number(struct mass_storage storage, enum mass_area area)
{
    return area == MASS_LINK ? 1 : 1 + mass_area_count(storage, MASS_LINK);
}

uint32_t links_count_free(const struct gecos *gecos, uint32_t sct, enum mass_area area)
{
    struct mass_storage storage = links_storage(gecos, sct);
    uint32_t first = get(gecos, sct, SCT_LINK_TABLE) + first_number(storage, area), count = 0;

    for (uint32_t left = mass_area_count(storage, area); left--;)
        count += !get(gecos, first + left, LINK_OWNER);
    return count;
}

static uint32_t last_link(const struct gecos *gecos, uint32_t table, uint32_t pat)
{
    uint32_t link = get(gecos, pat, PAT_FIRST_LINK);

    for (uint32_t left = LINK_TABLE_WORDS; link && left && get(gecos, table + link, LINK_NEXT);
         left--)
        link = get(gecos, table + link, LINK_NEXT);
    return link;
}

bool links_extend(struct gecos *gecos, uint32_t pat, enum mass_area area, uint32_t count)
{
    uint32_t sct = get(gecos, pat, PAT_SCT), table = get(gecos, sct, SCT_LINK_TABLE);
    uint32_t last = last_link(gecos, table, pat);
    uint32_t link = first_number(links_storage(gecos, sct), area);

    if (links_count_free(gecos, sct, area) < count)
        return false;
    add_to(gecos, pat, PAT_SIZE, count * (area == MASS_LINK ? GE_LINK_WORDS / GE_LLINK_WORDS : 1));
    for (; count && link < LINK_TABLE_WORDS; link++) {
        if (get(gecos, table + link, LINK_OWNER))
            continue;
        gecos_store(gecos, table + link, ge_halves(0, pat));
        if (last)
            put(gecos, table + last, LINK_NEXT, link);
        else
            put(gecos, pat, PAT_FIRST_LINK, link);
        last = link;
        count--;
    }
    return true;
}

void links_release(struct gecos *gecos, uint32_t pat)
{
    uint32_t table = get(gecos, get(gecos, pat, PAT_SCT), SCT_LINK_TABLE);
    uint32_t link = get(gecos, pat, PAT_FIRST_LINK);

    for (uint32_t left = LINK_TABLE_WORDS; link && left; left--) {
        uint32_t next = get(gecos, table + link, LINK_NEXT);

        gecos_store(gecos, table + link, 0);
        link = next;
    }
    put(gecos, pat, PAT_FIRST_LINK, 0);
    put(gecos, pat, PAT_SIZE, 0);
}

uint64_t links_seek_word(const struct gecos *gecos, uint32_t pat, uint32_t block, uint32_t most)
{
    uint32_t sct = get(gecos, pat, PAT_SCT), table = get(gecos, sct, SCT_LINK_TABLE);
    struct mass_storage storage = links_storage(gecos, sct);
    uint32_t link = get(gecos, pat, PAT_FIRST_LINK), address;

    for (uint32_t left = LINK_TABLE_WORDS; link && left; left--) {
        enum mass_area area = link < first_number(storage, MASS_LLINK) ? MASS_LINK : MASS_LLINK;
        uint32_t blocks = mass_area_blocks(storage, area);

        if (mass_seek_address(storage, area, link - first_number(storage, area), block, &address))
            return ge_seek_word(address, (uint32_t)smaller(most, blocks - block));
        block -= blocks;
        link = get(gecos, table + link, LINK_NEXT);
    }
    return ge_seek_word(UINT32_MAX, 1); /* which the device refuses */
}
