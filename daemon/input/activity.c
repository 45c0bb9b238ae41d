/*
 * Notices that someone is using a touch screen, a key or a pointer. It is enough that a device's
 * queue is not empty, so no event is looked at.
 */
#include "daemon/input/evdev_set.h"

#include <string.h>
#include <sys/ioctl.h>

/* After activity, no device wakes us for this long, which limits the cost of typing. */
#define PAUSE_US (2 * SECOND)

/* A machine has these whether or not a person can use it. */
static const uint16_t firmware_keys[] = {
    KEY_POWER,        KEY_SLEEP,           KEY_SUSPEND,        KEY_WAKEUP,
    KEY_RESTART,      KEY_SWITCHVIDEOMODE, KEY_VIDEO_NEXT,     KEY_VIDEO_PREV,
    KEY_DISPLAY_OFF,  KEY_BRIGHTNESS_AUTO, KEY_BRIGHTNESSDOWN, KEY_BRIGHTNESS_CYCLE,
    KEY_BRIGHTNESSUP,
};

static bool has_other_keys(const struct evdev_bits *keys)
{
    struct evdev_bits ignored = {0};

    for (size_t i = 0; i < ARRAY_SIZE(firmware_keys); i++)
        evdev_add_bit(&ignored, firmware_keys[i]);
    for (size_t i = 0; i < ARRAY_SIZE(keys->words); i++)
        if (keys->words[i] & ~ignored.words[i])
            return true;
    return false;
}

static bool subscribe(int fd)
{
    static const struct evdev_bits none;
    struct evdev_bits keys = {0}, motions = {0}, axes = {0}, types = {0};

    ioctl(fd, EVIOCGBIT(EV_KEY, sizeof(keys)), &keys);
    ioctl(fd, EVIOCGBIT(EV_REL, sizeof(motions)), &motions);
    ioctl(fd, EVIOCGBIT(EV_ABS, sizeof(axes)), &axes);

    /* The axes of an accelerometer or a joystick move by themselves. */
    const bool points = evdev_has_bit(&keys, BTN_TOUCH) || evdev_has_bit(&keys, BTN_LEFT) ||
                        evdev_has_bit(&axes, ABS_MT_POSITION_X);
    const bool moves = memcmp(&motions, &none, sizeof(none)) != 0;

    evdev_add_bit(&types, EV_KEY);
    evdev_add_bit(&types, EV_REL);
    if (points)
        evdev_add_bit(&types, EV_ABS);
    return (points || moves || has_other_keys(&keys)) && evdev_mask(fd, 0, &types);
}

static int activity_open(struct input *input)
{
    return evdev_set_open(CONTAINER_OF(input, struct evdev_set, input), subscribe);
}

/*
 * Removes a device that has gone. The queue must be read: a flush would leave a marker in it,
 * behind which the kernel no longer drops the packets that the mask has emptied.
 */
static bool take_activity(struct evdev *device)
{
    struct input_event discarded[64];
    bool any = false;

    while (read(evdev_fd(device), discarded, sizeof(discarded)) > 0)
        any = true;
    if (errno != EAGAIN)
        evdev_remove(device);
    explicit_bzero(discarded, sizeof(discarded));
    return any;
}

static int activity_poll(struct input *input, uint64_t now_us)
{
    struct evdev_set *set = CONTAINER_OF(input, struct evdev_set, input);
    bool active = false;

    FOR_EACH_EVDEV (device, set)
        active |= take_activity(device);
    const int r = evdev_set_scan(set);

    display_report_watching(input->display, r >= 0);
    FOR_EACH_EVDEV (device, set)
        sd_event_source_set_enabled(device->events, active ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
    if (active) {
        display_report_activity(input->display);
        input->due_us = now_us + PAUSE_US;
    }
    return r;
}

static void activity_close(struct input *input)
{
    evdev_set_close(CONTAINER_OF(input, struct evdev_set, input));
    display_report_watching(input->display, false);
}

const struct input_kind input_activity = {
    .key = "idle_off",
    .other_key = "idle_dim",
    .remedy = "/dev/input has no touch screen, keyboard or pointer yet, so the display stays up",
    .size = sizeof(struct evdev_set),
    .open = activity_open,
    .poll = activity_poll,
    .close = activity_close,
};
