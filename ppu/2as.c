/*
 * 2AS, ours: the ASCENT statement. It assembles the next record of INPUT, lists it on OUTPUT, and
 * leaves the program on disk as a local file with the name that its source gives.
 */
#include "ppu/disk.h"
#include "ppu/routines.h"
#include "ppu/translator.h"
#include "tools/compass/compass.h"

enum {
    STEP_READ_SOURCE,
    STEP_ASSEMBLE,
    STEP_DROP_OLD_PROGRAM,
    STEP_WRITE_PROGRAM,
    STEP_DONE,
};

enum {
    MOST_SOURCE_SECTORS = 020000
};

static struct wait read_source(struct pp *pp)
{
    return translator_read(pp, MOST_SOURCE_SECTORS, STEP_ASSEMBLE);
}

/* The program waits in pp->held while the listing is written. */
static struct wait assemble(struct pp *pp)
{
    struct buffer source = {0};
    struct compass_program program;

    if (pp->cells.ending == STATUS_BUFFER_IO)
        return pp_fail(pp, "SOURCE RECORD TOO LONG");
    if (!pp->words.count)
        return pp_fail(pp, "NO SOURCE RECORD IN INPUT");
    translator_unpack(pp->words.at, pp->words.count, &source);

    bool good = compass_assemble(buffer_bytes(&source), &program);

    translator_pack_listing(pp, &program.report);
    pp->held.count = 0;
    pp->cells.name = good ? name_from_word(display_word(program.name)) : 0;
    words_append(&pp->held, program.words, program.word_count);
    if (!good)
        translator_issue_errors(pp, &program.report, "ASSEMBLY ERROR", "LINE");
    compass_free(&program);
    buffer_free(&source);
    return pp_call(pp, &disk_write_output, STEP_DROP_OLD_PROGRAM);
}

static struct wait drop_old_program(struct pp *pp)
{
    if (!pp->cells.name)
        return pp_abort(pp, ERROR_PP_ABORT);
    pp_use_file(pp, file_find(pp->core, pp->cells.name, pp_point(pp)));
    if (pp->cells.file == NOT_FOUND)
        return pp_go(pp, STEP_WRITE_PROGRAM);
    return pp_call(pp, &overlay_2df, STEP_DROP_OLD_PROGRAM);
}

static struct wait write_program(struct pp *pp)
{
    words_append(&pp->words, pp->held.at, pp->held.count);
    pp->held.count = 0;
    return translator_write(pp, pp->cells.name, STEP_DONE);
}

/* Rewound, the program can be copied to the punch or to a tape at once. */
static struct wait done(struct pp *pp)
{
    file_rewind(pp->core, pp->cells.file);
    return pp_return(pp);
}

static const struct step steps[] = {
    [STEP_READ_SOURCE] = STEP(read_source),
    [STEP_ASSEMBLE] = STEP(assemble),
    [STEP_DROP_OLD_PROGRAM] = STEP(drop_old_program),
    [STEP_WRITE_PROGRAM] = STEP(write_program),
    [STEP_DONE] = STEP(done),
};

const struct routine overlay_2as = ROUTINE("2AS", steps);
