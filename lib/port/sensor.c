#include "port/sensor.h"

#include "base/file.h"
#include "base/text.h"
#include "port/attribute.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int read_number(const char *path, double *value)
{
    char text[64], *end;
    const int r = attribute_wait(path, text, sizeof(text));

    if (r < 0)
        return r;
    const double number = strtod(text, &end);
    if (end == text || *end || !isfinite(number))
        return -EBADMSG;
    *value = number;
    return 0;
}

/* "in_temp_" for in_temp_object_raw, and "in_voltage-voltage_" for in_voltage0-voltage1_raw. */
static void name_type(const char *channel, char *type, size_t size)
{
    int separators = 0;

    type[0] = '\0';
    for (; *channel && separators < 2; channel++) {
        separators += *channel == '_';
        if (*channel < '0' || *channel > '9')
            text_append(type, size, "%c", *channel);
    }
}

/*
 * An IIO channel's scale or offset is its own, or is shared by all channels of its type, of its
 * direction, or of the device. `value` is left alone if there is none.
 */
static int read_property(const char *raw_path, const char *property, double *value)
{
    const char *channel = strrchr(raw_path, '/') + 1;
    char prefixes[4][DEVICE_NAME_SIZE] = {""}, path[3 * DEVICE_NAME_SIZE];
    int r = -ENOENT;

    TEXT_SET(prefixes[0], "%.*s", (int)(strlen(channel) - strlen("raw")), channel);
    name_type(channel, prefixes[1], sizeof(prefixes[1]));
    TEXT_SET(prefixes[2], "%.*s", (int)strcspn(channel, "_") + 1, channel);
    for (size_t i = 0; i < ARRAY_SIZE(prefixes) && r == -ENOENT; i++) {
        TEXT_SET(path, "%.*s%s%s", (int)(channel - raw_path), raw_path, prefixes[i], property);
        r = read_number(path, value);
    }
    return r == -ENOENT ? 0 : r;
}

/* `defaults` lists the attributes to try, and ends with NULL. */
static int read_sensor(const char *name, const char *const *defaults, double *value,
                       struct lookup *lookup)
{
    const char *path = lookup->path;
    double reading = 0, offset = 0, scale = 1;
    int r = attribute_find(name, defaults, lookup);

    if (r >= 0)
        r = read_number(path, &reading);
    if (r < 0)
        return r;

    const char *suffix = strrchr(path, '_');
    if (suffix && text_equal(suffix, "_raw")) {
        r = read_property(path, "offset", &offset);
        if (r >= 0)
            r = read_property(path, "scale", &scale);
    }
    *value = (reading + offset) * scale;
    return r;
}

int sensor_read_temperature(const char *name, double *value, struct lookup *lookup)
{
    static const char *const attributes[] = {
        "temp1_input", "temp", "in_temp_input", "in_temp_raw", "in_temp_object_raw", NULL};

    return read_sensor(name, attributes, value, lookup);
}

int sensor_read_current(const char *name, double *value, struct lookup *lookup)
{
    static const char *const attributes[] = {"curr1_input", "in_current0_raw", "in_current_raw",
                                             NULL};

    return read_sensor(name, attributes, value, lookup);
}

int sensor_read_illuminance(const char *name, double *value, struct lookup *lookup)
{
    static const char *const attributes[] = {"in_illuminance_input", "in_illuminance0_input",
                                             "in_illuminance_raw", "in_illuminance0_raw", NULL};

    return read_sensor(name, attributes, value, lookup);
}
