/*
 * 2RN, ours: the RUN statement. It compiles FORTRAN from INPUT, lists it on OUTPUT, leaves each
 * program and segment on disk as a local file of its name, and may start the main program.
 *
 * The source records, and later the images, wait in pp->held. Each is a word with a name and a
 * length, and then that many words.
 */
#include "ppu/disk.h"
#include "ppu/program.h"
#include "ppu/routines.h"
#include "ppu/statements.h"
#include "ppu/translator.h"
#include "tools/fortran/fortran.h"
#include "tools/fortran_library/fortran_library.h"

#include <string.h>

enum {
    STEP_BEGIN,
    STEP_TAKE_RECORD,
    STEP_PASS_SEPARATOR,
    STEP_COMPILE,
    STEP_LISTED,
    STEP_NEXT_IMAGE,
    STEP_IMAGE_WRITTEN,
    STEP_START,
};

/* RUN(mode,field length,common length,buffer length) */
enum {
    PARAMETER_MODE = 1,
    PARAMETER_FIELD_LENGTH,
    PARAMETER_COMMON_LENGTH,
    PARAMETER_BUFFER_LENGTH,
    PARAMETER_LIMIT,
};

enum {
    /* Less than 1 << ADDRESS_BITS words, so that a length fits beside a name. */
    MOST_SOURCE_SECTORS = 07777,
};

#define CARD_NS (2 * MILLISECOND_NS)

static const struct mode {
    const char *letter;
    bool many_records, lists, executes;
} modes[] = {
    {"G", .executes = true},
    {"S", .lists = true},
    {"C", .many_records = true, .executes = true},
    {"B", .many_records = true, .lists = true},
};

struct order {
    struct mode mode;
    struct fortran_options options;
};

static bool read_length(const struct statement *statement, size_t field, uint32_t *length)
{
    return !statement->fields[field].length ||
           (octal_parse(statement->fields[field].text, length) && *length <= MAX_FIELD_LENGTH);
}

/* Returns what is wrong with the statement, or NULL. */
static const char *read_order(const struct pp *pp, struct order *order)
{
    struct statement statement;
    struct fortran_options *options = &order->options;
    size_t mode = 0;

    statements_read(pp, &statement);
    *order = (struct order){0};
    while (statement.fields[PARAMETER_MODE].length &&
           strcmp(statement.fields[PARAMETER_MODE].text, modes[mode].letter) != 0)
        if (++mode == COUNT_OF(modes))
            return "THE MODE OF RUN IS G, S, C OR B";
    order->mode = modes[mode];
    options->list_source = order->mode.lists;
    if (statement.count > PARAMETER_LIMIT)
        return "RUN TAKES AT MOST 4 PARAMETERS";
    if (!read_length(&statement, PARAMETER_FIELD_LENGTH, &options->field_length) ||
        !read_length(&statement, PARAMETER_COMMON_LENGTH, &options->common_length) ||
        !read_length(&statement, PARAMETER_BUFFER_LENGTH, &options->buffer_length))
        return "A LENGTH IS OCTAL, AND AT MOST 354000";
    if (options->buffer_length && options->buffer_length < FORTRAN_BUFFER_WORDS)
        return "THE BUFFER LENGTH IS AT LEAST 1001";
    if (!options->field_length)
        options->field_length = pp_field_length(pp);
    return NULL;
}

static struct order order_of(const struct pp *pp)
{
    struct order order;

    read_order(pp, &order);
    return order;
}

static void hold(struct pp *pp, uint64_t name, const uint64_t *words, size_t count)
{
    words_push(&pp->held, name | count);
    words_append(&pp->held, words, count);
}

static size_t held_length(const struct pp *pp, size_t heading)
{
    return smaller(word_address(pp->held.at[heading]), pp->held.count - heading - 1);
}

static struct wait read_record(struct pp *pp)
{
    return translator_read(pp, MOST_SOURCE_SECTORS, STEP_TAKE_RECORD);
}

static struct wait begin(struct pp *pp)
{
    struct order order;
    const char *fault = read_order(pp, &order);

    if (fault) {
        pp_dayfile(pp, "CONTROL CARD ERROR");
        return pp_fail(pp, "%s", fault);
    }
    pp->held.count = 0;
    return read_record(pp);
}

/* Reads a sector without moving the file. */
static struct wait look_ahead(struct pp *pp)
{
    pp->words.count = 0;
    pp->cells.sectors_wanted = 1;
    return pp_call(pp, &disk_read_record, STEP_PASS_SEPARATOR);
}

static struct wait take_record(struct pp *pp)
{
    if (pp->cells.ending == STATUS_BUFFER_IO ||
        pp->held.count + pp->words.count > (size_t)MOST_SOURCE_SECTORS * SECTOR_WORDS)
        return pp_fail(pp, "SOURCE RECORD TOO LONG");
    if (!pp->words.count)
        return pp->held.count ? pp_go(pp, STEP_COMPILE) : pp_fail(pp, "NO SOURCE RECORD IN INPUT");
    hold(pp, 0, pp->words.at, pp->words.count);
    return order_of(pp).mode.many_records ? read_record(pp) : look_ahead(pp);
}

/* The modes that read one record need no second separator before the data, but allow it. */
static struct wait pass_separator(struct pp *pp)
{
    if (!pp->words.count && pp->cells.ending == STATUS_END_RECORD)
        return translator_read(pp, 1, STEP_COMPILE);
    return pp_go(pp, STEP_COMPILE);
}

/* The real RUN was a central program, so this time is the CPU's and not the PP's. */
static void charge_cards(struct pp *pp, size_t cards)
{
    pp->busy_ns += cards * CARD_NS;
    core_add(pp->core, PP_CHARGED_NS, pp->number, cards * CARD_NS);
    core_add(pp->core, CP_CPU_NS, pp_point(pp), cards * CARD_NS);
}

static bool compile_held(struct pp *pp, struct fortran_result *result)
{
    struct order order = order_of(pp);
    struct bytes *records = pp_scratch(pp, pp->held.count, sizeof *records);
    size_t count = 0;

    for (size_t at = 0; at < pp->held.count; at += 1 + held_length(pp, at)) {
        struct buffer text = {0};

        charge_cards(pp, translator_unpack(pp->held.at + at + 1, held_length(pp, at), &text));
        records[count++] = (struct bytes){
            memcpy(pp_scratch(pp, text.size + 1, 1), buffer_text(&text), text.size), text.size};
        buffer_free(&text);
    }
    pp->held.count = 0;
    return fortran_compile(records, count, &order.options, result);
}

/* Returns the name of the main program, or failing that of the first segment, or 0. */
static uint64_t hold_images(struct pp *pp, const struct fortran_result *result)
{
    uint64_t first[2] = {0};

    for (size_t i = 0; i < result->image_count; i++) {
        const struct fortran_image *image = &result->images[i];

        hold(pp, display_word(image->name), image->words, image->word_count);
        if (!first[image->is_segment])
            first[image->is_segment] = display_word(image->name);
    }
    return first[false] ? first[false] : first[true];
}

static struct wait compile(struct pp *pp)
{
    struct fortran_result result;

    pp->cells.index = !compile_held(pp, &result);
    pp->cells.name = hold_images(pp, &result);
    translator_pack_listing(pp, &result.report);
    if (result.report.error_count)
        translator_issue_errors(pp, &result.report, "FORTRAN ERROR", "CARD");
    fortran_free(&result);
    if (!pp->words.count)
        return pp_go(pp, STEP_LISTED);
    return pp_call(pp, &disk_write_output, STEP_LISTED);
}

/* cells.index is not 0 if the source has errors. */
static struct wait listed(struct pp *pp)
{
    return pp->cells.index ? pp_abort(pp, ERROR_PP_ABORT) : pp_go(pp, STEP_NEXT_IMAGE);
}

static struct wait execute(struct pp *pp)
{
    if (!order_of(pp).mode.executes)
        return pp_return(pp);
    if (!disk_aim_at_file(pp, file_find(pp->core, pp->cells.name, pp_point(pp))))
        return pp_fail(pp, "THE SOURCE HAS NO MAIN PROGRAM");
    pp->cells.from_position = false;
    return pp_call(pp, &program_load, STEP_START);
}

static struct wait next_image(struct pp *pp)
{
    if (!pp->held.count)
        return execute(pp);

    uint64_t name = name_from_word(pp->held.at[0]);
    size_t length = held_length(pp, 0);

    if (!name)
        return pp_abort(pp, ERROR_PP_ABORT);
    pp_use_file(pp, file_find(pp->core, name, pp_point(pp)));
    if (pp->cells.file != NOT_FOUND)
        return pp_call(pp, &overlay_2df, STEP_NEXT_IMAGE);
    pp->words.count = 0;
    words_append(&pp->words, pp->held.at + 1, length);
    words_remove_first(&pp->held, 1 + length);
    return translator_write(pp, name, STEP_IMAGE_WRITTEN);
}

static struct wait image_written(struct pp *pp)
{
    file_rewind(pp->core, pp->cells.file);
    return pp_go(pp, STEP_NEXT_IMAGE);
}

static struct wait start(struct pp *pp)
{
    statements_advance(pp);
    return program_start(pp);
}

static const struct step steps[] = {
    [STEP_BEGIN] = STEP(begin),
    [STEP_TAKE_RECORD] = STEP(take_record),
    [STEP_PASS_SEPARATOR] = STEP(pass_separator),
    [STEP_COMPILE] = STEP(compile),
    [STEP_LISTED] = STEP(listed),
    [STEP_NEXT_IMAGE] = STEP(next_image),
    [STEP_IMAGE_WRITTEN] = STEP(image_written),
    [STEP_START] = STEP(start),
};

const struct routine overlay_2rn = ROUTINE("2RN", steps);
