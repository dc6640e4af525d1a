/* Nothing that makes the 6600 fast, and no way of dividing its time, changes a result. */
#include "cpu/cdc6600/interpreter.h"
#include "cpu/cdc6600/shortcut.h"
#include "lib/base/alloc.h"
#include "lib/base/random.h"
#include "tests/cpu/bench.h"
#include "tests/cpu/kernels.h"

#include <inttypes.h>

enum {
    MEMORY_WORDS = 0200,
    SMALL_FL = 040,
};

/* Mostly jumps, loads and stores that stay in a small field, so that a program changes itself. */
static uint64_t random_code(uint64_t *seed)
{
    static const unsigned common[] = {001, 003, 004, 005, 007, 010, 046, 051, 051, 051, 061};
    uint64_t word = 0;

    for (unsigned parcel = 0; parcel < PARCELS_PER_WORD; parcel++) {
        unsigned code = random_below(seed, 2) ? common[random_below(seed, COUNT_OF(common))]
                                              : random_below(seed, 0100);
        bool is_long = code < 010 || (code >= 050 && code % 010 < 3);
        unsigned i = code == OP_RJ ? 0 : random_below(seed, 8);
        unsigned j = code == 051 ? 0 : random_below(seed, 8);

        if (is_long && parcel == PARCELS_PER_WORD - 1) {
            word = word << PARCEL_BITS | 046000;
            break;
        }
        word = word << 12 | code << 6 | i << 3 | j;
        word = is_long ? word << 18 | random_below(seed, SMALL_FL + 1)
                       : word << 3 | random_below(seed, 8);
        parcel += is_long;
    }
    return word;
}

static struct registers random_registers(uint64_t *seed)
{
    struct registers registers = {
        .p = random_below(seed, SMALL_FL),
        .ra = random_below(seed, 4) ? random_below(seed, 3) : random_below(seed, MEMORY_WORDS),
        .fl = SMALL_FL + random_below(seed, 3),
        .exit_mode = random_below(seed, 4) ? 0 : random_below(seed, 8),
    };

    for (unsigned number = 0; number < REGISTERS_PER_BANK; number++) {
        registers.a[number] = random_below(seed, SMALL_FL);
        registers.b[number] = number ? random_below(seed, 4) : 0;
        registers.x[number] = random_code(seed);
    }
    return registers;
}

static bool processors_agree(const struct processor *fast, const struct processor *plain)
{
    return !memcmp(&fast->registers, &plain->registers, sizeof fast->registers) &&
           !memcmp(fast->memory, plain->memory, MEMORY_WORDS * sizeof *fast->memory) &&
           fast->activity == plain->activity && fast->conditions == plain->conditions &&
           fast->stop_p == plain->stop_p && fast->call.word == plain->call.word &&
           fast->call.p == plain->call.p && fast->changed.first == plain->changed.first &&
           fast->changed.end == plain->changed.end;
}

/* What the plain processor has run, to show that the programs do change themselves. */
struct tally {
    unsigned words, rewritten_words;
    uint64_t as_last_run[MEMORY_WORDS]; /* within this slice, or 0 */
};

static uint64_t step_through_slice(struct processor *plain, uint64_t cycles, struct tally *tally)
{
    uint64_t taken = 0;

    memset(tally->as_last_run, 0, sizeof tally->as_last_run);
    for (; taken < cycles && processor_goes_on(plain); tally->words++) {
        uint32_t address = plain->registers.ra + plain->registers.p;

        if (plain->registers.p < plain->reach) {
            uint64_t *last = &tally->as_last_run[address];

            tally->rewritten_words += *last && *last != plain->memory[address];
            *last = plain->memory[address];
        }
        taken += processor_step(plain).cycles;
    }
    return taken;
}

/* Memory is kept from program to program, so that stale decoding would show. */
TEST_LOOP(the_interpreter_agrees_with_plain_stepping_on_random_programs, 4)
{
    static uint64_t fast_memory[MEMORY_WORDS], plain_memory[MEMORY_WORDS];
    static struct processor plain;
    struct interpreter *interpreter = interpreter_create(fast_memory, MEMORY_WORDS);
    struct processor *fast = interpreter_processor(interpreter);
    uint64_t seed = (uint64_t)_i;
    struct tally tally = {0};

    processor_init(&plain, plain_memory, MEMORY_WORDS);
    for (unsigned slice = 0; slice < 20000; slice++) {
        for (unsigned writes = random_below(&seed, 16); writes; writes--) {
            uint32_t address = random_below(&seed, MEMORY_WORDS);
            uint64_t word = random_below(&seed, 20) ? random_code(&seed) : random_next(&seed);

            processor_write(fast, address, &word, 1);
            processor_write(&plain, address, &word, 1);
        }
        if (plain.activity != PROCESSOR_RUNNING || !random_below(&seed, 4)) {
            struct registers registers = random_registers(&seed);

            processor_start(fast, &registers);
            processor_start(&plain, &registers);
        }

        uint64_t cycles = 1 + random_below(&seed, 1U << random_below(&seed, 14));
        uint64_t taken = step_through_slice(&plain, cycles, &tally);

        if (interpreter_run(interpreter, cycles) != taken || !processors_agree(fast, &plain))
            ck_abort_msg("seed %d differs in slice %u", _i, slice);
        fast->call = plain.call = (struct call){0};
        fast->changed = plain.changed = EMPTY_SPAN;
    }
    ck_assert_uint_gt(tally.words, 100000);
    ck_assert_uint_gt(tally.rewritten_words, 100);
    interpreter_destroy(interpreter);
}

/* Coefficients with long runs of ones and zeros, and exponents about the shortcuts' edges. */
static uint64_t random_float(uint64_t *seed, unsigned field)
{
    uint64_t coefficient = random_below(seed, 2) ? random_next(seed) : 0 - random_next(seed) % 2;

    coefficient = (coefficient << random_below(seed, 48) & COEFFICIENT_MASK);
    if (random_below(seed, 2))
        coefficient |= COEFFICIENT_TOP;
    else
        coefficient >>= random_below(seed, 48);
    field += random_below(seed, 1U << random_below(seed, 8));
    return ((uint64_t)field << COEFFICIENT_BITS | coefficient) ^
           (random_below(seed, 2) * WORD_MASK);
}

TEST(the_shortcuts_agree_with_full_floating_point)
{
    static const enum operation operations[] = {OP_FLOAT_ADD, OP_FLOAT_SUBTRACT, OP_FLOAT_MULTIPLY,
                                                OP_ROUND_ADD, OP_ROUND_SUBTRACT, OP_ROUND_MULTIPLY,
                                                OP_NORMALIZE};
    static const unsigned fields[] = {0, 01070, 01700, 01740, 01773};
    static struct processor full;
    const struct designators named = {.i = 1, .j = 2, .k = 3};
    uint64_t seed = 1, taken = 0;

    for (unsigned round = 0; round < 1750000; round++) {
        enum operation operation = operations[round % COUNT_OF(operations)];
        unsigned field = fields[random_below(&seed, COUNT_OF(fields))];

        full.registers.x[2] = random_float(&seed, field);
        full.registers.x[3] = random_float(&seed, field);

        struct registers quick = full.registers;

        if (shortcut_execute(&quick, operation, &named)) {
            execute(&full, operation, &named, 0);
            taken++;
        }
        if (memcmp(&quick, &full.registers, sizeof quick) != 0)
            ck_abort_msg("%02o of %020" PRIo64 " and %020" PRIo64, operation, quick.x[2],
                         quick.x[3]);
    }
    ck_assert_uint_gt(taken, 525000);
}

/* Additions and NXs on few registers, so that one often takes the sum that the last has made. */
static uint64_t random_sums(uint64_t *seed)
{
    static const unsigned codes[] = {030, 031, 034, 035, 024, 024, 024, 046};
    uint64_t word = 0;

    for (unsigned parcel = 0; parcel < PARCELS_PER_WORD; parcel++)
        word = word << PARCEL_BITS | codes[random_below(seed, COUNT_OF(codes))] << 9 |
               (random_next(seed) & 0111);
    return word;
}

TEST(an_addition_and_its_normalization_run_together_as_they_do_apart)
{
    static const unsigned fields[] = {0, 01070, 01700, 01773};
    static uint64_t memory[MEMORY_WORDS];
    static struct processor plain;
    struct interpreter *interpreter = interpreter_create(memory, MEMORY_WORDS);
    struct processor *fast = interpreter_processor(interpreter);
    uint64_t seed = 1;

    processor_init(&plain, memory, MEMORY_WORDS);
    for (unsigned round = 0; round < 100000; round++) {
        unsigned field = fields[round % COUNT_OF(fields)];
        struct registers registers = {.fl = SMALL_FL};
        uint64_t word = random_sums(&seed);

        registers.x[0] = random_float(&seed, field);
        registers.x[1] = random_float(&seed, field);
        processor_write(fast, 0, &word, 1);
        processor_start(fast, &registers);
        processor_start(&plain, &registers);
        if (interpreter_run(interpreter, 1) != processor_step(&plain).cycles ||
            !processors_agree(fast, &plain))
            ck_abort_msg("%020" PRIo64 " differs in round %u", word, round);
    }
    interpreter_destroy(interpreter);
}

TEST_LOOP(the_speed_kernels_get_their_answers_on_both_paths_in_slices_of_any_length, 4)
{
    static const char *const names[] = {"dot-product.compass", "sieve.compass", "calls.compass",
                                        "fortran.f"};
    static struct kernel plain, fast;
    struct error error;
    uint64_t seed = 6600;

    if (!kernel_load(test_source_path(test_printf("tests/bench/cpu/%s", names[_i])), &plain,
                     &error))
        ck_abort_msg("%s", error.message);
    fast = plain;
    ck_assert_uint_gt(kernel_step_to_end(&plain), 0);

    struct interpreter *interpreter = interpreter_create(fast.field, KERNEL_FIELD_LENGTH);
    struct registers registers = kernel_registers(&fast);

    processor_start(interpreter_processor(interpreter), &registers);
    while (processor_goes_on(interpreter_processor(interpreter)))
        interpreter_run(interpreter, 1 + random_below(&seed, 1U << random_below(&seed, 16)));
    ck_assert_mem_eq(fast.field, plain.field, sizeof fast.field);
    interpreter_destroy(interpreter);
}

/* Runs a random program for 3 ms, and returns all that MTR could learn of it. */
static const char *history(uint64_t seed, uint32_t longest_slice_ns, bool reloading)
{
    const uint64_t end_ns = 3 * MILLISECOND_NS;
    struct registers registers = random_registers(&seed);
    uint64_t words[SMALL_FL];
    struct buffer text = {0};
    struct rig rig;

    registers.ra = RA;
    for (size_t i = 0; i < SMALL_FL; i++)
        words[i] = random_code(&seed);
    bench_start(&rig, &registers, "00000");
    rig_store(&rig, RA, words, SMALL_FL);
    while (rig.cpu_running && rig.cpu_ns < end_ns) {
        uint64_t until_ns = rig.cpu_ns + 1 + random_below(&seed, longest_slice_ns);

        rig_run(&rig, until_ns < end_ns ? until_ns : end_ns);
        for (const struct rig_event *sent = rig.sent; sent && sent < rig.sent + rig.sent_count;
             sent++)
            buffer_printf(&text, "signal %d at %" PRIu64 " job %u P %o %" PRIo64 " %o\n",
                          sent->body->cpu_signal->kind, sent->event->time_ns, sent->event->job,
                          sent->body->cpu_signal->p, sent->body->cpu_signal->word,
                          sent->body->cpu_signal->condition);
        if (reloading)
            rig_reload(&rig);
    }
    buffer_printf(&text, "%s at %" PRIu64 "\n", rig_describe(&rig), rig.cpu_ns);
    bench_exchange(&rig, PACKAGE);
    for (uint32_t i = 0; i < EXCHANGE_PACKAGE_WORDS; i++)
        buffer_printf(&text, "%" PRIo64 "\n", rig_fetch(&rig, PACKAGE + i));
    for (uint32_t i = 0; i < registers.fl; i++)
        buffer_printf(&text, "%" PRIo64 "\n", rig_fetch(&rig, RA + i));
    rig_destroy(&rig);

    const char *copy = test_printf("%s", buffer_text(&text));

    buffer_free(&text);
    return copy;
}

TEST(slices_and_checkpoints_change_no_result_and_no_time)
{
    unsigned repeated_calls = 0;

    for (uint64_t seed = 0; seed < 150; seed++) {
        const char *whole = history(seed, UINT32_MAX, false);

        ck_assert_str_eq(history(seed, 5 * MICROSECOND_NS, false), whole);
        ck_assert_str_eq(history(seed, MILLISECOND_NS, true), whole);
        repeated_calls += test_count(whole, "signal 0") > 1;
    }
    ck_assert_uint_gt(repeated_calls, 0);
}
