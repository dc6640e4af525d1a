/*
 * A card reader. Its hopper is a ring in its pages, of 164-byte slots: 80 columns of 16 bits, then
 * the card's job in 32. An empty ring starts again at the front, so it dirties few pages.
 */
#pragma once

#include "devices/device.h"
#include "lib/media/card.h"

enum {
    READER_HOPPER_CARDS = 262144
};

struct reader_model {
    uint64_t card_ns;
};

struct hopper_slot {
    struct card card;
    uint32_t job;
};

struct reader {
    const struct reader_model *model;
    struct reader_model fixed; /* the model, if its time is fixed */
    struct pages hopper;
    uint32_t first, count;
    uint64_t cards_read;
};

extern const struct mechanism_type reader_mechanism;

/* For a mechanism that begins with a struct reader. */
void reader_create(void *mechanism, const void *model);
void reader_destroy(void *mechanism);
struct pages *reader_pages(void *mechanism);
uint64_t reader_ready_ns(const void *mechanism);
void reader_handle(struct device *device, struct turn *turn, const Gh__Body *body);

#define READER_HOPPER_METHODS                                                                      \
    .create = reader_create, .destroy = reader_destroy, .pages = reader_pages,                     \
    .ready_ns = reader_ready_ns, .handle = reader_handle

/*
 * Feeds the next card, of a reader that is ready. A conversation carries the cards of one job: at
 * another's this feeds nothing, raises Attention and returns NULL.
 */
const struct card *reader_feed(struct operation *operation);
/* The number of the next card, from 1 at deadstart. */
uint64_t reader_position(const struct operation *operation);
