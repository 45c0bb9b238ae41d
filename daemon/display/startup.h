/* Opens a display's devices and starts its controller. All of this may block. */
#pragma once

#include "daemon/display/display.h"

/* Finds the devices and checks the inverter chip. It claims no line, and changes no output. */
int startup_probe(struct display *display, struct report *report);

/* When its next stage is due, or NEVER once its devices are open. */
uint64_t startup_due(const struct display *display);
/*
 * Takes the next stage: first it probes, then it claims the lines. `all` are the running displays.
 * Returns true once the devices are open: then call startup_take_over().
 */
bool startup_advance(struct display *display, struct display *const *all, size_t count);
void startup_take_over(struct display *display);
/* Whether the daemon drives its outputs, or is about to. */
bool startup_drives_outputs(const struct display *display);
