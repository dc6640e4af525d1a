/* What a program asks of the SDL MCP, besides work on its files. */
#include "mtr/mcp/files.h"

#include <ctype.h>

static mcp_step display, accept;

struct wait mcp_resume(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);

    program->has_asked = program->has_run = false;
    if (program->discontinued)
        return go_to(mcp_eoj);
    gismo_queue_in(mcp->gismo, program->nucleus, RUN_READY_Q);
    return task_done();
}

struct wait mcp_answer(struct mcp *mcp, struct task *task, struct slang_answer answer)
{
    struct interpretation view;

    mcp_interpret(mcp, mcp_program_of(mcp, task), &view);
    slang_answer(&view.host, &answer);
    return mcp_resume(mcp, task);
}

struct wait mcp_answer_done(struct mcp *mcp, struct task *task)
{
    return mcp_answer(mcp, task, (struct slang_answer){.status = SLANG_DONE});
}

struct wait mcp_await_operator(struct mcp *mcp, struct task *task, const char *what,
                               const char *name, struct wait wait)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    char *message = alloc_printf("%s %s", what, name);

    if (!program->has_asked)
        mcp_tell(mcp, program, "%s", message);
    SET_TEXT(program->lack, message);
    program->has_asked = true;
    free(message);
    return wait;
}

struct request_text {
    char text[SLANG_MAX_RECORD + 1];
};

static struct request_text text_of(struct mcp *mcp, const struct task *task)
{
    struct interpretation view;
    struct request_text result;

    mcp_interpret(mcp, mcp_program_of(mcp, task), &view);

    size_t length = slang_request_text(&view.host, &view.request, (uint8_t *)result.text);

    result.text[length] = '\0';
    return result;
}

static struct wait display(struct mcp *mcp, struct task *task)
{
    if (mcp_spo_is_behind(mcp))
        return wait_for(WAIT_SPO, display);
    mcp_tell(mcp, mcp_program_of(mcp, task), "%s", text_of(mcp, task).text);
    return mcp_answer_done(mcp, task);
}

static struct wait accept(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    struct table_text reply = table_text(program->reply, LINE_CHARACTERS);

    if (!program->has_reply)
        return mcp_await_operator(mcp, task, "ACCEPT", "", wait_for(WAIT_REPLY, accept));
    program->has_reply = false;
    for (char *at = reply.text; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return mcp_answer(mcp, task, (struct slang_answer){.record = bytes_of_text(reply.text)});
}

static uint32_t date_number(struct mcp_time now)
{
    enum {
        TWO_DIGITS = 100
    };

    return (now.year % TWO_DIGITS * TWO_DIGITS + now.month) * TWO_DIGITS + now.day;
}

static struct wait serve_request(struct mcp *mcp, struct task *task)
{
    struct slang_request request = mcp_request(mcp, task);

    switch (request.verb) {
    case SLANG_STOP:
        return go_to(mcp_eoj);
    case SLANG_ABORT:
        return MCP_FAIL(mcp, task, "%s", text_of(mcp, task).text);
    case SLANG_DISPLAY:
        return go_to(display);
    case SLANG_ACCEPT:
        return go_to(accept);
    case SLANG_CLOCK:
        return mcp_answer(mcp, task,
                          (struct slang_answer){.number = mcp_time(mcp).since_midnight_ms});
    case SLANG_DATE:
        return mcp_answer(mcp, task, (struct slang_answer){.number = date_number(mcp_time(mcp))});
    case SLANG_WAIT_ANY:
    case SLANG_WAIT:
        return mcp_answer_done(mcp, task);
    default:
        task->file = request.file;
        if (request.file >= mcp_program_of(mcp, task)->files ||
            mcp_file_of(mcp, task)->device >= SLANG_DEVICES ||
            !slang_verb_suits(request.verb, mcp_file_of(mcp, task)->device))
            return MCP_FAIL(mcp, task, "INVALID COMMUNICATE");
        return mcp_serve_file(mcp, task);
    }
}

static struct wait serve_segment_fault(struct mcp *mcp, struct task *task)
{
    const struct mix_entry *program = mcp_program_of(mcp, task);
    const struct system_descriptor *segment =
        mcp_segment(mcp, program, program->fault_kind, program->fault_segment);

    if (!segment)
        return MCP_FAIL(mcp, task, "INVALID SEGMENT");
    task->wanted = mcp_address(mcp, segment);
    return mcp_call(mcp, task, program->fault_kind == SLANG_CODE ? mcp_fetch_code : mcp_fetch_data,
                    mcp_resume);
}

static struct wait serve_error(struct mcp *mcp, struct task *task)
{
    struct interpretation view;
    struct buffer text = {0};

    mcp_interpret(mcp, mcp_program_of(mcp, task), &view);
    slang_explain_error(&view.host, &text);
    mcp_discontinue(mcp, view.program, "%s", buffer_text(&text));
    buffer_free(&text);
    return go_to(mcp_eoj);
}

struct wait mcp_communicate(struct mcp *mcp, struct task *task)
{
    struct mix_entry *program = mcp_program_of(mcp, task);
    uint32_t verb = s_memory_field(mcp->memory, program->nucleus + RSN_VERB);
    uint32_t limit_s = mcp_scheduled(mcp, program)->time_limit_s;

    program->answer_due = false;
    if (program->discontinued)
        return go_to(mcp_eoj);
    if (verb == RSN_VERB_TIME_LIMIT)
        return MCP_FAIL(mcp, task, "EXCEEDED ITS TIME OF %u SECONDS OR %u REQUESTS", limit_s,
                        limit_s * REQUESTS_PER_SECOND);
    if (verb == RSN_VERB_SEGMENT)
        return serve_segment_fault(mcp, task);
    if (verb == RSN_VERB_ERROR)
        return serve_error(mcp, task);
    return mcp_is_compiler(mcp, program) ? go_to(mcp_serve_compiler) : serve_request(mcp, task);
}

const struct step mcp_communicate_steps[] = {
    {"COMMUNICATE", mcp_communicate, MCP_RESIDENT},
    {"RESUME", mcp_resume, MCP_RESIDENT},
    {"ANSWER", mcp_answer_done, MCP_RESIDENT},
    {"DISPLAY", display, MCP_LANGUAGE},
    {"ACCEPT", accept, MCP_LANGUAGE},
    {0},
};
