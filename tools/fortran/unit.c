/* A program unit, statement by statement: what kind each is, and the order they must keep. */
#include "tools/fortran/parser.h"

struct reader {
    struct program_unit *unit;
    bool begun, ended;
    struct cursor **data; /* DATA statements wait until storage has been allocated */
    size_t data_count;
};

static bool is_array(const struct program_unit *unit, const char *name)
{
    const struct symbol *symbol = fortran_find_symbol(unit, name);

    return symbol && symbol->kind == SYMBOL_ARRAY;
}

static bool is_statement_function(const struct cursor *cursor)
{
    size_t length = strcspn(cursor->at, "(=");
    char name[NAME_BYTES] = "";

    if (cursor->unit->part == PART_EXECUTABLE || length > NAME_CHARACTERS ||
        cursor->at[length] != '(')
        return false;
    memcpy(name, cursor->at, length);
    return !is_array(cursor->unit, name);
}

static bool is_header(const struct cursor *cursor)
{
    static const char *const words[] = {"PROGRAM", "SEGMENT", "SUBROUTINE", "BLOCKDATA", NULL};
    const char *function = strstr(cursor->at, "FUNCTION");

    for (const char *const *word = words; *word; word++)
        if (cursor_sees(cursor, *word))
            return true;
    return function && function < fortran_find_outer(cursor->at, "(,");
}

static enum label_kind read_executable(struct cursor *cursor, struct label *label)
{
    struct program_unit *unit = cursor->unit;

    if (unit->object->kind == UNIT_BLOCK_DATA)
        cursor_fail(cursor, "BLOCK DATA cannot hold an executable statement");
    fortran_add_action(unit, (struct action){ACTION_LABEL, .label = label});
    fortran_read_executable(cursor);
    if (!cursor->failed)
        unit->part = PART_EXECUTABLE;
    return LABEL_EXECUTABLE;
}

static enum label_kind read_statement(struct reader *reader, struct cursor *cursor,
                                      struct label *label)
{
    struct program_unit *unit = reader->unit;

    if (fortran_refuse_later_statement(cursor)) {
        if (!reader->begun &&
            (strstr(cursor->text, "FUNCTION") || strstr(cursor->text, "SUBROUTINE"))) {
            unit->object->kind = UNIT_SUBROUTINE;
            *unit->object->name = '\0';
        }
    } else if (fortran_is_assignment(cursor)) {
        if (!is_statement_function(cursor))
            return read_executable(cursor, label);
        unit->part = PART_STATEMENT_FUNCTIONS;
        fortran_read_statement_function(cursor);
    } else if (strcmp(cursor->at, "END") == 0) {
        reader->ended = cursor_take(cursor, "END");
        fortran_add_action(unit, (struct action){ACTION_LABEL, .label = label});
        return LABEL_EXECUTABLE;
    } else if (!reader->begun && fortran_read_header(cursor)) {
        return LABEL_OTHER;
    } else if (is_header(cursor)) {
        cursor_fail_expecting(cursor, "END before the new program unit");
    } else if (cursor_take(cursor, "DATA")) {
        struct cursor *kept = arena_copy(&unit->arena, cursor, sizeof *cursor);

        ARENA_PUSH(&unit->arena, reader->data, reader->data_count, kept);
        cursor->at = cursor->end;
    } else if (!fortran_read_declaration(cursor)) {
        return read_executable(cursor, label);
    } else if (unit->part != PART_DECLARATIONS) {
        cursor_fail(cursor, "a declaration must come before statement functions and executable "
                            "statements");
    }
    return LABEL_OTHER;
}

static struct label *define_label(struct program_unit *unit, uint32_t number)
{
    struct label *label = fortran_label(unit, number);

    if (label->kind != LABEL_UNDEFINED) {
        fortran_error(unit->compiler, unit->card, "the label %u is already on card %u", number,
                      label->card);
        label = arena_copy(&unit->arena, label, sizeof *label);
    }
    label->card = unit->card;
    label->loop = unit->loop;
    label->kind = LABEL_IN_ERROR;
    return label;
}

static void read_labelled(struct reader *reader, const struct source_statement *statement,
                          struct label *label)
{
    struct program_unit *unit = reader->unit;
    bool is_format = cursor_would_begin(statement, "FORMAT(") &&
                     !(is_array(unit, "FORMAT") && strchr(statement->text, '='));
    struct cursor cursor = cursor_open(unit, statement, is_format);
    enum label_kind kind = LABEL_FORMAT;

    if (!*cursor.at)
        cursor_fail(&cursor, "the card has a label but no statement");
    else if (is_format && cursor_take(&cursor, "FORMAT"))
        fortran_read_format(&cursor, label);
    else
        kind = read_statement(reader, &cursor, label);
    cursor_expect_end(&cursor);
    if (unit->loop && unit->loop->card == unit->card && unit->loop->terminal == label->number)
        cursor_fail(&cursor, "a DO cannot end on itself");
    if (!cursor.failed)
        label->kind = kind;
    if (cursor.refused && kind == LABEL_OTHER && unit->part == PART_DECLARATIONS)
        unit->has_refused_declaration = true;
    reader->begun = true;
}

void fortran_parse_unit(struct program_unit *unit, struct card_range *cards)
{
    struct compiler *compiler = unit->compiler;
    struct reader reader = {.unit = unit};

    while (!reader.ended && !compiler->stopped && fortran_find_statement(compiler, cards)) {
        struct source_statement statement;

        unit->card = cards->next;

        bool is_well_punched = fortran_take_statement(compiler, cards, &unit->arena, &statement);
        struct label *label = define_label(unit, statement.label);

        if (is_well_punched)
            read_labelled(&reader, &statement, label);
        if (statement.label)
            fortran_close_loops_at(unit, label);
    }
    if (!reader.ended)
        fortran_error(compiler, unit->card, "the program unit has no END");
    fortran_add_action(unit, (struct action){.kind = ACTION_RETURN});
    fortran_check_flow(unit);
    fortran_allocate(unit);
    for (size_t i = 0; i < reader.data_count && !compiler->stopped; i++) {
        unit->card = reader.data[i]->cards[0];
        fortran_read_data(reader.data[i]);
    }
}
