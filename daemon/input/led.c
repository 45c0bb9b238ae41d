/*
 * Offers an LED through uleds, whose brightness is our percentage. The device reports only its
 * latest value, so a value that we wrote ourselves is told apart by being the one that we know.
 */
#include "base/cleanup.h"
#include "base/file.h"
#include "daemon/input/input.h"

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
    /* A new LED reports a 0 that nobody asked for. This makes it a value that we know. */
    self->shown = 0;
    return input_watch(input, fd, EPOLLIN, &self->changes);
}

static int percent_of(const struct input *input)
{
    return (input->display->controller.fade.target + LEVEL_PER_PERCENT / 2) / LEVEL_PER_PERCENT;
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
        display_set_level(input->display, level_from_percent(value), 0, "led");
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
    "led_name",         "it needs the kernel's uleds module, and a name that no other LED has",
    sizeof(struct led), led_open,
    led_poll,           led_needs_poll,
    led_close,
};
