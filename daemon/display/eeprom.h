/* The EDID EEPROM on a display's own bus, which may answer only once the panel has power. */
#pragma once

#include "base/report.h"

struct display;

/*
 * Before the display starts or its config is replaced: reads the EEPROM if the config names one,
 * and resolves the config again with what it says. `running` is the display that it will replace,
 * or NULL. Fails if the panel is to be identified and never can be.
 */
int eeprom_identify_early(struct display *display, const struct display *running,
                          struct report *report);
/* Reads it once video is on, if that failed. It blocks. Returns whether it changed anything. */
bool eeprom_identify_late(struct display *display);
