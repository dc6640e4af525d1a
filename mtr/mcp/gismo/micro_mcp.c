/* The micro MCP: the normal case of logical I/O. lib/b1700/fib.h says what it leaves to the MCP. */
#include "mtr/mcp/gismo/routines.h"

#include "lib/base/bounds.h"

/* The state that COMM sets up. */
struct logical_io {
    struct gismo *gismo;
    uint32_t nucleus, fib, descriptor;
    bool is_read;
};

static uint32_t fib_get(const struct logical_io *io, uint32_t field)
{
    return s_memory_field(io->gismo->memory, io->fib + field);
}

static void fib_set(const struct logical_io *io, uint32_t field, uint32_t value)
{
    s_memory_set_field(io->gismo->memory, io->fib + field, value);
}

static void count_down(const struct logical_io *io, uint32_t field)
{
    if (fib_get(io, field) != FIB_UNLIMITED)
        fib_set(io, field, fib_get(io, field) - 1);
}

static uint32_t next_record_address(const struct logical_io *io)
{
    return descriptor_get(io->gismo->memory, io->descriptor, DESCRIPTOR_A) +
           fib_get(io, FIB_POSITION);
}

/* The data that are yet to be read, or the room that is yet to be filled. */
static uint32_t bits_left(const struct logical_io *io)
{
    uint32_t end = descriptor_get(io->gismo->memory, io->descriptor,
                                  io->is_read ? DESCRIPTOR_E : DESCRIPTOR_B);

    return end > next_record_address(io) ? end - next_record_address(io) : 0;
}

/* A short block ends in a short record, but no record is written in part. */
static bool is_last_in_buffer(const struct logical_io *io)
{
    uint32_t record_bits = fib_get(io, FIB_RECORD_BITS);

    return io->is_read ? bits_left(io) <= record_bits : bits_left(io) < 2 * record_bits;
}

static bool is_normal_case(const struct logical_io *io)
{
    if (descriptor_status(io->gismo->memory, io->descriptor) == RS_EXCEPTION || bits_left(io) == 0)
        return false;
    return io->is_read || !is_last_in_buffer(io) || fib_get(io, FIB_BLOCKS_LEFT) > 0;
}

static void move_and_fill(struct gismo *gismo, uint32_t to, uint32_t to_bits, uint32_t from,
                          uint32_t from_bits)
{
    uint32_t bits = (uint32_t)smaller(to_bits, from_bits);

    s_memory_move(gismo->memory, to, from, bits);
    s_memory_fill(gismo->memory, to + bits, to_bits - bits, ' ');
    gismo_spend(gismo, (uint64_t)to_bits * COST_MOVE_FIELD / S_FIELD_BITS);
}

static void block_or_deblock(const struct logical_io *io)
{
    uint32_t record = s_memory_field(io->gismo->memory, io->nucleus + RSN_RECORD);
    uint32_t record_bits = s_memory_field(io->gismo->memory, io->nucleus + RSN_RECORD_BITS);
    uint32_t bits = (uint32_t)smaller(fib_get(io, FIB_RECORD_BITS), bits_left(io));

    if (io->is_read)
        move_and_fill(io->gismo, record, record_bits, next_record_address(io), bits);
    else
        move_and_fill(io->gismo, next_record_address(io), bits, record, record_bits);
    fib_set(io, FIB_POSITION, fib_get(io, FIB_POSITION) + bits);
    fib_set(io, FIB_RECORD_COUNT, fib_get(io, FIB_RECORD_COUNT) + 1);
    count_down(io, FIB_RECORDS_LEFT);
}

static void initiate_buffer(const struct logical_io *io)
{
    uint32_t step = fib_get(io, FIB_ADDRESS_STEP);

    if (step) {
        descriptor_set(io->gismo->memory, io->descriptor, DESCRIPTOR_C,
                       fib_get(io, FIB_NEXT_ADDRESS));
        fib_set(io, FIB_NEXT_ADDRESS, fib_get(io, FIB_NEXT_ADDRESS) + step);
    }
    count_down(io, FIB_BLOCKS_LEFT);
    gismo_initiate(io->gismo, fib_get(io, FIB_CHANNEL), io->descriptor, RS_MICRO_MCP);
}

static void go_to_next_buffer(const struct logical_io *io)
{
    struct s_memory *memory = io->gismo->memory;

    if (fib_get(io, FIB_BLOCKS_LEFT) > 0)
        initiate_buffer(io);
    else
        descriptor_set(memory, io->descriptor, DESCRIPTOR_E,
                       descriptor_get(memory, io->descriptor, DESCRIPTOR_A));
    fib_set(io, FIB_CURRENT, descriptor_get(memory, io->descriptor, DESCRIPTOR_NEXT_BUFFER));
    fib_set(io, FIB_POSITION, 0);
}

static void await_descriptor(const struct logical_io *io)
{
    struct s_memory *memory = io->gismo->memory;
    uint32_t rs = descriptor_get(memory, io->descriptor, DESCRIPTOR_RS);

    if (!(rs & RS_INTERRUPT))
        descriptor_set(memory, io->descriptor, DESCRIPTOR_RS, rs | RS_INTERRUPT | RS_MICRO_MCP);
    descriptor_set(memory, io->descriptor, DESCRIPTOR_EVENT, 0);
    gismo_hang(io->gismo, io->nucleus, RUN_MCQ,
               (struct gismo_wait){.events = {io->descriptor + DESCRIPTOR_EVENT}});
}

/* COMM. */
static void serve_communicate(struct gismo *gismo, uint32_t nucleus)
{
    uint32_t verb = s_memory_field(gismo->memory, nucleus + RSN_VERB);
    struct logical_io io = {.gismo = gismo, .nucleus = nucleus, .is_read = verb == RSN_VERB_READ};

    gismo_spend(gismo, COST_MICRO_MCP);
    io.fib = s_memory_field(gismo->memory, nucleus + RSN_FIB);
    io.descriptor = fib_get(&io, FIB_CURRENT);

    bool is_open = io.fib && fib_get(&io, FIB_VERB) == verb && fib_get(&io, FIB_RECORDS_LEFT) > 0;

    if (is_open && !descriptor_is_complete(gismo->memory, io.descriptor)) {
        await_descriptor(&io);
    } else if (is_open && is_normal_case(&io)) {
        bool uses_up_buffer = is_last_in_buffer(&io);

        block_or_deblock(&io);
        if (uses_up_buffer)
            go_to_next_buffer(&io);
        gismo_trace_channel(gismo, TRACE_NON_DRIVER, TRACE_ENHANCED_IO, nucleus);
        gismo_queue_in(gismo, nucleus, RUN_READY_Q);
    } else {
        gismo_queue_in(gismo, nucleus, RUN_SCQ);
    }
}

/* MESS. Soft I/O has caused the descriptor's event already. */
static void serve_message(struct gismo *gismo, struct gismo_message message)
{
    if (message.kind != GISMO_IO_COMPLETE ||
        descriptor_status(gismo->memory, message.address) == RS_EXCEPTION)
        gismo_enter_message(gismo, MESSAGE_SMQ, message);
}

/* Messages come first, while their descriptors still hold the results that they tell of. */
void gismo_run_micro_mcp(struct gismo *gismo)
{
    for (unsigned i = 0; i < MOST_LINKS; i++) {
        if (gismo_has_message(gismo->memory, MESSAGE_MMQ))
            serve_message(gismo, gismo_remove_message(gismo, MESSAGE_MMQ));
        else if (run_queue_first(gismo->memory, RUN_MCQ))
            serve_communicate(gismo, gismo_queue_out(gismo, RUN_MCQ));
        else
            return;
    }
}
