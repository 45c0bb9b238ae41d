/* The keys of a [display] section, as the user gave them. inverterd.conf(5) describes each. */
#pragma once

#include "config/key.h"
#include "core/ambient.h"
#include "core/idle.h"
#include "inverter/inverter.h"

#define PANEL_ID_SIZE 64
#define BACKLIGHT_NAME_SIZE 32
/* The advice for a panel that has no profile. */
#define DESCRIBE_A_PANEL                                                                           \
    "run 'inverterctl setup', which writes a profile from the datasheet's figures, or see "        \
    "inverterd-panel(5)"

enum start { START_OFF, START_ON, START_LAST };
enum temperature_action { TEMPERATURE_OFF, TEMPERATURE_WARN };

struct settings {
    char panel[PANEL_ID_SIZE];
    char edid[DEVICE_NAME_SIZE];
    bool edid_names_adapter; /* `edid` looks like a connector, but is an I2C adapter's name */
    struct wiring wiring;
    int64_t gpio_readback; /* bool */
    struct inverter_settings inverter;
    struct range rated_ua;
    struct range zero_ua;
    struct point dimmed;      /* as in struct scale */
    struct points duty_table; /* by code */
    struct bounds bounds;
    int64_t t3_us, t4_us, t5_us, t6_us;

    int64_t start; /* enum start */
    int64_t default_brightness_ppm;

    int64_t strike_us;
    int64_t poll_us;
    int64_t temperature_action;
    int64_t current_scale_na;

    char backlight_name[BACKLIGHT_NAME_SIZE];
    char follow_backlight[DEVICE_NAME_SIZE];
    int64_t follow_bl_power; /* bool */
    char led_name[64];
    int64_t brightness_keys; /* bool */
    int64_t key_step_ppm;
    int64_t lid_switch; /* bool */
    char drm_connector[DEVICE_NAME_SIZE];
    char ambient_sensor[DEVICE_NAME_SIZE];
    struct ambient_rules ambient;
    int64_t ambient_fade_us;
    struct idle_rules idle;

    struct key_lines lines;
};

extern const struct key settings_keys[];

/* The line on which a key was given, or 0. */
uint32_t settings_line(const struct settings *settings, const char *key);
bool settings_key_applies(const struct settings *settings, const struct key *key);
/* Whether the key's value is its fallback or, if it has none, empty. */
bool settings_has_default(const struct settings *settings, const struct key *key);
bool settings_same_wiring(const struct settings *a, const struct settings *b);
