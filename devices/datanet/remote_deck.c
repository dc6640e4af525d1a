/* A deck from a caller: each line is punched as a card, and the cards go to the 635 in blocks. */
#include "devices/datanet/datanet.h"
#include "lib/gecos/control_card.h"
#include "lib/media/deck.h"

#include <ctype.h>
#include <strings.h>

bool remote_deck_begins(const char *text)
{
    return *text == '$' &&
           strncasecmp(text + 1 + strspn(text + 1, " \t"), "SNUMB", strlen("SNUMB")) == 0;
}

/* By the rules of a deck file. Errors begin "COLUMN: ". */
static bool punch(const char *text, struct card *card, struct error *error)
{
    static const char place[] = ":1:";
    struct deck deck;

    if (*text == TOO_LONG)
        return error_set(error, "%d: card is longer than %d columns", CARD_COLUMNS + 1,
                         CARD_COLUMNS);
    if (!deck_parse_as(DECK_TEXT, "", bytes_of_text(text), &card_code_ge, &deck, error))
        return error_set(error, "%s", error->message + strnlen(error->message, strlen(place)));
    *card = deck.count ? deck.cards[0] : (struct card){{0}};
    deck_free(&deck);
    return true;
}

/* GEIN checks the cards. Here they are read only to find the deck's end. */
static void look_for_end(struct terminal_line *line, const struct card *card)
{
    struct control_card control;
    struct error error;

    line->deck_ended = control_card_ends_deck(card);
    if (!control_card_has_dollar(card) || !control_card_parse(card, &control, &error))
        return;
    if (line->deck_copies)
        line->deck_copies = control.kind != CONTROL_ENDCOPY;
    else if (control.kind == CONTROL_DATA)
        line->deck_copies = control.options & OPTION_COPY;
    else
        line->deck_ended = control.kind == CONTROL_ENDJOB;
}

static void send_block(struct terminal_line *line)
{
    line->request =
        line->deck_opened && line->deck_ended ? ICM_ACCEPT_LAST_INPUT : ICM_ACCEPT_INPUT;
    line->deck_waits = true;
}

void remote_deck_terminated(struct terminal_line *line)
{
    line->request = 0;
    line->deck_waits = line->break_owed = false;
    line->mode = MODE(SKIP_DECK);
    if (line->deck_ended)
        session_prompt(line);
    else
        terminal_say(line, "PASSING OVER THE REST, UP TO $ ENDJOB OR A BREAK.\n");
}

void remote_deck_abandon(struct terminal_line *line)
{
    if (line->deck_opened || line->deck_waits) {
        line->break_owed = line->deck_waits = true;
    } else {
        terminal_say(line, "THE DECK WAS NOT SENT.\n");
        remote_deck_terminated(line);
    }
}

static void refuse_card(struct terminal_line *line, struct error *error)
{
    for (char *at = error->message; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    terminal_say(line, "CARD %u, COLUMN %s\n", line->card_count, error->message);
    remote_deck_abandon(line);
}

static void take_card(struct terminal_line *line, const char *text)
{
    uint64_t words[SSF_BINARY_CARD_WORDS];
    struct error error;
    struct card card;
    bool punched = punch(text, &card, &error);

    line->card_count++;
    if (punched)
        look_for_end(line, &card);
    if (line->mode == MODE(SKIP_DECK)) {
        if (line->deck_ended)
            session_prompt(line);
        return;
    }
    if (!punched) {
        refuse_card(line, &error);
        return;
    }

    struct ssf_record record = ssf_record_of_card(&card, words);

    if (!control_card_ends_deck(&card))
        ssf_block_add(line->cards, &record);
    if (line->deck_ended ||
        ssf_block_length(line->cards) + 1 + SSF_BINARY_CARD_WORDS > SSF_BLOCK_WORDS)
        send_block(line);
}

void remote_deck_begin(struct terminal_line *line, const char *text)
{
    line->mode = MODE(DECK);
    line->cards[0] = line->card_count = 0;
    line->deck_opened = line->deck_waits = line->deck_ended = line->deck_copies = false;
    if (line->station) {
        terminal_say(line, "READING A DECK, UP TO $ ENDJOB.\n");
    } else {
        terminal_say(line, "SIGN ON BEFORE YOU SEND A DECK, AS IN: HELLO AB\n");
        remote_deck_terminated(line);
    }
    take_card(line, text);
}

bool remote_deck_read(struct terminal_line *line)
{
    struct buffer text = {0};

    /* The next job's $ SNUMB ends one that has no $ ENDJOB. */
    if (!line->deck_copies && remote_deck_begins(buffer_text(&line->typed))) {
        line->deck_ended = true;
        if (line->mode == MODE(DECK))
            send_block(line);
        else
            session_prompt(line);
        return true;
    }

    bool typed = terminal_next_line(line, &text);

    if (typed)
        take_card(line, buffer_text(&text));
    buffer_free(&text);
    return typed;
}

void remote_deck_accepted(struct terminal_line *line)
{
    if (!line->deck_opened) {
        line->deck_opened = true;
        if (!line->break_owed)
            send_block(line);
    } else if (line->last_sent == ICM_ACCEPT_LAST_INPUT) {
        session_prompt(line);
    } else {
        line->cards[0] = 0;
        line->deck_waits = line->break_owed;
    }
}
