/* The 635's fast path against its plain step, on random programs that overwrite themselves. */
#include "lib/base/random.h"
#include "tests/cpu/ge635_words.h"
#include "tests/cpu/kernels.h"
#include "tests/support/test.h"

enum {
    BASE = 01000,
    FIELD_WORDS = 01000,
    MEMORY_WORDS = BASE + FIELD_WORDS + 01000,
    PROGRAMS = 250,
    STOPS = 60,
};

#define OUTSIDE UINT64_C(0xdeadbeefdeadbeef)

struct machine {
    struct ge635 core;
    uint64_t memory[MEMORY_WORDS];
    uint64_t as_last_run[FIELD_WORDS]; /* or 0 */
    unsigned rewritten_words;
};

/* Serves as an instruction, an indirect word, a tally word or a number. */
static uint64_t random_word(uint64_t *seed)
{
    static const uint64_t edges[] = {0, 1, GE_SIGN_BIT, GE_WORD_MASK, GE_SIGN_BIT - 1, 01000000000};
    unsigned opcode;

    if (!random_below(seed, 16))
        return random_below(seed, 2) ? random_next(seed) : edges[random_below(seed, 6)];
    do
        opcode = random_below(seed, OPCODES);
    while (!ge635_operations[opcode].perform);
    return ge_instruction(random_below(seed, FIELD_WORDS + 8), opcode,
                          random_below(seed, 2) ? random_below(seed, TAGS) : TAG_N);
}

static void randomize_registers(struct ge635_registers *registers, uint64_t *seed)
{
    registers->a = random_word(seed);
    registers->q = random_word(seed);
    for (unsigned n = 0; n < GE635_INDEX_REGISTERS; n++)
        registers->x[n] = random_below(seed, 0100);
    registers->ic = random_below(seed, FIELD_WORDS);
    registers->ir = (uint32_t)random_next(seed);
}

static void make_machine(struct machine *machine, uint64_t seed)
{
    *machine = (struct machine){.core = {.registers.bar = ge635_bar(BASE, FIELD_WORDS),
                                         .memory = machine->memory,
                                         .memory_words = MEMORY_WORDS}};
    for (uint32_t i = 0; i < MEMORY_WORDS; i++)
        machine->memory[i] = i - BASE < FIELD_WORDS ? random_word(&seed) : OUTSIDE;
}

/* Counts the instructions that had been changed since they last ran. */
static struct ge635_stop run_by_steps(struct machine *machine, uint64_t until_ns)
{
    struct ge635_stop stop = {0};

    while (!stop.fault && machine->core.time_ns < until_ns) {
        uint32_t ic = machine->core.registers.ic;

        if (ic < FIELD_WORDS) {
            uint64_t *last = &machine->as_last_run[ic];

            machine->rewritten_words += *last && *last != machine->memory[BASE + ic];
            *last = machine->memory[BASE + ic];
        }
        stop = ge635_step(&machine->core);
    }
    return stop;
}

static struct ge635_stop run_in_slices(struct ge635 *core, uint64_t until_ns, uint64_t *seed)
{
    struct ge635_stop stop = {0};

    while (!stop.fault && core->time_ns < until_ns) {
        uint64_t end_ns = core->time_ns + random_below(seed, 30000);

        stop = ge635_run(core, end_ns < until_ns ? end_ns : until_ns);
    }
    return stop;
}

static bool are_same(const struct machine *one, const struct machine *other)
{
    return one->core.time_ns == other->core.time_ns &&
           !memcmp(&one->core.registers, &other->core.registers, sizeof one->core.registers) &&
           !memcmp(one->core.written, other->core.written, sizeof one->core.written) &&
           !memcmp(one->memory, other->memory, sizeof one->memory);
}

/* Returns how many times the program ran an instruction that it had changed. */
static unsigned compare_on_program(uint64_t program, bool sliced)
{
    static struct machine plain, fast;
    uint64_t seed = program;

    make_machine(&plain, program);
    make_machine(&fast, program);
    for (unsigned round = 0; round < STOPS; round++) {
        uint64_t until_ns = plain.core.time_ns + 1 + random_below(&seed, 2000000);

        randomize_registers(&plain.core.registers, &seed);
        fast.core.registers = plain.core.registers;

        struct ge635_stop expected = run_by_steps(&plain, until_ns);
        struct ge635_stop found =
            sliced ? run_in_slices(&fast.core, until_ns, &seed) : ge635_run(&fast.core, until_ns);

        if (found.fault != expected.fault || found.address != expected.address ||
            !are_same(&plain, &fast))
            ck_abort_msg("program %lu differs in round %u, at %06o", program, round,
                         plain.core.registers.ic);
    }
    for (uint32_t i = 0; i < MEMORY_WORDS; i++)
        if (i - BASE >= FIELD_WORDS && fast.memory[i] != OUTSIDE)
            ck_abort_msg("program %lu wrote outside its BAR, at %06o", program, i);
    return plain.rewritten_words;
}

TEST(the_fast_path_agrees_with_the_plain_step_and_stays_within_the_bar)
{
    unsigned rewritten_words = 0;

    for (uint64_t program = 0; program < PROGRAMS; program++)
        rewritten_words += compare_on_program(program, false);
    ck_assert_uint_gt(rewritten_words, 100);
}

TEST(where_slices_end_changes_no_result_and_no_time)
{
    unsigned rewritten_words = 0;

    for (uint64_t program = PROGRAMS; program < 2 * PROGRAMS; program++)
        rewritten_words += compare_on_program(program, true);
    ck_assert_uint_gt(rewritten_words, 100);
}

TEST(every_opcode_with_every_tag_is_the_same_on_both_paths)
{
    static struct machine first, plain, fast;
    uint64_t seed = 635;

    make_machine(&first, seed);
    for (unsigned code = 0; code < OPCODES * TAGS; code++) {
        randomize_registers(&first.core.registers, &seed);
        plain = first;
        plain.memory[BASE + first.core.registers.ic] =
            ge_instruction(random_below(&seed, FIELD_WORDS), code / TAGS, code % TAGS);
        fast = plain;
        plain.core.memory = plain.memory;
        fast.core.memory = fast.memory;
        if (ge635_step(&plain.core).fault != ge635_run(&fast.core, 1).fault ||
            !are_same(&plain, &fast))
            ck_abort_msg("opcode %03o with tag %02o differs", code / TAGS, code % TAGS);
    }
}

/* With long runs of ones or zeros at either end. */
static uint64_t random_bits(uint64_t *seed, unsigned width)
{
    uint64_t mask = (UINT64_C(1) << width) - 1, bits = random_next(seed) & mask;

    if (random_below(seed, 2))
        bits = bits << random_below(seed, width + 1) & mask;
    if (random_below(seed, 2))
        bits >>= random_below(seed, width + 1);
    return random_below(seed, 2) ? bits : bits ^ mask;
}

TEST(the_shortcuts_agree_with_full_floating_point)
{
    static const uint64_t instructions[] = {WORD_OF(FAD, 1, 0), WORD_OF(FSB, 1, 0),
                                            WORD_OF(FMP, 1, 0)};
    static uint64_t memory[FIELD_WORDS];
    static struct ge635 plain = {.memory = memory, .memory_words = FIELD_WORDS}, fast;
    uint64_t seed = 1;

    for (unsigned round = 0; round < 300000; round++) {
        uint32_t exponent = random_below(&seed, 1U << EXPONENT_BITS);

        memory[0] = instructions[round % 3];
        memory[1] = (uint64_t)exponent << SINGLE_BITS | random_bits(&seed, SINGLE_BITS);
        plain.registers = (struct ge635_registers){.bar = ge635_bar(0, FIELD_WORDS)};
        plain.registers.a = random_bits(&seed, GE_WORD_BITS);
        plain.registers.q = random_bits(&seed, GE_WORD_BITS);
        plain.registers.e = exponent + random_below(&seed, 81) - 40;
        plain.registers.ir = (uint32_t)random_next(&seed);
        fast = plain;
        if (ge635_step(&plain).fault != ge635_run(&fast, fast.time_ns + 1).fault ||
            memcmp(&plain.registers, &fast.registers, sizeof plain.registers) != 0)
            ck_abort_msg("%012lo with %012lo differs in round %u", memory[0], memory[1], round);
    }
}

TEST_LOOP(the_speed_kernels_get_their_answers_on_both_paths_in_slices_of_any_length, 3)
{
    static const char *const names[] = {"load-add-store", "indirect-tally", "floating-point"};
    static struct kernel plain, fast;
    const char *name = test_printf("tests/bench/cpu/ge635-%s.gmap", names[_i]);
    struct error error;
    uint64_t seed = 635;

    if (!kernel_load(test_source_path(name), &plain, &error))
        ck_abort_msg("%s", error.message);
    fast = plain;
    ck_assert_uint_gt(kernel_step_to_end(&plain), 0);

    struct ge635 core = kernel_ge635(&fast);

    ck_assert_int_eq(run_in_slices(&core, UINT64_MAX, &seed).fault, GE635_FAULT_MME);
    ck_assert_mem_eq(fast.field, plain.field, sizeof fast.field);
}
