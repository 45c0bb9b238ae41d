/* Completes a display's config from its own keys, its profile and the defaults. */
#pragma once

#include "config/display_config.h"

/*
 * Loads the panel, fills in defaults, checks the whole, and works out the limits. It can be run
 * again once `edid` is known.
 */
int display_config_resolve(struct display_config *display, const char *panel_dir,
                           struct report *report);
