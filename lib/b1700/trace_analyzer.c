/* What trace entries mean, after the operating instructions for the GISMO trace. */
#include "lib/b1700/trace_analyzer.h"

#include "lib/b1700/control.h"
#include "lib/b1700/descriptor.h"
#include "lib/b1700/gismo_area.h"

enum {
    TENTHS = 10,
    SECONDS = 60,
    MINUTES = 60,
    EXAMINE_HALF_BITS = 12,
};

struct bit_name {
    uint32_t bit;
    const char *name;
};

/* The list ends with a null name. */
static void name_bits(uint32_t value, const struct bit_name *names, struct buffer *text)
{
    for (; names->name; names++)
        if (value & names->bit)
            buffer_printf(text, ", %s", names->name);
}

/* Variants mean different things to different controls, and an entry does not say which it is. */
void trace_explain_op(uint32_t op, struct buffer *text)
{
    static const struct bit_name waits[] = {
        {OP_WAIT_READY, "for ready"},
        {OP_WAIT_NOT_READY, "for not ready"},
        {OP_WAIT_INPUT, "for input"},
        {0},
    };
    static const struct bit_name operators[] = {
        {OP_READ, "read"},
        {OP_SPACE, "space"},
        {OP_WRITE, "write"},
        {OP_REWIND, "rewind"},
        {OP_TEST, "test"},
        {OP_PAUSE, "pause"},
        {0},
    };
    const struct bit_name *found = operators;

    while (found->name && found->bit != (op & OP_OPERATOR))
        found++;
    buffer_append_text(text, found->name ? found->name : "another operator");
    if ((op & OP_OPERATOR) == OP_TEST && op & OP_WAITS) {
        buffer_append_text(text, " and wait");
        name_bits(op, waits, text);
    }
    if (op & OP_UNIT)
        buffer_printf(text, ", unit %u", op & OP_UNIT);
}

void trace_explain_channel_entry(uint32_t entry, struct buffer *text)
{
    static const struct bit_name names[] = {
        {CHANNEL_PENDING, "pending"},
        {CHANNEL_EXCEPTION_IDLE, "exception idle"},
        {CHANNEL_TIMER, "timer"},
        {CHANNEL_OVERRIDE, "override"},
        {CHANNEL_PAUSE, "pause"},
        {CHANNEL_KEEP_LINKING, "keep linking"},
        {CHANNEL_TO_PAUSE, "to pause"},
        {CHANNEL_POWER_OFF, "power off"},
        {CHANNEL_TYPE_DISK, "disk"},
        {CHANNEL_TYPE_TAPE, "tape"},
        {0},
    };

    buffer_append_text(text, entry & CHANNEL_BUSY ? "busy" : "idle");
    if (!(entry & CHANNEL_INITIALIZED))
        buffer_append_text(text, ", not initialized");
    name_bits(entry, names, text);
    if (entry & CHANNEL_EXCHANGE)
        buffer_printf(text, ", exchange to channel %u", entry & CHANNEL_LINK);
}

/* Only these bits are the same for every control. */
static void explain_result(uint32_t result, struct buffer *text)
{
    buffer_append_text(text, result & RESULT_EXCEPTION ? "result: exception" : "result: complete");
    if (result & RESULT_NOT_READY)
        buffer_append_text(text, ", not ready");
    if (!(result & RESULT_SECOND_OP_COMPLETE))
        buffer_append_text(text, ", second op complete off");
}

static void explain_data(uint32_t bits, struct buffer *text)
{
    if (bits & S_BIT(0))
        buffer_append_text(text, "data transfer: none, the end address is below the buffer");
    else
        buffer_printf(text, "data transfer: %u characters so far", bits / S_BYTE_BITS);
}

static void explain_service(struct trace_entry entry, struct buffer *text)
{
    unsigned channel = entry.data >> TRACE_SERVICE_CHANNEL_SHIFT;

    buffer_printf(text, "service request from channel %u", channel);
    for (unsigned other = 0; other < SOFT_IO_CHANNELS; other++)
        if (other != channel && entry.data >> other & 1)
            buffer_printf(text, ", and %u", other);
    if (entry.key == TRACE_SERVICE_ITERATION)
        buffer_append_text(text, ", found in the driver");
}

static void explain_timer(uint32_t tenths, struct buffer *text)
{
    uint32_t seconds = tenths / TENTHS;

    buffer_printf(text, "timer interrupt at %u:%02u:%02u.%u", seconds / SECONDS / MINUTES,
                  seconds / SECONDS % MINUTES, seconds % SECONDS, tenths % TENTHS);
}

static const char *owner_of(uint8_t key)
{
    static const struct bit_name owners[] = {
        {TRACE_DRIVER, "a key that GISMO does not use"},
        {TRACE_ONE_SHOT, "a one-shot entry of GISMO's"},
        {TRACE_OTHER, "another program's entry"},
        {TRACE_OTHER_INTERPRETER, "an interpreter's entry"},
        {TRACE_SDL_INTERPRETER, "the SDL interpreter's entry"},
        {TRACE_MCP_II, "MCP II's entry"},
        {TRACE_MCP_I, "MCP I's entry"},
        {0, "no entry"},
    };
    const struct bit_name *owner = owners;

    while (key < owner->bit)
        owner++;
    return owner->name;
}

/* For the keys whose data are an address, or need no decoding. */
static const char *plain_meaning(uint8_t key)
{
    static const char *const meanings[UINT8_MAX + 1] = {
        [TRACE_INITIATE] = "initiate this descriptor",
        [TRACE_RESULT_REFERENCE] = "result for this descriptor",
        [TRACE_SWITCH] = "switch to this run structure",
        [TRACE_OVERLAY_M_MEMORY] = "overlay M-memory from this address",
        [TRACE_READ_AND_CLEAR] = "interrupt read and cleared for this descriptor",
        [TRACE_NON_COMMUNICATE] = "a request to the MCP that is no communicate",
        [TRACE_ENHANCED_IO] = "enhanced I/O returns to this run structure",
        [TRACE_READ_NOT_CLEAR] = "interrupt read, not cleared, for this descriptor",
    };

    return meanings[key] ? meanings[key] : owner_of(key);
}

static void explain_meaning(struct trace_entry entry, struct buffer *text)
{
    uint32_t data = entry.data;

    switch (entry.key) {
    case TRACE_DATA_TRANSFER:
        explain_data(data, text);
        break;
    case TRACE_OP:
    case TRACE_DRIVE_THRU_GAP:
        buffer_append_text(text, entry.key == TRACE_OP ? "op: " : "drive through the gap to: ");
        trace_explain_op(data, text);
        break;
    case TRACE_FILE_ADDRESS:
        buffer_printf(text, "file address %u", data);
        break;
    case TRACE_SERVICE_REQUEST:
    case TRACE_SERVICE_ITERATION:
        explain_service(entry, text);
        break;
    case TRACE_POCKET_SELECT:
        buffer_printf(text, "pocket %u sent, and %s", data >> SORTER_C_POCKET_SHIFT,
                      data & POCKET_TOO_LATE ? "too late" : "accepted");
        break;
    case TRACE_RESULT:
        explain_result(data, text);
        break;
    case TRACE_EXAMINE_INTERRUPTS:
        buffer_printf(text, "examine interrupts: pointers %03X, value %03X",
                      data >> EXAMINE_HALF_BITS, data & ((1U << EXAMINE_HALF_BITS) - 1));
        break;
    case TRACE_COMMUNICATE:
        buffer_printf(text, "communicate: mix %u, file %u, verb %u", data >> 2 * S_BYTE_BITS,
                      (uint8_t)(data >> S_BYTE_BITS), (uint8_t)data);
        break;
    case TRACE_TIMER:
        explain_timer(data, text);
        break;
    default:
        buffer_append_text(text, plain_meaning(entry.key));
    }
}

void trace_explain_entry(struct trace_entry entry, struct buffer *text)
{
    buffer_printf(text, "%02X %06X  ", entry.key, entry.data);
    if (entry.key < TRACE_DISPATCH) {
        explain_meaning(entry, text);
        return;
    }
    buffer_printf(text, "dispatch on channel %d: ", entry.key - TRACE_DISPATCH);
    trace_explain_channel_entry(entry.data, text);
}

void trace_explain_table(const struct s_memory *memory, struct buffer *text)
{
    uint32_t size = trace_table_size(memory);

    if (size == 0) {
        buffer_append_text(text, "There is no trace table: none was asked for at clear/start.\n");
        return;
    }
    buffer_append_text(text, "CHANNEL MASK: ");
    for (unsigned channel = 0; channel < TRACE_MASK_BITS; channel++)
        buffer_append_char(text, trace_table_traces(memory, channel) ? '1' : '0');
    buffer_printf(text, "\nTABLE SIZE: %u BITS\nCURRENT POINTER ADDRESS: %06X\n\n",
                  (size + 1) * TRACE_ENTRY_BITS, trace_table_pointer(memory));
    for (uint32_t i = 0; i < size; i++) {
        struct trace_entry entry = trace_table_entry(memory, i);

        if (entry.key) {
            trace_explain_entry(entry, text);
            buffer_append_char(text, '\n');
        }
    }
}
