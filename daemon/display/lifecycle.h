/*
 * A display's life, which the set of displays and a reload drive.
 *
 * A new display is only a candidate: it can be probed beside the running ones, and nobody hears of
 * it. It is then either added to the set, or gives its config to the running display of its name.
 */
#pragma once

#include "daemon/display/context.h"
#include "daemon/display/display.h"

/* Takes the config, even on failure. */
struct display *display_new(struct display_context *context, struct display_config *config,
                            struct report *report);
void display_free(struct display *display);
/* Loads the stored state, and announces the display. */
void display_add(struct display *display);
/* Announces the display's end, and frees it. */
void display_remove(struct display *display);
/* Takes a candidate's config. If the wiring differs, the display must have stopped. */
void display_take_config(struct display *display, struct display *candidate);
/* The same for the display's own config, once an EDID has chosen its profile. It takes `config`. */
void display_replace_config(struct display *display, struct display_config *config);

/* After each run of the scheduler: logs, saves and notifies. Returns when it is due, or NEVER. */
uint64_t display_update(struct display *display);
/* A device node has come or gone. */
void display_recheck_devices(struct display *display);
/* A file system has been mounted, remounted or unmounted. */
void display_recheck_disk(struct display *display);

/* Whether all its outputs are off. */
bool display_is_down(const struct display *display);
/* The same, or that a device is missing and all that can be turned off without it is off. */
bool display_is_settled(const struct display *display);
/* Whether a display that has stopped may close its devices, for a reload. */
bool display_may_release(const struct display *display);
/* Whether it has been told to shut down, and has either done so or failed to. */
bool display_has_stopped(const struct display *display);
