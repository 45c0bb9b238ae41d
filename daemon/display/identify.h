/*
 * When a display's EDID is read from its connector or its EEPROM, and what follows from it.
 *
 * With panel = auto the EDID chooses the lamp's limits. The display therefore waits for a source
 * that is not there yet, and reads an EEPROM again at each power-up, before the lamp, in case the
 * panel has been swapped. With a named panel the EDID is only a check, made when it can be.
 */
#pragma once

#include "daemon/display/display.h"

/*
 * For a new display, before it starts or gives its config to `running`, which may be NULL. -ENODEV,
 * explained in `missing`, if it has to wait. Any other failure is a mistake, explained in `report`.
 */
int identify_early(struct display *display, const struct display *running, struct report *missing,
                   struct report *report);
/* The same for a display that has been waiting. It fails only with -ENODEV. */
int identify_before_start(struct display *display, struct report *missing);

/* After each run of the scheduler. It never blocks. */
void identify_update(struct display *display);
/* When to call identify_late(), or NEVER. */
uint64_t identify_due(const struct display *display);
/* Returns whether the EDID has been read, which may have changed the display's config. */
bool identify_late(struct display *display);
/* Appends a line if the panel could not be checked at this power-up. */
void identify_warn(const struct display *display, char *text, size_t size);
