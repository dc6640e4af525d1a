/* The $JOB card. */
#include "lib/stretch/job_card.h"

#include <stdlib.h>

#define SEPARATORS " ,"
#define DIGITS "0123456789"

enum {
    USUAL_SECONDS = 60,
    MOST_SECONDS = 86400,
    USUAL_LINES = 20000,
    MOST_LINES = 100000,
};

bool stretch_card_is(const char *text, const char *word)
{
    size_t length = strlen(word);

    return strcspn(text, SEPARATORS) == length && strncmp(text, word, length) == 0;
}

static const char *next_word(const char *word)
{
    word += strcspn(word, SEPARATORS);
    return word + strspn(word, SEPARATORS);
}

static bool read_limit(const char *word, const char *key, uint32_t most, uint32_t *limit)
{
    if (strncmp(word, key, strlen(key)) != 0)
        return false;

    const char *digits = word + strlen(key);
    unsigned long value = strtoul(digits, NULL, 10);

    *limit = (uint32_t)value;
    return strspn(digits, DIGITS) == strcspn(digits, SEPARATORS) && *digits != ' ' && value >= 1 &&
           value <= most;
}

bool stretch_parse_job_card(const char *text, struct stretch_job_card *card, struct error *error)
{
    const char *word = next_word(text);
    size_t length = strcspn(word, SEPARATORS);

    *card = (struct stretch_job_card){.seconds = USUAL_SECONDS, .lines = USUAL_LINES};
    if (!stretch_card_is(text, "$JOB"))
        return error_set(error, "1: a job begins with a card such as $JOB NAME");
    if (!length || length > SLANG_NAME_LENGTH ||
        strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ" DIGITS) != length)
        return error_set(error, "%td: a job's name is 1 to %d letters and digits",
                         length ? word - text + 1 : (ptrdiff_t)sizeof "$JOB ", SLANG_NAME_LENGTH);
    memcpy(card->name, word, length);
    while (*(word = next_word(word))) {
        if (stretch_card_is(word, "NOLIST"))
            card->no_list = true;
        else if (!read_limit(word, "TIME=", MOST_SECONDS, &card->seconds) &&
                 !read_limit(word, "LINES=", MOST_LINES, &card->lines))
            return error_set(error, "%td: expected TIME=1 to %d, LINES=1 to %d, or NOLIST",
                             word - text + 1, MOST_SECONDS, MOST_LINES);
    }
    return true;
}
