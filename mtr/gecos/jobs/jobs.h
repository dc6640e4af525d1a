/*
 * The job system around IOS, which is ours: input, allocation, activities, SYSOUT and termination.
 * A job keeps its SSA from its first card until its last line is printed.
 */
#pragma once

#include "lib/gecos/snap.h"
#include "mtr/gecos/jobs/files.h"
#include "mtr/gecos/modules/modules.h"

/* gein.c and geot.c */

step_function gein_read, gein_count, gein_file;
step_function geot_choose, geot_send, geot_advance, geot_end;

/* These three are shared with remote GEIN. `gein` is the program that reads the job. */
/* An SSA for a new job, or 0. */
uint32_t gein_open_job(struct gecos *gecos, uint32_t number);
enum wait_kind gein_take_card(struct gecos *gecos, uint32_t gein, uint32_t job,
                              const struct card *card);
enum wait_kind gein_close_job(struct gecos *gecos, uint32_t gein, uint32_t job);
/* Frees a printed job's SYSOUT file and its SSA. */
void geot_release_job(struct gecos *gecos, uint32_t job);

/* activity.c */

step_function activity_print_banner, activity_find_next, activity_allocate;

static inline uint32_t job_card_count(const struct gecos *gecos, uint32_t job)
{
    return (uint32_t)smaller(get(gecos, job, SSA_CARDS), JOB_MOST_CONTROL_CARDS);
}

static inline enum control_kind job_card_kind(const struct gecos *gecos, uint32_t job,
                                              uint32_t index)
{
    return (enum control_kind)get(gecos, stacked_card(job, index), STACKED_KIND);
}

static inline bool activity_is_gmap(const struct gecos *gecos, uint32_t job)
{
    return job_card_kind(gecos, job, get(gecos, job, SSA_ACTIVITY_CARD)) == CONTROL_GMAP;
}

struct control_card job_card(const struct gecos *gecos, uint32_t job, uint32_t index);
/* "HELLO-02 EXECUTE" */
struct gecos_text activity_name(const struct gecos *gecos, uint32_t job);
bool activity_has_successor(const struct gecos *gecos, uint32_t job);
/* Adds to the activity's processor time. */
void activity_bill(struct gecos *gecos, uint32_t job, uint64_t duration_ns);

/* allocation.c */

/* Where a job could have that much memory, if it gave up its own. 0 if nowhere. */
uint32_t allocation_find_memory(const struct gecos *gecos, uint32_t job, uint32_t words);
/* Gives the job a file for a card, with PAT_NEW set. 0 if that cannot be had now. */
uint32_t allocation_add_file(struct gecos *gecos, uint32_t job, const struct control_card *card,
                             uint32_t stacked);
bool allocation_add_links(struct gecos *gecos, uint32_t pat, uint32_t links);
void allocation_free_file(struct gecos *gecos, uint32_t pat);
/* Saves or frees a file that has been used, as its disposition says. */
void allocation_dispose(struct gecos *gecos, uint32_t job, uint32_t pat);
/* Something has been freed, so those that wait may look again. */
void allocation_wake(struct gecos *gecos);
/* Whether some other job is under way, and so will free what it has. */
bool allocation_may_improve(const struct gecos *gecos, uint32_t job);

/* translator.c */

step_function translator_take_work_area, translator_gather, translator_assemble, translator_load,
    translator_list;

/* termination.c */

step_function termination_finish, termination_abort, termination_dump, termination_report,
    termination_release, termination_close, termination_pass_to_geot;
/* Whether it is too late to abort it. */
bool job_has_finished(const struct gecos *gecos, uint32_t job);
/* "K4 INVALID DCW POINTER" */
struct gecos_text termination_cause(const struct gecos *gecos, uint32_t job);

/*
 * sysout.c. A record's report code is the command that will print or punch it. Those that add
 * several keep their place in SSA_CURSOR, and are called again with the same after a wait.
 */

enum gecos_abort sysout_count_lines(struct gecos *gecos, uint32_t job, uint32_t lines);
/* A record that counts towards the activity's limit, and past it aborts the job. */
enum wait_kind sysout_add(struct gecos *gecos, uint32_t job, const struct ssf_record *record);
/* One of the system's own records, which does not count. */
enum wait_kind sysout_add_free(struct gecos *gecos, uint32_t job, const struct ssf_record *record);
/* The system's own lines, each ended by "\n". "\f" begins a page. */
enum wait_kind sysout_print(struct gecos *gecos, uint32_t job, const char *text);
enum wait_kind sysout_snap(struct gecos *gecos, uint32_t job, struct snap snap, bool counted);
enum wait_kind sysout_close(struct gecos *gecos, uint32_t job);
/* Gives a record of any of the printer's or the punch's media its usual command. */
struct ssf_record sysout_record(struct ssf_record record);

static inline bool sysout_is_card(const struct ssf_record *record)
{
    return record->media == SSF_MEDIA_BINARY_CARD || record->media == SSF_MEDIA_BCD_CARD;
}

void sysout_request(struct gecos *gecos, struct request *request);

/* card_file.c */

/* Whether a request reads a job's own cards with a card reader's commands. */
bool card_file_is_asked(const struct gecos *gecos, const struct request *request);
void card_file_request(struct gecos *gecos, struct request *request);
