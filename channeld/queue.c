/* Events that wait for their time: a binary heap. */
#include "channeld/queue.h"

#include "lib/base/alloc.h"

#include <string.h>

struct queue_entry {
    uint64_t sequence;
    Gh__Event *event; /* one allocation, with the body behind it */
};

static bool comes_before(const struct queue_entry *one, const struct queue_entry *other)
{
    if (one->event->time_ns != other->event->time_ns)
        return one->event->time_ns < other->event->time_ns;
    if (one->event->target != other->event->target)
        return one->event->target < other->event->target;
    return one->sequence < other->sequence;
}

/* Puts the entry in the hole at `at`, and moves it up or down to its place. */
static void settle(struct queue *queue, size_t at, struct queue_entry entry)
{
    struct queue_entry *heap = queue->heap;

    for (; at && comes_before(&entry, &heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    for (size_t child; (child = 2 * at + 1) < queue->count; at = child) {
        if (child + 1 < queue->count && comes_before(&heap[child + 1], &heap[child]))
            child++;
        if (!comes_before(&heap[child], &entry))
            break;
        heap[at] = heap[child];
    }
    heap[at] = entry;
}

void queue_add(struct queue *queue, const Gh__Event *event)
{
    Gh__Event *copy = alloc_grow(NULL, &(size_t){0}, sizeof *copy + event->body.len, 1);

    *copy = *event;
    copy->base = (ProtobufCMessage)PROTOBUF_C_MESSAGE_INIT(&gh__event__descriptor);
    copy->body.data = (uint8_t *)(copy + 1);
    if (event->body.len)
        memcpy(copy->body.data, event->body.data, event->body.len);
    queue->heap = alloc_grow(queue->heap, &queue->capacity, queue->count + 1, sizeof *queue->heap);
    settle(queue, queue->count++, (struct queue_entry){queue->sequence++, copy});
}

const Gh__Event *queue_first(const struct queue *queue)
{
    return queue->count ? queue->heap[0].event : NULL;
}

static Gh__Event *take_at(struct queue *queue, size_t at)
{
    Gh__Event *event = queue->heap[at].event;

    if (at < --queue->count)
        settle(queue, at, queue->heap[queue->count]);
    return event;
}

Gh__Event *queue_take(struct queue *queue)
{
    return queue->count ? take_at(queue, 0) : NULL;
}

void queue_cancel(struct queue *queue, bool (*matches)(const Gh__Event *event, uint32_t unit),
                  uint32_t unit)
{
    for (size_t at = 0; at < queue->count; at++) {
        if (matches(queue->heap[at].event, unit)) {
            free(take_at(queue, at));
            return;
        }
    }
}

static int compare(const void *one, const void *other)
{
    return comes_before(other, one) - comes_before(one, other);
}

Gh__Event **queue_list(struct queue *queue, struct arena *arena)
{
    Gh__Event **events = arena_alloc(arena, queue->count, sizeof(void *));

    if (queue->count) /* a sorted array is still a heap */
        qsort(queue->heap, queue->count, sizeof *queue->heap, compare);
    for (size_t at = 0; at < queue->count; at++)
        events[at] = queue->heap[at].event;
    return events;
}

void queue_free(struct queue *queue)
{
    for (size_t at = 0; at < queue->count; at++)
        free(queue->heap[at].event);
    free(queue->heap);
    *queue = (struct queue){0};
}
