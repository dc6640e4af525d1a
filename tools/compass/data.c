/* DATA, CON, DIS, VFD, LIT, BSS and BSSZ. */
#include "tools/compass/data.h"

#include "lib/cdc/display_code.h"
#include "tools/compass/constants.h"
#include "tools/compass/program.h"
#include "tools/compass/words.h"

#include <string.h>

static void put_words(struct assembler *assembler, const struct data *data)
{
    for (size_t i = 0; i < data->count; i++)
        storage_put(assembler, data->words[i], WORD_BITS);
}

/* What is not a data item is taken as an expression. */
static void read_item(struct scan *scan, struct data *data, bool is_literal)
{
    const char *start = scan->at;

    if (constant_read_data(scan, data) && (!*scan->at || !strchr("+-*/&", *scan->at)))
        return;
    scan->at = start;

    struct value value = expression_read(scan);

    data->words[0] = is_literal ? expression_absolute(scan->assembler, value).word
                                : links_field(scan->assembler, value, WORD_BITS, WORD_BITS);
    data->count = 1;
}

void data_items(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);
    struct data data;

    words_begin_word(assembler, statement);
    do {
        read_item(&scan, &data, false);
        put_words(assembler, &data);
    } while (scan_take(&scan, ','));
    scan_finish(&scan);
}

void data_expressions(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);

    words_begin_word(assembler, statement);
    do
        storage_put(assembler, links_field(assembler, expression_read(&scan), WORD_BITS, WORD_BITS),
                    WORD_BITS);
    while (scan_take(&scan, ','));
    scan_finish(&scan);
}

/* DIS n,text makes n words. DIS ,*text* makes a line, with the zero byte that ends it. */
void data_display(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);
    struct data data;
    int64_t count;

    words_begin_word(assembler, statement);
    if (!expression_count(&scan, "the number of words", 0, MAX_DATA_WORDS, &count) ||
        !scan_expect(&scan, ','))
        return;
    if (count) {
        constant_read_counted(&scan, (size_t)count * CHARACTERS_PER_WORD, &data);
    } else {
        constant_read_line(&scan, &data);
        scan_finish(&scan);
    }
    put_words(assembler, &data);
}

/* The width is read apart, since the slash after it would otherwise divide. */
static bool read_width(struct scan *scan, int64_t *width)
{
    char text[MAX_STATEMENT_LENGTH + 1];
    struct scan inner = *scan;
    size_t length = strcspn(scan->at, "/, ");

    *(char *)mempcpy(text, scan->at, length) = '\0';
    inner.at = text;
    scan->at += length;
    if (!scan_take(scan, '/')) {
        assembler_error(scan->assembler, "each field of a VFD is a width, '/' and a value");
        return false;
    }
    return expression_count(&inner, "the field's width", 0, WORD_BITS, width) &&
           scan_finish(&inner);
}

void data_fields(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);
    int64_t width;

    words_begin_code(assembler, statement, false);
    do {
        if (!read_width(&scan, &width))
            return;
        scan.width = (unsigned)width;

        struct value value = expression_read(&scan);

        if (width)
            storage_put(assembler, links_field(assembler, value, scan.width, scan.width),
                        scan.width);
    } while (scan_take(&scan, ','));
    scan_finish(&scan);
}

void data_literals(struct assembler *assembler, const struct statement *statement)
{
    struct scan scan = scan_operands(assembler, statement);
    struct data all = {.count = 0}, item;

    do {
        read_item(&scan, &item, true);
        if (all.count + item.count > MAX_DATA_WORDS) {
            assembler_error(assembler, "LIT makes more than %d words", MAX_DATA_WORDS);
            break;
        }
        memcpy(all.words + all.count, item.words, item.count * sizeof *item.words);
        all.count += item.count;
    } while (scan_take(&scan, ','));
    scan_finish(&scan);

    struct value address = storage_literal(assembler, all.words, all.count);

    if (*statement->label)
        symbol_define_label(assembler, statement, address, false);
}

static void reserve(struct assembler *assembler, const struct statement *statement, bool zeroed)
{
    struct scan scan = scan_operands(assembler, statement);

    words_begin_word(assembler, statement);

    struct value count = expression_absolute(assembler, expression_read(&scan));

    scan_finish(&scan);
    storage_reserve(assembler, count, zeroed);
}

void data_reserve(struct assembler *assembler, const struct statement *statement)
{
    reserve(assembler, statement, false);
}

void data_reserve_zeros(struct assembler *assembler, const struct statement *statement)
{
    reserve(assembler, statement, true);
}
