/* The control language: what the operator types at the SPO, and what a `?` card holds. */
#pragma once

#include "lib/b1700/mcp_tables.h"
#include "lib/base/error.h"

enum {
    NAME_PART_CHARACTERS = 12,
    LINE_MOST_CHARACTERS = 80,
    LINE_MOST_STATEMENTS = 8,
    MOST_PRIORITY = 15,
    MOST_NUMBER = 999999,
    JOB_MOST_PROGRAMS = 8,
    JOB_MOST_DECKS = 8,
    DECK_MOST_CARDS = 10000,
};

#define SOURCE_DECK "CARDS" /* the label of cards that come with no DATA card */

enum verb {
    VERB_COMPILE,
    VERB_EXECUTE,
    VERB_FILE, /* this and the next three qualify the COMPILE or EXECUTE before them */
    VERB_PRIORITY,
    VERB_TIME,
    VERB_MEMORY,
    VERB_DATA, /* this and the next are for cards only */
    VERB_END,
    VERB_REMOVE,
    VERB_CHANGE,
    VERB_MX, /* from here on, for the SPO only */
    VERB_WS,
    VERB_PD,
    VERB_KA,
    VERB_OL,
    VERB_MU,
    VERB_TD,
    VERB_ML,
    VERB_RS,
    VERB_PG,
    VERB_RY,
    VERB_DS, /* from here on, after a mix number */
    VERB_ST,
    VERB_GO,
    VERB_WY,
    VERB_PR,
    VERB_IL,
    VERB_AX,
    VERBS,
};

/* What becomes of a compiled program. */
enum disposition {
    COMPILE_AND_GO,
    COMPILE_TO_LIBRARY,
    COMPILE_AND_SAVE, /* both of those */
    COMPILE_FOR_SYNTAX,
};

struct statement {
    enum verb verb;
    uint32_t mix, number; /* the number of a COMPILE is its disposition */
    char name[FILE_NAME_CHARACTERS + 1], other_name[FILE_NAME_CHARACTERS + 1];
    unsigned column;  /* of the verb, from 1 */
    const char *text; /* AX: the rest of the line */
};

/* Semicolons part the statements of a line, and a per cent sign begins a comment. */
struct control_line {
    struct statement statements[LINE_MOST_STATEMENTS];
    size_t count;
};

/* The line may begin with `?`. Errors begin "COLUMN: ". */
bool mcp_parse_line(const char *text, struct control_line *line, struct error *error);
/* The same, and refuses what only a card may say. */
bool mcp_parse_typed(const char *text, struct control_line *line, struct error *error);

/* How far a job's cards have come. It is zero before the first. */
struct deck_scan {
    unsigned statements, programs, equations, decks, cards;
    bool in_deck, lacks_source, ended;
};

/*
 * Checks the next card of a job. A control card gives its statements. Any other gives none, or the
 * DATA statement that it implies, and is data if scan->in_deck. Errors begin "COLUMN: ".
 */
bool mcp_scan_card(struct deck_scan *scan, const char *card, struct control_line *line,
                   struct error *error);

bool mcp_card_ends_job(const char *card);
/* "COMPILE" */
const char *mcp_verb_name(enum verb verb);

static inline bool is_control_card(const char *card)
{
    return card[0] == '?';
}
