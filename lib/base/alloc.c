/* Allocation that cannot fail. */
#include "lib/base/alloc.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void *checked(void *block)
{
    if (!block) {
        fputs("glasshouse: out of memory\n", stderr);
        abort();
    }
    return block;
}

/* A turn may take megabytes of scratch, and to fault them in anew costs more than the turn. */
void alloc_keep_freed_memory(void)
{
    enum {
        KEPT_BYTES = 16 * 1024 * 1024,
        MAPPED_FROM_BYTES = 4 * 1024 * 1024,
    };

    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM_BYTES);
}

void *alloc_zeroed(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1));
}

void *alloc_copy(const void *data, size_t size)
{
    void *copy = checked(malloc(size ? size : 1));

    return size ? memcpy(copy, data, size) : copy;
}

char *alloc_string(const char *text)
{
    return checked(strdup(text));
}

char *alloc_printf(const char *format, ...)
{
    va_list values;
    char *text;

    va_start(values, format);
    int length = vasprintf(&text, format, values);
    va_end(values);
    return checked(length < 0 ? NULL : text);
}

void *alloc_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    enum {
        FIRST_CAPACITY = 16
    };

    if (items && needed <= *capacity)
        return items;
    *capacity = *capacity ? *capacity * 2 : FIRST_CAPACITY;
    if (*capacity < needed)
        *capacity = needed;
    return checked(reallocarray(items, *capacity, size));
}
