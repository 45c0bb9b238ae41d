/*
 * Offers an LED through uleds, whose brightness is our percentage. The device reports our own
 * writes too, so a value counts as a request only if it differs from the last that we saw or wrote.
 */
#include "base/cleanup.h"
#include "daemon/input/input.h"
#include "port/attribute.h"

#include <fcntl.h>
#include <linux/uleds.h>

#define LED_MAX 100

struct led {
    struct input input;
    char directory[2 * DEVICE_NAME_SIZE];
    sd_event_source *changes;
    int shown;
};

static int led_open(struct input *input)
{
    struct led *self = CONTAINER_OF(input, struct led, input);
    struct uleds_user_dev device = {.max_brightness = LED_MAX};

    /* The kernel would rename ours, and we would then write to someone else's. */
    TEXT_SET(self->directory, "/sys/class/leds/%s", input->setting);
    if (access(self->directory, F_OK) == 0)
        return -EEXIST;

    TEXT_SET(device.name, "%s", input->setting);
    const int fd = open("/dev/uleds", O_RDWR | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return negative_errno();
    if (write(fd, &device, sizeof(device)) < 0) {
        const int r = negative_errno();

        close(fd);
        return r;
    }
    /* A new LED reports 0, which is not a request. */
    self->shown = 0;
    return input_watch(input, fd, EPOLLIN, &self->changes);
}

static int percent_of(const struct input *input)
{
    return (display_level(input->display) + LEVEL_PER_PERCENT / 2) / LEVEL_PER_PERCENT;
}

static bool led_needs_poll(const struct input *input)
{
    return percent_of(input) != ((const struct led *)input)->shown;
}

static int led_poll(struct input *input, uint64_t now_us UNUSED)
{
    struct led *self = CONTAINER_OF(input, struct led, input);
    int value = self->shown;

    if (read(sd_event_source_get_io_fd(self->changes), &value, sizeof(value)) < 0 &&
        errno != EAGAIN)
        return negative_errno();
    input_rearm(self->changes);
    if (value != self->shown)
        display_request_level(input->display, level_from_percent(value), 0, "led");
    self->shown = value;
    if (!led_needs_poll(input))
        return 0;
    self->shown = percent_of(input);
    return attribute_write_integer(self->directory, "brightness", self->shown);
}

static void led_close(struct input *input)
{
    struct led *self = CONTAINER_OF(input, struct led, input);

    self->changes = sd_event_source_disable_unref(self->changes);
}

const struct input_kind input_led = {
    .key = "led_name",
    .remedy = "it needs the kernel's uleds module, and a name that no other LED has",
    .size = sizeof(struct led),
    .open = led_open,
    .poll = led_poll,
    .needs_poll = led_needs_poll,
    .close = led_close,
};
