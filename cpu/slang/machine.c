/* The S-machine's stacks and faults. Every reach into memory is checked here. */
#include "cpu/slang/machine.h"

#include <inttypes.h>

struct s_segment s_machine_segment(const struct slang_host *host, struct slang_place place)
{
    if (!place.words || (uint64_t)place.address + place.words > host->memory_words)
        return (struct s_segment){0};
    return (struct s_segment){host->memory + place.address, place.words};
}

bool s_machine_open(struct s_machine *machine, const struct slang_host *host)
{
    *machine =
        (struct s_machine){.host = host, .resident = s_machine_segment(host, host->resident)};
    return machine->resident.count >= SLANG_REGISTER_WORDS;
}

void s_machine_changed(const struct s_machine *machine, const uint64_t *words, uint32_t count)
{
    const struct slang_host *host = machine->host;

    if (host->changed && count)
        host->changed(host->context, (uint32_t)(words - host->memory), count);
}

void s_machine_fault(struct s_machine *machine, enum slang_fault fault, int64_t value)
{
    if (s_register(machine, SLANG_FAULT))
        return;
    s_set_register(machine, SLANG_FAULT, fault);
    slang_store_number(machine->resident.words + SLANG_RESULT, value);
}

static uint64_t *cell(struct s_machine *machine, uint32_t depth)
{
    return machine->resident.words + SLANG_STACK + depth * SLANG_NUMBER_WORDS;
}

void s_push(struct s_machine *machine, int64_t number)
{
    uint32_t depth = s_register(machine, SLANG_DEPTH);

    if (depth >= SLANG_STACK_CELLS) {
        s_machine_fault(machine, FAULT_STACK, 0);
        return;
    }
    slang_store_number(cell(machine, depth), number);
    s_set_register(machine, SLANG_DEPTH, depth + 1);
}

int64_t s_pop(struct s_machine *machine)
{
    uint32_t depth = s_register(machine, SLANG_DEPTH);

    if (depth == 0 || depth > SLANG_STACK_CELLS) {
        s_machine_fault(machine, FAULT_DAMAGED, 0);
        return 0;
    }
    s_set_register(machine, SLANG_DEPTH, depth - 1);
    return slang_load_number(cell(machine, depth - 1));
}

struct s_text s_text_in(struct s_machine *machine, struct s_segment segment, int64_t first,
                        int64_t length)
{
    if (first < 0 || length < 0 ||
        first + length > (int64_t)segment.count * SLANG_WORD_CHARACTERS) {
        s_machine_fault(machine, FAULT_DAMAGED, 0);
        return (struct s_text){segment.words, 0, 0};
    }
    return (struct s_text){segment.words, (uint32_t)first, (uint32_t)length};
}

static void announce(const struct s_machine *machine, struct s_text text)
{
    uint32_t first = text.first / SLANG_WORD_CHARACTERS;

    if (text.length)
        s_machine_changed(machine, text.words + first,
                          slang_words_for(text.first + text.length) - first);
}

struct s_text s_push_text(struct s_machine *machine, int64_t length)
{
    uint32_t top = s_register(machine, SLANG_TEXT_TOP);
    struct s_text text = s_text_in(machine, machine->resident, top, length);

    s_set_register(machine, SLANG_TEXT_TOP, top + text.length);
    s_push(machine, text.length);
    announce(machine, text);
    return text;
}

void s_push_characters(struct s_machine *machine, const char *characters)
{
    struct s_text text = s_push_text(machine, (int64_t)strlen(characters));

    slang_pack(text.words, text.first, (const uint8_t *)characters, text.length);
    machine->characters += text.length;
}

struct s_text s_pop_text(struct s_machine *machine)
{
    int64_t length = s_pop(machine);
    uint32_t top = s_register(machine, SLANG_TEXT_TOP);
    struct s_text text = s_text_in(machine, machine->resident, top - length, length);

    s_set_register(machine, SLANG_TEXT_TOP, top - text.length);
    return text;
}

uint8_t s_text_at(struct s_text text, uint32_t index)
{
    uint8_t character = ' ';

    if (index < text.length)
        slang_unpack(text.words, text.first + index, &character, 1);
    return character;
}

void s_text_put(struct s_text text, uint32_t index, uint8_t character)
{
    if (index < text.length)
        slang_pack(text.words, text.first + index, &character, 1);
}

void s_text_move(struct s_machine *machine, struct s_text to, struct s_text from)
{
    for (uint32_t i = 0; i < to.length; i++)
        s_text_put(to, i, s_text_at(from, i));
    machine->characters += to.length;
    announce(machine, to);
}

uint32_t slang_card(const struct slang_host *host)
{
    struct s_machine machine;

    return s_machine_open(&machine, host) ? s_register(&machine, SLANG_CARD) : 0;
}

void slang_explain_error(const struct slang_host *host, struct buffer *text)
{
    static const struct {
        const char *subject, *rest; /* the value goes between them */
    } faults[FAULT_KINDS] = {
        [FAULT_NONE] = {NULL, "NO ERROR"},
        [FAULT_DAMAGED] = {NULL, "THE OBJECT PROGRAM IS DAMAGED"},
        [FAULT_STACK] = {NULL, "CALLS AND EXPRESSIONS ARE NESTED TOO DEEPLY"},
        [FAULT_OVERFLOW] = {NULL, "A NUMBER IS TOO LARGE"},
        [FAULT_DIVISION] = {NULL, "DIVISION BY ZERO"},
        [FAULT_SUBSCRIPT] = {"SUBSCRIPT", "IS OUT OF RANGE"},
        [FAULT_COLUMN] = {"COLUMN", "IS OUTSIDE THE TEXT"},
        [FAULT_LENGTH] = {"A PART OF LENGTH", "DOES NOT FIT THE TEXT"},
        [FAULT_NOT_NUMERIC] = {NULL, "VALUE OF A TEXT THAT IS NOT A NUMBER"},
        [FAULT_CHARACTER] = {"CODE", "IS NOT A CHARACTER"},
        [FAULT_KEY] = {"RECORD, STATION OR POCKET", "IS OUT OF RANGE"},
        [FAULT_UNIT] = {NULL, "THE INDEX GIVES NO UNIT ADDRESS"},
        [FAULT_RECORD] = {"A RECORD OF", "CHARACTERS IS TOO LONG"},
    };
    struct s_machine machine;
    uint32_t fault = FAULT_DAMAGED;
    int64_t value = 0;

    if (s_machine_open(&machine, host) && s_register(&machine, SLANG_FAULT) < FAULT_KINDS) {
        fault = s_register(&machine, SLANG_FAULT);
        value = slang_load_number(machine.resident.words + SLANG_RESULT);
    }
    buffer_printf(text, "CARD %u: ", slang_card(host));
    if (fault == FAULT_UNIT && value)
        buffer_printf(text, "UNIT %s IS NOT DECLARED", slang_symbol_text((uint32_t)value).text);
    else if (faults[fault].subject)
        buffer_printf(text, "%s %" PRId64 " %s", faults[fault].subject, value, faults[fault].rest);
    else
        buffer_append_text(text, faults[fault].rest);
}
