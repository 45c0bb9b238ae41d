/* The config file: up to 16 [display NAME] sections. */
#pragma once

#include "config/display_config.h"

#define DISPLAYS_MAX 16

struct config {
    size_t count;
    struct display_config *displays[DISPLAYS_MAX]; /* owned, unless taken and set to NULL */
};

void config_deinit(struct config *config);
/* NULL if it has no such display. */
const struct display_config *config_find(const struct config *config, const char *name);
/* Reports why a further display cannot have this name, which is in lower case. */
void config_check_new_name(const struct config *config, const char *name, struct report *report);

/* These two put every mistake in the report, and return a negative errno if there was any. */
int config_load(struct config *config, const char *path, const char *panel_dir,
                struct report *report);
int config_parse(struct config *config, const char *path, const char *data, size_t size,
                 const char *panel_dir, struct report *report);

/* Reads the daemon's snapshot of the wiring. It fills in only each name and its settings. */
int config_load_settings(struct config *config, const char *path, struct report *report);
