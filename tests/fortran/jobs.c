/* Compiling FORTRAN alone, and running it as a job. */
#include "tests/fortran/jobs.h"

#include "tests/support/room.h"

static const char *keep(struct buffer *text)
{
    const char *kept = test_printf("%s", buffer_text(text));

    buffer_free(text);
    return kept;
}

const char *punch(const char *statements)
{
    struct buffer cards = {0};

    for (const char *at = statements; *at; at += *at == '|') {
        int label = (int)strspn(at, "0123456789"), length = (int)strcspn(at, "|");
        int skipped = label + (*at == '+' || (label && at[label] == ' '));

        buffer_printf(&cards, "%5.*s%c%.*s\n", label, at, *at == '+' ? '+' : ' ', length - skipped,
                      at + skipped);
        at += length;
    }
    return keep(&cards);
}

const struct fortran_result *compile(const char *cards)
{
    static struct fortran_result result;
    struct fortran_options options = {.field_length = 040000, .list_source = true};
    struct bytes record = bytes_of_text(cards);

    fortran_free(&result);

    bool compiled = fortran_compile(&record, 1, &options, &result);

    ck_assert(compiled == !result.report.error_count);
    ck_assert(compiled || !result.image_count);
    return &result;
}

const char *errors_of(const struct fortran_result *result)
{
    struct buffer text = {0};

    for (size_t i = 0; i < result->report.error_count; i++)
        buffer_printf(&text, "%u: %s\n", result->report.errors[i].line,
                      result->report.errors[i].cause);
    return keep(&text);
}

const char *listing_of(const struct fortran_result *result)
{
    struct buffer text = {0};

    for (size_t i = 0; i < result->report.listing_count; i++)
        buffer_printf(&text, "%s\n", result->report.listing[i].text);
    return keep(&text);
}

const char *run_job(const char *statements, const char *records, bool aborts)
{
    struct room *room = room_create(NULL);
    uint32_t number =
        room_submit(room, test_printf("TEST,1,100,300000.\n%s\n~eor\n%s", statements, records));

    room_run(room);

    const char *listing = test_printf("%s", room_listing(room, number));
    size_t length = strlen(listing);

    ck_assert_msg(room_job(room, number)->ends == 1 && room_job(room, number)->aborted == aborts,
                  "%s", listing + (length > 2000 ? length - 2000 : 0));
    room_destroy(room);
    return listing;
}

const char *run_program(const char *cards)
{
    const char *listing = run_job("RUN.", cards, false),
               *dayfile = strstr(listing, ". TEST   . READ");

    ck_assert_ptr_nonnull(dayfile);
    return test_printf("%.*s", (int)(dayfile - listing - strlen(" 00.00.00")), listing);
}
