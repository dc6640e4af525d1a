/* A watched folder of decks. */
#include "orchestrator/deploy/tray.h"

#include "lib/base/alloc.h"
#include "orchestrator/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

#define PENDING "pending"
#define SUBMITTED "submitted"
#define REJECTED "rejected"
#define REASON_SUFFIX ".error"

enum {
    NAME_BYTES_KEPT = 200 /* which leaves room for a job's number and for suffixes */
};

static const char *const temporary_names[] = {
    ".*", "*~", "#*#", "*.tmp", "*.swp", "*.part", "*.partial", "*.crdownload",
};

static char *keep(struct arena *arena, char *text)
{
    char *kept = arena_string(arena, text);

    free(text);
    return kept;
}

bool tray_open(struct tray *tray, const char *folder, struct error *error)
{
    *tray = (struct tray){folder, -1};
    signal(SIGIO, SIG_IGN); /* sent if a writer comes in the instant that a lease is held */
    if (!folder_make(folder, error))
        return false;
    tray->lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (tray->lock < 0 || faccessat(AT_FDCWD, folder, W_OK, AT_EACCESS) != 0)
        return error_set(error, "%s: %s", folder, strerror(errno));
    return flock(tray->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           error_set(error, "%s: another 'glasshouse watch' has this folder", folder);
}

void tray_close(struct tray *tray)
{
    if (tray->lock >= 0)
        close(tray->lock);
}

static int is_lasting(const struct dirent *entry)
{
    for (size_t i = 0; i < COUNT_OF(temporary_names); i++)
        if (fnmatch(temporary_names[i], entry->d_name, FNM_CASEFOLD) == 0)
            return false;
    return true;
}

static struct tray_files list(const char *folder, struct arena *arena)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_lasting, versionsort);
    struct tray_files files = {
        arena_alloc(arena, count > 0 ? (size_t)count : 1, sizeof *files.items), 0};

    for (int i = 0; i < count; i++) {
        struct tray_file file = {
            .path = keep(arena, alloc_printf("%s/%s", folder, entries[i]->d_name)),
            .name = arena_string(arena, entries[i]->d_name),
        };

        if (lstat(file.path, &file.status) == 0 && !S_ISDIR(file.status.st_mode))
            files.items[files.count++] = file;
        free(entries[i]);
    }
    free(entries);
    return files;
}

struct tray_files tray_list_dropped(const struct tray *tray, struct arena *arena)
{
    return list(tray->folder, arena);
}

struct tray_files tray_list_pending(const struct tray *tray, struct arena *arena)
{
    struct tray_files files = list(keep(arena, alloc_printf("%s/" PENDING, tray->folder)), arena);

    for (struct tray_file *file = files.items; file && file < files.items + files.count; file++) {
        char *end;
        unsigned long number = strtoul(file->name, &end, 10);
        bool numbered = *end == '-' && end[1] && number <= UINT32_MAX;

        file->first_job = numbered ? (uint32_t)number : UINT32_MAX;
        file->name = numbered ? end + 1 : file->name;
    }
    return files;
}

/* The kernel refuses a read lease on a file that is open for writing, but tells only its owner or
 * a process with CAP_LEASE. */
static bool has_writer(const char *path)
{
    int file = open(path, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    bool busy = file >= 0 && fcntl(file, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;

    if (file >= 0)
        close(file);
    return busy;
}

bool tray_file_is_complete(const struct tray_file *file)
{
    const struct stat *then = &file->status;
    struct stat now;

    if (S_ISREG(then->st_mode) && (!then->st_size || has_writer(file->path)))
        return false;
    return lstat(file->path, &now) == 0 && now.st_ino == then->st_ino &&
           now.st_size == then->st_size && now.st_ctim.tv_sec == then->st_ctim.tv_sec &&
           now.st_ctim.tv_nsec == then->st_ctim.tv_nsec;
}

static bool is_taken(const char *path)
{
    struct stat status;
    char *reason = alloc_printf("%s" REASON_SUFFIX, path);
    bool taken = lstat(path, &status) == 0 || lstat(reason, &status) == 0;

    free(reason);
    return taken;
}

/* A path on the shelf that is free, and stays so because of the lock. NULL on failure. */
static const char *find_place(const struct tray *tray, const char *shelf, uint32_t job,
                              const char *name, struct arena *arena, struct error *error)
{
    const char *folder = keep(arena, alloc_printf("%s/%s", tray->folder, shelf));
    const char *number = job ? keep(arena, alloc_printf("%04" PRIu32 "-", job)) : "";
    const char *first =
        keep(arena, alloc_printf("%s/%s%.*s", folder, number, NAME_BYTES_KEPT, name));
    const char *path = first;

    for (unsigned copy = 2; is_taken(path); copy++)
        path = keep(arena, alloc_printf("%s.%u", first, copy));
    return folder_make(folder, error) ? path : NULL;
}

static bool move(const struct tray *tray, struct tray_file *file, const char *path,
                 struct error *error)
{
    if (rename(file->path, path) != 0)
        return error_set(error, "%s: cannot move it to %s: %s", file->path, path, strerror(errno));
    file->path = path;
    fsync(tray->lock); /* run.db survives a loss of power, so this must too */
    return true;
}

bool tray_make_pending(const struct tray *tray, struct tray_file *file, uint32_t first_job,
                       struct arena *arena, struct error *error)
{
    const char *path = find_place(tray, PENDING, first_job, file->name, arena, error);

    file->first_job = first_job;
    return path && move(tray, file, path, error);
}

bool tray_file_as_submitted(const struct tray *tray, struct tray_file *file, uint32_t job,
                            struct arena *arena, struct error *error)
{
    const char *path = find_place(tray, SUBMITTED, job, file->name, arena, error);

    return path && move(tray, file, path, error);
}

bool tray_reject(const struct tray *tray, struct tray_file *file, const char *reason,
                 struct arena *arena, struct error *error)
{
    const char *path = find_place(tray, REJECTED, 0, file->name, arena, error);

    return path &&
           file_write(keep(arena, alloc_printf("%s" REASON_SUFFIX, path)),
                      bytes_of_text(keep(arena, alloc_printf("%s\n", reason))), error) &&
           move(tray, file, path, error);
}
