/* A program's communicates: step 1 of the memo, and the instruction that each request becomes. */
#include "mtr/stretch/supervisor.h"

#include "lib/media/card.h"

#include <inttypes.h>
#include <time.h>

enum {
    STAMP_BYTES = sizeof(uint64_t),
    SECONDS_PER_DAY = 24 * 60 * 60,
};

/* A communicate that is being served. */
struct call {
    struct sp *sp;
    struct sp_program *pp;
    const struct slang_host *host;
    struct slang_request request;
    /* After step 1. */
    struct sp_entry unit;
    const struct slang_file *declared;
    struct sp_file *file;
};

static struct slang_place locate(void *context, enum slang_segment_kind kind, uint32_t number)
{
    const struct sp_loaded *loaded = context;
    struct slang_segment segment = loaded->head.segments[kind][number];

    return (struct slang_place){loaded->base + segment.start, segment.words};
}

bool sp_find_program(struct sp *sp, struct sp_program *pp, struct sp_loaded *loaded)
{
    struct error error;

    if (pp->base < SP_MEMORY_WORDS || pp->base > STRETCH_MEMORY_WORDS ||
        !slang_read_head(sp->memory + pp->base, STRETCH_MEMORY_WORDS - pp->base, &loaded->head,
                         &error) ||
        loaded->head.words > STRETCH_MEMORY_WORDS - pp->base) {
        sp_abort(sp, pp, "THE OBJECT PROGRAM IS DAMAGED");
        return false;
    }
    loaded->base = (uint32_t)pp->base;
    loaded->host = (struct slang_host){.memory = sp->memory,
                                       .memory_words = STRETCH_MEMORY_WORDS,
                                       .resident = locate(loaded, SLANG_DATA, 0),
                                       .cycle_ns = COST_CYCLE,
                                       .looks_up_units = true,
                                       .context = loaded,
                                       .locate = locate};

    /* Whoever looks for a program goes on to change its data, which come last. */
    uint32_t data = loaded->host.resident.address;

    turn_memory_changed(sp->turn, data, loaded->base + loaded->head.words - data);
    return true;
}

#define REFUSE(call, format, ...)                                                                  \
    sp_abort((call)->sp, (call)->pp, "CARD %u: " format, slang_card((call)->host), __VA_ARGS__)

static void answer_number(const struct call *call, uint64_t number)
{
    slang_answer(call->host, &(struct slang_answer){.number = number});
}

/* A request that needs no instruction is complete at once. */
static void answer_at_once(const struct call *call, enum slang_status status, struct bytes record)
{
    call->pp->has_completed |= call->request.no_wait;
    slang_set_unit(call->host, call->unit.symbol);
    slang_post(call->host, &call->request, &(struct slang_answer){status, record, 0});
    slang_resume(call->host);
}

static bool issue(const struct call *call, enum stretch_operation operation,
                  struct sp_instruction instruction)
{
    const struct slang_request *request = &call->request;
    struct sp *sp = call->sp;

    instruction.address =
        sp_address(sp, sp_channel_buffer(sp, call->unit.actual / STRETCH_CHANNEL_UNITS));
    instruction.verb = request->verb;
    instruction.file = request->file;
    instruction.first = request->first;
    instruction.length = request->length;
    instruction.no_wait = request->no_wait;
    if (!sp_request(sp, call->pp, call->unit, operation, instruction))
        return false;
    call->file->outstanding++;
    slang_resume(call->host);
    return true;
}

static enum stretch_operation operation_for(enum slang_verb verb)
{
    static const enum stretch_operation operations[SLANG_VERBS] = {
        [SLANG_READ] = STRETCH_READ,       [SLANG_READ_REVERSE] = STRETCH_READ_BACKWARD,
        [SLANG_WRITE] = STRETCH_WRITE,     [SLANG_PAGE] = STRETCH_EJECT,
        [SLANG_REWIND] = STRETCH_REWIND,   [SLANG_BACKSPACE] = STRETCH_BACKSPACE,
        [SLANG_MARK] = STRETCH_WRITE_MARK,
    };

    return operations[verb];
}

static void serve_tape(const struct call *call)
{
    enum slang_verb verb = call->request.verb;
    enum stretch_operation operation = operation_for(verb);
    struct sp_file *file = call->file;
    struct sp_instruction none = {0};

    if (verb == SLANG_CLOSE && file->written) {
        file->written = !sp_request(call->sp, call->pp, call->unit, STRETCH_WRITE_MARK, none);
    } else if (verb <= SLANG_CLOSE) {
        file->needs_rewind |= verb == SLANG_CLOSE;
        answer_number(call, 0);
    } else if (file->needs_rewind) {
        file->needs_rewind = !sp_request(call->sp, call->pp, call->unit, STRETCH_REWIND, none);
    } else {
        uint64_t count = stretch_reads(operation) ? STRETCH_MOST_BYTES
                         : verb == SLANG_WRITE    ? call->declared->record
                                                  : 0;

        if (issue(call, operation, (struct sp_instruction){.count = count}))
            file->written = verb == SLANG_WRITE;
    }
}

static void move_disk_record(const struct call *call)
{
    struct sp_file *file = call->file;
    bool writes = call->request.verb == SLANG_WRITE;
    uint64_t record = call->request.number ? call->request.number : file->position + 1;
    struct sp_disk_record place = {call->pp, call->unit.actual, call->request.file, record - 1,
                                   STAMP_BYTES + call->declared->record};
    uint32_t arc;

    if (writes && record > call->declared->records) {
        REFUSE(call, "%s HAS ROOM FOR %u RECORDS", call->declared->name, call->declared->records);
    } else if ((!writes && record > file->extent) ||
               !sp_find_arc(call->sp, place, writes ? 0 : STRETCH_TRACKS, &arc)) {
        file->position = smaller(record, file->extent);
        if (writes)
            REFUSE(call, "THE DISK OF %s IS FULL", call->declared->name);
        else
            answer_at_once(call, SLANG_ENDED, (struct bytes){0});
    } else if (issue(call, operation_for(call->request.verb),
                     (struct sp_instruction){.arc = arc,
                                             .count = place.bytes,
                                             .record = record,
                                             .stamp = file->serial})) {
        file->position = record;
        file->extent = larger(file->extent, record);
    }
}

static void serve_disk(const struct call *call)
{
    enum slang_verb verb = call->request.verb;

    if (verb == SLANG_READ || verb == SLANG_WRITE) {
        move_disk_record(call);
    } else if (!slang_verb_suits(verb, SLANG_DISK)) {
        issue(call, operation_for(verb), (struct sp_instruction){0});
    } else {
        if (verb == SLANG_OPEN_OUTPUT)
            *call->file = (struct sp_file){.serial = ++call->sp->tables->serial};
        call->file->position = 0;
        answer_at_once(call, SLANG_DONE, (struct bytes){0});
    }
}

static void read_data_card(const struct call *call)
{
    struct sp_spooling use = {call->pp, call->pp, SP_CARDS};
    uint8_t card[CARD_COLUMNS];
    enum sp_record_kind kind;
    struct bytes text;

    if (!sp_spool_look(call->sp, use, &kind, &text))
        return;
    memset(card, ' ', sizeof card);
    memcpy(card, text.data, smaller(text.size, sizeof card));
    if (kind)
        sp_spool_pass(use, text);
    answer_at_once(call, kind ? SLANG_DONE : SLANG_ENDED,
                   (struct bytes){card, kind ? smaller(sizeof card, call->declared->record) : 0});
}

static void spool_output(const struct call *call)
{
    struct sp_program *pp = call->pp;
    bool punches = call->declared->device == SLANG_PUNCH;
    enum sp_record_kind kind = call->request.verb == SLANG_PAGE ? RECORD_PAGE
                               : punches                        ? RECORD_PUNCH
                                                                : RECORD_LINE;
    uint8_t text[SLANG_MAX_RECORD];
    size_t length =
        smaller(slang_request_text(call->host, &call->request, text),
                smaller(call->declared->record, punches ? CARD_COLUMNS : STRETCH_PRINT_COLUMNS));

    if (pp->lines >= pp->line_limit) {
        REFUSE(call, "THE LIMIT OF %" PRIu64 " LINES IS USED UP", pp->line_limit);
        return;
    }

    enum sp_progress progress = sp_spool_put(call->sp, (struct sp_spooling){pp, pp, SP_LISTING},
                                             kind, (struct bytes){text, length});

    if (progress == SP_DISK_FULL) {
        REFUSE(call, "THE DISK OF %s IS FULL", call->declared->name);
    } else if (progress == SP_DONE) {
        pp->lines++;
        answer_at_once(call, SLANG_DONE, (struct bytes){0});
    }
}

static void serve_spool(const struct call *call)
{
    enum slang_verb verb = call->request.verb;

    if (!slang_verb_suits(verb, call->declared->device))
        REFUSE(call, "%s IS A %s FILE, AND HAS NO %s", call->declared->name,
               slang_device_name(call->declared->device), slang_verb_name(verb));
    else if (verb <= SLANG_CLOSE)
        answer_number(call, 0);
    else if (verb == SLANG_READ)
        read_data_card(call);
    else
        spool_output(call);
}

/* Step 1: indexing, and the look-up among the PP's own entries. */
static bool look_up(struct call *call, const struct slang_program *head)
{
    struct slang_request *request = &call->request;
    uint32_t symbol = slang_symbol_indexed(request->symbol, request->index);

    for (request->file = 0; symbol && request->file < head->file_count; request->file++) {
        call->unit = sp_read_entry(call->sp->tables, call->pp->first_entry + request->file);
        call->declared = &head->files[request->file];
        call->file = sp_file(call->sp, call->pp, request->file);
        if (call->unit.symbol == symbol)
            return true;
    }
    if (symbol)
        REFUSE(call, "UNIT %s IS NOT DECLARED", slang_symbol_text(symbol).text);
    else
        REFUSE(call, "THE INDEX OF %s GIVES NO UNIT ADDRESS",
               slang_symbol_text(request->symbol).text);
    return false;
}

static void serve_file(const struct call *call)
{
    if (call->request.verb <= SLANG_CLOSE && call->file->outstanding)
        call->pp->wait = SP_AWAITS_COMPLETION;
    else if (call->request.verb == SLANG_WAIT)
        slang_resume(call->host);
    else if (call->declared->device == SLANG_TAPE)
        serve_tape(call);
    else if (call->declared->device == SLANG_DISK)
        serve_disk(call);
    else
        serve_spool(call);
}

static void tell_time(const struct call *call)
{
    const Gh__Installation *installation = call->sp->installation;
    uint64_t now_ns = installation->time_of_day_s * SECOND_NS + call->sp->time_ns;
    struct tm day = {0};

    if (call->request.verb == SLANG_CLOCK) {
        answer_number(call, now_ns % (SECONDS_PER_DAY * SECOND_NS) / MILLISECOND_NS);
        return;
    }
    strptime(installation->date, "%Y-%m-%d", &day);
    day.tm_mday += (int)(now_ns / SECOND_NS / SECONDS_PER_DAY);
    timegm(&day);
    answer_number(call, (uint64_t)((day.tm_year + 1900) % 100 * 100 + day.tm_mon + 1) * 100 +
                            (uint64_t)day.tm_mday);
}

static void speak(const struct call *call)
{
    struct sp_program *pp = call->pp;
    uint8_t text[SLANG_MAX_RECORD];
    struct sp_text line =
        sp_text((const char *)text, slang_request_text(call->host, &call->request, text));

    if (call->request.verb == SLANG_ABORT) {
        REFUSE(call, "%s", *line.text ? line.text : "ABORT");
    } else if (!sp_console_keeps_up(call->sp)) {
        pp->wait = SP_AWAITS_RESOURCES;
    } else if (call->request.verb == SLANG_ACCEPT) {
        sp_tell(call->sp, "%" PRIu64 " %s AWAITS AN ANSWER", pp->job, SP_TEXT(pp->name));
        pp->wait = SP_AWAITS_OPERATOR;
    } else {
        sp_tell(call->sp, "%" PRIu64 " %s: %s", pp->job, SP_TEXT(pp->name), line.text);
        slang_resume(call->host);
    }
}

void sp_serve(struct sp *sp, struct sp_program *pp, const struct sp_loaded *loaded)
{
    struct call call = {.sp = sp, .pp = pp, .host = &loaded->host};

    slang_request(call.host, &call.request);
    if (call.request.verb == SLANG_STOP) {
        sp_go(pp, STEP_DRAIN);
    } else if (call.request.verb <= SLANG_ACCEPT) {
        speak(&call);
    } else if (call.request.verb <= SLANG_DATE) {
        tell_time(&call);
    } else if (call.request.verb != SLANG_WAIT_ANY) {
        if (look_up(&call, &loaded->head))
            serve_file(&call);
    } else if (pp->outstanding && !pp->has_completed) {
        pp->wait = SP_AWAITS_COMPLETION;
    } else {
        pp->has_completed = false;
        slang_resume(call.host);
    }
}
