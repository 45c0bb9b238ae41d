#include "inverter/inverter.h"

#include "inverter/driver.h"

void inverter_init(struct inverter *inverter, const struct inverter_settings *settings,
                   const struct limits *limits, const struct hardware *hardware)
{
    *inverter = (struct inverter){
        .settings = settings,
        .limits = limits,
        .hardware = hardware,
        .identified = !settings->kind->driver->identify,
        .needs_setup = true,
    };
}

void inverter_reconfigure(struct inverter *inverter, const struct inverter_settings *settings,
                          const struct limits *limits)
{
    inverter->settings = settings;
    inverter->limits = limits;
}

static const struct driver *driver_of(const struct inverter *inverter)
{
    return inverter->settings->kind->driver;
}

/* Only reads. Every operation does this first, until it has once succeeded. */
static int identify(struct inverter *inverter)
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
    int r = identify(inverter);
    if (r < 0)
        return r;
    inverter->code = scale_code(&inverter->limits->scale, step);
    r = driver_of(inverter)->write(inverter, inverter->code, inverter->needs_setup);
    inverter->needs_setup = r < 0;
    return r;
}

int inverter_set_switch(struct inverter *inverter, bool on)
{
    const int r = identify(inverter);

    return r < 0 ? r : driver_of(inverter)->set_switch(inverter, on);
}

void inverter_require_setup(struct inverter *inverter)
{
    inverter->needs_setup = true;
    inverter->taken_over = false;
}

void inverter_take_over(struct inverter *inverter)
{
    inverter->taken_over = true;
}

int inverter_check(struct inverter *inverter, const struct wiring *wiring, struct report *report)
{
    if (identify(inverter) != INVERTER_MISMATCH)
        return 0;
    return report_error(report, INVERTER_MISMATCH,
                        "the chip at 0x%02x on %s is not a %s, and the wrong driver does harm; "
                        "correct 'inverter' (the max8709 and the max8759 share an address)",
                        (unsigned int)wiring->i2c_address, wiring->i2c_bus,
                        inverter->settings->kind->name);
}

bool inverter_can_read(const struct inverter_settings *settings)
{
    return !(settings->kind->traits & TRAIT_GENERIC_BYTE) || settings->readback;
}

int inverter_read(struct inverter *inverter, struct inverter_reading *reading)
{
    const int r = identify(inverter);

    *reading = (struct inverter_reading){0};
    return r < 0 ? r : driver_of(inverter)->read(inverter, reading);
}
