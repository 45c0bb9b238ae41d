/* Powers down what a dead daemon left on. It writes every output without reading it, and blocks. */
#pragma once

#include "config/config.h"

/* What safe_off() needs of some displays, in the config's own syntax. */
void safe_off_describe(const struct display_config *display, FILE *stream);

/*
 * `config` is what config_load_settings() made of that, and `ports` has an entry for each display.
 * A stage that fails leaves the later ones on, as rule 7 asks, and is in the report.
 */
int safe_off(const struct config *config, struct ports *const *ports, struct report *report);
