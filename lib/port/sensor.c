#include "port/sensor.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "base/sysfs.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

struct linux_sensor {
    struct sensor port;
    char name[DEVICE_NAME_SIZE];
    const char *const *defaults;
};

static int find_device(const char *name, char *path, size_t size)
{
    static const struct {
        const char *pattern;
        const char *attribute;
    } classes[] = {
        {"/sys/class/hwmon/hwmon*", "name"},
        {"/sys/class/thermal/thermal_zone*", "type"},
        {"/sys/bus/iio/devices/iio:device*", "name"},
    };
    int r = -ENOENT;

    for (size_t i = 0; i < ARRAY_SIZE(classes) && r == -ENOENT; i++)
        r = sysfs_find(classes[i].pattern, classes[i].attribute, name, path, size);
    return r;
}

/* Looks afresh for each reading: after a re-plug, the old path may be another device's. */
static int find_attribute(const struct linux_sensor *sensor, char *path, size_t size)
{
    char device[DEVICE_NAME_SIZE], directory[DEVICE_NAME_SIZE];

    if (sensor->name[0] == '/')
        return sysfs_find(sensor->name, NULL, NULL, path, size);

    TEXT_SET(device, "%s", sensor->name);
    char *colon = strrchr(device, ':');
    if (colon)
        *colon = '\0';
    const int r = find_device(device, directory, sizeof(directory));
    if (r < 0)
        return r;

    const char *const named[] = {colon ? colon + 1 : NULL, NULL};
    for (const char *const *attribute = colon ? named : sensor->defaults; *attribute; attribute++)
        if (text_format(path, size, "%s/%s", directory, *attribute) && access(path, F_OK) == 0)
            return 0;
    return -ENOENT;
}

static int read_number(const char *path, double *value)
{
    char text[64], *end;
    const int r = attribute_read(path, NULL, text, sizeof(text));

    if (r < 0)
        return r;
    const double number = strtod(text, &end);
    if (end == text || *end || !isfinite(number))
        return -EBADMSG;
    *value = number;
    return 0;
}

/* IIO keeps a channel's scale and offset beside it, or shares them: in_voltage_scale. */
static int read_sibling(const char *raw_path, const char *suffix, double *value)
{
    char path[2 * DEVICE_NAME_SIZE + 16];
    int stem = (int)(strlen(raw_path) - strlen("_raw"));

    TEXT_SET(path, "%.*s%s", stem, raw_path, suffix);
    int r = read_number(path, value);
    if (r == -ENOENT) {
        while (stem > 0 && strchr("0123456789", raw_path[stem - 1]))
            stem--;
        TEXT_SET(path, "%.*s%s", stem, raw_path, suffix);
        r = read_number(path, value);
    }
    return r == -ENOENT ? 0 : r;
}

static int sensor_read(struct sensor *port, double *value)
{
    char path[2 * DEVICE_NAME_SIZE];
    double reading = 0, offset = 0, scale = 1;
    int r = find_attribute(CONTAINER_OF(port, struct linux_sensor, port), path, sizeof(path));

    if (r >= 0)
        r = read_number(path, &reading);
    if (r < 0)
        return r;

    const char *suffix = strrchr(path, '_');
    if (suffix && text_equal(suffix, "_raw")) {
        r = read_sibling(path, "_offset", &offset);
        if (r >= 0)
            r = read_sibling(path, "_scale", &scale);
    }
    *value = (reading + offset) * scale;
    return r;
}

static void sensor_close(struct sensor *port)
{
    free(CONTAINER_OF(port, struct linux_sensor, port));
}

int linux_open_sensor(const char *name, const char *const *defaults, struct sensor **result)
{
    static const struct sensor_ops ops = {.read = sensor_read, .close = sensor_close};
    struct linux_sensor *sensor = calloc(1, sizeof(*sensor));

    if (!sensor)
        return -ENOMEM;
    sensor->port.ops = &ops;
    sensor->defaults = defaults;
    TEXT_SET(sensor->name, "%s", name);
    *result = &sensor->port;
    return 0;
}
