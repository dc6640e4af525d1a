/* The listing: each card with its errors, each unit with its map, and the load maps. */
#include "tools/fortran/compiler.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

void fortran_list_line(struct compiler *compiler, struct report *listing, const char *format, ...)
{
    struct arena *arena = &compiler->result->arena;
    char text[LISTING_COLUMNS + 1];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *at = text; *at; at++)
        *at = (char)(display_from_ascii(*at) ? toupper(*at) : '?');
    listing->listing =
        arena_extend(arena, listing->listing, listing->listing_count, sizeof *listing->listing);
    listing->listing[listing->listing_count++] =
        (struct listing_line){arena_string(arena, text), false};
}

struct lister {
    struct compiler *compiler;
    struct report *report;
    uint32_t next_card;
    size_t next_error;
};

static bool has_error_by(const struct lister *lister, uint32_t card)
{
    return lister->next_error < lister->report->error_count &&
           lister->report->errors[lister->next_error].line <= card;
}

static void list_errors(struct lister *lister, uint32_t card)
{
    while (has_error_by(lister, card))
        fortran_list_line(lister->compiler, lister->report, "****** %s",
                          lister->report->errors[lister->next_error++].cause);
}

static void list_cards(struct lister *lister, uint32_t last, bool all)
{
    for (; lister->next_card <= last; lister->next_card++) {
        uint32_t card = lister->next_card;

        if (all || has_error_by(lister, card))
            fortran_list_line(lister->compiler, lister->report, "%6u  %s", card,
                              lister->compiler->cards[card - 1]);
        list_errors(lister, card);
    }
}

static void list_lines(struct lister *lister, const struct report *lines)
{
    for (size_t i = 0; i < lines->listing_count; i++)
        fortran_list_line(lister->compiler, lister->report, "%s", lines->listing[i].text);
}

static void turn_page_at(struct report *report, size_t line)
{
    if (line < report->listing_count)
        report->listing[line].new_page = true;
}

void fortran_make_listing(struct compiler *compiler)
{
    struct report *report = &compiler->result->report;
    struct lister lister = {compiler, report, .next_card = 1};
    bool all = compiler->options->list_source;

    list_errors(&lister, 0);
    for (size_t i = 0; all && i < compiler->object_count; i++) {
        const struct object *object = compiler->objects[i];
        size_t first_line = report->listing_count;

        /* The assembler's listing shows its own cards and errors. */
        list_cards(&lister, object->first_card - 1, true);
        list_cards(&lister, object->last_card, object->kind != UNIT_ASCENT);
        list_lines(&lister, &object->listing);
        turn_page_at(report, first_line);
    }
    list_cards(&lister, compiler->card_count, all && !compiler->stopped);
    if (all)
        list_lines(&lister, &compiler->load_map);
    if (report->error_count) {
        fortran_list_line(compiler, report, "%s", "");
        fortran_list_line(compiler, report, "%zu FORTRAN ERROR%s", report->error_count,
                          report->error_count == 1 ? "" : "S");
    }
    turn_page_at(report, 0);
}
