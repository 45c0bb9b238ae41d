#include "config/settings.h"

#include "config/code_types.h"
#include "config/device_types.h"
#include "config/table_type.h"

#include <assert.h>
#include <string.h>

#define AT(member) KEY_FIELD(struct settings, member)
#define CURRENT(low_ua, high_ua) .rule = {DIMENSION_CURRENT, {low_ua, high_ua}}
#define FRACTION(low_ppm) .rule = {DIMENSION_FRACTION, {low_ppm, PPM_FULL}}
#define TIME_MS(low, high) .rule = {DIMENSION_TIME, {(low)*INT64_C(1000), (high)*INT64_C(1000)}}
/* The minimum is well above the 2 s for which daemon/input/activity.c rests after any input. */
#define IDLE_TIME .rule = {DIMENSION_LONG_TIME, {(int64_t)(5 * SECOND), (int64_t)(24 * HOUR)}}
#define CHOICES(...)                                                                               \
    .choices = (const char *const[])                                                               \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }

/* clang-format off */
const struct key settings_keys[] = {
    {"panel", &type_word, AT(panel), .flags = KEY_REQUIRED,
     .hint = "one of the profiles that 'inverterctl panels' lists, or auto. For another panel, "
             DESCRIBE_A_PANEL},
    {"edid", &type_i2c_bus, AT(edid)},
    {"inverter", &type_inverter, .offset = offsetof(struct settings, inverter.kind),
     .size = sizeof(void *), .flags = KEY_REQUIRED | KEY_WIRING | KEY_CARD,
     .hint = "the card's driver: pwm, sysfs, on-off, smbus-byte, or its chip, such as max8759"},
    {"rated_current", &type_range, AT(rated_ua), CURRENT(500, 30000),
     .flags = KEY_REQUIRED | KEY_CARD,
     .hint = "the card's lamp current at full brightness, such as 5.5-6.5 mA"},

    {"i2c_bus", &type_i2c_bus, AT(wiring.i2c_bus), .flags = KEY_REQUIRED | KEY_WIRING,
     .traits = TRAIT_SMBUS, .hint = "the inverter's bus, such as /dev/i2c-1"},
    {"i2c_address", &type_i2c_address, AT(wiring.i2c_address), .flags = KEY_REQUIRED | KEY_WIRING,
     .traits = TRAIT_SMBUS, .hint = "the inverter's 7-bit address: usually 0x2c, or 0x50-0x53 for a DS388x"},
    {"i2c_command", &type_byte, AT(inverter.command), .fallback = "0xaa",
     .flags = KEY_WIRING | KEY_CARD, .traits = TRAIT_GENERIC_BYTE},
    {"polarity", &type_choice, AT(inverter.polarity), CHOICES("normal", "inverted"),
     .flags = KEY_WIRING | KEY_CARD, .traits = TRAIT_POLARITY},
    {"resolution", &type_quantity, AT(inverter.resolution_bits), .rule = {DIMENSION_BITS, {3, 8}},
     .fallback = "5 bits", .flags = KEY_CARD | KEY_SAFE_OFF, .traits = TRAIT_GENERIC_BYTE},
    {"readback", &type_switch, AT(inverter.readback), .fallback = "off",
     .flags = KEY_CARD, .traits = TRAIT_GENERIC_BYTE},

    {"pwm_chip", &type_pwm_chip, AT(wiring.pwm_chip), .flags = KEY_REQUIRED | KEY_WIRING,
     .traits = TRAIT_PWM, .hint = "a chip from /sys/class/pwm, such as pwmchip0"},
    {"pwm_channel", &type_quantity, AT(wiring.pwm_channel), .rule = {DIMENSION_NONE, {0, 1023}},
     .fallback = "0", .flags = KEY_WIRING, .traits = TRAIT_PWM},
    {"pwm_frequency", &type_quantity, AT(inverter.pwm_frequency_hz),
     .rule = {DIMENSION_FREQUENCY, {50, 100000}}, .fallback = "200 Hz",
     .flags = KEY_WIRING | KEY_CARD, .traits = TRAIT_PWM},
    {"pwm_filtered", &type_switch, AT(inverter.pwm_filtered), .fallback = "off",
     .flags = KEY_WIRING | KEY_CARD, .traits = TRAIT_PWM},
    {"output", &type_text, AT(wiring.output), .flags = KEY_REQUIRED | KEY_WIRING,
     .traits = TRAIT_SYSFS, .hint = "the file that takes the code, such as mcp4725:out_voltage0_raw"},

    {"code_range", &type_code_range, AT(inverter.codes), .flags = KEY_WIRING | KEY_CARD,
     .traits = TRAIT_GENERIC},
    {"off_code", &type_off_code, AT(inverter.off), .flags = KEY_WIRING | KEY_CARD,
     .traits = TRAIT_GENERIC},
    {"dimming", &type_choice, AT(inverter.dimming), CHOICES("duty", "amplitude"),
     .fallback = "duty", .flags = KEY_WIRING | KEY_CARD, .traits = TRAIT_GENERIC},
    {"pwm_mode", &type_choice, AT(inverter.dimming), CHOICES("duty", "amplitude"),
     .flags = KEY_ALIAS | KEY_WIRING | KEY_CARD, .traits = TRAIT_GENERIC},
    {"zero_current", &type_range, AT(zero_ua), CURRENT(0, 30000), .flags = KEY_CARD,
     .traits = TRAIT_GENERIC},
    {"dimmed_current", &type_dimmed_current, AT(dimmed), CURRENT(100, 30000), .flags = KEY_CARD,
     .traits = TRAIT_DIMS},
    {"duty_table", &type_percent_table, AT(duty_table), .rule = {DIMENSION_NONE, {0, CODE_MAX}},
     .flags = KEY_CARD, .traits = TRAIT_DIMS, .hint = "0x27: 16 %"},

    {"vdd_gpio", &type_line, AT(wiring.lines[LINE_VDD]), .flags = KEY_WIRING | KEY_NEEDS_SWITCH},
    {"video_gpio", &type_line, AT(wiring.lines[LINE_VIDEO]),
     .flags = KEY_WIRING | KEY_NEEDS_SWITCH},
    {"lamp_gpio", &type_line_or_none, AT(wiring.lines[LINE_LAMP]), .flags = KEY_WIRING},
    {"vdd_sense_gpio", &type_line, AT(wiring.lines[LINE_SENSE]),
     .flags = KEY_WIRING | KEY_NEEDS_SWITCH},
    {"gpio_readback", &type_switch, AT(gpio_readback), .fallback = "on", .flags = KEY_WIRING},

    {"min_current", &type_quantity, AT(bounds.of[LIMIT_MIN_CURRENT]),
     CURRENT(ENVELOPE_MIN_UA, ENVELOPE_MAX_UA), .flags = KEY_LIMIT},
    {"max_current", &type_quantity, AT(bounds.of[LIMIT_MAX_CURRENT]),
     CURRENT(ENVELOPE_MIN_UA, ENVELOPE_MAX_UA), .flags = KEY_LIMIT},
    {"min_duty", &type_quantity, AT(bounds.of[LIMIT_MIN_DUTY]), FRACTION(ENVELOPE_MIN_DUTY_PPM),
     .flags = KEY_LIMIT, .traits = TRAIT_DIMS},
    {"max_duty", &type_quantity, AT(bounds.of[LIMIT_MAX_DUTY]), FRACTION(ENVELOPE_MIN_DUTY_PPM),
     .flags = KEY_LIMIT, .traits = TRAIT_DIMS},
    {"t3_min", &type_quantity, AT(t3_us), TIME_MS(0, 2000), .flags = KEY_INTERNAL},
    {"t4", &type_quantity, AT(t4_us), TIME_MS(0, 10000)},
    {"t5", &type_quantity, AT(t5_us), TIME_MS(0, 10000)},
    {"t6", &type_quantity, AT(t6_us), TIME_MS(0, 2000)},

    {"start", &type_switch_or_choice, AT(start), CHOICES("off", "on", "last"), .fallback = "on",
     .flags = KEY_NEEDS_SWITCH},
    {"default_brightness", &type_quantity, AT(default_brightness_ppm), FRACTION(0),
     .fallback = "80 %"},

    {"strike_time", &type_quantity, AT(strike_us), TIME_MS(1000, 5000), .fallback = "1400 ms"},
    {"poll_interval", &type_quantity, AT(poll_us), TIME_MS(100, 10000), .fallback = "1 s"},
    {"fault_gpio", &type_line, AT(wiring.lines[LINE_FAULT]),
     .flags = KEY_WIRING | KEY_NEEDS_SWITCH},
    {"temperature_sensor", &type_text, AT(wiring.sensors[SENSOR_TEMPERATURE]), .flags = KEY_WIRING},
    {"temperature_action", &type_choice, AT(temperature_action), CHOICES("off", "warn"),
     .clearer_choices = (const char *const[]){"power-off", NULL}, .fallback = "power-off"},
    {"current_sensor", &type_text, AT(wiring.sensors[SENSOR_CURRENT]),
     .flags = KEY_WIRING | KEY_NEEDS_SWITCH},
    {"current_scale", &type_quantity, AT(current_scale_na),
     .rule = {DIMENSION_FINE_CURRENT, {1, 100000000}}, .flags = KEY_NEEDS_SWITCH},

    {"backlight_name", &type_text, AT(backlight_name), .traits = TRAIT_DIMS},
    {"follow_backlight", &type_text, AT(follow_backlight), .traits = TRAIT_DIMS},
    {"follow_bl_power", &type_switch, AT(follow_bl_power), .flags = KEY_NEEDS_SWITCH,
     .traits = TRAIT_DIMS},
    {"led_name", &type_text, AT(led_name), .traits = TRAIT_DIMS},
    {"brightness_keys", &type_switch, AT(brightness_keys), .fallback = "off", .traits = TRAIT_DIMS},
    {"key_step", &type_quantity, AT(key_step_ppm), FRACTION(1000), .fallback = "5 %"},
    {"lid_switch", &type_switch, AT(lid_switch), .fallback = "off", .flags = KEY_NEEDS_SWITCH},
    {"drm_connector", &type_text, AT(drm_connector), .flags = KEY_NEEDS_SWITCH},
    {"ambient_sensor", &type_text, AT(ambient_sensor), .traits = TRAIT_DIMS},
    {"ambient_curve", &type_percent_table, AT(ambient.curve),
     .rule = {DIMENSION_ILLUMINANCE, {0, 200000}}, .hint = "300 lux: 60 %",
     .fallback = "0 lux: 10 %, 50 lux: 35 %, 300 lux: 65 %, 1000 lux: 100 %"},
    {"ambient_smoothing", &type_quantity, AT(ambient.smoothing_us), TIME_MS(0, 600000),
     .fallback = "5 s"},
    {"ambient_hysteresis", &type_quantity, AT(ambient.hysteresis_ppm), FRACTION(0),
     .fallback = "5 %"},
    {"ambient_fade", &type_quantity, AT(ambient_fade_us), TIME_MS(0, 60000), .fallback = "3 s"},
    {"idle_dim", &type_quantity, AT(idle.dim_us), IDLE_TIME, .traits = TRAIT_DIMS},
    {"idle_brightness", &type_quantity, AT(idle.brightness_ppm), FRACTION(0), .fallback = "10 %",
     .traits = TRAIT_DIMS},
    {"idle_off", &type_quantity, AT(idle.off_us), IDLE_TIME, .flags = KEY_NEEDS_SWITCH},
    {0},
};
/* clang-format on */
static_assert(ARRAY_SIZE(settings_keys) <= KEYS_MAX, "raise KEYS_MAX");

uint32_t settings_line(const struct settings *settings, const char *key)
{
    return settings->lines.of[key_index(settings_keys, key)];
}

bool settings_key_applies(const struct settings *settings, const struct key *key)
{
    const struct inverter_kind *kind = settings->inverter.kind;

    return !key->traits || (kind && (kind->traits & key->traits));
}

static bool same_value(const struct settings *a, const struct settings *b, const struct key *key)
{
    return memcmp((const char *)a + key->offset, (const char *)b + key->offset, key->size) == 0;
}

bool settings_has_default(const struct settings *settings, const struct key *key)
{
    struct settings defaults = {0};

    if (key->fallback)
        key_set_fallback(key, &defaults);
    return same_value(settings, &defaults, key);
}

bool settings_same_wiring(const struct settings *a, const struct settings *b)
{
    for (const struct key *key = settings_keys; key->name; key++)
        if ((key->flags & KEY_WIRING) && !same_value(a, b, key))
            return false;
    return true;
}
