/* Lines, waits and ICMs, decoded for people. */
#include "lib/ge/channel.h"
#include "lib/unit/channel.h"
#include "mtr/gecos/remote/lines.h"

bool remote_show_wait(const struct gecos *gecos, uint32_t job, struct buffer *text)
{
    struct ge_bcd_name station = ge_bcd_pair_name(get(gecos, job, SREMT_STATION));
    uint32_t inquiry = direct_find_request(gecos, job, REQUEST_INQUIRY);
    bool blocked = get(gecos, job, SSA_WAIT) == WAIT_OWN_IO || get(gecos, job, SSA_ROADBLOCKED) ||
                   get(gecos, job, SSA_RELINQUISHED);

    if (get(gecos, job, SSA_WAIT) == WAIT_TERMINAL)
        buffer_printf(text,
                      program_step(gecos, job) == STEP_REMOTE_INPUT
                          ? "waits for cards from station %s"
                          : "has ended, and keeps its output for station %s",
                      station.text);
    else if (!blocked || ios_outstanding(gecos, job) || !direct_is_awaited(gecos, job))
        return false;
    else if (inquiry)
        buffer_printf(text, "waits for a terminal to call %s",
                      gecos_text_at(gecos, inquiry + REQUEST_NAME, 1).text);
    else
        buffer_append_text(text, "waits for its terminals");
    return true;
}

void remote_show_lines(const struct gecos *gecos, struct buffer *text)
{
    static const char *const modes[] = {
        "disconnect",  "idle",         "termination", "direct access", "GEOUT",
        "remote GEIN", "time-sharing", "connecting",  "not used",      "abort request",
    };

    buffer_append_text(text, "ENTRY   DATANET         LINE  ID  MODE             NAME    SNUMB\n");
    FOR_EACH_REMOTE_LINE (line) {
        uint32_t mode = get(gecos, line, LINE_MODE), job = get(gecos, line, LINE_PROGRAM);

        if (mode == MODE_DISCONNECT)
            continue;
        buffer_printf(text, "%06o  %-15s %4u  %-2s  %u %-13s  %-6s  %s%s%s\n", line,
                      device_name(gecos, get(gecos, datanet_of_line(line), DATANET_SCT)).text,
                      line_number(line), ge_bcd_pair_name(get(gecos, line, LINE_STATION)).text,
                      mode, mode < COUNT_OF(modes) ? modes[mode] : "?",
                      gecos_text_at(gecos, line + LINE_NAME, 1).text,
                      job && mode != MODE_IDLE ? snumb_of(gecos, job).text : "-",
                      get(gecos, line, LINE_OUTPUT) ? "  writing" : "",
                      get(gecos, line, LINE_INPUT) ? "  reading" : "");
    }
}

/* A write's ICM is in the conversation, and a read's is in the answer, after the ending. */
bool remote_explain(const Gh__Body *body, struct buffer *name, struct buffer *detail)
{
    bool answers = body->kind_case == GH__BODY__KIND_ANSWER;

    if ((!answers && body->kind_case != GH__BODY__KIND_CONVERSATION) ||
        body->conversation->n_transfers != 1)
        return false;

    const Gh__Transfer *transfer = body->conversation->transfers[0];
    struct channel_words channel = transfer_words(transfer);
    uint32_t command = transfer->function - GE_RECORD;
    size_t first = answers ? GE_CHANNEL_WORDS : 0;
    uint64_t words[ICM_WORDS];

    if ((command != DATANET_WRITE && command != DATANET_READ_ICM && command != DATANET_READ_DATA) ||
        channel.count < first + (size_t)ICM_WORDS * GE_CHANNEL_WORDS)
        return false;
    for (size_t i = 0; i < ICM_WORDS; i++)
        words[i] = ge_word_from_channel(channel.words + first + i * GE_CHANNEL_WORDS);
    buffer_append_text(name, command == DATANET_WRITE      ? "write"
                             : command == DATANET_READ_ICM ? "read ICM"
                                                           : "read data");
    buffer_append_text(detail, "ICM ");
    icm_describe(words, detail);
    return true;
}
