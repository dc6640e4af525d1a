/* The table of pseudo instructions, and those of them that shape the program as a whole. */
#include "tools/compass/directives.h"

#include "lib/base/alloc.h"
#include "tools/assembler/conditions.h"
#include "tools/assembler/macros.h"
#include "tools/assembler/micros.h"
#include "tools/compass/compass.h"
#include "tools/compass/data.h"
#include "tools/compass/elements.h"
#include "tools/compass/forms.h"
#include "tools/compass/instructions.h"
#include "tools/compass/program.h"
#include "tools/compass/words.h"

#include <ctype.h>
#include <string.h>

/* Whether the word is in a list that has a blank on each side of every word. */
static bool is_listed(const char *list, const char *word)
{
    char spaced[NAME_SIZE + 2];

    stpcpy(stpcpy(stpcpy(spaced, " "), word), " ");
    return strstr(list, spaced) != NULL;
}

/* The name becomes that of a file. */
static void name_program(struct assembler *assembler, const char *name)
{
    struct program *program = program_of(assembler);
    size_t length = strlen(name);

    if (program->has_header) {
        assembler_error(assembler, "a second header; a source holds one program");
        return;
    }
    program->has_header = true;
    if (!isalpha(*name) || length > NAME_CHARACTERS ||
        strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") != length) {
        assembler_error(assembler,
                        "the program's name, '%s', must be a letter and up to %d more letters "
                        "and digits",
                        name, NAME_CHARACTERS - 1);
        return;
    }
    name_copy(program->name, name, length);
    name_copy(assembler->listing.program, name, length);
}

static void read_entry(struct scan *scan, enum entry_kind kind)
{
    struct assembler *assembler = scan->assembler;
    struct program *program = program_of(assembler);
    struct value value = expression_read(scan);
    int64_t address = value_number(assembler, value);

    if (value.unknown || kind <= program->entry_kind)
        return;
    if (kind != ENTRY_DECLARED &&
        (address < (program->is_module ? 0 : IMAGE_FILE_LIST) ||
         address >= assembler->storage.length) &&
        !assembler->cut_short)
        assembler_error(assembler, "the entry address is not in the program");
    program_offer_entry(program, kind, address);
}

/* IDENT name,origin,entry. The origin is ORG's to set. */
static void identify(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);
    char name[NAME_SIZE];

    scan_subfield(&scan, name);
    name_program(assembler, name);
    scan.at = subfield_at(statement->operands, 2);
    if (scan.at)
        read_entry(&scan, ENTRY_IN_HEADER);
}

/* ASCENTF SUBROUTINE LDS(A,B), in which the first word may have gone into the location field. */
static void identify_ascent(struct assembler *assembler, const struct statement *statement)
{
    const char *at = statement->operands;
    char name[NAME_SIZE];

    name_copy(name, at, strcspn(at, " ("));
    if (is_listed(" SUBROUTINE PROGRAM SEGMENT FUNCTION ", name)) {
        at += strlen(name);
        at += strspn(at, " ");
        name_copy(name, at, strcspn(at, " ("));
    }
    name_program(assembler, name);
    program_of(assembler)->ascent = true;
}

static void declare_entries(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);

    if (program_of(assembler)->is_module) {
        links_declare_entries(assembler, statement);
        return;
    }
    do
        read_entry(&scan, ENTRY_DECLARED);
    while (scan_take(&scan, ','));
    scan_finish(&scan);
}

static void declare_externals(struct assembler *assembler, const struct statement *statement)
{
    if (program_of(assembler)->is_module)
        links_declare_externals(assembler, statement);
    else
        instruction_assemble(assembler, statement); /* which refuses it */
}

static void end_program(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);

    words_begin_word(assembler, statement);
    if (!element_is_absent(&scan)) {
        read_entry(&scan, ENTRY_AT_END);
        scan_finish(&scan);
    }
    assembler_end(assembler, statement);
}

static void move_counter(struct assembler *assembler, const struct statement *statement,
                         void (*move)(struct assembler *assembler, struct value address))
{
    struct scan scan = scan_operands(assembler, statement);

    words_force_upper(assembler);

    struct value address = expression_read(&scan);

    scan_finish(&scan);
    move(assembler, address);
    words_place_label(assembler, statement);
}

static void set_origin(struct assembler *assembler, const struct statement *statement)
{
    move_counter(assembler, statement, storage_set_origin);
}

static void set_location(struct assembler *assembler, const struct statement *statement)
{
    move_counter(assembler, statement, storage_set_location);
}

static void use_block(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);
    char name[NAME_SIZE];

    scan_subfield(&scan, name);
    storage_use(assembler, strcmp(name, "0") == 0 ? "" : name);
}

/* Under M, for mixed, values are octal and counts are decimal. */
static void set_base(struct assembler *assembler, const struct statement *statement)
{
    struct program *program = program_of(assembler);
    struct pass *pass = &assembler->pass;
    unsigned radix = pass->radix, count_radix = pass->count_radix;
    char letter = *statement->operands;

    if (letter == '*') {
        pass->radix = program->previous_radix;
        pass->count_radix = program->previous_count_radix;
    } else if (letter == 'O' || letter == 'D' || letter == 'M') {
        pass->radix = letter == 'D' ? DECIMAL : OCTAL;
        pass->count_radix = letter == 'O' ? OCTAL : DECIMAL;
    } else {
        assembler_error(assembler, "BASE takes O, D, M or *");
    }
    program->previous_radix = radix;
    program->previous_count_radix = count_radix;
}

/* B1=1 or B7=1. */
static void declare_one(struct assembler *assembler, const struct statement *statement)
{
    program_of(assembler)->register_of_one = (unsigned)(statement->operation[1] - '0');
}

/* ASCENT's SA1 = 1, begun in column 2, would define a symbol and make no code. */
static void equate_by_sign(struct assembler *assembler, const struct statement *statement)
{
    if (forms_name_a_register(statement->label, strlen(statement->label)))
        directive_refuse_misplaced(assembler, statement);
    else
        symbols_equate(assembler, statement);
}

/* Nothing that follows could be understood. */
static void refuse_peripheral(struct assembler *assembler, const struct statement *statement)
{
    assembler_stop(assembler, "%s is not supported: this assembles for the central processor only",
                   statement->operation);
}

#define PLAIN(name_, run_)                                                                         \
    {                                                                                              \
        .name = (name_), .run = (run_)                                                             \
    }
#define WITH_OPERANDS(name_, run_)                                                                 \
    {                                                                                              \
        .name = (name_), .run = (run_), .needs_operands = true                                     \
    }
#define CONDITION(name, run, count)                                                                \
    {                                                                                              \
        name, run, true, RANGE_CONDITION, RANGE_OPENS, count                                       \
    }

const struct directive compass_directives[] = {
    WITH_OPERANDS("IDENT", identify),
    WITH_OPERANDS("ASCENTF", identify_ascent),
    WITH_OPERANDS("ASCENT", identify_ascent),
    WITH_OPERANDS("SUBROUTINE", identify_ascent),
    WITH_OPERANDS("PROGRAM", identify_ascent),
    WITH_OPERANDS("ENTRY", declare_entries),
    PLAIN("EXT", declare_externals),
    PLAIN("END", end_program),
    PLAIN("PERIPH", refuse_peripheral),
    PLAIN("PPU", refuse_peripheral),

    WITH_OPERANDS("ORG", set_origin),
    WITH_OPERANDS("LOC", set_location),
    PLAIN("USE", use_block),
    WITH_OPERANDS("BASE", set_base),
    PLAIN("QUAL", symbols_qualify),
    PLAIN("B1=1", declare_one),
    PLAIN("B7=1", declare_one),
    WITH_OPERANDS("R=", instruction_set_register),

    WITH_OPERANDS("DATA", data_items),
    WITH_OPERANDS("CON", data_expressions),
    WITH_OPERANDS("DIS", data_display),
    WITH_OPERANDS("VFD", data_fields),
    WITH_OPERANDS("LIT", data_literals),
    WITH_OPERANDS("BSS", data_reserve),
    WITH_OPERANDS("BSSZ", data_reserve_zeros),

    WITH_OPERANDS("EQU", symbols_equate),
    WITH_OPERANDS("=", equate_by_sign),
    WITH_OPERANDS("SET", symbols_set),
    WITH_OPERANDS("MAX", symbols_set_largest),
    WITH_OPERANDS("MIN", symbols_set_smallest),
    PLAIN("MICRO", micro_define),
    WITH_OPERANDS("DECMIC", micro_define_decimal),
    WITH_OPERANDS("OCTMIC", micro_define_octal),
    WITH_OPERANDS("MICCNT", micro_count),

    {"MACRO", macro_define, false, RANGE_MACRO, RANGE_OPENS, NULL},
    {"MACROE", macro_define_with_keywords, false, RANGE_MACRO, RANGE_OPENS, NULL},
    {"ENDM", macro_stray, false, RANGE_MACRO, RANGE_CLOSES, NULL},
    PLAIN("LOCAL", macro_stray),
    WITH_OPERANDS("OPSYN", macro_define_synonym),
    WITH_OPERANDS("PURGMAC", macro_purge),
    {"DUP", repeat_times, true, RANGE_REPEAT, RANGE_OPENS, line_count_second},
    {"ECHO", repeat_over_lists, true, RANGE_REPEAT, RANGE_OPENS, line_count_first},
    {"ENDD", macro_stray, false, RANGE_REPEAT, RANGE_CLOSES, NULL},
    PLAIN("IRP", repeat_over_argument),
    PLAIN("STOPDUP", repeat_stop),

    CONDITION("IFEQ", condition_compare, line_count_third),
    CONDITION("IFNE", condition_compare, line_count_third),
    CONDITION("IFLT", condition_compare, line_count_third),
    CONDITION("IFLE", condition_compare, line_count_third),
    CONDITION("IFGT", condition_compare, line_count_third),
    CONDITION("IFGE", condition_compare, line_count_third),
    CONDITION("IFPL", condition_test_sign, line_count_second),
    CONDITION("IFMI", condition_test_sign, line_count_second),
    CONDITION("IFC", condition_compare_text, line_count_after_texts),
    CONDITION("IF", condition_test_attribute, line_count_third),
    {"IFCP", assembler_ignore, false, RANGE_CONDITION, RANGE_OPENS, line_count_first},
    {"IFCP6", assembler_ignore, false, RANGE_CONDITION, RANGE_OPENS, line_count_first},
    {"IFCP7", condition_skip, false, RANGE_CONDITION, RANGE_OPENS, line_count_first},
    {"IFPP", condition_skip, false, RANGE_CONDITION, RANGE_OPENS, line_count_first},
    {"SKIP", condition_skip, false, RANGE_CONDITION, RANGE_OPENS, line_count_first},
    {"ELSE", condition_skip, false, RANGE_CONDITION, RANGE_DIVIDES, line_count_first},
    {"ENDIF", assembler_ignore, false, RANGE_CONDITION, RANGE_CLOSES, NULL},
    PLAIN("ERR", condition_raise_error),
    WITH_OPERANDS("ERRZR", condition_raise_error),
    WITH_OPERANDS("ERRNZ", condition_raise_error),
    WITH_OPERANDS("ERRPL", condition_raise_error),
    WITH_OPERANDS("ERRNG", condition_raise_error),
    WITH_OPERANDS("ERRMI", condition_raise_error),

    PLAIN("TITLE", listing_title),
    PLAIN("TTL", listing_title),
    PLAIN("SPACE", listing_space),
    PLAIN("EJECT", listing_eject),
    PLAIN("LIST", listing_options),

    /* There are no loader tables and no cross reference. */
    PLAIN("ABS", assembler_ignore),
    PLAIN("COMMENT", assembler_ignore),
    PLAIN("NOLABEL", assembler_ignore),
    PLAIN("MACHINE", assembler_ignore),
    PLAIN("SST", assembler_ignore),
    PLAIN("NOREF", assembler_ignore),
    PLAIN("XREF", assembler_ignore),
    PLAIN("CTEXT", assembler_ignore),
    PLAIN("ENDX", assembler_ignore),
};
const size_t compass_directive_count = COUNT_OF(compass_directives);

bool directive_needs_operands(const char *name)
{
    for (size_t i = 0; i < compass_directive_count; i++)
        if (strcmp(compass_directives[i].name, name) == 0)
            return compass_directives[i].needs_operands;
    return false;
}

const char *directive_why_absent(const char *name)
{
    static const struct {
        const char *names, *reason;
    } refusals[] = {
        {" EXT ENTRYC LCC LDSET REP REPC REPI ORGC ", "there is no linker"},
        {" SEGMENT SEG ", "assemble each overlay as a program of its own"},
        {" XTEXT STEXT SYSCOM ", "there are no system texts"},
        {" ENDRUN ABORT SYSTEM RECALL MESSAGE FILEB FILEC READ READC WRITE WRITEC WRITER WRITEF "
         "REWIND SUBR ",
         "it is a macro of later systems, so the source must define it"},
        {" USELCM RL WL ES MJ IM DM CC CU MD ", "it is for a later machine than the 6600"},
        {" OPDEF CPOP CPSYN PURGDEF PPOP NIL RMT HERE CODE CHAR COL POS ",
         "this assembler leaves it out"},
    };

    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        if (is_listed(refusals[i].names, name))
            return refusals[i].reason;
    return NULL;
}

void directive_refuse_misplaced(struct assembler *assembler, const struct statement *statement)
{
    assembler_error(assembler, "%s starts before column 3, so is a label and not an operation",
                    statement->label);
}
