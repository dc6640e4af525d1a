/* Lines of verbs, from a script or the console, turned into orders. */
#include "lib/base/alloc.h"
#include "orchestrator/cli/verb.h"
#include "orchestrator/files.h"
#include "orchestrator/live/order_check.h"
#include "orchestrator/time_text.h"

#include <ctype.h>
#include <libgen.h>

#define BLANKS " \t"

enum {
    SCRIPT_MAX_BYTES = 1024 * 1024
};

static const struct command *const verbs[] = {
    &submit_verb.command,
    &type_verb.command,
    &mount_verb.command,
    &unload_verb.command,
    &move_verb.command,
    &feed_verb.command,
    &kill_verb.command,
    &attach_verb.command,
    &inject_verb.command,
    &checkpoint_verb.command,
    &pause_verb.command,
    &step_verb.command,
    &resume_verb.command,
    &pace_verb.command,
    &status_verb.command,
    &down_verb.command,
    NULL,
};

void verbs_describe(struct buffer *text)
{
    for (const struct command *const *verb = verbs; *verb; verb++)
        buffer_printf(text, "  %-10s %-12s %s\n", (*verb)->name,
                      (*verb)->operands ? (*verb)->operands : "", (*verb)->summary);
    buffer_append_text(
        text, "  at         TIME         wait for a time since deadstart, or for +TIME more\n"
              "  expect     TEXT         wait until the console or a printer shows it\n"
              "  wait                    wait until the machine has nothing more to do\n");
}

Gh__Order *order_list_add(struct order_list *list, Gh__Order__KindCase kind, const char *unit)
{
    Gh__Order *order = message_new(&list->arena, &gh__order__descriptor);

    order->kind_case = kind;
    order->unit = arena_string(&list->arena, unit);
    order->wait = message_new(&list->arena, &gh__empty__descriptor);
    ARENA_PUSH(&list->arena, list->orders, list->count, order);
    return order;
}

/* Cuts the next word out of the line, as a shell would but with no escapes. NULL after the last. */
static bool take_word(char **line, char **word, struct error *error)
{
    char *from = *line + strspn(*line, BLANKS), *to = from, quote = '\0';

    *word = *from && *from != '#' ? from : NULL;
    if (!*word)
        return true;
    for (; *from && (quote || !strchr(BLANKS, *from)); from++) {
        if (*from == quote)
            quote = '\0';
        else if (!quote && (*from == '"' || *from == '\''))
            quote = *from;
        else
            *to++ = *from;
    }
    *line = *from ? from + 1 : from;
    *to = '\0';
    return !quote || error_set(error, "a closing %c is missing", quote);
}

/* The rest of the line as it stands, less the blanks and the quotes around it. */
static char *take_text(char *line)
{
    char *text = line + strspn(line, BLANKS);
    size_t length = strlen(text);

    while (length && strchr(BLANKS, text[length - 1]))
        length--;
    if (length > 1 && (*text == '"' || *text == '\'') && text[length - 1] == *text) {
        text++;
        length -= 2;
    }
    text[length] = '\0';
    return text;
}

static bool add_verb(struct order_list *list, char *name, char *line, struct error *error)
{
    char **words = NULL, *word;
    size_t count = 0, taken;
    const struct command *command = command_find(verbs, &name, 1, &taken);
    struct arguments arguments;

    if (!command) {
        error_write(error, "there is no verb '%s'; the verbs are: at expect wait", name);
        for (const struct command *const *verb = verbs; *verb; verb++)
            error_write(error, "%s %s", error->message, (*verb)->name);
        return false;
    }
    for (;;) {
        if (!take_word(&line, &word, error))
            return false;
        if (!word)
            break;
        ARENA_PUSH(&list->arena, words, count, word);
    }
    if (!arguments_parse(command, words, count, &arguments, error))
        return false;
    if (arguments.help || argument(&arguments, "dir"))
        return error_set(error, "--help and --dir are for the command line: 'glasshouse %s --help'",
                         name);
    return ((const struct verb *)command)->build(&arguments, list, error);
}

static bool add_at(struct order_list *list, char **line, struct error *error)
{
    Gh__Time *time = message_new(&list->arena, &gh__time__descriptor);
    char *word;

    if (!take_word(line, &word, error))
        return false;
    if (!word)
        return error_set(error, "at needs a time");
    time->relative = *word == '+';
    order_list_add(list, GH__ORDER__KIND_AT, "")->at = time;
    return time_parse(word + time->relative, &time->ns, error);
}

static bool add_text(struct order_list *list, Gh__Order__KindCase kind, const char *verb,
                     char *line, struct error *error)
{
    char *text = take_text(line);

    order_list_add(list, kind, "")->expect = text; /* `type` is the same member of the union */
    return *text || error_set(error, "%s needs a text", verb);
}

bool order_list_add_line(struct order_list *list, const char *whole, struct error *error)
{
    char *line = arena_string(&list->arena, whole), *verb;

    for (;;) {
        if (!take_word(&line, &verb, error))
            return false;
        if (!verb)
            return true;
        for (char *at = verb; *at; at++)
            *at = (char)tolower((unsigned char)*at);
        if (strcmp(verb, "at") != 0)
            break;
        if (!add_at(list, &line, error))
            return false;
    }
    if (strcmp(verb, "type") == 0 || strcmp(verb, "expect") == 0)
        return add_text(list, *verb == 't' ? GH__ORDER__KIND_TYPE : GH__ORDER__KIND_EXPECT, verb,
                        line, error);
    if (strcmp(verb, "wait") != 0)
        return add_verb(list, verb, line, error);
    order_list_add(list, GH__ORDER__KIND_WAIT, "");
    return take_word(&line, &verb, error) &&
           (!verb || error_set(error, "wait takes nothing; 'at +%s' waits for a time", verb));
}

bool order_list_add_script(struct order_list *list, const char *path,
                           const Gh__Installation *installation, struct error *error)
{
    Gh__Installation *growing = installation_copy(&list->arena, installation);
    struct buffer text = {0};
    bool ok = file_read_text(path, SCRIPT_MAX_BYTES, &text, error);
    char *rest = (char *)text.data;

    list->base = dirname(arena_string(&list->arena, path));
    for (size_t number = 1; ok && rest; number++) {
        char *place = alloc_printf("%s:%zu", path, number);
        size_t first = list->count;

        ok = order_list_add_line(list, strsep(&rest, "\n"), error);
        for (size_t i = first; ok && i < list->count; i++) {
            list->orders[i]->place = arena_string(&list->arena, place);
            ok = order_check(list->orders[i], growing, &list->arena, error);
        }
        if (!ok)
            error_write_place(error, "%s", place);
        free(place);
    }
    buffer_free(&text);
    return ok;
}
