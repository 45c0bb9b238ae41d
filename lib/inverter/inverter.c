#include "inverter/inverter.h"

#include "inverter/driver.h"

void inverter_init(struct inverter *inverter, const struct inverter_settings *settings,
                   const struct limits *limits, const struct hardware *hardware)
{
    *inverter = (struct inverter){
        .settings = settings,
        .limits = limits,
        .smbus = hardware->smbus,
        .pwm = hardware->pwm,
        .identified = !settings->kind->driver->identify,
        .needs_setup = true,
    };
}

static const struct driver *driver_of(const struct inverter *inverter)
{
    return inverter->settings->kind->driver;
}

int inverter_identify(struct inverter *inverter)
{
    const int r = inverter->identified ? 0 : driver_of(inverter)->identify(inverter);

    inverter->identified = r >= 0;
    return r;
}

uint16_t inverter_code_for(const struct inverter *inverter, uint16_t level)
{
    return scale_code(&inverter->limits->scale, curve_step(inverter->limits, level));
}

int inverter_set_level(struct inverter *inverter, uint16_t level)
{
    const uint16_t step = curve_step(inverter->limits, level);

    if (!limits_permit(inverter->limits, step))
        return -ERANGE;
    int r = inverter_identify(inverter);
    if (r < 0)
        return r;
    inverter->code = scale_code(&inverter->limits->scale, step);
    r = driver_of(inverter)->write(inverter, inverter->code, inverter->needs_setup);
    inverter->needs_setup = r < 0;
    return r;
}

int inverter_set_switch(struct inverter *inverter, bool on)
{
    const int r = inverter_identify(inverter);

    return r < 0 ? r : driver_of(inverter)->set_switch(inverter, on);
}

void inverter_require_setup(struct inverter *inverter)
{
    inverter->needs_setup = true;
    inverter->taken_over = false;
}

bool inverter_can_read(const struct inverter_settings *settings)
{
    return !(settings->kind->traits & TRAIT_GENERIC_BYTE) || settings->readback;
}

int inverter_read(struct inverter *inverter, struct inverter_reading *reading)
{
    const int r = inverter_identify(inverter);

    *reading = (struct inverter_reading){0};
    return r < 0 ? r : driver_of(inverter)->read(inverter, reading);
}
