/* Starts a page, and asks it things with curl. $PAGE is then its address, and $TOKEN its token. */
#pragma once

#include "tests/support/examples.h"

#define CURL "curl -q -sS --noproxy '*' "
#define WITH_TOKEN "-H \"Authorization: Bearer $TOKEN\" "
/* Followed by a route, and its options. It fails on a refusal. */
#define API CURL "--fail-with-body " WITH_TOKEN "$PAGE/api/"

static inline void note_address(const char *url)
{
    const char *query = strstr(url, "/?token=");

    ck_assert_msg(query, "no address in: %s", url);
    setenv("PAGE", test_printf("%.*s", (int)(query - url), url), 1);
    query += strlen("/?token=");
    setenv("TOKEN", test_printf("%.*s", (int)strcspn(query, "\n"), query), 1);
}

/* The command is a child of the test, and ends with it. */
static inline pid_t start_page(const char *command)
{
    pid_t pid = shell_start("exec glasshouse %s 2>page.log", command);

    shell_await("grep -qs http:// page.log");
    note_address(shell_ok("grep -o 'http://.*' page.log"));
    return pid;
}

static inline pid_t start_live_page(void)
{
    return start_page("up --dir r --inline --pace max --web 0");
}

static inline void await_idle(void)
{
    shell_ok("echo wait | glasshouse console --dir r");
}

#define assert_output(line, expected) ck_assert_str_eq(shell_ok("%s", line), expected)
/* Asks with curl's own options, and leaves the answer in the file "body". */
#define assert_http(options, status)                                                               \
    ck_assert_str_eq(shell(CURL "-o body -w '%%{http_code}' %s", options).out, #status)
