/*
 * Runs a draft in the daemon, in place of the display's section. The daemon goes back to its config
 * file as soon as this program ends, however it does. Each function explains its own failure.
 */
#pragma once

#include "cli/setup/session.h"

/* The section for these settings. The caller frees it. */
char *trial_section(const char *name, struct settings settings);
/* Checks them as the daemon would, beside the other displays. `report` may be NULL. */
bool trial_resolve(const struct session *session, const struct settings *settings,
                   struct display_config *resolved, struct report *report);

/* Starts or changes the trial. A new one starts with the lamp off, unless it only dims. */
bool trial_run(struct session *session, struct settings settings, bool dim_only);
/* The same settings for the dimming output alone, so that neither card nor panel is switched on. */
struct settings trial_signal_only(struct settings settings);
/* Powers the display on trial down, and runs only the other displays. */
bool trial_pause(struct session *session);
bool trial_set_level(struct session *session, double percent);
bool trial_light(struct session *session);
/* In a simulation, where there is no screen to look at, says how bright the lamp is. */
void trial_show_lamp(struct session *session);
/* Likewise, what a meter on the dimming signal would follow. */
void trial_show_signal(struct session *session);
