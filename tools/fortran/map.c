/* The storage map of a program unit. */
#include "tools/fortran/generator.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    LABELS_PER_LINE = 6
};

static void describe_shape(const struct symbol *symbol, struct buffer *text)
{
    buffer_append_text(text, symbol->name);
    for (unsigned i = 0; i < symbol->rank; i++) {
        const struct dimension *dimension = &symbol->dimensions[i];

        buffer_append_char(text, i ? ',' : '(');
        if (dimension->variable)
            buffer_append_text(text, dimension->variable->name);
        else
            buffer_printf(text, "%" PRId64, dimension->extent);
    }
    if (symbol->rank)
        buffer_append_char(text, ')');
}

static void list_symbol(const char *name, const void *thing, void *context)
{
    const struct code *code = *(const struct code **)context;
    const struct symbol *symbol = thing;
    struct buffer shape = {0}, where = {0};

    if (symbol->is_dummy)
        buffer_append_text(&where, "ARGUMENT");
    else if (symbol->kind == SYMBOL_EXTERNAL)
        buffer_append_text(&where, "EXTERNAL");
    else if (symbol->kind == SYMBOL_STATEMENT_FUNCTION)
        buffer_append_text(&where, "STATEMENT FUNCTION");
    else if (symbol->area)
        buffer_printf(&where, "%06o", code_address(code, symbol->place));
    if (symbol->area && symbol->area->block)
        buffer_printf(&where, " IN /%s/", symbol->area->block->name);
    describe_shape(symbol, &shape);
    if (where.size)
        fortran_list_line(code->unit->compiler, &code->unit->object->listing, "%8s%-32s%-18s%s", "",
                          symbol->rank ? buffer_text(&shape) : name,
                          symbol->kind == SYMBOL_EXTERNAL ? "" : fortran_type_name(symbol->type),
                          buffer_text(&where));
    buffer_free(&shape);
    buffer_free(&where);
}

/* Only a FORMAT that is used, and a statement that is jumped to, has an address. */
static void list_labels(const struct code *code)
{
    struct program_unit *unit = code->unit;
    struct buffer line = {0};
    size_t listed = 0;

    for (size_t i = 0; i < unit->label_count; i++) {
        const struct label *label = unit->labels[i];

        if (label->number && label->place.base) {
            buffer_printf(&line, "%8u %06o", label->number, code_address(code, label->place));
            listed++;
        }
        if (line.size && (listed % LABELS_PER_LINE == 0 || i + 1 == unit->label_count)) {
            fortran_list_line(unit->compiler, &unit->object->listing, "%8s%-7s%s", "",
                              listed <= LABELS_PER_LINE ? "LABELS" : "", buffer_text(&line));
            buffer_truncate(&line, 0);
        }
    }
    buffer_free(&line);
}

void fortran_list_storage(const struct code *code)
{
    struct compiler *compiler = code->unit->compiler;
    struct object *object = code->unit->object;

    fortran_list_line(compiler, &object->listing, "%s", "");
    fortran_list_line(compiler, &object->listing,
                      "%8sSTORAGE MAP OF %s, IN OCTAL: %zo WORDS OF DATA, THEN %zo OF CODE", "",
                      object->name, code->unit->data_count,
                      object->module.word_count - code->unit->data_count);
    names_visit(&code->unit->symbol_table, list_symbol, &code);
    list_labels(code);
}
