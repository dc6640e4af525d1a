/*
 * The card reader as a control device. A card with ? in column 1 goes to the control language. The
 * cards behind a DATA statement go to a file on disk, where the program that asks for that label
 * reads them. The reader's IOAT entry has the job, the deck and the block that are in hand.
 */
#include "mtr/mcp/jobs.h"

static mcp_step take_card;

static struct table_text card_of(const struct ioat_entry *reader)
{
    return table_text(reader->text, CARD_COLUMNS);
}

struct wait mcp_serve_reader(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *reader = mcp_unit_of(mcp, task);
    uint32_t reference = mcp_reference(mcp, reader->descriptor);

    mcp_set_buffer(mcp, reference, reader->text, CARD_COLUMNS);
    descriptor_set(mcp->memory, reference, DESCRIPTOR_JOB,
                   reader->job ? mcp_job(mcp, reader->job)->number : 0);
    return mcp_unit_io(mcp, task, reader, reference, OP_READ, take_card);
}

static struct wait write_block(struct mcp *mcp, struct task *task, mcp_step *next)
{
    struct ioat_entry *reader = mcp_unit_of(mcp, task);
    uint32_t end = directory_segments_of(CARD_COLUMNS, reader->record);

    return mcp_disk_io(
        mcp, task,
        (struct disk_transfer){
            OP_WRITE, directory_entry(mcp, reader->file)->disk_address + end - SMALL_BLOCK_SEGMENTS,
            mcp_address(mcp, reader->block), WORDS_OF(reader->block)},
        next);
}

static struct wait store_card(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *reader = mcp_unit_of(mcp, task);
    uint32_t per_block = directory_blocking(CARD_COLUMNS).records;

    if (!reader->file)
        return mcp_serve_reader(mcp, task);
    if (reader->record >= directory_capacity(directory_entry(mcp, reader->file))) {
        mcp_abort_job(mcp, reader->job, "NO USER DISK FOR THE DECK %s", TEXT_OF(reader->label));
        return mcp_serve_reader(mcp, task);
    }
    s_memory_move(mcp->memory,
                  mcp_bits(mcp, reader->block) +
                      reader->record++ % per_block * CARD_COLUMNS * S_BYTE_BITS,
                  mcp_bits(mcp, reader->text), CARD_COLUMNS * S_BYTE_BITS);
    return reader->record % per_block ? mcp_serve_reader(mcp, task)
                                      : write_block(mcp, task, mcp_serve_reader);
}

/* Its length is not known yet, so it gets room for the longest deck, or else what room there is. */
static struct wait begin_deck(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *reader = mcp_unit_of(mcp, task);
    const struct job_table_entry *job = mcp_job(mcp, reader->job);
    uint32_t serial = ENTRY(mcp->tables->schedule, job->last_scheduled)->serial;
    bool can_wait = mcp_has_older_job(mcp, reader->job, JOB_BEING_PRINTED);
    uint32_t segments = directory_segments_of(CARD_COLUMNS, DECK_MOST_CARDS);

    if (!can_wait)
        segments = (uint32_t)smaller(segments, directory_largest_space(mcp));
    reader->record = 0;
    reader->file = directory_create(
        mcp, (struct new_file){
                 TEXT_OF(reader->label), FILE_DECK, reader->job, segments, CARD_COLUMNS,
                 mcp_deck_order(job->last_scheduled ? serial : job->serial, job->decks - 1)});
    if (!reader->file && can_wait)
        return wait_for(WAIT_DISK, begin_deck);
    if (!reader->file)
        mcp_abort_job(mcp, reader->job, "NO USER DISK FOR THE DECK %s", TEXT_OF(reader->label));
    return is_control_card(card_of(reader).text) ? mcp_serve_reader(mcp, task)
                                                 : store_card(mcp, task);
}

static struct wait end_deck(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *reader = mcp_unit_of(mcp, task);

    directory_set_records(mcp, reader->file, reader->record);
    directory_crunch(mcp, reader->file);
    directory_stop_using(mcp, reader->file);
    reader->file = 0;
    return take_card(mcp, task);
}

static bool scan_card(struct job_table_entry *job, const char *card, struct control_line *line,
                      struct error *error)
{
    struct deck_scan scan = {job->statements, job->programs, job->equations,    job->decks,
                             job->cards,      job->in_deck,  job->lacks_source, .ended = false};
    bool is_right = mcp_scan_card(&scan, card, line, error);

    job->statements = scan.statements;
    job->programs = scan.programs;
    job->equations = scan.equations;
    job->decks = scan.decks;
    job->cards = scan.cards;
    job->in_deck = scan.in_deck;
    job->lacks_source = scan.lacks_source;
    return is_right;
}

static struct wait take_statements(struct mcp *mcp, struct task *task,
                                   const struct control_line *line)
{
    struct ioat_entry *reader = mcp_unit_of(mcp, task);
    struct job_table_entry *job = mcp_job(mcp, reader->job);

    for (const struct statement *each = line->statements; each < line->statements + line->count;
         each++) {
        if (!*TEXT_OF(job->name))
            SET_TEXT(job->name, each->name);
        if (each->verb == VERB_DATA) {
            SET_TEXT(reader->label, each->name);
            return go_to(begin_deck);
        }
        if (each->verb != VERB_END)
            mcp_schedule(mcp, reader->job, each);
    }
    return store_card(mcp, task);
}

static struct wait take_card(struct mcp *mcp, struct task *task)
{
    struct ioat_entry *reader = mcp_unit_of(mcp, task);
    struct table_text card = card_of(reader);
    struct control_line line;
    struct error error;

    if (!reader->job && mcp_card_ends_job(card.text))
        return mcp_serve_reader(mcp, task);
    if (!reader->job)
        reader->job =
            mcp_begin_job(mcp, descriptor_get(mcp->memory, mcp_reference(mcp, reader->descriptor),
                                              DESCRIPTOR_JOB));
    if (!reader->job)
        return wait_for(WAIT_JOB_ENTRY, take_card);
    if (reader->file && is_control_card(card.text))
        return reader->record % directory_blocking(CARD_COLUMNS).records
                   ? write_block(mcp, task, end_deck)
                   : go_to(end_deck);

    struct job_table_entry *job = mcp_job(mcp, reader->job);
    struct wait wait = go_to(mcp_serve_reader);

    if (!job->aborted && !scan_card(job, card.text, &line, &error))
        mcp_abort_job(mcp, reader->job, "CONTROL CARD ERROR AT COLUMN %s", error.message);
    else if (!job->aborted)
        wait = take_statements(mcp, task, &line);
    if (mcp_card_ends_job(card.text)) {
        mcp_release_job(mcp, reader->job);
        reader->job = 0;
    }
    return wait;
}

const struct step mcp_reader_steps[] = {
    {"CARDS", mcp_serve_reader, MCP_READER},
    {"CARDS.TAKE", take_card, MCP_READER},
    {"CARDS.BEGIN", begin_deck, MCP_READER},
    {"CARDS.END", end_deck, MCP_READER},
    {0},
};
