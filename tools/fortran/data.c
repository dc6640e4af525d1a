/* DATA statements, with CDC's whole arrays and implied DO loops. */
#include "tools/fortran/parser.h"

#include <ctype.h>

/* The constants of one list, handed out as the names call for them. */
struct supply {
    struct cursor cursor;
    struct node *constant;
    int64_t repeats; /* that are left of it */
    size_t words;    /* that have been taken from it, if it is a text */
};

/* The variable of an implied DO, which has no storage. */
struct counter {
    char name[NAME_BYTES];
    int64_t value;
    const struct counter *outer;
};

static void read_names(struct cursor *cursor, struct supply *supply, const struct counter *counter,
                       const char *end);

static struct node *read_signed_constant(struct cursor *cursor)
{
    bool negative = !cursor_take(cursor, "+") && cursor_take(cursor, "-");
    bool is_octal = cursor_sees(cursor, "O") && isdigit(cursor->at[1]) && cursor_take(cursor, "O");
    struct node *constant = is_octal ? fortran_read_octal(cursor) : fortran_read_constant(cursor);

    if (!constant || (negative && constant->text)) {
        cursor_fail_expecting(cursor, "a constant");
        return node_constant(cursor, TYPE_WORD, 0);
    }
    return negative ? node_negate(cursor, constant) : constant;
}

static void refill(struct supply *supply)
{
    struct cursor *cursor = &supply->cursor;

    if (cursor_sees(cursor, "/"))
        cursor_fail(cursor, "DATA has fewer constants than names");
    if (supply->constant)
        cursor_expect(cursor, ",");
    supply->repeats = 1;
    if (cursor->at[strspn(cursor->at, "0123456789")] == '*') {
        supply->repeats = cursor_number(cursor);
        if (!supply->repeats)
            cursor_fail(cursor, "a repeat count cannot be 0");
        cursor_take(cursor, "*");
    }
    supply->constant = read_signed_constant(cursor);
}

static void convert(struct cursor *cursor, struct node *constant, const struct symbol *symbol,
                    uint64_t words[MAX_VALUE_WORDS])
{
    enum type to = symbol->type;

    if (constant->type == TYPE_INTEGER && to != TYPE_LOGICAL)
        constant = node_convert(cursor, constant, to);

    enum type from = constant->type;

    memcpy(words, constant->words, sizeof constant->words);
    if (from == TYPE_DOUBLE && to == TYPE_COMPLEX)
        words[1] = 0;
    else if (from != to && from != TYPE_WORD &&
             (to == TYPE_INTEGER || to == TYPE_LOGICAL || from >= TYPE_COMPLEX))
        cursor_fail(cursor, "DATA gives the %s %s a constant of type %s", fortran_type_name(to),
                    symbol->name, fortran_type_name(from));
}

/* A text that is too long for one element goes on in the next. */
static void take_value(struct supply *supply, const struct symbol *symbol,
                       uint64_t words[MAX_VALUE_WORDS])
{
    if (!supply->repeats)
        refill(supply);

    const struct hollerith *text = supply->constant->text;

    if (!text)
        convert(&supply->cursor, supply->constant, symbol, words);
    for (unsigned i = 0; text && i < type_words(symbol->type); i++)
        words[i] = fortran_text_word(text, supply->words++);
    if (!text || supply->words >= fortran_text_words(text)) {
        supply->words = 0;
        supply->repeats--;
    }
}

static void preset(struct program_unit *unit, const struct symbol *symbol, int64_t offset,
                   uint64_t word)
{
    struct object *object = unit->object;

    offset += symbol->place.offset;
    if (!symbol->area->block) {
        unit->data[offset] = word;
    } else {
        object->presets = arena_extend(&unit->compiler->arena, object->presets,
                                       object->preset_count, sizeof *object->presets);
        object->presets[object->preset_count++] =
            (struct preset){symbol->area->block, (uint32_t)offset, word};
    }
}

static bool goes_on(const struct cursor *cursor, const struct supply *supply)
{
    return !cursor->failed && !supply->cursor.failed &&
           fortran_spend(cursor->unit->compiler, cursor->unit->card, MAX_VALUE_WORDS * 2);
}

/* A constant, a counter, or their product. */
static int64_t read_term(struct cursor *cursor, const struct counter *counter)
{
    int64_t term = cursor_at_name(cursor) ? 1 : cursor_number(cursor);
    char name[NAME_BYTES];

    if (term < CDC6600_MEMORY_WORDS && (cursor_take(cursor, "*") || cursor_at_name(cursor))) {
        cursor_name(cursor, name);
        while (counter && strcmp(counter->name, name) != 0)
            counter = counter->outer;
        if (!counter)
            cursor_fail(cursor, "%s is not the variable of an implied DO", name);
        term *= counter ? counter->value : 0;
    }
    if (term < CDC6600_MEMORY_WORDS)
        return term;
    cursor_fail(cursor, "the subscript is too large");
    return 0;
}

static int64_t read_subscript(struct cursor *cursor, const struct counter *counter)
{
    int64_t subscript = read_term(cursor, counter);

    if (cursor_take(cursor, "+"))
        return subscript + read_term(cursor, counter);
    return cursor_take(cursor, "-") ? subscript - read_term(cursor, counter) : subscript;
}

static int64_t read_offset(struct cursor *cursor, const struct symbol *array,
                           const struct counter *counter)
{
    int64_t offset = 0;

    if (!array->rank)
        cursor_fail(cursor, "%s has a subscript but no dimension", array->name);
    for (unsigned i = 0; i < array->rank; i++) {
        offset += (read_subscript(cursor, counter) - 1) * array->dimensions[i].stride;
        cursor_expect(cursor, i + 1 < array->rank ? "," : ")");
    }
    if (offset < 0 || offset >= array->length)
        cursor_fail(cursor, "the element is outside the array %s", array->name);
    return offset;
}

static void read_name(struct cursor *cursor, struct supply *supply, const struct counter *counter)
{
    struct symbol *symbol = fortran_read_symbol(cursor);

    fortran_use_as_storage(cursor, symbol);
    if (symbol->is_dummy)
        cursor_fail(cursor, "DATA cannot set the dummy argument %s", symbol->name);
    if (cursor->failed)
        return;
    if (!symbol->area)
        fortran_allocate_variable(cursor->unit, symbol);
    if (symbol->area->block && !*symbol->area->block->name)
        cursor_fail(cursor, "DATA cannot set %s, which is in blank COMMON", symbol->name);

    bool is_element = cursor_take(cursor, "(");
    int64_t offset = is_element ? read_offset(cursor, symbol, counter) : 0;
    int64_t end = is_element ? offset + type_words(symbol->type) : symbol->length;

    while (offset < end && goes_on(cursor, supply)) {
        uint64_t words[MAX_VALUE_WORDS];

        take_value(supply, symbol, words);
        for (unsigned i = 0; i < type_words(symbol->type); i++)
            preset(cursor->unit, symbol, offset++, words[i]);
    }
}

/* The names are read again for each value of the counter. */
static void read_implied_loop(struct cursor *cursor, struct supply *supply,
                              const struct counter *outer)
{
    const char *names = cursor->at, *control = fortran_find_implied_control(names);
    struct counter counter = {.outer = outer};

    if (!control) {
        cursor_fail(cursor, "parentheses in DATA must hold an implied DO");
        return;
    }
    cursor->at = control + 1;
    cursor_name(cursor, counter.name);
    cursor_expect(cursor, "=");
    counter.value = read_subscript(cursor, outer);
    cursor_expect(cursor, ",");

    int64_t limit = read_subscript(cursor, outer);
    int64_t step = cursor_take(cursor, ",") ? read_subscript(cursor, outer) : 1;

    cursor_expect(cursor, ")");
    if (step < 1 || counter.value < 0 || counter.value > limit)
        cursor_fail(cursor, "an implied DO in DATA must count upward");

    const char *after = cursor->at;

    for (; counter.value <= limit && goes_on(cursor, supply); counter.value += step) {
        fortran_spend(cursor->unit->compiler, cursor->unit->card, (size_t)(after - names));
        cursor->at = names;
        read_names(cursor, supply, &counter, control);
    }
    if (!cursor->failed)
        cursor->at = after;
}

static void read_names(struct cursor *cursor, struct supply *supply, const struct counter *counter,
                       const char *end)
{
    do {
        if (!cursor_take(cursor, "(")) {
            read_name(cursor, supply, counter);
        } else if (cursor_enter(cursor)) {
            read_implied_loop(cursor, supply, counter);
            cursor_leave(cursor);
        }
    } while (cursor->at != end && cursor_take(cursor, ","));
    cursor->failed |= supply->cursor.failed;
    if (cursor->at != end || cursor->failed)
        cursor_fail_expecting(cursor, "','");
}

void fortran_read_data(struct cursor *cursor)
{
    do {
        const char *slash = fortran_find_outer(cursor->at, "/");
        struct supply supply = {.cursor = *cursor};

        if (*slash != '/') {
            cursor_fail(cursor, "DATA needs its constants between slashes");
            return;
        }
        supply.cursor.at = slash + 1;
        read_names(cursor, &supply, NULL, slash);
        if (cursor->failed)
            return;
        cursor->at = supply.cursor.at;
        if (supply.words)
            cursor_fail(cursor, "the Hollerith constant is too long for its names");
        if (supply.repeats || cursor_sees(cursor, ","))
            cursor_fail(cursor, "DATA has more constants than names");
        cursor_expect(cursor, "/");
    } while (cursor_take(cursor, ",") || *cursor->at);
}
