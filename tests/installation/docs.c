/* README.md and docs/: their links lead somewhere, and the references leave nothing out. */
#include "lib/base/buffer.h"
#include "orchestrator/catalogue.h"
#include "orchestrator/cli/command.h"
#include "tests/support/shell.h"

#include <ctype.h>
#include <libgen.h>
#include <unistd.h>

/* The page without its fenced blocks, in which nothing is a link or a heading. */
static char *prose_of(const char *path)
{
    char *rest = test_printf("%s", test_read_file(path));
    struct buffer prose = {0};
    bool fenced = false;

    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (strncmp(line, "```", strlen("```")) == 0)
            fenced = !fenced;
        else if (!fenced)
            buffer_printf(&prose, "%s\n", line);
    }
    rest = test_printf("%s", buffer_text(&prose));
    buffer_free(&prose);
    return rest;
}

/* As GitHub makes it: small letters, with hyphens for blanks and no other punctuation. */
static const char *anchor_of(const char *heading)
{
    char *anchor = test_printf("%s", heading), *end = anchor;

    for (const char *at = heading + strspn(heading, "# "); *at; at++)
        if (isalnum((unsigned char)*at) || strchr(" -_", *at))
            *end++ = (char)(*at == ' ' ? '-' : tolower(*at));
    *end = '\0';
    return anchor;
}

static bool has_anchor(const char *path, const char *anchor)
{
    char *rest = prose_of(path);

    for (const char *line; (line = strsep(&rest, "\n"));)
        if (*line == '#' && strcmp(anchor_of(line), anchor) == 0)
            return true;
    return false;
}

static bool leads_somewhere(const char *page, const char *link)
{
    char *anchor = test_printf("%s", link);
    const char *file = strsep(&anchor, "#");
    const char *path = *file ? test_printf("%s/%s", dirname(test_printf("%s", page)), file) : page;

    return access(path, F_OK) == 0 && (!anchor || has_anchor(path, anchor));
}

TEST(every_relative_link_and_anchor_resolves)
{
    char *pages = test_printf("%s", shell_ok("find \"$GLASSHOUSE_SOURCE\"/{README.md,docs} "
                                             "-name '*.md'"));
    const char *broken = "";
    size_t links = 0;

    for (const char *page; *(page = strsep(&pages, "\n"));) {
        for (const char *at = prose_of(page); (at = strstr(at, "]("));) {
            at += strlen("](");

            const char *link = test_printf("%.*s", (int)strcspn(at, ")"), at);

            links++;
            if (!strstr(link, "://") && !leads_somewhere(page, link))
                broken = test_printf("%s\n%s: %s", broken, page, link);
        }
    }
    ck_assert_uint_gt(links, 0);
    ck_assert_msg(!*broken, "broken links:%.3000s", broken);
}

static void assert_named(const char *page, const char *name)
{
    ck_assert_msg(strstr(test_read_file(test_source_path(page)), test_printf("`%s`", name)),
                  "%s does not name `%s`", page, name);
}

TEST(every_command_in_the_help_is_in_the_reference)
{
    for (const struct command *const *command = commands; *command; command++)
        if ((*command)->summary)
            assert_named("docs/commands.md", (*command)->name);
}

TEST(every_device_type_and_option_is_in_the_reference)
{
    for (const struct unit_type *const *type = catalogue_unit_types; *type; type++) {
        if ((*type)->device)
            assert_named("docs/installations.md", (*type)->name);
        for (const struct option_rule *rule = (*type)->options; rule && rule->name; rule++)
            assert_named("docs/installations.md", rule->name);
    }
}
