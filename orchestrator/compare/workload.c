/* The decks and installation files of a comparison, and the answers that they should give. */
#include "orchestrator/compare/workload.h"

#include "devices/timing.h"
#include "lib/base/bounds.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/installation_file.h"

#include <stdio.h>

/* A round multiplies by the first and takes the remainder by the second, which fits six digits. */
enum {
    MULTIPLIER = 16807,
    MODULUS = 999983,
};

#define RECORD_MARK " RECORD "

static const char chippewa_deck[] = {
#include "orchestrator/compare/chippewa.job.bytes.h"
};

static const char gecos_deck[] = {
#include "orchestrator/compare/gecos.job.bytes.h"
};

static const char b1700_deck[] = {
#include "orchestrator/compare/b1700.job.bytes.h"
};

/* The MCP's compiler always lists its source, which would keep the printer busy. */
static const char b1700_compilation[] = {
#include "orchestrator/compare/b1700-compile.job.bytes.h"
};

static const char stretch_deck[] = {
#include "orchestrator/compare/stretch.job.bytes.h"
};

const struct contender contenders[CONTENDERS] = {
    {"chippewa", "CDC 6600", "Chippewa", chippewa_deck, NULL},
    {"gecos", "GE-635", "GECOS-III", gecos_deck, NULL},
    {"b1700", "B1700", "MCP II", b1700_deck, b1700_compilation},
    {"stretch", "Stretch", "the 1958 memo", stretch_deck, NULL},
};

static const unsigned same_ms[] = {
    [DEVICE_READER] = 60,
    [DEVICE_PRINTER] = 60,
    [DEVICE_TAPE] = 25,
    [DEVICE_DISK] = 30,
};

struct line {
    char text[CARD_COLUMNS + 1];
};

static uint32_t seed_of(uint32_t job, uint32_t record)
{
    enum {
        STRIDE = 104729 /* any number that scatters them */
    };

    return (job * WORKLOAD_MOST_RECORDS + record) * STRIDE % (MODULUS - 1) + 1;
}

/* By repeated squaring, which is not how the programs do it. */
static uint32_t answer_to(uint32_t seed, uint32_t rounds)
{
    uint64_t answer = seed;

    for (uint64_t power = MULTIPLIER; rounds; rounds /= 2, power = power * power % MODULUS)
        if (rounds % 2)
            answer = answer * power % MODULUS;
    return (uint32_t)answer;
}

/* Columns 31 and 61 begin a word on both machines that have words of characters. */
static struct line line_of(uint32_t job, uint32_t record, uint32_t answer)
{
    struct line line;

    snprintf(line.text, sizeof line.text, " JOB %u" RECORD_MARK "%04u%12s%06u%24s%06u%6s%08u",
             (uint8_t)job % (WORKLOAD_MOST_JOBS + 1), record % (WORKLOAD_MOST_RECORDS + 1), "SEED ",
             seed_of(job, record), "BECOMES ", answer % MODULUS, "",
             record % (WORKLOAD_MOST_RECORDS + 1));
    return line;
}

static size_t count_lines(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += *text == '\n';
    return count;
}

/* Filler, which is spooled and never read, makes up for a shorter program. */
static void append_cards(const struct workload *workload, const char *template, uint32_t job,
                         struct buffer *deck)
{
    size_t longest = 0;

    for (size_t i = 0; i < CONTENDERS; i++)
        longest = larger(longest, count_lines(contenders[i].deck));
    for (uint32_t record = 1; record <= workload->records; record++)
        buffer_printf(deck, "%s\n", line_of(job, record, 0).text);
    for (size_t lines = count_lines(template); lines < longest; lines++)
        buffer_append_text(deck, " FILLER\n");
}

static bool take(const char **text, const char *word)
{
    bool is_there = strncmp(*text, word, strlen(word)) == 0;

    *text += is_there ? strlen(word) : 0;
    return is_there;
}

void workload_deck(const struct workload *workload, const char *template, uint32_t job,
                   struct buffer *deck)
{
    for (const char *rest = template; *rest;) {
        if (take(&rest, "{job}"))
            buffer_printf(deck, "%u", job);
        else if (take(&rest, "{records}"))
            buffer_printf(deck, "%u", workload->records);
        else if (take(&rest, "{work}"))
            buffer_printf(deck, "%u", workload->rounds);
        else if (take(&rest, "{cards}\n"))
            append_cards(workload, template, job, deck);
        else
            buffer_append_char(deck, *rest++);
    }
}

/* A built-in file has each device on one line, in braces. */
static void append_with_same_time(struct bytes line, struct buffer *yaml)
{
    char type_name[CARD_COLUMNS];
    const struct unit_type *type =
        sscanf((const char *)line.data, "%*[ ]- { name: %*s type: %79[^,]", type_name) == 1
            ? catalogue_unit_type(type_name)
            : NULL;

    if (!type || !timing_option(type)) {
        buffer_append(yaml, line.data, line.size);
        return;
    }
    buffer_append(yaml, line.data, line.size - strlen(" }\n"));
    buffer_printf(yaml, ", options: { %s: %u } }\n", timing_option(type), same_ms[type->device]);
}

bool workload_installation(const struct workload *workload, const char *name, struct buffer *yaml,
                           struct error *error)
{
    if (!workload->same_devices)
        return installation_read(name, yaml, error);

    struct buffer built_in = {0};
    bool ok = installation_read(name, &built_in, error);

    for (const char *line = buffer_text(&built_in), *end; (end = strchr(line, '\n'));
         line = end + 1)
        append_with_same_time((struct bytes){(const uint8_t *)line, (size_t)(end + 1 - line)},
                              yaml);
    buffer_free(&built_in);
    return ok;
}

bool workload_check(const struct workload *workload, uint32_t job, const char *listing,
                    struct error *error)
{
    uint32_t found = 0;

    for (const char *line = listing; *line;) {
        size_t length = strcspn(line, "\n\f");

        if (memmem(line, length, RECORD_MARK, strlen(RECORD_MARK))) {
            found++;

            struct line right =
                line_of(job, found, answer_to(seed_of(job, found), workload->rounds));

            if (length != CARD_COLUMNS || memcmp(line, right.text, length) != 0)
                return error_set(error, "job %u printed '%.*s' where '%s' was due", job,
                                 (int)length, line, right.text);
        }
        line += length + (line[length] != '\0');
    }
    return found == workload->records ||
           error_set(error, "job %u printed %u records, not %u", job, found, workload->records);
}
