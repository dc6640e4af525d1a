/* Reading a printed trace that has been through a scanner, and had notes written on it. */
#include "lib/b1700/trace_analyzer.h"

#include <ctype.h>

enum {
    KEY_DIGITS = 2,
    DATA_DIGITS = 6,
    DIGIT_BITS = 4,
    /* A word of so many digits after a key is taken for damaged data. */
    LEAST_DAMAGED_DIGITS = 4,
    MOST_DAMAGED_DIGITS = 8,
    KEY_LOW_DIGIT = 0x0F,
    SERVICE_UNUSED_BITS = 0x0F8000,
};

struct scanned {
    struct trace_entry entry;
    uint8_t printed_key;
    bool is_readable;
    unsigned line;
};

struct scanner {
    struct bytes text;
    size_t at;
    unsigned line;
};

/* The next run of letters and digits, which is empty at the end of a line. */
static struct bytes next_word(struct scanner *scanner)
{
    const uint8_t *data = scanner->text.data;

    while (scanner->at < scanner->text.size && !isalnum(data[scanner->at]) &&
           data[scanner->at] != '\n')
        scanner->at++;

    size_t start = scanner->at;

    while (scanner->at < scanner->text.size && isalnum(data[scanner->at]))
        scanner->at++;
    return (struct bytes){data + start, scanner->at - start};
}

/* The letters O and I stand for 0 and 1. */
static bool read_hexadecimal(struct bytes word, uint32_t *value)
{
    static const char digits[] = "0123456789ABCDEF";

    for (size_t i = 0; i < word.size; i++) {
        int letter = toupper(word.data[i]);
        const char *digit = strchr(digits, letter == 'O' ? '0' : letter == 'I' ? '1' : letter);

        if (!digit)
            return false;
        *value = *value << DIGIT_BITS | (uint32_t)(digit - digits);
    }
    return true;
}

/* A note may run into one of GISMO's keys, as in TIMERE6. */
static bool read_key(struct bytes word, uint8_t *key)
{
    uint32_t value = 0, whole = 0;

    if (word.size < KEY_DIGITS ||
        !read_hexadecimal((struct bytes){word.data + word.size - KEY_DIGITS, KEY_DIGITS}, &value))
        return false;
    *key = (uint8_t)value;
    if (word.size == KEY_DIGITS)
        return value != 0;
    return value >= TRACE_DRIVER && isdigit(word.data[word.size - 1]) &&
           (word.size < LEAST_DAMAGED_DIGITS || !read_hexadecimal(word, &whole));
}

static bool looks_like_data(struct bytes word)
{
    size_t digits = 0;

    for (size_t i = 0; i < word.size; i++)
        digits += isdigit(word.data[i]) || toupper(word.data[i]) == 'F';
    return word.size >= LEAST_DAMAGED_DIGITS && word.size <= MOST_DAMAGED_DIGITS &&
           digits * 2 >= word.size;
}

/* Moves on only if the data, or their remains, come next. A blank may have split them. */
static bool read_data(struct scanner *scanner, struct scanned *scanned)
{
    struct scanner first = *scanner;
    struct bytes word = next_word(&first);
    struct scanner second = first;
    struct bytes rest = next_word(&second);
    uint32_t *data = &scanned->entry.data;
    bool is_split = word.size == DATA_DIGITS / 2 && rest.size == DATA_DIGITS / 2;

    scanned->is_readable = (word.size == DATA_DIGITS || is_split) && read_hexadecimal(word, data) &&
                           (!is_split || read_hexadecimal(rest, data));
    if (!scanned->is_readable && !(scanned->entry.key >= TRACE_DRIVER && looks_like_data(word)))
        return false;
    *scanner = scanned->is_readable && is_split ? second : first;
    return true;
}

/* As in "status 10, 0ED71C", where a note has been written over the key. */
static bool is_number_in_a_note(const struct scanner *scanner, uint8_t key)
{
    return key < TRACE_DRIVER && scanner->at < scanner->text.size &&
           scanner->text.data[scanner->at] == ',';
}

static bool next_entry(struct scanner *scanner, struct scanned *scanned)
{
    while (scanner->at < scanner->text.size) {
        struct bytes word = next_word(scanner);

        *scanned = (struct scanned){.line = scanner->line};
        if (word.size == 0) {
            scanner->at++;
            scanner->line++;
        } else if (read_key(word, &scanned->entry.key) &&
                   !is_number_in_a_note(scanner, scanned->entry.key) &&
                   read_data(scanner, scanned)) {
            scanned->printed_key = scanned->entry.key;
            return true;
        }
    }
    *scanned = (struct scanned){0};
    return false;
}

/* The channel that is named has its bit in the mask. */
static bool is_service_request(uint32_t data)
{
    return !(data & SERVICE_UNUSED_BITS) && data >> (data >> TRACE_SERVICE_CHANNEL_SHIFT) & 1;
}

static bool looks_like(uint8_t key, enum trace_key wanted)
{
    return key == wanted || key == (wanted & KEY_LOW_DIGIT);
}

/*
 * D is read as 0, B as 8 and A as 4, and the other way round. But D8 is always followed by D9, and
 * D4 always lies between D3 and D5.
 */
static uint8_t mended_key(uint8_t before, struct trace_entry entry, uint8_t after)
{
    uint8_t key = entry.key;

    if (looks_like(key, TRACE_RESULT_REFERENCE) || looks_like(key, TRACE_SERVICE_ITERATION)) {
        if (looks_like(after, TRACE_RESULT) && !is_service_request(entry.data))
            return TRACE_RESULT_REFERENCE;
        if (is_service_request(entry.data) && !looks_like(after, TRACE_RESULT))
            return TRACE_SERVICE_ITERATION;
    }
    if (before == TRACE_RESULT_REFERENCE &&
        (looks_like(key, TRACE_RESULT) || key == TRACE_FILE_ADDRESS))
        return TRACE_RESULT;
    if (key == TRACE_DRIVE_THRU_GAP && before == TRACE_INITIATE)
        return TRACE_OP;
    if (key == TRACE_OP && after && after != TRACE_FILE_ADDRESS &&
        (before == TRACE_FILE_ADDRESS || before == TRACE_SERVICE_REQUEST))
        return TRACE_DRIVE_THRU_GAP;
    return key;
}

static void explain(const struct scanned *scanned, struct buffer *text)
{
    if (!scanned->is_readable) {
        buffer_printf(text, "%02X ??????  [line %u: the data cannot be read]\n", scanned->entry.key,
                      scanned->line);
        return;
    }
    trace_explain_entry(scanned->entry, text);
    if (scanned->entry.key != scanned->printed_key)
        buffer_printf(text, " [line %u has %02X]", scanned->line, scanned->printed_key);
    buffer_append_char(text, '\n');
}

bool trace_explain_dump(struct bytes dump, struct buffer *text, struct error *error)
{
    struct scanner scanner = {.text = dump, .line = 1};
    struct scanned current, next;
    uint8_t before = 0;

    if (dump.size > TRACE_DUMP_MOST_BYTES)
        return error_set(error, "a dump may have at most %d bytes", TRACE_DUMP_MOST_BYTES);
    if (!next_entry(&scanner, &current))
        return error_set(error, "no trace entry found: each is a key and six hexadecimal digits, "
                                "such as D3 0ED5B0");
    for (bool more = true; more; current = next) {
        more = next_entry(&scanner, &next);
        if (current.is_readable)
            current.entry.key = mended_key(before, current.entry, next.entry.key);
        explain(&current, text);
        before = current.entry.key;
    }
    return true;
}
