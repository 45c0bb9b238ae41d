/* The brightness keys. The kernel masks out every other event, so we never receive typing. */
#include "daemon/input/evdev_set.h"

static bool subscribe(int fd)
{
    return evdev_subscribe(fd, EV_KEY, KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESSUP);
}

static int keys_open(struct input *input)
{
    return evdev_set_open(CONTAINER_OF(input, struct evdev_set, input), subscribe);
}

/* At the end of the range this still signals, for an on-screen display. */
static void press(struct input *input, uint16_t key)
{
    const double step = (double)input_settings(input)->key_step_ppm / PPM_PER_PERCENT;
    const uint16_t level =
        level_add(display_level(input->display), key == KEY_BRIGHTNESSUP ? step : -step);

    display_request_level(input->display, level, 0, "key");
}

static int keys_poll(struct input *input, uint64_t now_us UNUSED)
{
    struct evdev_set *set = CONTAINER_OF(input, struct evdev_set, input);
    struct input_event event;

    /* A value of 1 is a press, and 2 a repeat. */
    FOR_EACH_EVDEV (device, set)
        while (evdev_read(device, &event))
            if (event.type == EV_KEY && event.value > 0)
                press(input, event.code);
    return evdev_set_scan(set);
}

static void keys_close(struct input *input)
{
    evdev_set_close(CONTAINER_OF(input, struct evdev_set, input));
}

const struct input_kind input_keys = {
    .key = "brightness_keys",
    .remedy = "no device in /dev/input has such keys yet",
    .size = sizeof(struct evdev_set),
    .open = keys_open,
    .poll = keys_poll,
    .close = keys_close,
};
