/* Communicates: how a program's requests reach its host, and the answers come back. */
#include "cpu/slang/machine.h"

#include "lib/base/bounds.h"

/* An index is kept with this added. One that is further out gives no unit either. */
enum {
    INDEX_BIAS = 10000
};

/* NULL if there is no such file. */
static uint64_t *file_entry(const struct s_machine *machine, uint32_t file)
{
    uint32_t first = s_register(machine, SLANG_FILE_TABLE) + file * SLANG_FILE_WORDS;

    if (file >= smaller(s_register(machine, SLANG_FILE_COUNT), SLANG_MAX_FILES) ||
        first + SLANG_FILE_WORDS > machine->resident.count)
        return NULL;
    return machine->resident.words + first;
}

static uint32_t symbol_of(const struct s_machine *machine, uint32_t file)
{
    const uint64_t *entry = file_entry(machine, file);

    return entry ? slang_low(entry[SLANG_FILE_SYMBOL]) : 0;
}

static uint32_t indexed_file(const struct s_machine *machine, uint32_t named, int64_t index)
{
    uint32_t symbol = slang_symbol_indexed(symbol_of(machine, named), index);

    for (uint32_t file = 0; symbol && file < SLANG_MAX_FILES; file++)
        if (symbol_of(machine, file) == symbol)
            return file;
    return SLANG_NO_FILE;
}

static uint64_t *declared_entry(struct s_machine *machine, uint32_t named, int64_t index)
{
    uint64_t *entry = file_entry(machine, indexed_file(machine, named, index));

    if (!entry)
        s_machine_fault(machine, FAULT_UNIT,
                        slang_symbol_indexed(symbol_of(machine, named), index));
    return entry;
}

static struct s_text pop_record(struct s_machine *machine)
{
    if (!(machine->operand & (SLANG_INTO_TEXT | SLANG_NO_WAIT)))
        return s_pop_text(machine);

    int64_t length = s_pop(machine);
    int64_t first =
        machine->operand & SLANG_NO_WAIT ? s_pop(machine) : s_register(machine, SLANG_TEXT_TOP);

    if (length > SLANG_MAX_RECORD)
        s_machine_fault(machine, FAULT_RECORD, length);
    return s_text_in(machine, machine->resident, first, length);
}

static uint32_t named_file(uint32_t operand)
{
    return operand >> SLANG_FILE_SHIFT & SLANG_FILE_MASK;
}

void s_communicate(struct s_machine *machine)
{
    struct s_text record = pop_record(machine);
    int64_t number = s_pop(machine);
    int64_t index = s_pop(machine);
    uint32_t verb = machine->operand & SLANG_VERB_MASK;

    if (verb >= SLANG_VERBS)
        s_machine_fault(machine, FAULT_DAMAGED, 0);
    if (number < (machine->operand & SLANG_KEYED ? 1 : 0) || number > SLANG_WORD_MASK)
        s_machine_fault(machine, FAULT_KEY, number);
    if (verb >= SLANG_WAIT && !machine->host->looks_up_units)
        declared_entry(machine, named_file(machine->operand), index);
    if (index < -INDEX_BIAS || index > INDEX_BIAS)
        index = INDEX_BIAS;
    if (machine->operand & SLANG_INTO_TEXT)
        s_push_text(machine, record.length);
    s_set_register(machine, SLANG_REQUEST_OPERAND, machine->operand);
    s_set_register(machine, SLANG_REQUEST_INDEX, (uint64_t)(index + INDEX_BIAS));
    s_set_register(machine, SLANG_REQUEST_NUMBER, (uint64_t)number);
    s_set_register(machine, SLANG_REQUEST_FIRST, record.first);
    s_set_register(machine, SLANG_REQUEST_LENGTH, record.length);
    s_set_register(machine, SLANG_COMMUNICATING, true);
}

void s_answer(struct s_machine *machine)
{
    s_push(machine, slang_load_number(machine->resident.words + SLANG_RESULT));
}

void s_file_word(struct s_machine *machine)
{
    uint64_t *entry = declared_entry(machine, machine->operand % SLANG_MAX_FILES, s_pop(machine));

    if (entry)
        s_push(machine, (int64_t)(entry[machine->operand / SLANG_MAX_FILES % SLANG_FILE_WORDS] &
                                  SLANG_WORD_MASK));
}

void s_unit(struct s_machine *machine)
{
    s_push_characters(machine, slang_symbol_text(s_register(machine, SLANG_UNIT_ADDRESS)).text);
}

/* The part of a request's record that is inside the resident data. */
static struct s_text record_of(const struct s_machine *machine, uint32_t first, uint32_t length)
{
    uint64_t size = (uint64_t)machine->resident.count * SLANG_WORD_CHARACTERS;

    first = (uint32_t)smaller(first, size);
    length = (uint32_t)smaller(smaller(length, SLANG_MAX_RECORD), size - first);
    return (struct s_text){machine->resident.words, first, length};
}

bool slang_request(const struct slang_host *host, struct slang_request *request)
{
    struct s_machine machine;

    *request = (struct slang_request){.file = SLANG_NO_FILE};
    if (!s_machine_open(&machine, host) || !s_register(&machine, SLANG_COMMUNICATING))
        return false;

    uint32_t operand = s_register(&machine, SLANG_REQUEST_OPERAND);
    struct s_text record = record_of(&machine, s_register(&machine, SLANG_REQUEST_FIRST),
                                     s_register(&machine, SLANG_REQUEST_LENGTH));

    request->verb = (operand & SLANG_VERB_MASK) % SLANG_VERBS;
    request->number = s_register(&machine, SLANG_REQUEST_NUMBER);
    request->first = record.first;
    request->length = record.length;
    request->no_wait = operand & SLANG_NO_WAIT;
    if (request->verb >= SLANG_WAIT) {
        request->symbol = symbol_of(&machine, named_file(operand));
        request->index = (int32_t)s_register(&machine, SLANG_REQUEST_INDEX) - INDEX_BIAS;
        request->file = indexed_file(&machine, named_file(operand), request->index);
    }
    return true;
}

size_t slang_request_text(const struct slang_host *host, const struct slang_request *request,
                          uint8_t text[SLANG_MAX_RECORD])
{
    struct s_machine machine;

    if (!s_machine_open(&machine, host))
        return 0;

    struct s_text record = record_of(&machine, request->first, request->length);

    slang_unpack(record.words, record.first, text, record.length);
    return record.length;
}

static void post_record(struct s_machine *machine, const struct slang_request *request,
                        struct bytes read)
{
    struct s_text record = record_of(machine, request->first, request->length);
    uint32_t first = record.first / SLANG_WORD_CHARACTERS;

    for (uint32_t i = 0; i < record.length; i++)
        s_text_put(record, i, i < read.size ? read.data[i] : ' ');
    s_machine_changed(machine, record.words + first,
                      slang_words_for(record.first + record.length) - first);
}

void slang_post(const struct slang_host *host, const struct slang_request *request,
                const struct slang_answer *answer)
{
    struct s_machine machine;
    bool reads = request->verb == SLANG_READ || request->verb == SLANG_READ_REVERSE;

    if (!s_machine_open(&machine, host) || request->verb == SLANG_WAIT)
        return;

    uint64_t *entry = file_entry(&machine, request->file);

    if (reads || request->verb == SLANG_ACCEPT)
        post_record(&machine, request, answer->record);
    if (request->verb == SLANG_CLOCK || request->verb == SLANG_DATE) {
        slang_store_number(machine.resident.words + SLANG_RESULT,
                           (int64_t)(answer->number & SLANG_MAX_NUMBER));
        s_machine_changed(&machine, machine.resident.words + SLANG_RESULT, SLANG_NUMBER_WORDS);
    }
    if (entry) {
        entry[SLANG_FILE_ENDED] = answer->status == SLANG_ENDED;
        entry[SLANG_FILE_FAILED] = answer->status == SLANG_FAILED;
        entry[SLANG_FILE_KEY] = answer->number & SLANG_WORD_MASK;
        if (reads)
            entry[SLANG_FILE_SIZE] = answer->record.size & SLANG_WORD_MASK;
        s_machine_changed(&machine, entry, SLANG_FILE_WORDS);
    }
}

static void set_for_host(const struct slang_host *host, enum slang_register name, uint32_t value)
{
    struct s_machine machine;

    if (!s_machine_open(&machine, host))
        return;
    s_set_register(&machine, name, value);
    s_machine_changed(&machine, machine.resident.words + name, 1);
}

void slang_resume(const struct slang_host *host)
{
    set_for_host(host, SLANG_COMMUNICATING, false);
}

void slang_set_unit(const struct slang_host *host, uint32_t symbol)
{
    set_for_host(host, SLANG_UNIT_ADDRESS, symbol);
}

void slang_answer(const struct slang_host *host, const struct slang_answer *answer)
{
    struct slang_request request;

    if (!slang_request(host, &request))
        return;
    slang_post(host, &request, answer);
    slang_resume(host);
}
