/* A PWM channel in sysfs. */
#pragma once

#include "port/port.h"

int linux_open_pwm(struct ports *ports, const char *chip, uint32_t channel, struct pwm **pwm,
                   struct report *report);
