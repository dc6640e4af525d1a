/* Scratch memory that is given back all at once. A zeroed struct is an empty arena. */
#pragma once

#include <stddef.h>

struct arena {
    struct arena_block *newest;
};

/* Zeroed, and aligned for any type. */
__attribute__((returns_nonnull)) void *arena_alloc(struct arena *arena, size_t count, size_t size);
/* For a caller that fills all of it. */
__attribute__((returns_nonnull)) void *arena_take(struct arena *arena, size_t size);
__attribute__((returns_nonnull)) void *arena_copy(struct arena *arena, const void *data,
                                                  size_t size);
__attribute__((returns_nonnull)) char *arena_string(struct arena *arena, const char *text);

/* Ends the life of everything allocated, and keeps one block for the next use. */
void arena_reset(struct arena *arena);
void arena_free(struct arena *arena);

/* Returns the array, moved if need be, with room for one more than `count`. It starts as NULL. */
__attribute__((returns_nonnull)) void *arena_extend(struct arena *arena, void *items, size_t count,
                                                    size_t size);

/* Adds a message to a repeated field: ARENA_PUSH(arena, done->events, done->n_events, event). */
#define ARENA_PUSH(arena, items, count, item)                                                      \
    ((items) = arena_extend(arena, items, count, sizeof(void *)), (items)[(count)++] = (item))
