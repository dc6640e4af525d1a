/* The specification statements, and statement functions. */
#include "lib/base/alloc.h"
#include "tools/fortran/parser.h"

#include <stdio.h>

bool fortran_take_type(struct cursor *cursor, enum type *type)
{
    static const struct {
        const char *word;
        enum type type;
    } types[] = {
        {"INTEGER", TYPE_INTEGER}, {"REAL", TYPE_REAL},       {"DOUBLEPRECISION", TYPE_DOUBLE},
        {"DOUBLE", TYPE_DOUBLE},   {"COMPLEX", TYPE_COMPLEX}, {"LOGICAL", TYPE_LOGICAL},
    };

    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (cursor_take(cursor, types[i].word)) {
            *type = types[i].type;
            if (cursor_sees(cursor, "*"))
                cursor_refuse(cursor, "a length, as in REAL*8, is an IBM extension");
            if (cursor_sees(cursor, "("))
                cursor_refuse(cursor, "a KIND is Fortran 90");
            return true;
        }
    return false;
}

static void read_dimension(struct cursor *cursor, struct dimension *dimension)
{
    if (*fortran_find_outer(cursor->at, ":,") == ':')
        cursor_refuse_77(cursor, "a lower bound for a dimension");
    if (cursor_sees(cursor, "*"))
        cursor_refuse_77(cursor, "an assumed size, *,");
    if (cursor_at_name(cursor)) {
        dimension->variable = fortran_read_symbol(cursor);
        fortran_use_as(cursor, dimension->variable, SYMBOL_VARIABLE);
    } else {
        dimension->extent = cursor_number(cursor);
        if (dimension->extent < 1 || dimension->extent >= CDC6600_MEMORY_WORDS)
            cursor_fail(cursor, "a dimension must be from 1 to %d", CDC6600_MEMORY_WORDS - 1);
    }
    if (*cursor->at && strchr("+-*/", *cursor->at))
        cursor_refuse_77(cursor, "an expression as a dimension");
    if (cursor->failed)
        *dimension = (struct dimension){.extent = 1};
}

/* A name, with its dimensions if they follow. */
static struct symbol *read_declarator(struct cursor *cursor)
{
    struct symbol *symbol = fortran_read_symbol(cursor);

    if (!cursor_take(cursor, "("))
        return symbol;
    if (symbol->kind == SYMBOL_ARRAY)
        cursor_fail(cursor, "%s already has dimensions", symbol->name);
    if (symbol->kind == SYMBOL_EXTERNAL || symbol == cursor->unit->result)
        cursor_fail(cursor, "the subprogram %s cannot have dimensions", symbol->name);
    if (cursor->failed)
        return symbol;

    size_t count = 1;

    /* The rank is counted first, so that an error in a dimension brings no others after it. */
    for (const char *at = cursor->at; *(at = fortran_find_outer(at, ",")) == ','; at++)
        count++;
    if (count > MAX_RANK)
        cursor_refuse_77(cursor, "an array of more than three dimensions");
    symbol->kind = SYMBOL_ARRAY;
    symbol->rank = count > MAX_RANK ? MAX_RANK : (unsigned)count;
    for (unsigned i = 0; i < symbol->rank; i++) {
        read_dimension(cursor, &symbol->dimensions[i]);
        cursor_expect(cursor, i + 1 < symbol->rank ? "," : ")");
    }
    return symbol;
}

static void read_typed_names(struct cursor *cursor, enum type type)
{
    do {
        struct symbol *symbol = read_declarator(cursor);

        if (symbol->has_declared_type)
            cursor_fail(cursor, "%s already has a type", symbol->name);
        if (cursor_sees(cursor, "*"))
            cursor_refuse(cursor, "a length, as in REAL X*8, is an IBM extension");
        symbol->has_declared_type = true;
        symbol->type = type;
    } while (cursor_take(cursor, ","));
}

static void read_dimensions(struct cursor *cursor)
{
    do {
        const struct symbol *symbol = read_declarator(cursor);

        if (symbol->kind != SYMBOL_ARRAY)
            cursor_fail(cursor, "%s needs its dimensions in parentheses", symbol->name);
    } while (cursor_take(cursor, ","));
}

static struct area *common_area(struct program_unit *unit, const char *name)
{
    struct area *area = names_find(&unit->area_table, name);
    struct arena *lasting = &unit->compiler->arena;
    char external[NAME_BYTES + 2];

    if (area)
        return area;
    snprintf(external, sizeof external, "/%s/", name);
    area = arena_alloc(&unit->arena, 1, sizeof *area);
    area->block = arena_alloc(lasting, 1, sizeof *area->block);
    area->block->name = arena_string(lasting, name);
    area->block->external = *name ? arena_string(lasting, external) : "COMMON.";
    names_set(&unit->area_table, &unit->arena, name, area);
    ARENA_PUSH(&unit->arena, unit->commons, unit->common_count, area);
    ARENA_PUSH(lasting, unit->object->blocks, unit->object->block_count, area->block);
    return area;
}

static void require_own_storage(struct cursor *cursor, struct symbol *symbol, const char *statement)
{
    fortran_use_as_storage(cursor, symbol);
    if (symbol->is_dummy)
        cursor_fail(cursor, "the dummy argument %s cannot be in %s", symbol->name, statement);
}

static void read_common(struct cursor *cursor)
{
    char name[NAME_BYTES] = "";

    do {
        if (cursor_take(cursor, "//")) {
            *name = '\0';
        } else if (cursor_take(cursor, "/")) {
            cursor_name(cursor, name);
            cursor_expect(cursor, "/");
        }

        struct symbol *symbol = read_declarator(cursor);

        require_own_storage(cursor, symbol, "COMMON");
        if (symbol->area)
            cursor_fail(cursor, "%s is already in COMMON", symbol->name);
        if (!cursor->failed)
            fortran_add_to_area(cursor->unit, common_area(cursor->unit, name), symbol);
    } while (cursor_take(cursor, ",") || cursor_sees(cursor, "/"));
}

static void read_equivalent(struct cursor *cursor, bool begins_group)
{
    struct program_unit *unit = cursor->unit;
    struct equivalent item = {
        .symbol = fortran_read_symbol(cursor), .card = unit->card, .begins_group = begins_group};

    require_own_storage(cursor, item.symbol, "EQUIVALENCE");
    if (cursor_take(cursor, "(")) {
        do {
            int64_t subscript = cursor_number(cursor);

            if (subscript >= CDC6600_MEMORY_WORDS)
                cursor_fail(cursor, "the subscript of %s is too large", item.symbol->name);
            item.subscripts[item.subscript_count++] = subscript;
        } while (item.subscript_count < MAX_RANK && cursor_take(cursor, ","));
        cursor_expect(cursor, ")");
    }
    if (cursor->failed)
        return;
    item.symbol->is_equivalenced = true;
    unit->equivalents =
        arena_extend(&unit->arena, unit->equivalents, unit->equivalent_count, sizeof item);
    unit->equivalents[unit->equivalent_count++] = item;
}

static void read_equivalence(struct cursor *cursor)
{
    do {
        cursor_expect(cursor, "(");
        read_equivalent(cursor, true);
        cursor_expect(cursor, ",");
        do
            read_equivalent(cursor, false);
        while (cursor_take(cursor, ","));
        cursor_expect(cursor, ")");
    } while (cursor_take(cursor, ","));
}

static void read_external(struct cursor *cursor)
{
    do
        fortran_use_as(cursor, fortran_read_symbol(cursor), SYMBOL_EXTERNAL);
    while (cursor_take(cursor, ","));
}

bool fortran_read_declaration(struct cursor *cursor)
{
    enum type type;

    if (fortran_take_type(cursor, &type))
        read_typed_names(cursor, type);
    else if (cursor_take(cursor, "DIMENSION"))
        read_dimensions(cursor);
    else if (cursor_take(cursor, "COMMON"))
        read_common(cursor);
    else if (cursor_take(cursor, "EQUIVALENCE"))
        read_equivalence(cursor);
    else if (cursor_take(cursor, "EXTERNAL"))
        read_external(cursor);
    else
        return false;
    return true;
}

/* A parameter takes the type of the unit's name that it hides, and is otherwise apart from it. */
static void read_parameter(struct cursor *cursor, struct symbol *function)
{
    struct arena *arena = &cursor->unit->arena;
    struct symbol *parameter = arena_alloc(arena, 1, sizeof *parameter);

    if (!cursor_at_name(cursor))
        cursor_fail(cursor, "%s has a subscript but no dimension", function->name);

    const struct symbol *hidden = fortran_read_symbol(cursor);

    for (size_t i = 0; i < function->parameter_count; i++)
        if (strcmp(function->parameters[i]->name, hidden->name) == 0)
            cursor_fail(cursor, "%s is named twice", hidden->name);
    memcpy(parameter->name, hidden->name, NAME_BYTES);
    parameter->kind = SYMBOL_VARIABLE;
    parameter->type = hidden->type;
    ARENA_PUSH(arena, function->parameters, function->parameter_count, parameter);
}

void fortran_read_statement_function(struct cursor *cursor)
{
    struct symbol *function = fortran_read_symbol(cursor);

    if (function->kind != SYMBOL_UNUSED || function->is_dummy)
        cursor_fail(cursor, "%s has a subscript but no dimension", function->name);
    cursor_expect(cursor, "(");
    if (cursor_sees(cursor, ")"))
        cursor_refuse_77(cursor, "an empty list of arguments");
    if (cursor->failed)
        return;
    function->kind = SYMBOL_STATEMENT_FUNCTION;
    do
        read_parameter(cursor, function);
    while (function->parameter_count < MAX_ARGUMENTS && cursor_take(cursor, ","));
    cursor_expect(cursor, ")");
    cursor_expect(cursor, "=");
    cursor->unit->defining = function;
    function->body = node_convert(cursor, fortran_read_expression(cursor), function->type);
    cursor->unit->defining = NULL;
    if (cursor->failed)
        function->body = node_constant(cursor, function->type, 0);
}
