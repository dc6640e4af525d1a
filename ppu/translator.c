/* Source, listing, errors and program, between a job's files and a translator. */
#include "ppu/translator.h"

#include "ppu/disk.h"

#include <stdio.h>

enum {
    ERRORS_IN_DAYFILE = 3
};

#define LINE_NS (500 * MICROSECOND_NS)

struct wait translator_read(struct pp *pp, uint32_t sectors, unsigned step)
{
    pp_use_file(pp, file_find_on_disk(pp->core, display_word("INPUT"), pp_point(pp)));
    pp->words.count = 0;
    pp->cells.sectors_wanted = sectors;
    return pp_call(pp, &disk_read_file, step);
}

size_t translator_unpack(const uint64_t *words, size_t count, struct buffer *source)
{
    size_t lines = 0;

    for (size_t first = 0; first < count; lines++) {
        first += display_unpack_line(words + first, count - first, source);
        buffer_append_char(source, '\n');
    }
    return lines;
}

void translator_pack_listing(struct pp *pp, const struct report *report)
{
    pp->words.count = 0;
    for (size_t i = 0; i < report->listing_count; i++) {
        char line[PRINTER_COLUMNS + 1];

        snprintf(line, sizeof line, "%c%s", report->listing[i].new_page ? '1' : ' ',
                 report->listing[i].text);
        words_append_line(&pp->words, line);
        pp->busy_ns += LINE_NS;
    }
}

void translator_issue_errors(struct pp *pp, const struct report *report, const char *kind,
                             const char *line)
{
    pp_dayfile(pp, "%zu %s%s", report->error_count, kind, report->error_count == 1 ? "" : "S");
    for (size_t i = 0; i < smaller(report->error_count, ERRORS_IN_DAYFILE); i++) {
        const struct source_error *error = &report->errors[i];

        if (error->line)
            pp_dayfile(pp, "%s %u: %s", line, error->line, error->cause);
        else
            pp_dayfile(pp, "%s", error->cause);
    }
}

struct wait translator_write(struct pp *pp, uint64_t name, unsigned step)
{
    pp_use_file(pp, file_create(pp->core, name, pp_point(pp)));
    if (pp->cells.file == NOT_FOUND)
        return pp_fail(pp, "FNT LIMIT");
    pp->cells.close_record = true;
    return pp_call(pp, &disk_write_file, step);
}
