/* Remote I/O, as the rest of GECOS sees it: .MDNET, .MROUT, and remote GEIN and GEOUT. */
#pragma once

#include "lib/gecos/remote_tables.h"
#include "mtr/gecos/jobs/mme.h"

/* .IDNET: gives a DATANET its tables. */
void mdnet_initialize(struct gecos *gecos, uint32_t sct);
/* Sends every DATANET an ICM about all its calls. False if there is none. */
bool mdnet_tell_all(struct gecos *gecos, enum icm_operation operation);

mme_processor mrout_grout;

/* Whether GEROAD has to wait: for output or an inquiry, but not for a caller's input. */
bool direct_roadblocks(const struct gecos *gecos, uint32_t job);
/* Whether GERELC has a remote request to wait for. */
bool direct_is_awaited(const struct gecos *gecos, uint32_t job);
/* Whether one has ended since this was last asked. */
bool direct_take_news(struct gecos *gecos, uint32_t job);
/* Whether some of the job's output has yet to reach the DATANET. */
bool direct_is_writing(const struct gecos *gecos, uint32_t job);
/* A request whose courtesy call is due, or 0. */
uint32_t direct_call_due(const struct gecos *gecos, uint32_t job);
/* Releases that request, and returns the address to call. */
uint32_t direct_take_call(struct gecos *gecos, uint32_t request);
void direct_cancel_requests(struct gecos *gecos, uint32_t job);
/* Its callers wait for the job's next activity, or are disconnected. */
void direct_release_lines(struct gecos *gecos, uint32_t job, bool job_goes_on);

step_function rgin_read, geout_send;
/* Gives places to the decks that wait for one. */
void rgin_admit(struct gecos *gecos);
/* Keeps a printed job for its station. False if it has none, or is not to be kept. */
bool geout_hold(struct gecos *gecos, uint32_t job);
/* Gives up the output that no line is taking, to free mass storage. False if there is none. */
bool geout_discard_all(struct gecos *gecos);
/* GEPOP's part: does what the lines in the abort request mode ask. */
void remote_serve_aborts(struct gecos *gecos);

/* Appends what a job waits for, if that is a terminal. */
bool remote_show_wait(const struct gecos *gecos, uint32_t job, struct buffer *text);
void remote_show_lines(const struct gecos *gecos, struct buffer *text);
/* For traces: names a conversation with a DATANET by its ICM. */
bool remote_explain(const Gh__Body *body, struct buffer *name, struct buffer *detail);
