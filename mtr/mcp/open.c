/* OPEN and CLOSE: finding a file its unit or its place on disk, and giving that back. */
#include "mtr/mcp/files.h"

enum {
    PROGRAM_MOST_BUFFERS = 56, /* so that GISMO can get round the disk queue of a full mix */
    FIRST_AREA_LINES = 256,    /* each later area of a printer file is twice the one before */
};

static mcp_step write_closing_mark, check_closing_mark, release_file, open_next_area;

static uint32_t record_of(const struct slang_file *fpb)
{
    return fpb->device == SLANG_READER    ? CARD_COLUMNS
           : fpb->device == SLANG_PRINTER ? (uint32_t)smaller(fpb->record, PRINTER_COLUMNS)
                                          : fpb->record;
}

static bool is_on_disk(enum slang_device device)
{
    return device == SLANG_READER || device == SLANG_PRINTER || device == SLANG_DISK;
}

void mcp_lay_out_file(struct fib *fib, const struct slang_program *head,
                      const struct slang_file *fpb)
{
    SET_TEXT(fib->label, fpb->label);
    fib->device = fpb->device;
    fib->record = record_of(fpb);
    fib->records = fpb->records;
    fib->buffers = is_on_disk(fpb->device) || fpb->device == SLANG_TAPE
                       ? (uint32_t)smaller(fpb->buffers, PROGRAM_MOST_BUFFERS / head->file_count)
                       : 0;
    fib->buffer_words = is_on_disk(fpb->device)
                            ? directory_blocking(fib->record).segments * SEGMENT_WORDS
                            : WORDS_FOR(fib->record);
}

uint32_t mcp_file_words(const struct slang_program *head, const struct slang_file *fpb)
{
    struct fib fib = {0};

    mcp_lay_out_file(&fib, head, fpb);
    return WORDS_OF(fib) + fib.buffers * (DESCRIPTOR_WORDS + fib.buffer_words);
}

/* Builds the ring of descriptors, and links them into the disk queue or the tape's subchain. */
static struct wait finish_open(struct mcp *mcp, struct task *task, struct ioat_entry *unit,
                               uint32_t record)
{
    struct fib *fib = mcp_file_of(mcp, task);
    uint32_t count = mcp_buffer_count(fib);
    uint32_t block =
        unit->id == CONTROL_TAPE ? record : directory_blocking(record).records * record;

    fib->is_open = true;
    fib->unit = NUMBER_OF(mcp->tables->ioat, unit);
    fib->channel = unit->channel;
    fib->record_bits = record * S_BYTE_BITS;
    fib->verb = fib->record_count = fib->needs_mark = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t reference = mcp_buffer(mcp, fib, i);
        uint32_t buffer = reference - DESCRIPTOR_REFERENCE + DESCRIPTOR_BITS;

        gismo_make_descriptor(mcp->gismo, reference);
        descriptor_set(mcp->memory, reference, DESCRIPTOR_A, buffer);
        descriptor_set(mcp->memory, reference, DESCRIPTOR_B, buffer + block * S_BYTE_BITS);
        descriptor_set(mcp->memory, reference, DESCRIPTOR_NEXT_BUFFER,
                       mcp_buffer(mcp, fib, (i + 1) % count));
        descriptor_set(mcp->memory, reference, DESCRIPTOR_JOB,
                       mcp_job(mcp, mcp_program_of(mcp, task)->job)->number);
        if (unit->id == CONTROL_TAPE)
            gismo_link_in_subchain(mcp->gismo, mcp_reference(mcp, unit->second_descriptor),
                                   reference);
        else
            gismo_link(mcp->gismo, mcp_reference(mcp, mcp->tables->disk_queue), reference);
    }
    mcp_program_of(mcp, task)->has_asked = false;
    return mcp_return(mcp, task);
}

static struct wait open_on_disk(struct mcp *mcp, struct task *task, uint32_t file)
{
    const struct directory_entry *entry = directory_entry(mcp, file);

    mcp_file_of(mcp, task)->file = file;
    return finish_open(mcp, task, mcp_drive_of(mcp, entry->disk_address),
                       directory_blocking(entry->record).record);
}

/* Lower is better: a deck behind the program's own card, then the job's others, then anyone's. */
static uint64_t rank_of_deck(const struct mcp *mcp, const struct mix_entry *program,
                             const struct directory_entry *deck, const char *label)
{
    uint32_t own = mcp_deck_order(mcp_scheduled(mcp, program)->serial, 0);
    uint64_t nearness = deck->job != program->job ? 2 : deck->order - own >= JOB_MOST_DECKS;

    if (deck->kind != FILE_DECK || deck->users || (deck->job && deck->job != program->job))
        return UINT64_MAX;
    if ((label || nearness) && strcmp(TEXT_OF(deck->name), label ? label : SOURCE_DECK) != 0)
        return UINT64_MAX;
    return nearness << S_FIELD_BITS | deck->order;
}

uint32_t mcp_find_deck(const struct mcp *mcp, const struct mix_entry *program, const char *label)
{
    uint64_t best_rank = UINT64_MAX;
    uint32_t best = 0;

    for (uint32_t file = 1; file <= DIRECTORY_ENTRIES; file++) {
        uint64_t rank = rank_of_deck(mcp, program, directory_entry(mcp, file), label);

        if (rank < best_rank) {
            best_rank = rank;
            best = file;
        }
    }
    return best;
}

static struct wait open_deck(struct mcp *mcp, struct task *task, const char *label)
{
    uint32_t deck = mcp_find_deck(mcp, mcp_program_of(mcp, task), label);

    if (!deck)
        return mcp_await_operator(mcp, task, "NO FILE", label, wait_for(WAIT_FILE, mcp_open));
    directory_use(mcp, deck);
    return open_on_disk(mcp, task, deck);
}

static struct wait open_next_area(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);

    if (fib->area >= BACKUP_MOST_AREAS)
        return MCP_FAIL(mcp, task, "TOO MANY LINES ON %s", TEXT_OF(fib->label));

    uint32_t file = directory_create(
        mcp, (struct new_file){
                 TEXT_OF(fib->label), FILE_BACKUP, mcp_program_of(mcp, task)->job,
                 directory_segments_of(fib->record, (uint32_t)FIRST_AREA_LINES << fib->area),
                 fib->record, mcp_backup_order(fib->report, fib->area)});

    if (!file)
        return mcp_await_disk(mcp, task, open_next_area);
    fib->area++;
    return open_on_disk(mcp, task, file);
}

struct wait mcp_next_backup_area(struct mcp *mcp, struct task *task)
{
    return mcp_call(mcp, task, mcp_close, open_next_area);
}

static struct wait create_disk_file(struct mcp *mcp, struct task *task, const char *label)
{
    const struct fib *fib = mcp_file_of(mcp, task);
    uint32_t job = mcp_program_of(mcp, task)->job;
    uint32_t file =
        directory_create(mcp, (struct new_file){label, FILE_DATA, job,
                                                directory_segments_of(fib->record, fib->records),
                                                .record = fib->record});

    if (!file)
        return mcp_await_disk(mcp, task, mcp_open);
    directory_enter(mcp, file, label, job);
    return open_on_disk(mcp, task, file);
}

static struct wait open_disk_file(struct mcp *mcp, struct task *task, const char *label,
                                  struct slang_request request)
{
    uint32_t job = mcp_program_of(mcp, task)->job;
    uint32_t file = directory_look_up(mcp, label, KIND_BIT(FILE_DATA), job);

    if (request.verb == SLANG_OPEN_OUTPUT ||
        (request.verb == SLANG_WRITE && !(request.number && file)))
        return create_disk_file(mcp, task, label);
    if (!file && mcp_has_older_job(mcp, job, JOB_RUNNING))
        return mcp_await_operator(mcp, task, "NO FILE", label, wait_for(WAIT_FILE, mcp_open));
    if (!file)
        return MCP_FAIL(mcp, task, "NO FILE %s ON DISK", label);

    uint32_t record = directory_entry(mcp, file)->record;

    if (directory_blocking(record).segments * SEGMENT_WORDS > mcp_file_of(mcp, task)->buffer_words)
        return MCP_FAIL(mcp, task, "%s HAS RECORDS OF %u CHARACTERS", label, record);
    directory_use(mcp, file);
    return open_on_disk(mcp, task, file);
}

static struct wait open_tape(struct mcp *mcp, struct task *task, const char *label,
                             enum slang_verb verb)
{
    bool for_output = verb == SLANG_OPEN_OUTPUT || verb == SLANG_WRITE || verb == SLANG_MARK;
    struct ioat_entry *unit = mcp_claim_tape(mcp, task, for_output);

    if (unit) {
        mcp_file_of(mcp, task)->has_label = !mcp_unit_named(mcp, label);
        return finish_open(mcp, task, unit, mcp_file_of(mcp, task)->record);
    }
    if (mcp_tapes_are_unsettled(mcp, mcp_program_of(mcp, task)))
        return wait_for(WAIT_UNIT, mcp_open);
    return mcp_await_operator(mcp, task,
                              for_output ? "NEEDS A SCRATCH TAPE FOR" : "NEEDS ONE TAPE LABELLED",
                              label, wait_for(WAIT_UNIT, mcp_open));
}

static struct wait open_unit(struct mcp *mcp, struct task *task, enum control_id id)
{
    const char *kind = slang_device_name(mcp_file_of(mcp, task)->device);
    bool exists = false;

    FOR_EACH (unit, mcp->tables->ioat) {
        exists |= unit->id == id;
        if (unit->id == id && !unit->who) {
            unit->who = mcp_mix_number(mcp, mcp_program_of(mcp, task));
            unit->record = unit->station = 0;
            return finish_open(mcp, task, unit, mcp_file_of(mcp, task)->record);
        }
    }
    if (!exists)
        return MCP_FAIL(mcp, task, "THE INSTALLATION HAS NO UNIT FOR A %s FILE", kind);
    return mcp_await_operator(mcp, task, "NO FREE UNIT FOR ITS FILE OF KIND", kind,
                              wait_for(WAIT_UNIT, mcp_open));
}

struct wait mcp_open(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);
    struct table_text label = table_text(fib->label, FILE_NAME_CHARACTERS);

    switch (fib->device) {
    case SLANG_READER:
        return open_deck(mcp, task, label.text);
    case SLANG_PRINTER:
        fib->report = mcp_job(mcp, mcp_program_of(mcp, task)->job)->reports++;
        fib->area = 0;
        return open_next_area(mcp, task);
    case SLANG_DISK:
        return open_disk_file(mcp, task, label.text, mcp_request(mcp, task));
    case SLANG_TAPE:
        return open_tape(mcp, task, label.text, mcp_request(mcp, task).verb);
    case SLANG_REMOTE:
        return mcp_is_mcp_i(mcp) ? MCP_FAIL(mcp, task, "MCP I HAS NO DATA COMMUNICATIONS")
                                 : open_unit(mcp, task, CONTROL_SINGLE_LINE);
    case SLANG_SORTER:
        return open_unit(mcp, task, CONTROL_SORTER);
    default:
        return MCP_FAIL(mcp, task, "THE INSTALLATION HAS NO PUNCH");
    }
}

struct wait mcp_close(struct mcp *mcp, struct task *task)
{
    return mcp_call(mcp, task, mcp_settle, write_closing_mark);
}

static struct wait write_closing_mark(struct mcp *mcp, struct task *task)
{
    if (!mcp_file_of(mcp, task)->needs_mark)
        return release_file(mcp, task);
    return mcp_file_io(mcp, task, OP_WRITE | OP_TAPE_MARK, check_closing_mark);
}

static struct wait check_closing_mark(struct mcp *mcp, struct task *task)
{
    mcp_file_has_failed(mcp, task, mcp_result(mcp, mcp_buffer(mcp, mcp_file_of(mcp, task), 0)));
    return release_file(mcp, task);
}

static struct wait release_file(struct mcp *mcp, struct task *task)
{
    struct fib *fib = mcp_file_of(mcp, task);

    for (uint32_t i = 0; i < mcp_buffer_count(fib); i++)
        gismo_unlink(mcp->gismo, mcp_buffer(mcp, fib, i));
    if (fib->device == SLANG_PRINTER)
        directory_crunch(mcp, fib->file);
    if (fib->device == SLANG_READER)
        directory_remove(mcp, fib->file);
    if (is_on_disk(fib->device))
        directory_stop_using(mcp, fib->file);
    else if (fib->device == SLANG_TAPE)
        mcp_release_tape(mcp, mcp_unit_of_file(mcp, fib));
    else
        mcp_stop_unit(mcp, mcp_unit_of_file(mcp, fib));
    fib->is_open = false;
    return mcp_return(mcp, task);
}

const struct step mcp_open_steps[] = {
    {"OPEN", mcp_open, MCP_OPEN},
    {"OPEN.AREA", open_next_area, MCP_OPEN},
    {"NEXT.AREA", mcp_next_backup_area, MCP_CLOSE},
    {"CLOSE", mcp_close, MCP_CLOSE},
    {"CLOSE.MARK", write_closing_mark, MCP_CLOSE},
    {"CLOSE.MARKED", check_closing_mark, MCP_CLOSE},
    {0},
};
