/*
 * Threaded code. A word is decoded and timed once, into slots that each name the function for one
 * instruction, and each function ends by calling the next. The compiler makes those calls jumps;
 * where it does not, the shortness of a chain keeps the stack small.
 */
#include "cpu/cdc6600/interpreter.h"

#include "cpu/cdc6600/semantics.h"
#include "cpu/cdc6600/shortcut.h"
#include "cpu/cdc6600/timing.h"
#include "cpu/cdc6600/wait_loop.h"
#include "lib/base/alloc.h"
#include "lib/unit/pages.h"

#include <string.h>

enum {
    CHAIN_CYCLES = 2048,
    CHAINS_PER_WAIT_TEST = 256,
    FIELDS_KNOWN = UINT8_MAX,
};

struct slot;

/*
 * `address` is the absolute address of the slot's word, and `budget` the cycles that the chain had
 * left when that word began. Returns what is left at the end of the chain, with P set.
 */
typedef int64_t handler(struct interpreter *interpreter, const struct slot *slot, size_t address,
                        int64_t budget);

struct slot {
    handler *run;
    struct designators named;
    uint8_t left_here_cycles, whole_word_cycles;
    uint32_t target_offset; /* of the slots that a jump leads to, unless it is a JP */
};

struct interpreter {
    /*
     * A decoded word holds only for the RA and FL it was decoded under, so its mark in
     * processor.decoded is the number of that field, from 1. No word outside a field has its
     * mark, which spares jumps a test against FL.
     */
    uint8_t mark, field_count;
    int64_t withheld;  /* taken from a chain's budget, to end it with the present word */
    struct pages code; /* four slots for each word of memory, few of which are ever touched */
    struct processor processor;
    struct field {
        uint32_t ra, reach;
    } fields[FIELDS_KNOWN];
};

static inline uint32_t relative(const struct interpreter *interpreter, size_t address)
{
    return (uint32_t)address - interpreter->processor.registers.ra;
}

static inline size_t offset_of_slots(size_t address)
{
    return address * PARCELS_PER_WORD * sizeof(struct slot);
}

static inline struct slot *slots_at(const struct interpreter *interpreter, size_t offset)
{
    return (struct slot *)(void *)(interpreter->code.bytes + offset);
}

/* `offset` follows from `address`, but a jump is quicker for having it ready. */
SPECIALIZED int64_t enter_word_at(struct interpreter *interpreter, size_t address, size_t offset,
                                  int64_t budget)
{
    if (RARELY(budget <= 0 || interpreter->processor.decoded[address] != interpreter->mark)) {
        interpreter->processor.registers.p = relative(interpreter, address);
        return budget;
    }

    const struct slot *first = slots_at(interpreter, offset);

    return first->run(interpreter, first, address, budget);
}

SPECIALIZED int64_t enter_word(struct interpreter *interpreter, size_t address, int64_t budget)
{
    return enter_word_at(interpreter, address, offset_of_slots(address), budget);
}

__attribute__((noinline, cold)) static int64_t
halt(struct interpreter *interpreter, enum outcome outcome, size_t address, int64_t budget)
{
    interpreter->processor.registers.p = relative(interpreter, address);
    processor_halt(&interpreter->processor, outcome);
    return budget;
}

/* EQ Bi,Bi: the usual unconditional jump, and the way back from every subroutine. */
static int64_t run_jump(struct interpreter *interpreter, const struct slot *slot, size_t address,
                        int64_t budget)
{
    (void)address;
    return enter_word_at(interpreter, interpreter->processor.registers.ra + slot->named.k,
                         slot->target_offset, budget - slot->left_here_cycles);
}

/* RJ rewrites an instruction word on every call, so it supplies the decoded form too. */
static inline void decode_return(struct interpreter *interpreter, uint32_t entry, uint32_t back)
{
    size_t address = interpreter->processor.registers.ra + entry;

    if (RARELY(entry >= interpreter->processor.reach))
        return;

    struct slot *slot = slots_at(interpreter, offset_of_slots(address));

    slot->run = run_jump;
    slot->named.k = back;
    slot->target_offset = (uint32_t)offset_of_slots(interpreter->processor.registers.ra + back);
    slot->left_here_cycles = timing_of_return(entry, back);
    interpreter->processor.decoded[address] = interpreter->mark;
}

SPECIALIZED int64_t go_on(struct interpreter *interpreter, const struct slot *slot, size_t address,
                          int64_t budget, bool is_last)
{
    if (is_last)
        return enter_word(interpreter, address + 1, budget - slot->whole_word_cycles);
    return slot[1].run(interpreter, &slot[1], address, budget);
}

SPECIALIZED int64_t run_instruction(struct interpreter *interpreter, const struct slot *slot,
                                    size_t address, int64_t budget, enum operation operation,
                                    bool is_last)
{
    struct processor *processor = &interpreter->processor;
    const struct registers *registers = &processor->registers;
    uint32_t p = relative(interpreter, address);
    enum outcome outcome = execute(processor, operation, &slot->named, p);

    if (RARELY(outcome == OUTCOME_STOP || outcome == OUTCOME_ERROR))
        return halt(interpreter, outcome, address, budget - slot->left_here_cycles);
    if (RARELY(outcome == OUTCOME_CALL)) {
        processor->call.p = p;
        interpreter->withheld += budget;
        budget = 0;
    }
    if (jump_is_taken(registers, operation, &slot->named)) {
        size_t target = registers->ra + jump_target(registers, operation, &slot->named);
        size_t offset = operation == OP_JP ? offset_of_slots(target) : slot->target_offset;

        budget -= slot->left_here_cycles;
        if (operation == OP_RJ) /* last, since it may overwrite this very slot */
            decode_return(interpreter, slot->named.k, p + 1);
        return enter_word_at(interpreter, target, offset, budget);
    }
    return go_on(interpreter, slot, address, budget, is_last);
}

/* What a shortcut declines. Being out of line, it takes no host registers from the shortcut. */
__attribute__((noinline)) static int64_t run_in_full(struct interpreter *interpreter,
                                                     const struct slot *slot, size_t address,
                                                     int64_t budget, enum operation operation,
                                                     bool is_last)
{
    return run_instruction(interpreter, slot, address, budget, operation, is_last);
}

SPECIALIZED int64_t run_slot(struct interpreter *interpreter, const struct slot *slot,
                             size_t address, int64_t budget, enum operation operation, bool is_last)
{
    if (!operation_has_shortcut(operation))
        return run_instruction(interpreter, slot, address, budget, operation, is_last);
    if (shortcut_execute(&interpreter->processor.registers, operation, &slot->named))
        return go_on(interpreter, slot, address, budget, is_last);
    return run_in_full(interpreter, slot, address, budget, operation, is_last);
}

/* An addition and, in the next slot, the NX of its sum. `is_last` is said of the NX. */
SPECIALIZED int64_t run_normalized_sum(struct interpreter *interpreter, const struct slot *slot,
                                       size_t address, int64_t budget, enum operation operation,
                                       bool is_last)
{
    struct registers *registers = &interpreter->processor.registers;
    struct number sum;

    if (!shortcut_add(registers, operation, &slot->named, &sum))
        return run_in_full(interpreter, slot, address, budget, operation, false);
    shortcut_normalize_number(registers, &slot[1].named, sum);
    return go_on(interpreter, &slot[1], address, budget, is_last);
}

/* Applies a macro to every operation, written in octal. */
// clang-format off
#define EACH_OF_GROUP(DO, g) \
    DO(g##0) DO(g##1) DO(g##2) DO(g##3) DO(g##4) DO(g##5) DO(g##6) DO(g##7)
#define EACH_OPERATION(DO) \
    EACH_OF_GROUP(DO, 000) EACH_OF_GROUP(DO, 001) EACH_OF_GROUP(DO, 002) EACH_OF_GROUP(DO, 003) \
    EACH_OF_GROUP(DO, 004) EACH_OF_GROUP(DO, 005) EACH_OF_GROUP(DO, 006) EACH_OF_GROUP(DO, 007) \
    EACH_OF_GROUP(DO, 010) EACH_OF_GROUP(DO, 011) EACH_OF_GROUP(DO, 012)
// clang-format on

#define HANDLER(name, body, operation, is_last)                                                    \
    static int64_t name(struct interpreter *interpreter, const struct slot *slot, size_t address,  \
                        int64_t budget)                                                            \
    {                                                                                              \
        return body(interpreter, slot, address, budget, operation, is_last);                       \
    }
#define HANDLER_PAIR(name, body, operation)                                                        \
    HANDLER(name, body, operation, false) HANDLER(name##_last, body, operation, true)
#define HANDLERS(code) HANDLER_PAIR(run_##code, run_slot, code)
#define HANDLER_ROW(code) {run_##code, run_##code##_last},

EACH_OPERATION(HANDLERS)
HANDLER_PAIR(run_float_sum, run_normalized_sum, OP_FLOAT_ADD)
HANDLER_PAIR(run_float_difference, run_normalized_sum, OP_FLOAT_SUBTRACT)
HANDLER_PAIR(run_round_sum, run_normalized_sum, OP_ROUND_ADD)
HANDLER_PAIR(run_round_difference, run_normalized_sum, OP_ROUND_SUBTRACT)

struct handler_pair {
    handler *within_word, *last_of_word;
};

static const struct handler_pair handlers[] = {EACH_OPERATION(HANDLER_ROW)};

_Static_assert(COUNT_OF(handlers) == OPERATION_COUNT, "every operation has its handlers");

static const struct handler_pair normalizing_handlers[] = {
    [OP_FLOAT_ADD] = {run_float_sum, run_float_sum_last},
    [OP_FLOAT_SUBTRACT] = {run_float_difference, run_float_difference_last},
    [OP_ROUND_ADD] = {run_round_sum, run_round_sum_last},
    [OP_ROUND_SUBTRACT] = {run_round_difference, run_round_difference_last},
};

static handler *one_of(struct handler_pair pair, bool is_last)
{
    return is_last ? pair.last_of_word : pair.within_word;
}

/* `following` is how many more instructions its word has, which come after it in the array. */
static handler *handler_for(const struct instruction *instruction, unsigned following)
{
    if (instruction->operation == OP_EQ && instruction->named.i == instruction->named.j)
        return run_jump;
    if (following && operation_has_shortcut_add(instruction->operation) &&
        instruction[1].operation == OP_NORMALIZE && instruction[1].named.k == instruction->named.i)
        return one_of(normalizing_handlers[instruction->operation], following == 1);
    return one_of(handlers[instruction->operation], !following);
}

static uint32_t offset_of_target(const struct interpreter *interpreter,
                                 struct instruction instruction)
{
    const struct registers *registers = &interpreter->processor.registers;

    return (uint32_t)offset_of_slots(
        registers->ra + jump_target(registers, instruction.operation, &instruction.named));
}

/* Passes get no slot, unless the word has nothing else: their time is in the word's. */
static void decode_word(struct interpreter *interpreter, size_t address)
{
    struct instruction instructions[PARCELS_PER_WORD];
    unsigned count = instruction_decode_word(interpreter->processor.memory[address], instructions);
    struct word_timing timing = timing_of_word(instructions, count, relative(interpreter, address));
    struct slot *slot = slots_at(interpreter, offset_of_slots(address));
    unsigned last = count - 1;

    while (last && instructions[last].operation == OP_PASS)
        last--;
    for (unsigned index = 0; index <= last; index++)
        if (index == last || instructions[index].operation != OP_PASS)
            *slot++ = (struct slot){handler_for(&instructions[index], last - index),
                                    instructions[index].named, timing.left_at[index], timing.whole,
                                    offset_of_target(interpreter, instructions[index])};
    interpreter->processor.decoded[address] = interpreter->mark;
}

static uint8_t mark_of_field(struct interpreter *interpreter)
{
    struct processor *processor = &interpreter->processor;
    struct field field = {processor->registers.ra, processor->reach};

    for (uint8_t mark = interpreter->field_count; mark; mark--)
        if (interpreter->fields[mark - 1].ra == field.ra &&
            interpreter->fields[mark - 1].reach == field.reach)
            return mark;
    if (interpreter->field_count == FIELDS_KNOWN) {
        memset(processor->decoded, 0, processor->memory_words);
        interpreter->field_count = 0;
    }
    interpreter->fields[interpreter->field_count++] = field;
    return interpreter->field_count;
}

/* Returns the cycles taken. */
static uint64_t run_chain(struct interpreter *interpreter, uint64_t cycles)
{
    struct processor *processor = &interpreter->processor;
    size_t address = processor->registers.ra + processor->registers.p;
    int64_t budget = cycles < CHAIN_CYCLES ? (int64_t)cycles : CHAIN_CYCLES;

    if (processor->registers.p >= processor->reach)
        return processor_step(processor).cycles;
    if (processor->decoded[address] != interpreter->mark)
        decode_word(interpreter, address);
    interpreter->withheld = 0;

    int64_t left = enter_word(interpreter, address, budget);

    return (uint64_t)(budget - left - interpreter->withheld);
}

uint64_t interpreter_run(struct interpreter *interpreter, uint64_t cycles)
{
    struct processor *processor = &interpreter->processor;
    uint64_t taken = 0;

    interpreter->mark = mark_of_field(interpreter);
    for (unsigned chain = 0; taken < cycles && processor_goes_on(processor); chain++) {
        if (chain % CHAINS_PER_WAIT_TEST == 1)
            taken += wait_loop_skip(processor, cycles - taken);
        else
            taken += run_chain(interpreter, cycles - taken);
    }
    return taken;
}

struct interpreter *interpreter_create(uint64_t *memory, uint32_t memory_words)
{
    struct interpreter *interpreter = alloc_zeroed(1, sizeof *interpreter);

    pages_create(&interpreter->code, sizeof(struct slot) * PARCELS_PER_WORD * memory_words);
    processor_init(&interpreter->processor, memory, memory_words);
    return interpreter;
}

void interpreter_destroy(struct interpreter *interpreter)
{
    pages_destroy(&interpreter->code);
    free(interpreter);
}

struct processor *interpreter_processor(struct interpreter *interpreter)
{
    return &interpreter->processor;
}
