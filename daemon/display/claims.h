/* Finds two uses of one device under different names, which the config's own check cannot see. */
#pragma once

#include "daemon/display/display.h"

/* Compares a display's devices with each other and with the others'. -EADDRINUSE on a clash. */
int claims_check(const struct display *display, struct display *const *others, size_t count,
                 struct report *report);
