/* Finding a job's next activity, and giving it all that it needs or nothing. */
#include "mtr/gecos/jobs/jobs.h"
#include "mtr/gecos/modules/tape.h"
#include "mtr/gecos/remote/remote.h"

#define HUNDREDTH_OF_HOUR_NS (36 * SECOND_NS)

struct limits {
    uint32_t hundredths_of_hour, memory_words, lines;
};

static const struct limits gmap_limits = {4, 25 * GECOS_MEMORY_BLOCK_WORDS, 10000};
static const struct limits execute_limits = {5, 17 * GECOS_MEMORY_BLOCK_WORDS, 5000};

struct control_card job_card(const struct gecos *gecos, uint32_t job, uint32_t index)
{
    struct card card = ssf_card_of_record(&(struct ssf_record){
        .words = gecos_words(gecos, stacked_card(job, index), SSF_BCD_CARD_WORDS),
        .count = SSF_BCD_CARD_WORDS,
    });
    struct control_card control;
    struct error checked_by_gein;

    if (!control_card_parse(&card, &control, &checked_by_gein))
        control.kind = CONTROL_IGNORED;
    return control;
}

static struct gecos_text card_text(const struct gecos *gecos, uint32_t job, uint32_t index)
{
    return gecos_text_at(gecos, stacked_card(job, index), SSF_BCD_CARD_WORDS);
}

struct gecos_text activity_name(const struct gecos *gecos, uint32_t job)
{
    return gecos_format("%s-%02u %s", snumb_of(gecos, job).text, get(gecos, job, SSA_ACTIVITY),
                        activity_is_gmap(gecos, job) ? "GMAP" : "EXECUTE");
}

void activity_bill(struct gecos *gecos, uint32_t job, uint64_t duration_ns)
{
    gecos_store_time(gecos, job + SSA_USED_TIME,
                     gecos_time_at(gecos, job + SSA_USED_TIME) + duration_ns);
}

struct wait activity_print_banner(struct gecos *gecos, uint32_t job)
{
    struct gecos_time now = gecos_calendar(gecos);
    struct buffer text = {0};

    buffer_printf(&text, "\fGECOS-III   SNUMB %s   %04u-%02u-%02u   %s\n\n",
                  snumb_of(gecos, job).text, now.year, now.month, now.day,
                  gecos_text_at(gecos, job + SSA_IDENT, SSA_IDENT_WORDS).text);
    for (uint32_t i = 0; i < job_card_count(gecos, job); i++)
        buffer_printf(&text, "%s\n", card_text(gecos, job, i).text);
    buffer_append_char(&text, '\n');

    enum wait_kind wait = sysout_print(gecos, job, buffer_text(&text));

    buffer_free(&text);
    for (uint32_t i = 0; !wait && i < job_card_count(gecos, job); i++)
        if (job_card_kind(gecos, job, i) == CONTROL_COMMENT)
            ios_itym(gecos, MESSAGE_COMMENT, job, "%s: %s", snumb_of(gecos, job).text,
                     job_card(gecos, job, i).text);
    return wait ? wait_for(wait, STEP_BANNER) : go_to(STEP_NEXT_ACTIVITY);
}

/* The card that begins the activity after this one, or the count of cards. */
static uint32_t next_activity_card(const struct gecos *gecos, uint32_t job)
{
    uint32_t index = get(gecos, job, SSA_ACTIVITY_CARD) + 1;

    while (index < job_card_count(gecos, job) && job_card_kind(gecos, job, index) != CONTROL_GMAP &&
           job_card_kind(gecos, job, index) != CONTROL_EXECUTE)
        index++;
    return index;
}

bool activity_has_successor(const struct gecos *gecos, uint32_t job)
{
    return !get(gecos, job, SSA_ABORT) &&
           next_activity_card(gecos, job) < job_card_count(gecos, job);
}

struct wait activity_find_next(struct gecos *gecos, uint32_t job)
{
    if (!activity_has_successor(gecos, job))
        return go_to(STEP_CLOSE);
    put(gecos, job, SSA_ACTIVITY_CARD, next_activity_card(gecos, job));
    add_to(gecos, job, SSA_ACTIVITY, 1);
    return go_to(STEP_ALLOCATE);
}

static struct limits limits_of(const struct gecos *gecos, uint32_t job)
{
    struct limits limits = activity_is_gmap(gecos, job) ? gmap_limits : execute_limits;

    for (uint32_t i = get(gecos, job, SSA_ACTIVITY_CARD); i < next_activity_card(gecos, job); i++) {
        if (job_card_kind(gecos, job, i) != CONTROL_LIMITS)
            continue;

        struct control_card card = job_card(gecos, job, i);

        limits.hundredths_of_hour =
            card.hundredths_of_hour ? card.hundredths_of_hour : limits.hundredths_of_hour;
        limits.memory_words = card.memory_words ? card.memory_words : limits.memory_words;
        limits.lines = card.lines ? card.lines : limits.lines;
    }
    limits.memory_words += -limits.memory_words % GECOS_MEMORY_BLOCK_WORDS;
    return limits;
}

static uint32_t saved_file(const struct gecos *gecos, uint32_t job, const struct control_card *card)
{
    FOR_EACH_FILE (pat, job)
        if (card->unit && get(gecos, pat, PAT_SAVED) && get(gecos, pat, PAT_UNIT) == card->unit)
            return pat;
    return 0;
}

/* False with what is lacking in `lack`. Of two cards with one file code the first counts. */
static bool add_files_of_cards(struct gecos *gecos, uint32_t job, struct gecos_text *lack)
{
    for (uint32_t i = get(gecos, job, SSA_ACTIVITY_CARD); i < next_activity_card(gecos, job); i++) {
        if (job_card_kind(gecos, job, i) < CONTROL_DATA)
            continue;

        struct control_card card = job_card(gecos, job, i);

        *lack = card_text(gecos, job, i);
        if (!ios_fndfc(gecos, job, card.file_code) && !saved_file(gecos, job, &card) &&
            !allocation_add_file(gecos, job, &card, stacked_card(job, i)))
            return false;
    }
    return true;
}

static void adopt_saved_files(struct gecos *gecos, uint32_t job)
{
    for (uint32_t i = get(gecos, job, SSA_ACTIVITY_CARD); i < next_activity_card(gecos, job); i++) {
        if (job_card_kind(gecos, job, i) < CONTROL_DATA)
            continue;

        struct control_card card = job_card(gecos, job, i);
        uint32_t pat = saved_file(gecos, job, &card);

        if (pat) {
            put(gecos, pat, PAT_SAVED, false);
            put(gecos, pat, PAT_FILE_CODE, card.file_code);
            put(gecos, pat, PAT_DISPOSITION, (unsigned)ge_bcd_from_ascii(card.disposition));
        }
    }
}

static void add_usual_files(struct gecos *gecos, uint32_t job)
{
    static const struct {
        const char *code;
        enum control_kind kind;
    } usual[] = {{"P*", CONTROL_SYSOUT},
                 {"C*", CONTROL_SYSOUT},
                 {"I*", CONTROL_DATA},
                 {"T*", CONTROL_TYPE},
                 {"T/", CONTROL_TYPE}};

    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        struct control_card card = {
            .kind = usual[i].kind, .file_code = ge_bcd_pair(usual[i].code), .disposition = 'R'};

        if (!ios_fndfc(gecos, job, card.file_code))
            allocation_add_file(gecos, job, &card,
                                stacked_card(job, get(gecos, job, SSA_ACTIVITY_CARD)));
    }
}

static void hand_over_files(struct gecos *gecos, uint32_t job)
{
    adopt_saved_files(gecos, job);
    add_usual_files(gecos, job);
    FOR_EACH_FILE (pat, job) {
        uint32_t sct = get(gecos, pat, PAT_SCT);

        if (get(gecos, pat, PAT_NEW) && get(gecos, sct, SCT_TYPE) == DEVICE_TYPE_TAPE) {
            tape_begin_reel(gecos, sct, peek(gecos, pat + PAT_SERIAL));
            ios_itym(gecos, MESSAGE_MOUNT, job, "*RDY %s %s ON %s", snumb_of(gecos, job).text,
                     ge_bcd_pair_name(get(gecos, pat, PAT_FILE_CODE)).text,
                     device_name(gecos, sct).text);
        }
        put(gecos, pat, PAT_NEW, false);
    }
}

static void begin(struct gecos *gecos, uint32_t job, uint32_t base, struct limits limits)
{
    put(gecos, job, SSA_LAL, base);
    put(gecos, job, SSA_SIZE, limits.memory_words);
    put(gecos, job, SSA_OPTIONS, job_card(gecos, job, get(gecos, job, SSA_ACTIVITY_CARD)).options);
    put(gecos, job, SSA_LINES, 0);
    put(gecos, job, SSA_LINE_LIMIT, limits.lines);
    put(gecos, job, SSA_REQUESTS, 0);
    gecos_store_time(gecos, job + SSA_USED_TIME, 0);
    gecos_store_time(gecos, job + SSA_LIMIT_TIME, limits.hundredths_of_hour * HUNDREDTH_OF_HOUR_NS);
    gecos_store_time(gecos, job + SSA_LOOP_TIME, NEVER_NS);
    gecos_store_time(gecos, job + SSA_START_TIME, gecos_calendar(gecos).since_midnight_ns);
    gecos_clear(gecos, job + SSA_NOTE, SSA_NOTE_WORDS);
    ios_itym(gecos, MESSAGE_START_OR_FINISH, job, "*SRT %s", activity_name(gecos, job).text);
    hand_over_files(gecos, job);
}

struct wait activity_allocate(struct gecos *gecos, uint32_t job)
{
    if (get(gecos, job, SSA_ABORT))
        return go_to(STEP_CLOSE);
    if (ios_typewriter_is_behind(gecos))
        return wait_for(WAIT_TYPEWRITER, STEP_ALLOCATE);

    struct limits limits = limits_of(gecos, job);
    uint32_t base = allocation_find_memory(gecos, job, limits.memory_words);
    struct gecos_text lack =
        gecos_format("%uK OF MEMORY", limits.memory_words / GECOS_MEMORY_BLOCK_WORDS);

    if (base && add_files_of_cards(gecos, job, &lack)) {
        begin(gecos, job, base, limits);
        return go_to(STEP_TAKE_WORK_AREA);
    }
    FOR_EACH_FILE (pat, job)
        if (get(gecos, pat, PAT_NEW))
            allocation_free_file(gecos, pat);
    if (limits.memory_words > GE_MEMORY_WORDS - SLAVE_MEMORY ||
        (!allocation_may_improve(gecos, job) && !geout_discard_all(gecos))) {
        program_abort(gecos, job, ABORT_NO_RESOURCES, lack.text);
        return go_to(STEP_CLOSE);
    }
    if (!peek(gecos, job + SSA_NOTE))
        ios_itym(gecos, MESSAGE_JOB_DELAYED, job, "*DLY %s FOR %s", activity_name(gecos, job).text,
                 lack.text);
    gecos_store_text(gecos, job + SSA_NOTE, SSA_NOTE_WORDS, lack.text);
    return wait_for(WAIT_RESOURCES, STEP_ALLOCATE);
}
