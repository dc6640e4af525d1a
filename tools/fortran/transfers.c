/* Input and output statements. Each becomes a row of calls on the library. */
#include "tools/fortran/parser.h"

static void read_list(struct cursor *cursor, const char *end);

static void read_parenthesized_list(struct cursor *cursor)
{
    const char *items = cursor->at, *control = fortran_find_implied_control(items);

    if (!control) {
        read_list(cursor, NULL);
        cursor_expect(cursor, ")");
        return;
    }
    cursor->at = control + 1;
    fortran_open_loop(cursor, 0);
    if (cursor->failed)
        return;
    cursor_expect(cursor, ")");

    const char *after = cursor->at;

    if (!cursor->failed)
        cursor->at = items;
    read_list(cursor, control);
    fortran_close_loop(cursor->unit);
    if (cursor->at != control)
        cursor_fail_expecting(cursor, "','");
    else
        cursor->at = after;
}

static bool at_expression(const struct cursor *cursor)
{
    const char *after = fortran_skip_reference(cursor->at);

    return *cursor->at && (!cursor_at_name(cursor) || (*after && strchr("+-*/.", *after)));
}

static void read_list(struct cursor *cursor, const char *end)
{
    do {
        if (cursor_take(cursor, "(")) {
            if (!cursor_enter(cursor))
                return;
            read_parenthesized_list(cursor);
            cursor_leave(cursor);
            continue;
        }
        if (at_expression(cursor))
            cursor_refuse_77(cursor, "a constant or expression in an input or output list");
        fortran_add_action(cursor->unit, (struct action){ACTION_ITEM, .target = fortran_read_target(
                                                                          cursor, true)});
    } while (cursor->at != end && cursor_take(cursor, ","));
}

static void refuse_specifier(struct cursor *cursor)
{
    const char *after = fortran_skip_reference(cursor->at);

    if (cursor_at_name(cursor) && *after == '=')
        cursor_refuse(cursor, "the specifier %.*s= is FORTRAN 77%s", (int)(after - cursor->at),
                      cursor->at,
                      cursor_sees(cursor, "END=") ? "; test with IF (EOF,u) n1,n2" : "");
}

static struct node *read_unit(struct cursor *cursor)
{
    refuse_specifier(cursor);
    if (cursor_sees(cursor, "*,*"))
        cursor_refuse_77(cursor, "list-directed input and output, with *,");
    if (cursor_sees(cursor, "*"))
        cursor_refuse_77(cursor, "the unit *");
    return fortran_read_integer_expression(cursor, "a unit");
}

static void read_format_reference(struct cursor *cursor, struct action *action)
{
    refuse_specifier(cursor);
    if (cursor_sees(cursor, "*"))
        cursor_refuse_77(cursor, "list-directed input and output, with *,");
    if (*cursor->at == TEXT_MARK)
        cursor_refuse_77(cursor, "a format in quotes");
    if (!cursor_at_name(cursor)) {
        action->label = fortran_read_label(cursor, USAGE_FORMAT);
        return;
    }
    action->target = fortran_read_target(cursor, true);
    if (action->target->kind == NODE_VARIABLE)
        cursor_refuse_77(cursor, "a format in a variable that is not an array");
}

static void finish_transfer(struct cursor *cursor, struct action begin)
{
    fortran_add_action(cursor->unit, begin);
    if (cursor_take(cursor, ",") || *cursor->at)
        read_list(cursor, NULL);
    fortran_add_action(cursor->unit, (struct action){ACTION_LIBRARY, .routine = "IOEND."});
}

/* READ (u,f) list and WRITE (u,f) list, after the parenthesis. */
static void read_on_unit(struct cursor *cursor, const char *formatted, const char *unformatted)
{
    struct action begin = {ACTION_LIBRARY, .routine = unformatted, .value = read_unit(cursor)};

    if (cursor_take(cursor, ",")) {
        begin.routine = formatted;
        read_format_reference(cursor, &begin);
    }
    if (cursor_take(cursor, ",")) {
        refuse_specifier(cursor);
        cursor_fail(cursor, "only a unit and a format stand in the parentheses");
    }
    cursor_expect(cursor, ")");
    finish_transfer(cursor, begin);
}

/* READ f,list, PRINT f,list and PUNCH f,list. */
static void read_on_file(struct cursor *cursor, const char *routine, const char *file)
{
    struct action begin = {ACTION_LIBRARY, .routine = routine,
                           .value = node_constant(cursor, TYPE_WORD, display_word(file))};

    read_format_reference(cursor, &begin);
    if (*cursor->at && !cursor_sees(cursor, ","))
        cursor_expect(cursor, ",");
    finish_transfer(cursor, begin);
}

static void read_positioning(struct cursor *cursor, const char *routine)
{
    if (cursor_sees(cursor, "(") && strchr(cursor->at, '='))
        cursor_refuse_77(cursor, "a list of specifiers");
    fortran_add_action(cursor->unit, (struct action){ACTION_LIBRARY, .routine = routine,
                                                     .value = read_unit(cursor)});
}

bool fortran_read_transfer(struct cursor *cursor)
{
    if (cursor_take(cursor, "READ("))
        read_on_unit(cursor, "RDFMT.", "RDBIN.");
    else if (cursor_take(cursor, "WRITE("))
        read_on_unit(cursor, "WRFMT.", "WRBIN.");
    else if (cursor_take(cursor, "READ"))
        read_on_file(cursor, "RDFMT.", "INPUT");
    else if (cursor_take(cursor, "PRINT"))
        read_on_file(cursor, "WRFMT.", "OUTPUT");
    else if (cursor_take(cursor, "PUNCH"))
        read_on_file(cursor, "WRFMT.", "PUNCH");
    else if (cursor_take(cursor, "REWIND"))
        read_positioning(cursor, "REWIND.");
    else if (cursor_take(cursor, "BACKSPACE"))
        read_positioning(cursor, "BACKSP.");
    else if (cursor_take(cursor, "ENDFILE"))
        read_positioning(cursor, "ENDFIL.");
    else
        return false;
    return true;
}
