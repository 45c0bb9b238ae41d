/*
 * Sends a display's signals. A change of state or fault goes out at once. So do the rest, until
 * they come in a flood: then they are merged, and the last one always goes out.
 */
#pragma once

#include "daemon/dbus/properties.h"

struct published {
    struct property_hashes told;
    const char *cause; /* of a brightness change that has not been signalled yet */
    bool urgent;
    uint64_t busy_until_us;
};

/* These announce that the display has come, with its present values, or gone. */
void publish_begin(struct display *display);
void publish_end(struct display *display);
/* Has the next change carry every property, as when "auto" has come to mean this display. */
void publish_everything(struct display *display);
/* Returns when to call again, if something had to be put off, or NEVER. */
uint64_t publish_changes(struct display *display, uint64_t now_us);
