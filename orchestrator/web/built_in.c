/* The routes for files that are built into the command: the page itself, and the example decks. */
#include "lib/base/alloc.h"
#include "orchestrator/web/exchange.h"

#define ASSETS "orchestrator/web/assets"

static const struct built_in {
    const char *path; /* from the top of the source */
    const char *text;
} files[] = {
#include "orchestrator/web/built_in.bytes.h"
};

/* Takes the path. */
static bool send_file(struct exchange *exchange, char *path)
{
    const struct built_in *found = NULL;

    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strcmp(files[i].path, path) == 0)
            found = &files[i];
    free(path);
    if (found)
        buffer_append_text(&exchange->body, found->text);
    error_write(&exchange->error, "there is no such file");
    return found || exchange_fail(exchange, MHD_HTTP_NOT_FOUND);
}

bool answer_file(struct exchange *exchange, const char *path)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".svg", "image/svg+xml"},
    };

    if (strcmp(path, "/") == 0)
        path = "/index.html";

    const char *suffix = strrchr(path, '.');

    for (size_t i = 0; suffix && i < COUNT_OF(types); i++)
        if (strcmp(suffix, types[i][0]) == 0)
            exchange->type = types[i][1];
    return send_file(exchange, alloc_printf(ASSETS "%s", path));
}

bool answer_examples(struct exchange *exchange)
{
    char *folder = alloc_printf("examples/%s/", exchange->web->machine->name);
    json_t *names = json_array();

    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strncmp(files[i].path, folder, strlen(folder)) == 0)
            json_array_append_new(names, json_text(files[i].path + strlen(folder)));
    free(folder);
    return exchange_send_json(exchange, names);
}

bool answer_example(struct exchange *exchange)
{
    return send_file(exchange, alloc_printf("examples/%s/%s", exchange->web->machine->name,
                                            exchange_text(exchange, "name", "")));
}
