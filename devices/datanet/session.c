/* What a line does in each of its modes with what its caller has typed. */
#include "devices/datanet/datanet.h"

#include <ctype.h>

void session_begin(const struct datanet *datanet, struct terminal_line *line)
{
    terminal_say(line, "GE-635 GECOS-III   DATANET-30 LINE %u\n", line->number);
    if (datanet->refuses_calls) {
        terminal_say(line, "THE OPERATOR IS TAKING NO CALLS. PLEASE TRY LATER.\n");
        terminal_hang_up(line, false);
    } else {
        terminal_say(line, "TYPE HELLO AND TWO LETTERS OF YOUR CHOICE, AS IN: HELLO AB\n");
        session_prompt(line);
    }
}

void session_prompt(struct terminal_line *line)
{
    line->mode = line->station ? MODE(COMMAND) : MODE(SIGN_ON);
    line->request = 0;
    line->break_owed = line->send_owed = line->tape_runs = false;
    line->wanted = WANTED(NOTHING);
    terminal_say(line, "* ");
}

void session_break(struct terminal_line *line)
{
    buffer_truncate(&line->output, 0);
    if (line->mode == MODE(HANGING_UP))
        return;
    terminal_say(line, "\n");
    if (line->mode == MODE(ANSWER) || line->mode == MODE(DIRECT)) {
        line->break_owed = true;
    } else if (line->mode == MODE(DECK)) {
        line->deck_ended = true;
        remote_deck_abandon(line);
    } else if (line->mode != MODE(LAST_WORDS)) {
        session_prompt(line);
    }
}

/* A program gets what a teletypewriter has keys for, so it can safely show that to others. */
static bool take_direct_line(struct terminal_line *line)
{
    if (!terminal_next_line(line, &line->input))
        return false;
    if (line->input.size > ICM_MOST_INPUT || *buffer_text(&line->input) == TOO_LONG) {
        terminal_say(line, "A LINE HAS AT MOST %d CHARACTERS. PLEASE TYPE IT AGAIN.\n",
                     ICM_MOST_INPUT);
        buffer_truncate(&line->input, 0);
        return true;
    }
    for (uint8_t *at = line->input.data; at && at < line->input.data + line->input.size; at++)
        *at = *at == '\t' ? ' ' : isascii(*at) && isprint(*at) ? *at : '?';
    line->request = ICM_ACCEPT_DIRECT_INPUT;
    line->wanted = WANTED(NOTHING);
    return true;
}

static bool take_tape(struct terminal_line *line)
{
    const uint8_t *end = memchr(buffer_text(&line->typed), ICM_END_OF_TAPE, line->typed.size);
    size_t count =
        smaller(end ? (size_t)(end + 1 - line->typed.data) : line->typed.size, ICM_MOST_INPUT);

    if (!count)
        return false;
    buffer_truncate(&line->input, 0);
    buffer_append(&line->input, line->typed.data, count);
    terminal_consume(line, count);
    line->request = ICM_ACCEPT_DIRECT_INPUT;
    line->wanted = WANTED(NOTHING);
    return true;
}

static bool take_command(const struct datanet *datanet, struct terminal_line *line)
{
    struct buffer text = {0};
    bool typed = terminal_next_line(line, &text);

    if (typed)
        command_obey(datanet, line, buffer_text(&text));
    buffer_free(&text);
    return typed;
}

static bool ask(struct terminal_line *line, enum icm_operation operation)
{
    line->request = operation;
    line->name = 0;
    line->send_owed = false;
    return true;
}

/* False if the line must wait. A listing's block is typed out whole, so that one can be resumed. */
static bool step(const struct datanet *datanet, struct terminal_line *line)
{
    if (line->request || line->break_owed || line->output.size > LITTLE_OUTPUT)
        return false;
    switch (line->mode) {
    case MODE(SIGN_ON):
    case MODE(COMMAND):
        return take_command(datanet, line);
    case MODE(ANSWER):
        return line->send_owed && !line->output.size && ask(line, ICM_SEND_OUTPUT);
    case MODE(LAST_WORDS):
        return !line->output.size && ask(line, ICM_FINAL_OUTPUT_ACCEPTED);
    case MODE(DECK):
    case MODE(SKIP_DECK):
        return !line->deck_waits && remote_deck_read(line);
    case MODE(DIRECT):
        if (line->send_owed)
            return ask(line, ICM_SEND_OUTPUT);
        return line->wanted == WANTED(TAPE)
                   ? take_tape(line)
                   : line->wanted == WANTED(LINE) && take_direct_line(line);
    default:
        return false;
    }
}

static void go_on(const struct datanet *datanet, struct terminal_line *line)
{
    while (step(datanet, line))
        continue;
}

void session_serve_all(struct device *device, struct turn *turn)
{
    struct datanet *datanet = device->mechanism;

    FOR_EACH_LINE (line, datanet) {
        go_on(datanet, line);
        terminal_transmit(datanet, line, turn);
        go_on(datanet, line);
    }
    if (!datanet->announced && !datanet->offer.count && exchange_has_icm(datanet)) {
        datanet->announced = true;
        device_owe_attention(device, turn_now(turn));
    }
}
