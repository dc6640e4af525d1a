/* Cold start and clear/start, and the housekeeping that goes on from them. */
#include "lib/b1700/wiring.h"
#include "mtr/mcp/files.h"

#include <ctype.h>

enum {
    GISMO_BYTES = 3400,
    CLEAR_START_BYTES = 2000,
};

static mcp_step test_channel, channel_tested, write_compiler, write_directory, clear_start,
    start_system, keep_house;

static void make_disk_descriptor(struct mcp *mcp, struct task *task)
{
    gismo_make_descriptor(mcp->gismo, mcp_reference(mcp, task->disk_descriptor));
    gismo_link(mcp->gismo, mcp_reference(mcp, mcp->tables->disk_queue),
               mcp_reference(mcp, task->disk_descriptor));
}

struct wait mcp_cold_start(struct mcp *mcp, struct task *task)
{
    struct mcp_tables *tables = mcp->tables;

    (void)task;
    if (gismo_trace_bits(mcp->choices.trace))
        gismo_start_trace(mcp->gismo, mcp_bits(mcp, tables->trace_table), mcp->choices.trace);
    gismo_make_head(mcp->gismo, mcp_reference(mcp, tables->disk_queue));
    FOR_EACH (each, tables->tasks) {
        if (mcp_is_program_task(mcp, each) || each >= &tables->tasks[HOUSEKEEPING_TASK])
            make_disk_descriptor(mcp, each);
    }
    tables->channels_to_test = (1U << SOFT_IO_CHANNELS) - 1;
    return go_to(test_channel);
}

static struct wait test_channel(struct mcp *mcp, struct task *task)
{
    uint32_t channel = (uint32_t)__builtin_ctz(mcp->tables->channels_to_test | S_BIT(0));

    mcp->tables->channels_to_test &= mcp->tables->channels_to_test - 1;
    task->count = channel % SOFT_IO_CHANNELS;
    if (gismo_device_id(mcp->memory, task->count))
        return go_to(channel_tested);
    task->reference = mcp_reference(mcp, mcp->tables->test_descriptor);
    task->recovery = RECOVERY_NONE;
    gismo_make_descriptor(mcp->gismo, task->reference);
    descriptor_set(mcp->memory, task->reference, DESCRIPTOR_OP, OP_TEST);
    gismo_initiate(mcp->gismo, task->count, task->reference, RS_INTERRUPT);
    return wait_for(WAIT_TEST, channel_tested);
}

static mcp_step *first_step_for(enum control_id id)
{
    return id == CONTROL_SPO       ? mcp_serve_spo
           : id == CONTROL_READER  ? mcp_serve_reader
           : id == CONTROL_PRINTER ? mcp_serve_printer
           : id == CONTROL_TAPE    ? mcp_serve_tape
                                   : NULL;
}

static void put_in_service(struct mcp *mcp, struct ioat_entry *unit)
{
    struct task *task = mcp_task_of_unit(mcp, unit);
    uint32_t segments = wiring_of_channel(mcp->gismo->installation, unit->channel).segments;
    uint32_t disk_address = (NUMBER_OF(mcp->tables->ioat, unit) - 1) << DISK_ADDRESS_SHIFT;
    uint32_t reserved = disk_address == mcp->tables->system_disk ? DISK_TABLE_SEGMENTS : 0;

    if (control_is_disk(unit->id))
        directory_add_space(mcp, disk_address + reserved, segments - reserved);
    if (first_step_for(unit->id))
        make_disk_descriptor(mcp, task);
    if (first_step_for(unit->id) && mcp->tables->is_up)
        mcp_start_task(mcp, task, first_step_for(unit->id));
}

static void enter_in_ioat(struct mcp *mcp, const Gh__UnitConfig *device, enum control_id id)
{
    struct table_text name = {0};
    bool has_disk = false;

    for (size_t i = 0; i < FILE_NAME_CHARACTERS && device->name[i]; i++)
        name.text[i] = (char)toupper((unsigned char)device->name[i]);
    FOR_EACH (unit, mcp->tables->ioat) {
        has_disk |= control_is_disk(unit->id);
        if (unit->id && unit->channel == device->channel && unit->number == device->address)
            return;
        if (unit->id)
            continue;
        SET_TEXT(unit->name, name.text);
        unit->id = id;
        unit->channel = device->channel;
        unit->number = device->address;
        gismo_make_descriptor(mcp->gismo, mcp_reference(mcp, unit->descriptor));
        gismo_make_descriptor(mcp->gismo, mcp_reference(mcp, unit->second_descriptor));
        if (control_is_disk(id) && !has_disk)
            mcp->tables->system_disk = (NUMBER_OF(mcp->tables->ioat, unit) - 1)
                                       << DISK_ADDRESS_SHIFT;
        put_in_service(mcp, unit);
        return;
    }
}

static void set_up_channel(struct mcp *mcp, uint32_t channel, enum control_id id, uint32_t primary)
{
    uint32_t head = control_is_disk(id) ? mcp_reference(mcp, mcp->tables->disk_queue) : 0;

    if (id == CONTROL_TAPE)
        head = mcp_reference(mcp, mcp->tables->tape_chains[primary % SOFT_IO_CHANNELS]);
    if (id == CONTROL_TAPE && primary == channel)
        gismo_make_head(mcp->gismo, head);
    gismo_set_up_channel(mcp->gismo, channel, id, head);
    gismo_join_exchange(mcp->gismo, primary, channel);
}

/* A control that has no power now is entered all the same, so that it can be used when it has. */
static struct wait channel_tested(struct mcp *mcp, struct task *task)
{
    const Gh__Installation *installation = mcp->gismo->installation;
    uint32_t channel = task->count % SOFT_IO_CHANNELS;
    struct channel_wiring wiring = wiring_of_channel(installation, channel);
    enum control_id answered = gismo_device_id(mcp->memory, channel);
    enum control_id id = answered ? answered : wiring.id;

    if (id && !(s_memory_field(mcp->memory, channel_entry_address(channel)) & CHANNEL_INITIALIZED))
        set_up_channel(mcp, channel, id, wiring.primary);
    for (size_t i = 0; id && i < installation->n_units; i++) {
        const Gh__UnitConfig *device = installation->units[i];

        if (device->on_channel && device->channel == channel &&
            (device->address || !control_has_drives(id)))
            enter_in_ioat(mcp, device, id);
    }
    if (mcp->tables->channels_to_test)
        return go_to(test_channel);
    return go_to(mcp->tables->is_up ? keep_house : write_compiler);
}

static uint32_t segments_of_mcp(enum mcp_segment end)
{
    uint32_t segments = 0;

    for (enum mcp_segment segment = 0; segment < end; segment++)
        segments += directory_segments_for(WORDS_FOR(mcp_segment_sizes[segment].bytes));
    return segments;
}

static void make_system_file(struct mcp *mcp, const char *name, uint32_t words)
{
    mcp->tables->last_drive = (mcp->tables->system_disk >> DISK_ADDRESS_SHIFT) + IOAT_ENTRIES - 1;
    directory_create(
        mcp, (struct new_file){name, FILE_SYSTEM, .segments = directory_segments_for(words)});
}

/* The system's own code is C, so its files hold only zeros, but for the compiler's PPB. */
static struct wait write_compiler(struct mcp *mcp, struct task *task)
{
    struct slang_program compiler;

    mcp_describe_compiler(&compiler);
    make_system_file(mcp, "GISMO", WORDS_FOR(GISMO_BYTES));
    make_system_file(mcp, "CLEAR/START", WORDS_FOR(CLEAR_START_BYTES));
    make_system_file(mcp, "MCP", segments_of_mcp(MCP_SEGMENTS) * SEGMENT_WORDS);
    make_system_file(mcp, "MCP/INTERP", WORDS_FOR(SDL_INTERPRETER_BYTES));
    make_system_file(mcp, "SLANG/INTERP", WORDS_FOR(SLANG_INTERPRETER_BYTES));
    make_system_file(mcp, "SLANG", compiler.words);
    if (mcp_is_mcp_i(mcp))
        make_system_file(mcp, "MCP/SWAP", 2 * (mcp_linked_words(mcp->choices) + SEGMENT_WORDS));
    slang_write_head(&compiler, mcp->tables->program_head);
    return mcp_disk_io(
        mcp, task,
        (struct disk_transfer){OP_WRITE, directory_entry(mcp, SYSTEM_FILE_COMPILER)->disk_address,
                               mcp_address(mcp, mcp->tables->program_head),
                               slang_head_words(&compiler)},
        write_directory);
}

static struct wait move_directory(struct mcp *mcp, struct task *task, uint32_t op, uint32_t first,
                                  uint32_t end, mcp_step *next)
{
    memset(mcp->tables->disk_changed + first, 0, (end - first) * sizeof(uint64_t));
    return mcp_disk_io(
        mcp, task,
        (struct disk_transfer){op, mcp->tables->system_disk + first,
                               mcp_address(mcp, &mcp->tables->disk) + first * SEGMENT_WORDS,
                               (end - first) * SEGMENT_WORDS},
        next);
}

static struct wait write_directory(struct mcp *mcp, struct task *task)
{
    return move_directory(mcp, task, OP_WRITE, 0, DISK_TABLE_SEGMENTS, clear_start);
}

/* Clear/start knows of the disk only what cold start has left on it. */
static struct wait clear_start(struct mcp *mcp, struct task *task)
{
    memset(&mcp->tables->disk, 0, sizeof mcp->tables->disk);
    return move_directory(mcp, task, OP_READ, 0, DISK_TABLE_SEGMENTS, start_system);
}

static struct wait start_system(struct mcp *mcp, struct task *task)
{
    struct mcp_tables *tables = mcp->tables;
    const Gh__Installation *installation = mcp->gismo->installation;

    (void)task;
    linked_create(mcp->memory, &tables->linked, LINKED_AREA_ADDRESS,
                  mcp_linked_words(mcp->choices));
    for (enum mcp_segment segment = 0; segment < MCP_SEGMENTS; segment++) {
        tables->mcp_dictionary[segment].words = WORDS_FOR(mcp_segment_sizes[segment].bytes);
        tables->mcp_dictionary[segment].disk_address =
            directory_entry(mcp, SYSTEM_FILE_MCP)->disk_address + segments_of_mcp(segment);
    }
    SET_TEXT(tables->page_mark, ((char[]){PAGE_MARK, '\0'}));
    tables->memory_bytes = mcp->choices.memory_bytes;
    tables->mix_limit = mcp_is_mcp_i(mcp) ? 1 : MIX_ENTRIES;
    tables->is_up = true;
    FOR_EACH (unit, tables->ioat) {
        if (first_step_for(unit->id))
            mcp_start_task(mcp, mcp_task_of_unit(mcp, unit), first_step_for(unit->id));
    }
    mcp_spout(mcp, "B1700 MCP %s. %uK BYTES. CLEAR/START COMPLETE", mcp_is_mcp_i(mcp) ? "I" : "II",
              tables->memory_bytes / K_BYTES);
    for (size_t i = 0; i < installation->n_deadstart; i++)
        mcp_take_typed(mcp, installation->deadstart[i]);
    return go_to(keep_house);
}

static struct wait keep_house(struct mcp *mcp, struct task *task)
{
    const uint64_t *changed = mcp->tables->disk_changed;
    uint32_t first = 0;

    if (mcp->tables->channels_to_test)
        return go_to(test_channel);
    while (first < DISK_TABLE_SEGMENTS && !changed[first])
        first++;

    uint32_t end = first;

    while (end < DISK_TABLE_SEGMENTS && changed[end])
        end++;
    if (first == end)
        return wait_for(WAIT_HOUSEKEEPING, keep_house);
    return move_directory(mcp, task, OP_WRITE, first, end, keep_house);
}

const struct step mcp_start_steps[] = {
    {"COLD.START", mcp_cold_start, MCP_RESIDENT},
    {"TEST.CHANNEL", test_channel, MCP_RESIDENT},
    {"CHANNEL.TESTED", channel_tested, MCP_RESIDENT},
    {"COLD.FILES", write_compiler, MCP_RESIDENT},
    {"COLD.DIRECTORY", write_directory, MCP_RESIDENT},
    {"CLEAR.START", clear_start, MCP_RESIDENT},
    {"START.SYSTEM", start_system, MCP_RESIDENT},
    {"KEEP.HOUSE", keep_house, MCP_RESIDENT},
    {0},
};
