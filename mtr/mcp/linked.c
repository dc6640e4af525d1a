/* Linked memory. */
#include "mtr/mcp/linked.h"

#include "lib/base/bounds.h"

static void make_available(struct s_memory *memory, uint32_t address, uint32_t words)
{
    struct memory_link *link = linked_link(memory, address);

    memset(link, 0, sizeof *link);
    link->words = words;
}

void linked_create(struct s_memory *memory, struct linked_area *area, uint32_t first,
                   uint32_t words)
{
    area->first = area->left_off = first;
    area->end = first + words;
    if (words)
        make_available(memory, first, words);
}

uint32_t linked_next(const struct s_memory *memory, const struct linked_area *area, uint32_t link)
{
    uint64_t next = (uint64_t)link + linked_link(memory, link)->words;

    return next >= link + LINK_WORDS && next < smaller(area->end, memory->count) ? (uint32_t)next
                                                                                 : area->end;
}

static bool is_type(const struct s_memory *memory, uint32_t link, enum link_type type)
{
    return linked_link(memory, link)->type == type;
}

static struct linked_room room_at(const struct s_memory *memory, const struct linked_area *area,
                                  uint32_t start, uint32_t words)
{
    for (uint32_t link = start; link < area->end && link - start < words;
         link = linked_next(memory, area, link))
        if (!is_type(memory, link, LINK_AVAILABLE))
            return (struct linked_room){start, link};
    return (struct linked_room){start, 0};
}

/* A save block makes the search start from scratch behind it. */
static uint32_t combine_from(const struct s_memory *memory, const struct linked_area *area,
                             uint32_t start, uint32_t words)
{
    for (uint32_t link = start, next; link < area->end; link = next) {
        next = linked_next(memory, area, link);
        if (!is_type(memory, link, LINK_AVAILABLE) && !is_type(memory, link, LINK_OVERLAYABLE))
            start = next;
        else if (next - start >= words)
            return start;
    }
    return 0;
}

struct linked_room linked_search(const struct s_memory *memory, struct linked_area *area,
                                 uint32_t words)
{
    words += LINK_WORDS;
    FOR_EACH_LINK (link, memory, area) {
        if (is_type(memory, link, LINK_AVAILABLE) && linked_link(memory, link)->words >= words)
            return (struct linked_room){link, 0};
    }

    uint32_t start = combine_from(memory, area, area->left_off, words);

    if (!start)
        start = combine_from(memory, area, area->first, words);
    if (!start)
        return (struct linked_room){0};
    area->left_off = start;
    return room_at(memory, area, start, words);
}

/* The first save block from `link` on, or the end. */
static uint32_t end_of_gap(const struct s_memory *memory, const struct linked_area *area,
                           uint32_t link)
{
    while (link < area->end && !is_type(memory, link, LINK_SAVE))
        link = linked_next(memory, area, link);
    return link;
}

static uint32_t next_gap(const struct s_memory *memory, const struct linked_area *area,
                         uint32_t gap)
{
    uint32_t end = end_of_gap(memory, area, gap);

    return end < area->end ? linked_next(memory, area, end) : end;
}

struct linked_room linked_search_for_save(const struct s_memory *memory,
                                          const struct linked_area *area, uint32_t words,
                                          uint32_t spare)
{
    unsigned gaps_with_spare = 0;

    for (uint32_t gap = area->first; gap < area->end; gap = next_gap(memory, area, gap))
        gaps_with_spare += end_of_gap(memory, area, gap) - gap >= spare;
    for (uint32_t gap = area->first; gap < area->end; gap = next_gap(memory, area, gap)) {
        uint32_t size = end_of_gap(memory, area, gap) - gap;
        bool spare_is_elsewhere = gaps_with_spare > (size >= spare ? 1U : 0U);

        if (size >= (uint64_t)words + (spare_is_elsewhere ? 0 : spare))
            return room_at(memory, area, gap, words);
    }
    return (struct linked_room){0};
}

uint32_t linked_take(struct s_memory *memory, struct linked_area *area, uint32_t link,
                     uint32_t words, enum link_type type)
{
    struct memory_link *taken = linked_link(memory, link);

    words += LINK_WORDS;
    if (taken->words >= words + LINK_WORDS) {
        make_available(memory, link + words, taken->words - words);
        taken->words = words;
    }
    taken->type = type;
    if (area->left_off == link)
        area->left_off = link + taken->words < area->end ? link + taken->words : area->first;
    return link + LINK_WORDS;
}

void linked_release(struct s_memory *memory, struct linked_area *area, uint32_t address)
{
    uint32_t start = 0;

    make_available(memory, address - LINK_WORDS, linked_link(memory, address - LINK_WORDS)->words);
    FOR_EACH_LINK (link, memory, area) {
        if (!is_type(memory, link, LINK_AVAILABLE)) {
            start = 0;
        } else if (!start) {
            start = link;
        } else {
            linked_link(memory, start)->words = linked_next(memory, area, link) - start;
            if (area->left_off == link)
                area->left_off = start;
        }
    }
}
