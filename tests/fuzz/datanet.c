/*
 * A DATANET-30 with one caller, under any typing and any ICMs. The input is steps with "|" between
 * them, and a step's first byte says what it is. With any other, the rest is typed.
 */
#include "devices/datanet/datanet.h"
#include "devices/types.h"
#include "lib/ge/channel.h"
#include "lib/unit/turn.h"

#include <assert.h>

enum {
    SEPARATOR = '|',
    /* 'a' to 'p' write operations 00 to 17, with the rest as data. */
    FIRST_WRITE = 'a',
    WRITES = 020,
    READ = 'R',
    READ_ONLY_ICM = 'I',
    WAIT = 'W',
    SIGNAL = 'S', /* the next byte is a kind of Line event */

    MOST_STATE_BYTES = 2 * MOST_OUTPUT + 2 * MOST_TYPED,
};

struct bench {
    struct device *device;
    struct arena arena;
    uint64_t now_ns;
};

static void deliver(struct bench *bench, const Gh__Body *body)
{
    Gh__Event event = GH__EVENT__INIT;
    Gh__Done done = GH__DONE__INIT;
    struct turn turn = {.now_ns = bench->now_ns += 100 * MILLISECOND_NS,
                        .event = &event,
                        .arena = &bench->arena,
                        .done = &done};

    datanet30_type.handle(bench->device, &turn, body);
    assert(done.alarm_ns > bench->now_ns);
    arena_reset(&bench->arena);
}

static void tell(struct bench *bench, Gh__Line__Kind kind, struct bytes text)
{
    Gh__Line line = GH__LINE__INIT;

    line.kind = kind;
    line.call = 1;
    line.text = field_of_bytes(text);
    line.room = LINE_WINDOW_BYTES;
    deliver(bench, BODY(LINE, line, &line));
}

static void converse(struct bench *bench, unsigned command, const uint64_t *words, size_t count)
{
    Gh__Conversation conversation = GH__CONVERSATION__INIT;
    Gh__Transfer transfer = GH__TRANSFER__INIT, *transfers = &transfer;
    uint16_t output[(ICM_WORDS + ICM_MOST_DATA_WORDS) * GE_CHANNEL_WORDS];

    for (size_t i = 0; i < count; i++)
        ge_word_to_channel(words[i], output + i * GE_CHANNEL_WORDS);
    transfer.function = GE_RECORD + command;
    transfer.input_count = COUNT_OF(output);
    transfer_set_words(&transfer, output, count * GE_CHANNEL_WORDS);
    conversation.transfers = &transfers;
    conversation.n_transfers = 1;
    deliver(bench, BODY(CONVERSATION, conversation, &conversation));
}

/* Five bytes make a word. The size of the data also picks the line and the reject reason. */
static void write_icm(struct bench *bench, unsigned operation, struct bytes data)
{
    const struct datanet *datanet = bench->device->mechanism;
    const size_t word_bytes = 5, count = smaller(data.size / word_bytes, ICM_MOST_DATA_WORDS);
    uint64_t words[ICM_WORDS + ICM_MOST_DATA_WORDS] = {0};

    for (size_t i = 0; i < count; i++)
        memcpy(&words[ICM_WORDS + i], data.data + i * word_bytes, word_bytes);
    icm_pack((struct icm){.station = datanet->lines[0].station,
                          .line = data.size != 1,
                          .operation = operation,
                          .words = (unsigned)larger(count, 1),
                          .reason = (unsigned)(data.size % (ICM_BAD_CHECKSUM + 1))},
             words);
    converse(bench, DATANET_WRITE, words, ICM_WORDS + larger(count, 1));
}

static void take_step(struct bench *bench, unsigned what, struct bytes rest)
{
    if (what - FIRST_WRITE < WRITES) {
        write_icm(bench, what - FIRST_WRITE, rest);
    } else if (what == READ || what == READ_ONLY_ICM) {
        converse(bench, DATANET_READ_ICM, NULL, 0);
        if (what == READ)
            converse(bench, DATANET_READ_DATA, NULL, 0);
    } else if (what == SIGNAL && rest.size) {
        tell(bench, rest.data[0] % (GH__LINE__KIND__HANG_UP_ALL + 1), (struct bytes){0});
    } else if (what == WAIT) {
        deliver(bench, BODY(ALARM, alarm, &(Gh__Alarm)GH__ALARM__INIT));
    } else {
        tell(bench, GH__LINE__KIND__TEXT, rest);
    }
}

static void *create(void)
{
    static Gh__Option fast = GH__OPTION__INIT, *options = &fast;
    static const Gh__Installation installation = GH__INSTALLATION__INIT;
    static Gh__UnitConfig config = GH__UNIT_CONFIG__INIT;

    fast.name = "speed";
    fast.value = "100000";
    config.options = &options;
    config.n_options = 1;
    return datanet30_type.create(&installation, &config);
}

/* Every step is taken by a unit that was loaded from the last one's state, which stays small. */
static void reload(struct bench *bench)
{
    struct buffer state = {0};
    struct error error;

    datanet30_type.save(bench->device, &state);
    datanet30_type.destroy(bench->device);
    bench->device = create();
    if (state.size > MOST_STATE_BYTES ||
        !datanet30_type.load(bench->device, buffer_bytes(&state), &error))
        abort();
    buffer_free(&state);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bench bench = {.device = create()};

    tell(&bench, GH__LINE__KIND__CALL, (struct bytes){0});
    for (size_t at = 0; at + 1 < size;) {
        const uint8_t *rest = data + at + 1, *end = memchr(rest, SEPARATOR, size - at - 1);
        size_t length = (size_t)((end ? end : data + size) - rest);

        take_step(&bench, data[at], (struct bytes){rest, length});
        reload(&bench);
        at += length + 2;
    }
    datanet30_type.destroy(bench.device);
    arena_free(&bench.arena);
    return 0;
}
