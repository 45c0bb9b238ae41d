/* When a display's EDID is read, and what follows from it. Reading blocks. */
#pragma once

#include "daemon/display/display.h"

/*
 * Before a display starts, or gives its config to `running`, which may be NULL. Fails if the panel
 * is to be identified and never can be.
 */
int identify_early(struct display *display, const struct display *running, struct report *report);
/* When to call identify_late(), or NEVER. */
uint64_t identify_due(const struct display *display);
/* Reads an EEPROM that was silent until the panel had power. */
void identify_late(struct display *display);
