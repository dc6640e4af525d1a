/* The part of 2TS that calls a program: a file of the job's, the CLD, a translator, or the PLD. */
#include "ppu/disk.h"
#include "ppu/program.h"
#include "ppu/routines.h"
#include "ppu/statements.h"

enum {
    STEP_SEARCH,
    STEP_ENTER_ARGUMENTS,
    STEP_TRANSLATED,
};

enum {
    MOST_ARGUMENTS = RA_ARGUMENTS_LIMIT - RA_ARGUMENTS - 1,
    MOST_PACKAGE_ARGUMENTS = 2,
};

/* These were central programs. Ours are overlays that call a library of tools/. */
static const struct {
    const char *name;
    const struct routine *overlay;
} translators[] = {
    {"ASCENT", &overlay_2as},
    {"RUN", &overlay_2rn},
};

static struct wait load(struct pp *pp, const struct statement *statement)
{
    if (statement->count - 1 > MOST_ARGUMENTS)
        return statements_refuse(pp, "THERE ARE TOO MANY PARAMETERS");
    for (size_t i = 1; i < statement->count; i++)
        if (statement->fields[i].length > NAME_CHARACTERS)
            return statements_refuse(pp, "PARAMETER %zu HAS MORE THAN 7 CHARACTERS", i);
    statements_issue(pp);
    return pp_call(pp, &program_load, STEP_ENTER_ARGUMENTS);
}

/* INPUT begins with the control cards, so a program in it is taken from where it stands. */
static struct wait load_file(struct pp *pp, const struct statement *statement, uint32_t file)
{
    if (!disk_aim_at_file(pp, file)) {
        statements_issue(pp);
        return pp_fail(pp, "PROGRAM NOT ON DISK");
    }
    pp->cells.from_position = statement_name(statement, 0) == display_word("INPUT");
    return load(pp, statement);
}

/* The call waits in the PP recall register for MTR to give it a PP. */
static struct wait call_package(struct pp *pp, const struct statement *statement)
{
    uint32_t arguments[1 + MOST_PACKAGE_ARGUMENTS] = {0};
    size_t count = statement->count - 1;

    if (count > MOST_PACKAGE_ARGUMENTS)
        return statements_refuse(pp, "A PERIPHERAL PACKAGE TAKES AT MOST 2 PARAMETERS");
    for (size_t i = 1; i <= count; i++) {
        const struct statement_field *field = &statement->fields[i];

        if (field->length &&
            (!octal_parse(field->text, &arguments[i]) || arguments[i] > ADDRESS_MASK))
            return statements_refuse(pp, "PARAMETER %zu IS NOT AN OCTAL ADDRESS", i);
    }
    statements_issue(pp);
    statements_advance(pp);
    pp_set(pp, CP_RECALL,
           call_with_arguments(call_at_point(statement_name(statement, 0), pp_point(pp)),
                               count ? arguments[count - 1] : 0, arguments[count]));
    return pp_release(pp);
}

static struct wait search(struct pp *pp)
{
    struct statement statement;

    statements_read(pp, &statement);

    uint64_t name = statement_name(&statement, 0);
    uint32_t file = file_find(pp->core, name, pp_point(pp));
    uint32_t entry = directory_find(pp->core, CLD, name);

    if (!name)
        return statements_refuse(pp, "A STATEMENT BEGINS WITH A NAME OF 1 TO 7 CHARACTERS");
    if (file != NOT_FOUND)
        return load_file(pp, &statement, file);
    if (entry != NOT_FOUND) {
        disk_aim_at_library(pp, CLD, entry);
        return load(pp, &statement);
    }
    for (size_t i = 0; i < COUNT_OF(translators); i++) {
        if (name == display_word(translators[i].name)) {
            statements_issue(pp);
            return pp_call(pp, translators[i].overlay, STEP_TRANSLATED);
        }
    }
    if (directory_find(pp->core, PLD, name) != NOT_FOUND)
        return call_package(pp, &statement);
    return statements_refuse(pp, "THERE IS NO PROGRAM %s", name_text(name).text);
}

/* A parameter replaces the name in its argument and leaves the address; a blank one, nothing. */
static struct wait enter_arguments(struct pp *pp)
{
    struct statement statement;
    bool past_list = false;

    statements_read(pp, &statement);
    while (statement.count > 1 && !statement.fields[statement.count - 1].length)
        statement.count--;
    for (uint32_t i = 1; i < statement.count; i++) {
        uint32_t address = RA_ARGUMENTS + i - 1;
        uint64_t old = pp_read_word(pp, address), name = display_word(statement.fields[i].text);

        past_list |= !old;
        if (past_list) {
            pp_write_word(pp, address, name);
            pp_write_word(pp, address + 1, 0);
        } else if (name) {
            pp_write_word(pp, address, name | word_address(old));
        }
    }
    statements_advance(pp);
    return program_start(pp);
}

static const struct step steps[] = {
    [STEP_SEARCH] = STEP(search),
    [STEP_ENTER_ARGUMENTS] = STEP(enter_arguments),
    [STEP_TRANSLATED] = STEP(pp_return),
};

const struct routine statement_program_call = ROUTINE("program call", steps);
