/* Running FORTRAN on a whole installation. */
#include "tests/fortran_library/jobs.h"

enum {
    STATEMENT_WIDTH = 66
};

static const char *keep(struct buffer *text)
{
    const char *kept = test_printf("%s", buffer_text(text));

    buffer_free(text);
    return kept;
}

const char *take_line(const char **text)
{
    size_t length = strcspn(*text, "\n");
    const char *line = test_printf("%.*s", (int)length, *text);

    *text += length + ((*text)[length] == '\n');
    return line;
}

const char *cards(const char *lines)
{
    struct buffer text = {0};

    while (*lines) {
        const char *line = take_line(&lines);
        int label = (int)strspn(line, "0123456789");

        if (*line == '|') {
            buffer_printf(&text, "%s\n", line + 1);
            continue;
        }
        buffer_printf(&text, "%5.*s %.*s\n", label, line, STATEMENT_WIDTH, line + label);
        for (line += label; strlen(line) > STATEMENT_WIDTH; line += STATEMENT_WIDTH)
            buffer_printf(&text, "     +%.*s\n", STATEMENT_WIDTH, line + STATEMENT_WIDTH);
    }
    return keep(&text);
}

struct printed printed_by(struct room *room, uint32_t job)
{
    const char *listing = room_listing(room, job), *read = strstr(listing, ". READ\n");
    const size_t heading = strlen(" 00.00.00. NAMENAM. ");
    struct buffer messages = {0};

    ck_assert_msg(room_job(room, job)->ends == 1 && read, "%.3000s", room_describe(room));

    const char *dayfile = read + strlen(". ") - heading;
    size_t length = (size_t)(dayfile - listing);

    buffer_append_char(&messages, '\n');
    for (const char *rest = dayfile; strchr(rest, '\n');)
        buffer_printf(&messages, "%s\n", take_line(&rest) + heading);
    length -= length && listing[length - 1] == '\f';
    return (struct printed){test_printf("%.*s", (int)length, listing), keep(&messages),
                            room_job(room, job)->aborted};
}

struct printed run_whole_deck(const char *deck)
{
    struct room *room = room_create(NULL);

    room_mount(room, "tape0", (struct bytes){0}, true);
    room_mount(room, "tape1", (struct bytes){0}, true);
    room_mount(room, "tape2", (struct bytes){0}, true);

    uint32_t job = room_submit(room, deck);

    room_run(room);

    struct printed printed = printed_by(room, job);

    room_destroy(room);
    return printed;
}

struct printed run_statements(const char *statements, const char *source, const char *data)
{
    return run_whole_deck(
        test_printf("JOB,1,1000,40000.\n%s\n~eor\n%s~eor\n%s", statements, cards(source), data));
}

const char *output_of_program(const char *source, const char *data)
{
    struct printed printed = run_statements("RUN.", source, data);

    ck_assert_msg(!printed.aborted, "%.1500s%.1500s", printed.dayfile, printed.output);
    return printed.output;
}

size_t case_count(size_t usual)
{
    const char *count = getenv("GLASSHOUSE_FORTRAN_CASES");

    return count ? strtoul(count, NULL, 10) : usual;
}
