/* Reading a library's source, with the texts that it calls. */
#include "tools/library/texts.h"

#include "lib/base/alloc.h"

#include <ctype.h>
#include <stdio.h>

static const char call[] = "*CALL ";

static bool take_line(const char *folder, char *line, struct buffer *source)
{
    buffer_append_text(source, line);
    if (strncmp(line, call, strlen(call)) != 0)
        return true;
    for (char *at = line; *at; at++)
        *at = (char)(*at == '\n' ? '\0' : tolower(*at));
    return library_read_text(folder, line + strlen(call), source);
}

bool library_read_text(const char *folder, const char *name, struct buffer *source)
{
    char *path = alloc_printf("%s/%s.compass", folder, name), *line = NULL;
    FILE *file = fopen(path, "r");
    size_t capacity = 0;
    bool good = file != NULL;

    if (!file)
        perror(path);
    while (good && getline(&line, &capacity, file) > 0)
        good = take_line(folder, line, source);
    if (file)
        fclose(file);
    free(line);
    free(path);
    return good;
}
