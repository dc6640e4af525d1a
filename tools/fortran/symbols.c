/* The names of a program unit, and what each has turned out to be. */
#include "tools/fortran/parser.h"

const char *fortran_type_name(enum type type)
{
    static const char *const names[] = {
        [TYPE_WORD] = "Hollerith or octal", [TYPE_INTEGER] = "INTEGER", [TYPE_REAL] = "REAL",
        [TYPE_DOUBLE] = "DOUBLE PRECISION", [TYPE_COMPLEX] = "COMPLEX", [TYPE_LOGICAL] = "LOGICAL",
    };

    return names[type];
}

struct symbol *fortran_find_symbol(const struct program_unit *unit, const char *name)
{
    for (size_t i = 0; unit->defining && i < unit->defining->parameter_count; i++)
        if (strcmp(unit->defining->parameters[i]->name, name) == 0)
            return unit->defining->parameters[i];
    return names_find(&unit->symbol_table, name);
}

struct symbol *fortran_read_symbol(struct cursor *cursor)
{
    struct program_unit *unit = cursor->unit;
    char name[NAME_BYTES];

    cursor_name(cursor, name);

    struct symbol *symbol = fortran_find_symbol(unit, name);

    if (symbol)
        return symbol;
    symbol = arena_alloc(&unit->arena, 1, sizeof *symbol);
    memcpy(symbol->name, name, sizeof name);
    symbol->card = unit->card;
    symbol->type = *name >= 'I' && *name <= 'N' ? TYPE_INTEGER : TYPE_REAL;
    if (*name && fortran_spend(unit->compiler, unit->card, sizeof *symbol / sizeof(uint64_t))) {
        names_set(&unit->symbol_table, &unit->arena, name, symbol);
        ARENA_PUSH(&unit->arena, unit->symbols, unit->symbol_count, symbol);
    }
    return symbol;
}

void fortran_use_as(struct cursor *cursor, struct symbol *symbol, enum symbol_kind kind)
{
    static const char *const names[] = {
        [SYMBOL_VARIABLE] = "a variable",
        [SYMBOL_ARRAY] = "an array",
        [SYMBOL_EXTERNAL] = "a subprogram",
        [SYMBOL_STATEMENT_FUNCTION] = "a statement function",
    };

    if (symbol->kind == SYMBOL_UNUSED)
        symbol->kind = kind;
    else if (symbol->kind != kind)
        cursor_fail(cursor, "%s is %s, and cannot be used as %s", symbol->name, names[symbol->kind],
                    names[kind]);
}

void fortran_use_as_storage(struct cursor *cursor, struct symbol *symbol)
{
    if (symbol->kind != SYMBOL_ARRAY)
        fortran_use_as(cursor, symbol, SYMBOL_VARIABLE);
}
