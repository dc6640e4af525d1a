/* A recorded run stopped at some moment, to be looked into and moved backwards and forwards. */
#pragma once

#include "orchestrator/replay/event_text.h"
#include "orchestrator/replay/replay.h"

struct examiner {
    struct store *store;
    struct decoder *decoder;
    struct driver driver;
    struct replay replay;
    struct moment end;
};

bool examiner_open(struct examiner *examiner, struct store *store, struct decoder *decoder,
                   uint64_t time_ns, struct error *error);
/*
 * For a run that grows, and whose store is opened anew each time: goes to `limit`, in a run that
 * now reaches `end`. It begins with an examiner that is zeroed or closed, but for its decoder.
 */
bool examiner_move(struct examiner *examiner, struct store *store, struct moment end,
                   struct moment limit, struct error *error);
void examiner_close(struct examiner *examiner);

/* Obeys one line, such as "fnt", "memory 200 20" or "back 5", and appends what it shows. */
bool examiner_obey(struct examiner *examiner, const char *line, struct buffer *text,
                   struct error *error);
