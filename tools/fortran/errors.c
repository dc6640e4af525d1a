/* Errors, kept in the order of the cards, and the limits that stop a compilation. */
#include "tools/fortran/compiler.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    CAUSE_BYTES = 200
};

static void record(struct compiler *compiler, uint32_t card, const char *cause)
{
    struct arena *arena = &compiler->result->arena;
    struct report *report = &compiler->result->report;
    size_t place = report->error_count;

    report->errors = arena_extend(arena, report->errors, place, sizeof *report->errors);
    for (; place > 0 && report->errors[place - 1].line > card; place--)
        report->errors[place] = report->errors[place - 1];
    report->errors[place] = (struct source_error){card, arena_string(arena, cause)};
    report->error_count++;
}

void fortran_error(struct compiler *compiler, uint32_t card, const char *format, ...)
{
    char cause[CAUSE_BYTES];
    va_list arguments;

    compiler->failures++;
    if (compiler->stopped)
        return;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    for (char *at = cause; *at; at++)
        if (*at < ' ' || *at > '~')
            *at = '?';
    record(compiler, card, cause);
    if (compiler->failures == FORTRAN_MAX_ERRORS) {
        snprintf(cause, sizeof cause, "stopped after %d errors", FORTRAN_MAX_ERRORS);
        record(compiler, card, cause);
        compiler->stopped = true;
    }
}

bool fortran_spend(struct compiler *compiler, uint32_t card, size_t steps)
{
    compiler->work += steps;
    if (compiler->work > FORTRAN_MAX_WORK && !compiler->stopped) {
        fortran_error(compiler, card, "the deck is too large to compile");
        compiler->stopped = true;
    }
    return !compiler->stopped;
}
