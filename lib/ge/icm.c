/* The layout of an intercomputer message, and the names of its codes. */
#include "lib/ge/icm.h"

#include "lib/base/alloc.h"
#include "lib/ge/bcd.h"

enum {
    CHECKSUM_CHARACTER = 11,
};

static unsigned checksum(const uint64_t words[ICM_WORDS])
{
    unsigned sum = 0;

    for (unsigned i = 0; i < CHECKSUM_CHARACTER; i++)
        sum ^= ge_character(words[i / GE_CHARACTERS_PER_WORD], i % GE_CHARACTERS_PER_WORD);
    return sum;
}

void icm_pack(struct icm icm, uint64_t words[ICM_WORDS])
{
    words[0] = ge_with_field(0, 0, 11, icm.station) | ge_with_field(0, 12, 17, icm.line) |
               ge_with_field(0, 18, 23, icm.terminal_type) |
               ge_with_field(0, 24, 29, icm.hardware_status) |
               ge_with_field(0, 30, 35, icm.operation);
    words[1] = ge_with_field(0, 0, 5, icm.screen) | ge_with_field(0, 6, 17, icm.words) |
               ge_with_field(0, 18, 23, icm.reason);
    words[1] |= checksum(words);
}

struct icm icm_unpack(const uint64_t words[ICM_WORDS])
{
    return (struct icm){
        .station = (unsigned)ge_field(words[0], 0, 11),
        .line = (unsigned)ge_field(words[0], 12, 17),
        .terminal_type = (unsigned)ge_field(words[0], 18, 23),
        .hardware_status = (unsigned)ge_field(words[0], 24, 29),
        .operation = (unsigned)ge_field(words[0], 30, 35),
        .screen = (unsigned)ge_field(words[1], 0, 5),
        .words = (unsigned)ge_field(words[1], 6, 17),
        .reason = (unsigned)ge_field(words[1], 18, 23),
    };
}

bool icm_checksum_is_right(const uint64_t words[ICM_WORDS])
{
    return (words[1] & GE_CHARACTER_MASK) == checksum(words);
}

const char *icm_operation_name(unsigned operation)
{
    static const char *const names[] = {
        [ICM_INPUT_ACCEPTED] = "input accepted",
        [ICM_ACCEPT_OUTPUT] = "accept output",
        [ICM_ACCEPT_FINAL_OUTPUT] = "accept final output",
        [ICM_OUTPUT_NOT_AVAILABLE] = "output not available",
        [ICM_TERMINATE_INPUT] = "terminate input",
        [ICM_ACCEPT_NO_MORE_CALLS] = "accept no more calls",
        [ICM_ACCEPT_CALLS] = "accept calls",
        [ICM_TERMINATE_CALLS] = "terminate calls",
        [ICM_ACCEPT_DIRECT_OUTPUT] = "accept direct output",
        [ICM_DIRECT_OUTPUT_THEN_INPUT] = "accept direct output, wait for input",
        [ICM_REJECTED_BY_635] = "rejection",
        [ICM_WAIT_FOR_OUTPUT] = "wait for output",
        [ICM_DIRECT_OUTPUT_THEN_TAPE] = "direct output, prepare for paper tape",
        [ICM_ACCEPT_TAPE_INPUT] = "accept paper tape input",
        [ICM_FINAL_OUTPUT_ACCEPTED] = "final output accepted",
        [ICM_ACCEPT_INPUT] = "accept input",
        [ICM_ACCEPT_LAST_INPUT] = "accept input, last of SNUMB",
        [ICM_SEND_OUTPUT] = "send output",
        [ICM_BACKSPACE_OUTPUT] = "backspace output",
        [ICM_BREAK] = "break",
        [ICM_SEND_STATUS] = "send status",
        [ICM_ABORT] = "abort",
        [ICM_CONNECT_TO_SLAVE] = "connect to slave",
        [ICM_ACCEPT_DIRECT_INPUT] = "accept direct input",
        [ICM_LINE_DISCONNECT] = "line disconnect",
        [ICM_REJECTED_BY_DATANET] = "rejection",
    };

    return operation < COUNT_OF(names) ? names[operation] : NULL;
}

void icm_describe(const uint64_t words[ICM_WORDS], struct buffer *text)
{
    static const char *const reasons[] = {
        [ICM_BAD_LINE] = "line number",   [ICM_BAD_OPERATION] = "operation code",
        [ICM_BAD_STATION] = "station ID", [ICM_BAD_WORD_COUNT] = "word count",
        [ICM_BAD_CHECKSUM] = "checksum",
    };
    struct icm icm = icm_unpack(words);
    const char *name = icm_operation_name(icm.operation);

    buffer_printf(text, "%02o %s", icm.operation, name ? name : "undefined");
    if (icm.reason && icm.reason < COUNT_OF(reasons))
        buffer_printf(text, " (%s)", reasons[icm.reason]);
    buffer_printf(text, ", line %u", icm.line);
    if (icm.station)
        buffer_printf(text, ", station %s", ge_bcd_pair_name(icm.station).text);
    buffer_printf(text, ", %u word%s%s", icm.words, icm.words == 1 ? "" : "s",
                  icm_checksum_is_right(words) ? "" : ", WRONG CHECKSUM");
}

void icm_pack_text(struct bytes text, uint64_t *words)
{
    memset(words, 0, icm_text_words(text.size) * sizeof *words);
    words[0] = ge_halves(text.size, 0);
    for (size_t i = 0; i < text.size; i++)
        words[1 + i / GE_BYTES_PER_WORD] |= ge_with_byte(0, i % GE_BYTES_PER_WORD, text.data[i]);
}
