/* One workload on all four installations: the runs, and what is said and drawn of them. */
#pragma once

#include "lib/base/duration.h"
#include "orchestrator/compare/measures.h"
#include "orchestrator/compare/workload.h"
#include "orchestrator/exit_status.h"

/* The decks go in the readers then, when every machine has started up and is idle. */
#define COMPARISON_START_NS (60 * SECOND_NS)

struct comparison {
    struct workload workload;
    struct result {
        struct measures whole;
        struct measures empty; /* of the same jobs with no records */
    } results[CONTENDERS];
};

/*
 * Runs the workload, checks every listing, and fills the results, which start as zeros. The runs
 * are kept in `folder`, unless that is NULL. A wrong listing is EXIT_ABORTED.
 */
enum exit_status comparison_run(struct comparison *comparison, const char *folder,
                                struct error *error);
void comparison_free(struct comparison *comparison);

/* Each of these appends. The caption is a line with no newline: "3 jobs of 200 records, ...". */
void comparison_caption(const struct comparison *comparison, struct buffer *text);
void comparison_table(const struct comparison *comparison, struct buffer *text);
void comparison_json(const struct comparison *comparison, struct buffer *text);
void comparison_svg(const struct comparison *comparison, struct buffer *svg);
