#include "base/sysfs.h"

#include "base/file.h"
#include "base/text.h"

#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NAME_SIZE 128

const struct sysfs_class sysfs_i2c_adapters[] = {
    {.directories = "/sys/class/i2c-dev/i2c-*", .name_file = "name"}, {0}};

static void *open_directory(const char *path)
{
    return opendir(path);
}

static struct dirent *read_directory(void *directory)
{
    return readdir(directory);
}

static void close_directory(void *directory)
{
    closedir(directory);
}

int sysfs_glob(const char *pattern, glob_t *found)
{
    *found = (glob_t){
        .gl_opendir = open_directory,
        .gl_readdir = read_directory,
        .gl_closedir = close_directory,
        .gl_stat = stat,
        .gl_lstat = lstat,
    };
    return glob(pattern, GLOB_ALTDIRFUNC, NULL, found) == 0 ? 0 : -ENOENT;
}

void sysfs_link_name(const char *directory, const char *link, char *name, size_t size)
{
    char path[PATH_MAX], target[PATH_MAX];

    TEXT_SET(path, "%s/%s", directory, link);
    const ssize_t length = readlink(path, target, sizeof(target) - 1);
    target[MAX(length, 0)] = '\0';
    text_format(name, size, "%s", basename(target));
}

/* `name` is the device's other name, or "". */
static void describe(const struct sysfs_class *class, const char *directory, char name[NAME_SIZE],
                     char *label, size_t size)
{
    name[0] = '\0';
    if (class->name_file)
        attribute_read(directory, class->name_file, name, NAME_SIZE);
    if (class->name_link)
        sysfs_link_name(directory, class->name_link, name, NAME_SIZE);
    text_format(label, size, "%s", basename(directory));
    if (*name)
        text_append(label, size, " (%s)", name);
}

void sysfs_label(const struct sysfs_class *class, const char *directory, char *label, size_t size)
{
    char name[NAME_SIZE];

    describe(class, directory, name, label, size);
}

void sysfs_offer_path(struct lookup *lookup, const char *path)
{
    CLEANUP(globfree) glob_t found = {0};

    /* If we may not look, opening it will say so. */
    if (access(path, F_OK) == 0 || errno == EACCES) {
        lookup_offer(lookup, LIKE_EXACT, path, path);
        return;
    }
    if (!strpbrk(path, "*?[\\") || sysfs_glob(path, &found) < 0)
        return;
    /* Two links to one device are one match. */
    for (size_t i = 0; i < found.gl_pathc; i++)
        if (i == 0 || sysfs_instance(found.gl_pathv[i]) != sysfs_instance(found.gl_pathv[0]))
            lookup_offer(lookup, LIKE_PATTERN, found.gl_pathv[i], found.gl_pathv[i]);
}

static void offer_class(struct lookup *lookup, const struct sysfs_class *class, const char *wanted)
{
    CLEANUP(globfree) glob_t found = {0};

    if (sysfs_glob(class->directories, &found) < 0)
        return;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *directory = found.gl_pathv[i], *entry = basename(directory);
        char name[NAME_SIZE], label[LOOKUP_LABEL_SIZE];

        describe(class, directory, name, label, sizeof(label));
        const enum likeness by_name = lookup_compare(wanted, name, true);
        const enum likeness by_entry =
            class->compare ? class->compare(wanted, entry) : lookup_compare(wanted, entry, true);
        lookup_offer(lookup, MAX(by_name, by_entry), directory, label);
    }
}

int sysfs_find(const char *kind, const struct sysfs_class *classes, const char *name,
               struct lookup *lookup)
{
    *lookup = (struct lookup){.kind = kind};
    if (name[0] == '/')
        sysfs_offer_path(lookup, name);
    /* No name matches a path, so for one that is missing this only makes the list. */
    const enum likeness enough = name[0] == '/' ? LIKE_PATTERN : LIKE_EXACT;
    for (; classes->directories && lookup->best < enough; classes++)
        offer_class(lookup, classes, name);
    return lookup_finish(lookup);
}

uint64_t sysfs_instance(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 ? status.st_ino : 0;
}
