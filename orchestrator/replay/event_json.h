/* Events as lines of JSON, and back. docs/transcript.md gives the fields. */
#pragma once

#include "orchestrator/replay/event_text.h"
#include "orchestrator/replay/message_json.h"

/* What the event itself holds, with nothing derived from it. */
json_t *event_plain_json(const struct decoder *decoder, const struct open_event *opened);
/* Appends a line. */
void event_write_json(struct decoder *decoder, uint64_t number, const struct open_event *opened,
                      struct buffer *text);
/* The members that only explain ("event", "function", "detail") are passed over. */
bool event_from_json(const struct decoder *decoder, json_t *json, struct arena *arena,
                     struct open_event *opened, struct error *error);

/* Names event `number`, its unit, the first field that differs, and both values. Either may be
 * empty. */
void event_explain_difference(struct decoder *decoder, uint64_t number, struct bytes recorded,
                              struct bytes replayed, struct error *error);
