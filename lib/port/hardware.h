/* The open devices of one display. What the wiring lacks, or is not open, is NULL. */
#pragma once

#include "port/port.h"

struct hardware {
    struct clock *clock;
    struct gpio *lines[LINE_COUNT];
    struct device_id line_ids[LINE_COUNT]; /* of the lines that have been found */
    struct smbus *smbus;
    struct pwm *pwm;
    struct sensor *sensors[SENSOR_COUNT];
};

/*
 * Opening has two stages, because releasing a line can change its level: no line is claimed until
 * every device is there. Both skip what is open already, report each device that fails, and then
 * return -ENODEV.
 *
 * The first finds the lines and opens the rest. After a failure, `hardware` is as it was.
 */
int hardware_find(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                  struct report *report);
/* The second claims the lines. After a failure, those that it has claimed stay claimed. */
int hardware_claim(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                   struct report *report);
/* Both stages. */
int hardware_open(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                  struct report *report);

/* Closes all but the lines that have their bit in `kept_lines`. */
void hardware_close_except(struct hardware *hardware, uint32_t kept_lines);
void hardware_close(struct hardware *hardware);
