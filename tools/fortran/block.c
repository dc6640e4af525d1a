/* Building a block: folding constants, and finding values that it already has. */
#include "tools/fortran/block.h"

#include "lib/base/alloc.h"

enum {
    LOOK_BACK = 48, /* operations; an older value is cheaper to make again than to keep */
    FOLDED_BITS = 24,
    RETURN_ADDRESS_BIT = 30,
    OPCODE_BIT = 54,
};

static value_id append(struct block *block, struct operation operation)
{
    struct program_unit *unit = block->code.unit;

    fortran_spend(unit->compiler, unit->card, 1);
    if (!block->count)
        block->count = 1;
    block->operations =
        alloc_grow(block->operations, &block->capacity, block->count + 1, sizeof operation);
    block->operations[block->count] = operation;
    return (value_id)block->count++;
}

static bool same_base(const struct address *one, const struct address *other)
{
    return one->index == other->index && one->b == other->b &&
           one->place.base == other->place.base && one->place.number == other->place.number;
}

static bool same_address(const struct address *one, const struct address *other)
{
    return same_base(one, other) && one->place.offset == other->place.offset;
}

static bool same_operation(const struct operation *one, const struct operation *other)
{
    return one->kind == other->kind && one->opcode == other->opcode &&
           one->number == other->number && one->operands[0] == other->operands[0] &&
           one->operands[1] == other->operands[1] && one->constant == other->constant &&
           same_address(&one->address, &other->address);
}

bool block_may_change(const struct operation *operation, const struct address *address)
{
    const struct address *stored = &operation->address;

    if (operation->kind != DO_STORE)
        return operation->kind == DO_CALL;
    if (same_base(stored, address))
        return same_address(stored, address);
    return !stored->is_private && !address->is_private;
}

static bool changes_registers(const struct operation *operation)
{
    return operation->kind == DO_CALL || operation->kind == DO_SET_B || operation->kind == DO_PASS;
}

static value_id find_or_append(struct block *block, struct operation wanted)
{
    for (size_t back = 1; back < block->count && back <= LOOK_BACK; back++) {
        const struct operation *earlier = &block->operations[block->count - back];
        bool loads = wanted.kind == DO_LOAD;

        if (same_operation(earlier, &wanted))
            return (value_id)(block->count - back);
        if (loads && earlier->kind == DO_STORE && same_address(&earlier->address, &wanted.address))
            return earlier->operands[1];
        if (changes_registers(earlier) || (loads && block_may_change(earlier, &wanted.address)))
            break;
    }
    return append(block, wanted);
}

value_id block_constant(struct block *block, uint64_t word)
{
    return find_or_append(block, (struct operation){DO_CONSTANT, .constant = word});
}

value_id block_integer(struct block *block, int64_t number)
{
    return block_constant(block, word_of_integer(number));
}

bool block_is_constant(const struct block *block, value_id value, int64_t *number)
{
    *number = integer_of_word(block->operations[value].constant);
    return block->operations[value].kind == DO_CONSTANT;
}

/* No instruction adds all three parts of an address. */
static struct operation addressed(struct block *block, enum operation_kind kind,
                                  struct address address)
{
    if (address.index && address.b && (address.place.base || address.place.offset)) {
        address.index = block_address(block, (struct address){address.index, .b = address.b});
        address.b = 0;
    }
    return (struct operation){kind, .operands = {address.index}, .address = address};
}

value_id block_address(struct block *block, struct address address)
{
    return find_or_append(block, addressed(block, DO_ADDRESS, address));
}

value_id block_compute(struct block *block, enum opcode opcode, value_id j, value_id k)
{
    return find_or_append(block, (struct operation){DO_COMPUTE, opcode, .operands = {j, k}});
}

value_id block_transform(struct block *block, enum opcode opcode, value_id k)
{
    return block_compute(block, opcode, 0, k);
}

value_id block_shift(struct block *block, enum opcode opcode, value_id value, unsigned places)
{
    return find_or_append(block, (struct operation){DO_SHIFT, opcode, places, .operands = {value}});
}

value_id block_fix(struct block *block, value_id value)
{
    return find_or_append(block, (struct operation){DO_FIX, .operands = {value}});
}

static bool is_small(const struct block *block, value_id value, int64_t *number)
{
    return block_is_constant(block, value, number) && !(llabs(*number) >> FOLDED_BITS);
}

value_id block_add(struct block *block, value_id left, value_id right)
{
    int64_t one, other;
    bool left_is_known = is_small(block, left, &one);

    if (!is_small(block, right, &other))
        return left_is_known ? block_add(block, right, left)
                             : block_compute(block, OPCODE_INTEGER_ADD, left, right);
    if (left_is_known)
        return block_integer(block, one + other);
    /* -1 is a mask, which takes one parcel to make; 1 takes two. */
    if (other == 1)
        return block_compute(block, OPCODE_INTEGER_SUBTRACT, left, block_integer(block, -1));
    return other ? block_compute(block, OPCODE_INTEGER_ADD, left, right) : left;
}

value_id block_subtract(struct block *block, value_id left, value_id right)
{
    int64_t number;

    if (is_small(block, right, &number))
        return block_add(block, left, block_integer(block, -number));
    return block_compute(block, OPCODE_INTEGER_SUBTRACT, left, right);
}

value_id block_multiply(struct block *block, value_id left, value_id right)
{
    int64_t one, other;
    bool left_is_known = is_small(block, left, &one);

    if (!is_small(block, right, &other))
        return left_is_known ? block_multiply(block, right, left)
                             : block_compute(block, OPCODE_DOUBLE_MULTIPLY, left, right);
    if (left_is_known)
        return block_integer(block, one * other);
    if (other == 0 || other == 1)
        return other ? left : right;
    if (other == 2)
        return block_add(block, left, left);
    if (other > 0 && !(other & (other - 1)))
        return block_shift(block, OPCODE_LEFT, left, (unsigned)__builtin_ctzll((uint64_t)other));
    return block_compute(block, OPCODE_DOUBLE_MULTIPLY, left, right);
}

value_id block_load(struct block *block, struct address address)
{
    return find_or_append(block, addressed(block, DO_LOAD, address));
}

void block_store(struct block *block, struct address address, value_id value)
{
    struct operation store = addressed(block, DO_STORE, address);

    store.operands[1] = value;
    append(block, store);
}

void block_set_b(struct block *block, unsigned b, struct address address)
{
    struct operation set = addressed(block, DO_SET_B, address);

    set.number = b;
    append(block, set);
}

void block_pass(struct block *block, unsigned x, value_id value)
{
    append(block, (struct operation){DO_PASS, .number = x, .operands = {value}});
}

value_id block_receive(struct block *block, unsigned x)
{
    return find_or_append(block, (struct operation){DO_RECEIVE, .number = x});
}

void block_test(struct block *block, enum condition condition, value_id value, struct place target)
{
    append(block, (struct operation){DO_TEST, .number = condition, .operands = {value},
                                     .address = address_at(target)});
}

/* RJ takes no index, so a call through a dummy argument plants the jump back itself. */
void block_call(struct block *block, struct address entry)
{
    struct operation call = addressed(block, DO_CALL, entry);

    call.number = block->code.unit->card;
    if (entry.index) {
        call.back = code_new_point(&block->code);

        value_id back = block_address(block, address_at(call.back));
        value_id jump = block_constant(block, (uint64_t)OPCODE_EQ << OPCODE_BIT);

        back = block_shift(block, OPCODE_LEFT, back, RETURN_ADDRESS_BIT);
        block_store(block, entry, block_compute(block, OPCODE_OR, jump, back));
    }
    append(block, call);
}

void block_jump(struct block *block, struct address target)
{
    append(block, addressed(block, DO_JUMP, target));
    block_finish(block);
}

void block_define(struct block *block, struct place point)
{
    block_finish(block);
    code_define(&block->code, point);
}

void block_finish(struct block *block)
{
    if (block->count && !block->code.unit->compiler->stopped)
        block_assign_registers(block);
    block->count = 0;
    block->spills.used = 0;
}

void block_free(struct block *block)
{
    free(block->operations);
    names_clear(&block->code.literals);
}

struct place pool_take(struct pool *pool, struct program_unit *unit, size_t words)
{
    if (pool->used == pool->count) {
        pool->places = arena_extend(&unit->arena, pool->places, pool->count, sizeof *pool->places);
        pool->places[pool->count++] = fortran_reserve(unit, NULL, words);
    }
    return pool->places[pool->used++];
}
