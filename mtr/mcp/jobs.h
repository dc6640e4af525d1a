/* Jobs and the schedule. */
#pragma once

#include "mtr/mcp/directory.h"

static inline struct job_table_entry *mcp_job(const struct mcp *mcp, uint32_t job)
{
    return ENTRY(mcp->tables->jobs, job);
}

/* Its entry's number, or 0 if the job table or the schedule is too full for another job. */
uint32_t mcp_begin_job(struct mcp *mcp, uint32_t number);
/* Takes a statement that is for the schedule: any before VERB_DATA, or REMOVE or CHANGE. */
void mcp_schedule(struct mcp *mcp, uint32_t job, const struct statement *statement);
/* All of the job has been read, so its first program may begin. */
void mcp_release_job(struct mcp *mcp, uint32_t job);
/* Its later programs are dropped. The first reason given ends its listing. */
__attribute__((format(printf, 3, 4))) void mcp_abort_job(struct mcp *mcp, uint32_t job,
                                                         const char *format, ...);
/* Whether a job that came before this one has not yet passed that phase. */
bool mcp_has_older_job(const struct mcp *mcp, uint32_t job, enum job_phase last_phase);
/* Begins the next program if it can, and passes finished jobs to the printers. */
void mcp_review_schedule(struct mcp *mcp);
/* Does a REMOVE or a CHANGE, and says how it went. */
void mcp_alter_directory(struct mcp *mcp, uint32_t job, enum verb verb, const char *name,
                         const char *new_name);

/* A label of two parts, as in DUCK/SOUP, marks a file or a tape that outlasts its job. */
static inline bool mcp_label_is_lasting(const char *label)
{
    return strchr(label, '/');
}

/* A deck's order: the serial of the schedule entry that it follows, then its place in the job. */
static inline uint32_t mcp_deck_order(uint32_t serial, uint32_t place)
{
    return (serial * JOB_MOST_DECKS + place % JOB_MOST_DECKS) & S_FIELD_MASK;
}
