/* The displays that the config names, in its order. */
#pragma once

#include "config/config.h"
#include "daemon/display/display.h"
#include "daemon/display/listener.h"

#include <systemd/sd-event.h>

struct display_context;

struct display_set {
    struct display_context *context;
    struct display *displays[DISPLAYS_MAX];
    size_t count;
    size_t next_task; /* the display whose slow work is looked at first */
    bool stopping;
    sd_event_source *device_nodes;
    sd_event_source *mounts;
};

#define FOR_EACH_DISPLAY(display, set)                                                             \
    for (struct display *const *cursor = (set)->displays, *display;                                \
         cursor < (set)->displays + (set)->count && (display = *cursor, true); cursor++)

/* What the set was started with. Each is "" if there is none. */
struct display_sources {
    const char *config_file;
    const char *panel_dir; /* the first in which profiles are looked for */
    const char *simulated_panel;
};
struct display_sources display_set_sources(const struct display_set *set);

/* The listener must outlive the set. */
void display_set_listen(struct display_set *set, struct listener *listener);
int display_set_read_config(const struct display_set *set, struct config *config,
                            struct report *report);
/* Takes the config's displays. Only a mistake in it is a failure, and then nothing is touched. */
int display_set_start(struct display_set *set, struct config *config, struct report *report);
/* Makes these the set's displays. Any others that it had are removed. */
void display_set_replace(struct display_set *set, struct display *const *displays, size_t count);
/* Releases every device, in whatever state it is. */
void display_set_deinit(struct display_set *set);

/* Runs the hardware, then logs, saves and notifies. Returns when to call again, or NEVER. */
uint64_t display_set_run(struct display_set *set);
/* Whether a display is within T2 or T3. Until that ends, nothing may block the loop. */
bool display_set_in_window(const struct display_set *set);
/* A task opens a display's devices or reads its EDID. It may block, so each call does only one. */
uint64_t display_set_task_due(const struct display_set *set);
void display_set_do_task(struct display_set *set);

/* Powers every display down for good. */
void display_set_stop(struct display_set *set);
bool display_set_is_down(const struct display_set *set);
/* The same, ignoring outputs that cannot be turned off because a device is missing. */
bool display_set_is_settled(const struct display_set *set);
bool display_set_is_saving(const struct display_set *set);
