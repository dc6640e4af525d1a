/* Reads the control language. */
#include "mtr/mcp/language.h"

#include "lib/base/alloc.h"

#include <ctype.h>
#include <string.h>

struct scanner {
    const char *line, *at;
    char word[LINE_MOST_CHARACTERS + 1]; /* in capitals; empty at the end of a statement */
    unsigned column;
    struct error *error;
};

#define REFUSE(scanner, format, ...)                                                               \
    error_set((scanner)->error, "%u: " format, (scanner)->column, __VA_ARGS__)

static void advance(struct scanner *scanner)
{
    size_t length = 0;

    scanner->at += strspn(scanner->at, " \t=,");
    scanner->column = (unsigned)(scanner->at - scanner->line) + 1;
    for (; *scanner->at && !strchr(" \t=,;%", *scanner->at); scanner->at++)
        scanner->word[length++] = (char)toupper((unsigned char)*scanner->at);
    scanner->word[length] = '\0';
}

static bool accept(struct scanner *scanner, const char *word)
{
    bool found = strcmp(scanner->word, word) == 0;

    if (found)
        advance(scanner);
    return found;
}

static size_t name_part_length(const char *part)
{
    size_t length = strspn(part, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_");

    return length <= NAME_PART_CHARACTERS ? length : 0;
}

static bool take_name(struct scanner *scanner, char *name)
{
    const char *word = scanner->word;
    size_t first = name_part_length(word);
    size_t second = first && word[first] == '/' ? name_part_length(word + first + 1) : 0;

    if (!*word)
        return REFUSE(scanner, "%s is missing", "a name");
    if (!first || word[second ? first + 1 + second : first] || strlen(word) > FILE_NAME_CHARACTERS)
        return REFUSE(scanner,
                      "'%s' is not a name: use up to %d letters and digits, or two such parts "
                      "with / between, %d characters in all",
                      word, NAME_PART_CHARACTERS, FILE_NAME_CHARACTERS);
    memcpy(name, word, strlen(word) + 1);
    advance(scanner);
    return true;
}

static bool take_number(struct scanner *scanner, uint32_t least, uint32_t most, uint32_t *number)
{
    char *end;
    unsigned long value = strtoul(scanner->word, &end, 10);

    if (!isdigit((unsigned char)*scanner->word) || *end || value < least || value > most)
        return REFUSE(scanner, "a number from %u to %u belongs here", least, most);
    *number = (uint32_t)value;
    advance(scanner);
    return true;
}

static bool nothing(struct scanner *scanner, struct statement *statement)
{
    (void)scanner;
    (void)statement;
    return true;
}

static bool one_name(struct scanner *scanner, struct statement *statement)
{
    return take_name(scanner, statement->name);
}

static bool optional_name(struct scanner *scanner, struct statement *statement)
{
    return !*scanner->word || one_name(scanner, statement);
}

static bool equation(struct scanner *scanner, struct statement *statement)
{
    if (!one_name(scanner, statement))
        return false;
    accept(scanner, "NAME");
    return take_name(scanner, statement->other_name);
}

static bool renaming(struct scanner *scanner, struct statement *statement)
{
    if (!one_name(scanner, statement))
        return false;
    accept(scanner, "TO");
    return take_name(scanner, statement->other_name);
}

static bool compilation(struct scanner *scanner, struct statement *statement)
{
    if (!one_name(scanner, statement))
        return false;
    if (accept(scanner, "WITH") && strcmp(scanner->word, "SLANG") != 0)
        return REFUSE(scanner, "the only compiler is %s", "SLANG");
    accept(scanner, "SLANG");
    if (!accept(scanner, "TO"))
        accept(scanner, "FOR");
    statement->number = accept(scanner, "LIBRARY")  ? COMPILE_TO_LIBRARY
                        : accept(scanner, "SAVE")   ? COMPILE_AND_SAVE
                        : accept(scanner, "SYNTAX") ? COMPILE_FOR_SYNTAX
                                                    : COMPILE_AND_GO;
    return true;
}

static bool priority(struct scanner *scanner, struct statement *statement)
{
    return take_number(scanner, 0, MOST_PRIORITY, &statement->number);
}

static bool count(struct scanner *scanner, struct statement *statement)
{
    return take_number(scanner, 1, MOST_NUMBER, &statement->number);
}

static bool reply(struct scanner *scanner, struct statement *statement)
{
    statement->text = scanner->line + scanner->column - 1;
    scanner->at += strlen(scanner->at);
    advance(scanner);
    return true;
}

static const struct {
    const char *word, *short_word;
    bool (*take_operands)(struct scanner *scanner, struct statement *statement);
} verbs[VERBS] = {
    [VERB_COMPILE] = {"COMPILE", "CO", compilation},
    [VERB_EXECUTE] = {"EXECUTE", "EX", one_name},
    [VERB_FILE] = {"FILE", "FI", equation},
    [VERB_PRIORITY] = {"PRIORITY", "PR", priority},
    [VERB_TIME] = {"TIME", "TIME", count},
    [VERB_MEMORY] = {"MEMORY", "ME", count},
    [VERB_DATA] = {"DATA", "DA", optional_name},
    [VERB_END] = {"END", "END", nothing},
    [VERB_REMOVE] = {"REMOVE", "RE", one_name},
    [VERB_CHANGE] = {"CHANGE", "CH", renaming},
    [VERB_MX] = {"MIX", "MX", nothing},
    [VERB_WS] = {"SCHEDULE", "WS", nothing},
    [VERB_PD] = {"DIRECTORY", "PD", optional_name},
    [VERB_KA] = {"KA", "KA", nothing},
    [VERB_OL] = {"OL", "OL", nothing},
    [VERB_MU] = {"MU", "MU", nothing},
    [VERB_TD] = {"TD", "TD", nothing},
    [VERB_ML] = {"ML", "ML", count},
    [VERB_RS] = {"RS", "RS", count},
    [VERB_PG] = {"PG", "PG", one_name},
    [VERB_RY] = {"RY", "RY", nothing},
    [VERB_DS] = {"DS", "DS", nothing},
    [VERB_ST] = {"ST", "ST", nothing},
    [VERB_GO] = {"GO", "GO", nothing},
    [VERB_WY] = {"WY", "WY", nothing},
    [VERB_PR] = {"PRIORITY", "PR", priority},
    [VERB_IL] = {"IL", "IL", one_name},
    [VERB_AX] = {"AX", "AX", reply},
};

static bool take_verb(struct scanner *scanner, enum verb first, enum verb end, enum verb *verb)
{
    for (*verb = first; *verb < end; ++*verb)
        if (accept(scanner, verbs[*verb].word) || accept(scanner, verbs[*verb].short_word))
            return true;
    return false;
}

static bool refuse_verb(struct scanner *scanner)
{
    return REFUSE(
        scanner,
        "'%s' is not in the control language. Cards and the SPO take COMPILE, EXECUTE, "
        "FILE, PRIORITY, TIME, MEMORY, REMOVE and CHANGE; cards take DATA and END; the SPO takes "
        "MX, WS, PD, KA, OL, MU, TD, ML, RS, PG and RY, and after a mix number DS, ST, GO, "
        "WY, PR, IL and AX",
        scanner->word);
}

static bool take_statement(struct scanner *scanner, struct statement *statement)
{
    size_t digits = strspn(scanner->word, "0123456789");

    *statement = (struct statement){.column = scanner->column};
    if (digits) {
        /* Operators typed "1DS" as often as "1 DS". */
        scanner->word[digits] = '\0';
        scanner->at = scanner->line + scanner->column - 1 + digits;
        if (!take_number(scanner, 1, MOST_NUMBER, &statement->mix))
            return false;
    }
    if (!take_verb(scanner, digits ? VERB_DS : 0, digits ? VERBS : VERB_DS, &statement->verb))
        return refuse_verb(scanner);
    if (!verbs[statement->verb].take_operands(scanner, statement))
        return false;
    return !*scanner->word ||
           REFUSE(scanner, "%s does not take '%s'", verbs[statement->verb].word, scanner->word);
}

bool mcp_parse_line(const char *text, struct control_line *line, struct error *error)
{
    struct scanner scanner = {.line = text, .at = text + is_control_card(text), .error = error};

    line->count = 0;
    if (strlen(text) > LINE_MOST_CHARACTERS)
        return error_set(error, "%d: a line has at most %d characters", LINE_MOST_CHARACTERS + 1,
                         LINE_MOST_CHARACTERS);
    do {
        advance(&scanner);
        if (*scanner.word && line->count == LINE_MOST_STATEMENTS)
            return REFUSE(&scanner, "a line has at most %d statements", LINE_MOST_STATEMENTS);
        if (*scanner.word && !take_statement(&scanner, &line->statements[line->count++]))
            return false;
    } while (*scanner.at++ == ';');
    return true;
}

bool mcp_card_ends_job(const char *card)
{
    struct control_line line;

    return is_control_card(card) && mcp_parse_line(card, &line, &(struct error){""}) &&
           line.count == 1 && line.statements[0].verb == VERB_END;
}

const char *mcp_verb_name(enum verb verb)
{
    return verbs[verb % VERBS].word;
}

#define MISPLACED(error, statement, ...)                                                           \
    (error_write(error, __VA_ARGS__), error_place(error, "%u", (statement)->column))

static bool scan_statement(struct deck_scan *scan, const struct statement *statement,
                           struct error *error)
{
    const char *word = verbs[statement->verb].word;

    if (scan->in_deck)
        return MISPLACED(error, statement, "DATA is the last statement of its card");
    scan->statements++;
    switch (statement->verb) {
    case VERB_COMPILE:
    case VERB_EXECUTE:
    case VERB_REMOVE:
    case VERB_CHANGE:
        if (scan->lacks_source)
            return MISPLACED(error, statement, "the COMPILE before this has no source cards");
        scan->lacks_source = statement->verb == VERB_COMPILE;
        scan->equations = 0;
        return ++scan->programs <= JOB_MOST_PROGRAMS ||
               MISPLACED(error, statement,
                         "a job has at most %d of COMPILE, EXECUTE, REMOVE and CHANGE; end it "
                         "with ?END",
                         JOB_MOST_PROGRAMS);
    case VERB_FILE:
    case VERB_PRIORITY:
    case VERB_TIME:
    case VERB_MEMORY:
        if (!scan->programs)
            return MISPLACED(error, statement, "%s follows the COMPILE or EXECUTE that it is for",
                             word);
        return statement->verb != VERB_FILE || ++scan->equations <= PROGRAM_MOST_EQUATIONS ||
               MISPLACED(error, statement, "a program has at most %d FILE statements",
                         PROGRAM_MOST_EQUATIONS);
    case VERB_DATA:
        scan->in_deck = true;
        scan->cards = 0;
        scan->lacks_source = false;
        return ++scan->decks <= JOB_MOST_DECKS ||
               MISPLACED(error, statement, "a job has at most %d decks", JOB_MOST_DECKS);
    case VERB_END:
        scan->ended = true;
        return !scan->lacks_source ||
               MISPLACED(error, statement, "the COMPILE before this has no source cards");
    default:
        return MISPLACED(error, statement, "%s is typed at the SPO, not punched on a card", word);
    }
}

static bool scan_statements(struct deck_scan *scan, struct control_line *line, struct error *error)
{
    for (struct statement *each = line->statements; each < line->statements + line->count; each++) {
        if (each->verb == VERB_END && line->count > 1)
            return MISPLACED(error, each, "END has a card to itself");
        if (!scan_statement(scan, each, error))
            return false;
        if (each->verb == VERB_DATA && !*each->name)
            memcpy(each->name, SOURCE_DECK, sizeof SOURCE_DECK);
    }
    return true;
}

bool mcp_scan_card(struct deck_scan *scan, const char *card, struct control_line *line,
                   struct error *error)
{
    line->count = 0;
    if (is_control_card(card)) {
        scan->in_deck = false;
        return mcp_parse_line(card, line, error) && scan_statements(scan, line, error);
    }
    if (scan->in_deck)
        return ++scan->cards <= DECK_MOST_CARDS ||
               error_set(error, "1: a deck has at most %d cards", DECK_MOST_CARDS);
    if (!card[strspn(card, " ")])
        return true;
    if (!scan->statements)
        return error_set(error, "1: a job begins with a control card, with ? in column 1");
    if (!scan->lacks_source)
        return error_set(error, "1: this card has no ? in column 1, and does not follow ?DATA");
    line->statements[line->count++] = (struct statement){.verb = VERB_DATA, .column = 1};
    return scan_statements(scan, line, error) && ++scan->cards;
}

bool mcp_parse_typed(const char *text, struct control_line *line, struct error *error)
{
    struct deck_scan scan = {0};

    if (!mcp_parse_line(text, line, error))
        return false;
    for (const struct statement *each = line->statements; each < line->statements + line->count;
         each++) {
        if (each->verb == VERB_DATA || each->verb == VERB_END)
            return MISPLACED(error, each, "%s is punched on a card, not typed at the SPO",
                             verbs[each->verb].word);
        if (each->verb < VERB_DATA && !scan_statement(&scan, each, error))
            return false;
        scan.lacks_source = false;
    }
    return true;
}
