/* Follows an IIO illuminance sensor while the lamp is on. */
#include "daemon/input/input.h"
#include "port/sensor.h"

struct light {
    struct input input;
    struct sensor *sensor;
};

static bool is_on(const struct input *input)
{
    return controller_state(&input->display->controller) == STATE_ON;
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
    const struct settings *settings = input_settings(input);
    struct display *display = input->display;
    const uint16_t level = display->controller.fade.target;
    double lux;

    if (!is_on(input)) {
        display->inputs.ambient.read_us = 0;
        return 0;
    }
    const int r = sensor->ops->read(sensor, &lux);
    if (r < 0)
        return r;

    const uint16_t wanted =
        ambient_level(&display->inputs.ambient, &settings->ambient, lux, level, now_us);
    if (wanted != level)
        display_set_level(display, wanted, (uint32_t)(settings->ambient_fade_us / 1000),
                          CAUSE_AMBIENT);
    /* Share the supervisor's wake-up. */
    input->due_us =
        MAX(display->controller.supervisor.poll_at_us, now_us + (uint64_t)settings->poll_us / 2);
    return 0;
}

static void light_close(struct input *input)
{
    struct light *self = CONTAINER_OF(input, struct light, input);

    if (self->sensor)
        self->sensor->ops->close(self->sensor);
    self->sensor = NULL;
    input->display->inputs.ambient.read_us = 0;
}

const struct input_kind input_light = {
    "ambient_sensor",     "name a device in /sys/bus/iio/devices that measures illuminance",
    sizeof(struct light), light_open,
    light_poll,           light_needs_poll,
    light_close,
};
