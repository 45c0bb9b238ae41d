/* The lid switch. */
#include "daemon/input/evdev_set.h"

#include <sys/ioctl.h>

static bool subscribe(int fd)
{
    return evdev_subscribe(fd, EV_SW, SW_LID, SW_LID);
}

static int lid_open(struct input *input)
{
    return evdev_set_open(CONTAINER_OF(input, struct evdev_set, input), subscribe);
}

static int lid_poll(struct input *input, uint64_t now_us UNUSED)
{
    struct evdev_set *set = CONTAINER_OF(input, struct evdev_set, input);
    struct input_event ignored;
    bool shut = false;

    FOR_EACH_EVDEV (device, set)
        while (evdev_read(device, &ignored))
            continue;
    const int r = evdev_set_scan(set);

    /* The switch's state, unlike its events, is right at the start and after a lost event. */
    FOR_EACH_EVDEV (device, set) {
        struct evdev_bits switches = {0};

        if (ioctl(evdev_fd(device), EVIOCGSW(sizeof(switches)), &switches) >= 0)
            shut = shut || evdev_has_bit(&switches, SW_LID);
    }
    display_override(input->display, OVERRIDE_LID, shut);
    return r;
}

static void lid_close(struct input *input)
{
    evdev_set_close(CONTAINER_OF(input, struct evdev_set, input));
    display_override(input->display, OVERRIDE_LID, false);
}

const struct input_kind input_lid = {
    .key = "lid_switch",
    .remedy = "no device in /dev/input has a lid switch yet",
    .size = sizeof(struct evdev_set),
    .open = lid_open,
    .poll = lid_poll,
    .close = lid_close,
};
