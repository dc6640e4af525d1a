/* The console routine: messages to the operator, and the operator's commands. */
#include "mtr/stretch/supervisor.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#define COMMANDS "JOBS, ANSWER JOB TEXT, OR ABORT JOB"

enum command_kind {
    COMMAND_JOBS,
    COMMAND_ANSWER,
    COMMAND_ABORT,
    COMMAND_KINDS,
};

struct command {
    enum command_kind kind;
    struct sp_text job, text;
};

static void capitalize(char *text)
{
    for (; *text; text++)
        *text = (char)toupper((unsigned char)*text);
}

/* With the typewriter out of order for long enough, a message may find no room and be lost. */
void sp_tell(struct sp *sp, const char *format, ...)
{
    struct sp_tables *tables = sp->tables;
    char *message = tables->messages[(tables->first_message + tables->message_count) % SP_MESSAGES];
    va_list arguments;

    if (tables->message_count >= SP_MESSAGES)
        return;
    va_start(arguments, format);
    vsnprintf(message, STRETCH_TYPED_COLUMNS, format, arguments);
    va_end(arguments);
    capitalize(message);
    tables->message_count++;
    sp_wake(sp, SP_AWAITS_WORK);
}

bool sp_console_keeps_up(const struct sp *sp)
{
    return sp->tables->message_count < SP_MESSAGES / 4;
}

/* Passes the word and the blanks before it. */
static struct sp_text take_word(const char **line)
{
    const char *word = *line + strspn(*line, " ");

    *line = word + strcspn(word, " ");
    return sp_text(word, (size_t)(*line - word));
}

static bool parse(const char *typed, struct command *command)
{
    static const char *const words[COMMAND_KINDS] = {"JOBS", "ANSWER", "ABORT"};
    struct sp_text line = sp_text(typed, STRETCH_TYPED_COLUMNS);
    const char *rest = line.text;

    capitalize(line.text);

    struct sp_text word = take_word(&rest);

    command->job = take_word(&rest);
    command->text = sp_text(rest + strspn(rest, " "), STRETCH_TYPED_COLUMNS);
    for (command->kind = 0; command->kind < COMMAND_KINDS; command->kind++)
        if (strcmp(word.text, words[command->kind]) == 0)
            return (command->kind == COMMAND_JOBS) == !*command->job.text &&
                   (command->kind == COMMAND_ANSWER || !*command->text.text);
    return false;
}

bool sp_check_line(const char *line, struct error *error)
{
    if (strlen(line) > STRETCH_TYPED_COLUMNS)
        return error_set(error, "a line has at most %d characters", STRETCH_TYPED_COLUMNS);
    return parse(line, &(struct command){0}) ||
           error_set(error, "the supervisor takes JOBS, ANSWER job text, or ABORT job, where a job "
                            "is its number or name");
}

/* Of several with one name, the oldest. */
static struct sp_program *find_job(const struct sp *sp, const char *word)
{
    struct sp_program *found = NULL;
    char *end;
    uint64_t number = strtoull(word, &end, 10);

    FOR_EACH_PP (job, SP_FIRST_JOB)
        if (sp_step_of(job) != STEP_FREE && sp_step_of(job) != STEP_FINISHED &&
            (*end ? strcmp(SP_TEXT(job->name), word) == 0 : job->job == number) &&
            (!found || job->serial < found->serial))
            found = job;
    return found;
}

static void list_jobs(struct sp *sp)
{
    struct buffer text = {0};

    FOR_EACH_PP (job, SP_FIRST_JOB)
        if (sp_step_of(job) != STEP_FREE) {
            buffer_truncate(&text, 0);
            sp_show_state(sp->tables, job, &text);
            sp_tell(sp, "%" PRIu64 " %s %s", job->job, SP_TEXT(job->name), buffer_text(&text));
        }
    if (!text.size)
        sp_tell(sp, "NO JOBS");
    buffer_free(&text);
}

static void answer(struct sp *sp, struct sp_program *job, const char *text)
{
    struct sp_loaded loaded;

    if (job->wait != SP_AWAITS_OPERATOR) {
        sp_tell(sp, "%" PRIu64 " %s HAS ASKED NOTHING", job->job, SP_TEXT(job->name));
    } else if (sp_find_program(sp, job, &loaded)) {
        slang_answer(&loaded.host, &(struct slang_answer){.record = bytes_of_text(text)});
        job->wait = SP_READY;
    }
}

void sp_take_line(struct sp *sp, const char *line)
{
    struct command command;
    bool parsed = parse(line, &command);
    struct sp_program *job = find_job(sp, command.job.text);

    if (!parsed)
        sp_tell(sp, "TYPE " COMMANDS);
    else if (command.kind == COMMAND_JOBS)
        list_jobs(sp);
    else if (!job)
        sp_tell(sp, "NO JOB %s IS UNDER WAY", command.job.text);
    else if (command.kind == COMMAND_ANSWER)
        answer(sp, job, command.text.text);
    else
        sp_abort(sp, job, "BY THE OPERATOR");
}

void sp_listen(struct sp *sp, struct sp_program *pp)
{
    struct sp_tables *tables = sp->tables;
    const char *message = tables->messages[tables->first_message % SP_MESSAGES];
    struct bytes out = {(const uint8_t *)message, strnlen(message, STRETCH_TYPED_COLUMNS)};
    struct bytes in = {sp_spool_buffer(sp, pp, SP_CARDS), STRETCH_TYPED_COLUMNS};

    if (tables->keyboard_due && tables->message_count < SP_MESSAGES / 2) {
        if (sp_request_system(sp, pp, SP_TYPEWRITER, STRETCH_READ, in, 0)) {
            tables->keyboard_due = false;
            sp_go(pp, STEP_OBEY);
        }
    } else if (!tables->message_count) {
        pp->wait = SP_AWAITS_WORK;
    } else if (sp_request_system(sp, pp, SP_TYPEWRITER, STRETCH_WRITE, out, 0)) {
        sp_go(pp, STEP_TYPED);
    }
}

void sp_typed(struct sp *sp, struct sp_program *pp)
{
    bool was_behind = !sp_console_keeps_up(sp);

    sp->tables->first_message++;
    sp->tables->message_count = smaller(sp->tables->message_count - 1, SP_MESSAGES);
    if (was_behind)
        sp_wake(sp, SP_AWAITS_RESOURCES);
    sp_go(pp, STEP_LISTEN);
}

void sp_obey(struct sp *sp, struct sp_program *pp)
{
    if (pp->status == STRETCH_END_OF_OPERATION) {
        sp->tables->keyboard_due = true;
        sp_take_line(sp, sp_text((const char *)sp_spool_buffer(sp, pp, SP_CARDS), pp->count).text);
    }
    sp_go(pp, STEP_LISTEN);
}
