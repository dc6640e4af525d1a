/* The ICM's layout, and each computer's reasons for rejecting one. */
#include "devices/types.h"
#include "lib/ge/bcd.h"
#include "lib/ge/channel.h"
#include "lib/unit/channel.h"
#include "mtr/gecos/remote/lines.h"
#include "tests/support/rig.h"

enum {
    AB = 02122, /* in BCD */
    CD = 02324,
};

/* 21 ^ 22 ^ 03 ^ 04 ^ 01 ^ 35 ^ 02 ^ 01 ^ 07 ^ 05 = 31, in octal. */
TEST(an_icm_has_the_manuals_twelve_characters)
{
    uint64_t words[ICM_WORDS];

    icm_pack((struct icm){AB, 3, ICM_TELETYPEWRITER, 1, ICM_ACCEPT_DIRECT_INPUT, 2, 0107, 5},
             words);
    ck_assert_uint_eq(words[0], 0212203040135);
    ck_assert_uint_eq(words[1], 0020107050031);
    for (unsigned bit = 0; bit < ICM_WORDS * GE_WORD_BITS; bit++) {
        ck_assert(icm_checksum_is_right(words));
        words[bit / GE_WORD_BITS] ^= UINT64_C(1) << bit % GE_WORD_BITS;
        ck_assert(!icm_checksum_is_right(words));
        words[bit / GE_WORD_BITS] ^= UINT64_C(1) << bit % GE_WORD_BITS;
    }
}

TEST(the_operation_codes_are_00_to_15_and_24_to_37)
{
    for (unsigned code = 0; code < ICM_OPERATIONS; code++)
        ck_assert_int_eq(icm_operation_name(code) != NULL,
                         code <= 015 || (code >= 024 && code <= 037));
}

struct reply {
    unsigned major;
    struct icm icm;
};

static struct reply converse(struct rig *rig, unsigned command, const uint64_t *words, size_t count)
{
    Gh__Conversation conversation = GH__CONVERSATION__INIT;
    Gh__Transfer transfer = GH__TRANSFER__INIT, *transfers = &transfer;
    uint16_t output[4 * GE_CHANNEL_WORDS];
    uint64_t input[1 + ICM_WORDS] = {0};

    for (size_t i = 0; i < count; i++)
        ge_word_to_channel(words[i], output + i * GE_CHANNEL_WORDS);
    transfer.function = GE_RECORD + command;
    transfer.input_count = COUNT_OF(input) * GE_CHANNEL_WORDS;
    transfer_set_words(&transfer, output, count * GE_CHANNEL_WORDS);
    conversation.transfers = &transfers;
    conversation.n_transfers = 1;
    rig->now_ns += SECOND_NS;
    rig_deliver(rig, BODY(CONVERSATION, conversation, &conversation));

    struct channel_words answer =
        transfer_words(rig_sent(rig, GH__BODY__KIND_ANSWER)->body->answer->transfers[0]);

    for (size_t i = 0; i < answer.count / GE_CHANNEL_WORDS; i++)
        input[i] = ge_word_from_channel(answer.words + i * GE_CHANNEL_WORDS);
    rig_reload(rig);
    return (struct reply){ge_status_major(ge_ending_of(input[0]).status), icm_unpack(input + 1)};
}

static unsigned write_icm(struct rig *rig, struct icm icm, uint64_t damage)
{
    uint64_t words[ICM_WORDS + 1] = {0};

    icm_pack(icm, words);
    words[1] ^= damage;
    return converse(rig, DATANET_WRITE, words, COUNT_OF(words)).major;
}

static struct icm read_icm(struct rig *rig)
{
    struct reply reply = converse(rig, DATANET_READ_ICM, NULL, 0);

    ck_assert_uint_eq(reply.major, GE_INTERMEDIATE);
    return reply.icm;
}

static void read_data(struct rig *rig)
{
    ck_assert_uint_eq(converse(rig, DATANET_READ_DATA, NULL, 0).major, GE_READY);
}

/* Station AB is on line 1, and its request for status waits to be read. */
static void sign_on(struct rig *rig)
{
    Gh__Line line = GH__LINE__INIT;

    rig_create(rig, &datanet30_type);
    line.kind = GH__LINE__KIND__CALL;
    line.call = 1;
    rig_deliver(rig, BODY(LINE, line, &line));
    line.kind = GH__LINE__KIND__TEXT;
    line.text = field_of_bytes(bytes_of_text("HELLO AB\r"));
    rig_deliver(rig, BODY(LINE, line, &line));
    ck_assert_ptr_nonnull(rig_sent(rig, GH__BODY__KIND_ATTENTION));
}

#define ICM(station_, line_, operation_, words_)                                                   \
    {                                                                                              \
        .station = (station_), .line = (line_), .operation = (operation_), .words = (words_)       \
    }

struct bad_icm {
    struct icm icm;
    uint64_t damage;
    unsigned reason;
};

TEST(the_datanet_rejects_a_write_for_each_of_the_five_reasons)
{
    static const struct bad_icm cases[] = {
        {ICM(AB, 2, 002, 1), 0, 1}, {ICM(AB, 32, 002, 1), 0, 1}, {ICM(AB, 1, 016, 1), 0, 2},
        {ICM(AB, 1, 010, 1), 0, 2}, {ICM(CD, 1, 002, 1), 0, 3},  {ICM(AB, 1, 002, 0), 0, 4},
        {ICM(AB, 1, 002, 2), 0, 4}, {ICM(AB, 1, 002, 1), 1, 5},
    };
    struct rig rig;

    sign_on(&rig);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_uint_eq(write_icm(&rig, cases[i].icm, cases[i].damage), GE_INTERMEDIATE);

        struct icm rejection = read_icm(&rig);

        ck_assert_uint_eq(rejection.operation, 037);
        ck_assert_uint_eq(rejection.reason, cases[i].reason);
        read_data(&rig);
    }
    ck_assert_uint_eq(read_icm(&rig).operation, 032);
    rig_destroy(&rig);
}

TEST(a_rejection_is_accepted_even_if_damaged_and_the_icm_comes_again)
{
    struct rig rig;

    sign_on(&rig);
    ck_assert_uint_eq(read_icm(&rig).operation, 032);
    ck_assert_uint_eq(write_icm(&rig, (struct icm)ICM(AB, 1, 012, 1), 1), GE_READY);
    rig_ring_alarm(&rig);
    ck_assert_ptr_nonnull(rig_sent(&rig, GH__BODY__KIND_ATTENTION));
    ck_assert_uint_eq(read_icm(&rig).operation, 032);
    read_data(&rig);
    ck_assert_uint_eq(converse(&rig, DATANET_READ_ICM, NULL, 0).major, GE_READY);
    rig_destroy(&rig);
}

TEST(the_datanet_takes_the_635s_write_while_its_own_waits)
{
    struct rig rig;

    sign_on(&rig);
    ck_assert_uint_eq(write_icm(&rig, (struct icm)ICM(0, 0, 005, 1), 0), GE_READY);
    assert_contains(rig_describe(&rig), "taking no calls");
    ck_assert_uint_eq(read_icm(&rig).operation, 032);
    rig_destroy(&rig);
}

/* Station AB is idle on line 1. */
TEST(mdnet_rejects_an_icm_for_each_of_the_five_reasons)
{
    static const struct bad_icm cases[] = {
        {ICM(AB, 1, 032, 1), 0, 0},  {ICM(AB, 0, 032, 1), 0, 1}, {ICM(AB, 32, 032, 1), 0, 1},
        {ICM(AB, 1, 020, 1), 0, 2},  {ICM(AB, 1, 035, 1), 0, 2}, {ICM(CD, 1, 032, 1), 0, 3},
        {ICM(AB, 2, 032, 1), 0, 3},  {ICM(AB, 1, 032, 0), 0, 4}, {ICM(AB, 1, 025, 321), 0, 4},
        {ICM(AB, 1, 032, 1), 04, 5}, {ICM(0, 0, 037, 1), 0, 0},
    };
    struct gecos gecos = {.memory = alloc_zeroed(GE_MEMORY_WORDS, sizeof(uint64_t))};

    gecos.memory[line_of_number(DATANETS, 1)] = ge_with_character(AB, 0, MODE_IDLE);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        icm_pack(cases[i].icm, gecos.memory + DATANETS + DATANET_ICM);
        gecos.memory[DATANETS + DATANET_ICM + 1] ^= cases[i].damage;
        ck_assert_uint_eq(line_check_icm(&gecos, DATANETS), cases[i].reason);
    }
    free(gecos.memory);
}

static const char *abort_of_geinos(unsigned program, unsigned command, enum ioc_command kind)
{
    struct request request = {.program = ssa_of_number(program)};

    request.sequence.commands[0].operation =
        (struct ioc_primary){.device_command = command, .ioc_command = kind};
    module_mdnet.request(NULL, &request);
    return gecos_abort_code(request.abort);
}

TEST(geinos_to_a_datanet_is_k8_but_for_gepops_status_requests)
{
    ck_assert_str_eq(abort_of_geinos(PROGRAM_GEPOP, GE_RESET_STATUS, IOC_NO_DATA), "--");
    ck_assert_str_eq(abort_of_geinos(PROGRAM_GEPOP, DATANET_WRITE, IOC_UNIT_RECORD), "K8");
    ck_assert_str_eq(abort_of_geinos(FIRST_JOB_PROGRAM, GE_REQUEST_STATUS, IOC_NO_DATA), "K8");
}
