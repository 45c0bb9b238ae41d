#include "config/combinations.h"

#include <string.h>

/* A burst must hold many cycles of the lamp's own 50 kHz. */
#define BURST_MAX_HZ 2000

static void require(const struct display_config *display, bool condition, const char *key,
                    const char *problem, struct report *report)
{
    if (!condition)
        report_error(display_config_at(display, key, report), 0, "%s %s", key, problem);
}

static void advise(const struct display_config *display, bool condition, const char *key,
                   const char *text, struct report *report)
{
    if (condition)
        report_warning(display_config_at(display, key, report), "%s", text);
}

static bool is_set(const struct display_config *display, const char *key)
{
    return display_config_origin(display, key) != ORIGIN_UNSET;
}

static void check_address(const struct display_config *display, struct report *report)
{
    const struct inverter_kind *kind = display->settings.inverter.kind;
    const unsigned int address = (unsigned int)display->settings.wiring.i2c_address;

    if (!kind->addresses.max && address >= 0x50 && address <= 0x57)
        report_error(display_config_at(display, "i2c_address", report), 0,
                     "i2c_address = 0x%02x: EEPROMs such as the EDID live there, and a write would "
                     "damage one; if that is an 8-bit address, write 0x%02x",
                     address, address >> 1);
    if (kind->addresses.max && address &&
        (address < kind->addresses.min || address > kind->addresses.max))
        report_error(display_config_at(display, "i2c_address", report), 0,
                     "i2c_address = 0x%02x: a %s is at 0x%02x-0x%02x; see how its address pins are "
                     "wired",
                     address, kind->name, (unsigned int)kind->addresses.min,
                     (unsigned int)kind->addresses.max);
}

static void check_codes(const struct display_config *display, struct report *report)
{
    const struct inverter_settings *card = &display->settings.inverter;

    require(display, !(card->kind->traits & TRAIT_SYSFS) || is_set(display, "code_range"),
            "code_range",
            "is missing; give the codes that span the card's input from none to full, such as "
            "0-2048",
            report);
    if (MAX(card->codes.max, card->off.code) > card->kind->codes.max &&
        (card->kind->traits & TRAIT_GENERIC)) {
        const char *key = card->codes.max > card->kind->codes.max ? "code_range" : "off_code";

        report_error(display_config_at(display, key, report), 0,
                     "%s is too high for a %s inverter; its codes are 0-%u", key, card->kind->name,
                     (unsigned int)card->kind->codes.max);
    }
}

static void check_dimming(const struct display_config *display, struct report *report)
{
    const struct settings *settings = &display->settings;
    const struct inverter_settings *card = &settings->inverter;
    const bool by_amplitude = card->dimming == DIMMING_AMPLITUDE;

    require(display, by_amplitude == is_set(display, "zero_current"), "zero_current",
            "goes with dimming = amplitude; give both (it is the lamp current at 0 %) or neither",
            report);
    require(display, by_amplitude || card->pwm_filtered || card->pwm_frequency_hz <= BURST_MAX_HZ,
            "pwm_frequency",
            "is too high for a lamp that is dimmed in bursts; use 2 kHz at most, or, if a filter "
            "makes a DC level of it, set pwm_filtered = on",
            report);
    require(display, !by_amplitude || !is_set(display, "duty_table"), "duty_table",
            "does not apply to amplitude dimming; remove it", report);
    require(display, !by_amplitude || !is_set(display, "max_duty"), "max_duty",
            "does not apply to amplitude dimming; use max_current", report);
    require(display, !by_amplitude || !is_set(display, "dimmed_current"), "dimmed_current",
            "does not apply to amplitude dimming; use zero_current", report);
    require(display, !settings->rated_ua.min || settings->dimmed.y < settings->rated_ua.min,
            "dimmed_current", "must be below rated_current; give the card's least current", report);
}

static void check_dim_only(const struct display_config *display, struct report *report)
{
    const struct settings *settings = &display->settings;

    for (const struct key *key = settings_keys; key->name; key++)
        if ((key->flags & KEY_NEEDS_SWITCH) && !settings_has_default(settings, key))
            report_error(
                display_config_at(display, key->name, report), 0,
                "%s%s%s needs a way to turn the lamp off, and this wiring only dims; remove "
                "it, or give an enable in lamp_gpio, or an off_code if one turns the card "
                "fully off",
                key->name, key->choices ? " = " : "",
                key->choices ? key_format(key, settings).text : "");
}

static void check_switching(const struct display_config *display, struct report *report)
{
    const struct settings *settings = &display->settings;
    const struct inverter_settings *card = &settings->inverter;
    const bool has_pin = line_is_wired(&settings->wiring.lines[LINE_LAMP]);
    const bool is_generic = card->kind->traits & TRAIT_GENERIC;

    require(display, inverter_has_switch(card) || is_set(display, "lamp_gpio"), "lamp_gpio",
            is_generic
                ? "is missing; wire the card's enable pin to a GPIO, and name it. For a card "
                  "with no enable, see off_code in inverterd.conf(5)"
                : "is missing, and this inverter needs its enable pin; wire that to a GPIO, "
                  "and name it",
            report);
    require(display, !has_pin || !card->off.given, "off_code",
            "is for a card with no enable; remove it, or set lamp_gpio = none", report);
    require(display,
            !card->off.given || !(card->kind->traits & TRAIT_GENERIC_BYTE) || card->readback,
            "off_code",
            "needs a card that can be read, to show that the lamp is off; if this one can, set "
            "readback = on",
            report);
    require(display, !card->off.given || !card->pwm_filtered, "off_code",
            "cannot switch a filtered input, which would pass through the levels below the floor; "
            "switch the card's supply with lamp_gpio",
            report);
    require(display, !card->dim_only || is_generic, "lamp_gpio",
            "cannot be none, since this inverter needs its enable pin; wire that to a GPIO, and "
            "name it",
            report);
    if (card->dim_only && is_generic)
        check_dim_only(display, report);
}

/* The same rule as the kernel module's. */
static bool is_backlight_name(const char *name)
{
    static const char alphanumerics[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

    for (const char *c = name; *c; c++)
        if (!strchr(alphanumerics, *c) && (c == name || !strchr("_-.:", *c)))
            return false;
    return true;
}

static void check_backlights(const struct display_config *display, struct report *report)
{
    const struct settings *settings = &display->settings;

    require(display, is_backlight_name(settings->backlight_name), "backlight_name",
            "must be a plain name, such as lcd, for a new device; use letters, digits, and after "
            "the first of those _ - . and :",
            report);
    require(display, !settings->follow_bl_power || is_set(display, "follow_backlight"),
            "follow_bl_power",
            "goes with follow_backlight; name the device there, or remove it. The bl_power of "
            "backlight_name needs no key",
            report);
}

void combinations_check(const struct display_config *display, struct report *report)
{
    const struct settings *settings = &display->settings;
    const struct inverter_kind *kind = settings->inverter.kind;

    check_address(display, report);
    check_switching(display, report);
    check_codes(display, report);
    check_dimming(display, report);
    check_backlights(display, report);
    require(display, is_set(display, "current_sensor") == is_set(display, "current_scale"),
            "current_scale",
            "goes with current_sensor; give both (it is the lamp current for a reading of 1) or "
            "neither",
            report);
    require(display, !strchr(settings->led_name, '/') && settings->led_name[0] != '.', "led_name",
            "must be a plain name; write it like inverterd::lcd", report);
    require(display, !settings->idle.off_us || settings->idle.off_us > settings->idle.dim_us,
            "idle_off", "must be longer than idle_dim; both count from the last input", report);
    if (settings->strike_us && settings->strike_us < kind->min_strike_us)
        report_error(
            display_config_at(display, "strike_time", report), 0,
            "strike_time is too short for a %s to tell whether the lamp has lit; use %s or more",
            kind->name, quantity_format(kind->min_strike_us, DIMENSION_TIME).text);
}

static void warn_of_wiring(const struct display_config *display, struct report *report)
{
    const struct line_spec *lines = display->settings.wiring.lines;
    const bool has_pin = line_is_wired(&lines[LINE_LAMP]);

    if (display->settings.inverter.dim_only) {
        advise(display, true, "lamp_gpio",
               "this wiring only dims. inverterd keeps the lamp within its limits while it runs, "
               "but cannot set a permitted brightness before the lamp lights, keep the order and "
               "delays of VDD, video and lamp (T2 to T6), limit strikes, or turn the lamp off for "
               "a fault, for heat or for sleep. Whatever enables the lamp must do those",
               report);
        advise(display, display->settings.backlight_name[0], "backlight_name",
               "this wiring only dims, so the device sets the level but refuses a write to "
               "bl_power",
               report);
        return;
    }
    advise(display, display->settings.inverter.off.given, "off_code",
           "with no enable, the lamp stays lit after a crash until 'inverterd --safe-off' runs, "
           "and cannot be turned off while its dimming output fails",
           report);
    advise(
        display, display->settings.inverter.off.given && display->settings.wiring.output[0],
        "off_code",
        "a reset of a DAC, a potentiometer or a backlight's PWM cannot be seen, so the strike at "
        "the next change of level is not counted; prefer to switch the card's supply with "
        "lamp_gpio",
        report);
    advise(display, !has_pin && !display->settings.inverter.off.given, "lamp_gpio",
           "without lamp_gpio, the lamp stays lit after a crash until 'inverterd --safe-off' runs, "
           "and cannot be turned off while the bus is down",
           report);
    advise(display, !has_pin && display->settings.inverter.kind->lights_at_reset, "lamp_gpio",
           "this chip lights the lamp whenever it powers up, until inverterd turns it off; its PDN "
           "pin, pulled high and named in lamp_gpio, prevents that",
           report);
    advise(display,
           has_pin && display->settings.inverter.kind->pin_is_active_low &&
               !lines[LINE_LAMP].active_low,
           "lamp_gpio",
           "this chip's PDN pin is high for off; unless the board inverts it, add active-low",
           report);
    advise(display, !is_set(display, "vdd_gpio"), "vdd_gpio",
           "without vdd_gpio, something else owns VDD, and inverterd cannot guarantee the "
           "power-down order, T2, T3 or T4; see inverterd.conf(5)",
           report);

    const struct timing *timing = &display->timing;
    advise(
        display,
        timing->t2_after_rise && !timing->follows_power_good && is_set(display, "video_gpio") &&
            timing->t2_us.max - timing->t2_us.min < timing->t1_us,
        "video_gpio",
        "this panel's T2 is shorter than VDD may take to rise, so a quick rise makes video late; "
        "wire a power-good signal to vdd_sense_gpio",
        report);
}

void combinations_warn(const struct display_config *display, struct report *report)
{
    const struct settings *settings = &display->settings;
    const struct point dimmed = settings->dimmed;

    warn_of_wiring(display, report);
    advise(display, settings->idle.off_us && settings->idle.off_us < (int64_t)MINUTE, "idle_off",
           "each waking strikes the lamp, which wears it; for short pauses, use idle_dim", report);
    advise(display,
           (settings->inverter.kind->traits & TRAIT_GENERIC_BYTE) &&
               display_config_origin(display, "polarity") == ORIGIN_DEFAULT,
           "inverter",
           "polarity is not given, so 0x00 is taken as brightest; check that, and set it", report);
    advise(display,
           dimmed.x && (int64_t)dimmed.y * dimmed.y * PPM_FULL >=
                           settings->rated_ua.min * settings->rated_ua.min * dimmed.x,
           "dimmed_current",
           "this has no effect: inverterd already assumes a current that low at that duty", report);
}
