/* The control cards of a Stretch job: $JOB, $DATA and $END. They are ours. */
#pragma once

#include "lib/base/error.h"
#include "lib/slang/object.h"

struct stretch_job_card {
    char name[SLANG_NAME_LENGTH + 1];
    uint32_t seconds, lines;
    bool no_list;
};

/* Whether the card's text begins with that word: "$DATA". */
bool stretch_card_is(const char *text, const char *word);
/* Errors begin "COLUMN: ". */
bool stretch_parse_job_card(const char *text, struct stretch_job_card *card, struct error *error);
