/* The instructions of one program unit, packed into words, and the module that is made of them. */
#include "tools/fortran/code.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    PARCELS = 4,
    PARCEL_BITS = 15,
    DESIGNATOR_BITS = 3,
    DESIGNATOR_MASK = 07,
    LARGEST_K = 0377777,
};

/* The K of a long instruction. */
struct code_reference {
    size_t parcel; /* the instruction's second */
    struct place place;
};

static void add_parcel(struct code *code, unsigned parcel)
{
    struct program_unit *unit = code->unit;

    fortran_spend(unit->compiler, unit->card, 1);
    code->parcels =
        arena_extend(&unit->arena, code->parcels, code->parcel_count, sizeof *code->parcels);
    code->parcels[code->parcel_count++] = (uint16_t)parcel;
}

void code_short(struct code *code, unsigned opcode, unsigned i, unsigned j, unsigned k)
{
    add_parcel(code,
               ((opcode << DESIGNATOR_BITS | i) << DESIGNATOR_BITS | j) << DESIGNATOR_BITS | k);
}

void code_long(struct code *code, unsigned opcode, unsigned i, unsigned j, struct place k)
{
    if (code->parcel_count % PARCELS == PARCELS - 1)
        code_force_upper(code);
    code_short(code, opcode, i, j, 0);
    code->references = arena_extend(&code->unit->arena, code->references, code->reference_count,
                                    sizeof *code->references);
    code->references[code->reference_count++] = (struct code_reference){code->parcel_count, k};
    add_parcel(code, 0);
}

void code_with_count(struct code *code, enum opcode opcode, unsigned i, unsigned count)
{
    code_short(code, opcode, i, count >> DESIGNATOR_BITS, count & DESIGNATOR_MASK);
}

/* Whether its ones all stand at the left. */
static bool is_mask(uint64_t word)
{
    uint64_t zeros = word ^ WORD_MASK;

    return !(zeros & (zeros + 1));
}

bool code_must_load(uint64_t constant)
{
    return !is_mask(constant) && llabs(integer_of_word(constant)) > LARGEST_K;
}

static struct place literal(struct code *code, uint64_t word)
{
    struct arena *arena = &code->unit->arena;
    char name[sizeof "1777777777777777777777"];

    snprintf(name, sizeof name, "%" PRIo64, word);

    const struct place *known = names_find(&code->literals, name);
    struct place place = known ? *known : fortran_reserve(code->unit, &word, 1);

    if (!known)
        names_set(&code->literals, arena, name, arena_copy(arena, &place, sizeof place));
    return place;
}

void code_constant(struct code *code, unsigned x, uint64_t constant)
{
    if (is_mask(constant))
        code_with_count(code, OPCODE_MASK, x, (unsigned)__builtin_popcountll(constant));
    else if (code_must_load(constant))
        code_long(code, OPCODE_SET_A + B_PLUS_K, x, 0, literal(code, constant));
    else
        code_long(code, OPCODE_SET_X + B_PLUS_K, x, 0,
                  (struct place){.offset = integer_of_word(constant)});
}

void code_force_upper(struct code *code)
{
    while (code->parcel_count % PARCELS)
        code_short(code, OPCODE_PASS, 0, 0, 0);
}

void code_zero_word(struct code *code)
{
    code_force_upper(code);
    for (unsigned i = 0; i < PARCELS; i++)
        add_parcel(code, 0);
}

struct place code_new_point(struct code *code)
{
    code->points =
        arena_extend(&code->unit->arena, code->points, code->point_count, sizeof *code->points);
    return (struct place){BASE_CODE, .number = code->point_count++};
}

void code_define(struct code *code, struct place point)
{
    code_force_upper(code);
    code->points[point.number] = (uint32_t)(code->parcel_count / PARCELS);
}

/* An offset may be negative, and addresses are in ones' complement. */
uint32_t code_address(const struct code *code, struct place place)
{
    int64_t address = place.offset;

    if (place.base == BASE_CODE)
        address += (int64_t)code->unit->data_count + code->points[place.number];
    address %= ADDRESS_MASK;
    return (uint32_t)(address < 0 ? address + ADDRESS_MASK : address);
}

static unsigned low_bit_of(size_t parcel)
{
    return (PARCELS - 1 - (unsigned)(parcel % PARCELS)) * PARCEL_BITS;
}

void code_make_module(struct code *code)
{
    struct program_unit *unit = code->unit;
    struct arena *arena = &unit->compiler->arena;
    struct module *module = &unit->object->module;

    code_force_upper(code);
    module->word_count = unit->data_count + code->parcel_count / PARCELS;

    uint64_t *words = arena_alloc(arena, module->word_count, sizeof *words);
    struct module_fixup *fixups = arena_alloc(arena, code->reference_count, sizeof *fixups);

    for (size_t i = 0; i < unit->data_count; i++)
        words[i] = unit->data[i];
    for (size_t i = 0; i < code->parcel_count; i++)
        words[unit->data_count + i / PARCELS] |= (uint64_t)code->parcels[i] << low_bit_of(i);
    for (size_t i = 0; i < code->reference_count; i++) {
        struct place place = code->references[i].place;
        struct module_fixup fixup = {
            .word = (uint32_t)(unit->data_count + code->references[i].parcel / PARCELS),
            .low_bit = (uint16_t)low_bit_of(code->references[i].parcel),
            .base = place.base == BASE_EXTERNAL ? (uint16_t)place.number : MODULE_ORIGIN,
        };

        words[fixup.word] |= (uint64_t)code_address(code, place) << fixup.low_bit;
        if (place.base != BASE_NONE)
            fixups[module->fixup_count++] = fixup;
    }
    module->words = words;
    module->fixups = fixups;
    module->externals = unit->externals;
    module->external_count = unit->external_count;
}
