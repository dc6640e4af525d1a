/* GISMO's tables, decoded for people. */
#include "mtr/mcp/gismo/soft_io.h"

#include "lib/b1700/trace_analyzer.h"

/* Visits the descriptors of a chain, and of its subchains if it has any. */
struct walk {
    const struct s_memory *memory;
    uint32_t first, at;
    uint32_t lock; /* of the subchain that it is in */
    unsigned steps;
};

static bool walk_on(struct walk *walk)
{
    uint32_t at = walk->at;

    if (descriptor_get(walk->memory, at, DESCRIPTOR_OP) == DESCRIPTOR_OP_LOCK && at != walk->lock) {
        walk->lock = at;
        walk->at = descriptor_get(walk->memory, at, DESCRIPTOR_A);
    } else {
        walk->at = descriptor_link(walk->memory, at);
    }
    return walk->at >= GISMO_END && walk->at != walk->first && ++walk->steps < MOST_LINKS;
}

static uint32_t scratchpad(const struct s_memory *memory, unsigned channel, enum scratchpad field)
{
    return s_memory_field(memory, scratchpad_address(channel, field));
}

static uint32_t entry_of(const struct s_memory *memory, unsigned channel)
{
    return s_memory_field(memory, channel_entry_address(channel));
}

static bool is_waiting_for(const struct s_memory *memory, uint32_t reference, unsigned channel)
{
    uint32_t rs = descriptor_get(memory, reference, DESCRIPTOR_RS);
    uint32_t op_code = descriptor_get(memory, reference, DESCRIPTOR_OP) & OP_OPERATOR;

    return (rs & RS_STATUS) == RS_READY && (rs & RS_CHANNEL) == channel && op_code != OP_PAUSE &&
           op_code != OP_TEST;
}

/* The ready descriptors, other than tests. Those of an exchange count for its primary. */
static unsigned count_waiting(const struct s_memory *memory, unsigned channel)
{
    uint32_t entry = entry_of(memory, channel);
    uint32_t first =
        entry & CHANNEL_KEEP_LINKING
            ? s_memory_field(memory, channel_entry_address(channel) + CHANNEL_ENTRY_HEAD)
            : scratchpad(memory, channel, SCRATCHPAD_REFERENCE);
    struct walk walk = {.memory = memory, .first = first, .at = first};
    unsigned count = 0;

    if (first < GISMO_END || !(entry & (CHANNEL_KEEP_LINKING | CHANNEL_BUSY)))
        return 0;
    do
        count += is_waiting_for(memory, walk.at, channel);
    while (walk_on(&walk));
    return count;
}

static uint32_t op_in_hand(const struct s_memory *memory, unsigned channel)
{
    if (scratchpad(memory, channel, SCRATCHPAD_NOTES) & NOTE_PAUSING)
        return OP_PAUSE;
    return descriptor_get(memory, scratchpad(memory, channel, SCRATCHPAD_REFERENCE), DESCRIPTOR_OP);
}

/* To wait for something outside the machine is not work, though it keeps a control busy. */
static bool is_working(const struct s_memory *memory, unsigned channel)
{
    uint32_t op_code = op_in_hand(memory, channel) & OP_OPERATOR;
    uint32_t id = gismo_device_id(memory, channel);

    if (scratchpad(memory, channel, SCRATCHPAD_STEP) != STEP_IN_PROCESS || op_code == OP_TEST)
        return false;
    return op_code != OP_READ || (id != CONTROL_SPO && id != CONTROL_SINGLE_LINE);
}

void gismo_read_gauges(struct memory_view view, struct machine_gauges *gauges)
{
    struct s_memory memory = s_memory_view(view.words, view.count);

    for (unsigned channel = 0; channel < SOFT_IO_CHANNELS; channel++) {
        if (!(entry_of(&memory, channel) & CHANNEL_INITIALIZED))
            continue;
        gauges->waiting[channel] = (uint16_t)count_waiting(&memory, channel);
        gauges->working[channel] =
            is_working(&memory, channel) && !(entry_of(&memory, channel) & CHANNEL_POWER_OFF);
    }
}

static void show_work(const struct s_memory *memory, unsigned channel, struct buffer *text)
{
    unsigned waiting = count_waiting(memory, channel);

    if (entry_of(memory, channel) & CHANNEL_BUSY) {
        buffer_printf(text, "; descriptor %06X, ",
                      scratchpad(memory, channel, SCRATCHPAD_REFERENCE));
        trace_explain_op(op_in_hand(memory, channel), text);
    }
    if (waiting)
        buffer_printf(text, "; %u waiting", waiting);
    buffer_append_char(text, '\n');
}

void gismo_show_channels(struct memory_view view, struct buffer *text)
{
    struct s_memory memory = s_memory_view(view.words, view.count);

    buffer_append_text(text, "CH  ID  ENTRY   HEAD    STATE\n");
    for (unsigned channel = 0; channel < SOFT_IO_CHANNELS; channel++) {
        if (!(entry_of(&memory, channel) & CHANNEL_INITIALIZED))
            continue;
        buffer_printf(text, "%2u  %02X  %06X  %06X  ", channel,
                      gismo_device_id(&memory, channel) & RESULT_DEVICE_ID,
                      entry_of(&memory, channel),
                      s_memory_field(&memory, channel_entry_address(channel) + CHANNEL_ENTRY_HEAD));
        trace_explain_channel_entry(entry_of(&memory, channel), text);
        show_work(&memory, channel, text);
    }
    buffer_printf(text, "Soft I/O has used %.3f ms of the processor.\n",
                  (double)s_memory_time(&memory, GISMO_SOFT_IO_TIME) / MILLISECOND_NS);
}

void gismo_show_waits(struct memory_view view, struct buffer *text)
{
    struct s_memory memory = s_memory_view(view.words, view.count);

    for (unsigned channel = 0; channel < SOFT_IO_CHANNELS; channel++) {
        uint32_t entry = entry_of(&memory, channel);
        bool is_stalled = entry & CHANNEL_POWER_OFF && entry & CHANNEL_BUSY;

        if (!is_stalled && !is_working(&memory, channel) && !count_waiting(&memory, channel))
            continue;
        buffer_printf(text, "channel %u: ", channel);
        trace_explain_channel_entry(entry, text);
        show_work(&memory, channel, text);
    }
}

static void show_nucleus(const struct s_memory *memory, const char *place, uint32_t nucleus,
                         struct buffer *text)
{
    buffer_printf(text, "%-8s %06X  mix %u, priority %u", place, nucleus,
                  s_memory_field(memory, nucleus + RSN_MIX),
                  s_memory_field(memory, nucleus + RSN_PRIORITY));
    for (uint32_t i = 0; i < RSN_MOST_EVENTS; i++) {
        uint32_t event = s_memory_field(memory, nucleus + RSN_EVENTS + S_FIELDS(i));

        if (event)
            buffer_printf(text, ", event %06X", event);
    }
    buffer_append_char(text, '\n');
}

static void show_messages(const struct s_memory *memory, enum message_queue queue,
                          struct buffer *text)
{
    static const char *const queues[MESSAGE_QUEUES] = {"SMQ", "MMQ", "HI PRI"};
    static const char *const kinds[GISMO_FIRST_MCP_KIND] = {
        [GISMO_IO_COMPLETE] = "I/O complete",
        [GISMO_POWER_OFF] = "power off",
        [GISMO_POWER_ON] = "power on",
        [GISMO_POCKET_NOT_LINKED] = "no linking after a pocket select",
        [GISMO_MESSAGES_LOST] = "messages lost",
    };

    for (uint32_t i = 0; i < MESSAGE_QUEUE_SIZE; i++) {
        struct gismo_message message = gismo_peek_message(memory, queue, i);

        if (message.kind != GISMO_NO_MESSAGE)
            buffer_printf(text, "%-8s %06X  channel %u, %s\n", queues[queue], message.address,
                          message.channel,
                          message.kind < GISMO_FIRST_MCP_KIND ? kinds[message.kind] : "the MCP's");
    }
}

void gismo_show_queues(struct memory_view view, struct buffer *text)
{
    static const char *const names[RUN_QUEUES] = {
        [RUN_READY_Q] = "READY.Q", [RUN_SCQ] = "SCQ", [RUN_MCQ] = "MCQ", [RUN_WAIT_Q] = "WAIT.Q"};
    struct s_memory memory = s_memory_view(view.words, view.count);

    buffer_append_text(text, "QUEUE    ADDRESS\n");
    if (nucleus_at(&memory, GISMO_RUNNING))
        show_nucleus(&memory, "running", nucleus_at(&memory, GISMO_RUNNING), text);
    for (enum run_queue queue = RUN_READY_Q; queue < RUN_QUEUES; queue++) {
        uint32_t nucleus = run_queue_first(&memory, queue);

        for (unsigned i = 0; nucleus && i < MOST_LINKS; i++) {
            show_nucleus(&memory, names[queue], nucleus, text);
            nucleus = nucleus_at(&memory, nucleus + RSN_LINK);
        }
    }
    for (enum message_queue queue = 0; queue < MESSAGE_QUEUES; queue++)
        show_messages(&memory, queue, text);
}

void gismo_show_trace(struct memory_view view, struct buffer *text)
{
    struct s_memory memory = s_memory_view(view.words, view.count);

    trace_explain_table(&memory, text);
}
