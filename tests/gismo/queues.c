/* Memory, messages, run structure queues, the micro scheduler and the micro MCP. */
#include "tests/gismo/bench.h"

#include "lib/base/random.h"

TEST(fields_lie_at_any_bit_address_and_end_with_memory)
{
    uint64_t words[] = {0xABCDEF, 0x123456};
    struct s_memory memory = {.words = words, .count = COUNT_OF(words)};

    ck_assert_uint_eq(s_memory_field(&memory, 12), 0xDEF123);
    ck_assert_uint_eq(s_memory_field(&memory, 40), 0x560000);
    s_memory_write(&memory, 28, 3, 0x7);
    ck_assert_uint_eq(words[1], 0x1E3456);
    ck_assert(memory.changed_first == 1 && memory.changed_end == 2);
    s_memory_move(&memory, 4, 24, 100);
    ck_assert_uint_eq(words[0], 0xA1E345);
    ck_assert_uint_eq(words[1], 0x600000);
    ck_assert(memory.changed_first == 0 && memory.changed_end == 2);
}

static uint32_t queue_of(struct bench *bench, uint32_t nucleus)
{
    return s_memory_field(&bench->memory, nucleus + RSN_QUEUE);
}

static void communicate(struct bench *bench, uint32_t verb)
{
    s_memory_set_field(&bench->memory, gismo_schedule(bench->gismo) + RSN_VERB, verb);
    gismo_communicate(bench->gismo);
}

TEST(a_message_queue_keeps_order_and_its_event_and_says_when_it_overflows)
{
    struct bench *bench = bench_create();

    for (uint32_t i = 0; i < 2 * MESSAGE_QUEUE_SIZE + 2; i++)
        gismo_enter_message(bench->gismo, MESSAGE_SMQ,
                            (struct gismo_message){GISMO_IO_COMPLETE, 3, i / 2});
    assert_contains(bench_show(gismo_show_queues), "SMQ      000005  channel 3, I/O complete");
    for (uint32_t i = 0; i < MESSAGE_QUEUE_SIZE - 1; i++)
        ck_assert_uint_eq(gismo_remove_message(bench->gismo, MESSAGE_SMQ).address, i);
    ck_assert(s_memory_field(&bench->memory, GISMO_SMQ_EVENT));
    ck_assert_uint_eq(gismo_remove_message(bench->gismo, MESSAGE_SMQ).kind, GISMO_MESSAGES_LOST);
    ck_assert(!s_memory_field(&bench->memory, GISMO_SMQ_EVENT));
    ck_assert_uint_eq(gismo_remove_message(bench->gismo, MESSAGE_SMQ).kind, GISMO_NO_MESSAGE);
    bench_destroy();
}

TEST(the_scheduler_goes_by_priority_and_round_robin_among_equals)
{
    struct bench *bench = bench_create();
    uint32_t low = bench_nucleus(1), one = bench_nucleus(4), two = bench_nucleus(4);
    const uint32_t turns[] = {one, two, one, two};

    gismo_queue_in(bench->gismo, low, RUN_READY_Q);
    gismo_queue_in(bench->gismo, one, RUN_READY_Q);
    gismo_queue_in(bench->gismo, two, RUN_READY_Q);
    for (size_t i = 0; i < COUNT_OF(turns); i++) {
        ck_assert_uint_eq(gismo_schedule(bench->gismo), turns[i]);
        ck_assert(!gismo_must_give_up(&bench->memory));
        bench->gismo->time_ns += SECOND_NS;
        communicate(bench, RSN_VERB_INTERRUPTED);
    }
    ck_assert_uint_eq(s_memory_time(&bench->memory, one + RSN_PROCESSOR_TIME) / SECOND_NS, 2);
    gismo_queue_in(bench->gismo, one, RUN_NOT_QUEUED);
    gismo_queue_in(bench->gismo, two, RUN_NOT_QUEUED);
    ck_assert_uint_eq(gismo_schedule(bench->gismo), low);
    bench_destroy();
}

TEST(the_mcp_waits_for_communicates_and_messages_and_takes_the_processor_for_them)
{
    const struct gismo_wait work = {.events = {GISMO_SCQ_EVENT, GISMO_SMQ_EVENT}};
    struct bench *bench = bench_create();
    uint32_t mcp = bench_nucleus(RSN_PRIORITY_MCP), user = bench_nucleus(4);

    gismo_hang(bench->gismo, mcp, RUN_READY_Q, work);
    gismo_queue_in(bench->gismo, user, RUN_READY_Q);
    communicate(bench, 9);
    ck_assert_uint_eq(gismo_schedule(bench->gismo), mcp);
    ck_assert_uint_eq(gismo_queue_out(bench->gismo, RUN_SCQ), user);
    gismo_queue_in(bench->gismo, user, RUN_READY_Q);
    gismo_m_wait(bench->gismo, work);
    ck_assert_uint_eq(gismo_schedule(bench->gismo), user);

    gismo_initiate(bench->gismo, SPO, bench_write(0, "X"), RS_INTERRUPT);
    ck_assert(!gismo_must_give_up(&bench->memory));
    bench_run();
    ck_assert(gismo_must_give_up(&bench->memory));
    communicate(bench, RSN_VERB_INTERRUPTED);
    ck_assert_uint_eq(gismo_schedule(bench->gismo), mcp);
    gismo_m_wait(bench->gismo, work); /* the message is still there */
    ck_assert_uint_eq(gismo_schedule(bench->gismo), mcp);
    bench_destroy();
}

TEST(cause_and_the_clock_move_a_hung_program_to_its_next_queue)
{
    struct bench *bench = bench_create();
    uint32_t mcp = bench_nucleus(RSN_PRIORITY_MCP), event = bench_allocate(S_FIELD_BITS);
    uint32_t waiter = bench_nucleus(4), sleeper = bench_nucleus(4);

    gismo_hang(bench->gismo, mcp, RUN_READY_Q, (struct gismo_wait){.events = {GISMO_SCQ_EVENT}});
    gismo_hang(bench->gismo, waiter, RUN_SCQ, (struct gismo_wait){.events = {0, event}});
    gismo_hang(bench->gismo, sleeper, RUN_READY_Q, (struct gismo_wait){.until_ns = 5 * SECOND_NS});
    ck_assert_uint_eq(test_count(bench_show(gismo_show_queues), "WAIT.Q"), 3);
    gismo_cause(bench->gismo, event);
    ck_assert_uint_eq(queue_of(bench, waiter), RUN_SCQ);
    ck_assert_uint_eq(queue_of(bench, mcp), RUN_READY_Q);
    ck_assert_uint_eq(queue_of(bench, sleeper), RUN_WAIT_Q);
    bench_run();
    ck_assert_uint_eq(bench->now_ns, 5 * SECOND_NS);
    ck_assert_uint_eq(queue_of(bench, sleeper), RUN_READY_Q);
    bench_destroy();
}

enum {
    RECORD = 90, /* two to a segment */
    BLOCKS = 3,
};

struct file {
    uint32_t fib, buffers[2], user, record;
};

/* The user's record is longer than the file's by one character. */
static struct file open_file(struct bench *bench, uint32_t verb)
{
    struct file file = {.fib = bench_allocate(FIB_MICRO_BITS), .user = bench_nucleus(4)};
    bool reads = verb == RSN_VERB_READ;
    uint32_t ahead = reads ? COUNT_OF(file.buffers) : 0;

    file.record = bench_allocate((RECORD + 1) * S_BYTE_BITS);
    for (uint32_t i = 0; i < COUNT_OF(file.buffers); i++) {
        file.buffers[i] = bench_descriptor((reads ? OP_READ : OP_WRITE) | 1, 2 * RECORD);
        bench_set(file.buffers[i], DESCRIPTOR_C, i);
        gismo_link(bench->gismo, bench->disk_head, file.buffers[i]);
        if (reads)
            gismo_initiate(bench->gismo, HEAD_PER_TRACK, file.buffers[i], RS_MICRO_MCP);
    }
    bench_set(file.buffers[0], DESCRIPTOR_NEXT_BUFFER, file.buffers[1]);
    bench_set(file.buffers[1], DESCRIPTOR_NEXT_BUFFER, file.buffers[0]);

    const uint32_t fields[][2] = {
        {file.fib + FIB_VERB, verb},
        {file.fib + FIB_CHANNEL, HEAD_PER_TRACK},
        {file.fib + FIB_CURRENT, file.buffers[0]},
        {file.fib + FIB_RECORD_BITS, RECORD * S_BYTE_BITS},
        {file.fib + FIB_RECORDS_LEFT, FIB_UNLIMITED},
        {file.fib + FIB_BLOCKS_LEFT, BLOCKS - ahead},
        {file.fib + FIB_NEXT_ADDRESS, ahead},
        {file.fib + FIB_ADDRESS_STEP, 1},
        {file.user + RSN_MIX, 1},
        {file.user + RSN_FILE, 7},
        {file.user + RSN_FIB, file.fib},
        {file.user + RSN_RECORD, file.record},
        {file.user + RSN_RECORD_BITS, (RECORD + 1) * S_BYTE_BITS},
    };

    for (size_t i = 0; i < COUNT_OF(fields); i++)
        s_memory_set_field(&bench->memory, fields[i][0], fields[i][1]);
    gismo_queue_in(bench->gismo, file.user, RUN_READY_Q);
    return file;
}

/* False if the micro MCP has passed it to the SDL MCP. */
static bool logical_io(struct bench *bench, const struct file *file, uint32_t verb)
{
    communicate(bench, verb);
    while (!gismo_schedule(bench->gismo) && queue_of(bench, file->user) == RUN_WAIT_Q)
        ck_assert(bench_run_events(1) || queue_of(bench, file->user) != RUN_WAIT_Q);
    return gismo_queue_out(bench->gismo, RUN_SCQ) == 0;
}

TEST(the_micro_mcp_blocks_and_deblocks_until_it_needs_a_new_disk_area)
{
    struct bench *bench = bench_create();
    struct file output = open_file(bench, RSN_VERB_WRITE);
    unsigned count = 0;

    do
        s_memory_fill(&bench->memory, output.record, (RECORD + 1) * S_BYTE_BITS, 'A' + count);
    while (logical_io(bench, &output, RSN_VERB_WRITE) && ++count);
    ck_assert_uint_eq(count, 2 * BLOCKS + 1); /* the last is in a buffer that has no place yet */
    bench_run();

    struct file input = open_file(bench, RSN_VERB_READ);

    for (count = 0; logical_io(bench, &input, RSN_VERB_READ); count++) {
        const char *record = bench_characters(input.record, RECORD + 1);

        ck_assert_uint_eq(strspn(record, test_printf("%c", 'A' + count)), RECORD);
        ck_assert_int_eq(record[RECORD], ' ');
    }
    ck_assert_uint_eq(count, 2 * BLOCKS);
    ck_assert(!gismo_has_message(&bench->memory, MESSAGE_SMQ));
    bench_destroy();
}

/* The second dump has E5 010701, E7, E5 010701, E7 for reads within a buffer. */
TEST(reads_within_a_buffer_are_traced_as_enhanced_io_with_no_switch)
{
    struct bench *bench = bench_create();
    struct file file = open_file(bench, RSN_VERB_READ);

    bench_run();
    bench_start_trace(TRACE_MASK(TRACE_NON_DRIVER));
    logical_io(bench, &file, RSN_VERB_READ);
    logical_io(bench, &file, RSN_VERB_READ);
    ck_assert_str_eq(bench_trace(), test_printf("E0 %06X E5 010701 E7 %06X E5 010701 E7 %06X ",
                                                file.user, file.user, file.user));
    bench_destroy();
}

TEST(an_exception_goes_from_the_micro_mcp_to_the_sdl_mcp)
{
    struct bench *bench = bench_create();

    bench_power("hpt", false);

    struct file file = open_file(bench, RSN_VERB_READ);

    ck_assert(!logical_io(bench, &file, RSN_VERB_READ));
    ck_assert_uint_eq(gismo_remove_message(bench->gismo, MESSAGE_SMQ).address, file.buffers[0]);
    ck_assert_uint_eq(s_memory_field(&bench->memory, file.fib + FIB_RECORD_COUNT), 0);
    bench_destroy();
}

/* Half the words are addresses in a small region, so that links meet and make circles. */
static void scramble(struct bench *bench, uint64_t *seed)
{
    enum {
        WORDS = 1000
    };

    for (size_t i = 0; i < WORDS; i++)
        bench->memory.words[i] = random_below(seed, 2)   ? S_FIELDS(random_below(seed, WORDS))
                                 : random_below(seed, 2) ? random_below(seed, 8)
                                                         : random_next(seed);
}

TEST(any_contents_of_memory_are_survived)
{
    for (uint64_t round = 0; round < (getenv("GISMO_THOROUGH") ? 1000U : 10U); round++) {
        struct bench *bench = bench_create();
        uint64_t seed = round;

        scramble(bench, &seed);
        for (unsigned channel = 0; channel < SOFT_IO_CHANNELS; channel++) {
            gismo_unlink(bench->gismo, (uint32_t)random_next(&seed));
            gismo_dispatch(bench->gismo, channel, GISMO_END + S_FIELDS(channel));
            gismo_schedule(bench->gismo);
            gismo_communicate(bench->gismo);
        }
        bench_run_events(100);
        assert_contains(bench_show(gismo_show_queues), "QUEUE");
        assert_contains(bench_show(gismo_show_channels), "Soft I/O has used");
        bench_show(gismo_show_trace);
        bench_destroy();
    }
}
