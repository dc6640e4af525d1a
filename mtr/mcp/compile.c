/*
 * The compiler as a program in the mix. It is C code, so the run structure only stands in for it:
 * that makes three passes over the cards, each in its own code segment. Then the real compiler is
 * called, with its input and output in a work area that serves one compilation at a time.
 */
#include "mtr/mcp/files.h"
#include "tools/slang/compiler.h"

enum {
    PIECE_WORDS = WORDS_FOR(COMPILER_DATA_BYTES),
    PIECE_SEGMENTS = PIECE_WORDS / SEGMENT_WORDS,
    BLOCK_CHARACTERS = SMALL_BLOCK_SEGMENTS * SEGMENT_CHARACTERS,
};

_Static_assert(BLOCK_CHARACTERS % SLANG_LISTING_COLUMNS == 0, "listing lines fill their blocks");

static mcp_step claim_work_area, read_source, take_source, make_listing_file, enter_listing,
    make_program_file, write_piece, enter_program;

void mcp_describe_compiler(struct slang_program *compiler)
{
    *compiler = (struct slang_program){.name = "SLANG", .segment_count = {COMPILER_PASSES, 1}};
    compiler->words = slang_head_words(compiler);
    for (size_t pass = 0; pass < COMPILER_PASSES; pass++) {
        compiler->segments[SLANG_CODE][pass] =
            (struct slang_segment){compiler->words, WORDS_FOR(COMPILER_PASS_BYTES)};
        compiler->words += WORDS_FOR(COMPILER_PASS_BYTES);
    }
    compiler->segments[SLANG_DATA][0] = (struct slang_segment){compiler->words, PIECE_WORDS};
    compiler->words += PIECE_WORDS;
}

static uint32_t ticks_of_pass(const struct mcp *mcp, const struct mix_entry *program)
{
    return (directory_entry(mcp, program->source)->records % (DECK_MOST_CARDS + 1) + 1) *
           COMPILER_TICKS_PER_CARD;
}

bool mcp_run_compiler(struct mcp *mcp, struct mix_entry *program, uint32_t *verb)
{
    *verb = RSN_VERB_REQUEST;
    if (!program->ticks_left)
        return false;
    *verb = RSN_VERB_SEGMENT;
    program->fault_kind = SLANG_CODE;
    program->fault_segment = (program->ticks_left - 1) / ticks_of_pass(mcp, program);

    const struct system_descriptor *pass =
        mcp_segment(mcp, program, SLANG_CODE, program->fault_segment);

    if (!pass || pass->presence != SEGMENT_PRESENT)
        return false;
    mcp->gismo->time_ns +=
        COMPILER_TICK_CYCLES *
        smaller(mcp->tables->interpreters[INTERPRETER_SLANG].cycle_ns, S_MEMORY_CYCLE_NS);
    program->ticks_left--;
    return true;
}

struct wait mcp_serve_compiler(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);

    if (program->source)
        return go_to(claim_work_area);
    program->source = mcp_find_deck(mcp, program, NULL);
    if (!program->source)
        return mcp_await_operator(mcp, task, "NO FILE", SOURCE_DECK,
                                  wait_for(WAIT_FILE, mcp_serve_compiler));
    directory_use(mcp, program->source);
    program->ticks_left = COMPILER_PASSES * ticks_of_pass(mcp, program);
    return mcp_resume(mcp, task);
}

void mcp_release_compiler(struct mcp *mcp, const struct mix_entry *program)
{
    if (mcp->tables->compiler_user != mcp_mix_number(mcp, program))
        return;
    mcp->tables->compiler_user = 0;
    buffer_truncate(mcp->work_area, 0);
    mcp_wake(mcp, WAIT_COMPILER);
}

static struct wait claim_work_area(struct mcp *mcp, struct task *task)
{
    if (mcp->tables->compiler_user)
        return wait_for(WAIT_COMPILER, claim_work_area);
    mcp->tables->compiler_user = mcp_mix_number(mcp, mcp_program_of(mcp, task));
    task->count = 0;
    return go_to(read_source);
}

static void append_listing(struct buffer *work_area, const char *listing, uint32_t *lines)
{
    for (const char *end; (end = strchr(listing, '\n')); listing = end + 1, ++*lines)
        buffer_printf(work_area, "%-*.*s", SLANG_LISTING_COLUMNS,
                      (int)smaller((size_t)(end - listing), SLANG_LISTING_COLUMNS), listing);
    while (work_area->size % BLOCK_CHARACTERS)
        buffer_append_char(work_area, ' ');
}

/* Leaves in the work area the listing's blocks, and then the program file if there is one. */
static struct wait compile(struct mcp *mcp, struct task *task)
{
    struct slang_compilation result;
    uint32_t lines = 0;
    bool compiled = slang_compile(buffer_bytes(mcp->work_area), &result);
    const char *diagnostics = buffer_text(&result.diagnostics);

    buffer_truncate(mcp->work_area, 0);
    append_listing(mcp->work_area, buffer_text(&result.listing), &lines);
    if (!compiled)
        mcp_abort_job(mcp, mcp_program_of(mcp, task)->job, "%s: %u SYNTAX ERROR%s. %.*s",
                      TEXT_OF(mcp_scheduled(mcp, mcp_program_of(mcp, task))->name), result.errors,
                      result.errors == 1 ? "" : "S", (int)strcspn(diagnostics, "\n"), diagnostics);
    else if (mcp_scheduled(mcp, mcp_program_of(mcp, task))->disposition != COMPILE_FOR_SYNTAX)
        slang_unpack(result.object, 0,
                     buffer_extend(mcp->work_area, (size_t)result.words * SLANG_WORD_CHARACTERS),
                     (size_t)result.words * SLANG_WORD_CHARACTERS);
    slang_compilation_free(&result);
    task->other_count = lines;
    return go_to(make_listing_file);
}

/* The task counts the cards. */
static struct wait read_source(struct mcp *mcp, struct task *task)
{
    const struct mix_entry *program = mcp_program_of(mcp, task);
    const struct directory_entry *deck = directory_entry(mcp, program->source);
    uint32_t done = directory_segments_of(CARD_COLUMNS, task->count);

    if (task->count >= smaller(deck->records, DECK_MOST_CARDS))
        return compile(mcp, task);
    return mcp_disk_io(
        mcp, task,
        (struct disk_transfer){OP_READ, deck->disk_address + done, program->base,
                               (uint32_t)smaller(deck->segments - done, PIECE_SEGMENTS) *
                                   SEGMENT_WORDS},
        take_source);
}

static struct wait take_source(struct mcp *mcp, struct task *task)
{
    const struct mix_entry *program = mcp_program_of(mcp, task);
    struct blocking blocking = directory_blocking(CARD_COLUMNS);
    uint32_t cards = directory_entry(mcp, program->source)->records;

    for (uint32_t i = 0;
         i < PIECE_SEGMENTS / blocking.segments * blocking.records && task->count < cards;
         i++, task->count++) {
        uint32_t offset =
            i / blocking.records * BLOCK_CHARACTERS + i % blocking.records * CARD_COLUMNS;

        s_memory_get_bytes(mcp->memory, S_FIELDS(program->base) + offset * S_BYTE_BITS,
                           buffer_extend(mcp->work_area, CARD_COLUMNS), CARD_COLUMNS);
        buffer_append_char(mcp->work_area, '\n');
    }
    return go_to(read_source);
}

/* Writes the start of the work area to a new file, whose segments the task counts. */
static struct wait write_file(struct mcp *mcp, struct task *task, struct new_file new_file,
                              mcp_step *again, mcp_step *then)
{
    new_file.job = mcp_program_of(mcp, task)->job;
    task->file = directory_create(mcp, new_file);
    if (!task->file)
        return mcp_await_disk(mcp, task, again);
    directory_stop_using(mcp, task->file);
    task->count = 0;
    return mcp_call(mcp, task, write_piece, then);
}

static struct wait write_piece(struct mcp *mcp, struct task *task)
{
    struct buffer *work_area = mcp->work_area;
    const struct directory_entry *file = directory_entry(mcp, task->file);
    size_t done = smaller((size_t)task->count * SEGMENT_CHARACTERS, work_area->size);
    uint32_t segments = (uint32_t)smaller(smaller(file->segments - task->count, PIECE_SEGMENTS),
                                          (work_area->size - done) / SEGMENT_CHARACTERS);
    uint32_t base = mcp_program_of(mcp, task)->base;

    if (!segments) {
        if (done)
            memmove(work_area->data, work_area->data + done, work_area->size - done);
        buffer_truncate(work_area, work_area->size - done);
        return mcp_return(mcp, task);
    }
    s_memory_put_bytes(mcp->memory, S_FIELDS(base), work_area->data + done,
                       (size_t)segments * SEGMENT_CHARACTERS);
    task->count += segments;
    return mcp_disk_io(mcp, task,
                       (struct disk_transfer){OP_WRITE, file->disk_address + task->count - segments,
                                              base, segments * SEGMENT_WORDS},
                       write_piece);
}

static struct wait make_listing_file(struct mcp *mcp, struct task *task)
{
    struct new_file listing = {
        "SLANG",
        FILE_BACKUP,
        .segments = directory_segments_of(SLANG_LISTING_COLUMNS, task->other_count),
        .record = SLANG_LISTING_COLUMNS,
        .order = mcp_backup_order(mcp_job(mcp, mcp_program_of(mcp, task)->job)->reports++, 0),
    };

    return write_file(mcp, task, listing, make_listing_file, enter_listing);
}

static struct wait enter_listing(struct mcp *mcp, struct task *task)
{
    directory_set_records(mcp, task->file, task->other_count);
    return go_to(mcp->work_area->size ? make_program_file : mcp_eoj);
}

static struct wait make_program_file(struct mcp *mcp, struct task *task)
{
    struct new_file object = {"", FILE_GO_PROGRAM,
                              .segments = (uint32_t)(mcp->work_area->size / SEGMENT_CHARACTERS)};

    return write_file(mcp, task, object, make_program_file, enter_program);
}

static struct wait enter_program(struct mcp *mcp, struct task *task)
{
    const struct schedule_entry *entry = mcp_scheduled(mcp, mcp_program_of(mcp, task));

    if (entry->disposition != COMPILE_AND_GO)
        directory_entry(mcp, task->file)->kind = FILE_PROGRAM;
    directory_enter(mcp, task->file, TEXT_OF(entry->name), entry->job);
    return go_to(mcp_eoj);
}

const struct step mcp_compile_steps[] = {
    {"COMPILE", mcp_serve_compiler, MCP_COMPILE},
    {"COMPILE.CLAIM", claim_work_area, MCP_COMPILE},
    {"COMPILE.READ", read_source, MCP_COMPILE},
    {"COMPILE.TAKE", take_source, MCP_COMPILE},
    {"COMPILE.LISTING", make_listing_file, MCP_COMPILE},
    {"COMPILE.LISTED", enter_listing, MCP_COMPILE},
    {"COMPILE.PROGRAM", make_program_file, MCP_COMPILE},
    {"COMPILE.WRITE", write_piece, MCP_COMPILE},
    {"COMPILE.ENTER", enter_program, MCP_COMPILE},
    {0},
};
