/* Seeking, reading and writing on GE's disc and drum. */
#include "devices/disk/ge_mass.h"

enum {
    MOST_OUTPUT = (1 + IOC_MOST_WORDS) * GE_CHANNEL_WORDS
};

/* What a function will do, as its seek word and the fences allow. Sizes are in channel words. */
struct run {
    bool exists;
    uint32_t first, blocks;
    size_t block_size, size;
    unsigned cut_short; /* the substatus of its end of file, or 0 */
};

static const struct ge_mass_model *model_of(const struct operation *operation)
{
    return operation->device->controller->model;
}

static struct run plan(const struct operation *operation)
{
    const struct ge_mass_model *model = model_of(operation);
    struct channel_words output = operation->output;

    if (output.count < GE_CHANNEL_WORDS)
        return (struct run){.first = model->blocks};

    uint64_t seek_word = ge_word_from_channel(output.words);
    struct run run = {
        .first = model->block_at(ge_seek_address(seek_word)),
        .block_size = model->disk.sector_size / sizeof *output.words,
        .size = output.count > GE_CHANNEL_WORDS
                    ? output.count - GE_CHANNEL_WORDS
                    : peripheral_room(operation) / GE_CHANNEL_CHARACTERS,
    };
    uint32_t limit = ge_seek_blocks(seek_word);
    uint32_t to_fence = model->blocks_between_fences - run.first % model->blocks_between_fences;
    size_t allowed = (limit < to_fence ? limit : to_fence) * run.block_size;

    if (run.size > allowed) {
        run.size = allowed;
        run.cut_short = limit <= to_fence ? GE_MASS_BLOCK_LIMIT : GE_MASS_LAST_BLOCK;
    }
    run.exists = run.first < model->blocks;
    run.blocks = (uint32_t)((run.size + run.block_size - 1) / run.block_size);
    return run;
}

uint64_t ge_mass_position(const struct operation *operation)
{
    return plan(operation).first;
}

uint64_t ge_mass_extent(const struct operation *operation)
{
    uint32_t blocks = plan(operation).blocks;

    return blocks ? blocks : 1;
}

static uint32_t select_block(struct operation *operation, uint32_t block)
{
    return model_of(operation)->select(operation->mechanism, block, operation->now_ns);
}

/* The bytes of the run's block `index` that are moved. */
static size_t bytes_in(const struct run *run, uint32_t index)
{
    size_t left = run->size - index * run->block_size;

    return (left < run->block_size ? left : run->block_size) * sizeof(uint16_t);
}

/* With no `words` this only takes the time. */
static void read_run(struct operation *operation, const struct run *run, uint16_t *words)
{
    for (uint32_t i = 0; i < run->blocks; i++) {
        uint32_t sector = select_block(operation, run->first + i);
        const uint8_t *stored = disk_read(operation, sector);

        if (words)
            memcpy(words + i * run->block_size, stored, bytes_in(run, i));
    }
}

static enum transfer_result fail(struct operation *operation, const struct run *run, unsigned sub)
{
    if (!run->exists)
        return peripheral_refuse(operation, GE_DATA_ALERT, GE_MASS_BAD_ADDRESS);
    read_run(operation, run, NULL);
    return peripheral_refuse(operation, GE_DATA_ALERT, sub);
}

static enum transfer_result finish(struct operation *operation, const struct run *run)
{
    operation->count = (uint32_t)run->size * GE_CHANNEL_CHARACTERS;
    return peripheral_end(operation, run->cut_short ? GE_END_OF_FILE : GE_READY, run->cut_short);
}

static enum transfer_result seek(struct operation *operation)
{
    struct run run = plan(operation);

    if (!run.exists)
        return fail(operation, &run, 0);
    select_block(operation, run.first);
    return TRANSFER_MADE;
}

static enum transfer_result read_blocks(struct operation *operation)
{
    struct run run = plan(operation);

    if (!run.exists || operation->mishap.parity_error)
        return fail(operation, &run, GE_MASS_CHECK_CHARACTER);
    read_run(operation, &run, peripheral_input(operation, run.size * GE_CHANNEL_CHARACTERS));
    return finish(operation, &run);
}

static enum transfer_result write_run(struct operation *operation, bool verify)
{
    struct run run = plan(operation);

    if (operation->output.count <= GE_CHANNEL_WORDS)
        return TRANSFER_UNKNOWN;
    if (!run.exists || operation->mishap.parity_error)
        return fail(operation, &run, GE_MASS_TRANSMISSION);
    for (uint32_t i = 0; i < run.blocks; i++) {
        uint32_t sector = select_block(operation, run.first + i);
        uint8_t *stored = disk_write(operation, sector);

        memset(stored, 0, model_of(operation)->disk.sector_size);
        memcpy(stored, operation->output.words + GE_CHANNEL_WORDS + i * run.block_size,
               bytes_in(&run, i));
    }
    if (verify)
        read_run(operation, &run, NULL);
    return finish(operation, &run);
}

static enum transfer_result write_blocks(struct operation *operation)
{
    return write_run(operation, false);
}

static enum transfer_result write_and_verify(struct operation *operation)
{
    return write_run(operation, true);
}

uint32_t ge_mass_condition(const struct operation *operation, bool declined)
{
    if (!operation_finds_ready(operation))
        return ge_status(GE_ATTENTION, GE_MASS_STANDBY);
    return declined ? ge_status(GE_ATTENTION, GE_MASS_WRITE_INHIBITED) : ge_status(GE_READY, 0);
}

const struct device_function ge_mass_functions[] = {
    {GE_BLOCKS + GE_SEEK, 0, "seek", seek, GE_CHANNEL_WORDS, .faults = FAULTS_MECHANICAL},
    {GE_BLOCKS + GE_READ_BLOCKS, 0, "read", read_blocks, GE_CHANNEL_WORDS, .faults = GE_FAULTS},
    {GE_BLOCKS + GE_WRITE_BLOCKS, 0, "write", write_blocks, MOST_OUTPUT, .faults = GE_MASS_FAULTS},
    {GE_BLOCKS + GE_WRITE_AND_VERIFY, 0, "write and verify", write_and_verify, MOST_OUTPUT,
     .faults = GE_MASS_FAULTS},
    GE_STATUS_FUNCTIONS,
};
