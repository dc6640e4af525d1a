/* Linked memory: the system's, and each program's for its data segments. */
#pragma once

#include "lib/b1700/mcp_tables.h"

enum {
    LINK_WORDS = WORDS_OF(struct memory_link)
};

/* Where a request can be granted. Overlay the victim, if there is one, and search again. */
struct linked_room {
    uint32_t link, victim; /* addresses of links; 0 for none */
};

void linked_create(struct s_memory *memory, struct linked_area *area, uint32_t first,
                   uint32_t words);

static inline struct memory_link *linked_link(const struct s_memory *memory, uint32_t link)
{
    return TABLE_AT(memory, struct memory_link, link);
}

/* The next link, or the end of the area. */
uint32_t linked_next(const struct s_memory *memory, const struct linked_area *area, uint32_t link);

#define FOR_EACH_LINK(link, memory, area)                                                          \
    for (uint32_t link = (area)->first; (link) < (area)->end;                                      \
         (link) = linked_next(memory, area, link))

/* The lecture's two searches: for available space, then from the left-off pointer. */
struct linked_room linked_search(const struct s_memory *memory, struct linked_area *area,
                                 uint32_t words);
/*
 * The lowest place for save space that leaves `spare` words in one piece for segments. Its victim
 * may be held.
 */
struct linked_room linked_search_for_save(const struct s_memory *memory,
                                          const struct linked_area *area, uint32_t words,
                                          uint32_t spare);
/* Takes the start of an available block, and returns the address behind the link. */
uint32_t linked_take(struct s_memory *memory, struct linked_area *area, uint32_t link,
                     uint32_t words, enum link_type type);
/* Makes available what linked_take returned. */
void linked_release(struct s_memory *memory, struct linked_area *area, uint32_t address);
