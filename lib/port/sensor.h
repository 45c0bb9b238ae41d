/* One channel of a hwmon device, a thermal zone or an IIO device. */
#pragma once

#include "port/port.h"

/*
 * `name` is an attribute's path, or DEVICE[:ATTRIBUTE], where DEVICE is the name of a hwmon device,
 * a thermal zone or an IIO device. `defaults` lists the attributes to try, and ends with NULL.
 */
int linux_open_sensor(const char *name, const char *const *defaults, struct sensor **sensor);
