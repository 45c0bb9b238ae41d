/*
 * The brightness keys and the lid switch, from every evdev device that has them, now or later.
 * The kernel masks out every other event, so we never receive typing, and we never grab a device.
 */
#include "base/cleanup.h"
#include "base/sysfs.h"
#include "daemon/input/input.h"

#include <fcntl.h>
#include <limits.h>
#include <linux/input.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>

#define DEVICES_MAX 16
#define WORD_BITS (sizeof(unsigned long) * CHAR_BIT)

struct bits {
    unsigned long words[KEY_CNT / WORD_BITS];
};

struct evdev {
    struct input input;
    sd_event_source *hotplug;
    bool scanned;
    struct device {
        sd_event_source *events; /* NULL for a free slot */
        char path[32];
    } devices[DEVICES_MAX];
};

static void set_bit(struct bits *bits, unsigned int bit)
{
    bits->words[bit / WORD_BITS] |= 1UL << bit % WORD_BITS;
}

static bool has_bit(const struct bits *bits, unsigned int bit)
{
    return bits->words[bit / WORD_BITS] >> bit % WORD_BITS & 1;
}

static bool set_mask(int fd, uint32_t type, const struct bits *bits)
{
    return ioctl(fd, EVIOCSMASK, &(struct input_mask){type, sizeof(*bits), (uintptr_t)bits}) >= 0;
}

/* Returns whether the device has what we want, and will now send nothing else. */
static bool subscribe(int fd, bool to_lid)
{
    const unsigned int type = to_lid ? EV_SW : EV_KEY;
    const unsigned int first = to_lid ? SW_LID : KEY_BRIGHTNESSDOWN;
    const unsigned int second = to_lid ? SW_LID : KEY_BRIGHTNESSUP;
    struct bits offered = {0}, types = {0}, codes = {0};

    if (ioctl(fd, EVIOCGBIT(type, sizeof(offered)), &offered) < 0 ||
        !(has_bit(&offered, first) || has_bit(&offered, second)))
        return false;
    set_bit(&types, type);
    set_bit(&codes, first);
    set_bit(&codes, second);
    /* Changing the clock empties the queue of whatever came between the open and the mask. */
    return set_mask(fd, 0, &types) && set_mask(fd, type, &codes) &&
           ioctl(fd, EVIOCSCLOCKID, &(int){CLOCK_MONOTONIC}) >= 0;
}

static void add_device(struct evdev *self, const char *path)
{
    struct device *slot = NULL;

    for (struct device *device = self->devices; device < self->devices + DEVICES_MAX; device++) {
        if (device->events && text_equal(device->path, path))
            return;
        slot = device->events ? slot : device;
    }

    const int fd = slot ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
    if (fd >= 0 && subscribe(fd, self->input.kind == &input_lid) &&
        TEXT_SET(slot->path, "%s", path))
        input_watch(&self->input, fd, EPOLLIN, &slot->events);
    else
        closep(&fd);
}

static void scan_if_changed(struct evdev *self)
{
    CLEANUP(globfree) glob_t found = {0};
    char events[sizeof(struct inotify_event) + NAME_MAX + 1];

    while (read(sd_event_source_get_io_fd(self->hotplug), events, sizeof(events)) > 0)
        self->scanned = false;
    input_rearm(self->hotplug);
    if (!self->scanned && sysfs_glob("/dev/input/event*", &found) >= 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            add_device(self, found.gl_pathv[i]);
    self->scanned = true;
}

static void press(struct input *input, const struct input_event *event)
{
    struct display *display = input->display;
    const double step = (double)input_settings(input)->key_step_ppm / PPM_PER_PERCENT;

    /* 1 is a press and 2 a repeat. At the end of the range this still signals, for the OSD. */
    if (event->type == EV_KEY && event->value > 0)
        display_request_level(
            display,
            level_add(display_level(display), event->code == KEY_BRIGHTNESSUP ? step : -step), 0,
            "key");
}

static void drain(struct input *input, struct device *device)
{
    struct input_event event;

    while (read(sd_event_source_get_io_fd(device->events), &event, sizeof(event)) == sizeof(event))
        press(input, &event);
    if (errno == EAGAIN)
        input_rearm(device->events);
    else
        device->events = sd_event_source_disable_unref(device->events);
}

static int evdev_open(struct input *input)
{
    struct evdev *self = CONTAINER_OF(input, struct evdev, input);
    const int fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
    const int r = fd < 0 ? negative_errno() : input_watch(input, fd, EPOLLIN, &self->hotplug);

    self->scanned = false;
    if (r < 0)
        return r;
    return inotify_add_watch(fd, "/dev/input", IN_CREATE | IN_ATTRIB) < 0 ? negative_errno() : 0;
}

static void set_lid(struct input *input, bool shut)
{
    if (input->kind == &input_lid)
        display_override(input->display, OVERRIDE_LID, shut);
}

static int evdev_poll(struct input *input, uint64_t now_us UNUSED)
{
    struct evdev *self = CONTAINER_OF(input, struct evdev, input);
    bool any = false, shut = false;

    /* First, so that a device which has gone frees its name for one that has come. */
    for (struct device *device = self->devices; device < self->devices + DEVICES_MAX; device++)
        if (device->events)
            drain(input, device);
    scan_if_changed(self);

    /* Read the switch's state instead of its events: that is right at the start, and after a lost
     * event. */
    for (const struct device *device = self->devices; device < self->devices + DEVICES_MAX;
         device++) {
        struct bits switches = {0};

        any = any || device->events;
        if (device->events && input->kind == &input_lid &&
            ioctl(sd_event_source_get_io_fd(device->events), EVIOCGSW(sizeof(switches)),
                  &switches) >= 0)
            shut = shut || has_bit(&switches, SW_LID);
    }
    set_lid(input, shut);
    /* The directory, and so our watch on it, is removed with the last device. Then start again. */
    return any ? 0 : access("/dev/input", F_OK) == 0 ? INPUT_WAITING : -ENODEV;
}

static void evdev_close(struct input *input)
{
    struct evdev *self = CONTAINER_OF(input, struct evdev, input);

    self->hotplug = sd_event_source_disable_unref(self->hotplug);
    for (struct device *device = self->devices; device < self->devices + DEVICES_MAX; device++)
        device->events = sd_event_source_disable_unref(device->events);
    set_lid(input, false);
}

const struct input_kind input_keys = {
    .key = "brightness_keys",
    .remedy = "no device in /dev/input has such keys yet",
    .size = sizeof(struct evdev),
    .open = evdev_open,
    .poll = evdev_poll,
    .close = evdev_close,
};

const struct input_kind input_lid = {
    .key = "lid_switch",
    .remedy = "no device in /dev/input has a lid switch yet",
    .size = sizeof(struct evdev),
    .open = evdev_open,
    .poll = evdev_poll,
    .close = evdev_close,
};
