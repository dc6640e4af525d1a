/* Programs in the mix: their beginning, their communicates and their end. */
#pragma once

#include "cpu/slang/interpreter.h"
#include "mtr/mcp/jobs.h"

/* Why a program is in the SCQ, besides a READ or WRITE that the micro MCP has passed on. */
enum {
    RSN_VERB_REQUEST = RSN_VERB_WRITE + 1,
    RSN_VERB_SEGMENT,
    RSN_VERB_ERROR,
    RSN_VERB_TIME_LIMIT, /* or DS */
};

enum {
    REQUESTS_PER_SECOND = 200 /* of a time limit */
};

static inline uint32_t mcp_mix_number(const struct mcp *mcp, const struct mix_entry *program)
{
    return NUMBER_OF(mcp->tables->mix, program);
}

static inline struct task *mcp_task_of(const struct mcp *mcp, const struct mix_entry *program)
{
    return ENTRY(mcp->tables->tasks, mcp_mix_number(mcp, program));
}

static inline struct schedule_entry *mcp_scheduled(const struct mcp *mcp,
                                                   const struct mix_entry *program)
{
    return ENTRY(mcp->tables->schedule, program->scheduled);
}

static inline bool mcp_is_compiler(const struct mcp *mcp, const struct mix_entry *program)
{
    return mcp_scheduled(mcp, program)->verb == VERB_COMPILE;
}

/* An entry of one of its dictionaries, or NULL if it has no such segment. */
struct system_descriptor *mcp_segment(const struct mcp *mcp, const struct mix_entry *program,
                                      enum slang_segment_kind kind, uint32_t number);

/* boj.c and eoj.c. */

/* Starts BOJ, unless the mix is full or another BOJ is under way. */
void mcp_begin_program(struct mcp *mcp, struct schedule_entry *entry);
mcp_step mcp_eoj;
/* Says something about a program, after its name and mix number. */
__attribute__((format(printf, 3, 4))) void
mcp_tell(struct mcp *mcp, const struct mix_entry *program, const char *format, ...);
/* DS: the program goes to EOJ as soon as no I/O is being done for it, and its job is aborted. */
__attribute__((format(printf, 3, 4))) void
mcp_discontinue(struct mcp *mcp, struct mix_entry *program, const char *format, ...);
void mcp_heed_discontinuation(struct mcp *mcp, struct mix_entry *program);
/* The same from a step of the program's own task. */
#define MCP_FAIL(mcp, task, ...)                                                                   \
    (mcp_discontinue(mcp, mcp_program_of(mcp, task), __VA_ARGS__), go_to(mcp_eoj))
/* Waits for disk space while an older job may give some back, and otherwise fails. */
struct wait mcp_await_disk(struct mcp *mcp, struct task *task, mcp_step *again);

/* reinstate.c. */

/* Runs the program that has the processor. */
void mcp_reinstate(struct mcp *mcp, struct mix_entry *program, uint64_t until_ns);
/* Takes the processor from a program if an MCP, or a program of higher priority, wants it. */
void mcp_interrupt_if_due(struct mcp *mcp);
/* Returns to the ready queue a program that ST or a swap kept out of it. */
void mcp_release_program(struct mcp *mcp, struct mix_entry *program);
void mcp_set_priority(struct mcp *mcp, struct mix_entry *program, uint32_t priority);

/* A program as its interpreter sees it. The host points into the structure, so do not copy it. */
struct interpretation {
    struct mcp *mcp;
    struct mix_entry *program;
    struct slang_host host;
    struct slang_request request; /* its verb is SLANG_VERBS if there is none */
};

void mcp_interpret(struct mcp *mcp, struct mix_entry *program, struct interpretation *view);
struct slang_request mcp_request(struct mcp *mcp, const struct task *task);
/* Describes a READ or WRITE in the nucleus, for the micro MCP. */
void mcp_describe_transfer(struct mcp *mcp, struct mix_entry *program, const struct fib *fib,
                           const struct slang_request *request);

/* communicate.c. */

/* The first step for a program that has come out of the SCQ. */
mcp_step mcp_communicate;
/* Makes the program ready, with or without an answer to its request. */
mcp_step mcp_resume;
struct wait mcp_answer(struct mcp *mcp, struct task *task, struct slang_answer answer);
mcp_step mcp_answer_done;
/* Says once what the program lacks, and waits for it. */
struct wait mcp_await_operator(struct mcp *mcp, struct task *task, const char *what,
                               const char *name, struct wait wait);

/* compile.c. */

/* Its PPB, which cold start writes on the disk. */
void mcp_describe_compiler(struct slang_program *compiler);
/* The compiler's use of the processor. False if it needs the MCP, and RSN_VERB says for what. */
bool mcp_run_compiler(struct mcp *mcp, struct mix_entry *program, uint32_t *verb);
mcp_step mcp_serve_compiler;
/* Frees the work area, if the program has it. */
void mcp_release_compiler(struct mcp *mcp, const struct mix_entry *program);
