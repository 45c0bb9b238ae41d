/* An SMBus device on an i2c-dev adapter. */
#pragma once

#include "port/port.h"

int linux_open_smbus(struct ports *ports, const char *name, uint8_t address, struct smbus **bus,
                     struct report *report);
