/*
 * Opens a display's devices and starts its controller: at first, and again after a device has gone.
 * While one is missing, the display has the fault no-device, and this is tried every second.
 */
#pragma once

#include "daemon/display/display.h"

/*
 * Finds the devices and checks the inverter chip, which may block. It claims no line, and changes
 * no output. -ENODEV if a device is missing or busy; any other failure is a mistake in the config.
 */
int startup_probe(struct display *display, struct report *report);
/* The same for a config that keeps a running display's wiring. */
int startup_probe_config(const struct display *running, const struct display_config *config,
                         struct report *report);
/*
 * A new daemon's first look at a display, beside the `others` before it. This also reads the EDID.
 * It fails only for a mistake in the config: a display that lacks a device waits for it.
 */
int startup_begin(struct display *display, struct display *const *others, size_t count,
                  struct report *report);

/* When to call startup_advance(): 0 for at once, and NEVER while the devices are open. */
uint64_t startup_due(const struct display *display);
/* Whether an attempt to start it has yet to succeed or fail. */
bool startup_is_under_way(const struct display *display);
/*
 * Takes the next stage, which may block: first it probes, then it claims the lines. `all` are the
 * set's displays. Returns true once the devices are open: then call startup_take_over().
 */
bool startup_advance(struct display *display, struct display *const *all, size_t count);
void startup_take_over(struct display *display);
/* Whether the daemon drives its outputs, or is about to. */
bool startup_drives_outputs(const struct display *display);
