/* The compiler from end to end: a deck's program units, one at a time, and then their images. */
#include "tools/fortran/generator.h"
#include "tools/fortran/parser.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    UNIT_STEPS = 200,
    /* The assembler bounds its own work, so what must be bounded here is how often it is used. */
    PLAIN_ASSEMBLY_STEPS = FORTRAN_MAX_WORK / 500,
    EXPANDING_ASSEMBLY_STEPS = FORTRAN_MAX_WORK / 25,
};

static void compile_unit(struct compiler *compiler, struct object *object, struct card_range *cards)
{
    struct program_unit unit = {.compiler = compiler, .object = object};
    size_t failures = compiler->failures;

    snprintf(object->name, sizeof object->name, "MAIN");
    fortran_parse_unit(&unit, cards);
    if (compiler->failures == failures)
        fortran_generate(&unit);
    if (object->kind == UNIT_SUBROUTINE || object->kind == UNIT_FUNCTION) {
        struct module_entry entry = {object->name, object->entry};

        object->module.entries = arena_copy(&compiler->arena, &entry, sizeof entry);
        object->module.entry_count = 1;
    }
    object->module.name = object->name;
    names_clear(&unit.symbol_table);
    names_clear(&unit.label_table);
    names_clear(&unit.area_table);
    names_clear(&unit.external_table);
    free(unit.data);
    arena_free(&unit.arena);
}

static size_t assembly_steps(const char *source)
{
    bool expands = strstr(source, "MACRO") || strstr(source, "DUP") || strstr(source, "ECHO");

    return expands ? EXPANDING_ASSEMBLY_STEPS : PLAIN_ASSEMBLY_STEPS;
}

static void assemble_unit(struct compiler *compiler, struct object *object,
                          struct card_range *cards)
{
    struct buffer source = {0};
    const struct report *report = &object->listing;

    object->kind = UNIT_ASCENT;
    object->argument_count = ANY_ARGUMENT_COUNT;
    fortran_take_ascent(compiler, cards, &source);
    if (!module_assemble(buffer_bytes(&source), &compiler->arena, &object->module,
                         &object->listing))
        object->module = (struct module){.name = ""};
    for (size_t i = 0; i < report->error_count; i++) {
        uint32_t card = object->first_card + report->errors[i].line - 1;

        fortran_error(compiler, card < cards->next ? card : cards->next - 1, "%s",
                      report->errors[i].cause);
    }
    fortran_spend(compiler, object->first_card,
                  assembly_steps(buffer_text(&source)) + object->module.word_count +
                      report->listing_count);
    buffer_free(&source);
}

static void compile_record(struct compiler *compiler, struct card_range cards, size_t record)
{
    while (fortran_find_statement(compiler, &cards) &&
           fortran_spend(compiler, cards.next, UNIT_STEPS)) {
        struct object *object = arena_alloc(&compiler->arena, 1, sizeof *object);

        object->first_card = cards.next;
        object->record = record;
        if (fortran_at_ascent(compiler, &cards))
            assemble_unit(compiler, object, &cards);
        else
            compile_unit(compiler, object, &cards);
        object->last_card = cards.next - 1;
        ARENA_PUSH(&compiler->arena, compiler->objects, compiler->object_count, object);
    }
}

bool fortran_compile(const struct bytes *records, size_t record_count,
                     const struct fortran_options *options, struct fortran_result *result)
{
    struct compiler compiler = {.options = options, .result = result};

    *result = (struct fortran_result){0};
    for (size_t i = 0; i < record_count && !compiler.stopped; i++)
        compile_record(&compiler, fortran_read_cards(&compiler, records[i]), i);
    if (!compiler.object_count)
        fortran_error(&compiler, 0, "the deck has no FORTRAN statement");
    if (!compiler.stopped)
        fortran_link(&compiler);
    if (compiler.failures)
        result->image_count = 0;
    fortran_make_listing(&compiler);
    arena_free(&compiler.arena);
    return !compiler.failures;
}

void fortran_free(struct fortran_result *result)
{
    arena_free(&result->arena);
    *result = (struct fortran_result){0};
}
