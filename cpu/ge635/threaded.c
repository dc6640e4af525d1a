/*
 * The fast way to run: a function for each opcode and for each common tag, every one of which ends
 * by calling the next. The compiler makes those calls jumps; where it does not, the shortness of a
 * chain keeps the stack small. Words are decoded as they are met, so a program that changes itself
 * needs no care. Whatever is rare ends the chain untouched, and is left to ge635_processor_step.
 */
#include "cpu/ge635/modifiers.h"
#include "cpu/ge635/operations.h"
#include "cpu/ge635/shortcut.h"

enum {
    CHAIN_TICKS = 8192,
    LOW_BITS = 0777, /* of an instruction: the tag and the three bits before it */
    /* A bit for each tag that adds nothing or an index register. */
    INDEX_TAGS = 1 << TAG_N | 0377 << TAG_X0,
};

/*
 * `budget` is the ticks that the chain has left. `given` is the instruction for a tag's function,
 * and Y or the operand for an opcode's. Returns what is left at the end of the chain, with IC set.
 */
typedef int64_t handler(struct processor *cpu, uint32_t ic, int64_t budget, uint64_t given);

static handler *const by_tag[TAGS];
static handler *const at_address[OPCODES];
static handler *const with_operand[OPCODES];

static int64_t leave(struct processor *cpu, uint32_t ic, int64_t budget, uint64_t given)
{
    (void)given;
    cpu->ic = ic;
    return budget;
}

__attribute__((noinline, cold)) static int64_t
fault(struct processor *cpu, uint32_t ic, int64_t budget, enum outcome outcome, uint32_t address)
{
    processor_stop(cpu, outcome, address);
    return leave(cpu, ic, budget, 0);
}

SPECIALIZED bool is_index_tag(uint64_t tag)
{
    return tag < MODIFIER_REGISTERS && INDEX_TAGS >> tag & 1;
}

SPECIALIZED int64_t go_on(struct processor *cpu, handler *const table[OPCODES], uint64_t word,
                          uint32_t ic, int64_t budget, uint64_t given)
{
    handler *next = table[ge_opcode(word)];

    return RARELY(!next) ? leave(cpu, ic, budget, 0) : next(cpu, ic, budget, given);
}

SPECIALIZED int64_t enter(struct processor *cpu, uint32_t ic, int64_t budget)
{
    if (RARELY(budget <= 0 || ic >= cpu->reach))
        return leave(cpu, ic, budget, 0);

    uint64_t word = cpu->field[ic];

    if (!(word & LOW_BITS))
        return go_on(cpu, at_address, word, ic, budget, ge_upper(word));
    if (RARELY(ge_bit(word, EXTENSION_BIT)))
        return leave(cpu, ic, budget, 0);
    return by_tag[ge_tag(word)](cpu, ic, budget, word);
}

SPECIALIZED int64_t finish(struct processor *cpu, uint32_t ic, int64_t budget, enum outcome outcome,
                           uint32_t address)
{
    if (RARELY(outcome_is_fault(outcome)))
        return fault(cpu, ic, budget, outcome, address);
    if (outcome == OUTCOME_TRANSFER)
        return enter(cpu, address, budget);
    return enter(cpu, ic + 1, budget);
}

/* Opcodes */

#define HANDLERS(code, name, function, reg, traits, ticks)                                         \
    static inline int64_t name##_at(struct processor *cpu, uint32_t ic, int64_t budget,            \
                                    uint64_t address)                                              \
    {                                                                                              \
        struct operand y = {                                                                       \
            .address = (uint32_t)address, .ic = ic, .earlier_runout = cpu->tally_runout};          \
        enum outcome outcome = OUTCOME_MEMORY;                                                     \
                                                                                                   \
        if (operand_fetch(cpu, traits, &y)) {                                                      \
            outcome =                                                                              \
                shortcut_execute(cpu, function, reg, &y) ? OUTCOME_NEXT : function(cpu, reg, &y);  \
            operand_store(cpu, traits, &y);                                                        \
        }                                                                                          \
        return finish(cpu, ic, budget - (ticks), outcome, y.address);                              \
    }                                                                                              \
    static inline int64_t name##_with(struct processor *cpu, uint32_t ic, int64_t budget,          \
                                      uint64_t operand)                                            \
    {                                                                                              \
        struct operand y = {.word = operand, .ic = ic};                                            \
                                                                                                   \
        return finish(cpu, ic, budget - (ticks), function(cpu, reg, &y), 0);                       \
    }

/* The functions that these leave out of the tables are never compiled. */
#define AT_ROW(code, name, function, reg, traits, ticks) [code] = (traits)&PLAIN ? NULL : name##_at,
#define WITH_ROW(code, name, function, reg, traits, ticks)                                         \
    [code] = ((traits)&WORD) == WORD ? name##_with : NULL,

EACH_OPERATION(HANDLERS)

static handler *const at_address[OPCODES] = {EACH_OPERATION(AT_ROW)};
static handler *const with_operand[OPCODES] = {EACH_OPERATION(WITH_ROW)};

/* Tags */

SPECIALIZED int64_t modify_by_register(struct processor *cpu, uint32_t ic, int64_t budget,
                                       uint64_t word, unsigned tag)
{
    if (tag_is_direct(tag))
        return go_on(cpu, with_operand, word, ic, budget, direct_operand(ge_upper(word), tag));
    return go_on(cpu, at_address, word, ic, budget, indexed(cpu, ic, ge_upper(word), tag));
}

/* RI or IR, through one indirect word that names no register but an index register. */
SPECIALIZED int64_t modify_indirectly(struct processor *cpu, uint32_t ic, int64_t budget,
                                      uint64_t word, unsigned tag)
{
    unsigned designator = tag & TAG_REGISTER_MASK;
    bool register_first = (tag & TAG_TYPE_MASK) == TAG_RI;
    uint32_t place = indexed(cpu, ic, ge_upper(word), register_first ? designator : TAG_N);
    handler *next = at_address[ge_opcode(word)];

    if (RARELY(!next || tag_is_direct(designator) || place >= cpu->reach ||
               !is_index_tag(ge_tag(cpu->field[place]))))
        return leave(cpu, ic, budget, 0);

    uint64_t indirect = cpu->field[place];

    return next(cpu, ic, budget - INDIRECT_TICKS,
                register_first ? ge_lower(ge_upper(indirect) + cpu->x[ge_tag(indirect)])
                               : indexed(cpu, ic, ge_upper(indirect), designator));
}

SPECIALIZED int64_t modify_by_tally(struct processor *cpu, uint32_t ic, int64_t budget,
                                    uint64_t word, unsigned tag)
{
    handler *next = at_address[ge_opcode(word)];

    if (RARELY(!next || ge635_operations[ge_opcode(word)].traits & STORES_IR ||
               ge_upper(word) >= cpu->reach))
        return leave(cpu, ic, budget, 0);
    return next(cpu, ic, budget - tally_ticks(tag), tally_step(cpu, ge_upper(word), tag));
}

SPECIALIZED int64_t modify_by_character(struct processor *cpu, uint32_t ic, int64_t budget,
                                        uint64_t word, unsigned tag)
{
    const struct operation *operation = &ge635_operations[ge_opcode(word)];
    uint32_t place = ge_upper(word);

    if (RARELY((operation->traits & (READS | TAKES_CHARACTER)) != (READS | TAKES_CHARACTER) ||
               place >= cpu->reach))
        return leave(cpu, ic, budget, 0);

    struct character character = character_of(cpu->field[place]);

    if (RARELY(character.bits_after < 0 || ge_upper(cpu->field[place]) >= cpu->reach))
        return leave(cpu, ic, budget, 0);

    uint32_t address = character_step(cpu, place, tag);
    uint64_t whole = processor_read(cpu, address);

    budget -= tally_ticks(tag);
    if (!(operation->traits & WRITES))
        return with_operand[ge_opcode(word)](cpu, ic, budget, character_in(whole, character));

    /* STA, STQ or STZ. */
    uint64_t value = operation->reg == REG_A ? cpu->a : operation->reg == REG_Q ? cpu->q : 0;

    processor_write(cpu, address, with_character(whole, character, value));
    return enter(cpu, ic + 1, budget - operation->ticks);
}

SPECIALIZED int64_t modify(struct processor *cpu, uint32_t ic, int64_t budget, uint64_t word,
                           unsigned tag)
{
    if ((tag & TAG_TYPE_MASK) == TAG_R)
        return modify_by_register(cpu, ic, budget, word, tag);
    if ((tag & TAG_TYPE_MASK) != TAG_IT)
        return modify_indirectly(cpu, ic, budget, word, tag);
    if (tag == TAG_CI || tag == TAG_SC)
        return modify_by_character(cpu, ic, budget, word, tag);
    if (tag == TAG_I || tag == TAG_ID || tag == TAG_DI || tag == TAG_AD || tag == TAG_SD)
        return modify_by_tally(cpu, ic, budget, word, tag);
    return leave(cpu, ic, budget, 0);
}

/* clang-format off */
#define EACH_OF_GROUP(DO, g) \
    DO(g##0) DO(g##1) DO(g##2) DO(g##3) DO(g##4) DO(g##5) DO(g##6) DO(g##7)
#define EACH_TAG(DO) \
    EACH_OF_GROUP(DO, 00) EACH_OF_GROUP(DO, 01) EACH_OF_GROUP(DO, 02) EACH_OF_GROUP(DO, 03) \
    EACH_OF_GROUP(DO, 04) EACH_OF_GROUP(DO, 05) EACH_OF_GROUP(DO, 06) EACH_OF_GROUP(DO, 07)
/* clang-format on */

#define TAG_HANDLER(tag)                                                                           \
    static int64_t tag_##tag(struct processor *cpu, uint32_t ic, int64_t budget, uint64_t word)    \
    {                                                                                              \
        return modify(cpu, ic, budget, word, tag);                                                 \
    }
#define TAG_ROW(tag) tag_##tag,

EACH_TAG(TAG_HANDLER)

static handler *const by_tag[TAGS] = {EACH_TAG(TAG_ROW)};

void ge635_processor_run(struct processor *cpu, uint64_t until_ns)
{
    uint64_t *time_ns = &cpu->core->time_ns;

    while (*time_ns < until_ns && !cpu->stop.fault) {
        uint64_t ticks = (until_ns - *time_ns - 1) / TICK_NS + 1;
        int64_t budget = ticks < CHAIN_TICKS ? (int64_t)ticks : CHAIN_TICKS;
        int64_t left = enter(cpu, cpu->ic, budget);

        *time_ns += (uint64_t)(budget - left) * TICK_NS;
        if (left > 0 && !cpu->stop.fault)
            ge635_processor_step(cpu);
    }
}
