/* The fetch and execute loop, and the S-operators for data, arithmetic and control. */
#include "cpu/slang/machine.h"

enum {
    DEEPEST_ROLL = 3
};

/* False, with a segment fault, if it is absent. The operator must then change only the depth. */
static bool present(struct s_machine *machine, enum slang_segment_kind kind, uint32_t number,
                    struct s_segment *segment)
{
    const struct slang_host *host = machine->host;

    if (kind == SLANG_DATA && number == 0)
        *segment = machine->resident;
    else
        *segment = s_machine_segment(host, host->locate(host->context, kind, number));
    if (!segment->count)
        machine->absent = (struct slang_stop){SLANG_SEGMENT_FAULT, kind, number};
    return segment->count;
}

/* The next `count` words of code; NULL, with a fault, past the end of the segment. */
static uint64_t *fetch(struct s_machine *machine, uint32_t count)
{
    uint32_t address = s_register(machine, SLANG_NEXT_INSTRUCTION);

    if (slang_low(address) + count > machine->code.count) {
        s_machine_fault(machine, FAULT_DAMAGED, 0);
        return NULL;
    }
    s_set_register(machine, SLANG_NEXT_INSTRUCTION, address + count);
    return machine->code.words + slang_low(address);
}

static uint32_t fetch_word(struct s_machine *machine)
{
    const uint64_t *word = fetch(machine, 1);

    return word ? (uint32_t)*word & SLANG_WORD_MASK : 0;
}

static void card(struct s_machine *machine)
{
    s_set_register(machine, SLANG_CARD, machine->operand);
}

static void small(struct s_machine *machine)
{
    s_push(machine, machine->operand);
}

static void address(struct s_machine *machine)
{
    s_push(machine, fetch_word(machine));
}

static void literal(struct s_machine *machine)
{
    const uint64_t *words = fetch(machine, SLANG_NUMBER_WORDS);

    if (words)
        s_push(machine, slang_load_number(words));
}

static void quote(struct s_machine *machine)
{
    struct s_text text = {fetch(machine, slang_words_for(machine->operand)), 0, machine->operand};

    if (text.words)
        s_text_move(machine, s_push_text(machine, text.length), text);
}

static void roll(struct s_machine *machine)
{
    int64_t cells[DEEPEST_ROLL + 1];
    uint32_t depth = machine->operand % (DEEPEST_ROLL + 1);

    for (uint32_t i = 0; i <= depth; i++)
        cells[i] = s_pop(machine);
    for (uint32_t i = depth; i-- > 0;)
        s_push(machine, cells[i]);
    s_push(machine, cells[depth]);
}

static void subscript(struct s_machine *machine)
{
    int64_t element = s_pop(machine);
    int64_t array = s_pop(machine);
    int64_t size = fetch_word(machine);

    if (element < 1 || element > machine->operand)
        s_machine_fault(machine, FAULT_SUBSCRIPT, element);
    else
        s_push(machine, array + (element - 1) * size);
}

static void part(struct s_machine *machine)
{
    int64_t length = s_pop(machine);
    int64_t column = s_pop(machine);
    int64_t whole = s_pop(machine);
    int64_t first = s_pop(machine);

    if (column < 1 || column > whole + (length == 0))
        s_machine_fault(machine, FAULT_COLUMN, column);
    if (length < 0 || column - 1 + length > whole)
        s_machine_fault(machine, FAULT_LENGTH, length);
    s_push(machine, first + column - 1);
    s_push(machine, length);
}

/* Pops an address. False if its segment is absent, or it is not inside it. */
static bool pop_data(struct s_machine *machine, int64_t length, struct s_text *data)
{
    uint64_t place = (uint64_t)s_pop(machine);
    struct s_segment segment;

    if (s_register(machine, SLANG_FAULT) ||
        !present(machine, SLANG_DATA, slang_high(place), &segment))
        return false;
    *data = s_text_in(machine, segment, slang_low(place), length);
    return !s_register(machine, SLANG_FAULT);
}

static void load(struct s_machine *machine)
{
    struct s_text data;

    if (pop_data(machine, SLANG_NUMBER_CHARACTERS, &data))
        s_push(machine, slang_load_number(data.words + data.first / SLANG_WORD_CHARACTERS));
}

static void store(struct s_machine *machine)
{
    int64_t number = s_pop(machine);
    struct s_text data;

    if (!pop_data(machine, SLANG_NUMBER_CHARACTERS, &data))
        return;

    uint64_t *words = data.words + data.first / SLANG_WORD_CHARACTERS;

    slang_store_number(words, number);
    s_machine_changed(machine, words, SLANG_NUMBER_WORDS);
}

static void load_text(struct s_machine *machine)
{
    struct s_text field;

    if (pop_data(machine, s_pop(machine), &field))
        s_text_move(machine, s_push_text(machine, field.length), field);
}

static void store_text(struct s_machine *machine)
{
    struct s_text text = s_pop_text(machine);
    struct s_text field;

    if (pop_data(machine, s_pop(machine), &field))
        s_text_move(machine, field, text);
}

static void push_result(struct s_machine *machine, int64_t number)
{
    if (number < -SLANG_MAX_NUMBER || number > SLANG_MAX_NUMBER)
        s_machine_fault(machine, FAULT_OVERFLOW, 0);
    s_push(machine, number);
}

static void add(struct s_machine *machine)
{
    int64_t right = s_pop(machine);

    push_result(machine, s_pop(machine) + right);
}

static void subtract(struct s_machine *machine)
{
    int64_t right = s_pop(machine);

    push_result(machine, s_pop(machine) - right);
}

static void multiply(struct s_machine *machine)
{
    int64_t right = s_pop(machine);
    int64_t left = s_pop(machine);
    int64_t product;

    push_result(machine, __builtin_mul_overflow(left, right, &product) ? INT64_MAX : product);
}

static int64_t pop_divisor(struct s_machine *machine)
{
    int64_t divisor = s_pop(machine);

    if (!divisor)
        s_machine_fault(machine, FAULT_DIVISION, 0);
    return divisor ? divisor : 1;
}

static void divide(struct s_machine *machine)
{
    int64_t divisor = pop_divisor(machine);

    s_push(machine, s_pop(machine) / divisor);
}

static void modulo(struct s_machine *machine)
{
    int64_t divisor = pop_divisor(machine);

    s_push(machine, s_pop(machine) % divisor);
}

static void compare(struct s_machine *machine)
{
    int64_t right = s_pop(machine);

    s_push(machine, (s_order(s_pop(machine), right) & machine->operand) != 0);
}

static void negate(struct s_machine *machine)
{
    s_push(machine, -s_pop(machine));
}

static void invert(struct s_machine *machine)
{
    s_push(machine, !s_pop(machine));
}

static void jump_if(struct s_machine *machine, bool taken)
{
    uint32_t target = fetch_word(machine);

    if (taken)
        s_set_register(machine, SLANG_NEXT_INSTRUCTION, target);
}

static void jump(struct s_machine *machine)
{
    jump_if(machine, true);
}

static void jump_unless(struct s_machine *machine)
{
    jump_if(machine, !s_pop(machine));
}

static void short_cut(struct s_machine *machine, bool deciding)
{
    bool decided = (s_pop(machine) != 0) == deciding;

    if (decided)
        s_push(machine, deciding);
    jump_if(machine, decided);
}

static void and_then(struct s_machine *machine)
{
    short_cut(machine, false);
}

static void or_else(struct s_machine *machine)
{
    short_cut(machine, true);
}

static void call(struct s_machine *machine)
{
    uint32_t target = fetch_word(machine);

    s_push(machine, (int64_t)s_register(machine, SLANG_CARD) << SLANG_WORD_BITS |
                        s_register(machine, SLANG_NEXT_INSTRUCTION));
    s_set_register(machine, SLANG_NEXT_INSTRUCTION, target);
}

static void go_back(struct s_machine *machine)
{
    uint64_t link = (uint64_t)s_pop(machine);

    s_set_register(machine, SLANG_CARD, link >> SLANG_WORD_BITS);
    s_set_register(machine, SLANG_NEXT_INSTRUCTION, link);
}

/* An operator takes its cycles, and one more for each word's worth of characters it handles. */
static const struct {
    void (*execute)(struct s_machine *machine);
    unsigned cycles;
} operators[S_OPERATORS] = {
    [S_CARD] = {card, 1},
    [S_SMALL] = {small, 1},
    [S_ADDRESS] = {address, 1},
    [S_LITERAL] = {literal, 1},
    [S_QUOTE] = {quote, 2},
    [S_ROLL] = {roll, 1},
    [S_INDEX] = {subscript, 2},
    [S_PART] = {part, 2},
    [S_LOAD] = {load, 2},
    [S_STORE] = {store, 2},
    [S_LOAD_TEXT] = {load_text, 2},
    [S_STORE_TEXT] = {store_text, 2},
    [S_ADD] = {add, 1},
    [S_SUBTRACT] = {subtract, 1},
    [S_MULTIPLY] = {multiply, 4},
    [S_DIVIDE] = {divide, 8},
    [S_MODULO] = {modulo, 8},
    [S_COMPARE] = {compare, 1},
    [S_NEGATE] = {negate, 1},
    [S_NOT] = {invert, 1},
    [S_JUMP] = {jump, 1},
    [S_JUMP_UNLESS] = {jump_unless, 1},
    [S_AND_THEN] = {and_then, 1},
    [S_OR_ELSE] = {or_else, 1},
    [S_CALL] = {call, 2},
    [S_RETURN] = {go_back, 2},
    [S_COMPARE_TEXT] = {s_compare_text, 2},
    [S_DIGITS] = {s_digits, 8},
    [S_EDIT] = {s_edit, 8},
    [S_VALUE] = {s_value, 8},
    [S_NUMERIC] = {s_numeric, 8},
    [S_TRIM] = {s_trim, 2},
    [S_LENGTH] = {s_length, 1},
    [S_FIND] = {s_find, 2},
    [S_CODE] = {s_code, 1},
    [S_CHARACTER] = {s_character, 1},
    [S_COMMUNICATE] = {s_communicate, 4},
    [S_ANSWER] = {s_answer, 1},
    [S_FILE_WORD] = {s_file_word, 2},
    [S_UNIT] = {s_unit, 2},
};

/* Returns the cycles taken. After a segment fault it is as if the operator had not begun. */
static uint64_t step(struct s_machine *machine)
{
    uint32_t start = s_register(machine, SLANG_NEXT_INSTRUCTION);
    uint32_t depth = s_register(machine, SLANG_DEPTH);
    uint32_t text_top = s_register(machine, SLANG_TEXT_TOP);

    if (!machine->code.count || machine->code_number != slang_high(start)) {
        machine->code_number = slang_high(start);
        if (!present(machine, SLANG_CODE, machine->code_number, &machine->code))
            return 0;
    }

    uint32_t instruction = fetch_word(machine);
    uint32_t code = slang_high(instruction);

    if (code >= S_OPERATORS || !operators[code].execute) {
        s_machine_fault(machine, FAULT_DAMAGED, 0);
        return 0;
    }
    machine->operand = slang_low(instruction);
    machine->characters = 0;
    operators[code].execute(machine);
    if (machine->absent.reason != SLANG_SEGMENT_FAULT)
        return operators[code].cycles + machine->characters / SLANG_WORD_CHARACTERS;
    s_set_register(machine, SLANG_NEXT_INSTRUCTION, start);
    s_set_register(machine, SLANG_DEPTH, depth);
    s_set_register(machine, SLANG_TEXT_TOP, text_top);
    return 0;
}

struct slang_stop slang_run(const struct slang_host *host, uint64_t *time_ns, uint64_t until_ns)
{
    struct s_machine machine;

    if (!s_machine_open(&machine, host))
        return (struct slang_stop){.reason = SLANG_ERROR};
    s_machine_changed(&machine, machine.resident.words, SLANG_REGISTER_WORDS);
    while (machine.absent.reason != SLANG_SEGMENT_FAULT) {
        if (s_register(&machine, SLANG_FAULT))
            return (struct slang_stop){.reason = SLANG_ERROR};
        if (s_register(&machine, SLANG_COMMUNICATING))
            return (struct slang_stop){.reason = SLANG_COMMUNICATE};
        if (*time_ns >= until_ns)
            return (struct slang_stop){.reason = SLANG_TIME_UP};
        *time_ns += step(&machine) * host->cycle_ns;
    }
    return machine.absent;
}
