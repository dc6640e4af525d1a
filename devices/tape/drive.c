/* The tape mechanism: motion, writing, and reels coming and going. */
#include "devices/tape/drive.h"

#include <inttypes.h>
#include <string.h>

static struct bytes recorded(const struct drive *drive)
{
    return (struct bytes){drive->image.bytes, drive->size};
}

static uint64_t ready_ns(const void *mechanism)
{
    const struct drive *drive = mechanism;

    return drive->reel == GH__TAPE_STATE__REEL__LOADED ? drive->moving_until_ns : NEVER_NS;
}

bool drive_at_load_point(const struct drive *drive, uint64_t now_ns)
{
    return ready_ns(drive) <= now_ns && !drive->blocks;
}

bool drive_past_marker(const struct drive *drive)
{
    return drive->reel == GH__TAPE_STATE__REEL__LOADED && drive->offset >= DRIVE_MARKER_OFFSET;
}

uint64_t drive_position(const struct operation *operation)
{
    return ((const struct drive *)operation->mechanism)->blocks + 1;
}

uint64_t drive_record_ns(const struct drive *drive, uint64_t usual_ns)
{
    return drive->model == &drive->fixed ? 0 : usual_ns;
}

static bool is_block(const struct tape_object *object)
{
    return object->type == TAPE_RECORD || object->type == TAPE_MARK;
}

static uint64_t approach_ns(const struct drive *drive, const struct tape_object *object)
{
    return (object->type == TAPE_MARK ? drive->model->mark_ns : drive->model->gap_ns) +
           object->gap_bytes * drive->model->byte_ns;
}

struct tape_object drive_read(struct drive *drive, uint64_t *now_ns)
{
    struct tape_object object = tape_forward(recorded(drive), &drive->offset);

    drive->blocks += is_block(&object);
    *now_ns += approach_ns(drive, &object);
    return object;
}

struct tape_object drive_backspace(struct drive *drive, uint64_t *now_ns)
{
    struct tape_object object = tape_backward(recorded(drive), &drive->offset);

    if (is_block(&object)) {
        drive->blocks--;
        *now_ns += approach_ns(drive, &object) + object.data.size * drive->model->byte_ns;
    }
    return object;
}

/* Frees the block. */
static bool write_block(struct drive *drive, struct buffer *block)
{
    bool written = drive->write_ring && block->size <= TAPE_MAX_BYTES - drive->offset;

    if (written) {
        memcpy(pages_touch(&drive->image, drive->offset, block->size), block->data, block->size);
        drive->offset += block->size;
        drive->size = drive->offset;
        drive->blocks++;
    }
    buffer_free(block);
    return written;
}

bool drive_write(struct drive *drive, struct bytes record, bool flagged, uint64_t *now_ns)
{
    struct buffer block = {0};

    if (drive_past_marker(drive))
        return false;
    tape_append_record(&block, record, flagged);
    if (!write_block(drive, &block))
        return false;
    *now_ns += drive->model->gap_ns;
    return true;
}

bool drive_write_mark(struct drive *drive, uint64_t *now_ns)
{
    struct buffer block = {0};

    tape_append_mark(&block);
    if (!write_block(drive, &block))
        return false;
    *now_ns += drive->model->mark_ns;
    return true;
}

bool drive_erase(struct drive *drive, uint64_t *now_ns)
{
    if (!drive->write_ring)
        return false;
    drive->size = drive->offset;
    *now_ns += drive->model->mark_ns;
    return true;
}

bool drive_append(struct drive *drive, struct bytes record, uint64_t *now_ns)
{
    size_t offset = drive->offset;
    uint64_t blocks = drive->blocks;

    drive->offset = drive->size;

    bool written = drive_write(drive, record, false, now_ns);

    drive->offset = offset;
    drive->blocks = blocks;
    return written;
}

static void return_to_load_point(struct drive *drive)
{
    drive->offset = 0;
    drive->blocks = 0;
}

void drive_rewind(struct operation *operation)
{
    struct drive *drive = operation->mechanism;
    const struct drive_model *model = drive->model;
    uint64_t forward_ns = drive->blocks * model->gap_ns + drive->offset * model->byte_ns;

    if (!forward_ns)
        return;
    drive->moving_until_ns =
        operation->now_ns + forward_ns * model->inches_per_second / model->rewind_inches_per_second;
    return_to_load_point(drive);
    device_owe_attention(operation->device, operation->now_ns);
}

void drive_unload(struct operation *operation)
{
    struct drive *drive = operation->mechanism;

    drive->reel = GH__TAPE_STATE__REEL__UNLOADED;
    return_to_load_point(drive);
}

static void change_reel(struct drive *drive, Gh__TapeState__Reel reel)
{
    drive->reel = reel;
    drive->size = 0;
    drive->write_ring = false;
    drive->moving_until_ns = 0;
    drive->binary_resembles_coded = false;
    return_to_load_point(drive);
}

static void take_piece(struct device *device, struct turn *turn, const Gh__Reel *piece)
{
    struct drive *drive = device->mechanism;
    struct bytes image = bytes_of_field(piece->image);

    if (!piece->offset)
        change_reel(drive, GH__TAPE_STATE__REEL__ARRIVING);
    if (drive->reel != GH__TAPE_STATE__REEL__ARRIVING || piece->offset != drive->size) {
        device_complain(device, turn, "a piece of a tape came out of order and was not taken");
        return;
    }
    if (image.size > TAPE_MAX_BYTES - drive->size) {
        device_complain(device, turn, "the tape is too long and was not mounted");
        change_reel(drive, GH__TAPE_STATE__REEL__ABSENT);
        return;
    }
    if (image.size)
        memcpy(pages_touch(&drive->image, drive->size, image.size), image.data, image.size);
    drive->size += image.size;
    if (piece->last) {
        drive->reel = GH__TAPE_STATE__REEL__LOADED;
        device->latched = 0;
        drive->write_ring = piece->write_ring;
        device_owe_attention(device, turn_now(turn));
    }
}

static void send_piece(struct drive *drive, struct turn *turn)
{
    size_t left = drive->size - drive->offset;
    size_t size = left < DRIVE_PIECE_BYTES ? left : DRIVE_PIECE_BYTES;
    Gh__Reel piece = GH__REEL__INIT;

    piece.offset = drive->offset;
    piece.image = field_of_bytes((struct bytes){drive->image.bytes + drive->offset, size});
    piece.last = size == left;
    piece.write_ring = drive->write_ring;
    turn_send(turn, UNIT_OUTSIDE, 0, BODY(UNLOADED, unloaded, &piece));
    drive->offset += size;
    if (piece.last)
        change_reel(drive, GH__TAPE_STATE__REEL__ABSENT);
}

static bool is_leaving(const void *mechanism)
{
    return ((const struct drive *)mechanism)->reel == GH__TAPE_STATE__REEL__LEAVING;
}

static void handle(struct device *device, struct turn *turn, const Gh__Body *body)
{
    struct drive *drive = device->mechanism;

    if (body->kind_case == GH__BODY__KIND_MOUNT) {
        take_piece(device, turn, body->mount);
    } else if (body->kind_case == GH__BODY__KIND_UNLOAD && !is_leaving(drive)) {
        drive->reel = GH__TAPE_STATE__REEL__LEAVING;
        return_to_load_point(drive);
    } else if (body->kind_case == GH__BODY__KIND_ALARM && is_leaving(drive)) {
        send_piece(drive, turn);
    }
}

static void create(void *mechanism, const void *model)
{
    struct drive *drive = mechanism;

    drive->model = model;
    drive->write_ring = true;
    pages_create(&drive->image, TAPE_MAX_BYTES);
}

static void fix_time(void *mechanism, uint64_t block_ns)
{
    enum {
        REWIND_SPEED_UP = 3
    };
    struct drive *drive = mechanism;

    drive->fixed = (struct drive_model){.gap_ns = block_ns,
                                        .mark_ns = block_ns,
                                        .inches_per_second = 1,
                                        .rewind_inches_per_second = REWIND_SPEED_UP};
    drive->model = &drive->fixed;
}

static struct pages *pages(void *mechanism)
{
    return &((struct drive *)mechanism)->image;
}

static void destroy(void *mechanism)
{
    pages_destroy(pages(mechanism));
}

static void *save(const void *mechanism, struct arena *arena)
{
    const struct drive *drive = mechanism;
    Gh__TapeState *state = message_new(arena, &gh__tape_state__descriptor);

    state->reel = drive->reel;
    state->size = drive->size;
    state->offset = drive->offset;
    state->blocks = drive->blocks;
    state->write_ring = drive->write_ring;
    state->moving_until_ns = drive->moving_until_ns;
    state->binary_resembles_coded = drive->binary_resembles_coded;
    return state;
}

static bool load(void *mechanism, const void *message, struct error *error)
{
    struct drive *drive = mechanism;
    const Gh__TapeState *state = message;

    if ((unsigned)state->reel > GH__TAPE_STATE__REEL__LEAVING || state->size > TAPE_MAX_BYTES ||
        state->offset > state->size)
        return error_set(error, "the saved reel or position does not fit the drive");
    drive->reel = state->reel;
    drive->size = state->size;
    drive->offset = state->offset;
    drive->blocks = state->blocks;
    drive->write_ring = state->write_ring;
    drive->moving_until_ns = state->moving_until_ns;
    drive->binary_resembles_coded = state->binary_resembles_coded;
    return true;
}

static void describe(const void *mechanism, struct buffer *text)
{
    static const char *const off_line[] = {
        [GH__TAPE_STATE__REEL__UNLOADED] = "tape unloaded by the program",
        [GH__TAPE_STATE__REEL__ABSENT] = "no tape",
        [GH__TAPE_STATE__REEL__ARRIVING] = "tape being mounted",
        [GH__TAPE_STATE__REEL__LEAVING] = "tape being taken off",
    };
    const struct drive *drive = mechanism;

    if (drive->reel != GH__TAPE_STATE__REEL__LOADED)
        buffer_append_text(text, off_line[drive->reel]);
    else
        buffer_printf(text, "at block %" PRIu64 " of a tape of %zu bytes, %s write ring",
                      drive->blocks + 1, drive->size, drive->write_ring ? "with" : "no");
}

const struct mechanism_type drive_mechanism = {
    .size = sizeof(struct drive),
    .create = create,
    .fix_time = fix_time,
    .destroy = destroy,
    .pages = pages,
    .state_type = &gh__tape_state__descriptor,
    .save = save,
    .load = load,
    .describe = describe,
    .ready_ns = ready_ns,
    .handle = handle,
    .has_work = is_leaving,
};
