/* The system tables written out for people. The tables keep to the console's character set. */
#include "mtr/chippewa/displays.h"

#include "lib/base/alloc.h"
#include "lib/chippewa/condition.h"
#include "lib/chippewa/dayfile.h"
#include "lib/chippewa/files.h"
#include "lib/chippewa/tracks.h"

#include <inttypes.h>
#include <stdio.h>

static void append_line_at(const struct core *core, uint32_t address, size_t count,
                           struct buffer *text)
{
    uint64_t words[POINT_MESSAGE_WORDS];

    core_read_block(core, address, words, count);
    display_unpack_line(words, count, text);
}

static void end_line(struct buffer *text)
{
    size_t size = text->size;

    while (size && text->data[size - 1] == ' ')
        size--;
    buffer_truncate(text, size);
    buffer_append_char(text, '\n');
}

/* The buffer still holds the entries that have gone to disk, until new ones overtake them. */
static void show_dayfile(struct memory_view memory, struct buffer *text)
{
    const struct core core = {.view = memory};
    uint32_t in = core_get(&core, DFB_IN, 0);
    uint64_t words[DFB_WORDS];

    for (uint32_t i = 0; i < DFB_WORDS; i++)
        words[i] = core_read(&core, DFB_ADDRESS + (in + i) % DFB_WORDS);
    for (size_t first = 0, count; first < DFB_WORDS; first += count) {
        count = line_length(words + first, DFB_WORDS - first);
        if (dayfile_is_entry(words + first, count))
            dayfile_format(words + first, count, text);
    }
}

static const char *cpu_status_text(const struct core *core, uint32_t point)
{
    static const char *const names[] = {
        [CPU_NOT_WANTED] = "-", [CPU_STACKED] = "W", [CPU_RECALL] = "X",
        [CPU_NEEDS_PP] = "PP",  [CPU_HELD] = "HELD", [CPU_PAUSED] = "GO",
    };
    uint32_t status = core_get(core, CP_CPU_STATUS, point);

    if (point == core_get(core, CPU_POINT, 0))
        return "CPU";
    return status < COUNT_OF(names) ? names[status] : "?";
}

static void show_points(struct memory_view memory, struct buffer *text)
{
    const struct core core = {.view = memory};

    buffer_append_text(text, "CP JOB      PR STATUS     RA     FL LIMIT   CP SEC  MESSAGE\n");
    for (uint32_t point = 1; point < POINTS; point++) {
        uint64_t name = core_get_name(&core, CP_JOB_NAME, point);
        uint64_t used_ns = core_get_wide(&core, CP_CPU_NS, point);

        buffer_printf(text, "%u. %-8s ", point, name_text(name).text);
        if (name) {
            buffer_printf(text, "%2o %-6s %06o %06o %5o %4" PRIu64 ".%03" PRIu64 "  ",
                          core_get(&core, CP_PRIORITY, point), cpu_status_text(&core, point),
                          point_ra(&core, point), point_fl(&core, point),
                          core_get(&core, CP_TIME_LIMIT, point) * TIME_LIMIT_UNIT_S,
                          used_ns / SECOND_NS, used_ns % SECOND_NS / MILLISECOND_NS);
            append_line_at(&core, point_address(point) + POINT_MESSAGE, POINT_MESSAGE_WORDS, text);
        }
        end_line(text);
    }
}

static void show_storage(struct memory_view memory, struct buffer *text)
{
    const struct core core = {.view = memory};

    buffer_printf(text, "    RA     FL CP JOB\n000000 %06o    RESIDENT\n", RESIDENT_WORDS);
    for (uint32_t point = 1; point < POINTS; point++)
        if (point_fl(&core, point))
            buffer_printf(text, "%06o %06o %u. %s\n", point_ra(&core, point),
                          point_fl(&core, point), point,
                          name_text(core_get_name(&core, CP_JOB_NAME, point)).text);
    buffer_printf(text, "       %06o    FREE\n", storage_unassigned(&core));
}

static void show_files(struct memory_view memory, struct buffer *text)
{
    static const char *const types[] = {"INPUT", "OUTPUT", "COMMON", "LOCAL"};
    const struct core core = {.view = memory};

    buffer_append_text(text, "FNT  NAME    TYPE   CP PR EQ FIRST TRACK SECTOR STATUS TRACKS\n");
    for (uint32_t file = 0; file < FNT_ENTRIES; file++) {
        uint64_t name = core_get_name(&core, FNT_NAME, file);

        if (name)
            buffer_printf(text, "%04o %-7s %-6s %2u %2o %02o  %04o  %04o %6o     %02o %6o\n",
                          FNT_ADDRESS + file * FNT_ENTRY_WORDS, name_text(name).text,
                          types[core_get(&core, FNT_TYPE, file) % COUNT_OF(types)],
                          core_get(&core, FNT_POINT, file), core_get(&core, FNT_PRIORITY, file),
                          core_get(&core, FST_EQUIPMENT, file),
                          core_get(&core, FST_FIRST_TRACK, file), core_get(&core, FST_TRACK, file),
                          core_get(&core, FST_SECTOR, file), core_get(&core, FST_STATUS, file),
                          core_get(&core, FILE_TRACKS, file));
    }
}

static void show_equipment(struct memory_view memory, struct buffer *text)
{
    const struct core core = {.view = memory};

    buffer_append_text(text, " EQ TYPE CHANNEL UNIT CP NAME\n");
    for (uint32_t equipment = 0; equipment < EST_ENTRIES; equipment++) {
        uint32_t type = core_get(&core, EST_TYPE, equipment);
        uint32_t point = core_get(&core, EST_POINT, equipment);

        if (!type)
            continue;
        buffer_printf(text, "%3s %-4s      %02o %4o  %c ", equipment_wish_text(equipment).text,
                      equipment_wish_text(type).text, core_get(&core, EST_CHANNEL, equipment),
                      core_get(&core, EST_UNIT, equipment), point ? '0' + (int)point : '-');
        append_line_at(&core, EST_NAMES + equipment, 1, text);
        end_line(text);
    }
}

static void show_tracks(struct memory_view memory, struct buffer *text)
{
    const struct core core = {.view = memory};

    buffer_append_text(text, " EQ RESERVED FREE  (HALF TRACKS)\n");
    for (uint32_t equipment = 0; equipment < EST_ENTRIES; equipment++)
        if (equipment_is_disk(&core, equipment))
            buffer_printf(text, "%3s %8o %4o\n", equipment_wish_text(equipment).text,
                          HALF_TRACKS - tracks_free(&core, equipment),
                          tracks_free(&core, equipment));
}

static void show_channels(struct memory_view memory, struct buffer *text)
{
    const struct core core = {.view = memory};

    buffer_append_text(text, "CHANNEL HOLDER\n");
    for (uint32_t channel = 0; channel < CHANNELS; channel++) {
        uint32_t holder = channel_holder(&core, channel);

        buffer_printf(text, "     %02o %s\n", channel,
                      holder == NOT_FOUND ? "FREE" : processor_name(holder));
    }
}

static void show_processors(struct memory_view memory, struct buffer *text)
{
    const struct core core = {.view = memory};

    buffer_append_text(text, "PP  PACKAGE CP INPUT REGISTER       OUTPUT REGISTER\n");
    for (uint32_t pp = 0; pp < PROCESSORS; pp++) {
        uint64_t call = core_get_wide(&core, PP_INPUT, pp);

        buffer_printf(text, "%s %-7s %2u %020" PRIo64 " %020" PRIo64 "\n", processor_name(pp),
                      call ? name_text(call_name(call)).text : "-", call_point(call), call,
                      core_get_wide(&core, PP_OUTPUT, pp));
    }
}

const struct machine_table display_tables[] = {
    {"fnt", "the file name and file status tables", show_files},
    {"est", "the equipment status table", show_equipment},
    {"cp", "the control points", show_points},
    {"storage", "how central memory is shared out", show_storage},
    {"trt", "the track reservation tables", show_tracks},
    {"channels", "the channel status table", show_channels},
    {"pp", "the peripheral processors' input and output registers", show_processors},
    {"dayfile", "the latest dayfile entries", show_dayfile},
    {NULL, NULL, NULL},
};

void display_dump_word(uint64_t word, struct buffer *text)
{
    for (unsigned byte = 1; byte <= BYTES_PER_WORD; byte++)
        buffer_printf(text, "%04o ", word_byte(word, byte));
    buffer_append_char(text, ' ');
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++)
        buffer_append_char(text, display_to_ascii(display_character(word, i)));
}

static void begin_wait(const struct core *core, uint32_t point, struct buffer *text)
{
    buffer_printf(text, "%s at control point %u",
                  name_text(core_get_name(core, CP_JOB_NAME, point)).text, point);
}

static void end_wait(const struct core *core, uint32_t point, struct buffer *text)
{
    if (point && core_read(core, point_address(point) + POINT_MESSAGE)) {
        buffer_append_text(text, ": ");
        append_line_at(core, point_address(point) + POINT_MESSAGE, POINT_MESSAGE_WORDS, text);
    }
    end_line(text);
}

/* A PP fills its output register a little before MTR looks at it. */
static bool waits_for_channel(const struct core *core, struct request request)
{
    return request.function == MONITOR_REQUEST_CHANNEL &&
           channel_holder(core, request.first) != NOT_FOUND;
}

static void describe_request(const struct core *core, uint32_t point, struct request request,
                             struct buffer *text)
{
    if (request.function == MONITOR_PAUSE)
        condition_describe(core, point, condition_from_request(request), text);
    else if (waits_for_channel(core, request))
        buffer_printf(text, "channel %o, which %s has", request.first,
                      processor_name(channel_holder(core, request.first)));
    else if (request.function == MONITOR_REQUEST_TRACK)
        buffer_append_text(text, "room on the disk");
    else if (request.function == MONITOR_COMPLETE_DAYFILE)
        buffer_append_text(text, "MTR to write the dayfile to disk 0");
    else
        buffer_append_text(text, "MTR");
}

static void show_processor_wait(const struct core *core, uint32_t pp, struct buffer *text)
{
    uint64_t call = core_get_wide(core, PP_INPUT, pp), output = core_get_wide(core, PP_OUTPUT, pp);
    struct request request = request_from_word(output);
    uint32_t point = call_point(call);

    if (!output)
        return;
    begin_wait(core, point, text);
    if (call)
        buffer_printf(text, " (%s in %s)", name_text(call_name(call)).text, processor_name(pp));
    buffer_append_text(text, " waits for ");
    describe_request(core, point, request, text);
    end_wait(core, request.function == MONITOR_PAUSE ? point : 0, text);
}

static void show_recall_wait(const struct core *core, uint32_t point, struct buffer *text)
{
    bool paused = core_get(core, CP_CPU_STATUS, point) == CPU_PAUSED;
    struct condition condition = paused ? CONDITION(GO, 0) : condition_of_point(core, point);

    if (!(paused || core_get_wide(core, CP_RECALL, point)) || condition.kind == AWAIT_CARDS ||
        condition.kind == AWAIT_INPUT_FILE || condition.kind == AWAIT_OUTPUT_FILE)
        return;
    begin_wait(core, point, text);
    buffer_append_text(text, " waits for ");
    condition_describe(core, point, condition, text);
    end_wait(core, point, text);
}

static bool a_point_has(const struct core *core, uint32_t type)
{
    for (uint32_t point = 1; point < POINTS; point++)
        if (equipment_find_assigned(core, type, point) != NOT_FOUND)
            return true;
    return false;
}

static void show_queue_waits(const struct core *core, struct buffer *text)
{
    uint32_t inputs = core_get(core, QUEUE_LENGTH(FILE_INPUT), 0);
    uint32_t outputs = core_get(core, QUEUE_LENGTH(FILE_OUTPUT), 0);

    if (equipment_find_assigned(core, TYPE_READER, 0) != NOT_FOUND &&
        !a_point_has(core, TYPE_READER))
        buffer_append_text(text, "no control point reads cards (AUTO. or n.READ. starts one)\n");
    if (inputs)
        buffer_printf(text, "%u in the input queue, for a control point (n.NEXT. gives one)\n",
                      inputs);
    if (outputs)
        buffer_printf(text, "%u in the output queue, for PRINT or DUMP%s\n", outputs,
                      a_point_has(core, TYPE_PRINTER) ? "" : " (n.PRINT. starts one)");
}

void display_waits(struct memory_view memory, struct buffer *text)
{
    const struct core core = {.view = memory};

    for (uint32_t pp = 0; pp <= POOL_LAST; pp++)
        show_processor_wait(&core, pp, text);
    for (uint32_t point = 1; point < POINTS; point++)
        show_recall_wait(&core, point, text);
    show_queue_waits(&core, text);
}

void display_gauges(struct memory_view memory, struct machine_gauges *gauges)
{
    const struct core core = {.view = memory};
    uint32_t point = core_get(&core, CPU_POINT, 0);

    if (point) {
        gauges->cpu_job = core_get(&core, CP_JOB, point);
        snprintf(gauges->cpu_job_name, sizeof gauges->cpu_job_name, "%s",
                 name_text(core_get_name(&core, CP_JOB_NAME, point)).text);
    }
    for (uint32_t pp = 0; pp < PROCESSORS; pp++) {
        struct request request = request_from_word(core_get_wide(&core, PP_OUTPUT, pp));

        if (waits_for_channel(&core, request))
            gauges->waiting[request.first]++;
    }
}
