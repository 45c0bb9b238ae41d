/* Follows an IIO illuminance sensor while the lamp is on. */
#include "daemon/base/reader.h"
#include "daemon/input/input.h"

#include <math.h>

struct light {
    struct input input;
    struct reader reader;
    uint64_t deadline_us; /* of the reading under way */
    bool has_sample;      /* which light_poll() has yet to use */
    bool has_worked;      /* the latest reading succeeded */
    struct sample sample;
};

static bool is_on(const struct input *input)
{
    return display_state(input->display) == STATE_ON;
}

static void on_sample(struct reader *reader, struct sample sample)
{
    struct light *self = CONTAINER_OF(reader, struct light, reader);

    self->sample = sample;
    self->has_sample = true;
    self->input.due_us = 0;
}

static int light_open(struct input *input)
{
    CONTAINER_OF(input, struct light, input)->reader =
        (struct reader){.worker.loop = input->loop, .deliver = on_sample};
    return 0;
}

static bool light_needs_poll(const struct input *input)
{
    return input->due_us == NEVER && input->error == 0 && is_on(input);
}

static int use_sample(struct light *self, uint64_t now_us)
{
    struct input *input = &self->input;
    const uint64_t soonest_us =
        self->sample.started_us + (uint64_t)input_settings(input)->poll_us / 2;

    self->has_sample = false;
    TEXT_SET(input->problem, "%s", self->reader.problem);
    self->has_worked = self->sample.error >= 0;
    display_report_light(input->display,
                         self->has_worked && is_on(input) ? self->sample.value : (double)NAN);
    if (!self->has_worked)
        input->due_us = now_us + INPUT_RETRY_US;
    else if (is_on(input))
        input->due_us = MAX(display_next_poll(input->display), soonest_us);
    return self->sample.error;
}

static int light_poll(struct input *input, uint64_t now_us)
{
    struct light *self = CONTAINER_OF(input, struct light, input);

    if (self->has_sample)
        return use_sample(self, now_us);
    if (reader_is_busy(&self->reader) && now_us >= self->deadline_us) {
        display_report_light(input->display, (double)NAN);
        input->problem[0] = '\0';
        return -ETIMEDOUT;
    }
    /* With the lamp off, it is read only to find out whether it works. */
    if (self->has_worked && !is_on(input)) {
        display_report_light(input->display, (double)NAN);
        return 0;
    }
    input->due_us = self->deadline_us = now_us + SENSOR_TIMEOUT_US;
    reader_start(&self->reader, sensor_read_illuminance, input->setting);
    return input->error;
}

static void light_close(struct input *input)
{
    reader_cancel(&CONTAINER_OF(input, struct light, input)->reader);
    display_report_light(input->display, (double)NAN);
}

const struct input_kind input_light = {
    .key = "ambient_sensor",
    .remedy = "name a device in /sys/bus/iio/devices that measures illuminance",
    .size = sizeof(struct light),
    .stays_open = true,
    .open = light_open,
    .poll = light_poll,
    .needs_poll = light_needs_poll,
    .close = light_close,
};
