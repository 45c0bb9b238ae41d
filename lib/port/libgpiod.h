/*
 * What gpio.c needs from libgpiod. Versions 1.6 and 2 share no API, so each has its own file.
 *
 * Both set a line by configuring it as an output with that value. Most kernels drop the error of
 * a plain set, which would hide a failed write to an expander; a change of direction reports it.
 */
#pragma once

#include "port/port.h"

#define GPIO_CONSUMER "inverterd"

bool gpio_chip_has_label(const char *path, const char *label);
/* The offset of a named line, or a negative errno. */
int gpio_chip_find_line(const char *path, const char *name);

/*
 * Claims a line. An output is claimed as it is, so that nothing changes until it is set. An input
 * gets edge events if its chip can send them. -ERANGE if the chip has no such offset.
 */
int gpio_request(const char *path, uint32_t offset, bool input, bool active_low,
                 struct gpio **line);
