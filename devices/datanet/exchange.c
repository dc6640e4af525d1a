/* The DATANET's side of the ICM protocol: what it offers the 635, and what it makes of its ICMs. */
#include "devices/datanet/datanet.h"
#include "lib/ge/bcd.h"
#include "lib/ge/edit.h"

#include <ctype.h>

#define IN(name) (1U << MODE(name))

enum {
    ALL_LINES = 0,
    ASCII_MASK = 0177,
    LINES_AT_A_NEW_PAGE = 2,
};

/* The modes in which a line takes each operation. */
static const unsigned modes_for[ICM_OPERATIONS] = {
    [ICM_INPUT_ACCEPTED] = IN(DECK),
    [ICM_ACCEPT_OUTPUT] = IN(ANSWER),
    [ICM_ACCEPT_FINAL_OUTPUT] = IN(ANSWER) | IN(DIRECT),
    [ICM_OUTPUT_NOT_AVAILABLE] = IN(ANSWER),
    [ICM_TERMINATE_INPUT] = IN(DECK),
    [ICM_TERMINATE_CALLS] = ~0U,
    [ICM_ACCEPT_DIRECT_OUTPUT] = IN(DIRECT),
    [ICM_DIRECT_OUTPUT_THEN_INPUT] = IN(DIRECT),
    [ICM_WAIT_FOR_OUTPUT] = IN(ANSWER),
    [ICM_DIRECT_OUTPUT_THEN_TAPE] = IN(DIRECT),
    [ICM_ACCEPT_TAPE_INPUT] = IN(DIRECT),
};

/* Disconnects go first, so that a station that calls again is not taken for a second one. */
static const struct terminal_line *next_to_serve(const struct datanet *datanet)
{
    FOR_EACH_LINE (line, datanet)
        if (line->departed_station)
            return line;
    for (unsigned ahead = 0; ahead < DATANET_LINES; ahead++) {
        const struct terminal_line *line =
            &datanet->lines[(datanet->last_served + ahead) % DATANET_LINES];

        if (line->request || line->break_owed)
            return line;
    }
    return NULL;
}

bool exchange_has_icm(const struct datanet *datanet)
{
    return next_to_serve(datanet);
}

static size_t put_data(const struct terminal_line *line, unsigned operation, uint64_t *data)
{
    if (operation == ICM_ACCEPT_DIRECT_INPUT) {
        icm_pack_text(buffer_bytes(&line->input), data);
        return icm_text_words(line->input.size);
    }
    if (operation == ICM_ACCEPT_INPUT || operation == ICM_ACCEPT_LAST_INPUT) {
        size_t count = line->deck_opened ? ssf_block_length(line->cards) : 0;

        memcpy(data, line->cards, count * sizeof *data);
        return larger(count, 1);
    }
    *data = operation == line->request ? line->name : 0;
    return 1;
}

static void seal(struct icm_message *message, struct icm icm)
{
    icm.terminal_type = ICM_TELETYPEWRITER;
    icm_pack(icm, message->words);
    message->count = ICM_WORDS + icm.words;
}

void exchange_offer(struct datanet *datanet)
{
    const struct terminal_line *line = next_to_serve(datanet);

    datanet->offer = datanet->rejection;
    if (datanet->rejection.count)
        return;
    datanet->announced = false;
    if (!line)
        return;

    struct icm icm = {
        .station = line->departed_station ? line->departed_station : line->station,
        .line = line->number,
        .operation = line->departed_station ? ICM_LINE_DISCONNECT
                     : line->request        ? line->request
                                            : ICM_BREAK,
    };

    datanet->offer = (struct icm_message){0};
    icm.words = (unsigned)put_data(line, icm.operation, datanet->offer.words + ICM_WORDS);
    seal(&datanet->offer, icm);
    datanet->offer_call = line->call;
}

/* Ends the offer, and gives its line if that still waits to hear what became of it. */
static struct terminal_line *withdraw_offer(struct datanet *datanet, struct icm *icm)
{
    bool offered = datanet->offer.count;

    *icm = icm_unpack(datanet->offer.words);
    datanet->offer.count = datanet->rejection.count = 0;
    if (!offered || icm->operation == ICM_REJECTED_BY_DATANET || icm->line - 1 >= DATANET_LINES)
        return NULL;

    struct terminal_line *line = &datanet->lines[icm->line - 1];

    return icm->operation == ICM_LINE_DISCONNECT ||
                   (line->call == datanet->offer_call && line->station)
               ? line
               : NULL;
}

/* A break cancels all that the 635 asked for before it heard of it. */
void exchange_offer_accepted(struct datanet *datanet)
{
    struct icm icm;
    struct terminal_line *line = withdraw_offer(datanet, &icm);

    if (!line)
        return;
    datanet->last_served = line->number;
    datanet->retries = 0;
    if (icm.operation == ICM_LINE_DISCONNECT) {
        line->departed_station = 0;
    } else if (icm.operation == ICM_BREAK) {
        line->break_owed = line->send_owed = line->tape_runs = false;
        line->wanted = WANTED(NOTHING);
    } else {
        line->last_sent = line->request;
        line->request = 0;
        if (icm.operation == ICM_FINAL_OUTPUT_ACCEPTED)
            session_prompt(line);
    }
}

/* The ICM stays with its line, and so is offered again, unless that can do no good. */
static void take_rejection(struct datanet *datanet, unsigned reason)
{
    struct icm icm;
    struct terminal_line *line = withdraw_offer(datanet, &icm);

    if (!line || reason == ICM_BAD_CHECKSUM)
        return;
    if (reason == ICM_BAD_STATION && icm.operation == ICM_SEND_STATUS) {
        terminal_say(line, "STATION %s IS IN USE. CHOOSE ANOTHER.\n",
                     ge_bcd_pair_name(line->station).text);
        line->station = 0;
        session_prompt(line);
    } else if (++datanet->retries > ICM_MOST_RETRIES) {
        datanet->retries = 0;
        if (icm.operation == ICM_LINE_DISCONNECT) {
            line->departed_station = 0;
        } else {
            terminal_say(line, "\nTHE COMPUTER HAS LOST THIS CALL. PLEASE CALL AGAIN.\n");
            terminal_hang_up(line, true);
        }
    }
}

/* A teletypewriter has no other controls, so a program cannot steer a caller's screen. */
static void type_text(struct terminal_line *line, const uint64_t *data)
{
    for (size_t i = 0; i < ge_upper(*data); i++) {
        int character = (int)(icm_text_character(data, i) & ASCII_MASK);

        if (isprint(character) || (character && strchr("\a\b\t\n\f\r", character)))
            buffer_append_char(&line->output, (char)character);
    }
}

static void type_record(struct terminal_line *line, const struct ssf_record *record)
{
    uint8_t codes[SSF_MOST_PRINT_WORDS * GE_CHARACTERS_PER_WORD];
    size_t count = smaller(record->count * GE_CHARACTERS_PER_WORD, sizeof codes);
    struct ge_line printed;

    for (size_t i = 0; i < count; i++)
        codes[i] = (uint8_t)ge_character(record->words[i / GE_CHARACTERS_PER_WORD],
                                         (unsigned)(i % GE_CHARACTERS_PER_WORD));
    if (!ge_edit_print_line(record->report, (struct bytes){codes, count}, &printed))
        ge_edit_print_line(GE_PRINT_UNEDITED + 1, (struct bytes){codes, count}, &printed);
    terminal_say(line, "%s", printed.text);
    if (printed.slew.to_top || printed.slew.channel)
        printed.slew.lines = LINES_AT_A_NEW_PAGE;
    if (!printed.slew.lines)
        buffer_append_char(&line->output, '\r');
    for (uint32_t i = 0; i < printed.slew.lines; i++)
        terminal_say(line, "\n");
}

static void type_block(struct terminal_line *line, const uint64_t *data, size_t count)
{
    struct ssf_record record;

    for (size_t place = 1; ssf_next_record(data, count, &place, &record);)
        type_record(line, &record);
}

static void start_tape(struct terminal_line *line)
{
    line->wanted = WANTED(TAPE);
    line->tape_runs = !memchr(buffer_text(&line->typed), ICM_END_OF_TAPE, line->typed.size);
    if (line->tape_runs) {
        buffer_append_text(&line->typed, buffer_text(&line->editing));
        buffer_truncate(&line->editing, 0);
    }
}

static void act(struct terminal_line *line, unsigned operation)
{
    switch (operation) {
    case ICM_INPUT_ACCEPTED:
        remote_deck_accepted(line);
        break;
    case ICM_TERMINATE_INPUT:
        remote_deck_terminated(line);
        break;
    case ICM_ACCEPT_OUTPUT:
    case ICM_ACCEPT_DIRECT_OUTPUT:
        line->send_owed = true;
        break;
    case ICM_ACCEPT_FINAL_OUTPUT:
        line->mode = MODE(LAST_WORDS);
        line->request = 0;
        line->break_owed = false;
        break;
    case ICM_OUTPUT_NOT_AVAILABLE:
        session_prompt(line);
        break;
    case ICM_TERMINATE_CALLS:
        terminal_hang_up(line, false);
        break;
    case ICM_DIRECT_OUTPUT_THEN_INPUT:
        line->wanted = WANTED(LINE);
        line->tape_runs = false;
        break;
    case ICM_DIRECT_OUTPUT_THEN_TAPE:
    case ICM_ACCEPT_TAPE_INPUT:
        start_tape(line);
        break;
    default:
        break;
    }
}

static enum icm_reason take_for_line(struct terminal_line *line, struct icm icm,
                                     const uint64_t *data)
{
    bool is_text = modes_for[icm.operation] == IN(DIRECT);

    /* The 635's write has crossed the news that the caller is gone. */
    if (line->departed_station)
        return icm.station == line->departed_station ? ICM_NOT_REJECTED : ICM_BAD_STATION;
    if (!line->station)
        return ICM_BAD_LINE;
    if (icm.station != line->station)
        return ICM_BAD_STATION;
    if (!(modes_for[icm.operation] & 1U << line->mode))
        return ICM_BAD_OPERATION;
    if (is_text && (icm_text_words(ge_upper(*data)) > icm.words ||
                    line->output.size + ge_upper(*data) > MOST_OUTPUT))
        return ICM_BAD_WORD_COUNT;
    /* After the break key nothing more is typed, until the 635 has heard of it. */
    if (is_text && !line->break_owed)
        type_text(line, data);
    else if (!is_text && !(line->break_owed && icm.operation == ICM_ACCEPT_OUTPUT))
        type_block(line, data, icm.words);
    act(line, icm.operation);
    return ICM_NOT_REJECTED;
}

static enum icm_reason take_for_all(struct datanet *datanet, unsigned operation)
{
    if (operation == ICM_ACCEPT_CALLS || operation == ICM_ACCEPT_NO_MORE_CALLS) {
        datanet->refuses_calls = operation == ICM_ACCEPT_NO_MORE_CALLS;
        return ICM_NOT_REJECTED;
    }
    if (operation != ICM_TERMINATE_CALLS)
        return modes_for[operation] ? ICM_BAD_LINE : ICM_BAD_OPERATION;
    FOR_EACH_LINE (line, datanet) {
        if (line->call) {
            buffer_truncate(&line->output, 0);
            terminal_say(line, "\nTHE OPERATOR HAS ENDED ALL CALLS.\n");
            terminal_hang_up(line, true);
        }
    }
    return ICM_NOT_REJECTED;
}

static enum icm_reason take_checked(struct datanet *datanet, const struct icm_message *message)
{
    struct icm icm = icm_unpack(message->words);

    if (!icm_checksum_is_right(message->words))
        return ICM_BAD_CHECKSUM;
    if (!icm.words || ICM_WORDS + icm.words != message->count)
        return ICM_BAD_WORD_COUNT;
    if (icm.line > DATANET_LINES)
        return ICM_BAD_LINE;
    if (icm.line == ALL_LINES)
        return take_for_all(datanet, icm.operation);
    return take_for_line(&datanet->lines[icm.line - 1], icm, message->words + ICM_WORDS);
}

/*
 * A rejection is never rejected. But a damaged ICM can look like one, so it must either have its
 * checksum or answer an offer.
 */
bool exchange_take(struct datanet *datanet, const struct icm_message *message)
{
    struct icm icm = icm_unpack(message->words);
    bool sound = icm_checksum_is_right(message->words);

    if (icm.operation == ICM_REJECTED_BY_635 && (sound || datanet->offer.count)) {
        take_rejection(datanet, sound ? icm.reason : ICM_BAD_CHECKSUM);
        return true;
    }
    datanet->offer.count = 0;
    datanet->rejection = (struct icm_message){0};
    icm.reason = take_checked(datanet, message);
    if (icm.reason)
        seal(&datanet->rejection, (struct icm){.station = icm.station,
                                               .line = icm.line,
                                               .operation = ICM_REJECTED_BY_DATANET,
                                               .words = 1,
                                               .reason = icm.reason});
    return !icm.reason;
}
