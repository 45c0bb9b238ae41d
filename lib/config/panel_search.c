/* Where profiles are kept. */
#include "base/cleanup.h"
#include "base/file.h"
#include "base/text.h"
#include "config/panel.h"
#include "paths.h"

#include <dirent.h>
#include <string.h>
#include <strings.h>

#define SUFFIX ".conf"

/* The file of each profile, in order of id. */
struct profile_files {
    size_t count;
    size_t capacity;
    struct profile_file {
        char id[PANEL_ID_SIZE];
        char path[2 * DEVICE_NAME_SIZE];
        size_t rank; /* of those with one id, the lowest wins */
    } * at;
    const char *directory; /* after a failure, the one that could not be listed */
};

static void closedirp(DIR *const *directory)
{
    if (*directory)
        closedir(*directory);
}

const char *panel_first_dir(const char *first_dir)
{
    const char *named = first_dir ?: getenv("INVERTERD_PANEL_DIR");

    return named && *named ? named : LOCAL_PANEL_DIR;
}

/* Passes over a file that is no profile. */
static int add_file(struct profile_files *files, const char *name)
{
    const char *suffix = strrchr(name, '.');
    struct profile_file file = {.rank = files->count};

    if (name[0] == '.' || !suffix || strcasecmp(suffix, SUFFIX) != 0 ||
        !TEXT_SET(file.id, "%.*s", (int)(suffix - name), name))
        return 0;
    text_lower(file.id);
    if (!TEXT_SET(file.path, "%s/%s", files->directory, name))
        return -ENAMETOOLONG;

    if (files->count == files->capacity) {
        const size_t capacity = MAX(2 * files->capacity, 16);
        void *larger = reallocarray(files->at, capacity, sizeof(*files->at));

        if (!larger)
            return -ENOMEM;
        files->at = larger;
        files->capacity = capacity;
    }
    files->at[files->count++] = file;
    return 0;
}

static int add_directory(struct profile_files *files, const char *path, bool must_exist)
{
    CLEANUP(closedirp) DIR *directory = opendir(path);
    const struct dirent *entry;
    int r = 0;

    files->directory = path;
    /* Passing over a directory would silently swap a local profile for the shipped one. */
    if (!directory)
        return errno == ENOENT && !must_exist ? 0 : negative_errno();
    while (r == 0 && (entry = readdir(directory)))
        r = add_file(files, entry->d_name);
    return r;
}

static int by_id_and_rank(const void *left, const void *right)
{
    const struct profile_file *a = left, *b = right;

    return strcmp(a->id, b->id) ?: (a->rank > b->rank) - (a->rank < b->rank);
}

/* After a failure it still has the files that were found until then. */
static int profile_files_init(struct profile_files *files, const char *first_dir)
{
    const char *const paths[] = {first_dir ?: getenv("INVERTERD_PANEL_DIR"), LOCAL_PANEL_DIR,
                                 PANEL_DIR};
    size_t kept = 0;
    int r = 0;

    *files = (struct profile_files){0};
    for (size_t i = 0; i < ARRAY_SIZE(paths) && r == 0; i++)
        if (paths[i])
            r = add_directory(files, paths[i], paths[i] == first_dir);

    if (files->count > 0)
        qsort(files->at, files->count, sizeof(*files->at), by_id_and_rank);
    for (size_t i = 0; i < files->count; i++)
        if (kept == 0 || !text_equal(files->at[i].id, files->at[kept - 1].id))
            files->at[kept++] = files->at[i];
    files->count = kept;
    return r;
}

static void profile_files_deinit(struct profile_files *files)
{
    free(files->at);
    *files = (struct profile_files){0};
}

/* `result` is that of profile_files_init(). */
static int report_no_list(const struct profile_files *files, int result, const char *first_dir,
                          struct report *report)
{
    if (result < 0)
        return report_error(report, result, "cannot list the profiles in %s: %s", files->directory,
                            strerror(-result));
    return report_error(report, -ENOENT,
                        "there are no profiles in %s; install them, or name their directory with "
                        "--panel-dir",
                        first_dir ?: PANEL_DIR);
}

/* An id starts with the maker, whom a panel's label may leave out. */
static const char *nearest_id(const struct profile_files *files, const char *id)
{
    struct nearest nearest = {.word = id};
    const char *best = NULL;

    for (size_t i = 0; i < files->count; i++) {
        const char *whole = files->at[i].id, *dash = strchr(whole, '-'), *before = nearest.best;

        nearest_offer(&nearest, whole);
        if (dash)
            nearest_offer(&nearest, dash + 1);
        if (nearest.best != before)
            best = whole;
    }
    return best;
}

static int report_missing(const struct profile_files *files, const char *id, struct report *report)
{
    const char *nearest = nearest_id(files, id);

    /* One character can mark another revision, with other limits. */
    if (nearest)
        return report_error(
            report, -ENOENT,
            "panel = %s: there is no such profile; did you mean '%s'? Use that only "
            "if the panel's label agrees, revision included. Otherwise " DESCRIBE_A_PANEL,
            id, nearest);
    return report_error(report, -ENOENT,
                        "panel = %s: there is no such profile. If the panel is not listed by "
                        "'inverterctl panels', " DESCRIBE_A_PANEL,
                        id);
}

static int load_file(struct panel *panel, const struct profile_file *file, struct report *report)
{
    CLEANUP(freep) char *data = NULL;
    size_t size;
    int r = file_read(file->path, &data, &size);

    if (r < 0)
        return report_error(report, r, "cannot read %s: %s", file->path, file_error(r));
    r = panel_parse(panel, file->path, data, size, report);
    TEXT_SET(panel->id, "%s", file->id);
    return r;
}

int panel_load(struct panel *panel, const char *id, const char *first_dir, struct report *report)
{
    CLEANUP(profile_files_deinit) struct profile_files files = {0};
    const int r = profile_files_init(&files, first_dir);

    for (size_t i = 0; i < files.count; i++)
        if (strcasecmp(files.at[i].id, id) == 0)
            return load_file(panel, &files.at[i], report);
    return r < 0 || files.count == 0 ? report_no_list(&files, r, first_dir, report)
                                     : report_missing(&files, id, report);
}

int panel_list_init(struct panel_list *list, const char *first_dir, struct report *report)
{
    CLEANUP(profile_files_deinit) struct profile_files files = {0};
    const int r = profile_files_init(&files, first_dir);

    *list = (struct panel_list){0};
    if (r < 0 || files.count == 0)
        return report_no_list(&files, r, first_dir, report);
    list->panels = calloc(files.count, sizeof(*list->panels));
    if (!list->panels)
        return report_error(report, -ENOMEM, "out of memory");
    for (size_t i = 0; i < files.count; i++)
        if (load_file(&list->panels[list->count], &files.at[i], report) >= 0)
            list->count++;
    return list->count == files.count ? 0 : -EINVAL;
}

void panel_list_deinit(struct panel_list *list)
{
    free(list->panels);
    *list = (struct panel_list){0};
}
