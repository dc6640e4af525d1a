/*
 * BOJ, beginning of job: builds a run structure. From its base it has the resident data, the linked
 * area for data segments, the nucleus, the data dictionary, and the room for each file.
 */
#include "mtr/mcp/files.h"

enum {
    NUCLEUS_WORDS = RSN_GISMO_BITS / S_FIELD_BITS,
    ENTRY_WORDS = WORDS_OF(struct system_descriptor),
};

static mcp_step read_head, make_overlay_file, find_room, read_interpreter, read_resident_data,
    link_program;

void mcp_begin_program(struct mcp *mcp, struct schedule_entry *entry)
{
    struct mix_entry *vacant = NULL;
    uint32_t count = 0;

    FOR_EACH (program, mcp->tables->mix) {
        if (program->scheduled && !program->has_begun)
            return;
        count += program->scheduled != 0;
        if (!program->scheduled && !vacant)
            vacant = program;
    }
    if (!vacant || count >= mcp->tables->mix_limit)
        return;
    memset(vacant, 0, sizeof *vacant);
    vacant->scheduled = NUMBER_OF(mcp->tables->schedule, entry);
    vacant->job = entry->job;
    vacant->priority = entry->priority;
    vacant->program_file =
        entry->verb == VERB_COMPILE
            ? SYSTEM_FILE_COMPILER
            : directory_look_up(mcp, TEXT_OF(entry->name), ANY_PROGRAM, entry->job);
    directory_use(mcp, vacant->program_file);
    descriptor_set(mcp->memory, mcp_reference(mcp, mcp_task_of(mcp, vacant)->disk_descriptor),
                   DESCRIPTOR_JOB, mcp_job(mcp, entry->job)->number);
    mcp_start_task(mcp, mcp_task_of(mcp, vacant), read_head);
}

static const struct directory_entry *program_file(const struct mcp *mcp,
                                                  const struct mix_entry *program)
{
    return directory_entry(mcp, program->program_file);
}

static struct wait read_head(struct mcp *mcp, struct task *task)
{
    const struct directory_entry *file = program_file(mcp, mcp_program_of(mcp, task));
    uint32_t words = (uint32_t)smaller(file->segments * SEGMENT_WORDS, SLANG_MAX_HEAD_WORDS);

    if (mcp_spo_is_behind(mcp))
        return wait_for(WAIT_SPO, read_head);
    return mcp_disk_io(mcp, task,
                       (struct disk_transfer){OP_READ, file->disk_address,
                                              mcp_address(mcp, mcp->tables->program_head), words},
                       make_overlay_file);
}

static bool decode_head(const struct mcp *mcp, struct slang_program *head)
{
    return slang_read_head(mcp->tables->program_head, SLANG_MAX_HEAD_WORDS, head,
                           &(struct error){""});
}

static struct wait make_overlay_file(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    struct new_file file = {"", FILE_OVERLAY, .job = program->job};
    struct slang_program head;

    if (!decode_head(mcp, &head))
        return MCP_FAIL(mcp, task, "INVALID PROGRAM FILE");
    for (uint32_t i = 1; i < head.segment_count[SLANG_DATA]; i++)
        file.segments += directory_segments_for(head.segments[SLANG_DATA][i].words);
    if (file.segments && !(program->overlay_file = directory_create(mcp, file)))
        return mcp_await_disk(mcp, task, make_overlay_file);
    return go_to(find_room);
}

/* Room for its two largest data segments, unless a MEMORY statement says otherwise. */
static uint32_t dynamic_words(const struct slang_program *head, uint32_t asked)
{
    uint64_t first = 0, second = 0;

    for (uint32_t i = 1; i < head->segment_count[SLANG_DATA]; i++) {
        uint64_t words = LINK_WORDS + head->segments[SLANG_DATA][i].words;

        second = larger(second, smaller(first, words));
        first = larger(first, words);
    }
    return (uint32_t)(first && asked ? larger(first, asked) : first + second);
}

static uint32_t largest_code(const struct slang_program *head)
{
    uint64_t words = 0;

    for (uint32_t i = 0; i < head->segment_count[SLANG_CODE]; i++)
        words = larger(words, LINK_WORDS + head->segments[SLANG_CODE][i].words);
    return (uint32_t)words;
}

/* The save space that a program needs, in up to three blocks; none for what it can share. */
struct needs {
    uint32_t structure, code_dictionary, interpreter;
    uint32_t dynamic;           /* part of the structure */
    uint32_t shared_dictionary; /* its address */
    uint32_t spare;             /* the largest segment of any program in the mix, or of the MCP */
};

static struct needs needs_of(const struct mcp *mcp, const struct mix_entry *program,
                             const struct slang_program *head)
{
    const struct interpreter_entry *interpreter = &mcp->tables->interpreters[INTERPRETER_SLANG];
    struct needs needs = {
        .dynamic = dynamic_words(head, mcp_scheduled(mcp, program)->dynamic_words),
        .interpreter = interpreter->users ? 0 : interpreter->words,
        .spare = (uint32_t)larger(largest_code(head), mcp_largest_segment(mcp->choices.version)),
    };

    needs.structure = head->segments[SLANG_DATA][0].words + needs.dynamic + NUCLEUS_WORDS +
                      head->segment_count[SLANG_DATA] * ENTRY_WORDS;
    for (uint32_t i = 0; i < head->file_count; i++)
        needs.structure += mcp_file_words(head, &head->files[i]);
    FOR_EACH (other, mcp->tables->mix) {
        if (other->nucleus && other->program_file == program->program_file)
            needs.shared_dictionary = other->code_dictionary;
        if (other->nucleus)
            needs.spare = (uint32_t)larger(needs.spare, other->largest_segment);
    }
    if (!needs.shared_dictionary)
        needs.code_dictionary = head->segment_count[SLANG_CODE] * ENTRY_WORDS;
    return needs;
}

/* With a link for each block, and one for whatever is left over. */
static uint32_t total_of(struct needs needs)
{
    return needs.structure + needs.code_dictionary + needs.interpreter + 4 * LINK_WORDS;
}

static uint32_t take_save_space(struct mcp *mcp, uint32_t *link, uint32_t words)
{
    uint32_t address = linked_take(mcp->memory, &mcp->tables->linked, *link, words, LINK_SAVE);

    *link = linked_next(mcp->memory, &mcp->tables->linked, *link);
    s_memory_fill(mcp->memory, S_FIELDS(address), S_FIELDS(words), 0);
    return address;
}

static void fill_dictionary(struct mcp *mcp, const struct mix_entry *program,
                            const struct slang_program *head, enum slang_segment_kind kind)
{
    for (uint32_t i = 0; i < head->segment_count[kind]; i++) {
        struct system_descriptor *entry = mcp_segment(mcp, program, kind, i);

        entry->words = head->segments[kind][i].words;
        entry->disk_address = program_file(mcp, program)->disk_address +
                              head->segments[kind][i].start / SEGMENT_WORDS;
    }
}

static void lay_out_files(struct mcp *mcp, struct mix_entry *program,
                          const struct slang_program *head, uint32_t address)
{
    const struct schedule_entry *entry = mcp_scheduled(mcp, program);

    program->files = head->file_count;
    for (uint32_t i = 0; i < head->file_count; i++) {
        program->file_dictionary[i] = address;
        address += mcp_file_words(head, &head->files[i]);
        mcp_lay_out_file(mcp_fib(mcp, program, i), head, &head->files[i]);
        FOR_EACH (equation, entry->equations) {
            if (strcmp(TEXT_OF(equation->file), head->files[i].name) == 0)
                SET_TEXT(mcp_fib(mcp, program, i)->label, TEXT_OF(equation->label));
        }
    }
}

static void build(struct mcp *mcp, struct mix_entry *program, const struct slang_program *head,
                  struct needs needs, uint32_t link)
{
    if (needs.interpreter)
        mcp->tables->interpreters[INTERPRETER_SLANG].address =
            take_save_space(mcp, &link, needs.interpreter);
    mcp_use_interpreter(mcp, INTERPRETER_SLANG, 1);
    program->code_dictionary = needs.shared_dictionary
                                   ? needs.shared_dictionary
                                   : take_save_space(mcp, &link, needs.code_dictionary);
    program->base = take_save_space(mcp, &link, needs.structure);
    program->resident_words = head->segments[SLANG_DATA][0].words;
    program->largest_segment = largest_code(head);
    linked_create(mcp->memory, &program->dynamic, program->base + program->resident_words,
                  needs.dynamic);
    program->nucleus = S_FIELDS(program->dynamic.end);
    s_memory_set_field(mcp->memory, program->nucleus + RSN_MIX, mcp_mix_number(mcp, program));
    program->data_dictionary = program->dynamic.end + NUCLEUS_WORDS;
    program->code_segments = head->segment_count[SLANG_CODE];
    program->data_segments = head->segment_count[SLANG_DATA];
    fill_dictionary(mcp, program, head, SLANG_DATA);
    if (!needs.shared_dictionary)
        fill_dictionary(mcp, program, head, SLANG_CODE);
    lay_out_files(mcp, program, head,
                  program->data_dictionary + program->data_segments * ENTRY_WORDS);
}

static const char *unknown_equation(const struct schedule_entry *entry,
                                    const struct slang_program *head, struct table_text *name)
{
    FOR_EACH (equation, entry->equations) {
        bool is_known = false;

        *name = table_text(equation->file, FILE_NAME_CHARACTERS);
        for (uint32_t i = 0; i < head->file_count; i++)
            is_known |= strcmp(name->text, head->files[i].name) == 0;
        if (*name->text && !is_known)
            return name->text;
    }
    return NULL;
}

static struct wait lack_room(struct mcp *mcp, struct task *task, struct needs needs)
{
    uint32_t there = mcp_linked_words(mcp->choices);

    FOR_EACH (other, mcp->tables->mix) {
        if (other->nucleus)
            return wait_for(WAIT_ROOM, find_room);
    }
    return MCP_FAIL(mcp, task, "NO MEMORY: IT NEEDS %u BYTES, AND THE MCP LEAVES %u",
                    (total_of(needs) + needs.spare) * SLANG_WORD_CHARACTERS,
                    there * SLANG_WORD_CHARACTERS);
}

/* Only save space is counted, so the code of the mix may overcommit what is left. */
static struct wait find_room(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    struct linked_area *area = &mcp->tables->linked;
    struct slang_program head;
    struct table_text name;

    if (!decode_head(mcp, &head))
        return MCP_FAIL(mcp, task, "INVALID PROGRAM FILE");
    if (!mcp_is_compiler(mcp, program) &&
        unknown_equation(mcp_scheduled(mcp, program), &head, &name))
        return MCP_FAIL(mcp, task, "IT HAS NO FILE %s TO EQUATE", name.text);

    struct needs needs = needs_of(mcp, program, &head);
    struct linked_room room =
        linked_search_for_save(mcp->memory, area, total_of(needs), needs.spare);

    if (!room.link)
        return lack_room(mcp, task, needs);
    if (room.victim && linked_link(mcp->memory, room.victim)->type == LINK_HELD)
        return wait_for(WAIT_MEMORY, find_room);
    if (room.victim) {
        mcp_overlay(mcp, area, room.victim);
        return go_to(find_room);
    }
    build(mcp, program, &head, needs, room.link);
    return go_to(needs.interpreter ? read_interpreter : read_resident_data);
}

static struct wait read_interpreter(struct mcp *mcp, struct task *task)
{
    const struct interpreter_entry *entry = &mcp->tables->interpreters[INTERPRETER_SLANG];
    uint32_t disk_address = directory_entry(mcp, SYSTEM_FILE_SLANG_INTERPRETER)->disk_address;

    return mcp_disk_io(mcp, task,
                       (struct disk_transfer){OP_READ, disk_address, entry->address, entry->words},
                       read_resident_data);
}

static struct wait read_resident_data(struct mcp *mcp, struct task *task)
{
    const struct mix_entry *program = mcp_program_of(mcp, task);
    struct system_descriptor *data =
        TABLE_AT(mcp->memory, struct system_descriptor, program->data_dictionary);

    data->presence = SEGMENT_PRESENT;
    data->address = program->base;
    return mcp_disk_io(
        mcp, task, (struct disk_transfer){OP_READ, data->disk_address, data->address, data->words},
        link_program);
}

static struct wait link_program(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    struct mcp_time now = mcp_time(mcp);

    program->has_begun = true;
    mcp->tables->schedule_changed = true;
    mcp_set_priority(mcp, program, program->priority);
    mcp_tell(mcp, program, "BOJ. PR = %u. TIME = %02u:%02u:%02u", program->priority, now.hour,
             now.minute, now.second);
    return go_to(mcp_resume);
}

/* The search for room is resident, since it may overlay the rest of BOJ. */
const struct step mcp_boj_steps[] = {
    {"BOJ.HEAD", read_head, MCP_BOJ},
    {"BOJ.OVERLAYS", make_overlay_file, MCP_BOJ},
    {"BOJ.ROOM", find_room, MCP_RESIDENT},
    {"BOJ.INTERPRETER", read_interpreter, MCP_BOJ},
    {"BOJ.DATA", read_resident_data, MCP_BOJ},
    {"BOJ.LINK", link_program, MCP_BOJ},
    {0},
};
