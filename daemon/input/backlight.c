/*
 * Follows a kernel backlight that the desktop's slider moves. We never write to it. Its bl_power
 * sends no event, so with follow_bl_power it is polled.
 */
#include "port/backlight.h"
#include "base/file.h"
#include "daemon/input/input.h"

#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#define POLL_US (250 * MSEC)

struct backlight {
    struct input input;
    char directory[LOOKUP_PATH_SIZE];
    sd_event_source *changes; /* NULL if the file sends no events */
    int64_t last_value;       /* -1 before the first reading */
    bool follows_power;
};

static int backlight_open(struct input *input)
{
    struct backlight *self = CONTAINER_OF(input, struct backlight, input);
    char path[sizeof(self->directory) + 32];
    struct lookup lookup;

    const int r = backlight_find(input->setting, &lookup);
    if (input_locate(input, r, &lookup, self->directory) < 0)
        return r;
    TEXT_SET(path, "%s/actual_brightness", self->directory);
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return negative_errno();
    self->last_value = -1;
    input_watch(input, fd, EPOLLPRI, &self->changes);
    return 0;
}

static uint16_t level_for(const struct backlight *self, double share)
{
    const struct limits *limits = &display_config(self->input.display)->limits;
    char scale[16];

    /*
     * Where the steps are equal steps of light, the desktop supplies the curve, and we undo ours.
     * Otherwise the share is the slider's position, and ours is the only curve.
     */
    if (attribute_read(self->directory, "scale", scale, sizeof(scale)) < 0 ||
        !text_equal(scale, "linear"))
        return level_from_percent(round(share * 1000) / 10);
    return curve_level(limits, (uint32_t)lround(limits->floor_step + share * (limits->ceiling_step -
                                                                              limits->floor_step)));
}

static bool backlight_needs_poll(const struct input *input)
{
    return ((const struct backlight *)input)->follows_power !=
           (bool)input_settings(input)->follow_bl_power;
}

static int follow_power(struct backlight *self)
{
    int64_t power = 0;

    self->follows_power = input_settings(&self->input)->follow_bl_power;
    const int r =
        self->follows_power ? attribute_read_integer(self->directory, "bl_power", &power) : 0;
    if (r < 0)
        return r;
    display_override(self->input.display, OVERRIDE_FOLLOWED_BL_POWER, power != 0);
    return 0;
}

static int backlight_poll(struct input *input, uint64_t now_us)
{
    struct backlight *self = CONTAINER_OF(input, struct backlight, input);
    int64_t value = 0, max_value = 0;
    char ignored[32];

    const char *problem =
        backlight_follow_problem(self->directory, input_settings(input)->wiring.output);
    if (problem) {
        TEXT_SET(input->problem, "%s", problem);
        return -EADDRINUSE;
    }
    /* A source that has fired is off until it is rearmed. */
    const bool has_event = self->changes && sd_event_source_get_enabled(self->changes, NULL) == 0;
    if (has_event || (self->changes && self->last_value < 0)) {
        /* Reading clears the event. */
        if (pread(sd_event_source_get_io_fd(self->changes), ignored, sizeof(ignored), 0) < 0)
            return negative_errno();
        input_rearm(self->changes);
    }

    int r = follow_power(self);
    if (!self->changes || self->follows_power)
        input->due_us = now_us + POLL_US;
    if (r >= 0)
        r = attribute_read_integer(self->directory, "brightness", &value);
    if (r >= 0)
        r = attribute_read_integer(self->directory, "max_brightness", &max_value);
    if (r < 0 || max_value <= 0)
        return r < 0 ? r : -ERANGE;

    /* The first value that we read sets the level too, unless the light sensor does that. */
    const bool takes_first = !input_settings(input)->ambient_sensor[0];
    if (self->last_value < 0 ? takes_first : has_event || value != self->last_value)
        display_request_level(
            input->display, level_for(self, (double)CLAMP(value, 0, max_value) / (double)max_value),
            0, "backlight");
    self->last_value = value;
    return 0;
}

/* A backlight that has gone must not leave the screen dark. */
static void backlight_close(struct input *input)
{
    struct backlight *self = CONTAINER_OF(input, struct backlight, input);

    self->changes = sd_event_source_disable_unref(self->changes);
    display_override(input->display, OVERRIDE_FOLLOWED_BL_POWER, false);
}

const struct input_kind input_backlight = {
    .key = "follow_backlight",
    .remedy = "name a device in /sys/class/backlight",
    .size = sizeof(struct backlight),
    .open = backlight_open,
    .poll = backlight_poll,
    .needs_poll = backlight_needs_poll,
    .close = backlight_close,
};
