/* Allocation that cannot fail: a process out of memory aborts, and is healed like any other. */
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* For a program's `main`: memory that is freed is kept for the next turn, not given back. */
void alloc_keep_freed_memory(void);

/* Zeroed. Large blocks cost nothing until they are touched. */
__attribute__((returns_nonnull)) void *alloc_zeroed(size_t count, size_t size);
__attribute__((returns_nonnull)) void *alloc_copy(const void *data, size_t size);
__attribute__((returns_nonnull)) char *alloc_string(const char *text);
__attribute__((returns_nonnull, format(printf, 1, 2))) char *alloc_printf(const char *format, ...);

/* Returns `items`, moved if need be, with room for `needed` of them. New room is not zeroed. */
__attribute__((returns_nonnull)) void *alloc_grow(void *items, size_t *capacity, size_t needed,
                                                  size_t size);
