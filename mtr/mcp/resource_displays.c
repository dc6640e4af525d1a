/* Displays of the resources: disk, peripherals, memory and M-memory. */
#include "mtr/mcp/displays.h"

#include "mtr/mcp/jobs.h"

static void show_disk_address(const struct mcp_tables *tables, uint32_t address,
                              struct buffer *text)
{
    buffer_printf(text, "AT %s %u\n",
                  TEXT_OF(ENTRY(tables->ioat, (address >> DISK_ADDRESS_SHIFT) + 1)->name),
                  address & DISK_SEGMENT_MASK);
}

static bool is_named(const char *file, const char *name)
{
    size_t length = strlen(name);

    return !length || (strncmp(file, name, length) == 0 && (!file[length] || file[length] == '/'));
}

void mcp_show_files(struct memory_view view, const char *name, struct buffer *text)
{
    static const char *const kinds[FILE_KINDS] = {
        "", "SYSTEM", "PROGRAM", "DATA", "DECK", "PROGRAM", "BACKUP", "OVERLAYS", "REMOVED",
    };
    const struct mcp_tables *tables = mcp_tables_in(view);
    size_t before = text->size;

    FOR_EACH (file, tables->disk.directory) {
        if (file->kind == FILE_NONE || !is_named(TEXT_OF(file->name), name))
            continue;
        buffer_printf(text, "%-*s %-8s ", FILE_NAME_CHARACTERS, TEXT_OF(file->name),
                      kinds[file->kind % FILE_KINDS]);
        if (file->job)
            buffer_printf(text, "OF JOB %u, ", ENTRY(tables->jobs, file->job)->number);
        if (file->record)
            buffer_printf(text, "%u RECORDS OF %u, ", file->records, file->record);
        buffer_printf(text, "%u SEGMENTS ", file->segments);
        show_disk_address(tables, file->disk_address, text);
    }
    if (text->size == before)
        buffer_printf(text, "%s IS NOT ON DISK\n", *name ? name : "THE DIRECTORY");
}

static void show_directory(struct memory_view view, struct buffer *text)
{
    mcp_show_files(view, "", text);
}

void mcp_show_available(struct memory_view view, struct buffer *text)
{
    FOR_EACH (space, mcp_tables_in(view)->disk.available) {
        if (space->segments) {
            buffer_printf(text, "%u SEGMENTS AVAILABLE ", space->segments);
            show_disk_address(mcp_tables_in(view), space->disk_address, text);
        }
    }
}

static void show_tape(const struct ioat_entry *unit, struct buffer *text)
{
    if (unit->tape_state == TAPE_LABELLED)
        buffer_printf(text, " LABELLED %s", TEXT_OF(unit->label));
    else
        buffer_append_text(text, unit->tape_state == TAPE_NOT_READY ? " NOT READY"
                                 : unit->tape_state == TAPE_BLANK   ? " BLANK"
                                                                    : " UNLABELLED");
    if (unit->tape_state != TAPE_NOT_READY && !unit->write_ring)
        buffer_append_text(text, ", NO RING");
}

static const char *kind_of_unit(enum control_id id)
{
    return control_is_disk(id)     ? "DISK"
           : id == CONTROL_TAPE    ? "TAPE"
           : id == CONTROL_SPO     ? "SPO"
           : id == CONTROL_READER  ? "CARD READER"
           : id == CONTROL_PRINTER ? "PRINTER"
           : id == CONTROL_SORTER  ? "READER-SORTER"
                                   : "DATA COMM LINE";
}

void mcp_show_ioat(struct memory_view view, struct buffer *text)
{
    const struct mcp_tables *tables = mcp_tables_in(view);

    FOR_EACH (unit, tables->ioat) {
        if (!unit->id)
            continue;
        buffer_printf(text, "%-10s P-C-U %d-%02o-%o %s", TEXT_OF(unit->name), SOFT_IO_PORT,
                      unit->channel, unit->number, kind_of_unit(unit->id));
        if (unit->id == CONTROL_TAPE)
            show_tape(unit, text);
        if (unit->who)
            buffer_printf(text, ", IN USE BY %s",
                          mcp_program_title(tables, ENTRY(tables->mix, unit->who)).text);
        else if (unit->job)
            buffer_printf(text, ", FOR JOB %u", ENTRY(tables->jobs, unit->job)->number);
        buffer_append_char(text, '\n');
    }
}

void mcp_show_memory_use(struct memory_view view, struct buffer *text)
{
    const struct mcp_tables *tables = mcp_tables_in(view);
    struct s_memory memory = s_memory_view(view.words, view.count);
    uint32_t bytes[LINK_HELD + 1] = {0};

    FOR_EACH_LINK (link, &memory, &tables->linked) {
        const struct memory_link *block = linked_link(&memory, link);

        bytes[block->type % COUNT_OF(bytes)] += block->words * SLANG_WORD_CHARACTERS;
    }
    buffer_printf(text, "%uK BYTES: %u SAVE, %u OVERLAYABLE, %u AVAILABLE, THE REST RESIDENT\n",
                  tables->memory_bytes / K_BYTES, bytes[LINK_SAVE],
                  bytes[LINK_OVERLAYABLE] + bytes[LINK_HELD], bytes[LINK_AVAILABLE]);
    buffer_printf(text, "OVERLAYS: %u OF THE MCP, %u OF CODE, %u OF DATA. SWAPS: %u\n",
                  tables->mcp_overlays, tables->code_overlays, tables->data_overlays,
                  tables->swaps);
}

static void show_owner(const struct mcp_tables *tables, uint32_t address, uint32_t owner,
                       struct buffer *text)
{
    uint32_t mcp_dictionary = offsetof(struct mcp_tables, mcp_dictionary) / sizeof(uint64_t);
    uint32_t segment = (owner - mcp_dictionary) / WORDS_OF(struct system_descriptor);
    const struct interpreter_entry *interpreter = &tables->interpreters[INTERPRETER_SLANG];

    if (segment < MCP_SEGMENTS)
        buffer_printf(text, "  MCP SEGMENT %s", mcp_segment_sizes[segment].name);
    if (interpreter->users && address == interpreter->address)
        buffer_append_text(text, "  SLANG INTERPRETER");
    FOR_EACH (program, tables->mix) {
        struct table_text title = mcp_program_title(tables, program);

        segment = (owner - program->code_dictionary) / WORDS_OF(struct system_descriptor);
        if (program->nucleus && address == program->base)
            buffer_printf(text, "  RUN STRUCTURE OF %s", title.text);
        else if (program->nucleus && address == program->code_dictionary)
            buffer_printf(text, "  CODE DICTIONARY OF %s", title.text);
        else if (program->nucleus && segment < program->code_segments)
            buffer_printf(text, "  CODE SEGMENT %u OF %s", segment, title.text);
    }
}

static void show_linked_memory(struct memory_view view, struct buffer *text)
{
    static const char *const types[] = {"AVL", "OVL", "SAVE", "HELD"};
    const struct mcp_tables *tables = mcp_tables_in(view);
    struct s_memory memory = s_memory_view(view.words, view.count);

    mcp_show_memory_use(view, text);
    FOR_EACH_LINK (link, &memory, &tables->linked) {
        const struct memory_link *block = linked_link(&memory, link);

        buffer_printf(text, "%06X %6u BYTES %s", S_FIELDS(link),
                      block->words * SLANG_WORD_CHARACTERS, types[block->type % COUNT_OF(types)]);
        show_owner(tables, link + LINK_WORDS, block->owner, text);
        buffer_append_text(text, link == tables->linked.left_off ? "  <- LEFT OFF\n" : "\n");
    }
}

static void show_interpreters(struct memory_view view, struct buffer *text)
{
    static const char *const names[INTERPRETERS] = {"SDL", "SLANG"};

    for (size_t i = 0; i < INTERPRETERS; i++) {
        const struct interpreter_entry *entry = &mcp_tables_in(view)->interpreters[i];

        buffer_printf(text, "%-5s %u USERS, %u BYTES, %u IN M-MEMORY, %u NS A CYCLE\n", names[i],
                      entry->users, entry->words * SLANG_WORD_CHARACTERS,
                      entry->m_memory_words * SLANG_WORD_CHARACTERS, entry->cycle_ns);
    }
}

const struct machine_table mcp_machine_tables[] = {
    {"mix", "the programs that have begun", mcp_show_mix},
    {"schedule", "the programs that wait for BOJ", mcp_show_schedule},
    {"links", "the blocks of linked memory", show_linked_memory},
    {"interpreters", "the interpreter dictionary", show_interpreters},
    {"directory", "the disk directory", show_directory},
    {"available", "the disk's available table", mcp_show_available},
    {"ioat", "the I/O assignment table", mcp_show_ioat},
    {"channels", "GISMO's channel table and its descriptors", gismo_show_channels},
    {"queues", "GISMO's message and run structure queues", gismo_show_queues},
    {"trace", "GISMO's trace table", gismo_show_trace},
    {0},
};
