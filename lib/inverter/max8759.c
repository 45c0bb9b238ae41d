/* Maxim's MAX8759: 256 steps and a lamp bit. That stays set after we exit, until a brown-out. */
#include "inverter/driver.h"

#define REGISTER_BRIGHTNESS 0x00
#define REGISTER_CONTROL 0x01
#define REGISTER_STATUS 0x02

#define CONTROL_LAMP 0x01
/* In the power-on mode the PWM pin multiplies the brightness, which would defeat the floor. */
#define CONTROL_SMBUS_ONLY 0x04
#define CONTROL_MODE_MASK 0x0e

#define STATUS_FAULT 0x01
#define STATUS_OVERCURRENT 0x04
#define STATUS_LIT 0x08

static int max8759_identify(struct inverter *inverter)
{
    return maxim_identify(inverter, false);
}

/* Writing the lamp bit to 0 also clears a latched fault. */
static int max8759_set_switch(struct inverter *inverter, bool on)
{
    return register_write(inverter, REGISTER_CONTROL, CONTROL_SMBUS_ONLY | (on ? CONTROL_LAMP : 0));
}

static int max8759_write(struct inverter *inverter, uint32_t code, bool setup)
{
    const int r = register_write(inverter, REGISTER_BRIGHTNESS, code);

    if (r < 0 || !setup)
        return r;
    /* Switching the lamp on sets the mode, so only a lamp that is on already needs this. */
    const int control = register_read_twice(inverter, REGISTER_CONTROL);
    if (control < 0 || !(control & CONTROL_LAMP) ||
        (control & CONTROL_MODE_MASK) == CONTROL_SMBUS_ONLY)
        return MIN(control, 0);
    return max8759_set_switch(inverter, true);
}

static int max8759_read(struct inverter *inverter, struct inverter_reading *reading)
{
    /* Status comes first: a reset between these reads must show as a reset, not as a dark lamp. */
    const int status = register_read(inverter, REGISTER_STATUS);
    const int control = status < 0 ? status : register_read(inverter, REGISTER_CONTROL);
    const int brightness = control < 0 ? control : register_read(inverter, REGISTER_BRIGHTNESS);

    if (brightness < 0)
        return brightness;
    /* A bus that nothing drives must not read as overcurrent. */
    if (status == 0xff)
        return READ_UNSTABLE;
    reading->code = (uint32_t)brightness;
    reading->switched_on = control & CONTROL_LAMP;
    reading->misconfigured =
        reading->switched_on && (control & CONTROL_MODE_MASK) != CONTROL_SMBUS_ONLY;
    reading->evidence = (struct evidence){
        .lit = status & STATUS_LIT,
        .dark = !(status & STATUS_LIT) || (status & STATUS_FAULT),
        .overcurrent = status & STATUS_OVERCURRENT,
    };
    return 0;
}

const struct inverter_kind inverter_max8759 = {
    .name = "max8759",
    .summary = "a MAX8759, by SMBus",
    .traits = TRAIT_SMBUS | TRAIT_DIMS,
    .codes = {0, 255},
    .has_switch = true,
    .has_status = true,
    .driver = &(const struct driver){.identify = max8759_identify,
                                     .mismatch_advice = MAXIM_ADVICE,
                                     .write = max8759_write,
                                     .read = max8759_read,
                                     .set_switch = max8759_set_switch},
};
