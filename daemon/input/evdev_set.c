#include "daemon/input/evdev_set.h"

#include "base/cleanup.h"
#include "base/sysfs.h"

#include <fcntl.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>

void evdev_add_bit(struct evdev_bits *bits, unsigned int bit)
{
    bits->words[bit / EVDEV_WORD_BITS] |= 1UL << bit % EVDEV_WORD_BITS;
}

bool evdev_has_bit(const struct evdev_bits *bits, unsigned int bit)
{
    return bits->words[bit / EVDEV_WORD_BITS] >> bit % EVDEV_WORD_BITS & 1;
}

bool evdev_mask(int fd, uint32_t type, const struct evdev_bits *bits)
{
    return ioctl(fd, EVIOCSMASK, &(struct input_mask){type, sizeof(*bits), (uintptr_t)bits}) >= 0;
}

bool evdev_subscribe(int fd, uint32_t type, unsigned int code, unsigned int other_code)
{
    struct evdev_bits offered = {0}, types = {0}, codes = {0};

    if (ioctl(fd, EVIOCGBIT(type, sizeof(offered)), &offered) < 0 ||
        !(evdev_has_bit(&offered, code) || evdev_has_bit(&offered, other_code)))
        return false;
    evdev_add_bit(&types, type);
    evdev_add_bit(&codes, code);
    evdev_add_bit(&codes, other_code);
    return evdev_mask(fd, 0, &types) && evdev_mask(fd, type, &codes);
}

int evdev_fd(const struct evdev *device)
{
    return sd_event_source_get_io_fd(device->events);
}

void evdev_remove(struct evdev *device)
{
    device->events = sd_event_source_disable_unref(device->events);
}

bool evdev_read(struct evdev *device, struct input_event *event)
{
    if (read(evdev_fd(device), event, sizeof(*event)) == sizeof(*event))
        return true;
    if (errno == EAGAIN)
        input_rearm(device->events);
    else
        evdev_remove(device);
    return false;
}

static void add_device(struct evdev_set *set, const char *path)
{
    struct evdev *slot = NULL;

    for (struct evdev *device = set->devices; device < set->devices + EVDEVS_MAX; device++) {
        if (device->events && text_equal(device->path, path))
            return;
        slot = device->events ? slot : device;
    }

    const int fd = slot ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
    /* Changing the clock empties the queue of whatever came between the open and the masks. */
    if (fd >= 0 && set->subscribe(fd) && ioctl(fd, EVIOCSCLOCKID, &(int){CLOCK_MONOTONIC}) >= 0 &&
        TEXT_SET(slot->path, "%s", path))
        input_watch(&set->input, fd, EPOLLIN, &slot->events);
    else
        closep(&fd);
}

int evdev_set_open(struct evdev_set *set, bool (*subscribe)(int fd))
{
    const int fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
    const int r = fd < 0 ? negative_errno() : input_watch(&set->input, fd, EPOLLIN, &set->hotplug);

    set->subscribe = subscribe;
    set->scanned = false;
    if (r < 0)
        return r;
    return inotify_add_watch(fd, "/dev/input", IN_CREATE | IN_ATTRIB) < 0 ? negative_errno() : 0;
}

int evdev_set_scan(struct evdev_set *set)
{
    CLEANUP(globfree) glob_t found = {0};
    char events[sizeof(struct inotify_event) + NAME_MAX + 1];

    while (read(sd_event_source_get_io_fd(set->hotplug), events, sizeof(events)) > 0)
        set->scanned = false;
    input_rearm(set->hotplug);
    if (!set->scanned && sysfs_glob("/dev/input/event*", &found) >= 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            add_device(set, found.gl_pathv[i]);
    set->scanned = true;

    FOR_EACH_EVDEV (device, set)
        return 0;
    /* The directory, and so our watch on it, is removed with the last device. Then start again. */
    return access("/dev/input", F_OK) == 0 ? INPUT_WAITING : -ENODEV;
}

void evdev_set_close(struct evdev_set *set)
{
    set->hotplug = sd_event_source_disable_unref(set->hotplug);
    FOR_EACH_EVDEV (device, set)
        evdev_remove(device);
}
