/* Finding an attribute of a sensor, an IIO device or a backlight, and writing one. */
#pragma once

#include "base/lookup.h"

/*
 * `name` is DEVICE[:ATTRIBUTE], where DEVICE is a device's name or its directory's, or it is the
 * path of either. `defaults` lists the attributes to try if it names none, and ends with NULL.
 */
int attribute_find(const char *name, const char *const *defaults, struct lookup *lookup);

/* This can drive an output, so it is not in base/file.h, which inverterctl links. */
int attribute_write_integer(const char *directory, const char *name, int64_t value);
