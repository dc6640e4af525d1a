/* Registers, counters, literals and qualified symbols. */
#include "tools/compass/elements.h"

#include "tools/compass/constants.h"
#include "tools/compass/program.h"

#include <ctype.h>
#include <string.h>

enum {
    LAST_REGISTER = 7
};

static bool is_register_letter(char letter)
{
    return letter == 'A' || letter == 'B' || letter == 'X';
}

bool element_is_register(const char *name)
{
    return is_register_letter(name[0]) && name[1] >= '0' && name[1] <= '7' && !name[2];
}

bool element_is_absent(const struct scan *scan)
{
    struct scan ahead = *scan;
    char name[NAME_SIZE];

    scan_symbol(&ahead, name);
    return scan_at_end(scan) || (*name == '.' && !symbol_find(scan->assembler, NULL, name));
}

unsigned element_register_number(struct scan *scan)
{
    struct value value;
    char name[NAME_SIZE];

    if (!scan_take(scan, '.'))
        return (unsigned)(*scan->at++ - '0');
    if (isdigit(*scan->at)) {
        value = constant_read(scan);
    } else {
        scan_symbol(scan, name);
        value = symbol_value(scan->assembler, NULL, name);
    }
    if (value.word <= LAST_REGISTER)
        return (unsigned)value.word;
    assembler_error(scan->assembler, "a register's number must be from 0 to %d", LAST_REGISTER);
    return 0;
}

/* A symbol such as X.SIZE wins over the register X.SIZE. */
static bool read_register(struct scan *scan, struct value *value)
{
    struct scan ahead = *scan;
    char name[NAME_SIZE];

    if (!is_register_letter(*scan->at))
        return false;
    scan_symbol(&ahead, name);

    bool numbered_by_value = name[1] == '.' && name[2] && !symbol_find(scan->assembler, NULL, name);

    if (!numbered_by_value && !element_is_register(name))
        return false;
    value->register_kind = *scan->at++;
    value->word = element_register_number(scan);
    return true;
}

static struct value read_counter(struct scan *scan)
{
    const struct assembler *assembler = scan->assembler;
    const struct block *block = assembler->storage.block;

    if (scan_take(scan, 'P'))
        return (struct value){.word = storage_free_bits(assembler)};
    if (scan_take(scan, 'O'))
        return (struct value){
            .word = block->address, .block = block, .relocation = {block->base, block->base != 0}};
    scan_take(scan, 'L');
    return storage_location(assembler);
}

static struct value read_qualified(struct scan *scan)
{
    char qualifier[NAME_SIZE], name[NAME_SIZE];

    scan_symbol(scan, qualifier);
    scan_expect(scan, '/');
    scan_symbol(scan, name);
    return symbol_value(scan->assembler, qualifier, name);
}

/* =XNAME and =YNAME ask a linker for a symbol that the program does not define. */
static struct value read_default_symbol(struct scan *scan)
{
    char kind = *scan->at++, name[NAME_SIZE];

    scan_symbol(scan, name);

    bool external = kind != 'S' && !symbol_find(scan->assembler, NULL, name);

    if (isdigit(*name) || !*name)
        assembler_error(scan->assembler, "a blank before '=' makes a literal; for an assignment "
                                         "write a blank after it too, or none before");
    else if (external && program_of(scan->assembler)->is_module)
        return links_external(scan->assembler, name, kind == 'Y');
    else if (external && !scan->assembler->cut_short)
        assembler_error(scan->assembler, "%s is external, and there is no linker", name);
    return symbol_value(scan->assembler, NULL, name);
}

static struct value read_literal(struct scan *scan)
{
    struct data data;

    if (*scan->at && strchr("XYS", *scan->at))
        return read_default_symbol(scan);

    struct scan item = *scan;

    item.terms = NULL; /* it is no address, so a period in it starts no comment */

    bool is_data = constant_read_data(&item, &data);

    scan->at = item.at;
    if (is_data && data.count)
        return storage_literal(scan->assembler, data.words, data.count);
    assembler_error(scan->assembler, "'=' must be followed by a number or by characters");
    return (struct value){.unknown = true};
}

bool element_read(struct scan *scan, struct value *value)
{
    if (isdigit(*scan->at))
        *value = constant_read(scan);
    else if (scan_take(scan, '*'))
        *value = read_counter(scan);
    else if (scan_take(scan, '$'))
        value->word = storage_free_bits(scan->assembler) - 1;
    else if (scan_take(scan, '='))
        *value = read_literal(scan);
    else if (scan_take(scan, '/'))
        *value = read_qualified(scan);
    else
        return read_register(scan, value);
    return true;
}
