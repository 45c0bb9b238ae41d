/* A code written to a file: a DAC, a digital potentiometer, or a kernel backlight. */
#include "inverter/driver.h"

static const char *sysfs_check(const struct inverter *inverter)
{
    const struct code_file *file = inverter->hardware->file;
    const struct inverter_settings *settings = inverter->settings;

    if (MAX(settings->codes.max, settings->off.code) > file->max_code)
        return "its max_brightness is below the codes in the config; correct code_range";
    if (file->is_non_linear && inverter->limits->scale.duty_ppm.count == 0)
        return "its scale is non-linear, so a code says nothing of the duty; give a duty_table";
    return NULL;
}

static const char *sysfs_warn(const struct inverter *inverter)
{
    const struct code_file *file = inverter->hardware->file;

    if (!file->is_backlight || inverter->settings->codes.max >= file->max_code ||
        inverter->limits->scale.duty_ppm.count > 0)
        return NULL;
    return "code_range ends below its max_brightness; unless the card's input is full there, the "
           "lamp can go below its floor";
}

/* With dim-only wiring, another program turns the backlight off by blanking it. Leave that so. */
static int is_blanked(const struct inverter *inverter)
{
    struct code_file *file = inverter->hardware->file;

    return file->is_backlight && !inverter->settings->dim_only ? file->ops->is_blanked(file) : 0;
}

static int sysfs_write(struct inverter *inverter, uint32_t code, bool setup)
{
    struct code_file *file = inverter->hardware->file;
    const bool is_fresh = setup && file->is_backlight && !inverter->taken_over &&
                          !code_is_off(inverter->settings, code);
    int r = is_fresh ? file->ops->set(file, code_beside(inverter, code)) : 0;

    if (r >= 0)
        r = file->ops->set(file, code);
    if (r >= 0 && setup)
        r = is_blanked(inverter);
    return r > 0 ? file->ops->unblank(file) : r;
}

static int sysfs_read(struct inverter *inverter, struct inverter_reading *reading)
{
    struct code_file *file = inverter->hardware->file;
    const int blanked = is_blanked(inverter);
    /* The kernel gives a blanked backlight's driver 0, whatever the file says. */
    const int code = blanked ? MIN(blanked, 0) : file->ops->get(file);

    if (code < 0)
        return code;
    reading->code = MIN((uint32_t)code, CODE_MAX);
    reading->misconfigured = blanked;
    return 0;
}

const struct inverter_kind inverter_sysfs = {
    .name = "sysfs",
    .summary = "a DAC, a digital potentiometer or a kernel backlight",
    .traits = TRAIT_SYSFS | TRAIT_DIMS | TRAIT_POLARITY | TRAIT_GENERIC,
    .codes = {0, CODE_MAX},
    .driver =
        &(const struct driver){
            .check = sysfs_check, .warn = sysfs_warn, .write = sysfs_write, .read = sysfs_read},
};
