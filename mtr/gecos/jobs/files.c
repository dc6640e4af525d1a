/* Blocking and unblocking the records of the system's files. */
#include "mtr/gecos/jobs/files.h"

#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/mass.h"
#include "mtr/gecos/remote/remote.h"

enum {
    /* Most files are small, and LLINKs lie close together. */
    RECORDS_IN_LLINKS = 4,
};

static uint32_t owner_of(uint32_t pat)
{
    return ssa_of_number(ssa_number(pat));
}

void spool_open(struct gecos *gecos, uint32_t pat)
{
    gecos_clear(gecos, pat, PAT_WORDS);
    put(gecos, pat, PAT_KIND, PAT_LINKED);
    put(gecos, pat, PAT_SCT, get(gecos, CR, CR_SYSTEM_STORAGE));
}

static enum wait_kind move_block(struct gecos *gecos, struct spool spool, unsigned command,
                                 uint32_t record)
{
    uint32_t sct = get(gecos, spool.pat, PAT_SCT), blocks = links_blocks_per_record(gecos, sct);

    gecos_store(gecos, spool.writer + SSA_DCWS, dcw_word(DCW_IOTD, spool.buffer, SSF_BLOCK_WORDS));

    uint32_t entry = ios_system_entry(gecos, spool.writer, sct,
                                      (struct ioc_primary){.device_command = command,
                                                           .ioc_command = IOC_MASS_STORAGE,
                                                           .count = 1});

    put(gecos, entry, ENTRY_PAT, spool.pat);
    mass_aim(gecos, entry, record * blocks, blocks);
    ios_link(gecos, entry);
    return WAIT_SYSTEM_IO;
}

static void fail(struct gecos *gecos, uint32_t pat, enum gecos_abort abort, const char *note)
{
    put(gecos, pat, PAT_FAILED, true);
    program_abort(gecos, owner_of(pat), abort, note);
}

void spool_request_ended(struct gecos *gecos, uint32_t entry, bool well)
{
    uint32_t pat = get(gecos, entry, ENTRY_PAT);

    if (!well)
        fail(gecos, pat, ABORT_UNRECOVERABLE_IO, "IN THE JOB'S INPUT OR SYSOUT FILE");
    if (entry_command(gecos, entry).device_command == GE_READ_BLOCKS) {
        put(gecos, entry_program(gecos, entry), SSA_BUFFER_PAT, well ? pat : 0);
        if (!well)
            put(gecos, pat, PAT_END, get(gecos, pat, PAT_POSITION));
    } else {
        add_to(gecos, pat, PAT_END, well);
        gecos_store(gecos, dcw_address(peek(gecos, entry + ENTRY_SMX1)), 0);
    }
}

static bool make_room(struct gecos *gecos, uint32_t pat)
{
    uint32_t size = get(gecos, pat, PAT_SIZE);

    return get(gecos, pat, PAT_END) < size ||
           (size < RECORDS_IN_LLINKS && links_extend(gecos, pat, MASS_LLINK, 1)) ||
           links_extend(gecos, pat, MASS_LINK, 1) || links_extend(gecos, pat, MASS_LLINK, 1);
}

static uint32_t length_of(const struct gecos *gecos, struct spool spool)
{
    return (uint32_t)ssf_block_length(gecos_words(gecos, spool.buffer, 1));
}

static enum wait_kind write_block(struct gecos *gecos, struct spool spool, bool is_last)
{
    uint32_t length = length_of(gecos, spool), record = get(gecos, spool.pat, PAT_END);

    if (!get(gecos, spool.pat, PAT_FAILED) && !make_room(gecos, spool.pat)) {
        if (allocation_may_improve(gecos, owner_of(spool.pat)) || geout_discard_all(gecos))
            return WAIT_FILE_SPACE;
        fail(gecos, spool.pat, ABORT_NO_RESOURCES, "MASS STORAGE IS FULL");
    }
    if (get(gecos, spool.pat, PAT_FAILED)) {
        gecos_store(gecos, spool.buffer, 0);
        return WAIT_NOTHING;
    }
    if (is_last && length < SSF_BLOCK_WORDS)
        gecos_store(gecos, spool.buffer + length++, SSF_END_OF_FILE);
    gecos_clear(gecos, spool.buffer + length, SSF_BLOCK_WORDS - length);
    gecos_store(gecos, spool.buffer,
                ge_halves(record - get(gecos, spool.pat, PAT_ORIGIN) + 1, length - 1));
    return move_block(gecos, spool, GE_WRITE_BLOCKS, record);
}

enum wait_kind spool_add(struct gecos *gecos, struct spool spool, const struct ssf_record *record)
{
    uint32_t length = length_of(gecos, spool), needed = (uint32_t)record->count + 1;

    /* A word is kept for the end of file. */
    if (length + needed >= SSF_BLOCK_WORDS)
        return write_block(gecos, spool, false);
    gecos_store(gecos, spool.buffer + length, ssf_control_word(record));
    gecos_store_words(gecos, spool.buffer + length + 1, record->words, record->count);
    add_to(gecos, spool.buffer, LOWER(0), needed);
    return WAIT_NOTHING;
}

enum wait_kind spool_close(struct gecos *gecos, struct spool spool)
{
    enum wait_kind wait =
        length_of(gecos, spool) > 1 ? write_block(gecos, spool, true) : WAIT_NOTHING;

    /* Blocks are numbered from the start of each part. */
    if (!wait && spool.pat == owner_of(spool.pat) + SSA_INPUT_PAT)
        put(gecos, spool.pat, PAT_ORIGIN, get(gecos, spool.pat, PAT_END));
    return wait;
}

void spool_open_cards(struct gecos *gecos, uint32_t job, uint32_t pat, uint32_t stacked)
{
    spool_open(gecos, pat);
    put(gecos, pat, PAT_KIND, PAT_DATA);
    put(gecos, pat, PAT_FIRST_LINK, get(gecos, job + SSA_INPUT_PAT, PAT_FIRST_LINK));
    if (stacked) {
        put(gecos, pat, PAT_ORIGIN, get(gecos, stacked, STACKED_ORIGIN));
        put(gecos, pat, PAT_END, get(gecos, stacked, STACKED_RECORDS));
    }
}

enum wait_kind spool_read(struct gecos *gecos, uint32_t reader, uint32_t pat,
                          struct ssf_record *record)
{
    const uint64_t *block = gecos_words(gecos, reader + SSA_READ_BUFFER, SSF_BLOCK_WORDS);

    *record = (struct ssf_record){0};
    while (get(gecos, pat, PAT_POSITION) < get(gecos, pat, PAT_END)) {
        uint32_t wanted = get(gecos, pat, PAT_ORIGIN) + get(gecos, pat, PAT_POSITION);
        size_t place = 1 + get(gecos, pat, PAT_WORD);

        if (get(gecos, reader, SSA_BUFFER_PAT) != pat ||
            get(gecos, reader, SSA_BUFFER_RECORD) != wanted) {
            put(gecos, reader, SSA_BUFFER_RECORD, wanted);
            return move_block(gecos, (struct spool){reader, pat, reader + SSA_READ_BUFFER},
                              GE_READ_BLOCKS, wanted);
        }
        if (ssf_next_record(block, ssf_block_length(block), &place, record))
            break;
        add_to(gecos, pat, PAT_POSITION, 1);
        put(gecos, pat, PAT_WORD, 0);
    }
    return WAIT_NOTHING;
}

void spool_pass(struct gecos *gecos, uint32_t pat, const struct ssf_record *record)
{
    add_to(gecos, pat, PAT_WORD, 1 + record->count);
}
