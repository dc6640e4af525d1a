/* Events decoded for people: who said what to whom, with the manuals' names for the codes. */
#pragma once

#include "lib/unit/machine.h"
#include "orchestrator/store/transcript.h"

/* What it takes to put names to a transcript's numbers. */
struct decoder {
    struct arena arena;
    Gh__Installation *installation; /* with every device that the branch ever has */
    const struct machine *machine;  /* NULL if this build lacks it */
    struct buffer name, detail;
};

bool decoder_open(struct decoder *decoder, struct store *store, struct error *error);
void decoder_close(struct decoder *decoder);

const char *decoder_unit_name(const struct decoder *decoder, uint32_t unit);
/* The name of a function code of the device that the event goes to or comes from. */
const char *decoder_function_name(const struct decoder *decoder, const Gh__Event *event,
                                  uint32_t function);
/* Fills decoder->name and decoder->detail. */
void decoder_explain(struct decoder *decoder, const struct open_event *opened);

/* "conversation", "monitor_request": the field of Body that is set. */
const char *body_kind_name(const Gh__Body *body);
/* That of a conversation or an answer, else NULL. */
const Gh__Conversation *body_conversation(const Gh__Body *body);

enum {
    EVENT_TRANSFER_INDENT = 26
};

extern const char event_text_heading[];
/* Appends a line, and one more for each channel transfer. Long lists of words are cut unless asked.
 */
void event_write_text(struct decoder *decoder, uint64_t number, const struct open_event *opened,
                      bool all_words, struct buffer *text);
