/*
 * A tape drive. Its pages hold the reel's image, from offset 0, in the form of lib/media/tape.h;
 * whatever lies beyond `size` means nothing.
 */
#pragma once

#include "devices/device.h"
#include "lib/media/tape.h"

enum {
    DRIVE_PIECE_BYTES = 1024 * 1024, /* an unloaded image leaves in pieces of this size */
    DRIVE_LONGEST_WRITE = 64 * 1024, /* bytes */
    /* The end-of-tape marker, with room beyond it for the last record and some file marks. */
    DRIVE_MARKER_OFFSET = TAPE_MAX_BYTES - 2 * DRIVE_LONGEST_WRITE,
};

struct drive_model {
    uint64_t gap_ns;  /* to start, cross the gap between blocks, and stop */
    uint64_t mark_ns; /* to pass a file mark and the blank tape before it */
    uint64_t byte_ns; /* to pass a byte of the image */
    uint32_t inches_per_second, rewind_inches_per_second;
};

struct drive {
    const struct drive_model *model;
    struct drive_model fixed; /* the model, if its time is fixed */
    struct pages image;
    Gh__TapeState__Reel reel;
    size_t size, offset;
    uint64_t blocks; /* records and marks between load point and the heads */
    bool write_ring;
    uint64_t moving_until_ns;
    /* For a controller that must guess a record's mode: guessing would go wrong on this reel. */
    bool binary_resembles_coded;
};

extern const struct mechanism_type drive_mechanism;

bool drive_at_load_point(const struct drive *drive, uint64_t now_ns);
bool drive_past_marker(const struct drive *drive);
/* The number of the next block, from 1 at load point. File marks count. */
uint64_t drive_position(const struct operation *operation);

/* What is left of a record's own time, by its controller's reckoning: none if the time is fixed. */
uint64_t drive_record_ns(const struct drive *drive, uint64_t usual_ns);

/* These take the time of the gaps and marks they pass. A record's own time is the caller's. */
struct tape_object drive_read(struct drive *drive, uint64_t *now_ns);
/* Writing ends the tape. False, with nothing done, if there is no ring or no room. */
bool drive_write(struct drive *drive, struct bytes record, bool flagged, uint64_t *now_ns);
bool drive_write_mark(struct drive *drive, uint64_t *now_ns);
/* Ends the tape at the heads. False, with nothing done, if there is no ring. */
bool drive_erase(struct drive *drive, uint64_t *now_ns);
/* As drive_write, but behind the last record and with a head of its own. */
bool drive_append(struct drive *drive, struct bytes record, uint64_t *now_ns);

/* This takes all of its time. */
struct tape_object drive_backspace(struct drive *drive, uint64_t *now_ns);
/* These return at once. Attention follows a rewind. */
void drive_rewind(struct operation *operation);
void drive_unload(struct operation *operation);
