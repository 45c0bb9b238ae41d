/* Follows an IIO illuminance sensor while the lamp is on. */
#include "daemon/input/input.h"
#include "port/sensor.h"

#include <math.h>

struct light {
    struct input input;
    struct sensor *sensor;
};

static bool is_on(const struct input *input)
{
    return display_state(input->display) == STATE_ON;
}

static int light_open(struct input *input)
{
    static const char *const attributes[] = {"in_illuminance_input", "in_illuminance0_input",
                                             "in_illuminance_raw", "in_illuminance0_raw", NULL};

    return linux_open_sensor(input->setting, attributes,
                             &CONTAINER_OF(input, struct light, input)->sensor);
}

static bool light_needs_poll(const struct input *input)
{
    return input->due_us == NEVER && is_on(input);
}

static int light_poll(struct input *input, uint64_t now_us)
{
    struct sensor *sensor = CONTAINER_OF(input, struct light, input)->sensor;
    double lux = (double)NAN;
    const int r = is_on(input) ? sensor->ops->read(sensor, &lux) : 0;

    if (r < 0)
        return r;
    display_report_light(input->display, lux);
    if (is_on(input))
        input->due_us = MAX(display_next_poll(input->display),
                            now_us + (uint64_t)input_settings(input)->poll_us / 2);
    return 0;
}

static void light_close(struct input *input)
{
    struct light *self = CONTAINER_OF(input, struct light, input);

    if (self->sensor)
        self->sensor->ops->close(self->sensor);
    self->sensor = NULL;
    display_report_light(input->display, (double)NAN);
}

const struct input_kind input_light = {
    .key = "ambient_sensor",
    .remedy = "name a device in /sys/bus/iio/devices that measures illuminance",
    .size = sizeof(struct light),
    .open = light_open,
    .poll = light_poll,
    .needs_poll = light_needs_poll,
    .close = light_close,
};
