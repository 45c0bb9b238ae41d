#include "config/resolve.h"

#include "base/cleanup.h"
#include "config/combinations.h"
#include "config/identity.h"
#include "config/permitted_codes.h"

#include <string.h>

/* Ten time constants of the 10 ms RC filter that the docs give for a filtered PWM. */
#define FILTER_SETTLES_US 100000

/* What a key defaults to, or means, for this kind of inverter. */
static void apply_kind(struct display_config *display)
{
    struct settings *settings = &display->settings;
    struct inverter_settings *card = &settings->inverter;
    const size_t polarity = key_index(settings_keys, "polarity");

    if (display->origin[polarity] == ORIGIN_UNSET) {
        card->polarity = card->kind->polarity;
        if (settings_key_applies(settings, &settings_keys[polarity]))
            display->origin[polarity] = ORIGIN_DEFAULT;
    }
    if (display_config_origin(display, "strike_time") == ORIGIN_DEFAULT)
        settings->strike_us = MAX(settings->strike_us, card->kind->min_strike_us);
    /* Scripts read a PWM card's default from check-config under this name. */
    if (display_config_origin(display, "dimming") == ORIGIN_DEFAULT &&
        (card->kind->traits & TRAIT_PWM)) {
        display->origin[key_index(settings_keys, "dimming")] = ORIGIN_UNSET;
        display->origin[key_index(settings_keys, "pwm_mode")] = ORIGIN_DEFAULT;
    }
    /* A value that was refused leaves its field empty too. */
    card->dim_only = display_config_origin(display, "lamp_gpio") && !display->has_mistakes &&
                     !line_is_wired(&settings->wiring.lines[LINE_LAMP]) &&
                     !inverter_has_switch(card);
}

/* The row of the name under which a key was given: its alias's, or else its own. */
static size_t row_given(const struct settings *settings, size_t row)
{
    return (settings_keys[row + 1].flags & KEY_ALIAS) && settings->lines.of[row + 1] ? row + 1
                                                                                     : row;
}

/* The config wins, then the profile's own card, then the default. */
static void merge(struct display_config *display)
{
    struct settings *settings = &display->settings;
    const struct settings *card = &display->panel.card;
    const bool same_card =
        !settings_line(settings, "inverter") || settings->inverter.kind == card->inverter.kind;

    memset(display->origin, 0, sizeof(display->origin));
    for (size_t i = 0; settings_keys[i].name; i++) {
        const struct key *key = &settings_keys[i];
        const size_t in_config = row_given(settings, i), in_profile = row_given(card, i);

        if (key->flags & KEY_ALIAS)
            continue;
        if (settings->lines.of[in_config]) {
            display->origin[in_config] = ORIGIN_CONFIG;
            continue;
        }
        /* After a panel swap, the field may hold a value from the earlier profile. */
        memset((char *)settings + key->offset, 0, key->size);
        if (card->lines.of[in_profile] && same_card) {
            memcpy((char *)settings + key->offset, (const char *)card + key->offset, key->size);
            display->origin[in_profile] = ORIGIN_PROFILE;
        } else if (key->fallback && settings_key_applies(settings, key)) {
            key_set_fallback(key, settings);
            display->origin[i] = ORIGIN_DEFAULT;
        }
    }
}

static void check_keys(const struct display_config *display, bool have_panel, struct report *report)
{
    const struct settings *settings = &display->settings;

    for (size_t i = 0; settings_keys[i].name; i++) {
        const struct key *key = &settings_keys[i];
        const bool given = display->origin[i] > ORIGIN_DEFAULT;
        const bool applies = settings_key_applies(settings, key);

        if (given && !applies && settings->inverter.kind)
            report_error(display_config_at(display, key->name, report), 0,
                         "%s does not apply to inverter = %s; remove it", key->name,
                         settings->inverter.kind->name);
        if (!given && applies && (key->flags & KEY_REQUIRED) &&
            (have_panel || !(key->flags & KEY_CARD)))
            report_error(display_config_at(display, key->name, report), 0,
                         "[display %s] lacks %s; set it to %s", display->name, key->name,
                         key->hint);
    }
}

static void lengthen(const struct display_config *display, const char *key, int64_t asked_us,
                     int64_t *delay_us, struct report *report)
{
    if (display_config_origin(display, key) && asked_us < *delay_us && !display->unidentified)
        report_error(display_config_at(display, key, report), 0,
                     "%s is shorter than the panel's, and can only be lengthened; use %s or more",
                     key, quantity_format(*delay_us, DIMENSION_TIME).text);
    *delay_us = MAX(*delay_us, asked_us);
}

static void derive(struct display_config *display, struct report *report)
{
    const struct settings *settings = &display->settings;
    const struct wiring *wiring = &settings->wiring;

    permitted_codes_derive(display, report);
    display->timing = display->panel.timing;
    display->timing.follows_power_good =
        display->timing.t2_after_rise && line_is_wired(&wiring->lines[LINE_SENSE]);
    if (settings->inverter.pwm_filtered && line_is_wired(&wiring->lines[LINE_LAMP]))
        display->timing.filter_us = FILTER_SETTLES_US;
    lengthen(display, "t4", settings->t4_us, &display->timing.t4_us, report);
    lengthen(display, "t5", settings->t5_us, &display->timing.t5_us, report);
    lengthen(display, "t6", settings->t6_us, &display->timing.t6_us, report);
    display->supervision = (struct supervision){
        .strike_us = settings->strike_us,
        .poll_us = settings->poll_us,
        .temperature_mc = display->panel.temperature_mc,
        .temperature_warns_only = settings->temperature_action == TEMPERATURE_WARN,
        .watches_lamp = settings->inverter.kind->has_status || wiring->sensors[SENSOR_CURRENT][0] ||
                        line_is_wired(&wiring->lines[LINE_FAULT]),
    };
}

/* A code_range that is missing or too wide has been reported, and no limits follow from it. */
static bool has_codes(const struct inverter_settings *card)
{
    return card->codes.max <= card->kind->codes.max &&
           (card->codes.max || !(card->kind->traits & TRAIT_SYSFS));
}

/* Resolves the settings with the profile in `display->panel`, if there is one. */
static int resolve_settings(struct display_config *display, bool have_panel, struct report *report)
{
    const struct settings *settings = &display->settings;
    const size_t errors_before = report->errors;

    merge(display);
    if (settings->inverter.kind)
        apply_kind(display);
    check_keys(display, have_panel, report);
    if (settings->inverter.kind)
        combinations_check(display, report);
    if (!have_panel || !settings->inverter.kind || settings->rated_ua.max == 0)
        return -EINVAL;
    if (!display->has_mistakes && has_codes(&settings->inverter))
        derive(display, report);
    return display->has_mistakes || report->errors > errors_before ? -EINVAL : 0;
}

/* `id` is the profile's, or NULL if there is none. */
static int resolve_with(struct display_config *display, const char *id, const char *panel_dir,
                        struct report *report)
{
    const bool have_panel = id && *id &&
                            panel_load(&display->panel, id, panel_dir,
                                       display_config_at(display, "panel", report)) >= 0;

    return resolve_settings(display, have_panel, report);
}

/*
 * With panel = auto and no EDID yet, a config is wrong only if it suits none of the profiles that
 * an EDID could choose. Finds one that it suits, to stand in. The display is not powered until it
 * is identified.
 */
static bool resolve_with_any(struct display_config *display, const char *panel_dir)
{
    CLEANUP(panel_list_deinit) struct panel_list profiles = {0};
    CLEANUP(report_deinit) struct report ignored = {0};

    if (resolve_with(display, STAND_IN_PANEL, panel_dir, &ignored) >= 0)
        return true;
    panel_list_init(&profiles, panel_dir, &ignored);
    for (size_t i = 0; i < profiles.count; i++) {
        if (!profiles.panels[i].edid_id[0])
            continue;
        display->panel = profiles.panels[i];
        if (resolve_settings(display, true, &ignored) >= 0)
            return true;
    }
    return false;
}

int display_config_resolve(struct display_config *display, const char *panel_dir,
                           struct report *report)
{
    const size_t errors_before = report->errors;
    const bool first_time = !display->panel.id[0];
    char matching_id[PANEL_ID_SIZE];
    const char *id = identity_choose_panel(display, panel_dir, matching_id, report);
    const bool waits = display->unidentified && edid_source_of(&display->settings) != EDID_BUS;

    if (!(waits && resolve_with_any(display, panel_dir)) &&
        resolve_with(display, id, panel_dir, report) < 0)
        return -EINVAL;
    if (report->errors > errors_before)
        return -EINVAL;
    identity_compare(display, matching_id, report);
    if (first_time)
        combinations_warn(display, report);
    return 0;
}
