/* The EDID EEPROM on a display's own bus, which may answer only once the panel has power. */
#pragma once

#include "config/display_config.h"

/*
 * Reads the EEPROM, and resolves the config again with what it says. It blocks. -ENODEV if its bus
 * is missing. -ENXIO, which alone is not reported, if it is silent.
 */
int eeprom_identify(struct display_config *config, struct ports *ports, const char *panel_dir,
                    struct report *report);
