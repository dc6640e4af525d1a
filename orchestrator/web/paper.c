/* The routes for paper and cardboard: listings, and cards with their holes. */
#include "lib/base/bounds.h"
#include "orchestrator/cli/verb.h"
#include "orchestrator/web/exchange.h"

enum {
    USUAL_CARDS = 100,
    MOST_CARDS = 1000,
};

static bool job_parameter(struct exchange *exchange, uint32_t *job)
{
    uint64_t number = 0;
    bool ok = exchange_number(exchange, "job", UINT32_MAX, &number);

    *job = (uint32_t)number;
    return ok;
}

bool answer_listing(struct exchange *exchange)
{
    uint32_t job;

    if (!job_parameter(exchange, &job))
        return false;
    outputs_read_listing(exchange->store, job, &exchange->body);
    return true;
}

static json_t *card_json(const struct card *card, const struct card_code *code)
{
    json_t *columns = json_array();
    char printed[CARD_COLUMNS + 1] = "";
    bool binary = (card->columns[0] & PUNCH_7_9) == PUNCH_7_9;

    for (size_t i = 0; i < card_length(card); i++) {
        json_array_append_new(columns, json_integer(card->columns[i]));
        printed[i] = card_code_read(code, card->columns[i]);
        if (!printed[i] || binary)
            printed[i] = ' ';
    }
    return json_pack("{so so}", "text", json_text(printed), "columns", columns);
}

/* `cards` are struct card, at any alignment. */
static bool send_cards(struct exchange *exchange, struct bytes cards)
{
    const struct card_code *code = machine_card_code(exchange->web->machine);
    uint64_t first = 0, count = USUAL_CARDS, total = cards.size / sizeof(struct card);
    struct card card;

    if (!exchange_number(exchange, "first", UINT32_MAX, &first) ||
        !exchange_number(exchange, "count", MOST_CARDS, &count))
        return false;

    json_t *list = json_array();

    for (uint64_t i = first; i < smaller(first + count, total); i++) {
        memcpy(&card, cards.data + i * sizeof card, sizeof card);
        json_array_append_new(list, card_json(&card, code));
    }
    return exchange_send_json(exchange,
                              json_pack("{sI so}", "total", (json_int_t)total, "cards", list));
}

static bool send_and_free(struct exchange *exchange, struct buffer *cards)
{
    bool ok = send_cards(exchange, buffer_bytes(cards));

    buffer_free(cards);
    return ok;
}

bool answer_cards(struct exchange *exchange)
{
    struct buffer cards = {0};
    struct arena arena = {0};
    uint32_t job;

    if (!job_parameter(exchange, &job))
        return false;
    for (struct input input = {0};
         inputs_next(exchange->store, &input, &arena) && input.event->job <= job;
         arena_reset(&arena)) {
        const Gh__Body *body =
            message_unpack(&arena, &gh__body__descriptor, bytes_of_field(input.event->body));

        if (input.event->job == job && body && body->kind_case == GH__BODY__KIND_CARDS)
            buffer_append(&cards, body->cards->columns.data, body->cards->columns.len);
    }
    arena_free(&arena);
    return send_and_free(exchange, &cards);
}

static bool gather_punched(void *cards, const struct output *output)
{
    if (output->kind == OUTPUT_PUNCHED)
        buffer_append(cards, output->data.data, output->data.size);
    return true;
}

bool answer_punched(struct exchange *exchange)
{
    struct buffer cards = {0};
    uint32_t job;

    if (!job_parameter(exchange, &job))
        return false;
    outputs_visit_job(exchange->store, job, gather_punched, &cards);
    return send_and_free(exchange, &cards);
}

bool answer_keypunch(struct exchange *exchange)
{
    struct deck deck = {0};
    bool ok =
        deck_from_file(exchange->web->machine, exchange_text(exchange, "name", "deck"),
                       buffer_bytes(&exchange->upload), machine_card_code(exchange->web->machine),
                       NULL, &deck, &exchange->error) &&
        send_cards(exchange,
                   (struct bytes){(const uint8_t *)deck.cards, deck.count * sizeof *deck.cards});

    deck_free(&deck);
    return ok;
}
