/* Scratch memory that is given back all at once. */
#include "lib/base/arena.h"

#include "lib/base/alloc.h"

#include <stdalign.h>
#include <stdint.h>
#include <string.h>

enum {
    BLOCK_BYTES = 64 * 1024
};

struct arena_block {
    struct arena_block *older;
    size_t size, used;
    alignas(max_align_t) uint8_t bytes[];
};

void *arena_take(struct arena *arena, size_t size)
{
    struct arena_block *block = arena->newest;

    size = (size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (!block || block->size - block->used < size) {
        size_t room = size > BLOCK_BYTES ? size : BLOCK_BYTES;
        size_t capacity = 0;

        block = alloc_grow(NULL, &capacity, sizeof *block + room, 1);
        *block = (struct arena_block){.older = arena->newest, .size = room};
        arena->newest = block;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

void *arena_alloc(struct arena *arena, size_t count, size_t size)
{
    size_t total;

    if (__builtin_mul_overflow(count, size, &total) || total > PTRDIFF_MAX / 2)
        abort();
    return memset(arena_take(arena, total), 0, total);
}

void *arena_copy(struct arena *arena, const void *data, size_t size)
{
    void *copy = arena_take(arena, size);

    return size ? memcpy(copy, data, size) : copy;
}

char *arena_string(struct arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text) + 1);
}

void arena_reset(struct arena *arena)
{
    struct arena_block *block = arena->newest;

    while (block && (block->older || block->size > BLOCK_BYTES)) {
        struct arena_block *older = block->older;

        free(block);
        block = older;
    }
    if (block)
        block->used = 0;
    arena->newest = block;
}

void arena_free(struct arena *arena)
{
    arena_reset(arena);
    free(arena->newest);
    arena->newest = NULL;
}

void *arena_extend(struct arena *arena, void *items, size_t count, size_t size)
{
    /* The capacity is not stored: it is the next power of two. */
    if (count & (count - 1))
        return items;

    void *larger = arena_alloc(arena, count ? 2 * count : 1, size);

    return count ? memcpy(larger, items, count * size) : larger;
}
