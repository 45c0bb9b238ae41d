/* The displays' objects on the bus: their paths, and what their clients were last told. */
#pragma once

#include "base/dbus.h"
#include "daemon/dbus/properties.h"
#include "daemon/display/display_set.h"

struct object {
    struct display *display;
    struct object_path path;

    /* For signals.c. */
    struct property_hashes sent;
    const char *cause;      /* of a brightness change that has not been signalled yet */
    bool urgent;            /* the next signal is not held back */
    uint64_t busy_until_us; /* each signal that is not urgent moves this ahead */
};

struct objects {
    const struct display_set *set;
    struct object *of[DISPLAYS_MAX]; /* in no order */
    size_t count;
};

/* If there is no memory for its object, a display still runs, but is not listed. */
void objects_add(struct objects *objects, struct display *display);
void objects_remove(struct objects *objects, struct object *object);
/* Each returns NULL if there is none. */
struct object *objects_for_display(const struct objects *objects, const struct display *display);
struct display *objects_find_display(const struct objects *objects, const char *path);

/* Puts the object manager, the list of displays and their properties on a bus. */
int objects_attach(struct objects *objects, sd_bus *bus);
