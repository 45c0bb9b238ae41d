/* The open devices of one display. What the wiring lacks, or is not open, is NULL. */
#pragma once

#include "port/port.h"

struct hardware {
    struct clock *clock;
    struct gpio *lines[LINE_COUNT];
    struct device_id line_ids[LINE_COUNT]; /* of the lines that have been found */
    struct smbus *smbus;
    struct pwm *pwm;
    struct code_file *file;
};

/* Opens only the device that carries the code, if there is one and it is not open. */
int hardware_open_inverter(struct hardware *hardware, struct ports *ports,
                           const struct wiring *wiring, struct report *report);

/*
 * Opening has two stages, because releasing a line can change its level: no line is claimed until
 * every device is there. Both skip what is open already, report each device that fails, and then
 * return -ENODEV.
 *
 * The first finds the lines and opens the rest. After a failure, `hardware` is as it was.
 */
int hardware_find(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                  struct report *report);
/*
 * The second claims the lines. After a failure, those that it has claimed stay claimed.
 *
 * Some chips make a line an input as it is claimed, which turns it off. So this goes in the order
 * of a power-down. If the lamp's line may just have dropped, it returns -EAGAIN, and the caller
 * waits for T6 before calling again. `t3_us` is the least time from video off to VDD off.
 */
int hardware_claim(struct hardware *hardware, struct ports *ports, const struct wiring *wiring,
                   uint64_t t3_us, struct report *report);

/* A set of devices has a bit for each enum line, and then for these. */
enum {
    DEVICE_DIMMING = LINE_COUNT, /* the PWM channel or the code file */
    DEVICE_OTHERS,               /* the bus */
};

/*
 * The open devices that have gone, and must be opened again. A bus is never among them,
 * since it is looked up for each transfer. This does not block.
 */
uint32_t hardware_gone(const struct hardware *hardware);
/* It also forgets the lines that have been found but not claimed. */
void hardware_close_some(struct hardware *hardware, uint32_t devices);

void hardware_close(struct hardware *hardware);
