/* SYSOUT: a job's lines and cards are collected on mass storage, for GEOT to print and punch. */
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/unit_record.h"

enum {
    MOST_RECORD_WORDS = 0100,
    WORDS_TO_A_LINE = 040, /* a longer record counts as more than one */
    /* So that one job cannot take the mass storage that all need. */
    MOST_BLOCKS = 3600,
};

static struct spool sysout_of(uint32_t job)
{
    return (struct spool){job, job + SSA_SYSOUT_PAT, job + SSA_WRITE_BUFFER};
}

enum gecos_abort sysout_count_lines(struct gecos *gecos, uint32_t job, uint32_t lines)
{
    if (get(gecos, job, SSA_LINES) + lines > get(gecos, job, SSA_LINE_LIMIT))
        return ABORT_OUTPUT_LIMIT;
    add_to(gecos, job, SSA_LINES, lines);
    return ABORT_NONE;
}

struct ssf_record sysout_record(struct ssf_record record)
{
    record.count = smaller(record.count, MOST_RECORD_WORDS);
    record.report = record.media == SSF_MEDIA_BINARY_CARD ? GE_PUNCH_BINARY
                    : record.media == SSF_MEDIA_BCD_CARD  ? GE_PUNCH_BCD
                                                          : GE_PRINT_EDITED + 1;
    return record;
}

enum wait_kind sysout_add_free(struct gecos *gecos, uint32_t job, const struct ssf_record *record)
{
    return spool_add(gecos, sysout_of(job), record);
}

enum wait_kind sysout_add(struct gecos *gecos, uint32_t job, const struct ssf_record *record)
{
    uint32_t lines = 1 + (uint32_t)record->count / WORDS_TO_A_LINE;

    if (get(gecos, job + SSA_SYSOUT_PAT, PAT_END) >= MOST_BLOCKS) {
        program_abort(gecos, job, ABORT_OUTPUT_LIMIT, "THE JOB'S SYSOUT FILE IS FULL");
        return WAIT_NOTHING;
    }
    if (sysout_count_lines(gecos, job, lines)) {
        program_abort(gecos, job, ABORT_OUTPUT_LIMIT, NULL);
        return WAIT_NOTHING;
    }

    enum wait_kind wait = sysout_add_free(gecos, job, record);

    if (wait)
        put(gecos, job, SSA_LINES, get(gecos, job, SSA_LINES) - lines);
    return wait;
}

static enum wait_kind add_line(struct gecos *gecos, uint32_t job, const char *text, bool counted)
{
    uint64_t words[SSF_MOST_PRINT_WORDS];
    struct ssf_record record = sysout_record(ssf_print_line(text, words));

    return (counted ? sysout_add : sysout_add_free)(gecos, job, &record);
}

/* Ends a loop over records, at `index` if it must wait. */
static enum wait_kind keep_place(struct gecos *gecos, uint32_t job, size_t index,
                                 enum wait_kind wait)
{
    put(gecos, job, SSA_CURSOR, wait ? index : 0);
    return wait;
}

enum wait_kind sysout_print(struct gecos *gecos, uint32_t job, const char *text)
{
    for (size_t index = 0; *text; index++) {
        size_t length = strcspn(text, "\n\f");
        struct gecos_text line = gecos_format("%.*s", (int)length, text);
        enum wait_kind wait = WAIT_NOTHING;

        if (index >= get(gecos, job, SSA_CURSOR))
            wait = add_line(gecos, job, *text == '\f' ? NULL : line.text, false);
        if (wait)
            return keep_place(gecos, job, index, wait);
        text += length + (text[length] != '\0');
    }
    return keep_place(gecos, job, 0, WAIT_NOTHING);
}

enum wait_kind sysout_snap(struct gecos *gecos, uint32_t job, struct snap snap, bool counted)
{
    struct snap_registers registers;
    struct buffer line = {0};
    enum wait_kind wait = WAIT_NOTHING;
    size_t index = get(gecos, job, SSA_CURSOR);

    memcpy(registers.block, gecos_words(gecos, job + SSA_REGISTERS, SSA_REGISTER_WORDS),
           sizeof registers.block);
    registers.ic_and_indicators = registers.block[SSA_REGISTER_WORDS - 1];
    for (; !wait && index < snap.new_page + snap_line_count(&snap); index += !wait) {
        buffer_truncate(&line, 0);
        if (index < snap.new_page)
            wait = add_line(gecos, job, NULL, counted);
        else if (snap_line(&snap, program_memory(gecos, job), &registers, index - snap.new_page,
                           &line))
            wait = add_line(gecos, job, buffer_text(&line), counted);
    }
    buffer_free(&line);
    return keep_place(gecos, job, index, wait);
}

enum wait_kind sysout_close(struct gecos *gecos, uint32_t job)
{
    return spool_close(gecos, sysout_of(job));
}

/* The record for one of a command's lists. A command that only slews prints an empty line. */
static struct ssf_record record_of(struct ioc_primary command, bool punches, uint64_t *words,
                                   size_t count)
{
    struct ssf_record record = {words, smaller(count, MOST_RECORD_WORDS), SSF_MEDIA_PRINT_LINE,
                                command.device_command};

    if (punches) {
        record.media =
            command.device_command == GE_PUNCH_BINARY ? SSF_MEDIA_BINARY_CARD : SSF_MEDIA_BCD_CARD;
    } else if (command.ioc_command == IOC_NO_DATA) {
        words[0] = GE_BCD_BLANKS;
        record.count = 1;
        record.report = GE_PRINT_UNEDITED + command.device_command - GE_SLEW;
    }
    return record;
}

void sysout_request(struct gecos *gecos, struct request *request)
{
    struct select_command command = request->sequence.commands[0];
    bool punches = get(gecos, get(gecos, request->pat, PAT_SCT), SCT_TYPE) == DEVICE_TYPE_PUNCH;
    uint32_t job = request->program, records = module_records(command.operation);
    uint32_t pointer = command.dcw_pointer, index = 0;

    if (request->sequence.command_count > 1 ||
        !module_allows(punches ? module_punch_commands : module_printer_commands,
                       command.operation))
        request->abort = ABORT_COMMAND_FOR_DEVICE;
    request->has_ended = true;
    if (request->abort || !module_check_lists(request, &command) ||
        module_asks_status(command.operation))
        return;
    for (; !request->wait && index < (records ? records : 1); index += !request->wait) {
        uint64_t words[MOST_RECORD_WORDS] = {0};
        struct dcw_walk walk = slave_gather(request->slave, pointer, words, COUNT_OF(words));
        struct ssf_record record = record_of(command.operation, punches, words, walk.words);

        if (index >= get(gecos, job, SSA_CURSOR))
            request->wait = sysout_add(gecos, job, &record);
        if (records)
            request->status.second = ge_halves(
                get(gecos, job, SSA_LAL) + dcw_address(walk.dcw) + dcw_count(walk.dcw), 0);
        pointer = walk.pointer;
    }
    keep_place(gecos, job, index, request->wait);
}
