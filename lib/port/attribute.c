#include "port/attribute.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "base/sysfs.h"
#include "base/text.h"

#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static int find_device(const char *name, struct lookup *lookup)
{
    static const struct sysfs_class classes[] = {
        {.directories = "/sys/class/hwmon/hwmon*", .name_file = "name"},
        {.directories = "/sys/class/thermal/thermal_zone*", .name_file = "type"},
        {.directories = "/sys/bus/iio/devices/iio:device*", .name_file = "name"},
        {.directories = "/sys/class/backlight/*"},
        {0},
    };

    return sysfs_find("device", classes, name, lookup);
}

/* Only those that hold a reading or a code, since a device has many others. */
static void list_attributes(const char *directory, struct lookup *lookup)
{
    static const char *const kinds[] = {"*_input", "*_raw", "temp", "brightness"};

    for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
        CLEANUP(globfree) glob_t found = {0};
        char pattern[LOOKUP_PATH_SIZE];

        TEXT_SET(pattern, "%s/%s", directory, kinds[i]);
        sysfs_glob(pattern, &found);
        for (size_t j = 0; j < found.gl_pathc; j++)
            lookup_offer(lookup, UNLIKE, found.gl_pathv[j], basename(found.gl_pathv[j]));
    }
}

/* Takes a lookup from a device to the first of these attributes that it has. */
static int find_within(const char *const *attributes, struct lookup *lookup)
{
    const struct lookup device = *lookup;
    char path[LOOKUP_PATH_SIZE];

    *lookup = (struct lookup){.kind = "attribute"};
    for (; *attributes && lookup->best == UNLIKE; attributes++)
        if (TEXT_SET(path, "%s/%s", device.path, *attributes))
            sysfs_offer_path(lookup, path);
    if (lookup->best == UNLIKE)
        list_attributes(device.path, lookup);

    const int r = lookup_finish(lookup);
    if (r >= 0)
        TEXT_SET(lookup->label, "%s of %s", basename(lookup->path), device.label);
    return r;
}

int attribute_find(const char *name, const char *const *defaults, struct lookup *lookup)
{
    const char *colon = name[0] == '/' ? NULL : strrchr(text_after(name, "iio:") ?: name, ':');
    char device[LOOKUP_PATH_SIZE];
    struct stat status;
    int r = -ENOENT;

    if (colon && TEXT_SET(device, "%.*s", (int)(colon - name), name))
        r = find_device(device, lookup);
    if (r >= 0)
        return find_within((const char *const[]){colon + 1, NULL}, lookup);

    /* The colon may be the device's own, as in soc:backlight. */
    if (r == -ENOENT)
        r = find_device(name, lookup);
    if (r < 0 || stat(lookup->path, &status) < 0 || !S_ISDIR(status.st_mode))
        return r;
    return find_within(defaults, lookup);
}

int attribute_write_integer(const char *directory, const char *name, int64_t value)
{
    CLEANUP(closep) const int fd = attribute_open(directory, name, O_WRONLY | O_TRUNC | O_NONBLOCK);
    char text[32];

    TEXT_SET(text, "%" PRId64, value);
    return fd < 0 ? fd : file_write_fd(fd, text, strlen(text));
}
