/* The `glasshouse` command: finds the subcommand, runs it, and reports its error. */
#include "lib/base/alloc.h"
#include "orchestrator/cli/command.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static bool in_family(const struct command *command, const char *family)
{
    size_t length = strlen(family);

    return strncmp(command->name, family, length) == 0 && command->name[length] == ' ';
}

/* Lists all commands, or those of one family ("tape"). False if that has none. */
static bool list_commands(FILE *stream, const char *family)
{
    bool any = false;

    for (const struct command *const *command = commands; *command; command++) {
        if (!(*command)->summary || (family && !in_family(*command, family)))
            continue;
        if (!any)
            fputs("usage: glasshouse COMMAND [OPTION]... [OPERAND]...\n\nCommands:\n", stream);
        fprintf(stream, "  %-18s %s\n", (*command)->name, (*command)->summary);
        any = true;
    }
    if (any)
        fputs("\n'glasshouse COMMAND --help' tells more.\n", stream);
    return any;
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static enum exit_status show_help(const struct command *command)
{
    struct buffer text = {0};

    command_help(command, &text);
    fputs(buffer_text(&text), stdout);
    buffer_free(&text);
    return EXIT_NORMAL;
}

static enum exit_status no_such_command(char **words, size_t count, bool help, struct error *error)
{
    help = help || (count > 1 && asks_for_help(words[1]));
    if (list_commands(help ? stdout : stderr, count ? words[0] : NULL))
        return help ? EXIT_NORMAL : EXIT_BAD_INPUT;
    error_write(error, "there is no command '%s'; 'glasshouse --help' lists them", words[0]);
    return EXIT_BAD_INPUT;
}

static enum exit_status dispatch(char **words, size_t count, struct error *error)
{
    if (count && strcmp(words[0], "--version") == 0) {
        puts("glasshouse " GLASSHOUSE_VERSION);
        return EXIT_NORMAL;
    }

    bool help = count && asks_for_help(words[0]);
    size_t taken;
    struct arguments arguments;

    words += help;
    count -= help;

    const struct command *command = command_find(commands, words, count, &taken);

    if (!command)
        return no_such_command(words, count, help, error);
    if (help)
        return show_help(command);
    if (!arguments_parse(command, words + taken, count - taken, &arguments, error)) {
        error_write(error, "%s; see 'glasshouse %s --help'", error->message, command->name);
        return EXIT_BAD_INPUT;
    }
    return arguments.help ? show_help(command) : command->run(&arguments, error);
}

int main(int argc, char **argv)
{
    struct error error = {""};

    alloc_keep_freed_memory();

    enum exit_status status = dispatch(argv + 1, argc > 0 ? (size_t)argc - 1 : 0, &error);

    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_NORMAL) {
        error_write(&error, "standard output: %s", strerror(errno));
        status = EXIT_FAILED;
    }
    if (status != EXIT_NORMAL && *error.message)
        fprintf(stderr, "glasshouse: %s\n", error.message);
    return (int)status;
}
