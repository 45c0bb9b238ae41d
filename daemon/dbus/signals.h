/*
 * Sends a display's signals. A change of state or fault goes out at once. So do the rest, until
 * they come in a flood: then they are merged, and the last one always goes out.
 *
 * `bus` is NULL while there is none.
 */
#pragma once

#include "daemon/dbus/objects.h"

/* These announce that the display has come, with its present values, or gone. */
void signals_added(sd_bus *bus, struct object *object);
void signals_removed(sd_bus *bus, const struct object *object);
/* Has the next signal carry every property, as when "auto" has come to mean this display. */
void signals_resend_all(struct object *object);
/* Returns when to call again, if something had to be put off, or NEVER. */
uint64_t signals_send(sd_bus *bus, struct object *object, bool is_auto);
