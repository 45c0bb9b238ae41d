/* The devices in /dev/input that suit an input, now or later. None is ever grabbed. */
#pragma once

#include "daemon/input/input.h"

#include <limits.h>
#include <linux/input.h>

#define EVDEVS_MAX 32
#define EVDEV_WORD_BITS (sizeof(unsigned long) * CHAR_BIT)

/* A bit for each event type, or for each code of one type. */
struct evdev_bits {
    unsigned long words[KEY_CNT / EVDEV_WORD_BITS];
};
void evdev_add_bit(struct evdev_bits *bits, unsigned int bit);
bool evdev_has_bit(const struct evdev_bits *bits, unsigned int bit);
/* Has the kernel hold back all other codes of that type, or with type 0, all other types. */
bool evdev_mask(int fd, uint32_t type, const struct evdev_bits *bits);
/* If the device has either code, masks out all other events and returns true. */
bool evdev_subscribe(int fd, uint32_t type, unsigned int code, unsigned int other_code);

struct evdev_set {
    struct input input;
    /* Returns whether the device suits, and sets its masks if so. */
    bool (*subscribe)(int fd);
    sd_event_source *hotplug;
    bool scanned;
    struct evdev {
        sd_event_source *events; /* NULL for a free slot */
        char path[32];
    } devices[EVDEVS_MAX];
};

#define FOR_EACH_EVDEV(device, set)                                                                \
    for (struct evdev *device = (set)->devices; device < (set)->devices + EVDEVS_MAX; (device)++)  \
        if ((device)->events)

int evdev_set_open(struct evdev_set *set, bool (*subscribe)(int fd));
/*
 * Adds the devices that have come, and returns the result for the input's poll. Remove those that
 * have gone first, so that their names are free.
 */
int evdev_set_scan(struct evdev_set *set);
void evdev_set_close(struct evdev_set *set);

int evdev_fd(const struct evdev *device);
void evdev_remove(struct evdev *device);
/* False once the queue is empty. The device has then been rearmed, or removed if it has gone. */
bool evdev_read(struct evdev *device, struct input_event *event);
