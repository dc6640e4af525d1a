/* Storage: the shapes of arrays, COMMON, EQUIVALENCE, and a place for every variable. */
#include "lib/base/alloc.h"
#include "tools/fortran/parser.h"

struct place fortran_reserve(struct program_unit *unit, const uint64_t *words, size_t count)
{
    size_t first = unit->data_count;

    if (first + count >= CDC6600_MEMORY_WORDS) {
        fortran_error(unit->compiler, unit->card, "the variables of %s do not fit in memory",
                      unit->object->name);
        unit->compiler->stopped = true;
    }
    if (!fortran_spend(unit->compiler, unit->card, count))
        return (struct place){.base = BASE_DATA};
    unit->data = alloc_grow(unit->data, &unit->data_capacity, first + count + 1, sizeof *words);
    for (size_t i = 0; i < count; i++)
        unit->data[unit->data_count++] = words ? words[i] : 0;
    return (struct place){BASE_DATA, .offset = (int64_t)first};
}

struct place fortran_external(struct program_unit *unit, const char *name)
{
    struct arena *lasting = &unit->compiler->arena;
    const struct place *known = names_find(&unit->external_table, name);
    struct place place = {BASE_EXTERNAL, .number = (uint32_t)unit->external_count + 1};

    if (known)
        return *known;
    if (place.number == UINT16_MAX)
        fortran_error(unit->compiler, unit->card, "%s has too many external names",
                      unit->object->name);
    unit->externals =
        arena_extend(lasting, unit->externals, unit->external_count, sizeof *unit->externals);
    unit->externals[unit->external_count++] =
        (struct module_external){.name = arena_string(lasting, name)};
    names_set(&unit->external_table, &unit->arena, name,
              arena_copy(&unit->arena, &place, sizeof place));
    return place;
}

void fortran_add_to_area(struct program_unit *unit, struct area *area, struct symbol *symbol)
{
    symbol->area = area;
    ARENA_PUSH(&unit->arena, area->members, area->member_count, symbol);
}

static void check_adjustable(struct program_unit *unit, const struct symbol *array,
                             const struct symbol *variable)
{
    if (!array->is_dummy)
        fortran_error(unit->compiler, array->card,
                      "%s is not a dummy argument, so its dimensions must be constants",
                      array->name);
    else if (variable->type != TYPE_INTEGER || variable->kind != SYMBOL_VARIABLE ||
             (!variable->is_dummy && !variable->area))
        fortran_error(unit->compiler, array->card,
                      "the dimension %s must be an INTEGER dummy argument or in COMMON",
                      variable->name);
}

static void measure(struct program_unit *unit, struct symbol *symbol)
{
    symbol->length = type_words(symbol->type);
    for (unsigned i = 0; i < symbol->rank; i++) {
        struct dimension *dimension = &symbol->dimensions[i];

        if (dimension->variable && !unit->has_refused_declaration)
            check_adjustable(unit, symbol, dimension->variable);
        dimension->stride = symbol->length;
        symbol->length *= dimension->extent;
        if (symbol->length >= CDC6600_MEMORY_WORDS) {
            fortran_error(unit->compiler, symbol->card, "the array %s does not fit in memory",
                          symbol->name);
            symbol->length = 0;
        }
    }
}

/* In words from the start of the name's storage. One subscript may count through any array. */
static int64_t offset_of(struct program_unit *unit, const struct equivalent *item)
{
    const struct symbol *symbol = item->symbol;
    int64_t offset = 0;

    if (item->subscript_count > symbol->rank ||
        (item->subscript_count > 1 && item->subscript_count != symbol->rank)) {
        fortran_error(unit->compiler, item->card, "%s has the wrong number of subscripts",
                      symbol->name);
        return 0;
    }
    for (unsigned i = 0; i < item->subscript_count; i++)
        offset += (item->subscripts[i] - 1) * symbol->dimensions[i].stride;
    return offset;
}

static struct area *area_of(struct program_unit *unit, struct symbol *symbol)
{
    if (!symbol->area)
        fortran_add_to_area(unit, arena_alloc(&unit->arena, 1, sizeof(struct area)), symbol);
    return symbol->area;
}

static void merge(struct program_unit *unit, struct area *kept, const struct area *lost,
                  int64_t shift)
{
    for (size_t i = 0; i < lost->member_count; i++) {
        lost->members[i]->offset += shift;
        fortran_add_to_area(unit, kept, lost->members[i]);
    }
}

static void equivalence(struct program_unit *unit, const struct equivalent *one,
                        const struct equivalent *other)
{
    struct area *first = area_of(unit, one->symbol), *second = area_of(unit, other->symbol);
    int64_t shift =
        one->symbol->offset + offset_of(unit, one) - other->symbol->offset - offset_of(unit, other);

    if (first == second ? shift != 0 : first->block && second->block)
        fortran_error(unit->compiler, other->card,
                      "the EQUIVALENCE of %s and %s contradicts the places they already have",
                      one->symbol->name, other->symbol->name);
    else if (first == second)
        return;
    else if (first->block || (!second->block && first->member_count >= second->member_count))
        merge(unit, first, second, shift);
    else
        merge(unit, second, first, -shift);
}

static void place_area(struct program_unit *unit, struct area *area)
{
    int64_t low = area->block ? 0 : area->members[0]->offset, high = low;

    for (size_t i = 0; i < area->member_count; i++) {
        const struct symbol *member = area->members[i];

        if (member->offset < low && area->block)
            fortran_error(unit->compiler, member->card,
                          "EQUIVALENCE puts %s before the start of its COMMON block", member->name);
        else if (member->offset < low)
            low = member->offset;
        if (member->offset + member->length > high)
            high = member->offset + member->length;
    }

    struct place start = area->block ? fortran_external(unit, area->block->external)
                                     : fortran_reserve(unit, NULL, (size_t)(high - low));

    if (area->block && high >= CDC6600_MEMORY_WORDS)
        fortran_error(unit->compiler, area->members[0]->card, "COMMON /%s/ does not fit in memory",
                      area->block->name);
    else if (area->block)
        area->block->length = (uint32_t)high;
    for (size_t i = 0; i < area->member_count; i++)
        area->members[i]->place = place_plus(start, area->members[i]->offset - low);
    area->placed = true;
}

void fortran_allocate(struct program_unit *unit)
{
    for (size_t i = 0; i < unit->symbol_count; i++)
        measure(unit, unit->symbols[i]);
    for (size_t i = 0; i < unit->common_count; i++) {
        struct symbol **members = unit->commons[i]->members;

        for (size_t j = 1; j < unit->commons[i]->member_count; j++)
            members[j]->offset = members[j - 1]->offset + members[j - 1]->length;
    }
    for (size_t i = 1; i < unit->equivalent_count; i++)
        if (!unit->equivalents[i].begins_group)
            equivalence(unit, &unit->equivalents[i - 1], &unit->equivalents[i]);
    for (size_t i = 0; i < unit->symbol_count && !unit->compiler->stopped; i++) {
        struct symbol *symbol = unit->symbols[i];
        bool is_storage = symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_ARRAY;

        unit->card = symbol->card;
        if (is_storage && !symbol->is_dummy && !area_of(unit, symbol)->placed)
            place_area(unit, symbol->area);
    }
}

void fortran_allocate_variable(struct program_unit *unit, struct symbol *symbol)
{
    measure(unit, symbol);
    place_area(unit, area_of(unit, symbol));
}
