/* The commands that the DATANET takes from a caller. */
#include "devices/datanet/datanet.h"
#include "lib/ge/bcd.h"
#include "lib/gecos/control_card.h"

#include <ctype.h>
#include <stdio.h>

#define SEPARATORS " ,\t"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum {
    STATION_CHARACTERS = 2,
    LONGEST_WORD = 20,
};

struct word {
    char text[LONGEST_WORD + 1];
};

struct order {
    const struct datanet *datanet;
    struct terminal_line *line;
    const struct caller_command *command;
    struct word operand;
};

struct caller_command {
    const char *name, *usage, *summary;
    void (*obey)(const struct order *order);
    size_t shortest, longest; /* its operand */
    enum icm_operation operation;
};

static void ask_635(const struct order *order)
{
    order->line->mode = MODE(ANSWER);
    order->line->request = order->command->operation;
    order->line->name = *order->operand.text ? ge_bcd_word(order->operand.text) : 0;
}

/* The 635 checks the ID against the other DATANETs' when it is asked for the station's status. */
static void sign_on(const struct order *order)
{
    struct terminal_line *line = order->line;
    unsigned station = ge_bcd_pair(order->operand.text);
    bool taken = !station;

    FOR_EACH_LINE (other, order->datanet)
        taken |= other->station == station;
    if (line->station) {
        terminal_say(line, "YOU ARE STATION %s ALREADY.\n", ge_bcd_pair_name(line->station).text);
    } else if (taken) {
        terminal_say(line, "STATION %s IS IN USE. CHOOSE ANOTHER.\n", order->operand.text);
    } else {
        line->station = station;
        line->mode = MODE(ANSWER);
        line->request = ICM_SEND_STATUS;
        line->name = ge_bcd_word("HELLO");
    }
}

static void call_program(const struct order *order)
{
    ask_635(order);
    order->line->mode = MODE(DIRECT);
    terminal_say(order->line, "CALLING %s. TO GIVE UP, PRESS BREAK OR TYPE $*$BRK\n",
                 order->operand.text);
}

static void sign_off(const struct order *order)
{
    terminal_say(order->line, "GOODBYE.\n");
    terminal_hang_up(order->line, true);
}

static void help(const struct order *order);

static const struct caller_command commands[] = {
    {"HELLO", "HELLO ID", "SIGN ON AS A STATION OF TWO LETTERS OR DIGITS", sign_on,
     STATION_CHARACTERS, STATION_CHARACTERS, 0},
    {"DIRECT", "DIRECT NAME", "CONNECT TO A RUNNING PROGRAM", call_program, 1,
     GE_CHARACTERS_PER_WORD, ICM_CONNECT_TO_SLAVE},
    {"STATUS", "STATUS", "LIST YOUR JOBS, AND THE PROGRAMS THAT TAKE CALLS", ask_635, 0, 0,
     ICM_SEND_STATUS},
    {"OUTPUT", "OUTPUT [SNUMB]", "TYPE A JOB'S LISTING, WAITING FOR IT IF NEED BE", ask_635, 0,
     SNUMB_CHARACTERS, ICM_SEND_OUTPUT},
    {"RESUME", "RESUME [SNUMB]", "GO ON WITH A LISTING THAT WAS CUT OFF", ask_635, 0,
     SNUMB_CHARACTERS, ICM_BACKSPACE_OUTPUT},
    {"ABORT", "ABORT SNUMB", "END A JOB, OR DISCARD ITS LISTING", ask_635, 1, SNUMB_CHARACTERS,
     ICM_ABORT},
    {"BYE", "BYE", "HANG UP", sign_off, 0, 0, 0},
    {"HELP", "HELP", "TYPE THIS", help, 0, LONGEST_WORD, 0},
};

static void help(const struct order *order)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        terminal_say(order->line, "%-16s%s\n", commands[i].usage, commands[i].summary);
    terminal_say(order->line, "TO SEND A JOB, TYPE OR PASTE ITS DECK, FROM $ SNUMB TO $ ENDJOB.\n"
                              "AT ANY TIME $*$BRK IS THE BREAK KEY, AND $*$DIS HANGS UP.\n");
}

static struct word next_word(const char **text)
{
    struct word word;

    *text += strspn(*text, SEPARATORS);

    size_t length = strcspn(*text, SEPARATORS);

    snprintf(word.text, sizeof word.text, "%.*s", (int)length, *text);
    for (char *at = word.text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    *text += length;
    return word;
}

static bool operand_fits(const struct order *order)
{
    const char *text = order->operand.text;

    for (const char *at = text; *at; at++)
        if (order->command->obey == sign_on ? !isalnum((unsigned char)*at)
                                            : ge_bcd_from_ascii(*at) < 0)
            return false;
    return strlen(text) >= order->command->shortest && strlen(text) <= order->command->longest;
}

static void correct(const struct order *order)
{
    const struct caller_command *command = order->command;

    terminal_say(order->line, "WRITE IT AS: %s", command->usage);
    if (command->obey == sign_on)
        terminal_say(order->line, ", WITH TWO LETTERS OR DIGITS, AS IN: HELLO AB");
    else if (command->longest)
        terminal_say(order->line, ", WITH AT MOST %zu CHARACTERS", command->longest);
    terminal_say(order->line, "\n");
}

static void obey_words(const struct datanet *datanet, struct terminal_line *line, const char *text)
{
    struct word verb = next_word(&text);
    struct order order = {datanet, line, NULL, next_word(&text)};

    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(commands[i].name, verb.text) == 0)
            order.command = &commands[i];
    if (*verb.text == TOO_LONG)
        terminal_say(line, "THAT LINE IS TOO LONG.\n");
    else if (*verb.text == '$')
        terminal_say(line, "A DECK BEGINS WITH A $ SNUMB CARD, WITH $ IN COLUMN 1.\n");
    else if (!order.command && *verb.text)
        terminal_say(line, "THERE IS NO COMMAND %s. TYPE HELP FOR A LIST.\n", verb.text);
    else if (!order.command)
        return;
    else if (!operand_fits(&order) || *next_word(&text).text)
        correct(&order);
    else if (order.command->operation && !line->station)
        terminal_say(line, "SIGN ON FIRST, AS IN: HELLO AB\n");
    else
        order.command->obey(&order);
}

void command_obey(const struct datanet *datanet, struct terminal_line *line, const char *text)
{
    if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        text += strlen(BYTE_ORDER_MARK);
    if (remote_deck_begins(text)) {
        remote_deck_begin(line, text);
        return;
    }
    obey_words(datanet, line, text);
    if (line->mode == MODE(SIGN_ON) || line->mode == MODE(COMMAND))
        session_prompt(line);
}
