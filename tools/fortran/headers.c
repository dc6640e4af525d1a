/* The card that heads a program unit. */
#include "tools/fortran/parser.h"

#include <stdio.h>

static struct file_name *find_file(const struct object *object, const char *name)
{
    for (size_t i = 0; i < object->file_count; i++)
        if (strcmp(object->files[i].name, name) == 0)
            return &object->files[i];
    return NULL;
}

/* NAME, NAME=OTHER, or NAME=LENGTH. Every buffer has the length that RUN is given. */
static void read_file(struct cursor *cursor, struct object *object)
{
    struct file_name file;

    cursor_name(cursor, file.name);
    memcpy(file.file, file.name, NAME_BYTES);
    if (find_file(object, file.name))
        cursor_fail(cursor, "the file %s is named twice", file.name);
    if (object->file_count == FORTRAN_MAX_FILES)
        cursor_fail(cursor, "there are more than %d files", FORTRAN_MAX_FILES);
    if (cursor_take(cursor, "=") && !fortran_read_constant(cursor)) {
        cursor_name(cursor, file.file);

        const struct file_name *other = find_file(object, file.file);

        if (other)
            memcpy(file.file, other->file, NAME_BYTES);
        else
            cursor_fail(cursor, "the file %s must be named before %s", file.file, file.name);
    }
    if (!cursor->failed)
        object->files[object->file_count++] = file;
}

static void read_main_header(struct cursor *cursor, enum unit_kind kind)
{
    struct object *object = cursor->unit->object;

    object->kind = kind;
    cursor_name(cursor, object->name);
    if (!cursor_take(cursor, "("))
        return;
    object->files =
        arena_alloc(&cursor->unit->compiler->arena, FORTRAN_MAX_FILES, sizeof *object->files);
    do
        read_file(cursor, object);
    while (cursor_take(cursor, ","));
    cursor_expect(cursor, ")");
}

static void read_dummies(struct cursor *cursor)
{
    struct program_unit *unit = cursor->unit;

    cursor_expect(cursor, "(");
    if (cursor_sees(cursor, ")"))
        cursor_refuse_77(cursor, "an empty list of arguments");
    do {
        if (cursor_sees(cursor, "*"))
            cursor_refuse_77(cursor, "an alternate return");

        struct symbol *dummy = fortran_read_symbol(cursor);

        if (dummy->is_dummy || strcmp(dummy->name, unit->object->name) == 0)
            cursor_fail(cursor, "%s is named twice", dummy->name);
        if (unit->dummy_count == MAX_ARGUMENTS)
            cursor_fail(cursor, "there are more than %d arguments", MAX_ARGUMENTS);
        dummy->is_dummy = true;
        ARENA_PUSH(&unit->arena, unit->dummies, unit->dummy_count, dummy);
    } while (cursor_take(cursor, ","));
    cursor_expect(cursor, ")");
}

static bool read_function_header(struct cursor *cursor)
{
    struct program_unit *unit = cursor->unit;
    enum type type = TYPE_REAL;

    if (!strstr(cursor->at, "FUNCTION"))
        return false;

    bool has_type = fortran_take_type(cursor, &type);

    if (!cursor->failed && !cursor_take(cursor, "FUNCTION")) {
        cursor->at = cursor->text;
        return false;
    }
    unit->object->kind = UNIT_FUNCTION;
    unit->result = fortran_read_symbol(cursor);
    unit->result->kind = SYMBOL_VARIABLE;
    unit->result->has_declared_type = has_type;
    if (has_type)
        unit->result->type = type;
    memcpy(unit->object->name, unit->result->name, NAME_BYTES);
    read_dummies(cursor);
    return true;
}

bool fortran_read_header(struct cursor *cursor)
{
    struct object *object = cursor->unit->object;

    if (cursor_take(cursor, "PROGRAM")) {
        read_main_header(cursor, UNIT_PROGRAM);
    } else if (cursor_take(cursor, "SEGMENT")) {
        read_main_header(cursor, UNIT_SEGMENT);
    } else if (cursor_take(cursor, "SUBROUTINE")) {
        object->kind = UNIT_SUBROUTINE;
        cursor_name(cursor, object->name);
        if (*cursor->at)
            read_dummies(cursor);
    } else if (cursor_take(cursor, "BLOCKDATA")) {
        object->kind = UNIT_BLOCK_DATA;
        snprintf(object->name, NAME_BYTES, "BLKDATA");
        if (*cursor->at)
            cursor_name(cursor, object->name);
    } else if (!read_function_header(cursor)) {
        return false;
    }
    object->has_header = true;
    object->argument_count = cursor->failed ? ANY_ARGUMENT_COUNT : (int)cursor->unit->dummy_count;
    return true;
}
