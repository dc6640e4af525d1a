/* The SP's tables, decoded for people. */
#include "mtr/stretch/supervisor.h"

#include <inttypes.h>

static const struct sp_tables *tables_in(struct memory_view memory)
{
    static const struct sp_tables none;

    return memory.count < SP_MEMORY_WORDS ? &none : (const struct sp_tables *)memory.words;
}

static uint64_t occupant(const struct sp_tables *tables, uint32_t channel)
{
    return tables->memo[sp_occupying_slot(tables, channel)];
}

static const struct sp_instruction *instruction_at(const struct sp_tables *tables, uint32_t channel,
                                                   uint64_t location)
{
    return &tables->channels[channel].instructions[sp_index_at(channel, location)];
}

static void show_instruction(const struct sp_tables *tables, uint32_t channel, uint64_t location,
                             struct buffer *text)
{
    const struct sp_instruction *instruction = instruction_at(tables, channel, location);
    struct sp_word word = sp_unpack_word(instruction->word);

    buffer_printf(text, "%s %s on %s for PP %u %s", stretch_operation_name(word.operation),
                  slang_symbol_text(word.symbol).text,
                  SP_TEXT(tables->units[sp_actual(channel, instruction->unit)].name), word.program,
                  SP_TEXT(tables->programs[word.program].name));
}

static void show_sizes(struct memory_view memory, struct buffer *text)
{
    struct sp_layout layout = sp_layout(tables_in(memory));
    unsigned first = offsetof(struct sp_tables, memo) / STRETCH_WORD_BYTES;
    const struct {
        const char *name;
        uint32_t start, end, bits, entries;
    } rows[] = {
        {"Symbolic-Actual Unit", 0, layout.occupying_channel, SP_ENTRY_BITS, layout.entries},
        {"Occupying Channel", layout.occupying_channel, layout.not_yet_issued, SP_WORD_BITS,
         layout.channels},
        {"Not Yet Issued", layout.not_yet_issued, layout.words, SP_WORD_BITS,
         layout.channels * layout.slots},
    };

    buffer_append_text(text, "TABLE                 ADDRESS  BITS  ENTRIES  WORDS\n");
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        buffer_printf(text, "%-21s  %06o  %4u  %7u  %5u\n", rows[i].name, first + rows[i].start,
                      rows[i].bits, rows[i].entries, rows[i].end - rows[i].start);
    buffer_printf(text, "%-46s%5u\n", "in all", layout.words);
}

static void show_symbols(struct memory_view memory, struct buffer *text)
{
    const struct sp_tables *tables = tables_in(memory);

    buffer_append_text(text, "ENTRY  SYMBOL  CHANNEL  UNIT  PP  DEVICE\n");
    for (unsigned number = SP_FIRST_JOB; number < SP_PROGRAMS; number++) {
        const struct sp_program *pp = &tables->programs[number];

        for (uint64_t file = 0; file < smaller(pp->entries, SLANG_MAX_FILES); file++) {
            struct sp_entry entry = sp_read_entry(tables, pp->first_entry + file);

            buffer_printf(text, "%5" PRIu64 "  %-6s  %7o  %4o  %2u  %s\n", pp->first_entry + file,
                          slang_symbol_text(entry.symbol).text,
                          entry.actual / STRETCH_CHANNEL_UNITS,
                          entry.actual % STRETCH_CHANNEL_UNITS, number,
                          SP_TEXT(tables->units[entry.actual].name));
        }
    }
}

static void show_occupying(struct memory_view memory, struct buffer *text)
{
    const struct sp_tables *tables = tables_in(memory);

    buffer_append_text(text, "CHANNEL  INSTRUCTION\n");
    for (uint32_t channel = 0; channel < sp_layout(tables).channels; channel++) {
        uint64_t rejected = tables->channels[channel].rejected;

        if (!occupant(tables, channel))
            continue;
        buffer_printf(text, "%7o  ", channel);
        show_instruction(tables, channel, sp_unpack_word(occupant(tables, channel)).location, text);
        buffer_printf(text, "%s%s\n", rejected ? ", rejected: " : "",
                      rejected ? stretch_status_name(rejected) : "");
    }
}

static void show_not_yet_issued(struct memory_view memory, struct buffer *text)
{
    const struct sp_tables *tables = tables_in(memory);
    struct sp_layout layout = sp_layout(tables);

    buffer_append_text(text, "CHANNEL  SLOT  LOCATION  INSTRUCTION\n");
    for (uint32_t channel = 0; channel < layout.channels; channel++)
        for (uint32_t slot = 0; slot < layout.slots; slot++) {
            uint64_t location = tables->memo[sp_waiting_slot(tables, channel, slot)];

            if (!location)
                continue;
            buffer_printf(text, "%7o  %4u    %06" PRIo64 "  ", channel, slot + 1, location);
            show_instruction(tables, channel, location, text);
            buffer_append_char(text, '\n');
        }
}

/* Names the rejected instruction, if any, that holds up one of the PP's. */
static void show_hindrance(const struct sp_tables *tables, const struct sp_program *pp,
                           struct buffer *text)
{
    for (uint32_t channel = 0; channel < sp_layout(tables).channels; channel++) {
        const struct sp_channel *state = &tables->channels[channel];
        uint32_t location = sp_unpack_word(occupant(tables, channel)).location;
        uint32_t actual = sp_actual(channel, instruction_at(tables, channel, location)->unit);
        bool involved = pp->wait == SP_AWAITS_SLOT && pp->awaited == channel;

        for (size_t i = 0; i < COUNT_OF(state->instructions); i++)
            involved |=
                &tables->programs[sp_unpack_word(state->instructions[i].word).program] == pp;
        if (involved && state->rejected)
            buffer_printf(text, " (%s: %s)", SP_TEXT(tables->units[actual].name),
                          stretch_status_name(state->rejected));
    }
}

void sp_show_state(const struct sp_tables *tables, const struct sp_program *pp, struct buffer *text)
{
    static const char *const waits[SP_WAITS] = {
        [SP_READY] = "is ready",
        [SP_AWAITS_INSTRUCTION] = "waits for I-O",
        [SP_AWAITS_SLOT] = "is backed up",
        [SP_AWAITS_COMPLETION] = "waits for I-O that it started",
        [SP_AWAITS_OPERATOR] = "waits for the operator's ANSWER",
        [SP_AWAITS_RESOURCES] = "waits for room, or for the typewriter",
        [SP_AWAITS_WORK] = "is idle",
    };
    enum sp_step step = sp_step_of(pp);

    buffer_append_text(text, step == STEP_BEING_READ ? "is being read"
                             : step == STEP_FINISHED ? "waits for its listing to be printed"
                             : step == STEP_ASSIGN   ? "waits for its units"
                                                     : waits[pp->wait % SP_WAITS]);
    show_hindrance(tables, pp, text);
}

static void show_programs(struct memory_view memory, struct buffer *text)
{
    const struct sp_tables *tables = tables_in(memory);

    buffer_append_text(text,
                       "PP   JOB  NAME          STEP       BASE  ISSUED  QUEUED  BACKED  STATE\n");
    for (unsigned number = SP_INPUT; number < SP_PROGRAMS; number++) {
        const struct sp_program *pp = &tables->programs[number];

        if (sp_step_of(pp) == STEP_FREE)
            continue;
        buffer_printf(text,
                      "%2u  %4" PRIu64 "  %-12s  %-7s  %06" PRIo64 "  %6" PRIu64 "  %6" PRIu64
                      "  %6" PRIu64 "  ",
                      number, pp->job, SP_TEXT(pp->name), SP_TEXT(pp->step), pp->base, pp->requests,
                      pp->queued, pp->backed_up);
        sp_show_state(tables, pp, text);
        buffer_append_char(text, '\n');
    }
}

const struct machine_table sp_displays[] = {
    {"symbols", "the symbolic-actual unit table", show_symbols},
    {"occupying", "the Occupying Channel table", show_occupying},
    {"nyi", "the Not Yet Issued table", show_not_yet_issued},
    {"sizes", "where those three are, and their sizes", show_sizes},
    {"programs", "the problem programs and the supervisor's routines", show_programs},
    {0},
};

void sp_show_waits(struct memory_view memory, struct buffer *text)
{
    const struct sp_tables *tables = tables_in(memory);

    for (unsigned number = SP_INPUT; number < SP_PROGRAMS; number++) {
        const struct sp_program *pp = &tables->programs[number];
        uint32_t reader = tables->system_units[SP_READER] % SP_MOST_ENTRIES / STRETCH_CHANNEL_UNITS;
        bool has_no_cards =
            number == SP_INPUT && tables->channels[reader].rejected == STRETCH_HOPPER_EMPTY;

        if (sp_step_of(pp) == STEP_FREE || pp->wait == SP_AWAITS_WORK || has_no_cards)
            continue;
        if (number >= SP_FIRST_JOB)
            buffer_printf(text, "job %" PRIu64 " ", pp->job);
        buffer_printf(text, "%s ", SP_TEXT(pp->name));
        sp_show_state(tables, pp, text);
        buffer_append_char(text, '\n');
    }
}

void sp_describe(const struct sp_tables *tables, struct buffer *text)
{
    unsigned jobs = 0;

    for (unsigned number = SP_FIRST_JOB; number < SP_PROGRAMS; number++)
        jobs += sp_step_of(&tables->programs[number]) != STEP_FREE;
    buffer_printf(text, "jobs: %u; %s%s", jobs, tables->running ? "running " : "none running",
                  SP_TEXT(tables->programs[tables->running % SP_PROGRAMS].name));
}

/* A request that is backed up waits for its channel as much as one in a slot. */
void sp_read_gauges(struct memory_view memory, struct machine_gauges *gauges)
{
    const struct sp_tables *tables = tables_in(memory);
    const struct sp_program *running = &tables->programs[tables->running % SP_PROGRAMS];
    struct sp_layout layout = sp_layout(tables);

    gauges->cpu_job = (uint32_t)running->job;
    memcpy(gauges->cpu_job_name, SP_TEXT(running->name), SLANG_NAME_LENGTH);
    for (uint32_t i = 0; i < layout.channels * layout.slots; i++)
        if (tables->memo[layout.not_yet_issued + i])
            gauges->waiting[i / layout.slots]++;
    for (unsigned number = SP_INPUT; number < SP_PROGRAMS; number++)
        if (tables->programs[number].wait == SP_AWAITS_SLOT)
            gauges->waiting[tables->programs[number].awaited % STRETCH_CHANNELS]++;
}
