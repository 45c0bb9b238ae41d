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
        .read_code = -1,
    };
}

void inverter_reconfigure(struct inverter *inverter, const struct inverter_settings *settings,
                          const struct limits *limits)
{
    inverter->settings = settings;
    inverter->limits = limits;
    inverter_reset_floor(inverter);
}

static const struct driver *driver_of(const struct inverter *inverter)
{
    return inverter->settings->kind->driver;
}

/* Only reads. Every operation does this first, until it has once succeeded. */
static int identify(struct inverter *inverter)
{
    const uint32_t traits = inverter->settings->kind->traits;

    if (((traits & TRAIT_PWM) && !inverter->hardware->pwm) ||
        ((traits & TRAIT_SYSFS) && !inverter->hardware->file))
        return -ENODEV;

    const int r = inverter->identified ? 0 : driver_of(inverter)->identify(inverter);
    inverter->identified = r >= 0;
    return r;
}

static uint32_t step_for(const struct inverter *inverter, uint16_t level)
{
    const uint32_t step = curve_step(inverter->limits, level);

    return MAX(step, inverter->floor_step);
}

uint32_t inverter_code_for(const struct inverter *inverter, uint16_t level)
{
    return scale_code(&inverter->limits->scale, step_for(inverter, level));
}

static const char *unsuitable(const struct inverter *inverter)
{
    return driver_of(inverter)->check ? driver_of(inverter)->check(inverter) : NULL;
}

static int verify_code(struct inverter *inverter)
{
    struct inverter_reading reading;
    const int r = inverter_read(inverter, NULL, &reading);

    if (r < 0)
        return r;
    if (reading.needs_restart && inverter->lamp == LAMP_ENABLED)
        return INVERTER_RESET;
    return reading.code != inverter->sent_code || reading.misconfigured ? WRITE_NOT_TAKEN : 0;
}

static int send_code(struct inverter *inverter, uint32_t code, bool setup)
{
    inverter->sent_code = code;
    return driver_of(inverter)->write(inverter, code, setup);
}

/* Any brightness lights a card with no enable, and a strike is not this layer's to decide. */
static int require_lit(struct inverter *inverter)
{
    const struct inverter_reading expected = {.code = inverter->sent_code, .switched_on = true};
    struct inverter_reading reading;
    const int r = inverter_read(inverter, &expected, &reading);

    return r < 0 ? r : reading.switched_on ? 0 : INVERTER_RESET;
}

int inverter_set_level(struct inverter *inverter, uint16_t level, enum lamp_drive lamp)
{
    const struct off_code off = inverter->settings->off;
    const bool stays_off = off.given && lamp != LAMP_ENABLED;
    const uint32_t step = step_for(inverter, level);

    if (!limits_permit(inverter->limits, step))
        return -ERANGE;
    int r = identify(inverter);
    if (r >= 0 && unsuitable(inverter))
        r = INVERTER_MISMATCH;
    if (r >= 0 && off.given && !stays_off)
        r = require_lit(inverter);
    if (r < 0)
        return r;

    inverter->lamp = lamp;
    inverter->code = scale_code(&inverter->limits->scale, step);
    r = send_code(inverter, stays_off ? (uint32_t)off.code : inverter->code, inverter->needs_setup);
    if (r >= 0 && inverter->needs_setup && inverter_can_read(inverter->settings))
        r = verify_code(inverter);
    inverter->needs_setup = r < 0;
    if (r >= 0)
        inverter->held_code = inverter->code;
    return r;
}

static int switch_by_code(struct inverter *inverter, bool on)
{
    if (!on)
        return send_code(inverter, (uint32_t)inverter->settings->off.code, true);
    if (!limits_permit(inverter->limits, scale_step(&inverter->limits->scale, inverter->code)))
        return -ERANGE;
    return send_code(inverter, inverter->code, false);
}

int inverter_set_switch(struct inverter *inverter, bool on)
{
    struct inverter_reading reading;
    int r = identify(inverter);

    if (r >= 0)
        r = inverter->settings->off.given ? switch_by_code(inverter, on)
                                          : driver_of(inverter)->set_switch(inverter, on);
    if (r >= 0)
        r = inverter_read(inverter, NULL, &reading);
    if (r < 0)
        return r;
    if (!on)
        return reading.switched_on || reading.ignores_pin ? WRITE_NOT_TAKEN : 0;
    return !reading.switched_on || reading.misconfigured ? WRITE_NOT_TAKEN : 0;
}

static double typical_ua(const void *scale, uint32_t step)
{
    return scale_typical_ua(scale, step);
}

void inverter_raise_floor(struct inverter *inverter, double measured_ua)
{
    const struct limits *limits = inverter->limits;
    const struct scale *scale = &limits->scale;
    /* The card gives that share of what it should, so ask for as much more. */
    const double needed_ua = scale_typical_ua(scale, scale_step(scale, inverter->code)) *
                             (double)limits->value[LIMIT_MIN_CURRENT] / measured_ua;
    const uint32_t nearest = curve_find(limits, typical_ua, scale, needed_ua);
    const uint32_t step = nearest + (scale_typical_ua(scale, nearest) < needed_ua);

    inverter->floor_step = CLAMP(step, inverter->floor_step, limits->ceiling_step);
}

void inverter_reset_floor(struct inverter *inverter)
{
    inverter->floor_step = 0;
}

void inverter_require_setup(struct inverter *inverter)
{
    inverter->needs_setup = true;
    inverter->taken_over = false;
}

void inverter_take_over(struct inverter *inverter, uint16_t level)
{
    if (inverter->read_code < 0)
        inverter->held_code = inverter_code_for(inverter, level);
    inverter->taken_over = true;
}

int inverter_check(struct inverter *inverter, const struct wiring *wiring, struct report *report)
{
    const int r = identify(inverter);

    if (r == INVERTER_MISMATCH)
        return report_error(
            report, r, "the chip at 0x%02x on %s is not a %s, and the wrong driver does harm; %s",
            (unsigned int)wiring->i2c_address, wiring->i2c_bus, inverter->settings->kind->name,
            driver_of(inverter)->mismatch_advice);
    if (r >= 0 && unsuitable(inverter))
        return report_error(report, INVERTER_MISMATCH, "output = %s: %s", wiring->output,
                            unsuitable(inverter));

    const char *warning =
        r >= 0 && driver_of(inverter)->warn ? driver_of(inverter)->warn(inverter) : NULL;
    if (warning)
        report_warning(report, "output = %s: %s", wiring->output, warning);
    return 0;
}

int inverter_check_settings(const struct inverter *inverter,
                            const struct inverter_settings *settings, const struct limits *limits,
                            const struct wiring *wiring, struct report *report)
{
    struct inverter trial;

    inverter_init(&trial, settings, limits, inverter->hardware);
    trial.identified = true;
    return inverter_check(&trial, wiring, report);
}

bool inverter_can_read(const struct inverter_settings *settings)
{
    return settings->kind->driver->read &&
           (!(settings->kind->traits & TRAIT_GENERIC_BYTE) || settings->readback);
}

enum refresh inverter_refresh(const struct inverter *inverter, bool lamp_enabled)
{
    const struct inverter_settings *settings = inverter->settings;
    const struct code_file *file = inverter->hardware->file;

    /* Only on SMBus does a read come from the card itself. */
    if (lamp_enabled && settings->off.given)
        return settings->kind->traits & TRAIT_SMBUS ? REFRESH_NEVER : REFRESH_MAY_STRIKE;
    /* A dark lamp's code matters only if it is the off code. */
    if ((!lamp_enabled && !settings->off.given) || !inverter_can_dim(settings))
        return REFRESH_NEVER;
    /* A DAC's or potentiometer's driver may answer from its cache. */
    return !inverter_can_read(settings) || (file && !file->is_backlight) ? REFRESH_EACH_POLL
                                                                         : REFRESH_NEVER;
}

/* A reading as one number, to compare it with another. */
static int pack(const struct inverter_reading *reading)
{
    return (int)reading->code << 7 | reading->needs_restart << 6 | reading->misconfigured << 5 |
           reading->ignores_pin << 4 | reading->switched_on << 3 | reading->evidence.lit << 2 |
           reading->evidence.dark << 1 | reading->evidence.overcurrent;
}

struct read_job {
    struct inverter *inverter;
    struct inverter_reading *reading;
};

static int read_packed(void *context)
{
    const struct read_job *job = context;
    const struct inverter_settings *settings = job->inverter->settings;

    *job->reading = (struct inverter_reading){0};
    const int r = driver_of(job->inverter)->read(job->inverter, job->reading);

    if (settings->off.given) {
        job->reading->switched_on = !code_is_off(settings, job->reading->code);
        job->reading->ignores_pin = !job->reading->switched_on && job->reading->misconfigured;
    }
    return r < 0 ? r : pack(job->reading);
}

int inverter_read(struct inverter *inverter, const struct inverter_reading *expected,
                  struct inverter_reading *reading)
{
    int r = identify(inverter);

    if (r >= 0)
        r = reread(read_packed, &(struct read_job){inverter, reading},
                   expected ? pack(expected) : EXPECT_NOTHING);
    inverter->read_code = r < 0 ? -1 : (int32_t)reading->code;
    if (r < 0) {
        *reading = (struct inverter_reading){0};
        return r;
    }
    if (!code_is_off(inverter->settings, reading->code))
        inverter->held_code = reading->code;
    return 0;
}
